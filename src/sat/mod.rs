//! Propositional satisfiability behind one small trait, and cardinality encodings.

pub mod cardinality;
mod dense;
mod sparse;

use std::ops::Not;

pub use dense::Dense;
pub use sparse::Sparse;

use crate::budget::{Budget, Stop};
use crate::index::index_type;

index_type! {
    /// A propositional variable.
    Var
}

impl Var {
    #[inline]
    pub const fn positive(self) -> Lit {
        Lit(2 * self.0)
    }

    #[inline]
    pub const fn negative(self) -> Lit {
        Lit(2 * self.0 + 1)
    }

    /// The literal that says that the variable has this truth value.
    #[inline]
    pub const fn signed(self, truth: bool) -> Lit {
        if truth { self.positive() } else { self.negative() }
    }
}

/// A variable or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(u32);

impl Lit {
    #[inline]
    pub const fn var(self) -> Var {
        Var(self.0 / 2)
    }

    #[inline]
    pub const fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// This literal if `truth`, and else its negation.
    #[inline]
    pub fn signed(self, truth: bool) -> Self {
        if truth { self } else { !self }
    }

    /// A dense index over both literals of all variables.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Lit {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// An incremental solver.
pub trait Solver {
    fn new_var(&mut self) -> Var;

    fn add_clause(&mut self, clause: &[Lit]);

    /// Whether the clauses have a model in which the assumptions hold.
    fn solve(&mut self, assumptions: &[Lit], budget: &Budget) -> Result<bool, Stop>;

    /// The truth of a literal in the model that the last call of `solve` found.
    fn value(&self, lit: Lit) -> bool;
}
