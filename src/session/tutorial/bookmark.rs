//! How far the learner has come, kept in a file between runs.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::{Value, json};

use super::lesson::{LESSONS, Lesson, Step};
use crate::session::write_atomically;

#[derive(Clone, Debug, Default)]
pub struct Bookmark {
    /// A position in [`LESSONS`].
    pub lesson: usize,
    /// How many steps of that lesson lie behind.
    pub step: usize,
    pub finished: BTreeSet<usize>,
}

impl Bookmark {
    pub fn lesson(&self) -> &'static Lesson {
        &LESSONS[self.lesson]
    }

    /// The step to do, unless the lesson is over.
    pub fn step(&self) -> Option<&'static Step> {
        self.lesson().steps.get(self.step)
    }

    /// The next lesson that is not finished, from the start again after the last.
    pub fn next_lesson(&self) -> Option<usize> {
        let mut later = (1..=LESSONS.len()).map(|ahead| (self.lesson + ahead) % LESSONS.len());
        later.find(|lesson| !self.finished.contains(lesson))
    }

    /// What the file says, if it is there and speaks of today's lessons.
    pub fn read(file: &Path) -> Option<Self> {
        let saved: Value = serde_json::from_slice(&std::fs::read(file).ok()?).ok()?;
        let position = |name: &Value| LESSONS.iter().position(|lesson| name == lesson.name);
        let lesson = position(&saved["lesson"])?;
        let step = usize::try_from(saved["steps-done"].as_u64()?).ok()?;
        let finished = saved["finished"].as_array()?.iter().filter_map(position).collect();
        Some(Self { lesson, step: step.min(LESSONS[lesson].steps.len()), finished })
    }

    pub fn write(&self, file: &Path) -> Result<(), String> {
        let finished: Vec<_> = self.finished.iter().map(|&lesson| LESSONS[lesson].name).collect();
        let lesson = self.lesson().name;
        let saved = json!({"lesson": lesson, "steps-done": self.step, "finished": finished});
        // If this fails, so does writing the file.
        _ = file.parent().map(std::fs::create_dir_all);
        write_atomically(file, &format!("{saved}\n"))
    }
}
