//! A symbolic tree automaton and its lazy emptiness test (paper, section 6 and Fact 2).
//!
//! Nothing here knows description logic. An accepted structure is a *core* of members with a tree
//! under each, in which all nodes that carry one anchor's marker stand for the same element.

mod anchors;
mod closing;
mod core;
mod cover;
mod definition;
mod emptiness;
mod graph;
mod grounds;
mod inspect;
mod ladder;
mod pick;
mod proof;
mod run;
mod sharing;
mod simplex;
mod trace;
mod transition;

pub use self::core::{Connection, CoreDefinition, Link, Pattern, Piece};
pub use definition::*;
pub use emptiness::{Emptiness, Goal, Outcome};
pub use graph::{Edge, NodeId};
pub use grounds::{Ground, Grounds};
pub use inspect::{Purpose, Standing};
pub use proof::Inference;
pub use run::Run;
pub use trace::{Basis, Event, Lemma, LemmaId};
