//! `tutorial`: what the learner asks for. The lessons are in [`crate::session::tutorial`].

use super::{Argument, Command, Group, Outcome};
use crate::session::tutorial::LESSONS;
use crate::session::{Call, Problem};

const ACTIONS: &[&str] = &["hint", "skip", "retry", "list", "resume", "stop"];

pub const TUTORIAL: Command = Command {
    name: "tutorial",
    aliases: &["hint", "skip"],
    group: Group::Session,
    operands: "[LESSON | list | hint | skip | retry | stop]",
    argument: Argument::Words(ACTIONS),
    flags: &[],
    summary: "Learn by doing, in short lessons that check what you type",
    details: "Alone, it starts, shows the open task, or resumes where you left off, in a later run \
              too. A lesson is given by number or name. `hint` and `skip` also work as commands, \
              `retry` starts the step over, and `stop` brings your own statements back.",
    example: "tutorial list\ntutorial 1\nhint\nassert Cat(tom)\nskip\ntutorial stop",
    run: tutorial,
};

fn tutorial(call: &mut Call) -> Outcome {
    let mut action = call.words().join(" ").to_lowercase();
    let typed = call.typed_line().to_lowercase();
    if let Some(&alias) = TUTORIAL.aliases.iter().find(|&alias| typed.starts_with(alias)) {
        if !action.is_empty() {
            return Err(call.error(format!("`{alias}` takes no argument")).into());
        }
        action = alias.into();
    }
    // A failed `load` puts the declarations back, which would mix up the two sessions.
    if action != "list" && !call.session.loading.is_empty() {
        let problem = Problem::new("a file that is being loaded cannot take the tutorial");
        return Err(problem.with_help("type this in the shell, or give it on standard input"));
    }
    match &*action {
        "" | "resume" | "start" | "next" => call.session.resume_lesson(call.host),
        "list" => Ok(call.session.tutor.list()),
        "hint" => call.session.tutor.hint(),
        "skip" => call.session.skip_step(call.host),
        "retry" => call.session.retry_step(call.host),
        "stop" | "quit" | "exit" => call.session.stop_lesson(),
        _ => {
            let names = LESSONS.iter().map(|lesson| lesson.name);
            let is_meant =
                |&(at, name): &(usize, &str)| action == name || action.parse() == Ok(at + 1);
            let Some((lesson, _)) = names.clone().enumerate().find(is_meant) else {
                let error = call.error(format!("there is no lesson `{action}`"));
                let known = names.chain(ACTIONS.iter().copied());
                let error = error.with_help("`tutorial list` shows them");
                return Err(error.suggesting(&action, known).into());
            };
            call.session.open_step(lesson, 0, call.host)
        }
    }
}
