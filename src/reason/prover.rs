//! Many small questions about one knowledge base, put to one automaton.
//!
//! The questions share its lemmas, and one folded model answers all those that it can meet at once.
//! Only what that leaves open gets a check of its own.

use std::rc::Rc;

use super::accepted::Accepted;
use super::check::{Purpose, check_for};
use super::question::with_instance;
use super::schedule::Schedule;
use super::{Doubt, Evidence, Options, Verdict};
use crate::automaton::{Emptiness, Goal, Outcome, Run};
use crate::budget::{Budget, Stop};
use crate::kernel::CounterModel;
use crate::logic::{Concept, ElementId, IndividualId, KnowledgeBase, NameId, Query};
use crate::reduce::{Localized, Normal};

/// The ticks that a check of its own gets at first. They grow from round to round, so that a hard
/// question does not starve the others.
const FIRST_SHARE: u64 = 3_000_000;
const ROUNDS: u32 = 6;

/// Something that a counter-model may or may not be able to have.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Wish {
    /// An element that has the first names and lacks the second.
    Element(Vec<NameId>, Vec<NameId>),
    /// The individual lacks the name.
    Lacks(IndividualId, NameId),
}

/// Whether a counter-model can have a wish.
#[derive(Clone, Debug)]
pub enum Finding {
    /// The automaton is empty with it.
    Impossible,
    /// A counter-model has it, in an element with these names. That model is finite and checked, or
    /// else an exact run stands for it.
    Possible(Vec<NameId>, Option<Rc<CounterModel>>),
    /// With the names of the element that an accepting run had for it, if there was one.
    Unknown(Doubt, Option<Vec<NameId>>),
}

/// One automaton, with the lemmas of all questions so far.
pub struct Prover<'a> {
    kb: &'a KnowledgeBase,
    query: &'a Query,
    options: &'a Options,
    budget: &'a Budget,
    pub stage: Localized,
    pub emptiness: Emptiness<'a>,
    /// Whether a run without goals stands for a counter-model, once that is known.
    is_promising: Option<bool>,
    /// What ended the emptiness test, which cannot be resumed.
    stop: Option<Stop>,
}

impl<'a> Prover<'a> {
    pub fn new(
        kb: &'a KnowledgeBase,
        query: &'a Query,
        options: &'a Options,
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        let (stage, emptiness) =
            Schedule::new(kb, query, options.semantics, budget)?.next(budget)?;
        Ok(Self { kb, query, options, budget, stage, emptiness, is_promising: None, stop: None })
    }

    /// Whether the questions so far have shown that the individual has the name in every counter-model.
    pub fn is_certain(&self, individual: IndividualId, name: NameId) -> bool {
        self.emptiness.is_certain(Normal::member(individual), Normal::name(name))
    }

    /// A finding for each wish.
    pub fn settle(&mut self, wishes: &[Wish]) -> Vec<Finding> {
        let mut findings = vec![Finding::Unknown(Doubt::Stopped(Stop::Work), None); wishes.len()];
        if self.stop.is_none() {
            self.stop = self
                .settle_together(wishes, &mut findings)
                .and_then(|()| self.settle_alone(wishes, &mut findings))
                .err();
        }
        for (finding, stop) in findings.iter_mut().zip(self.stop.iter().cycle()) {
            if let Finding::Unknown(doubt @ Doubt::Stopped(_), _) = finding {
                *doubt = Doubt::Stopped(*stop);
            }
        }
        findings
    }

    fn goal(&self, wish: &Wish) -> Goal {
        match wish {
            Wish::Element(with, without) => {
                let with = with.iter().map(|&name| Normal::name(name)).chain([self
                    .stage
                    .labelled
                    .normal()
                    .object()]);
                Goal::Element(
                    with.map(|var| var.positive())
                        .chain(without.iter().map(|&name| Normal::name(name).negative()))
                        .collect(),
                )
            }
            Wish::Lacks(individual, name) => {
                Goal::Fact(Normal::member(*individual), Normal::name(*name).negative())
            }
        }
    }

    fn settle_together(&mut self, wishes: &[Wish], findings: &mut [Finding]) -> Result<(), Stop> {
        if wishes.is_empty() {
            return Ok(());
        }
        if self.is_promising.is_none() && matches!(self.emptiness.test(&[])?, Outcome::Empty(_)) {
            findings.fill(Finding::Impossible);
            return Ok(());
        }
        let goals: Vec<Goal> = wishes.iter().map(|wish| self.goal(wish)).collect();
        let mut open = Vec::new();
        for (index, goal) in goals.iter().enumerate() {
            match goal {
                Goal::Element(cube) if self.emptiness.refutes(cube)? => {
                    findings[index] = Finding::Impossible
                }
                Goal::Fact(member, lit) if self.emptiness.is_certain(*member, lit.var()) => {
                    findings[index] = Finding::Impossible
                }
                _ => open.push(index),
            }
        }
        let mut batches = vec![open];
        while let Some(mut batch) = batches.pop() {
            let mut postponed = Vec::new();
            while !batch.is_empty() {
                match self
                    .emptiness
                    .test(&batch.iter().map(|&index| goals[index].clone()).collect::<Vec<Goal>>())?
                {
                    Outcome::Empty(failed) => match failed[..] {
                        [] => {
                            batch.drain(..).for_each(|index| findings[index] = Finding::Impossible)
                        }
                        [only] => findings[batch.remove(only)] = Finding::Impossible,
                        [.., last] => postponed.push(batch.remove(last)),
                    },
                    Outcome::Accepted(run) => {
                        if !self.certify(&run, &batch, wishes, findings)?
                            && batch.len() > 1
                            && self.is_promising()?
                        {
                            batches.extend([batch.split_off(batch.len() / 2), batch]);
                        }
                        break;
                    }
                }
            }
            batches.extend((!postponed.is_empty()).then_some(postponed));
        }
        Ok(())
    }

