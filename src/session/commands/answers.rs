//! `answers`.

use serde_json::Value;

use super::{Argument, Command, Group, Outcome, UNRESTRICTED};
use crate::logic::{Atom, Query, Term, VariableId, Vocabulary};
use crate::reason::{self, Doubt, Tuple};
use crate::session::doubt::{explain_doubt, reason};
use crate::session::{Call, Report, Table, Tone, count};
use crate::syntax::Printer;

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
        (_, true) => report.verdict(
            Tone::Bad,
            "inconsistent",
            "no model satisfies all statements, so every tuple is an answer. `why \
             inconsistent` tells more.",
        ),
        (Some(doubt), _) => report.verdict(
            Tone::Doubt,
            format!("at least {certain}"),
            format!("{}.", reason(doubt)),
        ),
        (None, _) if query.answers.is_empty() => {
            let (tone, word) =
                if found.certain.is_empty() { (Tone::No, "no") } else { (Tone::Yes, "yes") };
            report.verdict(
                tone,
                word,
                format!("{name} has no answer variable; `check` tells more."),
            );
        }
        (None, _) => report.verdict(
            Tone::Yes,
            certain,
            format!("the tuples that match {name} in every {model}."),
        ),
    }
    for (field, title, tuples) in
        [("answers", "", &found.certain), ("unknown", "Unknown", &found.unknown)]
    {
        list(call, &mut report, (field, title), (&found.vocabulary, &query), tuples.iter());
    }
    if let Some(doubt) = &found.doubt {
        explain_doubt(&mut report, doubt, &call.scope, &call.session.settings);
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
    (vocabulary, query): (&Vocabulary, &Query),
    tuples: impl Iterator<Item = &'a Tuple> + Clone,
) {
    let printer =
        Printer::new(vocabulary, call.session.settings.style()).with_names(&call.scope.names);
    let full = |term: &Term| match *term {
        Term::Individual(individual) => vocabulary[individual].to_owned(),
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
