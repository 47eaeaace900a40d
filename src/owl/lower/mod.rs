//! From the structural model of OWL 2 to statements.

mod expressions;

use horned_owl::io::ofn::writer::AsFunctional;
use horned_owl::model::{
    AnnotationSubject, AnnotationValue, Component, DataRange, Literal, ObjectPropertyExpression,
    RcStr, SubObjectPropertyExpression,
};

use super::builder::{
    Builder, Lowered, TOP_DATA_PROPERTY, TOP_OBJECT_PROPERTY, define_all, refuse,
};
use super::structural::Components;
use super::{Error, RDFS};
use crate::logic::{Axiom, Characteristic, Path};

type Property = ObjectPropertyExpression<RcStr>;

/// States what the components say, declarations first.
pub fn lower(components: &Components, builder: &mut Builder) -> Result<(), Error> {
    let mut definitions = Vec::new();
    for (component, _) in components.with_lines() {
        match component {
            Component::DeclareObjectProperty(property) => {
                builder.declare_property(&property.0.0, false)
            }
            Component::DeclareDataProperty(property) => {
                builder.declare_property(&property.0.0, true)
            }
            Component::DatatypeDefinition(_) => definitions.push(component),
            _ => {}
        }
    }
    define_all(definitions, |definition| builder.component(definition).is_ok());
    for (component, line) in components.with_lines() {
        builder.line = line;
        let outcome = builder.component(component);
        builder.settle(outcome, || component.as_functional().to_string())?;
    }
    Ok(())
}

/// The text, the datatype and the language of a literal.
fn parts(literal: &Literal<RcStr>) -> (&str, Option<&str>, Option<&str>) {
    match literal {
        Literal::Simple { literal } => (literal, None, None),
        Literal::Language { literal, lang } => (literal, None, Some(lang)),
        Literal::Datatype { literal, datatype_iri } => (literal, Some(datatype_iri), None),
    }
}

