//! Past a limit, a command is refused in plain words and changes nothing.

use std::fs;

use finent::Session;
use tempfile::TempDir;

use crate::said;

const NO_MEMORY: &str = "the memory limit was reached";

/// A session in a folder of its own.
struct Desk {
    folder: TempDir,
    session: Session,
}

impl Desk {
    fn new() -> Self {
        Self { folder: tempfile::tempdir().unwrap(), session: Session::new() }
    }

    fn write(&self, name: &str, content: &str) {
        fs::write(self.folder.path().join(name), content).unwrap();
    }

    /// Runs a script in which `./` is the folder, and checks that it says what is expected.
    #[track_caller]
    fn expect(&mut self, script: &str, expected: &str) {
        let script = script.replace("./", &format!("{}/", self.folder.path().display()));
        let output = said(&mut self.session, &script);
        let output = Vec::from_iter(output.split_whitespace()).join(" ");
        assert!(output.contains(expected), "{output}");
    }
}

#[test]
fn a_load_past_the_memory_limit_changes_nothing() {
    let mut files = vec![
        ("lines.dl", "assert A(a)\n".repeat(10_000)),
        ("line.dl", format!("assert {}A(a)", "A(a), ".repeat(20_000))),
        ("text.dl", format!("assert name(a, \"{}\")", "x".repeat(100_000))),
        ("witness.json", format!("{{\"domain\": [{}\"a\"]}}", "\"a\", ".repeat(20_000))),
    ];
    if cfg!(feature = "owl") {
        let axiom = format!("DifferentIndividuals({})", "<urn:a> ".repeat(10_000));
        files.push(("axiom.ofn", format!("Ontology({axiom})")));
        files.push(("frames.omn", "Class: <urn:A>\n".repeat(10_000)));
    }
    for (name, content) in files {
        let mut desk = Desk::new();
        desk.write(name, &content);
        desk.expect(&format!("set memory 1K\nload ./{name}"), NO_MEMORY);
        desk.expect("assert B(b)\nset memory 4G\nsave ./kept.dl", "0 axioms, 1 assertion");
    }
}

#[cfg(unix)]
#[test]
fn an_interrupt_ends_a_long_load() {
    use std::io::Read;
    use std::process::{Command, Stdio};

    let desk = Desk::new();
    let rest = "assert A(a)\n".repeat(10_000);
    desk.write("long.dl", &format!("{}\nshow\ncheck --engine search\n{rest}", crate::CROWDED));
    let mut command = crate::finent(desk.folder.path());
    let mut child =
        command.arg("long.dl").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    assert!(child.wait_with_output().unwrap().stderr.starts_with(b"error: interrupted"));
}

#[test]
fn one_load_reads_only_so_many_files() {
    let mut desk = Desk::new();
    desk.write("outer.dl", &"load inner.dl\n".repeat(101));
    desk.write("inner.dl", &"load empty.dl\n".repeat(100));
    desk.write("empty.dl", "");
    desk.expect("load ./outer.dl", "more than 10000 files");
    desk.expect("load ./inner.dl", "Loaded");
}

#[test]
fn the_limit_on_the_size_of_a_file_is_named() {
    let mut desk = Desk::new();
    fs::File::create(desk.folder.path().join("huge.dl")).unwrap().set_len(257 << 20).unwrap();
    desk.expect("load ./huge.dl", "larger than 256 MB");
}

#[cfg(feature = "owl")]
#[test]
fn writing_owl_keeps_to_the_time_limit() {
    let mut desk = Desk::new();
    desk.expect("assert A(a)\nconsistent", "consistent");
    for what in ["witness", "axioms"] {
        desk.expect(&format!("export {what} ./late.ttl --timeout 0"), "the time limit was reached");
    }
    assert!(!desk.folder.path().join("late.ttl").exists());
}

#[cfg(feature = "owl")]
#[test]
fn shared_expressions_are_decided_but_not_spelled_out() {
    let doubling = |name: &str, kind: &str| -> String {
        let level = |n| {
            format!("_:{name}{n} a {kind}; owl:intersectionOf (_:{name}{0} _:{name}{0}) .\n", n + 1)
        };
        (0..60).map(level).collect()
    };
    let mut desk = Desk::new();
    let ontology = [
        "@prefix : <urn:t:> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
         @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
         :a a :A; :size 3 . :A rdfs:subClassOf _:class0 . _:class60 owl:complementOf :B .
         :size a owl:DatatypeProperty; rdfs:range _:range0 . _:range60 owl:oneOf (3 4) .",
        &doubling("class", "owl:Class"),
        &doubling("range", "rdfs:Datatype"),
    ];
    desk.write("shared.ttl", &ontology.join("\n"));
    desk.expect("load ./shared.ttl\nshow", "too long to show");
    desk.expect("check B(a) --engine search", "not entailed");
    desk.expect("check (not B)(a) --engine automaton\nwhy", "too long to show");
    for command in [
        "save ./x.dl",
        "save ./x.ofn",
        "export axioms latex",
        "export axioms csv",
        "normalise B(a)",
    ] {
        desk.expect(command, "longer than 1 GB as text");
    }
}

#[test]
fn a_concept_that_is_cut_on_screen_is_saved_whole() {
    let mut desk = Desk::new();
    let name = "B".repeat(50_000);
    desk.expect(
        &format!("axiom A <= {}C\nshow", format!("{name} or ").repeat(100)),
        "too long to show",
    );
    desk.expect("save ./long.dl", "Saved");
    assert!(fs::read_to_string(desk.folder.path().join("long.dl")).unwrap().ends_with(" or C\n"));
}

#[cfg(feature = "owl")]
#[test]
fn what_is_saved_loads_or_comes_with_a_warning() {
    let nested =
        |depth| format!("reset\naxiom A <= {}B\nsave ./deep.ofn", "exists r.".repeat(depth));
    let mut desk = Desk::new();
    desk.expect(&(nested(10_000) + "\nreset\nload ./deep.ofn"), "1 axiom");
    desk.expect(&nested(12_000), "cannot be loaded: this nests deeper");
}
