//! The prompt: reads lines with editing and history, and runs them.

use std::borrow::Cow;
use std::io::IsTerminal;
use std::sync::atomic::Ordering::Relaxed;

use rustyline::completion::{Completer, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter, HistoryHinter};
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{CompletionType, Config, Context, Editor, Helper};

use super::completion::{Lexicon, usage_hint};
use super::console::{Console, look};
use super::highlight::highlighted;
use super::{state_file, state_folder};
use crate::render::Ink;
use crate::session::{Host, Problem, Session, mode_of};
use crate::syntax::{Script, is_unprintable};

const PROMPT: &str = "finent> ";

/// Runs the shell until the user leaves it.
pub fn interact(session: &mut Session, console: &mut Console) -> Result<(), Problem> {
    let broken = |error: ReadlineError| Problem::new(format!("cannot read the terminal: {error}"));
    let config = Config::builder().completion_type(CompletionType::List).max_history_size(10_000);
    let mut editor = Editor::<Assistant, FileHistory>::with_config(config.map_err(broken)?.build())
        .map_err(broken)?;
    let is_typed = std::io::stdin().is_terminal();
    let mut history = state_file("FINENT_HISTORY", "history").filter(|_| is_typed);
    if let Some(file) = &history {
        _ = state_folder().filter(|folder| file.starts_with(folder)).map(std::fs::create_dir_all);
        // There is no file before the first session, and a failure to write one is told below.
        _ = editor.load_history(file);
    }
    if is_typed && std::io::stdout().is_terminal() && !session.tutor.is_teaching() {
        let version = env!("CARGO_PKG_VERSION");
        let banner = format!(
            "finent {version}. `tutorial` teaches, `help` lists the commands, Ctrl-D leaves.\n"
        );
        console.print(&banner).map_err(Problem::new)?;
    }
    while !session.has_quit {
        let colour = look(&std::io::stdout(), &session.settings).colour;
        editor.set_helper(Some(Assistant { lexicon: Lexicon::of(&session.declarations), colour }));
        let text = match editor.readline(if is_typed { PROMPT } else { "" }) {
            Ok(text) => text,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => break,
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                console.fail(&Problem::new("this line is not UTF-8"), session);
                continue;
            }
            Err(error) => return Err(broken(error)),
        };
        // The editor would show a line from the history as it is.
        if !text.contains(|it| is_unprintable(it) && !matches!(it, '\n' | '\t'))
            && editor.add_history_entry(text.trim_end()).unwrap_or(false)
            && let Some(file) = &history
            && let Err(error) = editor.append_history(file)
        {
            let message = format!("the history is not saved to {}: {error}", file.display());
            console.warn(&Problem::new(message), &session.settings);
            history = None;
        }
        // While the assistant shares the knowledge base, a statement would have to copy it.
        editor.set_helper(None);
        session.monitor.interrupted.store(false, Relaxed);
        if let Err(error) = session.run("<shell>", &text, console) {
            console.fail(&error, session);
        }
    }
    Ok(())
}

/// Completes, hints, highlights, and tells whether a line goes on.
struct Assistant {
    lexicon: Lexicon,
    colour: bool,
}

/// Grey text after the cursor. The right arrow takes it if it comes from the history.
struct Suggestion {
    text: String,
    is_typeable: bool,
}

impl Hint for Suggestion {
    fn display(&self) -> &str {
        &self.text
    }

    fn completion(&self) -> Option<&str> {
        self.is_typeable.then_some(&self.text)
    }
}

impl Helper for Assistant {}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(
        &self,
        text: &str,
        at: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        Ok(self.lexicon.complete(&text[..at]))
    }
}

impl Hinter for Assistant {
    type Hint = Suggestion;

    fn hint(&self, text: &str, at: usize, context: &Context) -> Option<Suggestion> {
        // Without colour a hint would look like typed text.
        if !self.colour || at < text.len() {
            return None;
        }
        let usage = usage_hint(text).map(|text| Suggestion { text, is_typeable: false });
        usage.or_else(|| {
            let text = HistoryHinter::new().hint(text, at, context)?;
            (!text.contains(char::is_control)).then_some(Suggestion { text, is_typeable: true })
        })
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, text: &'l str, _: usize) -> Cow<'l, str> {
        if self.colour { highlighted(text).into() } else { text.into() }
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        Ink::Faint.paint(hint).into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.colour && kind != CmdKind::MoveCursor
    }
}

impl Validator for Assistant {
    /// An empty line ends even a line that would go on, so that its error can be seen.
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let text = context.input();
        let mut script = Script::new(text);
        let last = std::iter::from_fn(|| script.next_line(mode_of)).last();
        let goes_on = last.is_some_and(|line| line.is_unfinished) && !text.ends_with('\n');
        Ok(if goes_on { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}
