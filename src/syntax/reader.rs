//! Resolves names and values against a vocabulary, which grows by the new ones.

use std::borrow::Cow;

use super::diagnostic::Diagnostic;
use super::names::{Names, all_names, is_known};
use super::parser::{GRAMMAR, Grammar};
use super::script::Script;
use super::spelling::{normalised, spell};
use super::terminals::{Rule, run};
use super::token::{Kind, Token};
use super::tree::{Node, PathTree, TermTree};
use crate::logic::namespace::OWL;
use crate::logic::{
    Closure, Datatype, IndividualId, NameId, Path, Role, RoleId, Value, ValueId, Vocabulary,
};

pub(super) type Read<T> = Result<T, Diagnostic>;

/// What a name stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sort {
    Concept,
    Role,
    Individual,
}

impl Sort {
    fn has(self, full: &str, vocabulary: &Vocabulary) -> bool {
        match self {
            Self::Concept => vocabulary.find_name(full).is_some(),
            Self::Role => vocabulary.find_role(full).is_some(),
            Self::Individual => vocabulary.find_individual(full).is_some(),
        }
    }

    fn describe(self) -> &'static str {
        match self {
            Self::Concept => "a concept",
            Self::Role => "a role",
            Self::Individual => "an individual",
        }
    }
}

/// Reads the phrases of one line. After an error the vocabulary may hold some of the line's names.
pub struct Reader<'a> {
    pub(super) script: &'a Script<'a>,
    pub(super) vocabulary: &'a mut Vocabulary,
    pub(super) names: &'a mut Names,
    /// The byte at which the line ends.
    pub(super) end: usize,
    /// Whether an IRI may be given a second kind, as OWL allows.
    pub(super) allows_puns: bool,
    /// Where each name that the vocabulary lacked was first used.
    pub(super) fresh: Vec<Token>,
    pub warnings: Vec<Diagnostic>,
}

impl<'a> Reader<'a> {
    /// A reader of the line of `script` that ends at the byte `end`.
    pub fn new(
        script: &'a Script<'a>,
        end: usize,
        vocabulary: &'a mut Vocabulary,
        names: &'a mut Names,
    ) -> Self {
        let (fresh, warnings) = (Vec::new(), Vec::new());
        Self { script, vocabulary, names, end, allows_puns: false, fresh, warnings }
    }

    pub(super) fn parse<T>(
        &self,
        rule: impl FnOnce(&Grammar) -> &Rule<T>,
        tokens: &[Token],
    ) -> Read<(T, Vec<Node>)> {
        GRAMMAR.with(|grammar| run(rule(grammar), tokens, self.script.text, self.end))
    }

    /// A warning for each of the first few new names, with the known name that it is close to.
    pub fn new_names(&self) -> Vec<Diagnostic> {
        let vocabulary = &*self.vocabulary;
        let fresh: Vec<_> = self.fresh.iter().take(8).map(|&new| self.script.name(new)).collect();
        let warn = |(token, name): (&Token, &String)| {
            let known = all_names(vocabulary)
                .map(|full| self.names.alias(full, vocabulary).unwrap_or(full))
                .filter(|known| !fresh.iter().any(|new| new == known));
            let message = format!("`{}` occurs in no earlier statement", spell(name));
            let warning = Diagnostic::new(token.span(), message).suggesting(name, known);
            match matches!(&**name, "x" | "y" | "z") && vocabulary.find_individual(name).is_some() {
                true => {
                    warning.with_help(format!("it names an individual; a variable is `?{name}`"))
                }
                false => warning,
            }
        };
        self.fresh.iter().zip(&fresh).map(warn).collect()
    }

