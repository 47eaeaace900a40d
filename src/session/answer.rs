//! Questions, their verdicts, and how a verdict is told.

use std::sync::Arc;

use serde_json::Value;

use super::doubt::{explain_doubt, reason};
use super::run_view::{RunView, run_field};
use super::{Block, Call, Declarations, Report, Settings, Tone, Witness, count};
use crate::logic::{Axiom, Concept, ConceptId, NameId, Query};
use crate::reason::{Evidence, Options, Semantics, Verdict};
use crate::syntax::Style;

/// Something that has a verdict. "Entailed" means inconsistent for [`Question::Consistency`], and
/// unsatisfiable for [`Question::Class`].
#[derive(Clone, Debug)]
pub enum Question {
    Query { name: String, query: Query },
    Axiom(Axiom),
    Class(ConceptId),
    Consistency,
}

/// A question with its verdict.
pub struct Answer {
    pub question: Question,
    pub options: Options,
    pub verdict: Verdict,
    /// The declarations that the question was put to, with the question's own names.
    pub scope: Declarations,
    pub(super) revision: u64,
}

impl Call<'_> {
    /// Makes this the latest answer, and its counter-model the current witness. Both speak the
    /// vocabulary of [`Call::scope`].
    pub fn remember(
        &mut self,
        question: Question,
        options: Options,
        verdict: Verdict,
    ) -> Arc<Answer> {
        self.session.stepping.take_if(|test| test.is_about(&question, options.semantics));
        let (scope, revision) = (self.scope.clone(), self.session.journal.revision);
        let answer = Arc::new(Answer { question, options, verdict, scope, revision });
        self.session.witness = match &answer.verdict {
            Verdict::NotEntailed(Evidence::Model { model, .. }) => {
                let title = answer.witness_title(self.session.settings.style());
                Some(Arc::new(Witness::new(&answer.scope, model.interpretation().clone(), title)))
            }
            _ => None,
        };
        (self.session.latest, self.session.root_cause) = (Some(Arc::clone(&answer)), None);
        answer
    }

    /// Makes this unsatisfiable class what a `why` without an argument explains.
    pub fn remember_root_cause(&mut self, name: NameId) {
        let (mut scope, revision) = (self.scope.clone(), self.session.journal.revision);
        let class = Arc::make_mut(&mut scope.kb).vocabulary.add_concept(Concept::Name(name));
        let (question, options, verdict) =
            (Question::Class(class), self.options(), Verdict::Entailed);
        self.session.root_cause =
            Some(Arc::new(Answer { question, options, verdict, scope, revision }));
    }

    /// Remembers a verdict, and reports it with its witness, its run or the reason for doubt.
    pub fn conclude(&mut self, question: Question, options: Options, verdict: Verdict) -> Report {
        let answer = self.remember(question, options, verdict);
        let mut report = answer.report(&self.session.settings);
        report.field("witness", Value::Null);
        report.blocks.extend(self.session.witness.clone().map(Block::Witness));
        answer.add_run(&mut report, &self.session.settings);
        report
    }
}

