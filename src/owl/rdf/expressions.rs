//! Nodes as classes, data ranges, properties, individuals and values.

use super::graph::{Graph, NodeId};
use super::kinds::Kind;
use super::words::Word;
use crate::index::Map;
use crate::logic::{Concept, ConceptId, Datatype, IndividualId, Path, Role, Value, ValueId};
use crate::owl::builder::{Builder, Lowered, Refusal, refuse};
use crate::owl::{MOST_NESTING, scan};

/// Reads the nodes of a graph into a builder.
pub struct Mapper<'a, 'b> {
    pub graph: &'a Graph,
    pub builder: &'a mut Builder<'b>,
    pub kinds: Vec<Kind>,
    /// By node and whether it is read as a data range.
    pub concepts: Map<(NodeId, bool), Lowered<ConceptId>>,
    pub depth: usize,
}

impl Mapper<'_, '_> {
    pub fn each<T>(
        &mut self,
        list: NodeId,
        mut read: impl FnMut(&mut Self, NodeId) -> Lowered<T>,
    ) -> Lowered<Vec<T>> {
        let items = self.graph.list(list)?;
        self.builder.budget.spend(10 * items.len())?;
        items.into_iter().map(|item| read(self, item)).collect()
    }

    pub fn individual(&mut self, node: NodeId) -> Lowered<IndividualId> {
        match self.graph.iri(node) {
            Some(iri) => Ok(self.builder.vocabulary.add_individual(iri)),
            None if self.graph.is_blank(node) => {
                Ok(self.builder.anonymous(&node.index().to_string()))
            }
            None => refuse("literal in place of an individual"),
        }
    }

    pub fn value(&mut self, node: NodeId) -> Lowered<ValueId> {
        match self.graph.literal(node) {
            Some(literal) => self.builder.value(
                literal.value(),
                Some(literal.datatype().as_str()),
                literal.language(),
            ),
            None => refuse("individual in place of a literal"),
        }
    }

    /// An object property, its inverse, or a data property.
    pub fn role(&mut self, node: NodeId) -> Lowered<Role> {
        match (self.graph.iri(node), self.kinds[node.index()]) {
            (_, Kind::Annotation) => refuse("annotation property in a logical axiom"),
            (Some(_), _) if Word::of(node).is_some() => {
                refuse(format!("{} used as a property", self.graph.describe(node, 0)))
            }
            (Some(iri), kind) => self.builder.property(iri, kind == Kind::Data),
            (None, _) => match self.graph.iri(self.graph.only(node, Word::InverseOf)?) {
                Some(iri) => self.builder.property(iri, false).map(Role::inverted),
                None => refuse("inverse of an unnamed property"),
            },
        }
    }

    pub fn object_role(&mut self, node: NodeId) -> Lowered<Role> {
        let role = self.role(node)?;
        if self.is_data(role) {
            refuse("data property in an axiom for object properties")
        } else {
            Ok(role)
        }
    }

    pub fn is_data(&self, role: Role) -> bool {
        self.builder.vocabulary.is_data(role.name)
    }

    pub fn class(&mut self, node: NodeId) -> Lowered<ConceptId> {
        self.concept(node, false)
    }

    /// A data range if `is_data`, else a class.
    pub fn concept(&mut self, node: NodeId, is_data: bool) -> Lowered<ConceptId> {
        if let Some(known) = self.concepts.get(&(node, is_data)) {
            return known.clone();
        }
        if self.depth >= MOST_NESTING {
            return Err(Refusal::Fatal(scan::too_deep(MOST_NESTING, None)));
        }
        let concept = match self.graph.iri(node) {
            Some(iri) if is_data => self.builder.datatype(iri),
            Some(iri) => self.builder.class(iri),
            None => {
                self.concepts.insert((node, is_data), refuse("circular expression"));
                self.depth += 1;
                let concept = self.unnamed(node, is_data);
                self.depth -= 1;
                concept
            }
        };
        self.concepts.insert((node, is_data), concept.clone());
        concept
    }

