//! Clauses and one-sided gates with constants folded, and the memory that they take.

use crate::budget::{Budget, Stop};
use crate::sat::{Dense, Lit, Solver, Var, cardinality};

/// The memory that one encoding may take.
pub const MOST_BYTES: usize = 200 << 20;
const BYTES_PER_VARIABLE: usize = 220;
const BYTES_PER_CLAUSE: usize = 40;
const BYTES_PER_LITERAL: usize = 6;

pub const TRUE: Lit = Var::new(0).positive();
pub const FALSE: Lit = Var::new(0).negative();

pub fn constant(truth: bool) -> Lit {
    if truth { TRUE } else { FALSE }
}

/// Why an encoding was abandoned.
pub enum Halt {
    Stopped(Stop),
    TooLarge,
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// A formula under construction. A gate's literal implies its meaning, but not conversely.
pub struct Circuit<'a> {
    pub budget: &'a Budget,
    /// `None` while the formula is only measured.
    solver: Option<Dense>,
    variables: usize,
    bytes: usize,
    /// The bytes whose work the budget has been charged for.
    charged: usize,
    scratch: Vec<Lit>,
}

impl<'a> Circuit<'a> {
    pub fn measuring(budget: &'a Budget) -> Self {
        Self { budget, solver: None, variables: 1, bytes: 0, charged: 0, scratch: Vec::new() }
    }

    pub fn solving(budget: &'a Budget) -> Self {
        let mut solver = Dense::default();
        let truth = solver.new_var();
        solver.add_clause(&[truth.positive()]);
        Self { solver: Some(solver), ..Self::measuring(budget) }
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// Accounts for memory that is about to be taken, and for the work so far.
    pub fn reserve(&mut self, bytes: usize) -> Result<(), Halt> {
        self.bytes = self.bytes.saturating_add(bytes);
        if self.bytes > MOST_BYTES {
            return Err(Halt::TooLarge);
        }
        let added = self.bytes - std::mem::replace(&mut self.charged, self.bytes);
        Ok(self.budget.spend(1 + added / if self.solver.is_some() { 8 } else { 128 })?)
    }

    pub fn fresh(&mut self) -> Result<Lit, Halt> {
        self.reserve(0)?;
        Ok(self.new_var().positive())
    }

    /// Variables for facts, which are false unless something needs them.
    pub fn facts(&mut self, count: usize) -> Result<Vec<Lit>, Halt> {
        self.expect_variables(count)?;
        let mut fact = || {
            self.reserve(BYTES_PER_VARIABLE)?;
            self.variables += 1;
            self.solver.as_mut().map(Dense::new_reluctant_var);
            Ok(Var::new(self.variables - 1).positive())
        };
        (0..count).map(|_| fact()).collect()
    }

    /// Gives up at once if this many more variables cannot fit.
    pub fn expect_variables(&self, count: usize) -> Result<(), Halt> {
        let room = MOST_BYTES.saturating_sub(self.bytes) / BYTES_PER_VARIABLE;
        if count <= room { Ok(()) } else { Err(Halt::TooLarge) }
    }

    pub fn clause(&mut self, literals: impl IntoIterator<Item = Lit>) -> Result<(), Halt> {
        let mut clause = std::mem::take(&mut self.scratch);
        clause.clear();
        clause.extend(literals.into_iter().filter(|&literal| literal != FALSE));
        if !clause.contains(&TRUE) {
            self.add_clause(&clause);
        }
        self.scratch = clause;
        self.reserve(0)
    }

    pub fn all(&mut self, literals: &[Lit]) -> Result<Lit, Halt> {
        self.at_least(literals.len() as u64, literals)
    }

    pub fn any(&mut self, literals: &[Lit]) -> Result<Lit, Halt> {
        self.at_least(1, literals)
    }

    /// A literal that is true exactly when one of the literals is.
    pub fn exactly_any(&mut self, literals: &[Lit]) -> Result<Lit, Halt> {
        let gate = self.any(literals)?;
        for &literal in literals.iter().filter(|&&literal| literal != gate) {
            self.clause([!literal, gate])?;
        }
        Ok(gate)
    }

    pub fn at_least(&mut self, least: u64, literals: &[Lit]) -> Result<Lit, Halt> {
        self.budget.spend(2 + literals.len() / 4)?;
        let certain = literals.iter().filter(|&&literal| literal == TRUE).count();
        let least = least.saturating_sub(certain as u64);
        let open: Vec<_> = literals.iter().copied().filter(|lit| lit.var() != TRUE.var()).collect();
        if least == 0 || least > open.len() as u64 {
            return Ok(constant(least == 0));
        }
        if let [only] = open[..] {
            return Ok(only);
        }
        self.expect_variables(cardinality::counter_size(open.len(), least))?;
        let gate = self.fresh()?;
        cardinality::at_least(self, gate, least, &open);
        Ok(gate)
    }

    pub fn at_most(&mut self, most: u64, literals: &[Lit]) -> Result<Lit, Halt> {
        let negated: Vec<_> = literals.iter().map(|&literal| !literal).collect();
        self.at_least((literals.len() as u64).saturating_sub(most), &negated)
    }

    pub fn require_at_most_one(&mut self, literals: &[Lit]) -> Result<(), Halt> {
        if literals.len() > 8 {
            let gate = self.at_most(1, literals)?;
            return self.clause([gate]);
        }
        for (index, &later) in literals.iter().enumerate() {
            literals[..index].iter().try_for_each(|&earlier| self.clause([!earlier, !later]))?;
        }
        Ok(())
    }
}

impl Solver for Circuit<'_> {
    fn new_var(&mut self) -> Var {
        self.bytes += BYTES_PER_VARIABLE;
        self.variables += 1;
        self.solver.as_mut().map_or(Var::new(self.variables - 1), Dense::new_var)
    }

    fn add_clause(&mut self, clause: &[Lit]) {
        if clause.len() > 1 {
            self.bytes += BYTES_PER_CLAUSE + BYTES_PER_LITERAL * clause.len();
        }
        if let Some(solver) = &mut self.solver {
            solver.add_clause(clause);
        }
    }

    fn solve(&mut self, assumptions: &[Lit], budget: &Budget) -> Result<bool, Stop> {
        self.solver.as_mut().map_or(Ok(false), |solver| solver.solve(assumptions, budget))
    }

    fn value(&self, lit: Lit) -> bool {
        self.solver.as_ref().is_some_and(|solver| solver.value(lit))
    }
}
