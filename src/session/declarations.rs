//! What has been declared.

use std::path::PathBuf;
use std::sync::Arc;

use super::Problem;
use super::report::count;
use super::settings::show_switch;
use crate::budget::Budget;
use crate::index::OrderedMap;
use crate::logic::{Atom, KnowledgeBase, Query, VocabularySize};
use crate::syntax::{Names, Printer, Style, quoted, spell};

/// The most bytes that the concepts of all statements and queries may have when they are printed.
const LONGEST_TEXT: usize = 1 << 30;
/// How many copies of a text are in memory on its way out.
const COPIES: usize = 3;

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

    /// Refuses to print all statements and queries if the printer would give too much text.
    pub fn check_length(&self, printer: Printer, budget: &Budget) -> Result<(), Problem> {
        let atoms = self.queries.values().flat_map(|query| query.disjuncts.iter().flatten());
        let asked = atoms.filter_map(|atom| match *atom {
            Atom::Concept(concept, _) => Some(concept),
            _ => None,
        });
        let concepts = self.kb.axioms().flat_map(|(_, axiom)| axiom.concepts()).chain(asked);
        let length = concepts.map(|concept| printer.length(concept)).fold(0, usize::saturating_add);
        if length > LONGEST_TEXT {
            let most = LONGEST_TEXT >> 30;
            return Err(Problem::new(format!("the statements are longer than {most} GB as text"))
                .with_help(
                    "text repeats a shared expression wherever it is used; give it a name",
                ));
        }
        Ok(budget.afford(COPIES * length)?)
    }

    /// A script that declares the same.
    pub fn script(&self, budget: &Budget) -> Result<String, Problem> {
        let printer = self.printer(Style::Portable).uncut();
        self.check_length(printer, budget)?;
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
        lines.extend(kb.statements.iter().map(|statement| printer.statement(statement)));
        lines.extend(kb.not_understood.iter().map(|axiom| {
            format!("opaque {} {}", quoted(&axiom.construct, '\''), quoted(&axiom.text, '"'))
        }));
        lines.extend(self.queries.iter().map(|(name, query)| printer.named_query(name, query)));
        Ok(lines.into_iter().map(|line| line + "\n").collect())
    }
}
