//! `check`, `consistent` and `expect`.

use super::{Argument, Command, ENGINE, Group, Outcome, UNRESTRICTED};
use crate::logic::Query;
use crate::reason::{self, Options, Semantics, Verdict};
use crate::session::{Call, Question, Report, Status, Tone};
use crate::syntax::Diagnostic;

pub const CHECK: Command = Command {
    name: "check",
    aliases: &[],
    group: Group::Decide,
    operands: "[QUERY]",
    argument: Argument::Query,
    flags: &[UNRESTRICTED, ENGINE],
    summary: "Decide whether every finite model matches a query",
    details: "The query is given by name, or by its atoms, or is the latest one. \"Not entailed\" \
              comes with a counter-model, which becomes the current witness.",
    example: "axiom A <= exists r.A\nassert A(a)\nquery cycle: r(?x, ?y), r*(?y, ?x)\n\
              check cycle\ncheck cycle --unrestricted",
    run: |call| {
        let (name, query) = call.query()?;
        call.answer(Question::Query { name, query })
    },
};

pub const CONSISTENT: Command = Command {
    name: "consistent",
    aliases: &[],
    group: Group::Decide,
    operands: "",
    argument: Argument::Nothing,
    flags: &[UNRESTRICTED, ENGINE],
    summary: "Decide whether the statements have a finite model",
    details: "\"Consistent\" comes with a model, which becomes the current witness.",
    example: "axiom Person <= exists parent.Person\nassert Person(ann)\nconsistent",
    run: |call| {
        call.no_argument()?;
        call.answer(Question::Consistency)
    },
};

pub const EXPECT: Command = Command {
    name: "expect",
    aliases: &[],
    group: Group::Decide,
    operands: "[QUERY] [not] entailed",
    argument: Argument::Query,
    flags: &[UNRESTRICTED, ENGINE],
    summary: "Check a query, and fail unless the verdict is as stated",
    details: "There are also `expect consistent` and `expect inconsistent`. A last word \
              `unrestricted` means the same as the option. After a failure the script goes on, \
              and the exit status is 1.",
    example: "assert r(a, b), r(b, c)\nquery far: r*(a, c)\nexpect far entailed\n\
              expect r(a, c) not entailed unrestricted\nexpect consistent",
    run: expect,
};

fn expect(call: &mut Call) -> Outcome {
    let mut options = call.options();
    if take_last(call, "unrestricted") {
        options = Options { semantics: Semantics::Unrestricted, ..options };
    } else {
        take_last(call, "finite");
    }
    let (question, expected) = expectation(call)?;
    let query = match &question {
        Question::Query { query, .. } => query,
        _ => &Query::default(),
    };
    let verdict = reason::check(&call.scope.kb, query, &options, &call.budget);
    let manner = if options.semantics == Semantics::Finite { "" } else { " over all models" };
    let answer = call.remember(question, options, verdict);
    let mut report = answer.report(&call.session.settings);
    let is_met = answer.word() == expected;
    report.field("expected", expected.replace(' ', "-"));
    report.field("ok", is_met);
    let (subject, found) = (answer.subject(call.session.settings.style()), answer.word());
    let mut lead = Report::default();
    if is_met {
        lead.verdict(Tone::Yes, "ok", format!("{subject} is {found}{manner}."));
    } else if matches!(answer.verdict, Verdict::Unknown(_)) {
        lead.say(format!("Expected {subject} to be {expected}{manner}."));
        lead.blocks.append(&mut report.blocks);
    } else {
        report.status = Status::Failed;
        let (file, line) = call.place();
        let sentence =
            format!("{subject} is {found}{manner}, but {file}:{line} expects {expected}.");
        lead.verdict(Tone::Bad, "failed", sentence);
        report.field("file", file);
        report.field("line", line);
    }
    report.blocks = lead.blocks;
    Ok(report)
}

/// The question, and the verdict that is expected.
fn expectation(call: &mut Call) -> Result<(Question, &'static str), Diagnostic> {
    const VERDICTS: [&str; 3] = ["entailed", "consistent", "inconsistent"];
    let Some(word) = VERDICTS.into_iter().find(|word| take_last(call, word)) else {
        let last = call.words().pop().unwrap_or_default();
        let error =
            call.error("expected a verdict at the end, such as `entailed` or `not entailed`");
        return Err(error.suggesting(&last, VERDICTS.into_iter().chain(["unrestricted"])));
    };
    let names_a_query = call.tokens.len() == 1 && call.scope.queries.contains_key("not");
    let is_negated = !(names_a_query && word == "entailed") && take_last(call, "not");
    if word == "entailed" {
        let (name, query) = call.query()?;
        return Ok((
            Question::Query { name, query },
            if is_negated { "not entailed" } else { word },
        ));
    }
    if !call.tokens.is_empty() {
        return Err(call.error(format!("`expect {word}` takes no query")));
    }
    let is_consistent = (word == "consistent") != is_negated;
    Ok((Question::Consistency, if is_consistent { "consistent" } else { "inconsistent" }))
}

/// Drops the last token of the argument if it is this word.
fn take_last(call: &mut Call, word: &str) -> bool {
    let text = call.script().text;
    call.tokens.pop_if(|last| last.text(text) == word).is_some()
}
