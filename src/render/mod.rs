//! Reports as tables, JSON, DOT, SVG and LaTeX.

mod export;
mod ink;
mod json;
mod layout;
mod lines;
mod picture;
mod problem;
mod text;

pub use export::document;
pub use ink::Ink;
pub use json::{problem_json, report_json};
pub use problem::{Severity, problem_text};
pub use text::report_text;

use crate::session::Settings;

/// How text is to look.
#[derive(Clone, Copy, Debug)]
pub struct Look {
    pub width: usize,
    pub colour: bool,
    pub ascii: bool,
    pub rows: Option<usize>,
}

impl Look {
    /// What the settings ask for, on a device of this width that may show colour.
    pub fn new(settings: &Settings, width: usize, colour: bool) -> Self {
        Self {
            width: settings.width.unwrap_or(width),
            colour: settings.colour.unwrap_or(colour),
            ascii: settings.ascii,
            rows: settings.rows,
        }
    }

    /// The look of a pipe or a file.
    pub fn plain(settings: &Settings) -> Self {
        Self::new(settings, 80, false)
    }

    /// The text in this ink, if there is colour.
    pub fn paint(self, text: &str, ink: Ink) -> String {
        if self.colour { ink.paint(text) } else { text.to_owned() }
    }
}
