//! The short table that tells what a `load` of an ontology has read.

use std::path::Path;

use serde_json::{Value, json};

use crate::index::OrderedMap;
use crate::owl::{Ontology, Syntax, logic_name};
use crate::session::statements::origin_text;
use crate::session::{Declarations, Report, Table, count};

/// What was read from one file.
pub struct Reading {
    file: String,
    name: String,
    syntax: Syntax,
    axioms: usize,
    assertions: usize,
    annotations: usize,
}

impl Reading {
    pub fn new(path: &Path, syntax: Syntax, ontology: &Ontology) -> Self {
        let assertions =
            ontology.statements.iter().filter(|read| read.axiom.is_assertion()).count();
        Self {
            file: path.display().to_string(),
            name: path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            syntax,
            axioms: ontology.statements.len() - assertions,
            assertions,
            annotations: ontology.annotations,
        }
    }
}

/// The last of `readings` is the file that was asked for, and the others are its imports.
pub fn report(readings: &[Reading], missing: &[String], declarations: &Declarations) -> Report {
    let (kb, vocabulary) = (&declarations.kb, &declarations.kb.vocabulary);
    let mut report = Report::default();
    let mut table = Table::new("", &["what", "found"]);
    for (index, reading) in readings.iter().rev().enumerate() {
        let counts = [
            (reading.axioms, "axiom"),
            (reading.assertions, "assertion"),
            (reading.annotations, "annotation"),
        ];
        let content = format!("{} ({}): {}", reading.name, reading.syntax.name(), listed(&counts));
        table.row([if index == 0 { "read" } else { "imported" }, &content]);
    }
    missing.iter().for_each(|iri| table.row(["not found", iri]));

    let data = vocabulary.roles().filter(|&role| vocabulary.is_data(role)).count();
    let names = [
        (vocabulary.names().len(), "class"),
        (vocabulary.roles().len() - data, "object property"),
        (data, "data property"),
        (vocabulary.individuals().len(), "individual"),
    ];
    table.row(["names", &listed(&names)]);
    let logic = logic_name(kb);
    table.row(["logic", &logic]);
    report.field("logic", logic);

    let mut constructs = OrderedMap::default();
    for axiom in &kb.not_understood {
        constructs.entry(&axiom.construct).or_insert((0, axiom.origin.as_ref())).0 += 1;
    }
    for (construct, (number, origin)) in &constructs {
        let place = origin
            .map(|origin| format!(", first at {}", origin_text(Some(origin))))
            .unwrap_or_default();
        table.row(["not understood", &format!("{construct}: {}{place}", count(*number, "axiom"))]);
    }
    if constructs.is_empty() {
        table.row(["not understood", "nothing"]);
    }
    report.table(table);
    if !constructs.is_empty() {
        report.say(
            "While an axiom is not understood, nothing is called \"not entailed\" or \
             \"consistent\". `show` lists these axioms, and `set-aside` goes on without \
             them.",
        );
    }

    let file = |reading: &Reading| {
        let Reading { file, axioms, assertions, annotations, .. } = reading;
        json!({
            "file": file,
            "syntax": reading.syntax.name(),
            "axioms": axioms,
            "assertions": assertions,
            "annotations": annotations,
        })
    };
    report.field("files", readings.iter().rev().map(file).collect::<Value>());
    report.field("missing_imports", missing);
    let refused = kb
        .not_understood
        .iter()
        .map(|axiom| json!({"construct": axiom.construct, "axiom": axiom.text}));
    report.field("not_understood", refused.collect::<Value>());
    report
}

/// The counts that are not zero.
fn listed(counts: &[(usize, &str)]) -> String {
    let some: Vec<_> = counts
        .iter()
        .filter(|(number, _)| *number > 0)
        .map(|&(number, noun)| count(number, noun))
        .collect();
    if some.is_empty() { "none".into() } else { some.join(", ") }
}
