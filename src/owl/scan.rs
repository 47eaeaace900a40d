//! A rough scan of a text for its words and its depth, before a parser gets it.

use super::Error;

/// The words and brackets of a text with their offsets, less strings, IRIs and comments.
pub fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut offset = 0;
    std::iter::from_fn(move || {
        loop {
            offset = text.len() - text[offset..].trim_start().len();
            let (start, rest) = (offset, &text[offset..]);
            let until =
                |ends: fn(char) -> bool| rest[1..].find(ends).map_or(rest.len(), |end| end + 1);
            offset += match rest.bytes().next()? {
                b'#' => until(|c| c == '\n'),
                b'"' => string_length(rest),
                b'<' => {
                    let end = until(|c| c == '>' || c == '<' || c.is_whitespace());
                    if rest[end..].starts_with('>') { end + 1 } else { 1 }
                }
                _ => {
                    let ends = |c: char| c.is_whitespace() || "(){}[],\"<#".contains(c);
                    offset += rest.find(ends).unwrap_or(rest.len()).max(1);
                    return Some((start, &text[start..offset]));
                }
            };
        }
    })
}

fn string_length(text: &str) -> usize {
    let mut is_escaped = false;
    let closes = |&byte: &u8| {
        let closes = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        closes
    };
    text.as_bytes()[1..].iter().position(closes).map_or(text.len(), |end| end + 2)
}

/// Refuses a text that nests deeper than `most`, in brackets or in Manchester quantifiers.
pub fn check_nesting(text: &str, most: usize) -> Result<(), Error> {
    // The depth outside each open bracket.
    let mut outer = Vec::new();
    let mut depth = 0;
    for (offset, token) in tokens(text) {
        match token {
            "(" | "{" | "[" => {
                outer.push(depth);
                depth += 1;
            }
            ")" | "}" | "]" => depth = outer.pop().unwrap_or(0),
            _ if ["some", "only", "min", "max", "exactly"]
                .iter()
                .any(|word| token.eq_ignore_ascii_case(word)) =>
            {
                depth += 1
            }
            _ if [",", "and", "or"].contains(&token) || token.ends_with(':') => {
                depth = outer.last().map_or(0, |depth| depth + 1)
            }
            _ => {}
        }
        if depth > most {
            return Err(too_deep(most, Some(super::Lines::new(text).of(offset))));
        }
    }
    Ok(())
}

pub fn too_deep(most: usize, line: Option<usize>) -> Error {
    Error::new(format!("this nests deeper than the limit of {most} levels"), line)
}
