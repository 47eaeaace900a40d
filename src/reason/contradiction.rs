//! The end of a proof: the facts about individuals that lead to a contradiction, one by one.
//!
//! The core's solver keeps no such record. It is found again by unit propagation over the
//! assertions, the rules and the proof's steps, which fails where cases or counting are needed.

use std::collections::BTreeSet;

use super::Proof;
use crate::automaton::{MemberId, Subject, TRUE};
use crate::budget::{Budget, Stop};
use crate::index::{OrderedMap, OrderedSet};
use crate::logic::{KnowledgeBase, Role};
use crate::reduce::{Rule, Source, as_flow};
use crate::sat::Lit;

/// A literal at a member of the core, or a guess that belongs to none.
pub type Fact = (Option<MemberId>, Lit);

/// What a fact, or the contradiction, follows from.
#[derive(Clone, Debug, Default)]
pub struct Premises {
    pub sources: BTreeSet<Source>,
    /// Positions among the proof's steps, and after them among the facts.
    pub steps: BTreeSet<usize>,
}

/// Facts, each from earlier ones, that end in a contradiction.
pub struct Contradiction {
    pub facts: Vec<(Fact, Premises)>,
    pub clash: Premises,
}

/// Facts of which one holds.
struct Clause {
    facts: Vec<Fact>,
    premises: Premises,
}

/// The contradiction in the core, if it needs no case distinction, equality or counting.
pub fn contradiction(
    kb: &KnowledgeBase,
    proof: &Proof,
    budget: &Budget,
) -> Result<Option<Contradiction>, Stop> {
    let clauses = clauses(kb, proof, budget)?;
    let mut derived: OrderedMap<Fact, &Clause> = OrderedMap::default();
    // Reasoning forwards reads best, so contrapositives come only when nothing else does.
    let mut goes_backwards = false;
    loop {
        let known = derived.len();
        for clause in &clauses {
            budget.spend(5 * clause.facts.len())?;
            let mut open = clause.facts.iter().filter(|it| !derived.contains_key(&negated(it)));
            match (open.next(), open.next()) {
                (None, _) => return Ok(Some(trace(clause, &derived, proof.steps.len()))),
                (Some(&fact), None)
                    if goes_backwards || fact.1.is_positive() || is_told(clause) =>
                {
                    derived.entry(fact).or_insert(clause);
                }
                _ => {}
            }
        }
        if derived.len() == known && std::mem::replace(&mut goes_backwards, true) {
            return Ok(None);
        }
    }
}

fn negated(&(member, lit): &Fact) -> Fact {
    (member, !lit)
}

/// Whether it is one fact that a statement gives outright.
fn is_told(clause: &Clause) -> bool {
    let is_stated = |source: &Source| matches!(source, Source::Statement(_));
    clause.facts.len() == 1 && clause.premises.sources.iter().any(is_stated)
}

/// The assertions, and each rule and step at each member that the statements speak of.
fn clauses(kb: &KnowledgeBase, proof: &Proof, budget: &Budget) -> Result<Vec<Clause>, Stop> {
    let (labelled, subjects) = (&proof.stage.labelled, &proof.test.automaton().subjects);
    let (anchored, normal) = (&labelled.anchored, labelled.normal());
    let mut clauses = Vec::new();
    let mut add = |facts: &[Fact], sources: &[Source], step: Option<usize>| {
        let granted = |&(member, lit): &Fact| match subjects[lit.var().index()] {
            Subject::Request(other, asked) => (other, asked.signed(lit.is_positive())),
            _ => (member, lit),
        };
        let facts: OrderedSet<Fact> =
            facts.iter().filter(|fact| fact.1 != TRUE.negative()).map(granted).collect();
        let sources = sources.iter().copied().filter(|&it| it != Source::Semantics).collect();
        let premises = Premises { sources, steps: step.into_iter().collect() };
        clauses.push(Clause { facts: Vec::from_iter(facts), premises });
        budget.spend(50)
    };
    let stated = normal.facts.iter().filter(|fact| fact.2 != Source::Semantics).map(|fact| fact.0);
    let members: OrderedSet<MemberId> = stated
        .chain(normal.edges.iter().flat_map(|edge| [edge.from, edge.to]))
        .chain(anchored.nominals.keys().copied())
        .chain(proof.steps.iter().flat_map(|(step, _)| step.applied.iter().copied()))
        .chain([MemberId::new(0)])
        .collect();
    for &(member, lit, source) in normal.facts.iter().filter(|fact| members.contains(&fact.0)) {
        add(&[(Some(member), lit)], &[source], None)?;
    }
    for (&home, marker) in &anchored.nominals {
        add(&[(Some(home), marker.positive())], &[], None)?;
        let named = normal.apart.iter().take(1).filter(|named| named.contains(&home)).flatten();
        for &other in named.filter(|&other| *other != home && members.contains(other)) {
            add(&[(Some(other), marker.negative())], &[], None)?;
        }
    }
    let at = |member: MemberId, clause: &[Lit]| -> Vec<Fact> {
        clause.iter().map(|&lit| (Some(member), lit)).collect()
    };
    for derived in labelled.rules() {
        if let Rule::Clause(clause) = &derived.rule {
            members.iter().try_for_each(|&it| add(&at(it, clause), &[derived.source], None))?;
        }
        let Some((trigger, role, [], filler)) = as_flow(&derived.rule) else { continue };
        for edge in &anchored.edges {
            for along in [Role::forward(edge.role), Role::forward(edge.role).inverted()] {
                if normal.hierarchy.includes(along, role) {
                    let (from, to) = along.oriented(edge.from, edge.to);
                    let mut sources = proof.inclusions_between(kb, along, role);
                    sources.extend([edge.source, derived.source]);
                    add(&[(Some(from), trigger.negative()), (Some(to), filler)], &sources, None)?;
                }
            }
        }
    }
    for (number, (step, _)) in proof.steps.iter().enumerate().filter(|it| it.1.0.member.is_none()) {
        members.iter().try_for_each(|&it| add(&at(it, &step.clause), &[], Some(number)))?;
    }
    for guesses in &labelled.exclusions {
        add(&Vec::from_iter(guesses.iter().map(|guess| (None, guess.negative()))), &[], None)?;
    }
    Ok(clauses)
}

/// The derived facts that the clash needs, numbered from `first` on. Those that rest on nothing,
/// such as that an individual is itself, go without saying.
fn trace(clash: &Clause, derived: &OrderedMap<Fact, &Clause>, first: usize) -> Contradiction {
    let earlier = |clause: &Clause| -> Vec<usize> {
        clause.facts.iter().filter_map(|fact| derived.get_index_of(&negated(fact))).collect()
    };
    let (mut needed, mut pending) = (BTreeSet::new(), earlier(clash));
    while let Some(position) = pending.pop() {
        let Premises { sources, steps } = &derived[position].premises;
        let is_plain = sources.is_empty() && steps.is_empty() && derived[position].facts.len() == 1;
        if !is_plain && needed.insert(position) {
            pending.extend(earlier(derived[position]));
        }
    }
    let needed = Vec::from_iter(needed);
    let premises = |clause: &Clause| {
        let mut premises = clause.premises.clone();
        let cited = earlier(clause).into_iter().filter_map(|it| needed.binary_search(&it).ok());
        premises.steps.extend(cited.map(|number| first + number));
        premises
    };
    let facts = needed.iter().filter_map(|&position| derived.get_index(position));
    let facts = facts.map(|(&fact, clause)| (fact, premises(clause))).collect();
    Contradiction { facts, clash: premises(clash) }
}
