use crate::{Desk, EXTENSIONS, functional};

const AXIOMS: &str = r#"
    SubClassOf(ObjectUnionOf(:A ObjectHasSelf(:r)) ObjectExactCardinality(2 ObjectInverseOf(:r) ObjectOneOf(:a :b)))
    SubClassOf(:A DataAllValuesFrom(:d DataComplementOf(DataOneOf("a \"b\" <&\\"@en "1.5"^^xsd:float))))
    DisjointUnion(:A :B :C)
    SubObjectPropertyOf(ObjectPropertyChain(:r ObjectInverseOf(:s)) :r)
    DisjointObjectProperties(:r :s :t)
    AsymmetricObjectProperty(:s)
    FunctionalDataProperty(:d)
    ObjectPropertyDomain(:r ObjectComplementOf(:B))
    ObjectPropertyAssertion(:r :a _:x)
    NegativeObjectPropertyAssertion(:s :a :b)
    NegativeDataPropertyAssertion(:d :a "true"^^xsd:boolean)
    SameIndividual(:b :c)"#;

#[test]
fn what_is_saved_as_owl_loads_as_the_same() {
    let anonymous = |line: &String| line.split("_:").next().unwrap().to_owned();
    for extension in EXTENSIONS {
        let mut desk = Desk::with(functional(AXIOMS));
        let expected: Vec<_> = desk.statements().iter().map(anonymous).collect();
        desk.run(&format!("save FOLDER/out.{extension}\nreset\nload FOLDER/out.{extension}"));
        assert_eq!(
            Vec::from_iter(desk.statements().iter().map(anonymous)),
            expected,
            "{extension}"
        );
    }
}

#[test]
fn disjointness_and_unique_names_survive() {
    for extension in EXTENSIONS {
        let mut desk = Desk::with(functional("DisjointClasses(:A :B :C) ClassAssertion(:B :a)"));
        desk.run(&format!("set unique-names on\nindividual 'b c'\nsave FOLDER/out.{extension}\nreset\nload FOLDER/out.{extension}"));
        let statements = desk.statements().join("\n");
        assert!(statements.contains("a != 'b%20c'") && statements.contains("B, C"), "{statements}");
    }
}

#[test]
fn what_owl_cannot_express_is_listed() {
    let script = "axiom A <= exists r*.B\naxiom B <= A\nassert r*(a, b)\nquery q: A(?x)\nset width 200\nsave FOLDER/out.ofn";
    insta::assert_snapshot!(Desk::new().run(script));
}

#[test]
fn a_witness_is_saved_as_an_abox() {
    let mut desk = Desk::new();
    desk.run(
        "axiom A <= exists r.not A\nassert A(a)\nconsistent\nsave FOLDER/witness.ttl --witness",
    );
    desk.run("reset\nload FOLDER/witness.ttl");
    insta::assert_snapshot!(desk.statements().join("\n"));
}

#[test]
fn owl_xml_has_full_iris_where_other_tools_expect_them() {
    let mut desk = Desk::new();
    desk.run("axiom A <= bottom\nsave FOLDER/out.owx");
    let text = std::fs::read_to_string(desk.folder.path().join("out.owx")).unwrap();
    assert!(text.contains(r#" IRI="http://www.w3.org/2002/07/owl#Nothing""#), "{text}");
    assert!(text.contains(r#" IRI="http://example.org/finent#A""#), "{text}");
}

#[test]
fn anonymous_individuals_and_odd_names_keep_their_meaning() {
    let script = "axiom A <= {_:n}\nassert A(a), s(b, _:m), s(_:m, _:m), t(_:k, _:k), r(a, 'true'), 'some'(a)";
    for extension in EXTENSIONS {
        let mut desk = Desk::new();
        desk.run(&format!("{script}\nsave FOLDER/x.{extension}\nreset\nload FOLDER/x.{extension}"));
        let verdicts = desk.run(
            "expect consistent\nexpect s(?x, ?x), t(?y, ?y), r(a, ?z), A(a), 'some'(a) entailed",
        );
        assert_eq!(verdicts.matches("ok: ").count(), 2, "{extension}: {verdicts}");
    }
}

#[test]
fn a_file_that_would_not_load_is_not_written() {
    let mut desk = Desk::new();
    let path = desk.folder.path().join("x.omn");
    let script = format!("axiom role r o s <= t-\nsave {}", path.display());
    assert!(desk.session.run(&script).unwrap_err().to_string().contains(".ofn"));
    assert!(!path.exists());
}
