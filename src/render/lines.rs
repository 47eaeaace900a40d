//! Fits text to a terminal: to its width, and to ASCII.

use std::borrow::Cow;

use unicode_width::UnicodeWidthStr;

/// Breaks lines between words. Later lines keep the indentation of the first.
pub fn wrapped(text: &str, width: usize) -> String {
    let mut lines = Vec::new();
    for paragraph in text.lines() {
        let words = paragraph.trim_start_matches(' ');
        let indent = &paragraph[..paragraph.len() - words.len()];
        let (mut line, mut used) = (indent.to_owned(), indent.len());
        for word in words.split(' ') {
            if used > indent.len() && used + 1 + word.width() > width {
                lines.push(std::mem::replace(&mut line, indent.to_owned()));
                used = indent.len();
            } else if used > indent.len() {
                line.push(' ');
                used += 1;
            }
            line.push_str(word);
            used += word.width();
        }
        lines.push(line);
    }
    lines.join("\n")
}

/// Spells out the symbols that reports use. Letters in the user's names stay.
pub fn in_ascii(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let mut ascii = String::new();
    for (at, character) in text.char_indices() {
        let stands_alone = || {
            let (before, after) = (&text[..at], &text[at + character.len_utf8()..]);
            !before.ends_with(char::is_alphabetic) && !after.starts_with(char::is_alphabetic)
        };
        ascii.push_str(match character {
            '⊑' | '≤' | '⊆' => "<=",
            '≥' => ">=",
            '≡' => "==",
            '≠' => "!=",
            '⊓' | '∧' => "and",
            '⊔' | '∨' => "or",
            '¬' => "not ",
            '∃' => "exists ",
            '∀' => "forall ",
            '⊤' => "top",
            '⊥' => "bottom",
            '∘' => "o",
            '⁻' | '–' | '—' | '─' | '·' | '•' => "-",
            '⁺' => "+",
            '×' => "x",
            '→' | '⇒' => "->",
            '←' => "<-",
            '…' => "...",
            '∅' => "{}",
            '∈' => "in",
            '│' | '├' => "|",
            '└' => "`",
            '§' => "section ",
            'Γ' if stands_alone() => "Gamma",
            _ => &text[at..at + character.len_utf8()],
        });
    }
    ascii.into()
}
