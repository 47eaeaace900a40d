//! Fragments of a query (paper, section 2.3), as small graphs whose variable 0 is *here*.

use petgraph::unionfind::UnionFind;

use crate::graph::strong_components;
use crate::logic::RoleId;
use crate::sat::Var;

/// The variable that stands for the element that a label describes.
pub const HERE: usize = 0;

/// What a binary atom asks of its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum TieKind {
    /// Any edge.
    Edge,
    /// An edge within a strongly connected component.
    Inner,
    /// An edge between strongly connected components.
    Outer,
    /// A transitive atom.
    Path,
    /// Both ends are in the same strongly connected component.
    Bag,
}

/// A binary atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tie {
    pub from: usize,
    pub to: usize,
    pub kind: TieKind,
    pub role: RoleId,
}

impl Tie {
    /// Whether it stands for any number of edges.
    pub fn is_walk(self) -> bool {
        matches!(self.kind, TieKind::Path | TieKind::Bag)
    }

    pub fn touches(self, variable: usize) -> bool {
        self.from == variable || self.to == variable
    }

    pub fn other_end(self, variable: usize) -> usize {
        if self.from == variable { self.to } else { self.from }
    }
}

/// Atoms over the variables `0..size`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Fragment {
    pub size: usize,
    pub concepts: Vec<(usize, Var)>,
    pub ties: Vec<Tie>,
}

impl Fragment {
    pub fn add_variable(&mut self) -> usize {
        self.size += 1;
        self.size - 1
    }

    /// The atoms over the variables that `rename` keeps, with the new variables numbered densely in
    /// the order of their new names. The name [`HERE`] always exists.
    pub fn renamed(&self, rename: impl Fn(usize) -> Option<usize>) -> Self {
        let mut names: Vec<usize> = (0..self.size).filter_map(&rename).chain([HERE]).collect();
        names.sort_unstable();
        names.dedup();
        let rename = |variable| names.binary_search(&rename(variable)?).ok();
        let ties = self
            .ties
            .iter()
            .filter_map(|tie| Some(Tie { from: rename(tie.from)?, to: rename(tie.to)?, ..*tie }));
        let ordered = |tie: Tie| {
            if tie.kind == TieKind::Bag && tie.from > tie.to {
                Tie { from: tie.to, to: tie.from, ..tie }
            } else {
                tie
            }
        };
        let mut ties: Vec<Tie> =
            ties.filter(|tie| !tie.is_walk() || tie.from != tie.to).map(ordered).collect();
        let mut concepts: Vec<(usize, Var)> = self
            .concepts
            .iter()
            .filter_map(|&(variable, name)| Some((rename(variable)?, name)))
            .collect();
        ties.sort_unstable();
        ties.dedup();
        concepts.sort_unstable();
        concepts.dedup();
        Self { size: names.len(), concepts, ties }
    }

    /// The fragment with the chosen variables here too.
    pub fn folded(&self, is_here: impl Fn(usize) -> bool) -> Self {
        self.renamed(|variable| Some(if is_here(variable) { HERE } else { variable }))
    }

    /// The part over the chosen variables and the root, which becomes [`HERE`].
    pub fn rooted(&self, root: usize, is_chosen: impl Fn(usize) -> bool) -> Self {
        self.renamed(|variable| {
            if variable == root { Some(HERE) } else { is_chosen(variable).then_some(variable + 1) }
        })
    }

