//! Which concept names are unsatisfiable, and which include which.
//!
//! One model gives each satisfiable name an instance. Only the names of that instance can include
//! it, so only those are put to the automaton.

use super::prover::{Finding, Prover, Wish};
use super::{Doubt, Options};
use crate::budget::{Budget, Stop};
use crate::logic::{KnowledgeBase, NameId, Query};

/// What is known of the concept names.
#[derive(Clone, Debug, Default)]
pub struct Classes {
    /// Then every name is unsatisfiable, for no fault of its own, and the rest is empty.
    pub is_inconsistent: bool,
    pub unsatisfiable: Vec<NameId>,
    /// The names of which something is not known: whether they are satisfiable, or what includes them.
    pub unknown: Vec<NameId>,
    pub doubt: Option<Doubt>,
    /// By name: the other names that include it, sorted. Empty for an unsatisfiable one.
    pub subsumers: Vec<Vec<NameId>>,
    /// The names that include everything.
    pub universal: Vec<NameId>,
}

impl Classes {
    fn doubt(&mut self, name: Option<NameId>, doubt: &Doubt) {
        self.unknown.extend(name);
        self.doubt.get_or_insert_with(|| doubt.clone());
    }
}

/// Finds the unsatisfiable names and, `with_hierarchy`, the inclusions among the others.
pub fn classify(
    kb: &KnowledgeBase,
    with_hierarchy: bool,
    options: &Options,
    budget: &Budget,
) -> Result<Classes, Stop> {
    let query = Query::default();
    let mut prover = Prover::new(kb, &query, options, budget)?;
    // `None` stands for the concept of everything.
    let subjects: Vec<Option<NameId>> = kb.vocabulary.names().map(Some).chain([None]).collect();
    let wish = |subject: Option<NameId>, without: &[NameId]| {
        Wish::Element(subject.into_iter().collect(), without.to_vec())
    };
    let findings =
        prover.settle(&subjects.iter().map(|&subject| wish(subject, &[])).collect::<Vec<Wish>>());
    if matches!(findings.last(), Some(Finding::Impossible)) {
        return Ok(Classes { is_inconsistent: true, ..Classes::default() });
    }
    let mut classes =
        Classes { subsumers: vec![Vec::new(); subjects.len() - 1], ..Classes::default() };
    let mut pairs: Vec<(Option<NameId>, NameId)> = Vec::new();
    for (&subject, finding) in subjects.iter().zip(&findings) {
        let candidates = match finding {
            Finding::Impossible => {
                classes.unsatisfiable.extend(subject);
                continue;
            }
            Finding::Possible(names, _) => names.as_slice(),
            Finding::Unknown(doubt, names) => {
                classes.doubt(subject, doubt);
                names.as_deref().unwrap_or_default()
            }
        };
        pairs.extend(
            candidates
                .iter()
                .filter(|&&name| with_hierarchy && Some(name) != subject)
                .map(|&name| (subject, name)),
        );
    }
    let findings = prover.settle(
        &pairs.iter().map(|&(subject, name)| wish(subject, &[name])).collect::<Vec<Wish>>(),
    );
    for (&(subject, name), finding) in pairs.iter().zip(&findings) {
        match finding {
            Finding::Impossible => subject
                .map_or(&mut classes.universal, |subject| &mut classes.subsumers[subject.index()])
                .push(name),
            Finding::Possible(..) => {}
            Finding::Unknown(doubt, _) => classes.doubt(subject, doubt),
        }
    }
    classes.unknown.sort_unstable();
    classes.unknown.dedup();
    Ok(classes)
}

impl Classes {
    fn includes(&self, above: NameId, below: NameId) -> bool {
        self.subsumers[below.index()].binary_search(&above).is_ok()
    }

    /// The names that are equivalent to this one, itself included, sorted.
    pub fn equivalents(&self, name: NameId) -> Vec<NameId> {
        let mut names: Vec<NameId> = self.subsumers[name.index()]
            .iter()
            .copied()
            .filter(|&other| self.includes(name, other))
            .collect();
        names.push(name);
        names.sort_unstable();
        names
    }

    /// The nearest names strictly above this one, but for the universal ones.
    pub fn parents(&self, name: NameId) -> Vec<NameId> {
        let is_strict =
            |above: NameId, below| self.includes(above, below) && !self.includes(below, above);
        let above = self.subsumers[name.index()]
            .iter()
            .copied()
            .filter(|&other| is_strict(other, name) && !self.universal.contains(&other));
        let above: Vec<NameId> = above.collect();
        above
            .iter()
            .copied()
            .filter(|&parent| !above.iter().any(|&between| is_strict(parent, between)))
            .collect()
    }
}
