//! A proof as numbered inclusions, each with its reason and what it rests on.

use std::collections::BTreeSet;

use serde_json::json;

use super::number;
use crate::automaton::{Inference, LadderId, Purpose, TRUE};
use crate::logic::{Axiom, KnowledgeBase, Path, Query, StatementId};
use crate::reason::{Justification, Proof, Semantics, contradiction, prove};
use crate::reduce::{Describer, Ending, Source};
use crate::sat::Lit;
use crate::session::{Call, Report, Table};

/// The ticks that finding the proof may take, besides those spent so far.
const EFFORT: u64 = 100_000_000;

/// How a step cites that the query has no match.
pub(super) const NO_MATCH: &str = "no match";

/// Puts one proof into words.
pub(super) struct Teller<'a> {
    pub(super) proof: &'a Proof<'a>,
    pub(super) describer: Describer<'a>,
    /// The user's statement for each one of the proof's knowledge base, but for the question's.
    statements: Vec<StatementId>,
}

/// Proves the query from `kb`, which has the statements of the justification and of the question.
pub fn tell(
    call: &Call,
    report: &mut Report,
    kb: &KnowledgeBase,
    query: &Query,
    justification: &Justification,
    semantics: Semantics,
) {
    let Ok(Some(proof)) = call.budget.within(EFFORT, || prove(kb, query, semantics, &call.budget))
    else {
        report.say("The proof is too long to trace here; `states` lists its lemmas.");
        return;
    };
    let describer = Describer::of_test(
        &proof.stage,
        &proof.test,
        &call.scope.names,
        call.session.settings.style(),
    );
    let teller = Teller {
        proof: &proof,
        describer,
        statements: justification.statements.iter().copied().collect(),
    };
    report.heading("Proof");
    report.say(teller.supposition(kb, query, semantics));
    let mut table = Table::new("", &["step", "what holds of every element, and why", "uses"]);
    let mut steps = Vec::new();
    for (index, (step, sources)) in proof.steps.iter().enumerate() {
        let (claim, reason) = (teller.claim(step), teller.reason(step));
        let mut uses = teller.cited(sources.iter().copied());
        uses.extend(step.steps.iter().map(|&cited| match cited == index {
            true => "itself".into(),
            false => format!("step {}", cited + 1),
        }));
        let is_finite = teller.uses_finiteness(step);
        steps.push(
            json!({"claim": claim, "because": reason, "uses": uses, "finiteness": is_finite}),
        );
        table.row([(index + 1).to_string(), claim, uses.join(", ")]);
        table.row([String::new(), reason, String::new()]);
    }
    report.field("proof", steps);
    report.table(table);
    let ending = call.budget.within(EFFORT, || contradiction(kb, &proof, &call.budget));
    match ending.ok().flatten().flatten() {
        Some(ending) => teller.tell_facts(report, &ending),
        None => report.say(teller.conclusion(kb, query)),
    }
}

/// Such as "a, b and c".
pub(super) fn listed(items: &[String]) -> String {
    match items {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => items.concat(),
    }
}

