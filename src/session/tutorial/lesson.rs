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
//! | `wants:` | The commands that can solve the task. With `entails`, any that gives a verdict can |
//! | `other:` | What is said if the learner states or asks something other than the answer does |
//! | `needs:` | `field=value` or `field>=number`, which the wanted command must report |
//! | `probe:` | Lines, parted by `;`, that must run after a change, and after `=>` a field to report |
//! | `else:` | What is said if the `needs:` or `probe:` before it is the first to fail |
//!
//! A step without `wants:` is solved by a change that says just what its answer says; its probes
//! pick out the likely slips. One with `wants:` and no `other:` takes any question.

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
    pub other: String,
    pub needs: Vec<Condition>,
    pub probes: Vec<Condition>,
}

/// Something that an attempt must meet, and what the learner is told if it does not.
pub struct Condition {
    pub test: &'static str,
    pub sentence: String,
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
                "other" => append(&mut step.other, ' ', rest),
                "wants" => step.wants.extend(rest.split(' ')),
                "needs" => step.needs.push(Condition { test: rest, sentence: String::new() }),
                "probe" => step.probes.push(Condition { test: rest, sentence: String::new() }),
                "else" => {
                    if let Some(condition) = step.needs.last_mut().or(step.probes.last_mut()) {
                        append(&mut condition.sentence, ' ', rest);
                    }
                }
                _ if rest.is_empty() => step.explanation.push('\n'),
                _ => append(&mut step.explanation, ' ', rest),
            }
        }
        step
    }
}

const KEYS: [&str; 10] =
    ["given", "task", "hint", "answer", "then", "wants", "other", "needs", "probe", "else"];

fn append(text: &mut String, separator: char, more: &str) {
    if !text.is_empty() && !text.ends_with('\n') {
        text.push(separator);
    }
    text.push_str(more);
}