impl Builder<'_> {
    fn component(&mut self, component: &Component<RcStr>) -> Lowered<()> {
        use Component as C;
        match component {
            C::DeclareClass(class) => _ = self.class(&class.0.0),
            C::DeclareNamedIndividual(individual) => {
                _ = self.vocabulary.add_individual(&individual.0.0)
            }
            C::DeclareAnnotationProperty(property) => {
                _ = self.declared.annotation_properties.insert(property.0.0.to_string())
            }
            C::DatatypeDefinition(definition) => {
                self.declared.defined.insert(definition.kind.0.to_string());
                let range = self.data_range(&definition.range)?;
                self.define_datatype(&definition.kind.0, range)?;
            }
            C::AnnotationAssertion(assertion) => {
                self.ontology.annotations += 1;
                if let (AnnotationSubject::IRI(iri), AnnotationValue::Literal(literal)) =
                    (&assertion.subject, &assertion.ann.av)
                    && assertion.ann.ap.0.strip_prefix(RDFS) == Some("label")
                {
                    let (text, _, language) = parts(literal);
                    self.label(iri, text, language);
                }
            }
            C::OntologyAnnotation(_)
            | C::SubAnnotationPropertyOf(_)
            | C::AnnotationPropertyDomain(_)
            | C::AnnotationPropertyRange(_) => self.ontology.annotations += 1,
            C::EquivalentClasses(classes) => {
                let concepts = self.each(&classes.0, Self::expression)?;
                self.state_linked(&concepts, Axiom::Equivalence);
            }
            C::EquivalentObjectProperties(properties) => {
                let roles = self.each(&properties.0, Self::role)?;
                self.state_linked(&roles, Axiom::RoleEquivalence);
            }
            C::EquivalentDataProperties(properties) => {
                let roles = self.each(&properties.0, Self::data_role)?;
                self.state_linked(&roles, Axiom::RoleEquivalence);
            }
            C::SameIndividual(individuals) => {
                let individuals = self.individuals(&individuals.0);
                self.state_linked(&individuals, Axiom::Same);
            }
            other => self.axiom(other)?.into_iter().for_each(|axiom| self.state(axiom)),
        }
        Ok(())
    }

    /// The one axiom that a component amounts to, or `None` if it says nothing.
    fn axiom(&mut self, component: &Component<RcStr>) -> Lowered<Option<Axiom>> {
        use Characteristic::*;
        use Component as C;
        Ok(Some(match component {
            C::SubClassOf(axiom) => {
                Axiom::Inclusion(self.expression(&axiom.sub)?, self.expression(&axiom.sup)?)
            }
            C::DisjointClasses(classes) => {
                Axiom::Disjoint(self.each(&classes.0, Self::expression)?)
            }
            C::DisjointUnion(union) => Axiom::DisjointUnion(
                self.class(&union.0.0)?,
                self.each(&union.1, Self::expression)?,
            ),
            C::SubObjectPropertyOf(axiom) => {
                let chain = match &axiom.sub {
                    SubObjectPropertyExpression::ObjectPropertyChain(chain) => {
                        self.each(chain, Self::role)?
                    }
                    SubObjectPropertyExpression::ObjectPropertyExpression(sub) => {
                        vec![self.role(sub)?]
                    }
                };
                if let Property::ObjectProperty(sup) = &axiom.sup
                    && *sup.0 == *TOP_OBJECT_PROPERTY
                {
                    return Ok(None);
                }
                if chain.is_empty() {
                    return refuse("empty property chain");
                }
                Axiom::RoleInclusion(chain, self.role(&axiom.sup)?)
            }
            C::SubDataPropertyOf(axiom) if *axiom.sup.0 == *TOP_DATA_PROPERTY => return Ok(None),
            C::SubDataPropertyOf(axiom) => {
                Axiom::RoleInclusion(vec![self.data_role(&axiom.sub)?], self.data_role(&axiom.sup)?)
            }
            C::DisjointObjectProperties(properties) => {
                Axiom::DisjointRoles(self.each(&properties.0, Self::role)?)
            }
            C::DisjointDataProperties(properties) => {
                Axiom::DisjointRoles(self.each(&properties.0, Self::data_role)?)
            }
            C::InverseObjectProperties(pair) => Axiom::RoleEquivalence(
                self.property(&pair.0.0, false)?,
                self.property(&pair.1.0, false)?.inverted(),
            ),
            C::ObjectPropertyDomain(axiom) => {
                Axiom::Domain(self.role(&axiom.ope)?, self.expression(&axiom.ce)?)
            }
            C::ObjectPropertyRange(axiom) => {
                Axiom::Range(self.role(&axiom.ope)?, self.expression(&axiom.ce)?)
            }
            C::DataPropertyDomain(axiom) => {
                Axiom::Domain(self.data_role(&axiom.dp)?, self.expression(&axiom.ce)?)
            }
            C::DataPropertyRange(axiom) => Axiom::Range(
                self.data_role(&axiom.dp)?,
                match &axiom.dr {
                    DataRange::Datatype(datatype) => self.datatype_as_range(&datatype.0)?,
                    range => self.data_range(range)?,
                },
            ),
            C::FunctionalDataProperty(axiom) => {
                Axiom::Characteristic(Functional, self.data_role(&axiom.0)?)
            }
            C::FunctionalObjectProperty(axiom) => {
                Axiom::Characteristic(Functional, self.role(&axiom.0)?)
            }
            C::InverseFunctionalObjectProperty(axiom) => {
                Axiom::Characteristic(InverseFunctional, self.role(&axiom.0)?)
            }
            C::ReflexiveObjectProperty(axiom) => {
                Axiom::Characteristic(Reflexive, self.role(&axiom.0)?)
            }
            C::IrreflexiveObjectProperty(axiom) => {
                Axiom::Characteristic(Irreflexive, self.role(&axiom.0)?)
            }
            C::SymmetricObjectProperty(axiom) => {
                Axiom::Characteristic(Symmetric, self.role(&axiom.0)?)
            }
            C::AsymmetricObjectProperty(axiom) => {
                Axiom::Characteristic(Asymmetric, self.role(&axiom.0)?)
            }
            C::TransitiveObjectProperty(axiom) => {
                Axiom::Characteristic(Transitive, self.role(&axiom.0)?)
            }
            C::DifferentIndividuals(individuals) => {
                Axiom::Different(self.individuals(&individuals.0))
            }
            C::ClassAssertion(fact) => {
                Axiom::Member(self.expression(&fact.ce)?, self.individual(&fact.i))
            }
            C::ObjectPropertyAssertion(fact) => Axiom::Related(
                Path::single(self.role(&fact.ope)?),
                self.individual(&fact.from),
                self.individual(&fact.to),
            ),
            C::NegativeObjectPropertyAssertion(fact) => Axiom::NotRelated(
                self.role(&fact.ope)?,
                self.individual(&fact.from),
                self.individual(&fact.to),
            ),
            C::DataPropertyAssertion(fact) => Axiom::HasValue(
                self.data_role(&fact.dp)?.name,
                self.individual(&fact.from),
                self.literal(&fact.to)?,
            ),
            C::NegativeDataPropertyAssertion(fact) => Axiom::NotHasValue(
                self.data_role(&fact.dp)?.name,
                self.individual(&fact.from),
                self.literal(&fact.to)?,
            ),
            C::HasKey(_) => return refuse("HasKey"),
            C::Rule(_) => return refuse("SWRL rule"),
            C::OntologyID(_)
            | C::DocIRI(_)
            | C::Import(_)
            | C::DeclareObjectProperty(_)
            | C::DeclareDataProperty(_)
            | C::DeclareDatatype(_) => return Ok(None),
            _ => return refuse("kind of axiom"),
        }))
    }

    fn each<T, U>(
        &mut self,
        items: &[T],
        lower: fn(&mut Self, &T) -> Lowered<U>,
    ) -> Lowered<Vec<U>> {
        items.iter().map(|item| lower(self, item)).collect()
    }
}
