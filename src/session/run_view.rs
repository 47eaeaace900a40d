//! A run of the automaton in the user's names.

use serde_json::{Value, json};

use super::witness::unnamed;
use super::{Declarations, Table};
use crate::logic::{KnowledgeBase, Role};
use crate::reason::{RunGraph, RunNode};
use crate::syntax::Printer;

/// A run of the automaton in the user's names: a finite graph that stands for its unravelling.
pub struct RunView<'a> {
    pub run: &'a RunGraph,
    pub printer: Printer<'a>,
    /// The name of each node.
    pub names: Vec<String>,
}

impl<'a> RunView<'a> {
    pub fn new(run: &'a RunGraph, scope: &'a Declarations, printer: Printer<'a>) -> Self {
        let mut unnamed = unnamed(&scope.kb, &scope.names);
        let name = |node: &RunNode| {
            let named = node.individuals.iter().map(|&name| printer.individual(name));
            let named = named.collect::<Vec<_>>().join(" = ");
            if named.is_empty() { unnamed.next().unwrap_or_default() } else { named }
        };
        Self { run, printer, names: run.nodes.iter().map(name).collect() }
    }

    /// The concept names of a node.
    pub fn concepts(&self, node: &RunNode) -> Vec<String> {
        let names = node.concepts.iter().map(|&name| self.printer.name(name).into());
        if node.is_data { vec!["(a data value)".into()] } else { names.collect() }
    }

    pub fn roles(&self, roles: &[Role]) -> String {
        let roles: Vec<String> = roles.iter().map(|&role| self.printer.role(role)).collect();
        if roles.is_empty() { "(no role)".into() } else { roles.join(", ") }
    }

    /// A table of the nodes and one of the edges.
    pub fn tables(&self) -> [Table; 2] {
        let mut nodes = Table::new("", &["node", "concepts"]);
        let mut edges = Table::new("", &["from", "roles", "to", "how many", "in a bag"]);
        for (node, name) in self.run.nodes.iter().zip(&self.names) {
            nodes.row([name.clone(), self.concepts(node).join(", ")]);
            for edge in &node.edges {
                let (roles, many) = (self.roles(&edge.roles), edge.multiplicity.to_string());
                let inner = if edge.inner { "inner" } else { "" };
                edges.row([name, &roles, &self.names[edge.target], &many, inner]);
            }
        }
        [nodes.without_empty_columns(), edges.without_empty_columns()]
    }
}

/// A run for the JSON field `run`, with names in full.
pub fn run_field(run: &RunGraph, kb: &KnowledgeBase) -> Value {
    let vocabulary = &kb.vocabulary;
    let node = |(id, node): (usize, &RunNode)| {
        let edges = node.edges.iter().map(|edge| {
            let roles = edge.roles.iter();
            let roles = roles.map(|r| json!({"name": &vocabulary[r.name], "inverse": r.inverse}));
            json!({
                "roles": roles.collect::<Value>(),
                "target": edge.target,
                "multiplicity": edge.multiplicity,
                "inner": edge.inner,
            })
        });
        json!({
            "id": id,
            "individuals": node.individuals.iter().map(|&name| &vocabulary[name]).collect::<Value>(),
            "concepts": node.concepts.iter().map(|&name| &vocabulary[name]).collect::<Value>(),
            "data": node.is_data,
            "edges": edges.collect::<Value>(),
        })
    };
    json!({"nodes": run.nodes.iter().enumerate().map(node).collect::<Value>()})
}
