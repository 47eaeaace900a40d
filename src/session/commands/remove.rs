//! `remove`.

use std::sync::Arc;

use super::{Argument, Command, Group, Outcome};
use crate::index::Set;
use crate::logic::{Axiom, StatementId};
use crate::session::declarations::Ingredient;
use crate::session::statements::statement_table;
use crate::session::{Call, Declarations, Problem, Report};
use crate::syntax::{Diagnostic, Kind, Style, Symbol, quoted};

pub const REMOVE: Command = Command {
    name: "remove",
    aliases: &["retract"],
    group: Group::Session,
    operands: "WHAT",
    argument: Argument::Logic,
    flags: &[],
    summary: "Take statements or a query away",
    details: "Give numbers from `show`, a label, the name of a query, or the statement itself. \
              `remove query NAME` tells a query from a label. Names stay declared.",
    example: "axiom up: A <= exists r.A\nassert A(a), A(b), A(c)\nremove up\nremove 1\n\
              remove assert A(c)",
    run: remove,
};

fn remove(call: &mut Call) -> Outcome {
    if call.tokens.is_empty() {
        call.tokens = call.cited_numbers();
    }
    let words = call.words();
    let first = words.first().ok_or_else(|| call.error("expected something to remove"))?;
    let has_lead = words.len() > 1 && matches!(&**first, "axiom" | "assert" | "query");
    let lead = has_lead.then(|| (call.tokens.remove(0), first.as_str()).1);
    let title = call.title();
    let labelled = find(&call.scope, |id| {
        call.scope.kb.statements[id.index()].label.as_deref() == Some(&title)
    });
    if lead == Some("query")
        || lead.is_none() && labelled.is_empty() && call.scope.queries.contains_key(&title)
    {
        return remove_query(call);
    }
    let is_number = |kind| matches!(kind, Kind::Number | Kind::Symbol(Symbol::Comma));
    let doomed = match () {
        () if !labelled.is_empty() => labelled,
        () if call.tokens.iter().all(|token| is_number(token.kind)) => numbered(call)?,
        () if call.tokens.len() > 1 => spelled_out(call, lead)?,
        () => {
            let labels = call.scope.kb.statements.iter().filter_map(|s| s.label.as_deref());
            let known = labels.chain(call.scope.queries.keys().map(String::as_str));
            let error = call.error(format!("no axiom or query is called `{title}`"));
            return Err(error.suggesting(&title, known).into());
        }
    };
    let mut report = Report::default();
    report.table(statement_table("Removed", &call.scope, &doomed, call.session.settings.style()));
    let printer = call.scope.printer(Style::Portable);
    let line = |id: &StatementId| printer.statement(&call.scope.kb.statements[id.index()]);
    let lines: Vec<String> = doomed.iter().map(line).collect();
    call.session.change(call.typed_line(), |session| {
        let statements = &mut Arc::make_mut(&mut session.declarations.kb).statements;
        doomed.iter().rev().for_each(|id| _ = statements.remove(id.index()));
        for line in &lines {
            session.note(Ingredient::Removal(format!("remove {line}").into()));
        }
        Ok(())
    })?;
    let left = call.session.declarations.kb.statements.len();
    if doomed.first().is_some_and(|first| first.index() < left) {
        report.say("The statements after these have new numbers now.");
    }
    report.field("removed", lines);
    Ok(report)
}

fn remove_query(call: &mut Call) -> Outcome {
    let (name, query) = call.query()?;
    let line = call.scope.printer(Style::Portable).named_query(&name, &query);
    call.session.change(call.typed_line(), |session| {
        session.note(Ingredient::Removal(format!("remove query {}", quoted(&name, '\'')).into()));
        let removed = session.declarations.queries.shift_remove(&name);
        removed.ok_or_else(|| Problem::new("a query is removed by its name"))
    })?;
    let mut report = Report::saying(format!("Removed the query {name}."));
    report.field("removed", vec![line]);
    Ok(report)
}

fn find(scope: &Declarations, test: impl Fn(StatementId) -> bool) -> Vec<StatementId> {
    scope.kb.axioms().map(|(id, _)| id).filter(|&id| test(id)).collect()
}

fn numbered(call: &Call) -> Result<Vec<StatementId>, Diagnostic> {
    let mut chosen = Set::default();
    for &token in call.tokens.iter().filter(|token| token.kind == Kind::Number) {
        let number = call.text(token).parse::<usize>().ok();
        let number = number.filter(|number| (1..=call.scope.kb.statements.len()).contains(number));
        let error = || Diagnostic::new(token.span(), "no statement has this number");
        chosen.insert(number.ok_or_else(|| error().with_help("`show` lists the numbers"))?);
    }
    if chosen.is_empty() {
        return Err(call.error("expected something to remove"));
    }
    Ok(find(&call.scope, |id| chosen.contains(&(id.index() + 1))))
}

/// The statements that say the same as the argument.
fn spelled_out(call: &mut Call, lead: Option<&str>) -> Result<Vec<StatementId>, Diagnostic> {
    if call.tokens[1].kind == Kind::Symbol(Symbol::Colon) {
        call.tokens.drain(..2);
    }
    let is_assertion = lead == Some("assert") || lead.is_none() && call.has_atoms();
    let (axioms, _): (Vec<Axiom>, _) = call.read_quietly(|reader, tokens| {
        if is_assertion {
            Ok(reader.assertions(tokens)?.into_iter().map(|read| read.axiom).collect())
        } else {
            Ok(vec![reader.axiom(tokens)?])
        }
    })?;
    let kb = &call.scope.kb;
    if let Some(missing) = axioms.iter().find(|axiom| kb.axioms().all(|(_, made)| made != *axiom)) {
        let missing = call.scope.printer(call.session.settings.style()).axiom(missing);
        return Err(call.error(format!("there is no statement {missing}")));
    }
    Ok(find(&call.scope, |id| axioms.contains(&kb.statements[id.index()].axiom)))
}
