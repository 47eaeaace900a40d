use crate::{Desk, EXTENSIONS, functional, library, turtle};

const RDF: &str =
    r#"<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="urn:t:">"#;

/// The message and the line of the error, which must leave the session as it was.
fn refusal(content: &str) -> (String, Option<u64>) {
    let mut desk = Desk::new();
    desk.run("assert A(a)");
    let error = desk.load("bad.owl", content).unwrap_err();
    assert_eq!(desk.statements(), ["assert A(a)"]);
    (error["error"].as_str().unwrap().to_owned(), error["line"].as_u64())
}

#[test]
fn a_truncated_file_is_an_error_with_a_line() {
    for extension in EXTENSIONS {
        let text = library(extension);
        let cut = &text[..text.rfind("pages").unwrap() + 5];
        assert_eq!(refusal(cut).1, Some(cut.lines().count() as u64), "{extension}");
    }
    let text = library("rdf");
    assert!(refusal(text.trim_end().trim_end_matches("</rdf:RDF>")).0.contains("ends inside"));
}

#[test]
fn what_is_no_ontology_is_called_so() {
    assert_eq!(refusal(&library("rdf").replace("-->", "--> stray")).1, Some(3));
    assert!(refusal("").0.contains("none of RDF/XML"));
    assert!(refusal("<!DOCTYPE html>\n<html></html>").0.contains("<html>"));
}

#[test]
fn runaway_entities_are_refused() {
    let level = |n: usize| format!("<!ENTITY e{n} \"{}\">", format!("&e{};", n + 1).repeat(10));
    let doubling: String = (0..12).map(level).chain(["<!ENTITY e12 \"\">".into()]).collect();
    for entities in [&doubling, "<!ENTITY e0 \"&e0;\">"] {
        let text = format!("<!DOCTYPE rdf:RDF [{entities}]>{RDF}<A><p>&e0;</p></A></rdf:RDF>");
        assert!(refusal(&text).0.contains("entities expand"));
    }
    let text = format!("<!DOCTYPE rdf:RDF [<!ENTITY e SYSTEM 'other.xml'>]>{RDF}&e;</rdf:RDF>");
    assert!(refusal(&text).0.contains("another file"));
}

fn nested(depth: usize) -> [String; 5] {
    let around = |open: &str, inner: &str, close: &str| {
        format!("{}{inner}{}", open.repeat(depth), close.repeat(depth))
    };
    let class = r#"<Class IRI="urn:t:A"/>"#;
    [
        format!("{RDF}{}</rdf:RDF>", around("<A><p>", "<A/>", "</p></A>")),
        turtle(&format!(":A rdfs:subClassOf {} .", around("[ owl:complementOf ", ":B", " ]"))),
        format!(
            r#"<Ontology xmlns="http://www.w3.org/2002/07/owl#"><SubClassOf>{class}{}</SubClassOf></Ontology>"#,
            around("<ObjectComplementOf>", class, "</ObjectComplementOf>")
        ),
        functional(&format!("SubClassOf(:A {})", around("ObjectComplementOf(", ":B", ")"))),
        format!("Prefix: : <urn:t:>\nClass: :A SubClassOf: {}", around(":r some ", ":B", "")),
    ]
}

#[test]
fn nesting_is_taken_up_to_a_limit() {
    let brackets = format!("{}:B{}", ":r min 2 (:C or not ".repeat(1_990), ")".repeat(1_990));
    let manchester = format!("Prefix: : <urn:t:>\nClass: :A SubClassOf: {brackets}");
    assert!(!Desk::with(manchester).statements().is_empty());
    let annotations = format!("Class: <urn:A> {}", "Annotations: ".repeat(30_000));
    assert!(refusal(&annotations).0.contains("nests deeper"));
    for text in &nested(11_990)[..4] {
        assert!(!Desk::with(text).statements().is_empty());
    }
    for text in nested(20_000) {
        assert!(refusal(&text).0.contains("nests deeper"));
    }
}

#[test]
fn long_functional_syntax_keeps_its_order_and_its_lines() {
    let line = |n| format!("SubClassOf(:C{n} <urn:odd)>) # {}\n", "(".repeat(200));
    let axioms: String = (0..1_000).map(line).collect();
    let shown = Desk::with(functional(&axioms)).run("show C999");
    assert!(shown.contains("1000") && shown.contains("first.owl:1001"), "{shown}");
    let (message, line) = refusal(&functional(&format!("{axioms}SubClassOf(:A ?)\n{axioms}")));
    assert!(message.ends_with("unexpected `?)`") && line == Some(1_002), "{message} {line:?}");
}

#[test]
fn a_huge_cardinality_is_an_error_with_a_line() {
    let huge = "99999999999";
    assert_eq!(
        refusal(&functional(&format!("SubClassOf(:A ObjectMinCardinality({huge} :r))"))).1,
        Some(2)
    );
    assert_eq!(refusal(&library("omn").replace("min 1", &format!("min {huge}"))).1, Some(13));
    assert_eq!(
        refusal(&library("owx").replace("cardinality=\"1", &format!("cardinality=\"{huge}"))).1,
        Some(11)
    );
}
