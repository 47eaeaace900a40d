//! Scripts that check themselves with `expect`: `tests/cases` and `examples`.

use std::fs;

use finent::Session;

use crate::files_in;

/// The `expect` lines of a folder that the engine does not bear out, each with its verdict.
fn unmet(folder: &str, options: &str) -> Vec<(String, String)> {
    let (mut unmet, files) = (Vec::new(), files_in(folder, "dl"));
    assert!(!files.is_empty());
    for file in files {
        let with_options = |line: &str| match line.starts_with("expect ") {
            true => format!("{line} {options}\n"),
            false => format!("{line}\n"),
        };
        let script: String = fs::read_to_string(&file).unwrap().lines().map(with_options).collect();
        let reports = Session::new().run(&script).unwrap();
        assert!(!reports.is_empty(), "{} expects nothing", file.display());
        for report in reports.iter().filter(|report| !report.is_ok()) {
            unmet.push((format!("{}: {report}", file.display()), report.verdict().unwrap().into()));
        }
    }
    unmet
}

#[test]
fn alcoi_is_decided() {
    assert_eq!(unmet("tests/cases/alcoi", "--engine auto"), []);
}

#[test]
fn alcoi_is_decided_by_the_automaton_alone() {
    assert_eq!(unmet("tests/cases/alcoi", "--engine automaton"), []);
}

#[test]
fn alcoq_is_decided() {
    assert_eq!(unmet("tests/cases/alcoq", "--engine auto"), []);
}

#[test]
fn alcoq_is_decided_by_the_automaton_alone() {
    assert_eq!(unmet("tests/cases/alcoq", "--engine automaton"), []);
}

#[test]
fn values_are_decided() {
    for engine in ["--engine auto", "--engine automaton"] {
        assert_eq!(unmet("tests/cases/data", engine), []);
    }
}

#[test]
fn beyond_the_decided_fragment_no_verdict_is_wrong() {
    for engine in ["auto", "automaton"] {
        let options = format!("--engine {engine} --timeout 2");
        for (case, verdict) in unmet("tests/cases/beyond", &options) {
            assert_eq!(verdict, "unknown", "{case}");
        }
    }
}

#[test]
fn every_example_checks_itself_and_is_in_the_index() {
    let index = include_str!("../../examples/README.md");
    for file in files_in("examples", "dl") {
        let (name, mut session) = (file.file_name().unwrap().to_str().unwrap(), Session::new());
        let reports = session.load(&file).unwrap();
        reports.iter().for_each(|report| assert!(report.is_ok(), "{name}: {report}"));
        assert!(reports.iter().any(|report| report.json().contains("\"ok\":true")), "{name}");
        assert!(session.warnings().is_empty(), "{name}: {}", session.warnings().concat());
        assert!(index.contains(&format!("{name})")), "{name} is not in examples/README.md");
    }
}

#[test]
fn the_basic_query_matches_the_cell_gadget_in_two_ways() {
    let gadget = include_str!("../../examples/paper/cell-gadget.dl");
    let shown = Session::new().run(gadget).unwrap().pop().unwrap().to_string();
    let parts = ["2 matches", "?x = before", "?x = root1"];
    assert!(parts.iter().all(|part| shown.contains(part)), "{shown}");
}
