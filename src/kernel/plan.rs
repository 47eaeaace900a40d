//! The order in which the nodes of a query are bound, and what each step must remember.

use fixedbitset::FixedBitSet;

use super::Evaluator;
use super::pattern::{Link, NodeId, Pattern};
use crate::budget::Stop;
use crate::logic::{Closure, VariableId};

/// The nodes on which two reported matches must differ.
#[derive(Clone, Copy)]
pub(super) enum Projection<'a> {
    All,
    First,
    Variables(&'a [VariableId]),
}

/// The binding of one node.
pub(super) struct Step {
    pub(super) node: NodeId,
    /// Its links, each leaving an earlier node. The first one proposes the candidates.
    pub(super) links: Vec<Link>,
    /// The earlier nodes that this step or a later one is linked to.
    pub(super) visible: Vec<NodeId>,
    /// The earlier nodes of the projection.
    pub(super) projected: Vec<NodeId>,
    /// Whether this step or a later one binds a node of the projection.
    pub(super) enumerates: bool,
}

impl Evaluator<'_> {
    /// Orders the nodes: next is one behind an edge, else behind a closure, else any; few
    /// candidates first.
    pub(super) fn plan(
        &mut self,
        pattern: &Pattern,
        projection: Projection,
    ) -> Result<Vec<Step>, Stop> {
        let sizes: Vec<_> = pattern.domains.iter().map(|domain| domain.count_ones(..)).collect();
        let mut touching = vec![Vec::new(); sizes.len()];
        for &link in &pattern.links {
            touching[link.to.index()].push(link);
            touching[link.from.index()].push(link.leaving(link.to));
        }
        let cost = |link: &Link| match link.path.closure {
            Closure::Single => 0,
            Closure::Star | Closure::Plus => 2 - usize::from(link.on_cycle),
        };
        let mut distance = vec![3; sizes.len()];
        let mut unbound: Vec<_> = (0..sizes.len()).map(NodeId::new).collect();
        let mut bound = FixedBitSet::with_capacity(sizes.len());
        let (mut visible, mut projected) = (Vec::new(), Vec::new());
        let mut steps: Vec<Step> = Vec::new();
        let mut last_projected = 0;
        while let Some(&node) =
            unbound.iter().min_by_key(|node| (distance[node.index()], sizes[node.index()]))
        {
            self.budget.spend(20 + sizes.len() + pattern.links.len())?;
            unbound.retain(|&other| other != node);
            let mut links = touching[node.index()].clone();
            links.retain(|link| bound.contains(link.from.index()));
            links.sort_by_key(cost);
            let (seen, kept) = (visible.clone(), projected.clone());
            steps.push(Step { node, links, visible: seen, projected: kept, enumerates: false });

            bound.insert(node.index());
            for link in &touching[node.index()] {
                distance[link.from.index()] = distance[link.from.index()].min(cost(link));
            }
            visible.push(node);
            visible.retain(|node| {
                touching[node.index()].iter().any(|link| !bound.contains(link.from.index()))
            });
            let is_of = |wanted: Option<&[VariableId]>| {
                let mut variables = pattern.variables.iter().filter(|(_, at)| *at == node);
                variables.any(|(variable, _)| wanted.is_none_or(|wanted| wanted.contains(variable)))
            };
            if match projection {
                Projection::All => true,
                Projection::First => projected.is_empty() && is_of(None),
                Projection::Variables(wanted) => is_of(Some(wanted)),
            } {
                projected.push(node);
                last_projected = steps.len();
            }
        }
        steps[..last_projected].iter_mut().for_each(|step| step.enumerates = true);
        Ok(steps)
    }
}
