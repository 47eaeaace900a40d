//! The decision procedure: reduce, test for emptiness, and fold, at growing precision.

use std::rc::Rc;

use super::{Doubt, Evidence, Options, RunGraph, Semantics, Source, Verdict};
use crate::automaton::{Emptiness, Outcome, Run};
use crate::budget::{Budget, Stop};
use crate::logic::{KnowledgeBase, Query, StatementId};
use crate::reduce::{self, Localized, Precision, Profile, Sticky};
use crate::witness::{Blueprint, Folded, fold};

/// The ticks that a fold gets where a run need not stand for a finite counter-model, besides what
/// the work so far earns it: if more can be tried after it, and if not.
const SHORT_FOLD: u64 = 1_000_000;
const LONG_FOLD: u64 = 50_000_000;
const FOLD_PER_NODE: u64 = 3_000;
/// The ticks that a problem with too few spare anchors gets, besides as many as were spent so far.
const PATIENCE: u64 = 30_000_000;
/// The ticks for a side question, whose answer only adds a remark.
const GLANCE: u64 = 500_000;

/// The reductions that follow stickify, and the emptiness test about to start.
pub fn prepare<'a>(
    sticky: &Rc<Sticky>,
    precision: Precision,
    semantics: Semantics,
    budget: &'a Budget,
) -> Result<(Localized, Emptiness<'a>), Stop> {
    let labelled =
        reduce::eliminate_roles(reduce::eliminate_nominals(sticky, precision, budget)?, budget)?;
    let (stage, automaton, core) =
        reduce::localize(labelled, semantics == Semantics::Finite, budget)?;
    Ok((stage, Emptiness::new(automaton, core, budget)))
}

/// The precisions to try, in turn: weaker problems, and exact ones with more and more spare anchors.
pub(super) struct Schedule {
    sticky: Rc<Sticky>,
    semantics: Semantics,
    round: u32,
    /// Whether the weaker problem of this round is still to come. After the first round it comes
    /// only if it can keep a larger number.
    weaker_is_due: bool,
}

impl Schedule {
    pub fn new(
        kb: &KnowledgeBase,
        query: &Query,
        semantics: Semantics,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let sticky = reduce::stickify(reduce::normalise(kb, query, budget)?);
        Ok(Self { sticky, semantics, round: 0, weaker_is_due: true })
    }

    /// The next problem, with its emptiness test about to start.
    pub fn next<'a>(&mut self, budget: &'a Budget) -> Result<(Localized, Emptiness<'a>), Stop> {
        let largest_count = Precision::FIRST.largest_count << self.round.min(40);
        let spares = (!self.weaker_is_due).then_some(1 << self.round.min(30));
        let (stage, emptiness) =
            prepare(&self.sticky, Precision { largest_count, spares }, self.semantics, budget)?;
        self.round += u32::from(!self.weaker_is_due);
        self.weaker_is_due = !self.weaker_is_due && stage.labelled.anchored.fidelity.weakened_count;
        Ok((stage, emptiness))
    }
}

pub(super) fn decide(
    kb: &KnowledgeBase,
    query: &Query,
    options: &Options,
    budget: &Budget,
) -> Result<Verdict, Stop> {
    let start = budget.ticks();
    let mut schedule = Schedule::new(kb, query, options.semantics, budget)?;
    // Once a run is in doubt, more precision seldom helps, so it gets only so long.
    let mut doubt: Option<(Doubt, u64)> = None;
    loop {
        let allowance =
            doubt.as_ref().map_or(u64::MAX, |(_, end)| end.saturating_sub(budget.ticks()));
        let round = || {
            let (stage, mut emptiness) = schedule.next(budget)?;
            // With too few spare anchors only a run counts, so do not wait long for a refutation.
            let is_strengthened = stage.labelled.anchored.fidelity.strengthened;
            let patience =
                if is_strengthened { PATIENCE + (budget.ticks() - start) } else { u64::MAX };
            let run = match budget.within(patience, || emptiness.test(&[]))? {
                Some(Outcome::Accepted(run)) => run,
                Some(Outcome::Empty(_)) if !is_strengthened => return Ok(Some(Verdict::Entailed)),
                _ => return Ok(None),
            };
            let accepted = Accepted::new(kb, &stage, &emptiness, &run, options, budget)?;
            drop((run, emptiness));
            doubt = doubt
                .take()
                .or_else(|| Some((accepted.doubt.clone()?, 4 * (budget.ticks() + LONG_FOLD))));
            accepted.verdict(query, budget.ticks() - start, budget)
        };
        match budget.within(allowance, round)? {
            Some(Some(verdict)) => return Ok(verdict),
            Some(None) => {}
            None => return doubt.map(|(doubt, _)| Verdict::Unknown(doubt)).ok_or(Stop::Work),
        }
    }
}

