//! Finds the smallest counter-model by SAT, over domains of growing size.
//!
//! Axioms are encoded up front. A match of the query is forbidden once the kernel finds it in a
//! candidate, unless there are so few bindings that all can be forbidden at once.

mod axioms;
mod circuit;
mod concepts;
mod matches;
mod matrix;
mod structure;
mod survey;
#[cfg(test)]
mod tests;

use std::sync::atomic::Ordering::Relaxed;

use circuit::{Circuit, Halt, MOST_BYTES};
use structure::Encoding;
use survey::Survey;

use super::shrink::without_idle_values;
use crate::budget::{Budget, Stop};
use crate::kernel::{CounterModel, Evaluator, certify};
use crate::logic::{Interpretation, KnowledgeBase, Query};
use crate::sat::{Lit, Solver};

/// How many matches are forbidden after one candidate.
const MATCHES_AT_ONCE: usize = 256;
/// The ticks for dropping needless facts, beyond as many as it took to find the model.
const TRIMMING_ALLOWANCE: u64 = 2_000_000;

/// How a search ended.
#[derive(Debug)]
pub enum Searched {
    Found(CounterModel),
    /// No counter-model has up to this many objects, and larger encodings are too big.
    GaveUp(usize),
}

/// The counter-model with the fewest objects, without needless facts.
pub fn search(kb: &KnowledgeBase, query: &Query, budget: &Budget) -> Result<Searched, Stop> {
    search_up_to(kb, query, usize::MAX, budget)
}

/// Like [`search`], but gives up after `max_size` objects.
pub fn search_up_to(
    kb: &KnowledgeBase,
    query: &Query,
    max_size: usize,
    budget: &Budget,
) -> Result<Searched, Stop> {
    if !kb.not_understood.is_empty() {
        return Ok(Searched::GaveUp(0));
    }
    let survey = Survey::new(kb, query, budget)?;
    let mut bytes = if survey.is_small() { 0 } else { MOST_BYTES };
    for size in survey.fixed.max(survey.different)..=max_size {
        budget.monitor().domain_size.store(size as u64, Relaxed);
        match try_size(&survey, size, &mut bytes, budget) {
            Ok(Some(model)) => return Ok(Searched::Found(model)),
            Ok(None) => {}
            Err(Halt::TooLarge) => return Ok(Searched::GaveUp(size - 1)),
            Err(Halt::Stopped(stop)) => return Err(stop),
        }
    }
    Ok(Searched::GaveUp(max_size))
}

/// A counter-model with `size` objects, given that none has fewer. `bytes` is what the last
/// encoding took; unless that is little, this one is measured before it is built.
fn try_size(
    survey: &Survey,
    size: usize,
    bytes: &mut usize,
    budget: &Budget,
) -> Result<Option<CounterModel>, Halt> {
    if *bytes > MOST_BYTES / 16 {
        Encoding::build(survey, size, Circuit::measuring(budget))?;
    }
    let start = budget.ticks();
    let mut encoding = Encoding::build(survey, size, Circuit::solving(budget))?;
    *bytes = encoding.circuit.bytes();
    let Some(mut best) = encoding.solve(&[encoding.ordered])? else { return Ok(None) };
    let allowance = TRIMMING_ALLOWANCE + (budget.ticks() - start);
    budget.within(allowance, || match encoding.trim(&mut best) {
        Err(Halt::Stopped(stop)) => Err(stop),
        Ok(()) | Err(Halt::TooLarge) => Ok(()),
    })?;
    let certified = certify(survey.kb, survey.query, without_idle_values(&best), budget)?;
    debug_assert!(certified.is_ok(), "the encoding and the kernel disagree: {certified:?}");
    certified.map(Some).map_err(|_| Halt::TooLarge)
}

impl Encoding<'_> {
    /// A model of the axioms and the assumptions in which the query has no match.
    fn solve(&mut self, assumptions: &[Lit]) -> Result<Option<Interpretation>, Halt> {
        let (survey, budget) = (self.survey, self.circuit.budget);
        while self.circuit.solve(assumptions, budget)? {
            let candidate = self.read()?;
            let mut evaluator = Evaluator::new(&survey.kb.vocabulary, &candidate, budget);
            let matches = evaluator.scattered_matches(survey.query, MATCHES_AT_ONCE)?;
            if matches.is_empty() {
                return Ok(Some(candidate));
            }
            for found in &matches {
                self.forbid_match(found, &candidate)?;
            }
        }
        Ok(None)
    }

    /// Replaces the solver's model by ones with a proper subset of its facts, while there are any.
    fn trim(&mut self, best: &mut Interpretation) -> Result<(), Halt> {
        self.circuit.clause([!self.ordered])?;
        loop {
            let (present, absent): (Vec<_>, Vec<_>) =
                self.facts().partition(|&fact| self.circuit.value(fact));
            let places = self.places.iter().flat_map(|places| places.iter().map(|place| place.1));
            let kept: Vec<_> = places.filter(|&place| self.circuit.value(place)).collect();
            for settled in absent.into_iter().map(|fact| !fact).chain(kept) {
                self.circuit.clause([settled])?;
            }
            self.circuit.clause(present.into_iter().map(|fact| !fact))?;
            match self.solve(&[])? {
                Some(smaller) => *best = smaller,
                None => return Ok(()),
            }
        }
    }
}
