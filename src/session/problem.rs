//! Errors and warnings, with their place in a file.

use std::ops::Range;
use std::sync::Arc;

use crate::budget::Stop;
use crate::syntax::Diagnostic;

/// An error or a warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub message: String,
    pub help: Option<String>,
    pub place: Option<Box<Place>>,
    /// The bytes of the running script that are to blame, until they are turned into a place.
    span: Option<Range<usize>>,
}

/// A place in a file or in what was typed. Lines and columns count from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub file: Arc<str>,
    pub line: Option<usize>,
    pub column: Option<usize>,
    /// The whole line, and the bytes of it that are to blame.
    pub excerpt: Option<(String, Range<usize>)>,
}

impl Problem {
    /// A problem that will be blamed on the whole of the running line.
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), help: None, place: None, span: None }
    }

    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Adds how to raise the limit that stopped the work, if one did.
    pub(super) fn with_remedy(self, stop: Option<Stop>) -> Self {
        match stop.and_then(remedy) {
            Some(help) => self.with_help(help),
            None => self,
        }
    }

    /// Places the problem in a file that is no script.
    pub fn in_file(self, file: &str, line: Option<usize>, column: Option<usize>) -> Self {
        let place = Place { file: file.into(), line, column, excerpt: None };
        Self { place: Some(Box::new(place)), ..self }
    }

    /// Places the problem in `text`, unless it has a place. Without a span it is at `fallback`.
    pub(super) fn located(mut self, file: &Arc<str>, text: &str, fallback: Range<usize>) -> Self {
        let span = self.span.take().unwrap_or(fallback);
        self.place.get_or_insert_with(|| {
            let start = text[..span.start].rfind('\n').map_or(0, |end| end + 1);
            let line = text[start..].lines().next().unwrap_or_default();
            let blamed = span.start - start..(span.end - start).min(line.len());
            Box::new(Place {
                file: Arc::clone(file),
                line: Some(1 + text[..start].matches('\n').count()),
                column: Some(1 + text[start..span.start].chars().count()),
                excerpt: Some((line.to_owned(), blamed)),
            })
        });
        self
    }
}

/// How to raise the limit that stopped the work, if it is one that the user sets.
pub(super) fn remedy(stop: Stop) -> Option<&'static str> {
    match stop {
        Stop::Time => Some("`set timeout SECONDS` gives it longer"),
        Stop::Memory => Some("`set memory SIZE` gives it more"),
        _ => None,
    }
}

impl From<Stop> for Problem {
    fn from(stop: Stop) -> Self {
        Self::new(stop.to_string()).with_remedy(Some(stop))
    }
}

impl From<Diagnostic> for Problem {
    fn from(Diagnostic { message, span, help }: Diagnostic) -> Self {
        Self { message, help, place: None, span: Some(span) }
    }
}
