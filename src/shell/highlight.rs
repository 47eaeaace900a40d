//! Colours for the line that is being typed.

use std::ops::Range;

use crate::render::Ink;
use crate::session::{find_command, mode_of};
use crate::syntax::{Kind, STATEMENTS, Script, Symbol};

/// The text with colour escapes, and otherwise unchanged.
pub fn highlighted(text: &str) -> String {
    let (mut coloured, mut done) = (String::new(), 0);
    let mut paint = |span: Range<usize>, ink: Option<Ink>| {
        let gap = &text[done..span.start];
        for piece in gap.split_inclusive('\n') {
            let (plain, comment) = piece.split_at(piece.find('#').unwrap_or(piece.len()));
            coloured.push_str(plain);
            coloured.extend((!comment.is_empty()).then(|| Ink::Faint.paint(comment)));
        }
        done = span.end;
        match ink {
            Some(ink) => coloured.push_str(&ink.paint(&text[span])),
            None => coloured.push_str(&text[span]),
        }
    };
    let mut script = Script::new(text);
    while let Some(line) = script.next_line(mode_of) {
        let is_known = STATEMENTS.contains(&&*line.word) || find_command(&line.word).is_some();
        paint(line.word_span, is_known.then_some(Ink::Command));
        line.tokens.iter().for_each(|token| paint(token.span(), ink_of(token.kind)));
    }
    paint(text.len()..text.len(), None);
    coloured
}

fn ink_of(kind: Kind) -> Option<Ink> {
    use Symbol::{Close, CloseSet, Colon, Comma, Dot, Open, OpenSet};
    match kind {
        Kind::Keyword(word)
            if word.is_reserved() || word.is_connective() || word.is_restriction() =>
        {
            Some(Ink::Operator)
        }
        Kind::Symbol(Open | Close | OpenSet | CloseSet | Comma | Colon | Dot) => None,
        Kind::Symbol(_) => Some(Ink::Operator),
        Kind::Variable => Some(Ink::Variable),
        Kind::Number | Kind::Text => Some(Ink::Value),
        Kind::Option => Some(Ink::Flag),
        _ => None,
    }
}
