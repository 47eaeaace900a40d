//! The commands that walk through the proof: what they print, and that it agrees with `check`.

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use serde_json::Value;

use crate::transcripts::transcript;

const CHAIN: &str = "axiom A <= exists r.A
    assert A(a)
    query home: r(a, ?y), r*(?y, a)
    query cycle: r(?x, ?y), r*(?y, ?x)";

const HUB: &str = "axiom A <= exists r.A and exists s.{hub}
    assert A(a)
    query triangle: r(?x, ?y), s(?x, ?z), s(?y, ?z)";

const DIAMOND: &str = "axiom Start <= exists s.A
    axiom A <= exists r.B and exists r.C and atmost 1 r*.D
    axiom B or C <= exists r.D
    axiom B and C <= bottom
    assert Start(a)
    query shortcut: A(?x), r(?x, ?w), D(?w)
    query diamond: B(?y), C(?z), r(?y, ?w), r(?z, ?w)";

/// Makes a test that compares what the commands print after a problem with its snapshot.
macro_rules! snapshots {
    ($($name:ident: $problem:expr, $commands:expr;)*) => {$(
        #[test]
        fn $name() {
            let text = transcript(&format!("{}\n{}", $problem, $commands.replace("; ", "\n")));
            insta::assert_snapshot!(text);
        }
    )*};
}

snapshots! {
    logic: DIAMOND, "logic; axiom atleast 3 s*.A <= B; axiom C <= exists r-.top; logic";
    normalise: CHAIN, "normalise; axiom exists r*.(A or B) <= forall s*.C; assert (not B)(a); \
        query far: (exists s.C)(?x), r-+(?x, a); normalise; normalise far --script";
    stickify: DIAMOND, "stickify; remove 2; stickify";
    eliminate_nominals: HUB, "eliminate-nominals; eliminate-nominals --choices; \
        eliminate-nominals --choice 2; eliminate-nominals --choice 3";
    local_anchors: DIAMOND, "eliminate-nominals";
    eliminate_roles: HUB, "eliminate-roles";
    localize: CHAIN, "localize; localize --unrestricted; localize A(?x)";
    fragments: "query q: A(?x), r*(?x, ?y), r*(?y, ?z)", "set rows 5; fragments";
    types: DIAMOND, "types shortcut A, B, C; concept E, F; set rows 6; types; types shortcut";
    step: CHAIN, "step; step 5; states; step 100; step; step --restart; step 0";
    states: CHAIN, "states; states --unrestricted; set ascii on; states home";
    decompose: DIAMOND, "decompose; decompose shortcut; export decomposition dot";
}

/// The JSON of the last command of a script.
fn last(script: &str) -> Value {
    let reports = finent::Session::new().run(script).unwrap_or_else(|it| panic!("{it}\n{script}"));
    serde_json::from_str(&reports.last().unwrap().json()).unwrap()
}

#[test]
fn pipeline() {
    let mut report = last(&format!("{DIAMOND}\npipeline"));
    let rows = report["tables"][0]["rows"].as_array_mut().unwrap();
    let untimed = |row: &mut Value| {
        assert!(row.as_array_mut().unwrap().pop().unwrap().as_str().unwrap().ends_with(" ms"));
        row.to_string() + "\n"
    };
    insta::assert_snapshot!(rows.iter_mut().map(untimed).collect::<String>());
    assert_eq!(report["exact"], false);
    assert_eq!(last(&format!("{DIAMOND}\npipeline --exact"))["exact"], true);
}

#[test]
fn check_finishes_a_test_and_a_change_restarts_it() {
    assert_eq!(last(&format!("{CHAIN}\nstep 2\nstep\nstates"))["steps"], 3);
    assert_eq!(last(&format!("{CHAIN}\nstep 2\ncheck\nstates"))["verdict"], "entailed");
    assert_eq!(last(&format!("{CHAIN}\nstep 2\nassert B(a)\nstep"))["steps"], 1);
}

#[test]
fn a_limit_ends_each_command_with_unknown() {
    for command in ["normalise", "eliminate-roles", "types", "states", "step", "decompose"] {
        assert_eq!(last(&format!("{CHAIN}\n{command} --timeout 0"))["verdict"], "unknown");
    }
}

#[test]
fn the_normal_form_of_owl_constructs_loads_again() {
    let problem = "data age\naxiom Adult == exists age.xsd:integer\naxiom transitive r
        axiom X1 <= r Self\nassert age(a, 42), r(a, b), r(b, c), X1(c)
        query sure: Adult(?x), age(?x, 42), r(?x, c), r(c, c)\nquery unsure: Adult(b)";
    let script = last(&format!("{problem}\nstickify"))["script"].as_str().unwrap().to_owned();
    assert_eq!(last(&format!("{script}check sure"))["verdict"], "entailed");
    assert_eq!(last(&format!("{script}check unsure"))["verdict"], "not-entailed");
}

