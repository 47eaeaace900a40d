//! Whether a task is solved. That depends on what the learner's lines mean, not on their spelling.
//!
//! A change may stay only if the lesson's answer still solves the task after it.

use serde_json::Value;

use super::lesson::{Condition, Step};
use super::meaning::{are_equivalent, query_line, statement_lines};
use super::subject::Subject;
use crate::session::{Report, Session};
use crate::syntax::all_names;

/// The commands that give a verdict on a question, so that one can stand for another.
const DECIDING: [&str; 5] = ["check", "entails", "compare", "satisfiable", "why"];

/// The fields that hold the outcome of a question.
const OUTCOMES: [&str; 5] = ["verdict", "finite", "unrestricted", "answers", "roots"];

const LOST: &str = "the lesson still needs what that took away.";
const NEEDLESS: &str = "this task is about the statements as they are, and needs no new one.";
const IN_THE_WAY: &str = "that would get in the way of the task.";
const UNDECIDED: &str = "that ended without a result.";

/// What a line means for the task.
pub enum Mark {
    Right,
    /// A command that misses the task, and why.
    Wrong(String),
    /// A change that may stay, and what is still missing.
    Partial(String),
    /// A change that has to be taken back, and why.
    Harmful(String),
    /// The learner is looking around.
    Unrelated,
}

/// A step, with the lesson's own session before and after its answer.
pub struct Task<'a> {
    step: &'a Step,
    start: &'a Session,
    goal: Session,
    /// What the answer reports.
    report: Report,
}

impl<'a> Task<'a> {
    /// The task of the step, unless its answer fails in `start`.
    pub fn new(step: &'a Step, start: &'a Session) -> Option<Self> {
        let (goal, report) = start.after(&step.answer)?;
        Some(Self { step, start, goal, report })
    }

    /// Marks a command that has changed no declaration.
    pub fn mark_command(&self, session: &Session, report: &Report, argument: &str) -> Mark {
        let wants = &self.step.wants;
        let (is_wanted, is_deciding) =
            (wants.contains(&report.command), DECIDING.contains(&report.command));
        let Some(first) = wants.first().filter(|_| is_wanted || is_deciding) else {
            return Mark::Unrelated;
        };
        let is_on_subject = self.is_on_subject(session, report, argument);
        if !is_wanted && !is_on_subject {
            return Mark::Unrelated;
        }
        if !is_wanted && !wants.contains(&"entails") {
            return Mark::Wrong(format!("the question is right, but this task takes `{first}`."));
        }
        if !is_on_subject && !self.step.other.is_empty() {
            return Mark::Wrong(self.step.other.clone());
        }
        if OUTCOMES.iter().any(|&name| report.fields.get(name).is_some_and(|it| it == "unknown")) {
            return Mark::Wrong(UNDECIDED.into());
        }
        let unmet = self.step.needs.iter().find(|need| !has_field(report, need.test));
        unmet.map_or(Mark::Right, |need| Mark::Wrong(need.sentence.clone()))
    }

    /// Marks a line that has changed the declarations.
    pub fn mark_change(&self, session: &Session) -> Mark {
        let [before, wanted, now] =
            [self.start, &self.goal, session].map(|it| statement_lines(&it.declarations));
        let keeps_all = |lines: &[String]| before.iter().all(|line| lines.contains(line));
        if keeps_all(&wanted) && !keeps_all(&now) {
            return Mark::Harmful(LOST.into());
        }
        if !self.step.wants.is_empty() {
            let is_aside = now.iter().skip(before.len()).all(|line| self.has_new_name(line));
            return match () {
                () if !is_aside => Mark::Harmful(NEEDLESS.into()),
                () if !self.keeps_outcome(session) => Mark::Harmful(IN_THE_WAY.into()),
                () => Mark::Unrelated,
            };
        }
        let failed = self.step.probes.iter().find(|probe| !passes(session, probe));
        if failed.is_none() && self.is_reached(session) {
            return Mark::Right;
        }
        let sentence = failed.map_or(&self.step.other, |probe| &probe.sentence).clone();
        let can_go_on = session.after(&self.step.answer).is_some_and(|it| self.is_reached(&it.0));
        let is_about_statements = wanted != before;
        let has_new_queries = session.declarations.queries != self.start.declarations.queries;
        match (now != before, is_about_statements) {
            (true, true) if can_go_on => Mark::Partial(sentence),
            (true, true) => Mark::Harmful(sentence),
            (true, false) => Mark::Harmful(NEEDLESS.into()),
            (false, false) if has_new_queries => Mark::Harmful(sentence),
            (false, _) if can_go_on => Mark::Unrelated,
            (false, _) => Mark::Harmful(IN_THE_WAY.into()),
        }
    }

    /// Whether the command that has just run was asked what the answer asks.
    fn is_on_subject(&self, session: &Session, report: &Report, argument: &str) -> bool {
        let wanted = Subject::of(&self.goal, &self.report, self.argument());
        let both = wanted.zip(Subject::of(session, report, argument));
        both.is_some_and(|(wanted, asked)| wanted.is_same(&asked, session))
    }

    /// The answer without its command.
    fn argument(&self) -> &str {
        self.step.answer.split_once(' ').map_or("", |(_, argument)| argument)
    }

    /// Whether the line has a name that the lesson has not.
    fn has_new_name(&self, line: &str) -> bool {
        let count = |session: &Session| all_names(&session.declarations.kb.vocabulary).count();
        self.start.after(line).is_none_or(|(after, _)| count(&after) > count(self.start))
    }

    /// Whether the answer, run in the session, is right and has the outcome that the lesson tells.
    fn keeps_outcome(&self, session: &Session) -> bool {
        session.after(&self.step.answer).is_some_and(|(after, report)| {
            OUTCOMES.iter().all(|&name| report.fields.get(name) == self.report.fields.get(name))
                && matches!(self.mark_command(&after, &report, self.argument()), Mark::Right)
        })
    }

    /// Whether the statements and the lesson's queries say just what they do after the answer.
    fn is_reached(&self, session: &Session) -> bool {
        let (goal, now) = (&self.goal.declarations, &session.declarations);
        let has_query = |name: &String| {
            now.queries.contains_key(name)
                && are_equivalent(session, &[query_line(goal, name)], &[query_line(now, name)])
        };
        now.kb.unique_names == goal.kb.unique_names
            && now.kb.not_understood.is_empty()
            && goal.queries.keys().all(has_query)
            && are_equivalent(session, &statement_lines(goal), &statement_lines(now))
    }
}

/// Whether the probe's lines run on a copy of the session, and the last reports what it should.
fn passes(session: &Session, probe: &Condition) -> bool {
    let (lines, field) = probe.test.split_once(" => ").unwrap_or((probe.test, ""));
    session.after(&lines.replace("; ", "\n")).is_some_and(|(_, report)| has_field(&report, field))
}

/// Whether the report meets `field=value` or `field>=number`. One without that field does.
fn has_field(report: &Report, test: &str) -> bool {
    let Some((name, wanted)) = test.split_once('=') else { return true };
    match report.fields.get(name.trim_end_matches('>')) {
        None => true,
        Some(found) if name.ends_with('>') => found.as_u64() >= wanted.parse().ok(),
        Some(Value::String(found)) => found == wanted,
        Some(found) => wanted.parse::<Value>().is_ok_and(|wanted| wanted == *found),
    }
}
