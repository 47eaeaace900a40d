use super::generate::{Generator, script};
use super::{by_automaton, is_entailed, seeds, smallest_counter_model};
use crate::reason::{Doubt, Semantics, Verdict};
use crate::syntax::testing::parse;

/// The automaton never says "entailed" where the search has a counter-model, and the two semantics
/// fit together. In the decided fragment only the work limit may leave it without a verdict.
fn agrees_with_the_search(features: &'static str, is_decided: bool) {
    let (mut faults, mut counts) = (Vec::new(), [0usize; 3]);
    for seed in seeds(40) {
        let (head, lines, disjuncts) = Generator::new(features, seed).problem();
        let text = format!("# {features} {seed}\n{}", script(&head, &lines, &disjuncts));
        let (kb, queries) = parse(&text);
        let query = queries.get("q").cloned().unwrap_or_default();
        let [finite, unrestricted] = [Semantics::Finite, Semantics::Unrestricted]
            .map(|semantics| by_automaton(&kb, &query, semantics));
        counts[is_entailed(&finite).map_or(2, usize::from)] += 1;
        let has_model =
            is_entailed(&finite) == Some(false) || smallest_counter_model(&kb, &query).is_some();
        // These logics have the finite model property, so without a query the semantics agree.
        let must_agree = disjuncts.is_empty()
            && !(features.contains('I') && features.contains(['Q', 'L']))
            && !features.contains(['T', 'R']);
        let is_stuck = |verdict: &Verdict| {
            matches!(verdict, Verdict::Unknown(Doubt::NoWitness))
                || is_decided && matches!(verdict, Verdict::Unknown(Doubt::Outside(_)))
        };
        let fault = match (is_entailed(&finite), is_entailed(&unrestricted)) {
            (Some(true), _) | (_, Some(true)) if has_model => {
                "entailed, but there is a counter-model"
            }
            (Some(true), Some(false)) if must_agree => "consistent only in the infinite",
            _ if is_stuck(&finite) || is_stuck(&unrestricted) => {
                "a run that stands for no counter-model"
            }
            (None, _) | (_, None) => {
                eprintln!(
                    "{text}# undecided: {:?}\n",
                    [&finite, &unrestricted].map(|verdict| {
                        if let Verdict::Unknown(doubt) = verdict { Some(doubt) } else { None }
                    })
                );
                continue;
            }
            _ => continue,
        };
        faults.push(format!("{text}# fault: {fault}\n"));
    }
    eprintln!("# {features}: {counts:?} not entailed, entailed, unknown");
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(
        counts[0] > 0
            && counts[1] > 0
            && counts[2] * if is_decided { 20 } else { 3 } <= counts[0] + counts[1],
        "{counts:?}"
    );
}

#[test]
fn inverses_and_nominals_agree_with_the_search() {
    ["I", "OI", "BI", "BOI", "BOIN"]
        .into_iter()
        .for_each(|features| agrees_with_the_search(features, true));
}

#[test]
fn counting_agrees_with_the_search() {
    ["OQ", "BQ", "BOQN"].into_iter().for_each(|features| agrees_with_the_search(features, true));
}

#[test]
fn counting_over_closures_agrees_with_the_search() {
    ["QGL", "OQGL", "BG", "BL"]
        .into_iter()
        .for_each(|features| agrees_with_the_search(features, true));
}

#[test]
fn role_axioms_are_sound() {
    ["OIH", "BIHT", "OIHTR", "BHQGL", "BTQ"]
        .into_iter()
        .for_each(|features| agrees_with_the_search(features, false));
}

#[test]
fn inverses_with_counting_and_data_are_sound() {
    ["IQ", "BOIQN", "BIHQN", "OIHTQGLN", "BQDN"]
        .into_iter()
        .for_each(|features| agrees_with_the_search(features, false));
}

/// Each character in place of another, wherever it is a whole name.
fn renamed(text: &str, rename: impl Fn(&str) -> Option<&'static str>) -> String {
    let words = text.split_inclusive(|c: char| !c.is_alphanumeric());
    words
        .map(|piece| piece.split_at(piece.trim_end_matches(|c: char| !c.is_alphanumeric()).len()))
        .map(|(word, rest)| format!("{}{rest}", rename(word).unwrap_or(word)))
        .collect()
}

