//! `eliminate-nominals` (paper, section 3).

use serde_json::Value;

use super::page::{Page, abridged, listed};
use super::{Attempt, EXACT, Topic, attempt, choices};
use crate::automaton::{AnchorId, MemberId, TRUE};
use crate::budget::Stop;
use crate::logic::{Path, Role};
use crate::reduce::{self, Anchored, Describer, Fragment, Guesses, Meaning, Source};
use crate::session::Call;
use crate::session::commands::{Argument, Command, Flag, Group};

pub const ELIMINATE_NOMINALS: Command = Command {
    name: "eliminate-nominals",
    aliases: &[],
    group: Group::Reduce,
    operands: "[QUERY]",
    argument: Argument::Query,
    flags: &[
        EXACT,
        Flag::switch("choices", "list the choices for the guesses"),
        Flag {
            name: "choice",
            value: Some("N"),
            choices: &[],
            help: "print the nominal-free instance with one individual for this choice",
        },
    ],
    summary: "Show the core, the anchors and the nominal-free problem (section 3)",
    details: "Individuals form a core with a tree under each. An anchor is an element that the \
              trees may meet many times; its nominal becomes a concept name, and its type is \
              guessed. Counting over closures is reduced here too, to local anchors and shades.",
    example: "axiom A <= exists r.A and exists s.{hub}\nassert A(a)\nquery q: s(?x, hub)\n\
              eliminate-nominals\neliminate-nominals --choices\neliminate-nominals --choice 1",
    run: |call| attempt(call, eliminate_nominals),
};

fn eliminate_nominals(call: &mut Call) -> Attempt {
    let topic = Topic::read(call)?;
    let (sticky, precision) = topic.start(call)?;
    let anchored = reduce::eliminate_nominals(&sticky, precision, &call.budget)?;
    let mut page = Page::new(call, &topic);
    let describer = Describer::of_anchored(&anchored, &call.scope.names, page.style);
    let describer = page.with_markers(describer, &anchored);
    if call.has("choice") {
        return choices::instance(page, call, &anchored);
    }
    if call.has("choices") {
        return choices::list(page, &anchored, &describer);
    }
    page.open("Eliminating nominals", "3");
    let anchors = (0..anchored.anchors.len()).map(|it| describer.anchor(AnchorId::new(it)));
    let members = (0..sticky.normal.members.len()).map(|it| describer.member(MemberId::new(it)));
    page.field("core", members.collect::<Value>());
    page.field("anchors", anchors.collect::<Value>());
    let is_trivial = sticky.normal.members.len() == 1 && sticky.normal.edges.is_empty();
    if is_trivial && anchored.nominals.is_empty() && anchored.added.is_empty() {
        page.say("Nothing to do: there is no nominal, and the ABox is trivial.");
    } else {
        page.say(
            "A counter-model unravels into a core of individuals with a tree under each. An anchor \
             is an element that the trees may meet many times. Each time it is an ordinary node \
             with the anchor's marker, and those nodes are merged in the end.",
        );
    }
    page.caveat(&anchored);
    page.core(&anchored, &describer)?;
    page.anchors(&anchored, &describer)?;
    page.tbox(&anchored, &describer)?;
    page.forbidden("The rewritten query, which must not match", &anchored.forbidden, &describer)?;
    page.legend(&describer)?;
    Ok(page.report)
}

impl Page<'_> {
    fn core(&mut self, anchored: &Anchored, describer: &Describer) -> Result<(), Stop> {
        let normal = anchored.normal();
        let mut rows = vec![(Vec::new(), Vec::new()); normal.members.len()];
        let markers = anchored.nominals.iter().map(|(&member, var)| (member, var.positive()));
        for (member, lit) in markers.chain(normal.facts.iter().map(|fact| (fact.0, fact.1))) {
            rows[member.index()].0.push(lit);
        }
        anchored.edges.iter().for_each(|edge| rows[edge.from.index()].1.push(edge));
        let header = ["member", "has", "edges"];
        self.list(("The core", header), rows.iter().enumerate(), |_, (member, (facts, edges))| {
            let edges = edges.iter().map(|edge| {
                let role = describer.printer.role(Role::forward(edge.role));
                format!("{role} to {}", describer.member(edge.to))
            });
            let facts = facts
                .iter()
                .filter(|lit| **lit != TRUE.positive())
                .map(|&lit| describer.literal(lit));
            [describer.member(MemberId::new(member)), listed(facts), listed(edges)]
        })
    }

    fn anchors(&mut self, anchored: &Anchored, describer: &Describer) -> Result<(), Stop> {
        let header = ["marker", "all nodes with it are"];
        self.list(("Anchors", header), &anchored.anchors, |_, anchor| {
            let element = match (anchor.home, anchor.scope) {
                (Some(home), _) => describer.member(home),
                (_, Some(scope)) => {
                    let role =
                        describer.printer.path(Path::star(anchored.regions[scope.index()].role));
                    format!(
                        "one element in each region: what a node that opens one reaches by {role}"
                    )
                }
                _ => "one relevant successor of an individual".into(),
            };
            [describer.literal(anchor.marker.positive()), element]
        })?;
        if !anchored.regions.is_empty() {
            self.say(
                "The first node on a branch to come under an at-most bound over a closure opens a \
                 region, and its successors inherit it. There, all that the bound counts is one of \
                 the region's anchors: the paper's relevant successors.",
            );
        }
        if !anchored.anchors.is_empty() {
            let names = Guesses::new(anchored).names;
            let names = names.iter().map(|name| describer.literal(name.positive()));
            let has_home = anchored.anchors.iter().any(|anchor| anchor.home.is_some());
            self.say(format!(
                "Guesses: the nodes of one anchor must agree on the names {{{}}}, and later on \
                 labels, so their truth there is guessed. `check` makes a guess only once two \
                 nodes differ.{}",
                abridged(names),
                if has_home {
                    " `--choices` lists the choices that the paper loops over."
                } else {
                    ""
                }
            ));
        }
        Ok(())
    }

    fn tbox(&mut self, anchored: &Anchored, describer: &Describer) -> Result<(), Stop> {
        if anchored.symbols.meanings.iter().any(|meaning| matches!(meaning, Meaning::Shade(..))) {
            self.say(
                "An at-least restriction over a closure splits what it counts into disjoint \
                 shades, and asks that so many shades be reached (paper, section 6).",
            );
        }
        let kept = anchored.kept().map(|derived| (derived, ""));
        let rules = kept.chain(anchored.added.iter().map(|derived| (derived, "new")));
        let header = ["inclusion", "from", ""];
        self.list(("The nominal-free TBox", header), rules, |page, (derived, note)| {
            [describer.rule(&derived.rule), page.source(derived.source), note.into()]
        })?;
        let header = ["eventuality", "from"];
        let title = "Walks that must end";
        self.list((title, header), &anchored.eventualities, |page, eventuality| {
            [describer.meaning(eventuality.own), page.source(eventuality.source)]
        })
    }

    /// Adds a table of conjunctions, each as its connected parts.
    pub fn forbidden(
        &mut self,
        title: &str,
        conjunctions: &[(Vec<Fragment>, Source)],
        describer: &Describer,
    ) -> Result<(), Stop> {
        self.list((title, ["atoms", "from"]), conjunctions, |page, (parts, source)| {
            let parts: Vec<String> = parts.iter().map(|part| describer.fragment(part)).collect();
            let from = match source {
                Source::Semantics => "no outer edge is on a cycle".into(),
                _ => page.disjunct(*source),
            };
            [parts.join("\nand, with variables of its own, "), from]
        })
    }
}
