//! `set`.

use std::sync::Arc;

use serde_json::{Map, Value};

use super::{Argument, Command, Group, Outcome};
use crate::session::declarations::Ingredient;
use crate::session::settings::{parse_switch, show_switch};
use crate::session::{Call, Report, SETTINGS, Session, Table};
use crate::syntax::Diagnostic;

pub const SET: Command = Command {
    name: "set",
    aliases: &[],
    group: Group::Session,
    operands: "[SETTING [VALUE]]",
    argument: Argument::Setting,
    flags: &[],
    summary: "Change a setting, or list them",
    details: "`unique-names` changes what the statements mean, so `save` and `undo` cover it.",
    example: "set timeout 10\nset unique-names off\nset",
    run: set,
};

fn set(call: &mut Call) -> Outcome {
    let words: Vec<String> = call.words().iter().map(|word| word.to_lowercase()).collect();
    let name = words.first().map(|name| match name.replace('_', "-") {
        name if name == "color" => "colour".into(),
        name if name == "memory-limit" => "memory".into(),
        name => name,
    });
    let chosen = SETTINGS.iter().filter(|row| name.as_ref().is_none_or(|name| row.0 == name));
    if let Some(name) = &name
        && chosen.clone().count() == 0
    {
        let error = Diagnostic::new(call.tokens[0].span(), format!("there is no setting `{name}`"));
        let known = SETTINGS.iter().map(|row| row.0);
        return Err(error.with_help("`set` lists them").suggesting(name, known).into());
    }
    let mut report = Report::default();
    if let (Some(name), [_, value @ ..]) = (&name, &words[..])
        && !value.is_empty()
    {
        let value = value.join(" ");
        let misfit = |fault| Diagnostic::new(call.tokens[1].span(), fault);
        if name == "unique-names" {
            let is_on = parse_switch(&value).map_err(misfit)?;
            let line = call.typed_line();
            call.session.change(line, |session| {
                session.note(Ingredient::Line(line.into()));
                Arc::make_mut(&mut session.declarations.kb).unique_names = is_on;
                Ok(())
            })?;
        } else {
            call.session.settings.set(name, &value).map_err(misfit)?;
        }
    } else {
        let mut table = Table::new("", &["setting", "value", "meaning"]);
        chosen.clone().for_each(|row| table.row([row.0, &value_of(call.session, row.0), row.2]));
        report.table(table);
    }
    let values = chosen.map(|row| (row.0.to_owned(), value_of(call.session, row.0).into()));
    report.field("settings", values.collect::<Map<String, Value>>());
    Ok(report)
}

fn value_of(session: &Session, name: &str) -> String {
    match name {
        "unique-names" => show_switch(session.declarations.kb.unique_names),
        _ => session.settings.get(name),
    }
}
