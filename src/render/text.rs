//! Reports as text that fits a terminal.

use comfy_table::{ContentArrangement, LineStyle, TableStyle};

use super::lines::{in_ascii, wrapped};
use super::{Ink, Look};
use crate::session::{Block, Report, Table, Tone, count};
use crate::syntax::printable;

/// The characters after which a cell or a sentence is cut.
const LONGEST_TEXT: usize = 2000;

/// The report as lines, each with its line feed.
pub fn report_text(report: &Report, look: Look) -> String {
    let look = Look { rows: look.rows.filter(|_| !report.is_uncut), ..look };
    let mut page = Page { text: String::new(), look, wants_gap: false };
    for block in &report.blocks {
        match block {
            Block::Verdict(tone, words, rest) => page.verdict(*tone, words, rest),
            Block::Heading(heading) => page.heading(heading),
            Block::Sentence(sentence) => {
                let lines = wrapped(&page.cut(sentence), look.width);
                page.lines(&lines);
            }
            Block::Verbatim(lines) => {
                let lines: Vec<String> = lines.lines().map(|line| page.shown(line)).collect();
                page.lines(&lines.join("\n"));
                page.wants_gap = true;
            }
            Block::Gap if page.text.is_empty() => page.text.push('\n'),
            Block::Gap => page.wants_gap = true,
            Block::Table(table) => page.table(table),
            Block::Witness(witness) => {
                let tables = witness.tables(look.rows.unwrap_or(usize::MAX));
                tables.iter().for_each(|table| page.table(table));
            }
        }
    }
    page.text
}

struct Page {
    text: String,
    look: Look,
    /// Whether an empty line must come before the next.
    wants_gap: bool,
}

impl Page {
    pub(super) fn lines(&mut self, lines: &str) {
        if std::mem::take(&mut self.wants_gap) && !self.text.is_empty() {
            self.text.push('\n');
        }
        self.text.push_str(lines);
        self.text.push('\n');
    }

    /// Text that is safe to print, and in ASCII if that is set.
    fn shown(&self, text: &str) -> String {
        let text = printable(text);
        if self.look.ascii { in_ascii(&text).into() } else { text.into() }
    }

    /// The same, but cut if it is very long. Its line feeds stay.
    fn cut(&self, text: &str) -> String {
        let shown = |text: &str| text.lines().map(|l| self.shown(l)).collect::<Vec<_>>().join("\n");
        match text.char_indices().nth(LONGEST_TEXT).filter(|_| self.look.rows.is_some()) {
            Some((end, _)) => shown(&text[..end]) + "... (--all shows the rest)",
            None => shown(text),
        }
    }

    fn verdict(&mut self, tone: Tone, words: &str, rest: &str) {
        let words = self.shown(words);
        let lines = wrapped(&format!("{words}: {}", self.cut(rest)), self.look.width);
        self.lines(&lines.replacen(&words, &self.look.paint(&words, Ink::Verdict(tone)), 1));
    }

    fn heading(&mut self, heading: &str) {
        self.wants_gap = true;
        self.lines(&self.look.paint(&wrapped(&self.cut(heading), self.look.width), Ink::Heading));
    }

    fn table(&mut self, table: &Table) {
        self.wants_gap = true;
        if !table.title.is_empty() {
            self.heading(&table.title);
        }
        let rule = if self.look.ascii { '-' } else { '─' };
        let mut grid = comfy_table::Table::new();
        grid.load_style(TableStyle::new().header_separator(LineStyle::none().fill(rule)))
            .set_content_arrangement(ContentArrangement::Dynamic)
            .set_width(u16::try_from(self.look.width).unwrap_or(u16::MAX))
            .set_header(table.header.iter().map(|cell| self.shown(cell)));
        let shown = table.rows.len().min(self.look.rows.unwrap_or(usize::MAX));
        for row in &table.rows[..shown] {
            grid.add_row(row.iter().map(|cell| self.cut(cell)));
        }
        let mut is_header = true;
        for line in grid.lines() {
            let line = line.trim_end();
            if is_header && !line.is_empty() && line.chars().all(|character| character == rule) {
                is_header = false;
                self.lines(&self.look.paint(line, Ink::Faint));
            } else {
                self.lines(line);
            }
        }
        let hidden = table.rows.len() - shown + table.omitted;
        if hidden > 0 {
            let advice = match table.rows.len() > shown || self.look.rows == Some(shown) {
                true => "; add --all, or `set rows off`",
                false => "",
            };
            let note = format!(" ... and {}{advice}", count(hidden, "more row"));
            self.lines(&self.look.paint(&wrapped(&note, self.look.width), Ink::Faint));
        }
        self.wants_gap = true;
    }
}
