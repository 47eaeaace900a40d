//! Why something is not entailed: how near the counter-model comes, and what it was free to assume.

use serde_json::json;

use crate::index::Set;
use crate::logic::{Atom, Axiom, Closure, ElementId, KnowledgeBase, Query, Role, Term};
use crate::reason::{self, Engine, Miss, Options, Verdict};
use crate::session::{Call, Posed, Report, Table, Witness};

/// How many of the edges that the counter-model adds are named.
const EXAMPLES: usize = 3;
/// The ticks that the check under unique names may take, besides those spent so far.
const EFFORT: u64 = 30_000_000;

/// Adds the nearest misses, and the usual causes that apply.
pub fn not_entailed(call: &Call, report: &mut Report, posed: &Posed, options: &Options) {
    let mut causes = Vec::new();
    if let Some(witness) = &call.session.witness {
        let misses = reason::nearest_misses(
            &witness.kb.vocabulary,
            &witness.interpretation,
            &posed.query,
            &call.budget,
        )
        .unwrap_or_default();
        tell_misses(call, report, witness, &posed.query, &misses);
        let is_named = |term| matches!(term, Term::Individual(_));
        if posed.kb.unique_names
            && misses
                .iter()
                .flat_map(|miss| &miss.failing)
                .any(|atom| matches!(atom, Atom::Equal(..)) && atom.terms().any(is_named))
        {
            causes.push((
                "distinct-names",
                "Distinct names are distinct elements here, unless you `set unique-names off`."
                    .to_owned(),
            ));
        }
        causes.extend(
            open_world(call, witness, !misses.is_empty()).map(|sentence| ("open-world", sentence)),
        );
    }
    if needs_distinct_names(call, posed, options) {
        let sentence = "Two names may denote one element, and the verdict depends on that: it \
             changes after `set unique-names on`, or once you assert which are different.";
        causes.push(("distinct-names", sentence.to_owned()));
    }
    report.field("causes", causes.iter().map(|&(cause, _)| cause).collect::<Vec<_>>());
    causes.into_iter().for_each(|(_, sentence)| report.say(sentence));
}

fn tell_misses(
    call: &Call,
    report: &mut Report,
    witness: &Witness,
    query: &Query,
    misses: &[Miss],
) {
    let (printer, names) =
        (witness.printer(call.session.settings.style()), witness.element_names());
    let mut table = Table::new("Nearest misses", &["disjunct", "with", "these hold", "but not"]);
    let mut fields = Vec::new();
    for (index, miss) in misses.iter().enumerate() {
        let bound = miss
            .binding
            .iter()
            .zip(&query.variables)
            .filter_map(|(element, variable)| Some((variable, &names[(*element)?.index()])));
        let binding: Vec<String> =
            bound.clone().map(|(variable, name)| format!("?{variable} = {name}")).collect();
        let [held, failing] = [&miss.held, &miss.failing].map(|atoms| {
            atoms.iter().map(|&atom| printer.atom(query, atom)).collect::<Vec<String>>()
        });
        table.row([
            (index + 1).to_string(),
            binding.join(", "),
            held.join(", "),
            failing.join(", "),
        ]);
        let binding: serde_json::Map<_, _> =
            bound.map(|(variable, name)| (variable.clone(), name.as_str().into())).collect();
        fields.push(json!({"binding": binding, "holds": held, "fails": failing}));
    }
    report.field("misses", fields);
    report.table(table.without_empty_columns());
}

/// A sentence on what the model adds to the individuals, or leaves out, for want of a statement.
fn open_world(call: &Call, witness: &Witness, has_query: bool) -> Option<String> {
    let (kb, model) = (&witness.kb, &witness.interpretation);
    let (printer, names) =
        (witness.printer(call.session.settings.style()), witness.element_names());
    let named: Set<ElementId> =
        kb.vocabulary.named_individuals().filter_map(|one| model.element_of(one)).collect();
    let ends = kb.axioms().filter_map(|(_, axiom)| match *axiom {
        Axiom::Related(path, from, to) if path.closure == Closure::Single => {
            Some((model.element_of(from)?, model.element_of(to)?))
        }
        _ => None,
    });
    let asserted: Set<(ElementId, ElementId)> =
        ends.flat_map(|(from, to)| [(from, to), (to, from)]).collect();
    let edges = kb
        .vocabulary
        .roles()
        .filter(|&role| !kb.vocabulary.is_data(role))
        .flat_map(|role| model.edges(role).iter().map(move |&ends| (role, ends)));
    let added = edges.filter(|(_, ends)| {
        (named.contains(&ends.0) || named.contains(&ends.1)) && !asserted.contains(ends)
    });
    let added: Vec<String> = added
        .take(EXAMPLES)
        .map(|(role, (from, to))| {
            format!(
                "{}({}, {})",
                printer.role(Role::forward(role)),
                names[from.index()],
                names[to.index()]
            )
        })
        .collect();
    match (added.is_empty(), has_query && !named.is_empty()) {
        (false, _) => Some(format!(
            "The world is open: an edge that is not asserted may still exist, and \
             this model has {}. To rule others out, say so with `forall` or `atmost`.",
            added.join(", ")
        )),
        (true, true) => Some(
            "The world is open: what no statement forces may be false, even if none denies it."
                .into(),
        ),
        (true, false) => None,
    }
}

fn needs_distinct_names(call: &Call, posed: &Posed, options: &Options) -> bool {
    let merges = |witness: &Witness| {
        witness.individuals_by_element().iter().any(|names| {
            names.iter().filter(|&&one| !witness.kb.vocabulary.is_anonymous(one)).count() > 1
        })
    };
    if posed.kb.unique_names || !call.session.witness.as_deref().is_none_or(merges) {
        return false;
    }
    let unique = KnowledgeBase { unique_names: true, ..KnowledgeBase::clone(&posed.kb) };
    let options = Options { engine: Engine::Automaton, ..*options };
    let is_same = |axiom: &Axiom| matches!(axiom, Axiom::Same(..));
    let check = || Ok(reason::check(&unique, &posed.query, &options, &call.budget));
    !unique.axioms().any(|(_, axiom)| is_same(axiom))
        && matches!(
            call.budget.within(EFFORT + call.budget.ticks(), check),
            Ok(Some(Verdict::Entailed))
        )
}
