//! At-least restrictions over closures: eventualities, and the shades that make them count.
//!
//! `≥n r*.B` splits `B` into disjoint *shades* and asks that `n` of them be reached (paper, section
//! 6). In a tree `n` shades suffice. Each anchor may need `n − 1` more, for what many nodes reach
//! through it, and all its nodes must then agree on shades.

use std::rc::Rc;

use super::Anchored;
use crate::automaton::{ScopeId, Subject};
use crate::budget::{Budget, Stop};
use crate::index::Map;
use crate::logic::{Closure, Path, Role};
use crate::reduce::rule::{Meaning, Rule, Source};
use crate::sat::{Lit, Var};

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
        let anchors: usize =
            self.scopes_along(role).into_iter().map(|scope| self.markers(scope).len()).sum();
        let served = self.precision.spares.map_or(0, |spares| spares.min(anchors));
        let is_shared = self.precision.spares.is_some();
        self.fidelity.strengthened |= is_shared && served < anchors;
        let palette = count + (count - 1) * served;
        budget.spend(palette.saturating_mul(palette).saturating_mul(20))?;
        let shades: Vec<Var> = (0..palette)
            .map(|number| self.name(Meaning::Shade(filler, number), is_shared))
            .collect();
        self.exclude(&shades, 0);
        // `needs[k]` says that more than `k` of the shades from the present one on are reached.
        let mut needs: Vec<Option<Var>> = vec![None; count];
        for (done, &shade) in shades.iter().rev().enumerate() {
            self.add(Rule::implies([shade], [filler]), source);
            let seen = self.add_eventuality(role, shade.positive(), is_shared, source, budget)?;
            let later = needs.clone();
            for wanted in (count + done).saturating_sub(palette)..count.min(done + 1) {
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
        let own = self.symbols.concept(Meaning::AtLeast(count as u64, Path::star(role), filler));
        self.add(Rule::implies([own], needs[count - 1].map(Var::positive)), source);
        Ok(own)
    }

    fn add_eventuality(
        &mut self,
        role: Role,
        goal: Lit,
        is_shared: bool,
        source: Source,
        budget: &Budget,
    ) -> Result<Var, Stop> {
        let own = self.name(Meaning::Exists(Path::star(role), goal), is_shared);
        let goes_on =
            self.symbols.add(Meaning::Exists(Path::single(role), own.positive()), Subject::Node);
        self.add(Rule::implies([own], [goal, goes_on.positive()]), source);
        let mut eventuality = Eventuality { own, goes_on, role, carried: Vec::new(), source };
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
