//! Things that must end, by property-directed reachability.
//!
//! Rung `k` of a ladder is a variable that says "at most `k` more descents from here". Types are
//! picked in the hope of the top rung. A ladder gets a rung only when a closed graph has a cycle
//! that descends, and each of its lemmas is then tried one rung higher. If all lemmas of some rung
//! pass, then by induction on the rank those above hold on every rung, hence with no rank at all.

use super::{Basis, Emptiness, Event, Ladder, LadderId, LemmaId, Purpose, Run, Subject};
use crate::budget::Stop;
use crate::graph::strong_components;
use crate::index::OrderedSet;
use crate::sat::{Lit, Var};

/// The rungs that a ladder has so far.
#[derive(Default)]
pub(super) struct Ranks {
    rungs: Vec<Var>,
    /// For each pass, the variable by which the top rung arrives at a child.
    arrivals: Vec<Var>,
    /// The lemmas of each rung.
    lemmas: Vec<Vec<LemmaId>>,
}

impl Emptiness<'_> {
    pub(super) fn top_rungs(&self) -> Vec<Lit> {
        self.ranks
            .iter()
            .filter_map(|ranks| ranks.rungs.last())
            .map(|rung| rung.positive())
            .collect()
    }

    /// The ladder and the number of the rung, if the variable is one.
    pub fn rung_of(&self, var: Var) -> Option<(LadderId, usize)> {
        self.rungs.get(var.index()).copied().flatten()
    }

    pub(super) fn put_on_ladders(&mut self, lemma: LemmaId) {
        for lit in &self.lemmas[lemma.index()].clause {
            if let Some((ladder, rung)) = self.rung_of(lit.var()) {
                self.ranks[ladder.index()].lemmas[rung].push(lemma);
            }
        }
    }

    /// Lengthens each ladder on which the run descends for ever, and says whether there was one.
    pub(super) fn extend_ladders(&mut self, run: &Run) -> Result<bool, Stop> {
        let mut short = Vec::new();
        for (index, ladder) in self.automaton.ladders.iter().enumerate() {
            if self.descends_for_ever(ladder, run)? {
                short.push(LadderId::new(index));
            }
        }
        if short.is_empty() {
            return Ok(false);
        }
        for &ladder in &short {
            self.add_rung(ladder)?;
        }
        self.start_afresh()?;
        for &ladder in &short {
            self.raise_lemmas(ladder)?;
        }
        Ok(true)
    }

    fn descends_for_ever(&self, ladder: &Ladder, run: &Run) -> Result<bool, Stop> {
        let (mut carried, mut descents) = (Vec::new(), Vec::new());
        for (source, node) in run.nodes.iter().enumerate() {
            self.budget.spend(1 + 2 * node.edges.len())?;
            for (edge, pass) in node
                .edges
                .iter()
                .flat_map(|edge| ladder.passes.iter().map(move |pass| (edge, pass)))
            {
                let carries = |demand: &super::DemandId| {
                    self.automaton
                        .carries(self.automaton.demands[demand.index()].direction, pass.channel)
                };
                if edge.demands.iter().any(carries) {
                    let keeps = pass
                        .keep
                        .is_some_and(|keep| run.nodes[edge.target.index()].has(keep.positive()));
                    let ends = (source, edge.target.index());
                    carried.extend((keeps || pass.descends).then_some(ends));
                    descents.extend((!keeps && pass.descends).then_some(ends));
                }
            }
        }
        if descents.is_empty() {
            return Ok(false);
        }
        let components = strong_components(run.nodes.len(), carried);
        Ok(descents.iter().any(|&(source, target)| components[source] == components[target]))
    }

    fn add_rung(&mut self, ladder: LadderId) -> Result<(), Stop> {
        let (automaton, ranks) = (&mut self.automaton, &mut self.ranks[ladder.index()]);
        let (rung, below) = (automaton.add_var(Subject::Node), ranks.rungs.last().copied());
        automaton.clauses.extend(below.map(|below| vec![below.negative(), rung.positive()]));
        let lower_arrivals = std::mem::take(&mut ranks.arrivals);
        for (index, pass) in
            automaton.ladders[ladder.index()].passes.clone().into_iter().enumerate()
        {
            let arrival = automaton.add_own(Purpose::Below(ladder, ranks.rungs.len()));
            ranks.arrivals.push(arrival);
            automaton.add_down(rung, pass.channel, &[], arrival.positive());
            automaton.clauses.extend(
                lower_arrivals.get(index).map(|lower| vec![lower.negative(), arrival.positive()]),
            );
            automaton.clauses.extend(
                pass.keep.map(|keep| vec![arrival.negative(), keep.negative(), rung.positive()]),
            );
            if pass.descends {
                let ways = pass.keep.into_iter().chain(below).map(Var::positive);
                automaton.clauses.push([arrival.negative()].into_iter().chain(ways).collect());
            }
        }
        let number = ranks.rungs.len();
        ranks.rungs.push(rung);
        ranks.lemmas.push(Vec::new());
        self.rungs.resize(rung.index() + 1, None);
        self.rungs[rung.index()] = Some((ladder, number));
        self.record(|| Event::RungAdded { ladder, rung: number })
    }

    /// The requests that the lemma mentions, or `None` if it is idle: superseded, or satisfied by a
    /// request that the core grants. The induction holds where all those requests stay refused.
    fn conditions(&self, lemma: LemmaId) -> Option<Vec<Lit>> {
        let is_request =
            |lit: &&Lit| matches!(self.automaton.subjects[lit.var().index()], Subject::Request(..));
        let requests: Vec<Lit> =
            self.lemmas[lemma.index()].clause.iter().filter(is_request).copied().collect();
        (!self.superseded.contains(&lemma) && requests.iter().all(|lit| self.is_refused(lit.var())))
            .then_some(requests)
    }

    fn raise_lemmas(&mut self, ladder: LadderId) -> Result<(), Stop> {
        let rungs = self.ranks[ladder.index()].rungs.clone();
        for (number, pair) in rungs.windows(2).enumerate() {
            let mut conditions: OrderedSet<Lit> = OrderedSet::default();
            let (mut done, mut stuck) = (0, false);
            while let Some(&lemma) = self.ranks[ladder.index()].lemmas[number].get(done) {
                done += 1;
                if self.conditions(lemma).is_none() {
                    continue;
                }
                let raise =
                    |&lit: &Lit| if lit.var() == pair[0] { pair[1].positive() } else { !lit };
                let cube: Vec<Lit> = self.lemmas[lemma.index()].clause.iter().map(raise).collect();
                let Err(core) = self.close_cube(&cube, false)? else {
                    stuck = true;
                    continue;
                };
                if core.iter().all(|lit| cube.contains(lit)) {
                    self.superseded.insert(lemma);
                }
                conditions.extend(core.iter().filter(|lit| !cube.contains(lit)).map(|&lit| !lit));
                let known = self.lemmas.len();
                self.lemmas[lemma.index()].raised = Some((core, known));
            }
            self.ranks[ladder.index()].lemmas[number]
                .retain(|lemma| !self.superseded.contains(lemma));
            if !stuck && self.close_induction(ladder, number, conditions)? {
                return self.start_afresh();
            }
        }
        Ok(())
    }

    /// Learns the lemmas above the rung without their rank, and says whether any was new.
    fn close_induction(
        &mut self,
        ladder: LadderId,
        rung: usize,
        mut conditions: OrderedSet<Lit>,
    ) -> Result<bool, Stop> {
        let above = self.ranks[ladder.index()].lemmas[rung + 1..].concat();
        let above: Vec<(LemmaId, Vec<Lit>)> =
            above.into_iter().filter_map(|lemma| Some((lemma, self.conditions(lemma)?))).collect();
        conditions.extend(above.iter().flat_map(|(_, requests)| requests));
        let mut lemmas = Vec::new();
        for (from, requests) in above {
            self.budget.spend(50 + conditions.len())?;
            let mut clause = self.lemmas[from.index()].clause.clone();
            clause.retain(|lit| self.rung_of(lit.var()).is_none_or(|(other, _)| other != ladder));
            clause.extend(&conditions);
            clause.sort_unstable();
            clause.dedup();
            if requests.len() == conditions.len() {
                self.superseded.insert(from);
            }
            if self.induced.insert(clause.clone()) {
                lemmas.push(self.learn(clause, Basis::Induction { ladder, from }));
            }
        }
        if lemmas.is_empty() {
            return Ok(false);
        }
        self.record(|| Event::Induction { ladder, rung, lemmas })?;
        Ok(true)
    }
}
