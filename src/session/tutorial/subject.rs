//! What a command was asked about, apart from how it was spelled.

use serde_json::Value;

use super::meaning::{are_equivalent, query_line, statement_line};
use crate::session::{Question, Report, Session};

/// What a command was asked about.
pub enum Subject {
    /// Whether this line, a statement or a query, holds.
    Claim(String),
    /// Which elements this concept has.
    Elements(String),
}

impl Subject {
    /// The subject of the command that has just run in the session, if it has one.
    pub fn of(session: &Session, report: &Report, argument: &str) -> Option<Self> {
        let (scope, has) = (&session.declarations, |field| report.fields.contains_key(field));
        let text = |field| report.fields.get(field).and_then(Value::as_str);
        if has("extension") {
            return Some(Self::Elements(argument.into()));
        }
        if let Some(query) = text("query").or(has("matches").then_some(argument)) {
            return Some(Self::Claim(query_line(scope, query)));
        }
        if let Some(concept) = text("concept") {
            return Some(Self::Claim(format!("axiom ({concept}) <= bottom")));
        }
        let latest = session.latest.as_ref().filter(|_| has("axiom"))?;
        let Question::Axiom(axiom) = &latest.question else { return None };
        Some(Self::Claim(statement_line(&latest.scope, axiom)))
    }

    /// Whether the two come to the same whatever is stated, with the names of the session.
    pub fn is_same(&self, other: &Self, session: &Session) -> bool {
        let line = |subject: &Self, beside: &Self| match (subject, beside) {
            (Self::Claim(line), _) => [line.clone()],
            (Self::Elements(concept), Self::Elements(_)) => [format!("assert ({concept})(_:it)")],
            (Self::Elements(concept), Self::Claim(_)) => [format!("query it: ({concept})(?x)")],
        };
        are_equivalent(session, &line(self, other), &line(other, self))
    }
}
