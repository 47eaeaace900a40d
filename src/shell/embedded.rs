//! A session for other programs, which returns its reports and touches no terminal.

use std::fmt;
use std::path::Path;

use super::delivery::delivered;
use crate::render::{Look, Severity, problem_json, problem_text, report_json, report_text};
use crate::session::{self, Host, Problem, Settings};

/// A knowledge base with its queries and settings, driven by the language of the shell.
///
/// ```
/// let mut session = finent::Session::new();
/// session.run("axiom A <= exists r.B \n assert A(a) \n query q: B(a)")?;
/// let reports = session.run("check q")?;
/// assert_eq!(reports[0].verdict(), Some("not-entailed"));
/// # Ok::<(), finent::Error>(())
/// ```
#[derive(Default)]
pub struct Session {
    inner: session::Session,
    collector: Collector,
}

/// What one command answered. It displays as the shell would print it.
#[derive(Clone, Debug)]
pub struct Report {
    inner: session::Report,
    look: Look,
}

/// The error that stopped a script. It displays with the line that is to blame.
#[derive(Clone, Debug)]
pub struct Error {
    problem: Problem,
    look: Look,
}

#[derive(Default)]
struct Collector {
    reports: Vec<Report>,
    warnings: Vec<String>,
}

impl Host for Collector {
    fn report(&mut self, report: &session::Report, settings: &Settings) -> Result<(), String> {
        self.reports
            .push(Report { inner: delivered(report)?.into_owned(), look: Look::plain(settings) });
        Ok(())
    }

    fn warn(&mut self, warning: &Problem, settings: &Settings) {
        self.warnings.push(problem_text(warning, Severity::Warning, Look::plain(settings)));
    }
}

impl Session {
    /// A session without statements, with the default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Runs statements and commands, and returns one report for each command.
    ///
    /// It stops at the first error. The lines before that one keep their effect.
    pub fn run(&mut self, script: &str) -> Result<Vec<Report>, Error> {
        self.collect(|session, host| session.run("<input>", script, host))
    }

    /// Loads a script, an ontology or a SPARQL query. After an error nothing of it is kept.
    pub fn load(&mut self, path: impl AsRef<Path>) -> Result<Vec<Report>, Error> {
        self.collect(|session, host| session.load_and_report(path.as_ref(), host))
    }

    /// The warnings of the latest [`run`](Self::run) or [`load`](Self::load).
    pub fn warnings(&self) -> &[String] {
        &self.collector.warnings
    }

    fn collect(
        &mut self,
        work: impl FnOnce(&mut session::Session, &mut Collector) -> Result<(), Problem>,
    ) -> Result<Vec<Report>, Error> {
        self.collector = Collector::default();
        self.inner.has_quit = false;
        let outcome = work(&mut self.inner, &mut self.collector);
        outcome.map_err(|problem| Error { problem, look: Look::plain(&self.inner.settings) })?;
        Ok(std::mem::take(&mut self.collector.reports))
    }
}

impl Report {
    /// The verdict as JSON has it, such as `"entailed"`, if the command gives one.
    pub fn verdict(&self) -> Option<&str> {
        self.inner.fields.get("verdict")?.as_str()
    }

    /// Whether no answer was unknown and no `expect` failed.
    pub fn is_ok(&self) -> bool {
        self.inner.status == session::Status::Fine
    }

    /// The object that `--json` prints.
    pub fn json(&self) -> String {
        report_json(&self.inner)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&report_text(&self.inner, self.look))
    }
}

impl Error {
    /// The object that `--json` prints.
    pub fn json(&self) -> String {
        problem_json(&self.problem)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&problem_text(&self.problem, Severity::Error, self.look))
    }
}

impl std::error::Error for Error {}
