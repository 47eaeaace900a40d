//! Each kind of statement as inclusions, facts and edges.

use super::concepts::Signed;
use super::{Assertion, Conjunction, Normal, Normaliser};
use crate::budget::Stop;
use crate::logic::{
    Axiom, Characteristic, Closure, Concept, ConceptId, IndividualId, KnowledgeBase, NameId, Path,
    Role,
};
use crate::reduce::rule::{BOTTOM, Meaning, Rule, TOP};
use crate::sat::Lit;

/// More disjoint concepts than this are told apart by a binary number, not pair by pair.
const PAIRWISE: usize = 32;

/// For each concept, how many statements and concepts of the knowledge base have it as a part.
pub(super) fn count_uses(kb: &KnowledgeBase) -> Vec<u32> {
    let mut uses = vec![0; kb.vocabulary.concept_count()];
    for concept in kb.axioms().flat_map(|(_, axiom)| axiom.concepts()) {
        uses[concept.index()] += 1;
    }
    for index in (0..uses.len()).rev() {
        if uses[index] > 0 {
            kb.vocabulary[ConceptId::new(index)]
                .parts()
                .iter()
                .for_each(|part| uses[part.index()] += 1);
        }
    }
    uses
}

impl Normaliser<'_> {
    pub(super) fn add_axiom(&mut self, axiom: &Axiom) -> Result<(), Stop> {
        self.budget.spend(20)?;
        let source = self.source;
        match *axiom {
            Axiom::Inclusion(left, right) => self.include(left, right)?,
            Axiom::Equivalence(left, right) => self.equate(left, right)?,
            Axiom::Disjoint(ref parts) => self.separate(parts)?,
            Axiom::DisjointUnion(whole, ref parts) => {
                let union = self.intern(Concept::Or(parts.clone()));
                self.equate(whole, union)?;
                self.separate(parts)?;
            }
            Axiom::Types { ref names, ref allowed } => self.allow_types(names, allowed),
            Axiom::Domain(role, concept) => {
                // Read as a range of the inverse, which it is, it would count as a use of inverses.
                let lit = self.literal((concept, true), false)?;
                let top = self.intern(Concept::Top);
                let some = self.intern(Concept::Exists(Path::single(role), top));
                let none = self.literal((some, false), true)?;
                self.add_clause(vec![none, lit]);
            }
            Axiom::Range(role, concept) => {
                self.hold_everywhere(Concept::Forall(Path::single(role), concept))?
            }
            Axiom::RoleInclusion(..) | Axiom::RoleEquivalence(..) => {}
            Axiom::DisjointRoles(ref roles) => {
                for (index, &one) in roles.iter().enumerate() {
                    self.budget.spend(20 * index)?;
                    let pairs = roles[..index].iter().map(|&other| {
                        Conjunction::of_edges(&[(one, 0, 1), (other, 0, 1)], None, source)
                    });
                    self.normal.forbidden.extend(pairs);
                }
            }
            Axiom::Characteristic(characteristic, role) => {
                self.characterise(characteristic, role)?
            }
            Axiom::Member(concept, individual) => self.assert((concept, true), individual)?,
            Axiom::Related(Path { role, closure: Closure::Single }, from, to) => {
                let (from, to) = role.oriented(from, to);
                self.normal.edges.push(Assertion {
                    role: role.name,
                    from: Normal::member(from),
                    to: Normal::member(to),
                    source,
                });
            }
            Axiom::Related(path, from, to) => {
                self.assert_successor(path, Concept::OneOf(vec![to]), from, true)?
            }
            Axiom::NotRelated(role, from, to) => {
                self.assert_successor(Path::single(role), Concept::OneOf(vec![to]), from, false)?
            }
            Axiom::HasValue(role, from, value) => {
                let to = self.value(value);
                self.normal.edges.push(Assertion { role, from: Normal::member(from), to, source });
            }
            Axiom::NotHasValue(role, from, value) => {
                self.assert_successor(
                    Path::single(Role::forward(role)),
                    Concept::Values(vec![value]),
                    from,
                    false,
                )?;
            }
            Axiom::Same(one, other) => {
                self.normal.same.push((Normal::member(one), Normal::member(other)))
            }
            Axiom::Different(ref individuals) => {
                let mut members: Vec<_> = individuals.iter().copied().map(Normal::member).collect();
                members.sort_unstable();
                members.dedup();
                if members.len() < individuals.len() {
                    self.add_clause(Vec::new());
                }
                self.normal.apart.push(members);
            }
        }
        Ok(())
    }

    fn equate(&mut self, left: ConceptId, right: ConceptId) -> Result<(), Stop> {
        self.include(left, right)?;
        self.include(right, left)
    }

    fn hold_everywhere(&mut self, concept: Concept) -> Result<(), Stop> {
        let (top, concept) = (self.intern(Concept::Top), self.intern(concept));
        self.include(top, concept)
    }

    /// Literals of which one implies that an object is not in the concept.
    pub(super) fn outside(&mut self, concept: Signed) -> Result<Vec<Lit>, Stop> {
        let parts = self.flatten(concept, true).into_iter();
        let mut clause = parts
            .map(|(part, positive)| self.literal((part, !positive), true))
            .collect::<Result<Vec<Lit>, Stop>>()?;
        clause.retain(|&lit| lit != BOTTOM);
        if clause.iter().all(|lit| lit.is_positive()) {
            clause.insert(0, self.normal.object().negative());
        }
        if clause.len() > 1 {
            clause.retain(|&lit| lit != BOTTOM);
        }
        Ok(clause)
    }

    fn include(&mut self, left: ConceptId, right: ConceptId) -> Result<(), Stop> {
        let cases = self.flatten((left, true), false);
        for &case in &cases {
            match self.outside(case)?.as_slice() {
                clause if clause.contains(&TOP) => {}
                &[only] if cases.len() == 1 && !only.is_positive() => {
                    self.require(!only, (right, true), false)?
                }
                clause if cases.len() == 1 => {
                    self.add_disjunction(clause.to_vec(), (right, true), false)?
                }
                clause => {
                    let head = self.literal((right, true), false)?;
                    self.add_clause([clause, &[head]].concat());
                }
            }
        }
        Ok(())
    }

    fn separate(&mut self, parts: &[ConceptId]) -> Result<(), Stop> {
        let outside = parts
            .iter()
            .map(|&part| self.outside((part, true)))
            .collect::<Result<Vec<_>, Stop>>()?;
        self.exclude(&outside);
        Ok(())
    }

    /// No element breaks two of the clauses.
    pub(super) fn exclude(&mut self, outside: &[Vec<Lit>]) {
        if outside.len() <= PAIRWISE {
            for (index, one) in outside.iter().enumerate() {
                outside[..index]
                    .iter()
                    .for_each(|other| self.add_clause([other.as_slice(), one].concat()));
            }
            return;
        }
        for position in 0..=outside.len().ilog2() as usize {
            let digit = self.normal.symbols.concept(Meaning::Digit(position));
            for (number, clause) in outside.iter().enumerate() {
                let bit = digit.signed(number >> position & 1 == 1);
                self.add_clause([clause.as_slice(), &[bit]].concat());
            }
        }
    }

    fn allow_types(&mut self, names: &[NameId], allowed: &[Vec<NameId>]) {
        let mut choice = vec![self.normal.object().negative()];
        for members in allowed {
            let own = self.normal.symbols.concept(Meaning::Type(members.clone()));
            choice.push(own.positive());
            for &name in names {
                let var = Normal::name(name);
                self.add(Rule::implies([own], [var.signed(members.contains(&name))]));
            }
        }
        self.add_clause(choice);
    }

    fn characterise(&mut self, characteristic: Characteristic, role: Role) -> Result<(), Stop> {
        let top = self.intern(Concept::Top);
        let edges: &[(Role, usize, usize)] = match characteristic {
            Characteristic::Transitive | Characteristic::Symmetric => return Ok(()),
            Characteristic::Functional => {
                return self.hold_everywhere(Concept::AtMost(1, Path::single(role), top));
            }
            Characteristic::InverseFunctional => {
                return self.hold_everywhere(Concept::AtMost(
                    1,
                    Path::single(role.inverted()),
                    top,
                ));
            }
            Characteristic::Reflexive => return self.hold_everywhere(Concept::HasSelf(role)),
            Characteristic::Irreflexive => &[(role, 0, 0)],
            Characteristic::Asymmetric => &[(role, 0, 1), (role, 1, 0)],
        };
        self.normal.forbidden.push(Conjunction::of_edges(edges, None, self.source));
        Ok(())
    }

    fn assert_successor(
        &mut self,
        path: Path,
        filler: Concept,
        individual: IndividualId,
        positive: bool,
    ) -> Result<(), Stop> {
        let filler = self.intern(filler);
        let concept = self.intern(Concept::Exists(path, filler));
        self.assert((concept, positive), individual)
    }

    fn assert(&mut self, signed: Signed, individual: IndividualId) -> Result<(), Stop> {
        for part in self.flatten(signed, true) {
            let lit = self.literal(part, false)?;
            self.normal.facts.push((Normal::member(individual), lit, self.source));
        }
        Ok(())
    }
}
