//! The stages and the emptiness test as `check` runs them, held still to be looked at.

use std::rc::Rc;
use std::time::{Duration, Instant};

use super::decide::{Accepted, Schedule};
use super::{Options, Semantics, Verdict};
use crate::automaton::{Emptiness, Outcome};
use crate::budget::{Budget, Stop};
use crate::logic::{KnowledgeBase, Query};
use crate::reduce::{self, Anchored, Localized, Precision, Sticky};
use crate::witness::{FoldStep, Folded, fold};

/// The ticks that a fold gets when it is only run to be shown.
const SHOWN_FOLD: u64 = 100_000_000;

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

/// All stages, with the time that each of the five took.
pub fn timed<'a>(
    (kb, query): (&KnowledgeBase, &Query),
    is_exact: bool,
    semantics: Semantics,
    budget: &'a Budget,
) -> Result<(Localized, Emptiness<'a>, [Duration; 5]), Stop> {
    fn lap<T>(stage: impl FnOnce() -> Result<T, Stop>) -> Result<(T, Duration), Stop> {
        let start = Instant::now();
        Ok((stage()?, start.elapsed()))
    }
    let (normal, first) = lap(|| reduce::normalise(kb, query, budget))?;
    let (sticky, second) = lap(|| Ok(reduce::stickify(normal)))?;
    let precision = precision(&sticky, is_exact, budget)?;
    let (anchored, third): (Anchored, _) =
        lap(|| reduce::eliminate_nominals(&sticky, precision, budget))?;
    let (labelled, fourth) = lap(|| reduce::eliminate_roles(anchored, budget))?;
    let ((stage, automaton, core), fifth) =
        lap(|| reduce::localize(labelled, semantics == Semantics::Finite, budget))?;
    Ok((stage, Emptiness::new(automaton, core, budget), [first, second, third, fourth, fifth]))
}

/// How the test of one automaton ended.
pub enum Close {
    /// As many events have happened as were asked for.
    Paused,
    Stopped(Stop),
    /// The automaton is empty, but may have had too few spare anchors.
    TooStrong,
    /// The automaton of a weaker problem has a run that gave no counter-model.
    TooWeak,
    Decided(Verdict),
}

/// The test of one automaton, as far as it has come.
pub struct Round<'a> {
    pub stage: Localized,
    pub test: Emptiness<'a>,
    /// How many steps came before its first event. The end of a round is a step too.
    pub earlier: usize,
    pub close: Close,
}

impl Round<'_> {
    /// How many steps have been taken in all.
    pub fn steps(&self) -> usize {
        let has_ended = !matches!(self.close, Close::Paused | Close::Stopped(_));
        self.earlier + self.test.events().len() + usize::from(has_ended)
    }
}

/// Runs the decision procedure for `limit` steps, at least one, and returns its last round. The
/// rounds before that go to `passed`.
pub fn replay<'a>(
    (kb, query): (&KnowledgeBase, &Query),
    options: &Options,
    limit: usize,
    budget: &'a Budget,
    mut passed: impl FnMut(&Round) -> Result<(), Stop>,
) -> Result<Round<'a>, Stop> {
    let start = budget.ticks();
    let (mut schedule, mut earlier) = (Schedule::new(kb, query, options.semantics, budget)?, 0);
    loop {
        let (stage, test) = schedule.next(budget)?;
        let mut test = test.tracing(limit - earlier);
        let close = test.test(&[]).and_then(|outcome| match outcome {
            Outcome::Empty(_) if stage.labelled.anchored.fidelity.strengthened => {
                Ok(Close::TooStrong)
            }
            Outcome::Empty(_) => Ok(Close::Decided(Verdict::Entailed)),
            Outcome::Accepted(run) => {
                let accepted = Accepted::new(kb, &stage, &test, &run, options, budget)?;
                let verdict = accepted.verdict(query, budget.ticks() - start, budget)?;
                Ok(verdict.map_or(Close::TooWeak, Close::Decided))
            }
        });
        let close = close.unwrap_or_else(|stop| match stop {
            Stop::Work => Close::Paused,
            stop => Close::Stopped(stop),
        });
        let round = Round { stage, test, earlier, close };
        earlier = round.steps();
        if earlier >= limit || !matches!(round.close, Close::TooStrong | Close::TooWeak) {
            return Ok(round);
        }
        passed(&round)?;
    }
}

/// The rounds in which the automaton's run folds into a counter-model, if it soon does.
pub fn fold_steps(
    (kb, query): (&KnowledgeBase, &Query),
    options: &Options,
    budget: &Budget,
) -> Result<Option<Vec<FoldStep>>, Stop> {
    let attempt = || {
        let mut schedule = Schedule::new(kb, query, options.semantics, budget)?;
        loop {
            let (stage, mut test) = schedule.next(budget)?;
            if let Outcome::Accepted(run) = test.test(&[])? {
                let accepted = Accepted::new(kb, &stage, &test, &run, options, budget)?;
                let (mut steps, limit) = (Vec::new(), options.witness_limit);
                let share = if accepted.is_weakened { SHOWN_FOLD / 20 } else { u64::MAX };
                let folding = || fold(kb, query, &accepted.blueprint, limit, &mut steps, budget);
                match budget.within(share, folding)? {
                    Some(Folded::Model(..)) => return Ok(Some(steps)),
                    _ if !accepted.is_weakened => return Ok(None),
                    _ => {}
                }
            } else if !stage.labelled.anchored.fidelity.strengthened {
                return Ok(None);
            }
        }
    };
    Ok(budget.within(SHOWN_FOLD, attempt)?.flatten())
}
