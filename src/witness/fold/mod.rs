//! Folds a run into a finite counter-model (the paper's coloured blocking, Fact 3).
//!
//! The unravelling of a run has no match. Folding redirects an edge to an element of the same type,
//! which keeps the axioms, and can only add a match that uses a redirected edge. So start from the
//! run's own graph, and while the kernel finds a match, send its newest redirected edge elsewhere or
//! unravel it one step further. Elements are thus told apart only where a false match lies.

mod blame;
mod blueprint;
mod reading;
mod structure;

use super::close_roles;
use crate::budget::{Budget, Stop};
use crate::index::Map;
use crate::kernel::{CounterModel, Flaw, certify};
use crate::logic::{Axiom, KnowledgeBase, Query};
use blame::{Trail, culprits};
pub use blueprint::Blueprint;
use structure::Structure;

/// How many rounds of repair the run's own graph gets before bags are kept apart.
const ROUNDS_WITHOUT_BAGS: usize = 4;

/// One round of a fold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FoldStep {
    pub keeps_bags: bool,
    pub elements: usize,
    /// The edges that lead to a stand-in for a child.
    pub redirected: usize,
    /// The false matches that the kernel found, and how they were mended.
    pub matches: usize,
    pub moved: usize,
    pub unravelled: usize,
}

/// How a fold ended.
pub enum Folded {
    /// With the rounds that it took.
    Model(CounterModel, Vec<FoldStep>),
    TooLarge,
    /// A redirected edge may have broken an axiom, which no repair mends.
    Flawed,
    /// The kernel found a flaw that no redirected edge is to blame for, so the run has it too.
    Refuted,
}

struct Folder<'a> {
    kb: &'a KnowledgeBase,
    query: &'a Query,
    budget: &'a Budget,
    limit: usize,
    steps: Vec<FoldStep>,
}

/// Folds into at most `limit` elements.
pub fn fold(
    kb: &KnowledgeBase,
    query: &Query,
    blueprint: &Blueprint,
    limit: usize,

    budget: &Budget,
) -> Result<Folded, Stop> {
    if blueprint.is_larger_than(limit) {
        return Ok(Folded::TooLarge);
    }
    let mut folder = Folder { kb, query, budget, limit, steps: Vec::new() };
    if blueprint.has_bags
        && let Some(folded @ (Folded::Model(..) | Folded::TooLarge)) =
            folder.repair(Structure::new(blueprint, false), false, ROUNDS_WITHOUT_BAGS)?
    {
        return Ok(folded);
    }
    let folded = folder.repair(
        Structure::new(blueprint, blueprint.has_bags),
        blueprint.has_bags,
        usize::MAX,
    )?;
    Ok(folded.unwrap_or(Folded::Flawed))
}

impl Folder<'_> {
    fn repair(
        &mut self,
        mut structure: Structure,
        keeps_bags: bool,
        rounds: usize,
    ) -> Result<Option<Folded>, Stop> {
        // By slot: for how many rounds in a row it has been on a false match.
        let mut suspicion = Map::default();
        for round in 0..rounds {
            if !structure.grow(self.limit, self.budget)? {
                return Ok(Some(Folded::TooLarge));
            }
            let (mut interpretation, images) =
                structure.interpretation(&self.kb.vocabulary, self.budget)?;
            close_roles(self.kb, &mut interpretation, self.budget)?;
            let mut trails = self.false_matches(&interpretation)?;
            let redirected =
                structure.slots.iter().filter(|slot| slot.redirected.is_some()).count();
            let mut step = FoldStep {
                keeps_bags,
                elements: interpretation.size,
                redirected,
                matches: trails.len(),
                ..FoldStep::default()
            };
            // A run that stands for no model at all is best found out at once.
            if trails.is_empty() || round == 0 {
                match certify(self.kb, self.query, interpretation, self.budget)? {
                    Ok(model) => {
                        self.steps.push(step);
                        return Ok(Some(Folded::Model(model, std::mem::take(&mut self.steps))));
                    }
                    Err(Flaw::Match(_)) => {}
                    Err(Flaw::Axiom { statement, elements })
                        if self.may_mend(&self.kb.statements[statement.index()].axiom) =>
                    {
                        let edges = elements
                            .iter()
                            .flat_map(|&from| elements.iter().map(move |&to| (from, to)))
                            .collect();
                        trails.push(Trail { elements, edges });
                    }
                    Err(_) if redirected == 0 => return Ok(Some(Folded::Refuted)),
                    Err(_) => return Ok(Some(Folded::Flawed)),
                }
            }
            let Some(culprits) = culprits(&structure, &images, &trails, &mut suspicion) else {
                return Ok(Some(Folded::Refuted));
            };
            let walked: usize = trails.iter().map(|trail| 5 + trail.edges.len()).sum();
            self.budget.spend(3000 + 100 * structure.slots.len() + 60 * walked)?;
            for slot in culprits {
                *(if structure.redirect(slot) { &mut step.unravelled } else { &mut step.moved }) +=
                    1;
            }
            self.steps.push(step);
        }
        Ok(None)
    }

    /// Whether the axiom forbids edges, as a query does.
    fn may_mend(&self, axiom: &Axiom) -> bool {
        use crate::logic::Characteristic::{Asymmetric, Irreflexive};
        matches!(
            axiom,
            Axiom::DisjointRoles(_) | Axiom::Characteristic(Asymmetric | Irreflexive, _)
        )
    }
}
