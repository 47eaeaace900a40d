//! The lemmas that an empty automaton rests on, each with what it rests on in turn.
//!
//! The test keeps no such record. It is found afterwards, by refuting each lemma's cubes again.

use std::collections::BTreeSet;
use std::collections::hash_map::Entry;

use super::graph::Status;
use super::{Basis, DemandId, Emptiness, Ground, Grounds, LadderId, LemmaId, LimitId, MemberId};
use crate::budget::Stop;
use crate::index::{Map, Set};
use crate::sat::Lit;

/// A refuted member, whose clause the core assumes under the selector.
pub(super) struct Handed {
    pub selector: Lit,
    pub member: MemberId,
    pub status: Status,
    /// The number of lemmas known by then.
    pub known: usize,
}

/// One step of a proof: no element breaks the clause, as it could have no children.
#[derive(Clone, Debug, Default)]
pub struct Inference {
    pub clause: Vec<Lit>,
    /// The member for which alone it holds, given its neighbours in the core.
    pub member: Option<MemberId>,
    pub demands: Vec<DemandId>,
    pub limits: Vec<LimitId>,
    /// The cubes that the children cannot have.
    pub refuted: Vec<Vec<Lit>>,
    /// The ladders by induction on whose ranks it holds. It may then cite itself and later steps.
    pub ladders: Vec<LadderId>,
    /// The numbers of the steps, and of the groups of clauses, that refute those cubes.
    pub steps: BTreeSet<usize>,
    pub groups: BTreeSet<usize>,
    /// The members at which the refutation of the core uses it.
    pub applied: Vec<MemberId>,
}

struct Tracer<'a> {
    test: &'a Emptiness<'a>,
    grounds: Grounds<usize>,
    /// For a lemma with a rung, the one that an induction made of it.
    twins: Map<LemmaId, LemmaId>,
    firsts: Map<&'a [Lit], LemmaId>,
}

impl Emptiness<'_> {
    /// Keeps what [`Emptiness::proof`] needs.
    pub fn proving(mut self) -> Self {
        self.handed = Some(Vec::new());
        self
    }

    /// After a test without goals has found the automaton empty: the steps that were needed, in the
    /// order in which they were learned. `group_of` numbers the clauses worth citing.
    pub fn proof(&self, group_of: impl Fn(usize) -> Option<usize>) -> Result<Vec<Inference>, Stop> {
        let tracer = &mut Tracer::new(self, Grounds::new(self, group_of, self.budget)?);
        let failed = self.core.failed();
        let mut steps: Map<usize, Inference> = Map::default();
        let mut applied: Map<usize, Vec<MemberId>> = Map::default();
        for (index, handed) in self
            .handed
            .iter()
            .flatten()
            .enumerate()
            .filter(|(_, handed)| failed.contains(&handed.selector))
        {
            let mut number = self.lemmas.len() + index;
            match &handed.status {
                Status::Refuted(lemma) => number = tracer.first_like(*lemma).index(),
                Status::Crowded(failure) => {
                    let (demands, limits, refuted) =
                        (failure.demands.clone(), failure.limits.clone(), failure.refuted.clone());
                    let step = Inference {
                        clause: failure.clause.clone(),
                        member: Some(handed.member),
                        demands,
                        limits,
                        refuted,
                        ..Inference::default()
                    };
                    steps.insert(number, tracer.support(step, handed.known)?);
                }
                _ => continue,
            }
            applied.entry(number).or_default().push(handed.member);
        }
        let mut pending: Vec<usize> =
            applied.keys().chain(steps.values().flat_map(|step| &step.steps)).copied().collect();
        while let Some(number) = pending.pop() {
            if let Entry::Vacant(entry) = steps.entry(number) {
                pending.extend(&entry.insert(tracer.inference(LemmaId::new(number))?).steps);
            }
        }
        let mut numbers: Vec<usize> = steps.keys().copied().collect();
        numbers.sort_unstable();
        let renumbered = numbers.iter().filter_map(|number| {
            let step = steps.remove(number)?;
            let cited =
                step.steps.iter().filter_map(|cited| numbers.binary_search(cited).ok()).collect();
            Some(Inference {
                steps: cited,
                applied: applied.remove(number).unwrap_or_default(),
                ..step
            })
        });
        Ok(renumbered.collect())
    }
}

impl<'a> Tracer<'a> {
    fn new(test: &'a Emptiness<'a>, grounds: Grounds<usize>) -> Self {
        let (mut twins, mut firsts) = (Map::default(), Map::default());
        for (index, lemma) in test.lemmas.iter().enumerate() {
            firsts.entry(lemma.clause.as_slice()).or_insert(LemmaId::new(index));
            if let Basis::Induction { from, .. } = lemma.basis {
                twins.entry(from).or_insert(LemmaId::new(index));
            }
        }
        Self { test, grounds, twins, firsts }
    }

    /// The first lemma that says the same, as the core has some derived again.
    fn first_like(&self, lemma: LemmaId) -> LemmaId {
        self.firsts[self.test.lemmas[lemma.index()].clause.as_slice()]
    }

    fn inference(&mut self, mut lemma: LemmaId) -> Result<Inference, Stop> {
        let mut step = Inference {
            clause: self.test.lemmas[lemma.index()].clause.clone(),
            ..Inference::default()
        };
        loop {
            match self.test.lemmas[lemma.index()].basis.clone() {
                Basis::Induction { ladder, from } => {
                    step.ladders.push(ladder);
                    lemma = from;
                }
                Basis::Children { demands, limits, refuted } => {
                    return self
                        .support(Inference { demands, limits, refuted, ..step }, lemma.index());
                }
            }
        }
    }

    /// Adds what refutes the step's cubes. A lemma with a rung is cited as what induction made of
    /// it, or else replaced by what holds it one rung higher.
    fn support(&mut self, mut step: Inference, known: usize) -> Result<Inference, Stop> {
        let mut cubes: Vec<(Vec<Lit>, usize)> =
            step.refuted.iter().map(|cube| (cube.clone(), known)).collect();
        let mut replaced = Set::default();
        while let Some((cube, known)) = cubes.pop() {
            let is_known =
                |ground| !matches!(ground, Ground::Lemma(lemma) if lemma.index() >= known);
            for ground in
                self.grounds.refute(&cube, is_known, self.test.budget)?.unwrap_or_default().1
            {
                let mut id = match ground {
                    Ground::Lemma(lemma) => lemma,
                    Ground::Rules(group) => {
                        step.groups.insert(group);
                        continue;
                    }
                };
                while let Some(&twin) = self.twins.get(&id) {
                    id = twin;
                }
                let lemma = &self.test.lemmas[id.index()];
                if lemma.clause.iter().all(|lit| self.test.rung_of(lit.var()).is_none()) {
                    step.steps.insert(self.first_like(id).index());
                } else if replaced.insert(id) {
                    cubes.extend(lemma.raised.clone());
                }
            }
        }
        Ok(step)
    }
}
