//! Localization and safety (paper, section 5), which end in the automaton.
//!
//! This is where finiteness enters. In a finite model each edge is *inner*, within a strongly
//! connected component of its role, or *outer*. An unravelling keeps these marks, and its inner
//! components are the paper's bags. It is *safe*: no branch takes outer edges of a role forwards for
//! ever, with only inner edges of that role between them, nor backwards. Without safety the same
//! automaton decides unrestricted entailment.

mod channels;
mod core;
mod counting;

use super::labels::{Labelled, as_flow};
use super::nominals::EventualityId;
use super::rule::{Meaning, Rule, Source, Symbols};
use crate::automaton::{
    Automaton, Channel, CoreDefinition, Duty, Flow, Ladder, Pass, Scope, Subject, TRUE,
};
use crate::budget::{Budget, Stop};
use crate::index::{Map, OrderedMap, Set};
use crate::logic::Role;
use crate::sat::Var;
use channels::Channels;

/// What a ladder makes end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Eventuality(EventualityId),
    /// Leaving strongly connected components along the role.
    Safety(Role),
}

/// How to read the automaton in terms of the problem.
pub struct Localized {
    pub labelled: Labelled,
    pub symbols: Symbols,
    /// By ladder.
    pub endings: Vec<Ending>,
    /// By demand.
    pub demands: Vec<(Role, Source)>,
    /// By limit, for those that the emptiness test did not add.
    pub limits: Vec<(Role, Source)>,
    /// By clause, for those that stand for a rule.
    clauses: Vec<Source>,
    /// By direction.
    pub directions: Vec<Role>,
    /// The names that say that the edge from the parent has the role.
    pub edge_roles: OrderedMap<Role, Var>,
    channels: Channels,
}

impl Localized {
    /// The statement or disjunct that a clause of the automaton comes from.
    pub fn source_of(&self, clause: usize) -> Option<Source> {
        self.clauses.get(clause).copied().filter(|&source| source != Source::Semantics)
    }
}

struct Builder {
    stage: Localized,
    automaton: Automaton,
    directions: Map<Role, crate::automaton::DirectionId>,
    /// The channels that some edge of a tree has, read downwards.
    used: Set<Channel>,
}

/// Builds the automaton and its core, with the safety condition if models are finite.
pub fn localize(
    labelled: Labelled,
    is_finite: bool,
    budget: &Budget,
) -> Result<(Localized, Automaton, CoreDefinition), Stop> {
    let mut automaton = Automaton::default();
    labelled.symbols.subjects.iter().for_each(|subject| {
        automaton.add_var(subject.clone());
    });
    let stage = Localized {
        symbols: labelled.symbols.clone(),
        endings: Vec::new(),
        demands: Vec::new(),
        limits: Vec::new(),
        clauses: Vec::new(),
        directions: Vec::new(),
        edge_roles: OrderedMap::default(),
        channels: Channels::new(&labelled.normal().hierarchy),
        labelled,
    };
    let mut builder =
        Builder { stage, automaton, directions: Map::default(), used: Set::default() };
    builder.add_clauses(budget)?;
    builder.add_demands();
    let gainable = builder.add_limits(budget)?;
    builder.add_anchors();
    if is_finite {
        builder.require_safety();
    }
    let core = builder.core(budget)?;
    builder.add_flows(&gainable, budget)?;
    Ok((builder.stage, builder.automaton, core))
}

impl Builder {
    /// A name that speaks of the node or of the edge from its parent.
    fn helper(&mut self, words: &'static str) -> Var {
        let Self { stage: Localized { symbols, .. }, automaton, .. } = self;
        symbols.add(Meaning::Helper(words), Subject::Node);
        automaton.add_var(Subject::Node)
    }

    fn add_clauses(&mut self, budget: &Budget) -> Result<(), Stop> {
        self.automaton.clauses.push(vec![TRUE.positive()]);
        self.stage.clauses.push(Source::Semantics);
        for derived in self.stage.labelled.rules() {
            budget.spend(10)?;
            if let Rule::Clause(clause) = &derived.rule {
                self.automaton.clauses.push(clause.clone());
                self.stage.clauses.push(derived.source);
            }
        }
        Ok(())
    }

    /// Adds the universal restrictions, also for the roles that an edge may gain from its child.
    fn add_flows(&mut self, gainable: &Set<Role>, budget: &Budget) -> Result<(), Stop> {
        let (stage, hierarchy) = (&self.stage, &self.stage.labelled.normal().hierarchy);
        for (from, role, guards, to) in
            stage.labelled.rules().filter_map(|derived| as_flow(&derived.rule))
        {
            budget.spend(20)?;
            let flow = Flow { from, channel: Channels::role(role), guards: guards.to_vec(), to };
            self.automaton.add_flow(flow, |channel| self.used.contains(&channel));
            for (down, is_down) in [(role, true), (role.inverted(), false)] {
                if gainable.contains(&down) {
                    let guards = [guards, &[stage.edge_roles[&down].positive()]].concat();
                    let add = if is_down { Automaton::add_down } else { Automaton::add_up };
                    add(
                        &mut self.automaton,
                        from,
                        stage.channels.cluster(down, hierarchy),
                        &guards,
                        to,
                    );
                }
            }
        }
        if let Some(sorts) = &stage.labelled.normal().sorts {
            self.automaton.add_down(TRUE, stage.channels.sort(false), &[], sorts.object.positive());
            self.automaton.add_down(TRUE, stage.channels.sort(true), &[], sorts.value.positive());
        }
        Ok(())
    }

    fn add_anchors(&mut self) {
        let anchored = &self.stage.labelled.anchored;
        self.automaton.anchors = anchored.anchors.clone();
        anchored
            .anchors
            .iter()
            .for_each(|anchor| self.automaton.triggers[anchor.marker.index()].pinned = true);
        for region in &anchored.regions {
            let (channel, cluster) = (
                Channels::role(region.role),
                self.stage.channels.cluster(region.role, &anchored.normal().hierarchy),
            );
            self.automaton.add_down(region.inside, channel, &[], region.inherited.positive());
            let triggers = &mut self.automaton.triggers[region.inherited.index()];
            triggers
                .up
                .extend([Duty::Along(cluster), Duty::Has(cluster, region.inside.positive())]);
            triggers.pinned = true;
            self.automaton.scopes.push(Scope {
                inside: region.inside,
                inherited: region.inherited,
                channel,
                enclosed: region.enclosed.clone(),
            });
        }
    }

    fn require_safety(&mut self) {
        for (&name, &inner) in &self.stage.labelled.marks {
            let roles = [Role::forward(name), Role::forward(name).inverted()];
            for role in roles.into_iter().filter(|&role| self.used.contains(&Channels::role(role)))
            {
                let passes = roles.map(|along| Pass {
                    channel: Channels::role(along),
                    keep: Some(inner),
                    descends: along == role,
                });
                self.automaton.ladders.push(Ladder {
                    passes: passes
                        .into_iter()
                        .filter(|pass| self.used.contains(&pass.channel))
                        .collect(),
                });
                self.stage.endings.push(Ending::Safety(role));
            }
        }
    }
}
