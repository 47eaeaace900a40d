//! Triples as axioms. Each triple is an axiom, a part of an expression, a declaration or an
//! annotation; any other is reported as not understood.

use super::expressions::Mapper;
use super::graph::{Graph, NodeId, Triple};
use super::kinds::{self, Kind, is_data_range};
use super::words::{SWRL, Word};
use crate::index::Map;
use crate::logic::{Axiom, Characteristic, Path, Role};
use crate::owl::builder::{
    Builder, Lowered, TOP_DATA_PROPERTY, TOP_OBJECT_PROPERTY, define_all, refuse,
};
use crate::owl::{Error, OWL, XSD};

/// The types of nodes that speak about the ontology, so that their other triples are annotations.
const ABOUT_THE_ONTOLOGY: [Word; 8] = [
    Word::Ontology,
    Word::Axiom,
    Word::Annotation,
    Word::AllDifferent,
    Word::AllDisjointClasses,
    Word::AllDisjointProperties,
    Word::NegativePropertyAssertion,
    Word::Rule,
];

/// States what the triples say, in the order of the text.
pub fn lower(graph: &Graph, builder: &mut Builder) -> Result<(), Error> {
    builder.budget.spend(10 * graph.triples.len())?;
    let kinds = kinds::infer(graph, builder.vocabulary, builder.declared);
    let mut mapper = Mapper { graph, builder, kinds, concepts: Map::default(), depth: 0 };
    let definitions =
        graph.triples.iter().filter(|triple| mapper.defines_datatype(triple)).collect();
    define_all(definitions, |&&definition| {
        let is_defined = mapper.triple(definition).is_ok();
        mapper.concepts.clear();
        is_defined
    });
    for &triple in &graph.triples {
        mapper.builder.line = Some(triple.line);
        let outcome = mapper.triple(triple);
        let text = || {
            [triple.subject, triple.predicate, triple.object]
                .map(|node| graph.describe(node, 4))
                .join(" ")
        };
        mapper.builder.settle(outcome, text)?;
    }
    Ok(())
}

impl Mapper<'_, '_> {
    fn is_data_range(&self, node: NodeId) -> bool {
        is_data_range(self.graph, node, self.builder.declared)
    }

    fn defines_datatype(&self, triple: &Triple) -> bool {
        Word::of(triple.predicate)
            .is_some_and(|word| word == Word::EquivalentClass || word.is_constructor())
            && !self.graph.is_blank(triple.subject)
            && self.is_data_range(triple.subject)
    }

    fn triple(&mut self, triple: Triple) -> Lowered<()> {
        let axiom = match Word::of(triple.predicate) {
            Some(Word::Type) => self.typing(triple)?,
            Some(word) if self.defines_datatype(&triple) => {
                let iri = self.graph.iri(triple.subject).unwrap_or_default();
                self.builder.declared.defined.insert(iri.into());
                let range = match word {
                    Word::EquivalentClass => self.concept(triple.object, true)?,
                    _ => self.construct(triple.subject, word, triple.object, true)?,
                };
                return self.builder.define_datatype(iri, range);
            }
            Some(word) if !word.is_annotation_property() => self.reserved(word, triple)?,
            _ => self.assertion(triple)?,
        };
        axiom.into_iter().for_each(|axiom| self.builder.state(axiom));
        Ok(())
    }

    /// A triple whose predicate is `rdf:type`.
    fn typing(&mut self, Triple { subject, object, line, .. }: Triple) -> Lowered<Option<Axiom>> {
        use Word::{
            AnnotatedProperty, AnnotatedSource, AnnotatedTarget, AnnotationProperty, Class,
            DatatypeProperty, DeprecatedClass, NamedIndividual, ObjectProperty, Property,
            RdfsClass,
        };
        let graph = self.graph;
        let Some(word) = Word::of(object) else {
            let iri = graph.iri(object).unwrap_or_default();
            return match iri.strip_prefix(OWL) {
                _ if iri.starts_with(SWRL) => Ok(None),
                None | Some("Thing" | "Nothing") => {
                    Ok(Some(Axiom::Member(self.class(object)?, self.individual(subject)?)))
                }
                Some(local) => refuse(format!("owl:{local}")),
            };
        };
        match (word, graph.iri(subject)) {
            (Class | RdfsClass | DeprecatedClass, Some(_)) if !self.is_data_range(subject) => {
                _ = self.class(subject)?
            }
            (NamedIndividual, Some(_)) => _ = self.individual(subject)?,
            (ObjectProperty | DatatypeProperty | AnnotationProperty | Property, Some(iri)) => {
                match self.kinds[subject.index()] {
                    Kind::Annotation => {
                        self.builder.declared.annotation_properties.extend([iri.to_owned()])
                    }
                    // A later document may yet say what a bare `rdf:Property` is for.
                    _ if word == Property => {}
                    kind => self.builder.declare_property(iri, kind == Kind::Data),
                }
            }
            (Word::Axiom, _) => {
                let [subject, predicate, object] =
                    [AnnotatedSource, AnnotatedProperty, AnnotatedTarget]
                        .map(|word| graph.only(subject, word).ok());
                // The triple that is annotated should be stated as well, but is not always.
                if let (Some(subject), Some(predicate), Some(object)) = (subject, predicate, object)
                    && !graph.properties(subject).iter().any(|&(stated, to)| {
                        stated == predicate && (to == object || graph.is_blank(object))
                    })
                    && !graph.is_blank(subject)
                    && object != Word::Axiom.node()
                {
                    self.triple(Triple { subject, predicate, object, line })?;
                }
            }
            _ => return self.axiom_of_type(word, subject),
        }
        Ok(None)
    }