    /// The full spelling of a name, which the vocabulary may lack.
    pub(super) fn full(&self, token: Token, sort: Sort) -> Read<Cow<'a, str>> {
        let mut typed = self.script.content(token);
        if token.kind == Kind::Prefixed
            && let Some((prefix, local)) = typed.split_once(':')
            && let Some(namespace) = self.names.namespace(prefix)
        {
            typed = format!("{namespace}{local}").into();
        }
        if sort.has(&typed, self.vocabulary) {
            return Ok(typed);
        }
        if !typed.is_ascii() {
            typed = normalised(&typed).into_owned().into();
        }
        if typed.is_empty() {
            return Err(Diagnostic::new(token.span(), "a name cannot be empty"));
        }
        if token.kind == Kind::Iri || is_known(&typed, self.vocabulary) {
            return Ok(typed);
        }
        let mut meanings: Vec<&str> = self.names.meanings(&typed, self.vocabulary).collect();
        if meanings.iter().any(|full| sort.has(full, self.vocabulary)) {
            meanings.retain(|full| sort.has(full, self.vocabulary));
        } else {
            meanings.truncate(1);
        }
        match meanings[..] {
            [] => Ok(typed),
            [full] => Ok(full.to_owned().into()),
            [first, second, ..] => {
                let [first, second] = [first, second].map(|f| self.names.short(f, self.vocabulary));
                Err(Diagnostic::new(token.span(), format!("`{typed}` stands for several names"))
                    .with_help(format!("write the one you mean, such as {first} or {second}")))
            }
        }
    }

    /// The full spelling of a name that is, or may become, of this sort.
    fn claim(&mut self, token: Token, sort: Sort) -> Read<Cow<'a, str>> {
        let full = self.full(token, sort)?;
        if sort.has(&full, self.vocabulary) {
            return Ok(full);
        }
        let sorts = [Sort::Concept, Sort::Role, Sort::Individual];
        if let Some(other) = sorts.into_iter().find(|other| other.has(&full, self.vocabulary))
            && !(self.allows_puns && full.contains(':'))
        {
            let (name, is, wanted) =
                (token.text(self.script.text), other.describe(), sort.describe());
            let message = format!("`{name}` is {is}, but here it stands for {wanted}");
            return Err(Diagnostic::new(token.span(), message)
                .with_help("the first use of a name fixes its kind"));
        }
        if sort == Sort::Role && !self.allows_puns && full.starts_with(OWL) {
            let warning = Diagnostic::new(token.span(), "in a script this is an ordinary role");
            self.warnings.push(warning.with_help("it has OWL's meaning where an ontology uses it"));
        }
        self.names.index(&full);
        self.fresh.push(token);
        Ok(full)
    }

    pub(super) fn concept_name(&mut self, token: Token) -> Read<NameId> {
        if let Some(name) = self.known_word(token, Vocabulary::find_name) {
            return Ok(name);
        }
        let full = self.claim(token, Sort::Concept)?;
        Ok(self.vocabulary.add_name(&full))
    }

    /// The quick way for the common case of a plain name that is used again.
    fn known_word<T>(&self, token: Token, find: fn(&Vocabulary, &str) -> Option<T>) -> Option<T> {
        (token.kind == Kind::Word).then(|| find(self.vocabulary, token.text(self.script.text)))?
    }

    pub(super) fn individual(&mut self, term: TermTree) -> Read<IndividualId> {
        let message = match term {
            TermTree::Name(token) => {
                let full = self.claim(token, Sort::Individual)?;
                return Ok(self.vocabulary.add_individual(&full));
            }
            TermTree::Variable(_) => {
                "expected an individual; a variable stands only in query atoms"
            }
            _ => "expected an individual; a value stands only after a data property",
        };
        Err(Diagnostic::new(term.token().span(), message))
    }

    pub(super) fn known_role(&self, token: Token) -> Option<RoleId> {
        self.known_word(token, Vocabulary::find_role)
            .or_else(|| self.vocabulary.find_role(&self.full(token, Sort::Role).ok()?))
    }

    /// A role, which is a data property if it is new and `is_data`.
    pub(super) fn role(&mut self, tree: PathTree, is_data: bool) -> Read<Role> {
        if tree.closure != Closure::Single {
            return Err(Diagnostic::new(tree.name.span(), "a closure cannot stand here"));
        }
        Ok(self.path(tree, is_data)?.role)
    }

    pub(super) fn path(&mut self, tree: PathTree, is_data: bool) -> Read<Path> {
        let name = match self.known_word(tree.name, Vocabulary::find_role) {
            Some(name) => name,
            None => {
                let full = self.claim(tree.name, Sort::Role)?;
                self.vocabulary.add_role(&full, is_data)
            }
        };
        if self.vocabulary.is_data(name) && (tree.inverse || tree.closure != Closure::Single) {
            return Err(self.misused_data(tree, "has no inverse and no closure"));
        }
        Ok(Path { role: Role { name, inverse: tree.inverse }, closure: tree.closure })
    }

    /// A role that must be no data property.
    pub(super) fn object_role(&mut self, tree: PathTree) -> Read<Role> {
        let role = self.role(tree, false)?;
        if self.vocabulary.is_data(role.name) {
            return Err(self.misused_data(tree, "cannot stand here"));
        }
        Ok(role)
    }

    fn misused_data(&self, tree: PathTree, fault: &str) -> Diagnostic {
        let name = tree.name.text(self.script.text);
        Diagnostic::new(tree.name.span(), format!("`{name}` is a data property, which {fault}"))
    }

    pub(super) fn datatype(&self, token: Token) -> Option<Datatype> {
        let is_iri = matches!(token.kind, Kind::Prefixed | Kind::Iri);
        is_iri.then(|| Datatype::from_iri(&self.full(token, Sort::Concept).ok()?))?
    }

    pub(super) fn value(&mut self, term: TermTree) -> Read<ValueId> {
        let content = self.script.content(term.token());
        let error = |message: &str| Diagnostic::new(term.token().span(), message);
        let value = match term {
            TermTree::Name(_) if matches!(&*content, "true" | "false") => {
                Value::parse(&content, Datatype::Boolean)
            }
            TermTree::Name(_) | TermTree::Variable(_) => {
                return Err(error("expected a value, since a data property leads here")
                    .with_help("a value is a number, `true`, `false` or a text in double quotes"));
            }
            TermTree::Number { negative, .. } => {
                let signed = format!("{}{content}", if negative { "-" } else { "" });
                Value::parse(&signed, Datatype::Decimal)
            }
            TermTree::Text(_) => Value::parse(&content, Datatype::String),
            TermTree::Tagged(_, tag) => Value::tagged(&content, tag.text(self.script.text)),
            TermTree::Typed(_, datatype) => {
                let unknown = || Diagnostic::new(datatype.span(), "this is no known datatype");
                Value::parse(&content, self.datatype(datatype).ok_or_else(unknown)?)
            }
        };
        let value = value.ok_or_else(|| error("this is not a value of its datatype"))?;
        Ok(self.vocabulary.add_value(value))
    }
}
