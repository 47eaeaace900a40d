//! Bounds on how many literals are true, as sequential counters.

use super::{Lit, Solver};

/// An upper bound on the variables that [`at_least`] adds. It adds twice as many clauses.
pub fn counter_size(literals: usize, least: u64) -> usize {
    match usize::try_from(least) {
        Ok(least @ 2..) if least < literals => least.saturating_mul(literals - least + 1),
        _ => 0,
    }
}

/// Adds clauses that say: if `guard` is true, so are at least `least` of the literals.
///
/// At most `n` are true when at least `literals.len() - n` of their negations are.
pub fn at_least(solver: &mut impl Solver, guard: Lit, least: u64, literals: &[Lit]) {
    let total = literals.len();
    let least = match usize::try_from(least) {
        Ok(0) => return,
        Ok(1) => return solver.add_clause(&[&[!guard], literals].concat()),
        Ok(least) if least <= total => least,
        _ => return solver.add_clause(&[!guard]),
    };
    // A cell says: after `met` true literals and `missed` false ones, the rest make up the number.
    // There is no cell where the number is met, nor where too many have been missed.
    let spare = total - least;
    if spare == 0 {
        return literals.iter().for_each(|&literal| solver.add_clause(&[!guard, literal]));
    }
    let mut row = vec![guard];
    row.extend((0..spare).map(|_| solver.new_var().positive()));
    for met in 0..least {
        let cells = if met + 1 < least { spare + 1 } else { 0 };
        let next: Vec<_> = (0..cells).map(|_| solver.new_var().positive()).collect();
        for (missed, &cell) in row.iter().enumerate() {
            match row.get(missed + 1) {
                Some(&later) => solver.add_clause(&[!cell, literals[met + missed], later]),
                None => solver.add_clause(&[!cell, literals[met + missed]]),
            }
            if let Some(&fewer) = next.get(missed) {
                solver.add_clause(&[!cell, fewer]);
            }
        }
        row = next;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::Budget;
    use crate::sat::Dense;

    #[test]
    fn counts_every_assignment_of_a_few_literals() {
        for (total, least) in (0..6).flat_map(|total| (0..8).map(move |least| (total, least))) {
            let mut solver = Dense::default();
            let guard = solver.new_var().positive();
            let literals: Vec<_> = (0..total).map(|_| solver.new_var().positive()).collect();
            at_least(&mut solver, guard, least, &literals);
            for bits in 0..1u32 << total {
                let signed =
                    |(at, &lit): (usize, &Lit)| if bits >> at & 1 == 1 { lit } else { !lit };
                let mut assumptions: Vec<_> = literals.iter().enumerate().map(signed).collect();
                assert_eq!(solver.solve(&assumptions, &Budget::unlimited()), Ok(true));
                assumptions.push(guard);
                let enough = u64::from(bits.count_ones()) >= least;
                assert_eq!(solver.solve(&assumptions, &Budget::unlimited()), Ok(enough));
            }
        }
    }
}
