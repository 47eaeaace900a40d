//! Malformed structures, and the work that large ones take, in ticks.

use super::{Flaw, certify};
use crate::budget::Budget;
use crate::logic::{
    Atom, Axiom, Concept, ConceptId, ElementId, Interpretation, KnowledgeBase, Path, Query, Role,
    Term, Value, VariableId,
};

/// The flaw, which must be found within a few hundred ticks for each element and edge.
fn flaw(kb: &KnowledgeBase, query: &Query, structure: Interpretation) -> Option<Flaw> {
    let budget = Budget::unlimited();
    let allowance = 10_000 + 300 * (structure.size + structure.roles.concat().len()) as u64;
    budget.within(allowance, || certify(kb, query, structure, &budget)).unwrap().unwrap().err()
}

/// A structure for the first role, in which the last element alone has the first concept name.
fn graph(size: usize, edges: impl Iterator<Item = (usize, usize)>) -> Interpretation {
    let edges = edges.map(|(from, to)| (ElementId::new(from), ElementId::new(to))).collect();
    let concepts = vec![vec![ElementId::new(size - 1)]];
    Interpretation { size, concepts, roles: vec![edges], ..Interpretation::default() }
}

fn one_name_and_role() -> (KnowledgeBase, ConceptId, Role) {
    let mut kb = KnowledgeBase::default();
    let (name, role) = (kb.vocabulary.add_name("A"), kb.vocabulary.add_role("r", false));
    let name = kb.vocabulary.add_concept(Concept::Name(name));
    (kb, name, Role::forward(role))
}

/// The query of a cycle with these paths.
fn ring(paths: &[Path]) -> Query {
    let variable = |index: usize| Term::Variable(VariableId::new(index % paths.len()));
    let atom = |(index, &path)| Atom::Role(path, variable(index), variable(index + 1));
    let disjuncts = vec![paths.iter().enumerate().map(atom).collect()];
    Query { variables: vec![String::new(); paths.len()], answers: Vec::new(), disjuncts }
}

#[test]
fn closures_over_a_long_chain_take_linear_work() {
    const SIZE: usize = 65_536;
    let (mut kb, last, role) = one_name_and_role();
    let top = kb.vocabulary.add_concept(Concept::Top);
    for concept in
        [Concept::Exists(Path::star(role), last), Concept::Exactly(1, Path::star(role), last)]
    {
        let concept = kb.vocabulary.add_concept(concept);
        kb.statements.push(Axiom::Inclusion(top, concept).into());
    }
    let cycle = ring(&[Path::single(role), Path::star(role)]);
    assert_eq!(flaw(&kb, &cycle, graph(SIZE, (1..SIZE).map(|to| (to - 1, to)))), None);
    let closed = graph(SIZE, (0..SIZE).map(|from| (from, (from + 1) % SIZE)));
    assert!(matches!(flaw(&kb, &cycle, closed), Some(Flaw::Match(_))));
    let broken = graph(SIZE, (2..SIZE).map(|to| (to - 1, to)));
    assert!(
        matches!(flaw(&kb, &cycle, broken), Some(Flaw::Axiom { elements, .. }) if elements == [ElementId::new(0)])
    );
}

#[test]
fn a_long_ring_is_not_matched_path_by_path() {
    let (kb, _, role) = one_name_and_role();
    let layers = graph(66, (0..132).map(|edge| (edge / 2, (edge / 4 * 2 + 2 + edge % 2) % 66)));
    let budget = Budget::unlimited();
    let outcome = budget
        .within(1_000_000, || certify(&kb, &ring(&[Path::single(role); 32]), layers, &budget));
    assert!(matches!(outcome, Ok(Some(Ok(_)))));
}

#[test]
fn a_deep_concept_is_evaluated_only_where_it_matters() {
    const DEPTH: usize = 20_000;
    let (mut kb, mut concept, role) = one_name_and_role();
    for _ in 0..DEPTH {
        let step = kb.vocabulary.add_concept(Concept::Exists(Path::single(role), concept));
        concept = kb.vocabulary.add_concept(Concept::And(vec![step, step]));
    }
    let start = kb.vocabulary.add_individual("a");
    kb.statements.push(Axiom::Member(concept, start).into());
    let chain = graph(DEPTH + 1, (0..DEPTH).map(|from| (from, from + 1)));
    assert_eq!(
        flaw(
            &kb,
            &Query::default(),
            Interpretation { individuals: vec![ElementId::new(0)], ..chain }
        ),
        None
    );
}

#[test]
fn malformed_structures_are_refused() {
    let (mut kb, ..) = one_name_and_role();
    kb.vocabulary.add_individual("a");
    kb.vocabulary.add_individual("b");
    let [first, second, third, fourth] = [0, 1, 2, 3].map(ElementId::new);
    let sound =
        Interpretation { individuals: vec![first, second], ..graph(4, [(0, 2)].into_iter()) };
    assert_eq!(flaw(&kb, &Query::default(), sound.clone()), None);
    let with_value =
        |element| Interpretation { values: [(element, Value::Integer(1))].into(), ..sound.clone() };
    for structure in [
        Interpretation { size: 3, ..sound.clone() },
        Interpretation { individuals: vec![first], ..sound.clone() },
        Interpretation { individuals: vec![first, first], ..sound.clone() },
        Interpretation::default(),
        with_value(second),
        with_value(third),
        with_value(fourth),
    ] {
        assert!(matches!(flaw(&kb, &Query::default(), structure), Some(Flaw::Malformed(_))));
    }
}
