//! `localize` (paper, section 5).

use serde_json::Value;

use super::page::{Page, listed};
use super::{Attempt, EXACT, Topic, attempt, semantics_word};
use crate::budget::Stop;
use crate::logic::Query;
use crate::reason::{self, Semantics};
use crate::reduce::{
    Describer, Ending, Localized, Source, count_walks, localizations, without_plus,
};
use crate::session::commands::{Argument, Command, Group, UNRESTRICTED};
use crate::session::{Call, Table};

pub const LOCALIZE: Command = Command {
    name: "localize",
    aliases: &[],
    group: Group::Reduce,
    operands: "[QUERY]",
    argument: Argument::Query,
    flags: &[UNRESTRICTED, EXACT],
    summary: "Show localizations, inner and outer edges, and safety (section 5)",
    details: "This is where finiteness enters. With `--unrestricted` there is no safety condition.",
    example: "axiom A <= exists r.A\nassert A(a)\nquery cycle: r(?x, ?y), r*(?y, ?x)\nlocalize",
    run: |call| attempt(call, localize),
};

fn localize(call: &mut Call) -> Attempt {
    let topic = Topic::read(call)?;
    let ((sticky, precision), semantics) = (topic.start(call)?, call.options().semantics);
    let (stage, test) = reason::prepare(&sticky, precision, semantics, &call.budget)?;
    let (labelled, mut page) = (&stage.labelled, Page::new(call, &topic));
    let describer = Describer::of_test(&stage, &test, &call.scope.names, page.style);
    page.open("Eliminating transitive atoms", "5");
    page.field("semantics", semantics_word(semantics));
    page.caveat(&labelled.anchored);
    page.localizations()?;
    let marked: Vec<_> = labelled.marks.keys().map(|&it| describer.printer.role_name(it)).collect();
    page.field("marked", marked.clone());
    if marked.is_empty() {
        page.say(
            "Nothing to mark: no transitive atom lies on a cycle of the query. So no edge needs to \
             be told inner or outer, and there is no safety condition.",
        );
    } else {
        page.say(format!(
            "`check` lists no localizations. It marks each edge of {} as inner, within a strongly \
             connected component, or as outer. The inner components are the paper's bags. In the \
             query, a transitive atom may follow inner edges either way, and outer ones forwards.",
            listed(&marked)
        ));
        page.forbidden("What must not match", &labelled.forbidden, &describer)?;
    }
    page.endings(&stage, semantics, &describer)?;
    Ok(page.report)
}

impl Page<'_> {
    fn localizations(&mut self) -> Result<(), Stop> {
        let (plain, printer) = (without_plus(&self.topic.query), self.scope.printer(self.style));
        let mut table = Table::new("Localizations (section 5.3)", &["localization", "of"]);
        for (number, atoms) in plain.disjuncts.iter().enumerate() {
            let mut query = Query { variables: plain.variables.clone(), ..Default::default() };
            let (before, room) = (table.rows.len(), self.row_limit - table.rows.len());
            for localization in localizations(atoms, &mut query).take(room) {
                self.budget.spend(200 * localization.len())?;
                let source = self.disjunct(Source::Query(number));
                table.row([printer.conjunction(&query, &localization), source]);
            }
            let total = 1usize << count_walks(atoms).min(usize::BITS as usize - 2);
            table.omitted = table.omitted.saturating_add(total - (table.rows.len() - before));
        }
        self.field("localizations", table.rows.iter().map(|row| &*row[0]).collect::<Value>());
        if plain.disjuncts.iter().all(|atoms| count_walks(atoms) == 0) {
            self.say("Nothing to localize: there is no transitive atom.");
            return Ok(());
        }
        self.say(
            "In a well-connected bag, r*(x, y) holds if x = y, or if an edge leaves x and an edge \
             enters y. So there the query matches exactly if one of its localizations does.",
        );
        self.table(table.without_empty_columns());
        Ok(())
    }

    fn endings(
        &mut self,
        stage: &Localized,
        semantics: Semantics,
        describer: &Describer,
    ) -> Result<(), Stop> {
        let is_safety = |ending: &&Ending| matches!(ending, Ending::Safety(_));
        let role = |ending: &Ending| match *ending {
            Ending::Safety(role) => Some(describer.printer.role(role)),
            Ending::Eventuality(_) => None,
        };
        self.field("safety", stage.endings.iter().filter_map(role).collect::<Value>());
        if !stage.labelled.marks.is_empty() {
            self.say(match (semantics, stage.endings.iter().find(is_safety)) {
                (Semantics::Unrestricted, _) => {
                    "Infinite models count too, so safety is not asked."
                }
                (_, None) => "No axiom asks for an edge of a marked role, so every tree is safe.",
                _ => "A finite model has finitely many components, so its unravelling is safe.",
            });
        }
        let header = ["kind", "no branch of the tree"];
        self.list(("What must end", header), &stage.endings, |_, ending| match *ending {
            Ending::Safety(role) => {
                let name = describer.printer.role_name(role.name);
                let way = if role.inverse { "backwards" } else { "forwards" };
                let rule = format!(
                    "takes outer {name}-edges {way} for ever, with only inner {name}-edges between"
                );
                ["safety".into(), rule]
            }
            Ending::Eventuality(id) => {
                let own = stage.labelled.anchored.eventualities[id.index()].own;
                ["eventuality".into(), format!("puts off {} for ever", describer.meaning(own))]
            }
        })
    }
}
