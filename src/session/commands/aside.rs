//! `set-aside`.

use std::sync::Arc;

use super::{Argument, Command, Group, Outcome};
use crate::session::declarations::Ingredient;
use crate::session::statements::not_understood_table;
use crate::session::{Call, Report, count};

pub const SET_ASIDE: Command = Command {
    name: "set-aside",
    aliases: &[],
    group: Group::Session,
    operands: "",
    argument: Argument::Nothing,
    flags: &[],
    summary: "Go on without the axioms that are not understood",
    details: "While an ontology has such axioms, no interpretation is known to be a model of it, \
              so \"not entailed\" and \"consistent\" are never claimed. After this command, \
              verdicts are about the other axioms. `undo` brings them back.",
    example: "opaque HasKey \"HasKey(Person () (passport))\"\nset-aside",
    run: set_aside,
};

fn set_aside(call: &mut Call) -> Outcome {
    call.no_argument()?;
    let texts: Vec<_> =
        call.scope.kb.not_understood.iter().map(|axiom| axiom.text.clone()).collect();
    let mut report = Report::saying("Every axiom is understood, so there is nothing to set aside.");
    if !texts.is_empty() {
        call.session.change(call.typed_line(), |session| {
            session.note(Ingredient::Line(SET_ASIDE.name.into()));
            Arc::make_mut(&mut session.declarations.kb).not_understood.clear();
            Ok(())
        })?;
        let number = count(texts.len(), "axiom");
        report = Report::saying(format!(
            "Set {number} aside. From now on, verdicts are about the rest."
        ));
        report.table(not_understood_table(&call.scope));
    }
    report.field("axioms", texts);
    Ok(report)
}
