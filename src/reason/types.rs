//! Which unary types occur in a counter-model (paper, section 2.3).
//!
//! Types are drawn one at a time, the smallest first. Where there are many, a refutation stands for
//! all the types that share the literals that it used.

use super::prover::{Finding, Prover, Wish};
use super::{Doubt, Options};
use crate::automaton::{Emptiness, Ground, Grounds};
use crate::budget::{Budget, Stop};
use crate::index::Set;
use crate::logic::{KnowledgeBase, NameId, Query};
use crate::reduce::{Localized, Normal, Source};
use crate::sat::{Lit, Solver, Sparse, Var};

/// Over up to this many names, each type has a row of its own.
const FEW_NAMES: usize = 5;

/// Concept names, each with whether the type has it.
pub type Signs = Vec<(NameId, bool)>;

/// Whether a counter-model can have an element of a type.
#[derive(Clone, Debug)]
pub enum Fate {
    /// The role-free consequences of these statements rule it out.
    Breaks(Vec<Ground<Source>>),
    /// The automaton is empty with an element of it. The grounds may be unknown.
    Eliminated(Vec<Ground<Source>>),
    /// The automaton is empty even without.
    NoCounterModel,
    /// A counter-model that the kernel has checked has it, or else an exact run.
    Realised {
        is_checked: bool,
    },
    Unknown(Doubt),
}

/// The fates of some types, with the test whose lemmas they cite.
pub struct Census<'a> {
    pub rows: Vec<(Signs, Fate)>,
    /// Whether the rows cover all types.
    pub is_complete: bool,
    pub stop: Option<Stop>,
    prover: Prover<'a>,
    grounds: Grounds<Source>,
    /// Whether there is no counter-model at all, once that has been asked.
    is_entailed: Option<bool>,
    budget: &'a Budget,
}

/// The fates of the types over these names, in at most `limit` rows.
pub fn census<'a>(
    (kb, query): (&'a KnowledgeBase, &'a Query),
    names: &[NameId],
    limit: usize,
    options: &'a Options,
    budget: &'a Budget,
) -> Result<Census<'a>, Stop> {
    let prover = Prover::new(kb, query, options, budget)?;
    let grounds = Grounds::new(&prover.emptiness, |clause| prover.stage.source_of(clause), budget)?;
    let mut census = Census {
        rows: Vec::new(),
        is_complete: false,
        stop: None,
        is_entailed: None,
        prover,
        grounds,
        budget,
    };
    census.stop = census.survey(names, limit).err();
    if names.len() <= FEW_NAMES {
        census.rows.sort_by_cached_key(|(signs, _)| (members(signs).len(), members(signs)));
    }
    Ok(census)
}

/// The names that the type has.
pub fn members(signs: &[(NameId, bool)]) -> Vec<NameId> {
    signs.iter().filter(|(_, has)| *has).map(|&(name, _)| name).collect()
}

fn literal(&(name, has): &(NameId, bool)) -> Lit {
    Normal::name(name).signed(has)
}

impl<'a> Census<'a> {
    pub fn stage(&self) -> &Localized {
        &self.prover.stage
    }

    pub fn test(&self) -> &Emptiness<'a> {
        &self.prover.emptiness
    }

    fn survey(&mut self, names: &[NameId], limit: usize) -> Result<(), Stop> {
        let mut unseen = Sparse::default();
        self.stage().symbols.meanings.iter().for_each(|_| _ = unseen.new_var());
        while unseen.solve(&[], self.budget)? {
            if self.rows.len() == limit {
                return Ok(());
            }
            self.budget.spend(10 * names.len())?;
            let has = |&name: &NameId| (name, unseen.value(Normal::name(name).positive()));
            let mut signs: Signs = names.iter().map(has).collect();
            let (used, fate) = self.judge(&signs)?;
            if names.len() > FEW_NAMES {
                let used: Set<Var> = used.iter().map(|lit| lit.var()).collect();
                signs.retain(|&(name, _)| used.contains(&Normal::name(name)));
            }
            unseen.add_clause(&signs.iter().map(|sign| !literal(sign)).collect::<Vec<Lit>>());
            self.rows.push((signs, fate));
        }
        self.is_complete = true;
        Ok(())
    }

    fn settle(&mut self, signs: &[(NameId, bool)]) -> Result<Finding, Stop> {
        if self.is_entailed == Some(true) {
            return Ok(Finding::Impossible);
        }
        let without = signs.iter().filter(|(_, has)| !has).map(|&(name, _)| name).collect();
        match self.prover.settle(&[Wish::Element(members(signs), without)]).remove(0) {
            Finding::Unknown(Doubt::Stopped(stop), _) => Err(stop),
            finding => Ok(finding),
        }
    }

    fn is_entailed(&mut self) -> Result<bool, Stop> {
        if self.is_entailed.is_none() {
            self.is_entailed = Some(matches!(self.settle(&[])?, Finding::Impossible));
        }
        Ok(self.is_entailed == Some(true))
    }

    /// The fate of the type, and those of its literals that decide it.
    fn judge(&mut self, signs: &Signs) -> Result<(Vec<Lit>, Fate), Stop> {
        let object = self.stage().labelled.normal().object().positive();
        let cube: Vec<Lit> = signs.iter().map(literal).chain([object]).collect();
        let is_stated = |ground| matches!(ground, Ground::Rules(Source::Statement(_)));
        if let Some((used, grounds)) = self.grounds.refute(&cube, is_stated, self.budget)? {
            return Ok((used, Fate::Breaks(grounds)));
        }
        match self.settle(signs)? {
            Finding::Possible(_, model) => {
                Ok((cube, Fate::Realised { is_checked: model.is_some() }))
            }
            Finding::Unknown(doubt, _) => Ok((cube, Fate::Unknown(doubt))),
            Finding::Impossible => {
                self.grounds = Grounds::new(
                    self.test(),
                    |clause| self.stage().source_of(clause),
                    self.budget,
                )?;
                Ok(match self.grounds.refute(&cube, |_| true, self.budget)? {
                    Some((used, grounds)) => (used, Fate::Eliminated(grounds)),
                    None if self.is_entailed()? => (Vec::new(), Fate::NoCounterModel),
                    None => (cube, Fate::Eliminated(Vec::new())),
                })
            }
        }
    }
}
