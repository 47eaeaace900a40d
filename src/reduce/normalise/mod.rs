//! The normal form (paper, section 2.4).
//!
//! Each complex subconcept gets a name, by polarity, so that size stays linear. Literals stand for
//! the paper's complementary names.

mod axioms;
mod concepts;
mod data;
mod query;

use super::hierarchy::Hierarchy;
use super::rule::{Derived, Meaning, Rule, Source, Symbols};
use crate::automaton::{MemberId, TRUE};
use crate::budget::{Budget, Stop};
use crate::index::{Map, OrderedMap, OrderedSet};
use crate::logic::{
    ConceptId, IndividualId, KnowledgeBase, NameId, Query, Region, Role, RoleId, ValueId,
    Vocabulary,
};
use crate::sat::{Lit, Var};
pub use query::{Conjunction, Place};

/// An element that every model has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Member {
    Individual(IndividualId),
    Value(ValueId),
    /// The domain is never empty, even with no individual.
    Someone,
}

/// An asserted edge.
#[derive(Clone, Copy, Debug)]
pub struct Assertion {
    pub role: RoleId,
    pub from: MemberId,
    pub to: MemberId,
    pub source: Source,
}

/// The names that set values apart from objects, where there are data properties.
#[derive(Clone, Debug)]
pub struct Sorts {
    pub object: Var,
    pub value: Var,
    pub regions: Vec<(Var, Region)>,
}

/// A problem in normal form.
#[derive(Clone, Debug)]
pub struct Normal {
    /// The user's vocabulary, with the concepts that abbreviations stand for.
    pub vocabulary: Vocabulary,
    pub symbols: Symbols,
    pub rules: Vec<Derived>,
    pub hierarchy: Hierarchy,
    /// The individuals come first, in their order.
    pub members: Vec<Member>,
    pub nominals: OrderedMap<MemberId, Var>,
    pub facts: Vec<(MemberId, Lit, Source)>,
    pub edges: Vec<Assertion>,
    pub same: Vec<(MemberId, MemberId)>,
    /// Sets of members of which no two are equal.
    pub apart: Vec<Vec<MemberId>>,
    /// The names of the elements that have a loop of the role.
    pub loops: Vec<(RoleId, Var, Source)>,
    pub sorts: Option<Sorts>,
    /// What asks for more successors than the largest number, and was given only that many.
    pub rounded: OrderedSet<Source>,
    /// What must not match: the query's disjuncts, and what role axioms forbid.
    pub forbidden: Vec<Conjunction>,
}

impl Normal {
    /// The variable of one of the user's concept names.
    pub fn name(name: NameId) -> Var {
        Var::new(1 + name.index())
    }

    pub fn member(individual: IndividualId) -> MemberId {
        MemberId::new(individual.index())
    }

    /// The name of all elements that axioms speak of.
    pub fn object(&self) -> Var {
        self.sorts.as_ref().map_or(TRUE, |sorts| sorts.object)
    }

    /// Whether the role is a data property, read forwards.
    pub fn leads_to_values(&self, role: Role) -> bool {
        self.vocabulary.is_data(role.name) && !role.inverse
    }
}

struct Normaliser<'a> {
    normal: Normal,
    budget: &'a Budget,
    source: Source,
    /// The literal for a concept or its complement, and whether it is named from below.
    literals: OrderedMap<(ConceptId, bool, bool), Lit>,
    guardable: Map<(ConceptId, bool), bool>,
    /// By concept: how many statements and concepts have it as a part.
    uses: Vec<u32>,
    values: Map<ValueId, MemberId>,
    ranges: Map<ConceptId, Var>,
}

/// Puts the statements and the query in normal form.
pub fn normalise(kb: &KnowledgeBase, query: &Query, budget: &Budget) -> Result<Normal, Stop> {
    let vocabulary = kb.vocabulary.clone();
    budget.spend(10 * vocabulary.concept_count())?;
    let mut symbols = Symbols::default();
    symbols.concept(Meaning::Top);
    vocabulary.names().for_each(|name| {
        symbols.concept(Meaning::Name(name));
    });
    let mut members: Vec<Member> = vocabulary.individuals().map(Member::Individual).collect();
    members.extend(members.is_empty().then_some(Member::Someone));
    let named = kb.vocabulary.named_individuals().filter(|_| kb.unique_names);
    let normal = Normal {
        apart: vec![named.map(Normal::member).collect()],
        vocabulary,
        symbols,
        rules: Vec::new(),
        hierarchy: Hierarchy::new(kb),
        members,
        nominals: OrderedMap::default(),
        facts: Vec::new(),
        edges: Vec::new(),
        same: Vec::new(),
        loops: Vec::new(),
        sorts: None,
        rounded: OrderedSet::default(),
        forbidden: Vec::new(),
    };
    let mut normaliser = Normaliser {
        normal,
        budget,
        source: Source::Semantics,
        literals: OrderedMap::default(),
        guardable: Map::default(),
        uses: axioms::count_uses(kb),
        values: Map::default(),
        ranges: Map::default(),
    };
    normaliser.add_sorts(kb, query)?;
    for (id, axiom) in kb.axioms() {
        normaliser.source = Source::Statement(id);
        normaliser.add_axiom(axiom)?;
    }
    for (index, atoms) in query.disjuncts.iter().enumerate() {
        normaliser.source = Source::Query(index);
        normaliser.add_disjunct(atoms, query.variables.len())?;
    }
    normaliser.source = Source::Semantics;
    normaliser.limit_values();
    Ok(normaliser.normal)
}

impl Normaliser<'_> {
    fn add(&mut self, rule: Rule) {
        self.normal.rules.push(Derived { rule, source: self.source });
    }

    fn nominal(&mut self, individual: IndividualId) -> Var {
        let (member, symbols) = (Normal::member(individual), &mut self.normal.symbols);
        *self
            .normal
            .nominals
            .entry(member)
            .or_insert_with(|| symbols.concept(Meaning::Nominal(member)))
    }
}
