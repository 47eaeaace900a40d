//! What an automaton is made of: clauses over one node's variables, rules across edges, and the
//! demands and limits that say which children a node has.

use fixedbitset::FixedBitSet;

use super::Purpose;
use crate::index::{Map, index_type};
use crate::sat::{Lit, Var};

index_type! {
    /// A property that an edge has when it is read in one direction. Rules travel along channels.
    Channel
}
index_type! {
    /// A kind of edge: a set of channels.
    DirectionId
}
index_type! {
    /// A position in [`Automaton::demands`].
    DemandId
}
index_type! {
    /// A position in [`Automaton::limits`].
    LimitId
}
index_type! {
    /// A position in [`Automaton::ladders`].
    LadderId
}
index_type! {
    /// A position in [`Automaton::anchors`].
    AnchorId
}
index_type! {
    /// A position in [`Automaton::scopes`].
    ScopeId
}
index_type! {
    /// A member of the core.
    MemberId
}

/// The variable that is true at every node.
pub const TRUE: Var = Var::new(0);

impl Channel {
    /// The channel of the same edge, read from its other end.
    pub fn reversed(self) -> Self {
        Self::new(self.index() ^ 1)
    }
}

/// What a variable speaks of.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Subject {
    /// The element, so all nodes that are one anchor agree on it. It may mention the anchors of
    /// the listed scopes.
    Element(Vec<ScopeId>),
    /// This node of the tree, or the edge from its parent.
    Node,
    /// Something that the node asks the core to grant: a literal at a member, or at none.
    Request(Option<MemberId>, Lit),
}

/// A rule across an edge, whichever end is the parent.
///
/// ```text
/// from(x)    x ──channel, guards──▶ y
/// ───────────────────────────────────
///               to(y)
/// ```
#[derive(Clone, Debug)]
pub struct Flow {
    pub from: Var,
    pub channel: Channel,
    /// Literals of the edge, which the child holds.
    pub guards: Vec<Lit>,
    pub to: Lit,
}

/// What a variable of a child asks of its parent.
#[derive(Clone, Copy, Debug)]
pub enum Duty {
    /// If the edge down has the channel, the parent has the literal.
    Has(Channel, Lit),
    /// The edge down has the channel.
    Along(Channel),
}

/// A node with the trigger has `count` distinct neighbours with the filler.
#[derive(Clone, Debug)]
pub struct Demand {
    pub trigger: Var,
    pub count: u64,
    pub direction: DirectionId,
    pub filler: Lit,
    /// The channel shared by all the demands and limits that compete for the same children.
    pub group: Channel,
    /// True where the parent is one of those neighbours.
    pub by_parent: Option<Var>,
}

/// A node with the trigger has at most `count` neighbours along the channel that are not `outside`.
#[derive(Clone, Debug)]
pub struct Limit {
    pub trigger: Var,
    pub count: u64,
    pub channel: Channel,
    pub outside: Lit,
    /// What keeps a child from being counted: it is outside, or its edge lacks the channel.
    pub spared: Lit,
    pub group: Channel,
    /// True where the parent is counted.
    pub counts_parent: Option<Var>,
}

/// How a rank crosses the edges down of one channel.
#[derive(Clone, Copy, Debug)]
pub struct Pass {
    pub channel: Channel,
    /// Where the child has this variable, it keeps the rank.
    pub keep: Option<Var>,
    /// Whether the rank otherwise falls by one. If not, the child starts afresh.
    pub descends: bool,
}

/// Something that must end: no branch descends for ever without starting afresh.
#[derive(Clone, Debug)]
pub struct Ladder {
    pub passes: Vec<Pass>,
}

/// All nodes with the marker, in one scope or everywhere, are the same element.
#[derive(Clone, Debug)]
pub struct Anchor {
    pub marker: Var,
    pub scope: Option<ScopeId>,
    pub home: Option<MemberId>,
}