    fn axiom_of_type(&mut self, word: Word, subject: NodeId) -> Lowered<Option<Axiom>> {
        let graph = self.graph;
        let members = || {
            graph.only(
                subject,
                if graph.has(subject, Word::DistinctMembers) {
                    Word::DistinctMembers
                } else {
                    Word::Members
                },
            )
        };
        let mut characteristic = |characteristic| {
            Ok(Some(Axiom::Characteristic(characteristic, self.object_role(subject)?)))
        };
        Ok(Some(match word {
            Word::InverseFunctionalProperty => {
                return characteristic(Characteristic::InverseFunctional);
            }
            Word::TransitiveProperty => return characteristic(Characteristic::Transitive),
            Word::SymmetricProperty => return characteristic(Characteristic::Symmetric),
            Word::AsymmetricProperty => return characteristic(Characteristic::Asymmetric),
            Word::ReflexiveProperty => return characteristic(Characteristic::Reflexive),
            Word::IrreflexiveProperty => return characteristic(Characteristic::Irreflexive),
            Word::FunctionalProperty => {
                Axiom::Characteristic(Characteristic::Functional, self.role(subject)?)
            }
            Word::AllDifferent => Axiom::Different(self.each(members()?, Self::individual)?),
            Word::AllDisjointClasses => Axiom::Disjoint(self.each(members()?, Self::class)?),
            Word::AllDisjointProperties => {
                Axiom::DisjointRoles(self.roles_of_one_kind(&graph.list(members()?)?)?)
            }
            Word::NegativePropertyAssertion => {
                let role = self.role(graph.only(subject, Word::AssertionProperty)?)?;
                let source = self.individual(graph.only(subject, Word::SourceIndividual)?)?;
                if self.is_data(role) {
                    Axiom::NotHasValue(
                        role.name,
                        source,
                        self.value(graph.only(subject, Word::TargetValue)?)?,
                    )
                } else {
                    Axiom::NotRelated(
                        role,
                        source,
                        self.individual(graph.only(subject, Word::TargetIndividual)?)?,
                    )
                }
            }
            Word::Rule => return refuse("SWRL rule"),
            _ => return Ok(None),
        }))
    }

