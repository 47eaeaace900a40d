//! Decides finite entailment of queries with transitive closure in description logics.

mod automaton;
mod budget;
mod graph;
mod index;
mod kernel;
mod logic;
#[cfg(feature = "owl")]
mod owl;
mod reason;
mod reduce;
mod render;
mod sat;
mod session;
mod shell;
mod syntax;
mod witness;

pub use shell::{Error, Report, Session, main};
