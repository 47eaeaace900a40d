//! One use of a command: its options, its argument, and what it may work with.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use super::run::Source;
use super::settings::{parse_at_least, parse_seconds};
use super::{COMMON_FLAGS, Command, Declarations, Flag, Host, Problem, Session};
use crate::budget::Budget;
use crate::reason::{Engine, Options, Semantics};
use crate::syntax::{Diagnostic, Kind, Line, Reader, Script, Token, are_atoms};

/// All that a command's function is given.
pub struct Call<'a> {
    pub session: &'a mut Session,
    pub host: &'a mut dyn Host,
    /// The tokens after the command's name, without the options.
    pub tokens: Vec<Token>,
    /// The time and memory that the command may spend.
    pub budget: Budget,
    /// The declarations, with the names and concepts that [`Call::read`] has added for this
    /// command alone. It is taken from the session when the command starts.
    pub scope: Declarations,
    flags: Vec<(&'static str, Option<Token>)>,
    command: &'static Command,
    source: &'a Source<'a>,
    line: &'a Line,
}

impl<'a> Call<'a> {
    pub(super) fn new(
        session: &'a mut Session,
        host: &'a mut dyn Host,
        command: &'static Command,
        source: &'a Source<'a>,
        line: &'a Line,
    ) -> Result<Self, Problem> {
        let Declarations { kb, names, queries, .. } = &session.declarations;
        let (kb, names, queries) = (Arc::clone(kb), Arc::clone(names), queries.clone());
        let scope = Declarations { kb, names, queries, ..Declarations::default() };
        let (tokens, flags, budget) = (Vec::new(), Vec::new(), Budget::unlimited());
        let mut call = Self { session, host, tokens, budget, scope, flags, command, source, line };
        call.separate_flags()?;
        let settings = &call.session.settings;
        let time = call.parsed("timeout", parse_seconds)?.or(settings.timeout);
        call.budget = Budget::new(time, settings.memory, Arc::clone(&call.session.monitor));
        Ok(call)
    }

    fn separate_flags(&mut self) -> Result<(), Diagnostic> {
        let mut tokens = self.line.tokens.iter().copied();
        while let Some(token) = tokens.next() {
            if token.kind != Kind::Option {
                self.tokens.push(token);
                continue;
            }
            let flag = self.flag_of(token)?;
            let Some(placeholder) = flag.value else {
                self.flags.push((flag.name, None));
                continue;
            };
            let value = tokens.next().filter(|value| value.kind != Kind::Option);
            let text = value.map(|value| self.text(value)).unwrap_or_default();
            if value.is_none() || !flag.choices.is_empty() && !flag.choices.contains(&&*text) {
                let choices = if flag.choices.is_empty() { &[placeholder] } else { flag.choices };
                let message = format!("`--{}` takes {}", flag.name, choices.join(" | "));
                let error = Diagnostic::new(value.unwrap_or(token).span(), message);
                return Err(error.suggesting(&text, flag.choices.iter().copied()));
            }
            self.flags.push((flag.name, value));
        }
        Ok(())
    }

