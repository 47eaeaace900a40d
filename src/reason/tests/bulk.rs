use super::generate::{Generator, script};
use super::{by_automaton, is_entailed, seeds, smallest_counter_model};
use crate::budget::Budget;
use crate::logic::{Axiom, Concept, Query, Term};
use crate::reason::tuples::instantiate;
use crate::reason::{
    Justifier, Options, Semantics, answers, classify, contradiction, prove, with_violation,
};
use crate::syntax::testing::parse;

const EFFORT: u64 = 100_000_000;

#[test]
fn answers_agree_with_one_check_for_each_tuple() {
    let mut certain = 0;
    for (features, seed) in
        seeds(15).flat_map(|seed| [("BI", seed), ("BOQ", seed), ("BIHTN", seed)])
    {
        let mut generator = Generator::new(features, seed);
        let (head, lines) = generator.knowledge_base();
        let kb = parse(&script(&head, &lines, &[])).0;
        let Some(model) = smallest_counter_model(&kb, &Query::default()) else { continue };
        let disjuncts = [(); 2]
            .map(|()| generator.conjunction(&kb, model.interpretation()) + ", top(?x0), top(?x1)");
        let variables = if seed % 2 == 0 { "?x0" } else { "?x0, ?x1" };
        let text = script(&head, &lines, &disjuncts[..1 + seed as usize % 3 / 2])
            .replace("query q:", &format!("query q({variables}):"));
        let (kb, queries) = parse(&text);
        let (query, budget) = (&queries["q"], Budget::unlimited());
        let Ok(Some(found)) =
            budget.within(EFFORT, || answers(&kb, query, &Options::default(), &budget))
        else {
            continue;
        };
        let individuals = kb.vocabulary.individuals().map(Term::Individual);
        for tuple in individuals.clone().flat_map(|first| {
            individuals.clone().map(move |second| [first, second][..query.answers.len()].to_vec())
        }) {
            let expected =
                is_entailed(&by_automaton(&kb, &instantiate(query, &tuple), Semantics::Finite));
            assert!(
                found.unknown.contains(&tuple)
                    || expected.is_none_or(|expected| expected == found.certain.contains(&tuple)),
                "{tuple:?} in\n{text}"
            );
        }
        certain += found.certain.len();
    }
    assert!(certain > 0);
}

#[test]
fn classification_agrees_with_one_check_for_each_pair() {
    let mut inclusions = 0;
    for (features, seed) in
        seeds(15).flat_map(|seed| [("OI", seed), ("OQGL", seed), ("IHQD", seed)])
    {
        let mut generator = Generator::new(features, seed);
        let (head, mut lines) = generator.knowledge_base();
        lines.retain(|line| line != "assert A(a)");
        lines.extend(["E", "F", "G"].map(|name| {
            format!(
                "axiom {name} {} {}",
                if features.contains('G') { "<=" } else { "==" },
                generator.concept(0)
            )
        }));
        let text = script(&head, &lines, &[]);
        let (kb, budget) = (parse(&text).0, Budget::unlimited());
        let Ok(Some(classes)) =
            budget.within(EFFORT, || classify(&kb, true, &Options::default(), &budget))
        else {
            continue;
        };
        let known = kb.vocabulary.names().filter(|name| !classes.unknown.contains(name));
        for (below, above) in
            known.flat_map(|below| kb.vocabulary.names().map(move |above| (below, above)))
        {
            let mut posed = kb.clone();
            let [left, right] =
                [below, above].map(|name| posed.vocabulary.add_concept(Concept::Name(name)));
            assert!(with_violation(&mut posed, &Axiom::Inclusion(left, right)));
            let found = classes.is_inconsistent
                || below == above
                || classes.unsatisfiable.contains(&below)
                || classes.subsumers[below.index()].contains(&above);
            assert!(
                is_entailed(&by_automaton(&posed, &Query::default(), Semantics::Finite))
                    .is_none_or(|expected| expected == found),
                "{below:?} {above:?} in\n{text}"
            );
        }
        inclusions += classes.subsumers.iter().flatten().count();
    }
    assert!(inclusions > 0);
}

#[test]
fn justifications_suffice_repairs_mend_and_proofs_cite_their_own_steps() {
    let mut explained = 0;
    for (features, seed) in seeds(12).flat_map(|seed| [("BOI", seed), ("OQG", seed)]) {
        let (head, lines, disjuncts) = Generator::new(features, seed).problem();
        let text = script(&head, &lines, &disjuncts);
        let (kb, queries) = parse(&text);
        let (query, options, budget) = (
            queries.get("q").cloned().unwrap_or_default(),
            Options::default(),
            Budget::unlimited(),
        );
        if is_entailed(&by_automaton(&kb, &query, Semantics::Finite)) != Some(true) {
            continue;
        }
        let mut justifier = Justifier::new(&kb, &query, kb.statements.len(), &options, &budget);
        let explanation = justifier.explain(2, 2, EFFORT);
        let mut entails = |keep: &dyn Fn(_) -> bool| {
            is_entailed(&by_automaton(
                justifier.restricted(kb.axioms().map(|(id, _)| id).filter(|&id| keep(id))),
                &query,
                Semantics::Finite,
            ))
        };
        for set in explanation
            .justifications
            .iter()
            .filter(|set| set.is_minimal)
            .map(|set| &set.statements)
        {
            assert_ne!(entails(&|id| set.contains(&id)), Some(false), "{text}");
            set.iter().for_each(|&gone| {
                assert_ne!(entails(&|id| id != gone && set.contains(&id)), Some(true), "{text}")
            });
        }
        for repair in &explanation.repairs {
            assert_ne!(entails(&|id| !repair.contains(&id)), Some(true), "{text}");
            repair.iter().for_each(|&back| {
                assert_ne!(
                    entails(&|id| id == back || !repair.contains(&id)),
                    Some(false),
                    "{text}"
                )
            });
        }
        let proof = prove(&kb, &query, Semantics::Finite, &budget).unwrap();
        let count = proof.steps.len();
        for (index, (step, _)) in proof.steps.iter().enumerate() {
            let end = if step.ladders.is_empty() { index } else { count };
            assert!(step.steps.iter().all(|&cited| cited < end), "{text}");
        }
        let facts = contradiction(&kb, &proof, &budget).unwrap().map(|ending| ending.facts);
        for (index, (_, premises)) in facts.iter().flatten().enumerate() {
            assert!(premises.steps.iter().all(|&cited| cited < count + index), "{text}");
        }
        explained += 1;
    }
    assert!(explained > 0);
}
