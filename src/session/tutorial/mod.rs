//! The tutorial. A lesson runs in a session of its own, while the learner's waits untouched.

mod bookmark;
mod lesson;
mod marking;
mod meaning;
mod rehearsal;
mod subject;

use std::path::PathBuf;
use std::sync::Arc;

pub use lesson::LESSONS;

use super::{Block, Host, Problem, Report, Session, Table, Tone};
use bookmark::Bookmark;
use lesson::Step;
use marking::{Mark, Task};
use rehearsal::Quiet;

/// What errors call the lines of a lesson.
const SOURCE: &str = "<tutorial>";

/// The learner's progress, and their own session while a lesson runs.
#[derive(Default)]
pub struct Tutor {
    /// Where progress is kept between runs.
    file: Option<PathBuf>,
    /// `None` until the file has been read.
    bookmark: Option<Bookmark>,
    own: Option<Box<Session>>,
    /// The lesson's own session when the open task is set.
    start: Option<Box<Session>>,
    /// The session before the line that is being marked.
    before: Option<Box<Session>>,
    has_hinted: bool,
}

impl Tutor {
    pub fn keeping_progress_in(file: Option<PathBuf>) -> Self {
        Self { file, ..Self::default() }
    }

    pub fn is_teaching(&self) -> bool {
        self.own.is_some()
    }

    fn bookmark(&mut self) -> &mut Bookmark {
        let saved = || self.file.as_deref().and_then(Bookmark::read).unwrap_or_default();
        self.bookmark.get_or_insert_with(saved)
    }

    /// The step that the learner is working on.
    fn step(&mut self) -> Result<&'static Step, Problem> {
        let step = if self.is_teaching() { self.bookmark().step() } else { None };
        step.ok_or_else(|| Problem::new("no task is open").with_help("`tutorial` gives one"))
    }

    /// An empty report with the fields that say where the learner is.
    fn report(&mut self, event: &str) -> Report {
        let mut report = Report { command: "tutorial", ..Report::default() };
        let bookmark = self.bookmark();
        report.field("event", event);
        report.field("lesson", bookmark.lesson().name);
        report.field("step", bookmark.step().map(|_| bookmark.step + 1));
        report
    }

    /// The report on an attempt that has not solved the task.
    fn not_yet(&mut self, fault: String, advice: &str) -> Report {
        let mut report = self.report("wrong");
        report.blocks.push(Block::Gap);
        report.verdict(Tone::Doubt, "Not yet", fault);
        report.say(format!("{advice}, or ask for a `hint`."));
        report
    }

    /// The table of lessons.
    pub fn list(&mut self) -> Report {
        let mut report = self.report("list");
        let bookmark = self.bookmark();
        let mut table = Table::new("", &["#", "lesson", "about", "progress"]);
        for (position, lesson) in LESSONS.iter().enumerate() {
            let progress = match bookmark.step() {
                Some(_) if position == bookmark.lesson && bookmark.step > 0 => {
                    format!("{} of {}", bookmark.step, lesson.steps.len())
                }
                _ if bookmark.finished.contains(&position) => "done".into(),
                _ => String::new(),
            };
            table.row([&(position + 1).to_string(), lesson.name, lesson.title, &progress]);
        }
        report.table(table.without_empty_columns());
        report.say("`tutorial NUMBER` starts one.");
        report.field("lessons", LESSONS.iter().map(|lesson| lesson.name).collect::<Vec<_>>());
        report
    }

    /// A hint the first time, and then an answer.
    pub fn hint(&mut self) -> Result<Report, Problem> {
        let (step, mut report) = (self.step()?, self.report("hint"));
        if std::mem::replace(&mut self.has_hinted, true) {
            report.verdict(Tone::Doubt, "One answer", "type this, or `skip` to have it typed.");
            add_lines(&mut report, &step.answer);
            report.field("answer", &*step.answer);
        } else {
            report.verdict(Tone::Doubt, "Hint", &step.hint);
            report.say("Another `hint` shows an answer.");
        }
        Ok(report)
    }
}

impl Session {
    /// Shows the open task, or goes to where the learner left off.
    pub(super) fn resume_lesson(&mut self, host: &mut dyn Host) -> Result<Report, Problem> {
        let bookmark = self.tutor.bookmark().clone();
        match (bookmark.step(), bookmark.next_lesson()) {
            (Some(_), _) if self.tutor.is_teaching() => {
                let mut report = self.tutor.report("task");
                add_task(&mut report, &bookmark);
                Ok(report)
            }
            (Some(_), _) => self.open_step(bookmark.lesson, bookmark.step, host),
            (None, Some(next)) => self.open_step(next, 0, host),
            (None, None) => Ok(self.tutor.list()),
        }
    }

