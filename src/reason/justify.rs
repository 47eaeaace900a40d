//! Minimal sets of statements that an entailment rests on, and minimal sets whose removal ends it.
//!
//! Each trial is a full check of a subset. Further justifications and the repairs come from one
//! hitting-set tree, explored breadth first.

use std::collections::{BTreeSet, VecDeque};

use super::check::{Purpose, check_for};
use super::relevance::by_relevance;
use super::{Doubt, Options, Verdict};
use crate::budget::{Budget, Stop};
use crate::logic::{KnowledgeBase, Query, StatementId};

/// The ticks that one trial may take, besides this many times those of the first.
const TRIAL: u64 = 200_000_000;
const TRIAL_FACTOR: u64 = 20;

pub type Statements = BTreeSet<StatementId>;

/// Statements that entail the query.
#[derive(Clone, Debug)]
pub struct Justification {
    pub statements: Statements,
    /// The disjuncts of the query that these statements need.
    pub disjuncts: Vec<usize>,
    /// False if some trial ended unknown.
    pub is_minimal: bool,
}

/// What an entailment rests on, and what would end it.
#[derive(Clone, Debug, Default)]
pub struct Explanation {
    pub justifications: Vec<Justification>,
    /// Each ends the entailment, and no part of it does.
    pub repairs: Vec<Statements>,
    /// Whether there are no other justifications and repairs.
    pub is_complete: bool,
}

/// Explains an entailment. The statements from `given` on belong to the question, and always stay.
pub struct Justifier<'a> {
    kb: &'a KnowledgeBase,
    query: &'a Query,
    given: usize,
    options: &'a Options,
    budget: &'a Budget,
    /// The knowledge base of the present trial.
    trial: KnowledgeBase,
    allowance: u64,
    order: Vec<StatementId>,
}

impl<'a> Justifier<'a> {
    pub fn new(
        kb: &'a KnowledgeBase,
        query: &'a Query,
        given: usize,
        options: &'a Options,
        budget: &'a Budget,
    ) -> Self {
        let trial = KnowledgeBase {
            vocabulary: kb.vocabulary.clone(),
            unique_names: kb.unique_names,
            ..KnowledgeBase::default()
        };
        let allowance = TRIAL + TRIAL_FACTOR * budget.ticks();
        Self {
            kb,
            query,
            given,
            options,
            budget,
            trial,
            allowance,
            order: by_relevance(kb, query, given),
        }
    }

    /// The knowledge base of these statements and the question's, in that order.
    pub fn restricted(&mut self, statements: impl Iterator<Item = StatementId>) -> &KnowledgeBase {
        let chosen = statements.map(StatementId::index).chain(self.given..self.kb.statements.len());
        self.trial.statements =
            chosen.map(|index| self.kb.statements[index].axiom.clone().into()).collect();
        &self.trial
    }

    /// Whether the statements entail the query, or `None` if that stays unknown.
    fn entails(
        &mut self,
        statements: impl Iterator<Item = StatementId>,
        query: &Query,
    ) -> Result<Option<bool>, Stop> {
        self.restricted(statements.collect::<Statements>().into_iter());
        let verdict = self.budget.within(self.allowance, || {
            match check_for(Purpose::Verdict, &self.trial, query, self.options, self.budget) {
                Verdict::Entailed => Ok(Some(true)),
                Verdict::NotEntailed(_) => Ok(Some(false)),
                Verdict::Unknown(Doubt::Stopped(stop)) => Err(stop),
                Verdict::Unknown(_) => Ok(None),
            }
        });
        Ok(verdict?.flatten())
    }

    /// Whether the justification stops entailing the query once two names may be one element.
    pub fn needs_unique_names(&mut self, justification: &Justification) -> bool {
        let was_unique = std::mem::replace(&mut self.trial.unique_names, false);
        let is_needed = was_unique
            && self.kb.vocabulary.individuals().len() > 1
            && self.entails(justification.statements.iter().copied(), self.query)
                == Ok(Some(false));
        self.trial.unique_names = was_unique;
        is_needed
    }

