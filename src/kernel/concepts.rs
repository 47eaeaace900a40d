//! The truth of a concept at an element, found top-down so that only what matters is visited.

use fixedbitset::FixedBitSet;

use super::Evaluator;
use crate::budget::{Stop, deeper};
use crate::index::Map;
use crate::logic::{Closure, Concept, ConceptId, ElementId, NameId, Path, Value};

/// A truth value that took more ticks than this is remembered.
const WORTH_REMEMBERING: u64 = 64;
/// Up to this cap, a count over a closure keeps the counted elements of each component.
const SMALL_CAP: u64 = 64;

/// The members of a concept name.
pub enum Members {
    Dense(FixedBitSet),
    Sorted(Vec<ElementId>),
}

impl Evaluator<'_> {
    /// Whether the element is in the concept.
    pub fn holds(&mut self, concept: ConceptId, element: ElementId) -> Result<bool, Stop> {
        self.budget.spend(1)?;
        if let Concept::Name(name) = self.vocabulary[concept] {
            return Ok(self.is_member(name, element));
        }
        if let Some(truth) = self.recall(concept, element) {
            return Ok(truth);
        }
        let start = self.budget.ticks();
        let truth = deeper(|| self.evaluate(concept, element))?;
        if self.budget.ticks() - start > WORTH_REMEMBERING {
            self.remember(concept, element, truth);
        }
        Ok(truth)
    }

    pub(super) fn recall(&self, concept: ConceptId, element: ElementId) -> Option<bool> {
        let look_up = || self.known.get(&(concept, element)).copied();
        self.has_known.contains(concept.index()).then(look_up).flatten()
    }

    pub(super) fn remember(&mut self, concept: ConceptId, element: ElementId, truth: bool) {
        self.has_known.insert(concept.index());
        self.known.insert((concept, element), truth);
    }

    fn evaluate(&mut self, concept: ConceptId, element: ElementId) -> Result<bool, Stop> {
        let (vocabulary, interpretation) = (self.vocabulary, self.interpretation);
        Ok(match vocabulary[concept] {
            Concept::Top => true,
            Concept::Bottom => false,
            Concept::Name(name) => self.is_member(name, element),
            Concept::OneOf(ref names) => {
                self.budget.spend(names.len() / 8)?;
                names.iter().any(|&name| interpretation.element_of(name) == Some(element))
            }
            Concept::Not(part) => !self.holds(part, element)?,
            Concept::And(ref parts) => !self.any_part(parts, false, element)?,
            Concept::Or(ref parts) => self.any_part(parts, true, element)?,
            Concept::Exists(path, filler) => self.leads_to(concept, path, filler, true, element)?,
            Concept::Forall(path, filler) => {
                !self.leads_to(concept, path, filler, false, element)?
            }
            Concept::AtLeast(least, path, filler) => {
                self.count(concept, path, filler, least, element)? >= least
            }
            Concept::AtMost(most, path, filler) => {
                self.count(concept, path, filler, most.saturating_add(1), element)? <= most
            }
            Concept::Exactly(number, path, filler) => {
                self.count(concept, path, filler, number.saturating_add(1), element)? == number
            }
            Concept::HasSelf(role) => self.adjacency(role)?.has(element, element),
            Concept::Datatype(_) | Concept::Values(_) => {
                interpretation.values.get(&element).is_some_and(|value| self.admits(concept, value))
            }
        })
    }

    /// Whether a data range has the value, which need not be in the domain.
    pub fn admits(&self, range: ConceptId, value: &Value) -> bool {
        self.admits_given(range, value, &mut Map::default())
    }

    /// `known` has the ranges with parts that are settled, as a part may occur very often.
    fn admits_given(
        &self,
        range: ConceptId,
        value: &Value,
        known: &mut Map<ConceptId, bool>,
    ) -> bool {
        if let Some(&truth) = known.get(&range) {
            return truth;
        }
        let mut admits = |part: &ConceptId| deeper(|| self.admits_given(*part, value, known));
        let truth = match &self.vocabulary[range] {
            Concept::Top => return true,
            Concept::Datatype(datatype) => return datatype.contains(value),
            Concept::Values(values) => {
                return values.iter().any(|&one| self.vocabulary[one] == *value);
            }
            Concept::Not(part) => !admits(part),
            Concept::And(parts) => parts.iter().all(admits),
            Concept::Or(parts) => parts.iter().any(admits),
            _ => return false,
        };
        known.insert(range, truth);
        truth
    }

    pub(super) fn is_member(&mut self, name: NameId, element: ElementId) -> bool {
        let (list, size) = (self.interpretation.members(name), self.interpretation.size);
        if list.len() <= 8 {
            return list.contains(&element);
        }
        let index = || {
            if 64 * list.len() >= size {
                return Members::Dense(list.iter().map(|member| member.index()).collect());
            }
            let mut sorted = list.to_vec();
            sorted.sort_unstable();
            Members::Sorted(sorted)
        };
        match self.members.entry(name).or_insert_with(index) {
            Members::Dense(members) => members.contains(element.index()),
            Members::Sorted(members) => members.binary_search(&element).is_ok(),
        }
    }

    fn any_part(&mut self, parts: &[ConceptId], truth: bool, at: ElementId) -> Result<bool, Stop> {
        for &part in parts {
            if self.holds(part, at)? == truth {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether the path leads to an element at which the filler has the truth value `goal`.
    /// `concept` is the `exists` (goal true) or `forall` (goal false) that asks.
    fn leads_to(
        &mut self,
        concept: ConceptId,
        path: Path,
        filler: ConceptId,
        goal: bool,
        from: ElementId,
    ) -> Result<bool, Stop> {
        if path.closure != Closure::Single {
            self.settle_closure(concept, path, filler, goal, from)?;
            return Ok(self.recall(concept, from) == Some(goal));
        }
        for &successor in self.adjacency(path.role)?.successors(from) {
            if self.holds(filler, successor)? == goal {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// How many elements of the filler the path leads to, or `cap` if that is less.
    fn count(
        &mut self,
        concept: ConceptId,
        path: Path,
        filler: ConceptId,
        cap: u64,
        from: ElementId,
    ) -> Result<u64, Stop> {
        match path.closure {
            Closure::Single => {
                let adjacency = self.adjacency(path.role)?;
                self.count_among(adjacency.successors(from), filler, cap)
            }
            Closure::Star if cap <= SMALL_CAP => {
                if !self.counts.contains_key(&concept) {
                    let counts = self.count_by_component(path.role, filler, cap as usize)?;
                    self.counts.insert(concept, counts);
                }
                let component = self.components(path.role)?.of(from);
                Ok(self.counts[&concept][component])
            }
            Closure::Star | Closure::Plus => {
                let reached = Vec::from_iter(self.image(path, [from])?);
                self.count_among(&reached, filler, cap)
            }
        }
    }

    fn count_among(
        &mut self,
        elements: &[ElementId],
        filler: ConceptId,
        cap: u64,
    ) -> Result<u64, Stop> {
        let mut count = 0;
        for &element in elements {
            if count == cap {
                break;
            }
            count += u64::from(self.holds(filler, element)?);
        }
        Ok(count)
    }
}
