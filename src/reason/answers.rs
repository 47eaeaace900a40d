//! Certain answers: the tuples of names that match in every model.
//!
//! The matches in one model are the candidates. Most are settled by the facts that the core has
//! derived, or by asking one automaton whether an individual can lack a name. Only the rest get a
//! check each, and every counter-model on the way rules out all the candidates that it can.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::check::{Purpose, check_for};
use super::prover::{Finding, Prover, Wish};
use super::roll::roll_up;
use super::tuples::{
    Tuple, every_tuple, instantiate, product, spell_out_values, substitute, with_equated_values,
};
use super::{Doubt, Evidence, Options, Verdict};
use crate::budget::{Budget, Stop};
use crate::index::{Map, OrderedSet};
use crate::kernel::{CounterModel, Evaluator};
use crate::logic::{
    Atom, Axiom, Closure, Concept, ElementId, IndividualId, Interpretation, KnowledgeBase, NameId,
    Query, Term, Vocabulary,
};
use crate::witness::close_roles;

/// The tuples that are known to be answers, and those that may be.
#[derive(Clone, Debug, Default)]
pub struct Answers {
    /// Then every tuple is an answer.
    pub is_inconsistent: bool,
    pub certain: BTreeSet<Tuple>,
    pub unknown: BTreeSet<Tuple>,
    /// Why the certain answers may be incomplete.
    pub doubt: Option<Doubt>,
    /// The knowledge base's own, with the values that only the tuples have.
    pub vocabulary: Vocabulary,
}

struct Answerer<'a> {
    /// With a name for each concept of the rolled-up query.
    kb: &'a KnowledgeBase,
    query: &'a Query,
    rolled: &'a Query,
    options: &'a Options,
    budget: &'a Budget,
    prover: Prover<'a>,
    /// Until the end, `unknown` holds the candidates.
    answers: Answers,
}

/// Finds the certain answers of the query.
pub fn answers(
    original: &KnowledgeBase,
    query: &Query,
    options: &Options,
    budget: &Budget,
) -> Result<Answers, Stop> {
    let mut kb = KnowledgeBase { not_understood: Vec::new(), ..original.clone() };
    let has_all_values = spell_out_values(&mut kb.vocabulary, query);
    let (rolled, nothing) = (roll_up(&mut kb, query), Query::default());
    let prover = Prover::new(&kb, &nothing, options, budget)?;
    let mut answerer = Answerer {
        kb: &kb,
        query,
        rolled: &rolled,
        options,
        budget,
        prover,
        answers: Answers::default(),
    };
    answerer.find_candidates()?;
    let stop = answerer.settle().err().or((!has_all_values).then_some(Stop::Work));
    let mut answers = Answers { vocabulary: kb.vocabulary.clone(), ..answerer.answers };
    let ignored = (!original.not_understood.is_empty() && !answers.is_inconsistent)
        .then_some(Doubt::NotUnderstood);
    answers.doubt =
        stop.map(Doubt::Stopped).or(ignored).or(answers.doubt.map(|doubt| doubt.within(original)));
    Ok(answers)
}

