//! The lessons, which are text files in `lessons/`.
//!
//! A file opens with `# Title`, and each `---` starts a step. In a step, lines without a key are
//! its explanation, and an indented line goes on from the one before.
//!
//! | Key | Meaning |
//! |---|---|
//! | `given:` | A line that the tutorial runs for the learner before the task |
//! | `task:`, `hint:`, `then:` | What to do, help with it, and what is said afterwards |
//! | `answer:` | A line of one solution |
//! | `wants:` | A command that solves the task, with `field=value` for what its report must say |
//! | `probe:` | A line that is run on a copy of the declarations, and after `=>` what it must report |
//!
//! A step needs any one of its `wants`, or all of its probes.

use std::sync::LazyLock;

macro_rules! lessons {
    ($($name:literal),*) => {
        vec![$(Lesson::read($name, include_str!(concat!("lessons/", $name, ".txt")))),*]
    };
}

/// All lessons, in the order of the course.
pub static LESSONS: LazyLock<Vec<Lesson>> = LazyLock::new(|| {
    lessons![
        "basics",
        "counter-models",
        "finiteness",
        "normalise",
        "stickify",
        "nominals",
        "roles",
        "localize",
        "automaton",
        "counting",
        "debugging"
    ]
});

pub struct Lesson {
    pub name: &'static str,
    pub title: &'static str,
    pub steps: Vec<Step>,
}

/// One task, with all that is said around it.
#[derive(Default)]
pub struct Step {
    pub explanation: String,
    pub given: String,
    pub task: String,
    pub hint: String,
    pub answer: String,
    pub then: String,
    pub wants: Vec<&'static str>,
    pub probes: Vec<&'static str>,
}

impl Lesson {
    fn read(name: &'static str, text: &'static str) -> Self {
        let mut lines = text.lines();
        let title = lines.next().unwrap_or_default().trim_start_matches("# ");
        let lines: Vec<&str> = lines.collect();
        let steps = lines.split(|&line| line == "---").skip(1).map(Step::read).collect();
        Self { name, title, steps }
    }
}

impl Step {
    fn read(lines: &[&'static str]) -> Self {
        let (mut step, mut key) = (Self::default(), "");
        for &line in lines {
            let rest;
            (key, rest) = match line.split_once(": ") {
                _ if line.starts_with(' ') => (key, line.trim_start()),
                Some(keyed) if KEYS.contains(&keyed.0) => keyed,
                _ => ("", line),
            };
            match key {
                "given" => append(&mut step.given, '\n', rest),
                "answer" => append(&mut step.answer, '\n', rest),
                "task" => append(&mut step.task, ' ', rest),
                "hint" => append(&mut step.hint, ' ', rest),
                "then" => append(&mut step.then, ' ', rest),
                "wants" => step.wants.push(rest),
                "probe" => step.probes.push(rest),
                _ if rest.is_empty() => step.explanation.push('\n'),
                _ => append(&mut step.explanation, ' ', rest),
            }
        }
        step
    }
}

const KEYS: [&str; 7] = ["given", "task", "hint", "answer", "then", "wants", "probe"];

fn append(text: &mut String, separator: char, more: &str) {
    if !text.is_empty() && !text.ends_with('\n') {
        text.push(separator);
    }
    text.push_str(more);
}
