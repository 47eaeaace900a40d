//! The core for the automaton: facts, links with their marks, and the patterns to look for.

use super::Builder;
use super::channels::Channels;
use crate::automaton::{Connection, CoreDefinition, Link, Pattern};
use crate::budget::{Budget, Stop};
use crate::graph::strong_components;
use crate::logic::Role;
use crate::reduce::fragment::{Tie, TieKind};
use crate::reduce::labels::CorePattern;
use crate::sat::Var;

impl Builder {
    pub(super) fn core(&mut self, budget: &Budget) -> Result<CoreDefinition, Stop> {
        let mut links: Vec<(Link, Vec<Var>)> = Vec::new();
        for edge in self.stage.labelled.anchored.edges.clone() {
            budget.spend(5)?;
            links.push((
                Link {
                    from: edge.from,
                    to: edge.to,
                    direction: self.direction(Role::forward(edge.role), None),
                },
                Vec::new(),
            ));
        }
        let (labelled, normal) = (&self.stage.labelled, self.stage.labelled.normal());
        for (&role, &inner) in &labelled.marks {
            budget.spend(20 * links.len())?;
            self.mark_cycles(&mut links, Role::forward(role), inner);
        }
        Ok(CoreDefinition {
            members: normal.members.len(),
            facts: normal.facts.iter().map(|&(member, lit, _)| (member, lit)).collect(),
            links,
            marks: labelled.marks.values().copied().collect(),
            names: labelled
                .anchored
                .nominals
                .iter()
                .map(|(&member, &name)| (name, member))
                .collect(),
            same: normal.same.clone(),
            apart: normal.apart.clone(),
            exclusions: labelled.exclusions.clone(),
            patterns: labelled.patterns.iter().map(|pattern| self.pattern(pattern)).collect(),
        })
    }

    /// Marks as inner the links on a cycle of asserted edges.
    fn mark_cycles(&self, links: &mut [(Link, Vec<Var>)], role: Role, inner: Var) {
        let arcs = |link: Link| {
            let (from, to) = (link.from.index(), link.to.index());
            let both = [(role, (from, to)), (role.inverted(), (to, from))].into_iter();
            both.filter(move |&(role, _)| {
                self.automaton.carries(link.direction, Channels::role(role))
            })
            .map(|(_, ends)| ends)
        };
        let members = self.stage.labelled.normal().members.len();
        let components = strong_components(members, links.iter().flat_map(|&(link, _)| arcs(link)));
        for (link, marks) in links {
            marks.extend(
                arcs(*link).any(|(from, to)| components[from] == components[to]).then_some(inner),
            );
        }
    }

    fn pattern(&self, CorePattern { head, block, pieces }: &CorePattern) -> Pattern {
        let mut labels = vec![Vec::new(); block.size];
        block.concepts.iter().for_each(|&(variable, name)| labels[variable].push(name));
        let atoms =
            block.ties.iter().map(|&tie| (self.connection(tie), tie.from, tie.to)).collect();
        Pattern { head: *head, labels, atoms, pieces: pieces.clone() }
    }

    fn connection(&self, tie: Tie) -> Connection {
        let (channel, mark) = (
            Channels::role(Role::forward(tie.role)),
            self.stage.labelled.marks.get(&tie.role).copied(),
        );
        match tie.kind {
            TieKind::Edge => Connection::Step(channel, None),
            TieKind::Inner => Connection::Step(channel, mark.map(Var::positive)),
            TieKind::Outer => Connection::Step(channel, mark.map(Var::negative)),
            TieKind::Path | TieKind::Bag => {
                Connection::Walk { channel, mark, forward: tie.kind == TieKind::Path }
            }
        }
    }
}
