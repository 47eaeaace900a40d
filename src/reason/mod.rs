//! Questions about a knowledge base, answered by the automaton and by the search for models.

mod check;
mod decide;
mod verdict;

pub use check::check;
pub use verdict::*;
