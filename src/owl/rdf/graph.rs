//! An RDF graph with numbered nodes, in the order of the text.

use oxrdf::{NamedNode, Term};

use super::words::{WORDS, Word};
use crate::index::{OrderedSet, index_type};
use crate::owl::builder::{Lowered, abbreviated, refuse};

index_type! {
    /// An IRI, a blank node or a literal of a [`Graph`].
    NodeId
}

#[derive(Clone, Copy)]
pub struct Triple {
    pub subject: NodeId,
    pub predicate: NodeId,
    pub object: NodeId,
    pub line: usize,
}

pub struct Graph {
    pub triples: Vec<Triple>,
    nodes: OrderedSet<Term>,
    /// By subject, the distinct pairs of predicate and object, sorted.
    properties: Vec<Vec<(NodeId, NodeId)>>,
}

impl Graph {
    pub fn new() -> Self {
        let iri = |(_, namespace, local): &(_, _, _)| {
            NamedNode::new_unchecked(format!("{namespace}{local}")).into()
        };
        Self { triples: Vec::new(), nodes: WORDS.iter().map(iri).collect(), properties: Vec::new() }
    }

    pub fn add(&mut self, triple: oxrdf::Triple, line: usize) {
        let terms = [triple.subject.into(), triple.predicate.into(), triple.object];
        let [subject, predicate, object] =
            terms.map(|term| NodeId::new(self.nodes.insert_full(term).0));
        self.triples.push(Triple { subject, predicate, object, line });
    }

    /// Prepares the look-ups, once all triples are added.
    pub fn index(&mut self) {
        self.properties = vec![Vec::new(); self.nodes.len()];
        for triple in &self.triples {
            self.properties[triple.subject.index()].push((triple.predicate, triple.object));
        }
        for pairs in &mut self.properties {
            pairs.sort_unstable();
            pairs.dedup();
        }
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub fn iri(&self, node: NodeId) -> Option<&str> {
        match &self.nodes[node.index()] {
            Term::NamedNode(named) => Some(named.as_str()),
            _ => None,
        }
    }

    pub fn literal(&self, node: NodeId) -> Option<&oxrdf::Literal> {
        match &self.nodes[node.index()] {
            Term::Literal(literal) => Some(literal),
            _ => None,
        }
    }

    pub fn is_blank(&self, node: NodeId) -> bool {
        self.nodes[node.index()].is_blank_node()
    }

    pub fn properties(&self, subject: NodeId) -> &[(NodeId, NodeId)] {
        &self.properties[subject.index()]
    }

    pub fn objects(&self, subject: NodeId, word: Word) -> impl Iterator<Item = NodeId> {
        let pairs = self.properties(subject);
        let from = &pairs[pairs.partition_point(|pair| pair.0 < word.node())..];
        from.iter().take_while(move |pair| pair.0 == word.node()).map(|pair| pair.1)
    }

    pub fn has(&self, subject: NodeId, word: Word) -> bool {
        self.objects(subject, word).next().is_some()
    }

    pub fn is_a(&self, subject: NodeId, class: Word) -> bool {
        self.properties(subject).binary_search(&(Word::Type.node(), class.node())).is_ok()
    }

    /// The one object that the subject has for this predicate.
    pub fn only(&self, subject: NodeId, word: Word) -> Lowered<NodeId> {
        let mut objects = self.objects(subject, word);
        match (objects.next(), objects.next()) {
            (Some(object), None) => Ok(object),
            (None, _) => refuse(format!("missing {}", self.describe(word.node(), 0))),
            (Some(_), Some(_)) => refuse(format!("repeated {}", self.describe(word.node(), 0))),
        }
    }

    pub fn list(&self, mut cell: NodeId) -> Lowered<Vec<NodeId>> {
        let mut items = Vec::new();
        let mut cells = OrderedSet::default();
        while cell != Word::Nil.node() {
            if !cells.insert(cell) {
                return refuse("circular list");
            }
            items.push(self.only(cell, Word::First)?);
            cell = self.only(cell, Word::Rest)?;
        }
        Ok(items)
    }

    /// The node in the manner of Turtle, with blank nodes opened to some depth.
    pub fn describe(&self, node: NodeId, depth: usize) -> String {
        const MOST_PARTS: usize = 5;
        match &self.nodes[node.index()] {
            Term::NamedNode(named) => abbreviated(named.as_str()),
            Term::Literal(literal) if literal.language().is_some() => literal.to_string(),
            Term::Literal(literal) => {
                format!("{:?}^^{}", literal.value(), abbreviated(literal.datatype().as_str()))
            }
            _ if depth == 0 => "[...]".into(),
            _ => {
                let inner = |&node: &NodeId| self.describe(node, depth - 1);
                if let Ok(items) = self.list(node) {
                    return format!(
                        "({})",
                        Vec::from_iter(items.iter().take(MOST_PARTS).map(inner)).join(" ")
                    );
                }
                let pairs = self.properties(node).iter().filter(|pair| pair.0 != Word::Type.node());
                let pairs = pairs
                    .take(MOST_PARTS)
                    .map(|(predicate, object)| format!("{} {}", inner(predicate), inner(object)));
                format!("[{}]", Vec::from_iter(pairs).join("; "))
            }
        }
    }
}
