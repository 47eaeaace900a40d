//! What `export` asks to have written.

use std::path::PathBuf;
use std::sync::Arc;

use super::{Picture, Table, Witness};

/// The form in which something is written out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Dot,
    Svg,
    Tikz,
    Json,
    Script,
    Latex,
    Csv,
    Markdown,
}

impl Format {
    /// The word for the format, and then the endings of its files.
    pub fn names(self) -> &'static [&'static str] {
        match self {
            Self::Dot => &["dot", "gv"],
            Self::Svg => &["svg"],
            Self::Tikz => &["tikz", "tex"],
            Self::Json => &["json"],
            Self::Script => &["script", "dl"],
            Self::Latex => &["latex", "tex"],
            Self::Csv => &["csv"],
            Self::Markdown => &["markdown", "md"],
        }
    }
}

/// What a document holds, before it has its format.
#[derive(Clone, Debug)]
pub enum Content {
    /// For DOT, SVG and TikZ.
    Picture(Picture),
    /// For JSON.
    Witness(Arc<Witness>),
    /// For CSV and Markdown.
    Tables(Vec<Table>),
    /// Formulas for math mode, each after its caption.
    Formulas(Vec<(String, String)>),
    /// Text that is in its format already.
    Text(String),
}

/// A document, to be written to a file or else to the output.
#[derive(Clone, Debug)]
pub struct Export {
    pub content: Content,
    pub format: Format,
    pub path: Option<PathBuf>,
}
