//! The usual name of the description logic that a knowledge base is written in.

use fixedbitset::FixedBitSet;

use crate::logic::{Axiom, Characteristic, Closure, Concept, KnowledgeBase, Path, Role};

/// Such as "ALCHI" or "SHOIN(D)". It goes by the constructors as written, without normalising.
pub fn logic_name(kb: &KnowledgeBase) -> String {
    let mut letters = Letters::default();
    let mut pending = Vec::new();
    for (_, axiom) in kb.axioms() {
        letters.note_axiom(axiom);
        pending.extend(axiom.concepts());
    }
    let mut seen = FixedBitSet::with_capacity(kb.vocabulary.concept_count());
    while let Some(concept) = pending.pop() {
        if !seen.put(concept.index()) {
            letters.note_concept(&kb.vocabulary[concept], kb);
            pending.extend(kb.vocabulary[concept].parts());
        }
    }
    let first_of = |choices: &str| choices.chars().find(|&letter| letters.0.contains(letter));
    let base = if first_of("RS").is_some() { "S" } else { "ALC" };
    let rest: String = ["RH", "O", "I", "QNF", "+"].into_iter().filter_map(first_of).collect();
    let has_data = kb.vocabulary.roles().any(|role| kb.vocabulary.is_data(role));
    format!("{base}{rest}{}", if has_data { "(D)" } else { "" })
}

/// The letters of the constructors met so far.
#[derive(Default)]
struct Letters(String);

impl Letters {
    fn note(&mut self, letter: char, applies: bool) {
        if applies && !self.0.contains(letter) {
            self.0.push(letter);
        }
    }

    fn note_path(&mut self, path: Path) {
        self.note('I', path.role.inverse);
        self.note('+', path.closure != Closure::Single);
    }

    fn note_inclusion(&mut self, chain: &[Role], sup: Role) {
        let is_inverse = chain.iter().any(|role| role.inverse != sup.inverse);
        self.note('I', is_inverse);
        self.note(if chain.len() == 1 { 'H' } else { 'R' }, true);
    }

    fn note_axiom(&mut self, axiom: &Axiom) {
        match *axiom {
            Axiom::RoleEquivalence(left, right) if left.inverse != right.inverse => {
                self.note('I', true)
            }
            Axiom::RoleEquivalence(..) => self.note('H', true),
            Axiom::RoleInclusion(ref chain, sup) => self.note_inclusion(chain, sup),
            Axiom::DisjointRoles(_) => self.note('R', true),
            Axiom::Related(path, ..) => self.note('+', path.closure != Closure::Single),
            Axiom::Characteristic(characteristic, role) => match characteristic {
                Characteristic::Transitive => self.note('S', true),
                Characteristic::Symmetric => self.note('I', true),
                Characteristic::Functional | Characteristic::InverseFunctional => {
                    self.note('F', true);
                    self.note('I', role.inverse == (characteristic == Characteristic::Functional));
                }
                _ => self.note('R', true),
            },
            _ => {}
        }
    }

    fn note_concept(&mut self, concept: &Concept, kb: &KnowledgeBase) {
        match *concept {
            Concept::OneOf(_) => self.note('O', true),
            Concept::HasSelf(_) => self.note('R', true),
            Concept::Exists(path, _) | Concept::Forall(path, _) => self.note_path(path),
            Concept::AtLeast(_, path, filler)
            | Concept::AtMost(_, path, filler)
            | Concept::Exactly(_, path, filler) => {
                self.note_path(path);
                self.note(if kb.vocabulary[filler] == Concept::Top { 'N' } else { 'Q' }, true);
            }
            _ => {}
        }
    }
}
