//! The truth of a concept at an element, found top-down so that only what matters is visited.

use fixedbitset::FixedBitSet;

use super::Evaluator;
use crate::budget::{Stop, deeper};
use crate::index::OrderedSet;
use crate::logic::{Closure, Concept, ConceptId, ElementId, NameId, Path, Role, Value};

/// A truth value that took more ticks than this is remembered.
const WORTH_REMEMBERING: u64 = 64;
/// How far into a concept [`Evaluator::candidates`] looks.
const CANDIDATE_DEPTH: usize = 4;
/// Up to this cap, a count over a closure keeps the counted elements of each component.
const SMALL_CAP: u64 = 64;

/// The members of a concept name.
pub enum Members {
    Dense(FixedBitSet),
    Sorted(Vec<ElementId>),
}

impl Evaluator<'_> {
    /// The objects in the concept.
    pub fn extension(&mut self, concept: ConceptId) -> Result<FixedBitSet, Stop> {
        let mut extension = FixedBitSet::with_capacity(self.interpretation.size);
        for element in self.objects_where(&[(concept, true)], usize::MAX)? {
            extension.insert(element.index());
        }
        Ok(extension)
    }

    /// The first objects, at most `limit`, at which each concept has the truth value beside it.
    pub(super) fn objects_where(
        &mut self,
        conditions: &[(ConceptId, bool)],
        limit: usize,
    ) -> Result<Vec<ElementId>, Stop> {
        let narrowed = self.fewest_candidates(conditions.iter().copied(), CANDIDATE_DEPTH)?;
        let mut candidates = narrowed.unwrap_or_else(|| self.all_objects());
        candidates.retain(|element| self.objects.contains(element.index()));
        candidates.sort_unstable();
        candidates.dedup();
        let mut found = Vec::new();
        'candidates: for element in candidates {
            for &(concept, truth) in conditions {
                if self.holds(concept, element)? != truth {
                    continue 'candidates;
                }
            }
            found.push(element);
            if found.len() >= limit {
                break;
            }
        }
        Ok(found)
    }

    fn fewest_candidates(
        &mut self,
        conditions: impl Iterator<Item = (ConceptId, bool)>,
        depth: usize,
    ) -> Result<Option<Vec<ElementId>>, Stop> {
        let mut fewest: Option<Vec<_>> = None;
        for (concept, truth) in conditions {
            if fewest.as_ref().is_some_and(|fewest| fewest.len() <= 8) {
                break;
            }
            let candidates = self.candidates(concept, truth, depth)?;
            fewest = fewest.into_iter().chain(candidates).min_by_key(Vec::len);
        }
        Ok(fewest)
    }

    /// A list with every element at which the concept has this truth value, if one is cheap to find.
    fn candidates(
        &mut self,
        concept: ConceptId,
        truth: bool,
        depth: usize,
    ) -> Result<Option<Vec<ElementId>>, Stop> {
        let (vocabulary, interpretation) = (self.vocabulary, self.interpretation);
        let found = match (&vocabulary[concept], truth) {
            (Concept::Top, false) | (Concept::Bottom, true) => Some(Vec::new()),
            (Concept::Name(name), true) => Some(interpretation.members(*name).to_vec()),
            (Concept::OneOf(names), true) => {
                Some(names.iter().filter_map(|&name| interpretation.element_of(name)).collect())
            }
            _ if depth == 0 => None,
            (Concept::Not(part), _) => self.candidates(*part, !truth, depth - 1)?,
            (Concept::And(parts), true) | (Concept::Or(parts), false) => {
                self.fewest_candidates(parts.iter().map(|&part| (part, truth)), depth - 1)?
            }
            (Concept::And(parts), false) | (Concept::Or(parts), true) => {
                let mut all = Vec::new();
                for &part in parts {
                    match self.candidates(part, truth, depth - 1)? {
                        Some(more) if all.len() <= interpretation.size => all.extend(more),
                        _ => return Ok(None),
                    }
                }
                Some(all)
            }
            (Concept::Exists(path, filler) | Concept::AtLeast(1.., path, filler), true)
            | (Concept::AtMost(_, path, filler), false) => {
                self.sources(*path, *filler, true, depth - 1)?
            }
            (Concept::Forall(path, filler), false) => {
                self.sources(*path, *filler, false, depth - 1)?
            }
            _ => None,
        };
        self.budget.spend(2 + found.as_ref().map_or(0, Vec::len) / 8)?;
        Ok(found)
    }

    /// Candidates for having an edge to an element at which the filler has this truth value.
    fn sources(
        &mut self,
        path: Path,
        filler: ConceptId,
        truth: bool,
        depth: usize,
    ) -> Result<Option<Vec<ElementId>>, Stop> {
        if path.closure != Closure::Single {
            return Ok(None);
        }
        let size = self.interpretation.size;
        if let Some(targets) = self.candidates(filler, truth, depth)?
            && 8 * targets.len() < size
        {
            let sources = self.image(Path::single(path.role.inverted()), targets)?;
            return Ok(Some(sources.into_iter().collect()));
        }
        let is_sparse = 2 * self.interpretation.edges(path.role.name).len() < size;
        Ok(if is_sparse { Some(self.adjacency(path.role)?.sources.clone()) } else { None })
    }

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

    fn recall(&self, concept: ConceptId, element: ElementId) -> Option<bool> {
        let look_up = || self.known.get(&(concept, element)).copied();
        self.has_known.contains(concept.index()).then(look_up).flatten()
    }

    fn remember(&mut self, concept: ConceptId, element: ElementId, truth: bool) {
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
        deeper(|| match &self.vocabulary[range] {
            Concept::Top => true,
            Concept::Datatype(datatype) => datatype.contains(value),
            Concept::Values(values) => values.iter().any(|&one| self.vocabulary[one] == *value),
            Concept::Not(part) => !self.admits(*part, value),
            Concept::And(parts) => parts.iter().all(|&part| self.admits(part, value)),
            Concept::Or(parts) => parts.iter().any(|&part| self.admits(part, value)),
            _ => false,
        })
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

    /// Remembers an `exists` or `forall` over a closure at `from` and at all that is met on the way.
    fn settle_closure(
        &mut self,
        concept: ConceptId,
        path: Path,
        filler: ConceptId,
        goal: bool,
        from: ElementId,
    ) -> Result<(), Stop> {
        let forward = self.adjacency(path.role)?;
        let mut open = OrderedSet::from_iter([from]);
        let mut successful = Vec::new();
        let mut next = 0;
        while let Some(&element) = open.get_index(next) {
            next += 1;
            if path.closure == Closure::Star && self.holds(filler, element)? == goal {
                successful.push(element);
                continue;
            }
            for &successor in forward.successors(element) {
                self.budget.spend(6)?;
                let known = self.recall(concept, successor);
                if known == Some(goal) || self.holds(filler, successor)? == goal {
                    successful.push(element);
                    break;
                } else if known.is_none() {
                    open.insert(successor);
                }
            }
        }
        open.iter().for_each(|&element| self.remember(concept, element, !goal));
        let backward = self.adjacency(path.role.inverted())?;
        while let Some(element) = successful.pop() {
            if open.swap_remove(&element) {
                self.remember(concept, element, goal);
                self.budget.spend(3 + backward.successors(element).len())?;
                successful.extend(backward.successors(element));
            }
        }
        Ok(())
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

    /// For each component, how many elements of the filler it reaches, or `cap` if that is less.
    fn count_by_component(
        &mut self,
        role: Role,
        filler: ConceptId,
        cap: usize,
    ) -> Result<Vec<u64>, Stop> {
        let (adjacency, components) = (self.adjacency(role)?, self.components(role)?);
        let mut reached: Vec<Vec<ElementId>> = Vec::new();
        for members in &components.members {
            let mut found = Vec::new();
            for &member in members {
                if self.holds(filler, member)? {
                    found.push(member);
                }
                for &successor in adjacency.successors(member) {
                    // The component itself is not in `reached` yet, and adds nothing.
                    found.extend(reached.get(components.of(successor)).into_iter().flatten());
                    self.budget.spend(2 + cap)?;
                }
            }
            found.sort_unstable();
            found.dedup();
            reached.push(found[..found.len().min(cap)].to_vec());
        }
        Ok(reached.iter().map(|found| found.len() as u64).collect())
    }
}
