//! Tells the unsatisfiable names that are root causes from those that only inherit the fault.
//!
//! A name is *derived* if a statement makes it need an instance of another unsatisfiable name: as a
//! superclass, a successor, or the domain or range of a role that it uses.

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;

use crate::budget::deeper;
use crate::index::{Map, OrderedMap, Set};
use crate::logic::{Axiom, Closure, Concept, ConceptId, KnowledgeBase, NameId, Role, Vocabulary};

struct Needs<'a> {
    vocabulary: &'a Vocabulary,
    unsatisfiable: Set<NameId>,
    /// By role: the concepts that some end of each of its edges is in.
    ends: Map<Role, Vec<ConceptId>>,
    known: Map<ConceptId, Vec<NameId>>,
}

impl Needs<'_> {
    /// The unsatisfiable names because of which the concept plainly has no instance.
    fn of(&mut self, concept: ConceptId) -> Vec<NameId> {
        if let Some(known) = self.known.get(&concept) {
            return known.clone();
        }
        self.known.insert(concept, Vec::new());
        let mut needed: Vec<NameId> = deeper(|| match self.vocabulary[concept] {
            Concept::Name(name) => Vec::from_iter(self.unsatisfiable.get(&name).copied()),
            Concept::And(ref parts) => parts.iter().flat_map(|&part| self.of(part)).collect(),
            Concept::Or(ref parts) => {
                let each: Vec<Vec<NameId>> = parts.iter().map(|&part| self.of(part)).collect();
                if each.iter().any(Vec::is_empty) { Vec::new() } else { each.concat() }
            }
            Concept::Exists(path, filler)
            | Concept::AtLeast(1.., path, filler)
            | Concept::Exactly(1.., path, filler) => {
                let ends = self
                    .ends
                    .get(&Role::forward(path.role.name))
                    .filter(|_| path.closure != Closure::Star)
                    .cloned();
                ends.into_iter().flatten().chain([filler]).flat_map(|part| self.of(part)).collect()
            }
            _ => Vec::new(),
        });
        needed.sort_unstable();
        needed.dedup();
        self.known.insert(concept, needed.clone());
        needed
    }
}

/// Each unsatisfiable name with the one that it is derived from, or `None` for a root. A name comes
/// after the one that it is derived from.
pub fn causes(kb: &KnowledgeBase, unsatisfiable: &[NameId]) -> OrderedMap<NameId, Option<NameId>> {
    let mut needs = Needs {
        vocabulary: &kb.vocabulary,
        unsatisfiable: unsatisfiable.iter().copied().collect(),
        ends: Map::default(),
        known: Map::default(),
    };
    for (_, axiom) in kb.axioms() {
        if let Axiom::Domain(role, concept) | Axiom::Range(role, concept) = *axiom {
            needs.ends.entry(Role::forward(role.name)).or_default().push(concept);
        }
    }
    let mut graph: DiGraphMap<NameId, ()> = DiGraphMap::new();
    unsatisfiable.iter().for_each(|&name| _ = graph.add_node(name));
    for (_, axiom) in kb.axioms() {
        let inclusions = match *axiom {
            Axiom::Inclusion(left, right) => vec![(left, right)],
            Axiom::Equivalence(left, right) => vec![(left, right), (right, left)],
            Axiom::DisjointUnion(whole, ref parts) => {
                parts.iter().map(|&part| (part, whole)).collect()
            }
            _ => continue,
        };
        for (left, right) in inclusions {
            if let Concept::Name(name) = kb.vocabulary[left]
                && graph.contains_node(name)
            {
                needs.of(right).into_iter().for_each(|cause| _ = graph.add_edge(cause, name, ()));
            }
        }
    }
    let mut roots: Vec<NameId> = Vec::new();
    for component in kosaraju_scc(&graph) {
        let members: Set<NameId> = component.iter().copied().collect();
        let mut causes =
            component.iter().flat_map(|&name| graph.neighbors_directed(name, petgraph::Incoming));
        if causes.all(|cause| members.contains(&cause)) {
            roots.extend(component);
        }
    }
    roots.sort_unstable();
    let mut causes: OrderedMap<NameId, Option<NameId>> =
        roots.into_iter().map(|root| (root, None)).collect();
    let mut done = 0;
    while let Some((&cause, _)) = causes.get_index(done) {
        done += 1;
        graph.neighbors(cause).for_each(|derived| _ = causes.entry(derived).or_insert(Some(cause)));
    }
    causes
}
