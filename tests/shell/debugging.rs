//! Snapshots of the commands for debugging an ontology.

use finent::Session;
use serde_json::Value;

use crate::transcripts::transcript;

#[test]
fn why_a_query_is_entailed() {
    insta::assert_snapshot!(transcript(
        "axiom chain: A <= exists r.A
         axiom A <= B
         assert A(a), A(b)
         query cycle: C(?x) | r(?x, ?y), r*(?y, ?x)
         why cycle --sets 5
         reset
         axiom A <= exists r*.B and not B and forall r.A
         why A"
    ));
}

#[test]
fn why_counting_is_inconsistent() {
    insta::assert_snapshot!(transcript(
        "axiom Monogamist <= atmost 1 spouse.top
         assert Monogamist(ann), spouse(ann, bob), spouse(ann, cid)
         check Rich(ann)
         why inconsistent
         set unique-names off
         why inconsistent"
    ));
}

#[test]
fn why_not() {
    insta::assert_snapshot!(transcript(
        "axiom Parent <= atleast 1 child.Person
         assert Parent(ann), Person(bob)
         check child(ann, ?y), ?y = bob | Person(ann)
         why
         why Person <= Parent
         why Persn"
    ));
}

#[test]
fn classes() {
    insta::assert_snapshot!(transcript(
        "axiom Bird <= Flier and Animal
         axiom Penguin <= Bird and not Flier
         axiom Emperor <= Penguin
         axiom Keeper <= exists feeds.Emperor
         axiom Beast == Animal
         axiom Bat <= Flier and Animal
         axiom Winged == Flier and Animal
         unsatisfiable
         classify
         entails Bat <= Winged
         entails Winged <= Bat
         satisfiable Keeper
         assert Keeper(kim)
         unsatisfiable"
    ));
}

#[test]
fn answers_and_comparison() {
    insta::assert_snapshot!(transcript(
        "axiom Part <= exists needs.Part
         assert Part(bolt), needs(car, bolt), Tool(saw)
         query circular(?x): needs*(?x, ?y), needs(?y, ?z), needs*(?z, ?y)
         answers circular
         answers circular --unrestricted
         compare circular"
    ));
}

#[test]
fn a_proof_ends_fact_by_fact() {
    insta::assert_snapshot!(transcript(
        "axiom A <= exists r.B
         axiom domain r <= D
         axiom role s <= t
         axiom D <= forall t.E
         assert A(a), s(a, b)
         query marked(?x): E(?x)
         why marked(b)
         why marked(a, b)
         axiom F <= A and not D
         unsatisfiable
         why
         query slip: s(x, y)
         assert exists r.B(a)"
    ));
}

#[test]
fn values_are_answers_whether_or_not_a_statement_spells_them() {
    let answers = |script: &str| {
        let report = Session::new().run(script).unwrap().pop().unwrap();
        assert!(report.is_ok(), "{report}");
        serde_json::from_str::<Value>(&report.json()).unwrap()["answers"].to_string()
    };
    let truths = answers("assert (atleast 2 d.xsd:boolean)(a)\nanswers d(a, ?v)");
    assert_eq!(truths, r#"[["false"],["true"]]"#);
    assert_eq!(answers("assert (exists d.xsd:boolean)(a)\nanswers d(a, ?v)"), "[]");
    for size in ["1", "2000000"] {
        let kb = format!("assert d(a, 1), A(a)\naxiom A <= atleast {size} r.not A\n");
        assert_eq!(answers(&(kb.clone() + "answers d(a, ?x) | A(?x)")), r#"[["a"],["1"]]"#);
        assert_eq!(answers(&(kb + "answers A(a), ?x = 7")), r#"[["7"]]"#);
    }
}

#[test]
fn one_more_than_the_largest_number_is_not_taken_for_it() {
    let script = format!("assert (atmost {0} r)(a)\nentails (atmost {0} r.A)(a)", u64::MAX);
    assert_ne!(Session::new().run(&script).unwrap()[0].verdict(), Some("not-entailed"));
}
