//! What the reports of all stages share: long tables, sources, fresh names and caveats.

use std::ops::{Deref, DerefMut};

use super::Topic;
use crate::budget::{Budget, Stop};
use crate::reduce::{Anchored, Derived, Describer, FreshNames, Source, Sticky};
use crate::session::{Call, Declarations, Report, Table};
use crate::syntax::Style;

/// Without `--all`, a table builds no more rows once it has this many bytes.
const MOST_BYTES: usize = 4 << 20;

/// How many items a list in a sentence or a cell names.
const FEW_ITEMS: usize = 8;

/// A report in the making.
pub struct Page<'a> {
    pub report: Report,
    pub scope: &'a Declarations,
    pub budget: &'a Budget,
    pub topic: &'a Topic,
    pub style: Style,
    /// How many rows are worth finding where there may be very many.
    pub row_limit: usize,
}

impl Deref for Page<'_> {
    type Target = Report;

    fn deref(&self) -> &Report {
        &self.report
    }
}

impl DerefMut for Page<'_> {
    fn deref_mut(&mut self) -> &mut Report {
        &mut self.report
    }
}

impl<'a> Page<'a> {
    pub fn new(call: &'a Call, topic: &'a Topic) -> Self {
        let mut report = Report::default();
        report.field("query", topic.name.clone());
        let (scope, budget, settings) = (&call.scope, &call.budget, &call.session.settings);
        let row_limit = settings.rows.filter(|_| !call.has("all")).unwrap_or(usize::MAX);
        Self { report, scope, budget, topic, style: settings.style(), row_limit }
    }

    /// Starts with what the command shows, and where the paper has it.
    pub fn open(&mut self, what: &str, section: &str) {
        let title = self.topic.title();
        self.heading(format!("{what} for {title} (paper, section {section})"));
        self.field("section", section);
    }

    /// Adds a table with one row for each item, and without its empty columns.
    pub fn list<T, const COLUMNS: usize>(
        &mut self,
        (title, header): (&str, [&str; COLUMNS]),
        items: impl IntoIterator<Item = T>,
        mut row: impl FnMut(&Self, T) -> [String; COLUMNS],
    ) -> Result<(), Stop> {
        self.try_list((title, header), items, |page, item| Ok(row(page, item)))
    }

    pub fn try_list<T, const COLUMNS: usize>(
        &mut self,
        (title, header): (&str, [&str; COLUMNS]),
        items: impl IntoIterator<Item = T>,
        mut row: impl FnMut(&Self, T) -> Result<[String; COLUMNS], Stop>,
    ) -> Result<(), Stop> {
        let (mut table, mut bytes) = (Table::new(title, &header), 0);
        for item in items {
            if bytes > MOST_BYTES && self.row_limit != usize::MAX {
                table.omitted += 1;
                continue;
            }
            let cells = row(self, item)?;
            let length: usize = cells.iter().map(String::len).sum();
            self.budget.spend(100 + 5 * length)?;
            bytes += length;
            table.row(cells);
        }
        self.table(table.without_empty_columns());
        Ok(())
    }

    /// A statement by its number in `show` and its label, or a disjunct of the query.
    pub fn source(&self, source: Source) -> String {
        match source {
            Source::Statement(id) => match &self.scope.kb.statements[id.index()].label {
                Some(label) => format!("#{} {label}", id.index() + 1),
                None => format!("#{}", id.index() + 1),
            },
            Source::Query(_) if self.topic.query.disjuncts.len() == 1 => "query".into(),
            Source::Query(disjunct) => format!("disjunct {}", disjunct + 1),
            Source::Semantics => String::new(),
        }
    }

    /// The same, but nothing for a query's only disjunct, in tables that are about the query alone.
    pub fn disjunct(&self, source: Source) -> String {
        let is_only = matches!(source, Source::Query(_)) && self.topic.query.disjuncts.len() == 1;
        if is_only { String::new() } else { self.source(source) }
    }

    /// The statement or the disjunct itself.
    pub fn quote(&self, source: Source) -> String {
        let (printer, query) = (self.scope.printer(self.style), &self.topic.query);
        match source {
            Source::Statement(id) => printer.axiom(&self.scope.kb.statements[id.index()].axiom),
            Source::Query(disjunct) => printer.conjunction(query, &query.disjuncts[disjunct]),
            Source::Semantics => "(the meaning of names and values)".into(),
        }
    }

    /// Adds a table of rules, each with its source.
    pub fn rules<'r>(
        &mut self,
        title: &str,
        rules: impl IntoIterator<Item = &'r Derived>,
        describer: &Describer,
    ) -> Result<(), Stop> {
        self.list((title, ["inclusion", "from"]), rules, |page, derived| {
            [describer.rule(&derived.rule), page.source(derived.source)]
        })
    }

    /// Adds a table of what the describer's aliases mean.
    pub fn legend(&mut self, describer: &Describer) -> Result<(), Stop> {
        self.list(
            ("Fresh names", ["name", "stands for"]),
            describer.aliases(),
            |_, (var, alias)| [alias.into(), describer.meaning(var)],
        )
    }

    /// The describer with short names for what normalise and stickify added, and for nominals.
    pub fn with_markers<'d>(&self, describer: Describer<'d>, anchored: &Anchored) -> Describer<'d> {
        let Sticky { normal, symbols, .. } = &*anchored.sticky;
        let mut fresh = FreshNames::new(&normal.vocabulary, &self.scope.names);
        let mut aliases = fresh.aliases(normal, symbols);
        let nominals = anchored.nominals.iter();
        aliases.extend(nominals.map(|(&member, &var)| (var, fresh.marker(normal, member))));
        describer.with_aliases(aliases)
    }

    /// Says how the problem is weaker than the original, if it is.
    pub fn caveat(&mut self, anchored: &Anchored) {
        let (fidelity, largest) = (anchored.fidelity, anchored.precision.largest_count);
        let numbers = format!("weakens numbers above {largest} over closures");
        let anchors = "leaves out the rules that make merging anchors safe";
        let ways = [(fidelity.weakened_count, &*numbers), (fidelity.weakened_anchors, anchors)];
        let ways: Vec<&str> = ways.iter().filter(|way| way.0).map(|way| way.1).collect();
        self.field("exact", ways.is_empty());
        if !ways.is_empty() {
            self.say(format!(
                "This is the weaker problem that `check` tries first: it {}. If it has no \
                 counter-model, neither has the original. `--exact` shows the exact one.",
                ways.join(" and ")
            ));
        }
    }
}

pub fn listed<T: AsRef<str>>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.as_ref().to_owned()).collect::<Vec<_>>().join(", ")
}

/// The first few items, and how many more there are.
pub fn abridged(items: impl ExactSizeIterator<Item = String>) -> String {
    let rest = (items.len() > FEW_ITEMS).then(|| format!("and {} more", items.len() - FEW_ITEMS));
    listed(items.take(FEW_ITEMS).chain(rest))
}
