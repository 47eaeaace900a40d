//! `decompose`: a witness as a hybrid decomposition (paper, section 5).

use std::sync::Arc;

use serde_json::{Value, json};

use super::page::{Page, listed};
use super::{Attempt, Halt, Topic, attempt};
use crate::budget::Stop;
use crate::index::Map;
use crate::logic::{ElementId, Interpretation};
use crate::reason::{self, Verdict};
use crate::reduce::Profile;
use crate::session::commands::show::no_witness;
use crate::session::commands::{Argument, Command, Group, UNRESTRICTED};
use crate::session::{
    Answer, Block, Call, Cluster, Content, Format, Picture, PictureEdge, Problem, Question, Report,
    Witness,
};
use crate::witness::{Bag, Decomposition, decompose, is_well_connected};

pub const DECOMPOSE: Command = Command {
    name: "decompose",
    aliases: &[],
    group: Group::Look,
    operands: "[QUERY]",
    argument: Argument::Query,
    flags: &[UNRESTRICTED],
    summary: "Show a witness as a hybrid decomposition (section 5)",
    details: "It unravels the current witness into bags, and shows their roots, shared elements \
              and Q-types, and the steps by which a run folds. If a query is named or there is no \
              witness yet, it checks the query first. `export decomposition` draws it.",
    example: "axiom A <= exists r.A\nassert A(a)\nquery home: r(a, ?y), r*(?y, a)\ndecompose",
    run: |call| attempt(call, show),
};

/// The current witness in the session's vocabulary, and its bags.
pub(super) struct Decomposed {
    witness: Arc<Witness>,
    /// The answer that the witness came with.
    answer: Option<Arc<Answer>>,
    pub(super) topic: Topic,
    pub(super) model: Interpretation,
    /// By element.
    names: Vec<String>,
    pub(super) decomposition: Decomposition,
}

/// Checks the query if it is named or there is no witness.
fn find_witness(call: &mut Call) -> Result<Arc<Witness>, Halt> {
    if !call.tokens.is_empty() || call.session.witness.is_none() {
        let (Topic { name, query }, options) = (Topic::read(call)?, call.options());
        let verdict = reason::check(&call.scope.kb, &query, &options, &call.budget);
        if let Verdict::Unknown(reason::Doubt::Stopped(stop)) = verdict {
            return Err(stop.into());
        }
        let question = name.map_or(Question::Consistency, |name| Question::Query { name, query });
        call.remember(question, options, verdict);
    }
    Ok(call.session.witness.clone().ok_or_else(|| no_witness(call.session))?)
}

impl Decomposed {
    fn read(call: &mut Call) -> Result<Self, Halt> {
        let witness = find_witness(call)?;
        let answer =
            call.session.latest.clone().filter(|it| Arc::ptr_eq(&it.scope.kb, &witness.kb));
        let answer = answer.filter(|_| witness.given_names.is_empty());
        call.tokens.clear();
        let topic = match answer.as_deref() {
            Some(Answer { scope, question, .. }) => {
                call.scope = scope.clone();
                match question.clone() {
                    Question::Query { name, query } => Topic { name: Some(name), query },
                    _ => Topic::default(),
                }
            }
            None => Topic::read(call)?,
        };
        let (kb, sticky) = (&call.scope.kb, topic.sticky(call)?);
        let (model, added) = witness.adapted(&kb.vocabulary);
        let mut names = witness.element_names();
        names.extend(added.iter().map(|&individual| kb.vocabulary[individual].to_owned()));
        let has_inverses = !Profile::new(kb, &sticky.normal).inverses.is_empty();
        let decomposition = decompose(&model, &sticky, has_inverses, &call.budget)?;
        Ok(Self { witness, answer, topic, model, names, decomposition })
    }

    pub(super) fn name(&self, element: ElementId) -> &str {
        &self.names[element.index()]
    }

    pub(super) fn elements(&self, elements: &[ElementId]) -> String {
        listed(elements.iter().map(|&element| self.name(element)))
    }

    fn json(&self, call: &Call) -> Value {
        let names = |all: &[ElementId]| all.iter().map(|&it| self.name(it)).collect::<Value>();
        let bag = |bag: &Bag| {
            json!({
                "role": &call.scope.kb.vocabulary[bag.role],
                "root": self.name(bag.root),
                "elements": names(&bag.elements),
                "edges": bag.edges.iter().map(|&(from, to)| names(&[from, to])).collect::<Value>(),
                "gamma": names(&bag.shared),
                "children": bag.children.iter().map(|(_, child)| child.index()).collect::<Value>(),
                "top": bag.is_top,
            })
        };
        self.decomposition.bags.iter().map(bag).collect()
    }

