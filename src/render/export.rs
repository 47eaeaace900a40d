//! Documents in the formats of other programs. In each, a name stays mere text.

use super::json::witness_json;
use super::layout::Layout;
use super::picture::{dot, svg, tikz};
use crate::session::{Content, Export, Format, Table};
use crate::syntax::{latex_text, printable};

/// The text of the document, or why there can be none.
pub fn document(export: &Export) -> Result<String, String> {
    Ok(match (&export.content, export.format) {
        (Content::Text(text), _) => text.clone(),
        (Content::Witness(witness), _) => witness_json(witness) + "\n",
        (Content::Formulas(formulas), _) => latex(formulas),
        (Content::Tables(tables), Format::Csv) => {
            tables.iter().map(csv).collect::<Vec<_>>().join("\n")
        }
        (Content::Tables(tables), _) => tables.iter().map(markdown).collect::<Vec<_>>().join("\n"),
        (Content::Picture(picture), Format::Svg) => svg(picture, &Layout::of(picture)?),
        (Content::Picture(picture), Format::Tikz) => tikz(picture, &Layout::of(picture)?),

        (Content::Picture(picture), _) => dot(picture),
    })
}

fn latex(formulas: &[(String, String)]) -> String {
    let line = |(caption, formula): &(String, String)| match caption.as_str() {
        "" => format!("  & {formula}"),
        _ => format!("  \\textrm{{{}:}}\\quad & {formula}", latex_text(caption)),
    };
    let lines = formulas.iter().map(line).collect::<Vec<_>>().join(" \\\\\n");
    let end = if lines.is_empty() { "" } else { "\n" };
    format!("% Needs \\usepackage{{amsmath}}\n\\begin{{align*}}\n{lines}{end}\\end{{align*}}\n")
}

fn one_line(cell: &str) -> String {
    printable(&cell.replace('\n', "; ")).into()
}

fn csv(table: &Table) -> String {
    let field = |cell: &String| {
        let mut cell = one_line(cell);
        // A spreadsheet would take these for formulas.
        if cell.trim_start().starts_with(['=', '+', '-', '@']) && cell.parse::<f64>().is_err() {
            cell.insert(0, '\'');
        }
        if cell.contains([',', '"', ';']) {
            format!("\"{}\"", cell.replace('"', "\"\""))
        } else {
            cell
        }
    };
    let record = |row: &Vec<String>| row.iter().map(field).collect::<Vec<_>>().join(",") + "\n";
    std::iter::once(&table.header).chain(&table.rows).map(record).collect()
}

fn markdown(table: &Table) -> String {
    let text = |cell: &String| {
        let mut escaped = String::new();
        for character in one_line(cell).chars() {
            match character {
                '<' => escaped.push_str("&lt;"),
                '&' => escaped.push_str("&amp;"),
                _ if "\\`*_[]|~$".contains(character) => escaped.extend(['\\', character]),
                _ => escaped.push(character),
            }
        }
        escaped
    };
    let line = |row: &Vec<String>| {
        format!("| {} |\n", row.iter().map(text).collect::<Vec<_>>().join(" | "))
    };
    let title = if table.title.is_empty() {
        String::new()
    } else {
        format!("**{}**\n\n", text(&table.title))
    };
    let rule = format!("|{}\n", "---|".repeat(table.header.len()));
    title + &line(&table.header) + &rule + &table.rows.iter().map(line).collect::<String>()
}
