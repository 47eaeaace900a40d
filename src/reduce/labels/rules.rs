//! The ways in which a block can match here, each a rule for its label.
//!
//! Write `[p]` for the label of the fragment `p`, and `·` for its variable that is here.
//!
//! ```text
//!        [p with y = ·](x)           [p with r*(y, ·), r*(·, z) for r*(y, z)](x)
//! Fold   ─────────────────     Cut   ───────────────────────────────────────────
//!             [p](x)                                   [p](x)
//!
//!        x ──r──▶ x′    [p without the edges r(·, y), and with those y = ·](x′)
//! Step   ──────────────────────────────────────────────────────────────────────
//!                                        [p](x)
//! ```
//!
//! A step needs all atoms at `·` to leave by that one edge. A cycle is also cut at a local anchor.

use super::Labeller;
use crate::budget::Stop;
use crate::logic::{Role, RoleId};
use crate::reduce::fragment::{Fragment, HERE, Tie, TieKind};
use crate::reduce::rule::Rule;
use crate::sat::{Lit, Var};

impl Labeller<'_> {
    /// Whether the core has an edge that an atom of this role could use.
    pub(super) fn is_linked(&self, role: RoleId) -> bool {
        self.linked.contains(&self.stage.normal().hierarchy.cluster(Role::forward(role)).name)
    }

    /// Whether an edge of one of the block's roles may come with another role, a loop or a chain.
    fn is_tangled(&self, block: &Fragment) -> bool {
        let normal = self.stage.normal();
        block.ties.iter().map(|tie| Role::forward(tie.role)).any(|role| {
            !normal.hierarchy.is_lone(role)
                || !normal.hierarchy.is_simple(role)
                || normal.loops.iter().any(|&(looped, ..)| looped == role.name)
        })
    }

    /// Whether the block can match under one member, where only local anchors close cycles.
    pub(super) fn fits_tree(&self, block: &Fragment) -> bool {
        let is_counted = |tie: &Tie| {
            self.stage.anchored.regions.iter().any(|region| region.role.name == tie.role)
        };
        !block.is_cyclic()
            || block.is_balanced()
            || block.ties.iter().any(is_counted)
            || self.is_tangled(block)
    }

    pub(super) fn can_match(&self, block: &Fragment) -> bool {
        self.fits_tree(block) || block.ties.iter().any(|tie| self.is_linked(tie.role))
    }

    /// Whether every variable is on a directed cycle of edges, so that none can lie in a tree.
    pub(super) fn is_rigid(&self, block: &Fragment) -> bool {
        let components = block.strong_components(|tie| !tie.is_walk());
        block.is_cyclic()
            && components.iter().all(|&component| component == components[HERE])
            && !self.is_tangled(block)
    }

    pub(super) fn add_rules(&mut self, head: Var, block: &Fragment) -> Result<(), Stop> {
        if let [tie] = block.ties[..]
            && block.size == 1
        {
            self.add_loops(head, tie);
        } else if !self.is_rigid(block) {
            // A lone edge that folds is a loop, which the step along it covers.
            for variable in
                (1..block.size).filter(|_| block.ties.len() > 1 || block.ties[0].is_walk())
            {
                self.derive(head, &block.folded(|other| other == variable), false)?;
            }
            for walk in (0..block.ties.len())
                .filter(|&tie| block.ties[tie].is_walk() && !block.ties[tie].touches(HERE))
            {
                self.derive(head, &block.cut(walk, HERE, HERE), false)?;
            }
            self.add_steps(head, block)?;
        }
        if block.is_cyclic() {
            self.cut_at_local_anchors(head, block)?;
            self.add_pattern(head, block)?;
        }
        Ok(())
    }

    fn add_loops(&mut self, head: Var, tie: Tie) {
        let normal = self.stage.normal();
        let is_below = |role: Role| {
            [role, role.inverted()]
                .iter()
                .any(|&sub| normal.hierarchy.includes(sub, Role::forward(tie.role)))
        };
        let loops = normal
            .loops
            .iter()
            .filter(|&&(role, ..)| tie.kind != TieKind::Outer && is_below(Role::forward(role)));
        for name in loops.map(|&(_, name, _)| name).collect::<Vec<Var>>() {
            self.add(Rule::implies([name], [head.positive()]));
        }
    }

    /// A local anchor has many nodes only for the edges of its role that enter it.
    fn cut_at_local_anchors(&mut self, head: Var, block: &Fragment) -> Result<(), Stop> {
        for anchor in self.stage.anchored.anchors.clone() {
            let Some(role) =
                anchor.scope.map(|scope| self.stage.anchored.regions[scope.index()].role)
            else {
                continue;
            };
            let mut done = Vec::new();
            for (index, tie) in block
                .ties
                .iter()
                .enumerate()
                .filter(|&(index, tie)| tie.role == role.name && block.is_on_cycle(index))
            {
                let entered = if role.inverse { tie.from } else { tie.to };
                if tie.is_walk() {
                    self.derive(head, &block.cut_at(index, anchor.marker), false)?;
                } else if !done.contains(&entered) {
                    done.push(entered);
                    self.derive(head, &block.detached(index, role.inverse, anchor.marker), false)?;
                }
            }
        }
        Ok(())
    }

    /// What an edge from here along `step` must be for the tie to use it, if it can.
    fn guard(&self, tie: Tie, step: Role) -> Option<Option<Lit>> {
        let hierarchy = &self.stage.normal().hierarchy;
        let outward = Role { name: tie.role, inverse: tie.from != HERE };
        let inner = self.stage.marks.get(&tie.role).map(|mark| mark.positive());
        match (tie.kind, hierarchy.includes(step, outward)) {
            (TieKind::Edge | TieKind::Path, true) => Some(None),
            (TieKind::Inner | TieKind::Bag, true) => Some(Some(inner?)),
            (TieKind::Outer, true) => Some(Some(!inner?)),
            (TieKind::Path | TieKind::Bag, false)
                if hierarchy.includes(step, outward.inverted()) =>
            {
                Some(Some(inner?))
            }
            _ => None,
        }
    }

    /// The roles along which all the ties can leave together, with the guards of that edge.
    fn exits(&self, head: Var, ties: &[Tie]) -> Vec<(Role, Vec<Lit>)> {
        let hierarchy = &self.stage.normal().hierarchy;
        let regions: Vec<_> = self
            .stage
            .symbols
            .scopes(head)
            .iter()
            .map(|scope| &self.stage.anchored.regions[scope.index()])
            .collect();
        let exits = hierarchy
            .roles()
            .filter(|step| regions.iter().all(|region| region.role.name == step.name))
            .filter_map(|step| {
                let guards: Option<Vec<Option<Lit>>> =
                    ties.iter().map(|&tie| self.guard(tie, step)).collect();
                let mut guards: Vec<Lit> = guards?
                    .into_iter()
                    .flatten()
                    .chain(regions.iter().map(|region| region.inherited.positive()))
                    .collect();
                guards.sort_unstable();
                guards.dedup();
                guards.windows(2).all(|pair| pair[0] != !pair[1]).then_some((step, guards))
            });
        let mut widest: Vec<(Role, Vec<Lit>)> = Vec::new();
        for (step, guards) in exits {
            if !widest
                .iter()
                .any(|(wider, same)| hierarchy.includes(step, *wider) && *same == guards)
            {
                widest.retain(|(narrower, same)| {
                    !hierarchy.includes(*narrower, step) || *same != guards
                });
                widest.push((step, guards));
            }
        }
        widest
    }

    fn add_steps(&mut self, head: Var, block: &Fragment) -> Result<(), Stop> {
        let leaving: Vec<Tie> =
            block.ties.iter().copied().filter(|tie| tie.touches(HERE)).collect();
        let exits = self.exits(head, &leaving);
        if exits.is_empty() {
            return Ok(());
        }
        let mut rest = block.clone();
        rest.ties.retain(|tie| tie.is_walk() || !tie.touches(HERE));
        let moved = rest.folded(|variable| {
            leaving.iter().any(|tie| !tie.is_walk() && tie.other_end(HERE) == variable)
        });
        let Some(names) = self.names(&moved, false)? else { return Ok(()) };
        let body = self.conjunction(names);
        for (role, guards) in exits {
            self.add(Rule::Forall {
                trigger: head.negative(),
                role,
                guards,
                filler: body.negative(),
            });
        }
        Ok(())
    }
}
