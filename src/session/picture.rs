//! A graph to be drawn, whatever the format.

use std::collections::BTreeMap;

use super::Witness;
use super::run_view::RunView;
use crate::logic::IndividualId;
use crate::syntax::Style;

/// Labelled nodes and edges, and frames around some of the nodes. All labels are plain text.
#[derive(Clone, Debug, Default)]
pub struct Picture {
    pub nodes: Vec<PictureNode>,
    pub edges: Vec<PictureEdge>,
    /// A node is drawn in the first cluster that has it.
    pub clusters: Vec<Cluster>,
}

#[derive(Clone, Debug)]
pub struct PictureNode {
    pub name: String,
    /// What is written under the name, such as concept names.
    pub notes: Vec<String>,
    /// Whether it stands out, as an individual or a root does.
    pub is_marked: bool,
}

/// An arrow between two positions in [`Picture::nodes`].
#[derive(Clone, Debug)]
pub struct PictureEdge {
    pub from: usize,
    pub to: usize,
    pub label: String,
    pub is_dashed: bool,
}

/// Nodes in one frame.
#[derive(Clone, Debug)]
pub struct Cluster {
    pub label: String,
    /// Positions in [`Picture::nodes`].
    pub nodes: Vec<usize>,
}

impl Picture {
    /// One node for each element, at the element's own position, and one arrow for each pair.
    pub fn of_witness(witness: &Witness) -> Self {
        let (model, vocabulary) = (&witness.interpretation, &witness.kb.vocabulary);
        let printer = witness.printer(Style::Portable).unquoted();
        let names = witness.element_names_by(|full| printer.spelled(full).into());
        let node = |((name, notes), named): ((String, Vec<String>), Vec<IndividualId>)| {
            let others = named.iter().skip(1).map(|&other| printer.individual(other));
            let name = others.fold(name, |name, other| format!("{name} = {other}"));
            PictureNode { name, notes, is_marked: !named.is_empty() }
        };
        let typed = names.into_iter().zip(witness.types(printer, usize::MAX));
        let nodes = typed.zip(witness.individuals_by_element()).map(node).collect();
        let mut roles: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for role in vocabulary.roles() {
            for &pair in model.edges(role) {
                roles.entry(pair).or_default().push(printer.role_name(role));
            }
        }
        let edges = roles.into_iter().map(|((from, to), names)| PictureEdge {
            from: from.index(),
            to: to.index(),
            label: names.join(", "),
            is_dashed: model.values.contains_key(&to),
        });
        Self { nodes, edges: edges.collect(), clusters: Vec::new() }
    }

    /// One node for each node of the run. An arrow is dashed where it leads to new copies.
    pub fn of_run(view: &RunView) -> Self {
        let mut picture = Self::default();
        for (from, (node, name)) in view.run.nodes.iter().zip(&view.names).enumerate() {
            let (notes, is_marked) = (view.concepts(node), !node.individuals.is_empty());
            picture.nodes.push(PictureNode { name: name.clone(), notes, is_marked });
            for edge in &node.edges {
                let mut label = view.roles(&edge.roles);
                label.extend((edge.multiplicity != 1).then(|| format!(" ×{}", edge.multiplicity)));
                label.extend(edge.inner.then_some(" (inner)"));
                let is_dashed = view.run.nodes[edge.target].individuals.is_empty();
                picture.edges.push(PictureEdge { from, to: edge.target, label, is_dashed });
            }
        }
        picture
    }
}
