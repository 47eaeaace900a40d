//! How names and texts are spelled: letters, quotes, escapes and normal forms.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::token::Keyword;

/// The mathematical letters that Unicode has outside their block.
const LETTERLIKE: &str = "ℂℊℋℌℍℎℐℑℒℕℙℚℛℜℝℤℨℬℭℯℰℱℳℴ";

pub fn starts_name(character: char) -> bool {
    character == '_' || character.is_alphabetic()
}

pub fn continues_name(character: char) -> bool {
    if character.is_ascii() {
        return character == '_' || character.is_ascii_alphanumeric();
    }
    character.is_alphanumeric() || is_combining_mark(character) || is_invisible(character)
}

/// Whether it has no width, so that nobody can have meant to type it.
pub fn is_invisible(character: char) -> bool {
    matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}

/// Whether a terminal would obey it rather than show it.
pub fn is_unprintable(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The one spelling of names that look the same: composed accents, and plain letters for the
/// ligatures, mathematical and full-width letters that come out of a PDF, and straight quotes.
pub fn normalised(name: &str) -> Cow<'_, str> {
    if name.is_ascii() {
        return name.into();
    }
    let (mut plain, is_prose) = (String::new(), !is_iri(name));
    for character in name.chars().filter(|&character| !is_invisible(character)) {
        match character {
            '‘' | '’' if is_prose => plain.push('\''),
            '“' | '”' if is_prose => plain.push('"'),
            _ if LETTERLIKE.contains(character) => plain.extend(std::iter::once(character).nfkc()),
            'ﬀ'..='ﬆ' | '\u{1d400}'..='\u{1d7ff}' | '０'..='ｚ' | '\u{a0}' | '\u{202f}' => {
                plain.extend(std::iter::once(character).nfkc());
            }
            _ => plain.push(character),
        }
    }
    plain.nfc().collect::<String>().into()
}

/// Whether it is one word of a script.
pub fn is_plain(name: &str) -> bool {
    name.starts_with(starts_name) && name.chars().all(continues_name)
}

/// Whether it can follow the colon of `prefix:name`.
pub fn is_local(name: &str) -> bool {
    name.split('-').all(|part| !part.is_empty() && part.chars().all(continues_name))
}

/// Whether it is typed in angle brackets.
pub fn is_iri(name: &str) -> bool {
    (name.contains(":/") || name.starts_with("urn:") || name.starts_with("mailto:"))
        && name.starts_with(|character: char| character.is_ascii_alphabetic())
        && !name.contains(|c: char| c.is_whitespace() || is_unprintable(c) || c == '<' || c == '>')
}

/// A name as it must be typed to mean itself anywhere.
pub fn spell(name: &str) -> Cow<'_, str> {
    let needs_quotes = |word: Keyword| word.is_reserved() || word.is_connective();
    if is_plain(name) && !Keyword::from_text(name).is_some_and(needs_quotes)
        || name.strip_prefix("_:").is_some_and(is_local)
    {
        name.into()
    } else if is_iri(name) {
        format!("<{name}>").into()
    } else {
        quoted(name, '\'').into()
    }
}

/// The text between two `quote`s, with escapes where they are needed.
pub fn quoted(text: &str, quote: char) -> String {
    let escaped = text.replace('\\', "\\\\").replace(quote, &format!("\\{quote}"));
    format!("{quote}{}{quote}", printable(&escaped))
}

/// The text with an escape for each control character.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return text.into();
    }
    let shown = |character: char| match character {
        '\n' | '\t' => character.escape_default().to_string(),
        _ if is_unprintable(character) => character.escape_unicode().to_string(),
        _ => character.to_string(),
    };
    text.chars().map(shown).collect::<String>().into()
}

/// What stands between the first and the last character. An unknown escape stays as it is.
pub fn unquoted(token: &str) -> Cow<'_, str> {
    let mut characters = token.chars();
    characters.next();
    characters.next_back();
    let mut rest = characters.as_str();
    if !rest.contains('\\') {
        return rest.into();
    }
    let mut text = String::new();
    while let Some((before, after)) = rest.split_once('\\') {
        let (character, length) = escape(after).unwrap_or(('\\', 0));
        text.push_str(before);
        text.push(character);
        rest = &after[length..];
    }
    (text + rest).into()
}

/// The character that the text after a backslash stands for, and that text's length.
fn escape(text: &str) -> Option<(char, usize)> {
    match text.chars().next()? {
        'n' => Some(('\n', 1)),
        't' => Some(('\t', 1)),
        'u' => {
            let rest = text.strip_prefix("u{")?;
            let digits = &rest[..rest.bytes().take(7).position(|byte| byte == b'}')?];
            Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, digits.len() + 3))
        }
        same @ ('\\' | '\'' | '"') => Some((same, 1)),
        _ => None,
    }
}

/// The Greek letters that LaTeX has only in math mode, each with its name.
const GREEK: &str = "ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega αalpha βbeta \
    γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho σsigma \
    τtau υupsilon φvarphi χchi ψpsi ωomega";

/// The text as LaTeX sets it in text mode.
pub fn latex_text(text: &str) -> String {
    let mut latex = String::new();
    for character in printable(text).chars() {
        match character {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => latex.extend(['\\', character]),
            '\\' => latex.push_str("\\textbackslash{}"),
            '^' => latex.push_str("\\textasciicircum{}"),
            '~' => latex.push_str("\\textasciitilde{}"),
            '<' => latex.push_str("\\textless{}"),
            '>' => latex.push_str("\\textgreater{}"),
            '|' => latex.push_str("\\textbar{}"),
            '⁻' => latex.push_str("\\ensuremath{^-}"),
            '×' => latex.push_str("\\ensuremath{\\times}"),
            _ => match GREEK.split(' ').find_map(|entry| entry.strip_prefix(character)) {
                Some(name) if !character.is_ascii() => {
                    latex.push_str(&format!("\\ensuremath{{\\{name}}}"))
                }
                _ => latex.push(character),
            },
        }
    }
    latex
}
