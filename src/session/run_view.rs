//! A run of the automaton in the user's names.

use serde_json::{Value, json};

use crate::logic::KnowledgeBase;
use crate::reason::{RunGraph, RunNode};
use crate::syntax::Printer;

/// A run of the automaton in the user's names: a finite graph that stands for its unravelling.
pub struct RunView<'a> {
    pub run: &'a RunGraph,
    pub printer: Printer<'a>,
    /// The name of each node.
    pub names: Vec<String>,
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
