//! A run of the automaton, read in terms of concepts, roles and anchors.

use crate::automaton::{AnchorId, Automaton, Edge, MemberId, NodeId, Run, ScopeId};
use crate::budget::{Budget, Stop};
use crate::index::{Map, Set};
use crate::logic::{NameId, Region, Role, RoleId, Value};
use crate::reduce::{Localized, Meaning, Member, RegionId};
use crate::sat::Var;

/// A witness may have this many edges for each element that it may have.
pub const EDGES_PER_ELEMENT: usize = 10;

/// Children of one type.
#[derive(Clone, Debug)]
pub struct Branch {
    pub roles: Vec<Role>,
    pub target: NodeId,
    pub count: u64,
    /// Whether its children differ from those of the node's other branches.
    pub apart: bool,
    /// The role within one of whose bags the edge lies.
    pub inner: Option<RoleId>,
}

/// What each element that copies one node of the run has.
#[derive(Clone, Debug, Default)]
pub struct Plan {
    pub concepts: Vec<NameId>,
    pub loops: Vec<RoleId>,
    /// For a data value, its region.
    pub region: Option<RegionId>,
    /// The anchors that it is, each with its scope.
    pub anchors: Vec<(AnchorId, Option<ScopeId>)>,
    /// The scopes that it is in, each with whether its parent is in the same region.
    pub scopes: Vec<(ScopeId, bool)>,
    /// Whether it counts its parent, and so cannot take a second one.
    pub counts_parent: bool,
    pub branches: Vec<Branch>,
}

/// A finite graph whose unravelling, with the nodes of each anchor merged, is the counter-model.
pub struct Blueprint {
    pub plans: Vec<Plan>,
    /// For each member of the core: its node, and the first member that is the same element.
    pub members: Vec<(NodeId, MemberId)>,
    /// The members that are data values.
    pub values: Vec<(MemberId, Value)>,
    pub links: Vec<(MemberId, Role, MemberId)>,
    pub homes: Map<AnchorId, MemberId>,
    /// The nodes of the elements that goals ask for.
    pub roots: Vec<NodeId>,
    pub regions: Vec<Region>,
    /// Whether some role has inner and outer edges.
    pub has_bags: bool,
    /// Whether merging anchors may break a count over an inverse role.
    pub crowds_anchors: bool,
}

impl Blueprint {
    /// Whether its multiplicities alone ask for more elements than this, or for too many edges.
    pub fn is_larger_than(&self, limit: usize) -> bool {
        let mut copies = vec![0u128; self.plans.len()];
        let mut pending: Vec<(NodeId, u64)> = self
            .members
            .iter()
            .map(|member| member.0)
            .chain(self.roots.iter().copied())
            .map(|node| (node, 1))
            .collect();
        while let Some((node, count)) = pending.pop() {
            if copies[node.index()] == 0 {
                let branches = self.plans[node.index()]
                    .branches
                    .iter()
                    .filter(|branch| self.plans[branch.target.index()].anchors.is_empty());
                pending.extend(branches.map(|branch| (branch.target, branch.count)));
            }
            copies[node.index()] = copies[node.index()].max(count.min(limit as u64).into()).max(1);
        }
        let children =
            |plan: &Plan| plan.branches.iter().map(|branch| u128::from(branch.count)).sum::<u128>();
        let edges = self.plans.iter().zip(&copies).fold(0u128, |sum, (plan, &copies)| {
            sum.saturating_add(copies.saturating_mul(children(plan)))
        });
        copies.iter().sum::<u128>() > limit as u128
            || edges > limit as u128 * EDGES_PER_ELEMENT as u128
    }

