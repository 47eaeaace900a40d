//! Eliminating nominals (paper, section 3 and appendix A).
//!
//! A counter-model is unravelled into a *core* of individuals with a tree under each. An *anchor*
//! is an element that the trees may meet many times. Each time it is an ordinary node with the
//! anchor's marker, and the counter-model is what results from merging those nodes. So a nominal
//! becomes a concept name, on whose nodes the automaton guesses one type, and a cyclic match may
//! come apart at an anchor.
//!
//! Only a nominal that some element can be forced into is an anchor. Other individuals stay in the
//! core. Counting over closures needs more anchors, and shades: see [`scopes`] and [`reach`].

mod query;
mod reach;
mod scopes;

use std::rc::Rc;

use super::fragment::Fragment;
use super::normalise::{Assertion, Normal};
use super::rule::{Derived, Meaning, Rule, Source, Symbols};
use super::stickify::Sticky;
use crate::automaton::{Anchor, MemberId};
use crate::budget::{Budget, Stop};
use crate::index::{OrderedMap, Set};
use crate::logic::{Closure, Path, Role};
use crate::sat::{Lit, Var};
pub use reach::{Eventuality, EventualityId};
pub use scopes::Region;

/// Markers of up to this many anchors exclude each other from the start, and cut every cycle.
const FEW_ANCHORS: usize = 12;

/// How much of the problem a reduction keeps. Weaker problems are far cheaper and mostly suffice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precision {
    /// Larger numbers over closures are weakened.
    pub largest_count: u64,
    /// With `None`, leave out all that only makes merging anchors safe. Otherwise keep it, with at
    /// most this many spare anchors in each scope, and shades for at most as many.
    pub spares: Option<usize>,
}

impl Precision {
    pub const FIRST: Self = Self { largest_count: 8, spares: None };
}

/// How a reduced problem relates to the original.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fidelity {
    /// A number was weakened, so an accepted tree may be no model.
    pub weakened_count: bool,
    /// Merging the anchors of an accepted tree may give no counter-model.
    pub weakened_anchors: bool,
    /// There may be too few spare anchors or shades, so an empty automaton proves nothing.
    pub strengthened: bool,
}

/// A problem without nominals, and without counting over closures.
pub struct Anchored {
    pub sticky: Rc<Sticky>,
    pub precision: Precision,
    pub fidelity: Fidelity,
    pub symbols: Symbols,
    /// The rules that join those of [`Anchored::kept`].
    pub added: Vec<Derived>,
    pub eventualities: Vec<Eventuality>,
    /// The asserted edges that stay in the core.
    pub edges: Vec<Assertion>,
    pub nominals: OrderedMap<MemberId, Var>,
    pub anchors: Vec<Anchor>,
    /// Whether cycles of the query are cut at global anchors.
    pub cuts_at_anchors: bool,
    pub regions: Vec<Region>,
    /// The forbidden conjunctions, without constants and equalities, as connected fragments.
    pub forbidden: Vec<(Vec<Fragment>, Source)>,
}

impl Anchored {
    pub fn normal(&self) -> &Normal {
        &self.sticky.normal
    }

    /// The rules of earlier stages that mention no closure.
    pub fn kept(&self) -> impl Iterator<Item = &Derived> {
        self.sticky.rules().filter(|derived| !is_over_closure(&derived.rule))
    }

    pub fn rules(&self) -> impl Iterator<Item = &Derived> {
        self.kept().chain(&self.added)
    }

    /// Whether something that must not match has a cycle.
    pub fn has_cyclic_query(&self) -> bool {
        self.forbidden.iter().flat_map(|(fragments, _)| fragments).any(Fragment::is_cyclic)
    }

    fn add(&mut self, rule: Rule, source: Source) {
        self.added.push(Derived { rule, source });
    }
}

fn is_over_closure(rule: &Rule) -> bool {
    let (Rule::AtLeast { path, .. } | Rule::AtMost { path, .. }) = rule else { return false };
    path.closure != Closure::Single
}

/// Replaces nominals by anchors, and counting over closures by local anchors and shades.
pub fn eliminate_nominals(
    sticky: &Rc<Sticky>,
    precision: Precision,
    budget: &Budget,
) -> Result<Anchored, Stop> {
    budget.spend(
        5 * (sticky.symbols.meanings.len() + sticky.normal.rules.len() + sticky.normal.edges.len()),
    )?;
    let mut anchored = Anchored {
        sticky: Rc::clone(sticky),
        precision,
        fidelity: Fidelity::default(),
        symbols: sticky.symbols.clone(),
        added: Vec::new(),
        eventualities: Vec::new(),
        edges: Vec::new(),
        nominals: sticky.normal.nominals.clone(),
        anchors: Vec::new(),
        cuts_at_anchors: true,
        regions: Vec::new(),
        forbidden: sticky
            .normal
            .forbidden
            .iter()
            .map(|conjunction| (query::fragments(conjunction, &sticky.symbols), conjunction.source))
            .collect(),
    };
    anchored.split_edges();
    anchored.find_anchors();
    anchored.open_scopes(budget)?;
    anchored.add_eventualities(budget)?;

    let globals = anchored.anchors.iter().filter(|anchor| anchor.scope.is_none()).count();
    if anchored.has_cyclic_query() && precision.spares.is_none() && globals > FEW_ANCHORS {
        anchored.cuts_at_anchors = false;
        anchored.fidelity.weakened_anchors = true;
    }
    Ok(anchored)
}

