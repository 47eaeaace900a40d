//! Rolls the tree-shaped parts of a query up into concept names.

use crate::logic::{
    Atom, Axiom, Concept, ConceptId, KnowledgeBase, Query, Term, VariableId, missorted_term,
};

/// The query with each existential leaf turned into a concept, and each complex concept into a new
/// name that the knowledge base now says includes it. Both have the same certain answers.
pub(super) fn roll_up(kb: &mut KnowledgeBase, query: &Query) -> Query {
    let mut rolled = query.clone();
    rolled.disjuncts.retain(|atoms| missorted_term(atoms, &kb.vocabulary).is_none());
    let existential = (0..query.variables.len())
        .map(VariableId::new)
        .filter(|variable| !query.answers.contains(variable));
    let existential: Vec<Term> = existential.map(Term::Variable).collect();
    for atoms in &mut rolled.disjuncts {
        while existential.iter().any(|&leaf| roll_leaf(kb, atoms, leaf)) {}
        for atom in atoms {
            if let Atom::Concept(concept, _) = atom
                && !matches!(kb.vocabulary[*concept], Concept::Name(_))
            {
                *concept = name_for(kb, *concept);
            }
        }
    }
    rolled
}

/// Rolls the variable up if exactly one binary atom has it, and says whether it did.
fn roll_leaf(kb: &mut KnowledgeBase, atoms: &mut Vec<Atom>, leaf: Term) -> bool {
    let has_leaf = |atom: &Atom| atom.terms().any(|term| term == leaf);
    let (mut concepts, mut binary) = (Vec::new(), Vec::new());
    for atom in atoms.iter().filter(|atom| has_leaf(atom)) {
        match *atom {
            Atom::Concept(concept, _) => concepts.push(concept),
            other => binary.push(other),
        }
    }
    let (path, stem) = match binary[..] {
        [Atom::Role(path, from, _)] if from != leaf => (path, from),
        [Atom::Role(path, _, to)] if to != leaf && !kb.vocabulary.is_data(path.role.name) => {
            (path.inverted(), to)
        }
        _ => return false,
    };
    let filler = kb.vocabulary.add_concept(if concepts.is_empty() {
        Concept::Top
    } else {
        Concept::And(concepts)
    });
    atoms.retain(|atom| !has_leaf(atom));
    atoms.push(Atom::Concept(kb.vocabulary.add_concept(Concept::Exists(path, filler)), stem));
    true
}

fn name_for(kb: &mut KnowledgeBase, concept: ConceptId) -> ConceptId {
    let mut text = format!("query part {}", concept.index());
    while kb.vocabulary.find_name(&text).is_some() {
        text.push('_');
    }
    let name = kb.vocabulary.add_name(&text);
    let name = kb.vocabulary.add_concept(Concept::Name(name));
    kb.statements.push(Axiom::Inclusion(concept, name).into());
    name
}
