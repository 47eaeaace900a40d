//! How a question is asked, and the three ways in which it can end.

use super::run::RunGraph;
use crate::budget::Stop;
use crate::kernel::CounterModel;
use crate::logic::{KnowledgeBase, StatementId};
use crate::witness::FoldStep;

/// Which models count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Semantics {
    #[default]
    Finite,
    Unrestricted,
}

/// What looks for the verdict.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engine {
    /// The automaton and the search, side by side.
    #[default]
    Auto,
    Automaton,
    Search,
}

/// How a question is asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    pub semantics: Semantics,
    pub engine: Engine,
    /// A counter-model with more elements than this is described by its run.
    pub witness_limit: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            semantics: Semantics::default(),
            engine: Engine::default(),
            witness_limit: 1_000_000,
        }
    }
}

/// Whether every model matches the query.
#[derive(Clone, Debug)]
pub enum Verdict {
    /// The automaton is empty.
    Entailed,
    NotEntailed(Evidence),
    Unknown(Doubt),
}

/// Where a counter-model came from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Finder {
    /// The search, so that none is smaller.
    Search,
    /// The fold of a run, in these rounds.
    Fold(Vec<FoldStep>),
}

/// What "not entailed" rests on. A run counts only where the construction is exact.
#[derive(Clone, Debug)]
pub enum Evidence {
    Model {
        model: CounterModel,
        finder: Finder,
    },
    /// Folding the run would pass the size limit.
    TooLarge(RunGraph),
    /// Infinite models are allowed, and the run did not fold into a finite one.
    Infinite(RunGraph),
}

/// Why there is no verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Doubt {
    Stopped(Stop),
    /// These statements lie outside the decided fragment. If there are none, the query does.
    Outside(Vec<StatementId>),
    /// The ontology has axioms that were not understood.
    NotUnderstood,
    /// No counter-model has up to this many elements, and the search can go no further.
    SearchGaveUp(usize),
    /// The run could not be folded.
    NoWitness,
}

impl Doubt {
    /// The doubt without the statements that were added after those of the knowledge base.
    pub fn within(mut self, kb: &KnowledgeBase) -> Self {
        if let Self::Outside(blamed) = &mut self {
            blamed.retain(|statement| statement.index() < kb.statements.len());
        }
        self
    }
}
