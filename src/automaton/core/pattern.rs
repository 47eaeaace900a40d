//! Cyclic patterns that match across the links of the core.
//!
//! A variable of a pattern lies on a member, or belongs to a *piece* that lies in the tree under a
//! member, whose labels say so. Each match at a member that lacks the pattern's head is blocked.

use super::walks::Walks;
use super::{Core, LinkId};
use crate::automaton::{Automaton, Channel, MemberId};
use crate::budget::{Budget, Stop, deeper};
use crate::index::Map;
use crate::sat::{Lit, Var};

/// What an atom of a pattern asks of its two ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Connection {
    /// One link along the channel, with this literal of the edge.
    Step(Channel, Option<Lit>),
    /// A walk that takes marked links either way, and, if `forward`, any link along the channel.
    Walk { channel: Channel, mark: Option<Var>, forward: bool },
}

/// Variables that match together in the tree under a member that has the labels.
#[derive(Clone, Debug)]
pub struct Piece {
    pub variables: Vec<usize>,
    pub labels: Vec<Var>,
}

/// A connected pattern. Where it matches with variable 0 on a member, that member has the head.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub head: Var,
    /// What each variable needs of its member.
    pub labels: Vec<Vec<Var>>,
    pub atoms: Vec<(Connection, usize, usize)>,
    pub pieces: Vec<Piece>,
}

/// Where a variable lies: on the class, or under it as part of a piece.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Place {
    class: MemberId,
    piece: Option<usize>,
}

struct Matcher<'a> {
    core: &'a Core,
    automaton: &'a Automaton,
    budget: &'a Budget,
    walks: &'a Map<Connection, Walks>,
    pattern: &'a Pattern,
    places: Vec<Option<Place>>,
}

/// What a match rests on.
#[derive(Default)]
struct Grounds {
    labels: Vec<(MemberId, Var)>,
    links: Vec<(LinkId, Option<Lit>)>,
}

impl Core {
    pub(super) fn block_matches(
        &mut self,
        automaton: &Automaton,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let mut walks: Map<Connection, Walks> = Map::default();
        let mut matches = Vec::new();
        for pattern in &self.definition.patterns {
            for &(connection, ..) in &pattern.atoms {
                if let Connection::Walk { channel, mark, forward } = connection
                    && !walks.contains_key(&connection)
                {
                    budget.spend(20 * (self.links.len() + self.ends.len()))?;
                    walks.insert(connection, Walks::new(self, channel, mark, forward, automaton));
                }
            }
            let mut matcher = Matcher {
                core: self,
                automaton,
                budget,
                walks: &walks,
                pattern,
                places: vec![None; pattern.labels.len()],
            };
            for class in
                self.members().filter(|member| self.partition.classes[member.index()] == *member)
            {
                budget.spend(3)?;
                if self.starts(class).next().is_some()
                    && !self.grants(Some(class), pattern.head.positive())
                    && matcher.place(&[0], Place { class, piece: None })?
                {
                    matches.push((class, pattern.head, matcher.grounds()?));
                    matcher.places.fill(None);
                }
            }
        }
        for (class, head, grounds) in matches {
            let mut clause = vec![self.ground(class, head.positive(), automaton)];
            clause.extend(
                grounds
                    .labels
                    .into_iter()
                    .map(|(member, label)| self.ground(member, label.negative(), automaton)),
            );
            for (id, mark) in grounds.links {
                let (link, exists) = self.link(id);
                clause.extend(mark.map(|mark| !self.mark(id, mark)));
                clause.extend(
                    [link.from, link.to]
                        .into_iter()
                        .flat_map(|end| self.partition.reasons(end))
                        .chain([exists])
                        .map(|lit| !lit),
                );
            }
            self.waiting.push(clause);
        }
        Ok(())
    }
}

