//! Directed cycles of the query stay within one bag (paper, section 5.3).
//!
//! An edge is *inner* if it lies within a strongly connected component of its role. The variables
//! of a directed cycle all match in one such component, where every element reaches every other. So
//! the cycle's edges are inner, and its transitive atoms only ask for the same component. Most
//! cyclic queries thus become acyclic.

use super::Labeller;
use crate::automaton::Subject;
use crate::budget::Stop;
use crate::logic::{Role, RoleId};
use crate::reduce::fragment::{Fragment, HERE, Tie, TieKind};
use crate::reduce::rule::{Meaning, Source};

impl Labeller<'_> {
    /// Marks the roles that need it, and rewrites the forbidden conjunctions.
    pub(super) fn confine_cycles(&mut self) -> Result<(), Stop> {
        let mut forbidden = self.stage.anchored.forbidden.clone();
        for fragment in forbidden
            .iter_mut()
            .flat_map(|(fragments, _)| fragments)
            .filter(|fragment| fragment.is_cyclic())
        {
            self.budget.spend(fragment.ties.len().pow(2))?;
            self.stretch_transitive(fragment);
            let walks = (0..fragment.ties.len())
                .filter(|&tie| fragment.ties[tie].is_walk() && fragment.is_on_cycle(tie));
            for role in walks.map(|tie| fragment.ties[tie].role).collect::<Vec<RoleId>>() {
                let symbols = &mut self.stage.symbols;
                self.stage
                    .marks
                    .entry(role)
                    .or_insert_with(|| symbols.add(Meaning::Inner(role), Subject::Node));
                confine(fragment, role);
            }
        }
        // In a tree only inner edges can close a cycle. Through anchors and the core it must be
        // said, and of a symmetric role, whose every edge is its own way back.
        for &role in self.stage.marks.keys() {
            let (forward, hierarchy) = (Role::forward(role), &self.stage.normal().hierarchy);
            let mut ties = vec![Tie { from: HERE, to: 1, kind: TieKind::Outer, role }];
            if !hierarchy.includes(forward, forward.inverted()) {
                if self.stage.anchored.anchors.is_empty() && !self.is_linked(role) {
                    continue;
                }
                ties.push(Tie { from: 1, to: HERE, kind: TieKind::Path, role });
            }
            let fragment = Fragment { size: 2, concepts: Vec::new(), ties };
            forbidden.push((vec![fragment], Source::Semantics));
        }
        self.stage.forbidden = forbidden;
        Ok(())
    }

    /// On a cycle, reads an atom of a transitive role as an edge and then a path.
    fn stretch_transitive(&self, fragment: &mut Fragment) {
        for index in 0..fragment.ties.len() {
            let tie = fragment.ties[index];
            if !tie.is_walk()
                && self.stage.normal().hierarchy.is_transitive(Role::forward(tie.role))
                && fragment.is_on_cycle(index)
            {
                let middle = fragment.add_variable();
                fragment.ties[index].to = middle;
                fragment.ties.push(Tie { from: middle, kind: TieKind::Path, ..tie });
            }
        }
    }
}

/// Rewrites each strongly connected component of the role's atoms that has a transitive atom.
fn confine(fragment: &mut Fragment, role: RoleId) {
    let components = fragment.strong_components(|tie| tie.role == role && tie.kind != TieKind::Bag);
    let is_within = |tie: Tie| tie.role == role && components[tie.from] == components[tie.to];
    let confined: Vec<usize> = fragment
        .ties
        .iter()
        .filter(|tie| tie.kind == TieKind::Path && is_within(**tie))
        .map(|tie| components[tie.from])
        .collect();
    let is_confined = |tie: Tie| is_within(tie) && confined.contains(&components[tie.from]);
    let mut joined = fragment.connected_by(|_, tie| is_confined(tie) && !tie.is_walk());
    fragment.ties.retain_mut(|tie| {
        if !is_confined(*tie) {
            return true;
        }
        tie.kind = if tie.is_walk() { TieKind::Bag } else { TieKind::Inner };
        !tie.is_walk() || joined.union(tie.from, tie.to)
    });
}
