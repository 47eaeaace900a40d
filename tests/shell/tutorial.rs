//! The tutorial as a learner takes it.

use std::fs;
use std::path::Path;

use finent::Session;
use serde_json::{Value, json};

use crate::{files_in, finent, objects, said};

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
        assert (Cat ⊓ Cat)(tom)
        axiom Pet <= Cat
        assert Pet(tom)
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

/// A session at a place such as "6.1", which is lesson 6, step 1.
fn session_at(place: &str) -> Session {
    let ((lesson, step), mut session) = (place.split_once('.').unwrap(), Session::new());
    let skips = "\nskip".repeat(step.parse::<usize>().unwrap() - 1);
    session.run(&format!("tutorial {lesson}{skips}")).unwrap();
    session
}

/// The places and the lines of a table that has one of each in a row.
fn rows(table: &str) -> impl Iterator<Item = (&str, &str)> {
    table.lines().map(|row| row.trim().split_once(' ').unwrap())
}

#[test]
fn a_wrong_attempt_is_told_in_plain_words_and_the_answer_works_after_it() {
    let attempts = "1.1 assert Cat(Tom)
        1.1 axiom top <= Cat
        1.1 role Cat
        1.2 axiom Pet <= Cat
        1.2 axiom top <= Pet
        1.2 undo
        1.3 assert Pet(tom)
        1.3 reset
        1.4 why Cat(tom)
        1.5 assert (Hungry and Black)(tom)
        1.7 axiom Pet == exists owner.Person
        1.8 query owned: Cat(?x)
        2.2 eval top
        2.2 eval Person
        2.3 interpret Child(ann)
        3.1 query cycle: r*(?x, ?x)
        3.1 query cycle: r(?x, ?y), r*(?x, ?y)
        3.1 query cycle: r(?x, ?y), r(?y, ?x)
        3.1 query ring: r(?x, ?y), r*(?y, ?x)
        3.3 check cycle
        3.4 check short
        4.2 axiom Book <= forall cites.Archived
        6.1 axiom Page <= exists link.home
        7.1 query round: answer(?x, ?y), raises(?z, ?x)
        9.2 step
        9.4 step
        10.2 axiom top <= atmost 2 child.top
        10.3 set unique-names off
        11.3 remove penguins
        11.3 remove gulls
        11.5 axiom not Penguin <= Flier";
    let mut told = String::new();
    for (place, line) in rows(attempts) {
        let mut session = session_at(place);
        let text = said(&mut session, line);
        let (_, fault) = text.split_once("\nNot yet: ").unwrap_or_else(|| panic!("{line}: {text}"));
        told += &format!("{place} {line}\n{fault}\n");
        let answer = last(&mut session, "hint\nhint");
        let marked = last(&mut session, answer["answer"].as_str().unwrap());
        assert_eq!(marked["event"], "right", "after {line}");
    }
    insta::assert_snapshot!(told);
}

#[test]
fn whatever_means_the_same_as_the_answer_is_right() {
    let attempts = "1.1 query mine: Cat(?x); assert Cat(tom)
        1.2 assert Pet(tom); axiom Cat <= Pet
        1.3 query q: Pet(tom); check q
        1.3 assert Dog(rex); axiom Dog <= Pet; check Pet(rex); check Pet(tom)
        1.4 why (Pet)(tom)
        1.6 entails not Hungry(tom)
        1.8 check owner(tom,?y), Person(?y)
        2.2 eval parent(?x,?y), Child(?y)
        2.2 eval not forall parent.not Child
        3.1 query cycle: r+(?x, ?x)
        3.1 query cycle: r*(?b, ?a), r(?a, ?b)
        4.2 axiom Book <= Archived; axiom Book <= forall cites+.Archived
        5.3 compare meet
        7.4 compare loop
        9.2 step 3; step 3
        10.1 entails (atmost 2 child.top)(ann)
        10.3 answers Doctor(?who)
        11.2 why Penguin <= bottom
        11.3 remove 1
        11.4 satisfiable Gull and not Flier
        11.5 axiom Bird <= Flier or Penguin";
    for (place, lines) in rows(attempts) {
        let text = said(&mut session_at(place), &lines.replace("; ", "\n"));
        assert!(text.contains("\nRight: ") && !text.contains("taken back"), "{lines}: {text}");
    }
}

#[test]
fn every_way_to_miss_a_task_has_its_sentence() {
    for file in files_in("src/session/tutorial/lessons", "txt") {
        for step in fs::read_to_string(file).unwrap().split("\n---\n").skip(1) {
            assert!(step.contains("\nwants: ") || step.contains("\nother: "), "{step}");
            for (line, next) in step.lines().zip(step.lines().skip(1).chain([""])) {
                let is_condition = line.starts_with("probe: ") || line.starts_with("needs: ");
                assert_eq!(is_condition, next.starts_with("else: "), "{line}");
            }
        }
    }
}

#[test]
fn a_reload_is_marked_as_one_line() {
    let (folder, mut session) = (tempfile::tempdir().unwrap(), session_at("1.3"));
    fs::write(folder.path().join("dogs.dl"), "assert Dog(rex)").unwrap();
    session.load(folder.path().join("dogs.dl")).unwrap();
    assert_eq!(said(&mut session, "reload").lines().count(), 1);
    assert_eq!(last(&mut session, "check Pet(tom)")["event"], "right");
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
