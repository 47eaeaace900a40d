//! `why`: which question is meant. What is told of it is in [`crate::session::why`].

use super::ask::axiom_question;
use super::{Argument, Command, Flag, Group, Outcome, UNRESTRICTED};
use crate::reason::{Options, Verdict};
use crate::session::settings::parse_at_least;
use crate::session::{Call, Question, why};
use crate::syntax::{Diagnostic, is_axiom};

pub const WHY: Command = Command {
    name: "why",
    aliases: &["explain"],
    group: Group::Look,
    operands: "[QUERY | AXIOM | CONCEPT | inconsistent]",
    argument: Argument::Query,
    flags: &[
        UNRESTRICTED,
        Flag {
            name: "sets",
            value: Some("N"),
            choices: &[],
            help: "look for this many minimal sets of statements",
        },
        Flag {
            name: "repairs",
            value: Some("N"),
            choices: &[],
            help: "look for this many repairs",
        },
    ],
    summary: "Explain a verdict: its causes, proof and repairs, or its nearest miss",
    details: "With no argument it explains the latest verdict. For an entailment it gives a \
              minimal set of statements, the proof from them, and the smallest removals that end \
              it. Otherwise it gives a counter-model, and how near each disjunct comes to a \
              match.",
    example: "axiom A <= exists r.A\n\
              assert A(a)\n\
              query cycle: r(?x, ?y), r*(?y, ?x)\n\
              why cycle\n\
              why r(?x, ?y), B(?y)",
    run: explain,
};

fn explain(call: &mut Call) -> Outcome {
    let sets = call.parsed("sets", |text| parse_at_least(text, 1))?;
    let repairs = call.parsed("repairs", |text| parse_at_least(text, 0))?;
    let mut options = call.options();
    let latest = call.session.root_cause.clone().or_else(|| call.session.latest.clone());
    let question = match latest.filter(|it| call.tokens.is_empty() && call.session.is_current(it)) {
        Some(answer) => {
            options = if call.has("unrestricted") {
                options
            } else {
                Options { semantics: answer.options.semantics, ..options }
            };
            call.scope = answer.scope.clone();
            answer.question.clone()
        }
        None => question(call)?,
    };
    let posed = call.pose(&question)?;
    let verdict = call.verdict(&posed, &options);
    let is_entailed = matches!(verdict, Verdict::Entailed);
    let is_refuted = matches!(verdict, Verdict::NotEntailed(_));
    let mut report = call.tell(question, &posed, options, verdict);
    if is_entailed {
        why::entailed(call, &mut report, &posed, &options, why::Wanted { sets, repairs });
    } else if is_refuted {
        why::not_entailed(call, &mut report, &posed, &options);
    }
    Ok(report)
}

fn question(call: &mut Call) -> Result<Question, Diagnostic> {
    let title = call.title();
    let is_query = call.scope.queries.contains_key(&title);
    let is_class = call.scope.kb.vocabulary.find_name(&title).is_some();
    if title.is_empty() && call.scope.queries.is_empty()
        || !is_query && !is_class && ["inconsistent", "consistent"].contains(&&*title)
    {
        return Ok(Question::Consistency);
    }
    if title.is_empty() || is_query || call.has_atoms() || call.applied_query().is_some() {
        let (name, query) = call.query()?;
        return Ok(Question::Query { name, query });
    }
    if is_axiom(&call.tokens) {
        return axiom_question(call);
    }
    let (class, new_names) = call.read_quietly(|reader, tokens| reader.concept(tokens))?;
    if call.tokens.len() == 1 && !new_names.is_empty() {
        let error = call.error(format!("there is no query or class named `{title}`"));
        let printer = call.session.printer();
        let classes: Vec<_> = call
            .session
            .declarations
            .kb
            .vocabulary
            .names()
            .map(|name| printer.name(name))
            .collect();
        return Err(error.suggesting(
            &title,
            call.scope.queries.keys().map(String::as_str).chain(classes.iter().map(|name| &**name)),
        ));
    }
    new_names.into_iter().for_each(|warning| call.warn(warning));
    Ok(Question::Class(class))
}
