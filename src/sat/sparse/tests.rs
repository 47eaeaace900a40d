use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

const VARS: usize = 9;

fn literals(most: usize) -> impl Strategy<Value = Vec<Lit>> {
    let literal = (0..VARS, any::<bool>()).prop_map(|(var, sign)| Var::new(var).signed(sign));
    prop::collection::vec(literal, 1..=most)
}

fn satisfiable(clauses: &[Vec<Lit>], assumptions: &[Lit]) -> bool {
    (0..1u32 << VARS).any(|bits| {
        let holds = |lit: &Lit| (bits >> lit.var().index() & 1 == 1) == lit.is_positive();
        assumptions.iter().all(holds) && clauses.iter().all(|clause| clause.iter().any(holds))
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn agrees_with_truth_tables(steps in prop::collection::vec((literals(5), literals(3), any::<bool>()), 1..40)) {
        let mut solver = Sparse::default();
        (0..VARS).for_each(|_| { solver.new_var(); });
        let mut clauses = Vec::new();
        for (clause, assumptions, is_lemma) in steps {
            if is_lemma { solver.add_lemma(&clause) } else { solver.add_clause(&clause) }
            clauses.push(clause);
            if solver.solve(&assumptions, &Budget::unlimited()).unwrap() {
                prop_assert!(assumptions.iter().all(|&lit| solver.value(lit)));
                prop_assert!(clauses.iter().all(|clause| clause.iter().any(|&lit| solver.value(lit))));
            } else {
                prop_assert!(solver.core().iter().all(|lit| assumptions.contains(lit)));
                prop_assert!(!satisfiable(&clauses, solver.core()));
            }
        }
    }
}

#[test]
fn sleeping_lemmas_still_hold() {
    let mut solver = Sparse::default();
    let bits: Vec<[Var; 2]> = (0..8).map(|_| [solver.new_var(), solver.new_var()]).collect();
    bits.iter().for_each(|values| solver.add_clause(&values.map(Var::positive)));
    let mut numbers = 0;
    while solver.solve(&[], &Budget::unlimited()).unwrap() {
        numbers += 1;
        assert!(numbers <= 256);
        let lemma: Vec<Lit> = solver.true_vars().iter().map(|var| var.negative()).collect();
        solver.add_lemma(&lemma);
    }
    assert_eq!(numbers, 256);
}

#[test]
fn pigeons_fit_only_where_there_are_enough_holes() {
    for (pigeons, holes) in [(8, 7), (8, 8)] {
        let mut solver = Sparse::default();
        let seats: Vec<Vec<Var>> =
            (0..pigeons).map(|_| (0..holes).map(|_| solver.new_var()).collect()).collect();
        for (pigeon, row) in seats.iter().enumerate() {
            solver.add_clause(&row.iter().map(|seat| seat.positive()).collect::<Vec<_>>());
            for (one, other) in seats[..pigeon].iter().flat_map(|earlier| earlier.iter().zip(row)) {
                solver.add_clause(&[one.negative(), other.negative()]);
            }
        }
        assert_eq!(solver.solve(&[], &Budget::unlimited()), Ok(pigeons <= holes));
    }
}
