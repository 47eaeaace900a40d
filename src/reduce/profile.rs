//! Which constructors a problem uses, judged on its normal form, and what follows for the verdict.
//!
//! The *decided fragment* is ALCOI⁺, and ALCOQ⁺ with at-most bounds over the closure of one role.

use super::nominals::Anchored;
use super::normalise::{Normal, Place};
use super::rule::{Meaning, Rule, Source};
use crate::index::{OrderedMap, OrderedSet};
use crate::logic::{Closure, Concept, KnowledgeBase, Role, StatementId};
use crate::sat::Var;

type Sources = OrderedSet<Source>;

const TWO_BOUNDS: &str = "at-most restrictions over the closures of two roles";
const INVERSE_COUNTS: &str = "inverse roles together with counting";

fn statements(mut sources: Sources) -> Vec<StatementId> {
    sources.sort_unstable();
    sources
        .into_iter()
        .filter_map(|source| if let Source::Statement(id) = source { Some(id) } else { None })
        .collect()
}

/// For each constructor, the statements that use it.
#[derive(Clone, Debug, Default)]
pub struct Profile {
    pub nominals: Sources,
    pub inverses: Sources,
    pub counting: Sources,
    pub closures: Sources,
    /// At-least and at-most restrictions over closures, beyond `exists` and `forall`.
    pub counted_closures: Sources,
    pub eventualities: Sources,
    /// The at-most restrictions over closures, by role.
    pub bounded: OrderedMap<Role, Sources>,
    /// Role inclusions, equivalences and symmetry.
    pub hierarchy: Sources,
    pub transitivity: Sources,
    /// Chains, loops, and role axioms that forbid edges.
    pub role_axioms: Sources,
    /// At-most restrictions over roles that chains or transitivity imply.
    pub counted_chains: Sources,
    pub data: Sources,
    /// The disjuncts that join two atoms on a data value.
    pub data_joins: Sources,
}

impl Profile {
    pub fn new(kb: &KnowledgeBase, normal: &Normal) -> Self {
        let mut profile = Self::default();
        normal
            .rules
            .iter()
            .for_each(|derived| profile.note_rule(&derived.rule, derived.source, normal));
        profile.note_role_axioms(kb);
        profile.role_axioms.extend(normal.loops.iter().map(|&(.., source)| source));
        profile.data.extend(
            normal
                .edges
                .iter()
                .filter(|edge| normal.vocabulary.is_data(edge.role))
                .map(|edge| edge.source),
        );
        for conjunction in &normal.forbidden {
            let source = conjunction.source;
            let is_from_axiom = matches!(source, Source::Statement(_))
                || conjunction.concepts.iter().any(|&(name, _)| is_self(normal, name));
            profile.role_axioms.extend(is_from_axiom.then_some(source));
            let values: Vec<Place> = conjunction
                .roles
                .iter()
                .filter(|atom| normal.vocabulary.is_data(atom.0))
                .map(|atom| atom.3)
                .collect();
            let is_equated = |value: &Place| {
                conjunction
                    .equalities
                    .iter()
                    .any(|&(left, right)| left == *value || right == *value)
            };
            let is_joined = |value: &Place| {
                matches!(value, Place::Variable(_))
                    && values.iter().filter(|other| *other == value).count() > 1
            };
            profile.data_joins.extend(
                values.iter().any(|value| is_joined(value) || is_equated(value)).then_some(source),
            );
        }
        profile
    }

    fn note_rule(&mut self, rule: &Rule, source: Source, normal: &Normal) {
        let note = |sources: &mut Sources, applies: bool| {
            sources.extend((applies && source != Source::Semantics).then_some(source))
        };
        let literals = match rule {
            Rule::Clause(clause) => clause.as_slice(),
            Rule::Forall { filler, .. }
            | Rule::AtLeast { filler, .. }
            | Rule::AtMost { filler, .. } => std::slice::from_ref(filler),
        };
        note(
            &mut self.nominals,
            literals.iter().any(|lit| {
                matches!(normal.symbols.meanings[lit.var().index()], Meaning::Nominal(_))
            }),
        );
        note(&mut self.inverses, rule.role().is_some_and(|role| role.inverse));
        note(&mut self.data, rule.role().is_some_and(|role| normal.vocabulary.is_data(role.name)));
        match *rule {
            Rule::Clause(_) => {}
            Rule::Forall { trigger, filler, .. } => {
                let is_fresh =
                    matches!(normal.symbols.meanings[trigger.var().index()], Meaning::Concept(..));
                note(&mut self.closures, trigger == filler && is_fresh);
            }
            Rule::AtLeast { count, path, .. } => {
                let is_closure = path.closure == Closure::Star;
                note(&mut self.counting, count > 1);
                note(&mut self.closures, is_closure);
                note(&mut self.eventualities, is_closure);
                note(&mut self.counted_closures, is_closure && count > 1);
            }
            Rule::AtMost { path, .. } => {
                note(&mut self.counting, true);
                note(&mut self.counted_chains, !normal.hierarchy.is_simple(path.role));
                if path.closure == Closure::Star {
                    note(&mut self.closures, true);
                    note(&mut self.counted_closures, true);
                    note(self.bounded.entry(path.role).or_default(), true);
                }
            }
        }
    }

