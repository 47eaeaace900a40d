//! Tables of literals, by element and by pair of elements.

use std::ops::Range;
use std::rc::Rc;

use super::circuit::{FALSE, TRUE};
use crate::logic::{Closure, Path};
use crate::sat::Lit;

/// A literal for each element of a range.
pub type Table = Rc<[Lit]>;

/// A literal for each pair of an object and a target.
#[derive(Clone)]
pub struct Matrix {
    pub(super) cells: Table,
    sources: Range<usize>,
    targets: Range<usize>,
    transposed: bool,
    /// Whether it links each object to itself, whatever the cells say.
    reflexive: bool,
}

impl Matrix {
    /// The matrix of a role name or of its closure, as the path reads it.
    pub fn along(&self, path: Path) -> Self {
        let (transposed, reflexive) = (path.role.inverse, path.closure == Closure::Star);
        Self { transposed, reflexive, ..self.clone() }
    }

    pub fn sources(&self) -> Range<usize> {
        if self.transposed { self.targets.clone() } else { self.sources.clone() }
    }

    pub fn targets(&self) -> Range<usize> {
        if self.transposed { self.sources.clone() } else { self.targets.clone() }
    }

    pub fn at(&self, from: usize, to: usize) -> Lit {
        let (from, to) = if self.transposed { (to, from) } else { (from, to) };
        if self.reflexive && from == to {
            TRUE
        } else if self.sources.contains(&from) && self.targets.contains(&to) {
            self.cells[(from - self.sources.start) * self.targets.len() + to - self.targets.start]
        } else {
            FALSE
        }
    }

    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let targets = self.targets();
        self.sources().flat_map(move |from| targets.clone().map(move |to| (from, to)))
    }

    pub fn new(cells: Vec<Lit>, sources: Range<usize>, targets: Range<usize>) -> Self {
        Self { cells: cells.into(), sources, targets, transposed: false, reflexive: false }
    }
}
