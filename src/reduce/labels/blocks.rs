//! Splits a fragment into biconnected blocks, and gives each block a label.
//!
//! What hangs off a block at one variable is rolled up into labels of that variable, so the costly
//! rules are made only inside blocks.

use super::Labeller;
use crate::budget::{Stop, deeper};
use crate::reduce::fragment::{Fragment, HERE, Tie};
use crate::reduce::rule::{Meaning, Rule};
use crate::sat::Var;

/// A depth-first search tree of a fragment, from [`HERE`].
struct Search {
    /// The variables in the order in which they were reached.
    order: Vec<usize>,
    parents: Vec<usize>,
    /// By variable: whether its subtree is tied to nothing above its parent.
    hangs: Vec<bool>,
}

impl Search {
    /// A variable that is `pinned` counts as tied to [`HERE`].
    fn new(fragment: &Fragment, pinned: impl Iterator<Item = usize>) -> Self {
        let mut neighbours = vec![Vec::new(); fragment.size];
        for tie in &fragment.ties {
            neighbours[tie.from].push(tie.to);
            neighbours[tie.to].push(tie.from);
        }
        let (mut order, mut parents) = (Vec::new(), vec![HERE; fragment.size]);
        let mut depths = vec![usize::MAX; fragment.size];
        let mut pending = vec![(HERE, HERE, 0)];
        while let Some((variable, parent, depth)) = pending.pop() {
            if depths[variable] == usize::MAX {
                (depths[variable], parents[variable]) = (depth, parent);
                order.push(variable);
                pending
                    .extend(neighbours[variable].iter().map(|&next| (next, variable, depth + 1)));
            }
        }
        let mut highest: Vec<usize> = neighbours
            .iter()
            .map(|next| next.iter().map(|&other| depths[other]).min().unwrap_or(0))
            .collect();
        pinned.for_each(|variable| highest[variable] = 0);
        for &variable in order.iter().rev() {
            highest[parents[variable]] = highest[parents[variable]].min(highest[variable]);
        }
        let hangs = (0..fragment.size)
            .map(|variable| variable != HERE && highest[variable] >= depths[parents[variable]])
            .collect();
        Self { order, parents, hangs }
    }

    /// For each variable, the top of its outermost hanging subtree below a block at [`HERE`], and
    /// the child of [`HERE`] that it is under.
    fn tops(&self) -> Vec<(Option<usize>, usize)> {
        let mut tops = vec![(None, HERE); self.parents.len()];
        for &variable in &self.order[1..] {
            let (hanging, branch) = tops[self.parents[variable]];
            tops[variable] = match self.parents[variable] {
                HERE => (None, variable),
                _ => (hanging.or(self.hangs[variable].then_some(variable)), branch),
            };
        }
        tops
    }
}

