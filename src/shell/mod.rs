//! Line editing, completion, progress and the command line: all that touches the terminal.

mod arguments;
mod completion;
mod console;
mod delivery;
mod editor;
mod embedded;
mod highlight;
mod progress;

use std::io::IsTerminal;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use clap::Parser;
pub use embedded::{Error, Report, Session};

use crate::session::{self, Problem, Status, Tutor, describe, read_all};
use arguments::Arguments;
use console::Console;

/// Runs the `finent` program on the arguments of this process.
pub fn main() -> ExitCode {
    let arguments = match Arguments::try_parse() {
        Ok(arguments) => arguments.with_bare_command(),
        Err(refusal) => return arguments::tell(&refusal),
    };
    let mut session = session::Session::default();
    arguments.configure(&mut session.settings);
    session.tutor = Tutor::keeping_progress_in(state_file("FINENT_TUTORIAL", "tutorial"));
    let mut console = Console::new(arguments.json, Arc::clone(&session.monitor));
    let has_work = !arguments.files.is_empty() || !arguments.commands.is_empty();
    let is_interactive = arguments.interactive || !has_work && std::io::stdin().is_terminal();
    let outcome = match arguments.document() {
        Some(document) => console.print(&document).map_err(Problem::new),
        None if has_work || is_interactive => {
            catch_interrupts(&session, is_interactive);
            run_arguments(&arguments, &mut session, &mut console)
        }
        None => run_input(&mut session, &mut console, true),
    };
    if let Err(error) = outcome {
        console.fail(&error, &mut session);
    }
    if is_interactive && !session.has_quit && arguments.document().is_none() {
        if let Err(error) = editor::interact(&mut session, &mut console) {
            console.fail(&error, &mut session);
        } else if std::io::stdin().is_terminal() {
            session.status = Status::Fine;
        }
    }
    let code = match session.status {
        Status::Fine => 0,
        Status::Failed => 1,
        Status::Error => 2,
        Status::Unknown => 3,
    };
    // Freeing a large knowledge base piece by piece would only delay the exit.
    std::mem::forget(session);
    ExitCode::from(code)
}

/// The file that `variable` names, none if it is empty, or else `name` in the user's state folder.
fn state_file(variable: &str, name: &str) -> Option<PathBuf> {
    if let Some(file) = std::env::var_os(variable) {
        return (!file.is_empty()).then(|| file.into());
    }
    Some(state_folder()?.join(name))
}

fn state_folder() -> Option<PathBuf> {
    let state = std::env::var_os("XDG_STATE_HOME").filter(|state| !state.is_empty());
    let state =
        state.map(PathBuf::from).or_else(|| Some(std::env::home_dir()?.join(".local/state")));
    Some(state?.join("finent"))
}

fn run_arguments(
    arguments: &Arguments,
    session: &mut session::Session,
    console: &mut Console,
) -> Result<(), Problem> {
    for file in &arguments.files {
        if session.has_quit {
            break;
        } else if file.as_os_str() == "-" {
            run_input(session, console, false)?;
        } else {
            session.load_and_report(file, console)?;
        }
    }
    arguments.commands.iter().try_for_each(|command| session.run("<-e>", command, console))
}

/// Runs standard input as a script. Ctrl-C may be left to end the program while that is read.
fn run_input(
    session: &mut session::Session,
    console: &mut Console,
    then_catch_interrupts: bool,
) -> Result<(), Problem> {
    let bytes = read_all(std::io::stdin().lock())
        .map_err(|error| Problem::new(format!("cannot read the input: {}", describe(&error))))?;
    if then_catch_interrupts {
        catch_interrupts(session, false);
    }
    session.run_bytes("<stdin>", &bytes, console)
}

/// Lets Ctrl-C end a computation. Outside the shell, a second one ends the program.
fn catch_interrupts(session: &session::Session, is_interactive: bool) {
    let monitor = Arc::clone(&session.monitor);
    // Without a handler Ctrl-C ends the program, which is all that can be done then.
    _ = ctrlc::set_handler(move || {
        if monitor.interrupted.swap(true, Relaxed) && !is_interactive {
            std::process::exit(130);
        }
    });
}
