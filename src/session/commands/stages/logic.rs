//! `logic`.

use serde_json::{Value, json};

use super::page::{Page, abridged};
use super::{Attempt, Topic, attempt};
use crate::reduce::{Profile, Source};
use crate::session::commands::{Argument, Command, Group};
use crate::session::statements::{as_typed, not_understood_table};
use crate::session::{Call, Tone};
use crate::syntax::Style;

pub const LOGIC: Command = Command {
    name: "logic",
    aliases: &[],
    group: Group::Look,
    operands: "[QUERY]",
    argument: Argument::Query,
    flags: &[],
    summary: "Name the logic in use, and say whether it is decided",
    details: "The decided fragment is ALCOI+, and ALCOQ+ with at-most restrictions over the \
              closure of one role. It is judged on the normal form, with the query's concepts: a \
              negated at-least is an at-most. Outside it, the statements to blame are listed.",
    example: "axiom A <= exists r-.A and atmost 1 r.top\nlogic",
    run: |call| attempt(call, logic),
};

/// Such as `ALCOI⁺` or `SHIQ(D)`.
fn name(profile: &Profile, style: Style) -> String {
    let letters = [
        (&profile.role_axioms, "R"),
        (&profile.hierarchy, if profile.role_axioms.is_empty() { "H" } else { "" }),
        (&profile.nominals, "O"),
        (&profile.inverses, "I"),
        (&profile.counting, "Q"),
        (&profile.closures, if style == Style::Portable { "+" } else { "⁺" }),
        (&profile.data, "(D)"),
    ];
    let is_transitive = !profile.transitivity.is_empty() || !profile.role_axioms.is_empty();
    let used = letters.into_iter().filter(|(sources, _)| !sources.is_empty()).map(|it| it.1);
    [if is_transitive { "S" } else { "ALC" }].into_iter().chain(used).collect()
}

fn logic(call: &mut Call) -> Attempt {
    let topic = Topic::read(call)?;
    let (kb, sticky) = (&call.scope.kb, topic.sticky(call)?);
    let profile = Profile::new(kb, &sticky.normal);
    let departures = profile.departures();
    let is_decided = departures.is_empty() && kb.not_understood.is_empty();
    let mut page = Page::new(call, &topic);
    page.field("logic", name(&profile, Style::Portable));
    page.field("decided", is_decided);
    let (tone, sentence) = match is_decided {
        true => (Tone::Yes, "in the decided fragment. Given time, `check` always has a verdict."),
        false => (
            Tone::Doubt,
            "outside the decided fragment. Every verdict is still right, but some may be unknown.",
        ),
    };
    page.report.verdict(tone, name(&profile, page.style), sentence);
    let constructors = [
        ("nominals", &profile.nominals),
        ("inverse roles", &profile.inverses),
        ("counting", &profile.counting),
        ("closures of roles", &profile.closures),
        ("counting over closures", &profile.counted_closures),
        ("role inclusions", &profile.hierarchy),
        ("transitive roles", &profile.transitivity),
        ("other role axioms", &profile.role_axioms),
        ("data properties", &profile.data),
    ];
    let used = constructors.into_iter().filter(|(_, sources)| !sources.is_empty());
    page.list(("", ["constructor", "used by"]), used, |page, (constructor, sources)| {
        [constructor.into(), abridged(sources.iter().map(|&source| page.source(source)))]
    })?;
    let mut blamed = Vec::new();
    for (reason, sources) in &departures {
        let title = format!("Outside because of {reason}");
        page.list((&title, ["#", "statement"]), sources, |page, &source| {
            [page.source(source), page.quote(source)]
        })?;
        let typed = sources.iter().map(|&source| match source {
            Source::Statement(id) => {
                as_typed(&kb.statements[id.index()], call.scope.printer(Style::Portable))
            }
            _ => page.source(source),
        });
        blamed.push(json!({"reason": reason, "axioms": typed.collect::<Value>()}));
    }
    page.field("outside", blamed);
    page.table(not_understood_table(&call.scope));
    Ok(page.report)
}
