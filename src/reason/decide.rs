//! The decision procedure: reduce, test for emptiness, and fold, at growing precision.

use std::rc::Rc;

use super::{Doubt, Evidence, Options, RunGraph, Semantics, Source, Verdict};
use crate::automaton::{Emptiness, Outcome, Run};
use crate::budget::{Budget, Stop};
use crate::logic::{KnowledgeBase, Query};
use crate::reduce::{self, Localized, Precision, Profile, Sticky};
use crate::witness::{Blueprint, Folded, fold};

/// The ticks that a fold gets where a run need not stand for a finite counter-model, besides what
/// the work so far earns it: if more can be tried after it, and if not.
const SHORT_FOLD: u64 = 1_000_000;
const LONG_FOLD: u64 = 50_000_000;
const FOLD_PER_NODE: u64 = 3_000;

/// The reductions that follow stickify, and the emptiness test about to start.
pub(super) fn prepare<'a>(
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
    round: u32,
    /// Whether the weaker problem of the next round can keep a larger number.
    weaker_is_due: bool,
}

impl Schedule {
    pub fn new() -> Self {
        Self { round: 0, weaker_is_due: true }
    }

    pub fn precision(&self) -> Precision {
        let largest_count = Precision::FIRST.largest_count << self.round.min(40);
        Precision {
            largest_count,
            spares: (!self.weaker_is_due).then_some(1 << self.round.min(30)),
        }
    }

    /// Moves on from a problem that gave no verdict.
    pub fn advance(&mut self, stage: &Localized) {
        self.round += u32::from(!self.weaker_is_due);
        self.weaker_is_due = !self.weaker_is_due && stage.labelled.anchored.fidelity.weakened_count;
    }
}

pub(super) fn decide(
    kb: &KnowledgeBase,
    query: &Query,
    options: &Options,
    budget: &Budget,
) -> Result<Verdict, Stop> {
    let start = budget.ticks();
    let sticky = reduce::stickify(reduce::normalise(kb, query, budget)?);
    let mut schedule = Schedule::new();
    loop {
        let (stage, mut emptiness) =
            prepare(&sticky, schedule.precision(), options.semantics, budget)?;
        match emptiness.test(&[])? {
            Outcome::Empty(_) if stage.labelled.anchored.fidelity.strengthened => {}
            Outcome::Empty(_) => return Ok(Verdict::Entailed),
            Outcome::Accepted(run) => {
                let accepted = Accepted::new(kb, &stage, &emptiness, &run, options, budget)?;
                drop((run, emptiness));
                if let Some(verdict) = accepted.verdict(query, budget.ticks() - start, budget)? {
                    return Ok(verdict);
                }
            }
        }
        schedule.advance(&stage);
    }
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
