use super::generate::{Generator, script};
use super::{is_entailed, seeds, smallest_counter_model};
use crate::budget::Budget;
use crate::reason::{Engine, Options, Semantics, answers, check, classify};
use crate::syntax::testing::try_parse;

const WORDS: [&str; 30] = [
    "A",
    "B",
    "top",
    "bottom",
    "{a}",
    "{a, b}",
    "{1}",
    "xsd:integer",
    "1",
    "a",
    "_:x",
    "?x0",
    "?x1",
    "r",
    "r-",
    "r*",
    "r+",
    "r-*",
    "p",
    "0",
    "2",
    "18446744073709551615",
    "exists",
    "forall",
    "atleast",
    "atmost",
    "exactly",
    "==",
    "and",
    "or",
];

/// Words that can mostly stand in for each other.
fn kind(word: &str) -> usize {
    match word {
        _ if word.starts_with(['?', '_']) || ["a", "b", "c", "d", "e", "true"].contains(&word) => 0,
        _ if word.starts_with(|c: char| c.is_ascii_digit()) => 1,
        _ if ["r", "s", "t", "p", "u"].contains(&word.trim_end_matches(['-', '*', '+'])) => 2,
        "exists" | "forall" => 3,
        "atleast" | "atmost" | "exactly" => 4,
        "<=" | "==" => 5,
        "and" | "or" => 6,
        _ => 7,
    }
}

/// Scripts with words swapped at random: whatever still parses gets a verdict or "unknown", without
/// a panic, and never "entailed" beside a counter-model.
#[test]
fn mutated_scripts_reach_a_sound_verdict() {
    let mut parsed = 0;
    for seed in seeds(120) {
        let mut generator =
            Generator::new(["BOIQGLHTRDN", "OQGL", "BQDN"][seed as usize % 3], seed);
        let (head, lines) = generator.knowledge_base();
        let query = [
            "r(?x0, ?x1), r*(?x1, ?x0), A(?x1)",
            "r(?x0, ?x1), s(?x0, ?x2), ?x2 = ?x1 | B(a)",
            "r(?x0, ?x1), r(?x2, ?x1), (exists r.B)(?x1)",
        ];
        let mut text = script("", &lines, &[query[generator.rng.usize(..3)].into()]);
        for _ in 0..12 {
            let mut pieces: Vec<String> =
                text.split_inclusive([' ', '\n', '.', '(', ')', ',']).map(String::from).collect();
            let chosen = generator.rng.usize(..pieces.len());
            let (word, end) = pieces[chosen].split_at(pieces[chosen].len() - 1);
            let alike: Vec<&str> = WORDS
                .into_iter()
                .filter(|other| kind(other) == kind(word) || kind(word) + kind(other) == 1)
                .collect();
            pieces[chosen] = format!("{}{end}", generator.rng.choice(alike).unwrap());
            if try_parse(&(head.clone() + &pieces.concat())).is_ok() {
                text = pieces.concat();
                parsed += 1;
            }
        }
        let text = head + &text;
        let (kb, queries) = try_parse(&text).unwrap();
        let (query, budget) =
            (queries.values().next().cloned().unwrap_or_default(), Budget::unlimited());
        let semantics = if seed % 2 == 0 { Semantics::Finite } else { Semantics::Unrestricted };
        let options = Options { semantics, engine: Engine::Automaton, witness_limit: 1000 };
        let verdict = budget
            .within(3_000_000, || Ok(check(&kb, &query, &options, &budget)))
            .unwrap()
            .unwrap();
        assert!(
            is_entailed(&verdict) != Some(true) || smallest_counter_model(&kb, &query).is_none(),
            "{text}"
        );
        budget.within(500_000, || classify(&kb, true, &options, &budget)).unwrap();
        budget.within(500_000, || answers(&kb, &query, &options, &budget)).unwrap();
    }
    assert!(parsed > 100);
}
