//! Finite interpretations (paper, section 2.2).

use std::collections::BTreeMap;

use super::{IndividualId, NameId, RoleId, Value, Vocabulary};
use crate::index::index_type;

index_type! {
    /// An element of an interpretation's domain.
    ElementId
}

/// A finite structure. Nothing about it is trusted until the kernel has checked it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Interpretation {
    /// The elements are numbered from zero up to this.
    pub size: usize,
    /// The element of each individual.
    pub individuals: Vec<ElementId>,
    /// The members of each concept name.
    pub concepts: Vec<Vec<ElementId>>,
    /// The edges of each role name, those that role axioms imply included.
    pub roles: Vec<Vec<(ElementId, ElementId)>>,
    /// The elements that are data values, no two of them equal. The others are objects.
    pub values: BTreeMap<ElementId, Value>,
}

impl Interpretation {
    /// An interpretation of the vocabulary with no element yet.
    pub fn empty(vocabulary: &Vocabulary) -> Self {
        Self {
            concepts: vec![Vec::new(); vocabulary.names().len()],
            roles: vec![Vec::new(); vocabulary.roles().len()],
            ..Self::default()
        }
    }

    pub fn elements(&self) -> impl ExactSizeIterator<Item = ElementId> + Clone + use<> {
        (0..self.size).map(ElementId::new)
    }

    /// The elements that are no data values.
    pub fn objects(&self) -> impl Iterator<Item = ElementId> + Clone {
        self.elements().filter(|element| !self.values.contains_key(element))
    }

    pub fn object_count(&self) -> usize {
        self.size - self.values.len()
    }

    pub fn element_of(&self, individual: IndividualId) -> Option<ElementId> {
        self.individuals.get(individual.index()).copied()
    }

    pub fn members(&self, name: NameId) -> &[ElementId] {
        self.concepts.get(name.index()).map_or(&[], Vec::as_slice)
    }

    pub fn edges(&self, role: RoleId) -> &[(ElementId, ElementId)] {
        self.roles.get(role.index()).map_or(&[], Vec::as_slice)
    }

    /// Sorts all members and edges, and drops repeats.
    pub fn sort(&mut self) {
        for members in &mut self.concepts {
            members.sort_unstable();
            members.dedup();
        }
        for edges in &mut self.roles {
            edges.sort_unstable();
            edges.dedup();
        }
    }
}
