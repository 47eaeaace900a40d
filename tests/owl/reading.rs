use crate::{Desk, EXTENSIONS, functional, library, turtle};

#[test]
fn all_five_syntaxes_say_the_same() {
    let expected = Desk::with(library("ofn")).statements();
    insta::assert_snapshot!(expected.join("\n"));
    for extension in EXTENSIONS {
        let mut desk = Desk::with(library(extension));
        assert_eq!(desk.statements(), expected, "{extension}");
        assert_eq!(desk.verdict("query q: 'book writer'(atlas)\ncheck"), "not-entailed");
    }
}

#[test]
fn the_logic_is_named() {
    for (ontology, logic) in [
        (library("ofn"), "SIQ(D)"),
        (functional("SubObjectPropertyOf(:r :s) InverseFunctionalObjectProperty(:r)"), "ALCHIF"),
        (functional("SubClassOf(ObjectHasSelf(:r) ObjectOneOf(:a))"), "SRO"),
    ] {
        assert_eq!(Desk::new().load("some.ofn", ontology).unwrap()["logic"], logic);
    }
}

#[test]
fn encodings_and_line_ends_do_not_matter() {
    let text = library("rdf").replace("gazetteer", "répertoire");
    let expected = Desk::with(&text).statements();
    let utf16 = format!("\u{feff}{}", text.replace("UTF-8", "UTF-16"));
    for bytes in [
        format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes(),
        utf16.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        encoding_rs::MACINTOSH.encode(&text.replace("UTF-8", "macintosh")).0.into_owned(),
    ] {
        assert_eq!(Desk::with(bytes).statements(), expected);
    }
}

#[test]
fn what_is_not_understood_blocks_consistency_until_set_aside() {
    let mut desk = Desk::new();
    let adult =
        "DataSomeValuesFrom(:age DatatypeRestriction(xsd:int xsd:minInclusive \"18\"^^xsd:int))";
    desk.write(
        "people.ofn",
        functional(&format!(
            "ClassAssertion(:Adult :ann)\nHasKey(:Adult () (:id))\nSubClassOf(:Adult {adult})"
        )),
    );
    insta::assert_snapshot!(desk.run("load FOLDER/people.ofn"));
    assert_eq!(desk.verdict("consistent"), "unknown");
    assert_eq!(desk.verdict("set-aside\nconsistent"), "consistent");
    assert_eq!(desk.verdict("reload\nconsistent"), "consistent");
    assert_eq!(desk.verdict("undo\nundo\nconsistent"), "unknown");
}

#[test]
fn no_triple_is_dropped_silently() {
    for (triples, construct) in [
        (":A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :r ] .", "incomplete expression"),
        (":A rdfs:subClassOf [ owl:someValuesFrom :B ] .", "missing owl:onProperty"),
        (":A rdfs:subClassOf _:x . _:x owl:complementOf _:x .", "circular expression"),
        (":A owl:unionOf _:x . _:x rdf:first :B ; rdf:rest _:x .", "circular list"),
        (":A owl:subClassOf :B .", "owl:subClassOf"),
        (":A owl:hasKey (:r) .", "HasKey"),
        ("[] a <http://www.w3.org/2003/11/swrl#Imp> .", "SWRL rule"),
        (":r a owl:ObjectProperty . :a :r 1 .", "literal in place of an individual"),
        (":a :d \"x\"^^xsd:int .", "literal that is no xsd:int"),
        (":d rdfs:range owl:real .", "datatype owl:real"),
        (
            ":A rdfs:subClassOf [ owl:onProperty :r ; owl:cardinality -1 ] .",
            "cardinality out of range",
        ),
    ] {
        let report = Desk::new().load("odd.ttl", turtle(triples)).unwrap();
        assert_eq!(report["not_understood"][0]["construct"], construct);
    }
}

#[test]
fn the_top_and_bottom_properties_keep_their_meaning() {
    let mut desk = Desk::with(functional(
        "ClassAssertion(ObjectAllValuesFrom(owl:topObjectProperty :A) :a) Declaration(NamedIndividual(:b))
         SubObjectPropertyOf(:r owl:bottomObjectProperty)",
    ));
    let reports = desk.session.run("set unique-names on\nconsistent").unwrap();
    let report: serde_json::Value = serde_json::from_str(&reports[1].json()).unwrap();
    let members = report["witness"]["concepts"].as_object().unwrap().values().next().unwrap();
    assert_eq!(members.as_array().unwrap().len(), 2);
    let is_empty = |line: &String| line.contains("bottomObjectProperty <= bottom");
    assert!(desk.statements().iter().any(is_empty));
}

#[test]
fn defined_datatypes_stand_for_their_ranges() {
    let mut desk = Desk::with(turtle(
        ":d rdfs:range :Small . :Small a rdfs:Datatype ; owl:equivalentClass :Bit .
         :Bit a rdfs:Datatype ; owl:oneOf (0 1) .
         :e rdfs:range :Undefined . :Undefined a rdfs:Datatype .",
    ));
    assert_eq!(desk.session.warnings().len(), 1);
    insta::assert_snapshot!(desk.statements().join("\n"));
}

#[test]
fn blank_nodes_of_two_files_are_distinct() {
    let mut desk = Desk::with(turtle("_:x a :A . :A owl:disjointWith :B ."));
    desk.load("second.ttl", turtle("_:x a :B .")).unwrap();
    assert_eq!(desk.verdict("consistent"), "consistent");
}

#[test]
fn a_script_may_open_like_turtle() {
    let mut desk = Desk::new();
    desk.load("notes.txt", "prefix : <http://example.org/t#>\nassert :A(:a)").unwrap();
    assert_eq!(desk.statements(), ["assert A(a)"]);
}

#[test]
fn relative_names_do_not_depend_on_where_the_file_is() {
    let mut desk = Desk::new();
    let nothing =
        "<http://www.w3.org/2000/01/rdf-schema#subClassOf> <http://www.w3.org/2002/07/owl#Nothing>";
    desk.load(
        "some/folder/plain.ttl",
        format!("@prefix x: <http://x/> .\n<A> {nothing} .\n<#B> {nothing} ."),
    )
    .unwrap();
    let json = desk.session.run("unsatisfiable").unwrap()[0].json();
    assert!(
        json.contains(r#""http://example.org/A""#)
            && json.contains(r#""http://example.org/plain.ttl#B""#),
        "{json}"
    );
}

#[test]
fn accents_and_pasted_characters_make_no_difference() {
    let mut desk = Desk::with(turtle(":a a :Cafe\u{301} ."));
    desk.load("more.ofn", functional("SubClassOf(:Café\u{a0}:B)\u{200b}")).unwrap();
    assert!(desk.session.warnings().concat().contains("U+00A0"));
    desk.load("name.ttl", turtle(":a :name “Zoe\u{308}” .")).unwrap();
    desk.load("e\u{301}.rq", "ASK {\u{a0}?x a :B, :Café ; :name \"Zoë\" }").unwrap();
    assert!(desk.run("check é").starts_with("entailed"));
}
