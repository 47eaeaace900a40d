//! Bytes to text, in the encodings that editors save.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes UTF-8, UTF-16, UTF-32 or Windows-1252, or says why the bytes are not text.
///
/// The second value names the encoding where it had to be guessed.
pub fn decode(bytes: &[u8]) -> Result<(Cow<'_, str>, Option<&'static str>), String> {
    match bytes {
        [0xFF, 0xFE, 0, 0, rest @ ..] => return utf32(rest, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, rest @ ..] => return utf32(rest, u32::from_be_bytes),
        _ => {}
    }
    if let Some((encoding, mark)) = Encoding::for_bom(bytes).or_else(|| unmarked_utf16(bytes)) {
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
        let damaged = || format!("it starts as {} but does not go on so", encoding.name());
        return text.map(|text| (text, None)).ok_or_else(damaged);
    }
    if bytes.contains(&0) {
        return Err("it holds binary data, not text".into());
    }
    match std::str::from_utf8(bytes) {
        Ok(text) => Ok((text.into(), None)),
        Err(error) if bytes.utf8_chunks().any(|chunk| is_clearly_utf8(chunk.valid())) => {
            let line = 1 + bytes[..error.valid_up_to()].iter().filter(|&&b| b == b'\n').count();
            Err(format!("it mixes UTF-8 with another encoding on line {line}; save it as UTF-8"))
        }
        Err(_) => Ok((WINDOWS_1252.decode_without_bom_handling(bytes).0, Some("Windows-1252"))),
    }
}

/// Whether there is a character that Windows-1252 text is unlikely to spell by chance.
fn is_clearly_utf8(text: &str) -> bool {
    text.chars()
        .any(|character| matches!(character, '\u{a0}'..='\u{17f}' | '\u{2000}'..='\u{2aff}'))
}

/// UTF-16 without a byte-order mark shows in the zero half of each ASCII character.
fn unmarked_utf16(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    let start = &bytes[..bytes.len().min(4096)];
    let zeros = |half: usize| start.chunks_exact(2).filter(|unit| unit[half] == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let opens_in_ascii = matches!(start, [1..128, 0, 1..128, 0, ..] | [0, 1..128, 0, 1..128, ..]);
    if opens_in_ascii {
        return Some((if start[0] == 0 { UTF_16BE } else { UTF_16LE }, 0));
    }
    let is_lopsided = even.max(odd) > start.len() / 8 && even.min(odd) <= even.max(odd) / 4;
    is_lopsided.then_some((if odd > even { UTF_16LE } else { UTF_16BE }, 0))
}

fn utf32(
    bytes: &[u8],
    read: fn([u8; 4]) -> u32,
) -> Result<(Cow<'static, str>, Option<&'static str>), String> {
    let character = |unit: &[u8]| char::from_u32(read(unit.try_into().ok()?));
    let text: Option<String> = bytes.chunks(4).map(character).collect();
    Ok((text.ok_or("it starts as UTF-32 but does not go on so")?.into(), None))
}

/// Ends every line with a line feed alone.
pub fn unify_line_ends(text: &str) -> Cow<'_, str> {
    const OTHERS: [char; 4] = ['\r', '\u{85}', '\u{2028}', '\u{2029}'];
    if text.contains('\r') || !text.is_ascii() && text.contains(OTHERS) {
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace(OTHERS, "\n").into()
    } else {
        text.into()
    }
}
