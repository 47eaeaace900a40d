//! Tuples of names, and the queries that they make of one with answer variables.

use std::collections::BTreeSet;

use crate::logic::{Atom, Query, Term, Vocabulary};

/// With no model to go by, at most this many tuples are listed.
const MOST_TUPLES: usize = 100_000;

/// Individuals and values, one for each answer variable.
pub type Tuple = Vec<Term>;

/// The tuple's term for an answer variable, and any other term as it is.
pub(super) fn substitute(query: &Query, tuple: &Tuple, term: Term) -> Term {
    query
        .answers
        .iter()
        .position(|&variable| Term::Variable(variable) == term)
        .map_or(term, |position| tuple[position])
}

/// The query that is entailed exactly if the tuple is a certain answer.
pub fn instantiate(query: &Query, tuple: &Tuple) -> Query {
    let ground = |atoms: &Vec<Atom>| {
        atoms.iter().map(|atom| atom.map_terms(|term| substitute(query, tuple, term))).collect()
    };
    Query {
        variables: query.variables.clone(),
        answers: Vec::new(),
        disjuncts: query.disjuncts.iter().map(ground).collect(),
    }
}

/// The first `most` tuples with one term of each list.
pub(super) fn product<'a>(lists: impl Iterator<Item = &'a [Term]>, most: usize) -> Vec<Tuple> {
    lists.fold(vec![Vec::new()], |tuples, terms| {
        tuples
            .iter()
            .flat_map(|tuple| terms.iter().map(move |&term| [tuple, &[term][..]].concat()))
            .take(most)
            .collect()
    })
}

/// All tuples of the right sorts, or the first of them, and whether those are all.
pub(super) fn every_tuple(vocabulary: &Vocabulary, query: &Query) -> (BTreeSet<Tuple>, bool) {
    let individuals: Vec<Term> = vocabulary.named_individuals().map(Term::Individual).collect();
    let values: Vec<Term> = vocabulary.values().map(Term::Value).collect();
    let is_value = |variable| {
        query.disjuncts.iter().flatten().any(|atom| match *atom {
            Atom::Role(path, _, to) => {
                to == Term::Variable(variable) && vocabulary.is_data(path.role.name)
            }
            _ => false,
        })
    };
    let tuples = product(
        query
            .answers
            .iter()
            .map(|&variable| if is_value(variable) { &values[..] } else { &individuals[..] }),
        MOST_TUPLES,
    );
    let is_whole = tuples.len() < MOST_TUPLES;
    (tuples.into_iter().collect(), is_whole)
}
