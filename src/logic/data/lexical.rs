//! From spellings to values, after XML Schema 1.1, part 2.

use std::fmt::LowerExp;
use std::str::FromStr;

use super::{Datatype, Value};

const BLANKS: [char; 4] = [' ', '\t', '\n', '\r'];

/// The value that the text spells among those of the datatype's kind.
pub fn read(text: &str, datatype: Datatype) -> Option<Value> {
    use Datatype::*;
    let trimmed = text.trim_matches(BLANKS);
    let canonical = match datatype {
        String => return Some(Value::String(text.into())),
        NormalizedString => return Some(Value::String(text.replace(BLANKS, " ").into())),
        Token | NameToken | Name | LocalName | Language => {
            return Some(Value::String(collapse(text).into()));
        }
        PlainLiteral => {
            return match text.rsplit_once('@')? {
                (text, "") => Some(Value::String(text.into())),
                (text, language) => Value::tagged(text, language),
            };
        }
        Boolean => {
            let truth = matches!(trimmed, "true" | "1");
            return (truth || matches!(trimmed, "false" | "0")).then_some(Value::Boolean(truth));
        }
        Decimal => return decimal(trimmed),
        DateTimeStamp => return read(text, DateTime),
        Float => floating::<f32>(trimmed)?,
        Double => floating::<f64>(trimmed)?,
        AnyUri => collapse(text),
        HexBinary => {
            let is_valid =
                trimmed.len().is_multiple_of(2) && trimmed.bytes().all(|b| b.is_ascii_hexdigit());
            is_valid.then(|| trimmed.to_ascii_uppercase())?
        }
        Base64Binary => Some(text.replace(BLANKS, "")).filter(|text| is_base64(text))?,
        DateTime | Date | Time | YearMonth | Year => moment(trimmed, datatype)?,
        Duration => duration(trimmed)?,
        // Markup has many spellings of one value; plain text has one.
        XmlLiteral => (!text.contains(['<', '>', '&', '\r'])).then(|| text.to_owned())?,
        _ => return datatype.bounds().and(trimmed.parse().ok()).map(Value::Integer),
    };
    Some(Value::Other(datatype, canonical.into()))
}

/// The text with one space for each run of blanks, and none at its ends.
pub fn collapse(text: &str) -> String {
    text.split(BLANKS).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

pub fn is_language(text: &str) -> bool {
    text.split('-').enumerate().all(|(index, part)| {
        let is_allowed = |b: u8| b.is_ascii_alphabetic() || index > 0 && b.is_ascii_digit();
        (1..=8).contains(&part.len()) && part.bytes().all(is_allowed)
    })
}

fn starts_name(c: char) -> bool {
    matches!(c, ':' | 'A'..='Z' | '_' | 'a'..='z' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}'
        | '\u{F8}'..='\u{2FF}' | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}' | '\u{200C}'..='\u{200D}'
        | '\u{2070}'..='\u{218F}' | '\u{2C00}'..='\u{2FEF}' | '\u{3001}'..='\u{D7FF}'
        | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}' | '\u{10000}'..='\u{EFFFF}')
}

pub fn is_name_token(text: &str) -> bool {
    let is_mark = |c| matches!(c, '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}'..='\u{2040}');
    let continues = |c| matches!(c, '-' | '.' | '0'..='9') || is_mark(c);
    !text.is_empty() && text.chars().all(|c| starts_name(c) || continues(c))
}

pub fn is_name(text: &str) -> bool {
    text.starts_with(starts_name) && is_name_token(text)
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|b| b.is_ascii_digit())
}

fn is_base64(text: &str) -> bool {
    let body = text.trim_end_matches('=');
    let ends_well = match text.len() - body.len() {
        0 => true,
        1 => body.ends_with(|c| "AEIMQUYcgkosw048".contains(c)),
        2 => body.ends_with(['A', 'Q', 'g', 'w']),
        _ => false,
    };
    ends_well
        && text.len().is_multiple_of(4)
        && body.bytes().all(|b| b.is_ascii_alphanumeric() || b"+/".contains(&b))
}

/// The digits before the point, and the point with those after it, less trailing zeros.
fn split_fraction(text: &str) -> Option<(&str, &str)> {
    let (whole, fraction) = text.split_at(text.find('.').unwrap_or(text.len()));
    let digits = fraction.get(1..).unwrap_or_default();
    let is_valid = is_digits(whole) && is_digits(digits) && whole.len() + digits.len() > 0;
    is_valid.then(|| (whole, fraction.trim_end_matches('0').trim_end_matches('.')))
}

