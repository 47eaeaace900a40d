//! `eliminate-roles` (paper, section 4).

use serde_json::Value;

use super::page::Page;
use super::{Attempt, EXACT, Topic, attempt};
use crate::budget::Stop;
use crate::index::{OrderedMap, Set};
use crate::reason;
use crate::reduce::{Derived, Describer, Labelled, Meaning, Rule};
use crate::sat::Var;
use crate::session::Call;
use crate::session::commands::{Argument, Command, Group};

pub const ELIMINATE_ROLES: Command = Command {
    name: "eliminate-roles",
    aliases: &[],
    group: Group::Reduce,
    operands: "[QUERY]",
    argument: Argument::Query,
    flags: &[EXACT],
    summary: "Show the TBox of each role, and the query as labels (section 4)",
    details: "A label is a concept name that holds where a fragment of the query matches. With \
              labels, every inclusion speaks of one edge of one role.",
    example: "axiom A <= exists r.B\naxiom B <= exists s.A\nquery q: r(?x, ?y), s*(?y, ?z), A(?z)\n\
              eliminate-roles",
    run: |call| attempt(call, eliminate_roles),
};

fn eliminate_roles(call: &mut Call) -> Attempt {
    let topic = Topic::read(call)?;
    let (sticky, precision) = topic.start(call)?;
    let (stage, test) =
        reason::prepare(&sticky, precision, call.options().semantics, &call.budget)?;
    let (labelled, mut page) = (&stage.labelled, Page::new(call, &topic));
    let describer = Describer::of_test(&stage, &test, &call.scope.names, page.style);
    let describer = page.with_markers(describer, &labelled.anchored);
    page.open("Eliminating multiple roles", "4");
    let mut tboxes: OrderedMap<_, Vec<&Derived>> = OrderedMap::default();
    for derived in labelled.anchored.rules().chain(&labelled.chain_rules) {
        tboxes.entry(derived.rule.role().map(|role| role.name)).or_default().push(derived);
    }
    tboxes.sort_keys();
    let roles: Set<_> = labelled.rules().filter_map(|it| Some(it.rule.role()?.name)).collect();
    page.say(match roles.len() {
        0 | 1 => "Nothing to split: no two roles occur in the inclusions.",
        _ => "Each inclusion mentions one role at most, so the TBox splits by role.",
    });
    page.caveat(&labelled.anchored);
    for (role, rules) in tboxes {
        let title = role.map_or("In the TBox of every role".into(), |role| {
            format!("The TBox of {}", describer.printer.role_name(role))
        });
        page.rules(&title, rules, &describer)?;
    }
    page.labels(labelled, &describer)?;
    page.legend(&describer)?;
    Ok(page.report)
}

/// The labels of a stage, in the order in which they were made.
pub fn labels(labelled: &Labelled) -> impl Iterator<Item = Var> {
    let meanings = labelled.symbols.meanings.iter().enumerate();
    meanings.filter(|(_, it)| matches!(it, Meaning::Label(_))).map(|(index, _)| Var::new(index))
}

/// Why a rule for labels holds, or `None` if it only names a conjunction.
fn kind(rule: &Rule, labelled: &Labelled) -> Option<&'static str> {
    let Rule::Clause(clause) = rule else { return Some("step") };
    let head = clause.iter().find(|lit| lit.is_positive());
    match head.map(|head| &labelled.symbols.meanings[head.var().index()]) {
        None => Some("no match"),
        Some(Meaning::And(_)) => None,
        Some(Meaning::Somewhere(_)) => Some("part"),
        Some(_) => Some("split"),
    }
}

impl Page<'_> {
    fn labels(&mut self, labelled: &Labelled, describer: &Describer) -> Result<(), Stop> {
        let spelled = |label: Var| describer.meaning(label);
        let names: Value = labels(labelled).map(spelled).collect();
        self.field("labels", names);
        if labelled.forbidden.is_empty() {
            self.say("There is no query, and so no label.");
            return Ok(());
        }
        if !labelled.marks.is_empty() {
            let title = "The query, with each directed cycle inside one bag (see `localize`)";
            self.forbidden(title, &labelled.forbidden, describer)?;
        }
        if labelled.label_rules.is_empty() {
            self.say("No label is needed: the query has a cycle that no unravelled model has.");
            return Ok(());
        }
        self.heading("Labels");
        self.say(
            "A label, the paper's A_{p,V}, is written as its fragment p, with a dot for V. It \
             holds at an element if the fragment matches with the dot there. A step moves the \
             dot along one edge. A split puts another variable, or a stop on a path, at the dot \
             or at an anchor, so that the fragment falls apart. No match rules out the query \
             itself.",
        );
        self.list(("", ["label"]), labels(labelled), |_, label| [spelled(label)])?;
        let rules = labelled.label_rules.iter();
        let rules = rules.filter_map(|derived| Some((derived, kind(&derived.rule, labelled)?)));
        self.list(("Their rules", ["rule", "kind", "from"]), rules, |page, (derived, kind)| {
            [describer.rule(&derived.rule), kind.into(), page.disjunct(derived.source)]
        })?;
        let title = "Parts of a disconnected query, of which one is guessed to match nowhere";
        self.list((title, ["never all of"]), &labelled.exclusions, |_, guesses| {
            [describer.cube(&guesses.iter().map(|guess| guess.positive()).collect::<Vec<_>>())]
        })?;
        let title = "Labels that asserted edges may also give, which the core looks for";
        self.list((title, ["label"]), &labelled.patterns, |_, pattern| [spelled(pattern.head)])
    }
}
