//! Prints what a session says to standard output and standard error.

use std::io::{self, IsTerminal, Write};
use std::sync::Arc;

use super::delivery::delivered;
use super::progress::Progress;
use crate::budget::Monitor;
use crate::render::{Look, Severity, problem_json, problem_text, report_json, report_text};
use crate::session::{Host, Problem, Report, Session, Settings, Status, describe};

/// The widest that text gets unless `set width` asks for more.
const WIDEST: usize = 120;

/// The host of the program's own session.
pub struct Console {
    is_json: bool,
    /// Whether the reader of standard output has gone away.
    is_closed: bool,
    monitor: Arc<Monitor>,
    progress: Option<Progress>,
}

impl Console {
    pub fn new(is_json: bool, monitor: Arc<Monitor>) -> Self {
        Self { is_json, is_closed: false, monitor, progress: None }
    }

    /// Writes to standard output. Once a pipe is closed, the script goes on in silence, so that a
    /// later `save` still happens and the exit status still tells.
    pub fn print(&mut self, text: &str) -> Result<(), String> {
        let mut output = io::stdout().lock();
        match output.write_all(text.as_bytes()).and_then(|()| output.flush()) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => self.is_closed = true,
            Err(error) => return Err(format!("cannot write the output: {}", describe(&error))),
            Ok(()) => {}
        }
        Ok(())
    }

    /// Shows an error, and counts it in the session's status.
    pub fn fail(&mut self, error: &Problem, session: &mut Session) {
        session.status = Status::Error;
        if !self.is_json || self.print(&(problem_json(error) + "\n")).is_err() {
            self.complain(error, Severity::Error, &session.settings);
        }
    }

    fn complain(&mut self, problem: &Problem, severity: Severity, settings: &Settings) {
        let text = problem_text(problem, severity, look(&io::stderr(), settings));
        // There is nowhere left to tell of a failure to write this.
        let write = || _ = io::stderr().write_all(text.as_bytes());
        match &self.progress {
            Some(progress) => progress.suspend(write),
            None => write(),
        }
    }
}

impl Host for Console {
    fn report(&mut self, report: &Report, settings: &Settings) -> Result<(), String> {
        let report = &*delivered(report)?;
        if self.is_closed {
            Ok(())
        } else if self.is_json || report.is_json {
            self.print(&(report_json(report) + "\n"))
        } else {
            self.print(&report_text(report, look(&io::stdout(), settings)))
        }
    }

    fn warn(&mut self, warning: &Problem, settings: &Settings) {
        self.complain(warning, Severity::Warning, settings);
    }

    fn working(&mut self, command: Option<&'static str>) {
        self.progress = None;
        if let Some(command) = command.filter(|_| io::stderr().is_terminal() && !is_dumb()) {
            self.progress = Progress::start(command, Arc::clone(&self.monitor));
        }
    }
}

fn is_dumb() -> bool {
    std::env::var_os("TERM").is_some_and(|term| term == "dumb")
}

/// How text looks on this stream.
pub fn look(stream: &impl IsTerminal, settings: &Settings) -> Look {
    if !stream.is_terminal() {
        return Look::plain(settings);
    }
    let colour = !is_dumb() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let width = comfy_table::Table::new().width().filter(|&width| width >= 20);
    Look::new(settings, width.map_or(80, usize::from).min(WIDEST), colour)
}
