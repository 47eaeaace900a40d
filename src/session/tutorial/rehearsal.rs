//! Lines that the tutorial runs out of the learner's sight, on copies of a session.

use std::sync::Arc;
use std::time::Duration;

use super::SOURCE;
use crate::session::{Host, Problem, Report, Session, Settings};

/// The time that one unseen question may take, whatever the learner has declared or set.
pub const PATIENCE: Duration = Duration::from_secs(10);

/// A host that prints nothing and keeps the latest report.
#[derive(Default)]
pub struct Quiet(Report);

impl Host for Quiet {
    fn report(&mut self, report: &Report, _: &Settings) -> Result<(), String> {
        self.0 = report.clone();
        Ok(())
    }

    fn warn(&mut self, _: &Problem, _: &Settings) {}
}

impl Session {
    /// A session with the same declarations and latest results, and with nothing to undo.
    pub(super) fn copy(&self) -> Self {
        Self {
            declarations: self.declarations.clone(),
            settings: Settings { timeout: Some(PATIENCE), ..Settings::default() },
            latest: self.latest.clone(),
            witness: self.witness.clone(),
            tabled: self.tabled.clone(),
            monitor: Arc::clone(&self.monitor),
            stepping: self.stepping.clone(),
            journal: self.journal.successor(),
            ..Self::default()
        }
    }

    /// A copy as it is after the script, and the script's last report, unless a line fails.
    pub(super) fn after(&self, script: &str) -> Option<(Self, Report)> {
        let (mut copy, mut quiet) = (self.copy(), Quiet::default());
        copy.run(SOURCE, script, &mut quiet).ok()?;
        Some((copy, quiet.0))
    }
}
