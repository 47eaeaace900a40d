//! Concepts, axioms and queries as text. All styles but LaTeX parse back to what was printed,
//! unless a concept is cut for its length.

mod statements;

use std::borrow::Cow;

use super::names::Names;
use super::spelling::{is_plain, latex_text, quoted, spell, unquoted};
use super::token::Keyword;
use crate::budget::deeper;
use crate::logic::{
    Closure, Concept, ConceptId, Datatype, IndividualId, NameId, Path, Role, RoleId, Value,
    ValueId, Vocabulary,
};

/// A concept whose [`Vocabulary::text_length`] is greater than this is cut.
const LONGEST_SHOWN: usize = 4 << 20;
/// How many bytes are kept of a concept that is cut.
const OPENING: usize = 200;

/// The notation in which logic is printed.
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
    is_unquoted: bool,
    is_uncut: bool,
}

impl<'a> Printer<'a> {
    /// A printer that spells every name in full.
    pub fn new(vocabulary: &'a Vocabulary, style: Style) -> Self {
        Self { vocabulary, style, names: None, is_unquoted: style == Style::Latex, is_uncut: false }
    }

    /// The same printer with short names for IRIs.
    pub fn with_names(self, names: &'a Names) -> Self {
        Self { names: Some(names), ..self }
    }

    /// The same printer with names as they are meant rather than as they are typed, for pictures.
    pub fn unquoted(self) -> Self {
        Self { is_unquoted: true, ..self }
    }

    /// The same printer with every concept in full, for a caller that has checked their length.
    pub fn uncut(self) -> Self {
        Self { is_uncut: true, ..self }
    }

    /// About how many bytes it prints for a concept.
    pub fn length(&self, concept: ConceptId) -> usize {
        if self.cuts(concept) { OPENING } else { self.vocabulary.text_length(concept) }
    }

    fn cuts(&self, concept: ConceptId) -> bool {
        !self.is_uncut && self.vocabulary.text_length(concept) > LONGEST_SHOWN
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
    pub fn spelled<'n>(&self, full: &'n str) -> Cow<'n, str>
    where
        'a: 'n,
    {
        let mut typed = self.names.map_or_else(|| spell(full), |n| n.short(full, self.vocabulary));
        if self.is_unquoted && typed.starts_with('\'') {
            typed = unquoted(&typed).into_owned().into();
        }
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

        match (value.language(), value.datatype()) {
            (Some(language), _) => self.as_text(format!("{}@{language}", quoted(&lexical, '"'))),
            (_, Datatype::String) => self.as_text(quoted(&lexical, '"')),
            (_, Datatype::Boolean) => self.as_text(lexical),
            (_, Datatype::Integer | Datatype::Decimal) if is_number => lexical,
            _ => self.typed_value(value),
        }
    }

    /// A value where no data property tells that `true` is a value and no individual.
    pub fn lone_value(&self, value: &Value) -> String {
        Some(self.value(value))
            .filter(|text| !is_plain(text))
            .unwrap_or_else(|| self.typed_value(value))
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

    /// A concept, or the start of one that is too long to show.
    pub fn concept(&self, concept: ConceptId) -> String {
        let mut text = String::new();
        let room = if self.cuts(concept) { OPENING } else { usize::MAX };
        self.write(&mut text, room, concept, Binding::Free);
        if text.len() >= room {
            text.truncate(text.floor_char_boundary(room));
            text.push_str("... (too long to show)");
        }
        text
    }

    /// Adds the concept to a text that has fewer than `room` bytes.
    fn write(&self, text: &mut String, room: usize, concept: ConceptId, binding: Binding) {
        if text.len() >= room {
            return;
        }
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
                self.write(text, room, *part, Binding::Tight);
            }
            Concept::And(parts) if parts.is_empty() => text.push_str(self.top()),
            Concept::Or(parts) if parts.is_empty() => text.push_str(self.bottom()),
            Concept::And(parts) => {
                let and = self.pick(" and ", " ⊓ ", " \\sqcap ");
                self.write_joined(text, room, parts, and, Binding::Tight, binding);
            }
            Concept::Or(parts) => {
                let or = self.pick(" or ", " ⊔ ", " \\sqcup ");
                self.write_joined(text, room, parts, or, Binding::InUnion, binding);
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
                self.write(text, room, *filler, Binding::Tight);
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
        room: usize,
        parts: &[ConceptId],
        joint: &str,
        inner: Binding,
        outer: Binding,
    ) {
        let (open, close) = if outer >= inner { ("(", ")") } else { ("", "") };
        for (index, &part) in parts.iter().enumerate() {
            text.push_str(if index == 0 { open } else { joint });
            self.write(text, room, part, inner);
        }
        text.push_str(close);
    }
}

fn list<T: AsRef<str>>(items: impl Iterator<Item = T>) -> String {
    items.map(|item| item.as_ref().to_owned()).collect::<Vec<_>>().join(", ")
}
