//! At-most bounds over closures, by local anchors (the paper's relevant successors, and its Γ).
//!
//! The first node on a branch to come under `≤n r*.B` opens a *region*: all that it reaches along
//! `r`. There every `B` is one of `n` local anchors. That alone holds in the unravelling of every
//! model, and proves most entailments.
//!
//! Merging anchors needs more. An anchor keeps the successors of one of its nodes, yet its nodes may
//! lie in different regions of another bound. So what an anchor reaches and that bound counts has to
//! be an anchor of the same scope: a *spare* one, if need be. With bounds n₁, n₂, … one element has
//! at most (n₁+1)(n₂+1)… − 1 relevant successors (compare Fact 1).

use std::rc::Rc;

use super::Anchored;
use crate::automaton::{Anchor, ScopeId, Subject};
use crate::budget::{Budget, Stop};
use crate::logic::{Closure, Path, Role};
use crate::reduce::rule::{Meaning, Rule, Source};
use crate::reduce::stickify::Relevant;
use crate::sat::{Lit, Var};

/// The scope of one relevant concept name.
#[derive(Clone, Debug)]
pub struct Region {
    pub role: Role,
    pub filler: Lit,
    /// How many of its anchors are in the filler.
    pub count: usize,
    pub inside: Var,
    pub inherited: Var,
    pub opens: Var,
    pub enclosed: Vec<(ScopeId, Var)>,
    pub source: Source,
}

impl Anchored {
    pub(super) fn open_scopes(&mut self, budget: &Budget) -> Result<(), Stop> {
        for relevant in &Rc::clone(&self.sticky).relevant {
            self.add_consequences(relevant);
            self.open_scope(relevant, budget)?;
        }
        if self.regions.is_empty() {
            return Ok(());
        }
        let Some(spares) = self.precision.spares else {
            self.fidelity.weakened_anchors = true;
            return Ok(());
        };
        let width = self
            .regions
            .iter()
            .fold(1usize, |width, region| width.saturating_mul(region.count + 1))
            - 1;
        let scopes = (0..self.regions.len()).map(ScopeId::new);
        for scope in scopes.clone().map(Some).chain([None]) {
            let needed = match scope {
                Some(scope) => width - self.regions[scope.index()].count,
                None => width.saturating_mul(self.markers(None).len()),
            };
            let others: Vec<ScopeId> = scopes
                .clone()
                .filter(|&other| scope.is_none_or(|scope| self.can_nest(scope, other)))
                .collect();
            if needed > 0 && !others.is_empty() {
                self.fidelity.strengthened |= needed > spares;
                self.add_anchors(scope, needed.min(spares), budget)?;
                others.into_iter().try_for_each(|other| self.close_under(scope, other, budget))?;
            }
        }
        Ok(())
    }

    fn can_nest(&self, one: ScopeId, other: ScopeId) -> bool {
        one != other && self.regions[one.index()].role == self.regions[other.index()].role
    }

    /// The markers of the anchors of a scope, or of the global ones.
    pub fn markers(&self, scope: Option<ScopeId>) -> Vec<Var> {
        self.anchors
            .iter()
            .filter(|anchor| anchor.scope == scope)
            .map(|anchor| anchor.marker)
            .collect()
    }

    pub(super) fn scoped(&mut self, meaning: Meaning, scope: Option<ScopeId>) -> Var {
        self.symbols.add(meaning, Subject::Element(scope.into_iter().collect()))
    }

    fn add_anchors(
        &mut self,
        scope: Option<ScopeId>,
        count: usize,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let known = self.markers(scope).len();
        let mut markers = self.markers(scope);
        for number in known..known + count {
            let marker = self.scoped(Meaning::Anchor(scope, number), scope);
            self.anchors.push(Anchor { marker, scope, home: None });
            budget.spend(20 * number)?;
            markers.push(marker);
            self.exclude(&markers, number);
            if let Some(scope) = scope {
                self.add(
                    Rule::implies([marker], [self.regions[scope.index()].inside.positive()]),
                    Source::Semantics,
                );
            }
        }

        Ok(())
    }

    /// What follows from the bounds without any anchor, whatever their size.
    fn add_consequences(&mut self, relevant: &Relevant) {
        let Relevant { role, filler, source, .. } = *relevant;
        for &(bounded, most) in relevant.bounds.iter().chain([&(relevant.mark, relevant.threshold)])
        {
            if most > self.precision.largest_count {
                self.add(
                    Rule::AtMost {
                        trigger: bounded,
                        count: most,
                        path: Path::single(role),
                        filler,
                    },
                    source,
                );
            }
            for derived in Rc::clone(&self.sticky).rules() {
                if let Rule::AtLeast { trigger, count, path, filler: wanted } = derived.rule
                    && (path.role, wanted, path.closure) == (role, filler, Closure::Star)
                    && count > most
                {
                    self.add(Rule::implies([bounded, trigger], []), source);
                }
            }
        }
    }

