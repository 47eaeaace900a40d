//! Concepts and axioms as text in functional syntax.

use super::{OWL, Syntax};
use crate::budget::{Budget, deeper};
use crate::logic::{
    Axiom, Characteristic, Closure, Concept, ConceptId, IndividualId, NameId, Path, Role, Value,
    Vocabulary,
};

/// Where the names go that are no IRIs.
pub(super) const NAMESPACE: &str = "http://example.org/finent#";

pub(super) fn iri(name: &str) -> String {
    if oxrdf::NamedNodeRef::new(name).is_ok() {
        return format!("<{name}>");
    }
    format!("<{NAMESPACE}{}>", percent_encoded(name, ""))
}

/// The text with all escaped that is no letter, no digit, none of `_-.` and not in `kept`.
pub fn percent_encoded(text: &str, kept: &str) -> String {
    let mut encoded = String::new();
    for character in text.chars() {
        if character.is_alphanumeric() || "_-.".contains(character) || kept.contains(character) {
            encoded.push(character);
        } else {
            encoded.extend(character.to_string().bytes().map(|byte| format!("%{byte:02X}")));
        }
    }
    encoded
}

pub(super) fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

pub(super) fn literal(value: &Value) -> String {
    match value.language() {
        Some(language) => format!("{}@{language}", quoted(&value.lexical())),
        None => format!("{}^^<{}>", quoted(&value.lexical()), value.datatype().iri()),
    }
}

pub(super) fn call(function: &str, arguments: impl IntoIterator<Item = String>) -> String {
    format!("{function}({})", Vec::from_iter(arguments).join(" "))
}

/// An intersection or a union, which in OWL has at least two operands.
fn connective(function: &str, mut operands: Vec<String>, neutral: String) -> String {
    if operands.len() > 1 { call(function, operands) } else { operands.pop().unwrap_or(neutral) }
}

/// Writes functional syntax. `None` means that OWL cannot say it, or that the budget is spent.
pub(super) struct Writer<'a> {
    pub vocabulary: &'a Vocabulary,
    pub syntax: Syntax,
    pub budget: &'a Budget,
}

