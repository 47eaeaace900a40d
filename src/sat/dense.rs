//! A solver for formulas in which most variables matter to every call: batsat, under a budget.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use batsat::{SolverInterface, lbool};

use super::{Lit, Solver, Var};
use crate::budget::{Budget, Stop};

const TICKS_PER_ASSIGNMENT: usize = 12;
const TICKS_PER_CONFLICT: usize = 1500;

/// A conflict-driven solver that assigns every variable, trying false first.
pub struct Dense {
    inner: batsat::Solver<Brake>,
    clause: Vec<batsat::Lit>,
}

/// Tells batsat to return.
#[derive(Default)]
struct Brake(Arc<AtomicBool>);

impl batsat::Callbacks for Brake {
    fn stop(&self) -> bool {
        self.0.load(Relaxed)
    }
}

/// A theory without content. It is consulted before each decision, and charges the work so far.
struct Meter<'a> {
    budget: &'a Budget,
    brake: Arc<AtomicBool>,
    stop: Option<Stop>,
    /// The length of the trail at the start of each decision level.
    levels: Vec<usize>,
    trail: usize,
    owed: usize,
}

impl batsat::Theory for Meter<'_> {
    fn partial_check(&mut self, state: &mut batsat::TheoryArg) {
        let trail = state.model().len();
        let assigned = 1 + trail.saturating_sub(std::mem::replace(&mut self.trail, trail));
        let ticks = std::mem::take(&mut self.owed) + TICKS_PER_ASSIGNMENT * assigned;
        if let Err(stop) = self.budget.spend(ticks) {
            self.stop = Some(stop);
            self.brake.store(true, Relaxed);
        }
    }

    fn final_check(&mut self, _: &mut batsat::TheoryArg) {}

    fn create_level(&mut self) {
        self.levels.push(self.trail);
    }

    fn pop_levels(&mut self, count: usize) {
        let kept = self.levels.len().saturating_sub(count);
        self.trail = self.levels.get(kept).copied().unwrap_or(self.trail);
        self.levels.truncate(kept);
        self.owed += TICKS_PER_CONFLICT;
    }

    fn n_levels(&self) -> usize {
        self.levels.len()
    }

    fn explain_propagation(&mut self, _: batsat::Lit) -> &[batsat::Lit] {
        &[]
    }
}

fn translate(lit: Lit) -> batsat::Lit {
    batsat::Lit::new(batsat::Var::unsafe_from_idx(lit.var().index() as u32), lit.is_positive())
}

impl Default for Dense {
    fn default() -> Self {
        let inner = batsat::Solver::new(batsat::SolverOpts::default(), Brake::default());
        Self { inner, clause: Vec::new() }
    }
}

impl Dense {
    /// A variable that is decided false every time, whatever value it had last.
    pub fn new_reluctant_var(&mut self) -> Var {
        Var::new(self.inner.new_var(lbool::FALSE, true).idx() as usize)
    }
}

impl Solver for Dense {
    fn new_var(&mut self) -> Var {
        Var::new(self.inner.new_var_default().idx() as usize)
    }

    fn add_clause(&mut self, clause: &[Lit]) {
        self.clause.clear();
        self.clause.extend(clause.iter().copied().map(translate));
        self.inner.add_clause_reuse(&mut self.clause);
    }

    fn solve(&mut self, assumptions: &[Lit], budget: &Budget) -> Result<bool, Stop> {
        budget.spend(50 + assumptions.len() + self.inner.num_vars() as usize)?;
        let brake = Arc::clone(&self.inner.cb().0);
        brake.store(false, Relaxed);
        let mut meter = Meter { budget, brake, stop: None, levels: Vec::new(), trail: 0, owed: 0 };
        let assumptions: Vec<_> = assumptions.iter().copied().map(translate).collect();
        let outcome = self.inner.solve_limited_th(&mut meter, &assumptions);
        meter.stop.map_or(Ok(outcome == lbool::TRUE), Err)
    }

    fn value(&self, lit: Lit) -> bool {
        let is_true = self.inner.get_model().get(lit.var().index()) == Some(&lbool::TRUE);
        is_true == lit.is_positive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn free_variables_are_false() {
        let mut solver = Dense::default();
        let (plain, reluctant) = (solver.new_var(), solver.new_reluctant_var());
        let budget = Budget::unlimited();
        assert_eq!(solver.solve(&[], &budget), Ok(true));
        assert!(solver.value(plain.negative()) && solver.value(reluctant.negative()));
        assert_eq!(solver.solve(&[reluctant.positive()], &budget), Ok(true));
        assert!(solver.value(reluctant.positive()));
        assert_eq!(solver.solve(&[], &budget), Ok(true));
        assert!(solver.value(reluctant.negative()));
    }

    #[test]
    fn a_stopped_solver_can_go_on() {
        let mut solver = Dense::default();
        let mut row = || (0..7).map(|_| solver.new_var().positive()).collect::<Vec<_>>();
        let pigeons: Vec<_> = (0..8).map(|_| row()).collect();
        for (index, holes) in pigeons.iter().enumerate() {
            solver.add_clause(holes);
            for (mine, other) in pigeons[..index].iter().flat_map(|other| holes.iter().zip(other)) {
                solver.add_clause(&[!*mine, !*other]);
            }
        }
        let budget = Budget::unlimited();
        assert_eq!(budget.within(20_000, || solver.solve(&[], &budget)), Ok(None));
        assert_eq!(solver.solve(&[], &budget), Ok(false));
    }
}
