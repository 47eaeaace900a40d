//! The end of a proof: a contradiction among the individuals.

use std::collections::BTreeSet;

use serde_json::json;

use super::proof::{NO_MATCH, Teller, listed};
use crate::index::OrderedSet;
use crate::logic::{KnowledgeBase, Query};
use crate::reason::{Contradiction, Fact, Premises};
use crate::reduce::Source;
use crate::session::{Report, Table};

impl Teller<'_> {
    fn uses(&self, premises: &Premises) -> Vec<String> {
        let steps = premises.steps.iter().map(|step| format!("step {}", step + 1));
        self.cited(premises.sources.iter().copied()).into_iter().chain(steps).collect()
    }

    fn fact(&self, (member, lit): Fact) -> String {
        member.map_or_else(|| self.describer.literal(lit), |it| self.describer.fact(it, lit))
    }

    /// The end of the proof, fact by fact.
    pub(super) fn tell_facts(
        &self,
        report: &mut Report,
        Contradiction { facts, clash }: &Contradiction,
    ) {
        let mut table = Table::new("", &["step", "what holds in that model", "uses"]);
        let (first, mut fields) = (self.proof.steps.len(), Vec::new());
        // Two names may read the same. The second fact is then cited as the first, with its own
        // statements.
        let (mut claims, mut citations) = (OrderedSet::default(), Vec::<Premises>::new());
        let renumbered = |premises: &Premises, citations: &[Premises]| {
            let mut premises = premises.clone();
            for step in premises.steps.split_off(&first) {
                premises.sources.extend(&citations[step - first].sources);
                premises.steps.extend(&citations[step - first].steps);
            }
            premises
        };
        for (fact, premises) in facts {
            let mut premises = renumbered(premises, &citations);
            // The rules for the query's parts hold of any model, so there is nothing to cite.
            premises.sources.retain(|it| !matches!(it, Source::Query(_)) || !fact.1.is_positive());
            let (position, is_new) = claims.insert_full(self.fact(*fact));
            if is_new {
                let (claim, uses) = (&claims[position], self.uses(&std::mem::take(&mut premises)));
                fields.push(json!({"claim": claim, "uses": uses}));
                table.row([(first + position + 1).to_string(), claim.clone(), uses.join(", ")]);
            }
            premises.steps.insert(first + position);
            citations.push(premises);
        }
        report.field("facts", fields);
        report.table(table);
        report.say(contradicting(&self.uses(&renumbered(clash, &citations))));
    }

    /// The end of a proof that needs cases, equalities or counting among the individuals.
    pub(super) fn conclusion(&self, kb: &KnowledgeBase, query: &Query) -> String {
        let statements = kb.axioms().map(|(id, _)| Source::Statement(id));
        let mut parts = self.cited(statements.chain((0..query.disjuncts.len()).map(Source::Query)));
        for (number, (step, _)) in (1..).zip(&self.proof.steps) {
            let members: BTreeSet<String> =
                step.applied.iter().map(|&member| self.describer.member(member)).collect();
            if !members.is_empty() {
                parts.push(format!("step {number} at {}", Vec::from_iter(members).join(", ")));
            }
        }
        contradicting(&parts)
    }
}

/// The last sentence of a proof.
fn contradicting(parts: &[String]) -> String {
    let (matches, parts): (Vec<String>, _) = parts.iter().cloned().partition(|it| it == NO_MATCH);
    let fault = match (parts.len(), matches.is_empty()) {
        (0, true) => return "That is impossible.".into(),
        (0, false) => "the query always has a match".into(),
        (_, false) => format!("by {}, the query has a match", listed(&parts)),
        (1, true) => format!("{} is impossible", parts[0]),
        (_, true) => format!("{} contradict each other", listed(&parts)),
    };
    format!("But {fault}, so there is no such model.")
}
