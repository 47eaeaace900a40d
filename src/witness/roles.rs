//! Adds the edges that role axioms imply.

use crate::budget::{Budget, Stop};
use crate::index::{Map, OrderedSet};
use crate::logic::{Axiom, Characteristic, ElementId, Interpretation, KnowledgeBase, Role};

/// Adds the edges that inclusions, chains, symmetry, transitivity and reflexivity imply.
pub fn close_roles(
    kb: &KnowledgeBase,
    interpretation: &mut Interpretation,
    budget: &Budget,
) -> Result<(), Stop> {
    budget.spend(kb.statements.len())?;
    interpretation.roles.resize(kb.vocabulary.roles().len(), Vec::new());
    let mut rules = Vec::new();
    let mut is_reflexive = vec![false; interpretation.roles.len()];
    for (_, axiom) in kb.axioms() {
        rules.extend(axiom.role_inclusions());
        if let Axiom::Characteristic(Characteristic::Reflexive, role) = axiom {
            is_reflexive[role.name.index()] = true;
        }
    }
    // By role name: the rules that have it in their chain, and where.
    let mut uses = vec![Vec::new(); interpretation.roles.len()];
    let mut is_touched = is_reflexive.clone();
    for (chain, sup) in &rules {
        is_touched[sup.name.index()] = true;
        for (position, role) in chain.iter().enumerate() {
            is_touched[role.name.index()] = true;
            uses[role.name.index()].push((chain, position, *sup));
        }
    }

    let mut edges = OrderedSet::default();
    for role in kb.vocabulary.roles().filter(|role| is_touched[role.index()]) {
        edges.extend(interpretation.edges(role).iter().map(|&(from, to)| (role, from, to)));
        if is_reflexive[role.index()] {
            let objects = interpretation.objects();
            edges.extend(objects.map(|object| (role, object, object)));
        }
    }
    let mut graph = Graph::default();
    let mut next = 0;
    while let Some(&(name, from, to)) = edges.get_index(next) {
        next += 1;
        budget.spend(5)?;
        if uses[name.index()].iter().any(|(chain, ..)| chain.len() > 1) {
            graph.0.entry((Role::forward(name), from)).or_default().push(to);
            graph.0.entry((Role::forward(name).inverted(), to)).or_default().push(from);
        }
        for &(chain, position, sup) in &uses[name.index()] {
            let (start, end) = chain[position].oriented(from, to);
            let before = chain[..position].iter().rev().map(|role| role.inverted());
            let ends = graph.follow(end, chain[position + 1..].iter().copied(), budget)?;
            for start in graph.follow(start, before, budget)? {
                budget.spend(3 * ends.len())?;
                let edge = |&end| {
                    let (from, to) = sup.oriented(start, end);
                    (sup.name, from, to)
                };
                edges.extend(ends.iter().map(edge));
            }
        }
    }
    for role in kb.vocabulary.roles().filter(|role| is_touched[role.index()]) {
        interpretation.roles[role.index()].clear();
    }
    for (role, from, to) in edges {
        interpretation.roles[role.index()].push((from, to));
    }
    Ok(())
}

/// The successors along the edges met so far.
#[derive(Default)]
struct Graph(Map<(Role, ElementId), Vec<ElementId>>);

impl Graph {
    fn follow(
        &self,
        start: ElementId,
        roles: impl Iterator<Item = Role>,
        budget: &Budget,
    ) -> Result<Vec<ElementId>, Stop> {
        let mut ends = vec![start];
        for role in roles {
            let successors = ends.iter().filter_map(|&end| self.0.get(&(role, end)));
            ends = successors.flatten().copied().collect();
            budget.spend(5 + ends.len())?;
            ends.sort_unstable();
            ends.dedup();
        }
        Ok(ends)
    }
}