impl Anchored {
    /// The clusters of roles along which the trees must see the whole model: those counted over a
    /// closure, and those with an eventuality that counting may force along an asserted edge.
    fn unravelled_roles(&self) -> Set<Role> {
        let hierarchy = &self.normal().hierarchy;
        let mut unravelled: Set<Role> =
            self.sticky.relevant.iter().map(|relevant| hierarchy.cluster(relevant.role)).collect();
        let (mut counted, mut awaited) = (Set::default(), Set::default());
        for derived in self.sticky.rules() {
            let (set, path) = match derived.rule {
                Rule::AtLeast { count: 1, path, .. } if path.closure == Closure::Single => continue,
                Rule::AtLeast { count: 1, path, .. } => (&mut awaited, path),
                Rule::AtLeast { path, .. } if path.closure == Closure::Star => {
                    (&mut unravelled, path)
                }
                Rule::AtLeast { path, .. } | Rule::AtMost { path, .. } => (&mut counted, path),
                _ => continue,
            };
            set.insert(hierarchy.cluster(path.role));
        }
        unravelled.extend(counted.intersection(&awaited));
        unravelled
    }

    /// Keeps an asserted edge in the core, or turns it into `{a} ⊑ ∃r.{b}`.
    fn split_edges(&mut self) {
        let (sticky, unravelled) = (Rc::clone(&self.sticky), self.unravelled_roles());
        for edge in &sticky.normal.edges {
            let role = Role::forward(edge.role);
            let mut is_kept = true;
            for (role, ends) in
                [(role, [edge.from, edge.to]), (role.inverted(), [edge.to, edge.from])]
            {
                if unravelled.contains(&sticky.normal.hierarchy.cluster(role))
                    && !sticky.normal.vocabulary.is_data(role.name)
                {
                    let [trigger, target] = ends.map(|member| {
                        *self
                            .nominals
                            .entry(member)
                            .or_insert_with(|| self.symbols.concept(Meaning::Nominal(member)))
                    });
                    self.add(
                        Rule::AtLeast {
                            trigger,
                            count: 1,
                            path: Path::single(role),
                            filler: target.positive(),
                        },
                        edge.source,
                    );
                    is_kept = false;
                }
            }
            self.edges.extend(is_kept.then_some(*edge));
        }
    }

    /// Makes an anchor of each nominal that a rule can force on an element.
    fn find_anchors(&mut self) {
        let mut forced: Set<Lit> = Set::default();
        let is_nominal =
            |lit: &Lit| matches!(self.symbols.meanings[lit.var().index()], Meaning::Nominal(_));
        for derived in self.sticky.rules().chain(&self.added) {
            let literals: &[Lit] = match derived.rule {
                Rule::Clause(ref clause) => clause,
                Rule::Forall { trigger, filler, .. } => &[!trigger, filler],
                Rule::AtLeast { filler, .. } => &[filler],
                Rule::AtMost { filler, .. } => &[!filler],
            };
            forced.extend(literals.iter().copied().filter(is_nominal));
        }
        let anchored =
            self.nominals.iter().filter(|(_, marker)| forced.contains(&marker.positive()));
        self.anchors = anchored
            .map(|(&home, &marker)| Anchor { marker, scope: None, home: Some(home) })
            .collect();
        // Guesses would find this out too, one pair at a time.
        for members in &Rc::clone(&self.sticky).normal.apart {
            let is_listed = |anchor: &&Anchor| {
                anchor.home.is_some_and(|home| members.binary_search(&home).is_ok())
            };
            let markers: Vec<Var> =
                self.anchors.iter().filter(is_listed).map(|anchor| anchor.marker).collect();
            if markers.len() <= 20 * FEW_ANCHORS {
                self.exclude(&markers, 0);
            }
        }
    }

    /// No element has two of the names, unless both are among the first `known`.
    fn exclude(&mut self, names: &[Var], known: usize) {
        for (index, &one) in names.iter().enumerate().skip(known) {
            names[..index]
                .iter()
                .for_each(|&other| self.add(Rule::implies([other, one], []), Source::Semantics));
        }
    }
}
