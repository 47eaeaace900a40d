//! Restrictions over the closure of a role, settled for many elements at once.

use super::Evaluator;
use crate::budget::Stop;
use crate::index::OrderedSet;
use crate::logic::{Closure, ConceptId, ElementId, Path, Role};

impl Evaluator<'_> {
    /// Remembers an `exists` or `forall` over a closure at `from` and at all that is met on the way.
    pub(super) fn settle_closure(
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

    /// For each component, how many elements of the filler it reaches, or `cap` if that is less.
    pub(super) fn count_by_component(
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
