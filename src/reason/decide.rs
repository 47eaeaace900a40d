//! The decision procedure: reduce, test for emptiness, and fold, in rounds of growing precision.

use super::accepted::{Accepted, LONG_FOLD};
use super::schedule::Schedule;
use super::{Doubt, Options, Semantics, Verdict};
use crate::automaton::{Emptiness, Outcome};
use crate::budget::{Budget, Stop};
use crate::logic::{KnowledgeBase, Query};
use crate::reduce::Localized;

/// The ticks that a problem with too few spare anchors gets, besides as many as were spent so far.
const PATIENCE: u64 = 30_000_000;

/// How a round ended.
pub enum Close {
    /// As many events have happened as were asked for.
    Paused,
    /// The automaton is empty, but may have had too few spare anchors.
    TooStrong,
    /// The automaton may have too few spare anchors, and showed no run in good time.
    TooSlow,
    /// The automaton of a weaker problem has a run that gave no counter-model.
    TooWeak,
    /// An earlier run was in doubt, and more precision has taken too long.
    GaveUp(Doubt),
    Decided(Verdict),
}

impl Close {
    /// Whether the decision is over.
    pub fn is_final(&self) -> bool {
        matches!(self, Self::GaveUp(_) | Self::Decided(_))
    }
}

/// The problem of one round, with its emptiness test as far as that has come.
pub(super) type Trial<'a> = (Localized, Emptiness<'a>);

/// A decision between two rounds.
pub(super) struct Decision<'p, 'a> {
    kb: &'p KnowledgeBase,
    query: &'p Query,
    options: &'p Options,
    budget: &'a Budget,
    schedule: Schedule,
    /// Its own ticks, without what the caller does between rounds.
    spent: u64,
    /// Once a run is in doubt, more precision seldom helps, so it gets only up to these ticks.
    doubt: Option<(Doubt, u64)>,
}

/// The verdict of the automaton alone.
pub(super) fn decide(
    kb: &KnowledgeBase,
    query: &Query,
    options: &Options,
    budget: &Budget,
) -> Result<Verdict, Stop> {
    let mut decision = Decision::new(kb, query, options, budget)?;
    loop {
        match decision.round(None)?.0 {
            Close::Decided(verdict) => return Ok(verdict),
            Close::GaveUp(doubt) => return Ok(Verdict::Unknown(doubt)),
            Close::Paused | Close::TooStrong | Close::TooSlow | Close::TooWeak => {}
        }
    }
}

impl<'p, 'a> Decision<'p, 'a> {
    pub fn new(
        kb: &'p KnowledgeBase,
        query: &'p Query,
        options: &'p Options,
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        let start = budget.ticks();
        let schedule = Schedule::new(kb, query, options.semantics, budget)?;
        let spent = budget.ticks() - start;
        Ok(Self { kb, query, options, budget, schedule, spent, doubt: None })
    }

    /// Plays the next round. Given a number of `events`, it records them, pauses at the last, and
    /// hands back its trial, if it came as far as having one.
    pub fn round(&mut self, events: Option<usize>) -> Result<(Close, Option<Trial<'a>>), Stop> {
        let (budget, mut trial) = (self.budget, None);
        let start = budget.ticks() - self.spent;
        let end = self.doubt.as_ref().map_or(u64::MAX, |&(_, end)| end);
        let allowance = end.saturating_sub(self.spent);
        let close = budget.within(allowance, || self.play(start, events, &mut trial))?;
        self.spent = budget.ticks() - start;
        let gave_up = || self.doubt.clone().map(|(doubt, _)| Close::GaveUp(doubt));
        Ok((close.or_else(gave_up).ok_or(Stop::Work)?, trial))
    }

    fn play(
        &mut self,
        start: u64,
        events: Option<usize>,
        trial: &mut Option<Trial<'a>>,
    ) -> Result<Close, Stop> {
        let budget = self.budget;
        let spent = || budget.ticks() - start;
        let (stage, test) = self.schedule.next(budget)?;
        let (stage, test) = trial.insert((stage, test.tracing(events)));
        // With too few spare anchors only a run counts, so do not wait long for a refutation.
        let is_strengthened = stage.labelled.anchored.fidelity.strengthened;
        let patience = if is_strengthened { PATIENCE + spent() } else { u64::MAX };
        let run = match budget.within(patience, || test.test(&[]))? {
            Some(Outcome::Accepted(run)) => run,
            Some(Outcome::Empty(_)) if is_strengthened => return Ok(Close::TooStrong),
            Some(Outcome::Empty(_)) => return Ok(Close::Decided(Verdict::Entailed)),
            None if events == Some(test.events().len()) => return Ok(Close::Paused),
            None => return Ok(Close::TooSlow),
        };
        let accepted = Accepted::new(self.kb, stage, test, &run, self.options, budget)?;
        // The fold may need their memory.
        drop((run, trial.take_if(|_| events.is_none())));
        if self.doubt.is_none() {
            self.doubt = accepted.doubt.clone().map(|doubt| (doubt, 4 * (spent() + LONG_FOLD)));
        }
        Ok(match accepted.evidence(self.query, spent(), budget)? {
            Some(evidence) => Close::Decided(Verdict::NotEntailed(evidence)),
            None if accepted.is_weakened => Close::TooWeak,
            None => Close::Decided(self.last_resort(accepted)?),
        })
    }

    /// The verdict after a run that shows nothing. A safe run may fold where this one did not.
    fn last_resort(&self, accepted: Accepted) -> Result<Verdict, Stop> {
        if self.options.semantics == Semantics::Unrestricted && accepted.blueprint.has_bags {
            let finite = Options { semantics: Semantics::Finite, ..*self.options };
            let verdict = decide(self.kb, self.query, &finite, self.budget)?;
            if matches!(verdict, Verdict::NotEntailed(_)) {
                return Ok(verdict);
            }
        }
        Ok(Verdict::Unknown(accepted.doubt.unwrap_or(Doubt::NoWitness)))
    }
}
