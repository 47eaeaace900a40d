//! Carries out the export that a report asks for.

use std::borrow::Cow;

use crate::render::document;
use crate::session::{Report, write_atomically};

/// The report with its document in it, or with word of the file that the document went to.
pub fn delivered(report: &Report) -> Result<Cow<'_, Report>, String> {
    let Some(export) = &report.export else { return Ok(Cow::Borrowed(report)) };
    let text = document(export)?;
    let (blocks, fields) = (report.blocks.clone(), report.fields.clone());
    let mut report = Report { blocks, fields, export: None, ..*report };
    match &export.path {
        Some(path) => {
            write_atomically(path, &text)?;
            report.say(format!("Wrote {}.", path.display()));
            report.field("file", path.to_string_lossy());
        }
        None => {
            report.verbatim(&*text);
            report.field("content", text);
        }
    }
    Ok(Cow::Owned(report))
}
