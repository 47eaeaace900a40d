//! Tells why a verdict holds.

mod ending;
mod miss;
mod proof;

use serde_json::Value;

use super::statements::{as_typed, statement_table};
use super::{Call, Posed, Report, Table, count};
use crate::logic::StatementId;
use crate::reason::{Explanation, Justification, Justifier, Options, Statements, with_disjuncts};
use crate::syntax::Style;
pub use miss::not_entailed;

/// How many repairs are looked for unasked, and the ticks that this gets besides those spent so far.
const REPAIRS: usize = 8;
const EFFORT: u64 = 30_000_000;

/// How many justifications and repairs the user asked for.
#[derive(Clone, Copy)]
pub struct Wanted {
    pub sets: Option<usize>,
    pub repairs: Option<usize>,
}

/// The statement's number, as `show` and `remove` have it.
fn number(statement: StatementId) -> String {
    format!("#{}", statement.index() + 1)
}

fn typed(call: &Call, statements: &Statements) -> Value {
    let printer = call.scope.printer(Style::Portable);
    statements.iter().map(|id| as_typed(&call.scope.kb.statements[id.index()], printer)).collect()
}

/// Adds the justifications, the proof from the first, and the repairs.
pub fn entailed(
    call: &Call,
    report: &mut Report,
    posed: &Posed,
    options: &Options,
    wanted: Wanted,
) {
    let mut justifier = Justifier::new(&posed.kb, &posed.query, posed.given, options, &call.budget);
    let effort = if wanted.sets.or(wanted.repairs).is_some() {
        u64::MAX
    } else {
        EFFORT + 10 * call.budget.ticks()
    };
    let explanation =
        justifier.explain(wanted.sets.unwrap_or(1), wanted.repairs.unwrap_or(REPAIRS), effort);
    let Some(first) = explanation.justifications.first() else { return };
    report.field("justification", typed(call, &first.statements));
    report.field("minimal", first.is_minimal);
    report.field("disjuncts", first.disjuncts.iter().map(|index| index + 1).collect::<Value>());
    report.field(
        "justifications",
        explanation
            .justifications
            .iter()
            .map(|set| typed(call, &set.statements))
            .collect::<Value>(),
    );
    report.field(
        "repairs",
        explanation.repairs.iter().map(|repair| typed(call, repair)).collect::<Value>(),
    );
    report.field("complete", explanation.is_complete);
    tell_set(call, report, posed, first, "These statements suffice");
    if justifier.needs_unique_names(first) {
        report.say(
            "They also need distinct names to be distinct elements: after `set \
             unique-names off` they do not suffice.",
        );
    }
    let query = with_disjuncts(&posed.query, &first.disjuncts);
    proof::tell(
        call,
        report,
        justifier.restricted(first.statements.iter().copied()),
        &query,
        first,
        options.semantics,
    );
    for (index, other) in explanation.justifications.iter().enumerate().skip(1) {
        tell_set(call, report, posed, other, &format!("Set {} suffices too", index + 1));
    }
    tell_repairs(call, report, &explanation);
}

fn tell_set(
    call: &Call,
    report: &mut Report,
    posed: &Posed,
    justification: &Justification,
    title: &str,
) {
    let style = call.session.settings.style();
    let ids: Vec<StatementId> = justification.statements.iter().copied().collect();
    if ids.is_empty() {
        report.say("It needs no statement at all.");
    }
    let title =
        format!("{title}{}", if justification.is_minimal { ", and each is needed" } else { "" });
    report.table(statement_table(&title, &call.scope, &ids, style));
    if !justification.is_minimal {
        report.say("A check of a smaller set ended unknown, so this one may not be minimal.");
    }
    let printer = call.scope.printer(style);
    if justification.disjuncts.is_empty() && !posed.query.disjuncts.is_empty() {
        report.say("They need no disjunct of the query: they are inconsistent.");
    } else if posed.query.disjuncts.len() > 1 {
        let mut table = Table::new("With these disjuncts", &["#", "disjunct"]);
        justification.disjuncts.iter().for_each(|&index| {
            table.row([
                (index + 1).to_string(),
                printer.conjunction(&posed.query, &posed.query.disjuncts[index]),
            ])
        });
        report.table(table);
    }
}

fn tell_repairs(call: &Call, report: &mut Report, explanation: &Explanation) {
    let numbers = |repair: &Statements| repair.iter().copied().map(number).collect::<Vec<String>>();
    let is_shown = |id| explanation.justifications.iter().any(|set| set.statements.contains(id));
    if explanation.repairs.iter().all(|repair| repair.len() == 1 && repair.iter().all(is_shown)) {
        let singles: Vec<String> = explanation.repairs.iter().flat_map(numbers).collect();
        if !singles.is_empty() {
            report.say(format!(
                "Repairs: the verdict changes if you remove {}{}.",
                if singles.len() > 1 { "any one of " } else { "" },
                singles.join(", ")
            ));
        }
    } else {
        let printer = call.scope.printer(call.session.settings.style());
        let mut table = Table::new(
            "Repairs: the verdict changes if you remove the statements of any one",
            &["repair", "#", "statement"],
        );
        for (index, repair) in explanation.repairs.iter().enumerate() {
            repair.iter().for_each(|id| {
                table.row([
                    (index + 1).to_string(),
                    (id.index() + 1).to_string(),
                    printer.axiom(&call.scope.kb.statements[id.index()].axiom),
                ])
            });
        }
        report.table(table);
    }
    if !explanation.is_complete {
        report
            .say("There may be other sets and repairs: `--sets N` and `--repairs N` look further.");
    } else if explanation.justifications.len() > 1 {
        report.say(format!(
            "There are just these {}.",
            count(explanation.justifications.len(), "minimal set")
        ));
    }
}
