//! What has been declared.

use std::path::PathBuf;
use std::sync::Arc;

use super::report::count;
use super::settings::show_switch;
use crate::index::OrderedMap;
use crate::logic::{KnowledgeBase, Query, VocabularySize};
use crate::syntax::{Names, Printer, Style, quoted, spell};

/// A knowledge base with its queries. Clones share the large parts until one is changed.
#[derive(Clone, Debug, Default)]
pub struct Declarations {
    pub kb: Arc<KnowledgeBase>,
    pub names: Arc<Names>,
    /// The last is the latest.
    pub queries: OrderedMap<String, Query>,
    #[cfg(feature = "owl")]
    pub(super) ontologies: Arc<super::ontology::Ontologies>,
    /// What `reload` does again.
    pub(super) recipe: Vec<Ingredient>,
}

/// One thing that the user did to the declarations outside all files.
#[derive(Clone, Debug)]
pub(super) enum Ingredient {
    File(PathBuf),
    Line(Arc<str>),
    /// A `remove`, which may find nothing to remove the next time.
    Removal(Arc<str>),
}

/// The lengths of all lists, which is enough to take back a statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Lengths {
    vocabulary: VocabularySize,
    statements: usize,
    not_understood: usize,
    queries: usize,
    prefixes: usize,
    labels: usize,
    recipe: usize,
}

impl Declarations {
    pub fn printer(&self, style: Style) -> Printer<'_> {
        Printer::new(&self.kb.vocabulary, style).with_names(&self.names)
    }

    /// Adds a query or replaces the one of its name, and makes it the latest.
    pub fn add_query(&mut self, name: String, query: Query) {
        self.queries.shift_remove(&name);
        self.queries.insert(name, query);
    }

    pub(super) fn lengths(&self) -> Lengths {
        Lengths {
            vocabulary: self.kb.vocabulary.size(),
            statements: self.kb.statements.len(),
            not_understood: self.kb.not_understood.len(),
            queries: self.queries.len(),
            prefixes: self.names.prefixes().len(),
            labels: self.names.labels().len(),
            recipe: self.recipe.len(),
        }
    }

    pub(super) fn truncate(&mut self, lengths: Lengths) {
        let kb = Arc::make_mut(&mut self.kb);
        kb.vocabulary.truncate(lengths.vocabulary);
        kb.statements.truncate(lengths.statements);
        kb.not_understood.truncate(lengths.not_understood);
        Arc::make_mut(&mut self.names).truncate(lengths.prefixes, lengths.labels);
        self.queries.truncate(lengths.queries);
        self.recipe.truncate(lengths.recipe);
    }

    /// Such as "2 axioms, 1 assertion and 3 queries".
    pub fn summary(&self) -> String {
        let assertions = self.kb.axioms().filter(|(_, axiom)| axiom.is_assertion()).count();
        let axioms = count(self.kb.statements.len() - assertions, "axiom");
        let queries = count(self.queries.len(), "query");
        format!("{axioms}, {} and {queries}", count(assertions, "assertion"))
    }

    /// A script that declares the same.
    pub fn script(&self) -> String {
        let (kb, vocabulary) = (&self.kb, &self.kb.vocabulary);
        let mut lines = Vec::new();
        if !kb.unique_names {
            lines.push(format!("set unique-names {}", show_switch(false)));
        }
        lines
            .extend(self.names.prefixes().map(|(prefix, iri)| format!("prefix {prefix}: <{iri}>")));
        let long = |full: &str| self.names.prefixed(full).unwrap_or_else(|| spell(full).into());
        let role =
            |id| (if vocabulary.is_data(id) { "data" } else { "role" }, long(&vocabulary[id]));
        let names: Vec<_> = (vocabulary.names().map(|name| ("concept", long(&vocabulary[name]))))
            .chain(vocabulary.roles().map(role))
            .chain(vocabulary.individuals().map(|name| ("individual", long(&vocabulary[name]))))
            .collect();
        for some in names.chunk_by(|left, right| left.0 == right.0).flat_map(|kind| kind.chunks(8))
        {
            let list: Vec<&str> = some.iter().map(|(_, name)| &**name).collect();
            lines.push(format!("{} {}", some[0].0, list.join(", ")));
        }
        let label = |(full, label)| format!("label {} {}", long(full), quoted(label, '"'));
        lines.extend(self.names.labels().map(label));
        let printer = self.printer(Style::Portable);
        lines.extend(kb.statements.iter().map(|statement| printer.statement(statement)));
        lines.extend(kb.not_understood.iter().map(|axiom| {
            format!("opaque {} {}", quoted(&axiom.construct, '\''), quoted(&axiom.text, '"'))
        }));
        lines.extend(self.queries.iter().map(|(name, query)| printer.named_query(name, query)));
        lines.into_iter().map(|line| line + "\n").collect()
    }
}
