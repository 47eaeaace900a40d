//! How a question is asked, and the three ways in which it can end.

use crate::budget::Stop;
use crate::index::OrderedSet;
use crate::kernel::CounterModel;
use crate::logic::{IndividualId, KnowledgeBase, NameId, Role, StatementId};
use crate::witness::{Blueprint, FoldStep};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Semantics {
    #[default]
    Finite,
    Unrestricted,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engine {
    /// The automaton and the search, side by side.
    #[default]
    Auto,
    Automaton,
    Search,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    pub semantics: Semantics,
    pub engine: Engine,
    /// A counter-model with more elements than this is described by its run.
    pub witness_limit: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            semantics: Semantics::default(),
            engine: Engine::default(),
            witness_limit: 1_000_000,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Verdict {
    /// The automaton is empty.
    Entailed,
    NotEntailed(Evidence),
    Unknown(Doubt),
}

/// Where a counter-model came from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Finder {
    /// The search, so that none is smaller.
    Search,
    /// The fold of a run, in these rounds.
    Fold(Vec<FoldStep>),
}

/// What "not entailed" rests on. A run counts only where the construction is exact.
#[derive(Clone, Debug)]
pub enum Evidence {
    Model {
        model: CounterModel,
        finder: Finder,
    },
    /// Folding the run would pass the size limit.
    TooLarge(RunGraph),
    /// Infinite models are allowed, and the run did not fold into a finite one.
    Infinite(RunGraph),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Doubt {
    Stopped(Stop),
    /// These statements lie outside the decided fragment. If there are none, the query does.
    Outside(Vec<StatementId>),
    /// The ontology has axioms that were not understood.
    NotUnderstood,
    /// No counter-model has up to this many elements, and the search can go no further.
    SearchGaveUp(usize),
    /// The run could not be folded.
    NoWitness,
}

impl Doubt {
    /// The doubt without the statements that were added after those of the knowledge base.
    pub fn within(mut self, kb: &KnowledgeBase) -> Self {
        if let Self::Outside(blamed) = &mut self {
            blamed.retain(|statement| statement.index() < kb.statements.len());
        }
        self
    }
}

/// A finite graph to be unravelled. An edge to an individual's node leads to that very element.
#[derive(Clone, Debug)]
pub struct RunGraph {
    pub nodes: Vec<RunNode>,
}

#[derive(Clone, Debug)]
pub struct RunNode {
    pub individuals: Vec<IndividualId>,
    pub concepts: Vec<NameId>,
    pub is_data: bool,
    pub edges: Vec<RunEdge>,
}

#[derive(Clone, Debug)]
pub struct RunEdge {
    pub roles: Vec<Role>,
    pub target: usize,
    pub multiplicity: u64,
    pub inner: bool,
}

impl RunGraph {
    /// One node for each element of the core, then one for each type that they reach.
    pub(super) fn new(blueprint: &Blueprint, individuals: usize) -> Self {
        let class =
            |member: usize| (blueprint.members[member].0, Some(blueprint.members[member].1));
        let mut reached: OrderedSet<_> = (0..blueprint.members.len()).map(class).collect();
        reached.extend(blueprint.roots.iter().map(|&root| (root, None)));
        let mut nodes: Vec<RunNode> = Vec::new();
        while let Some(&(node, _)) = reached.get_index(nodes.len()) {
            let plan = &blueprint.plans[node.index()];
            let edges = plan.branches.iter().map(|branch| {
                let home = blueprint.plans[branch.target.index()]
                    .anchors
                    .iter()
                    .find_map(|(anchor, _)| blueprint.homes.get(anchor));
                let target = reached
                    .insert_full(home.map_or((branch.target, None), |home| class(home.index())))
                    .0;
                RunEdge {
                    roles: branch.roles.clone(),
                    target,
                    multiplicity: branch.count,
                    inner: branch.inner.is_some(),
                }
            });
            nodes.push(RunNode {
                individuals: Vec::new(),
                concepts: plan.concepts.clone(),
                is_data: plan.region.is_some(),
                edges: edges.collect(),
            });
        }
        let position = |member: usize| reached.get_index_of(&class(member)).unwrap_or_default();
        (0..individuals)
            .for_each(|index| nodes[position(index)].individuals.push(IndividualId::new(index)));
        for &(from, role, to) in &blueprint.links {
            nodes[position(from.index())].edges.push(RunEdge {
                roles: vec![role],
                target: position(to.index()),
                multiplicity: 1,
                inner: false,
            });
        }
        Self { nodes }
    }
}
