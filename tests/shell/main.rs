//! The shell as its users meet it: transcripts, the command line, files and a real terminal.

mod command_line;
mod files;
mod stages;
#[cfg(unix)]
mod terminal;
mod transcripts;

use std::path::Path;
use std::process::{Command, Output};

use serde_json::Value;

/// The program, to be run in `folder`.
fn finent(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_finent"));
    command.current_dir(folder).env_remove("NO_COLOR");
    command
}

fn objects(output: &Output) -> Vec<Value> {
    let text = std::str::from_utf8(&output.stdout).unwrap();
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// What a script prints, or its error.
fn said(session: &mut finent::Session, script: &str) -> String {
    let text = match session.run(script) {
        Ok(reports) => reports.iter().map(ToString::to_string).collect(),
        Err(error) => error.to_string(),
    };
    session.warnings().concat() + &text
}

/// A problem whose smallest model is far beyond what the search finds.
const CROWDED: &str = "axiom A <= atleast 100000 r.A\nassert A(a)\nquery q: B(?x)";
