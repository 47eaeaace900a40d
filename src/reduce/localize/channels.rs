//! The channels of the automaton: roles, clusters of roles, sorts, and the walks of eventualities.

use super::Builder;
use crate::automaton::{Channel, DirectionId};
use crate::logic::Role;
use crate::reduce::hierarchy::Hierarchy;
use crate::reduce::nominals::EventualityId;

/// Numbers the channels so that reversing a role or a cluster flips the last bit.
pub(super) struct Channels {
    roles: usize,
}

impl Channels {
    pub fn new(hierarchy: &Hierarchy) -> Self {
        Self { roles: hierarchy.roles().count() }
    }

    pub fn role(role: Role) -> Channel {
        Channel::new(role.index())
    }

    pub fn cluster(&self, role: Role, hierarchy: &Hierarchy) -> Channel {
        Channel::new(self.roles + hierarchy.cluster(role).index())
    }

    /// The channel of edges to a value, or to an object. Reversed, the latter is the same.
    pub fn sort(&self, is_value: bool) -> Channel {
        Channel::new(2 * self.roles + 2 * usize::from(is_value))
    }

    /// The channel of the edge by which the eventuality goes on.
    pub fn walk(&self, eventuality: EventualityId) -> Channel {
        Channel::new(2 * self.roles + 4 + 2 * eventuality.index())
    }
}

impl Builder {
    /// The direction of an edge of the role, which may have one more channel.
    pub(super) fn direction(&mut self, role: Role, extra: Option<Channel>) -> DirectionId {
        if let (Some(&known), None) = (self.directions.get(&role), extra) {
            return known;
        }
        let (channels, hierarchy) = (&self.stage.channels, &self.stage.labelled.normal().hierarchy);
        let clusters = [
            channels.cluster(role, hierarchy),
            channels.cluster(role.inverted(), hierarchy).reversed(),
        ];
        let roles = hierarchy.supers(role).iter().map(|&sup| Channels::role(sup));
        let sort = channels.sort(self.stage.labelled.normal().leads_to_values(role));
        let sorts =
            [sort].into_iter().chain((sort == channels.sort(false)).then_some(sort.reversed()));
        let direction =
            self.automaton.add_direction(roles.chain(clusters).chain(sorts).chain(extra));
        self.stage.directions.push(role);
        if extra.is_none() {
            self.directions.insert(role, direction);
        }
        direction
    }
}
