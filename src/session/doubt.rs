//! Why there is no verdict, and what to try.

use serde_json::Value;

use super::problem::remedy;
use super::statements::{as_typed, not_understood_table, statement_table};
use super::{Call, Declarations, Report, Settings, Status, Tone, count};
use crate::budget::Stop;
use crate::logic::StatementId;
use crate::reason::{Doubt, undecidable_part};
use crate::syntax::Style;

/// Why there is no verdict, as a clause.
pub fn reason(doubt: &Doubt) -> String {
    match doubt {
        Doubt::Stopped(stop) => stop.to_string(),
        Doubt::Outside(blamed) if blamed.is_empty() => {
            "the query, or the lack of unique names, takes this outside the decided fragment".into()
        }
        Doubt::Outside(_) => "some axioms lie outside the decided fragment".into(),
        Doubt::NotUnderstood => "some axioms are not understood".into(),
        Doubt::SearchGaveUp(size) => {
            format!("the search found nothing with up to {}", count(*size, "element"))
        }
        Doubt::NoWitness => "the automaton has a run, but it folds into no finite witness".into(),
    }
}

/// Marks a report as unknown, and adds the field `reason`, what to try, and the axioms to blame.
pub fn explain_doubt(
    report: &mut Report,
    doubt: &Doubt,
    scope: &Declarations,
    settings: &Settings,
) {
    report.status = Status::Unknown;
    report.field("reason", reason(doubt));
    if let Doubt::Stopped(stop) = *doubt
        && let Some(remedy) = remedy(stop)
    {
        report.say(format!("{remedy}."));
    }
    match doubt {
        Doubt::Stopped(Stop::Time) => {
            let blamed = undecidable_part(&scope.kb);
            if !blamed.is_empty() {
                report.say("That may not help, as some axioms lie outside the decided fragment.");
                blame(report, &blamed, scope, settings);
            }
        }
        Doubt::SearchGaveUp(_) => report.say("A search proves nothing; try `--engine auto`."),
        Doubt::Outside(blamed) => blame(report, blamed, scope, settings),
        Doubt::NotUnderstood => {
            let texts = scope.kb.not_understood.iter().map(|axiom| &*axiom.text);
            report.field("axioms", texts.collect::<Value>());
            report.table(not_understood_table(scope));
        }
        Doubt::Stopped(_) | Doubt::NoWitness => {}
    }
}

fn blame(report: &mut Report, blamed: &[StatementId], scope: &Declarations, settings: &Settings) {
    let printer = scope.printer(Style::Portable);
    let typed = blamed.iter().map(|id| as_typed(&scope.kb.statements[id.index()], printer));
    report.field("axioms", typed.collect::<Value>());
    report.table(statement_table("To blame", scope, blamed, settings.style()));
}

/// Makes "unknown" the report's verdict, with its reason.
pub fn tell_doubt(report: &mut Report, doubt: &Doubt, call: &Call) {
    report.verdict(Tone::Doubt, "unknown", format!("{}.", reason(doubt)));
    report.field("verdict", "unknown");
    explain_doubt(report, doubt, &call.scope, &call.session.settings);
}
