//! `pipeline`.

use serde_json::{Value, json};

use super::page::Page;
use super::roles::labels;
use super::{Attempt, EXACT, Topic, attempt, semantics_word};
use crate::reason;
use crate::reduce::Symbols;
use crate::session::commands::{Argument, Command, Group, UNRESTRICTED};
use crate::session::{Call, count};

pub const PIPELINE: Command = Command {
    name: "pipeline",
    aliases: &[],
    group: Group::Reduce,
    operands: "[QUERY]",
    argument: Argument::Query,
    flags: &[UNRESTRICTED, EXACT],
    summary: "Run all reductions, and show the size and time of each",
    details: "Each row is a command that shows the stage in full.",
    example: "axiom A <= exists r.A\nassert A(a)\nquery cycle: r(?x, ?y), r*(?y, ?x)\npipeline",
    run: |call| attempt(call, pipeline),
};

const STAGES: [(&str, &str); 5] = [
    ("normalise", "2.4"),
    ("stickify", "2.4"),
    ("eliminate-nominals", "3"),
    ("eliminate-roles", "4"),
    ("localize", "5"),
];

fn pipeline(call: &mut Call) -> Attempt {
    let (topic, semantics) = (Topic::read(call)?, call.options().semantics);
    let problem = (&*call.scope.kb, &topic.query);
    let (stage, test, times) = reason::timed(problem, call.has("exact"), semantics, &call.budget)?;
    let (labelled, automaton) = (&stage.labelled, test.automaton());
    let (anchored, sticky) = (&labelled.anchored, &labelled.anchored.sticky);
    // The first symbol is top, which is no name.
    let names = |symbols: &Symbols| symbols.meanings.len() - 1;
    let local = automaton.clauses.len() - 1 + automaton.flows.len();
    let sizes = [
        (names(&sticky.normal.symbols), sticky.normal.rules.len()),
        (names(&sticky.symbols), sticky.rules().count()),
        (names(&anchored.symbols), anchored.rules().count()),
        (names(&labelled.symbols), labelled.rules().count()),
        (automaton.subjects.len() - 1, local + automaton.demands.len() + automaton.limits.len()),
    ];
    let notes = [
        count(
            sticky.normal.symbols.meanings.len() - 1 - problem.0.vocabulary.names().len(),
            "new name",
        ),
        count(sticky.relevant.len(), "relevant name"),
        count(anchored.anchors.len(), "anchor"),
        count(labels(labelled).count(), "label"),
        count(labelled.marks.len(), "marked role"),
    ];
    let mut page = Page::new(call, &topic);
    page.open("The reductions", "2.4 to 5");
    page.field("semantics", semantics_word(semantics));
    page.caveat(anchored);
    let fields = (0..STAGES.len()).map(|at| {
        let (names, rules) = sizes[at];
        json!({
            "stage": STAGES[at].0,
            "names": names,
            "rules": rules,
            "seconds": times[at].as_secs_f64(),
        })
    });
    page.field("stages", fields.collect::<Value>());
    let header = ["stage", "section", "names", "rules", "with", "time"];
    page.list(("", header), 0..STAGES.len(), |_, at| {
        let ((name, section), (names, rules)) = (STAGES[at], sizes[at]);
        let time = format!("{:.2} ms", 1000.0 * times[at].as_secs_f64());
        [name.into(), section.into(), names.to_string(), rules.to_string(), notes[at].clone(), time]
    })?;
    page.say(
        "What is left is a tree automaton (section 6). `step` and `states` test its emptiness.",
    );
    Ok(page.report)
}
