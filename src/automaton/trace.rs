//! The record of an emptiness test: its lemmas, and the events that led to them.

use super::{AnchorId, DemandId, LadderId, LimitId, NodeId};
use crate::index::index_type;
use crate::sat::{Lit, Var};

index_type! {
    /// A lemma, in the order in which they were learned.
    LemmaId
}

/// A clause that holds at every node of every accepted tree.
#[derive(Clone, Debug)]
pub struct Lemma {
    pub clause: Vec<Lit>,
    pub basis: Basis,
    /// For a lemma with a rung: the refuted cube that shows it to hold one rung higher, and the
    /// number of lemmas known by then.
    pub raised: Option<(Vec<Lit>, usize)>,
}

/// Why a lemma holds.
#[derive(Clone, Debug)]
pub enum Basis {
    /// No children meet these demands within these limits, as these cubes are refuted.
    Children { demands: Vec<DemandId>, limits: Vec<LimitId>, refuted: Vec<Vec<Lit>> },
    /// The lemma `from` holds on every rung of the ladder, hence without a rank.
    Induction { ladder: LadderId, from: LemmaId },
}

/// One step of a test.
#[derive(Clone, Debug)]
pub enum Event {
    /// The solver chose types for the members of the core: these nodes.
    CoreChosen(Vec<NodeId>),
    /// The core's choice broke a condition that is checked only on a candidate.
    CoreBlocked,
    /// A type was picked for a cube. A parked node lacks the top rung of some ladder.
    Picked { node: NodeId, cube: Vec<Lit>, parked: bool },
    /// A node has no children. There is no lemma if its neighbours in the core are to blame.
    Refuted { node: NodeId, lemma: Option<LemmaId> },
    /// Two nodes of one anchor differed on these variables, which are guessed from now on.
    Shared { anchor: AnchorId, vars: Vec<Var> },
    /// An anchor served one demand several times, and is counted once from now on.
    CountedOnce { anchor: AnchorId },
    /// The graph closed with an endless descent, so the ladder got the rung with this number.
    RungAdded { ladder: LadderId, rung: usize },
    /// Every lemma of this rung also holds on the next, so those above hold without a rank.
    Induction { ladder: LadderId, rung: usize, lemmas: Vec<LemmaId> },
}
