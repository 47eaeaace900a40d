//! Which constructors a problem uses, judged on its normal form.

use super::normalise::{Normal, Place};
use super::rule::{Meaning, Rule, Source};
use crate::index::{OrderedMap, OrderedSet};
use crate::logic::{Closure, Concept, KnowledgeBase, Role};
use crate::sat::Var;

pub(super) type Sources = OrderedSet<Source>;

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
}

/// Whether the name stands for a loop, or for its absence.
fn is_self(normal: &Normal, name: Var) -> bool {
    let Meaning::Concept(concept, _) = normal.symbols.meanings[name.index()] else { return false };
    matches!(normal.vocabulary[concept], Concept::HasSelf(_))
}
