//! What a command has to say, as plain values that can be rendered in any format.

use std::sync::Arc;

use serde_json::{Map, Value};

use super::{Export, Witness};

/// How a command went. A later variant is a worse outcome.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// All went well.
    #[default]
    Fine,
    /// Some answer was unknown.
    Unknown,
    /// An `expect` failed.
    Failed,
    /// There was an error.
    Error,
}

/// The colour of a verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Yes,
    No,
    Doubt,
    Bad,
}

/// One part of what a command prints.
#[derive(Clone, Debug)]
pub enum Block {
    /// A few stressed words, and the rest of their sentence.
    Verdict(Tone, String, String),
    Heading(String),
    /// A paragraph, which is wrapped to the width.
    Sentence(String),
    /// Lines that are shown as they are.
    Verbatim(String),
    /// An empty line in text, unless there is one anyway.
    Gap,
    Table(Table),
    /// Tables of elements and edges in text, and the field `witness` in JSON.
    Witness(Arc<Witness>),
}

/// Rows of text under a header.
#[derive(Clone, Debug, Default)]
pub struct Table {
    /// May be empty.
    pub title: String,
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// How many further rows were never built.
    pub omitted: usize,
}

impl Table {
    pub fn new(title: impl Into<String>, header: &[&str]) -> Self {
        let header = header.iter().map(|&name| name.to_owned()).collect();
        Self { title: title.into(), header, ..Self::default() }
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = impl Into<String>>) {
        self.rows.push(cells.into_iter().map(Into::into).collect());
    }

    /// The table without the columns that have nothing in them.
    pub fn without_empty_columns(mut self) -> Self {
        for column in (1..self.header.len()).rev() {
            if self.rows.iter().all(|row| row.get(column).is_some_and(String::is_empty)) {
                self.header.remove(column);
                self.rows.iter_mut().for_each(|row| _ = row.remove(column));
            }
        }
        self
    }
}

/// The outcome of one command.
///
/// Its JSON has `command`, then `fields`, then the sentences as `text` and the `tables`.
#[derive(Clone, Debug, Default)]
pub struct Report {
    /// Filled in when the command returns.
    pub command: &'static str,
    pub status: Status,
    pub blocks: Vec<Block>,
    pub fields: Map<String, Value>,
    /// A document that the host is to write.
    pub export: Option<Export>,
    /// Whether `--all` asked for tables to be shown whole.
    pub is_uncut: bool,
    /// Whether `--json` was given to this command alone.
    pub is_json: bool,
}

impl Report {
    /// A report of one sentence.
    pub fn saying(sentence: impl Into<String>) -> Self {
        Self { blocks: vec![Block::Sentence(sentence.into())], ..Self::default() }
    }

    pub fn verdict(&mut self, tone: Tone, words: impl Into<String>, rest: impl Into<String>) {
        self.blocks.push(Block::Verdict(tone, words.into(), rest.into()));
    }

    pub fn heading(&mut self, heading: impl Into<String>) {
        self.blocks.push(Block::Heading(heading.into()));
    }

    pub fn say(&mut self, sentence: impl Into<String>) {
        self.blocks.push(Block::Sentence(sentence.into()));
    }

    pub fn verbatim(&mut self, lines: impl Into<String>) {
        self.blocks.push(Block::Verbatim(lines.into()));
    }

    /// Adds a table, unless it has no row.
    pub fn table(&mut self, table: Table) {
        if !table.rows.is_empty() {
            self.blocks.push(Block::Table(table));
        }
    }

    pub fn field(&mut self, name: &str, value: impl Into<Value>) {
        self.fields.insert(name.to_owned(), value.into());
    }

    pub fn has_tables(&self) -> bool {
        self.blocks.iter().any(|block| matches!(block, Block::Table(_) | Block::Witness(_)))
    }
}

/// A number with its noun, such as "1 axiom" or "2 queries".
pub fn count(number: usize, noun: &str) -> String {
    match noun.strip_suffix('y') {
        _ if number == 1 => format!("1 {noun}"),
        Some(stem) if !stem.ends_with(['a', 'e', 'o']) => format!("{number} {stem}ies"),
        _ if noun.ends_with('s') => format!("{number} {noun}es"),
        _ => format!("{number} {noun}s"),
    }
}
