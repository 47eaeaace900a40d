//! Colours for the line that is being typed.

use std::ops::Range;

use crate::render::painted;
use crate::session::{find_command, mode_of};
use crate::syntax::{Kind, STATEMENTS, Script, Symbol};

/// The text with colour escapes, and otherwise unchanged.
pub fn highlighted(text: &str) -> String {
    let (mut coloured, mut done) = (String::new(), 0);
    let mut paint = |span: Range<usize>, rendition: &str| {
        let gap = &text[done..span.start];
        for piece in gap.split_inclusive('\n') {
            let (plain, comment) = piece.split_at(piece.find('#').unwrap_or(piece.len()));
            coloured.push_str(plain);
            coloured.extend((!comment.is_empty()).then(|| painted(comment, "2")));
        }
        done = span.end;
        match rendition {
            "" => coloured.push_str(&text[span]),
            _ => coloured.push_str(&painted(&text[span], rendition)),
        }
    };
    let mut script = Script::new(text);
    while let Some(line) = script.next_line(mode_of) {
        let is_known = STATEMENTS.contains(&&*line.word) || find_command(&line.word).is_some();
        paint(line.word_span, if is_known { "1;34" } else { "" });
        line.tokens.iter().for_each(|token| paint(token.span(), rendition(token.kind)));
    }
    paint(text.len()..text.len(), "");
    coloured
}

fn rendition(kind: Kind) -> &'static str {
    use Symbol::{Close, CloseSet, Colon, Comma, Dot, Open, OpenSet};
    match kind {
        Kind::Keyword(word)
            if word.is_reserved() || word.is_connective() || word.is_restriction() =>
        {
            "35"
        }
        Kind::Symbol(Open | Close | OpenSet | CloseSet | Comma | Colon | Dot) => "",
        Kind::Symbol(_) => "35",
        Kind::Variable => "36",
        Kind::Number | Kind::Text => "32",
        Kind::Option => "33",
        _ => "",
    }
}
