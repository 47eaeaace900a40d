//! Orders statements by how near they are to a question, so that short justifications come first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::index::{Map, OrderedSet, Set};
use crate::logic::{
    Atom, Axiom, Concept, ConceptId, IndividualId, KnowledgeBase, NameId, Query, RoleId,
    StatementId, Term, Vocabulary,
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
            Concept::Exists(path, _)
            | Concept::Forall(path, _)
            | Concept::AtLeast(_, path, _)
            | Concept::AtMost(_, path, _)
            | Concept::Exactly(_, path, _) => {
                symbols.insert(Symbol::Role(path.role.name));
            }
            _ => {}
        }
        pending.extend(concept.parts().iter().rev().filter(|part| seen.insert(**part)));
    }
}

/// The names in the axiom. The first is its subject.
fn symbols(axiom: &Axiom, vocabulary: &Vocabulary) -> OrderedSet<Symbol> {
    let (individuals, roles, concepts): (Vec<IndividualId>, Vec<RoleId>, Vec<ConceptId>) =
        match axiom.clone() {
            Axiom::Inclusion(left, right) | Axiom::Equivalence(left, right) => {
                (vec![], vec![], vec![left, right])
            }
            Axiom::Disjoint(parts) => (vec![], vec![], parts),
            Axiom::DisjointUnion(whole, parts) => (vec![], vec![], [vec![whole], parts].concat()),
            Axiom::Types { names, .. } => return names.into_iter().map(Symbol::Name).collect(),
            Axiom::Domain(role, concept) | Axiom::Range(role, concept) => {
                (vec![], vec![role.name], vec![concept])
            }
            Axiom::RoleInclusion(chain, role) => {
                (vec![], chain.iter().chain([&role]).map(|role| role.name).collect(), vec![])
            }
            Axiom::RoleEquivalence(one, other) => (vec![], vec![one.name, other.name], vec![]),
            Axiom::DisjointRoles(roles) => {
                (vec![], roles.iter().map(|role| role.name).collect(), vec![])
            }
            Axiom::Characteristic(_, role) => (vec![], vec![role.name], vec![]),
            Axiom::Member(concept, individual) => (vec![individual], vec![], vec![concept]),
            Axiom::Related(path, from, to) => (vec![from, to], vec![path.role.name], vec![]),
            Axiom::NotRelated(role, from, to) => (vec![from, to], vec![role.name], vec![]),
            Axiom::HasValue(role, from, _) | Axiom::NotHasValue(role, from, _) => {
                (vec![from], vec![role], vec![])
            }
            Axiom::Same(one, other) => (vec![one, other], vec![], vec![]),
            Axiom::Different(individuals) => (individuals, vec![], vec![]),
        };
    let mut symbols: OrderedSet<Symbol> = individuals
        .into_iter()
        .map(Symbol::Individual)
        .chain(roles.into_iter().map(Symbol::Role))
        .collect();
    add_concepts(&mut symbols, &concepts, vocabulary);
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
