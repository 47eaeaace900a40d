//! A folded structure as an interpretation, with a value for each element that is data.

use super::structure::Structure;
use crate::automaton::MemberId;
use crate::budget::{Budget, Stop};
use crate::index::{Map, Set};
use crate::logic::{ElementId, Interpretation, Value, Vocabulary};
use crate::reduce::RegionId;

impl<'a> Structure<'a> {
    /// The interpretation, less implied edges, and the element that each of ours is in it.
    pub fn interpretation(
        &self,
        vocabulary: &Vocabulary,
        budget: &Budget,
    ) -> Result<(Interpretation, Vec<ElementId>), Stop> {
        let mut interpretation = Interpretation::empty(vocabulary);
        let mut by_value: Map<Value, ElementId> = Map::default();
        let mut images = Vec::with_capacity(self.size());
        for (element, value) in self.elements.iter().zip(self.values()) {
            let plan = &self.blueprint.plans[element.node.index()];
            budget.spend(5 + plan.concepts.len() + 2 * plan.branches.len())?;
            let mut image = ElementId::new(interpretation.size);
            if let Some(value) = value {
                image = *by_value.entry(value.clone()).or_insert(image);
                interpretation.values.insert(image, value);
            } else {
                plan.concepts
                    .iter()
                    .for_each(|name| interpretation.concepts[name.index()].push(image));
                plan.loops
                    .iter()
                    .for_each(|role| interpretation.roles[role.index()].push((image, image)));
            }
            interpretation.size = interpretation.size.max(image.index() + 1);
            images.push(image);
        }
        let member = |member: MemberId| self.members[member.index()];
        let links =
            self.blueprint.links.iter().map(|&(from, role, to)| (member(from), role, member(to)));
        let children = self.slots.iter().flat_map(|slot| {
            self.branch(slot.owner, slot.branch)
                .roles
                .iter()
                .map(|&role| (slot.owner, role, slot.target))
        });
        for (from, role, to) in links.chain(children) {
            budget.spend(4)?;
            let (from, to) = (images[from.index()], images[to.index()]);
            interpretation.roles[role.name.index()].push(role.oriented(from, to));
        }
        interpretation.individuals = self.members[..vocabulary.individuals().len()]
            .iter()
            .map(|element| images[element.index()])
            .collect();
        interpretation.sort();
        Ok((interpretation, images))
    }

    /// The value of each element that is one: unused values first, then any of its region in turn.
    fn values(&self) -> Vec<Option<Value>> {
        let mut values = vec![None; self.size()];
        self.blueprint.values.iter().for_each(|(member, value)| {
            values[self.members[member.index()].index()] = Some(value.clone())
        });
        let asserted: Set<&Value> = self.blueprint.values.iter().map(|(_, value)| value).collect();
        let mut supplies: Map<RegionId, Box<dyn Iterator<Item = Value>>> = Map::default();
        for (element, value) in
            self.elements.iter().zip(&mut values).filter(|(_, value)| value.is_none())
        {
            if let Some(id) = self.blueprint.plans[element.node.index()].region {
                let (region, asserted) = (&self.blueprint.regions[id.index()], &asserted);
                let supply = supplies.entry(id).or_insert_with(|| {
                    let part = move |is_used: bool| {
                        region.values().filter(move |value| asserted.contains(value) == is_used)
                    };
                    Box::new([false, true].into_iter().cycle().flat_map(part))
                });
                *value = supply.next();
            }
        }
        drop(supplies);
        values
    }
}
