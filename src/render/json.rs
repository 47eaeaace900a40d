//! Reports and errors as JSON objects of one line.

use serde_json::{Value, json};

use crate::logic::{ElementId, RoleId};
use crate::session::{Block, Problem, Report, Witness};
use crate::syntax::is_unprintable;

/// The report as one object, without a line feed.
pub fn report_json(report: &Report) -> String {
    let (mut text, mut tables, mut witness) = (Vec::new(), Vec::new(), None);
    for block in &report.blocks {
        match block {
            Block::Verdict(_, words, rest) => text.push(format!("{words}: {rest}")),
            Block::Heading(line) | Block::Sentence(line) | Block::Verbatim(line) => {
                text.push(line.clone());
            }
            Block::Table(table) => tables.push(json!({
                "title": table.title,
                "columns": table.header,
                "rows": table.rows,
                "omitted": table.omitted,
            })),
            Block::Gap => {}
            Block::Witness(shown) => witness = Some(shown),
        }
    }
    let mut members = vec![("command", encoded(&report.command.into()))];
    let fields = report.fields.iter().filter(|(name, _)| *name != "witness" || witness.is_none());
    members.extend(fields.map(|(name, value)| (name.as_str(), encoded(value))));
    members.extend(witness.map(|witness| ("witness", witness_json(witness))));
    for (name, list) in [("text", Value::from(text)), ("tables", Value::from(tables))] {
        if list != json!([]) && !report.fields.contains_key(name) {
            members.push((name, encoded(&list)));
        }
    }
    object(members)
}

/// An error as one object, without a line feed.
pub fn problem_json(problem: &Problem) -> String {
    let place = problem.place.as_deref();
    let members = [
        ("error", Some(Value::from(&*problem.message))),
        ("file", place.map(|place| Value::from(&*place.file))),
        ("line", place.and_then(|place| place.line).map(Value::from)),
        ("column", place.and_then(|place| place.column).map(Value::from)),
        ("help", problem.help.as_deref().map(Value::from)),
    ];
    object(members.into_iter().filter_map(|(name, value)| Some((name, encoded(&value?)))))
}

/// JSON text in which no control character stands raw, not even those that JSON allows.
fn encoded(value: &Value) -> String {
    let text = value.to_string();
    if !text.contains(is_unprintable) {
        return text;
    }
    let escape =
        |c: char| if is_unprintable(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() };
    text.chars().map(escape).collect()
}

/// An object of values that are JSON text already.
fn object<'a>(members: impl IntoIterator<Item = (&'a str, String)>) -> String {
    let member = |(name, value): (&str, String)| format!("{}:{value}", encoded(&name.into()));
    format!("{{{}}}", members.into_iter().map(member).collect::<Vec<_>>().join(","))
}

fn array(items: impl Iterator<Item = impl std::borrow::Borrow<str>>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(","))
}

/// Each element's name is encoded once, since a witness may have millions of facts.
pub fn witness_json(witness: &Witness) -> String {
    let (model, vocabulary) = (&witness.interpretation, &witness.kb.vocabulary);
    let mut names = witness.element_names_by(str::to_owned);
    names.iter_mut().for_each(|name| *name = encoded(&name.as_str().into()));
    let name = |element: ElementId| names[element.index()].as_str();
    let objects = model.objects();
    let individuals = vocabulary.individuals().filter_map(|individual| {
        Some((&vocabulary[individual], name(model.element_of(individual)?).to_owned()))
    });
    let concepts = vocabulary.names().map(|concept| {
        (&vocabulary[concept], array(model.members(concept).iter().map(|&member| name(member))))
    });
    let edges = |role: RoleId| {
        let pairs =
            model.edges(role).iter().map(|&(from, to)| format!("[{},{}]", name(from), name(to)));
        (&vocabulary[role], array(pairs))
    };
    let (data, roles): (Vec<_>, Vec<_>) = vocabulary.roles().partition(|&r| vocabulary.is_data(r));
    let mut members = vec![
        ("domain", array(objects.map(name))),
        ("individuals", object(individuals)),
        ("concepts", object(concepts)),
        ("roles", object(roles.into_iter().map(edges))),
    ];
    if !data.is_empty() {
        members.push(("data", object(data.into_iter().map(edges))));
    }
    object(members)
}