    fn note_role_axioms(&mut self, kb: &KnowledgeBase) {
        for (id, axiom) in kb.axioms() {
            for (chain, sup) in axiom.role_inclusions() {
                let sources = match chain[..] {
                    [_] => &mut self.hierarchy,
                    _ if chain == [sup, sup] => &mut self.transitivity,
                    _ => &mut self.role_axioms,
                };
                sources.insert(Source::Statement(id));
                let flips = chain.iter().any(|link| link.inverse != sup.inverse);
                self.inverses.extend(flips.then_some(Source::Statement(id)));
            }
        }
    }

    /// The statements that use inverses together with counting, or bound the closures of two roles.
    pub fn undecidable(&self) -> Vec<StatementId> {
        let reasons = self
            .departures()
            .into_iter()
            .filter(|(reason, _)| [TWO_BOUNDS, INVERSE_COUNTS].contains(reason));
        statements(reasons.flat_map(|(_, sources)| sources).collect())
    }

    /// Each reason why the problem lies outside the decided fragment, with the statements to blame.
    pub fn departures(&self) -> Vec<(&'static str, Vec<Source>)> {
        let together = |one: &Sources, other: &Sources| {
            if one.is_empty() || other.is_empty() {
                Vec::new()
            } else {
                one.union(other).copied().collect()
            }
        };
        let listed = |sources: &Sources| sources.iter().copied().collect();
        let bounded =
            self.bounded.values().flatten().copied().filter(|_| self.bounded.len() > 1).collect();
        let mut reasons = vec![
            (TWO_BOUNDS, bounded),
            (INVERSE_COUNTS, together(&self.inverses, &self.counting)),
            ("role inclusions", listed(&self.hierarchy)),
            ("transitive roles", listed(&self.transitivity)),
            ("role chains, loops or forbidden edges", listed(&self.role_axioms)),
            ("data properties", listed(&self.data)),
        ];
        reasons.retain(|(_, sources)| !sources.is_empty());
        reasons.iter_mut().for_each(|(_, sources)| sources.sort_unstable());
        reasons
    }

    /// The statements because of which an accepted tree, with nothing weakened, may stand for no
    /// counter-model. This is `None` in more cases than the decided fragment has.
    pub fn gaps(
        &self,
        anchored: &Anchored,
        is_finite: bool,
        crowds_anchors: bool,
    ) -> Option<Vec<StatementId>> {
        let is_cyclic = anchored.has_cyclic_query();
        let counts_inverses = !self.inverses.is_empty() && !self.counting.is_empty();
        let counts_closures = !self.counted_closures.is_empty();
        let mixes = crowds_anchors
            || counts_inverses && (is_finite || !self.eventualities.is_empty() || counts_closures);
        let mut blamed = Sources::default();
        let mut blame =
            |applies: bool, sources: &Sources| blamed.extend(sources.iter().filter(|_| applies));
        blame(true, &self.role_axioms);
        blame(true, &self.counted_chains);
        blame(true, &self.data_joins);
        blame(mixes, &self.inverses);
        blame(mixes, &self.counting);
        blame(is_cyclic || counts_closures, &self.hierarchy);
        blame(is_cyclic || counts_closures, &self.transitivity);
        self.bounded
            .values()
            .for_each(|sources| blame(is_finite && self.bounded.len() > 1, sources));
        (crowds_anchors || !blamed.is_empty()).then(|| statements(blamed))
    }
}

/// Whether the name stands for a loop, or for its absence.
fn is_self(normal: &Normal, name: Var) -> bool {
    let Meaning::Concept(concept, _) = normal.symbols.meanings[name.index()] else { return false };
    matches!(normal.vocabulary[concept], Concept::HasSelf(_))
}