    /// Shrinks a set that entails the query. If it is stopped, what it has still does.
    fn minimise(&mut self, mut rest: Vec<StatementId>) -> Justification {
        let disjuncts = (0..self.query.disjuncts.len()).collect();
        let mut found =
            Justification { statements: Statements::new(), disjuncts, is_minimal: true };
        let is_finished = self.narrow(&mut found, &mut rest).is_ok();
        found.is_minimal &= is_finished;
        found.statements.extend(rest);
        for disjunct in (0..self.query.disjuncts.len()).rev() {
            let others: Vec<usize> =
                found.disjuncts.iter().copied().filter(|&other| other != disjunct).collect();
            if self.entails(found.statements.iter().copied(), &with_disjuncts(self.query, &others))
                == Ok(Some(true))
            {
                found.disjuncts = others;
            }
        }
        found
    }

    /// Finds the shortest prefix of the rest that suffices. Its last statement is needed.
    fn narrow(
        &mut self,
        found: &mut Justification,
        rest: &mut Vec<StatementId>,
    ) -> Result<(), Stop> {
        while !rest.is_empty() {
            // The shortest prefix has at least `low` statements. Probe from the front while
            // nothing is known, then from the back, as needed statements tend to be neighbours.
            let (mut low, mut stride, mut is_sure) = (0, 1, true);
            while low < rest.len() {
                let middle = (low + rest.len()) / 2;
                let length = if found.statements.is_empty() {
                    middle.min(low + stride - 1)
                } else {
                    middle.max(rest.len().saturating_sub(stride))
                };
                stride = stride.saturating_mul(4);
                match self
                    .entails(found.statements.iter().chain(&rest[..length]).copied(), self.query)?
                {
                    Some(true) => rest.truncate(length),
                    verdict => (low, is_sure) = (length + 1, verdict.is_some()),
                }
            }
            found.is_minimal &= is_sure || rest.is_empty();
            found.statements.extend(rest.pop());
        }
        Ok(())
    }

    /// Up to so many justifications and repairs. After the first justification, it spends at most
    /// `effort` ticks.
    pub fn explain(&mut self, justifications: usize, repairs: usize, effort: u64) -> Explanation {
        let mut explanation = Explanation {
            justifications: vec![self.minimise(self.order.clone())],
            ..Explanation::default()
        };
        let budget = self.budget;
        let is_complete =
            budget.within(effort, || self.explore(&mut explanation, justifications, repairs));
        explanation.is_complete = is_complete == Ok(Some(true))
            && explanation.justifications.len() <= justifications
            && explanation.repairs.len() <= repairs;
        explanation.justifications.truncate(justifications);
        explanation.repairs.truncate(repairs);
        explanation
    }

    /// Says whether it explored the whole tree, with a verdict at every node.
    fn explore(
        &mut self,
        found: &mut Explanation,
        justifications: usize,
        repairs: usize,
    ) -> Result<bool, Stop> {
        let (mut pending, mut seen) = (VecDeque::from([Statements::new()]), BTreeSet::new());
        let mut undecided: Vec<Statements> = Vec::new();
        while let Some(removed) = pending.pop_front() {
            self.budget.spend(100 * (1 + found.repairs.len() + found.justifications.len()))?;
            if found.justifications.len() >= justifications && found.repairs.len() >= repairs {
                return Ok(false);
            }
            if found.repairs.iter().chain(&undecided).any(|smaller| smaller.is_subset(&removed)) {
                continue;
            }
            if !found.justifications.iter().any(|known| known.statements.is_disjoint(&removed)) {
                let rest: Vec<StatementId> = self
                    .order
                    .iter()
                    .copied()
                    .filter(|statement| !removed.contains(statement))
                    .collect();
                match self.entails(rest.iter().copied(), self.query)? {
                    Some(true) => {
                        let justification = self.minimise(rest);
                        self.budget.spend(0)?;
                        found.justifications.push(justification);
                    }
                    Some(false) if self.kb.not_understood.is_empty() => {
                        found.repairs.push(removed.clone())
                    }
                    _ => undecided.push(removed.clone()),
                }
            }
            let untouched =
                found.justifications.iter().find(|known| known.statements.is_disjoint(&removed));
            let larger = untouched
                .iter()
                .flat_map(|known| &known.statements)
                .map(|&statement| &removed | &Statements::from([statement]));
            pending.extend(larger.filter(|set| seen.insert(set.clone())));
        }
        Ok(undecided.is_empty()
            && found.justifications.iter().all(|justification| justification.is_minimal))
    }
}

/// The query with only the disjuncts at these positions.
pub fn with_disjuncts(query: &Query, disjuncts: &[usize]) -> Query {
    Query {
        disjuncts: disjuncts.iter().map(|&index| query.disjuncts[index].clone()).collect(),
        ..query.clone()
    }
}
