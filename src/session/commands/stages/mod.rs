//! The commands that walk through the proof: one for each reduction, and the tables.

mod bags;
mod choices;
mod decompose;
mod fragments;
mod localize;
mod logic;
mod narrator;
mod nominals;
mod normalise;
mod page;
mod pipeline;
mod roles;
mod states;
mod step;
mod types;

use std::rc::Rc;

pub use decompose::{DECOMPOSE, exported_decomposition};
pub use fragments::FRAGMENTS;
pub use localize::LOCALIZE;
pub use logic::LOGIC;
pub use nominals::ELIMINATE_NOMINALS;
pub use normalise::{NORMALISE, STICKIFY};
pub use pipeline::PIPELINE;
pub use roles::ELIMINATE_ROLES;
pub use states::STATES;
pub use step::{STEP, Stepping};
pub use types::TYPES;

use super::{Flag, Outcome};
use crate::budget::Stop;
use crate::logic::Query;
use crate::reason::{self, Doubt};
use crate::reduce::{self, Precision, Sticky};
use crate::session::answer::semantics_word;
use crate::session::doubt::tell_doubt;
use crate::session::{Call, Problem, Report};
use crate::syntax::Diagnostic;

const EXACT: Flag =
    Flag::switch("exact", "show the exact problem where a weaker one is tried first");

/// Why a command has no report.
enum Halt {
    Stopped(Stop),
    Failed(Problem),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

impl From<Problem> for Halt {
    fn from(problem: Problem) -> Self {
        Self::Failed(problem)
    }
}

impl From<Diagnostic> for Halt {
    fn from(error: Diagnostic) -> Self {
        Self::Failed(error.into())
    }
}

type Attempt = Result<Report, Halt>;

/// Runs a command. One that meets a limit says "unknown", as `check` does.
fn attempt(call: &mut Call, command: fn(&mut Call) -> Attempt) -> Outcome {
    match command(call) {
        Ok(report) => Ok(report),
        Err(Halt::Failed(problem)) => Err(problem),
        Err(Halt::Stopped(stop)) => {
            let mut report = Report::default();
            tell_doubt(&mut report, &Doubt::Stopped(stop), call);
            Ok(report)
        }
    }
}

/// The query that a command is about. With none, it is about consistency.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Topic {
    name: Option<String>,
    query: Query,
}

impl Topic {
    /// The query that the argument gives, or the latest, if there is any.
    fn read(call: &mut Call) -> Result<Self, Diagnostic> {
        if call.tokens.is_empty() && call.scope.queries.is_empty() {
            return Ok(Self::default());
        }
        call.query().map(|(name, query)| Self { name: Some(name), query })
    }

    /// Such as "the query cycle".
    fn title(&self) -> String {
        let named = |name| format!("the query {name}");
        self.name.as_ref().map_or("the knowledge base".into(), named)
    }

    fn sticky(&self, call: &Call) -> Result<Rc<Sticky>, Stop> {
        Ok(reduce::stickify(reduce::normalise(&call.scope.kb, &self.query, &call.budget)?))
    }

    /// The sticky form, and the precision at which to go on.
    fn start(&self, call: &Call) -> Result<(Rc<Sticky>, Precision), Stop> {
        let sticky = self.sticky(call)?;
        let precision = reason::precision(&sticky, call.has("exact"), &call.budget)?;
        Ok((sticky, precision))
    }
}
