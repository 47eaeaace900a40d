//! An accepting run in the user's terms, which stands in for a witness that cannot be written out.

use crate::index::OrderedSet;
use crate::logic::{IndividualId, NameId, Role};
use crate::witness::Blueprint;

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
