//! Questions about a knowledge base, answered by the automaton and by the search for models.

mod answers;
mod causes;
mod check;
mod classify;
mod contradiction;
mod decide;
mod run;
mod tuples;

mod accepted;
mod glance;
mod justify;
mod miss;
mod proof;
mod prover;
mod question;
mod relevance;
mod replay;
mod roll;
mod schedule;
mod types;
mod verdict;

pub use answers::{Answers, answers};
pub use causes::causes;
pub use check::check;
pub use classify::{Classes, classify};
pub use contradiction::{Contradiction, Fact, Premises, contradiction};
pub use decide::Close;
pub use glance::{is_plainly_inconsistent, undecidable_part};
pub use tuples::{Tuple, instantiate};

pub use justify::{Explanation, Justification, Justifier, Statements, with_disjuncts};
pub use miss::{Miss, nearest_misses};
pub use proof::{Proof, prove};
pub use question::{with_instance, with_violation};
pub use replay::{Round, fold_steps, replay};
pub use run::{RunGraph, RunNode};
pub use schedule::{precision, prepare, timed};
pub use types::{Fate, census, members};
pub use verdict::*;

#[cfg(test)]
mod tests;