/// Whether a short look shows that the knowledge base has no model.
pub fn is_plainly_inconsistent(kb: &KnowledgeBase, semantics: Semantics, budget: &Budget) -> bool {
    let look =
        || Schedule::new(kb, &Query::default(), semantics, budget)?.next(budget)?.1.test(&[]);
    kb.statements.len() < GLANCE as usize / 100
        && matches!(budget.within(GLANCE, look), Ok(Some(Outcome::Empty(_))))
}

/// The statements because of which there may be no verdict however long one waits, if a short look
/// finds them.
pub fn undecidable_part(kb: &KnowledgeBase) -> Vec<StatementId> {
    let budget = Budget::unlimited();
    let normal = budget.within(GLANCE, || reduce::normalise(kb, &Query::default(), &budget));
    normal.ok().flatten().map(|normal| Profile::new(kb, &normal).undecidable()).unwrap_or_default()
}

/// An accepting run, and how far it can be trusted.
pub(super) struct Accepted<'a> {
    kb: &'a KnowledgeBase,
    options: &'a Options,
    pub blueprint: Blueprint,
    /// Whether a higher precision would keep more of the problem.
    pub is_weakened: bool,
    /// Why the run may stand for no counter-model at any precision.
    pub doubt: Option<Doubt>,
}

impl<'a> Accepted<'a> {
    pub fn new(
        kb: &'a KnowledgeBase,
        stage: &Localized,
        emptiness: &Emptiness,
        run: &Run,
        options: &'a Options,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let anchored = &stage.labelled.anchored;
        let blueprint = Blueprint::new(stage, emptiness.automaton(), run, budget)?;
        let profile = Profile::new(kb, anchored.normal());
        let blamed = profile.gaps(
            anchored,
            options.semantics == Semantics::Finite,
            blueprint.crowds_anchors,
        );
        let doubt = if kb.not_understood.is_empty() {
            blamed.map(Doubt::Outside)
        } else {
            Some(Doubt::NotUnderstood)
        };
        Ok(Self {
            kb,
            options,
            blueprint,
            is_weakened: anchored.fidelity.weakened_count || anchored.fidelity.weakened_anchors,
            doubt,
        })
    }

    pub fn is_exact(&self) -> bool {
        !self.is_weakened && self.doubt.is_none()
    }

    /// Folds the run, for as long as that is worth it after `spent` ticks. `None` if it gave up.
    pub fn fold(&self, query: &Query, spent: u64, budget: &Budget) -> Result<Option<Folded>, Stop> {
        let Blueprint { plans, members, links, has_bags, .. } = &self.blueprint;
        let earned = 2 * spent + FOLD_PER_NODE * (plans.len() + members.len() + links.len()) as u64;
        let allowance = match (self.is_exact(), self.options.semantics) {
            _ if self.doubt == Some(Doubt::NotUnderstood) => return Ok(None),
            (true, Semantics::Finite) => u64::MAX,
            (_, Semantics::Unrestricted) if *has_bags => SHORT_FOLD + earned,
            (false, _) if !self.is_weakened => LONG_FOLD + earned,
            _ => SHORT_FOLD + earned,
        };
        budget.within(allowance, || {
            fold(
                self.kb,
                query,
                &self.blueprint,
                self.options.witness_limit,
                &mut Vec::new(),
                budget,
            )
        })
    }

    /// The verdict, or `None` if a higher precision is needed.
    pub fn verdict(
        self,
        query: &Query,
        spent: u64,
        budget: &Budget,
    ) -> Result<Option<Verdict>, Stop> {
        let run = || RunGraph::new(&self.blueprint, self.kb.vocabulary.individuals().len());
        let evidence = match (self.fold(query, spent, budget)?, self.options.semantics) {
            (Some(Folded::Model(model)), _) => Evidence::Model { model, source: Source::Fold },
            _ if self.is_weakened => return Ok(None),
            (Some(Folded::TooLarge), _) if self.is_exact() => Evidence::TooLarge(run()),
            (_, Semantics::Unrestricted) if self.is_exact() => Evidence::Infinite(run()),
            (_, semantics) => {
                // A safe run may fold where this one did not.
                if semantics == Semantics::Unrestricted
                    && self.blueprint.has_bags
                    && let found @ Verdict::NotEntailed(_) = decide(
                        self.kb,
                        query,
                        &Options { semantics: Semantics::Finite, ..*self.options },
                        budget,
                    )?
                {
                    return Ok(Some(found));
                }
                return Ok(Some(Verdict::Unknown(self.doubt.unwrap_or(Doubt::NoWitness))));
            }
        };
        Ok(Some(Verdict::NotEntailed(evidence)))
    }
}