    /// Each bag in a frame with copies of its own, and a dashed arrow to the root of each child.
    fn picture(&self, call: &Call) -> Picture {
        let (whole, mut picture) = (Picture::of_witness(&self.witness), Picture::default());
        let printer = call.scope.printer(call.session.settings.style()).unquoted();
        let bags = &self.decomposition.bags;
        for (index, bag) in bags.iter().enumerate() {
            let (first, role) = (picture.nodes.len(), printer.role_name(bag.role));
            for &element in &bag.elements {
                let mut node = whole.nodes[element.index()].clone();
                node.is_marked = element == bag.root;
                node.notes.extend(bag.shared.contains(&element).then(|| "(in Γ)".to_owned()));
                picture.nodes.push(node);
            }
            let label = format!("{} ({role})", bag_name(index));
            picture.clusters.push(Cluster { label, nodes: (first..picture.nodes.len()).collect() });
        }
        for (bag, cluster) in bags.iter().zip(&picture.clusters) {
            let copies: Map<_, _> = bag.elements.iter().zip(&cluster.nodes).collect();
            let arrow = |from, to, label: &str| PictureEdge {
                from: *copies[&from],
                to,
                label: label.into(),
                is_dashed: label.is_empty(),
            };
            let role = printer.role_name(bag.role);
            let edges = bag.edges.iter().map(|(from, to)| arrow(*from, *copies[to], &role));
            let children = bag.children.iter().map(|(_, child)| {
                arrow(bags[child.index()].root, picture.clusters[child.index()].nodes[0], "")
            });
            picture.edges.extend(edges.chain(children));
        }
        picture
    }
}

pub(super) fn bag_name(index: usize) -> String {
    format!("B{}", index + 1)
}

fn show(call: &mut Call) -> Attempt {
    let decomposed = Decomposed::read(call)?;
    Ok(report(call, &decomposed)?)
}

fn report(call: &Call, decomposed: &Decomposed) -> Result<Report, Stop> {
    let Decomposed { witness, decomposition, topic, .. } = decomposed;
    let mut page = Page::new(call, topic);
    page.open("A hybrid decomposition", "5");
    page.say(format!(
        "This unravels {} into a tree of bags. A bag copies one strongly connected component of \
         one role, with its neighbours, and shares its root and Γ with its parent. Each kind of \
         bag is listed once.",
        witness.title
    ));
    let mut connected = Vec::new();
    for bag in &decomposition.bags {
        connected.push(is_well_connected(&bag.edges, &call.budget)?);
    }
    let (is_connected, is_safe) = (!connected.contains(&false), decomposition.is_safe());
    page.field("bags", decomposed.json(call));
    page.field("width", decomposition.width());
    page.field("well-connected", is_connected);
    page.field("safe", is_safe);
    page.bags(decomposed, &connected)?;
    page.say(match decomposition.bags.len() {
        0 => "The witness has no edge, so each element is a bag by itself.".into(),
        _ => format!(
            "The decomposition has width {}. It is {}, and {}.",
            decomposition.width(),
            if is_connected { "well-connected" } else { "not well-connected" },
            if is_safe {
                "safe: no branch keeps to sinks, or to sources, for ever"
            } else {
                "not safe"
            }
        ),
    });
    page.bag_types(decomposed)?;
    if let Some(answer) = &decomposed.answer {
        page.fold(answer)?;
    }
    Ok(page.report)
}

/// What `export decomposition` writes.
pub fn exported_decomposition(call: &mut Call, format: Format) -> Result<Content, Problem> {
    let build = |call: &mut Call| {
        call.session.witness.as_ref().ok_or_else(|| no_witness(call.session))?;
        call.tokens.clear();
        let decomposed = Decomposed::read(call)?;
        Ok(match format {
            Format::Json => Content::Text(format!("{}\n", json!({"bags": decomposed.json(call)}))),
            Format::Csv | Format::Markdown => {
                let table =
                    |block| if let Block::Table(table) = block { Some(table) } else { None };
                Content::Tables(
                    report(call, &decomposed)?.blocks.into_iter().filter_map(table).collect(),
                )
            }
            _ => Content::Picture(decomposed.picture(call)),
        })
    };
    build(call).map_err(|halt| match halt {
        Halt::Failed(problem) => problem,
        Halt::Stopped(stop) => Problem::new(stop.to_string()),
    })
}
