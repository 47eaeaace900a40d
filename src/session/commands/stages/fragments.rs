//! `fragments` (paper, sections 2.3 and 2.4).

use serde_json::Value;

use super::page::{Page, listed};
use super::{Attempt, Topic, attempt};
use crate::logic::{Atom, Term};
use crate::reduce::{Source, fragments, normalized};
use crate::session::commands::{Argument, Command, Group};
use crate::session::{Call, Table, count};
use crate::syntax::Style;

/// Without `--all`, the fragments of a disjunct are counted up to this.
const MOST_COUNTED: usize = 10_000;

pub const FRAGMENTS: Command = Command {
    name: "fragments",
    aliases: &[],
    group: Group::Look,
    operands: "[QUERY]",
    argument: Argument::Query,
    flags: &[],
    summary: "Show a query's normalized form and its fragments (section 2.4)",
    details: "The normalized form drops linking variables, and then cuts each transitive atom \
              into three. A fragment is a connected set of its atoms.",
    example: "query q: A(?x), r*(?x, ?y), r*(?y, ?z), B(?z)\nfragments",
    run: |call| attempt(call, show),
};

fn show(call: &mut Call) -> Attempt {
    let (name, query) = call.query()?;
    let topic = Topic { name: Some(name), query };
    let form = normalized(&topic.query, &call.budget)?;
    let mut page = Page::new(call, &topic);
    let (printer, disjuncts) = (call.scope.printer(page.style), &form.query.disjuncts);
    page.open("The normalized form and fragments", "2.4");
    page.field("normalized", call.scope.printer(Style::Portable).query(&form.query));
    page.say(match form.linking.iter().all(Vec::is_empty) {
        true => "Nothing to normalize: there is no transitive atom.",
        false => {
            "A linking variable only joins two transitive atoms. With two on each path, a fragment \
             can end wherever the path leaves a bag."
        }
    });
    let terms = |terms: &[Term]| listed(terms.iter().map(|&term| printer.term(&form.query, term)));
    let header = ["normalized", "linking", "dropped", "of"];
    page.list(("", header), disjuncts.iter().enumerate(), |page, (at, atoms)| {
        let text = printer.conjunction(&form.query, atoms);
        [text, terms(&form.linking[at]), terms(&form.dropped[at]), page.disjunct(Source::Query(at))]
    })?;
    let (mut table, limit) = (Table::new("Fragments", &["fragment", "of"]), page.row_limit);
    let (most, mut is_complete) = (MOST_COUNTED.max(limit), true);
    for (at, atoms) in disjuncts.iter().enumerate() {
        let found = fragments(atoms, most, &call.budget)?;
        let shown = found.len().min(limit - table.rows.len());
        is_complete &= found.len() < most;
        table.omitted += found.len() - shown;
        for chosen in &found[..shown] {
            call.budget.spend(200 * chosen.len())?;
            let atoms: Vec<Atom> = chosen.iter().map(|&position| atoms[position]).collect();
            table.row([printer.conjunction(&form.query, &atoms), page.disjunct(Source::Query(at))]);
        }
    }
    let total = table.rows.len() + table.omitted;
    page.field("fragments", table.rows.iter().map(|row| &*row[0]).collect::<Value>());
    page.field("count", total);
    page.field("complete", is_complete);
    page.table(table.without_empty_columns());
    page.say(format!(
        "That makes {}{}. `check` gives labels only to those that it needs, and cuts paths as it \
         goes; `eliminate-roles` shows them.",
        if is_complete { "" } else { "at least " },
        count(total, "fragment")
    ));
    Ok(page.report)
}
