//! Demands and limits, from at-least and at-most restrictions over single edges.
//!
//! With inverses and counting together, the parent counts toward a limit and may itself meet a
//! demand, for which its edge may gain a role.

use super::channels::Channels;
use super::{Builder, Ending};
use crate::automaton::{Channel, Demand, Duty, Ladder, Limit, Pass, TRUE};
use crate::budget::{Budget, Stop};
use crate::index::{OrderedSet, Set};
use crate::logic::Role;
use crate::reduce::nominals::EventualityId;
use crate::reduce::rule::{Derived, Rule, Source};
use crate::sat::{Lit, Var};

impl Builder {
    fn group(&self, role: Role) -> Channel {
        self.stage.channels.cluster(role, &self.stage.labelled.normal().hierarchy)
    }

    fn rules(&self, keep: impl Fn(&Rule) -> bool) -> Vec<Derived> {
        self.stage.labelled.rules().filter(|derived| keep(&derived.rule)).cloned().collect()
    }

    pub(super) fn add_demands(&mut self) {
        for Derived { rule, source } in self.rules(|rule| matches!(rule, Rule::AtLeast { .. })) {
            if let Rule::AtLeast { trigger, count, path, filler } = rule {
                self.add_demand((trigger, count, path.role, filler), None, source);
            }
        }
        for (number, eventuality) in
            self.stage.labelled.anchored.eventualities.clone().into_iter().enumerate()
        {
            let id = EventualityId::new(number);
            let channel = self.stage.channels.walk(id);
            self.add_demand(
                (eventuality.goes_on, 1, eventuality.role, eventuality.own.positive()),
                Some(channel),
                eventuality.source,
            );
            eventuality
                .carried
                .iter()
                .for_each(|&(from, to)| self.automaton.add_down(from, channel, &[], to.positive()));
            self.automaton
                .ladders
                .push(Ladder { passes: vec![Pass { channel, keep: None, descends: true }] });
            self.stage.endings.push(Ending::Eventuality(id));
        }
        self.used = self
            .automaton
            .directions
            .iter()
            .flat_map(|channels| channels.ones().map(Channel::new))
            .collect();
    }

    fn add_demand(
        &mut self,
        (trigger, count, role, filler): (Var, u64, Role, Lit),
        walk: Option<Channel>,
        source: Source,
    ) {
        let (direction, group) = (self.direction(role, walk), self.group(role));
        self.automaton.add_demand(Demand {
            trigger,
            count,
            direction,
            filler,
            group,
            by_parent: None,
        });
        self.stage.demands.push((role, source));
    }

    /// The name that says that the edge from the parent has the role.
    fn edge_role(&mut self, role: Role) -> Var {
        if let Some(&known) = self.stage.edge_roles.get(&role) {
            return known;
        }
        let (own, cluster) = (self.helper("the edge from the parent has a role"), self.group(role));
        self.stage.edge_roles.insert(role, own);
        self.automaton.add_down(TRUE, Channels::role(role), &[], own.positive());
        self.automaton.triggers[own.index()].up.push(Duty::Along(cluster));
        self.automaton.triggers[own.index()].pinned = true;
        own
    }

    /// Adds the limits, and returns the roles that an edge down may gain from its child.
    pub(super) fn add_limits(&mut self, budget: &Budget) -> Result<Set<Role>, Stop> {
        let limits = self.rules(|rule| matches!(rule, Rule::AtMost { .. }));
        let roles = limits.iter().filter_map(|derived| derived.rule.role());
        let counting_parents: Set<Channel> = roles
            .filter(|role| self.used.contains(&self.group(role.inverted())))
            .map(|role| self.group(role))
            .collect();
        let gainable = self.let_parents_serve(&counting_parents);
        let demanded: OrderedSet<Role> = self.stage.demands.iter().map(|&(role, _)| role).collect();
        for Derived { rule, source } in limits {
            let Rule::AtMost { trigger, count, path, filler } = rule else { continue };
            budget.spend(20 + demanded.len())?;
            let (role, group, outside) = (path.role, self.group(path.role), !filler);
            let hierarchy = &self.stage.labelled.normal().hierarchy;
            let mut spared = outside;
            if demanded
                .iter()
                .any(|&other| self.group(other) == group && !hierarchy.includes(other, role))
            {
                spared = self.helper("not counted by the parent").positive();
                let has_role = self.edge_role(role);
                self.automaton.clauses.push(vec![!spared, has_role.negative(), outside]);
            }
            let counts_parent = counting_parents
                .contains(&group)
                .then(|| self.count_parent(trigger, role, outside));
            self.automaton.add_limit(Limit {
                trigger,
                count,
                channel: Channels::role(role),
                outside,
                spared,
                group,
                counts_parent,
            });
            self.stage.limits.push((role, source));
        }
        Ok(gainable)
    }

    fn count_parent(&mut self, trigger: Var, role: Role, outside: Lit) -> Var {
        let (counted, has_role) =
            (self.helper("the parent is counted"), self.edge_role(role.inverted()));
        let mut clause = vec![trigger.negative(), has_role.negative()];
        if outside != TRUE.negative() {
            let spared = self.helper("the parent is not counted");
            self.automaton.add_up(spared, self.group(role.inverted()), &[], outside);
            clause.push(spared.positive());
        }
        clause.push(counted.positive());
        self.automaton.clauses.push(clause);
        counted
    }

    fn let_parents_serve(&mut self, groups: &Set<Channel>) -> Set<Role> {
        let mut gainable = Set::default();
        for index in 0..self.automaton.demands.len() {
            let (Demand { group, filler, .. }, down) =
                (self.automaton.demands[index].clone(), self.stage.demands[index].0.inverted());
            if !groups.contains(&group) {
                continue;
            }
            let serves = self.helper("the parent meets a demand");
            self.automaton.demands[index].by_parent = Some(serves);
            self.automaton.add_up(serves, self.group(down), &[], filler);
            for role in self.stage.labelled.normal().hierarchy.supers(down).to_vec() {
                let has_role = self.edge_role(role);
                self.automaton.clauses.push(vec![serves.negative(), has_role.positive()]);
                gainable.extend(
                    (!self.stage.labelled.normal().hierarchy.is_lone(role)).then_some(role),
                );
            }
        }
        gainable
    }
}