impl Answer {
    /// The verdict in words, such as "not entailed". JSON has hyphens for its spaces.
    pub fn word(&self) -> &'static str {
        let [entailed, not_entailed] = match self.question {
            Question::Query { .. } | Question::Axiom(_) => ["entailed", "not entailed"],
            Question::Class(_) => ["unsatisfiable", "satisfiable"],
            Question::Consistency => ["inconsistent", "consistent"],
        };
        match self.verdict {
            Verdict::Entailed => entailed,
            Verdict::NotEntailed(_) => not_entailed,
            Verdict::Unknown(_) => "unknown",
        }
    }

    /// What was asked about.
    pub fn subject(&self, style: Style) -> String {
        let printer = self.scope.printer(style);
        match &self.question {
            Question::Query { name, .. } => name.clone(),
            Question::Axiom(axiom) => printer.axiom(axiom),
            Question::Class(class) => printer.concept(*class),
            Question::Consistency => "the knowledge base".into(),
        }
    }

    pub fn witness_title(&self, style: Style) -> String {
        let subject = self.subject(style);
        match self.question {
            Question::Query { .. } | Question::Axiom(_) => format!("a counter-model for {subject}"),
            Question::Class(_) => format!("a model with an instance of {subject}"),
            Question::Consistency => "a model of the knowledge base".into(),
        }
    }

    /// The verdict's sentence and its JSON fields, with the reason if it is unknown.
    pub fn report(&self, settings: &Settings) -> Report {
        let mut report = Report::default();
        let subject = self.subject(settings.style());
        match self.question {
            Question::Query { .. } => report.field("query", &*subject),
            Question::Axiom(_) => report.field("axiom", self.subject(Style::Portable)),
            Question::Class(_) => report.field("concept", self.subject(Style::Portable)),
            Question::Consistency => {}
        }
        let is_finite = self.options.semantics == Semantics::Finite;
        report.field("semantics", semantics_word(self.options.semantics));
        report.field("verdict", self.word().replace(' ', "-"));
        let model = if is_finite { "finite model" } else { "model, finite or infinite," };
        let is_positive = matches!(self.question, Question::Query { .. } | Question::Axiom(_));
        let (yes, no) = if is_positive { (Tone::Yes, Tone::No) } else { (Tone::No, Tone::Yes) };
        let (tone, sentence) = match &self.verdict {
            Verdict::Entailed => (
                yes,
                match self.question {
                    Question::Query { .. } => format!("every {model} matches {subject}."),
                    Question::Axiom(_) => format!("every {model} satisfies {subject}."),
                    Question::Class(_) => format!("no {model} has an instance of {subject}."),
                    Question::Consistency => format!("no {model} satisfies all statements."),
                },
            ),
            Verdict::NotEntailed(evidence) => {
                let title = self.witness_title(settings.style());
                (
                    no,
                    match evidence {
                        Evidence::Model { model, .. } => {
                            let model = model.interpretation();
                            let size = count(model.object_count(), "element");
                            format!("here is {title}, with {size}.")
                        }
                        Evidence::TooLarge(_) => {
                            format!("there is {title}, too large to write out.")
                        }
                        Evidence::Infinite(_) => {
                            format!("there is {title}, which may be infinite.")
                        }
                    },
                )
            }
            Verdict::Unknown(doubt) => (Tone::Doubt, format!("{}.", reason(doubt))),
        };
        report.verdict(tone, self.word(), sentence);
        if let Verdict::Unknown(doubt) = &self.verdict {
            explain_doubt(&mut report, doubt, &self.scope, settings);
        }
        report
    }

    /// Adds the run that stands in for a witness, if there is one.
    pub fn add_run(&self, report: &mut Report, settings: &Settings) {
        let (run, cause, explanation) = match &self.verdict {
            Verdict::NotEntailed(Evidence::TooLarge(run)) => {
                let limit = count(self.options.witness_limit, "element");
                let text = format!(
                    "The witness would have more than {limit} (`set witness-limit`), so the \
                     verdict rests on this run of the automaton."
                );
                (run, "too-large", text)
            }
            Verdict::NotEntailed(Evidence::Infinite(run)) => {
                (run, "infinite", "This run of the automaton describes one.".to_owned())
            }
            _ => return,
        };
        report.say(format!(
            "{explanation} Unravel it into a tree: each edge to an unnamed node leads to new \
             copies of that node."
        ));
        for table in RunView::new(run, &self.scope, self.scope.printer(settings.style())).tables() {
            report.table(table);
        }
        report.field("no-witness", cause);
        report.field("run", run_field(run, &self.scope.kb));
    }
}

/// The word for the JSON field `semantics`.
pub fn semantics_word(semantics: Semantics) -> &'static str {
    if semantics == Semantics::Finite { "finite" } else { "unrestricted" }
}
