//! Finds the matches of a query: semi-joins narrow the domains, then backtracking binds the nodes.
//!
//! The semi-joins leave no dead end in a tree-shaped query. In any other, a dead end is remembered
//! by the nodes that the rest of the query can see, so it is entered once.

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;

use super::pattern::{Link, NodeId};
use super::plan::{Projection, Step};
use super::{Evaluator, Match};
use crate::budget::{Stop, deeper};
use crate::index::{Map, Set};
use crate::logic::{Closure, ElementId, Query, Role};

/// The table of visited states is emptied when it has this many.
const MOST_STATES: usize = 1 << 20;

/// The state of the backtracking.
struct Join<'a> {
    domains: &'a [FixedBitSet],
    steps: &'a [Step],
    binding: Vec<ElementId>,
    /// By step and visible elements: the projected elements that went on from there to a match.
    /// An empty set marks a dead end.
    visited: Map<(usize, Vec<ElementId>), Set<Vec<ElementId>>>,
    found: Vec<Vec<ElementId>>,
    limit: usize,
}

impl Evaluator<'_> {
    /// At most `limit` matches.
    pub fn matches(&mut self, query: &Query, limit: usize) -> Result<Vec<Match>, Stop> {
        self.find(query, Projection::All, limit)
    }

    /// At most `limit` matches, one for each disjunct and element of the first variable bound.
    pub fn scattered_matches(&mut self, query: &Query, limit: usize) -> Result<Vec<Match>, Stop> {
        self.find(query, Projection::First, limit)
    }

    /// The distinct tuples of the answer variables, sorted.
    pub fn answers(&mut self, query: &Query) -> Result<Vec<Vec<ElementId>>, Stop> {
        let matches = self.find(query, Projection::Variables(&query.answers), usize::MAX)?;
        let tuple =
            |found: Match| query.answers.iter().map(|at| found.binding[at.index()]).collect();
        Ok(matches.into_iter().filter_map(tuple).collect::<BTreeSet<_>>().into_iter().collect())
    }

    fn find(
        &mut self,
        query: &Query,
        projection: Projection,
        limit: usize,
    ) -> Result<Vec<Match>, Stop> {
        let mut matches = Vec::new();
        for (disjunct, atoms) in query.disjuncts.iter().enumerate() {
            if matches.len() >= limit {
                break;
            }
            let Some(mut pattern) = self.pattern(atoms)? else { continue };
            let steps = self.plan(&pattern, projection)?;
            if !self.narrow(&mut pattern.domains, &steps)? {
                continue;
            }
            let mut join = Join {
                domains: &pattern.domains,
                steps: &steps,
                binding: vec![ElementId::new(0); steps.len()],
                visited: Map::default(),
                found: Vec::new(),
                limit: limit - matches.len(),
            };
            self.extend(&mut join, 0)?;
            for elements in join.found {
                let mut binding = vec![None; query.variables.len()];
                for &(variable, node) in &pattern.variables {
                    binding[variable.index()] = Some(elements[node.index()]);
                }
                matches.push(Match { disjunct, binding });
            }
        }
        Ok(matches)
    }

    /// Drops from each domain the elements that have no partner along some link, from the last step
    /// to the first. Returns whether every domain still has an element.
    fn narrow(&mut self, domains: &mut [FixedBitSet], steps: &[Step]) -> Result<bool, Stop> {
        for link in steps.iter().rev().flat_map(|step| &step.links) {
            let mut sources = std::mem::take(&mut domains[link.from.index()]);
            let targets = &domains[link.to.index()];
            let elements = targets.ones().map(ElementId::new);
            if link.path.closure == Closure::Single {
                let adjacency = self.adjacency(link.path.role)?;
                let components =
                    link.on_cycle.then(|| self.components(forward(link))).transpose()?;
                self.retain(&mut sources, |this, from| {
                    this.budget.spend(adjacency.successors(from).len() / 2)?;
                    Ok(adjacency.successors(from).iter().any(|&to| {
                        targets.contains(to.index())
                            && components.as_ref().is_none_or(|all| all.of(from) == all.of(to))
                    }))
                })?;
            } else if link.on_cycle {
                let components = self.components(forward(link))?;
                let met: FixedBitSet = elements.map(|to| components.of(to)).collect();
                self.retain(&mut sources, |_, from| Ok(met.contains(components.of(from))))?;
            } else {
                let reaching = self.image(link.leaving(link.to).path, elements)?;
                sources.intersect_with(&reaching.iter().map(|from| from.index()).collect());
            }
            if sources.is_clear() {
                return Ok(false);
            }
            domains[link.from.index()] = sources;
        }
        Ok(true)
    }

    /// Binds the steps from `depth` on, and returns whether they can be bound.
    fn extend(&mut self, join: &mut Join, depth: usize) -> Result<bool, Stop> {
        let Some(step) = join.steps.get(depth) else {
            self.budget.spend(5 + depth)?;
            join.found.push(join.binding.clone());
            return Ok(true);
        };
        if step.visible.len() == depth {
            return deeper(|| self.try_candidates(join, depth));
        }
        self.budget.spend(15 + step.visible.len() + step.projected.len())?;
        let elements =
            |nodes: &[NodeId]| nodes.iter().map(|node| join.binding[node.index()]).collect();
        let (state, projected): (_, Vec<_>) =
            ((depth, elements(&step.visible)), elements(&step.projected));
        match join.visited.get(&state) {
            Some(successes) if successes.is_empty() => return Ok(false),
            Some(successes) if successes.contains(&projected) => return Ok(true),
            _ => {}
        }
        let succeeded = deeper(|| self.try_candidates(join, depth))?;
        if join.visited.len() >= MOST_STATES {
            join.visited.clear();
        }
        join.visited.entry(state).or_default().extend(succeeded.then_some(projected));
        Ok(succeeded)
    }

    fn try_candidates(&mut self, join: &mut Join, depth: usize) -> Result<bool, Stop> {
        let step = &join.steps[depth];
        let domain = &join.domains[step.node.index()];
        let (adjacency, components, listed);
        let candidates =
            match step.links.first().map(|link| (link, join.binding[link.from.index()])) {
                None => {
                    listed = Vec::from_iter(domain.ones().map(ElementId::new));
                    &listed
                }
                Some((link, from)) if link.path.closure == Closure::Single => {
                    adjacency = self.adjacency(link.path.role)?;
                    adjacency.successors(from)
                }
                Some((link, from)) if link.on_cycle => {
                    components = self.components(forward(link))?;
                    &components.members[components.of(from)]
                }
                Some((link, from)) => {
                    listed = Vec::from_iter(self.image(link.path, [from])?);
                    &listed
                }
            };
        let mut succeeded = false;
        'candidates: for &element in candidates {
            self.budget.spend(1 + step.links.len())?;
            if !domain.contains(element.index()) {
                continue;
            }
            for (position, link) in step.links.iter().enumerate() {
                let is_given = position == 0 && !link.on_cycle;
                if !is_given && !self.meets(link, join.binding[link.from.index()], element)? {
                    continue 'candidates;
                }
            }
            join.binding[step.node.index()] = element;
            succeeded |= self.extend(join, depth + 1)?;
            if succeeded && (!step.enumerates || join.found.len() >= join.limit) {
                break;
            }
        }
        Ok(succeeded)
    }

    fn meets(&mut self, link: &Link, from: ElementId, to: ElementId) -> Result<bool, Stop> {
        if link.on_cycle {
            let components = self.components(forward(link))?;
            if components.of(from) != components.of(to) {
                return Ok(false);
            }
        }
        self.connects(link.path, from, to)
    }
}

/// The role of a link, read forward: both directions have the same components.
fn forward(link: &Link) -> Role {
    Role::forward(link.path.role.name)
}
