//! A script as a sequence of lines, each a first word and the tokens after it.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::ops::Range;

use super::diagnostic::Diagnostic;
use super::lexer::{Lexer, Mode, is_blank};
use super::spelling::{continues_name, normalised, unquoted};
use super::token::{Kind, Token};
use crate::index::Map;

/// What may join the words of a command's name.
const HYPHENS: [char; 4] = ['-', '‐', '‑', '−'];

/// A cursor in a text whose lines end in line feeds.
pub struct Script<'a> {
    pub text: &'a str,
    /// A line with more tokens than this does not fit in memory, and is not read to its end.
    pub most_tokens: usize,
    position: usize,
    line_number: usize,
    /// How often each word stands before the colon of a `word:word`.
    prefix_counts: OnceCell<Map<String, usize>>,
}

/// One statement or command, which may span several lines of text.
#[derive(Clone, Debug)]
pub struct Line {
    /// The first word, in lower case.
    pub word: String,
    pub word_span: Range<usize>,
    pub tokens: Vec<Token>,
    pub number: usize,
    /// Whether the text ended where the line would have gone on.
    pub is_unfinished: bool,
    /// What kept the line from being read to its end.
    pub fault: Option<Diagnostic>,
}

impl<'a> Script<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            most_tokens: usize::MAX,
            position: 0,
            line_number: 1,
            prefix_counts: OnceCell::new(),
        }
    }

    /// Reads the next line, in the mode that `mode_of` gives for its first word.
    pub fn next_line(&mut self, mode_of: impl Fn(&str) -> Mode) -> Option<Line> {
        let mut rest = self.text[self.position..].trim_start_matches(is_blank);
        while rest.starts_with('#') {
            rest = rest.split_once('\n')?.1.trim_start_matches(is_blank);
        }
        let first = rest.chars().next()?;
        let start = self.text.len() - rest.len();
        self.advance(start);
        let length =
            rest.find(|c| !HYPHENS.contains(&c) && !continues_name(c)).unwrap_or(rest.len());
        let word_span = start..start + length.max(first.len_utf8());
        let word = normalised(&self.text[word_span.clone()]).to_lowercase().replace(HYPHENS, "-");
        let mode = if word == "query" { Mode::Query } else { mode_of(&word) };
        let mut lexer = Lexer::new(self.text, word_span.end, mode);
        lexer.most_tokens = self.most_tokens;
        let fault = lexer.run().err();
        let is_unfinished = fault.is_none() && lexer.is_unfinished();
        let unclosed = |open: Token| Diagnostic::new(open.span(), "this bracket is never closed");
        let fault = fault.or_else(|| lexer.unclosed().map(unclosed));
        let number = self.line_number;
        let rest = &self.text[lexer.position..];
        self.advance(lexer.position + rest.find('\n').unwrap_or(rest.len()));
        Some(Line { word, word_span, tokens: lexer.tokens, number, is_unfinished, fault })
    }

    fn advance(&mut self, to: usize) {
        self.line_number += self.text[self.position..to].matches('\n').count();
        self.position = to;
    }

    /// What a token stands for: its text without quotes and escapes.
    pub fn content(&self, token: Token) -> Cow<'a, str> {
        let text = token.text(self.text);
        match token.kind {
            Kind::Quoted | Kind::Text => unquoted(text),
            Kind::Iri => text[1..text.len() - 1].into(),
            Kind::Variable => text[1..].into(),
            _ => text.into(),
        }
    }

    /// The content of a token, in the normal form of names.
    pub fn name(&self, token: Token) -> String {
        normalised(&self.content(token)).into_owned()
    }

    /// The tokens as typed, on one line and without comments.
    pub fn typed(&self, tokens: &[Token]) -> Cow<'a, str> {
        let (Some(first), Some(last)) = (tokens.first(), tokens.last()) else { return "".into() };
        let whole = &self.text[first.span().start..last.span().end];
        if !whole.contains('\n') && !whole.contains('\t') && whole.is_ascii() {
            return whole.into();
        }
        let mut text = first.text(self.text).to_owned();
        for pair in tokens.windows(2) {
            if pair[0].span().end < pair[1].span().start {
                text.push(' ');
            }
            text.push_str(pair[1].text(self.text));
        }
        text.into()
    }

    /// Whether `prefix:name` is written more than once with this prefix.
    pub(super) fn repeats_prefix(&self, prefix: &str) -> bool {
        let counts = self.prefix_counts.get_or_init(|| {
            let mut counts = Map::default();
            for (colon, _) in self.text.match_indices(':') {
                let before = &self.text[..colon];
                if self.text[colon + 1..].starts_with(continues_name) {
                    let word = &before[before.trim_end_matches(continues_name).len()..];
                    *counts.entry(word.to_owned()).or_default() += 1;
                }
            }
            counts
        });
        counts.get(prefix).is_some_and(|&count| count > 1)
    }
}

impl Line {
    /// From the first word to the last token.
    pub fn span(&self) -> Range<usize> {
        self.word_span.start..self.tokens.last().map_or(self.word_span.end, |last| last.span().end)
    }
}
