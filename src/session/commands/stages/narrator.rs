//! The events and lemmas of an emptiness test in words.

use std::collections::BTreeSet;

use super::page::{Page, listed};
use crate::automaton::{
    Basis, Emptiness, Event, Ground, Grounds, LemmaId, MemberId, NodeId, Purpose,
};
use crate::budget::Stop;
use crate::index::{OrderedSet, Set};
use crate::logic::Path;
use crate::reason::{Close, Round, Verdict};
use crate::reduce::{Describer, Ending, Localized, Source};
use crate::sat::Lit;

/// How many members of the core a sentence names.
const NAMED_MEMBERS: usize = 6;

/// Tells of one test.
pub struct Narrator<'a> {
    pub describer: Describer<'a>,
    stage: &'a Localized,
    test: &'a Emptiness<'a>,
    grounds: Grounds<Source>,
}

/// A node of the graph of types, which is shown as a state.
pub fn state(node: NodeId) -> String {
    format!("q{}", node.index() + 1)
}

pub fn lemma_name(lemma: LemmaId) -> String {
    format!("L{}", lemma.index() + 1)
}

impl Page<'_> {
    /// Such as "#2, query, L1".
    pub fn grounds(&self, grounds: &[Ground<Source>]) -> String {
        listed(grounds.iter().map(|ground| match *ground {
            Ground::Rules(source) => self.source(source),
            Ground::Lemma(lemma) => lemma_name(lemma),
        }))
    }

    /// Such as " (by #2, L1)", or nothing.
    fn by(&self, grounds: &[Ground<Source>]) -> String {
        if grounds.is_empty() { String::new() } else { format!(" (by {})", self.grounds(grounds)) }
    }
}

impl<'a> Narrator<'a> {
    pub fn new(
        page: &Page<'a>,
        stage: &'a Localized,
        test: &'a Emptiness<'a>,
    ) -> Result<Self, Stop> {
        let describer = Describer::of_test(stage, test, &page.scope.names, page.style);
        Ok(Self {
            describer,
            stage,
            test,
            grounds: Grounds::new(test, |clause| stage.source_of(clause), page.budget)?,
        })
    }

    /// The type of a node, less the automaton's bookkeeping and the rungs that a lower one implies.
    pub fn type_of(&self, node: NodeId) -> String {
        let (mut ladders, purposes) = (Set::default(), &self.test.automaton().purposes);
        let shown = self.test.node(node).vars.iter().filter(|var| {
            let is_lowest = self.test.rung_of(**var).is_none_or(|(it, _)| ladders.insert(it));
            is_lowest && matches!(purposes.get(var), None | Some(Purpose::Guess(..)))
        });
        let mut seen = Set::default();
        let names = shown.skip(1).map(|var| self.describer.literal(var.positive()));
        format!("{{{}}}", listed(names.filter(|name| seen.insert(name.clone()))))
    }

    pub fn is_induced(&self, lemma: LemmaId) -> bool {
        matches!(self.test.learned()[lemma.index()].basis, Basis::Induction { .. })
    }

    pub fn lemma(&self, lemma: LemmaId) -> String {
        self.describer.clause(&self.test.learned()[lemma.index()].clause)
    }

    /// The grounds, among the rules and the lemmas before this number, on which the cube fails.
    fn refute(
        &mut self,
        page: &Page,
        cube: &[Lit],
        known: usize,
    ) -> Result<Option<Vec<Ground<Source>>>, Stop> {
        let is_known = |ground| !matches!(ground, Ground::Lemma(it) if it.index() >= known);
        Ok(self.grounds.refute(cube, is_known, page.budget)?.map(|(_, grounds)| grounds))
    }