    /// A triple with a reserved predicate other than `rdf:type`.
    fn reserved(
        &mut self,
        word: Word,
        Triple { subject, object, .. }: Triple,
    ) -> Lowered<Option<Axiom>> {
        let graph = self.graph;
        let is_annotation = |node: NodeId| self.kinds[node.index()] == Kind::Annotation;
        Ok(Some(match word {
            Word::SubClassOf => Axiom::Inclusion(self.class(subject)?, self.class(object)?),
            Word::EquivalentClass => Axiom::Equivalence(self.class(subject)?, self.class(object)?),
            Word::DisjointWith => Axiom::Disjoint(vec![self.class(subject)?, self.class(object)?]),
            Word::DisjointUnionOf => {
                Axiom::DisjointUnion(self.class(subject)?, self.each(object, Self::class)?)
            }
            _ if word.is_constructor() && !graph.is_blank(subject) => Axiom::Equivalence(
                self.class(subject)?,
                self.construct(subject, word, object, false)?,
            ),
            Word::Domain | Word::Range if is_annotation(subject) => return self.annotation(),
            Word::SubPropertyOf if is_annotation(object) => return self.annotation(),
            Word::EquivalentProperty if is_annotation(subject) && is_annotation(object) => {
                return self.annotation();
            }
            Word::Domain => Axiom::Domain(self.role(subject)?, self.class(object)?),
            Word::Range => {
                let role = self.role(subject)?;
                Axiom::Range(
                    role,
                    match graph.iri(object) {
                        Some(iri) if self.is_data(role) => self.builder.datatype_as_range(iri)?,
                        _ => self.concept(object, self.is_data(role))?,
                    },
                )
            }
            Word::SubPropertyOf
                if matches!(graph.iri(object), Some(TOP_OBJECT_PROPERTY | TOP_DATA_PROPERTY)) =>
            {
                return Ok(None);
            }
            Word::SubPropertyOf | Word::EquivalentProperty | Word::PropertyDisjointWith => {
                let roles = self.roles_of_one_kind(&[subject, object])?;
                match word {
                    Word::SubPropertyOf => Axiom::RoleInclusion(vec![roles[0]], roles[1]),
                    Word::EquivalentProperty => Axiom::RoleEquivalence(roles[0], roles[1]),
                    _ => Axiom::DisjointRoles(roles),
                }
            }
            Word::InverseOf if !graph.is_blank(subject) => Axiom::RoleEquivalence(
                self.object_role(subject)?,
                self.object_role(object)?.inverted(),
            ),
            Word::PropertyChainAxiom if object == Word::Nil.node() => {
                return refuse("empty property chain");
            }
            Word::PropertyChainAxiom => Axiom::RoleInclusion(
                self.each(object, Self::object_role)?,
                self.object_role(subject)?,
            ),
            Word::SameAs => Axiom::Same(self.individual(subject)?, self.individual(object)?),
            Word::DifferentFrom => {
                Axiom::Different(vec![self.individual(subject)?, self.individual(object)?])
            }
            Word::DistinctMembers if !graph.is_a(subject, Word::AllDifferent) => {
                Axiom::Different(self.each(object, Self::individual)?)
            }
            Word::Members
                if !ABOUT_THE_ONTOLOGY.into_iter().any(|class| graph.is_a(subject, class)) =>
            {
                return refuse("owl:members of nothing");
            }
            Word::SourceIndividual if !graph.is_a(subject, Word::NegativePropertyAssertion) => {
                return self.axiom_of_type(Word::NegativePropertyAssertion, subject);
            }
            Word::HasKey => return refuse("HasKey"),
            // The rest are parts of an expression or of an axiom, and are read with the whole.
            _ => return Ok(None),
        }))
    }

    fn roles_of_one_kind(&mut self, nodes: &[NodeId]) -> Lowered<Vec<Role>> {
        let roles = nodes.iter().map(|&node| self.role(node)).collect::<Lowered<Vec<_>>>()?;
        let is_mixed = roles.windows(2).any(|pair| self.is_data(pair[0]) != self.is_data(pair[1]));
        if is_mixed { refuse("object and data properties in one axiom") } else { Ok(roles) }
    }

    fn annotation(&mut self) -> Lowered<Option<Axiom>> {
        self.builder.ontology.annotations += 1;
        Ok(None)
    }

    /// A triple whose predicate is a property.
    fn assertion(
        &mut self,
        Triple { subject, predicate, object, .. }: Triple,
    ) -> Lowered<Option<Axiom>> {
        let graph = self.graph;
        if predicate == Word::Label.node()
            && let (Some(iri), Some(label)) = (graph.iri(subject), graph.literal(object))
        {
            self.builder.label(iri, label.value(), label.language());
        }
        let iri = graph.iri(predicate).unwrap_or_default();
        if iri.starts_with(SWRL) || iri.starts_with(XSD) {
            // A part of a rule, or a facet.
            return Ok(None);
        }
        if let Some(local) = iri.strip_prefix(OWL).filter(|local| {
            Word::of(predicate).is_none()
                && !local.starts_with("top")
                && !local.starts_with("bottom")
        }) {
            return refuse(format!("owl:{local}"));
        }
        let is_about_ontology =
            |class| Word::of(class).is_some_and(|word| ABOUT_THE_ONTOLOGY.contains(&word));
        if self.kinds[predicate.index()] == Kind::Annotation
            || graph.objects(subject, Word::Type).any(is_about_ontology)
        {
            return self.annotation();
        }
        let (role, subject) = (self.role(predicate)?, self.individual(subject)?);
        Ok(Some(if self.is_data(role) {
            Axiom::HasValue(role.name, subject, self.value(object)?)
        } else {
            Axiom::Related(Path::single(role), subject, self.individual(object)?)
        }))
    }
}
