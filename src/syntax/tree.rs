//! What the parser builds: the shape of a line, with its names still unresolved.

use std::ops::Range;

use super::token::Token;
use crate::index::index_type;
use crate::logic::{Characteristic, Closure};

index_type! {
    /// A position in the list of a line's [`Node`]s, which keeps deep concepts off the stack.
    NodeId
}

#[derive(Clone, Copy, Debug)]
pub struct PathTree {
    pub name: Token,
    pub inverse: bool,
    pub closure: Closure,
}

#[derive(Clone, Copy, Debug)]
pub enum TermTree {
    Variable(Token),
    Name(Token),
    Number { negative: bool, digits: Token },
    Text(Token),
    Tagged(Token, Token),
    Typed(Token, Token),
}

impl TermTree {
    pub fn token(self) -> Token {
        match self {
            Self::Variable(token)
            | Self::Name(token)
            | Self::Number { digits: token, .. }
            | Self::Text(token)
            | Self::Tagged(token, _)
            | Self::Typed(token, _) => token,
        }
    }

    pub fn is_literal(self) -> bool {
        !matches!(self, Self::Variable(_) | Self::Name(_))
    }
}

/// A quantifier, with the token of its number.
#[derive(Clone, Copy, Debug)]
pub enum Quantifier {
    Exists,
    Forall,
    AtLeast(Token),
    AtMost(Token),
    Exactly(Token),
}

/// A concept, whose parts are earlier nodes.
#[derive(Clone, Debug)]
pub enum Node {
    Top,
    Bottom,
    Name(Token),
    OneOf(Vec<TermTree>),
    Not(NodeId),
    And(Vec<NodeId>),
    Or(Vec<NodeId>),
    Restriction(Quantifier, PathTree, NodeId),
    HasSelf(PathTree),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Inclusion,
    Equivalence,
    Disjointness,
}

#[derive(Clone, Debug)]
pub enum AxiomTree {
    /// Bare names on both sides may turn out to be roles.
    Concepts(NodeId, Relation, NodeId),
    Roles(Vec<PathTree>, Relation, PathTree),
    Disjoint(Vec<NodeId>),
    DisjointRoles(Vec<PathTree>),
    DisjointUnion(NodeId, Vec<NodeId>),
    Types {
        allowed: Vec<Vec<Token>>,
        names: Option<Vec<Token>>,
    },
    Domain(PathTree, NodeId),
    Range(PathTree, NodeId),
    Characteristic(Characteristic, PathTree),
}

#[derive(Clone, Debug)]
pub enum AtomShape {
    Concept(NodeId, TermTree),
    Role(PathTree, TermTree, TermTree),
    NotRole(PathTree, TermTree, TermTree),
    Equal(TermTree, TermTree),
    Different(Vec<TermTree>),
}

impl AtomShape {
    /// Its terms, in their order.
    pub fn terms(&self) -> Vec<TermTree> {
        match *self {
            Self::Concept(_, term) => vec![term],
            Self::Role(_, one, other) | Self::NotRole(_, one, other) | Self::Equal(one, other) => {
                vec![one, other]
            }
            Self::Different(ref terms) => terms.clone(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct AtomTree {
    pub shape: AtomShape,
    /// The positions of its tokens in the line.
    pub tokens: Range<usize>,
}

#[derive(Clone, Debug)]
pub struct QueryTree {
    pub name: Token,
    pub answers: Vec<Token>,
    pub disjuncts: Vec<Vec<AtomTree>>,
}
