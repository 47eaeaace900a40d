//! Role inclusions, closed under inverses and composition.

use fixedbitset::FixedBitSet;
use petgraph::unionfind::UnionFind;

use crate::index::OrderedSet;
use crate::logic::{KnowledgeBase, Role};

/// Which roles include which.
#[derive(Clone, Debug)]
pub struct Hierarchy {
    /// By role: the roles that include it, itself among them.
    supers: Vec<Vec<Role>>,
    /// Inclusions of compositions, transitivity among them, each also reversed.
    pub chains: Vec<(Vec<Role>, Role)>,
    /// By role: the first of the roles that inclusions connect it to.
    clusters: Vec<Role>,
    /// The roles that no inclusion mentions.
    lone: FixedBitSet,
}

impl Hierarchy {
    pub fn new(kb: &KnowledgeBase) -> Self {
        let count = 2 * kb.vocabulary.roles().len();
        let mut inclusions = Vec::from_iter(kb.axioms().flat_map(|(_, it)| it.role_inclusions()));
        let reversed = |(chain, role): &(Vec<Role>, Role)| {
            (chain.iter().rev().map(|role| role.inverted()).collect(), role.inverted())
        };
        inclusions.extend(inclusions.iter().map(reversed).collect::<Vec<_>>());
        let (simple, chains): (Vec<_>, Vec<_>) =
            inclusions.into_iter().partition(|(chain, _)| chain.len() == 1);
        let mut direct = vec![Vec::new(); count];
        let mut connected = UnionFind::<usize>::new(count);
        let mut lone: FixedBitSet = (0..count).collect();
        for (sub, sup) in
            simple.iter().map(|(chain, sup)| (chain[0], *sup)).filter(|(sub, sup)| sub != sup)
        {
            direct[sub.index()].push(sup);
            connected.union(sub.index(), sup.index());
            lone.remove(sub.index());
            lone.remove(sup.index());
        }
        let mut first = vec![None; count];
        let clusters = (0..count)
            .map(|role| *first[connected.find(role)].get_or_insert(Role::from_index(role)))
            .collect();
        let supers = (0..count).map(|role| closure(Role::from_index(role), &direct)).collect();
        Self { supers, chains, clusters, lone }
    }

    /// All role names, in both directions.
    pub fn roles(&self) -> impl Iterator<Item = Role> + use<> {
        (0..self.supers.len()).map(Role::from_index)
    }

    pub fn supers(&self, role: Role) -> &[Role] {
        &self.supers[role.index()]
    }

    pub fn includes(&self, sub: Role, sup: Role) -> bool {
        self.supers(sub).binary_search(&sup).is_ok()
    }

    pub fn are_equivalent(&self, one: Role, other: Role) -> bool {
        self.includes(one, other) && self.includes(other, one)
    }

    pub fn cluster(&self, role: Role) -> Role {
        self.clusters[role.index()]
    }

    pub fn is_lone(&self, role: Role) -> bool {
        self.lone.contains(role.index())
    }

    /// Whether no composition implies an edge of the role.
    pub fn is_simple(&self, role: Role) -> bool {
        self.chains.iter().all(|&(_, composed)| !self.includes(composed, role))
    }

    pub fn is_transitive(&self, role: Role) -> bool {
        let is_same = |other: &Role| self.are_equivalent(*other, role);
        self.chains.iter().any(|(chain, composed)| {
            chain.len() == 2 && is_same(composed) && chain.iter().all(is_same)
        })
    }
}

/// The roles that the inclusions lead to, sorted.
fn closure(start: Role, direct: &[Vec<Role>]) -> Vec<Role> {
    let mut reached = OrderedSet::from_iter([start]);
    let mut done = 0;
    while let Some(&role) = reached.get_index(done) {
        done += 1;
        reached.extend(&direct[role.index()]);
    }
    reached.sort_unstable();
    reached.into_iter().collect()
}
