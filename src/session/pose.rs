//! Turns any question into one of entailment, and puts it.

use std::sync::Arc;

use super::commands::Outcome;
use super::{Call, Question, Report};
use crate::logic::{Axiom, KnowledgeBase, Query};
use crate::reason::{self, Evidence, Options, Verdict};
use crate::syntax::Diagnostic;

/// A question as a knowledge base and a query.
pub struct Posed {
    /// The statements from `given` on belong to the question.
    pub kb: Arc<KnowledgeBase>,
    pub given: usize,
    pub query: Query,
}

impl Call<'_> {
    /// Poses the question.
    pub fn pose(&self, question: &Question) -> Result<Posed, Diagnostic> {
        let (mut kb, mut query) = (Arc::clone(&self.scope.kb), Query::default());
        let given = kb.statements.len();
        match question {
            Question::Query { query: asked, .. } => query = asked.clone(),
            Question::Consistency => {}
            Question::Class(class) => {
                _ = reason::with_instance(Arc::make_mut(&mut kb), *class, None)
            }
            Question::Axiom(axiom) => {
                if !reason::with_violation(Arc::make_mut(&mut kb), axiom) {
                    return Err(
                        self.error("an axiom that compares data properties cannot be asked about")
                    );
                }
            }
        }

        Ok(Posed { kb, given, query })
    }

    pub fn verdict(&self, posed: &Posed, options: &Options) -> Verdict {
        match reason::check(&posed.kb, &posed.query, options, &self.budget) {
            Verdict::Unknown(doubt) => Verdict::Unknown(doubt.within(&self.scope.kb)),
            verdict => verdict,
        }
    }

    /// Decides the question and reports the verdict.
    pub fn answer(&mut self, question: Question) -> Outcome {
        let (posed, options) = (self.pose(&question)?, self.options());
        let verdict = self.verdict(&posed, &options);
        let is_vacuous = matches!(verdict, Verdict::Entailed)
            && !matches!(question, Question::Consistency)
            && reason::is_plainly_inconsistent(&self.scope.kb, options.semantics, &self.budget);
        let mut report = self.tell(question, &posed, options, verdict);
        if is_vacuous {
            report.field("inconsistent", true);
            report.say(
                "There is no such model at all: the statements are inconsistent. `why \
                 inconsistent` tells more.",
            );
        }
        Ok(report)
    }

    /// Reports a verdict, and names the element that an axiom fails at or that a class holds.
    pub fn tell(
        &mut self,
        question: Question,
        posed: &Posed,
        options: Options,
        verdict: Verdict,
    ) -> Report {
        let example = match (
            &verdict,
            posed.kb.statements.get(posed.given).map(|statement| &statement.axiom),
        ) {
            (
                Verdict::NotEntailed(Evidence::Model { model, .. }),
                Some(Axiom::Member(_, individual)),
            ) => model.interpretation().element_of(*individual),
            _ => None,
        };
        let lead = if matches!(question, Question::Class(_)) {
            "The instance is"
        } else {
            "The axiom fails at"
        };
        // Unlike a witness, a run needs the question's own individuals, to say which nodes are one.
        if posed.kb.statements.len() > posed.given
            && let Verdict::NotEntailed(Evidence::TooLarge(_) | Evidence::Infinite(_)) = verdict
        {
            Arc::make_mut(&mut self.scope.kb).vocabulary = posed.kb.vocabulary.clone();
        }
        let mut report = self.conclude(question, options, verdict);
        if let Some((element, witness)) = example.zip(self.session.witness.as_ref()) {
            report.field("element", &*witness.element_names_by(str::to_owned)[element.index()]);
            report.say(format!("{lead} {}.", witness.element_names()[element.index()]));
        }
        report
    }
}
