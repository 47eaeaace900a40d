//! The shell as its users meet it: transcripts, the command line, files and a real terminal.

mod cases;
mod command_line;
mod debugging;
mod edits;
mod files;
mod limits;
mod manual;
mod stages;
#[cfg(unix)]
mod terminal;
mod transcripts;
mod tutorial;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;

/// The program, to be run in `folder`.
fn finent(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_finent"));
    command.current_dir(folder).env_remove("NO_COLOR").env("FINENT_TUTORIAL", "");
    command
}

/// The files with this ending in a folder of the project and below it, in order.
fn files_in(folder: impl AsRef<Path>, ending: &str) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(files_in(&path, ending));
        } else if path.extension().is_some_and(|found| found == ending) {
            files.push(path);
        }
    }
    files.sort();
    files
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
