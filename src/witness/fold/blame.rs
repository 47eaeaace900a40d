//! The false matches in a folded structure, and the redirected edges to blame for them.

use super::Folder;
use super::structure::{SlotId, Structure};
use crate::budget::Stop;
use crate::index::{Map, OrderedSet, Set};
use crate::kernel::Evaluator;
use crate::logic::{Atom, ElementId, Interpretation};

/// After this many rounds on false matches an edge is blamed, however many newer ones are on them.
const PATIENCE: usize = 8;

/// The elements of a flaw, and the edges that it is known to use.
#[derive(Default)]
pub(super) struct Trail {
    pub elements: Vec<ElementId>,
    pub edges: Vec<(ElementId, ElementId)>,
}

impl Folder<'_> {
    pub(super) fn false_matches(
        &self,
        interpretation: &Interpretation,
    ) -> Result<Vec<Trail>, Stop> {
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
pub(super) fn culprits(
    structure: &Structure,
    images: &[ElementId],
    trails: &[Trail],
    suspicion: &mut Map<SlotId, usize>,
) -> Option<OrderedSet<SlotId>> {
    let mut between: Map<(ElementId, ElementId), Vec<SlotId>> = Map::default();
    let mut leaving: Map<ElementId, Vec<SlotId>> = Map::default();
    for (index, slot) in
        structure.slots.iter().enumerate().filter(|(_, slot)| slot.redirected.is_some())
    {
        let (from, to) = (images[slot.owner.index()], images[slot.target.index()]);
        between.entry((from.min(to), from.max(to))).or_default().push(SlotId::new(index));
        [from, to]
            .into_iter()
            .for_each(|end| leaving.entry(end).or_default().push(SlotId::new(index)));
    }
    let direct: Set<(ElementId, ElementId)> = structure
        .edges()
        .map(|(from, to)| (images[from.index()], images[to.index()]))
        .map(|(from, to)| (from.min(to), from.max(to)))
        .collect();
    let (mut culprits, earlier) = (OrderedSet::default(), std::mem::take(suspicion));
    for trail in trails {
        let edges = trail.edges.iter().map(|&(from, to)| (from.min(to), from.max(to)));
        let mut suspects: Vec<SlotId> =
            edges.clone().filter_map(|ends| between.get(&ends)).flatten().copied().collect();
        if suspects.is_empty() && edges.clone().any(|ends| !direct.contains(&ends)) {
            suspects
                .extend(trail.elements.iter().filter_map(|element| leaving.get(element)).flatten());
        }
        suspicion.extend(
            suspects.iter().map(|&slot| (slot, earlier.get(&slot).map_or(1, |rounds| rounds + 1))),
        );
        if !suspects.iter().any(|slot| culprits.contains(slot)) {
            let guilt = |slot: &SlotId| {
                (suspicion[slot] > PATIENCE, structure.slots[slot.index()].redirected)
            };
            culprits.insert(suspects.into_iter().max_by_key(guilt)?);
        }
    }
    suspicion.retain(|slot, _| !culprits.contains(slot));
    (!culprits.is_empty()).then_some(culprits)
}
