//! Eliminating multiple roles (paper, section 4).
//!
//! The query turns into Horn rules over *labels*, the paper's A_{p,V}: one concept name for each
//! connected fragment, true where it matches with its first variable here. "No match" is then a few
//! clauses, and every rule speaks of one edge of one role.

mod bags;
mod blocks;
mod chains;
mod patterns;
mod rules;

use super::fragment::{Fragment, HERE};
use super::nominals::Anchored;
use super::normalise::Normal;
use super::rule::{Derived, Meaning, Rule, Source, Symbols};
use crate::automaton::{Subject, TRUE};
use crate::budget::{Budget, Stop};
use crate::index::{Map, OrderedMap, Set};
use crate::logic::{Role, RoleId};
use crate::sat::Var;
pub use chains::as_flow;
pub use patterns::CorePattern;

/// A problem without a query, in which no rule looks further than one edge.
pub struct Labelled {
    pub anchored: Anchored,
    pub symbols: Symbols,
    /// The rules that define labels, and that forbid matches.
    pub label_rules: Vec<Derived>,
    /// What stands for the universal restrictions over roles that chains or loops imply.
    pub chain_rules: Vec<Derived>,
    /// The roles with a transitive atom on a cycle of the query, each with the name of its inner edges.
    pub marks: OrderedMap<RoleId, Var>,
    /// The forbidden conjunctions, with directed cycles rewritten to stay in one bag.
    pub forbidden: Vec<(Vec<Fragment>, Source)>,
    /// For each disconnected conjunction, the guesses that its parts match somewhere.
    pub exclusions: Vec<Vec<Var>>,
    pub patterns: Vec<CorePattern>,
}

impl Labelled {
    pub fn normal(&self) -> &Normal {
        self.anchored.normal()
    }

    /// All rules, those of earlier stages included.
    pub fn rules(&self) -> impl Iterator<Item = &Derived> {
        self.anchored.rules().chain(&self.label_rules).chain(&self.chain_rules)
    }
}

struct Labeller<'a> {
    stage: Labelled,
    budget: &'a Budget,
    source: Source,
    /// The label of each fragment that can match, and whether it may pass through global anchors.
    labels: Map<(Fragment, bool), Option<Var>>,
    conjunctions: Map<Vec<Var>, Var>,
    /// The labels whose rules are still to be made.
    pending: Vec<(Var, Fragment)>,
    /// The first roles of the clusters that have an edge in the core.
    linked: Set<RoleId>,
    /// The markers of the global anchors at which cycles are cut.
    anchors: Vec<Var>,
}

/// Turns what must not match into labels and rules over one edge.
pub fn eliminate_roles(anchored: Anchored, budget: &Budget) -> Result<Labelled, Stop> {
    let hierarchy = &anchored.normal().hierarchy;
    let mut labeller = Labeller {
        budget,
        source: Source::Semantics,
        labels: Map::default(),
        conjunctions: Map::default(),
        pending: Vec::new(),
        linked: anchored
            .edges
            .iter()
            .map(|edge| hierarchy.cluster(Role::forward(edge.role)).name)
            .collect(),
        anchors: if anchored.cuts_at_anchors { anchored.markers(None) } else { Vec::new() },
        stage: Labelled {
            symbols: anchored.symbols.clone(),
            label_rules: Vec::new(),
            chain_rules: Vec::new(),
            marks: OrderedMap::default(),
            forbidden: Vec::new(),
            exclusions: Vec::new(),
            patterns: Vec::new(),
            anchored,
        },
    };
    labeller.confine_cycles()?;
    for (fragments, source) in labeller.stage.forbidden.clone() {
        labeller.source = source;
        labeller.forbid(&fragments)?;
        while let Some((label, fragment)) = labeller.pending.pop() {
            labeller.add_rules(label, &fragment)?;
        }
    }
    chains::unfold(&mut labeller.stage, budget)?;
    Ok(labeller.stage)
}

impl Labeller<'_> {
    fn add(&mut self, rule: Rule) {
        self.stage.label_rules.push(Derived { rule, source: self.source });
    }

    /// A name that mentions the local anchors that these names do.
    fn name(&mut self, meaning: Meaning, parts: impl Iterator<Item = Var>) -> Var {
        let mut scopes: Vec<_> =
            parts.flat_map(|part| self.stage.symbols.scopes(part).to_vec()).collect();
        scopes.sort_unstable();
        scopes.dedup();
        self.stage.symbols.add(meaning, Subject::Element(scopes))
    }

    /// One name that holds wherever all these do.
    fn conjunction(&mut self, names: Vec<Var>) -> Var {
        if names.len() < 2 {
            return names.first().copied().unwrap_or(TRUE);
        }
        if let Some(&known) = self.conjunctions.get(&names) {
            return known;
        }
        let own = self.name(
            Meaning::And(names.iter().map(|name| name.positive()).collect()),
            names.iter().copied(),
        );
        self.add(Rule::implies(names.iter().copied(), [own.positive()]));
        self.conjunctions.insert(names, own);
        own
    }

    /// Says that the connected fragments do not all match.
    fn forbid(&mut self, fragments: &[Fragment]) -> Result<(), Stop> {
        let mut bodies = Vec::new();
        for fragment in fragments {
            // Rooted at a sink, labels travel from parent to child, which needs no lemma.
            let is_sink = |variable: &usize| fragment.ties.iter().all(|tie| tie.from != *variable);
            let rooted =
                fragment.rooted((0..fragment.size).find(is_sink).unwrap_or(HERE), |_| true);
            let Some(body) = self.names(&rooted, true)? else { return Ok(()) };
            bodies.push((body, rooted));
        }
        if let [(body, _)] = bodies.as_slice() {
            self.add(Rule::implies(body.iter().copied(), []));
            return Ok(());
        }
        let mut guesses = Vec::new();
        for (body, fragment) in bodies {
            let guess = self.stage.symbols.add(Meaning::Somewhere(fragment.clone()), Subject::Node);
            let request = self
                .stage
                .symbols
                .add(Meaning::Somewhere(fragment), Subject::Request(None, guess.positive()));
            self.add(Rule::implies(body, [request.positive()]));
            guesses.push(guess);
        }
        self.stage.exclusions.push(guesses);
        Ok(())
    }
}