impl Labeller<'_> {
    /// Names that all hold where the connected fragment matches, or `None` if it cannot match.
    ///
    /// With `is_whole`, the fragment is part of the query as given, and its cycles may pass through
    /// global anchors. The fragments that rules lead to need not consider that again.
    pub(super) fn names(
        &mut self,
        fragment: &Fragment,
        is_whole: bool,
    ) -> Result<Option<Vec<Var>>, Stop> {
        self.budget.spend(100 + 30 * (fragment.size + fragment.ties.len()))?;
        let mut rolled = fragment.folded(|_| false);
        let (loops, ties): (Vec<Tie>, Vec<Tie>) =
            rolled.ties.iter().partition(|tie| tie.from == tie.to);
        rolled.ties = ties;
        for tie in loops {
            let alone = Fragment {
                size: 1,
                concepts: Vec::new(),
                ties: vec![Tie { from: HERE, to: HERE, ..tie }],
            };
            let Some(label) = self.label(alone, is_whole)? else { return Ok(None) };
            rolled.concepts.push((tie.from, label));
        }
        // On its way to a local anchor a match may leave the region and come back, and no label
        // that names the anchor can follow it. Such a detour has to be folded away first.
        let is_exact = self.stage.anchored.precision.spares.is_some();
        let local = rolled
            .concepts
            .iter()
            .filter(|&&(_, name)| is_exact && !self.stage.symbols.scopes(name).is_empty());
        let search = Search::new(&rolled, local.map(|&(variable, _)| variable));
        let tops = search.tops();
        for &top in search.order.iter().filter(|&&variable| tops[variable].0 == Some(variable)) {
            let mut hanging =
                rolled.rooted(search.parents[top], |variable| tops[variable].0 == Some(top));
            hanging.concepts.retain(|&(variable, _)| variable != HERE);
            let Some(names) = deeper(|| self.names(&hanging, is_whole))? else { return Ok(None) };
            rolled.concepts.extend(names.into_iter().map(|name| (search.parents[top], name)));
        }
        let mut names: Vec<Var> = rolled
            .concepts
            .iter()
            .filter(|&&(variable, _)| variable == HERE)
            .map(|&(_, name)| name)
            .collect();
        rolled.concepts.retain(|&(variable, _)| variable != HERE);
        for &branch in
            search.order[1..].iter().filter(|&&variable| search.parents[variable] == HERE)
        {
            let block = rolled.rooted(HERE, |variable| tops[variable] == (None, branch));
            if !block.concepts.is_empty() || block.ties.iter().any(|tie| !tie.is_walk()) {
                let Some(label) = self.label(block.canonical(), is_whole)? else { return Ok(None) };
                names.push(label);
            }
        }
        names.sort_unstable();
        names.dedup();
        Ok(Some(names))
    }

    fn label(&mut self, block: Fragment, is_whole: bool) -> Result<Option<Var>, Stop> {
        let is_cut = is_whole && !self.anchors.is_empty() && block.is_cyclic();
        if let Some(&known) = self.labels.get(&(block.clone(), is_cut)) {
            return Ok(known);
        }
        let parts = block.concepts.iter().map(|&(_, name)| name);
        let label = (is_cut || self.can_match(&block))
            .then(|| self.name(Meaning::Label(block.clone()), parts));
        self.labels.insert((block.clone(), is_cut), label);
        match label {
            Some(label) if is_cut => deeper(|| self.cut_at_anchors(label, &block))?,
            Some(label) => self.pending.push((label, block)),
            None => {}
        }
        Ok(label)
    }

    /// The rules for a cyclic block: it avoids global anchors, or comes apart at one.
    fn cut_at_anchors(&mut self, head: Var, block: &Fragment) -> Result<(), Stop> {
        if let Some(label) = self.label(block.clone(), false)? {
            self.add(Rule::implies([label], [head.positive()]));
        }
        for marker in self.anchors.clone() {
            for variable in 0..block.size {
                let is_other = |&(at, name): &(usize, Var)| {
                    at == variable && name != marker && self.anchors.contains(&name)
                };
                if let Some(tie) = block.ties.iter().position(|tie| tie.touches(variable))
                    && !block.concepts.iter().any(is_other)
                {
                    self.derive(
                        head,
                        &block.detached(tie, block.ties[tie].from == variable, marker),
                        true,
                    )?;
                }
            }
            for walk in (0..block.ties.len()).filter(|&tie| block.ties[tie].is_walk()) {
                self.derive(head, &block.cut_at(walk, marker), true)?;
            }
        }
        Ok(())
    }

    /// Adds the rule that the head holds where the fragment matches.
    pub(super) fn derive(
        &mut self,
        head: Var,
        fragment: &Fragment,
        is_whole: bool,
    ) -> Result<(), Stop> {
        if let Some(body) = self.names(fragment, is_whole)?
            && !body.contains(&head)
        {
            self.add(Rule::implies(body, [head.positive()]));
        }
        Ok(())
    }
}
