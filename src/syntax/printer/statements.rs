//! Axioms, assertions and queries as text.

use super::{Printer, Style, list};
use crate::logic::{
    Atom, Axiom, Characteristic, Concept, ConceptId, IndividualId, NameId, Query, Role, Statement,
    Term,
};
use crate::syntax::spelling::{is_plain, latex_text, quoted};
use crate::syntax::token::Keyword;

impl Printer<'_> {
    /// An axiom or an asserted atom, without its first word.
    pub fn axiom(&self, axiom: &Axiom) -> String {
        let included = self.pick(" <= ", " ⊑ ", " \\sqsubseteq ");
        let equivalent = self.pick(" == ", " ≡ ", " \\equiv ");
        let of_roles = self.pick("role ", "", "");
        let concept = |&concept: &ConceptId| self.concept(concept);
        let role = |&role: &Role| self.guarded_role(role);
        let names = |names: &[NameId]| list(names.iter().map(|&name| self.name(name)));
        match axiom {
            Axiom::Inclusion(left, right) => concept(left) + included + &concept(right),
            Axiom::Equivalence(left, right) => concept(left) + equivalent + &concept(right),
            Axiom::Disjoint(parts) if !parts.is_empty() => {
                self.word("disjoint") + &list(parts.iter().map(|part| self.listed(*part)))
            }
            Axiom::DisjointRoles(roles) if !roles.is_empty() => {
                self.word("disjoint") + of_roles + &list(roles.iter().map(role))
            }
            Axiom::Disjoint(_) | Axiom::DisjointRoles(_) => [self.top(); 2].join(included),
            Axiom::DisjointUnion(whole, parts) if parts.is_empty() => {
                concept(whole) + equivalent + self.bottom()
            }
            Axiom::DisjointUnion(whole, parts) => {
                let joint = self.pick(" ", " ", "\\ ").to_owned() + &self.word("DisjointUnionOf");
                concept(whole) + &joint + &list(parts.iter().map(concept))
            }
            Axiom::Types { names: over, allowed } => {
                let sets = list(allowed.iter().map(|set| self.set([names(set)].iter())));
                let gap = if allowed.is_empty() { "" } else { self.pick(" ", " ", "\\ ") };
                self.word("types") + &sets + gap + &self.word("over") + &names(over)
            }
            Axiom::Domain(of, is) => self.word("domain") + &role(of) + included + &concept(is),
            Axiom::Range(of, is) => self.word("range") + &role(of) + included + &concept(is),
            Axiom::RoleInclusion(chain, last) => {
                let chain: Vec<String> = chain.iter().map(role).collect();
                let chain = chain.join(self.pick(" o ", " ∘ ", " \\circ "));
                format!("{of_roles}{chain}{included}{}", role(last))
            }
            Axiom::RoleEquivalence(left, right) => {
                format!("{of_roles}{}{equivalent}{}", role(left), role(right))
            }
            Axiom::Characteristic(is, of) => self.word(characteristic(*is)) + &role(of),
            assertion => self.assertion(assertion),
        }
    }

    /// A concept after `disjoint`, where a keyword could pass for the tail of a restriction.
    fn listed(&self, concept: ConceptId) -> String {
        let text = self.concept(concept);
        let first = text.split(' ').next().and_then(Keyword::from_text);
        let misleads = first.is_some_and(|word| word == Keyword::Exactly || !word.is_reserved());
        if misleads { format!("({text})") } else { text }
    }

    fn assertion(&self, assertion: &Axiom) -> String {
        let individual = |&individual: &IndividualId| self.individual(individual);
        let edge = |path: String, from, to: &str| format!("{path}({}, {to})", individual(from));
        let negated = |role: Role| self.not().to_owned() + &self.role(role);
        match assertion {
            Axiom::Member(concept, member) => self.applied(*concept, &individual(member)),
            Axiom::Related(path, from, to) => edge(self.path(*path), from, &individual(to)),
            Axiom::NotRelated(role, from, to) => edge(negated(*role), from, &individual(to)),
            Axiom::HasValue(role, from, value) => {
                edge(self.role_name(*role).into(), from, &self.value_at(*value))
            }
            Axiom::NotHasValue(role, from, value) => {
                edge(negated(Role::forward(*role)), from, &self.value_at(*value))
            }
            Axiom::Same(left, right) => format!("{} = {}", individual(left), individual(right)),
            Axiom::Different(names) => match &names[..] {
                [left, right] => {
                    let unequal = self.pick("!=", "≠", "\\neq");
                    format!("{} {unequal} {}", individual(left), individual(right))
                }
                _ => self.word("different") + &self.set(names.iter().map(individual)),
            },
            axiom => self.axiom(axiom),
        }
    }

    fn applied(&self, concept: ConceptId, term: &str) -> String {
        match self.vocabulary[concept] {
            Concept::Name(name) => format!("{}({term})", self.name(name)),
            _ => format!("({})({term})", self.concept(concept)),
        }
    }

    /// A whole line: `axiom` with the label, or `assert`.
    pub fn statement(&self, statement: &Statement) -> String {
        let body = self.axiom(&statement.axiom);
        match &statement.label {
            _ if statement.axiom.is_assertion() => format!("assert {body}"),
            Some(label) => format!("axiom {}: {body}", title(label)),
            None => format!("axiom {body}"),
        }
    }

    pub fn term(&self, query: &Query, term: Term) -> String {
        match term {
            Term::Variable(variable) => {
                let name = &query.variables[variable.index()];
                match self.style {
                    Style::Latex => format!("\\textit{{{}}}", latex_text(name)),
                    _ => format!("?{name}"),
                }
            }
            Term::Individual(individual) => self.individual(individual).into(),
            Term::Value(value) => self.value_at(value),
        }
    }

    pub fn atom(&self, query: &Query, atom: Atom) -> String {
        let term = |term| self.term(query, term);

        let side = |side| match side {
            Term::Value(value) => self.lone_value(&self.vocabulary[value]),
            _ => term(side),
        };
        match atom {
            Atom::Concept(concept, member) => self.applied(concept, &term(member)),
            Atom::Role(path, from, to) => {
                format!("{}({}, {})", self.path(path), term(from), term(to))
            }
            Atom::Equal(left, right) => format!("{} = {}", side(left), side(right)),
        }
    }

    /// The atoms of one disjunct. None at all are printed as an atom that always matches.
    pub fn conjunction(&self, query: &Query, atoms: &[Atom]) -> String {
        if atoms.is_empty() {
            return format!("({})(?x)", self.top());
        }
        let atoms: Vec<String> = atoms.iter().map(|&atom| self.atom(query, atom)).collect();
        atoms.join(self.pick(", ", ", ", " \\land "))
    }

    /// The disjuncts of a query. None at all are printed as an atom that never matches.
    pub fn query(&self, query: &Query) -> String {
        if query.disjuncts.is_empty() {
            return format!("({})(?x)", self.bottom());
        }
        let each = query.disjuncts.iter().map(|atoms| self.conjunction(query, atoms));
        each.collect::<Vec<_>>().join(self.pick(" | ", " | ", " \\;\\lor\\; "))
    }

    /// The name of a query with its answer variables.
    pub fn query_head(&self, name: &str, query: &Query) -> String {
        let name = self.as_text(title(name));
        let answers = query.answers.iter().map(|&answer| self.term(query, Term::Variable(answer)));
        if query.answers.is_empty() { name } else { format!("{name}({})", list(answers)) }
    }

    /// A whole `query` line.
    pub fn named_query(&self, name: &str, query: &Query) -> String {
        format!("query {}: {}", self.query_head(name, query), self.query(query))
    }
}

/// A label or the name of a query, which may be any keyword.
fn title(name: &str) -> String {
    if is_plain(name) { name.to_owned() } else { quoted(name, '\'') }
}

fn characteristic(is: Characteristic) -> &'static str {
    match is {
        Characteristic::Transitive => "transitive",
        Characteristic::Symmetric => "symmetric",
        Characteristic::Asymmetric => "asymmetric",
        Characteristic::Reflexive => "reflexive",
        Characteristic::Irreflexive => "irreflexive",
        Characteristic::Functional => "functional",
        Characteristic::InverseFunctional => "inverse functional",
    }
}
