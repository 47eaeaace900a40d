//! The objects in a concept, without a visit to those that plainly are not.

use fixedbitset::FixedBitSet;

use super::Evaluator;
use crate::budget::Stop;
use crate::logic::{Closure, Concept, ConceptId, ElementId, Path};

/// How far into a concept [`Evaluator::candidates`] looks.
const CANDIDATE_DEPTH: usize = 4;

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
}