#[test]
fn verdicts_survive_renaming_reordering_and_inverting() {
    for (features, seed) in seeds(25).flat_map(|seed| [("BOI", seed), ("OQGL", seed)]) {
        let mut generator = Generator::new(features, seed);
        let (head, mut lines, mut disjuncts) = generator.problem();
        let body = script("", &lines, &disjuncts);
        generator.rng.shuffle(&mut lines);
        generator.rng.shuffle(&mut disjuncts);
        let swaps = [
            ("A", "Z"),
            ("B", "A"),
            ("r", "s"),
            ("s", "r"),
            ("a", "b"),
            ("b", "a"),
            ("x0", "x1"),
            ("x1", "x0"),
        ];
        let swap = |word: &str| swaps.iter().find(|pair| pair.0 == word).map(|pair| pair.1);
        let individuals = head.lines().find(|line| line.starts_with("individual")).unwrap();
        let mut variants = vec![
            script(&head, &lines, &disjuncts),
            renamed(&format!("{individuals}\n{body}"), swap),
        ];
        if features.contains('I') {
            variants.push(
                head.clone()
                    + &renamed(&body, |word| {
                        [("r", "r-"), ("s", "s-")]
                            .iter()
                            .find(|pair| pair.0 == word)
                            .map(|pair| pair.1)
                    })
                    .replace("--", ""),
            );
        }
        let verdicts = |text: &str| {
            let (kb, queries) = parse(text);
            let query = queries.get("q").cloned().unwrap_or_default();
            [Semantics::Finite, Semantics::Unrestricted]
                .map(|semantics| is_entailed(&by_automaton(&kb, &query, semantics)))
        };
        let original = verdicts(&(head + &body));
        for variant in variants {
            let agree = original
                .into_iter()
                .zip(verdicts(&variant))
                .all(|(one, other)| one.zip(other).is_none_or(|(one, other)| one == other));
            assert!(agree, "{body}\n{variant}");
        }
    }
}

/// Problems that once had a wrong verdict, or none, each with whether its query is finitely entailed.
#[test]
fn hard_corners_are_decided() {
    let corners = [
        // A bound over a transitive role does not pass its trigger on.
        ("axiom transitive r\naxiom A <= atmost 2 r.top and exists r.not A\nassert A(a)", false),
        // All nodes of an anchor reach the same counted anchors.
        (
            "axiom A or B <= exists r.B\n\
             axiom not B <= {a} or exists r.A\n\
             axiom B <= atleast 3 r.top and atmost 1 r*.A and atmost 1 r*.B\n\
             assert A(a), r(b, a), r(c, a)",
            false,
        ),
        // An anchor counts once toward an at-least over a closure.
        ("axiom A <= exists r.A and atleast 3 r*.{a}\naxiom B <= atmost 2 r*.B\nassert A(a)", true),
        // Both truth values are needed, and one is asserted.
        (
            "data p\n\
             axiom top <= exists r.top and atleast 2 p.xsd:boolean\n\
             assert p(a, true), p(b, false)",
            false,
        ),
        // Symmetric edges and loops lie on cycles.
        ("axiom symmetric r\nassert (exists r.top)(a)\nquery q: r+(?x, ?x)", true),
        ("axiom reflexive r\naxiom transitive r\nquery q: r(?x, ?x)", true),
        // The edge to blame for a false match is not the newest on it.
        (
            "axiom A <= exists r.A\n\
             axiom C <= exists r.C and not A\n\
             axiom top <= exists r.(atleast 3 r.C)\n\
             assert A(a), r*(b, a)\n\
             query q: r(?x, ?y), r*(?y, ?z), r(?y, ?w), r(?z, ?w), r(?x, ?w), A(?y)",
            false,
        ),
    ];
    for (text, expected) in corners {
        let (kb, queries) = parse(text);
        let verdict =
            by_automaton(&kb, &queries.get("q").cloned().unwrap_or_default(), Semantics::Finite);
        assert_eq!(is_entailed(&verdict), Some(expected), "{text}");
    }
}
