//! Concepts, axioms and queries as text. All styles but LaTeX parse back to what was printed.

use std::borrow::Cow;

use super::names::Names;
use super::spelling::{is_plain, latex_text, quoted, spell};
use super::token::Keyword;
use crate::budget::deeper;
use crate::logic::{
    Atom, Axiom, Characteristic, Closure, Concept, ConceptId, Datatype, IndividualId, NameId, Path,
    Query, Role, RoleId, Statement, Term, Value, ValueId, Vocabulary,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// ASCII, and within the portable subset wherever that can say it.
    Portable,
    Unicode,
    /// For math mode.
    Latex,
}

/// How tightly the surroundings of a concept bind.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Free,
    InUnion,
    Tight,
}

/// Prints the things of one vocabulary in one style.
#[derive(Clone, Copy)]
pub struct Printer<'a> {
    vocabulary: &'a Vocabulary,
    style: Style,
    names: Option<&'a Names>,
}

impl<'a> Printer<'a> {
    /// A printer that spells every name in full.
    pub fn new(vocabulary: &'a Vocabulary, style: Style) -> Self {
        Self { vocabulary, style, names: None }
    }

    /// The same printer with short names for IRIs.
    pub fn with_names(self, names: &'a Names) -> Self {
        Self { names: Some(names), ..self }
    }

    fn pick(&self, portable: &'static str, unicode: &'static str, latex: &'static str) -> &'a str {
        match self.style {
            Style::Portable => portable,
            Style::Unicode => unicode,
            Style::Latex => latex,
        }
    }

    /// A keyword with a space after it.
    fn word(&self, word: &str) -> String {
        match self.style {
            Style::Latex => format!("\\textrm{{{word} }}"),
            _ => format!("{word} "),
        }
    }

    /// A name of any kind, given by its full spelling.
    pub fn spelled(&self, full: &'a str) -> Cow<'a, str> {
        let typed = self.names.map_or_else(|| spell(full), |n| n.short(full, self.vocabulary));
        match self.style {
            Style::Latex => format!("\\textsf{{{}}}", latex_text(&typed)).into(),
            _ => typed,
        }
    }

    pub fn name(&self, name: NameId) -> Cow<'a, str> {
        self.spelled(&self.vocabulary[name])
    }

    pub fn individual(&self, individual: IndividualId) -> Cow<'a, str> {
        self.spelled(&self.vocabulary[individual])
    }

