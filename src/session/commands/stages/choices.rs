//! `eliminate-nominals --choices` and `--choice N`.

use std::sync::Arc;

use serde_json::{Map, Value};

use super::Attempt;
use super::page::{Page, abridged, listed};
use crate::reduce::{Anchored, Describer, Guesses};
use crate::sat::Var;
use crate::session::settings::parse_at_least;
use crate::session::{Call, Declarations, Problem, count};
use crate::syntax::all_names;

/// Lists the choices for the guesses.
pub fn list(mut page: Page, anchored: &Anchored, describer: &Describer) -> Attempt {
    let (guesses, limit) = (Guesses::new(anchored), page.row_limit);
    let mut choices = guesses.choices(limit.saturating_add(1), page.budget)?;
    let is_complete = choices.len() <= limit;
    choices.truncate(limit);
    let spelled = |names: &[Var]| -> Vec<String> {
        names.iter().map(|name| describer.literal(name.positive())).collect()
    };
    let members: Vec<String> = guesses.members.iter().map(|&it| describer.member(it)).collect();
    let as_object = |choice: &Vec<Vec<_>>| {
        let types = choice.iter().map(|names| Value::from(spelled(names)));
        Value::from(members.iter().cloned().zip(types).collect::<Map<_, _>>())
    };
    page.open("The choices", "3");
    page.field("choices", choices.iter().map(as_object).collect::<Value>());
    page.field("complete", is_complete);
    if choices.is_empty() {
        page.say("There is no choice: the assertions clash with the axioms.");
        return Ok(page.report);
    }
    if members.is_empty() || guesses.names.is_empty() {
        page.say(
            "There is nothing to guess about individuals, so `--choice 1` prints the \
             only instance.",
        );
        return Ok(page.report);
    }
    page.say(format!(
        "A choice gives a type over the names {{{}}} to each individual that is an anchor or the \
         target of an asserted edge. \
         {}. `--choice N` prints the instance for one.",
        abridged(spelled(&guesses.names).into_iter()),
        match is_complete {
            true => format!("The assertions and the role-free axioms leave {}", choices.len()),
            false => format!("These are the first {limit}; `--all` lists the rest"),
        }
    ));
    page.list(("", ["choice", "types"]), choices.iter().enumerate(), |_, (index, choice)| {
        let types = members.iter().zip(choice);
        let types =
            types.map(|(member, names)| format!("{member}: {{{}}}", listed(spelled(names))));
        [(index + 1).to_string(), listed(types)]
    })?;
    page.legend(describer)?;
    Ok(page.report)
}

/// Prints the instance for the choice that the command names.
pub fn instance(mut page: Page, call: &Call, anchored: &Anchored) -> Attempt {
    let (topic, guesses) = (page.topic, Guesses::new(anchored));
    let number = call.parsed("choice", |text| parse_at_least(text, 1))?.unwrap_or(1);
    if anchored.normal().sorts.is_some() {
        return Err(Problem::new("the paper's instances have no data properties or values").into());
    }
    let choices = guesses.choices(number, &call.budget)?;
    let choice = choices.get(number - 1).ok_or_else(|| {
        Problem::new(format!("there is no choice {number}"))
            .with_help(format!("`--choices` lists {}", count(choices.len(), "choice")))
    })?;
    let Declarations { kb, names, .. } = &call.scope;
    let (instance, query) = guesses.instance((kb, &topic.query), choice, names, &call.budget)?;
    let (kb, names) = (Arc::new(instance), Arc::clone(names));
    let mut reduced = Declarations { kb, names, ..Declarations::default() };
    reduced.queries.extend(topic.name.clone().map(|name| (name, query)));
    let is_exact = guesses.are_instances_exact(&call.scope.kb);
    page.field("choice", number);
    page.field("exact", is_exact);
    page.verbatim(format!(
        "# The instance for choice {number} (paper, section 3). Is_x holds at the \
         copies of x.\n\
         # {}",
        match is_exact {
            true => "The problem has a counter-model exactly if some choice's instance has one.",
            false => "If no choice's instance has a counter-model, the problem has none.",
        }
    ));
    // The query may have very many disjuncts, and a line that ends in a bar goes on.
    let script = reduced.script(&call.budget)?;
    let has_bar = all_names(&reduced.kb.vocabulary).any(|name| name.contains('|'));
    let has_bar = has_bar || topic.name.as_ref().is_some_and(|name| name.contains('|'));
    page.verbatim(if has_bar { script.clone() } else { script.replace(" | ", " |\n  ") });
    page.field("script", script);
    Ok(page.report)
}
