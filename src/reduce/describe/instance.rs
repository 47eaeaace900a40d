//! The paper's instance for one choice of the guesses (section 3).
//!
//! It has one individual and no nominal. Each member of the core is a concept name in it, and all
//! elements with that name stand for the member.

use super::choices::{Choice, Guesses};
use super::cutter::Cutter;
use super::problem::Writer;
use crate::automaton::MemberId;
use crate::budget::{Budget, Stop};
use crate::index::OrderedSet;
use crate::logic::{
    Axiom, Closure, Concept, ConceptId, IndividualId, KnowledgeBase, Path, Query, Role, Vocabulary,
};
use crate::reduce::profile::Profile;
use crate::reduce::rule::Rule;
use crate::syntax::Names;

impl<'a> Guesses<'a> {
    /// Whether a counter-model of an instance always gives one of the problem.
    pub fn are_instances_exact(&self, kb: &KnowledgeBase) -> bool {
        let normal = self.anchored.normal();
        let profile = Profile::new(kb, normal);
        let counts_walks = !profile.eventualities.is_empty() || !profile.bounded.is_empty();
        profile.departures().is_empty()
            && (profile.counting.is_empty() || !counts_walks)
            && normal.same.is_empty()
            && (normal.members.len() == 1 || normal.apart[0].len() == normal.members.len())
    }

    /// The nominal-free instance with one individual, for a problem without data properties.
    pub fn instance(
        &self,
        (kb, query): (&KnowledgeBase, &Query),
        choice: &Choice,
        names: &Names,
        budget: &Budget,
    ) -> Result<(KnowledgeBase, Query), Stop> {
        let (sticky, normal) = (&self.anchored.sticky, self.anchored.normal());
        let mut writer = Writer::new(kb, normal, &sticky.symbols, names);
        let query = writer.query(query, 0);
        let markers: Vec<ConceptId> = (0..normal.members.len())
            .map(|member| {
                let name = writer.fresh.marker(normal, MemberId::new(member));
                writer.named(&name)
            })
            .collect();
        let nominals = normal.nominals.iter();
        writer.concepts.extend(nominals.map(|(member, &var)| (var, markers[member.index()])));
        writer.add_rules(sticky.rules());
        writer.add_core(&markers, budget)?;
        let counted = sticky.rules().filter_map(|derived| match derived.rule {
            Rule::AtLeast { count: 2.., path, .. } => Some(path),
            _ => None,
        });
        let counted: OrderedSet<Path> = counted.collect();
        for (member, held) in self.members.iter().zip(choice) {
            let (marker, top) = (markers[member.index()], writer.intern(Concept::Top));
            for name in &self.names {
                let lit = name.signed(held.contains(name));
                let guessed = writer.concept(lit);
                writer.state(Axiom::Inclusion(marker, guessed));
            }
            for &path in counted.iter().filter(|path| path.closure == Closure::Single) {
                writer.include(top, Concept::AtMost(1, path, marker));
            }
        }
        let mut cutter = Cutter { guesses: self, markers: &markers, query: query.clone(), budget };
        cutter.query.answers.clear();
        cutter.query.disjuncts.clear();
        query.disjuncts.iter().try_for_each(|atoms| cutter.add_disjunct(atoms))?;
        let first = normal.vocabulary.individuals().next();
        let first =
            first.map_or_else(|| writer.fresh.like("a".into()), |it| kb.vocabulary[it].into());
        writer.state(Axiom::Member(markers[0], IndividualId::new(0)));
        writer.kb.vocabulary = with_one_individual(&writer.kb.vocabulary, &first);
        Ok((writer.kb, cutter.query))
    }
}

/// The same names and concepts at the same indices, but only this individual.
fn with_one_individual(old: &Vocabulary, individual: &str) -> Vocabulary {
    let mut new = Vocabulary::default();
    old.names().for_each(|name| _ = new.add_name(&old[name]));
    old.roles().for_each(|role| _ = new.add_role(&old[role], old.is_data(role)));
    (0..old.concept_count()).for_each(|at| _ = new.add_concept(old[ConceptId::new(at)].clone()));
    new.add_individual(individual);
    new
}

impl Writer<'_> {
    /// States the ABox as inclusions. A fresh role leads from the first member to the others.
    fn add_core(&mut self, markers: &[ConceptId], budget: &Budget) -> Result<(), Stop> {
        let (normal, marker) = (self.normal, |member: MemberId| markers[member.index()]);
        for &(member, lit, _) in &normal.facts {
            let concept = self.concept(lit);
            self.state(Axiom::Inclusion(marker(member), concept));
        }
        for edge in &normal.edges {
            let path = Path::single(Role::forward(edge.role));
            self.include(marker(edge.from), Concept::Exists(path, marker(edge.to)));
        }
        if markers.len() > 1 {
            let name = self.fresh.like("core".into());
            let path = Path::single(Role::forward(self.kb.vocabulary.add_role(&name, false)));
            markers[1..].iter().for_each(|&it| self.include(markers[0], Concept::Exists(path, it)));
        }
        for &(one, other) in &normal.same {
            self.state(Axiom::Equivalence(marker(one), marker(other)));
        }
        for group in &normal.apart {
            for (index, &one) in group.iter().enumerate() {
                budget.spend(50 * index)?;
                for &other in &group[..index] {
                    let both = self.intern(Concept::And(vec![marker(other), marker(one)]));
                    self.include(both, Concept::Bottom);
                }
            }
        }
        Ok(())
    }
}
