//! What an accepting run shows: a counter-model if it folds, and else only where nothing was lost.

use super::{Doubt, Evidence, Finder, Options, RunGraph, Semantics};
use crate::automaton::{Emptiness, Run};
use crate::budget::{Budget, Stop};
use crate::logic::{KnowledgeBase, Query};
use crate::reduce::{Localized, Profile};
use crate::witness::{Blueprint, Folded, fold};

/// The ticks that a fold gets where a run need not stand for a finite counter-model, besides what
/// the work so far earns it: if more can be tried after it, and if not.
const SHORT_FOLD: u64 = 1_000_000;
pub(super) const LONG_FOLD: u64 = 50_000_000;
const FOLD_PER_NODE: u64 = 3_000;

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

    /// Whether its unravelling is known to be a counter-model.
    pub fn is_exact(&self) -> bool {
        !self.is_weakened && self.doubt.is_none()
    }

    /// Folds the run, for as long as that is worth it after `spent` ticks. `None` if it gave up.
    fn fold(&self, query: &Query, spent: u64, budget: &Budget) -> Result<Option<Folded>, Stop> {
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
            fold(self.kb, query, &self.blueprint, self.options.witness_limit, budget)
        })
    }

    /// What the run shows after `spent` ticks, if it shows a counter-model.
    pub fn evidence(
        &self,
        query: &Query,
        spent: u64,
        budget: &Budget,
    ) -> Result<Option<Evidence>, Stop> {
        let run = || RunGraph::new(&self.blueprint, self.kb.vocabulary.individuals().len());
        Ok(match self.fold(query, spent, budget)? {
            Some(Folded::Model(model, steps)) => {
                Some(Evidence::Model { model, finder: Finder::Fold(steps) })
            }
            _ if !self.is_exact() => None,
            Some(Folded::Refuted) => None,
            Some(Folded::TooLarge) => Some(Evidence::TooLarge(run())),
            Some(Folded::Flawed) | None => (self.options.semantics == Semantics::Unrestricted)
                .then(|| Evidence::Infinite(run())),
        })
    }
}
