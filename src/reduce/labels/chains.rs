//! Universal restrictions over edges that only transitivity, chains or loops imply.
//!
//! A tree has none of those edges, so a restriction walks the chains instead, as a finite automaton
//! with one name for "before an edge of the role" and one for "after it".
//!
//! ```text
//!         A ⊑ ∀r.B                  r ∘ r ⊑ r           s ∘ t ⊑ r
//! ──────────────────────────      ─────────────    ───────────────────
//! A ⊑ before ⊑ ∀r.after,          after ⊑ before   before ⊑ ∀s.∀t.after
//! after ⊑ B
//! ```

use super::Labelled;
use crate::budget::{Budget, Stop, deeper};
use crate::index::Map;
use crate::logic::{Path, Role};
use crate::reduce::hierarchy::Hierarchy;
use crate::reduce::rule::{Derived, Meaning, Rule, Source, Symbols};
use crate::sat::{Lit, Var};

struct Unfolder<'a> {
    hierarchy: &'a Hierarchy,
    symbols: &'a mut Symbols,
    budget: &'a Budget,
    source: Source,
    rules: Vec<Derived>,
    known: Map<(Role, Lit), Var>,
    /// The roles being unfolded. Chains that come back to one of them are followed no further.
    open: Vec<Role>,
}

/// The rule as `from ⊑ ∀role.to` with a positive `from`, if it is a universal restriction.
pub fn as_flow(rule: &Rule) -> Option<(Var, Role, &[Lit], Lit)> {
    match *rule {
        Rule::Forall { trigger, role, ref guards, filler } if trigger.is_positive() => {
            Some((trigger.var(), role, guards, filler))
        }
        Rule::Forall { trigger, role, ref guards, filler } => {
            Some((filler.var(), role.inverted(), guards, !trigger))
        }
        _ => None,
    }
}

/// Adds the rules by which the stage's universal restrictions follow chains and loops.
pub(super) fn unfold(stage: &mut Labelled, budget: &Budget) -> Result<(), Stop> {
    let normal = stage.anchored.normal();
    if normal.hierarchy.chains.is_empty() && normal.loops.is_empty() {
        return Ok(());
    }
    let mut unfolder = Unfolder {
        hierarchy: &normal.hierarchy,
        symbols: &mut stage.symbols,
        budget,
        source: Source::Semantics,
        rules: Vec::new(),
        known: Map::default(),
        open: Vec::new(),
    };
    let rules = stage.anchored.rules().chain(&stage.label_rules);
    let rules: Vec<&Derived> = rules.collect();
    for derived in &rules {
        if let Some((from, role, [], to)) = as_flow(&derived.rule)
            && !normal.hierarchy.is_simple(role)
        {
            unfolder.source = derived.source;
            unfolder.restrict(from, role, to)?;
        }
    }
    let mut at_loops = Vec::new();
    for derived in rules.into_iter().chain(&unfolder.rules) {
        let Some((from, role, guards, to)) = as_flow(&derived.rule) else { continue };
        // A loop is an inner edge of each role that it has.
        if guards
            .iter()
            .any(|&guard| stage.marks.get(&role.name).is_none_or(|it| guard != it.positive()))
        {
            continue;
        }
        budget.spend(normal.loops.len())?;
        for &(looped, name, source) in &normal.loops {
            if [role, role.inverted()]
                .iter()
                .any(|&role| normal.hierarchy.includes(Role::forward(looped), role))
            {
                at_loops.push(Derived { rule: Rule::implies([name, from], [to]), source });
            }
        }
    }
    stage.chain_rules = [unfolder.rules, at_loops].concat();
    Ok(())
}

impl Unfolder<'_> {
    fn add(&mut self, rule: Rule) {
        self.rules.push(Derived { rule, source: self.source });
    }

    /// Adds `from ⊑ ∀role.to`, for implied edges too.
    fn restrict(&mut self, from: Var, role: Role, to: Lit) -> Result<(), Stop> {
        self.budget.spend(20 + 5 * self.hierarchy.chains.len())?;
        if self.hierarchy.is_simple(role) || self.open.contains(&role) {
            self.add(Rule::forall(from.positive(), role, to));
        } else {
            let before = self
                .known
                .get(&(role, to))
                .copied()
                .map_or_else(|| deeper(|| self.automaton(role, to)), Ok)?;
            self.add(Rule::implies([from], [before.positive()]));
        }
        Ok(())
    }

    fn automaton(&mut self, role: Role, to: Lit) -> Result<Var, Stop> {
        let hierarchy = self.hierarchy;
        let before = self.symbols.concept(Meaning::Forall(Path::single(role), to));
        let after = self.symbols.concept(Meaning::And(vec![to]));
        self.known.insert((role, to), before);
        self.add(Rule::forall(before.positive(), role, after.positive()));
        self.add(Rule::implies([after], [to]));
        self.open.push(role);
        let is_same = |other: &Role| hierarchy.are_equivalent(*other, role);
        let mut below = Vec::new();
        for (chain, composed) in
            hierarchy.chains.iter().filter(|(_, composed)| hierarchy.includes(*composed, role))
        {
            match chain.as_slice() {
                _ if !is_same(composed) => below.push(*composed),
                [first, last] if is_same(first) && is_same(last) => {
                    self.add(Rule::implies([after], [before.positive()]))
                }
                [first, rest @ ..] if is_same(first) => self.follow(after, rest, after)?,
                [rest @ .., last] if is_same(last) => self.follow(before, rest, before)?,
                whole => self.follow(before, whole, after)?,
            }
        }
        below.sort_unstable();
        below.dedup();
        for sub in below {
            self.restrict(before, sub, after.positive())?;
        }
        self.open.pop();
        Ok(before)
    }

    fn follow(&mut self, mut from: Var, chain: &[Role], end: Var) -> Result<(), Stop> {
        for (index, &role) in chain.iter().enumerate() {
            let next = if index + 1 == chain.len() {
                end
            } else {
                self.symbols.concept(Meaning::Helper("part way along a role chain"))
            };
            self.restrict(std::mem::replace(&mut from, next), role, next.positive())?;
        }
        Ok(())
    }
}