    fn open_scope(&mut self, relevant: &Relevant, budget: &Budget) -> Result<(), Stop> {
        let Relevant { role, filler, source, .. } = *relevant;
        let bounds = relevant.bounds.iter().copied().chain([(relevant.mark, relevant.threshold)]);
        let bounds: Vec<(Var, u64)> =
            bounds.filter(|&(_, count)| count <= self.precision.largest_count).collect();
        self.fidelity.weakened_count |= relevant.threshold > self.precision.largest_count;
        let Some(count) = bounds.iter().map(|&(_, count)| count as usize).max() else {
            return Ok(());
        };
        let scope = ScopeId::new(self.regions.len());
        let inside = self.symbols.concept(Meaning::Inside(scope));
        let [inherited, opens] = [Meaning::Inherited(scope), Meaning::Opens(scope)]
            .map(|meaning| self.symbols.add(meaning, Subject::Node));
        self.regions.push(Region {
            role,
            filler,
            count,
            inside,
            inherited,
            opens,
            enclosed: Vec::new(),
            source,
        });
        self.add_anchors(Some(scope), count, budget)?;
        let markers = self.markers(Some(scope));
        self.add(Rule::forall(inside.positive(), role, inside.positive()), source);
        self.add(Rule::implies([inside], [opens.positive(), inherited.positive()]), source);
        self.add(Rule::implies([opens, inherited], []), source);
        self.add(
            Rule::implies(
                [inside],
                markers.iter().map(|marker| marker.positive()).chain([!filler]),
            ),
            source,
        );
        // The anchors are interchangeable, so the opener may as well be the first.
        self.add(Rule::implies([opens], [!filler, markers[0].positive()]), source);
        markers.iter().for_each(|&marker| self.add(Rule::implies([marker], [filler]), source));
        bounds.iter().for_each(|&(trigger, _)| {
            self.add(Rule::implies([trigger], [inside.positive()]), source)
        });
        if let Some(most) =
            bounds.iter().map(|&(_, most)| most as usize).filter(|&most| most < count).max()
        {
            let totals = self.count_reached(scope, &markers, most + 1);
            for (trigger, total) in bounds
                .iter()
                .filter_map(|&(trigger, most)| Some((trigger, *totals.get(most as usize)?)))
            {
                self.add(Rule::implies([trigger, total], []), source);
            }
        }
        Ok(())
    }

    /// Names for "reaches at least 1, 2, …, `most` of these anchors".
    fn count_reached(&mut self, scope: ScopeId, markers: &[Var], most: usize) -> Vec<Var> {
        let Region { role, inherited, source, .. } = self.regions[scope.index()];
        let mut totals: Vec<Var> = Vec::new();
        for &marker in markers {
            let reaches =
                self.scoped(Meaning::Exists(Path::star(role), marker.positive()), Some(scope));
            self.add(Rule::implies([marker], [reaches.positive()]), source);
            let guards = vec![inherited.positive()];
            self.add(
                Rule::Forall {
                    trigger: reaches.negative(),
                    role,
                    guards,
                    filler: reaches.negative(),
                },
                source,
            );
            let before = std::mem::take(&mut totals);
            for level in 0..most.min(before.len() + 1) {
                let total = self
                    .scoped(Meaning::Helper("reaches so many of the first anchors"), Some(scope));
                self.add(
                    Rule::implies(
                        level
                            .checked_sub(1)
                            .map(|fewer| before[fewer])
                            .into_iter()
                            .chain([reaches]),
                        [total.positive()],
                    ),
                    source,
                );
                if let Some(&enough) = before.get(level) {
                    self.add(Rule::implies([enough], [total.positive()]), source);
                }
                totals.push(total);
            }
        }
        totals
    }

    /// What an anchor of the scope reaches, and the other scope counts, is an anchor of the scope.
    fn close_under(
        &mut self,
        scope: Option<ScopeId>,
        other: ScopeId,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let Region { role, filler, inside, source, .. } = self.regions[other.index()];
        let markers = self.markers(scope);
        let behind = self.scoped(Meaning::Behind(scope, other), scope);
        markers.iter().for_each(|&marker| {
            self.add(Rule::implies([marker, inside], [behind.positive()]), source)
        });
        self.add(
            Rule::implies(
                [behind],
                markers.iter().map(|marker| marker.positive()).chain([!filler]),
            ),
            source,
        );
        let mut passed = vec![behind];
        if let Some(scope) = scope {
            let enclosed = self.scoped(Meaning::Enclosed(scope, other), Some(scope));
            self.add(
                Rule::implies([self.regions[scope.index()].opens, inside], [enclosed.positive()]),
                source,
            );
            self.regions[scope.index()].enclosed.push((other, enclosed));
            passed.push(enclosed);
        }
        let guards: Vec<Lit> =
            scope.iter().map(|scope| self.regions[scope.index()].inherited.positive()).collect();
        let mut passed: Vec<Lit> = passed.into_iter().map(Var::positive).collect();
        // Each node of an anchor reaches, in the tree, all the counted anchors that any of them does.
        for &target in &markers {
            budget.spend(20 * markers.len())?;
            let reaches = self.scoped(Meaning::Exists(Path::star(role), target.positive()), scope);
            let walk = self.walk(role, target.positive(), false, source);
            self.add(Rule::implies([target], [!filler, reaches.positive()]), source);
            markers.iter().for_each(|&marker| {
                self.add(Rule::implies([marker, inside, reaches], [walk.own.positive()]), source)
            });
            self.eventualities.push(walk);
            passed.push(reaches.negative());
        }
        for name in passed {
            self.add(
                Rule::Forall { trigger: name, role, guards: guards.clone(), filler: name },
                source,
            );
        }
        Ok(())
    }
}
