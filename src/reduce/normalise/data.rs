//! Data values as elements of a second sort, each in one region of the value space.

use super::{Member, Normaliser, Sorts};
use crate::automaton::{MemberId, TRUE};
use crate::budget::Stop;
use crate::index::OrderedMap;
use crate::logic::{
    Axiom, Closure, Concept, ConceptId, KnowledgeBase, Path, Query, Role, Term, Value, ValueId,
    regions,
};
use crate::reduce::rule::{Meaning, RegionId, Rule, Source};
use crate::sat::Var;

impl Normaliser<'_> {
    /// Splits the values into the regions that the knowledge base and the query can tell apart.
    pub(super) fn add_sorts(&mut self, kb: &KnowledgeBase, query: &Query) -> Result<(), Stop> {
        let vocabulary = &kb.vocabulary;
        if !vocabulary.roles().any(|role| vocabulary.is_data(role))
            && vocabulary.values().len() == 0
        {
            return Ok(());
        }
        let (mut datatypes, mut values) = (Vec::new(), Vec::new());
        for concept in (0..vocabulary.concept_count()).map(ConceptId::new) {
            match &vocabulary[concept] {
                Concept::Datatype(datatype) => datatypes.push(*datatype),
                Concept::Values(listed) => values.extend(listed),
                _ => {}
            }
        }
        values.extend(kb.axioms().filter_map(|(_, axiom)| {
            if let Axiom::NotHasValue(_, _, value) = axiom { Some(*value) } else { None }
        }));
        let terms = query.disjuncts.iter().flatten().flat_map(|atom| atom.terms());
        values.extend(
            terms.filter_map(|term| if let Term::Value(value) = term { Some(value) } else { None }),
        );
        let mut values: Vec<Value> =
            values.into_iter().map(|value: ValueId| vocabulary[value].clone()).collect();
        // Two values are too few for a fold to stay clear of the asserted ones.
        let truths = [false, true].map(Value::Boolean);
        if datatypes.iter().any(|datatype| datatype.contains(&truths[0])) {
            values.extend(truths);
        }
        let mut regions = regions(&datatypes, &values);
        self.budget.spend(100 * regions.len())?;
        // An unconstrained value is best taken from a region that cannot run out.
        regions.sort_by_key(|region| region.size().is_some());
        let symbols = &mut self.normal.symbols;
        let (object, value) = (symbols.concept(Meaning::Object), symbols.concept(Meaning::Value));
        let regions: Vec<_> = regions
            .into_iter()
            .enumerate()
            .map(|(index, region)| (symbols.concept(Meaning::Region(RegionId::new(index))), region))
            .collect();
        self.add(Rule::implies([value], regions.iter().map(|(var, _)| var.positive())));
        self.exclude(&regions.iter().map(|(var, _)| vec![var.negative()]).collect::<Vec<_>>());
        let objects = (0..self.normal.members.len())
            .map(|member| (MemberId::new(member), object.positive(), Source::Semantics));
        self.normal.facts.extend(objects);
        self.normal.sorts = Some(Sorts { object, value, regions });
        Ok(())
    }

    /// The name of the region that holds the value.
    pub(super) fn region_of(&self, value: ValueId) -> Var {
        let mut regions = self.normal.sorts.iter().flat_map(|sorts| &sorts.regions);
        regions
            .find(|(_, region)| region.contains(&self.normal.vocabulary[value]))
            .map_or(TRUE, |&(var, _)| var)
    }

    /// The member of the core for an asserted value.
    pub(super) fn value(&mut self, value: ValueId) -> MemberId {
        if let Some(&known) = self.values.get(&value) {
            return known;
        }
        let member = MemberId::new(self.normal.members.len());
        self.normal.members.push(Member::Value(value));
        self.values.insert(value, member);
        let names =
            self.normal.sorts.iter().map(|sorts| sorts.value).chain([self.region_of(value)]);
        self.normal.facts.extend(names.map(|name| (member, name.positive(), Source::Semantics)));
        member
    }

    /// The name of a datatype or a list of values: the union of its regions.
    pub(super) fn range(&mut self, concept: ConceptId) -> Var {
        if let Some(&known) = self.ranges.get(&concept) {
            return known;
        }
        let name = self.normal.symbols.concept(Meaning::Concept(concept, true));
        self.ranges.insert(concept, name);
        let vocabulary = &self.normal.vocabulary;
        let rules =
            self.normal.sorts.iter().flat_map(|sorts| &sorts.regions).map(|(var, region)| {
                let is_inside = match &vocabulary[concept] {
                    Concept::Datatype(datatype) => {
                        region.values().next().is_some_and(|sample| datatype.contains(&sample))
                    }
                    Concept::Values(values) => {
                        values.iter().any(|&value| region.contains(&vocabulary[value]))
                    }
                    _ => false,
                };
                Rule::implies([*var], [name.signed(is_inside)])
            });
        rules.collect::<Vec<Rule>>().into_iter().for_each(|rule| self.add(rule));
        name
    }

    /// Says that values are distinct, and that a small region has only so many.
    pub(super) fn limit_values(&mut self) {
        let Some(sorts) = self.normal.sorts.clone() else { return };
        let is_value = |member: &usize| matches!(self.normal.members[*member], Member::Value(_));
        self.normal
            .apart
            .push((0..self.normal.members.len()).filter(is_value).map(MemberId::new).collect());
        let mut largest: OrderedMap<(Var, Role), u64> = OrderedMap::default();
        for derived in &self.normal.rules {
            if let Rule::AtLeast {
                trigger,
                count,
                path: Path { role, closure: Closure::Single },
                ..
            } = derived.rule
                && self.normal.leads_to_values(role)
            {
                largest
                    .entry((trigger, role))
                    .and_modify(|most| *most = count.max(*most))
                    .or_insert(count);
            }
        }
        for ((trigger, role), wanted) in largest {
            for (var, count) in sorts.regions.iter().filter_map(|(var, region)| {
                Some((var, region.size().filter(|&size| size < wanted)?))
            }) {
                self.add(Rule::AtMost {
                    trigger,
                    count,
                    path: Path::single(role),
                    filler: var.positive(),
                });
            }
        }
    }
}