    pub fn role_name(&self, role: RoleId) -> Cow<'a, str> {
        self.spelled(&self.vocabulary[role])
    }

    pub fn role(&self, role: Role) -> String {
        self.path(Path::single(role))
    }

    pub fn path(&self, path: Path) -> String {
        let inverse = if path.role.inverse { self.pick("-", "⁻", "-") } else { "" };
        let closure = match path.closure {
            Closure::Single => "",
            Closure::Star => "*",
            Closure::Plus => self.pick("+", "⁺", "+"),
        };
        let name = self.role_name(path.role.name);
        match format!("{inverse}{closure}") {
            marks if self.style == Style::Latex && !marks.is_empty() => {
                format!("{name}^{{{marks}}}")
            }
            marks => format!("{name}{marks}"),
        }
    }

    /// A role that is followed by a keyword or stands after one, where a keyword would mislead.
    fn guarded_role(&self, role: Role) -> String {
        let name = self.role_name(role.name);
        match Keyword::from_text(&name) {
            Some(_) => self.role(role).replacen(&*name, &quoted(&name, '\''), 1),
            None => self.role(role),
        }
    }

    fn datatype(&self, datatype: Datatype) -> String {
        let iri = datatype.iri();
        let plain = Names::default();
        self.as_text(self.names.unwrap_or(&plain).prefixed(&iri).unwrap_or(format!("<{iri}>")))
    }

    fn as_text(&self, text: String) -> String {
        match self.style {
            Style::Latex => format!("\\texttt{{{}}}", latex_text(&text)),
            _ => text,
        }
    }

    /// A value, as it is written after a data property.
    pub fn value(&self, value: &Value) -> String {
        let lexical = value.lexical();
        let digits = lexical.strip_prefix('-').unwrap_or(&lexical);
        let is_number =
            digits.splitn(2, '.').all(|d| !d.is_empty() && d.bytes().all(|b| b.is_ascii_digit()));
        let iri = value.datatype().iri();
        match (value.language(), iri.rsplit('#').next().unwrap_or_default()) {
            (Some(language), _) => self.as_text(format!("{}@{language}", quoted(&lexical, '"'))),
            (_, "string") => self.as_text(quoted(&lexical, '"')),
            (_, "boolean") => self.as_text(lexical),
            (_, "integer" | "decimal") if is_number => lexical,
            _ => self.typed_value(value),
        }
    }

    fn typed_value(&self, value: &Value) -> String {
        let text = self.as_text(format!("{}^^", quoted(&value.lexical(), '"')));
        text + &self.datatype(value.datatype())
    }

    fn value_at(&self, value: ValueId) -> String {
        self.value(&self.vocabulary[value])
    }

    fn set<T: AsRef<str>>(&self, members: impl Iterator<Item = T>) -> String {
        format!("{}{}{}", self.pick("{", "{", "\\{"), list(members), self.pick("}", "}", "\\}"))
    }

    pub fn concept(&self, concept: ConceptId) -> String {
        let mut text = String::new();
        self.write(&mut text, concept, Binding::Free);
        text
    }

    fn write(&self, text: &mut String, concept: ConceptId, binding: Binding) {
        deeper(|| match &self.vocabulary[concept] {
            Concept::Top => text.push_str(self.top()),
            Concept::Bottom => text.push_str(self.bottom()),
            Concept::Name(name) => text.push_str(&self.name(*name)),
            Concept::OneOf(members) => {
                text.push_str(&self.set(members.iter().map(|&member| self.individual(member))));
            }
            Concept::Values(values) => {
                text.push_str(&self.set(values.iter().map(|&value| self.value_at(value))));
            }
            Concept::Datatype(datatype) => text.push_str(&self.datatype(*datatype)),
            Concept::Not(part) => {
                text.push_str(self.not());
                self.write(text, *part, Binding::Tight);
            }
            Concept::And(parts) if parts.is_empty() => text.push_str(self.top()),
            Concept::Or(parts) if parts.is_empty() => text.push_str(self.bottom()),
            Concept::And(parts) => {
                let and = self.pick(" and ", " ⊓ ", " \\sqcap ");
                self.write_joined(text, parts, and, Binding::Tight, binding);
            }
            Concept::Or(parts) => {
                let or = self.pick(" or ", " ⊔ ", " \\sqcup ");
                self.write_joined(text, parts, or, Binding::InUnion, binding);
            }
            Concept::HasSelf(role) if self.style == Style::Latex => {
                text.push_str(&format!("\\exists {}.\\textrm{{Self}}", self.role(*role)));
            }
            Concept::HasSelf(role) => text.push_str(&format!("{} Self", self.guarded_role(*role))),
            restriction @ (Concept::Exists(path, filler)
            | Concept::Forall(path, filler)
            | Concept::AtLeast(_, path, filler)
            | Concept::AtMost(_, path, filler)
            | Concept::Exactly(_, path, filler)) => {
                text.push_str(&format!("{}{}.", self.quantifier(restriction), self.path(*path)));
                self.write(text, *filler, Binding::Tight);
            }
        });
    }

    fn top(&self) -> &'a str {
        self.pick("top", "⊤", "\\top ")
    }

    fn bottom(&self) -> &'a str {
        self.pick("bottom", "⊥", "\\bot ")
    }

    fn not(&self) -> &'a str {
        self.pick("not ", "¬", "\\neg ")
    }

    fn quantifier(&self, restriction: &Concept) -> Cow<'a, str> {
        let (sign, number) = match restriction {
            Concept::AtLeast(number, ..) => (self.pick("atleast ", "≥", "{\\geq}"), number),
            Concept::AtMost(number, ..) => (self.pick("atmost ", "≤", "{\\leq}"), number),
            Concept::Exactly(number, ..) => (self.pick("exactly ", "=", "{=}"), number),
            Concept::Exists(..) => return self.pick("exists ", "∃", "\\exists ").into(),
            _ => return self.pick("forall ", "∀", "\\forall ").into(),
        };
        format!("{sign}{number}{}", self.pick(" ", " ", "\\,")).into()
    }

    fn write_joined(
        &self,
        text: &mut String,
        parts: &[ConceptId],
        joint: &str,
        inner: Binding,
        outer: Binding,
    ) {
        let (open, close) = if outer >= inner { ("(", ")") } else { ("", "") };
        for (index, &part) in parts.iter().enumerate() {
            text.push_str(if index == 0 { open } else { joint });
            self.write(text, part, inner);
        }
        text.push_str(close);
    }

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
        // No data property tells here that `true` is a value and no individual.
        let side = |side| match side {
            Term::Value(value) if is_plain(&term(side)) => {
                self.typed_value(&self.vocabulary[value])
            }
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

fn list<T: AsRef<str>>(items: impl Iterator<Item = T>) -> String {
    items.map(|item| item.as_ref().to_owned()).collect::<Vec<_>>().join(", ")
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
