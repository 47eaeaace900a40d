//! What holds in one interpretation, as a report.

use serde_json::{Map, Value, json};

use crate::budget::{Budget, Stop};
use crate::kernel::{Evaluator, Match};
use crate::logic::{
    Atom, Axiom, Closure, ConceptId, ElementId, Interpretation, Query, Term, VariableId,
};
use crate::session::statements::{as_typed, not_understood_table};
use crate::session::{Declarations, Report, Table, Tone, count};
use crate::syntax::Printer;

/// An interpretation with the names of its elements, and the report about it.
pub(super) struct View<'a> {
    pub scope: &'a Declarations,
    pub printer: Printer<'a>,
    pub model: &'a Interpretation,
    pub evaluator: Evaluator<'a>,
    pub budget: &'a Budget,
    pub shown: Vec<String>,
    pub full: Vec<String>,
    pub report: Report,
}

impl View<'_> {
    fn joined(&self, elements: &[ElementId], joint: &str) -> String {
        elements.iter().map(|element| &*self.shown[element.index()]).collect::<Vec<_>>().join(joint)
    }

    pub(super) fn field(&self, elements: &[ElementId]) -> Value {
        elements.iter().map(|element| &*self.full[element.index()]).collect()
    }

    pub(super) fn extension(&mut self, concept: ConceptId) -> Result<(), Stop> {
        let members: Vec<_> =
            self.evaluator.extension(concept)?.ones().map(ElementId::new).collect();
        let all = count(self.model.object_count(), "element");
        let concept = self.printer.concept(concept);
        self.report.say(format!("{concept} holds of {} out of {all}.", members.len()));
        let mut table = Table::new("", &["element"]);
        members.iter().for_each(|member| table.row([&self.shown[member.index()]]));
        self.report.table(table);
        self.report.field("extension", self.field(&members));
        Ok(())
    }

    pub(super) fn axiom(&mut self, axiom: &Axiom) -> Result<(), Stop> {
        let (violation, text) = (self.evaluator.violation(axiom)?, self.printer.axiom(axiom));
        self.report.field("holds", violation.is_none());
        match violation {
            None => self.report.verdict(Tone::Yes, "holds", format!("{text}.")),
            Some(at) => {
                self.report.verdict(
                    Tone::No,
                    "fails",
                    format!("{text}, at {}.", self.joined(&at, ", ")),
                );
                self.report.field("elements", self.field(&at));
            }
        }
        Ok(())
    }

    pub(super) fn matches(&mut self, name: &str, query: &Query, limit: usize) -> Result<(), Stop> {
        let mut found = self.evaluator.matches(query, limit + 1)?;
        let is_complete = found.len() <= limit;
        found.truncate(limit);
        found.sort_by(|a, b| (a.disjunct, &a.binding).cmp(&(b.disjunct, &b.binding)));
        let many = match found.len() {
            0 => "no match".into(),
            1 => "1 match".into(),
            number if is_complete => format!("{number} matches"),
            number => format!("more than {number} matches"),
        };
        self.report.say(format!("{name} has {many}."));
        let mut table = Table::new("", &["match", "disjunct", "paths"]);
        let mut fields = Vec::new();
        for one in &found {
            let walks = self.walks(query, one)?;
            let steps: usize = walks.iter().map(|(_, walk)| walk.len()).sum();
            self.budget.spend(100 * (1 + one.binding.len() + steps))?;
            let shown =
                walks.iter().map(|(atom, walk)| format!("{atom}: {}", self.joined(walk, " → ")));
            let number = Some(one.disjunct + 1).filter(|_| query.disjuncts.len() > 1);
            let number = number.map(|number| number.to_string()).unwrap_or_default();
            table.row([self.binding(query, one), number, shown.collect::<Vec<_>>().join("\n")]);
            let bound = query.variables.iter().zip(&one.binding);
            let bound = bound
                .filter_map(|(name, at)| Some((name.clone(), json!(self.full[(*at)?.index()]))));
            let paths =
                walks.iter().map(|(atom, walk)| json!({"atom": atom, "walk": self.field(walk)}));
            fields.push(json!({
                "disjunct": one.disjunct + 1,
                "binding": bound.collect::<Map<_, _>>(),
                "paths": paths.collect::<Value>(),
            }));
        }
        self.report.table(table.without_empty_columns());
        self.report.field("matches", fields);
        self.report.field("complete", is_complete);
        Ok(())
    }

    fn binding(&self, query: &Query, found: &Match) -> String {
        let pair = |(index, element): (usize, &Option<ElementId>)| {
            let variable = self.printer.term(query, Term::Variable(VariableId::new(index)));
            Some(format!("{variable} = {}", self.shown[(*element)?.index()]))
        };
        let pairs: Vec<String> = found.binding.iter().enumerate().filter_map(pair).collect();
        let lines: Vec<String> = pairs.chunks(3).map(|some| some.join(", ")).collect();
        if pairs.is_empty() { "(no variables)".into() } else { lines.join(",\n") }
    }

    /// A shortest walk for each atom of the match that has a closure.
    fn walks(
        &mut self,
        query: &Query,
        found: &Match,
    ) -> Result<Vec<(String, Vec<ElementId>)>, Stop> {
        let element = |term| found.element(term, self.model);
        let mut walks = Vec::new();
        for &atom in &query.disjuncts[found.disjunct] {
            if let Atom::Role(path, from, to) = atom
                && path.closure != Closure::Single
                && let Some((from, to)) = element(from).zip(element(to))
                && let Some(walk) = self.evaluator.walk(path, from, to)?
            {
                walks.push((self.printer.atom(query, atom), walk));
            }
        }
        Ok(walks)
    }

    /// Each pair of names that denote one element although names are unique.
    fn merged_names(&self) -> Vec<(String, Vec<ElementId>)> {
        let (kb, mut owners) = (&self.scope.kb, vec![None; self.model.size]);
        let named = kb.vocabulary.named_individuals();
        let clash = |individual| {
            let element = self.model.element_of(individual)?;
            let other = owners[element.index()].replace(individual).filter(|_| kb.unique_names)?;
            let unequal = self.printer.axiom(&Axiom::Different(vec![other, individual]));
            Some((format!("{unequal} (unique names)"), vec![element]))
        };
        named.filter_map(clash).collect()
    }

    pub(super) fn everything(&mut self) -> Result<(), Stop> {
        let kb = &self.scope.kb;
        let mut table = Table::new("", &["#", "statement", "fails at"]);
        let mut failures = Vec::new();
        for (text, at) in self.merged_names() {
            table.row(["", &text, &self.joined(&at, ", ")]);
            failures.push(json!({"statement": text, "elements": self.field(&at)}));
        }
        for (index, statement) in kb.statements.iter().enumerate() {
            if let Some(at) = self.evaluator.violation(&statement.axiom)? {
                let axiom = self.printer.axiom(&statement.axiom);
                table.row([(index + 1).to_string(), axiom, self.joined(&at, ", ")]);
                let typed = as_typed(statement, self.printer);
                failures.push(json!({"statement": typed, "elements": self.field(&at)}));
            }
        }
        let (tone, word, sentence) = match failures.len() {
            0 if kb.not_understood.is_empty() => {
                (Tone::Yes, "model", "every statement holds.".into())
            }
            0 => (Tone::Doubt, "unknown", "every statement that is understood holds.".into()),
            failed => {
                (Tone::No, "not a model", format!("it breaks {}.", count(failed, "statement")))
            }
        };
        self.report.verdict(tone, word, sentence);
        self.report.field("verdict", word.replace(' ', "-"));
        self.report.field("failures", failures);
        self.report.table(table);
        self.report.table(not_understood_table(self.scope));
        let (mut table, mut fields) = (Table::new("", &["query", "a match"]), Map::new());
        for (name, query) in &self.scope.queries {
            let found = self.evaluator.matches(query, 1)?.pop();
            fields.insert(name.clone(), found.is_some().into());
            table.row([name.clone(), found.map_or("none".into(), |one| self.binding(query, &one))]);
        }
        self.report.table(table);
        self.report.field("queries", fields);
        Ok(())
    }
}