/// Draws small problems in ALCOI⁺, or in ALCOQ⁺.
struct Dice {
    random: TestRng,
    counts: bool,
}

impl Dice {
    fn pick(&mut self, words: &[&'static str]) -> &'static str {
        words[self.random.random_range(0..words.len())]
    }

    fn concept(&mut self, depth: usize) -> String {
        let restrictions: &[&str] = match self.counts {
            true => &["exists r.", "forall r.", "atleast 2 r.", "atmost 1 r.", "forall r*."],
            false => &["exists r.", "exists r.", "forall r-.", "exists r-.", "exists r*."],
        };
        match self.random.random_range(0..if depth == 0 { 1 } else { 5 }) {
            0 => self.pick(&["A", "B", "A", "B", "not A", "not B", "{b}"]).into(),
            1 => {
                let joint = self.pick(&["and", "or"]);
                format!("({} {joint} {})", self.concept(depth - 1), self.concept(depth - 1))
            }
            _ => format!("{}{}", self.pick(restrictions), self.concept(depth - 1)),
        }
    }

    fn problem(seed: u32) -> String {
        let random = TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(8));
        let mut dice = Self { random, counts: seed.is_multiple_of(2) };
        let mut text = format!("concept A, B\nassert A(a){}\n", dice.pick(&["", ", r(a, b)"]));
        for left in ["A", "B"] {
            text += &format!("axiom {left} <= {}\n", dice.concept(2));
        }
        let first = dice.pick(&["r(?x, ?y)", "r(?x, ?y), B(?y)", "r(?x, ?z), r(?y, ?z), B(?x)"]);
        let second = dice.pick(&["r*(?y, ?x)", "r(?y, ?x)", "r(?y, b)", "A(?y)", "r*(?y, b)"]);
        text + &format!("query q: {first}, {second}\n")
    }
}

fn verdict(problem: &str) -> Value {
    last(&format!("{problem}check q"))["verdict"].take()
}

#[test]
fn the_sticky_form_and_the_test_have_the_verdict_of_check() {
    for problem in (0..60).map(Dice::problem) {
        let (expected, sticky) = (verdict(&problem), last(&format!("{problem}stickify")));
        assert_eq!(verdict(sticky["script"].as_str().unwrap()), expected, "{problem}");
        assert_eq!(last(&format!("{problem}step 100000"))["verdict"], expected, "{problem}");
    }
}

#[test]
fn a_query_is_entailed_exactly_if_it_is_in_each_instance() {
    let mut entailed = 0;
    for problem in (0..60).map(Dice::problem) {
        let listed = last(&format!("{problem}eliminate-nominals --choices --all"));
        let holds = (1..=listed["choices"].as_array().unwrap().len()).all(|choice| {
            let instance = last(&format!("{problem}eliminate-nominals --choice {choice}"));
            let script = instance["script"].as_str().unwrap();
            assert!(instance["exact"] == true && !script.contains('{'), "{problem}{script}");
            verdict(script) == "entailed"
        });
        assert_eq!(holds, verdict(&problem) == "entailed", "{problem}");
        entailed += usize::from(holds);
    }
    assert!((5..55).contains(&entailed), "{entailed}");
}

#[test]
fn a_type_is_realised_exactly_if_a_counter_model_has_it() {
    for problem in (0..30).map(Dice::problem) {
        let listed = last(&format!("{problem}types"));
        let types = listed["types"].as_array().unwrap();
        assert_eq!(types.len(), 4);
        for row in types {
            let has = |name: &str| row["has"].as_array().unwrap().contains(&name.into());
            let [a, b] = ["A", "B"].map(|name| if has(name) { "" } else { "not" });
            let wanted = format!("{problem}assert (exists somewhere.({a} A and {b} B))(a)\n");
            assert_eq!(row["status"] == "realised", verdict(&wanted) == "not-entailed", "{wanted}");
        }
    }
}

#[test]
fn decompositions_are_safe_and_well_connected_and_their_weak_types_exact() {
    for problem in (0..60).map(Dice::problem).filter(|it| verdict(it) == "not-entailed") {
        let report = last(&format!("{problem}decompose"));
        assert!(report["safe"] == true && report["well-connected"] == true, "{problem}");
        let tables = report["tables"].as_array().unwrap().iter();
        let types = tables.filter(|table| table["columns"][1] == "Q-type");
        let mut rows = types.flat_map(|table| table["rows"].as_array().unwrap());
        assert!(rows.all(|row| row[2] == "the same"), "{problem}");
    }
}
