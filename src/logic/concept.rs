//! Roles and concepts (paper, section 2.1).

use super::{Datatype, IndividualId, NameId, RoleId, ValueId};
use crate::index::index_type;

index_type! {
    /// A concept in a [`Vocabulary`](super::Vocabulary). Its parts have smaller indices.
    ConceptId
}

/// A role name or its inverse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Role {
    pub name: RoleId,
    pub inverse: bool,
}

impl Role {
    pub fn forward(name: RoleId) -> Self {
        Self { name, inverse: false }
    }

    pub fn inverted(self) -> Self {
        Self { inverse: !self.inverse, ..self }
    }

    /// The ends of an edge of this role, in the order that they have along its name. Or back.
    pub fn oriented<T>(self, from: T, to: T) -> (T, T) {
        if self.inverse { (to, from) } else { (from, to) }
    }

    /// A dense index over both directions of all role names.
    pub fn index(self) -> usize {
        2 * self.name.index() + usize::from(self.inverse)
    }

    pub fn from_index(index: usize) -> Self {
        Self { name: RoleId::new(index / 2), inverse: index % 2 == 1 }
    }
}

/// How many edges a path has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Closure {
    /// Exactly one.
    Single,
    /// Any number, none included: `r*`.
    Star,
    /// At least one: `r+`. It occurs only in `exists`, `forall` and atoms.
    Plus,
}

/// A role or one of its closures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Path {
    pub role: Role,
    pub closure: Closure,
}

impl Path {
    pub fn single(role: Role) -> Self {
        Self { role, closure: Closure::Single }
    }

    pub fn star(role: Role) -> Self {
        Self { role, closure: Closure::Star }
    }

    /// The same path, read from its other end.
    pub fn inverted(self) -> Self {
        Self { role: self.role.inverted(), ..self }
    }
}

/// A concept as the user wrote it.
///
/// A data range is a concept too. It stands only as the filler of a data property, where `Top`
/// is any value and `Not` is the complement among values.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Concept {
    Top,
    Bottom,
    Name(NameId),
    OneOf(Vec<IndividualId>),
    Not(ConceptId),
    And(Vec<ConceptId>),
    Or(Vec<ConceptId>),
    Exists(Path, ConceptId),
    Forall(Path, ConceptId),
    AtLeast(u64, Path, ConceptId),
    AtMost(u64, Path, ConceptId),
    Exactly(u64, Path, ConceptId),
    /// The elements that the role links to themselves.
    HasSelf(Role),
    Datatype(Datatype),
    Values(Vec<ValueId>),
}

impl Concept {
    /// The path of a restriction.
    pub fn path(&self) -> Option<Path> {
        match *self {
            Self::Exists(path, _)
            | Self::Forall(path, _)
            | Self::AtLeast(_, path, _)
            | Self::AtMost(_, path, _)
            | Self::Exactly(_, path, _) => Some(path),
            _ => None,
        }
    }

    /// The concepts directly inside this one.
    pub fn parts(&self) -> &[ConceptId] {
        match self {
            Self::And(parts) | Self::Or(parts) => parts,
            Self::Not(part)
            | Self::Exists(_, part)
            | Self::Forall(_, part)
            | Self::AtLeast(_, _, part)
            | Self::AtMost(_, _, part)
            | Self::Exactly(_, _, part) => std::slice::from_ref(part),
            _ => &[],
        }
    }
}
