//! Names for what a reduction adds, which the user has not taken.

use fixedbitset::FixedBitSet;

use crate::automaton::MemberId;
use crate::index::{Map, OrderedMap, Set};
use crate::logic::{Concept, ConceptId, Query, Term, VariableId, Vocabulary};
use crate::reduce::normalise::{Member, Normal};
use crate::reduce::rule::{Meaning, Symbols};
use crate::sat::Var;
use crate::syntax::{Names, all_names};

/// Makes names that the user has not taken.
pub struct FreshNames<'a> {
    taken: Set<String>,
    numbers: Map<&'static str, usize>,
    vocabulary: &'a Vocabulary,
    names: &'a Names,
}

impl<'a> FreshNames<'a> {
    pub fn new(vocabulary: &'a Vocabulary, names: &'a Names) -> Self {
        let taken = all_names(vocabulary).map(str::to_owned).collect();
        Self { taken, numbers: Map::default(), vocabulary, names }
    }

    fn claim(&mut self, name: &str) -> bool {
        self.names.meanings(name, self.vocabulary).next().is_none()
            && self.taken.insert(name.to_owned())
    }

    /// The next free one of `X1`, `X2` and so on.
    pub fn numbered(&mut self, stem: &'static str) -> String {
        loop {
            let number = self.numbers.entry(stem).or_default();
            *number += 1;
            let name = format!("{stem}{number}");
            if self.claim(&name) {
                return name;
            }
        }
    }

    /// The name itself, with as many underscores after it as make it free.
    pub fn like(&mut self, mut name: String) -> String {
        while !self.claim(&name) {
            name.push('_');
        }
        name
    }

    /// Such as `Is_ann`.
    pub fn marker(&mut self, normal: &Normal, member: MemberId) -> String {
        let Member::Individual(individual) = normal.members[member.index()] else {
            return self.like("Is_someone".into());
        };
        let short = self.names.short(&self.vocabulary[individual], self.vocabulary);
        let plain = short.trim_matches('\'').replace(|it: char| !it.is_alphanumeric(), "_");
        self.like(format!("Is_{plain}"))
    }

    /// `X1`, `X2`, … for the names of the normal form, and `S1`, `S2`, … for the later `symbols`.
    pub fn aliases(&mut self, normal: &Normal, symbols: &Symbols) -> OrderedMap<Var, String> {
        let of_values = names_of_values(normal, symbols);
        let is_fresh = |&index: &usize| {
            use Meaning::{Name, Nominal, Object, Top};
            !of_values[index]
                && !matches!(symbols.meanings[index], Top | Name(_) | Nominal(_) | Object)
        };
        let stem = |index| if index < normal.symbols.meanings.len() { "X" } else { "S" };
        let fresh = (0..symbols.meanings.len()).filter(is_fresh);
        fresh.map(|index| (Var::new(index), self.numbered(stem(index)))).collect()
    }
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
