//! Side questions that get only a short look, as their answers only add a remark to a verdict.

use super::Semantics;
use super::schedule::Schedule;
use crate::automaton::Outcome;
use crate::budget::Budget;
use crate::logic::{KnowledgeBase, Query, StatementId};
use crate::reduce::{self, Profile};

/// The ticks that a look takes at most.
const GLANCE: u64 = 500_000;

/// Whether a short look shows that the knowledge base has no model.
pub fn is_plainly_inconsistent(kb: &KnowledgeBase, semantics: Semantics, budget: &Budget) -> bool {
    let look =
        || Schedule::new(kb, &Query::default(), semantics, budget)?.next(budget)?.1.test(&[]);
    kb.statements.len() < GLANCE as usize / 100
        && matches!(budget.within(GLANCE, look), Ok(Some(Outcome::Empty(_))))
}

/// The statements because of which there may be no verdict however long one waits, if a short look
/// finds them.
pub fn undecidable_part(kb: &KnowledgeBase) -> Vec<StatementId> {
    let budget = Budget::unlimited();
    let normal = budget.within(GLANCE, || reduce::normalise(kb, &Query::default(), &budget));
    normal.ok().flatten().map(|normal| Profile::new(kb, &normal).undecidable()).unwrap_or_default()
}
