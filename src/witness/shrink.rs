//! Makes a counter-model smaller by edits that the kernel accepts.

use super::close_roles;
use crate::budget::{Budget, Stop};
use crate::kernel::{CounterModel, certify};
use crate::logic::{ElementId, Interpretation, KnowledgeBase, Query};

/// The ticks for dropping elements, and again for dropping facts.
const ALLOWANCE: u64 = 300_000;
/// A model with more elements and facts than this stays as it is.
const LARGEST: usize = 2_000;

/// What becomes of the facts about an element that is dropped.
#[derive(Clone, Copy)]
enum Heir {
    None,
    /// This element takes over its names and its incoming edges.
    Target(ElementId),
    /// This element takes over everything.
    Twin(ElementId),
}

/// Merges elements and drops facts while the result is a counter-model, for a few milliseconds.
pub fn shrink(
    kb: &KnowledgeBase,
    query: &Query,
    model: CounterModel,
    budget: &Budget,
) -> CounterModel {
    let mut shrinker = Shrinker { kb, query, budget, model };
    if weight(shrinker.model.interpretation()) <= LARGEST {
        // Whatever stops the work, the model so far is a counter-model.
        let _ = budget.within(ALLOWANCE, || shrinker.drop_elements());
        let _ = budget.within(ALLOWANCE, || shrinker.drop_facts());
    }
    shrinker.model
}

/// The structure without the data values that no edge leads to.
pub fn without_idle_values(structure: &Interpretation) -> Interpretation {
    let mut is_kept: Vec<_> =
        structure.elements().map(|at| !structure.values.contains_key(&at)).collect();
    structure.roles.iter().flatten().for_each(|(_, to)| is_kept[to.index()] = true);
    restricted(structure, |element| is_kept[element.index()])
}

fn weight(structure: &Interpretation) -> usize {
    let members = structure.concepts.iter().map(Vec::len);
    structure.size + members.chain(structure.roles.iter().map(Vec::len)).sum::<usize>()
}

/// The structure on some of its elements, renumbered.
fn restricted(structure: &Interpretation, keep: impl Fn(ElementId) -> bool) -> Interpretation {
    let mut numbers = vec![None; structure.size];
    let mut size = 0;
    for element in structure.elements().filter(|&element| keep(element)) {
        numbers[element.index()] = Some(ElementId::new(size));
        size += 1;
    }
    let number = |element: &ElementId| numbers[element.index()];
    let elements = |list: &Vec<_>| list.iter().filter_map(number).collect();
    let edges =
        |list: &Vec<_>| list.iter().filter_map(|(from, to)| number(from).zip(number(to))).collect();
    let values =
        structure.values.iter().filter_map(|(at, value)| Some((number(at)?, value.clone())));
    Interpretation {
        size,
        individuals: elements(&structure.individuals),
        concepts: structure.concepts.iter().map(elements).collect(),
        roles: structure.roles.iter().map(edges).collect(),
        values: values.collect(),
    }
}

struct Shrinker<'a> {
    kb: &'a KnowledgeBase,
    query: &'a Query,
    budget: &'a Budget,
    model: CounterModel,
}

impl Shrinker<'_> {
    fn drop_elements(&mut self) -> Result<(), Stop> {
        loop {
            let size = self.model.interpretation().size;
            for gone in self.model.interpretation().elements().collect::<Vec<_>>().into_iter().rev()
            {
                for heir in self.heirs(gone) {
                    if self.try_without(gone, heir)? {
                        break;
                    }
                }
            }
            if self.model.interpretation().size == size {
                return Ok(());
            }
        }
    }

    /// The ways to drop an element, the likeliest first.
    fn heirs(&self, gone: ElementId) -> Vec<Heir> {
        let structure = self.model.interpretation();
        let is_named = structure.individuals.contains(&gone);
        let mut heirs = if is_named { Vec::new() } else { vec![Heir::None] };
        // Names stay apart even where they need not, as that is easier to read.
        let is_free = |other: &ElementId| !(is_named && structure.individuals.contains(other));
        let is_value = |element: &ElementId| structure.values.contains_key(element);
        let mut others: Vec<_> = structure.elements().filter(is_free).collect();
        others.retain(|other| *other != gone && is_value(other) == is_value(&gone));
        others.sort_by_cached_key(|other| {
            let differs = |members: &&Vec<ElementId>| {
                members.binary_search(other).is_ok() != members.binary_search(&gone).is_ok()
            };
            structure.concepts.iter().filter(differs).count()
        });
        heirs.extend(others.into_iter().flat_map(|other| [Heir::Target(other), Heir::Twin(other)]));
        heirs
    }

    fn try_without(&mut self, gone: ElementId, heir: Heir) -> Result<bool, Stop> {
        let mut edited = self.model.interpretation().clone();
        if let Heir::Target(other) | Heir::Twin(other) = heir {
            let replace = |element: &mut ElementId| {
                if *element == gone {
                    *element = other;
                }
            };
            edited.individuals.iter_mut().for_each(replace);
            edited.roles.iter_mut().flatten().for_each(|(_, to)| replace(to));
            if let Heir::Twin(_) = heir {
                edited.concepts.iter_mut().flatten().for_each(replace);
                edited.roles.iter_mut().flatten().for_each(|(from, _)| replace(from));
            }
        }
        let mut smaller = restricted(&edited, |element| element != gone);
        close_roles(self.kb, &mut smaller, self.budget)?;
        self.accept(smaller)
    }

    fn drop_facts(&mut self) -> Result<(), Stop> {
        loop {
            let before = weight(self.model.interpretation());
            self.thin_out(|structure| &mut structure.roles)?;
            self.thin_out(|structure| &mut structure.concepts)?;
            if weight(self.model.interpretation()) == before {
                return self.accept(without_idle_values(self.model.interpretation())).map(drop);
            }
        }
    }

    /// Tries to drop each list of a table whole, and else each of its facts.
    fn thin_out<T>(
        &mut self,
        table: fn(&mut Interpretation) -> &mut Vec<Vec<T>>,
    ) -> Result<(), Stop> {
        let lengths =
            Vec::from_iter(table(&mut self.model.interpretation().clone()).iter().map(Vec::len));
        for (list, length) in lengths.into_iter().enumerate() {
            let whole = (length > 1).then_some(0..length);
            for facts in whole.into_iter().chain((0..length).rev().map(|fact| fact..fact + 1)) {
                let mut edited = self.model.interpretation().clone();
                table(&mut edited)[list].drain(facts.clone());
                if self.accept(edited)? && facts.len() == length {
                    break;
                }
            }
        }
        Ok(())
    }

    fn accept(&mut self, candidate: Interpretation) -> Result<bool, Stop> {
        self.budget.spend(100 + 2 * (weight(&candidate) + candidate.concepts.len()))?;
        let certified = certify(self.kb, self.query, candidate, self.budget)?;
        Ok(certified.map(|model| self.model = model).is_ok())
    }
}