/// A region of the tree in which local anchors keep their names.
#[derive(Clone, Debug)]
pub struct Scope {
    pub inside: Var,
    /// True where the parent is in the same region.
    pub inherited: Var,
    pub channel: Channel,
    /// For other scopes, the variable that says that one of their regions holds all of this one.
    pub enclosed: Vec<(ScopeId, Var)>,
}

/// The rules that one variable sets off.
#[derive(Clone, Debug, Default)]
pub struct Triggers {
    pub down: Vec<(Channel, Lit)>,
    pub up: Vec<Duty>,
    pub demands: Vec<DemandId>,
    pub limits: Vec<LimitId>,
    /// A node with this variable stands in only for cubes that ask for it.
    pub pinned: bool,
}

/// A tree automaton in symbolic form. A *type* is a model of the clauses; a *state* is a cube, the
/// literals that a child must have.
#[derive(Clone, Debug, Default)]
pub struct Automaton {
    pub subjects: Vec<Subject>,
    pub triggers: Vec<Triggers>,
    pub clauses: Vec<Vec<Lit>>,
    pub flows: Vec<Flow>,
    pub directions: Vec<FixedBitSet>,
    pub demands: Vec<Demand>,
    pub limits: Vec<Limit>,
    pub ladders: Vec<Ladder>,
    pub anchors: Vec<Anchor>,
    pub scopes: Vec<Scope>,
    /// Only for explanations: what the variables stand for that the automaton itself has added.
    pub purposes: Map<Var, Purpose>,
}

impl Automaton {
    pub fn add_var(&mut self, subject: Subject) -> Var {
        self.subjects.push(subject);
        self.triggers.push(Triggers::default());
        Var::new(self.subjects.len() - 1)
    }

    pub fn add_direction(&mut self, channels: impl IntoIterator<Item = Channel>) -> DirectionId {
        self.directions.push(channels.into_iter().map(Channel::index).collect());
        DirectionId::new(self.directions.len() - 1)
    }

    pub fn carries(&self, direction: DirectionId, channel: Channel) -> bool {
        self.directions[direction.index()].contains(channel.index())
    }

    pub fn add_demand(&mut self, demand: Demand) {
        self.triggers[demand.trigger.index()].demands.push(DemandId::new(self.demands.len()));
        self.demands.push(demand);
    }

    pub fn add_limit(&mut self, limit: Limit) {
        self.triggers[limit.trigger.index()].limits.push(LimitId::new(self.limits.len()));
        self.limits.push(limit);
    }

    /// Adds a flow for the core's links, and for tree edges if `used` says that some have its channel.
    pub fn add_flow(&mut self, flow: Flow, used: impl Fn(Channel) -> bool) {
        if used(flow.channel) {
            self.add_down(flow.from, flow.channel, &flow.guards, flow.to);
        }
        if used(flow.channel.reversed()) {
            self.add_up(flow.from, flow.channel.reversed(), &flow.guards, flow.to);
        }
        self.flows.push(flow);
    }

    /// If the parent has `from` and the child along `channel` has the guards, the child has `to`.
    pub fn add_down(&mut self, from: Var, channel: Channel, guards: &[Lit], mut to: Lit) {
        if !guards.is_empty() {
            let arrived = self.add_own(Purpose::Arrived(guards.to_vec(), to));
            let unguarded = guards.iter().map(|&guard| !guard);
            self.clauses.push([arrived.negative(), to].into_iter().chain(unguarded).collect());
            to = arrived.positive();
        }
        self.triggers[from.index()].down.push((channel, to));
    }

    /// If the child along `channel` has `from` and the guards, the parent has `to`.
    pub fn add_up(&mut self, mut from: Var, channel: Channel, guards: &[Lit], to: Lit) {
        if !guards.is_empty() {
            let leaving = self.add_own(Purpose::Leaving(guards.to_vec(), from));
            let unguarded = guards.iter().map(|&guard| !guard);
            self.clauses
                .push([from.negative(), leaving.positive()].into_iter().chain(unguarded).collect());
            from = leaving;
        }
        self.triggers[from.index()].up.push(Duty::Has(channel, to));
    }
}
