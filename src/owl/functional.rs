//! Concepts and axioms as text in functional syntax.

use std::cell::Cell;

use super::{OWL, Syntax};
use crate::budget::{Budget, Stop, deeper};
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
    vocabulary: &'a Vocabulary,
    syntax: Syntax,
    budget: &'a Budget,
    /// What spent the budget, which lasts even if memory is freed afterwards.
    stop: Cell<Option<Stop>>,
}

impl<'a> Writer<'a> {
    pub(super) fn new(vocabulary: &'a Vocabulary, syntax: Syntax, budget: &'a Budget) -> Self {
        Self { vocabulary, syntax, budget, stop: Cell::new(None) }
    }

    fn spend(&self, ticks: usize) -> Option<()> {
        self.budget.spend(ticks).map_err(|stop| self.stop.set(Some(stop))).ok()
    }

    /// One or more axioms, each on its own line, or `None` if OWL cannot say it.
    pub(super) fn statement(&self, axiom: &Axiom) -> Result<Option<String>, Stop> {
        let text = self.axiom(axiom);
        self.stop.get().map_or(Ok(text), Err)
    }

    pub(super) fn declarations(&self) -> impl Iterator<Item = String> {
        let vocabulary = self.vocabulary;
        let classes = vocabulary.names().map(|name| format!("Class({})", self.name(name)));
        let roles = vocabulary
            .roles()
            .filter(move |&role| !vocabulary[role].starts_with(OWL))
            .map(Role::forward);
        let roles = roles.map(|role| format!("{}Property({})", self.kind(role), self.role(role)));
        let named = vocabulary.named_individuals();
        let named =
            named.map(|individual| format!("NamedIndividual({})", self.individual(individual)));
        classes.chain(roles).chain(named).map(|entity| format!("Declaration({entity})"))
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
        let mut text = String::new();
        self.write(&mut text, concept, kind).map(|()| text)
    }

    fn write(&self, text: &mut String, id: ConceptId, kind: &str) -> Option<()> {
        self.spend(30)?;
        let concept = &self.vocabulary[id];
        if let Some(simple) = self.without_parts(concept, kind) {
            text.push_str(&simple);
            return self.spend(simple.len() / 16);
        }
        let (function, number) = match *concept {
            Concept::And(ref parts) | Concept::Or(ref parts) if parts.len() == 1 => {
                return deeper(|| self.write(text, parts[0], kind));
            }
            Concept::And(_) => ("IntersectionOf", None),
            Concept::Or(_) => ("UnionOf", None),
            Concept::Exists(..) => ("SomeValuesFrom", None),
            Concept::Forall(..) => ("AllValuesFrom", None),
            Concept::AtLeast(number, ..) => ("MinCardinality", Some(number)),
            Concept::AtMost(number, ..) => ("MaxCardinality", Some(number)),
            Concept::Exactly(number, ..) => ("ExactCardinality", Some(number)),
            _ => ("ComplementOf", None),
        };
        let kind = concept.path().map_or(kind, |path| self.kind(path.role));
        text.extend([kind, function, "("]);
        text.extend(number.map(|number| format!("{number} ")));
        if let Some(path) = concept.path() {
            text.push_str(&(path.closure == Closure::Single).then(|| self.role(path.role) + " ")?);
        }
        for (index, &part) in concept.parts().iter().enumerate() {
            text.push_str(if index == 0 { "" } else { " " });
            deeper(|| self.write(text, part, kind))?;
        }
        text.push(')');
        Some(())
    }

    /// A concept that has no concept inside it, or `None` for any other.
    fn without_parts(&self, concept: &Concept, kind: &str) -> Option<String> {
        let is_data = kind == "Data";
        Some(match *concept {
            _ if !concept.parts().is_empty() => return None,
            Concept::Top | Concept::And(_) => {
                if is_data { "rdfs:Literal" } else { "owl:Thing" }.into()
            }
            Concept::Name(name) => self.name(name),
            Concept::OneOf(ref individuals) if !individuals.is_empty() => {
                call("ObjectOneOf", individuals.iter().map(|&one| self.individual(one)))
            }
            Concept::HasSelf(role) => call("ObjectHasSelf", [self.role(role)]),
            Concept::Datatype(datatype) => format!("<{}>", datatype.iri()),
            Concept::Values(ref values) => {
                call("DataOneOf", values.iter().map(|&one| literal(&self.vocabulary[one])))
            }
            _ => if is_data { "DataComplementOf(rdfs:Literal)" } else { "owl:Nothing" }.into(),
        })
    }

    fn axiom(&self, axiom: &Axiom) -> Option<String> {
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
                    self.spend(30 * names.len())?;
                    let signs = names.iter().map(signed).collect();
                    Some(connective("ObjectIntersectionOf", signs, "owl:Thing".into()))
                };
                let union = connective(
                    "ObjectUnionOf",
                    allowed.iter().map(profile).collect::<Option<_>>()?,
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
