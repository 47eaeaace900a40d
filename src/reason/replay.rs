//! The decision procedure as `check` runs it, held still to be looked at.

use super::decide::{Close, Decision, decide};
use super::{Evidence, Finder, Options, Verdict};
use crate::automaton::Emptiness;
use crate::budget::{Budget, Stop};
use crate::logic::{KnowledgeBase, Query};
use crate::reduce::Localized;
use crate::witness::FoldStep;

/// The ticks that a decision gets when it is only run to show its fold.
const SHOWN_FOLD: u64 = 100_000_000;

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
        let has_ended = !matches!(self.close, Close::Paused);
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
    let mut decision = Decision::new(kb, query, options, budget)?;
    let mut last: Option<Round> = None;
    loop {
        let earlier = last.as_ref().map_or(0, Round::steps);
        let (close, trial) = decision.round(Some(limit - earlier))?;
        let Some((stage, test)) = trial else {
            return last.map(|round| Round { close, ..round }).ok_or(Stop::Work);
        };
        last.iter().try_for_each(&mut passed)?;
        let round = Round { stage, test, earlier, close };
        let goes_on = matches!(round.close, Close::TooStrong | Close::TooSlow | Close::TooWeak);
        if round.steps() >= limit || !goes_on {
            return Ok(round);
        }
        last = Some(round);
    }
}

/// The rounds in which the automaton's run folds into a counter-model, if it soon does.
pub fn fold_steps(
    (kb, query): (&KnowledgeBase, &Query),
    options: &Options,
    budget: &Budget,
) -> Result<Option<Vec<FoldStep>>, Stop> {
    Ok(match budget.within(SHOWN_FOLD, || decide(kb, query, options, budget))? {
        Some(Verdict::NotEntailed(Evidence::Model { finder: Finder::Fold(steps), .. })) => {
            Some(steps)
        }
        _ => None,
    })
}
