//! The children of demands that compete under limits, which [`Cover`] counts out.

use super::cover::{Cover, Kind};
use super::graph::{Failure, holds};
use super::transition::{Group, Sender};
use super::{Edge, Emptiness};
use crate::budget::Stop;
use crate::sat::Var;

impl Emptiness<'_> {
    /// What is left of the group's demands and limits for the children.
    fn remainder(&self, sender: &Sender, group: &Group) -> Cover {
        let by_parent =
            |var: Option<Var>| u64::from(var.is_some_and(|var| holds(sender.vars, var.positive())));
        let needs = group.demands.iter().map(|id| {
            let demand = &self.automaton.demands[id.index()];
            let given = sender
                .given
                .served
                .iter()
                .find(|(other, _)| other == id)
                .map_or(0, |&(_, count)| count);
            demand.count.saturating_sub(given + by_parent(demand.by_parent))
        });
        let room = group.limits.iter().map(|id| {
            let limit = &self.automaton.limits[id.index()];
            let given = sender
                .given
                .counted
                .iter()
                .find(|(other, _)| other == id)
                .map_or(0, |&(_, count)| count);
            Some(limit.count.saturating_sub(given + by_parent(limit.counts_parent)))
        });
        Cover::new(needs.collect(), room.collect())
    }

    /// Children of their own for all demands, spared by as few limits as possible.
    fn unshared(&self, group: &Group, cover: &Cover) -> Vec<(Kind, u64)> {
        let mut room = cover.room.clone();
        let mut kinds = Vec::new();
        for (feature, &need) in cover.needs.iter().enumerate().filter(|(_, need)| **need > 0) {
            let direction = self.automaton.demands[group.demands[feature].index()].direction;
            let mut kind = Kind::with_capacity(cover.needs.len() + room.len());
            kind.insert(feature);
            for (index, (limit, room)) in group.limits.iter().zip(&mut room).enumerate() {
                let applies =
                    self.automaton.carries(direction, self.automaton.limits[limit.index()].channel);
                match room {
                    Some(left) if applies && need <= *left => *left -= need,
                    _ => kind.insert(cover.needs.len() + index),
                }
            }
            kinds.push((kind, need));
        }
        kinds
    }

    pub(super) fn share_children(
        &mut self,
        sender: &Sender,
        group: &Group,
    ) -> Result<Result<Vec<Edge>, Failure>, Stop> {
        let mut cover = self.remainder(sender, group);
        let mut attempt = Some(self.unshared(group, &cover));
        let mut clashes = Vec::new();
        while let Some(kinds) = attempt {
            let mut edges = Vec::new();
            for (kind, count) in &kinds {
                let demands =
                    kind.ones().map_while(|feature| group.demands.get(feature).copied()).collect();
                match self.child(sender, group, kind)? {
                    Ok(target) => edges.push(Edge { target, demands, count: *count, apart: true }),
                    Err(clash) => {
                        cover.forbid(&clash.features, self.budget)?;
                        clashes.push(clash);
                    }
                }
            }
            if edges.len() == kinds.len() {
                return Ok(Ok(edges));
            }
            attempt = cover.solve(self.budget)?;
        }
        let blamed = self.blame(&mut cover)?;
        clashes.retain(|clash| clash.features.is_subset(&blamed));
        let demands =
            blamed.ones().map_while(|feature| group.demands.get(feature).copied()).collect();
        let limits = blamed
            .ones()
            .filter_map(|feature| Some(group.limits[feature.checked_sub(group.demands.len())?]));
        Ok(Err(self.failure(sender, Group { demands, limits: limits.collect() }, clashes)))
    }

    /// A minimal set of features for which the cover has no solution.
    fn blame(&self, cover: &mut Cover) -> Result<Kind, Stop> {
        let mut blamed = Kind::with_capacity(cover.needs.len() + cover.room.len());
        for limit in (0..cover.room.len()).rev() {
            let room = cover.room[limit].take();
            if cover.solve(self.budget)?.is_some() {
                cover.room[limit] = room;
                blamed.insert(cover.needs.len() + limit);
            }
        }
        for demand in (0..cover.needs.len()).rev() {
            let need = std::mem::take(&mut cover.needs[demand]);
            if need > 0 && cover.solve(self.budget)?.is_some() {
                cover.needs[demand] = need;
                blamed.insert(demand);
            }
        }
        Ok(blamed)
    }
}
