//! Localizations and normalized forms against the kernel, on seeded random graphs and queries.

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::is_well_connected;
use crate::budget::Budget;
use crate::kernel::Evaluator;
use crate::logic::{ElementId, Interpretation, KnowledgeBase, Path, Query, Role, RoleId};
use crate::reduce::{localizations, normalized, without_plus};
use crate::syntax::testing::parse;

fn draw(seed: u32) -> (KnowledgeBase, Query, Interpretation) {
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(8));
    let mut below = |bound: usize| random.random_range(0..bound);
    let atoms: Vec<String> = (0..2 + below(4))
        .map(|_| {
            let [from, to] = [(); 2].map(|()| ["?x", "?y", "?z", "?x", "?y", "a"][below(6)]);
            match ["A", "B", "r", "r*", "r*", "r-*", "r+"][below(7)] {
                name @ ("A" | "B") => format!("{name}({from})"),
                path => format!("{path}({from}, {to})"),
            }
        })
        .collect();
    let (kb, queries) =
        parse(&format!("concept A, B\nrole r\nindividual a\nquery q: {}", atoms.join(", ")));
    let size = 2 + below(4);
    let mut model = Interpretation { size, ..Interpretation::empty(&kb.vocabulary) };
    let edges = below(2 * size);
    let mut element = || ElementId::new(below(size));
    model.individuals = vec![element()];
    model.concepts = vec![vec![element()], vec![element(), element()]];
    model.roles[0] = (0..edges).map(|_| (element(), element())).collect();
    model.sort();
    (kb, queries["q"].clone(), model)
}

fn matches(kb: &KnowledgeBase, query: &Query, model: &Interpretation) -> bool {
    let budget = Budget::unlimited();
    !Evaluator::new(&kb.vocabulary, model, &budget).matches(query, 1).unwrap().is_empty()
}

#[test]
fn localizations_are_exact_on_well_connected_interpretations() {
    // How often each of: well-connected with a match, well-connected without, a false match.
    let mut seen = [0; 3];
    for seed in 0..3000 {
        let (kb, query, model) = draw(seed);
        let mut local = without_plus(&query);
        local.disjuncts = localizations(&local.disjuncts[0].clone(), &mut local).collect();
        let (exact, weak) = (matches(&kb, &query, &model), matches(&kb, &local, &model));
        assert!(weak || !exact, "seed {seed}");
        if is_well_connected(&model.roles[0], &Budget::unlimited()).unwrap() {
            assert_eq!(exact, weak, "seed {seed}");
            seen[usize::from(!exact)] += 1;
        }
        seen[2] += usize::from(weak && !exact);
    }
    assert!(seen.iter().all(|&count| count > 20), "{seen:?}");
}

#[test]
fn well_connectedness_is_as_defined() {
    let (budget, path) = (Budget::unlimited(), Path::star(Role::forward(RoleId::new(0))));
    for seed in 0..1000 {
        let (kb, _, model) = draw(seed);
        let (edges, mut evaluator) =
            (&model.roles[0], Evaluator::new(&kb.vocabulary, &model, &budget));
        let mut pairs = edges.iter().flat_map(|one| edges.iter().map(|other| (one.0, other.1)));
        let defined = pairs.all(|(from, to)| evaluator.walk(path, from, to).unwrap().is_some());
        assert_eq!(is_well_connected(edges, &budget), Ok(defined), "seed {seed}");
    }
}

#[test]
fn normalizing_keeps_matches() {
    for seed in 0..1000 {
        let (kb, query, model) = draw(seed);
        let form = normalized(&query, &Budget::unlimited()).unwrap();
        assert_eq!(matches(&kb, &query, &model), matches(&kb, &form.query, &model), "seed {seed}");
    }
}
