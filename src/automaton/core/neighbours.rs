//! Counts a member's neighbours in the core against its demands and limits.

use super::{Core, End, Link};
use crate::automaton::graph::{Failure, Given};
use crate::automaton::{Automaton, Channel, Demand, Limit, MemberId};
use crate::budget::{Budget, Stop};
use crate::index::OrderedMap;
use crate::sat::{Lit, Var};

/// A link of a class of equal members, with the member that it starts at.
type Start = (MemberId, End);

/// The links of a class, by the class at their other end.
type Neighbours = OrderedMap<MemberId, Vec<Start>>;

impl Core {
    /// The candidate's links at the class that `first` heads.
    pub(super) fn starts(&self, first: MemberId) -> impl Iterator<Item = Start> {
        let ends = self
            .partition
            .members(first)
            .flat_map(|member| self.ends[member.index()].iter().map(move |&end| (member, end)));
        ends.filter(|(_, end)| self.is_true(self.link(end.link).1))
    }

    fn neighbours(&self, first: MemberId) -> Neighbours {
        let mut neighbours = Neighbours::default();
        for start in self.starts(first) {
            neighbours
                .entry(self.partition.classes[start.1.other.index()])
                .or_default()
                .push(start);
        }
        neighbours
    }

    fn along(&self, starts: &[Start], channel: Channel, automaton: &Automaton) -> Option<Start> {
        starts.iter().copied().find(|&(_, end)| self.carries(end, channel, automaton))
    }

    /// One link to each neighbour that the limit counts.
    fn counted(&self, neighbours: &Neighbours, limit: &Limit, automaton: &Automaton) -> Vec<Start> {
        let linked =
            neighbours.values().filter_map(|starts| self.along(starts, limit.channel, automaton));
        linked.filter(|(_, end)| !self.grants(Some(end.other), limit.outside)).collect()
    }

    fn has_direction(&self, starts: &[Start], demand: &Demand, automaton: &Automaton) -> bool {
        let mut channels = automaton.directions[demand.direction.index()].ones().map(Channel::new);
        channels.all(|channel| self.along(starts, channel, automaton).is_some())
    }

    /// What the neighbours give to a member of this type. Blocks the candidate if they are too many.
    pub(super) fn given(
        &mut self,
        member: MemberId,
        vars: &[Var],
        automaton: &Automaton,
        budget: &Budget,
    ) -> Result<Given, Stop> {
        let mut given = Given::default();
        let limits: Vec<_> =
            vars.iter().flat_map(|var| &automaton.triggers[var.index()].limits).collect();
        if limits.is_empty() {
            return Ok(given);
        }
        let neighbours = self.neighbours(member);
        budget.spend((10 + limits.len()) * (1 + neighbours.len()))?;
        for &&id in &limits {
            let limit = &automaton.limits[id.index()];
            let mut counted = self.counted(&neighbours, limit, automaton);
            if counted.len() as u64 > limit.count {
                counted.truncate(limit.count as usize + 1);
                budget.spend(counted.len() * counted.len())?;
                let mut clause = self.uncounted(&counted, limit, automaton);
                clause.push(self.ground(member, limit.trigger.negative(), automaton));
                self.waiting.push(clause);
            }
            given.counted.extend((!counted.is_empty()).then_some((id, counted.len() as u64)));
        }
        for &id in vars.iter().flat_map(|var| &automaton.triggers[var.index()].demands) {
            let demand = &automaton.demands[id.index()];
            if limits.iter().any(|limit| automaton.limits[limit.index()].group == demand.group) {
                let serves = |(other, starts): &(&MemberId, &Vec<Start>)| {
                    self.grants(Some(**other), demand.filler)
                        && self.has_direction(starts, demand, automaton)
                };
                let served = neighbours.iter().filter(serves).count() as u64;
                given.served.extend((served > 0).then_some((id, served.min(demand.count))));
            }
        }
        Ok(given)
    }

    /// The ways in which the limit could count fewer than these neighbours.
    fn uncounted(&mut self, counted: &[Start], limit: &Limit, automaton: &Automaton) -> Vec<Lit> {
        let mut ways = Vec::new();
        for &(member, end) in counted {
            ways.extend(self.partition.reasons(member).map(|equal| !equal));
            ways.push(!self.link(end.link).1);
            ways.push(self.ground(end.other, limit.outside, automaton));
        }
        for (index, (_, one)) in counted.iter().enumerate() {
            for (_, other) in &counted[..index] {
                ways.extend(
                    Some(self.equal(one.other, other.other))
                        .filter(|&equal| equal != super::TRUE.negative()),
                );
            }
        }
        ways
    }

    /// A member's failure, with the ways in which its neighbours could change and lift it.
    ///
    /// Only counted neighbours matter: any other can do nothing that a child could not.
    pub fn crowded_clause(
        &mut self,
        member: MemberId,
        failure: &Failure,
        automaton: &Automaton,
    ) -> Vec<Lit> {
        let neighbours = self.neighbours(member);
        let mut clause = self.ground_clause(member, &failure.clause, automaton);
        for limit in failure.limits.iter().map(|limit| &automaton.limits[limit.index()]) {
            let counted = self.counted(&neighbours, limit, automaton);
            clause.extend(self.uncounted(&counted, limit, automaton));
            for (&(_, end), demand) in counted
                .iter()
                .flat_map(|start| failure.demands.iter().map(move |demand| (start, demand)))
            {
                let demand = &automaton.demands[demand.index()];
                let starts = &neighbours[&self.partition.classes[end.other.index()]];
                if !self.grants(Some(end.other), demand.filler) {
                    clause.push(self.ground(end.other, demand.filler, automaton));
                } else if !self.has_direction(starts, demand, automaton) {
                    let link = Link { from: member, to: end.other, direction: demand.direction };
                    let exists = self
                        .links
                        .get(&link)
                        .copied()
                        .unwrap_or_else(|| self.fresh(None).positive());
                    self.add_link(link, exists);
                    clause.push(exists);
                }
            }
        }
        clause
    }
}
