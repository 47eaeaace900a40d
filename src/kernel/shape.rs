//! What makes a structure an interpretation at all.

use crate::index::{Map, Set};
use crate::logic::{ElementId, Interpretation, KnowledgeBase};

/// Says what is wrong with the structure, if anything is.
pub fn check(kb: &KnowledgeBase, structure: &Interpretation) -> Result<(), String> {
    let vocabulary = &kb.vocabulary;
    let is_value = |element: ElementId| structure.values.contains_key(&element);
    let is_object = |element: ElementId| element.index() < structure.size && !is_value(element);

    if structure.values.keys().any(|element| element.index() >= structure.size) {
        return Err("a data value lies outside the domain".into());
    }
    if structure.values.len() == structure.size {
        return Err("the domain has no object".into());
    }
    let mut values = Set::default();
    if let Some(value) = structure.values.values().find(|&value| !values.insert(value)) {
        return Err(format!("two elements are the data value {}", value.lexical()));
    }
    if structure.individuals.len() > vocabulary.individuals().len()
        || structure.concepts.len() > vocabulary.names().len()
        || structure.roles.len() > vocabulary.roles().len()
    {
        return Err("it interprets names that the vocabulary does not have".into());
    }

    let mut owners = Map::default();
    for individual in vocabulary.individuals() {
        let Some(element) = structure.element_of(individual).filter(|&at| is_object(at)) else {
            return Err(format!("the individual {} denotes no object", &vocabulary[individual]));
        };
        if kb.unique_names
            && !vocabulary.is_anonymous(individual)
            && let Some(other) = owners.insert(element, individual)
        {
            let (first, second) = (&vocabulary[other], &vocabulary[individual]);
            return Err(format!("the distinct names {first} and {second} denote one element"));
        }
    }
    for name in vocabulary.names() {
        if !structure.members(name).iter().all(|&member| is_object(member)) {
            return Err(format!("a member of {} is not an object", &vocabulary[name]));
        }
    }
    for role in vocabulary.roles() {
        let is_data = vocabulary.is_data(role);
        let is_target = |element| if is_data { is_value(element) } else { is_object(element) };
        if !structure.edges(role).iter().all(|&(from, to)| is_object(from) && is_target(to)) {
            let (role, target) = (&vocabulary[role], if is_data { "a value" } else { "an object" });
            return Err(format!("an edge of {role} does not lead from an object to {target}"));
        }
    }
    Ok(())
}
