//! Writes the declarations or a witness to an OWL file, and says what OWL cannot express.

use std::path::Path;

use serde_json::Value;

use crate::logic::StatementId;
use crate::owl::{self, Exported, Syntax};
use crate::session::statements::{as_typed, not_understood_table, statement_table};
use crate::session::{Call, Problem, Report, count, write_atomically};
use crate::syntax::Style;

/// The OWL syntax that the file's extension asks for, if any.
pub fn owl_syntax(path: &Path) -> Option<Syntax> {
    Syntax::from_extension(path.extension()?.to_str()?)
}

/// Writes the current witness if `is_witness`, and else the declarations.
pub fn save(
    call: &mut Call,
    path: &Path,
    syntax: Syntax,
    is_witness: bool,
) -> Result<Report, Problem> {
    if is_witness { write_witness(call, path, syntax) } else { write_ontology(call, path, syntax) }
}

/// Writes what was exported, and returns the statements that it leaves out.
fn write(
    call: &mut Call,
    path: &Path,
    exported: Result<Exported, owl::Error>,
) -> Result<Vec<StatementId>, Problem> {
    let Exported { text, omitted, unloadable } = exported.map_err(|error| {
        Problem::new(format!("cannot write {}: {error}", path.display())).with_remedy(error.stop)
    })?;
    write_atomically(path, &text).map_err(Problem::new)?;
    match unloadable {
        Some(reason) => call.warn_of_unloadable(path, &reason.message),
        None => call.warn_if_too_large(path, &text),
    }
    Ok(omitted)
}

fn write_ontology(call: &mut Call, path: &Path, syntax: Syntax) -> Result<Report, Problem> {
    let (scope, style) = (&call.scope.clone(), call.session.settings.style());
    scope.check_length(scope.printer(style).uncut(), &call.budget)?;
    let exported =
        owl::export_knowledge_base(&scope.kb, scope.names.labels(), syntax, &call.budget);
    let omitted = write(call, path, exported)?;
    let written = count(scope.kb.statements.len() - omitted.len(), "statement");
    let mut report =
        Report::saying(format!("Wrote {written} to {} in {}.", path.display(), syntax.name()));
    let title = "Left out: OWL cannot express these, as it has no closure of a role";
    report.table(statement_table(title, scope, &omitted, style));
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
    let omitted = omitted.iter().map(|id| as_typed(&scope.kb.statements[id.index()], printer));
    report.field("file", path.to_string_lossy());
    report.field("omitted", omitted.collect::<Value>());
    Ok(report)
}

fn write_witness(call: &mut Call, path: &Path, syntax: Syntax) -> Result<Report, Problem> {
    let witness = call.session.witness.clone().ok_or_else(|| {
        Problem::new("there is no witness yet").with_help("`check` or `consistent` may find one")
    })?;
    let exported =
        owl::export_witness(&witness.kb.vocabulary, &witness.interpretation, syntax, &call.budget);
    write(call, path, exported)?;
    let mut report = Report::saying(format!(
        "Wrote {} to {} as an ABox in {}. An ABox does not say that all other facts are false.",
        witness.title,
        path.display(),
        syntax.name()
    ));
    report.field("file", path.to_string_lossy());
    Ok(report)
}
