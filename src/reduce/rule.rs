//! The language of all stages: concept names as variables, and inclusions in normal form.

use super::fragment::Fragment;
use crate::automaton::{MemberId, ScopeId, Subject, TRUE};
use crate::index::index_type;
use crate::logic::{ConceptId, NameId, Path, Role, RoleId, StatementId};
use crate::sat::{Lit, Var};

index_type! {
/// A region of the data values, in the order of the normal form.
RegionId
}

pub const TOP: Lit = TRUE.positive();
pub const BOTTOM: Lit = TRUE.negative();

/// What a concept name of some stage stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Meaning {
    Top,
    Name(NameId),
    /// This very member of the core.
    Nominal(MemberId),
    /// A concept of the normal form's vocabulary, or with `false` its complement.
    Concept(ConceptId, bool),
    /// An element that is no data value.
    Object,
    Value,
    /// A value in the region.
    Region(RegionId),
    /// One of the allowed unary types.
    Type(Vec<NameId>),
    /// One bit of the number that tells pairwise disjoint concepts apart.
    Digit(usize),
    And(Vec<Lit>),
    Exists(Path, Lit),
    Forall(Path, Lit),
    AtLeast(u64, Path, Lit),
    AtMost(u64, Path, Lit),
    /// The shade with this number of a concept.
    Shade(Lit, usize),
    /// An anchor without a name: a local one, or a relevant successor of an individual.
    Anchor(Option<ScopeId>, usize),
    AnyAnchor(Option<ScopeId>),
    /// The walk of an eventuality passes at most this many more anchors.
    Hops(Var, usize),
    Inside(ScopeId),
    /// The parent is in the same region of the scope.
    Inherited(ScopeId),
    Opens(ScopeId),
    /// A region of the second scope holds all of this region of the first.
    Enclosed(ScopeId, ScopeId),
    /// Reachable from an anchor, global or of the first scope, that is inside the second.
    Behind(Option<ScopeId>, ScopeId),
    /// The fragment matches with its first variable here.
    Label(Fragment),
    /// The fragment matches somewhere.
    Somewhere(Fragment),
    /// The edge from the parent lies within a strongly connected component of the role.
    Inner(RoleId),
    /// Part of an encoding, described in words.
    Helper(&'static str),
}

/// The concept names of a stage. Later stages only add to them.
#[derive(Clone, Debug, Default)]
pub struct Symbols {
    pub meanings: Vec<Meaning>,
    pub subjects: Vec<Subject>,
}

impl Symbols {
    pub fn add(&mut self, meaning: Meaning, subject: Subject) -> Var {
        self.meanings.push(meaning);
        self.subjects.push(subject);
        Var::new(self.meanings.len() - 1)
    }

    /// A name for a property of elements that mentions no local anchor.
    pub fn concept(&mut self, meaning: Meaning) -> Var {
        self.add(meaning, Subject::Element(Vec::new()))
    }

    /// The scopes whose anchors the name mentions.
    pub fn scopes(&self, var: Var) -> &[ScopeId] {
        match &self.subjects[var.index()] {
            Subject::Element(scopes) => scopes,
            _ => &[],
        }
    }
}

/// An inclusion in normal form (paper, section 2.4), with literals for complementary names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rule {
    /// Every element has one of the literals.
    Clause(Vec<Lit>),
    /// `trigger ⊑ ∀role.filler`, over the edges that have all the guards.
    Forall {
        trigger: Lit,
        role: Role,
        guards: Vec<Lit>,
        filler: Lit,
    },
    AtLeast {
        trigger: Var,
        count: u64,
        path: Path,
        filler: Lit,
    },
    /// The count is at least one.
    AtMost {
        trigger: Var,
        count: u64,
        path: Path,
        filler: Lit,
    },
}

impl Rule {
    pub fn forall(trigger: Lit, role: Role, filler: Lit) -> Self {
        Self::Forall { trigger, role, guards: Vec::new(), filler }
    }

    /// `body ⊑ head`, for a conjunction and a disjunction.
    pub fn implies(
        body: impl IntoIterator<Item = Var>,
        head: impl IntoIterator<Item = Lit>,
    ) -> Self {
        Self::Clause(
            body.into_iter().filter(|&var| var != TRUE).map(Var::negative).chain(head).collect(),
        )
    }

    pub fn role(&self) -> Option<Role> {
        match self {
            Self::Clause(_) => None,
            Self::Forall { role, .. } => Some(*role),
            Self::AtLeast { path, .. } | Self::AtMost { path, .. } => Some(path.role),
        }
    }
}

/// What a derived rule came from. A name that several statements share is defined by the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Source {
    Statement(StatementId),
    /// The disjunct of the query with this number.
    Query(usize),
    /// The meaning of names, values or anchors.
    Semantics,
}

/// A rule with what it came from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Derived {
    pub rule: Rule,
    pub source: Source,
}
