//! Concepts, axioms, queries, knowledge bases and interpretations (paper, section 2).

mod axiom;
mod concept;
mod data;
mod interpretation;
pub mod namespace;
mod query;
mod text;
mod vocabulary;

pub use axiom::{
    Axiom, Characteristic, KnowledgeBase, NotUnderstood, Origin, Statement, StatementId,
};
pub use concept::{Closure, Concept, ConceptId, Path, Role};
pub use data::{Datatype, Region, Value, regions};
pub use interpretation::{ElementId, Interpretation};
pub use query::{Atom, Query, Term, VariableId, missorted_term, value_terms};
pub use text::composed;
pub use vocabulary::{IndividualId, NameId, RoleId, ValueId, Vocabulary, VocabularySize};