impl Matcher<'_> {
    fn labels(&self, variable: usize, place: Place) -> &[Var] {
        place
            .piece
            .map_or(&self.pattern.labels[variable], |piece| &self.pattern.pieces[piece].labels)
    }

    /// Puts the variables in the place, and completes the match if that can be done.
    fn place(&mut self, variables: &[usize], place: Place) -> Result<bool, Stop> {
        self.budget.spend(3 + self.pattern.atoms.len())?;
        if variables.iter().any(|&variable| self.places[variable].is_some())
            || !self
                .labels(variables[0], place)
                .iter()
                .all(|label| self.core.grants(Some(place.class), label.positive()))
        {
            return Ok(false);
        }
        variables.iter().for_each(|&variable| self.places[variable] = Some(place));
        if self.atoms_hold(variables)? && deeper(|| self.extend())? {
            return Ok(true);
        }
        variables.iter().for_each(|&variable| self.places[variable] = None);
        Ok(false)
    }

    /// The atoms whose ends both have places, but for those inside a piece.
    fn placed_atoms(&self) -> impl Iterator<Item = (Connection, [usize; 2], Place, Place)> {
        let placed = self.pattern.atoms.iter().filter_map(|&(connection, from, to)| {
            Some((connection, [from, to], self.places[from]?, self.places[to]?))
        });
        placed.filter(|(_, _, from, to)| from.piece.is_none() || from.piece != to.piece)
    }

    fn atoms_hold(&self, variables: &[usize]) -> Result<bool, Stop> {
        for (connection, _, from, to) in self
            .placed_atoms()
            .filter(|(_, ends, ..)| ends.iter().any(|end| variables.contains(end)))
        {
            let holds = match (connection, from.piece, to.piece) {
                (Connection::Walk { .. }, ..) => {
                    self.walks[&connection].reaches(from.class, to.class, self.budget)?
                }
                (Connection::Step(channel, mark), None, None) => {
                    self.link_between(from.class, to.class, channel, mark)?.is_some()
                }
                (_, Some(_), Some(_)) => false,
                _ => from.class == to.class,
            };
            if !holds {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn steps(
        &self,
        from: MemberId,
        channel: Channel,
        mark: Option<Lit>,
    ) -> impl Iterator<Item = (LinkId, MemberId)> {
        let ends = self.core.starts(from).map(|(_, end)| end);
        ends.filter(move |&end| {
            self.core.carries(end, channel, self.automaton)
                && mark.is_none_or(|mark| self.core.has_mark(end.link, mark))
        })
        .map(|end| (end.link, self.core.partition.classes[end.other.index()]))
    }

    /// Looks from the end with fewer links.
    fn link_between(
        &self,
        from: MemberId,
        to: MemberId,
        channel: Channel,
        mark: Option<Lit>,
    ) -> Result<Option<LinkId>, Stop> {
        let degree = |member: MemberId| self.core.ends[member.index()].len();
        let (from, to, channel) = if degree(from) <= degree(to) {
            (from, to, channel)
        } else {
            (to, from, channel.reversed())
        };
        self.budget.spend(degree(from))?;
        Ok(self.steps(from, channel, mark).find(|&(_, other)| other == to).map(|(link, _)| link))
    }

    /// Places one more variable, by a step if there is one, else by a walk.
    fn extend(&mut self) -> Result<bool, Stop> {
        let pattern = self.pattern;
        let frontier = pattern.atoms.iter().filter_map(|&(connection, from, to)| {
            match (self.places[from], self.places[to]) {
                (Some(known), None) => Some((connection, known, to, true)),
                (None, Some(known)) => Some((connection, known, from, false)),
                _ => None,
            }
        });
        let Some((connection, known, variable, forward)) =
            frontier.min_by_key(|(connection, ..)| matches!(connection, Connection::Walk { .. }))
        else {
            return Ok(true);
        };
        let (on, under): (Vec<MemberId>, Vec<MemberId>) = match connection {
            Connection::Step(..) if known.piece.is_some() => (vec![known.class], Vec::new()),
            Connection::Step(channel, mark) => {
                self.budget.spend(self.core.ends[known.class.index()].len())?;
                let channel = if forward { channel } else { channel.reversed() };
                (
                    self.steps(known.class, channel, mark).map(|(_, other)| other).collect(),
                    vec![known.class],
                )
            }
            Connection::Walk { .. } => {
                let reached =
                    self.walks[&connection].reachable(known.class, forward, self.budget)?;
                (reached.clone(), reached)
            }
        };
        for class in on {
            if self.place(&[variable], Place { class, piece: None })? {
                return Ok(true);
            }
        }
        for (index, piece) in pattern
            .pieces
            .iter()
            .enumerate()
            .filter(|(_, piece)| piece.variables.contains(&variable))
        {
            for &class in &under {
                if self.place(&piece.variables, Place { class, piece: Some(index) })? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    fn grounds(&self) -> Result<Grounds, Stop> {
        let mut grounds = Grounds::default();
        for (variable, place) in self
            .places
            .iter()
            .enumerate()
            .filter_map(|(variable, place)| Some((variable, (*place)?)))
        {
            grounds
                .labels
                .extend(self.labels(variable, place).iter().map(|&label| (place.class, label)));
        }
        for (connection, _, from, to) in self.placed_atoms() {
            match connection {
                Connection::Step(channel, mark) if from.piece.or(to.piece).is_none() => {
                    grounds.links.extend(
                        self.link_between(from.class, to.class, channel, mark)?
                            .map(|link| (link, mark)),
                    );
                }
                Connection::Walk { .. } if !self.walks[&connection].is_fixed => {
                    let route = self.walks[&connection].route(from.class, to.class, self.budget)?;
                    grounds.links.extend(
                        route.into_iter().map(|(link, mark)| (link, mark.map(Var::positive))),
                    );
                }
                _ => {}
            }
        }
        Ok(grounds)
    }
}
