//! How many children of each kind meet a node's demands within its limits.
//!
//! A *kind* is a set of features: the demands that a child serves and the limits that spare it.
//! Some sets are known to be impossible. The rest is an integer program over the maximal kinds,
//! so that a number costs its digits, never its size.

use fixedbitset::FixedBitSet;

use super::simplex::{Row, solve_in_integers};
use crate::budget::{Budget, Stop};

/// Demands that add up to no more than this are first tried one child at a time.
const FEW: u64 = 40;
const STEPS: usize = 2000;

pub type Kind = FixedBitSet;

/// Features `0..needs.len()` are the demands, and the others the limits.
#[derive(Clone)]
pub struct Cover {
    pub needs: Vec<u64>,
    /// `None` where the limit is lifted.
    pub room: Vec<Option<u64>>,
    kinds: Vec<Kind>,
}

impl Cover {
    pub fn new(needs: Vec<u64>, room: Vec<Option<u64>>) -> Self {
        let mut everything = Kind::with_capacity(needs.len() + room.len());
        everything.insert_range(..);
        Self { needs, room, kinds: vec![everything] }
    }

    /// Rules out the children that have all these features.
    pub fn forbid(&mut self, features: &Kind, budget: &Budget) -> Result<(), Stop> {
        let (broken, mut whole): (Vec<Kind>, Vec<Kind>) =
            self.kinds.drain(..).partition(|kind| features.is_subset(kind));
        for kind in broken {
            for feature in features.ones() {
                budget.spend(1 + whole.len())?;
                let mut smaller = kind.clone();
                smaller.remove(feature);
                if !whole.iter().any(|other| smaller.is_subset(other)) {
                    whole.push(smaller);
                }
            }
        }
        self.kinds = whole;
        Ok(())
    }

    /// Kinds with their numbers of children, each with no needless feature, or `None`.
    pub fn solve(&self, budget: &Budget) -> Result<Option<Vec<(Kind, u64)>>, Stop> {
        let mut counts = vec![0; self.kinds.len()];
        let is_small = self
            .needs
            .iter()
            .try_fold(0u64, |sum, &need| sum.checked_add(need))
            .is_some_and(|sum| sum <= FEW);
        let mut steps = if is_small { STEPS } else { 0 };
        let found = self.place(&mut counts, &mut steps);
        budget.spend(10 + self.kinds.len() * if is_small { STEPS - steps } else { 0 })?;
        if !found && steps > 0 {
            return Ok(None);
        }
        let counts = if found {
            Some(counts)
        } else {
            solve_in_integers(self.kinds.len(), &self.rows(), budget)?
        };
        Ok(counts.map(|counts| self.relaxed(&counts)))
    }

    /// The children that have the feature, or those that lack it.
    fn total(&self, counts: &[u64], feature: usize, has: bool) -> u128 {
        let matching =
            self.kinds.iter().zip(counts).filter(|(kind, _)| kind.contains(feature) == has);
        matching.map(|(_, &count)| u128::from(count)).sum()
    }

    fn limits(&self) -> impl Iterator<Item = (usize, u64)> {
        let features = self.room.iter().zip(self.needs.len()..);
        features.filter_map(|(room, feature)| Some((feature, (*room)?)))
    }

    /// Adds children one at a time, backtracking for at most `steps` steps.
    fn place(&self, counts: &mut [u64], steps: &mut usize) -> bool {
        if *steps == 0 {
            return false;
        }
        *steps -= 1;
        let full: Vec<usize> = (self.limits())
            .filter(|&(feature, room)| self.total(counts, feature, false) >= room.into())
            .map(|(feature, _)| feature)
            .collect();
        let fits = |kind: &Kind, demand| {
            kind.contains(demand) && full.iter().all(|&limit| kind.contains(limit))
        };
        let unmet = (0..self.needs.len())
            .filter(|&demand| self.total(counts, demand, true) < self.needs[demand].into());
        let Some(demand) =
            unmet.min_by_key(|&demand| self.kinds.iter().filter(|kind| fits(kind, demand)).count())
        else {
            return true;
        };
        for index in (0..self.kinds.len()).filter(|&index| fits(&self.kinds[index], demand)) {
            counts[index] += 1;
            if self.place(counts, steps) {
                return true;
            }
            counts[index] -= 1;
        }
        false
    }

    fn rows(&self) -> Vec<Row> {
        let columns = |feature, has| {
            (0..self.kinds.len())
                .filter(|&index| self.kinds[index].contains(feature) == has)
                .collect()
        };
        let demands = self.needs.iter().enumerate().map(|(demand, &need)| Row {
            columns: columns(demand, true),
            least: need,
            most: None,
        });
        let limits = self.limits().map(|(limit, room)| Row {
            columns: columns(limit, false),
            least: 0,
            most: Some(room),
        });
        demands.chain(limits).collect()
    }

    /// Drops the features that the demands and limits can do without.
    fn relaxed(&self, counts: &[u64]) -> Vec<(Kind, u64)> {
        let mut chosen: Vec<(Kind, u64)> = self
            .kinds
            .iter()
            .zip(counts)
            .filter(|(_, count)| **count > 0)
            .map(|(kind, &count)| (kind.clone(), count))
            .collect();
        let surplus = (self.needs.iter().enumerate())
            .map(|(demand, &need)| (demand, self.total(counts, demand, true) - u128::from(need)));
        let slack = self
            .limits()
            .map(|(limit, room)| (limit, u128::from(room) - self.total(counts, limit, false)));
        for (feature, mut spare) in surplus.chain(slack) {
            for (kind, count) in chosen.iter_mut().rev() {
                if kind.contains(feature) && u128::from(*count) <= spare {
                    kind.remove(feature);
                    spare -= u128::from(*count);
                }
            }
        }
        chosen.retain(|(kind, _)| kind.minimum().is_some_and(|feature| feature < self.needs.len()));
        chosen
    }
}
