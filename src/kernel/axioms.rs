//! Where an axiom fails.

use super::Evaluator;
use crate::budget::Stop;
use crate::index::Set;
use crate::logic::{
    Axiom, Characteristic, ConceptId, ElementId, IndividualId, NameId, Path, Role, RoleId, ValueId,
};

/// The elements at which something fails, or `None` if it holds.
type Violation = Result<Option<Vec<ElementId>>, Stop>;

/// Returns the first of the violations that there is.
macro_rules! return_any {
    ($($violation:expr),+) => {
        $(if let Some(elements) = $violation? {
            return Ok(Some(elements));
        })+
    };
}

impl Evaluator<'_> {
    /// Elements at which the axiom fails, or `None` if it holds.
    pub fn violation(&mut self, axiom: &Axiom) -> Violation {
        self.budget.spend(3)?;
        match *axiom {
            Axiom::Inclusion(sub, sup) => self.object_where(&[(sub, true), (sup, false)]),
            Axiom::Equivalence(left, right) => {
                return_any!(self.object_where(&[(left, true), (right, false)]));
                self.object_where(&[(right, true), (left, false)])
            }
            Axiom::Disjoint(ref concepts) => self.shared_object(concepts),
            Axiom::DisjointUnion(whole, ref parts) => {
                let mut uncovered = vec![(whole, true)];
                for &part in parts {
                    return_any!(self.object_where(&[(part, true), (whole, false)]));
                    uncovered.push((part, false));
                }
                return_any!(self.object_where(&uncovered));
                self.shared_object(parts)
            }
            Axiom::Types { ref names, ref allowed } => self.forbidden_type(names, allowed),
            Axiom::Domain(role, concept) => {
                self.edge_where(role, |this, from, _| Ok(!this.holds(concept, from)?))
            }
            Axiom::Range(role, concept) => {
                self.edge_where(role, |this, _, to| Ok(!this.holds(concept, to)?))
            }
            Axiom::RoleInclusion(ref chain, sup) => self.missing_shortcut(chain, sup),
            Axiom::RoleEquivalence(left, right) => {
                return_any!(self.missing_shortcut(&[left], right));
                self.missing_shortcut(&[right], left)
            }
            Axiom::DisjointRoles(ref roles) => self.shared_edge(roles),
            Axiom::Characteristic(characteristic, role) => {
                self.uncharacteristic(characteristic, role)
            }
            Axiom::Member(concept, individual) => {
                self.assertion([individual], |this, [element]| this.holds(concept, element))
            }
            Axiom::Related(path, from, to) => {
                self.assertion([from, to], |this, [from, to]| this.connects(path, from, to))
            }
            Axiom::NotRelated(role, from, to) => self
                .assertion([from, to], |this, [from, to]| Ok(!this.adjacency(role)?.has(from, to))),
            Axiom::HasValue(role, subject, value) => {
                self.assertion([subject], |this, [subject]| this.has_value(role, subject, value))
            }
            Axiom::NotHasValue(role, subject, value) => self
                .assertion([subject], |this, [subject]| Ok(!this.has_value(role, subject, value)?)),
            Axiom::Same(left, right) => {
                self.assertion([left, right], |_, [left, right]| Ok(left == right))
            }
            Axiom::Different(ref individuals) => {
                let mut seen = Set::default();
                for &individual in individuals {
                    return_any!(
                        self.assertion([individual], |_, [element]| Ok(seen.insert(element)))
                    );
                }
                Ok(None)
            }
        }
    }

    /// Tests the elements of some individuals. An individual without an element fails every test.
    fn assertion<const N: usize>(
        &mut self,
        individuals: [IndividualId; N],
        test: impl FnOnce(&mut Self, [ElementId; N]) -> Result<bool, Stop>,
    ) -> Violation {
        let mut elements = [ElementId::new(0); N];
        for (slot, individual) in elements.iter_mut().zip(individuals) {
            match self.interpretation.element_of(individual) {
                Some(element) if self.objects.contains(element.index()) => *slot = element,
                _ => return Ok(Some(Vec::new())),
            }
        }
        Ok((!test(self, elements)?).then(|| elements.to_vec()))
    }

    fn has_value(
        &mut self,
        role: RoleId,
        subject: ElementId,
        value: ValueId,
    ) -> Result<bool, Stop> {
        let adjacency = self.adjacency(Role::forward(role))?;
        let (targets, value) = (adjacency.successors(subject), &self.vocabulary[value]);
        self.budget.spend(2 * targets.len())?;
        Ok(targets.iter().any(|target| self.interpretation.values.get(target) == Some(value)))
    }

    fn object_where(&mut self, conditions: &[(ConceptId, bool)]) -> Violation {
        Ok(Some(self.objects_where(conditions, 1)?).filter(|found| !found.is_empty()))
    }

    fn edge_where(
        &mut self,
        role: Role,
        mut is_wrong: impl FnMut(&mut Self, ElementId, ElementId) -> Result<bool, Stop>,
    ) -> Violation {
        for (from, to) in self.adjacency(role)?.edges() {
            self.budget.spend(1)?;
            if is_wrong(self, from, to)? {
                return Ok(Some(vec![from, to]));
            }
        }
        Ok(None)
    }

    fn shared_object(&mut self, concepts: &[ConceptId]) -> Violation {
        if let [first, second] = *concepts {
            return self.object_where(&[(first, true), (second, true)]);
        }
        let mut seen = Set::default();
        for &concept in concepts {
            let members = self.objects_where(&[(concept, true)], usize::MAX)?;
            if let Some(shared) = members.into_iter().find(|&member| !seen.insert(member)) {
                return Ok(Some(vec![shared]));
            }
        }
        Ok(None)
    }

    fn shared_edge(&mut self, roles: &[Role]) -> Violation {
        let mut seen = Set::default();
        for &role in roles {
            return_any!(self.edge_where(role, |_, from, to| Ok(!seen.insert((from, to)))));
        }
        Ok(None)
    }

    fn forbidden_type(&mut self, names: &[NameId], allowed: &[Vec<NameId>]) -> Violation {
        let profile = |list: &Vec<NameId>| names.iter().map(|name| list.contains(name)).collect();
        let allowed: Set<Vec<bool>> = allowed.iter().map(profile).collect();
        for element in self.all_objects() {
            self.budget.spend(3 + names.len())?;
            let actual: Vec<_> = names.iter().map(|&name| self.is_member(name, element)).collect();
            if !allowed.contains(&actual) {
                return Ok(Some(vec![element]));
            }
        }
        Ok(None)
    }

    /// The ends of a walk along the chain that `sup` does not link.
    fn missing_shortcut(&mut self, chain: &[Role], sup: Role) -> Violation {
        let shortcuts = self.adjacency(sup)?;
        let mut starts = match *chain {
            [] => self.all_objects(),
            [sub] => return self.edge_where(sub, |_, from, to| Ok(!shortcuts.has(from, to))),
            [first, ..] => self.adjacency(first)?.sources.clone(),
        };
        starts.dedup();
        for start in starts {
            let mut ends = vec![start];
            for &role in chain {
                ends = Vec::from_iter(self.image(Path::single(role), ends)?);
            }
            if let Some(end) = ends.into_iter().find(|&end| !shortcuts.has(start, end)) {
                return Ok(Some(vec![start, end]));
            }
        }
        Ok(None)
    }

    fn uncharacteristic(&mut self, characteristic: Characteristic, role: Role) -> Violation {
        let edges = self.adjacency(role)?;
        match characteristic {
            Characteristic::Transitive => self.missing_shortcut(&[role, role], role),
            Characteristic::Symmetric => self.missing_shortcut(&[role], role.inverted()),
            Characteristic::Asymmetric => {
                self.edge_where(role, |_, from, to| Ok(edges.has(to, from)))
            }
            Characteristic::Irreflexive => self.edge_where(role, |_, from, to| Ok(from == to)),
            Characteristic::Reflexive => {
                self.budget.spend(self.interpretation.size)?;
                let loopless = self.all_objects().into_iter().find(|&at| !edges.has(at, at));
                Ok(loopless.map(|element| vec![element]))
            }
            Characteristic::Functional => {
                self.edge_where(role, |_, from, to| Ok(edges.successors(from)[0] != to))
            }
            Characteristic::InverseFunctional => {
                self.uncharacteristic(Characteristic::Functional, role.inverted())
            }
        }
    }
}
