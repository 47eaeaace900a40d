//! A query's forms in the paper: normalized (section 2.4), in fragments (2.3) and localized (5.3).
//!
//! The decision procedure lists none of these. They are for following it, and for telling what a
//! bag of a decomposition matches.

use super::describe::add_variable;
use crate::budget::{Budget, Stop};
use crate::index::OrderedSet;
use crate::logic::{Atom, Closure, Path, Query, Term};

/// The query with each `r+` as an edge and then `r*`.
pub fn without_plus(query: &Query) -> Query {
    let mut plain = Query { disjuncts: Vec::new(), ..query.clone() };
    for atoms in &query.disjuncts {
        let mut split = Vec::new();
        for &atom in atoms {
            if let Atom::Role(Path { role, closure: Closure::Plus }, from, to) = atom {
                let middle = add_variable(&mut plain);
                split.push(Atom::Role(Path::single(role), from, middle));
                split.push(Atom::Role(Path::star(role), middle, to));
            } else {
                split.push(atom);
            }
        }
        plain.disjuncts.push(split);
    }
    plain
}

/// The path and the ends of a transitive atom, read along the role name.
fn as_walk(atom: Atom) -> Option<(Path, Term, Term)> {
    match atom {
        Atom::Role(Path { role, closure: Closure::Star }, to, from) if role.inverse => {
            Some((Path::star(role.inverted()), from, to))
        }
        Atom::Role(path @ Path { closure: Closure::Star, .. }, from, to) => Some((path, from, to)),
        _ => None,
    }
}

/// How many transitive atoms there are.
pub fn count_walks(atoms: &[Atom]) -> usize {
    atoms.iter().filter(|&&atom| as_walk(atom).is_some()).count()
}

/// Joins the two atoms at a linking variable, if there is one, and returns that variable.
fn unlink(atoms: &mut Vec<Atom>, query: &Query) -> Option<Term> {
    let (first, second, joined, link) = (0..atoms.len()).find_map(|first| {
        let (path, from, link @ Term::Variable(variable)) = as_walk(atoms[first])? else {
            return None;
        };
        let uses = atoms.iter().flat_map(|atom| atom.terms()).filter(|&term| term == link).count();
        let goes_on = |second: usize| match as_walk(atoms[second])? {
            (same, start, to) if (same, start) == (path, link) && second != first => {
                Some((first, second, Atom::Role(path, from, to), link))
            }
            _ => None,
        };
        (uses == 2 && !query.answers.contains(&variable))
            .then(|| (0..atoms.len()).find_map(goes_on))?
    })?;
    atoms[first] = joined;
    atoms.remove(second);
    Some(link)
}

/// A query in which each transitive atom has become three.
pub struct Normalized {
    pub query: Query,
    /// By disjunct: the linking variables that it had.
    pub dropped: Vec<Vec<Term>>,
    /// By disjunct: the linking variables that it has now.
    pub linking: Vec<Vec<Term>>,
}

/// Drops the linking variables, and then cuts each transitive atom in three.
pub fn normalized(query: &Query, budget: &Budget) -> Result<Normalized, Stop> {
    let mut query = without_plus(query);
    let (mut dropped, mut linking) = (Vec::new(), Vec::new());
    for mut atoms in std::mem::take(&mut query.disjuncts) {
        let (mut old, mut new, mut divided) = (Vec::new(), Vec::new(), Vec::new());
        while let Some(link) = unlink(&mut atoms, &query) {
            budget.spend(10 * atoms.len())?;
            old.push(link);
        }
        for atom in atoms {
            budget.spend(10 + query.variables.len())?;
            let Some((path, from, to)) = as_walk(atom) else {
                divided.push(atom);
                continue;
            };
            let stops = [from, add_variable(&mut query), add_variable(&mut query), to];
            new.extend(&stops[1..3]);
            divided.extend(stops.windows(2).map(|ends| Atom::Role(path, ends[0], ends[1])));
        }
        query.disjuncts.push(divided);
        dropped.push(old);
        linking.push(new);
    }
    Ok(Normalized { query, dropped, linking })
}

/// The first `limit` connected sets of atoms, the smaller first, each as sorted positions.
pub fn fragments(atoms: &[Atom], limit: usize, budget: &Budget) -> Result<Vec<Vec<usize>>, Stop> {
    let mut sets: OrderedSet<Vec<usize>> = (0..atoms.len()).map(|atom| vec![atom]).collect();
    let mut done = 0;
    while sets.len() < limit
        && let Some(set) = sets.get_index(done).cloned()
    {
        done += 1;
        budget.spend(10 * atoms.len() * set.len())?;
        let terms: Vec<Term> = set.iter().flat_map(|&atom| atoms[atom].terms()).collect();
        for (next, atom) in atoms.iter().enumerate() {
            if let Err(position) = set.binary_search(&next)
                && atom.terms().any(|term| terms.contains(&term))
            {
                sets.insert([&set[..position], &[next], &set[position..]].concat());
            }
        }
    }
    Ok(sets.into_iter().take(limit).collect())
}

/// The localizations of atoms without `r+`. Their fresh variables are added to the query.
pub fn localizations(atoms: &[Atom], query: &mut Query) -> impl Iterator<Item = Vec<Atom>> + use<> {
    let mut ways: Vec<Vec<Vec<Atom>>> = Vec::new();
    for &atom in atoms {
        ways.push(match as_walk(atom) {
            Some((Path { role, .. }, from, to)) => {
                let edge = |from, to| Atom::Role(Path::single(role), from, to);
                let (after, before) = (add_variable(query), add_variable(query));
                vec![vec![Atom::Equal(from, to)], vec![edge(from, after), edge(before, to)]]
            }
            None => vec![vec![atom]],
        });
    }
    let total = u32::try_from(count_walks(atoms)).ok().and_then(|walks| 1u64.checked_shl(walks));
    (0..total.unwrap_or(u64::MAX)).map(move |mut number| {
        let mut localization = Vec::new();
        for way in &ways {
            localization.extend(&way[(number % way.len() as u64) as usize]);
            number /= way.len() as u64;
        }
        localization
    })
}
