//! The tutorial as a learner takes it.

use std::fs;
use std::path::Path;

use finent::Session;
use serde_json::{Value, json};

use crate::{finent, objects, said};

/// The last object that a script prints.
fn last(session: &mut Session, script: &str) -> Value {
    let reports = session.run(script).unwrap_or_else(|error| panic!("{error}"));
    assert!(reports.iter().all(finent::Report::is_ok), "{script}");
    assert!(session.warnings().is_empty(), "{}", session.warnings().concat());
    serde_json::from_str(&reports.last().unwrap().json()).unwrap()
}

/// Takes the whole course, doing each task with `solve`.
fn play(solve: impl Fn(&mut Session) -> Value) {
    let mut session = Session::new();
    for lesson in last(&mut session, "tutorial list")["lessons"].as_array().unwrap() {
        let mut place = last(&mut session, "tutorial");
        assert_eq!((&place["lesson"], &place["step"]), (lesson, &json!(1)));
        while let Some(step) = place["step"].as_u64() {
            place = solve(&mut session);
            assert!(place["step"].is_null() || place["step"] == step + 1, "{place}");
        }
    }
    assert!(said(&mut session, "tutorial").matches("done").count() > 10);
}

#[test]
fn every_task_is_solved_by_its_answer_and_not_by_idling() {
    play(|session| {
        assert_eq!(last(session, "show")["command"], "show");
        assert_ne!(last(session, "hint")["text"][0], "Hint: ");
        let answer = last(session, "hint");
        let marked = last(session, answer["answer"].as_str().unwrap());
        assert_eq!(marked["event"], "right", "{answer} gives {marked}");
        marked
    });
}

#[test]
fn every_task_can_be_skipped_whatever_the_learner_has_done() {
    play(|session| last(session, "reset\nskip"));
}

#[test]
fn results_count_and_spelling_does_not() {
    let lines = "tutorial basics
        assert Cat(tim)
        hint
        assert (Cat ⊓ Black)(tom)
        axiom Pet <= Cat
        tutorial retry
        axiom Cat and not Pet SubClassOf Nothing
        check Cat(tom)
        check Pet( tom )
        tutorial list
        tutorial basic
        tutorial stop
        skip";
    insta::assert_snapshot!(crate::transcripts::transcript(lines));
}

#[test]
fn a_loaded_file_cannot_start_a_lesson() {
    let (folder, mut session) = (tempfile::tempdir().unwrap(), Session::new());
    fs::write(folder.path().join("course.dl"), "tutorial").unwrap();
    let error = session.load(folder.path().join("course.dl")).unwrap_err();
    assert!(error.to_string().contains("type this in the shell"));
}

#[test]
fn a_name_that_the_lesson_needs_does_not_stop_it() {
    let mut session = Session::new();
    session.run("tutorial 1\nskip\nskip\nskip\nrole Hungry\nwhy Pet(tom)").unwrap();
    assert_eq!(last(&mut session, "check Hungry(tom)")["event"], "right");
}

#[test]
fn the_learners_own_session_comes_back_whole() {
    let mut session = Session::new();
    session.run("assert Cat(felix)\nassert Mine(felix)\ncheck Mine(?x), r(?x, ?x)").unwrap();
    let before = said(&mut session, "show\nwitness");
    session.run("tutorial\nskip\nreset\ntutorial 3\nskip").unwrap();
    assert!(!said(&mut session, "show").contains("felix"));
    session.run("tutorial stop").unwrap();
    assert_eq!(said(&mut session, "show\nwitness"), before);
    assert_eq!(said(&mut session, "undo"), "Undone: assert Mine(felix)\n");
    assert_eq!(last(&mut session, "tutorial")["step"], 2);
}

/// Runs the program with its progress in `file`, and returns its last object and its warnings.
fn run(file: &Path, script: &str) -> (Value, String) {
    let mut command = finent(".".as_ref());
    let output = command.env("FINENT_TUTORIAL", file).args(["--json", "tutorial", "-e", script]);
    let output = output.output().unwrap();
    assert!(output.status.success(), "{output:?}");
    (objects(&output).pop().unwrap(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn a_later_run_resumes_and_a_bad_progress_file_does_no_harm() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("state/progress");
    run(&file, "assert Cat(tom)\naxiom Cat <= Pet");
    let (marked, _) = run(&file, "check Pet(tom)");
    assert_eq!((&marked["event"], &marked["step"]), (&json!("right"), &json!(4)));

    let (marked, warnings) = run(&file.join("below a file"), "assert Cat(tom)");
    assert_eq!((&marked["step"], warnings.matches("not saved").count()), (&json!(2), 1));

    fs::write(&file, "{\"lesson\": 7").unwrap();
    assert_eq!(run(&file, "tutorial").0["step"], 1);
}
