use crate::{Desk, turtle};

const IMPORTER: &str =
    "<urn:main> a owl:Ontology ; owl:imports <http://example.org/base> . :a :note \"text\" .";
const BASE: &str = "<http://example.org/base> a owl:Ontology ; owl:imports <urn:main> .
    :note a owl:AnnotationProperty . :A rdfs:subClassOf :B .";
const CATALOG: &str = r#"<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
    <uri name="http://example.org/base" uri="vendor/other.ttl"/></catalog>"#;

#[test]
fn an_import_is_found_by_name_by_iri_or_by_catalog() {
    for name in ["base.ttl", "other.owl", "vendor/other.ttl"] {
        let mut desk = Desk::new();
        desk.write(name, turtle(BASE));
        desk.write("catalog-v001.xml", CATALOG);
        desk.load("main.ttl", turtle(IMPORTER)).unwrap();
        assert_eq!(desk.session.warnings(), [""; 0]);
        assert_eq!(desk.statements(), ["axiom A <= B"]);
        desk.load(name, turtle(BASE)).unwrap();
        assert_eq!(desk.statements(), ["axiom A <= B"]);
    }
}

#[test]
fn an_import_that_is_loaded_is_not_read_again() {
    let mut desk = Desk::new();
    desk.load("elsewhere/other.ttl", turtle(BASE)).unwrap();
    let report = desk.load("main.ttl", turtle(IMPORTER)).unwrap();
    assert_eq!(report["files"].as_array().unwrap().len(), 1);
    assert_eq!(desk.session.warnings(), [""; 0]);
}

#[test]
fn a_missing_import_is_named() {
    let mut desk = Desk::new();
    let report = desk.load("main.ttl", turtle(IMPORTER)).unwrap();
    assert_eq!(report["missing_imports"][0], "http://example.org/base");
    assert!(desk.session.warnings()[0].contains("<http://example.org/base>"));
}
