//! The reduced problems that a decision goes through, from the cheapest to the exact one.

use std::rc::Rc;
use std::time::{Duration, Instant};

use super::Semantics;
use crate::automaton::Emptiness;
use crate::budget::{Budget, Stop};
use crate::logic::{KnowledgeBase, Query};
use crate::reduce::{self, Localized, Precision, Sticky};

/// The reductions that follow stickify, and the emptiness test about to start.
pub fn prepare<'a>(
    sticky: &Rc<Sticky>,
    precision: Precision,
    semantics: Semantics,
    budget: &'a Budget,
) -> Result<(Localized, Emptiness<'a>), Stop> {
    Laps::default().prepare(sticky, precision, semantics, budget)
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

/// The precision that `check` starts with, or the first of its schedule that changes nothing.
pub fn precision(sticky: &Rc<Sticky>, is_exact: bool, budget: &Budget) -> Result<Precision, Stop> {
    let mut precision = Precision::FIRST;
    while is_exact
        && reduce::eliminate_nominals(sticky, precision, budget)?.fidelity != Default::default()
    {
        precision = Precision {
            largest_count: precision.largest_count.saturating_mul(2),
            spares: Some(precision.spares.map_or(1, |spares| spares.saturating_mul(2))),
        };
    }
    Ok(precision)
}

/// All stages at the [`precision`] asked for, with the time that each of the five took.
pub fn timed<'a>(
    (kb, query): (&KnowledgeBase, &Query),
    is_exact: bool,
    semantics: Semantics,
    budget: &'a Budget,
) -> Result<(Localized, Emptiness<'a>, Vec<Duration>), Stop> {
    let mut laps = Laps::default();
    let normal = laps.time(|| reduce::normalise(kb, query, budget))?;
    let sticky = laps.time(|| reduce::stickify(normal));
    let precision = precision(&sticky, is_exact, budget)?;
    let (stage, test) = laps.prepare(&sticky, precision, semantics, budget)?;
    Ok((stage, test, laps.0))
}

/// The time that each stage has taken.
#[derive(Default)]
struct Laps(Vec<Duration>);

impl Laps {
    fn time<T>(&mut self, stage: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = stage();
        self.0.push(start.elapsed());
        result
    }

    fn prepare<'a>(
        &mut self,
        sticky: &Rc<Sticky>,
        precision: Precision,
        semantics: Semantics,
        budget: &'a Budget,
    ) -> Result<(Localized, Emptiness<'a>), Stop> {
        let is_finite = semantics == Semantics::Finite;
        let anchored = self.time(|| reduce::eliminate_nominals(sticky, precision, budget))?;
        let labelled = self.time(|| reduce::eliminate_roles(anchored, budget))?;
        let (stage, automaton, core) =
            self.time(|| reduce::localize(labelled, is_finite, budget))?;
        Ok((stage, Emptiness::new(automaton, core, budget)))
    }
}
