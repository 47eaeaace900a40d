//! Exact integer programming for [`Cover`](super::cover::Cover): the simplex method over rationals
//! with Bland's rule, and branching on fractional values.
//!
//! Floating point is no option, as "no solution" becomes "entailed".

use num_rational::BigRational as Rational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::budget::{Budget, Stop};

/// The columns add up to a number within the bounds.
pub struct Row {
    pub columns: Vec<usize>,
    pub least: u64,
    pub most: Option<u64>,
}

type Bounds = Vec<(Rational, Option<Rational>)>;

/// Each basic variable as a linear combination of the others. Columns come before row sums.
struct Tableau {
    rows: Vec<(usize, Vec<Rational>)>,
    values: Vec<Rational>,
}

/// Natural numbers for the columns that satisfy all rows, if there are any.
pub fn solve_in_integers(
    columns: usize,
    rows: &[Row],
    budget: &Budget,
) -> Result<Option<Vec<u64>>, Stop> {
    let number = |n: u64| Rational::from_integer(n.into());
    // Rows only bound sums, so no column needs more than the largest lower bound.
    let enough = rows.iter().map(|row| row.least).max().unwrap_or(0);
    let mut bounds: Bounds = vec![(Rational::zero(), Some(number(enough))); columns];
    let width = columns + rows.len();
    let mut tableau = Tableau { rows: Vec::new(), values: vec![Rational::zero(); width] };
    for row in rows {
        budget.spend(10 * width)?;
        let mut coefficients = vec![Rational::zero(); width];
        row.columns.iter().for_each(|&column| coefficients[column] = Rational::one());
        tableau.rows.push((bounds.len(), coefficients));
        bounds.push((number(row.least), row.most.map(number)));
    }
    let mut branches = vec![bounds];
    while let Some(mut bounds) = branches.pop() {
        if !tableau.satisfy(&bounds, budget)? {
            continue;
        }
        let values = &tableau.values[..columns];
        let Some(column) = values.iter().position(|value| !value.is_integer()) else {
            return Ok(values.iter().map(|value| value.to_integer().to_u64()).collect());
        };
        let mut above = bounds.clone();
        above[column].0 = values[column].ceil();
        bounds[column].1 = Some(values[column].floor());
        branches.extend([bounds, above]);
    }
    Ok(None)
}

impl Tableau {
    /// The bound that the variable breaks.
    fn broken<'a>(&self, variable: usize, bounds: &'a Bounds) -> Option<&'a Rational> {
        let (value, (least, most)) = (&self.values[variable], &bounds[variable]);
        if value < least { Some(least) } else { most.as_ref().filter(|most| value > most) }
    }

    /// Moves to rational values within the bounds, if there are any.
    fn satisfy(&mut self, bounds: &Bounds, budget: &Budget) -> Result<bool, Stop> {
        for variable in 0..self.values.len() {
            if let Some(bound) = self.broken(variable, bounds)
                && self.rows.iter().all(|(basic, _)| *basic != variable)
            {
                self.shift(variable, bound - &self.values[variable]);
            }
        }
        loop {
            budget.spend(20 * self.values.len())?;
            let broken =
                self.rows.iter().enumerate().filter_map(|(row, (basic, _))| {
                    Some((*basic, row, self.broken(*basic, bounds)?))
                });
            let Some((basic, row, bound)) = broken.min() else { return Ok(true) };
            let gap = bound - &self.values[basic];
            let can_help = |(variable, coefficient): &(usize, &Rational)| {
                let (value, (least, most)) = (&self.values[*variable], &bounds[*variable]);
                let must_grow = coefficient.is_positive() == gap.is_positive();
                !coefficient.is_zero()
                    && if must_grow {
                        most.as_ref().is_none_or(|most| value < most)
                    } else {
                        value > least
                    }
            };
            let Some((entering, coefficient)) = self.rows[row].1.iter().enumerate().find(can_help)
            else {
                return Ok(false);
            };
            self.shift(entering, &gap / coefficient);
            self.pivot(row, entering, budget)?;
        }
    }

    fn shift(&mut self, variable: usize, by: Rational) {
        for (basic, coefficients) in &self.rows {
            self.values[*basic] += &coefficients[variable] * &by;
        }
        self.values[variable] += by;
    }

    fn pivot(&mut self, row: usize, entering: usize, budget: &Budget) -> Result<(), Stop> {
        let (leaving, mut solved) = std::mem::take(&mut self.rows[row]);
        let divisor = -std::mem::take(&mut solved[entering]);
        solved[leaving] = -Rational::one();
        solved
            .iter_mut()
            .filter(|coefficient| !coefficient.is_zero())
            .for_each(|coefficient| *coefficient /= &divisor);
        for (_, coefficients) in &mut self.rows {
            let Some(factor) = coefficients
                .get_mut(entering)
                .filter(|factor| !factor.is_zero())
                .map(std::mem::take)
            else {
                continue;
            };
            budget.spend(30 * solved.len())?;
            for (coefficient, addend) in
                coefficients.iter_mut().zip(&solved).filter(|(_, addend)| !addend.is_zero())
            {
                *coefficient += &factor * addend;
            }
        }
        self.rows[row] = (entering, solved);
        Ok(())
    }
}
