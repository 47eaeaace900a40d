//! `unsatisfiable` and `classify`.

use serde_json::{Value, json};

use super::forest::Forest;
use super::{Argument, Command, Group, Outcome, UNRESTRICTED};
use crate::index::Map;
use crate::logic::NameId;
use crate::reason::{self, Classes, Doubt};
use crate::session::doubt::{explain_doubt, reason};
use crate::session::{Call, Report, Table, Tone, count};
use crate::syntax::Style;

pub const UNSATISFIABLE: Command = Command {
    name: "unsatisfiable",
    aliases: &[],
    group: Group::Decide,
    operands: "",
    argument: Argument::Nothing,
    flags: &[UNRESTRICTED],
    summary: "List the classes that can have no instance, root causes first",
    details: "A class stands under another if a statement makes it need an instance of that one. \
              Mend the roots first: `why CLASS` shows how.",
    example: "axiom Penguin <= Bird and not Flier\naxiom Bird <= Flier\n\
              axiom Emperor <= Penguin\naxiom Keeper <= exists feeds.Emperor\nunsatisfiable",
    run: unsatisfiable,
};

pub const CLASSIFY: Command = Command {
    name: "classify",
    aliases: &[],
    group: Group::Decide,
    operands: "",
    argument: Argument::Nothing,
    flags: &[UNRESTRICTED],
    summary: "Show the tree of all entailed inclusions between classes",
    details: "Equivalent classes share a line. A class with several parents stands under each.",
    example: "axiom Parent == Person and exists child.top\n\
              axiom Mother <= Person and exists child.Person\n\
              axiom Human == Person\nclassify",
    run: classify,
};

fn full_names<'a>(call: &Call, names: impl IntoIterator<Item = &'a NameId>) -> Value {
    names.into_iter().map(|&name| &call.scope.kb.vocabulary[name]).collect()
}

/// Classifies, and starts a report with the fields that both commands have.
fn start(call: &Call, with_hierarchy: bool) -> (Classes, Report) {
    let kb = &call.scope.kb;
    let mut classes = reason::classify(kb, with_hierarchy, &call.options(), &call.budget)
        .unwrap_or_else(|stop| Classes {
            unknown: kb.vocabulary.names().collect(),
            doubt: Some(Doubt::Stopped(stop)),
            subsumers: vec![Vec::new(); kb.vocabulary.names().len()],
            ..Classes::default()
        });
    let mut report = Report::default();
    if classes.is_inconsistent {
        classes.unsatisfiable = kb.vocabulary.names().collect();
        report.verdict(
            Tone::Bad,
            "inconsistent",
            "no model satisfies all statements, so no class is to blame on its own. `why \
             inconsistent` tells more.",
        );
    }
    report.field("inconsistent", classes.is_inconsistent);
    report.field("unsatisfiable", full_names(call, &classes.unsatisfiable));
    report.field("unknown", full_names(call, &classes.unknown));
    (classes, report)
}

fn finish(call: &Call, classes: &Classes, mut report: Report) -> Outcome {
    if let Some(doubt) = &classes.doubt {
        report.verdict(
            Tone::Doubt,
            "unknown",
            format!("for {}, as {}.", count(classes.unknown.len(), "class"), reason(doubt)),
        );
        let printer = call.scope.printer(call.session.settings.style());
        let mut table = Table::new("", &["unknown"]);
        classes
            .unknown
            .iter()
            .filter(|_| *doubt != Doubt::NotUnderstood)
            .for_each(|&name| table.row([printer.name(name)]));
        report.table(table);
        explain_doubt(&mut report, doubt, &call.scope, &call.session.settings);
    }
    Ok(report)
}

fn unsatisfiable(call: &mut Call) -> Outcome {
    call.no_argument()?;
    let (classes, mut report) = start(call, false);
    if classes.is_inconsistent {
        return Ok(report);
    }
    let (printer, vocabulary) =
        (call.scope.printer(call.session.settings.style()), &call.scope.kb.vocabulary);
    let causes = reason::causes(&call.scope.kb, &classes.unsatisfiable);
    let mut forest = Forest {
        roots: Vec::new(),
        children: Map::default(),
        labels: causes.keys().map(|&name| (name, printer.name(name).into())).collect(),
    };
    for (&name, &cause) in &causes {
        cause
            .map_or(&mut forest.roots, |cause| forest.children.entry(cause).or_default())
            .push(name);
    }
    report.field("roots", full_names(call, &forest.roots));
    let derived = causes.iter().filter_map(|(&name, &cause)| {
        Some((vocabulary[name].to_owned(), Value::from(&vocabulary[cause?])))
    });
    report.field("derived", Value::Object(derived.collect()));
    if let Some(&first) = forest.roots.first() {
        let rest = format!(
            "{}, with what depends on each under it. Try `why {}`.",
            count(forest.roots.len(), "root cause"),
            printer.name(first)
        );
        report.verdict(Tone::No, count(causes.len(), "unsatisfiable class"), rest);
    } else if classes.doubt.is_none() {
        report.verdict(
            Tone::Yes,
            "none",
            format!("every class has an instance in some {}.", call.model_noun()),
        );
    }
    if let Some(&first) = forest.roots.first() {
        call.remember_root_cause(first);
    }
    forest.show(None, call, &mut report);
    finish(call, &classes, report)
}

fn classify(call: &mut Call) -> Outcome {
    call.no_argument()?;
    let (classes, mut report) = start(call, true);
    if classes.is_inconsistent {
        return Ok(report);
    }
    let style = call.session.settings.style();
    let printer = call.scope.printer(style);
    let [top, bottom, equals] =
        if style == Style::Portable { ["top", "bottom", " == "] } else { ["⊤", "⊥", " ≡ "] };
    let line = |first: Option<&str>, names: &[NameId]| {
        first
            .map(Into::into)
            .into_iter()
            .chain(names.iter().map(|&name| printer.name(name)))
            .collect::<Vec<_>>()
            .join(equals)
    };
    let mut forest = Forest { roots: Vec::new(), children: Map::default(), labels: Map::default() };
    let mut nodes = Vec::new();
    for name in call.scope.kb.vocabulary.names().filter(|name| {
        classes.unsatisfiable.binary_search(name).is_err() && !classes.universal.contains(name)
    }) {
        let equivalents = classes.equivalents(name);
        if equivalents[0] == name {
            let parents = classes.parents(name);
            forest.labels.insert(name, line(None, &equivalents));
            forest.roots.extend(parents.is_empty().then_some(name));
            parents
                .iter()
                .filter(|&&parent| classes.equivalents(parent)[0] == parent)
                .for_each(|&parent| forest.children.entry(parent).or_default().push(name));
            nodes.push(json!({
                "names": full_names(call, &equivalents),
                "parents": full_names(call, &parents),
            }));
        }
    }
    report.field("top", full_names(call, &classes.universal));
    report.field("classes", nodes);
    forest.show(Some(line(Some(top), &classes.universal)), call, &mut report);
    if !classes.unsatisfiable.is_empty() {
        report.say(line(Some(bottom), &classes.unsatisfiable));
    }
    finish(call, &classes, report)
}
