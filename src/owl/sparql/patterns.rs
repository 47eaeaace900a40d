//! Graph patterns and property paths, multiplied out to a union of conjunctions.

use spargebra::algebra::{GraphPattern, PropertyPathExpression};
use spargebra::term::{NamedNodePattern, TermPattern};

use super::Reader;
use crate::logic::{Atom, Closure, Concept, ConceptId, Path, Role, Term, VariableId};
use crate::owl::builder::{Refusal, abbreviated, literal_value};
use crate::owl::{Error, OWL, RDF, RDFS};

/// How many atoms the query may have once all unions are multiplied out.
const MOST_ATOMS: usize = 100_000;

type Union = Vec<Vec<Atom>>;

impl Reader<'_> {
    pub(super) fn pattern(&mut self, pattern: &GraphPattern) -> Result<Union, Error> {
        match pattern {
            GraphPattern::Bgp { patterns } => {
                let mut atoms = Vec::new();
                for triple in patterns {
                    let NamedNodePattern::NamedNode(predicate) = &triple.predicate else {
                        return Err(self.unsupported(
                            "a variable in place of a property",
                            &triple.predicate.to_string(),
                        ));
                    };
                    atoms.push(self.atom(
                        &triple.subject,
                        predicate.as_str(),
                        Closure::Single,
                        &triple.object,
                    )?);
                }
                Ok(vec![atoms])
            }
            GraphPattern::Path { subject, path, object } => {
                self.path(subject, path, Closure::Single, object)
            }
            GraphPattern::Join { left, right } => join(&self.pattern(left)?, &self.pattern(right)?),
            GraphPattern::Union { left, right } => union(self.pattern(left)?, self.pattern(right)?),
            GraphPattern::Project { .. }
            | GraphPattern::Distinct { .. }
            | GraphPattern::Reduced { .. } => {
                Err(self.unsupported("a subquery (nested SELECT)", ""))
            }
            _ => Err(self.unsupported("this kind of pattern", "")),
        }
    }

    fn path(
        &mut self,
        from: &TermPattern,
        path: &PropertyPathExpression,
        closure: Closure,
        to: &TermPattern,
    ) -> Result<Union, Error> {
        use PropertyPathExpression as P;
        match (path, closure) {
            (P::NamedNode(iri), _) => Ok(vec![vec![self.atom(from, iri.as_str(), closure, to)?]]),
            (P::Reverse(inner), _) => self.path(to, inner, closure, from),
            (P::ZeroOrMore(inner), _) | (P::OneOrMore(inner), Closure::Star) => {
                self.path(from, inner, Closure::Star, to)
            }
            (P::OneOrMore(inner), _) => self.path(from, inner, Closure::Plus, to),
            (P::Sequence(first, second), Closure::Single) => {
                let middle = oxrdf::BlankNode::default().into();
                join(
                    &self.path(from, first, closure, &middle)?,
                    &self.path(&middle, second, closure, to)?,
                )
            }
            (P::Alternative(first, second), Closure::Single) => {
                union(self.path(from, first, closure, to)?, self.path(from, second, closure, to)?)
            }
            (P::Sequence(..), _) => Err(self.unsupported("* or + over a sequence path (/)", "/")),
            (P::Alternative(..), _) => {
                Err(self.unsupported("* or + over an alternative path (|)", "|"))
            }
            (P::ZeroOrOne(_), _) => Err(self.unsupported("the zero-or-one path (?)", "")),
            (P::NegatedPropertySet(_), _) => {
                Err(self.unsupported("a negated property set (!)", "!"))
            }
        }
    }

    fn atom(
        &mut self,
        subject: &TermPattern,
        property: &str,
        closure: Closure,
        object: &TermPattern,
    ) -> Result<Atom, Error> {
        let from = self.term(subject)?;
        if matches!(from, Term::Value(_)) {
            return Err(self.unsupported("a literal as a subject", ""));
        }
        let reserved =
            [RDF, RDFS, OWL].into_iter().find_map(|namespace| property.strip_prefix(namespace));
        let known = self.vocabulary.find_role(property);
        match (reserved, closure) {
            (Some("type"), Closure::Single) => return Ok(Atom::Concept(self.class(object)?, from)),
            (Some("sameAs"), _) => return Ok(Atom::Equal(from, self.term(object)?)),
            (Some(local), _) if known.is_none() => {
                return Err(
                    self.unsupported(&format!("asking about {}", abbreviated(property)), local)
                );
            }
            _ if known.is_none() && self.declared.annotation_properties.contains(property) => {
                return Err(self.unsupported(&format!("the annotation property <{property}>"), ""));
            }
            _ => {}
        }
        let to = self.term(object)?;
        let role = self.vocabulary.add_role(property, matches!(to, Term::Value(_)));
        let problem = match (self.vocabulary.is_data(role), to) {
            (true, _) if closure != Closure::Single => "a data property, so it has no * or +",
            (true, Term::Individual(_)) => "a data property, so it cannot lead to an individual",
            (false, Term::Value(_)) => "an object property, so it cannot lead to a literal",
            _ => return Ok(Atom::Role(Path { role: Role::forward(role), closure }, from, to)),
        };
        Err(Error::new(format!("<{property}> is {problem}"), None))
    }

    fn class(&mut self, class: &TermPattern) -> Result<ConceptId, Error> {
        let TermPattern::NamedNode(iri) = class else {
            return Err(self.unsupported(
                "a variable or a blank node in place of a class",
                &class.to_string(),
            ));
        };
        let iri = iri.as_str();
        let reserved =
            [RDF, RDFS, OWL].into_iter().find_map(|namespace| iri.strip_prefix(namespace));
        let concept = match reserved.filter(|_| self.vocabulary.find_name(iri).is_none()) {
            Some("Thing" | "Resource") => Concept::Top,
            Some("Nothing") => Concept::Bottom,
            Some(local) => {
                return Err(self.unsupported(&format!("asking about {}", abbreviated(iri)), local));
            }
            None => Concept::Name(self.vocabulary.add_name(iri)),
        };
        Ok(self.vocabulary.add_concept(concept))
    }

    fn term(&mut self, term: &TermPattern) -> Result<Term, Error> {
        match term {
            TermPattern::NamedNode(iri) => {
                Ok(Term::Individual(self.vocabulary.add_individual(iri.as_str())))
            }
            TermPattern::Literal(literal) => match literal_value(
                literal.value(),
                Some(literal.datatype().as_str()),
                literal.language(),
            ) {
                Ok(value) => Ok(Term::Value(self.vocabulary.add_value(value))),
                Err(Refusal::Construct(construct)) => {
                    Err(Error::new(format!("{literal} is not understood: {construct}"), None))
                }
                Err(Refusal::Fatal(error)) => Err(error),
            },
            _ => Ok(Term::Variable(self.variable(term))),
        }
    }

    /// The variable of a SPARQL variable or of a blank node.
    pub(super) fn variable(&mut self, term: &TermPattern) -> VariableId {
        *self.variables.entry(term.clone()).or_insert_with(|| {
            let count = self.query.variables.len();
            let is_free = |name: &String| {
                !self.text.contains(&**name) && !self.query.variables.contains(name)
            };
            self.query.variables.push(match term {
                TermPattern::Variable(variable) => variable.as_str().into(),
                _ => {
                    (count..).map(|number| format!("_b{number}")).find(is_free).unwrap_or_default()
                }
            });
            VariableId::new(count)
        })
    }
}

fn size(union: &Union) -> usize {
    union.iter().map(|atoms| atoms.len().max(1)).sum()
}

fn check_size(atoms: usize) -> Result<(), Error> {
    let message =
        || format!("with its unions multiplied out, the query has over {MOST_ATOMS} atoms");
    if atoms > MOST_ATOMS { Err(Error::new(message(), None)) } else { Ok(()) }
}

fn union(mut left: Union, right: Union) -> Result<Union, Error> {
    check_size(size(&left) + size(&right))?;
    left.extend(right);
    Ok(left)
}

fn join(left: &Union, right: &Union) -> Result<Union, Error> {
    check_size(
        size(left)
            .saturating_mul(right.len())
            .saturating_add(size(right).saturating_mul(left.len())),
    )?;
    Ok(left
        .iter()
        .flat_map(|first| right.iter().map(move |second| [&first[..], second].concat()))
        .collect())
}
