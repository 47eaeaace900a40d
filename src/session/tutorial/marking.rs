//! Whether a task is solved. That depends on what the learner's lines do, not on their spelling.

use std::sync::Arc;
use std::time::Duration;

use serde_json::Value;

use super::lesson::Step;
use crate::session::{Host, Problem, Report, Session, Settings};

/// The time that one probe may take, whatever the learner has declared or set.
const PATIENCE: Duration = Duration::from_secs(10);

pub enum Mark {
    Right,
    /// An attempt at the task, and what is wrong with it.
    Wrong(String),
    /// The learner is looking around.
    Unrelated,
}

/// A host that prints nothing and keeps the latest report.
#[derive(Default)]
pub struct Quiet(Option<Report>);

impl Host for Quiet {
    fn report(&mut self, report: &Report, _: &Settings) -> Result<(), String> {
        self.0 = Some(report.clone());
        Ok(())
    }

    fn warn(&mut self, _: &Problem, _: &Settings) {}
}

/// Marks the line that has just run, which gave `report` if it was a command.
pub fn mark(step: &Step, session: &Session, report: Option<&Report>, is_change: bool) -> Mark {
    if step.wants.is_empty() {
        return match failed_probe(step, session) {
            None => Mark::Right,
            Some(fault) if is_change => Mark::Wrong(fault),
            Some(_) => Mark::Unrelated,
        };
    }
    let Some(report) = report else { return Mark::Unrelated };
    let faults = step.wants.iter().filter_map(|wanted| {
        let (command, fields) = wanted.split_once(' ').unwrap_or((wanted, ""));
        (command == report.command).then(|| mismatch(report, fields))
    });
    match faults.min_by_key(Option::is_some) {
        Some(None) => Mark::Right,
        Some(Some(fault)) => Mark::Wrong(format!("that gives {fault}")),
        None => Mark::Unrelated,
    }
}

fn failed_probe(step: &Step, session: &Session) -> Option<String> {
    let mut copy = Session {
        declarations: session.declarations.clone(),
        settings: Settings { timeout: Some(PATIENCE), ..session.settings.clone() },
        monitor: Arc::clone(&session.monitor),
        ..Session::default()
    };
    let mut supposed = String::new();
    step.probes.iter().find_map(|probe| {
        let (line, fields) = probe.split_once(" => ").unwrap_or((probe, ""));
        let mut quiet = Quiet::default();
        if let Err(problem) = copy.run("<tutorial>", line, &mut quiet) {
            return Some(format!("`{line}` would fail, as {}", problem.message));
        }
        if fields.is_empty() {
            supposed += &format!("after `{line}`, ");
        }
        let fault = mismatch(&quiet.0?, fields)?;
        Some(format!("{supposed}`{line}` would give {fault}"))
    })
}

/// The first `field=value` that the report does not have. A bare `field` must be there at all.
fn mismatch(report: &Report, fields: &str) -> Option<String> {
    fields.split_whitespace().find_map(|wanted| {
        let Some((name, wanted)) = wanted.split_once('=') else {
            return (!report.fields.contains_key(wanted)).then(|| format!("no {wanted}"));
        };
        let found = plain(report.fields.get(name).unwrap_or(&Value::Null));
        let is_same = found.replace(' ', "") == wanted;
        (!is_same).then(|| match name {
            "query" | "axiom" | "concept" => format!("a result for another {name} than the task's"),
            _ => format!("{name} `{found}`, where the task needs `{wanted}`"),
        })
    })
}

/// A value without quotes. Lists are sorted, as their order depends on that of the statements.
fn plain(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(items) if !items.is_empty() => {
            let mut items: Vec<String> = items.iter().map(plain).collect();
            items.sort();
            items.join(",")
        }
        Value::Array(_) | Value::Null => "none".into(),
        other => other.to_string(),
    }
}
