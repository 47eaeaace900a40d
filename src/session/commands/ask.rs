//! `satisfiable`, `entails` and `compare`.

use serde_json::Value;

use super::{Argument, Command, ENGINE, Group, Outcome, UNRESTRICTED};
use crate::reason::{self, Options, Semantics, Verdict};
use crate::session::doubt::{explain_doubt, reason};
use crate::session::{Block, Call, Question, Report, Table, Tone};
use crate::syntax::Diagnostic;

pub const SATISFIABLE: Command = Command {
    name: "satisfiable",
    aliases: &[],
    group: Group::Decide,
    operands: "CONCEPT",
    argument: Argument::Logic,
    flags: &[UNRESTRICTED, ENGINE],
    summary: "Decide whether a concept has an instance in some finite model",
    details: "\"Satisfiable\" comes with such a model, which becomes the current witness.",
    example: "axiom Cat <= not Dog\nsatisfiable Cat and Dog\nsatisfiable Cat and exists chases.Dog",
    run: |call| {
        let class = call.read(|reader, tokens| reader.concept(tokens))?;
        call.answer(Question::Class(class))
    },
};

pub const ENTAILS: Command = Command {
    name: "entails",
    aliases: &[],
    group: Group::Decide,
    operands: "AXIOM",
    argument: Argument::Logic,
    flags: &[UNRESTRICTED, ENGINE],
    summary: "Decide whether every finite model satisfies an axiom",
    details: "The axiom is written as after `axiom`, or is one atom as after `assert`. \"Not \
              entailed\" comes with a model that breaks it.",
    example: "axiom Cat <= Pet\naxiom Pet <= exists owner.top\nassert Cat(tom)\n\
              entails Cat <= exists owner.top\nentails Pet <= Cat\nentails Pet(tom)",
    run: |call| {
        let question = axiom_question(call)?;
        call.answer(question)
    },
};

pub const COMPARE: Command = Command {
    name: "compare",
    aliases: &[],
    group: Group::Decide,
    operands: "[QUERY]",
    argument: Argument::Query,
    flags: &[ENGINE],
    summary: "Check a query over finite models and over all models",
    details: "Where the verdicts differ, every counter-model is infinite. One is shown as a finite \
              graph to be unravelled.",
    example: "axiom A <= exists r.A\n\
              assert A(a)\n\
              query cycle: r(?x, ?y), r*(?y, ?x)\n\
              compare cycle",
    run: compare,
};

/// The argument as an axiom, or as one asserted atom.
pub(super) fn axiom_question(call: &mut Call) -> Result<Question, Diagnostic> {
    if !call.has_atoms() {
        let first = call.words().into_iter().next();
        let read = call.read(|reader, tokens| reader.axiom(tokens));
        return read.map(Question::Axiom).map_err(|error| match first.as_deref() {
            Some(word @ ("axiom" | "assert")) => {
                error.with_help(format!("leave out `{word}` here"))
            }
            _ => error,
        });
    }
    match &call.read(|reader, tokens| reader.assertions(tokens))?[..] {
        [only] => Ok(Question::Axiom(only.axiom.clone())),
        _ => Err(call.error("expected one atom").with_help("`check` takes several")),
    }
}

fn compare(call: &mut Call) -> Outcome {
    let (name, query) = call.query()?;
    let [finite, unrestricted] = [Semantics::Finite, Semantics::Unrestricted]
        .map(|semantics| Options { semantics, ..call.options() });
    let over_finite = reason::check(&call.scope.kb, &query, &finite, &call.budget);
    let over_all = match over_finite {
        Verdict::NotEntailed(_) => over_finite.clone(),
        _ => reason::check(&call.scope.kb, &query, &unrestricted, &call.budget),
    };
    let over_finite =
        if matches!(over_all, Verdict::Entailed) { Verdict::Entailed } else { over_finite };
    let question = Question::Query { name: name.clone(), query };
    let all = call.remember(question.clone(), unrestricted, over_all);
    let finite = call.remember(question, finite, over_finite);
    let mut report = Report::default();
    report.field("query", &*name);
    let mut table = Table::new("", &["models", &name]);
    for (field, models, answer) in
        [("finite", "finite", &finite), ("unrestricted", "finite or infinite", &all)]
    {
        report.field(field, answer.word().replace(' ', "-"));
        table.row([models, answer.word()]);
    }
    report.table(table);
    match (&finite.verdict, &all.verdict) {
        (Verdict::Entailed, Verdict::NotEntailed(_)) => {
            report.say("Finiteness matters here: every counter-model is infinite.")
        }
        (Verdict::Unknown(doubt), _) | (_, Verdict::Unknown(doubt)) => {
            report.verdict(Tone::Doubt, "unknown", format!("{}.", reason(doubt)));
            explain_doubt(&mut report, doubt, &call.scope, &call.session.settings);
        }
        (Verdict::Entailed, _) => {
            report.say("The verdicts agree: the proof does not need finiteness.")
        }
        _ => report.say("The verdicts agree, as there is a finite counter-model."),
    }
    report.field("witness", Value::Null);
    report.blocks.extend(call.session.witness.clone().map(Block::Witness));
    all.add_run(&mut report, &call.session.settings);
    if call.session.witness.is_none() && matches!(all.verdict, Verdict::NotEntailed(_)) {
        // So that `export` finds the run.
        call.session.latest = Some(all);
    }
    Ok(report)
}
