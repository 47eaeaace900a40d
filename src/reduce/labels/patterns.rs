//! What the core must look for: cyclic blocks, and the parts of them that can lie in a tree.

use super::Labeller;
use crate::automaton::Piece;
use crate::budget::Stop;
use crate::index::OrderedSet;
use crate::reduce::fragment::{Fragment, HERE};
use crate::sat::Var;

/// A cyclic block whose label may be due to edges of the core.
#[derive(Clone, Debug)]
pub struct CorePattern {
    pub head: Var,
    pub block: Fragment,
    pub pieces: Vec<Piece>,
}

impl Labeller<'_> {
    pub(super) fn add_pattern(&mut self, head: Var, block: &Fragment) -> Result<(), Stop> {
        if !block.ties.iter().any(|tie| self.is_linked(tie.role))
            || !self.stage.symbols.scopes(head).is_empty()
        {
            return Ok(());
        }
        let mut pieces = Vec::new();
        if !self.is_rigid(block) || !self.stage.anchored.regions.is_empty() {
            for variables in self.connected_sets(block)? {
                let is_inside = |variable| variables.binary_search(&variable).is_ok();
                let mut part = block.clone();
                part.ties.retain(|tie| is_inside(tie.from) || is_inside(tie.to));
                part.concepts.retain(|&(variable, _)| is_inside(variable));
                let part = part.folded(|variable| !is_inside(variable));
                if self.fits_tree(&part)
                    && let Some(labels) = self.names(&part, false)?
                {
                    pieces.push(Piece { variables, labels });
                }
            }
        }
        self.stage.patterns.push(CorePattern { head, block: block.clone(), pieces });
        Ok(())
    }

    /// The connected sets of variables other than [`HERE`], each sorted.
    fn connected_sets(&self, block: &Fragment) -> Result<OrderedSet<Vec<usize>>, Stop> {
        let mut sets: OrderedSet<Vec<usize>> =
            (1..block.size).map(|variable| vec![variable]).collect();
        let mut done = 0;
        while let Some(set) = sets.get_index(done).cloned() {
            done += 1;
            self.budget.spend(20 * block.ties.len())?;
            for (end, next) in
                block.ties.iter().flat_map(|tie| [(tie.from, tie.to), (tie.to, tie.from)])
            {
                if let (true, Err(position)) =
                    (next != HERE && set.contains(&end), set.binary_search(&next))
                {
                    sets.insert([&set[..position], &[next], &set[position..]].concat());
                }
            }
        }
        Ok(sets)
    }
}
