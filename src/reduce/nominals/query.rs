//! Rewrites a conjunction into connected fragments without constants and equalities.

use petgraph::unionfind::UnionFind;

use crate::index::OrderedSet;
use crate::reduce::fragment::{Fragment, Tie, TieKind};
use crate::reduce::normalise::{Conjunction, Place};
use crate::reduce::rule::{Meaning, Symbols};
use crate::sat::Var;

/// A constant becomes a variable with the constant's name. As only one element has that name, a
/// cycle through it can end in a second such variable, and so is no cycle any more.
///
/// The nodes of one data value share nothing but its name, so each edge to it ends in a variable of
/// its own. The value itself always exists.
pub(super) fn fragments(conjunction: &Conjunction, symbols: &Symbols) -> Vec<Fragment> {
    let mut places: OrderedSet<Place> =
        conjunction.concepts.iter().map(|&(_, place)| place).collect();
    places.extend(conjunction.roles.iter().flat_map(|&(_, _, from, to)| [from, to]));
    places.extend(conjunction.equalities.iter().flat_map(|&(left, right)| [left, right]));
    let number = |place: Place| places.get_index_of(&place).unwrap_or_default();
    let mut equal = UnionFind::new(places.len());
    for &(left, right) in &conjunction.equalities {
        equal.union(number(left), number(right));
    }
    let variable = |place| equal.find(number(place));
    let constants: Vec<_> = places
        .iter()
        .filter_map(|&place| {
            if let Place::Constant(name) = place { Some((variable(place), name)) } else { None }
        })
        .collect();
    let mut whole = Fragment { size: places.len(), concepts: constants.clone(), ties: Vec::new() };
    whole
        .concepts
        .extend(conjunction.concepts.iter().map(|&(name, place)| (variable(place), name)));
    for &(role, star, from, to) in &conjunction.roles {
        let tie = Tie {
            from: variable(from),
            to: variable(to),
            kind: if star { TieKind::Path } else { TieKind::Edge },
            role,
        };
        whole.ties.extend((!star || tie.from != tie.to).then_some(tie));
    }
    let is_value = |name: Var| matches!(symbols.meanings[name.index()], Meaning::Region(_));
    for &(end, name) in constants.iter().filter(|&&(_, name)| is_value(name)) {
        while let Some(tie) = whole.ties.iter().position(|tie| tie.to == end) {
            whole = whole.detached(tie, false, name);
        }
    }
    let constant_end = |tie: Tie| constants.iter().find(|&&(variable, _)| tie.touches(variable));
    let mut connected = whole.connected_by(|_, tie| constant_end(tie).is_none());
    for (index, tie) in whole.ties.clone().into_iter().enumerate() {
        if let Some(&(end, name)) = constant_end(tie)
            && !connected.union(tie.from, tie.to)
        {
            whole = whole.detached(index, tie.from == end, name);
        }
    }
    let connected = whole.connected_by(|_, _| true);
    let roots =
        (0..places.len()).filter(|&root| connected.find(root) == root && equal.find(root) == root);
    let leaves = (places.len()..whole.size).filter(|&root| connected.find(root) == root);
    let is_lone_value = |part: &Fragment| {
        part.ties.is_empty() && matches!(part.concepts[..], [(_, name)] if is_value(name))
    };
    let parts = roots.chain(leaves).map(|root| whole.rooted(root, |it| connected.equiv(root, it)));
    parts.filter(|part| !is_lone_value(part)).collect()
}
