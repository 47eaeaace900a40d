//! Keeps the reading of scripts within the memory limit, and lets Ctrl-C end it.

use std::sync::Arc;

use super::{Problem, Session};
use crate::budget::{Budget, Stop};
use crate::syntax::Line;

/// How many files one load may read, counting a file each time that it is read.
const MOST_FILES: usize = 10_000;
/// The limits are checked once in this many bytes, so a short script always runs to its end.
const CHECK_INTERVAL: usize = 64 << 10;
/// What opening a file counts for, in bytes of script.
const BYTES_PER_FILE: usize = 1 << 10;
/// The memory that a line takes while it is read, for each of its tokens and for each of its bytes.
const MEMORY_PER_TOKEN: usize = 80;
const MEMORY_PER_BYTE: usize = 4;

/// How much the outermost script or load has read.
#[derive(Debug, Default)]
pub(super) struct Intake {
    files: usize,
    unchecked_bytes: usize,
}

impl Session {
    /// The budget of reading, which has no time limit.
    pub(super) fn reading_budget(&self) -> Budget {
        Budget::new(None, self.settings.memory, Arc::clone(&self.monitor))
    }

    /// The most tokens that a line can have within the memory limit.
    pub(super) fn most_tokens(&self) -> usize {
        // However low the limit is set, `set memory` must still be read.
        self.settings.memory.unwrap_or(usize::MAX).max(CHECK_INTERVAL * MEMORY_PER_TOKEN)
            / MEMORY_PER_TOKEN
    }

    /// Counts from nothing, unless a file is being read.
    pub(super) fn begin_intake(&mut self) {
        if self.loading.is_empty() {
            self.intake = Intake::default();
        }
    }

    /// Counts a file that is about to be read.
    pub(super) fn admit_file(&mut self) -> Result<(), Problem> {
        self.begin_intake();
        self.intake.files += 1;
        if self.intake.files > MOST_FILES {
            return Err(Problem::new(format!("one load reads more than {MOST_FILES} files"))
                .with_help("a file is read each time that it is loaded"));
        }
        Ok(self.admit(BYTES_PER_FILE, 0)?)
    }

    /// Counts a line that is about to run.
    pub(super) fn admit_line(&mut self, line: &Line) -> Result<(), Stop> {
        let bytes = line.span().len();
        self.admit(bytes, MEMORY_PER_TOKEN * line.tokens.len() + MEMORY_PER_BYTE * bytes)
    }

    fn admit(&mut self, bytes: usize, memory: usize) -> Result<(), Stop> {
        self.intake.unchecked_bytes += bytes;
        if self.intake.unchecked_bytes < CHECK_INTERVAL {
            return Ok(());
        }
        self.intake.unchecked_bytes = 0;
        let budget = self.reading_budget();
        budget.check().and_then(|()| budget.afford(memory))
    }
}