fn decimal(text: &str) -> Option<Value> {
    let sign = if text.starts_with('-') { "-" } else { "" };
    let (whole, fraction) = split_fraction(text.strip_prefix(['+', '-']).unwrap_or(text))?;
    let whole =
        Some(whole.trim_start_matches('0')).filter(|whole| !whole.is_empty()).unwrap_or("0");
    let canonical = format!("{sign}{whole}{fraction}");
    if fraction.is_empty() {
        return canonical.parse().ok().map(Value::Integer);
    }
    Some(Value::Other(Datatype::Decimal, canonical.into()))
}

/// The two zeros are distinct values, and NaN is one value.
fn floating<F: FromStr + LowerExp>(text: &str) -> Option<String> {
    let is_numeral = text.bytes().all(|b| b.is_ascii_digit() || b"+-.eE".contains(&b));
    let number: F = (is_numeral || ["INF", "+INF", "-INF", "NaN"].contains(&text))
        .then(|| text.parse().ok())??;
    Some(format!("{number:e}").replace("inf", "INF").replace('e', "E"))
}

/// A date or a time, and its zone, which may be empty.
pub fn split_zone(text: &str) -> (&str, &str) {
    let length = match text.as_bytes() {
        [.., b'Z'] => 1,
        [.., b'+' | b'-', _, _, b':', _, _] => 6,
        _ => 0,
    };
    text.split_at(text.len() - length)
}

fn two_digits(text: &str, least: u32, most: u32) -> Option<u32> {
    text.parse()
        .ok()
        .filter(|number| text.len() == 2 && is_digits(text) && (least..=most).contains(number))
}

/// One instant in two zones is two values. `24:00:00` is not understood.
fn moment(text: &str, datatype: Datatype) -> Option<String> {
    let (local, zone) = split_zone(text);
    if zone.len() > 1 {
        let hours = two_digits(zone.get(1..3)?, 0, 14)?;
        two_digits(zone.get(4..)?, 0, if hours == 14 { 0 } else { 59 })?;
    }
    let zone = if zone.ends_with("00:00") { "Z" } else { zone };
    let local = match datatype {
        Datatype::Time => clock(local)?,
        Datatype::DateTime => {
            let (day, time) = local.split_once('T')?;
            format!("{}T{}", calendar(day, 3)?, clock(time)?)
        }
        Datatype::Date => calendar(local, 3)?.to_owned(),
        Datatype::YearMonth => calendar(local, 2)?.to_owned(),
        _ => calendar(local, 1)?.to_owned(),
    };
    Some(local + zone)
}

fn calendar(text: &str, fields: usize) -> Option<&str> {
    let parts: Vec<_> = text.strip_prefix('-').unwrap_or(text).split('-').collect();
    let digits = parts[0];
    let is_year =
        is_digits(digits) && (digits.len() == 4 || digits.len() > 4 && !digits.starts_with('0'));
    let year: u64 = digits.parse().ok().filter(|_| is_year && parts.len() == fields)?;
    let is_leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
    let days = match parts.get(1).map_or(Some(1), |month| two_digits(month, 1, 12))? {
        2 => 28 + u32::from(is_leap),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    };
    parts.get(2).map_or(Some(1), |day| two_digits(day, 1, days))?;
    Some(if year == 0 { text.trim_start_matches('-') } else { text })
}

fn clock(text: &str) -> Option<String> {
    let [hours, minutes, seconds] = text.split(':').collect::<Vec<_>>()[..] else { return None };
    let (seconds, fraction) = split_fraction(seconds)?;
    two_digits(hours, 0, 23).and(two_digits(minutes, 0, 59)).and(two_digits(seconds, 0, 59))?;
    Some(format!("{hours}:{minutes}:{seconds}{fraction}"))
}

/// A duration is a number of months and a number of seconds.
fn duration(text: &str) -> Option<String> {
    let body = text.strip_prefix('-').unwrap_or(text).strip_prefix('P')?;
    let (mut days, mut time) = body.split_once('T').unwrap_or((body, ""));
    let take = |rest: &mut &str, unit: char| {
        let Some((digits, after)) = rest.split_once(unit) else { return Some(0) };
        let number = digits.parse::<u64>().ok().filter(|_| is_digits(digits)).map(u128::from);
        *rest = after;
        number
    };
    let months = 12 * take(&mut days, 'Y')? + take(&mut days, 'M')?;
    let hours = 24 * take(&mut days, 'D')? + take(&mut time, 'H')?;
    let minutes = 60 * hours + take(&mut time, 'M')?;
    let (whole, fraction) =
        if time.is_empty() { ("0", "") } else { split_fraction(time.strip_suffix('S')?)? };
    let seconds = 60 * minutes + u128::from(whole.parse::<u64>().ok()?);
    let is_negative = text.starts_with('-') && (months + seconds > 0 || !fraction.is_empty());
    let sign = if is_negative { "-" } else { "" };
    let is_valid = days.is_empty() && !body.is_empty() && !body.ends_with('T');
    is_valid.then(|| format!("{sign}P{months}MT{seconds}{fraction}S"))
}
