//! `satisfiable`, `entails`, `compare` and `answers`.

use serde_json::Value;

use super::{Argument, Command, ENGINE, Group, Outcome, UNRESTRICTED};
use crate::logic::{Atom, Query, Term, VariableId};
use crate::reason::{self, Doubt, Options, Semantics, Tuple, Verdict};
use crate::session::answer::explain_doubt;
use crate::session::{Call, Question, Report, Status, Table, Tone, count};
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
    example: "axiom A <= exists r.A\nassert A(a)\nquery cycle: r(?x, ?y), r*(?y, ?x)\ncompare cycle",
    run: compare,
};

pub const ANSWERS: Command = Command {
    name: "answers",
    aliases: &[],
    group: Group::Decide,
    operands: "[QUERY]",
    argument: Argument::Query,
    flags: &[UNRESTRICTED],
    summary: "List the certain answers of a query with answer variables",
    details: "A tuple of names is a certain answer if it matches in every finite model. The \
              query's other variables may match elements that have no name. Given atoms in \
              place of a query's name, it asks for all variables that the disjuncts share.",
    example: "axiom Parent <= exists child.top\nassert Parent(ann), child(bob, cid)\n\
              query parents(?x): child(?x, ?y)\nanswers parents",
    run: answers,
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
            report.verdict(
                Tone::Doubt,
                "unknown",
                format!("{}.", crate::session::answer::reason(doubt)),
            );
            explain_doubt(&mut report, doubt, &call.scope, &call.session.settings);
        }
        (Verdict::Entailed, _) => {
            report.say("The verdicts agree: the proof does not need finiteness.")
        }
        _ => report.say("The verdicts agree, as there is a finite counter-model."),
    }
    report.field("witness", Value::Null);
    report.blocks.extend(call.session.witness.clone().map(crate::session::Block::Witness));
    all.add_run(&mut report, &call.session.settings);
    if call.session.witness.is_none() && matches!(all.verdict, Verdict::NotEntailed(_)) {
        // So that `export` finds the run.
        call.session.latest = Some(all);
    }
    Ok(report)
}

fn answers(call: &mut Call) -> Outcome {
    let (name, mut query) = call.query()?;
    if !call.scope.queries.contains_key(&name) {
        query.answers = shared_variables(&query);
    }
    let found = reason::answers(&call.scope.kb, &query, &call.options(), &call.budget);
    let found = found.unwrap_or_else(|stop| reason::Answers {
        doubt: Some(Doubt::Stopped(stop)),
        ..Default::default()
    });
    let mut report = Report::default();
    report.field("query", &*name);
    report.field(
        "variables",
        query.answers.iter().map(|variable| &*query.variables[variable.index()]).collect::<Value>(),
    );
    report.field("inconsistent", found.is_inconsistent);
    let model = call.model_noun();
    let certain = count(found.certain.len(), "certain answer");
    match (&found.doubt, found.is_inconsistent) {
        (_, true) => report.verdict(Tone::Bad, "inconsistent", "no model satisfies all statements, so every tuple is an answer. `why inconsistent` tells more."),
        (Some(doubt), _) => report.verdict(Tone::Doubt, format!("at least {certain}"), format!("{}.", crate::session::answer::reason(doubt))),
        (None, _) if query.answers.is_empty() => {
            let (tone, word) = if found.certain.is_empty() { (Tone::No, "no") } else { (Tone::Yes, "yes") };
            report.verdict(tone, word, format!("{name} has no answer variable; `check` tells more."));
        }
        (None, _) => report.verdict(Tone::Yes, certain, format!("the tuples that match {name} in every {model}.")),
    }
    for (field, title, tuples) in
        [("answers", "", &found.certain), ("unknown", "Unknown", &found.unknown)]
    {
        list(call, &mut report, (field, title), &query, tuples.iter());
    }
    if let Some(doubt) = &found.doubt {
        explain_doubt(&mut report, doubt, &call.scope, &call.session.settings);
        report.status = Status::Unknown;
    }
    Ok(report)
}

/// The variables that occur in every disjunct.
fn shared_variables(query: &Query) -> Vec<VariableId> {
    let is_shared = |&variable: &VariableId| {
        let has_it = |atom: &Atom| atom.terms().any(|term| term == Term::Variable(variable));
        query.disjuncts.iter().all(|atoms| atoms.iter().any(has_it))
    };
    (0..query.variables.len()).map(VariableId::new).filter(is_shared).collect()
}

/// The tuples as a field with full names, and as a table with short ones.
fn list<'a>(
    call: &Call,
    report: &mut Report,
    (field, title): (&str, &str),
    query: &Query,
    tuples: impl Iterator<Item = &'a Tuple> + Clone,
) {
    let printer = call.scope.printer(call.session.settings.style());
    let full = |term: &Term| match *term {
        Term::Individual(individual) => call.scope.kb.vocabulary[individual].to_owned(),
        other => printer.term(query, other),
    };
    report.field(
        field,
        tuples.clone().map(|tuple| tuple.iter().map(full).collect::<Value>()).collect::<Value>(),
    );
    let header: Vec<String> = query
        .answers
        .iter()
        .map(|&variable| printer.term(query, Term::Variable(variable)))
        .collect();
    let mut table = Table { title: title.into(), header, ..Table::default() };
    tuples
        .filter(|tuple| !tuple.is_empty())
        .for_each(|tuple| table.row(tuple.iter().map(|&term| printer.term(query, term))));
    report.table(table);
}
