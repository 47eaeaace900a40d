//! The command line, with its completions and its manual page.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use clap::{CommandFactory, Parser, ValueHint};

use crate::session::{COMMANDS, Command, Settings, parse_bytes, parse_seconds};
use crate::syntax::{is_unprintable, printable};

const EPILOGUE: &str = "\
With neither files nor -e, finent opens the shell, or reads a script from
standard input if that is not a terminal. `finent -e help` lists the commands,
and `finent tutorial` teaches them.

Exit status: 0 all went well; 1 an `expect` failed; 2 an error;
3 some answer was unknown.";

#[derive(Parser)]
#[command(name = "finent", version, about, after_help = EPILOGUE)]
pub struct Arguments {
    /// Scripts, OWL ontologies and SPARQL queries, which are run in order
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,

    /// Run a statement or a command after the files
    #[arg(short = 'e', long = "execute", value_name = "COMMAND")]
    pub commands: Vec<String>,

    /// Go on into the shell afterwards
    #[arg(short, long)]
    pub interactive: bool,

    /// Print one JSON object for each command
    #[arg(long)]
    pub json: bool,

    /// The time limit of each command [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: Option<Duration>,

    /// The memory limit, such as 512M [default: 4G]
    #[arg(long, alias = "memory-limit", value_name = "SIZE", value_parser = parse_bytes)]
    memory: Option<usize>,

    /// Print words and ASCII in place of symbols
    #[arg(long)]
    ascii: bool,

    /// Print the completion script for a shell
    #[arg(long, value_name = "SHELL", exclusive = true)]
    completions: Option<clap_complete::Shell>,

    /// Print the manual page
    #[arg(long, exclusive = true)]
    man: bool,
}

impl Arguments {
    /// Reads `finent tutorial [LESSON]` and `finent help [TOPIC]` as those commands, unless there
    /// is such a file. A lesson goes on in the shell.
    pub fn with_bare_command(mut self) -> Self {
        let words: Vec<_> = self.files.iter().map(|word| word.to_string_lossy()).collect();
        if let Some(first @ ("tutorial" | "help")) = words.first().map(|first| &**first)
            && !Path::new(first).is_file()
        {
            self.interactive |=
                first == "tutorial" && words.last().is_some_and(|word| word != "list");
            self.commands.insert(0, words.join(" "));
            self.files.clear();
        }
        self
    }

    pub fn configure(&self, settings: &mut Settings) {
        settings.timeout = self.timeout.or(settings.timeout);
        // Reserved addresses outrun the resident memory that the limit counts.
        let affordable = address_limit().map(|bytes| (bytes / 3) >> 20 << 20);
        settings.memory = self.memory.or(settings.memory.into_iter().chain(affordable).min());
        settings.ascii = self.ascii;
    }

    /// The completion script or the manual page, if one is asked for.
    pub fn document(&self) -> Option<String> {
        let mut bytes = Vec::new();
        if let Some(shell) = self.completions {
            clap_complete::generate(shell, &mut Self::command(), "finent", &mut bytes);
        } else if self.man {
            let entry = |c: &Command| format!("{}\n    {}. {}", c.usage(), c.summary, c.details);
            let commands: Vec<String> = COMMANDS.iter().map(entry).collect();
            let text = format!("{EPILOGUE}\n\nCommands:\n\n{}", commands.join("\n\n"));
            clap_mangen::Man::new(Self::command().after_long_help(text)).render(&mut bytes).ok()?;
        } else {
            return None;
        }
        String::from_utf8(bytes).ok()
    }
}

/// Prints the help, the version or a fault of the command line, and gives the exit status.
pub fn tell(refusal: &clap::Error) -> ExitCode {
    let text = refusal.render().to_string();
    let written = if text.lines().any(|line| line.contains(is_unprintable)) {
        text.lines().try_for_each(|line| writeln!(io::stderr(), "{}", printable(line)))
    } else {
        refusal.print()
    };
    let is_lost = written.is_err_and(|error| error.kind() != io::ErrorKind::BrokenPipe);
    ExitCode::from(if refusal.use_stderr() || is_lost { 2 } else { 0 })
}

/// The bytes that `ulimit -v` allows, where the system tells.
fn address_limit() -> Option<usize> {
    let limits = std::fs::read_to_string("/proc/self/limits").ok()?;
    let line = limits.lines().find_map(|line| line.strip_prefix("Max address space"))?;
    line.split_whitespace().next()?.parse().ok()
}
