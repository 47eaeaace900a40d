//! Exit statuses, JSON, pipes, and the examples of `help`.

use std::io::Write;
use std::process::{Output, Stdio};

use serde_json::json;

use crate::{CROWDED, finent, objects};

/// Runs the commands in an empty folder.
fn run(commands: &[&str]) -> Output {
    let folder = tempfile::tempdir().unwrap();
    let arguments = commands.iter().flat_map(|&command| ["-e", command]);
    finent(folder.path()).arg("--json").args(arguments).output().unwrap()
}

#[test]
fn the_status_tells_the_worst_outcome() {
    let (failing, unknown) = ("expect B(?x) entailed", "check --engine search --timeout 0");
    for (commands, status) in [
        (&["assert A(a)", "check B(a)"][..], 0),
        (&[failing, "consistent"], 1),
        (&[failing, "axiom A <="], 2),
        (&[CROWDED, unknown], 3),
        (&[failing, CROWDED, unknown], 1),
    ] {
        assert_eq!(run(commands).status.code(), Some(status), "{commands:?}");
    }
}

#[test]
fn a_script_on_standard_input_stops_at_its_first_error() {
    let mut command = finent(".".as_ref());
    let mut child =
        command.arg("--json").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let script = "individual _1\r\nassert A(a)\r\ncheck B(a)\r\naxiom A ⊑ )\r\nconsistent";
    child.stdin.take().unwrap().write_all(script.as_bytes()).unwrap();
    let [checked, error] = &objects(&child.wait_with_output().unwrap())[..] else { panic!() };
    assert_eq!(checked["witness"]["individuals"], json!({"_1": "_1", "a": "a"}));
    assert_eq!((&error["line"], &error["column"]), (&json!(4), &json!(11)));
}

#[test]
fn every_command_has_an_example_that_runs_and_a_place_in_the_manual() {
    let names = objects(&run(&["help"])).remove(0)["commands"].take();
    let manual = include_str!("../../docs/commands.md");
    for name in names.as_array().unwrap().iter().map(|name| name.as_str().unwrap()) {
        let example = objects(&run(&[&format!("help {name}")])).remove(0)["example"].take();
        let output = run(&[example.as_str().unwrap()]);
        assert!(output.status.success(), "{name}: {output:?}");
        assert!(objects(&output).iter().any(|object| object["command"] == name), "{name}");
        assert!(manual.contains(&format!("`{name}")), "{name} is not in docs/commands.md");
    }
}

#[test]
fn the_examples_of_the_language_run() {
    let help = objects(&run(&["help language"])).remove(0)["text"].take();
    let topics =
        help.as_array().unwrap().iter().skip(1).step_by(2).map(|text| text.as_str().unwrap());
    let blocks = include_str!("../../docs/language.md").split("```dl\n").skip(1);
    for script in topics.chain(blocks.map(|block| block.split("```").next().unwrap())) {
        let output = run(&[script]);
        assert!(output.status.success(), "{script}: {output:?}");
    }
}

#[test]
fn a_closed_pipe_loses_no_later_file() {
    let folder = tempfile::tempdir().unwrap();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let arguments = ["-e", "help", "-e", "assert A(a)", "-e", "save kept.dl"];
    let output = finent(folder.path()).args(arguments).stdout(writer).output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
    assert!(folder.path().join("kept.dl").exists());
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let full = std::fs::File::create("/dev/full").unwrap();
    let output = finent(".".as_ref()).args(["-e", "help"]).stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("no space left"));
}

#[test]
fn there_are_completions_and_a_manual_page() {
    for (arguments, part) in [(&["--completions", "bash"][..], "--timeout"), (&["--man"], "undo")] {
        let output = finent(".".as_ref()).args(arguments).output().unwrap();
        assert!(String::from_utf8(output.stdout).unwrap().contains(part));
    }
}