    /// Goes to a step, with the declarations that the lesson's own answers lead to.
    pub(super) fn open_step(
        &mut self,
        lesson: usize,
        step: usize,
        host: &mut dyn Host,
    ) -> Result<Report, Problem> {
        let is_entering = !self.tutor.is_teaching();
        let bookmark = Bookmark { lesson, step, ..self.tutor.bookmark().clone() };
        self.replay(&bookmark)?;
        self.keep_place(bookmark.clone(), host);
        let mut report = self.tutor.report("task");
        if is_entering {
            report.say(
                "Type what each task asks for; every other command works too. `hint` helps, \
                 `skip` does a task for you, and `tutorial list` shows the lessons. Your own \
                 statements are put aside until `tutorial stop`.",
            );
        }
        if step > 0 {
            report.say("The statements of the earlier steps are in place; `show` lists them.");
        }
        add_task(&mut report, &bookmark);
        Ok(report)
    }

    /// Takes back all that the learner did in the open step.
    pub(super) fn retry_step(&mut self, host: &mut dyn Host) -> Result<Report, Problem> {
        self.tutor.step()?;
        let Bookmark { lesson, step, .. } = *self.tutor.bookmark();
        self.open_step(lesson, step, host)
    }

    /// Runs the lesson's answer in the learner's sight, and goes on.
    pub(super) fn skip_step(&mut self, host: &mut dyn Host) -> Result<Report, Problem> {
        let (step, bookmark) = (self.tutor.step()?, self.tutor.bookmark().clone());
        self.replay(&bookmark)?;
        let mut echo = self.tutor.report("answer");
        echo.say("One answer:");
        add_lines(&mut echo, &step.answer);
        echo.field("answer", &*step.answer);
        host.report(&echo, &self.settings).map_err(Problem::new)?;
        self.run_unmarked(&step.answer, host)?;
        self.advance("skipped", host)
    }

    /// Gives the learner their own session back.
    pub(super) fn stop_lesson(&mut self) -> Result<Report, Problem> {
        let own = self.tutor.own.take().ok_or_else(|| Problem::new("no lesson is running"))?;
        self.switch_to(*own);
        let mut report = self.tutor.report("stopped");
        let summary = self.declarations.summary();
        report.say(format!("Back in your own session, with {summary}. `tutorial` resumes."));
        Ok(report)
    }

    /// Tells the learner what the line that has just run means for the open task. A command comes
    /// with its report and its argument.
    pub(super) fn mark_line(
        &mut self,
        command: Option<(&Report, &str)>,
        is_change: bool,
        host: &mut dyn Host,
    ) -> Result<(), Problem> {
        let is_own = command.is_some_and(|(report, _)| report.command == "tutorial");
        if !self.tutor.is_teaching() || is_own || self.has_quit || !self.loading.is_empty() {
            return Ok(());
        }
        let open = self.tutor.bookmark().step().zip(self.tutor.start.as_deref());
        let Some(task) = open.and_then(|(step, start)| Task::new(step, start)) else {
            return Ok(());
        };
        let mark = match command {
            Some((report, argument)) if !is_change => task.mark_command(self, report, argument),
            _ => task.mark_change(self),
        };
        let report = match mark {
            Mark::Unrelated => None,
            Mark::Right => Some(self.advance("right", host)?),
            Mark::Wrong(fault) => Some(self.tutor.not_yet(fault, "Try again")),
            Mark::Partial(fault) => Some(self.tutor.not_yet(fault, "Your line stays. Add to it")),
            Mark::Harmful(fault) => {
                if let Some(before) = self.tutor.before.take() {
                    self.switch_to(*before);
                }
                Some(self.tutor.not_yet(fault, "Your change is taken back. Try again"))
            }
        };
        self.tutor.before = Some(Box::new(self.copy()));
        report.map_or(Ok(()), |report| host.report(&report, &self.settings).map_err(Problem::new))
    }

