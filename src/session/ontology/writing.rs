//! Writes the declarations or a witness to an OWL file, and says what OWL cannot express.

use std::path::Path;

use serde_json::Value;

use crate::budget::Budget;
use crate::owl::{self, Syntax};
use crate::session::statements::{as_typed, not_understood_table, statement_table};
use crate::session::{Call, Declarations, Problem, Report, Witness, count, write_atomically};
use crate::syntax::Style;

/// The OWL syntax that the file's extension asks for, if any.
pub fn owl_syntax(path: &Path) -> Option<Syntax> {
    Syntax::from_extension(path.extension()?.to_str()?)
}

/// Writes the current witness if `is_witness`, and else the declarations.
pub fn save(call: &Call, path: &Path, syntax: Syntax, is_witness: bool) -> Result<Report, Problem> {
    if !is_witness {
        return write_ontology(
            &call.scope,
            path,
            syntax,
            call.session.settings.style(),
            &call.budget,
        );
    }
    let missing = || {
        Problem::new("there is no witness yet").with_help("`check` or `consistent` may find one")
    };
    write_witness(call.session.witness.as_deref().ok_or_else(missing)?, path, syntax, &call.budget)
}

fn unwritable(path: &Path, error: owl::Error) -> Problem {
    Problem::new(format!("cannot write {}: {error}", path.display()))
}

fn write_ontology(
    scope: &Declarations,
    path: &Path,
    syntax: Syntax,
    style: Style,
    budget: &Budget,
) -> Result<Report, Problem> {
    let exported = owl::export_knowledge_base(&scope.kb, scope.names.labels(), syntax, budget)
        .map_err(|error| unwritable(path, error))?;
    write_atomically(path, &exported.text).map_err(Problem::new)?;
    let written = count(scope.kb.statements.len() - exported.omitted.len(), "statement");
    let mut report =
        Report::saying(format!("Wrote {written} to {} in {}.", path.display(), syntax.name()));
    let title = "Left out: OWL cannot express these, as it has no closure of a role";
    report.table(statement_table(title, scope, &exported.omitted, style));
    let mut refused = not_understood_table(scope);
    refused.title = "Left out: not understood".into();
    report.table(refused);
    if !scope.queries.is_empty() {
        report.say(format!(
            "OWL cannot express queries: {} left out.",
            count(scope.queries.len(), "query")
        ));
    }
    let printer = scope.printer(Style::Portable);
    let omitted =
        exported.omitted.iter().map(|id| as_typed(&scope.kb.statements[id.index()], printer));
    report.field("file", path.to_string_lossy());
    report.field("omitted", omitted.collect::<Value>());
    Ok(report)
}

fn write_witness(
    witness: &Witness,
    path: &Path,
    syntax: Syntax,
    budget: &Budget,
) -> Result<Report, Problem> {
    let text = owl::export_witness(&witness.kb.vocabulary, &witness.interpretation, syntax, budget)
        .map_err(|error| unwritable(path, error))?;
    write_atomically(path, &text).map_err(Problem::new)?;
    let mut report = Report::saying(format!(
        "Wrote {} to {} as an ABox in {}. An ABox does not say that all other facts are false.",
        witness.title,
        path.display(),
        syntax.name()
    ));
    report.field("file", path.to_string_lossy());
    Ok(report)
}
