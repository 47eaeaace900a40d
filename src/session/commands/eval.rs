//! `eval` and `interpret`: what holds in one finite interpretation (paper, section 2.2).

use std::sync::Arc;

use serde_json::{Map, Value, json};

use super::show::no_witness;
use super::{Argument, Command, Group, Outcome};
use crate::budget::Stop;
use crate::kernel::{Evaluator, Match};
use crate::logic::{
    Atom, Axiom, Closure, ConceptId, ElementId, Interpretation, Query, Term, VariableId,
};
use crate::reason::Doubt;
use crate::session::answer::{as_typed, explain_doubt, not_understood_table};
use crate::session::{Call, Declarations, Report, Table, Tone, Witness, count};
use crate::syntax::{Diagnostic, Printer, is_axiom};

/// How many matches are looked for, without and with `--all`.
const MATCH_LIMITS: [usize; 2] = [1000, 1_000_000];

pub const EVAL: Command = Command {
    name: "eval",
    aliases: &["evaluate"],
    group: Group::Look,
    operands: "[CONCEPT | QUERY | AXIOM]",
    argument: Argument::Logic,
    flags: &[],
    summary: "Evaluate something in the current witness",
    details: "It lists the elements of a concept, or the matches of a query with their paths, or \
              says where an axiom fails. Alone, it checks all statements and queries. Unnamed \
              elements can be written as they are shown.",
    example: "axiom A <= exists r.A\nassert A(a)\ncheck r(?x, ?x)\neval exists r.{a}\n\
              eval r(?x, ?y), r*(?y, ?x)\neval A <= {a}\neval",
    run: |call| {
        let witness = call.session.witness.clone().ok_or_else(|| no_witness(call.session))?;
        let subject = subject(call, &witness)?;
        evaluate(call, &witness, &subject)
    },
};

pub const INTERPRET: Command = Command {
    name: "interpret",
    aliases: &["interpretation"],
    group: Group::Look,
    operands: "FACTS",
    argument: Argument::Logic,
    flags: &[],
    summary: "Give an interpretation, and learn which axioms fail in it",
    details: "Just the listed facts hold. Each is A(a), r(a, b), a = b, or top(a) for an element \
              with nothing to it. A name that is no individual is an unnamed element. It becomes \
              the current witness. `export witness FILE.dl` writes such a command.",
    example: "axiom A <= exists r.A\nassert A(a)\ninterpret A(a), r(a, _1), A(_1)",
    run: interpret,
};

enum Subject {
    Everything,
    Concept(ConceptId),
    Query(String, Query),
    Axiom(Axiom),
}

fn interpret(call: &mut Call) -> Outcome {
    let (facts, _) = call.read_quietly(|reader, tokens| reader.assertions(tokens))?;
    let declared = &call.session.declarations;
    let witness = Witness::from_facts(declared, &call.scope, &facts).map_err(|position| {
        let fact = call.scope.printer(call.session.settings.style()).axiom(&facts[position].axiom);
        call.error(format!("{fact} is no plain fact"))
            .with_help("an interpretation lists A(a), r(a, b), a = b and top(a); all else is false")
    })?;
    call.scope.kb = Arc::clone(&declared.kb);
    let witness = Arc::new(witness);
    call.session.witness = Some(Arc::clone(&witness));
    evaluate(call, &witness, &Subject::Everything)
}

fn subject(call: &mut Call, witness: &Witness) -> Result<Subject, Diagnostic> {
    if call.tokens.is_empty() {
        return Ok(Subject::Everything);
    }
    if let Some(query) = call.scope.queries.get(&call.title()) {
        return Ok(Subject::Query(call.title(), query.clone()));
    }
    let (own, vocabulary) =
        (&witness.kb.vocabulary, &mut Arc::make_mut(&mut call.scope.kb).vocabulary);
    own.names().for_each(|name| _ = vocabulary.add_name(&own[name]));
    own.roles().for_each(|role| _ = vocabulary.add_role(&own[role], own.is_data(role)));
    let (title, has_atoms) = (call.title(), call.has_atoms());
    let (subject, warnings) = call.read_quietly(|reader, tokens| match () {
        () if has_atoms => reader.query(tokens).map(|query| Subject::Query(title, query)),
        () if is_axiom(tokens) => reader.axiom(tokens).map(Subject::Axiom),
        () => reader.concept(tokens).map(Subject::Concept),
    })?;
    let elements = witness.element_names();
    for warning in warnings {
        let name = &call.script().text[warning.span.clone()];
        if !elements.iter().any(|element| element == name) {
            call.warn(warning);
        }
    }
    Ok(subject)
}

fn evaluate(call: &Call, witness: &Witness, subject: &Subject) -> Outcome {
    let (scope, settings) = (&call.scope, &call.session.settings);
    let vocabulary = &scope.kb.vocabulary;
    let (model, added) = witness.adapted(vocabulary);
    let printer = scope.printer(settings.style());
    let (mut shown, mut full) = (witness.element_names(), witness.element_names_by(str::to_owned));
    shown.extend(added.iter().map(|&individual| printer.individual(individual).into()));
    full.extend(added.iter().map(|&individual| vocabulary[individual].to_owned()));
    let evaluator = Evaluator::new(vocabulary, &model, &call.budget);
    let report = Report::default();
    let mut view = View { scope, printer, model: &model, evaluator, shown, full, report };
    let outcome = match subject {
        Subject::Everything => view.everything(),
        Subject::Concept(concept) => view.extension(*concept),
        Subject::Query(name, query) => {
            view.matches(name, query, MATCH_LIMITS[usize::from(call.has("all"))])
        }
        Subject::Axiom(axiom) => view.axiom(axiom),
    };
    let mut report = view.report;
    if let Err(stop) = outcome {
        report = Report::default();
        report.verdict(Tone::Doubt, "unknown", format!("{stop}."));
        report.field("verdict", "unknown");
        explain_doubt(&mut report, &Doubt::Stopped(stop), scope, settings);
    } else if !added.is_empty() {
        let names = view.shown[witness.interpretation.size..].join(", ");
        report.say(format!("The witness does not have {names}; each was added as a bare element."));
    }
    Ok(report)
}

/// An interpretation with the names of its elements, and the report about it.
struct View<'a> {
    scope: &'a Declarations,
    printer: Printer<'a>,
    model: &'a Interpretation,
    evaluator: Evaluator<'a>,
    shown: Vec<String>,
    full: Vec<String>,
    report: Report,
}

impl View<'_> {
    fn joined(&self, elements: &[ElementId], joint: &str) -> String {
        elements.iter().map(|element| &*self.shown[element.index()]).collect::<Vec<_>>().join(joint)
    }

    fn field(&self, elements: &[ElementId]) -> Value {
        elements.iter().map(|element| &*self.full[element.index()]).collect()
    }

    fn extension(&mut self, concept: ConceptId) -> Result<(), Stop> {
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

    fn axiom(&mut self, axiom: &Axiom) -> Result<(), Stop> {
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

    fn matches(&mut self, name: &str, query: &Query, limit: usize) -> Result<(), Stop> {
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

    fn everything(&mut self) -> Result<(), Stop> {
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
