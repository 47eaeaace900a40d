//! Concepts as literals, one for each object and polarity in use.

use std::rc::Rc;

use super::circuit::{FALSE, Halt, TRUE, constant};
use super::matrix::Table;
use super::structure::Encoding;
use crate::budget::deeper;
use crate::kernel::Evaluator;
use crate::logic::{Closure, Concept, ConceptId, IndividualId, Interpretation, Path};
use crate::sat::Lit;

impl Encoding<'_> {
    /// For each object, a literal that implies that the concept has this truth value there.
    pub fn concept(&mut self, concept: ConceptId, truth: bool) -> Result<Table, Halt> {
        if let Some(table) = self.concepts.get(&(concept, truth)) {
            return Ok(Rc::clone(table));
        }
        self.circuit.reserve(64 + 4 * self.size)?;
        let table: Table = deeper(|| self.encode(concept, truth))?.into();
        self.concepts.insert((concept, truth), Rc::clone(&table));
        Ok(table)
    }

    /// Like [`Encoding::concept`], but for the targets of a path, which may be data values.
    pub fn filler(&mut self, path: Path, filler: ConceptId, truth: bool) -> Result<Table, Halt> {
        let vocabulary = &self.survey.kb.vocabulary;
        if path.role.inverse || !vocabulary.is_data(path.role.name) {
            return self.concept(filler, truth);
        }
        self.circuit.budget.spend(2 * self.values.len())?;
        let nothing = Interpretation::default();
        let evaluator = Evaluator::new(vocabulary, &nothing, self.circuit.budget);
        Ok(self
            .values
            .iter()
            .map(|value| constant(evaluator.admits(filler, value) == truth))
            .collect())
    }

    fn encode(&mut self, concept: ConceptId, truth: bool) -> Result<Vec<Lit>, Halt> {
        let kb = self.survey.kb;
        match kb.vocabulary[concept] {
            Concept::Top => Ok(vec![constant(truth); self.size]),
            Concept::Bottom | Concept::Datatype(_) | Concept::Values(_) => {
                Ok(vec![constant(!truth); self.size])
            }
            Concept::Name(name) => {
                Ok(self.name(name)?.iter().map(|&lit| lit.signed(truth)).collect())
            }
            Concept::OneOf(ref individuals) => self.one_of(individuals, truth),
            Concept::Not(part) => Ok(self.concept(part, !truth)?.to_vec()),
            Concept::And(ref parts) | Concept::Or(ref parts) => {
                let tables = self.concepts_of(parts, truth)?;
                self.combine(&tables, matches!(kb.vocabulary[concept], Concept::And(_)) == truth)
            }
            Concept::Exists(path, filler) => self.bound(truth, 1, path, filler, true),
            Concept::Forall(path, filler) => self.bound(!truth, 1, path, filler, false),
            Concept::AtLeast(least, path, filler) => self.bound(truth, least, path, filler, true),
            Concept::AtMost(most, path, filler) => {
                self.bound(!truth, most.saturating_add(1), path, filler, true)
            }
            Concept::Exactly(number, path, filler) => {
                let lower = self.bound(truth, number, path, filler, true)?;
                let upper = self.bound(!truth, number.saturating_add(1), path, filler, true)?;
                self.combine(&[lower.into(), upper.into()], truth)
            }
            Concept::HasSelf(role) => {
                let edges = self.role(role)?;
                Ok((0..self.size).map(|at| edges.at(at, at).signed(truth)).collect())
            }
        }
    }

    pub fn concepts_of(&mut self, concepts: &[ConceptId], truth: bool) -> Result<Vec<Table>, Halt> {
        concepts.iter().map(|&concept| self.concept(concept, truth)).collect()
    }

    /// The conjunction of the tables if `all`, else their disjunction.
    fn combine(&mut self, tables: &[Table], all: bool) -> Result<Vec<Lit>, Halt> {
        let gate = |at: usize| {
            let column: Vec<_> = tables.iter().map(|table| table[at]).collect();
            if all { self.circuit.all(&column) } else { self.circuit.any(&column) }
        };
        (0..self.size).map(gate).collect()
    }

    fn one_of(&mut self, individuals: &[IndividualId], truth: bool) -> Result<Vec<Lit>, Halt> {
        let mut columns = vec![Vec::new(); self.size];
        for individual in individuals {
            self.places[individual.index()].iter().for_each(|&(at, place)| columns[at].push(place));
        }
        let gate = |column: &Vec<Lit>| {
            if truth { self.circuit.any(column) } else { self.circuit.at_most(0, column) }
        };
        columns.iter().map(gate).collect()
    }

    /// Literals that imply that the path leads to at least `number` elements at which the filler
    /// has the truth value `counted` if `reached`, and else to fewer.
    fn bound(
        &mut self,
        reached: bool,
        number: u64,
        path: Path,
        filler: ConceptId,
        counted: bool,
    ) -> Result<Vec<Lit>, Halt> {
        if number == 0 || number > self.size.max(self.values.len()) as u64 {
            return Ok(vec![constant(reached == (number == 0)); self.size]);
        }
        let fillers = self.filler(path, filler, counted == reached)?;
        if !reached && number == 1 {
            return self.everywhere(path, &fillers);
        }
        let links = self.path(path, reached)?;
        let mut table = Vec::new();
        for from in 0..self.size {
            let mut targets = Vec::new();
            for (to, &filler) in links.targets().zip(fillers.iter()) {
                targets.push(if reached {
                    self.circuit.all(&[links.at(from, to), filler])?
                } else {
                    !self.circuit.any(&[!links.at(from, to), filler])?
                });
            }
            table.push(if reached {
                self.circuit.at_least(number, &targets)?
            } else {
                self.circuit.at_most(number - 1, &targets)?
            });
        }
        Ok(table)
    }

    /// Literals that imply that of `fillers` at each element that the path leads to.
    fn everywhere(&mut self, path: Path, fillers: &[Lit]) -> Result<Vec<Lit>, Halt> {
        if fillers.iter().all(|&filler| filler == TRUE) {
            return Ok(vec![TRUE; self.size]);
        }
        let edges = self.role(path.role)?;
        let table = (0..self.size).map(|_| self.circuit.fresh()).collect::<Result<Vec<_>, _>>()?;
        for (from, &gate) in table.iter().enumerate() {
            if path.closure == Closure::Star {
                self.circuit.clause([!gate, fillers.get(from).copied().unwrap_or(FALSE)])?;
            }
            for (to, &filler) in edges.targets().zip(fillers) {
                if path.closure != Closure::Star {
                    self.circuit.clause([!gate, !edges.at(from, to), filler])?;
                }
                if path.closure != Closure::Single && to < self.size && to != from {
                    self.circuit.clause([!gate, !edges.at(from, to), table[to]])?;
                }
            }
        }
        Ok(table)
    }
}
