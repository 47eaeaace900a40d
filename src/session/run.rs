//! Runs a script line by line. A line that fails changes nothing.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::declarations::{Declarations, Ingredient};
use super::journal::Way;
use super::{COMMANDS, Call, Host, Problem, Session, find_command, mode_of};
use crate::logic::Origin;
use crate::syntax::{Declaration, Diagnostic, Line, Reader, STATEMENTS, Script, unify_line_ends};

/// The most bytes that a script or any other file may have.
pub const SIZE_LIMIT: usize = 256 << 20;

/// A script, with the name that errors give it.
pub(super) struct Source<'a> {
    pub name: Arc<str>,
    pub script: Script<'a>,
}

impl Source<'_> {
    pub fn locate(&self, problem: impl Into<Problem>, line: &Line) -> Problem {
        problem.into().located(&self.name, self.script.text, line.span())
    }
}

impl Session {
    /// Runs statements and commands up to the first error. Errors call the text `name`.
    pub fn run(&mut self, name: &str, text: &str, host: &mut dyn Host) -> Result<(), Problem> {
        if text.len() > SIZE_LIMIT {
            return Err(Problem::new(format!("{name} is longer than {} MB", SIZE_LIMIT >> 20)));
        }
        let text = unify_line_ends(text);
        let mut source = Source { name: name.into(), script: Script::new(&text) };
        self.begin_intake();
        while !self.has_quit {
            source.script.most_tokens = self.most_tokens();
            let Some(line) = source.script.next_line(mode_of) else { break };
            self.run_line(&source, &line, host).map_err(|error| source.locate(error, &line))?;
        }
        Ok(())
    }

    fn run_line(
        &mut self,
        source: &Source,
        line: &Line,
        host: &mut dyn Host,
    ) -> Result<(), Problem> {
        let command = find_command(&line.word);
        if command.is_none() && !STATEMENTS.contains(&&*line.word) {
            return Err(unknown_word(&source.script, line).into());
        }
        if let Some(fault) = &line.fault {
            return Err(fault.clone().into());
        }
        self.admit_line(line)?;
        let Some(command) = command else {
            self.declare(source, line, host)?;
            return self.mark_line(None, true, host);
        };
        let revision = self.journal.revision;
        for counter in [&self.monitor.types, &self.monitor.lemmas, &self.monitor.domain_size] {
            counter.store(0, Relaxed);
        }
        let mut call = Call::new(self, host, command, source, line)?;
        call.host.working(Some(command.name));
        let outcome = (command.run)(&mut call);
        call.host.working(None);
        let (mut report, argument) = (outcome?, call.title());
        (report.command, report.is_uncut) = (command.name, call.has("all"));
        report.is_json = call.has("json");
        self.status = self.status.max(report.status);
        host.report(&report, &self.settings).map_err(Problem::new)?;
        self.mark_line(Some((&report, &argument)), self.journal.revision != revision, host)?;
        if report.has_tables() {
            self.tabled = Some(report);
        }
        Ok(())
    }

    fn declare(
        &mut self,
        source: &Source,
        line: &Line,
        host: &mut dyn Host,
    ) -> Result<(), Problem> {
        let before = self.declarations.lengths();
        let Declarations { kb, names, .. } = &mut self.declarations;
        let (kb, names) = (Arc::make_mut(kb), Arc::make_mut(names));
        let mut reader = Reader::new(&source.script, line.span().end, &mut kb.vocabulary, names);
        let read = reader.statement(line);
        if read.is_ok() && line.word == "query" && self.loading.is_empty() {
            let slips = reader.new_names().into_iter().filter(|new| new.help.is_some());
            reader.warnings.extend(slips);
        }
        for warning in reader.warnings {
            host.warn(&source.locate(warning, line), &self.settings);
        }
        let origin = Origin { file: Arc::clone(&source.name), line: Some(line.number) };
        let origin = (!self.loading.is_empty()).then_some(origin);
        let mut back = Way::Truncate(before);
        match read {
            Ok(Declaration::Statements(mut statements)) => {
                statements.iter_mut().for_each(|statement| statement.origin = origin.clone());
                kb.statements.append(&mut statements);
            }
            Ok(Declaration::Opaque(mut axiom)) => {
                axiom.origin = origin;
                kb.not_understood.push(axiom);
            }
            Ok(Declaration::Query(name, query)) => {
                if self.declarations.queries.contains_key(&name) {
                    let mut earlier = self.declarations.clone();
                    earlier.truncate(before);
                    back = Way::Restore(Box::new(earlier));
                }
                self.declarations.add_query(name, query);
            }
            Ok(Declaration::Names) => {}
            Err(error) => {
                self.declarations.truncate(before);
                return Err(error.into());
            }
        }
        let typed: Arc<str> = source.script.text[line.span()].into();
        self.note(Ingredient::Line(Arc::clone(&typed)));
        self.journal.record(typed, back);
        Ok(())
    }

    /// Keeps what was done outside all files, for `reload`.
    pub(super) fn note(&mut self, ingredient: Ingredient) {
        if self.loading.is_empty() {
            self.declarations.recipe.push(ingredient);
        }
    }

    /// Makes one step for `undo` of all that `change` does, or takes it all back if it fails.
    pub fn change<T>(
        &mut self,
        line: &str,
        change: impl FnOnce(&mut Self) -> Result<T, Problem>,
    ) -> Result<T, Problem> {
        let before = self.declarations.clone();
        let looked_at = (self.settings.clone(), self.latest.clone(), self.witness.clone());
        let begun = (self.stepping.clone(), self.root_cause.clone());
        let inner = self.journal.successor();
        let outer = std::mem::replace(&mut self.journal, inner);
        let outcome = self.unmarked(change);
        let inner = std::mem::replace(&mut self.journal, outer);
        match outcome {
            Ok(_) => {
                self.journal.record(line.into(), Way::Restore(Box::new(before)));
                self.journal.revision = self.journal.revision.max(inner.revision);
            }
            Err(_) => {
                self.declarations = before;
                (self.settings, self.latest, self.witness) = looked_at;
                (self.stepping, self.root_cause) = begun;
            }
        }
        outcome
    }
}

/// Whether the text looks like an axiom.
pub(super) fn has_axiom_sign(typed: &str) -> bool {
    ["<=", "==", "⊑", "≡", "SubClassOf"].iter().any(|sign| typed.contains(sign))
}

fn unknown_word(script: &Script, line: &Line) -> Diagnostic {
    let word: String = script.text[line.word_span.clone()].chars().take(40).collect();
    let known = STATEMENTS.into_iter().chain(COMMANDS.iter().map(|command| command.name));
    let error =
        Diagnostic::new(line.word_span.clone(), format!("`{word}` is no statement or command"));
    let typed = &script.text[line.span()];
    let help = match () {
        () if matches!(&*line.word, "@" | "<" | "ontology" | "select" | "ask") => {
            "an ontology or a SPARQL query is read from a file, by `load FILE`"
        }
        () if has_axiom_sign(typed) => "an axiom starts with `axiom`",
        () if typed.contains('?') => "a query starts with `query NAME:`",
        () if typed.contains('(') => "an assertion starts with `assert`",
        () if matches!(&*line.word, "and" | "or" | "|" | ",") => {
            "to carry a line on, end it with the operator"
        }
        () => "`help` lists them all",
    };
    error.with_help(help).suggesting(&line.word, known)
}