    /// The cited lemmas and, while there is room for them, those that they rest on, in order.
    pub fn needed(
        &mut self,
        page: &Page,
        cited: impl Iterator<Item = Ground<Source>>,
    ) -> Result<Vec<LemmaId>, Stop> {
        let as_lemma = |ground| if let Ground::Lemma(lemma) = ground { Some(lemma) } else { None };
        let (mut needed, mut done): (OrderedSet<_>, _) = (cited.filter_map(as_lemma).collect(), 0);
        while needed.len() < page.row_limit
            && let Some(&lemma) = needed.get_index(done)
        {
            done += 1;
            match &self.test.learned()[lemma.index()].basis {
                Basis::Induction { from, .. } => _ = needed.insert(*from),
                Basis::Children { refuted, .. } => {
                    for cube in refuted {
                        let grounds = self.refute(page, cube, lemma.index())?;
                        needed.extend(grounds.into_iter().flatten().filter_map(as_lemma));
                    }
                }
            }
        }
        needed.sort_unstable();
        Ok(Vec::from_iter(needed))
    }

    /// Why the lemma holds, as a clause of a sentence.
    pub fn reason(&mut self, page: &Page, lemma: LemmaId) -> Result<String, Stop> {
        let (automaton, describer) = (self.test.automaton(), &self.describer);
        let (demands, limits, refuted) = match &self.test.learned()[lemma.index()].basis {
            Basis::Children { demands, limits, refuted } => (demands, limits, refuted),
            &Basis::Induction { ladder, from } => {
                let ends = match self.stage.endings[ladder.index()] {
                    Ending::Safety(_) => "in a finite model there is a bound",
                    Ending::Eventuality(_) => "the walk must end",
                };
                return Ok(format!(
                    "By induction {} holds for any bound on the {}, and {ends}",
                    lemma_name(from),
                    describer.descents(ladder)
                ));
            }
        };
        let needs = demands.iter().map(|id| {
            let (demand, (role, source)) =
                (&automaton.demands[id.index()], self.stage.demands[id.index()]);
            (describer.at_least(demand.count, Path::single(role), demand.filler), Some(source))
        });
        let bounds = limits.iter().map(|id| {
            match (&automaton.limits[id.index()], self.stage.limits.get(id.index())) {
                (limit, Some(&(role, source))) => (
                    describer.at_most(limit.count, Path::single(role), !limit.outside),
                    Some(source),
                ),
                (limit, None) => (describer.literal(limit.trigger.positive()), None),
            }
        });
        let cited = |(text, source): (String, Option<_>)| match source.map(|it| page.source(it)) {
            Some(source) if !source.is_empty() => format!("{text} ({source})"),
            _ => text,
        };
        let wanted: Vec<String> = needs.chain(bounds).map(cited).collect();
        let (mut clashes, mut used) = (Vec::new(), BTreeSet::new());
        for cube in refuted {
            used.extend(self.refute(page, cube, lemma.index())?.unwrap_or_default());
            clashes.push(self.describer.cube(cube));
        }
        let clause = self.test.learned()[lemma.index()].clause.iter();
        let lacked = clause.filter(|lit| lit.is_positive()).map(|&it| self.describer.literal(it));
        let lacks: String = lacked.map(|name| format!(" and lacks {name}")).collect();
        let wanted = wanted.join(" and ");
        Ok(match clashes.is_empty() {
            true => format!("it needs {wanted}{lacks}, and the numbers do not add up"),
            false => format!(
                "it needs {wanted}{lacks}, so a child has to be {}, which is impossible{}",
                clashes.join(", or "),
                page.by(&Vec::from_iter(used))
            ),
        })
    }

