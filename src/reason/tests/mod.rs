//! Seeded property tests. `FINENT_SEEDS=1000..9000 cargo test --lib reason` runs other seeds.

mod bulk;
mod generate;
mod mutants;
mod verdicts;

use std::ops::Range;

use super::{Engine, Options, Semantics, Verdict, check};
use crate::budget::Budget;
use crate::kernel::CounterModel;
use crate::logic::{KnowledgeBase, Query};
use crate::witness::{Searched, search_up_to};

fn seeds(count: u64) -> Range<u64> {
    let chosen = std::env::var("FINENT_SEEDS").ok();
    let bounds = chosen.as_deref().and_then(|text| text.split_once(".."));
    bounds.map_or(0..count, |(first, end)| first.parse().unwrap()..end.parse().unwrap())
}

fn smallest_counter_model(kb: &KnowledgeBase, query: &Query) -> Option<CounterModel> {
    let budget = Budget::unlimited();
    match budget.within(3_000_000, || search_up_to(kb, query, 6, &budget)) {
        Ok(Some(Searched::Found(model))) => Some(model),
        _ => None,
    }
}

fn by_automaton(kb: &KnowledgeBase, query: &Query, semantics: Semantics) -> Verdict {
    let (options, budget) = (
        Options { semantics, engine: Engine::Automaton, ..Options::default() },
        Budget::unlimited(),
    );
    budget.within(60_000_000, || Ok(check(kb, query, &options, &budget))).unwrap().unwrap()
}

fn is_entailed(verdict: &Verdict) -> Option<bool> {
    match verdict {
        Verdict::Entailed => Some(true),
        Verdict::NotEntailed(_) => Some(false),
        Verdict::Unknown(_) => None,
    }
}