impl Writer<'_> {
    pub(super) fn declarations(&self) -> Vec<String> {
        let vocabulary = self.vocabulary;
        let classes = vocabulary.names().map(|name| format!("Class({})", self.name(name)));
        let roles = vocabulary
            .roles()
            .filter(|&role| !vocabulary[role].starts_with(OWL))
            .map(Role::forward);
        let roles = roles.map(|role| format!("{}Property({})", self.kind(role), self.role(role)));
        let named = vocabulary.named_individuals();
        let named =
            named.map(|individual| format!("NamedIndividual({})", self.individual(individual)));
        classes.chain(roles).chain(named).map(|entity| format!("Declaration({entity})")).collect()
    }

    pub(super) fn name(&self, name: NameId) -> String {
        iri(&self.vocabulary[name])
    }

    pub(super) fn individual(&self, individual: IndividualId) -> String {
        match self.vocabulary.is_anonymous(individual) {
            true => format!("_:b{}", individual.index()),
            false => iri(&self.vocabulary[individual]),
        }
    }

    pub(super) fn kind(&self, role: Role) -> &'static str {
        if self.vocabulary.is_data(role.name) { "Data" } else { "Object" }
    }

    pub(super) fn role(&self, role: Role) -> String {
        let name = iri(&self.vocabulary[role.name]);
        if role.inverse { call("ObjectInverseOf", [name]) } else { name }
    }

    fn class(&self, concept: ConceptId) -> Option<String> {
        self.concept(concept, "Object")
    }

    fn concepts(&self, concepts: &[ConceptId], kind: &str) -> Option<Vec<String>> {
        concepts.iter().map(|&concept| self.concept(concept, kind)).collect()
    }

    /// A class if `kind` is "Object", and a data range if it is "Data".
    fn concept(&self, concept: ConceptId, kind: &str) -> Option<String> {
        self.budget.spend(30).ok()?;
        let top = || if kind == "Data" { "rdfs:Literal" } else { "owl:Thing" }.to_owned();
        let bottom = || {
            if kind == "Data" { "DataComplementOf(rdfs:Literal)" } else { "owl:Nothing" }.to_owned()
        };
        let restriction = |function: &str, number: Option<u64>, path: Path, filler| {
            let kind = (path.closure == Closure::Single).then(|| self.kind(path.role))?;
            let arguments = number.map(|number| number.to_string()).into_iter();
            Some(call(
                &format!("{kind}{function}"),
                arguments.chain([self.role(path.role), self.concept(filler, kind)?]),
            ))
        };
        deeper(|| {
            Some(match self.vocabulary[concept] {
                Concept::Top => top(),
                Concept::Bottom => bottom(),
                Concept::OneOf(ref individuals) if individuals.is_empty() => bottom(),
                Concept::Name(name) => self.name(name),
                Concept::OneOf(ref individuals) => {
                    call("ObjectOneOf", individuals.iter().map(|&one| self.individual(one)))
                }
                Concept::Not(part) => format!("{kind}ComplementOf({})", self.concept(part, kind)?),
                Concept::And(ref parts) => {
                    connective(&format!("{kind}IntersectionOf"), self.concepts(parts, kind)?, top())
                }
                Concept::Or(ref parts) => {
                    connective(&format!("{kind}UnionOf"), self.concepts(parts, kind)?, bottom())
                }
                Concept::Exists(path, filler) => restriction("SomeValuesFrom", None, path, filler)?,
                Concept::Forall(path, filler) => restriction("AllValuesFrom", None, path, filler)?,
                Concept::AtLeast(number, path, filler) => {
                    restriction("MinCardinality", Some(number), path, filler)?
                }
                Concept::AtMost(number, path, filler) => {
                    restriction("MaxCardinality", Some(number), path, filler)?
                }
                Concept::Exactly(number, path, filler) => {
                    restriction("ExactCardinality", Some(number), path, filler)?
                }
                Concept::HasSelf(role) => call("ObjectHasSelf", [self.role(role)]),
                Concept::Datatype(datatype) => format!("<{}>", datatype.iri()),
                Concept::Values(ref values) => {
                    call("DataOneOf", values.iter().map(|&one| literal(&self.vocabulary[one])))
                }
            })
        })
    }

    /// One or more axioms, each on its own line.
    pub(super) fn axiom(&self, axiom: &Axiom) -> Option<String> {
        let classes = |function, concepts: &[ConceptId]| {
            Some(call(function, self.concepts(concepts, "Object")?))
        };
        let roles = |function: &str, roles: &[Role]| {
            call(
                &function.replace('*', self.kind(roles[0])),
                roles.iter().map(|&role| self.role(role)),
            )
        };
        let individuals = |function, list: &[IndividualId]| {
            call(function, list.iter().map(|&one| self.individual(one)))
        };
        let edge =
            |function, role, from, to| call(function, [self.role(role), self.individual(from), to]);
        Some(match *axiom {
            Axiom::Inclusion(sub, sup) => classes("SubClassOf", &[sub, sup])?,
            Axiom::Equivalence(left, right) => classes("EquivalentClasses", &[left, right])?,
            Axiom::Disjoint(ref concepts) if concepts.len() < 2 => String::new(),
            // In RDF, horned-owl would only set the first class apart from the others.
            Axiom::Disjoint(ref concepts)
                if matches!(self.syntax, Syntax::RdfXml | Syntax::Turtle) =>
            {
                let earlier = |(index, &later)| {
                    concepts[..index].iter().map(move |&earlier| [earlier, later])
                };
                let pairs = concepts.iter().enumerate().flat_map(earlier);
                pairs
                    .map(|pair| classes("DisjointClasses", &pair))
                    .collect::<Option<Vec<_>>>()?
                    .join("\n")
            }
            Axiom::Disjoint(ref concepts) => classes("DisjointClasses", concepts)?,
            Axiom::DisjointUnion(whole, ref parts)
                if parts.len() > 1 && matches!(self.vocabulary[whole], Concept::Name(_)) =>
            {
                classes("DisjointUnion", &[&[whole], &parts[..]].concat())?
            }
            Axiom::DisjointUnion(whole, ref parts) => {
                let union = connective(
                    "ObjectUnionOf",
                    self.concepts(parts, "Object")?,
                    "owl:Nothing".into(),
                );
                format!(
                    "EquivalentClasses({} {union})\n{}",
                    self.class(whole)?,
                    self.axiom(&Axiom::Disjoint(parts.clone()))?
                )
            }
            Axiom::Types { ref names, ref allowed } => {
                let profile = |listed: &Vec<NameId>| {
                    let signed = |name: &NameId| {
                        if listed.contains(name) {
                            self.name(*name)
                        } else {
                            call("ObjectComplementOf", [self.name(*name)])
                        }
                    };
                    connective(
                        "ObjectIntersectionOf",
                        names.iter().map(signed).collect(),
                        "owl:Thing".into(),
                    )
                };
                let union = connective(
                    "ObjectUnionOf",
                    allowed.iter().map(profile).collect(),
                    "owl:Nothing".into(),
                );
                format!("SubClassOf(owl:Thing {union})")
            }
            Axiom::Domain(role, concept) => format!(
                "{}PropertyDomain({} {})",
                self.kind(role),
                self.role(role),
                self.class(concept)?
            ),
            Axiom::Range(role, concept) => format!(
                "{}PropertyRange({} {})",
                self.kind(role),
                self.role(role),
                self.concept(concept, self.kind(role))?
            ),
            Axiom::RoleInclusion(ref chain, sup) => match chain[..] {
                [sub] => roles("Sub*PropertyOf", &[sub, sup]),
                _ => call(
                    "SubObjectPropertyOf",
                    [roles("ObjectPropertyChain", chain), self.role(sup)],
                ),
            },
            Axiom::RoleEquivalence(left, right) if left.inverse != right.inverse => roles(
                "InverseObjectProperties",
                &[left, right].map(|role| Role::forward(role.name)),
            ),
            Axiom::RoleEquivalence(left, right) => roles("Equivalent*Properties", &[left, right]),
            Axiom::DisjointRoles(ref list) if list.len() < 2 => String::new(),
            Axiom::DisjointRoles(ref list) => roles("Disjoint*Properties", list),
            Axiom::Characteristic(Characteristic::Functional, role) => {
                roles("Functional*Property", &[role])
            }
            Axiom::Characteristic(_, role) if self.vocabulary.is_data(role.name) => return None,
            Axiom::Characteristic(characteristic, role) => {
                roles(&format!("{characteristic:?}ObjectProperty"), &[role])
            }
            Axiom::Member(concept, individual) => {
                call("ClassAssertion", [self.class(concept)?, self.individual(individual)])
            }
            Axiom::Related(path, ..) if path.closure != Closure::Single => return None,
            Axiom::Related(Path { role, .. }, from, to) if role.inverse => {
                edge("ObjectPropertyAssertion", role.inverted(), to, self.individual(from))
            }
            Axiom::Related(path, from, to) => {
                edge("ObjectPropertyAssertion", path.role, from, self.individual(to))
            }
            Axiom::NotRelated(role, from, to) => {
                edge("NegativeObjectPropertyAssertion", role, from, self.individual(to))
            }
            Axiom::HasValue(role, from, value) => edge(
                "DataPropertyAssertion",
                Role::forward(role),
                from,
                literal(&self.vocabulary[value]),
            ),
            Axiom::NotHasValue(role, from, value) => edge(
                "NegativeDataPropertyAssertion",
                Role::forward(role),
                from,
                literal(&self.vocabulary[value]),
            ),
            Axiom::Same(left, right) => individuals("SameIndividual", &[left, right]),
            Axiom::Different(ref list) if list.len() < 2 => String::new(),
            Axiom::Different(ref list) => individuals("DifferentIndividuals", list),
        })
    }
}
