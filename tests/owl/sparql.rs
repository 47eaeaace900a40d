use crate::{Desk, library};

#[test]
fn patterns_become_unions_of_conjunctions() {
    let mut desk = Desk::with(library("ttl"));
    desk.load("cited.rq", include_str!("data/cited.rq")).unwrap();
    desk.load("paths.rq", "ASK { ?x (^:cites)*|:wrote ?y . ?y owl:sameAs :atlas }").unwrap();
    desk.load("all.rq", "SELECT DISTINCT * { ?x a owl:Thing ; :pages ?n }").unwrap();
    let mut lines = desk.statements();
    lines.retain(|line| line.starts_with("query"));
    insta::assert_snapshot!(lines.join("\n"));
}

#[test]
fn other_constructs_are_named() {
    let mut desk = Desk::with(library("ttl"));
    for (query, construct) in [
        ("SELECT ?x { ?x a :Book OPTIONAL { ?x :pages ?n } }", "OPTIONAL"),
        ("ASK { ?x :pages ?n filter(?n > 1) }", "FILTER"),
        ("SELECT ?x { ?x a :Book } LIMIT 1", "LIMIT"),
        ("SELECT (COUNT(?x) AS ?n) { ?x a :Book }", "COUNT"),
        ("CONSTRUCT WHERE { ?x a :Book }", "CONSTRUCT"),
        ("ASK { { SELECT ?x { ?x a :Book } } }", "subquery"),
        ("ASK { ?x ?p ?y }", "variable in place of a property"),
        ("ASK { ?x a ?class }", "in place of a class"),
        ("ASK { ?x :cites? ?y }", "zero-or-one"),
        ("ASK { ?x !:cites ?y }", "negated property set"),
        ("ASK { ?x (:cites|:wrote)* ?y }", "alternative path"),
        ("ASK { ?x rdfs:subClassOf :Book }", "rdfs:subClassOf"),
        ("ASK { ?x :pages ?n . ?n a :Book }", "?n stands both"),
        ("SELECT ?x { { ?x a :Book } UNION { ?y a :Book } }", "every branch"),
        ("ASK { ?x nowhere:p ?y }", "prefix"),
        (&format!("ASK {{ ?x {}:cites{} ?y }}", "(".repeat(999), ")".repeat(999)), "nests deeper"),
        (&format!("ASK {{ {} }}", "?x :cites|:wrote ?y . ".repeat(40)), "multiplied out"),
    ] {
        let error = desk.load("bad.rq", query).unwrap_err();
        assert!(error["error"].as_str().unwrap().contains(construct), "{query}: {error}");
    }
}

#[test]
fn a_name_that_no_ontology_has_is_warned_of() {
    let mut desk = Desk::with(library("ttl"));
    desk.load("slip.rq", "ASK { ?x a :Boook }").unwrap();
    assert!(desk.session.warnings()[0].contains("library#Book>?"));
}