    /// One spelling for most fragments that differ only in the numbers of their variables.
    pub fn canonical(&self) -> Self {
        use std::hash::BuildHasher;
        let hasher = rustc_hash::FxBuildHasher;
        let mut colours: Vec<u64> =
            (0..self.size).map(|variable| u64::from(variable == HERE)).collect();
        self.concepts.iter().for_each(|&(variable, name)| {
            colours[variable] = hasher.hash_one((colours[variable], name))
        });
        for _ in 2..self.size.min(40) {
            let old = colours.clone();
            for tie in &self.ties {
                for (end, other, is_source) in
                    [(tie.from, tie.to, tie.kind != TieKind::Bag), (tie.to, tie.from, false)]
                {
                    colours[end] = colours[end]
                        .wrapping_add(hasher.hash_one((old[other], tie.kind, tie.role, is_source)));
                }
            }
        }
        let mut order: Vec<usize> = (0..self.size).collect();
        order.sort_by_key(|&variable| (variable != HERE, colours[variable]));
        self.renamed(|variable| order.iter().position(|&other| other == variable))
    }

    /// Whether a connected fragment has a cycle, directed or not.
    pub fn is_cyclic(&self) -> bool {
        self.ties.len() >= self.size
    }

    /// The variables that the chosen ties connect.
    pub fn connected_by(&self, is_chosen: impl Fn(usize, Tie) -> bool) -> UnionFind<usize> {
        let mut connected = UnionFind::new(self.size);
        for (_, tie) in self.ties.iter().enumerate().filter(|&(index, &tie)| is_chosen(index, tie))
        {
            connected.union(tie.from, tie.to);
        }
        connected
    }

    pub fn is_on_cycle(&self, tie: usize) -> bool {
        self.connected_by(|other, _| other != tie).equiv(self.ties[tie].from, self.ties[tie].to)
    }

    /// For each variable, the number of its strongly connected component along the chosen ties.
    pub fn strong_components(&self, is_chosen: impl Fn(Tie) -> bool) -> Vec<usize> {
        let chosen = self.ties.iter().filter(|&&tie| is_chosen(tie));
        strong_components(self.size, chosen.map(|tie| (tie.from, tie.to)))
    }

    /// Whether each cycle of edges takes every role as often forwards as backwards, as any cycle
    /// in a tree does. It may wrongly say yes.
    pub fn is_balanced(&self) -> bool {
        let mut heights: Vec<Option<u64>> = vec![None; self.size];
        for start in 0..self.size {
            let mut pending = Vec::from_iter(heights[start].is_none().then_some((start, 0u64)));
            while let Some((variable, height)) = pending.pop() {
                if let Some(known) = heights[variable].replace(height) {
                    if known != height {
                        return false;
                    }
                    continue;
                }
                for tie in self.ties.iter().filter(|tie| !tie.is_walk()) {
                    let rise = 1u64 << (8 * (tie.role.index() % 8));
                    pending.extend(
                        (tie.from == variable).then_some((tie.to, height.wrapping_add(rise))),
                    );
                    pending.extend(
                        (tie.to == variable).then_some((tie.from, height.wrapping_sub(rise))),
                    );
                }
            }
        }
        true
    }

    /// The fragment in which the tie ends, at its source or its target, in a new variable instead.
    /// The old and the new variable both have the marker of an anchor, so nothing changes.
    pub fn detached(&self, tie: usize, at_source: bool, marker: Var) -> Self {
        let mut split = self.clone();
        let leaf = split.add_variable();
        let end = if at_source { &mut split.ties[tie].from } else { &mut split.ties[tie].to };
        split.concepts.extend([(std::mem::replace(end, leaf), marker), (leaf, marker)]);
        split
    }

    /// The fragment in which the walk goes to `stop`, and goes on from `resume`.
    pub fn cut(&self, walk: usize, stop: usize, resume: usize) -> Self {
        let mut cut = self.clone();
        cut.ties.push(Tie { from: resume, ..self.ties[walk] });
        cut.ties[walk].to = stop;
        cut
    }

    /// The fragment in which the walk passes through the anchor with this marker.
    pub fn cut_at(&self, walk: usize, marker: Var) -> Self {
        let mut cut = self.cut(walk, self.size, self.size + 1);
        cut.concepts.extend([(self.size, marker), (self.size + 1, marker)]);
        cut.size += 2;
        cut
    }
}