    fn unnamed(&mut self, node: NodeId, is_data: bool) -> Lowered<ConceptId> {
        let graph = self.graph;
        let constructor = |&(predicate, object): &_| {
            Some((Word::of(predicate).filter(|word| word.is_constructor())?, object))
        };
        let mut constructors = graph.properties(node).iter().filter_map(constructor);
        match (constructors.next(), constructors.next()) {
            (Some((word, object)), None) => self.construct(node, word, object, is_data),
            (Some(_), Some(_)) => refuse("expression with several constructors"),
            (None, _)
                if is_data
                    || !graph.is_blank(node)
                    || graph.is_a(node, Word::Restriction)
                    || graph.has(node, Word::OnProperty) =>
            {
                refuse("incomplete expression")
            }
            (None, _) => Ok(self.builder.anonymous_class()),
        }
    }

    /// What the triple of `node`, the constructor `word` and `object` says that the node is.
    pub fn construct(
        &mut self,
        node: NodeId,
        word: Word,
        object: NodeId,
        is_data: bool,
    ) -> Lowered<ConceptId> {
        let part = |this: &mut Self, part| this.concept(part, is_data);
        let concept = match (word, is_data) {
            (Word::IntersectionOf, _) => Concept::And(self.each(object, part)?),
            (Word::UnionOf, _) => Concept::Or(self.each(object, part)?),
            (Word::ComplementOf, _) | (Word::DatatypeComplementOf, true) => {
                Concept::Not(part(self, object)?)
            }
            (Word::OneOf, false) => Concept::OneOf(self.each(object, Self::individual)?),
            (Word::OneOf, true) => Concept::Values(self.each(object, Self::value)?),
            (Word::OnDatatype, _) => return refuse("DatatypeRestriction"),
            (Word::DatatypeComplementOf, false) => return refuse("datatype used as a class"),
            (_, true) => return refuse("class used as a datatype"),
            (_, false) => self.restriction(node, word, object)?,
        };
        Ok(self.builder.concept(concept))
    }

    fn restriction(&mut self, node: NodeId, word: Word, object: NodeId) -> Lowered<Concept> {
        let graph = self.graph;
        if graph.has(node, Word::OnProperties) {
            return refuse("restriction on several properties");
        }
        let role = self.role(graph.only(node, Word::OnProperty)?)?;
        let (path, is_data) = (Path::single(role), self.is_data(role));
        let text = graph.literal(object).map_or("", |literal| literal.value());
        let count = match word {
            Word::SomeValuesFrom => {
                return Ok(Concept::Exists(path, self.concept(object, is_data)?));
            }
            Word::AllValuesFrom => {
                return Ok(Concept::Forall(path, self.concept(object, is_data)?));
            }
            Word::HasValue => {
                let filler = if is_data {
                    Concept::Values(vec![self.value(object)?])
                } else {
                    Concept::OneOf(vec![self.individual(object)?])
                };
                return Ok(Concept::Exists(path, self.builder.concept(filler)));
            }
            Word::HasSelf if !is_data && matches!(text.trim(), "true" | "1") => {
                return Ok(Concept::HasSelf(role));
            }
            Word::HasSelf => return refuse("malformed owl:hasSelf"),
            Word::MinCardinality | Word::MinQualifiedCardinality => Concept::AtLeast,
            Word::MaxCardinality | Word::MaxQualifiedCardinality => Concept::AtMost,
            _ => Concept::Exactly,
        };
        let Some(Value::Integer(number)) = Value::parse(text, Datatype::Decimal) else {
            return refuse("cardinality that is no number");
        };
        let Ok(number) = u64::try_from(number) else { return refuse("cardinality out of range") };
        let is_plain =
            matches!(word, Word::Cardinality | Word::MinCardinality | Word::MaxCardinality);
        let filler = match [Word::OnClass, Word::OnDataRange]
            .into_iter()
            .find(|&word| graph.has(node, word))
        {
            Some(qualifier) => self.concept(graph.only(node, qualifier)?, is_data)?,
            None if is_plain => self.builder.concept(Concept::Top),
            None => return refuse("missing owl:onClass"),
        };
        Ok(count(number, path, filler))
    }
}