impl Teller<'_> {
    pub(super) fn cited(&self, sources: impl Iterator<Item = Source>) -> Vec<String> {
        let mut cited: Vec<String> = (sources.filter_map(|source| match source {
            Source::Statement(id) => Some(
                self.statements.get(id.index()).map_or("the supposition".into(), |&id| number(id)),
            ),
            Source::Query(_) => Some(NO_MATCH.into()),
            Source::Semantics => None,
        }))
        .collect();
        cited.dedup();
        cited
    }

    fn supposition(&self, kb: &KnowledgeBase, query: &Query, semantics: Semantics) -> String {
        let printer = self.describer.printer;
        let mut text = format!(
            "Suppose that they have a {}model",
            if semantics == Semantics::Finite { "finite " } else { "" }
        );
        if let Some(supposed) = kb.statements.get(self.statements.len()) {
            text += &format!(" with {}", printer.axiom(&supposed.axiom));
            if let Axiom::Member(_, individual) = supposed.axiom
                && kb.vocabulary.is_anonymous(individual)
            {
                text += &format!(", where {} is some element", printer.individual(individual));
            }
        }
        text += if query.disjuncts.is_empty() { "." } else { " in which the query has no match." };
        let labelled = &self.proof.stage.labelled;
        if !labelled.marks.is_empty() {
            text += " Call an edge inner if it lies on a cycle of its role. Any other is outer: it \
                     leaves a strongly connected component, or bag.";
            let original = labelled.forbidden.iter().zip(&labelled.anchored.forbidden);
            let rewritten = original.filter(|(new, old)| new != old).map(|((fragments, _), _)| {
                fragments
                    .iter()
                    .map(|part| self.describer.fragment(part))
                    .collect::<Vec<_>>()
                    .join(" together with ")
            });
            for fragment in rewritten {
                text += &format!(" No match means that there is no {fragment}.");
            }
        }
        text
    }

    fn claim(&self, step: &Inference) -> String {
        let inclusion = self.describer.clause(&step.clause);
        step.member.map_or(inclusion.clone(), |member| {
            format!("at {}: {inclusion}", self.describer.member(member))
        })
    }

    fn reason(&self, step: &Inference) -> String {
        let (stage, automaton) = (&self.proof.stage, self.proof.test.automaton());
        let needs = step.demands.iter().map(|id| {
            let demand = &automaton.demands[id.index()];
            self.describer.at_least(
                demand.count,
                Path::single(stage.demands[id.index()].0),
                demand.filler,
            )
        });
        let mut text: String = step.ladders.iter().map(|&ladder| self.induction(ladder)).collect();
        text +=
            if step.ladders.is_empty() { "An element that breaks this has " } else { "It has " };
        text += &listed(&needs.collect::<Vec<String>>());
        let limits = step.limits.iter().map(|id| {
            match (&automaton.limits[id.index()], stage.limits.get(id.index())) {
                (limit, Some(&(role, _))) => {
                    self.describer.at_most(limit.count, Path::single(role), !limit.outside)
                }
                (limit, None) => {
                    format!("only one successor that is {}", self.describer.literal(!limit.outside))
                }
            }
        });
        if !step.limits.is_empty() {
            text += &format!(", but {}", listed(&limits.collect::<Vec<String>>()));
        }
        if step.member.is_some() {
            text += ", its asserted neighbours included";
        }
        // What depends on the edge being inner is told in words, by the induction.
        let is_told = |lit: &Lit| match automaton.purposes.get(&lit.var()) {
            Some(Purpose::Below(..)) => false,
            Some(Purpose::Arrived(..) | Purpose::Leaving(..)) => !self.uses_finiteness(step),
            _ => lit.var() != TRUE,
        };
        let cubes = step
            .refuted
            .iter()
            .map(|cube| cube.iter().copied().filter(is_told).collect::<Vec<Lit>>());
        let cubes: BTreeSet<String> =
            cubes.filter(|cube| !cube.is_empty()).map(|cube| self.describer.cube(&cube)).collect();
        if !cubes.is_empty() {
            text += &format!(", so some successor is {}", Vec::from_iter(cubes).join(", or is "));
        }
        text + match () {
            () if self.uses_finiteness(step) => {
                ". Over an outer edge, that successor would break this too, nearer the end. Over \
                 an inner one, it contradicts what this step uses."
            }
            () if !step.ladders.is_empty() => {
                ". That successor would break this too, nearer the end, or contradict what this \
                 step uses."
            }
            () if step.refuted.is_empty() => ". The numbers do not add up.",
            () => ". That contradicts what this step uses.",
        }
    }

    fn uses_finiteness(&self, step: &Inference) -> bool {
        step.ladders
            .iter()
            .any(|ladder| matches!(self.proof.stage.endings[ladder.index()], Ending::Safety(_)))
    }

    fn induction(&self, ladder: LadderId) -> String {
        let ground = match self.proof.stage.endings[ladder.index()] {
            Ending::Safety(role) => format!(
                "In a finite model, a path along {} cannot keep leaving strongly \
                 connected components",
                self.describer.printer.role(role)
            ),
            Ending::Eventuality(_) => {
                "A goal that is reachable is reached in finitely many steps".into()
            }
        };
        format!(
            "{ground}. So of the elements that break this, take one with the fewest {} ahead. ",
            self.describer.descents(ladder)
        )
    }
}
