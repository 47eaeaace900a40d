//! Errors and warnings as text, with the line that is to blame.

use std::ops::Range;

use ariadne::{CharSet, Color, Config, IndexType, Label, ReportKind, Source};

use super::lines::wrapped;
use super::{Ink, Look};
use crate::session::{Place, Problem, Tone};
use crate::syntax::printable;

/// A later line is only named, since drawing one takes memory for each line before it.
const LAST_DRAWN_LINE: usize = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

/// The problem as lines, each with its line feed.
pub fn problem_text(problem: &Problem, severity: Severity, look: Look) -> String {
    let (word, tone, colour) = match severity {
        Severity::Error => ("error", Tone::Bad, Color::Red),
        Severity::Warning => ("warning", Tone::Doubt, Color::Yellow),
    };
    let line = |word: &str, ink: Ink, text: &str| {
        let text: String = printable(text).chars().take(1000).collect();
        let lines = wrapped(&format!("{word}: {text}"), look.width) + "\n";
        lines.replacen(word, &look.paint(word, ink), 1)
    };
    let mut text = line(word, Ink::Verdict(tone), &problem.message);
    if let Some(place) = &problem.place {
        text += &excerpt(place, colour, look).unwrap_or_else(|| {
            let numbers = [place.line, place.column].into_iter().flatten();
            let numbers: String = numbers.map(|number| format!(":{number}")).collect();
            format!("  in {}{numbers}\n", printable(&place.file))
        });
    }
    text + &problem.help.as_ref().map(|help| line("help", Ink::Help, help)).unwrap_or_default()
}

fn excerpt(place: &Place, colour: Color, look: Look) -> Option<String> {
    let ((line, span), number, column) = (place.excerpt.as_ref()?, place.line?, place.column?);
    if number > LAST_DRAWN_LINE {
        return None;
    }
    let (window, span) = window(line, span.clone(), look.width.saturating_sub(16).max(20));
    let config = Config::new()
        .with_index_type(IndexType::Byte)
        .with_color(look.colour)
        .with_char_set(if look.ascii { CharSet::Ascii } else { CharSet::Unicode });
    // Empty lines before the window give it its number in the margin.
    let source = Source::from("\n".repeat(number - 1) + &window);
    let (id, span) = ("\0", span.start + number - 1..span.end + number - 1);
    let label = Label::new((id, span.clone())).with_color(colour).with_message("here");
    let report = ariadne::Report::build(ReportKind::Error, (id, span));

    let mut bytes = Vec::new();
    report.with_config(config).with_label(label).finish().write((id, source), &mut bytes).ok()?;
    // The first line would repeat the message, and the column would be that within the window.
    let drawn = String::from_utf8(bytes).ok()?;
    let (before, after) = drawn.split_once('\n')?.1.split_once(id)?;
    let after = after.trim_start_matches(|c: char| c == ':' || c.is_ascii_digit());
    let drawn = format!("{before}{}:{number}:{column}{after}", printable(&place.file));
    Some(drawn.lines().map(|line| format!("{}\n", line.trim_end())).collect())
}

/// About `width` printable characters of a line around a span, and where the span is in them.
fn window(line: &str, span: Range<usize>, width: usize) -> (String, Range<usize>) {
    let shown = |text: &str| printable(&text.replace('\t', " ")).into_owned();
    let first = |text: &str, length: usize| match text.char_indices().nth(length) {
        Some((end, _)) => shown(&text[..end]) + "...",
        None => shown(text),
    };
    let blamed = if span.is_empty() { " ".into() } else { first(&line[span.clone()], width) };
    let room = width.saturating_sub(blamed.chars().count());
    let (before, after) = (&line[..span.start], &line[span.end..]);
    let kept = room - after.chars().take(room / 3).count();
    let before = match before.char_indices().nth_back(kept) {
        Some((start, _)) => format!("...{}", shown(&before[start..])),
        None => shown(before),
    };
    let after = first(after, room.saturating_sub(before.chars().count()).max(room / 3));
    (format!("{before}{blamed}{after}"), before.len()..before.len() + blamed.len())
}
