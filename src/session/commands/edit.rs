//! `undo`, `redo` and `reset`.

use std::sync::Arc;

use super::{Argument, Command, Group, Outcome};
use crate::session::journal::Journal;
use crate::session::{Call, Declarations, Problem, Report};

pub const UNDO: Command = Command {
    name: "undo",
    aliases: &[],
    group: Group::Session,
    operands: "[N]",
    argument: Argument::Nothing,
    flags: &[],
    summary: "Take back the latest change, or the latest N",
    details: "A change is a statement, or a whole `load`, `reload`, `remove` or `reset`.",
    example: "assert A(a)\nundo",
    run: |call| travel(call, Journal::undo, "undo", "Undone"),
};

pub const REDO: Command = Command {
    name: "redo",
    aliases: &[],
    group: Group::Session,
    operands: "[N]",
    argument: Argument::Nothing,
    flags: &[],
    summary: "Make an undone change again",
    details: "A new change ends the chance to redo.",
    example: "assert A(a)\nundo\nredo",
    run: |call| travel(call, Journal::redo, "redo", "Redone"),
};

pub const RESET: Command = Command {
    name: "reset",
    aliases: &[],
    group: Group::Session,
    operands: "",
    argument: Argument::Nothing,
    flags: &[],
    summary: "Forget all names, statements and queries",
    details: "Unique names are on again, and the other settings stay.",
    example: "assert A(a)\nreset\nshow",
    run: |call| {
        call.no_argument()?;
        call.session.change("reset", |session| {
            let recipe = std::mem::take(&mut session.declarations).recipe;
            if !session.loading.is_empty() {
                session.declarations.recipe = recipe;
            }
            (session.latest, session.witness) = (None, None);
            Ok(Report::saying("The session is empty. `undo` brings it back."))
        })
    },
};

fn travel(
    call: &mut Call,
    step: fn(&mut Journal, &mut Declarations) -> Option<Arc<str>>,
    verb: &str,
    done: &str,
) -> Outcome {
    let steps = call.number()?.unwrap_or(1);
    let session = &mut *call.session;
    let lines = std::iter::from_fn(|| step(&mut session.journal, &mut session.declarations));
    let lines: Vec<String> = lines.take(steps).map(|line| line.to_string()).collect();
    if lines.is_empty() {
        return Err(Problem::new(format!("there is nothing to {verb}")));
    }
    let mut report = Report::default();
    lines.iter().for_each(|line| report.say(format!("{done}: {}", line.replace('\n', " "))));
    report.field("lines", lines);
    Ok(report)
}
