//! Questions about axioms and classes, as questions about consistency.
//!
//! An axiom is entailed when the knowledge base is inconsistent with an element that breaks it.

use crate::logic::{
    Axiom, Characteristic, Concept, ConceptId, IndividualId, KnowledgeBase, Path, Role, Vocabulary,
};

/// An anonymous individual that the vocabulary did not have.
fn fresh(vocabulary: &mut Vocabulary, stem: &str) -> IndividualId {
    let mut name = format!("_:{stem}");
    while vocabulary.find_individual(&name).is_some() {
        name.push('_');
    }
    vocabulary.add_individual(&name)
}

/// Asserts the concept of the individual, or else of a new anonymous one, which may be any element.
pub fn with_instance(
    kb: &mut KnowledgeBase,
    concept: ConceptId,
    individual: Option<IndividualId>,
) -> IndividualId {
    let individual = individual.unwrap_or_else(|| fresh(&mut kb.vocabulary, "example"));
    kb.statements.push(Axiom::Member(concept, individual).into());
    individual
}

/// Adds one statement, which holds exactly where the axiom fails. Says whether there is one: no
/// concept can compare the values of two data properties.
pub fn with_violation(kb: &mut KnowledgeBase, axiom: &Axiom) -> bool {
    let Some((concept, individual)) = Builder(&mut kb.vocabulary).violation(axiom) else {
        return false;
    };
    with_instance(kb, concept, individual);
    true
}

struct Builder<'a>(&'a mut Vocabulary);

impl Builder<'_> {
    fn add(&mut self, concept: Concept) -> ConceptId {
        self.0.add_concept(concept)
    }

    fn without(&mut self, one: ConceptId, other: ConceptId) -> ConceptId {
        let other = self.add(Concept::Not(other));
        self.add(Concept::And(vec![one, other]))
    }

    fn difference(&mut self, one: ConceptId, other: ConceptId) -> ConceptId {
        let sides = vec![self.without(one, other), self.without(other, one)];
        self.add(Concept::Or(sides))
    }

    fn overlap(&mut self, parts: &[ConceptId]) -> ConceptId {
        let (mut earlier, mut pairs) = (self.add(Concept::Bottom), Vec::new());
        for &part in parts {
            pairs.push(self.add(Concept::And(vec![earlier, part])));
            earlier = self.add(Concept::Or(vec![earlier, part]));
        }
        self.add(Concept::Or(pairs))
    }

    fn some(&mut self, path: Path, filler: Concept) -> ConceptId {
        let filler = self.add(filler);
        self.add(Concept::Exists(path, filler))
    }

    /// For each chain of roles, those from which it leads to one and the same new individual.
    fn leading(&mut self, chains: &[&[Role]]) -> Option<Vec<ConceptId>> {
        if chains.iter().copied().flatten().any(|role| self.0.is_data(role.name)) {
            return None;
        }
        let other = fresh(self.0, "other");
        let end = self.add(Concept::OneOf(vec![other]));
        let back = |chain: &&[Role]| {
            chain
                .iter()
                .rev()
                .fold(end, |rest, &role| self.add(Concept::Exists(Path::single(role), rest)))
        };
        Some(chains.iter().map(back).collect())
    }

    fn uncovered(&mut self, chain: &[Role], role: Role) -> Option<ConceptId> {
        let sides = self.leading(&[chain, &[role]])?;
        Some(self.without(sides[0], sides[1]))
    }

    fn shared(&mut self, roles: &[Role]) -> Option<ConceptId> {
        let parts = self.leading(&roles.chunks(1).collect::<Vec<_>>())?;
        Some(self.overlap(&parts))
    }

    /// A concept that some element, or the given individual, is in exactly if the axiom fails.
    fn violation(&mut self, axiom: &Axiom) -> Option<(ConceptId, Option<IndividualId>)> {
        let (individual, concept, is_asserted) = match *axiom {
            Axiom::Member(concept, individual) => (individual, concept, true),
            Axiom::Related(path, from, to) => {
                (from, self.some(path, Concept::OneOf(vec![to])), true)
            }
            Axiom::NotRelated(role, from, to) => {
                (from, self.some(Path::single(role), Concept::OneOf(vec![to])), false)
            }
            Axiom::HasValue(role, from, value) | Axiom::NotHasValue(role, from, value) => (
                from,
                self.some(Path::single(Role::forward(role)), Concept::Values(vec![value])),
                matches!(axiom, Axiom::HasValue(..)),
            ),
            Axiom::Same(one, other) => (one, self.add(Concept::OneOf(vec![other])), true),
            _ => return Some((self.offenders(axiom)?, None)),
        };
        Some((
            if is_asserted { self.add(Concept::Not(concept)) } else { concept },
            Some(individual),
        ))
    }

    fn offenders(&mut self, axiom: &Axiom) -> Option<ConceptId> {
        Some(match *axiom {
            Axiom::Inclusion(left, right) => self.without(left, right),
            Axiom::Equivalence(left, right) => self.difference(left, right),
            Axiom::Disjoint(ref parts) => self.overlap(parts),
            Axiom::DisjointUnion(whole, ref parts) => {
                let union = self.add(Concept::Or(parts.clone()));
                let ways = vec![self.difference(whole, union), self.overlap(parts)];
                self.add(Concept::Or(ways))
            }
            Axiom::Types { ref names, ref allowed } => {
                let types = allowed.iter().map(|members| {
                    let literals = names.iter().map(|name| {
                        let concept = self.add(Concept::Name(*name));
                        if members.contains(name) {
                            concept
                        } else {
                            self.add(Concept::Not(concept))
                        }
                    });
                    let literals = literals.collect();
                    self.add(Concept::And(literals))
                });
                let types = types.collect();
                let any = self.add(Concept::Or(types));
                self.add(Concept::Not(any))
            }
            Axiom::Domain(role, concept) => {
                let sources = self.some(Path::single(role), Concept::Top);
                self.without(sources, concept)
            }
            Axiom::Range(role, concept) => self.some(Path::single(role), Concept::Not(concept)),
            Axiom::RoleInclusion(ref chain, role) => self.uncovered(chain, role)?,
            Axiom::RoleEquivalence(one, other) => {
                let sides = self.leading(&[&[one], &[other]])?;
                self.difference(sides[0], sides[1])
            }
            Axiom::DisjointRoles(ref roles) => self.shared(roles)?,
            Axiom::Characteristic(characteristic, role) => {
                self.uncharacteristic(characteristic, role)?
            }
            Axiom::Different(ref individuals) => {
                let nominals: Vec<ConceptId> =
                    individuals.iter().map(|&one| self.add(Concept::OneOf(vec![one]))).collect();
                self.overlap(&nominals)
            }
            _ => return None,
        })
    }

    fn uncharacteristic(
        &mut self,
        characteristic: Characteristic,
        role: Role,
    ) -> Option<ConceptId> {
        let (top, looped) = (self.add(Concept::Top), self.add(Concept::HasSelf(role)));
        Some(match characteristic {
            Characteristic::Transitive => self.uncovered(&[role, role], role)?,
            Characteristic::Symmetric => self.uncovered(&[role], role.inverted())?,
            Characteristic::Asymmetric => self.shared(&[role, role.inverted()])?,
            Characteristic::Reflexive => self.add(Concept::Not(looped)),
            Characteristic::Irreflexive => looped,
            Characteristic::Functional => self.add(Concept::AtLeast(2, Path::single(role), top)),
            Characteristic::InverseFunctional => {
                self.add(Concept::AtLeast(2, Path::single(role.inverted()), top))
            }
        })
    }
}
