//! Interpretations that the user gives, and witnesses carried over to other vocabularies.

use std::sync::Arc;

use petgraph::unionfind::UnionFind;

use super::{Declarations, Witness};
use crate::index::{Map, OrderedSet};
use crate::logic::{
    Axiom, Closure, Concept, ElementId, IndividualId, Interpretation, Statement, Vocabulary,
};
use crate::syntax::{Printer, Style, spell};

impl Witness {
    /// The interpretation in which just these facts hold. They speak the vocabulary of `scope`,
    /// whose individuals beyond those of `declared` stand for unnamed elements.
    ///
    /// An error gives the position of a statement that is no plain fact.
    pub fn from_facts(
        declared: &Declarations,
        scope: &Declarations,
        facts: &[Statement],
    ) -> Result<Self, usize> {
        let vocabulary = &scope.kb.vocabulary;
        let mut equal = UnionFind::<usize>::new(vocabulary.individuals().len());
        for fact in facts {
            if let Axiom::Same(left, right) = fact.axiom {
                equal.union(left.index(), right.index());
            }
        }
        let mut model = Interpretation::empty(vocabulary);
        let (mut classes, mut given_names) = (OrderedSet::default(), Vec::new());
        for individual in vocabulary.individuals() {
            let (index, is_new) = classes.insert_full(equal.find_mut(individual.index()));
            given_names.extend(is_new.then(|| vocabulary[individual].to_owned()));
            model.individuals.push(ElementId::new(index));
        }
        let mut values = OrderedSet::default();
        for (position, fact) in facts.iter().enumerate() {
            let element = |individual: IndividualId| model.individuals[individual.index()];
            match fact.axiom {
                Axiom::Member(concept, member) => match vocabulary[concept] {
                    Concept::Name(name) => model.concepts[name.index()].push(element(member)),
                    Concept::Top => {}
                    _ => return Err(position),
                },
                Axiom::Related(path, from, to) if path.closure == Closure::Single => {
                    let (from, to) = path.role.oriented(from, to);
                    model.roles[path.role.name.index()].push((element(from), element(to)));
                }
                Axiom::HasValue(role, from, value) => {
                    let to = ElementId::new(classes.len() + values.insert_full(value).0);
                    model.values.insert(to, vocabulary[value].clone());
                    model.roles[role.index()].push((element(from), to));
                }
                Axiom::Same(..) => {}
                _ => return Err(position),
            }
        }
        model.size = classes.len() + values.len();
        model.individuals.truncate(declared.kb.vocabulary.individuals().len());
        model.sort();
        let mut kb = Arc::clone(&declared.kb);
        let own = &mut Arc::make_mut(&mut kb).vocabulary;
        vocabulary.names().for_each(|name| _ = own.add_name(&vocabulary[name]));
        vocabulary.roles().for_each(|r| _ = own.add_role(&vocabulary[r], vocabulary.is_data(r)));
        let (names, title) = (Arc::clone(&scope.names), "the given interpretation".to_owned());
        Ok(Self { kb, names, interpretation: model, title, given_names })
    }

    /// The same structure for another vocabulary, name by name. An individual that it lacks is the
    /// element of that name, or else a new element, which is listed.
    pub fn adapted(&self, vocabulary: &Vocabulary) -> (Interpretation, Vec<IndividualId>) {
        let (own, source) = (&self.kb.vocabulary, &self.interpretation);
        let members = |name| own.find_name(&vocabulary[name]).map(|n| source.members(n).to_vec());
        let edges = |role| {
            let same = own.find_role(&vocabulary[role])?;
            (own.is_data(same) == vocabulary.is_data(role)).then(|| source.edges(same).to_vec())
        };
        let mut model = Interpretation {
            size: source.size,
            individuals: Vec::new(),
            concepts: vocabulary.names().map(|name| members(name).unwrap_or_default()).collect(),
            roles: vocabulary.roles().map(|role| edges(role).unwrap_or_default()).collect(),
            values: source.values.clone(),
        };
        let named = self.element_names_by(str::to_owned).into_iter().zip(source.elements());
        let named: Map<_, _> = named.filter(|(_, at)| !source.values.contains_key(at)).collect();
        let mut added = Vec::new();
        for individual in vocabulary.individuals() {
            let name = &vocabulary[individual];
            let known = own.find_individual(name).and_then(|same| source.element_of(same));
            model.individuals.push(known.or_else(|| named.get(name).copied()).unwrap_or_else(
                || {
                    added.push(individual);
                    model.size += 1;
                    ElementId::new(model.size - 1)
                },
            ));
        }
        (model, added)
    }

    /// An `interpret` command that gives the same interpretation, one element a line.
    pub fn script(&self) -> String {
        let (model, vocabulary) = (&self.interpretation, &self.kb.vocabulary);
        let printer = Printer::new(vocabulary, Style::Portable);
        let names = self.element_names_by(|full| spell(full).into());
        let mut lines = Vec::new();
        let types = self.types(printer, usize::MAX).into_iter().zip(self.individuals_by_element());
        for (element, (concepts, individuals)) in model.elements().zip(types) {
            let name = &names[element.index()];
            let mut facts: Vec<_> = concepts.iter().map(|is| format!("{is}({name})")).collect();
            let others = individuals.iter().skip(1).map(|&other| printer.individual(other));
            facts.extend(others.map(|other| format!("{name} = {other}")));
            if facts.is_empty() && !model.values.contains_key(&element) {
                facts.push(format!("top({name})"));
            }
            lines.push(facts);
        }
        for role in vocabulary.roles() {
            for (from, to) in model.edges(role).iter().map(|(from, to)| (from.index(), to.index()))
            {
                let value = model.values.get(&ElementId::new(to)).map(|v| printer.lone_value(v));
                let to = value.as_ref().unwrap_or(&names[to]);
                lines[from].push(format!("{}({}, {to})", printer.role_name(role), names[from]));
            }
        }
        let lines = lines.iter().filter(|facts| !facts.is_empty()).map(|facts| facts.join(", "));
        format!("interpret {}\n", lines.collect::<Vec<_>>().join(",\n          "))
    }
}
