//! At-least restrictions over closures: eventualities, and the shades that make them count.
//!
//! `≥n r*.B` splits `B` into disjoint *shades* and asks that `n` of them be reached (paper, section
//! 6). In a tree `n` shades suffice. Each anchor may need `n − 1` more, for what many nodes reach
//! through it, and all its nodes must then agree on shades. The weaker problem only counts the
//! anchors themselves by name.

use std::rc::Rc;

use super::Anchored;
use crate::automaton::{ScopeId, Subject};
use crate::budget::{Budget, Stop};
use crate::index::{Map, index_type};
use crate::logic::{Closure, Path, Role};
use crate::reduce::rule::{Meaning, Rule, Source};
use crate::sat::{Lit, Var};

index_type! {
/// A position in [`Anchored::eventualities`].
EventualityId
}

/// `own ⊑ ∃role*.goal`: the element is in the goal, or goes on to a successor in `own`.
#[derive(Clone, Debug)]
pub struct Eventuality {
    pub own: Var,
    pub goes_on: Var,
    pub role: Role,
    /// If the element has the first name, the successor that it goes on to has the second.
    pub carried: Vec<(Var, Var)>,
    pub source: Source,
}

impl Anchored {
    pub(super) fn add_eventualities(&mut self, budget: &Budget) -> Result<(), Stop> {
        let mut known: Map<(Role, Lit, u64), Var> = Map::default();
        for derived in Rc::clone(&self.sticky).rules() {
            let Rule::AtLeast {
                trigger,
                count,
                path: Path { role, closure: Closure::Star },
                filler,
            } = derived.rule
            else {
                continue;
            };
            self.fidelity.weakened_count |= count > self.precision.largest_count;
            let count = count.min(self.precision.largest_count);
            let own = match known.get(&(role, filler, count)) {
                Some(&own) => own,
                None if count == 1 => {
                    self.add_eventuality(role, filler, true, derived.source, budget)?
                }
                None => self.add_shades(count as usize, role, filler, derived.source, budget)?,
            };
            known.insert((role, filler, count), own);
            self.add(Rule::implies([trigger], [own.positive()]), derived.source);
        }
        Ok(())
    }

    /// The scopes whose anchors a walk along the role can pass; `None` for the global ones.
    fn scopes_along(&self, role: Role) -> Vec<Option<ScopeId>> {
        let local = (0..self.regions.len())
            .filter(|&index| self.regions[index].role == role)
            .map(ScopeId::new);
        local.map(Some).chain([None]).filter(|&scope| !self.markers(scope).is_empty()).collect()
    }

    fn name(&mut self, meaning: Meaning, is_shared: bool) -> Var {
        self.symbols
            .add(meaning, if is_shared { Subject::Element(Vec::new()) } else { Subject::Node })
    }

    fn add_shades(
        &mut self,
        count: usize,
        role: Role,
        filler: Lit,
        source: Source,
        budget: &Budget,
    ) -> Result<Var, Stop> {
        let own = self.symbols.concept(Meaning::AtLeast(count as u64, Path::star(role), filler));
        let scopes = self.scopes_along(role);
        if let Some(spares) = self.precision.spares {
            let anchors: usize = scopes.into_iter().map(|scope| self.markers(scope).len()).sum();
            self.fidelity.strengthened |= spares < anchors;
            let shades =
                self.paint(count + (count - 1) * spares.min(anchors), filler, source, budget)?;
            self.reach_some(&[own], count, role, &shades, source, budget)?;
            return Ok(own);
        }
        // Nodes of one anchor may get different shades here, so each scope counts its own by name.
        // Local names mean nothing to a walk that goes on through the parent, as inverses allow.
        let hierarchy = &self.normal().hierarchy;
        let goes_up = !hierarchy.is_lone(role)
            || self
                .sticky
                .rules()
                .chain(&self.added)
                .any(|derived| derived.rule.role() == Some(role.inverted()));
        for scope in scopes.into_iter().flatten().filter(|_| !goes_up).map(Some).chain([None]) {
            let mut goals = self.paint(count, filler, source, budget)?;
            for marker in self.markers(scope) {
                budget.spend(10 * count)?;
                goals[..count]
                    .iter()
                    .for_each(|&shade| self.add(Rule::implies([shade, marker], []), source));
                let named =
                    self.symbols.add(Meaning::And(vec![marker.positive(), filler]), Subject::Node);
                [marker.positive(), filler]
                    .into_iter()
                    .for_each(|part| self.add(Rule::implies([named], [part]), source));
                goals.push(named);
            }
            let premises: Vec<Var> = scope
                .map(|scope| self.regions[scope.index()].inside)
                .into_iter()
                .chain([own])
                .collect();
            self.reach_some(&premises, count, role, &goals, source, budget)?;
        }
        Ok(own)
    }

