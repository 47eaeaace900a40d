//! From trees to interned concepts and data ranges.

use super::diagnostic::Diagnostic;
use super::reader::{Read, Reader, Sort};
use super::token::{Keyword, Kind, Token};
use super::tree::{Node, NodeId, PathTree, Quantifier};
use crate::budget::deeper;
use crate::logic::namespace::OWL;
use crate::logic::{Closure, Concept, ConceptId};

impl Reader<'_> {
    /// Reads the tokens as one concept.
    pub fn concept(&mut self, tokens: &[Token]) -> Read<ConceptId> {
        let (root, nodes) = self.parse(|grammar| &grammar.concept, tokens)?;
        self.class(&nodes, root)
    }

    pub(super) fn classes(&mut self, nodes: &[Node], parts: &[NodeId]) -> Read<Vec<ConceptId>> {
        parts.iter().map(|&part| self.class(nodes, part)).collect()
    }

    /// A concept of objects.
    pub(super) fn class(&mut self, nodes: &[Node], node: NodeId) -> Read<ConceptId> {
        let concept = deeper(|| {
            Ok(match &nodes[node.index()] {
                Node::Top => Concept::Top,
                Node::Bottom => Concept::Bottom,
                Node::Name(token) => self.named(*token)?,
                Node::OneOf(terms) => Concept::OneOf(
                    terms.iter().map(|&term| self.individual(term)).collect::<Read<_>>()?,
                ),
                Node::Not(part) => Concept::Not(self.class(nodes, *part)?),
                Node::And(parts) => Concept::And(self.classes(nodes, parts)?),
                Node::Or(parts) => Concept::Or(self.classes(nodes, parts)?),
                Node::Restriction(quantifier, path, filler) => {
                    self.restriction(nodes, *quantifier, *path, *filler)?
                }
                Node::HasSelf(path) => Concept::HasSelf(self.object_role(*path)?),
            })
        })?;
        Ok(self.vocabulary.add_concept(concept))
    }

    fn named(&mut self, token: Token) -> Read<Concept> {
        if self.datatype(token).is_some() {
            let message = "a datatype stands only after a data property";
            return Err(Diagnostic::new(token.span(), message));
        }
        if matches!(token.kind, Kind::Prefixed | Kind::Iri) {
            match self.full(token, Sort::Concept)?.strip_prefix(OWL) {
                Some("Thing") => return Ok(Concept::Top),
                Some("Nothing") => return Ok(Concept::Bottom),
                _ => {}
            }
        }
        if token.kind == Kind::Keyword(Keyword::HasSelf)
            && self.vocabulary.find_name("Self").is_none()
        {
            let warning = Diagnostic::new(token.span(), "this `Self` is a concept name");
            self.warnings.push(warning.with_help("the elements with an r-loop are `r Self`"));
        }
        Ok(Concept::Name(self.concept_name(token)?))
    }

    fn restriction(
        &mut self,
        nodes: &[Node],
        quantifier: Quantifier,
        tree: PathTree,
        filler: NodeId,
    ) -> Read<Concept> {
        let is_data = self.known_role(tree.name).is_none() && self.is_data_range(nodes, filler);
        let path = self.path(tree, is_data)?;
        let filler = self.filler(nodes, filler, tree, self.vocabulary.is_data(path.role.name))?;
        let number = |token: Token| {
            if path.closure == Closure::Plus {
                return Err(Diagnostic::new(tree.name.span(), "`r+` cannot be counted")
                    .with_help("`r+` stands in `exists`, `forall` and atoms; count over `r*`"));
            }
            let message = format!("expected a whole number from 0 to {}", u64::MAX);
            token.text(self.script.text).parse().map_err(|_| Diagnostic::new(token.span(), message))
        };
        Ok(match quantifier {
            Quantifier::Exists => Concept::Exists(path, filler),
            Quantifier::Forall => Concept::Forall(path, filler),
            Quantifier::AtLeast(token) => Concept::AtLeast(number(token)?, path, filler),
            Quantifier::AtMost(token) => Concept::AtMost(number(token)?, path, filler),
            Quantifier::Exactly(token) => Concept::Exactly(number(token)?, path, filler),
        })
    }

    /// Whether a datatype or a value stands in it outside all restrictions.
    pub(super) fn is_data_range(&self, nodes: &[Node], node: NodeId) -> bool {
        deeper(|| match &nodes[node.index()] {
            Node::Name(token) => self.datatype(*token).is_some(),
            Node::OneOf(terms) => terms.iter().any(|term| term.is_literal()),
            Node::Not(part) => self.is_data_range(nodes, *part),
            Node::And(parts) | Node::Or(parts) => {
                parts.iter().any(|&part| self.is_data_range(nodes, part))
            }
            _ => false,
        })
    }

    /// What `role` leads to: a data range if it `is_data`, and otherwise a concept.
    pub(super) fn filler(
        &mut self,
        nodes: &[Node],
        node: NodeId,
        role: PathTree,
        is_data: bool,
    ) -> Read<ConceptId> {
        if !is_data {
            return self.class(nodes, node);
        }
        let misfit = |token: Token| {
            Diagnostic::new(token.span(), "a data property leads to values, not to a concept")
                .with_help("write a datatype such as xsd:integer, or values such as {1, 2}")
        };
        let mut part = |&part: &NodeId| deeper(|| self.filler(nodes, part, role, true));
        let range = match &nodes[node.index()] {
            Node::Top => Concept::Top,
            Node::Bottom => Concept::Bottom,
            Node::Not(inner) => Concept::Not(part(inner)?),
            Node::And(parts) => Concept::And(parts.iter().map(part).collect::<Read<_>>()?),
            Node::Or(parts) => Concept::Or(parts.iter().map(part).collect::<Read<_>>()?),
            Node::OneOf(terms) => {
                Concept::Values(terms.iter().map(|&term| self.value(term)).collect::<Read<_>>()?)
            }
            Node::Name(token) => match self.datatype(*token) {
                Some(datatype) => Concept::Datatype(datatype),
                None if token.text(self.script.text) == "rdfs:Literal" => Concept::Top,
                None => return Err(misfit(*token)),
            },
            Node::Restriction(..) | Node::HasSelf(_) => return Err(misfit(role.name)),
        };
        Ok(self.vocabulary.add_concept(range))
    }
}
