//! `show` and `witness`.

use serde_json::Value;

use super::{Argument, Command, Group, Outcome};
use crate::logic::StatementId;
use crate::session::statements::{as_typed, not_understood_table, statement_table};
use crate::session::{Block, Call, Declarations, Problem, Report, Session, Table, count};
use crate::syntax::{Printer, Style};

const PARTS: &[&str] = &["axioms", "assertions", "queries", "names"];

pub const SHOW: Command = Command {
    name: "show",
    aliases: &["list"],
    group: Group::Look,
    operands: "[PART | NAME]",
    argument: Argument::Words(PARTS),
    flags: &[],
    summary: "List the statements and queries",
    details: "A part is `axioms`, `assertions`, `queries` or `names`. With a name, it lists what \
              has that name or mentions it. `remove` takes the numbers that it shows.",
    example: "axiom up: Person <= exists parent.Person\nassert Person(ann)\nshow\nshow parent",
    run: show,
};

pub const WITNESS: Command = Command {
    name: "witness",
    aliases: &[],
    group: Group::Look,
    operands: "",
    argument: Argument::Nothing,
    flags: &[],
    summary: "Show the latest counter-model again",
    details: "Elements without a name are called _1, _2 and so on. Where there is no finite \
              witness, it shows the run that stands for one.",
    example: "axiom A <= exists r.B\nassert A(a)\nquery q: B(a)\ncheck\nwitness --all",
    run: witness,
};

fn show(call: &mut Call) -> Outcome {
    let (scope, wanted) = (&call.scope, call.title());
    let style = call.session.settings.style();
    let printer = scope.printer(style);
    scope.check_length(printer, &call.budget)?;
    let is_part = wanted.is_empty() || PARTS.contains(&&*wanted);
    let has = |part: &str| !is_part || wanted.is_empty() || wanted == part;
    let portable = scope.printer(Style::Portable);
    let spelled = portable.spelled(&wanted);
    let fits = |title: Option<&str>, text: &dyn Fn() -> String| {
        is_part
            || title == Some(&wanted)
            || mentions(&text(), &spelled)
            || mentions(&text(), &wanted)
    };
    let mut report = Report::default();
    for (part, title) in [("axioms", "Axioms"), ("assertions", "Assertions")] {
        let is_chosen = |id: &StatementId| {
            let statement = &scope.kb.statements[id.index()];
            has(part)
                && statement.axiom.is_assertion() == (part == "assertions")
                && fits(statement.label.as_deref(), &|| portable.axiom(&statement.axiom))
        };
        let ids: Vec<StatementId> = scope.kb.axioms().map(|(id, _)| id).filter(is_chosen).collect();
        let typed = ids.iter().map(|id| as_typed(&scope.kb.statements[id.index()], portable));
        report.field(part, typed.collect::<Value>());
        report.table(statement_table(title, scope, &ids, style));
    }
    let mut queries = Table::new("Queries", &["name", "query"]);
    let mut typed = Vec::new();
    for (name, query) in &scope.queries {
        if has("queries") && fits(Some(name), &|| portable.query(query)) {
            queries.row([printer.query_head(name, query), printer.query(query)]);
            typed.push(portable.named_query(name, query));
        }
    }
    report.field("queries", typed);
    report.table(queries);
    if is_part && has("axioms") {
        report.table(not_understood_table(scope));
    }
    if wanted == "names" || wanted.is_empty() && report.blocks.is_empty() {
        report.table(name_table(scope, printer));
    }
    if report.blocks.is_empty() {
        if !is_part {
            let known = crate::syntax::all_names(&scope.kb.vocabulary)
                .map(|full| scope.names.alias(full, &scope.kb.vocabulary).unwrap_or(full));
            let error = call.error(format!("no statement or query mentions `{wanted}`"));
            return Err(error.suggesting(&wanted, PARTS.iter().copied().chain(known)).into());
        }
        report.say(format!(
            "There are no {} yet.",
            if wanted.is_empty() { "statements" } else { &wanted }
        ));
    }
    Ok(report)
}

/// Whether `name` stands in `text` as a whole word.
fn mentions(text: &str, name: &str) -> bool {
    let joins = |character: char| character.is_alphanumeric() || matches!(character, '_' | '?');
    text.match_indices(name)
        .any(|(at, _)| !text[..at].ends_with(joins) && !text[at + name.len()..].starts_with(joins))
}

fn name_table(scope: &Declarations, printer: Printer) -> Table {
    let vocabulary = &scope.kb.vocabulary;
    let role =
        |id| (&vocabulary[id], if vocabulary.is_data(id) { "data property" } else { "role" });
    let all = (vocabulary.names().map(|name| (&vocabulary[name], "concept")))
        .chain(vocabulary.roles().map(role))
        .chain(vocabulary.individuals().map(|name| (&vocabulary[name], "individual")));
    let mut table = Table::new("Names", &["name", "kind", "in full"]);
    for (full, kind) in all {
        let short = printer.spelled(full);
        table.row([&*short, kind, if short.contains(full) { "" } else { full }]);
    }
    table.without_empty_columns()
}

fn witness(call: &mut Call) -> Outcome {
    call.no_argument()?;
    let session = &*call.session;
    let mut report = Report::default();
    report.field("witness", Value::Null);
    if let Some(witness) = &session.witness {
        let model = &witness.interpretation;
        let size = count(model.object_count(), "element");
        report.say(format!("This is {}, with {size}.", witness.title));
        report.blocks.push(Block::Witness(witness.clone()));
    } else if let Some(answer) = &session.latest {
        answer.add_run(&mut report, &session.settings);
    }
    if report.blocks.is_empty() {
        return Err(no_witness(session));
    }
    let is_given = session.witness.as_ref().is_some_and(|witness| !witness.given_names.is_empty());
    if !is_given && session.latest.as_ref().is_some_and(|answer| !session.is_current(answer)) {
        report.say("The statements have changed since it was found.");
    }
    Ok(report)
}

/// The error of a command that needs a finite witness where there is none.
pub fn no_witness(session: &Session) -> Problem {
    match &session.latest {
        Some(answer) => Problem::new(format!(
            "the latest verdict, {}, came with no finite witness",
            answer.word()
        )),
        None => Problem::new("there is no witness yet"),
    }
    .with_help("`consistent`, or a `check` that ends in \"not entailed\", finds one")
}