    /// So many disjoint shades of the filler.
    fn paint(
        &mut self,
        palette: usize,
        filler: Lit,
        source: Source,
        budget: &Budget,
    ) -> Result<Vec<Var>, Stop> {
        let mut shades: Vec<Var> = Vec::new();
        for number in 0..palette {
            budget.spend(20 * number)?;
            shades.push(self.name(Meaning::Shade(filler, number), self.precision.spares.is_some()));
            self.add(Rule::implies([shades[number]], [filler]), source);
            self.exclude(&shades, number);
        }
        Ok(shades)
    }

    /// An element with the premises reaches at least `count` of the goals.
    fn reach_some(
        &mut self,
        premises: &[Var],
        count: usize,
        role: Role,
        goals: &[Var],
        source: Source,
        budget: &Budget,
    ) -> Result<(), Stop> {
        // `needs[k]` says that more than `k` of the goals from the present one on are reached.
        let mut needs: Vec<Option<Var>> = vec![None; count];
        for (done, &goal) in goals.iter().rev().enumerate() {
            budget.spend(20 * count)?;
            let seen = self.add_eventuality(
                role,
                goal.positive(),
                self.precision.spares.is_some(),
                source,
                budget,
            )?;
            let later = needs.clone();
            for wanted in (count + done).saturating_sub(goals.len())..count.min(done + 1) {
                let need = self
                    .symbols
                    .add(Meaning::Helper("reaches so many of the last shades"), Subject::Node);
                self.add(
                    Rule::implies(
                        [need],
                        [seen].into_iter().chain(later[wanted]).map(Var::positive),
                    ),
                    source,
                );
                if wanted > 0 {
                    self.add(Rule::implies([need], later[wanted - 1].map(Var::positive)), source);
                }
                needs[wanted] = Some(need);
            }
        }
        self.add(
            Rule::implies(premises.iter().copied(), needs[count - 1].map(Var::positive)),
            source,
        );
        Ok(())
    }

    /// An eventuality that holds in the tree, but perhaps not once anchors are merged.
    pub(super) fn walk(
        &mut self,
        role: Role,
        goal: Lit,
        is_shared: bool,
        source: Source,
    ) -> Eventuality {
        let own = self.name(Meaning::Exists(Path::star(role), goal), is_shared);
        let goes_on =
            self.symbols.add(Meaning::Exists(Path::single(role), own.positive()), Subject::Node);
        self.add(Rule::implies([own], [goal, goes_on.positive()]), source);
        Eventuality { own, goes_on, role, carried: Vec::new(), source }
    }

    fn add_eventuality(
        &mut self,
        role: Role,
        goal: Lit,
        is_shared: bool,
        source: Source,
        budget: &Budget,
    ) -> Result<Var, Stop> {
        let mut eventuality = self.walk(role, goal, is_shared, source);
        let own = eventuality.own;
        for scope in self.scopes_along(role) {
            budget.spend(50 * self.anchors.len())?;
            if self.precision.spares.is_some() {
                self.count_hops(&mut eventuality, scope);
            } else {
                self.fidelity.weakened_anchors = true;
            }
        }
        self.eventualities.push(eventuality);
        Ok(own)
    }

    /// Keeps anchors from settling the eventuality by pointing at each other: a shortest walk
    /// passes each anchor once, so it can count down how many it may still pass.
    fn count_hops(&mut self, eventuality: &mut Eventuality, scope: Option<ScopeId>) {
        let Eventuality { own, source, .. } = *eventuality;
        let markers = self.markers(scope);
        let is_anchor = self.scoped(Meaning::AnyAnchor(scope), scope);
        markers
            .iter()
            .for_each(|&marker| self.add(Rule::implies([marker], [is_anchor.positive()]), source));
        let mut fewer: Option<Var> = None;
        for most in 0..=markers.len() {
            let hops = self.scoped(Meaning::Hops(own, most), scope);
            let arrived = self
                .symbols
                .add(Meaning::Helper("the walk of an eventuality arrives"), Subject::Node);
            eventuality.carried.push((hops, arrived));
            self.add(Rule::implies([arrived], [hops.positive()]), source);
            self.add(Rule::implies([arrived, is_anchor], fewer.map(Var::positive)), source);
            if let Some(fewer) = fewer.replace(hops) {
                self.add(Rule::implies([fewer], [hops.positive()]), source);
            }
        }
        let inside = scope.map(|scope| self.regions[scope.index()].inside);
        self.add(Rule::implies(inside.into_iter().chain([own]), fewer.map(Var::positive)), source);
    }
}