    /// Closes the open step, and opens the next if there is one.
    fn advance(&mut self, event: &str, host: &mut dyn Host) -> Result<Report, Problem> {
        let (step, mut bookmark) = (self.tutor.step()?, self.tutor.bookmark().clone());
        bookmark.step += 1;
        let mut is_replaced = false;
        if let Some(next) = bookmark.step() {
            let start = Self::at(&bookmark)?;
            let budget = self.reading_budget();
            is_replaced = self.run_unmarked(&next.given, &mut Quiet::default()).is_err()
                || self.declarations.script(&budget) != start.declarations.script(&budget);
            if is_replaced {
                self.switch_to(start.copy());
            }
            self.tutor.start = Some(Box::new(start));
        } else {
            bookmark.finished.insert(bookmark.lesson);
        }
        self.keep_place(bookmark.clone(), host);
        let mut report = self.tutor.report(event);
        report.blocks.push(Block::Gap);
        report.verdict(Tone::Yes, if event == "right" { "Right" } else { "Done" }, &step.then);
        if is_replaced {
            report.say("The next step starts from the lesson's own statements; `show` lists them.");
        }
        add_task(&mut report, &bookmark);
        Ok(report)
    }

    /// The session of a lesson as it is when the bookmark's task is set.
    fn at(bookmark: &Bookmark) -> Result<Self, Problem> {
        let mut fresh = Self::default();
        let scripts = bookmark.lesson().steps.iter().flat_map(|step| [&step.given, &step.answer]);
        for script in scripts.take(2 * bookmark.step + 1) {
            fresh.run(SOURCE, script, &mut Quiet::default())?;
        }
        Ok(fresh)
    }

    /// Makes this the session of the bookmark's task, and puts the learner's own aside.
    fn replay(&mut self, bookmark: &Bookmark) -> Result<(), Problem> {
        let start = Self::at(bookmark)?;
        let left = self.switch_to(start.copy());
        self.tutor.own.get_or_insert(Box::new(left));
        self.tutor.start = Some(Box::new(start));
        Ok(())
    }

    /// Goes on in `other`, with what belongs to the whole run, and returns the session so far.
    fn switch_to(&mut self, other: Self) -> Self {
        let (settings, monitor) = (self.settings.clone(), Arc::clone(&self.monitor));
        let (status, tutor) = (self.status, std::mem::take(&mut self.tutor));
        std::mem::replace(self, Self { settings, monitor, status, tutor, ..other })
    }

    /// Does the work without marking the lines that it runs.
    pub(super) fn unmarked<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let start = self.tutor.start.take();
        let outcome = work(self);
        self.tutor.start = start;
        outcome
    }

    fn run_unmarked(&mut self, script: &str, host: &mut dyn Host) -> Result<(), Problem> {
        self.unmarked(|session| session.run(SOURCE, script, host))
    }

    fn keep_place(&mut self, bookmark: Bookmark, host: &mut dyn Host) {
        if let Some(Err(fault)) = self.tutor.file.as_deref().map(|file| bookmark.write(file)) {
            host.warn(
                &Problem::new(format!("your progress is not saved: {fault}")),
                &self.settings,
            );
            self.tutor.file = None;
        }
        (self.tutor.bookmark, self.tutor.has_hinted) = (Some(bookmark), false);
        self.tutor.before = Some(Box::new(self.copy()));
    }
}

/// Adds the bookmark's step, or what comes after its lesson.
fn add_task(report: &mut Report, bookmark: &Bookmark) {
    let (lesson, number) = (bookmark.lesson(), bookmark.lesson + 1);
    let Some(step) = bookmark.step() else {
        report.heading(format!("That ends lesson {number}"));
        let onwards = match bookmark.next_lesson() {
            Some(next) => format!("`tutorial` starts lesson {}: {}", next + 1, LESSONS[next].title),
            None => "You have done them all".into(),
        };
        return report.say(format!("{onwards}. `tutorial stop` returns to your own session."));
    };
    let (at, steps) = (bookmark.step + 1, lesson.steps.len());
    report.heading(format!("Lesson {number}, step {at} of {steps}: {}", lesson.title));
    for paragraph in step.explanation.lines() {
        report.say(paragraph);
        report.blocks.push(Block::Gap);
    }
    if !step.given.is_empty() {
        report.say("Already typed for you:");
        add_lines(report, &step.given);
    }
    report.verdict(Tone::Doubt, "Your turn", &step.task);
    report.field("task", &*step.task);
}

fn add_lines(report: &mut Report, lines: &str) {
    report.verbatim(format!("    {}", lines.replace('\n', "\n    ")));
}
