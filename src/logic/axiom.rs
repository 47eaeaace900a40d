//! Axioms, assertions and knowledge bases (paper, sections 2.1 and 2.3).

use std::sync::Arc;

use super::{ConceptId, IndividualId, NameId, Path, Role, RoleId, ValueId, Vocabulary};
use crate::index::index_type;

index_type! {
    /// A position in [`KnowledgeBase::statements`].
    StatementId
}

/// What an axiom can say of one role alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Characteristic {
    Transitive,
    Symmetric,
    Asymmetric,
    Reflexive,
    Irreflexive,
    Functional,
    InverseFunctional,
}

#[cfg(test)]
impl Characteristic {
    pub const ALL: [Self; 7] = [
        Self::Transitive,
        Self::Symmetric,
        Self::Asymmetric,
        Self::Reflexive,
        Self::Irreflexive,
        Self::Functional,
        Self::InverseFunctional,
    ];
}

/// One axiom or one asserted atom. Axioms speak of objects, never of data values.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Axiom {
    Inclusion(ConceptId, ConceptId),
    Equivalence(ConceptId, ConceptId),
    /// No two of the concepts share an element.
    Disjoint(Vec<ConceptId>),
    /// The first concept is the union of the others, which are pairwise disjoint.
    DisjointUnion(ConceptId, Vec<ConceptId>),
    /// Entailment modulo types: of `names`, each element has exactly those of one `allowed` list.
    Types {
        names: Vec<NameId>,
        allowed: Vec<Vec<NameId>>,
    },
    Domain(Role, ConceptId),
    Range(Role, ConceptId),
    /// The composition of the roles, of which there is at least one, is included in the last.
    RoleInclusion(Vec<Role>, Role),
    RoleEquivalence(Role, Role),
    DisjointRoles(Vec<Role>),
    Characteristic(Characteristic, Role),
    Member(ConceptId, IndividualId),
    Related(Path, IndividualId, IndividualId),
    NotRelated(Role, IndividualId, IndividualId),
    HasValue(RoleId, IndividualId, ValueId),
    NotHasValue(RoleId, IndividualId, ValueId),
    Same(IndividualId, IndividualId),
    /// No two of the names denote the same element.
    Different(Vec<IndividualId>),
}

impl Axiom {
    /// The concepts that stand directly in it.
    pub fn concepts(&self) -> Vec<ConceptId> {
        match *self {
            Self::Inclusion(left, right) | Self::Equivalence(left, right) => vec![left, right],
            Self::Disjoint(ref parts) => parts.clone(),
            Self::DisjointUnion(whole, ref parts) => [&[whole], &parts[..]].concat(),
            Self::Domain(_, concept) | Self::Range(_, concept) | Self::Member(concept, _) => {
                vec![concept]
            }
            _ => Vec::new(),
        }
    }

    /// The inclusions of a chain of roles in a role that it amounts to.
    pub fn role_inclusions(&self) -> Vec<(Vec<Role>, Role)> {
        use Characteristic::{Symmetric, Transitive};
        match *self {
            Self::RoleInclusion(ref chain, sup) => vec![(chain.clone(), sup)],
            Self::RoleEquivalence(left, right) => vec![(vec![left], right), (vec![right], left)],
            Self::Characteristic(Transitive, role) => vec![(vec![role, role], role)],
            Self::Characteristic(Symmetric, role) => vec![(vec![role], role.inverted())],
            _ => Vec::new(),
        }
    }

    /// Whether it belongs to the ABox.
    pub fn is_assertion(&self) -> bool {
        matches!(
            self,
            Self::Member(..)
                | Self::Related(..)
                | Self::NotRelated(..)
                | Self::HasValue(..)
                | Self::NotHasValue(..)
                | Self::Same(..)
                | Self::Different(_)
        )
    }
}

/// Where a statement was read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Origin {
    pub file: Arc<str>,
    pub line: Option<usize>,
}

/// An axiom with what the user knows it by.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement {
    pub axiom: Axiom,
    pub label: Option<Arc<str>>,
    pub origin: Option<Origin>,
    /// The statement as typed, on one line, if it was typed.
    pub text: Option<Arc<str>>,
}

impl From<Axiom> for Statement {
    fn from(axiom: Axiom) -> Self {
        Self { axiom, label: None, origin: None, text: None }
    }
}

/// A logical axiom of an ontology that has no counterpart in [`Axiom`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NotUnderstood {
    /// The construct to blame, such as "HasKey".
    pub construct: String,
    pub text: String,
    pub origin: Option<Origin>,
}

/// A TBox and an ABox over a vocabulary. A model interprets every individual of the vocabulary.
#[derive(Clone, Debug)]
pub struct KnowledgeBase {
    pub vocabulary: Vocabulary,
    pub statements: Vec<Statement>,
    /// Whether distinct names, other than anonymous ones, denote distinct elements.
    pub unique_names: bool,
    /// While there is any, no interpretation is known to be a model.
    pub not_understood: Vec<NotUnderstood>,
}

impl Default for KnowledgeBase {
    fn default() -> Self {
        Self {
            vocabulary: Vocabulary::default(),
            statements: Vec::new(),
            unique_names: true,
            not_understood: Vec::new(),
        }
    }
}

impl KnowledgeBase {
    pub fn axioms(&self) -> impl Iterator<Item = (StatementId, &Axiom)> {
        let numbered = self.statements.iter().enumerate();
        numbered.map(|(index, statement)| (StatementId::new(index), &statement.axiom))
    }
}
