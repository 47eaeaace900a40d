//! The proof of an entailment: the lemmas of the empty automaton, traced to the user's statements.

use std::collections::BTreeSet;

use super::Semantics;
use super::schedule::Schedule;
use crate::automaton::{Emptiness, Inference, Outcome, TRUE};
use crate::budget::{Budget, Stop};
use crate::index::OrderedSet;
use crate::logic::{KnowledgeBase, Query, Role};
use crate::reduce::{Localized, Source, as_flow};

/// An empty automaton, with the steps that show it to be empty.
pub struct Proof<'a> {
    pub stage: Localized,
    pub test: Emptiness<'a>,
    /// Each step, with the statements and disjuncts that it uses.
    pub steps: Vec<(Inference, BTreeSet<Source>)>,
}

impl Proof<'_> {
    /// The statements by which an edge of one role may be an edge of the other.
    pub(super) fn inclusions_between(
        &self,
        kb: &KnowledgeBase,
        sub: Role,
        sup: Role,
    ) -> Vec<Source> {
        let hierarchy = &self.stage.labelled.normal().hierarchy;
        let is_between = |(chain, upper): &(Vec<Role>, Role)| {
            let ways = [(chain[0], *upper), (chain[0].inverted(), upper.inverted())];
            let fits = |(from, to)| hierarchy.includes(sub, from) && hierarchy.includes(to, sup);
            sub != sup && chain.len() == 1 && ways.into_iter().any(fits)
        };
        let used = kb.axioms().filter(|(_, axiom)| axiom.role_inclusions().iter().any(is_between));
        used.map(|(id, _)| Source::Statement(id)).collect()
    }
}

/// Proves a query that is known to be entailed.
pub fn prove<'a>(
    kb: &KnowledgeBase,
    query: &Query,
    semantics: Semantics,
    budget: &'a Budget,
) -> Result<Proof<'a>, Stop> {
    let mut schedule = Schedule::new(kb, query, semantics, budget)?;
    loop {
        let (stage, emptiness) = schedule.next(budget)?;
        let mut emptiness = emptiness.proving();
        if !stage.labelled.anchored.fidelity.strengthened
            && matches!(emptiness.test(&[])?, Outcome::Empty(_))
        {
            let sources: OrderedSet<Source> =
                stage.labelled.rules().map(|derived| derived.source).collect();
            let group_of = |clause| sources.get_index_of(&stage.source_of(clause)?);
            let steps = emptiness.proof(group_of)?.into_iter().map(|step| {
                let mut used = across_edges(kb, &stage, &step);
                used.extend(step.groups.iter().map(|&group| sources[group]));
                used.remove(&Source::Semantics);
                (step, used)
            });
            let steps = steps.collect();
            return Ok(Proof { test: emptiness, stage, steps });
        }
    }
}

/// What gave the step's element its children, and gave them their literals.
fn across_edges(kb: &KnowledgeBase, stage: &Localized, step: &Inference) -> BTreeSet<Source> {
    let demands = step.demands.iter().map(|demand| stage.demands[demand.index()]);
    let limits = step.limits.iter().filter_map(|limit| stage.limits.get(limit.index()).copied());
    let mut used: Vec<(Role, Source)> = demands.clone().chain(limits).collect();
    let hierarchy = &stage.labelled.normal().hierarchy;
    let is_below = |role| demands.clone().any(|(demanded, _)| hierarchy.includes(demanded, role));
    let in_parent = |lit| step.clause.contains(&lit) || lit == TRUE.negative();
    let in_child = |lit| step.refuted.iter().any(|cube| cube.contains(&lit));
    for derived in stage.labelled.rules() {
        let Some((from, role, guards, to)) = as_flow(&derived.rule) else { continue };
        // A guarded rule crosses the edge as a name of its own, which no earlier stage has.
        let is_flag = !guards.is_empty()
            && step
                .refuted
                .iter()
                .flatten()
                .any(|lit| lit.var().index() >= stage.symbols.meanings.len());
        let goes_down = is_below(role) && in_parent(from.negative()) && (in_child(to) || is_flag);
        let goes_up = is_below(role.inverted())
            && in_parent(to)
            && (in_child(from.negative())
                || is_flag
                || from == TRUE && step.refuted.iter().any(|cube| cube.contains(&TRUE.negative())));
        used.extend(
            (goes_down || goes_up)
                .then_some((if goes_down { role } else { role.inverted() }, derived.source)),
        );
    }
    let mut sources: BTreeSet<Source> = used.iter().map(|&(_, source)| source).collect();
    let is_crossed = |sub: Role, sup: Role| {
        [(sub, sup), (sub.inverted(), sup.inverted())].into_iter().any(|(sub, sup)| {
            is_below(sub)
                && used.iter().any(|&(role, _)| {
                    hierarchy.includes(sup, role)
                        && !demands.clone().all(|(demanded, _)| demanded == role)
                })
        })
    };
    for (id, axiom) in kb.axioms() {
        let is_simple_step =
            |(chain, sup): &(Vec<Role>, Role)| chain.len() == 1 && is_crossed(chain[0], *sup);
        let is_used = axiom.role_inclusions().iter().any(is_simple_step);
        sources.extend(is_used.then_some(Source::Statement(id)));
    }
    sources
}
