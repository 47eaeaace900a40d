//! The tables of a decomposition: its bags, their Q-types, and the rounds of the fold.

use super::decompose::{Decomposed, bag_name};
use super::page::{Page, listed};
use crate::budget::Stop;
use crate::logic::{Atom, Term};
use crate::reason::{self, Evidence, Finder, Verdict};
use crate::session::{Answer, Block, Question, count};
use crate::witness::{Entry, Port, Typer};

impl Page<'_> {
    pub(super) fn bags(&mut self, decomposed: &Decomposed, connected: &[bool]) -> Result<(), Stop> {
        let (bags, printer) = (&decomposed.decomposition.bags, self.scope.printer(self.style));
        let header = ["bag", "role", "root", "edges", "Γ", "children", "note"];
        self.list(("Bags", header), bags.iter().enumerate(), |_, (index, bag)| {
            let edges = bag.edges.iter();
            let edges = edges
                .map(|&(from, to)| format!("{}→{}", decomposed.name(from), decomposed.name(to)));
            let children = bag.children.iter().map(|&(port, child)| {
                let kind = match port {
                    Port::Sink => "sink",
                    Port::Source => "source",
                    Port::Relevant => "shared",
                };
                let root = decomposed.name(bags[child.index()].root);
                format!("{} at {kind} {root}", bag_name(child.index()))
            });
            let notes = [(bag.is_top, "top"), (!connected[index], "not well-connected")];
            [
                bag_name(index),
                printer.role_name(bag.role).into(),
                decomposed.name(bag.root).into(),
                listed(edges),
                decomposed.elements(&bag.shared),
                listed(children),
                listed(notes.iter().filter(|note| note.0).map(|note| note.1)),
            ]
        })
    }

    pub(super) fn bag_types(&mut self, decomposed: &Decomposed) -> Result<(), Stop> {
        let (scope, bags) = (self.scope, &decomposed.decomposition.bags);
        if self.topic.name.is_none() || bags.is_empty() {
            return Ok(());
        }
        let typer =
            Typer::new(&scope.kb.vocabulary, &decomposed.model, &self.topic.query, self.budget)?;
        let (printer, mut query) = (scope.printer(self.style), typer.query.clone());
        query.disjuncts.clear();
        let entry = |entry: &Entry| {
            let atoms = entry.atoms.iter().map(|&at| typer.query.disjuncts[entry.disjunct][at]);
            let values = entry.values.iter().map(|&(variable, element)| {
                format!(
                    "{} = {}",
                    printer.term(&query, Term::Variable(variable)),
                    decomposed.name(element)
                )
            });
            let atoms = printer.conjunction(&query, &atoms.collect::<Vec<Atom>>());
            if entry.values.is_empty() { atoms } else { format!("{atoms} with {}", listed(values)) }
        };
        let spelled = |entries: &[Entry]| match entries {
            [] => "(empty)".into(),
            _ => entries.iter().map(entry).collect::<Vec<_>>().join("\n"),
        };
        self.heading("Q-types (sections 5.2 and 5.3)");
        self.say(
            "The Q-type of a bag has the fragments that match in it, with the variables that can \
             be its root or in Γ; here are the largest. The weak Q-type asks only that a \
             localization match.",
        );
        let shown = bags.iter().enumerate().take(self.row_limit);
        self.try_list(("", ["bag", "Q-type", "weak Q-type"]), shown, |_, (index, bag)| {
            let (exact, weak) = (typer.type_of(bag, false)?, typer.type_of(bag, true)?);
            let weak = if weak == exact { "the same".into() } else { spelled(&weak) };
            Ok([bag_name(index), spelled(&exact), weak])
        })?;
        let omitted = bags.len().saturating_sub(self.row_limit);
        if let Some(Block::Table(table)) = self.blocks.last_mut() {
            table.omitted += omitted;
        }
        Ok(())
    }

    pub(super) fn fold(&mut self, answer: &Answer) -> Result<(), Stop> {
        let Verdict::NotEntailed(Evidence::Model { finder, .. }) = &answer.verdict else {
            return Ok(());
        };
        if !matches!(answer.question, Question::Query { .. } | Question::Consistency) {
            return Ok(());
        }
        let problem = (&*answer.scope.kb, &self.topic.query);

        self.heading("The fold (section 5.5)");
        let (steps, origin) = match finder {
            Finder::Search => (
                reason::fold_steps(problem, &answer.options, self.budget)?,
                "This witness came from the search for small models.",
            ),
            Finder::Fold(steps) => {
                (Some(steps.clone()), "This witness is the result, after shrinking.")
            }
        };
        let Some(steps) = steps else {
            self.say(format!("The automaton's run does not fold quickly. {origin}"));
            return Ok(());
        };
        self.say(format!(
            "The automaton's run becomes finite when edges are redirected to elements of the same \
             type. An edge that closes a false match is moved elsewhere, or unravelled one step \
             further. That takes {}. {origin}",
            count(steps.len(), "round")
        ));
        let header = ["round", "elements", "redirected", "matches", "moved", "unravelled", "bags"];
        self.list(("", header), steps.iter().enumerate(), |_, (index, step)| {
            let numbers = [
                index + 1,
                step.elements,
                step.redirected,
                step.matches,
                step.moved,
                step.unravelled,
            ];
            let apart = if step.keeps_bags { "kept apart" } else { "" };
            std::array::from_fn(|at| numbers.get(at).map_or(apart.into(), usize::to_string))
        })
    }
}
