//! The relevant successors of an element (paper, section 3).

use fixedbitset::FixedBitSet;

use super::Adjacency;
use crate::budget::{Budget, Stop};
use crate::index::OrderedSet;
use crate::kernel::Evaluator;
use crate::logic::{ElementId, Interpretation, Role, RoleId};
use crate::reduce::{Meaning, Sticky};
use crate::sat::Lit;

/// For each relevant concept name of one role: the elements under a bound on it, and its members.
pub(super) struct Relevance(Vec<(FixedBitSet, FixedBitSet)>);

impl Relevance {
    pub fn new(
        model: &Interpretation,
        sticky: &Sticky,
        role: RoleId,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut evaluator = Evaluator::new(&sticky.normal.vocabulary, model, budget);
        let mut extension = |lit: Lit| {
            let numbered = |elements: &[ElementId]| elements.iter().map(|it| it.index()).collect();
            let (mut members, sign): (FixedBitSet, _) =
                match sticky.symbols.meanings[lit.var().index()] {
                    Meaning::Concept(concept, sign) => (evaluator.extension(concept)?, sign),
                    Meaning::Name(name) => (numbered(model.members(name)), true),
                    Meaning::Nominal(it) => (numbered(&[model.individuals[it.index()]]), true),
                    Meaning::Top | Meaning::Object => (FixedBitSet::new(), false),
                    _ => (FixedBitSet::new(), true),
                };
            members.grow(model.size);
            if sign != lit.is_positive() {
                members.toggle_range(..);
            }
            Ok(members)
        };
        let (graph, mut pairs) = (Adjacency::new(model.edges(role)), Vec::new());
        for relevant in sticky.relevant.iter().filter(|it| it.role == Role::forward(role)) {
            let mut bounded = Vec::new();
            for (trigger, _) in &relevant.bounds {
                bounded.extend(extension(trigger.positive())?.ones().map(ElementId::new));
            }
            let under = graph.reach(bounded, false, |_| true, budget)?;
            pairs.push((under.iter().map(|it| it.index()).collect(), extension(relevant.filler)?));
        }
        Ok(Self(pairs))
    }

    /// What the element reaches and a bound of it counts, and so on from there; sorted.
    pub fn successors(
        &self,
        element: ElementId,
        graph: &Adjacency,
        budget: &Budget,
    ) -> Result<Vec<ElementId>, Stop> {
        let (mut found, mut pending) = (OrderedSet::default(), vec![element]);
        while let Some(from) = pending.pop() {
            for (_, counted) in self.0.iter().filter(|(under, _)| under.contains(from.index())) {
                let reached = graph.reach([from], false, |_| true, budget)?.into_iter();
                pending.extend(reached.filter(|it| counted[it.index()] && found.insert(*it)));
            }
        }
        found.sort_unstable();
        Ok(Vec::from_iter(found))
    }
}