impl Answerer<'_> {
    fn find_candidates(&mut self) -> Result<(), Stop> {
        match self.prover.settle(&[Wish::Element(Vec::new(), Vec::new())]).remove(0) {
            Finding::Possible(_, Some(model)) => {
                self.answers.unknown = self.matches(self.query, model.interpretation())?
            }
            Finding::Unknown(Doubt::Stopped(stop), _) => return Err(stop),
            finding => {
                let (tuples, is_whole) = every_tuple(&self.kb.vocabulary, self.query);
                self.answers.is_inconsistent = matches!(finding, Finding::Impossible);
                self.answers.doubt =
                    (!is_whole && !self.answers.is_inconsistent).then_some(Doubt::NoWitness);
                *(if self.answers.is_inconsistent {
                    &mut self.answers.certain
                } else {
                    &mut self.answers.unknown
                }) = tuples;
            }
        }
        Ok(())
    }

    fn settle(&mut self) -> Result<(), Stop> {
        self.accept_known(&[])?;
        let pairs = self.open_facts();
        let wishes: Vec<Wish> =
            pairs.iter().map(|&(individual, name)| Wish::Lacks(individual, name)).collect();
        let (mut proved, mut seen): (Vec<_>, Vec<Rc<CounterModel>>) = Default::default();
        for (pair, finding) in pairs.into_iter().zip(self.prover.settle(&wishes)) {
            match finding {
                Finding::Impossible => proved.push(pair),
                Finding::Possible(_, Some(model))
                    if !seen.iter().any(|other| Rc::ptr_eq(other, &model)) =>
                {
                    self.rule_out(&model)?;
                    seen.push(model);
                }
                _ => {}
            }
        }
        if !proved.is_empty() {
            self.accept_known(&proved)?;
        }
        self.answers.unknown.clone().into_iter().try_for_each(|tuple| self.check(tuple))
    }

    /// The concept atoms at answer variables that the candidates still need.
    fn open_facts(&self) -> OrderedSet<(IndividualId, NameId)> {
        let atoms = self.rolled.disjuncts.iter().flatten().filter_map(|atom| match *atom {
            Atom::Concept(concept, term) => Some((&self.kb.vocabulary[concept], term)),
            _ => None,
        });
        let needed = atoms.flat_map(|(concept, term)| {
            self.answers
                .unknown
                .iter()
                .map(move |tuple| (concept, substitute(self.query, tuple, term)))
        });
        let facts = needed.filter_map(|fact| {
            if let (&Concept::Name(name), Term::Individual(individual)) = fact {
                Some((individual, name))
            } else {
                None
            }
        });
        facts.filter(|&(individual, name)| !self.prover.is_certain(individual, name)).collect()
    }

    /// Accepts the candidates that match on asserted edges and on derived or `proved` names alone.
    fn accept_known(&mut self, proved: &[(IndividualId, NameId)]) -> Result<(), Stop> {
        if self.answers.unknown.is_empty() {
            return Ok(());
        }
        let vocabulary = &self.kb.vocabulary;
        let element = |individual: IndividualId| ElementId::new(individual.index());
        let mut known = Interpretation {
            individuals: vocabulary.individuals().map(element).collect(),
            ..Interpretation::empty(vocabulary)
        };
        let first_value = known.individuals.len();
        known.size = first_value + vocabulary.values().len();
        known.values.extend(
            vocabulary.values().map(|value| {
                (ElementId::new(first_value + value.index()), vocabulary[value].clone())
            }),
        );
        for (_, axiom) in self.kb.axioms() {
            match *axiom {
                Axiom::Related(path, from, to) if path.closure == Closure::Single => {
                    let (from, to) = path.role.oriented(from, to);
                    known.roles[path.role.name.index()].push((element(from), element(to)));
                }
                Axiom::HasValue(role, from, value) => known.roles[role.index()]
                    .push((element(from), ElementId::new(first_value + value.index()))),
                _ => {}
            }
        }
        for atom in self.rolled.disjuncts.iter().flatten() {
            if let Atom::Concept(concept, _) = *atom
                && let Concept::Name(name) = vocabulary[concept]
            {
                known.concepts[name.index()] = vocabulary
                    .individuals()
                    .filter(|&individual| self.prover.is_certain(individual, name))
                    .map(element)
                    .collect();
            }
        }
        proved
            .iter()
            .for_each(|&(individual, name)| known.concepts[name.index()].push(element(individual)));
        known.sort();
        close_roles(self.kb, &mut known, self.budget)?;
        for tuple in self.matches(self.rolled, &known)? {
            self.answers.certain.extend(self.answers.unknown.take(&tuple));
        }
        Ok(())
    }

    fn rule_out(&mut self, model: &CounterModel) -> Result<(), Stop> {
        let matches = self.matches(self.query, model.interpretation())?;
        self.answers.unknown.retain(|tuple| matches.contains(tuple));
        Ok(())
    }

    fn check(&mut self, tuple: Tuple) -> Result<(), Stop> {
        if !self.answers.unknown.contains(&tuple) {
            return Ok(());
        }
        match check_for(
            Purpose::Verdict,
            self.kb,
            &instantiate(self.query, &tuple),
            self.options,
            self.budget,
        ) {
            Verdict::Entailed => self.answers.certain.extend(self.answers.unknown.take(&tuple)),
            Verdict::NotEntailed(evidence) => {
                self.answers.unknown.remove(&tuple);
                if let Evidence::Model { model, .. } = evidence {
                    self.rule_out(&model)?;
                }
            }
            Verdict::Unknown(Doubt::Stopped(stop)) => return Err(stop),
            Verdict::Unknown(doubt) => self.answers.doubt = Some(doubt),
        }
        Ok(())
    }

    /// The tuples of names that match in the interpretation.
    fn matches(
        &self,
        query: &Query,
        interpretation: &Interpretation,
    ) -> Result<BTreeSet<Tuple>, Stop> {
        let vocabulary = &self.kb.vocabulary;
        let interpretation = &*with_equated_values(interpretation, vocabulary, query);
        let mut names: Map<ElementId, Vec<Term>> = Map::default();
        for (individual, &element) in vocabulary
            .individuals()
            .zip(&interpretation.individuals)
            .filter(|&(individual, _)| !vocabulary.is_anonymous(individual))
        {
            names.entry(element).or_default().push(Term::Individual(individual));
        }
        names.extend(interpretation.values.iter().filter_map(|(&element, value)| {
            Some((element, vec![Term::Value(vocabulary.find_value(value)?)]))
        }));
        let mut tuples = BTreeSet::new();
        for elements in Evaluator::new(vocabulary, interpretation, self.budget).answers(query)? {
            let found = product(
                elements.iter().map(|element| names.get(element).map_or(&[][..], Vec::as_slice)),
                usize::MAX,
            );
            self.budget.spend(10 + 20 * found.len())?;
            tuples.extend(found);
        }
        Ok(tuples)
    }
}
