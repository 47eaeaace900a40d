//! The children of a type: the automaton's transition.
//!
//! Without a limit, each demand gets a child of its own. The demands of a group with a limit share
//! their children, as [`sharing`](super::sharing) counts them out.

use super::cover::Kind;
use super::graph::{Failure, Given, holds};
use super::pick::{Ask, Parent, Refusal};
use super::{Channel, DemandId, DirectionId, Edge, Emptiness, LimitId, NodeId, TRUE};
use crate::budget::Stop;
use crate::sat::{Lit, Var};

/// A type with the rules that it sends down.
pub(super) struct Sender<'a> {
    pub(super) vars: &'a [Var],
    pub(super) given: &'a Given,
    pushed: Vec<Ask>,
}

/// Demands and limits that compete for children. Features number the demands, then the limits.
pub(super) struct Group {
    pub(super) demands: Vec<DemandId>,
    pub(super) limits: Vec<LimitId>,
}

/// Features that no child has together, for as long as the parent has the causes.
pub(super) struct Clash {
    pub(super) features: Kind,
    causes: Vec<Lit>,
    core: Vec<Lit>,
}

impl Emptiness<'_> {
    pub(super) fn children(
        &mut self,
        vars: &[Var],
        given: &Given,
    ) -> Result<Result<Vec<Edge>, Failure>, Stop> {
        let (mut demands, mut limits, mut pushed) = (Vec::new(), Vec::new(), Vec::new());
        let mut ranked = Vec::new();
        for &var in vars {
            // The rungs of a ladder are sorted from the lowest, which says all that the others do.
            if let Some((ladder, _)) = self.rung_of(var) {
                if ranked.contains(&ladder) {
                    continue;
                }
                ranked.push(ladder);
            }
            let triggers = &self.automaton.triggers[var.index()];
            demands.extend_from_slice(&triggers.demands);
            limits.extend_from_slice(&triggers.limits);
            let ask = |&(channel, lit)| Ask { lit, cause: var.positive(), channel: Some(channel) };
            pushed.extend(triggers.down.iter().map(ask));
        }
        self.budget.spend(10 + vars.len() + pushed.len() * (1 + demands.len() / 2))?;
        let sender = Sender { vars, given, pushed };
        let mut edges = Vec::new();
        let mut limited: Vec<Channel> = Vec::new();
        for &demand in &demands {
            let (channel, count) = (
                self.automaton.demands[demand.index()].group,
                self.automaton.demands[demand.index()].count,
            );
            let mut group = Group { demands: vec![demand], limits: limits.clone() };
            group.limits.retain(|limit| self.automaton.limits[limit.index()].group == channel);
            if group.limits.is_empty() {
                match self.child(&sender, &group, &Kind::from_iter([0]))? {
                    Ok(target) => {
                        edges.push(Edge { target, demands: group.demands, count, apart: false })
                    }
                    Err(clash) => return Ok(Err(self.failure(&sender, group, vec![clash]))),
                }
            } else if !limited.contains(&channel) {
                limited.push(channel);
                group.demands = demands.clone();
                group
                    .demands
                    .retain(|demand| self.automaton.demands[demand.index()].group == channel);
                match self.share_children(&sender, &group)? {
                    Ok(shared) => edges.extend(shared),
                    Err(failure) => return Ok(Err(failure)),
                }
            }
        }
        Ok(Ok(edges))
    }

    /// A child with the given features.
    pub(super) fn child(
        &mut self,
        sender: &Sender,
        group: &Group,
        kind: &Kind,
    ) -> Result<Result<NodeId, Clash>, Stop> {
        let automaton = &self.automaton;
        let served = kind.ones().map_while(|feature| group.demands.get(feature));
        let directions: Vec<DirectionId> =
            served.map(|demand| automaton.demands[demand.index()].direction).collect();
        let own = kind.ones().map(|feature| match group.demands.get(feature) {
            Some(demand) => automaton.demands[demand.index()].filler,
            None => automaton.limits[group.limits[feature - group.demands.len()].index()].spared,
        });
        let own: Vec<Lit> = own.collect();
        let carried = |ask: &&Ask| {
            ask.channel.is_some_and(|channel| {
                directions.iter().any(|&direction| automaton.carries(direction, channel))
            })
        };
        let pushed: Vec<&Ask> = sender.pushed.iter().filter(carried).collect();
        let mut cube: Vec<Lit> =
            own.iter().copied().chain(pushed.iter().map(|ask| ask.lit)).collect();
        cube.sort_unstable();
        cube.dedup();
        let Refusal { core, added } =
            match self.pick(&cube, Some(Parent { vars: sender.vars, directions: &directions }))? {
                Ok(node) => return Ok(Ok(node)),
                Err(refusal) => refusal,
            };
        let mut clash =
            Clash { features: Kind::with_capacity(kind.len()), causes: Vec::new(), core };
        let mut channels = Vec::new();
        for &lit in &clash.core {
            if let Some((feature, _)) = kind.ones().zip(&own).find(|(_, own)| **own == lit) {
                clash.features.insert(feature);
            } else if let Some(ask) =
                pushed.iter().copied().chain(&added).find(|ask| ask.lit == lit)
            {
                clash.causes.push(ask.cause);
                channels.push(ask.channel);
            }
        }
        // Some demand has to bring each channel, and there has to be some demand.
        for channel in channels.into_iter().chain([None]) {
            let brings = |&(_, &direction): &(usize, &DirectionId)| {
                channel.is_none_or(|channel| self.automaton.carries(direction, channel))
            };
            let bringers: Vec<usize> =
                kind.ones().zip(&directions).filter(brings).map(|(feature, _)| feature).collect();
            if !bringers.iter().any(|&feature| clash.features.contains(feature)) {
                clash.features.extend(bringers.first().copied());
            }
        }
        Ok(Err(clash))
    }

    /// The clause that no type has these demands and limits together with the causes of the clashes.
    pub(super) fn failure(
        &self,
        sender: &Sender,
        Group { demands, limits }: Group,
        clashes: Vec<Clash>,
    ) -> Failure {
        let wants = demands.iter().map(|demand| &self.automaton.demands[demand.index()]);
        let bounds = limits.iter().map(|limit| &self.automaton.limits[limit.index()]);
        let is_true = |var: &Var| holds(sender.vars, var.positive());
        let mut clause: Vec<Lit> = bounds
            .clone()
            .filter_map(|limit| limit.counts_parent)
            .filter(is_true)
            .map(Var::negative)
            .collect();
        // A parent that no limit counts can do nothing that a child could not.
        if !clause.is_empty() {
            clause.extend(
                wants
                    .clone()
                    .filter_map(|demand| demand.by_parent)
                    .filter(|var| !is_true(var))
                    .map(Var::positive),
            );
        }
        clause.extend(wants.map(|demand| demand.trigger.negative()));
        clause.extend(bounds.map(|limit| limit.trigger.negative()));
        clause.extend(clashes.iter().flat_map(|clash| &clash.causes).map(|&cause| !cause));
        clause.retain(|&lit| lit != TRUE.negative());
        clause.sort_unstable();
        clause.dedup();
        Failure {
            clause,
            demands,
            limits,
            refuted: clashes.into_iter().map(|clash| clash.core).collect(),
        }
    }
}