    pub fn new(
        stage: &Localized,
        automaton: &Automaton,
        run: &Run,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let normal = stage.labelled.normal();
        let anchors = automaton
            .anchors
            .iter()
            .enumerate()
            .map(|(index, anchor)| (AnchorId::new(index), anchor));
        let markers: Map<Var, _> =
            anchors.clone().map(|(id, anchor)| (anchor.marker, (id, anchor.scope))).collect();
        let loops: Map<Var, RoleId> =
            normal.loops.iter().map(|&(role, name, _)| (name, role)).collect();
        let counting: Set<Var> =
            automaton.limits.iter().filter_map(|limit| limit.counts_parent).collect();
        let serving: Set<Var> = automaton
            .demands
            .iter()
            .filter(|demand| demand.count > 1)
            .filter_map(|demand| demand.by_parent)
            .collect();
        let mut plans = Vec::with_capacity(run.nodes.len());
        for node in &run.nodes {
            budget.spend(20 + 2 * node.vars.len() + 10 * node.edges.len())?;
            let mut plan = Plan {
                branches: node.edges.iter().map(|edge| branch(stage, run, edge)).collect(),
                ..Plan::default()
            };
            for var in node.vars.iter() {
                match stage.symbols.meanings.get(var.index()) {
                    Some(&Meaning::Name(name)) => plan.concepts.push(name),
                    Some(&Meaning::Region(region)) if node.has(normal.object().negative()) => {
                        plan.region = Some(region)
                    }
                    Some(&Meaning::Inside(scope)) => plan.scopes.push((
                        scope,
                        node.has(automaton.scopes[scope.index()].inherited.positive()),
                    )),
                    Some(Meaning::Nominal(_) | Meaning::Anchor(..)) => {
                        plan.anchors.extend(markers.get(var))
                    }
                    Some(Meaning::Helper(_)) => plan.counts_parent |= counting.contains(var),
                    _ => plan.loops.extend(loops.get(var)),
                }
            }
            plans.push(plan);
        }
        let is_anchor = |branch: &Branch| !plans[branch.target.index()].anchors.is_empty();
        let meets_anchor = plans.iter().flat_map(|plan| &plan.branches).any(is_anchor);
        let values = normal.members.iter().enumerate().filter_map(|(index, member)| match member {
            Member::Value(value) => Some((MemberId::new(index), normal.vocabulary[*value].clone())),
            _ => None,
        });
        Ok(Self {
            crowds_anchors: plans.iter().any(|plan| plan.counts_parent && !plan.anchors.is_empty())
                || meets_anchor
                    && run
                        .nodes
                        .iter()
                        .flat_map(|node| node.vars.iter())
                        .any(|var| serving.contains(var)),
            plans,
            members: run.members.iter().copied().zip(run.classes.iter().copied()).collect(),
            values: values.collect(),
            links: run
                .links
                .iter()
                .map(|link| (link.from, stage.directions[link.direction.index()], link.to))
                .collect(),
            homes: anchors.filter_map(|(id, anchor)| Some((id, anchor.home?))).collect(),
            roots: run.roots.clone(),
            regions: normal
                .sorts
                .iter()
                .flat_map(|sorts| &sorts.regions)
                .map(|(_, region)| region.clone())
                .collect(),
            has_bags: !stage.labelled.marks.is_empty(),
        })
    }
}

fn branch(stage: &Localized, run: &Run, edge: &Edge) -> Branch {
    let child = &run.nodes[edge.target.index()];
    let gained =
        stage.edge_roles.iter().filter(|(_, var)| child.has(var.positive())).map(|(&role, _)| role);
    let mut roles: Vec<Role> =
        edge.demands.iter().map(|demand| stage.demands[demand.index()].0).collect();
    roles.sort_unstable();
    roles.dedup();
    let hierarchy = &stage.labelled.normal().hierarchy;
    for role in gained {
        if !roles.iter().any(|&known| hierarchy.includes(known, role)) {
            roles.push(role);
        }
    }
    let has_role = |name: RoleId| {
        roles.iter().any(|&role| hierarchy.supers(role).iter().any(|sup| sup.name == name))
    };
    let inner = stage
        .labelled
        .marks
        .iter()
        .find(|&(&name, mark)| child.has(mark.positive()) && has_role(name));
    Branch {
        inner: inner.map(|(&name, _)| name),
        roles,
        target: edge.target,
        count: edge.count,
        apart: edge.apart,
    }
}
