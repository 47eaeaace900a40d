//! Class expressions, data ranges, properties, individuals and literals.

use horned_owl::model::{ClassExpression, DataProperty, DataRange, Individual, Literal, RcStr};

use super::{Property, parts};
use crate::logic::{Concept, ConceptId, IndividualId, Path, Role, ValueId};
use crate::owl::OWL;
use crate::owl::builder::{Builder, Lowered, refuse};

type Class = ClassExpression<RcStr>;

/// Makes a restriction of a path and a filler.
enum Quantifier {
    Plain(fn(Path, ConceptId) -> Concept),
    Counting(fn(u64, Path, ConceptId) -> Concept, u32),
}

impl Builder<'_> {
    pub(super) fn role(&mut self, property: &Property) -> Lowered<Role> {
        match property {
            Property::ObjectProperty(name) => self.property(&name.0, false),
            Property::InverseObjectProperty(name) => {
                self.property(&name.0, false).map(Role::inverted)
            }
        }
    }

    pub(super) fn data_role(&mut self, property: &DataProperty<RcStr>) -> Lowered<Role> {
        self.property(&property.0, true)
    }

    pub(super) fn individual(&mut self, individual: &Individual<RcStr>) -> IndividualId {
        match individual {
            Individual::Named(named) => self.vocabulary.add_individual(&named.0),
            Individual::Anonymous(anonymous) => self.anonymous(anonymous),
        }
    }

    pub(super) fn individuals(&mut self, individuals: &[Individual<RcStr>]) -> Vec<IndividualId> {
        individuals.iter().map(|individual| self.individual(individual)).collect()
    }

    pub(super) fn literal(&mut self, literal: &Literal<RcStr>) -> Lowered<ValueId> {
        let (text, datatype, language) = parts(literal);
        self.value(text, datatype, language)
    }

    pub(super) fn expression(&mut self, class: &Class) -> Lowered<ConceptId> {
        use Quantifier::{Counting, Plain};
        let concept = match class {
            Class::Class(class) => return self.class(&class.0),
            Class::ObjectIntersectionOf(parts) => Concept::And(self.each(parts, Self::expression)?),
            Class::ObjectUnionOf(parts) => Concept::Or(self.each(parts, Self::expression)?),
            Class::ObjectComplementOf(part) => Concept::Not(self.expression(part)?),
            Class::ObjectOneOf(individuals) => Concept::OneOf(self.individuals(individuals)),
            Class::ObjectHasSelf(property) => Concept::HasSelf(self.role(property)?),
            Class::ObjectHasValue { ope, i } => {
                let filler = Concept::OneOf(vec![self.individual(i)]);
                Concept::Exists(Path::single(self.role(ope)?), self.concept(filler))
            }
            Class::DataHasValue { dp, l } => {
                let filler = Concept::Values(vec![self.literal(l)?]);
                Concept::Exists(Path::single(self.data_role(dp)?), self.concept(filler))
            }
            Class::ObjectSomeValuesFrom { ope, bce } => {
                self.over_objects(Plain(Concept::Exists), ope, bce)?
            }
            Class::ObjectAllValuesFrom { ope, bce } => {
                self.over_objects(Plain(Concept::Forall), ope, bce)?
            }
            Class::ObjectMinCardinality { n, ope, bce } => {
                self.over_objects(Counting(Concept::AtLeast, *n), ope, bce)?
            }
            Class::ObjectMaxCardinality { n, ope, bce } => {
                self.over_objects(Counting(Concept::AtMost, *n), ope, bce)?
            }
            Class::ObjectExactCardinality { n, ope, bce } => {
                self.over_objects(Counting(Concept::Exactly, *n), ope, bce)?
            }
            Class::DataSomeValuesFrom { dp, dr } => {
                self.over_data(Plain(Concept::Exists), dp, dr)?
            }
            Class::DataAllValuesFrom { dp, dr } => {
                self.over_data(Plain(Concept::Forall), dp, dr)?
            }
            Class::DataMinCardinality { n, dp, dr } => {
                self.over_data(Counting(Concept::AtLeast, *n), dp, dr)?
            }
            Class::DataMaxCardinality { n, dp, dr } => {
                self.over_data(Counting(Concept::AtMost, *n), dp, dr)?
            }
            Class::DataExactCardinality { n, dp, dr } => {
                self.over_data(Counting(Concept::Exactly, *n), dp, dr)?
            }
        };
        Ok(self.concept(concept))
    }

    fn over_objects(
        &mut self,
        quantifier: Quantifier,
        property: &Property,
        filler: &Class,
    ) -> Lowered<Concept> {
        // Manchester syntax spells both kinds of restriction alike, and the library may guess wrong.
        if let Property::ObjectProperty(name) = property
            && let Some(role) =
                self.vocabulary.find_role(&name.0).filter(|&role| self.vocabulary.is_data(role))
        {
            return Ok(quantifier.over(Role::forward(role), self.misread_data_range(filler)?));
        }
        Ok(quantifier.over(self.role(property)?, self.expression(filler)?))
    }

    fn over_data(
        &mut self,
        quantifier: Quantifier,
        property: &DataProperty<RcStr>,
        filler: &DataRange<RcStr>,
    ) -> Lowered<Concept> {
        Ok(quantifier.over(self.data_role(property)?, self.data_range(filler)?))
    }

    fn misread_data_range(&mut self, class: &Class) -> Lowered<ConceptId> {
        let concept = match class {
            Class::Class(class) if class.0.strip_prefix(OWL) == Some("Thing") => Concept::Top,
            Class::Class(class) => return self.datatype(&class.0),
            Class::ObjectIntersectionOf(parts) => {
                Concept::And(self.each(parts, Self::misread_data_range)?)
            }
            Class::ObjectUnionOf(parts) => Concept::Or(self.each(parts, Self::misread_data_range)?),
            Class::ObjectComplementOf(part) => Concept::Not(self.misread_data_range(part)?),
            _ => return refuse("property used both for objects and for data"),
        };
        Ok(self.concept(concept))
    }

    pub(super) fn data_range(&mut self, range: &DataRange<RcStr>) -> Lowered<ConceptId> {
        let concept = match range {
            DataRange::Datatype(datatype) => return self.datatype(&datatype.0),
            DataRange::DataIntersectionOf(parts) => {
                Concept::And(self.each(parts, Self::data_range)?)
            }
            DataRange::DataUnionOf(parts) => Concept::Or(self.each(parts, Self::data_range)?),
            DataRange::DataComplementOf(part) => Concept::Not(self.data_range(part)?),
            DataRange::DataOneOf(literals) => Concept::Values(self.each(literals, Self::literal)?),
            DataRange::DatatypeRestriction(..) => return refuse("DatatypeRestriction"),
        };
        Ok(self.concept(concept))
    }
}

impl Quantifier {
    fn over(self, role: Role, filler: ConceptId) -> Concept {
        match self {
            Self::Plain(make) => make(Path::single(role), filler),
            Self::Counting(make, number) => make(number.into(), Path::single(role), filler),
        }
    }
}
