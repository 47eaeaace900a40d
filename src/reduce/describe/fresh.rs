//! Names for what a reduction adds, which the user has not taken.

use fixedbitset::FixedBitSet;

use crate::index::{Map, Set};
use crate::logic::{Concept, ConceptId, Query, Term, VariableId, Vocabulary};
use crate::reduce::normalise::Normal;
use crate::reduce::rule::{Meaning, Symbols};
use crate::syntax::Names;

/// Makes names that the user has not taken.
pub struct FreshNames<'a> {
    pub(super) taken: Set<String>,
    pub(super) numbers: Map<&'static str, usize>,
    pub(super) vocabulary: &'a Vocabulary,
    pub(super) names: &'a Names,
}

/// By variable: whether it holds of data values.
pub(super) fn names_of_values(normal: &Normal, symbols: &Symbols) -> FixedBitSet {
    let mut ranges = FixedBitSet::with_capacity(normal.vocabulary.concept_count());
    for index in 0..ranges.len() {
        let is_range = match &normal.vocabulary[ConceptId::new(index)] {
            Concept::Datatype(_) | Concept::Values(_) => true,
            whole @ (Concept::Not(_) | Concept::And(_) | Concept::Or(_)) => {
                whole.parts().iter().any(|part| ranges[part.index()])
            }
            _ => false,
        };
        ranges.set(index, is_range);
    }
    let of_values = |&index: &usize| match symbols.meanings[index] {
        Meaning::Value | Meaning::Region(_) => true,
        Meaning::Concept(concept, _) => ranges[concept.index()],
        _ => false,
    };
    (0..symbols.meanings.len()).filter(of_values).collect()
}

/// A variable with a name that the query does not have yet.
pub fn add_variable(query: &mut Query) -> Term {
    let start = query.variables.last().and_then(|last| last.strip_prefix('v')?.parse::<u32>().ok());
    let mut names = (u64::from(start.unwrap_or(0)) + 1..).map(|number| format!("v{number}"));
    let name = names.find(|name| !query.variables.contains(name)).unwrap_or_default();
    query.variables.push(name);
    Term::Variable(VariableId::new(query.variables.len() - 1))
}
