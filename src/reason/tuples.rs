//! Tuples of names, and the queries that they make of one with answer variables.

use std::borrow::Cow;
use std::collections::BTreeSet;

use crate::logic::{
    Atom, Concept, ConceptId, ElementId, Interpretation, Query, Term, Vocabulary, regions,
    value_terms,
};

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

/// All tuples of the sorts that some disjunct asks for, or the first of them, and whether those
/// are all.
pub(super) fn every_tuple(vocabulary: &Vocabulary, query: &Query) -> (BTreeSet<Tuple>, bool) {
    let individuals: Vec<Term> = vocabulary.named_individuals().map(Term::Individual).collect();
    let values: Vec<Term> = vocabulary.values().map(Term::Value).collect();
    let mut tuples = BTreeSet::new();
    for sorts in answer_sorts(vocabulary, query) {
        let lists = sorts.iter().map(|&is_value| if is_value { &values } else { &individuals });
        tuples.extend(product(lists.map(Vec::as_slice), MOST_TUPLES.saturating_sub(tuples.len())));
    }
    let is_whole = tuples.len() < MOST_TUPLES;
    (tuples, is_whole)
}

/// For each disjunct, which answer variables stand for data values.
fn answer_sorts(vocabulary: &Vocabulary, query: &Query) -> BTreeSet<Vec<bool>> {
    let sorts = |atoms: &Vec<Atom>| {
        let values = value_terms(atoms, vocabulary);
        query.answers.iter().map(|&answer| values.contains(&Term::Variable(answer))).collect()
    };
    query.disjuncts.iter().map(sorts).collect()
}

/// Adds the values that may be answers although nothing spells them: those of a datatype so small
/// that the restrictions can ask for all of it. Says whether they were few enough.
pub(super) fn spell_out_values(vocabulary: &mut Vocabulary, query: &Query) -> bool {
    if !answer_sorts(vocabulary, query).iter().flatten().any(|&is_value| is_value) {
        return true;
    }
    let (mut datatypes, mut wanted) = (Vec::new(), vocabulary.values().len() as u64);
    for concept in (0..vocabulary.concept_count()).map(|it| &vocabulary[ConceptId::new(it)]) {
        let number = match *concept {
            Concept::Datatype(datatype) => {
                datatypes.push(datatype);
                continue;
            }
            Concept::AtLeast(number, ..)
            | Concept::AtMost(number, ..)
            | Concept::Exactly(number, ..) => number,
            _ => 0,
        };
        if concept.path().is_some_and(|path| vocabulary.is_data(path.role.name)) {
            wanted = wanted.saturating_add(number).saturating_add(1);
        }
    }
    let mut is_whole = true;
    for region in regions(&datatypes, &[]) {
        match region.size().filter(|&size| size <= wanted) {
            Some(size) if size > MOST_TUPLES as u64 => is_whole = false,
            Some(_) => region.values().for_each(|value| _ = vocabulary.add_value(value)),
            None => {}
        }
    }
    is_whole
}

/// The interpretation with an element for each value that the query sets equal to something.
pub(super) fn with_equated_values<'a>(
    interpretation: &'a Interpretation,
    vocabulary: &Vocabulary,
    query: &Query,
) -> Cow<'a, Interpretation> {
    let mut extended = Cow::Borrowed(interpretation);
    let equalities = query.disjuncts.iter().flatten().filter(|it| matches!(it, Atom::Equal(..)));
    for term in equalities.flat_map(|atom| atom.terms()) {
        if let Term::Value(value) = term
            && !extended.values.values().any(|known| *known == vocabulary[value])
        {
            let extended = extended.to_mut();
            extended.values.insert(ElementId::new(extended.size), vocabulary[value].clone());
            extended.size += 1;
        }
    }
    extended
}
