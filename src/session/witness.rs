//! A witness in the user's names.

use std::sync::Arc;

use super::{Declarations, Table};
use crate::index::Set;
use crate::logic::{ElementId, IndividualId, Interpretation, KnowledgeBase};
use crate::syntax::{Names, Printer, Style, all_names};

/// A finite interpretation, with the knowledge base whose vocabulary it interprets.
#[derive(Debug)]
pub struct Witness {
    pub kb: Arc<KnowledgeBase>,
    pub names: Arc<Names>,
    pub interpretation: Interpretation,
    /// What it is, such as "a counter-model for q".
    pub title: String,
    /// What the user called each element, if the user gave the interpretation.
    pub given_names: Vec<String>,
}

impl Witness {
    /// A witness in which only the individuals of the scope have their names.
    pub fn new(scope: &Declarations, mut interpretation: Interpretation, title: String) -> Self {
        interpretation.individuals.truncate(scope.kb.vocabulary.individuals().len());
        let (kb, names) = (Arc::clone(&scope.kb), Arc::clone(&scope.names));
        Self { kb, names, interpretation, title, given_names: Vec::new() }
    }

    pub fn printer(&self, style: Style) -> Printer<'_> {
        Printer::new(&self.kb.vocabulary, style).with_names(&self.names)
    }

    /// The individuals that denote each element.
    pub fn individuals_by_element(&self) -> Vec<Vec<IndividualId>> {
        let mut individuals = vec![Vec::new(); self.interpretation.size];
        for (index, element) in self.interpretation.individuals.iter().enumerate() {
            individuals[element.index()].push(IndividualId::new(index));
        }
        individuals
    }

    /// A distinct name for each element: its first individual as `spell` has it, its value, or one
    /// of `_1`, `_2` and so on.
    pub fn element_names_by(&self, spell: impl Fn(&str) -> String) -> Vec<String> {
        let (vocabulary, printer) = (&self.kb.vocabulary, self.printer(Style::Portable));
        let mut unnamed = unnamed(&self.kb, &self.names);
        let name = |(element, individuals): (ElementId, Vec<IndividualId>)| {
            let value = self.interpretation.values.get(&element);
            match (individuals.first(), value, self.given_names.get(element.index())) {
                (Some(&first), ..) => spell(&vocabulary[first]),
                (_, Some(value), _) => printer.value(value),
                (.., Some(given)) => spell(given),
                _ => unnamed.next().unwrap_or_default(),
            }
        };
        self.interpretation.elements().zip(self.individuals_by_element()).map(name).collect()
    }

    /// The name of each element as it is shown and typed.
    pub fn element_names(&self) -> Vec<String> {
        self.element_names_by(|full| self.names.short(full, &self.kb.vocabulary).into())
    }

    /// The concept names of each of the first `limit` elements.
    pub fn types(&self, printer: Printer, limit: usize) -> Vec<Vec<String>> {
        let mut types = vec![Vec::new(); self.interpretation.size.min(limit)];
        for name in self.kb.vocabulary.names() {
            let members = self.interpretation.members(name).iter();
            let mut shown = members.filter(|member| member.index() < limit).peekable();
            let text = shown.peek().map(|_| printer.name(name)).unwrap_or_default();
            shown.for_each(|member| types[member.index()].push(text.to_string()));
        }
        types
    }

    /// A table of the elements and one of the edges, each with at most `limit` rows.
    pub fn tables(&self, limit: usize) -> Vec<Table> {
        let (model, printer) = (&self.interpretation, self.printer(Style::Portable));
        let (names, individuals) = (self.element_names(), self.individuals_by_element());
        let objects = model.objects();
        let shown: Vec<ElementId> = objects.clone().take(limit).collect();
        let types = self.types(printer, shown.last().map_or(0, |last| last.index() + 1));
        let mut elements = Table::new("", &["element", "also named", "concepts"]);
        for index in shown.iter().map(|element| element.index()) {
            let others = individuals[index].iter().skip(1).map(|&other| printer.individual(other));
            let others = others.collect::<Vec<_>>().join(", ");
            elements.row([names[index].clone(), others, types[index].join(", ")]);
        }
        elements.omitted = objects.count() - shown.len();
        let roles = self.kb.vocabulary.roles();
        let mut all: Vec<_> = roles
            .flat_map(|role| model.edges(role).iter().map(move |&(from, to)| (from, role, to)))
            .collect();
        all.sort_unstable();
        let mut edges = Table::new("", &["from", "role", "to"]);
        for group in all.chunk_by(|left, right| (left.0, left.1) == (right.0, right.1)) {
            if edges.rows.len() == limit {
                edges.omitted += 1;
                continue;
            }
            let targets: Vec<&str> = group.iter().map(|edge| &*names[edge.2.index()]).collect();
            let (from, role, _) = group[0];
            edges.row([&*names[from.index()], &printer.role_name(role), &targets.join(", ")]);
        }
        let tables = [elements.without_empty_columns(), edges];
        tables.into_iter().filter(|table| !table.rows.is_empty()).collect()
    }
}

/// `_1`, `_2` and so on, without those that are names already.
pub(super) fn unnamed<'a>(
    kb: &'a KnowledgeBase,
    names: &'a Names,
) -> impl Iterator<Item = String> + 'a {
    let vocabulary = &kb.vocabulary;
    let all = all_names(vocabulary);
    let taken: Set<&str> = all.filter(|name| name.starts_with('_')).collect();
    (1_u64..).map(|number| format!("_{number}")).filter(move |name| {
        !taken.contains(name.as_str()) && names.meanings(name, vocabulary).next().is_none()
    })
}
