//! Decides finite entailment of queries with transitive closure in description logics.

mod budget;
mod index;
mod kernel;
mod logic;
#[cfg(feature = "owl")]
mod owl;
mod sat;
mod syntax;
mod witness;
