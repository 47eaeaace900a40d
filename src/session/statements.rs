//! Statements as a report cites them: as typed, with their numbers and their places.

use super::{Declarations, Table};
use crate::logic::{Origin, Statement, StatementId};
use crate::syntax::{Printer, Style};

/// The statement as it was typed, or as it could be.
pub fn as_typed(statement: &Statement, printer: Printer) -> String {
    statement.text.as_deref().map_or_else(|| printer.statement(statement), str::to_owned)
}

/// Such as "family.dl:12".
pub fn origin_text(origin: Option<&Origin>) -> String {
    let Some(Origin { file, line }) = origin else { return String::new() };
    let name = file.rsplit(['/', '\\']).next().unwrap_or_default();
    line.map_or_else(|| name.to_owned(), |line| format!("{name}:{line}"))
}

/// Statements with the numbers that `show` gives them, their labels and their places.
pub fn statement_table(
    title: &str,
    scope: &Declarations,
    ids: &[StatementId],
    style: Style,
) -> Table {
    printed_table(title, scope, ids, scope.printer(style))
}

/// A [`statement_table`] by a given printer.
pub fn printed_table(
    title: &str,
    scope: &Declarations,
    ids: &[StatementId],
    printer: Printer,
) -> Table {
    let mut table = Table::new(title, &["#", "label", "statement", "from"]);
    for id in ids {
        let statement = &scope.kb.statements[id.index()];
        table.row([
            (id.index() + 1).to_string(),
            statement.label.as_deref().unwrap_or_default().to_owned(),
            printer.axiom(&statement.axiom),
            origin_text(statement.origin.as_ref()),
        ]);
    }
    table.without_empty_columns()
}

pub fn not_understood_table(scope: &Declarations) -> Table {
    let mut table = Table::new("Not understood", &["construct", "axiom", "from"]);
    for axiom in &scope.kb.not_understood {
        table.row([&axiom.construct, &axiom.text, &origin_text(axiom.origin.as_ref())]);
    }
    table.without_empty_columns()
}