    fn flag_of(&self, token: Token) -> Result<&'static Flag, Diagnostic> {
        let name = token.text(self.script().text).trim_matches(|c: char| !c.is_alphanumeric());
        let known = self.command.flags.iter().chain(COMMON_FLAGS);
        known.clone().find(|flag| flag.name == name).ok_or_else(|| {
            let options: Vec<String> = known.map(|flag| format!("--{}", flag.name)).collect();
            let message = format!("`{}` has no option `--{name}`", self.command.name);
            Diagnostic::new(token.span(), message)
                .with_help(format!("it takes {}", options.join(", ")))
                .suggesting(&format!("--{name}"), options.iter().map(String::as_str))
        })
    }

    pub fn script(&self) -> &'a Script<'a> {
        &self.source.script
    }

    /// The name of the script, and the number of the line.
    pub fn place(&self) -> (&'a str, usize) {
        (&self.source.name, self.line.number)
    }

    /// The whole line as typed.
    pub fn typed_line(&self) -> &'a str {
        &self.script().text[self.line.span()]
    }

    /// What a token stands for, without its quotes.
    pub fn text(&self, token: Token) -> String {
        self.script().name(token)
    }

    /// What each token of the argument stands for.
    pub fn words(&self) -> Vec<String> {
        self.tokens.iter().map(|&token| self.text(token)).collect()
    }

    /// The numbers in `#1, #2` after a bare command, which would otherwise be a comment.
    pub fn cited_numbers(&self) -> Vec<Token> {
        let (text, mut end) = (self.script().text, self.line.span().end);
        let mut numbers = Vec::new();
        loop {
            let rest = text[end..].trim_start_matches([' ', ',']);
            let Some(digits) =
                rest.strip_prefix('#').filter(|it| it.starts_with(|c: char| c.is_ascii_digit()))
            else {
                let is_all = rest.is_empty() || rest.starts_with(['\n', '#']);
                return if is_all { numbers } else { Vec::new() };
            };
            end = text.len() - digits.trim_start_matches(|c: char| c.is_ascii_digit()).len();
            numbers.push(Token::new(Kind::Number, text.len() - digits.len()..end));
        }
    }

    /// Whether the option `--name` was given.
    pub fn has(&self, name: &str) -> bool {
        self.flags.iter().any(|&(given, _)| given == name)
    }

    fn value_token(&self, name: &str) -> Option<Token> {
        self.flags.iter().rfind(|&&(given, _)| given == name)?.1
    }

    /// The value of the option `--name`.
    pub fn value(&self, name: &str) -> Option<String> {
        self.value_token(name).map(|token| self.text(token))
    }

    /// The value of the option `--name`, as `parse` reads it.
    pub fn parsed<T>(
        &self,
        name: &str,
        parse: impl FnOnce(&str) -> Result<T, String>,
    ) -> Result<Option<T>, Diagnostic> {
        let read = |token| parse(&self.text(token)).map_err(|e| Diagnostic::new(token.span(), e));
        self.value_token(name).map(read).transpose()
    }

    /// The argument as a positive number, if there is an argument.
    pub fn number(&self) -> Result<Option<usize>, Diagnostic> {
        let read = |_| parse_at_least(&self.script().typed(&self.tokens), 1);
        self.tokens.first().map(read).transpose().map_err(|fault| self.error(fault))
    }

    /// The options for reasoning, from `--unrestricted`, `--engine` and the settings.
    pub fn options(&self) -> Options {
        let is_finite = !self.has("unrestricted");
        let semantics = if is_finite { Semantics::Finite } else { Semantics::Unrestricted };
        let engine = match self.value("engine").as_deref() {
            Some("automaton") => Engine::Automaton,
            Some("search") => Engine::Search,
            _ => Engine::Auto,
        };
        Options { semantics, engine, witness_limit: self.session.settings.witness_limit }
    }

    /// What to call one of the models that the command considers.
    pub fn model_noun(&self) -> &'static str {
        if self.has("unrestricted") { "model, finite or infinite" } else { "finite model" }
    }

    fn argument_span(&self) -> Range<usize> {
        let end = self.line.span().end;
        let ends = self.tokens.first().zip(self.tokens.last());
        ends.map_or(end..end, |(first, last)| first.span().start..last.span().end)
    }

    /// An error that points at the argument, and shows how the command is used.
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.argument_span(), message)
            .with_help(format!("usage: {}", self.command.usage()))
    }

    pub fn warn(&mut self, warning: impl Into<Problem>) {
        self.host.warn(&self.source.locate(warning, self.line), &self.session.settings);
    }

    pub fn no_argument(&self) -> Result<(), Diagnostic> {
        let message = format!("`{}` takes no argument", self.command.name);
        if self.tokens.is_empty() { Ok(()) } else { Err(self.error(message)) }
    }

    /// Reads the argument into [`Call::scope`], with one of the methods of [`Reader`], and warns of
    /// names that the session does not know.
    pub fn read<T>(
        &mut self,
        read: impl FnOnce(&mut Reader, &[Token]) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let (value, warnings) = self.read_quietly(read)?;
        warnings.into_iter().for_each(|warning| self.warn(warning));
        Ok(value)
    }

    /// The same as [`Call::read`], but returns the warnings.
    pub fn read_quietly<T>(
        &mut self,
        read: impl FnOnce(&mut Reader, &[Token]) -> Result<T, Diagnostic>,
    ) -> Result<(T, Vec<Diagnostic>), Diagnostic> {
        let end = self.argument_span().end;
        let vocabulary = &mut Arc::make_mut(&mut self.scope.kb).vocabulary;
        let names = Arc::make_mut(&mut self.scope.names);
        let mut reader = Reader::new(&self.source.script, end, vocabulary, names);
        let value = read(&mut reader, &self.tokens)?;
        let new_names = reader.new_names();
        Ok((value, [reader.warnings, new_names].concat()))
    }

    /// Whether the argument has the shape of atoms, as opposed to a concept or an axiom.
    pub fn has_atoms(&self) -> bool {
        are_atoms(&self.tokens)
    }

    /// The argument as one name, such as that of a query or a label.
    pub fn title(&self) -> String {
        match self.tokens[..] {
            [only] => self.text(only),
            _ => self.script().typed(&self.tokens).into(),
        }
    }

    /// The argument as a path, which may have spaces and needs no quotes.
    pub fn path(&self) -> Result<PathBuf, Diagnostic> {
        let typed = match self.tokens[..] {
            [] => return Err(self.error("expected the name of a file")),
            [only] if only.kind != Kind::Word => {
                let mut characters = only.text(self.script().text).chars();
                characters.next();
                characters.next_back();
                characters.as_str()
            }
            _ => &self.script().text[self.argument_span()],
        };
        Ok(self.session.resolve(&typed.replace("\\ ", " ")))
    }
}
