//! Finds out what each property is for: from its declaration, or else from its use.

use super::graph::{Graph, NodeId, Triple};
use super::words::{WORDS, Word};
use crate::index::{Map, Set};
use crate::logic::Vocabulary;
use crate::owl::OWL;
use crate::owl::builder::{Declared, TOP_DATA_PROPERTY, is_standard_datatype};

/// What a property leads to, or that it only annotates.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Object,
    Data,
    Annotation,
}

/// The kinds found so far, by node. The first evidence wins.
struct Inference<'a> {
    graph: &'a Graph,
    kinds: Vec<Option<Kind>>,
    /// The properties that an axiom makes of one kind with each property.
    peers: Map<NodeId, Vec<NodeId>>,
    /// The properties that some axiom or restriction speaks of.
    in_schema: Set<NodeId>,
}

/// The kind of each node, should it be used as a property.
pub fn infer(graph: &Graph, vocabulary: &Vocabulary, declared: &Declared) -> Vec<Kind> {
    let nodes = || (0..graph.node_count()).map(NodeId::new);
    let known = |node| {
        let iri = graph.iri(node)?;
        let is_data =
            iri == TOP_DATA_PROPERTY || iri.strip_prefix(OWL) == Some("bottomDataProperty");
        match vocabulary.find_role(iri) {
            Some(role) => Some(if vocabulary.is_data(role) { Kind::Data } else { Kind::Object }),
            None if graph.is_a(node, Word::ObjectProperty) => Some(Kind::Object),
            None if is_data || graph.is_a(node, Word::DatatypeProperty) => Some(Kind::Data),
            None => (graph.is_a(node, Word::AnnotationProperty)
                || graph.is_a(node, Word::OntologyProperty)
                || Word::of(node).is_some_and(Word::is_annotation_property)
                || declared.annotation_properties.contains(iri))
            .then_some(Kind::Annotation),
        }
    };
    let mut inference = Inference {
        graph,
        kinds: nodes().map(known).collect(),
        peers: Map::default(),
        in_schema: Set::default(),
    };
    for &triple in &graph.triples {
        inference.read_schema(triple, declared);
    }
    inference.spread();
    let uses = || graph.triples.iter().filter(|triple| triple.predicate.index() >= WORDS.len());
    for triple in uses() {
        if inference.kinds[triple.predicate.index()].is_none()
            && !inference.in_schema.contains(&triple.predicate)
            && is_schema_node(graph, triple.subject)
        {
            inference.suggest(triple.predicate, Kind::Annotation);
        }
    }
    for triple in uses() {
        inference.suggest(triple.predicate, kind_for(graph.literal(triple.object).is_some()));
    }
    inference.spread();
    inference.kinds.into_iter().map(|kind| kind.unwrap_or(Kind::Object)).collect()
}

fn kind_for(is_data: bool) -> Kind {
    if is_data { Kind::Data } else { Kind::Object }
}

/// Whether the node is a class, a property, an axiom or an ontology, and not also an individual.
fn is_schema_node(graph: &Graph, node: NodeId) -> bool {
    let is_reserved = |class| Word::of(class).is_some_and(|word| word != Word::NamedIndividual);
    if graph.has(node, Word::Type) {
        return graph.objects(node, Word::Type).all(is_reserved);
    }
    [Word::SubClassOf, Word::SubPropertyOf, Word::Domain, Word::Range, Word::Imports]
        .into_iter()
        .any(|word| graph.has(node, word))
}

/// Whether the node is a datatype or a data range.
pub fn is_data_range(graph: &Graph, node: NodeId, declared: &Declared) -> bool {
    let is_datatype = |node| {
        graph
            .iri(node)
            .is_some_and(|iri| is_standard_datatype(iri) || declared.datatypes.contains_key(iri))
    };
    let first_of =
        |word| graph.objects(node, word).flat_map(|list| graph.objects(list, Word::First)).next();
    is_datatype(node)
        || graph.is_a(node, Word::Datatype)
        || graph.is_a(node, Word::DataRange)
        || graph.has(node, Word::OnDatatype)
        || graph.has(node, Word::DatatypeComplementOf)
        || first_of(Word::OneOf).is_some_and(|first| graph.literal(first).is_some())
        || first_of(Word::UnionOf).or(first_of(Word::IntersectionOf)).is_some_and(is_datatype)
}

impl Inference<'_> {
    fn suggest(&mut self, property: NodeId, kind: Kind) {
        self.kinds[property.index()].get_or_insert(kind);
    }

    fn link(&mut self, first: NodeId, second: NodeId) {
        self.in_schema.extend([first, second]);
        self.peers.entry(first).or_default().push(second);
        self.peers.entry(second).or_default().push(first);
    }

    fn read_schema(
        &mut self,
        Triple { subject, predicate, object, .. }: Triple,
        declared: &Declared,
    ) {
        use Word::*;
        let graph = self.graph;
        let kind_of_filler =
            || kind_for(graph.literal(object).is_some() || is_data_range(graph, object, declared));
        match (Word::of(predicate), Word::of(object)) {
            (
                Some(Type),
                Some(
                    TransitiveProperty | SymmetricProperty | AsymmetricProperty | ReflexiveProperty
                    | IrreflexiveProperty,
                ),
            ) => self.suggest(subject, Kind::Object),
            (Some(Type), Some(FunctionalProperty | InverseFunctionalProperty))
            | (Some(Domain), _) => self.in_schema.extend([subject]),
            (Some(OnProperty | AssertionProperty), _) => self.in_schema.extend([object]),
            (Some(Range), _) => self.suggest(subject, kind_of_filler()),
            (Some(InverseOf), _) => {
                [subject, object].into_iter().for_each(|node| self.suggest(node, Kind::Object))
            }
            (Some(PropertyChainAxiom), _) => {
                let chain = graph.list(object).unwrap_or_default();
                chain
                    .into_iter()
                    .chain([subject])
                    .for_each(|node| self.suggest(node, Kind::Object));
            }
            (Some(SubPropertyOf | EquivalentProperty | PropertyDisjointWith), _) => {
                self.link(subject, object)
            }
            (Some(Members), _) if graph.is_a(subject, AllDisjointProperties) => {
                graph
                    .list(object)
                    .unwrap_or_default()
                    .windows(2)
                    .for_each(|pair| self.link(pair[0], pair[1]));
            }
            (Some(SomeValuesFrom | AllValuesFrom | HasValue | OnClass | OnDataRange), _) => {
                graph
                    .objects(subject, OnProperty)
                    .for_each(|property| self.suggest(property, kind_of_filler()));
            }
            (Some(TargetValue | TargetIndividual), _) => {
                graph
                    .objects(subject, AssertionProperty)
                    .for_each(|property| self.suggest(property, kind_of_filler()));
            }
            _ => {}
        }
    }

    /// Gives each property without a kind that of a peer.
    fn spread(&mut self) {
        let mut pending: Vec<_> = self.peers.keys().copied().collect();
        pending.sort_unstable();
        while let Some(property) = pending.pop() {
            let Some(kind) = self.kinds[property.index()] else { continue };
            for &peer in &self.peers[&property] {
                if self.kinds[peer.index()].is_none() {
                    self.kinds[peer.index()] = Some(kind);
                    pending.push(peer);
                }
            }
        }
    }
}
