//! Names for concepts, and the inclusions that define them.
//!
//! A concept on the right of an inclusion is named from above, `X ⊑ C`. One on the left is named
//! from below, `C ⊑ X`, where its parts allow that. Either way the rules say nothing about an
//! element that has no concept name, which keeps types small and most rules Horn.

use super::Normaliser;
use crate::automaton::TRUE;
use crate::budget::{Stop, deeper};
use crate::index::Set;
use crate::logic::{Closure, Concept, ConceptId, Path, Role};
use crate::reduce::normalise::{Conjunction, Normal};
use crate::reduce::rule::{BOTTOM, Meaning, Rule, TOP};
use crate::sat::{Lit, Var};

/// A concept, or with `false` its complement.
pub(super) type Signed = (ConceptId, bool);

/// The outermost constructor, with negation pushed inwards.
enum View {
    Literal(Lit),
    All(Vec<Signed>),
    Any(Vec<Signed>),
    Forall(Path, Signed),
    AtLeast(u64, Path, Signed),
    /// At most this many successors are not in the concept.
    AllBut(u64, Path, Signed),
}

impl Normaliser<'_> {
    pub(super) fn intern(&mut self, concept: Concept) -> ConceptId {
        self.normal.vocabulary.add_concept(concept)
    }

    /// Skips negations, and spells out abbreviations.
    fn plain(&mut self, (mut concept, mut positive): Signed) -> Signed {
        loop {
            concept = match self.normal.vocabulary[concept] {
                Concept::Not(inner) => {
                    positive = !positive;
                    inner
                }
                Concept::And(ref parts) | Concept::Or(ref parts) if parts.len() == 1 => parts[0],
                Concept::OneOf(ref individuals) if individuals.len() != 1 => {
                    let parts = individuals
                        .clone()
                        .into_iter()
                        .map(|one| self.intern(Concept::OneOf(vec![one])))
                        .collect();
                    self.intern(Concept::Or(parts))
                }
                Concept::Exactly(count, path, filler) => {
                    let parts = [
                        Concept::AtLeast(count, path, filler),
                        Concept::AtMost(count, path, filler),
                    ]
                    .map(|part| self.intern(part));
                    self.intern(Concept::And(parts.to_vec()))
                }
                Concept::Exists(Path { role, closure: Closure::Plus }, filler) => {
                    let rest = self.intern(Concept::Exists(Path::star(role), filler));
                    self.intern(Concept::Exists(Path::single(role), rest))
                }
                Concept::Forall(Path { role, closure: Closure::Plus }, filler) => {
                    let rest = self.intern(Concept::Forall(Path::star(role), filler));
                    self.intern(Concept::Forall(Path::single(role), rest))
                }
                _ => return (concept, positive),
            };
        }
    }

    fn view(&mut self, signed: Signed) -> View {
        let (concept, positive) = self.plain(signed);
        let literal = |var: Var, positive| View::Literal(var.signed(positive));
        // At least `count` successors are in the filler, or with `false` fewer.
        let counting = |count: u64, path, (filler, sign): Signed, at_least| match (count, at_least)
        {
            (0, _) => literal(TRUE, at_least),
            (_, true) => View::AtLeast(count, path, (filler, sign)),
            (1, false) => View::Forall(path, (filler, !sign)),
            (_, false) => View::AllBut(count - 1, path, (filler, !sign)),
        };
        match self.normal.vocabulary[concept] {
            Concept::Top => literal(TRUE, positive),
            Concept::Bottom => literal(TRUE, !positive),
            Concept::Name(name) => literal(Normal::name(name), positive),
            Concept::OneOf(ref individuals) => {
                let individual = individuals[0];
                literal(self.nominal(individual), positive)
            }
            ref junction @ (Concept::And(ref parts) | Concept::Or(ref parts)) => {
                let parts = parts.iter().map(|&part| (part, positive)).collect();
                if matches!(junction, Concept::And(_)) == positive {
                    View::All(parts)
                } else {
                    View::Any(parts)
                }
            }
            Concept::Exists(path, filler) => counting(1, path, (filler, true), positive),
            Concept::Forall(path, filler) => counting(1, path, (filler, false), !positive),
            Concept::AtLeast(count, path, filler) => {
                counting(count, path, (filler, true), positive)
            }
            Concept::AtMost(count, path, filler) if positive && count > 0 => {
                View::AllBut(count, path, (filler, false))
            }
            Concept::AtMost(count, path, filler) => {
                self.normal.rounded.extend((count == u64::MAX).then_some(self.source));
                counting(count.saturating_add(1), path, (filler, true), !positive)
            }
            Concept::HasSelf(role) => View::Literal(self.loop_name(role, concept, positive)),
            Concept::Datatype(_) | Concept::Values(_) => literal(self.range(concept), positive),
            Concept::Not(_) | Concept::Exactly(..) => unreachable!("`plain` removes these"),
        }
    }

    fn loop_name(&mut self, role: Role, concept: ConceptId, positive: bool) -> Lit {
        if let Some(&known) = self.literals.get(&(concept, positive, false)) {
            return known;
        }
        let name = self.normal.symbols.concept(Meaning::Concept(concept, positive));
        self.literals.insert((concept, positive, false), name.positive());
        if positive {
            self.normal.loops.push((role.name, name, self.source));
        } else {
            self.normal.forbidden.push(Conjunction::of_edges(
                &[(role, 0, 0)],
                Some(name),
                self.source,
            ));
        }
        name.positive()
    }

    /// The parts of nested conjunctions, or of nested disjunctions. Each is opened once.
    pub(super) fn flatten(&mut self, signed: Signed, conjunction: bool) -> Vec<Signed> {
        let (mut pending, mut flat, mut opened) = (vec![signed], Vec::new(), Set::default());
        while let Some(next) = pending.pop() {
            match (self.view(next), conjunction) {
                (View::All(parts), true) | (View::Any(parts), false) => {
                    // The outermost cannot occur again, so a flat concept needs no table.
                    if next == signed || opened.insert(next) {
                        pending.extend(parts.into_iter().rev());
                    }
                }
                _ => flat.push(next),
            }
        }
        flat
    }

    /// Whether it holds wherever no concept name does, so that its complement can be named from below.
    fn is_guarded(&mut self, signed: Signed) -> bool {
        if let Some(&known) = self.guardable.get(&signed) {
            return known;
        }
        let guarded = deeper(|| match self.view(signed) {
            View::Literal(lit) => !lit.is_positive(),
            View::All(parts) => parts.into_iter().all(|part| self.is_guarded(part)),
            View::Any(parts) => parts.into_iter().any(|part| self.is_guarded(part)),
            View::Forall(_, filler) => self.is_guarded(filler),
            View::AtLeast(..) | View::AllBut(..) => false,
        });
        self.guardable.insert(signed, guarded);
        guarded
    }

    /// A literal that implies the concept. With `from_below` it is negative if it can be.
    pub(super) fn literal(&mut self, signed: Signed, from_below: bool) -> Result<Lit, Stop> {
        let (concept, positive) = self.plain(signed);
        if let View::Literal(lit) = self.view(signed) {
            return Ok(lit);
        }
        let from_below = from_below && self.is_guarded(signed);
        if let Some(&known) = self.literals.get(&(concept, positive, from_below)) {
            return Ok(known);
        }
        let name = self.normal.symbols.concept(Meaning::Concept(concept, positive != from_below));
        let own = if from_below { name.negative() } else { name.positive() };
        self.literals.insert((concept, positive, from_below), own);
        deeper(|| self.define(own, signed, from_below))?;
        // Saying that a concept excludes its complement spares the automaton a lemma.
        for other in [false, true]
            .map(|below| self.literals.get(&(concept, !positive, below)).copied())
            .into_iter()
            .flatten()
        {
            if own.is_positive() || other.is_positive() {
                self.add_clause(vec![!own, !other]);
            }
        }
        Ok(own)
    }

    /// Adds the clause, unless it is trivial.
    pub(super) fn add_clause(&mut self, mut clause: Vec<Lit>) {
        if !clause.contains(&TOP) {
            clause.retain(|&lit| lit != BOTTOM);
            self.add(Rule::Clause(clause));
        }
    }

    /// Adds the clause of these literals and the disjuncts of the concept.
    pub(super) fn add_disjunction(
        &mut self,
        mut clause: Vec<Lit>,
        signed: Signed,
        from_below: bool,
    ) -> Result<(), Stop> {
        let mut disjuncts = self.flatten(signed, false);
        // The solver tries disjuncts in order, so put last those that ask for a child.
        disjuncts.sort_by_cached_key(|&disjunct| matches!(self.view(disjunct), View::AtLeast(..)));
        for disjunct in disjuncts {
            clause.push(self.literal(disjunct, from_below)?);
        }
        self.add_clause(clause);
        Ok(())
    }

    /// Adds `trigger ⊑ concept`, naming those restrictions that occur elsewhere too.
    pub(super) fn require(
        &mut self,
        trigger: Lit,
        signed: Signed,
        from_below: bool,
    ) -> Result<(), Stop> {
        for part in self.flatten(signed, true) {
            let concept = self.plain(part).0;
            let is_private = self.uses.get(concept.index()).is_none_or(|&uses| uses <= 1);
            match self.view(part) {
                View::Forall(path, _) | View::AtLeast(_, path, _) | View::AllBut(_, path, _)
                    if is_private && path.closure == Closure::Single =>
                {
                    self.define(trigger, part, from_below)?;
                }
                _ => self.add_disjunction(vec![!trigger], part, from_below)?,
            }
        }
        Ok(())
    }

    /// Adds `own ⊑ concept`. Only a guarded concept has a negative `own`.
    fn define(&mut self, own: Lit, signed: Signed, from_below: bool) -> Result<(), Stop> {
        self.budget.spend(40)?;
        match self.view(signed) {
            View::All(_) => self.require(own, signed, from_below)?,
            View::Literal(_) | View::Any(_) => {
                self.add_disjunction(vec![!own], signed, from_below)?
            }
            View::Forall(path, filler) => {
                let filler = self.literal(filler, from_below)?;
                if path.closure != Closure::Single {
                    self.add_clause(vec![!own, filler]);
                    self.add(Rule::forall(own, path.role, own));
                } else if filler != TOP {
                    self.add(Rule::forall(own, path.role, filler));
                }
            }
            View::AtLeast(count, path, filler) => {
                let filler = self.literal(filler, false)?;
                self.add(Rule::AtLeast { trigger: own.var(), count, path, filler });
            }
            View::AllBut(count, path, outside) => {
                let filler = !self.literal(outside, true)?;
                if filler != BOTTOM {
                    self.add(Rule::AtMost { trigger: own.var(), count, path, filler });
                }
            }
        }
        Ok(())
    }
}
