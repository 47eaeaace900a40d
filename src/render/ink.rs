//! What each kind of text looks like on a terminal that shows colour.

use colored::Colorize;

use crate::session::Tone;

/// A kind of text that stands out.
#[derive(Clone, Copy, Debug)]
pub enum Ink {
    Verdict(Tone),
    Help,
    Heading,
    /// Rules, hints and comments.
    Faint,
    Command,
    Operator,
    Variable,
    Value,
    Flag,
}

impl Ink {
    /// The text between colour escapes.
    pub fn paint(self, text: &str) -> String {
        // The library goes by standard output alone, but `Look` has decided for each stream.
        colored::control::set_override(true);
        let painted = match self {
            Self::Verdict(Tone::Yes) => text.green().bold(),
            Self::Verdict(Tone::No) => text.magenta().bold(),
            Self::Verdict(Tone::Doubt) => text.yellow().bold(),
            Self::Verdict(Tone::Bad) => text.red().bold(),
            Self::Help => text.cyan().bold(),
            Self::Heading => text.bold(),
            Self::Faint => text.dimmed(),
            Self::Command => text.blue().bold(),
            Self::Operator => text.magenta(),
            Self::Variable => text.cyan(),
            Self::Value => text.green(),
            Self::Flag => text.yellow(),
        };
        painted.to_string()
    }
}
