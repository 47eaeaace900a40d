//! Runs the automaton and the search side by side, with the same outcome every time.
//!
//! Which of two counter-models is shown depends on ticks, not on the clock. The search has a head
//! start, as its model is the smallest.

use std::sync::atomic::Ordering::Relaxed;

use super::decide::decide;
use super::{Doubt, Engine, Evidence, Finder, Options, Verdict};
use crate::budget::{Budget, Stop};
use crate::logic::{KnowledgeBase, Query};
use crate::witness::{Searched, search, shrink};

/// The ticks that the search may go on for after the automaton has a counter-model, or has doubts.
const HEAD_START: u64 = 700_000;
const LAST_RESORT: u64 = 300_000_000;
/// The automaton spends about this many ticks in the time that the search takes for one.
const PACE: u64 = 3;

/// What a counter-model is wanted for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    /// Someone will read it, so it should be small.
    Reading,
    /// Only the verdict matters.
    Verdict,
}

/// Whether every model of the knowledge base matches the query.
pub fn check(kb: &KnowledgeBase, query: &Query, options: &Options, budget: &Budget) -> Verdict {
    check_for(Purpose::Reading, kb, query, options, budget)
}

/// Like [`check`], but takes no pains over a counter-model that nobody will read.
pub(super) fn check_for(
    purpose: Purpose,
    kb: &KnowledgeBase,
    query: &Query,
    options: &Options,
    budget: &Budget,
) -> Verdict {
    let head_start = if purpose == Purpose::Reading { HEAD_START } else { 0 };
    let verdict = match options.engine {
        Engine::Search => by_search(kb, query, budget),
        Engine::Auto if kb.not_understood.is_empty() => {
            race(kb, query, options, head_start, budget)
        }
        _ => by_automaton(kb, query, options, budget),
    };
    match verdict {
        Verdict::NotEntailed(Evidence::Model { model, finder: finder @ Finder::Fold(_) })
            if purpose == Purpose::Reading =>
        {
            Verdict::NotEntailed(Evidence::Model {
                model: shrink(kb, query, model, budget),
                finder,
            })
        }
        other => other,
    }
}

fn stopped(stop: Stop) -> Verdict {
    Verdict::Unknown(Doubt::Stopped(stop))
}

fn by_automaton(kb: &KnowledgeBase, query: &Query, options: &Options, budget: &Budget) -> Verdict {
    decide(kb, query, options, budget).unwrap_or_else(stopped)
}

fn by_search(kb: &KnowledgeBase, query: &Query, budget: &Budget) -> Verdict {
    if !kb.not_understood.is_empty() {
        return Verdict::Unknown(Doubt::NotUnderstood);
    }
    match search(kb, query, budget) {
        Ok(Searched::Found(model)) => {
            Verdict::NotEntailed(Evidence::Model { model, finder: Finder::Search })
        }
        Ok(Searched::GaveUp(size)) => Verdict::Unknown(Doubt::SearchGaveUp(size)),
        Err(stop) => stopped(stop),
    }
}

fn race(
    kb: &KnowledgeBase,
    query: &Query,
    options: &Options,
    head_start: u64,
    budget: &Budget,
) -> Verdict {
    let (deciding, searching) = (budget.fork(), budget.fork());
    let (decider_cutoff, searcher_cutoff) = (deciding.cutoff(), searching.cutoff());
    let (verdict, ticks) = std::thread::scope(|scope| {
        let searcher = std::thread::Builder::new().spawn_scoped(scope, move || {
            let verdict = by_search(kb, query, &searching);
            let is_found = matches!(verdict, Verdict::NotEntailed(_));
            if is_found {
                decider_cutoff.store(PACE * searching.ticks().saturating_sub(head_start), Relaxed);
            }
            is_found.then_some((verdict, searching.ticks()))
        });
        let verdict = by_automaton(kb, query, options, &deciding);
        let allowance = match verdict {
            Verdict::Entailed => 0,
            Verdict::NotEntailed(_) => deciding.ticks() / PACE + head_start,
            Verdict::Unknown(_) => deciding.ticks() + LAST_RESORT,
        };
        searcher_cutoff.store(allowance, Relaxed);
        let found = searcher.ok().and_then(|searcher| searcher.join().ok()).flatten();
        found
            .filter(|&(_, ticks)| ticks <= allowance || matches!(verdict, Verdict::Entailed))
            .unwrap_or((verdict, deciding.ticks()))
    });
    // The verdict stands even if this passes the caller's limit, which its next step will notice.
    let _ = budget.spend(usize::try_from(ticks).unwrap_or(usize::MAX));
    verdict
}
