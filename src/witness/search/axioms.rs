//! Axioms as clauses.

use std::rc::Rc;

use super::circuit::{FALSE, Halt};
use super::matrix::{Matrix, Table};
use super::structure::Encoding;
use crate::logic::{Axiom, Characteristic, ConceptId, IndividualId, NameId, Path, Role};
use crate::sat::Lit;

impl Encoding<'_> {
    pub fn require(&mut self, axiom: &Axiom) -> Result<(), Halt> {
        for (chain, sup) in axiom.role_inclusions() {
            self.require_chain(&chain, sup)?;
        }
        match *axiom {
            Axiom::Inclusion(sub, sup) => self.require_cover(sub, &[sup]),
            Axiom::Equivalence(left, right) => {
                self.require_cover(left, &[right])?;
                self.require_cover(right, &[left])
            }
            Axiom::Disjoint(ref concepts) => self.require_disjoint(concepts),
            Axiom::DisjointUnion(whole, ref parts) => {
                parts.iter().try_for_each(|&part| self.require_cover(part, &[whole]))?;
                self.require_cover(whole, parts)?;
                self.require_disjoint(parts)
            }
            Axiom::Types { ref names, ref allowed } => self.require_types(names, allowed),
            Axiom::Domain(role, concept) => self.require_range(role.inverted(), concept),
            Axiom::Range(role, concept) => self.require_range(role, concept),
            Axiom::RoleInclusion(..) | Axiom::RoleEquivalence(..) => Ok(()),
            Axiom::DisjointRoles(ref roles) => self.require_disjoint_roles(roles),
            Axiom::Characteristic(characteristic, role) => {
                self.require_characteristic(characteristic, role)
            }
            Axiom::Member(concept, individual) => {
                let table = self.concept(concept, true)?;
                self.require_of(individual, |element| table[element])
            }
            Axiom::Related(path, from, to) => {
                let links = self.path(path, true)?;
                self.require_of_pair(from, to, |from, to| links.at(from, to))
            }
            Axiom::NotRelated(role, from, to) => {
                let edges = self.role(role)?;
                self.require_of_pair(from, to, |from, to| !edges.at(from, to))
            }
            Axiom::HasValue(role, subject, value) | Axiom::NotHasValue(role, subject, value) => {
                let edges = self.role(Role::forward(role))?;
                let target = self.value_numbers.get(&self.survey.kb.vocabulary[value]).copied();
                let edge = |from| target.map_or(FALSE, |to| edges.at(from, to));
                self.require_of(subject, |from| {
                    edge(from).signed(matches!(axiom, Axiom::HasValue(..)))
                })
            }
            Axiom::Same(left, right) => {
                let places = Rc::clone(&self.places[right.index()]);
                let place = |element| places.iter().find(|place| place.0 == element);
                self.require_of(left, |element| place(element).map_or(FALSE, |place| place.1))
            }
            Axiom::Different(ref individuals) => {
                let places = individuals
                    .iter()
                    .flat_map(|individual| self.places[individual.index()].iter());
                let mut places: Vec<_> = places.copied().collect();
                places.sort_unstable();
                for shared in places.chunk_by(|first, second| first.0 == second.0) {
                    self.circuit
                        .require_at_most_one(&Vec::from_iter(shared.iter().map(|place| place.1)))?;
                }
                Ok(())
            }
        }
    }

    fn require_of(
        &mut self,
        individual: IndividualId,
        fact: impl Fn(usize) -> Lit,
    ) -> Result<(), Halt> {
        let mut places = self.places[individual.index()].iter();
        places.try_for_each(|&(element, place)| self.circuit.clause([!place, fact(element)]))
    }

    fn require_of_pair(
        &mut self,
        first: IndividualId,
        second: IndividualId,
        fact: impl Fn(usize, usize) -> Lit,
    ) -> Result<(), Halt> {
        for &(from, here) in self.places[first.index()].iter() {
            for &(to, there) in self.places[second.index()].iter() {
                self.circuit.clause([!here, !there, fact(from, to)])?;
            }
        }
        Ok(())
    }

    /// Each element of `sub` is in one of `sups`.
    fn require_cover(&mut self, sub: ConceptId, sups: &[ConceptId]) -> Result<(), Halt> {
        let mut tables = self.concepts_of(sups, true)?;
        tables.push(self.concept(sub, false)?);
        (0..self.size).try_for_each(|at| self.circuit.clause(tables.iter().map(|table| table[at])))
    }

    fn require_disjoint(&mut self, concepts: &[ConceptId]) -> Result<(), Halt> {
        let tables = self.concepts_of(concepts, false)?;
        for at in 0..self.size {
            self.circuit
                .require_at_most_one(&Vec::from_iter(tables.iter().map(|table| !table[at])))?;
        }
        Ok(())
    }

    fn require_types(&mut self, names: &[NameId], allowed: &[Vec<NameId>]) -> Result<(), Halt> {
        let tables =
            names.iter().map(|&name| self.name(name)).collect::<Result<Vec<Table>, _>>()?;
        for at in 0..self.size {
            let mut choices = Vec::new();
            for listed in allowed {
                let literal = |(name, table): (_, &Table)| table[at].signed(listed.contains(name));
                choices.push(
                    self.circuit.all(&Vec::from_iter(names.iter().zip(&tables).map(literal)))?,
                );
            }
            self.circuit.clause(choices)?;
        }
        Ok(())
    }

    fn require_range(&mut self, role: Role, concept: ConceptId) -> Result<(), Halt> {
        let (edges, fillers) = (self.role(role)?, self.filler(Path::single(role), concept, true)?);
        let first = edges.targets().start;
        edges.pairs().try_for_each(|(from, to)| {
            self.circuit.clause([!edges.at(from, to), fillers[to - first]])
        })
    }

    fn require_chain(&mut self, chain: &[Role], sup: Role) -> Result<(), Halt> {
        let Some((&first, rest)) = chain.split_first() else {
            return self.require_characteristic(Characteristic::Reflexive, sup);
        };
        let (mut prefix, sup) = (self.role(first)?, self.role(sup)?);
        let Some((&last, middle)) = rest.split_last() else {
            return prefix.pairs().try_for_each(|(from, to)| {
                self.circuit.clause([!prefix.at(from, to), sup.at(from, to)])
            });
        };
        for &role in middle {
            let step = self.role(role)?;
            let cells = self.circuit.facts(prefix.sources().len() * step.targets().len())?;
            let longer = Matrix::new(cells, prefix.sources(), step.targets());
            self.require_composition(&prefix, &step, &longer)?;
            prefix = longer;
        }
        let last = self.role(last)?;
        self.require_composition(&prefix, &last, &sup)
    }

    pub fn require_composition(
        &mut self,
        first: &Matrix,
        second: &Matrix,
        both: &Matrix,
    ) -> Result<(), Halt> {
        for (from, via) in first.pairs() {
            for to in second.targets() {
                self.circuit.clause([
                    !first.at(from, via),
                    !second.at(via, to),
                    both.at(from, to),
                ])?;
            }
        }
        Ok(())
    }

    fn require_disjoint_roles(&mut self, roles: &[Role]) -> Result<(), Halt> {
        let roles = roles.iter().map(|&role| self.role(role)).collect::<Result<Vec<_>, _>>()?;
        for (index, later) in roles.iter().enumerate() {
            for earlier in &roles[..index] {
                for (from, to) in later.pairs() {
                    self.circuit.clause([!earlier.at(from, to), !later.at(from, to)])?;
                }
            }
        }
        Ok(())
    }

    fn require_characteristic(
        &mut self,
        characteristic: Characteristic,
        role: Role,
    ) -> Result<(), Halt> {
        let edges = self.role(role)?;
        match characteristic {
            Characteristic::Transitive | Characteristic::Symmetric => Ok(()),
            Characteristic::Asymmetric => self.require_disjoint_roles(&[role, role.inverted()]),
            Characteristic::Reflexive | Characteristic::Irreflexive => {
                let loops = characteristic == Characteristic::Reflexive;
                (0..self.size)
                    .try_for_each(|at| self.circuit.clause([edges.at(at, at).signed(loops)]))
            }
            Characteristic::Functional => edges.sources().try_for_each(|from| {
                self.circuit.require_at_most_one(&Vec::from_iter(
                    edges.targets().map(|to| edges.at(from, to)),
                ))
            }),
            Characteristic::InverseFunctional => {
                self.require_characteristic(Characteristic::Functional, role.inverted())
            }
        }
    }
}
