//! `types` (paper, section 2.3).

use serde_json::{Value, json};

use super::narrator::Narrator;
use super::page::{Page, abridged, listed};
use super::{Attempt, Topic, attempt, semantics_word, tell_doubt};
use crate::automaton::Ground;
use crate::index::{Map, OrderedSet};
use crate::logic::NameId;
use crate::reason::{self, Doubt, Fate, members};
use crate::session::commands::{Argument, Command, Group, UNRESTRICTED};
use crate::session::doubt::reason;
use crate::session::{Call, Status};
use crate::syntax::{Diagnostic, Style};

pub const TYPES: Command = Command {
    name: "types",
    aliases: &[],
    group: Group::Look,
    operands: "[QUERY] [NAME, ...]",
    argument: Argument::Logic,
    flags: &[UNRESTRICTED],
    summary: "List unary types, and whether a counter-model can have them",
    details: "A type over the concept names, or over those given, breaks an axiom, is eliminated \
              by the automaton, or is realised in some counter-model. With more than five names, \
              one row stands for all types that fail in the same way. With no query in the \
              session, every model counts.",
    example: "axiom A <= B\naxiom B <= exists r.C\nquery q: r(?x, ?y), C(?y), A(?x)\ntypes\n\
              types q A, B",
    run: |call| attempt(call, types),
};

/// The query, and the concept names that follow it.
fn arguments(call: &mut Call) -> Result<(Topic, Vec<NameId>), Diagnostic> {
    let is_query = |&first| call.scope.queries.contains_key(&call.text(first));
    let is_listed = call.tokens.get(1).is_some_and(|&second| call.text(second) == ",");
    let taken = match call.has_atoms() && call.title().contains('(') {
        true => call.tokens.len(),
        false => usize::from(call.tokens.first().is_some_and(is_query) && !is_listed),
    };
    let rest = call.tokens.split_off(taken);
    let topic = Topic::read(call)?;
    call.tokens = rest;
    if call.tokens.is_empty() {
        return Ok((topic, call.scope.kb.vocabulary.names().collect()));
    }
    let names = call.read(|reader, tokens| reader.concept_names(tokens))?;
    Ok((topic, Vec::from_iter(OrderedSet::from_iter(names))))
}

fn word(fate: &Fate) -> &'static str {
    match fate {
        Fate::Breaks(_) => "breaks",
        Fate::Eliminated(_) | Fate::NoCounterModel => "eliminated",
        Fate::Realised { .. } => "realised",
        Fate::Unknown(_) => "unknown",
    }
}

fn why(page: &Page, fate: &Fate) -> String {
    let model = if page.topic.name.is_some() { "counter-model" } else { "model" };
    match fate {
        Fate::Breaks(grounds) => {
            let quoted = grounds.iter().map(|ground| match *ground {
                Ground::Rules(source) => format!("{} {}", page.source(source), page.quote(source)),
                Ground::Lemma(_) => String::new(),
            });
            quoted.collect::<Vec<_>>().join("\n")
        }
        Fate::Eliminated(grounds) if grounds.is_empty() => {
            "with such an element, no choice for the core is left".into()
        }
        Fate::Eliminated(grounds) => format!("by {}", page.grounds(grounds)),
        Fate::NoCounterModel => format!("there is no {model} at all"),
        Fate::Realised { is_checked: true } => format!("in a checked {model}"),
        Fate::Realised { is_checked: false } => "in a run of the exact automaton".into(),
        Fate::Unknown(doubt) => reason(doubt),
    }
}

fn types(call: &mut Call) -> Attempt {
    let ((topic, names), options) = (arguments(call)?, call.options());
    let mut page = Page::new(call, &topic);
    let (kb, printer) = (&*call.scope.kb, call.scope.printer(page.style));
    let census =
        reason::census((kb, &topic.query), &names, page.row_limit, &options, &call.budget)?;
    page.open("Unary types", "2.3");
    page.field("semantics", semantics_word(options.semantics));
    let fields = census.rows.iter().map(|(signs, fate)| {
        let with =
            |sign| signs.iter().filter(move |it| it.1 == sign).map(|it| &kb.vocabulary[it.0]);
        let is_open = signs.len() < names.len();
        let without: Value = with(false).filter(|_| is_open).collect();
        json!({
            "has": with(true).collect::<Value>(),
            "lacks": without,
            "open": is_open,
            "status": word(fate),
        })
    });
    page.field("types", fields.collect::<Value>());
    page.field("complete", census.is_complete);
    let over = abridged(names.iter().map(|&name| printer.name(name).into()));
    page.say(format!("A type says which of the concept names {{{over}}} an element has."));
    let not = if page.style == Style::Portable { "not " } else { "¬" };
    page.list(("", ["type", "status", "why"]), &census.rows, |page, (signs, fate)| {
        let signed = |&(name, has): &(NameId, bool)| {
            format!("{}{}", if has { "" } else { not }, printer.name(name))
        };
        let shown = match signs.len() {
            all if all == names.len() => {
                format!("{{{}}}", listed(members(signs).into_iter().map(|it| printer.name(it))))
            }
            0 if census.rows.len() == 1 => "any".into(),
            0 => "any other".into(),
            _ => format!("any with {}", listed(signs.iter().map(signed))),
        };
        [shown, word(fate).into(), why(page, fate)]
    })?;
    if let Some(stop) = census.stop {
        tell_doubt(&mut page.report, &Doubt::Stopped(stop), call);
        return Ok(page.report);
    }
    if !census.is_complete {
        page.say("There are more types. Name a few concepts, as in `types A, B`, or add --all.");
    }
    if census.rows.iter().any(|(_, fate)| matches!(fate, Fate::Unknown(_))) {
        page.status = Status::Unknown;
    }
    let mut narrator = Narrator::new(&page, census.stage(), census.test())?;
    let cited = census.rows.iter().flat_map(|(_, fate)| match fate {
        Fate::Eliminated(grounds) => &grounds[..],
        _ => &[],
    });
    let lemmas = narrator.needed(&page, cited.copied())?;
    page.lemmas("Lemmas", &lemmas, &Map::default(), &mut narrator)?;
    Ok(page.report)
}