    /// The event in a sentence.
    pub fn tell(&mut self, page: &Page, event: &Event) -> Result<String, Stop> {
        let describer = &self.describer;
        Ok(match *event {
            Event::CoreChosen(ref nodes) => {
                let chosen = nodes.iter().enumerate().take(NAMED_MEMBERS).map(|(member, &node)| {
                    let member = describer.member(MemberId::new(member));
                    format!("{member} is in {} = {}", state(node), self.type_of(node))
                });
                let rest = (nodes.len() > NAMED_MEMBERS).then(|| "and so on".to_owned());
                format!(
                    "The core is chosen: {}.",
                    chosen.chain(rest).collect::<Vec<_>>().join("; ")
                )
            }
            Event::CoreBlocked => "The core's choice matches the query along asserted edges, or \
                                   breaks a bound or an equality, and is ruled out."
                .into(),
            Event::Picked { node, ref cube, parked } => format!(
                "A type is picked for {}: {} = {}.{}",
                describer.cube(cube),
                state(node),
                self.type_of(node),
                if parked {
                    " It cannot keep the bound of the top rung, so it is parked."
                } else {
                    ""
                }
            ),
            Event::Refuted { node, lemma: None } => format!(
                "{} is refuted: its neighbours in the core leave no room for the \
                 children it needs.",
                state(node)
            ),
            Event::Refuted { node, lemma: Some(lemma) } => {
                let (reason, name) = (self.reason(page, lemma)?, lemma_name(lemma));
                format!(
                    "{} is refuted: {reason}. Lemma {name}: {}.",
                    state(node),
                    self.lemma(lemma)
                )
            }
            Event::Shared { anchor, ref vars } => format!(
                "Two nodes of {} differ on {}. From now on one guess settles that for all of them.",
                describer.anchor(anchor),
                listed(vars.iter().map(|var| describer.literal(var.positive())))
            ),
            Event::CountedOnce { anchor } => format!(
                "{} served as several distinct successors, and from now on counts once.",
                describer.anchor(anchor)
            ),
            Event::RungAdded { ladder, rung } => format!(
                "Every state has its children, but some branch takes {} for ever. A rung is added: \
                 types now try to keep to [{}].{}",
                describer.descents(ladder),
                describer.rung(ladder, rung),
                if rung > 0 { " What was refuted one rung lower is tried again." } else { "" }
            ),
            Event::Induction { ladder, rung, ref lemmas } => {
                let why = match self.stage.endings[ladder.index()] {
                    Ending::Safety(role) => format!(
                        "In a finite model a path along {} cannot keep leaving strongly connected \
                         components",
                        describer.printer.role(role)
                    ),
                    Ending::Eventuality(_) => "The walk must end".into(),
                };
                let learned =
                    lemmas.iter().map(|&it| format!("{}: {}", lemma_name(it), self.lemma(it)));
                format!(
                    "An induction closes: what is refuted with at most {rung} more {} is refuted \
                     with {} too, and so with any number. {why}, so the bound can go. Lemma {}.",
                    describer.descents(ladder),
                    rung + 1,
                    learned.collect::<Vec<_>>().join("; ")
                )
            }
        })
    }

    /// How the round ended, in a sentence, if it has.
    pub fn conclusion(&mut self, page: &Page, round: &Round) -> Result<Option<String>, Stop> {
        const ACCEPTS: &str = "Every state that the core reaches has its children, and all that \
                               must end does: the automaton accepts.";
        Ok(Some(match round.close {
            Close::Paused => return Ok(None),
            Close::TooSlow => "The automaton may have too few spare anchors, and shows no run in \
                               good time. The test starts again with more."
                .into(),
            Close::GaveUp(_) => "An earlier run was in doubt, and the closer problems take too \
                                 long. The test ends here."
                .into(),
            Close::Decided(Verdict::Entailed) => {
                format!("{}: the automaton is empty.", self.dead_end(page)?)
            }
            Close::Decided(_) => ACCEPTS.into(),
            Close::TooStrong => {
                "The automaton is empty, but it may have too few spare anchors. The \
                                 test starts again with more."
                    .into()
            }
            Close::TooWeak => format!(
                "{ACCEPTS} But this was a weaker problem, and its run folds into no counter-model. \
                 The test starts again on a closer one."
            ),
        }))
    }

    /// Why the core has no choice left.
    fn dead_end(&mut self, page: &Page) -> Result<String, Stop> {
        let (normal, nominals) =
            (self.stage.labelled.normal(), &self.stage.labelled.anchored.nominals);
        for member in (0..normal.members.len().min(10 * NAMED_MEMBERS)).map(MemberId::new) {
            let facts = normal.facts.iter().filter(|fact| fact.0 == member).map(|fact| fact.1);
            let cube: Vec<Lit> =
                facts.chain(nominals.get(&member).map(|it| it.positive())).collect();
            if let Some((used, grounds)) = self.grounds.refute(&cube, |_| true, page.budget)? {
                let (member, used) = (self.describer.member(member), self.describer.cube(&used));
                return Ok(format!(
                    "No type is left for {member}, which is {used}{}",
                    page.by(&grounds)
                ));
            }
        }
        Ok("No choice of types for the core fits the assertions, the rules and the lemmas".into())
    }
}
