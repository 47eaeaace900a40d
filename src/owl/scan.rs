//! A rough scan of a text for its words and its depth, before a parser gets it.

use super::Error;

/// How many nested annotations take the stack of one level of an expression.
const ANNOTATIONS_PER_LEVEL: usize = 10;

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
                    let mut is_escaped = false;
                    let ends = |c: char| {
                        let is_plain = !is_escaped;
                        is_escaped = is_plain && c == '\\';
                        c.is_whitespace() || is_plain && "(){}[],\"<#".contains(c)
                    };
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

/// An import, an annotation or an axiom of an ontology in functional syntax.
pub struct Entry<'a> {
    pub word: &'a str,
    /// The offset of its opening bracket.
    pub opening: usize,
    /// The offset after its closing bracket.
    pub end: usize,
}

/// Functional syntax up to the bracket after `Ontology`, with that bracket.
pub fn head(text: &str) -> &str {
    let opening = tokens(text).skip_while(|&(_, token)| token != "Ontology").nth(1);
    &text[..opening.map_or(0, |(offset, token)| offset + token.len())]
}

/// The whole entries of an ontology in functional syntax.
pub fn entries(text: &str) -> impl Iterator<Item = Entry<'_>> {
    let (mut depth, mut word, mut opening) = (0_usize, "", 0);
    tokens(text).filter_map(move |(offset, token)| {
        match (token, depth) {
            ("(", 1) => opening = offset,
            (_, 1) => word = token,
            _ => {}
        }
        depth = (depth + usize::from(token == "(")).saturating_sub(usize::from(token == ")"));
        (token == ")" && depth == 1).then_some(Entry { word, opening, end: offset + 1 })
    })
}

/// Refuses a text that nests deeper than `most`, in brackets or in Manchester quantifiers.
pub fn check_nesting(text: &str, most: usize) -> Result<(), Error> {
    // The depth outside each open bracket.
    let mut outer = Vec::new();
    let mut depth = 0;
    // A quantifier and the bracket around its filler are one level.
    let mut awaits_filler = false;
    // The Manchester annotations of one section, which may all lie inside one another.
    let mut annotations = 0;
    for (offset, token) in tokens(text) {
        if token.ends_with(':') {
            annotations = if token == "Annotations:" { annotations + 1 } else { 0 };
        }
        let is_filler = awaits_filler;
        awaits_filler &= token.bytes().all(|byte| byte.is_ascii_digit());
        match token {
            "(" | "{" | "[" => {
                depth -= usize::from(is_filler);
                outer.push(depth);
                depth += 1;
            }
            ")" | "}" | "]" => depth = outer.pop().unwrap_or(0),
            _ if ["some", "only", "min", "max", "exactly"]
                .iter()
                .any(|word| token.eq_ignore_ascii_case(word)) =>
            {
                depth += 1;
                awaits_filler = true;
            }
            _ if [",", "and", "or"].contains(&token) || token.ends_with(':') => {
                depth = outer.last().map_or(0, |depth| depth + 1)
            }
            _ => {}
        }
        if depth + annotations / ANNOTATIONS_PER_LEVEL > most {
            return Err(too_deep(most, Some(super::Lines::new(text).of(offset))));
        }
    }
    Ok(())
}

pub fn too_deep(most: usize, line: Option<usize>) -> Error {
    Error::new(format!("this nests deeper than the limit of {most} levels"), line)
}