    fn is_promising(&mut self) -> Result<bool, Stop> {
        if self.is_promising.is_none()
            && let Outcome::Accepted(run) = self.emptiness.test(&[])?
        {
            self.is_promising = Some(self.certify(&run, &[], &[], &mut [])?);
        }
        Ok(self.is_promising == Some(true))
    }

    /// Notes what the run gives for the wishes of the batch, and says whether it is a counter-model.
    fn certify(
        &mut self,
        run: &Run,
        batch: &[usize],
        wishes: &[Wish],
        findings: &mut [Finding],
    ) -> Result<bool, Stop> {
        let accepted =
            Accepted::new(self.kb, &self.stage, &self.emptiness, run, self.options, self.budget)?;
        let evidence = accepted.evidence(self.query, self.budget.ticks() / 10, self.budget)?;
        let is_model = evidence.is_some();
        let model = match evidence {
            Some(Evidence::Model { model, .. }) => Some(Rc::new(model)),
            _ => None,
        };
        // Merging makes an element of an anchor's node only where their types agree.
        let mut roots = run.roots.iter().copied();
        for &index in batch {
            let node = match wishes[index] {
                Wish::Element(..) => roots.next(),
                Wish::Lacks(individual, _) => run.members.get(individual.index()).copied(),
            };
            let names = node
                .map(|node| accepted.blueprint.plans[node.index()].concepts.clone())
                .unwrap_or_default();
            findings[index] = if is_model {
                Finding::Possible(names, model.clone())
            } else if accepted.doubt == Some(Doubt::NotUnderstood) {
                Finding::Unknown(Doubt::NotUnderstood, Some(names))
            } else {
                Finding::Unknown(Doubt::Stopped(Stop::Work), Some(names))
            };
        }
        self.is_promising = self.is_promising.or(is_model.then_some(true));
        Ok(is_model)
    }

    fn settle_alone(&mut self, wishes: &[Wish], findings: &mut [Finding]) -> Result<(), Stop> {
        for round in 0..=ROUNDS {
            let share = if round < ROUNDS { FIRST_SHARE << (2 * round) } else { u64::MAX };
            for (wish, finding) in wishes.iter().zip(&mut *findings) {
                if let Finding::Unknown(Doubt::Stopped(_), names) = finding
                    && let Some(found) =
                        self.budget.within(share, || self.check(wish, names.clone()))?
                {
                    *finding = found;
                }
            }
        }
        Ok(())
    }

    fn check(&self, wish: &Wish, guessed: Option<Vec<NameId>>) -> Result<Finding, Stop> {
        let mut kb = self.kb.clone();
        let (with, without, individual) = match wish {
            Wish::Element(with, without) => (with.as_slice(), without.as_slice(), None),
            Wish::Lacks(individual, name) => {
                (&[][..], std::slice::from_ref(name), Some(*individual))
            }
        };
        let mut parts: Vec<_> = with
            .iter()
            .chain(without)
            .map(|&name| kb.vocabulary.add_concept(Concept::Name(name)))
            .collect();
        parts[with.len()..]
            .iter_mut()
            .for_each(|part| *part = kb.vocabulary.add_concept(Concept::Not(*part)));
        let concept = kb.vocabulary.add_concept(Concept::And(parts));
        let individual = with_instance(&mut kb, concept, individual);
        Ok(match check_for(Purpose::Verdict, &kb, self.query, self.options, self.budget) {
            Verdict::Entailed => Finding::Impossible,
            Verdict::NotEntailed(Evidence::Model { model, .. }) => {
                let element: Option<ElementId> = model.interpretation().element_of(individual);
                let has = |name: &NameId| {
                    element.is_some_and(|element| {
                        model.interpretation().members(*name).contains(&element)
                    })
                };
                Finding::Possible(kb.vocabulary.names().filter(has).collect(), Some(Rc::new(model)))
            }
            Verdict::NotEntailed(Evidence::TooLarge(run) | Evidence::Infinite(run)) => {
                let node =
                    run.nodes.into_iter().find(|node| node.individuals.contains(&individual));
                Finding::Possible(node.map(|node| node.concepts).unwrap_or_default(), None)
            }
            Verdict::Unknown(Doubt::Stopped(stop)) => return Err(stop),
            Verdict::Unknown(doubt) => Finding::Unknown(doubt.within(self.kb), guessed),
        })
    }
}
