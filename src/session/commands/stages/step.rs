//! `step`: the emptiness test, one event at a time (paper, section 6).
//!
//! The test is deterministic, so a session keeps only how many steps were taken, and runs it again.

use serde_json::Value;

use super::narrator::Narrator;
use super::page::Page;
use super::{Attempt, Topic, attempt, semantics_word, tell_doubt};
use crate::budget::Stop;
use crate::reason::{self, Close, Options, Round, Semantics, Verdict};
use crate::session::commands::{Argument, Command, Flag, Group, UNRESTRICTED};
use crate::session::settings::parse_at_least;
use crate::session::{Call, Declarations, Question, Report, Table, Tone};
use crate::syntax::{Diagnostic, Kind};

pub const STEP: Command = Command {
    name: "step",
    aliases: &[],
    group: Group::Look,
    operands: "[QUERY] [N]",
    argument: Argument::Query,
    flags: &[UNRESTRICTED, Flag::switch("restart", "start the test again")],
    summary: "Advance the emptiness test by one event, or by N",
    details: "An event is a type picked, a state refuted, a guess or a rung added, or an induction \
              closed. `states` shows where the test stands, and `check` finishes it. Another \
              query, or a change to the statements, starts it again.",
    example: "axiom A <= exists r.A\nassert A(a)\nquery cycle: r(?x, ?y), r*(?y, ?x)\nstep\n\
              step 3\nstates\ncheck",
    run: |call| attempt(call, step),
};

/// A test that `step` has begun.
#[derive(Clone)]
pub struct Stepping {
    pub(super) topic: Topic,
    pub(super) options: Options,
    pub(super) steps: usize,
    scope: Declarations,
    revision: u64,
}

impl Stepping {
    /// Whether answering the question finishes this test.
    pub fn is_about(&self, question: &Question, semantics: Semantics) -> bool {
        self.options.semantics == semantics
            && match question {
                Question::Query { query, .. } => self.topic.query == *query,
                Question::Consistency => self.topic.name.is_none(),
                _ => false,
            }
    }

    /// The test that the command means: the one under way, or a new one.
    pub(super) fn read(call: &mut Call) -> Result<Self, Diagnostic> {
        let (revision, options) = (call.session.journal.revision, call.options());
        let current = call.session.stepping.clone().filter(|it| it.revision == revision);
        let (topic, options) = match &current {
            Some(current) if call.tokens.is_empty() => {
                call.scope = current.scope.clone();
                (
                    current.topic.clone(),
                    if call.has("unrestricted") { options } else { current.options },
                )
            }
            _ => (Topic::read(call)?, options),
        };
        let same = current.filter(|it| it.topic == topic && it.options == options);
        let steps = same.filter(|_| !call.has("restart")).map_or(0, |it| it.steps);
        Ok(Self { topic, options, steps, scope: call.scope.clone(), revision })
    }
}

/// Takes a number off the end of the argument.
fn take_count(call: &mut Call) -> Result<usize, Diagnostic> {
    let is_value = matches!(call.tokens[..], [.., before, _] if call.text(before) == "=");
    match call.tokens.pop_if(|last| last.kind == Kind::Number && !is_value) {
        Some(token) => parse_at_least(&call.text(token), 1)
            .map_err(|fault| Diagnostic::new(token.span(), fault)),
        None => Ok(1),
    }
}

/// Adds the steps of the round that come after the first `taken`.
fn tell(page: &Page, round: &Round, taken: usize, table: &mut Table) -> Result<(), Stop> {
    if round.steps() <= taken {
        return Ok(());
    }
    let mut narrator = Narrator::new(page, &round.stage, &round.test)?;
    let numbered = (round.earlier + 1..).zip(round.test.events());
    for (number, event) in numbered.skip(taken.saturating_sub(round.earlier)) {
        if table.rows.len() < page.row_limit {
            table.row([number.to_string(), narrator.tell(page, event)?]);
        } else {
            table.omitted += 1;
        }
    }
    match narrator.conclusion(page, round)? {
        Some(_) if table.rows.len() >= page.row_limit => table.omitted += 1,
        Some(sentence) => table.row([round.steps().to_string(), sentence]),
        None => {}
    }
    Ok(())
}

fn step(call: &mut Call) -> Attempt {
    let more = take_count(call)?;
    let mut stepping = Stepping::read(call)?;
    let (taken, options) = (stepping.steps, stepping.options);
    let mut page = Page::new(call, &stepping.topic);
    if taken == 0 {
        page.open("The emptiness test", "6");
    }
    let mut table = Table::new("", &["step", "event"]);
    let (problem, limit) = ((&*call.scope.kb, &stepping.topic.query), taken.saturating_add(more));
    let round = reason::replay(problem, &options, limit, &call.budget, |round| {
        tell(&page, round, taken, &mut table)
    })?;

    tell(&page, &round, taken, &mut table)?;
    page.field("semantics", semantics_word(options.semantics));
    page.field("steps", round.steps());
    page.field("events", table.rows.iter().map(|row| &*row[1]).collect::<Value>());
    if table.rows.is_empty() {
        page.say("The test has ended. `step --restart` starts it again.");
    }
    page.table(table);
    conclude(&mut page.report, call, &stepping, &round.close);
    let (report, steps) = (page.report, round.steps());
    drop(round);
    stepping.steps = steps;
    call.session.stepping = Some(stepping);
    Ok(report)
}

/// Adds the field `finished`, and the verdict if there is one.
pub(super) fn conclude(report: &mut Report, call: &Call, stepping: &Stepping, close: &Close) {
    report.field("finished", close.is_final());
    let subject = stepping.topic.name.as_deref();
    let model =
        if stepping.options.semantics == Semantics::Finite { "finite model" } else { "model" };
    let (tone, word, sentence) = match (close, subject) {
        (Close::Decided(Verdict::Unknown(doubt)) | Close::GaveUp(doubt), _) => {
            return tell_doubt(report, doubt, call);
        }
        (Close::Decided(Verdict::Entailed), Some(name)) => {
            (Tone::Yes, "entailed", format!("every {model} matches {name}."))
        }
        (Close::Decided(Verdict::Entailed), None) => {
            (Tone::No, "inconsistent", format!("no {model} satisfies all statements."))
        }
        (Close::Decided(_), Some(_)) => (
            Tone::No,
            "not entailed",
            "the run stands for a counter-model, which `check` shows.".into(),
        ),
        (Close::Decided(_), _) => (
            Tone::Yes,
            "consistent",
            "the run stands for a model, which `consistent` shows.".into(),
        ),
        _ => return,
    };
    report.verdict(tone, word, sentence);
    report.field("verdict", word.replace(' ', "-"));
}
