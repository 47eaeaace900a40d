//! Text of another format in which a word processor or a web page has replaced some characters.

use super::spelling::is_invisible;

/// A character that stands for another, or for none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StandIn {
    pub character: char,
    /// Where it first occurs.
    pub line: usize,
}

/// Parses the text. If that fails, tries it with plain spaces, and then with plain quotes too.
/// Also gives the first character of the kind that had to be replaced.
pub fn parse_pasted<T, E>(
    text: &str,
    mut parse: impl FnMut(&str) -> Result<T, E>,
) -> Result<(T, Option<StandIn>), E> {
    let mut error = match parse(text) {
        Ok(parsed) => return Ok((parsed, None)),
        Err(error) => error,
    };
    let mut plain = None;
    for (round, replacement) in [plain_space, plain_mark].into_iter().enumerate() {
        let text = plain.as_deref().unwrap_or(text);
        let Some((offset, character)) = text.char_indices().find(|it| replacement(it.1).is_some())
        else {
            continue;
        };
        let line = 1 + text[..offset].matches('\n').count();
        let mut replaced = String::with_capacity(text.len());
        for character in text.chars() {
            match replacement(character) {
                Some(other) => replaced.push_str(other),
                None => replaced.push(character),
            }
        }
        match parse(plain.insert(replaced)) {
            Ok(parsed) => return Ok((parsed, Some(StandIn { character, line }))),
            // Quotes may belong inside a literal, where replacing them makes a new error.
            Err(other) if round == 0 => error = other,
            Err(_) => {}
        }
    }
    Err(error)
}

fn plain_space(character: char) -> Option<&'static str> {
    match character {
        '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{3000}' => Some(" "),
        _ => is_invisible(character).then_some(""),
    }
}

fn plain_mark(character: char) -> Option<&'static str> {
    match character {
        '“' | '”' | '„' => Some("\""),
        '‘' | '’' | '‚' => Some("'"),
        '∗' => Some("*"),
        _ => None,
    }
}

impl StandIn {
    /// What was done about it, as a sentence without its subject's place.
    pub fn describe(self) -> String {
        let (kind, treatment) = match plain_space(self.character) {
            Some("") => ("invisible characters", "left out"),
            Some(_) => ("special spaces", "read as plain ones"),
            None => ("typographic quotes or signs", "read as plain ones"),
        };
        let code = u32::from(self.character);
        format!("{kind}, such as U+{code:04X}, were {treatment}, inside texts too")
    }
}
