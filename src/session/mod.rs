//! Declarations, undo, settings and commands. Commands return [`Report`]s and print nothing.

mod answer;
mod asked;
mod call;
mod commands;
mod declarations;
mod disk;
mod doubt;
mod export;
mod files;
mod intake;
mod interpretation;
mod journal;
#[cfg(feature = "owl")]
mod ontology;
mod picture;
mod pose;
mod problem;
mod report;
mod run;
mod run_view;
mod settings;
mod statements;
mod tutorial;
mod why;
mod witness;
mod witness_json;

use std::path::PathBuf;
use std::sync::Arc;

pub use answer::{Answer, Question};
pub use call::Call;
pub use commands::{
    Argument, COMMANDS, COMMON_FLAGS, Command, Flag, TOPICS, find_command, mode_of,
};
pub use declarations::Declarations;
pub use disk::{describe, read_all, write_atomically};
pub use export::{Content, Export, Format};
pub use picture::{Cluster, Picture, PictureEdge, PictureNode};
pub use pose::Posed;
pub use problem::{Place, Problem};
pub use report::{Block, Report, Status, Table, Tone, count};
pub use settings::{SETTINGS, Settings, parse_bytes, parse_seconds};
pub use tutorial::Tutor;
pub use witness::Witness;

use crate::budget::Monitor;
use crate::index::Set;
use crate::syntax::Printer;
use journal::Journal;

/// Whoever runs a session and receives what it has to say.
pub trait Host {
    /// Takes the report of one command. An error, such as a full disk, ends the script.
    fn report(&mut self, report: &Report, settings: &Settings) -> Result<(), String>;

    fn warn(&mut self, warning: &Problem, settings: &Settings);

    /// Learns which command has started to work, or that none works any more.
    fn working(&mut self, _command: Option<&'static str>) {}
}

/// All that a user has declared, set and last asked.
#[derive(Default)]
pub struct Session {
    pub declarations: Declarations,
    pub settings: Settings,
    /// The latest question with its verdict.
    pub latest: Option<Arc<Answer>>,
    /// The interpretation that `witness`, `eval` and `export` look at.
    pub witness: Option<Arc<Witness>>,
    /// The latest report that had tables.
    pub tabled: Option<Report>,
    pub monitor: Arc<Monitor>,
    /// The worst outcome of any command so far.
    pub status: Status,
    pub has_quit: bool,
    pub tutor: Tutor,
    /// The first root cause that `unsatisfiable` found, unless a verdict has come since.
    root_cause: Option<Arc<Answer>>,
    /// The files that were loaded and have not been written since.
    sources: Set<PathBuf>,
    /// The emptiness test that `step` has begun.
    stepping: Option<commands::Stepping>,
    journal: Journal,
    /// The files that are being read, outermost first.
    loading: Vec<PathBuf>,
    intake: intake::Intake,
}

impl Session {
    /// A printer of the declared things, with short names and in the style that is set.
    pub fn printer(&self) -> Printer<'_> {
        self.declarations.printer(self.settings.style())
    }

    /// Whether the declarations are still those that `answer` is about.
    pub fn is_current(&self, answer: &Answer) -> bool {
        answer.revision == self.journal.revision
    }
}
