//! Orders statements by how near they are to a question, so that short justifications come first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::index::{Map, OrderedSet, Set};
use crate::logic::{
    Atom, Axiom, Concept, ConceptId, IndividualId, KnowledgeBase, NameId, Path, Query, Role,
    RoleId, StatementId, Term, Vocabulary,
};

/// How much further a statement is from a name that it merely mentions than from its subject.
const ASIDE: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Symbol {
    Name(NameId),
    Role(RoleId),
    Individual(IndividualId),
}

fn add_concepts(symbols: &mut OrderedSet<Symbol>, concepts: &[ConceptId], vocabulary: &Vocabulary) {
    let (mut pending, mut seen): (Vec<ConceptId>, Set<ConceptId>) =
        (concepts.iter().rev().copied().collect(), Set::default());
    while let Some(id) = pending.pop() {
        let concept = &vocabulary[id];
        match *concept {
            Concept::Name(name) => symbols.extend([Symbol::Name(name)]),
            Concept::OneOf(ref individuals) => {
                symbols.extend(individuals.iter().copied().map(Symbol::Individual))
            }
            Concept::HasSelf(role) => symbols.extend([Symbol::Role(role.name)]),
            _ => symbols.extend(concept.path().map(|path| Symbol::Role(path.role.name))),
        }
        pending.extend(concept.parts().iter().rev().filter(|part| seen.insert(**part)));
    }
}

/// The names in the axiom. The first is its subject.
fn symbols(axiom: &Axiom, vocabulary: &Vocabulary) -> OrderedSet<Symbol> {
    let (individuals, roles): (&[IndividualId], Vec<Role>) = match *axiom {
        Axiom::Types { ref names, .. } => return names.iter().copied().map(Symbol::Name).collect(),
        Axiom::Inclusion(..)
        | Axiom::Equivalence(..)
        | Axiom::Disjoint(_)
        | Axiom::DisjointUnion(..) => (&[], vec![]),
        Axiom::Domain(role, _) | Axiom::Range(role, _) | Axiom::Characteristic(_, role) => {
            (&[], vec![role])
        }
        Axiom::RoleInclusion(ref chain, role) => (&[], [&chain[..], &[role]].concat()),
        Axiom::RoleEquivalence(one, other) => (&[], vec![one, other]),
        Axiom::DisjointRoles(ref roles) => (&[], roles.clone()),
        Axiom::Member(_, individual) => (&[individual], vec![]),
        Axiom::Related(Path { role, .. }, from, to) | Axiom::NotRelated(role, from, to) => {
            (&[from, to], vec![role])
        }
        Axiom::HasValue(role, from, _) | Axiom::NotHasValue(role, from, _) => {
            (&[from], vec![Role::forward(role)])
        }
        Axiom::Same(one, other) => (&[one, other], vec![]),
        Axiom::Different(ref individuals) => (individuals, vec![]),
    };
    let individuals = individuals.iter().copied().map(Symbol::Individual);
    let mut symbols = individuals.chain(roles.iter().map(|role| Symbol::Role(role.name))).collect();
    add_concepts(&mut symbols, &axiom.concepts(), vocabulary);
    symbols
}

/// The statements before `given`, nearest first to the query and to the statements after them.
pub(super) fn by_relevance(kb: &KnowledgeBase, query: &Query, given: usize) -> Vec<StatementId> {
    let mentioned: Vec<OrderedSet<Symbol>> =
        kb.axioms().map(|(_, axiom)| symbols(axiom, &kb.vocabulary)).collect();
    let mut start: OrderedSet<Symbol> = mentioned[given..].iter().flatten().copied().collect();
    for &atom in query.disjuncts.iter().flatten() {
        start.extend(atom.terms().filter_map(|term| {
            if let Term::Individual(individual) = term {
                Some(Symbol::Individual(individual))
            } else {
                None
            }
        }));
        match atom {
            Atom::Concept(concept, _) => add_concepts(&mut start, &[concept], &kb.vocabulary),
            Atom::Role(path, ..) => start.extend([Symbol::Role(path.role.name)]),
            Atom::Equal(..) => {}
        }
    }
    let mut users: Map<Symbol, Vec<(usize, usize)>> = Map::default();
    for (index, symbols) in mentioned[..given].iter().enumerate() {
        symbols.iter().enumerate().for_each(|(position, &symbol)| {
            users.entry(symbol).or_default().push((index, if position == 0 { 1 } else { ASIDE }))
        });
    }
    let mut pending = BinaryHeap::new();
    let mut reach = |symbol: &Symbol, distance: usize, pending: &mut BinaryHeap<_>| {
        pending.extend(
            users
                .remove(symbol)
                .into_iter()
                .flatten()
                .map(|(index, step)| Reverse((distance + step, index))),
        );
    };
    start.iter().for_each(|symbol| reach(symbol, 0, &mut pending));
    let mut order = OrderedSet::default();
    while let Some(Reverse((distance, index))) = pending.pop() {
        if order.insert(index) {
            mentioned[index].iter().for_each(|symbol| reach(symbol, distance, &mut pending));
        }
    }
    order.extend(0..given);
    order.into_iter().map(StatementId::new).collect()
}
