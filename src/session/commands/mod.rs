//! The table of commands. A command is a [`Command`] in a file of this folder, and a row here.

mod answers;
mod aside;
mod ask;
mod classes;
mod decide;
mod edit;
mod eval;
mod export;
mod file;
mod forest;
mod help;
mod remove;
mod set;
mod show;
mod stages;
mod tutorial;
mod view;
mod why;

pub use help::TOPICS;
pub use stages::Stepping;

use super::{Call, Problem, Report};
use crate::syntax::Mode;

/// Every command, in the order in which `help` lists those of a group.
pub const COMMANDS: &[Command] = &[
    decide::CHECK,
    ask::COMPARE,
    decide::CONSISTENT,
    ask::SATISFIABLE,
    ask::ENTAILS,
    answers::ANSWERS,
    classes::UNSATISFIABLE,
    classes::CLASSIFY,
    decide::EXPECT,
    stages::NORMALISE,
    stages::STICKIFY,
    stages::ELIMINATE_NOMINALS,
    stages::ELIMINATE_ROLES,
    stages::LOCALIZE,
    stages::PIPELINE,
    show::SHOW,
    stages::LOGIC,
    stages::FRAGMENTS,
    stages::TYPES,
    stages::STATES,
    stages::STEP,
    why::WHY,
    show::WITNESS,
    stages::DECOMPOSE,
    eval::EVAL,
    eval::INTERPRET,
    export::EXPORT,
    file::LOAD,
    file::RELOAD,
    file::SAVE,
    remove::REMOVE,
    aside::SET_ASIDE,
    edit::UNDO,
    edit::REDO,
    edit::RESET,
    set::SET,
    help::HELP,
    tutorial::TUTORIAL,
    help::QUIT,
];

/// What a command's function returns.
pub type Outcome = Result<Report, Problem>;

/// A command with all that completion and `help` know of it.
pub struct Command {
    pub name: &'static str,
    /// Other names. The `-ise` or `-ize` twin of a name needs no entry.
    pub aliases: &'static [&'static str],
    pub group: Group,
    /// The argument as `help` shows it, such as `[QUERY]`.
    pub operands: &'static str,
    pub argument: Argument,
    /// The options besides [`COMMON_FLAGS`].
    pub flags: &'static [Flag],
    /// One line, without a full stop.
    pub summary: &'static str,
    pub details: &'static str,
    /// A script that uses the command. A test runs it in an empty session and an empty folder.
    pub example: &'static str,
    pub run: fn(&mut Call) -> Outcome,
}

impl Command {
    pub fn usage(&self) -> String {
        format!("{} {}", self.name, self.operands).trim_end().to_owned()
    }
}

/// The heading under which `help` lists a command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    Decide,
    Reduce,
    Look,
    Session,
}

/// What follows a command's name, which says how it is cut into tokens and completed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument {
    Nothing,
    Query,
    /// A concept, an axiom, atoms or names.
    Logic,
    /// One of these words, and then perhaps a path.
    Words(&'static [&'static str]),
    Path,
    Setting,
    Topic,
}

/// An option of a command.
pub struct Flag {
    /// Without the dashes.
    pub name: &'static str,
    /// What to call its value, if it takes one.
    pub value: Option<&'static str>,
    /// The values that it takes. If there are none, it takes any.
    pub choices: &'static [&'static str],
    pub help: &'static str,
}

impl Flag {
    /// An option without a value.
    pub const fn switch(name: &'static str, help: &'static str) -> Self {
        Self { name, value: None, choices: &[], help }
    }
}

pub const UNRESTRICTED: Flag = Flag::switch("unrestricted", "consider infinite models too");

pub const ENGINE: Flag = Flag {
    name: "engine",
    value: Some("ENGINE"),
    choices: &["auto", "automaton", "search"],
    help: "use the automaton or the search for small models alone",
};

/// The options of every command.
pub const COMMON_FLAGS: &[Flag] = &[
    Flag::switch("all", "show long tables whole"),
    Flag::switch("json", "print one JSON object"),
    Flag { name: "timeout", value: Some("SECONDS"), choices: &[], help: "give up after this time" },
];

/// The command of this name, in lower case.
pub fn find_command(word: &str) -> Option<&'static Command> {
    fn stem(word: &str) -> Option<&str> {
        word.strip_suffix("ise").or_else(|| word.strip_suffix("ize"))
    }
    COMMANDS.iter().find(|command| {
        command.name == word
            || command.aliases.contains(&word)
            || stem(word).is_some() && stem(word) == stem(command.name)
    })
}

/// How the line that starts with this word is cut into tokens.
pub fn mode_of(word: &str) -> Mode {
    match find_command(word).map(|command| command.argument) {
        None | Some(Argument::Query | Argument::Logic) => Mode::Logic,
        Some(_) => Mode::Words,
    }
}
