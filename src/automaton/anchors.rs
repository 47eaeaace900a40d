//! Makes the nodes of one anchor agree, by guessing only what a run gets wrong.
//!
//! A proof that needs no anchor's identity is thus found before any guess exists. A guess about a
//! global anchor is a request to the core; one about a local anchor is copied through its scope.

use super::run::RunNode;
use super::{AnchorId, Emptiness, Event, Limit, NodeId, Purpose, Run, ScopeId, Subject};
use crate::budget::Stop;
use crate::index::{Map, OrderedMap, OrderedSet};
use crate::sat::{Lit, Var};

/// The variables on which the nodes of each anchor differ.
type Differences = OrderedMap<AnchorId, OrderedSet<Var>>;

impl Emptiness<'_> {
    /// Adds the guesses and limits that the run breaks, and says whether there were any.
    pub(super) fn unite_anchors(&mut self, run: &Run) -> Result<bool, Stop> {
        if self.automaton.anchors.is_empty() {
            return Ok(false);
        }
        let markers = self.automaton.anchors.iter().enumerate();
        let by_marker: Map<Var, AnchorId> =
            markers.map(|(index, anchor)| (anchor.marker, AnchorId::new(index))).collect();
        let anchors_of = |node: &RunNode| {
            node.vars.iter().filter_map(|var| by_marker.get(var)).copied().collect()
        };
        let anchors: Vec<Vec<AnchorId>> = run.nodes.iter().map(anchors_of).collect();
        let mut differences = Differences::default();
        self.compare(run, &anchors, None, (0..run.nodes.len()).map(NodeId::new), &mut differences)?;
        for (index, scope) in self.automaton.scopes.iter().enumerate() {
            let opens = |node: &RunNode| {
                node.has(scope.inside.positive()) && node.has(scope.inherited.negative())
            };
            for opener in (0..run.nodes.len()).filter(|&node| opens(&run.nodes[node])) {
                let mut region = OrderedSet::from_iter([NodeId::new(opener)]);
                let mut done = 0;
                while let Some(&node) = region.get_index(done) {
                    done += 1;
                    let children = run.nodes[node.index()].edges.iter().map(|edge| edge.target);
                    region.extend(
                        children.filter(|child| {
                            run.nodes[child.index()].has(scope.inherited.positive())
                        }),
                    );
                }
                self.compare(
                    run,
                    &anchors,
                    Some(ScopeId::new(index)),
                    region.into_iter(),
                    &mut differences,
                )?;
            }
        }
        let mut changed = self.count_once(run, &anchors)?;
        for (anchor, vars) in differences {
            let vars: Vec<Var> =
                vars.into_iter().filter(|&var| self.guessed.insert((anchor, var))).collect();
            if !vars.is_empty() {
                vars.iter().for_each(|&var| self.guess(anchor, var));
                self.record(|| Event::Shared { anchor, vars })?;
                changed = true;
            }
        }
        if changed {
            self.start_afresh()?;
        }
        Ok(changed)
    }

    /// Compares each node of an anchor of the scope with that anchor's home, or first node.
    fn compare(
        &self,
        run: &Run,
        anchors: &[Vec<AnchorId>],
        scope: Option<ScopeId>,
        nodes: impl Iterator<Item = NodeId>,
        differences: &mut Differences,
    ) -> Result<(), Stop> {
        let mut first: Map<AnchorId, NodeId> = Map::default();
        for id in nodes {
            self.budget.spend(5)?;
            for &anchor in anchors[id.index()]
                .iter()
                .filter(|anchor| self.automaton.anchors[anchor.index()].scope == scope)
            {
                let home = self.automaton.anchors[anchor.index()]
                    .home
                    .map_or(id, |home| run.members[home.index()]);
                let (node, model) = (
                    &run.nodes[id.index()],
                    &run.nodes[first.entry(anchor).or_insert(home).index()],
                );
                self.budget.spend(4 * node.vars.len())?;
                for (one, other) in [(node, model), (model, node)] {
                    let is_shared = |var: &Var| {
                        self.premises(anchor, *var)
                            .is_some_and(|all| all.iter().all(|&lit| node.has(lit)))
                    };
                    let missing = one.vars.iter().copied().filter(|var| other.has(var.negative()));
                    differences.entry(anchor).or_default().extend(missing.filter(is_shared));
                }
            }
        }
        Ok(())
    }

    /// The literals under which the nodes of the anchor agree on the variable, if they ever do.
    fn premises(&self, anchor: AnchorId, var: Var) -> Option<Vec<Lit>> {
        let Subject::Element(mentioned) = &self.automaton.subjects[var.index()] else {
            return None;
        };
        let anchor = &self.automaton.anchors[anchor.index()];
        let enclosing =
            mentioned.iter().filter(|&&other| Some(other) != anchor.scope).map(|other| {
                let enclosed = &self.automaton.scopes[anchor.scope?.index()].enclosed;
                enclosed.iter().find(|(scope, _)| scope == other).map(|(_, var)| var.positive())
            });
        enclosing.chain([Some(anchor.marker.positive())]).collect()
    }

    fn guess(&mut self, id: AnchorId, var: Var) {
        let premises = self.premises(id, var).unwrap_or_default();
        let automaton = &mut self.automaton;
        let anchor = automaton.anchors[id.index()].clone();
        let (yes, no) = if let Some(scope) = anchor.scope {
            let scope = automaton.scopes[scope.index()].clone();
            let guess = automaton.add_own(Purpose::Guess(id, var));
            automaton.clauses.push(vec![guess.negative(), scope.inside.positive()]);
            automaton.add_down(guess, scope.channel, &[], guess.positive());
            automaton.add_up(guess, scope.channel, &[scope.inherited.positive()], guess.positive());
            (guess.positive(), guess.negative())
        } else {
            let fact =
                anchor.home.map_or_else(|| automaton.add_own(Purpose::Guess(id, var)), |_| var);
            let mut request =
                |lit| automaton.add_var(Subject::Request(anchor.home, lit)).positive();
            (request(fact.positive()), request(fact.negative()))
        };
        for conclusion in [[yes, var.negative()], [no, var.positive()]] {
            automaton.clauses.push(premises.iter().map(|&lit| !lit).chain(conclusion).collect());
        }
    }

    /// Keeps an anchor from serving as several of the distinct neighbours that a demand asks for.
    fn count_once(&mut self, run: &Run, anchors: &[Vec<AnchorId>]) -> Result<bool, Stop> {
        let mut changed = false;
        for edge in run.nodes.iter().flat_map(|node| &node.edges) {
            for (&anchor, &id) in anchors[edge.target.index()]
                .iter()
                .flat_map(|anchor| edge.demands.iter().map(move |demand| (anchor, demand)))
            {
                let demand = self.automaton.demands[id.index()].clone();
                let named = &self.automaton.anchors[anchor.index()];
                // A local name means one element only to a parent that is in the same region.
                let scope = named.scope.map(|scope| self.automaton.scopes[scope.index()].clone());
                let is_named = scope.as_ref().is_none_or(|scope| {
                    self.automaton.carries(demand.direction, scope.channel)
                        && run.nodes[edge.target.index()].has(scope.inherited.positive())
                });
                let outside = named.marker.negative();
                if demand.count > 1 && is_named && self.counted_once.insert((anchor, id)) {
                    let trigger = self.automaton.add_own(Purpose::Once(anchor));
                    let inside = scope.as_ref().map(|scope| scope.inside.negative());
                    self.automaton.clauses.push(
                        [demand.trigger.negative(), trigger.positive()]
                            .into_iter()
                            .chain(inside)
                            .collect(),
                    );
                    let mut spared = outside;
                    if let Some(scope) = &scope {
                        spared = self.automaton.add_own(Purpose::Other(anchor)).positive();
                        self.automaton.clauses.push(vec![
                            !spared,
                            outside,
                            scope.inherited.negative(),
                        ]);
                    }
                    let group = demand.group;
                    self.automaton.add_limit(Limit {
                        trigger,
                        count: 1,
                        channel: group,
                        outside,
                        spared,
                        group,
                        counts_parent: None,
                    });
                    self.record(|| Event::CountedOnce { anchor })?;
                    changed = true;
                }
            }
        }
        Ok(changed)
    }
}
