//! Folds a run into a finite counter-model (the paper's coloured blocking, Fact 3).
//!
//! The unravelling of a run has no match. Folding redirects an edge to an element of the same type,
//! which keeps the axioms, and can only add a match that uses a redirected edge. So start from the
//! run's own graph, and while the kernel finds a match, send its newest redirected edge elsewhere or
//! unravel it one step further. Elements are thus told apart only where a false match lies.

mod blueprint;
mod structure;

use super::close_roles;
use crate::budget::{Budget, Stop};
use crate::index::{Map, OrderedSet};
use crate::kernel::{CounterModel, Evaluator, Flaw, certify};
use crate::logic::{Atom, Axiom, ElementId, Interpretation, KnowledgeBase, Query};
pub use blueprint::Blueprint;
use structure::Structure;

/// How many rounds of repair the run's own graph gets before bags are kept apart.
const ROUNDS_WITHOUT_BAGS: usize = 4;
/// After this many rounds on false matches an edge is blamed, however many newer ones are on them.
const PATIENCE: usize = 8;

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

/// The elements of a flaw, and the edges that it is known to use.
#[derive(Default)]
struct Trail {
    elements: Vec<ElementId>,
    edges: Vec<(ElementId, ElementId)>,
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

    fn false_matches(&self, interpretation: &Interpretation) -> Result<Vec<Trail>, Stop> {
        let mut evaluator = Evaluator::new(&self.kb.vocabulary, interpretation, self.budget);
        let mut trails = Vec::new();
        for found in evaluator.scattered_matches(self.query, 1 + interpretation.size / 4)? {
            let element = |term| found.element(term, interpretation);
            let mut trail = Trail::default();
            for &atom in &self.query.disjuncts[found.disjunct] {
                if let Atom::Role(path, from, to) = atom
                    && let (Some(from), Some(to)) = (element(from), element(to))
                {
                    let walk = evaluator.walk(path, from, to)?.unwrap_or_default();
                    trail.edges.extend(walk.windows(2).map(|pair| (pair[0], pair[1])));
                    trail.elements.extend(walk);
                }
            }
            trails.push(trail);
        }
        Ok(trails)
    }
}

/// For each trail that no earlier culprit lies on, its newest redirected edge, or one that has been
/// under suspicion for too long. Where implied edges hide them, any at its elements will do. `None`
/// if some trail has none.
fn culprits(
    structure: &Structure,
    images: &[ElementId],
    trails: &[Trail],
    suspicion: &mut Map<usize, usize>,
) -> Option<OrderedSet<usize>> {
    let mut between: Map<(ElementId, ElementId), Vec<usize>> = Map::default();
    let mut leaving: Map<ElementId, Vec<usize>> = Map::default();
    for (index, slot) in
        structure.slots.iter().enumerate().filter(|(_, slot)| slot.redirected.is_some())
    {
        let (from, to) = (images[slot.owner.index()], images[slot.target.index()]);
        between.entry((from.min(to), from.max(to))).or_default().push(index);
        [from, to].into_iter().for_each(|end| leaving.entry(end).or_default().push(index));
    }
    let direct: crate::index::Set<(ElementId, ElementId)> = structure
        .edges()
        .map(|(from, to)| (images[from.index()], images[to.index()]))
        .map(|(from, to)| (from.min(to), from.max(to)))
        .collect();
    let (mut culprits, earlier) = (OrderedSet::default(), std::mem::take(suspicion));
    for trail in trails {
        let edges = trail.edges.iter().map(|&(from, to)| (from.min(to), from.max(to)));
        let mut suspects: Vec<usize> =
            edges.clone().filter_map(|ends| between.get(&ends)).flatten().copied().collect();
        if suspects.is_empty() && edges.clone().any(|ends| !direct.contains(&ends)) {
            suspects
                .extend(trail.elements.iter().filter_map(|element| leaving.get(element)).flatten());
        }
        suspicion.extend(
            suspects.iter().map(|&slot| (slot, earlier.get(&slot).map_or(1, |rounds| rounds + 1))),
        );
        if !suspects.iter().any(|slot| culprits.contains(slot)) {
            let guilt =
                |slot: &usize| (suspicion[slot] > PATIENCE, structure.slots[*slot].redirected);
            culprits.insert(suspects.into_iter().max_by_key(guilt)?);
        }
    }
    suspicion.retain(|slot, _| !culprits.contains(slot));
    (!culprits.is_empty()).then_some(culprits)
}
