//! Stickiness (paper, section 2.4): an at-most bound over a closure passes to all successors.
//!
//! ```text
//!           A ⊑ ≤n r*.B
//! ──────────────────────────────────    for the mark S and the largest bound N of r and B
//! A ⊑ S    S ⊑ ∀r.S    S ⊑ ≤N r*.B
//! ```
//!
//! Only the pairs of role and filler that such a bound mentions get a mark, each with its own
//! largest number. The paper's single threshold for every role would leave the decided fragment,
//! and let an unrelated large number ask for as many anchors.

use std::rc::Rc;

use super::normalise::Normal;
use super::rule::{Derived, Meaning, Rule, Source, Symbols};
use crate::index::OrderedMap;
use crate::logic::{Closure, Path, Role};
use crate::sat::{Lit, Var};

/// A relevant concept name, with the role over whose closure it is counted.
#[derive(Clone, Debug)]
pub struct Relevant {
    pub role: Role,
    pub filler: Lit,
    /// Each bound: who has it, and its number.
    pub bounds: Vec<(Var, u64)>,
    /// The name that all those under a bound have.
    pub mark: Var,
    pub threshold: u64,
    pub source: Source,
}

/// A normal form in which each bound over a closure passes to all successors.
pub struct Sticky {
    pub normal: Normal,
    pub symbols: Symbols,
    pub added: Vec<Derived>,
    pub relevant: Vec<Relevant>,
}

impl Sticky {
    pub fn rules(&self) -> impl Iterator<Item = &Derived> {
        self.normal.rules.iter().chain(&self.added)
    }
}

/// Who has a bound, its number, and where it came from.
type Bound = (Var, u64, Source);

/// Gives each relevant concept name its mark.
pub fn stickify(normal: Normal) -> Rc<Sticky> {
    let (mut added, mut symbols) = (Vec::new(), normal.symbols.clone());
    let mut pairs: OrderedMap<(Role, Lit), Vec<Bound>> = OrderedMap::default();
    for &Derived { ref rule, source } in &normal.rules {
        let &Rule::AtMost { trigger, count, path, filler } = rule else { continue };
        if path.closure == Closure::Star {
            pairs.entry((path.role, filler)).or_default().push((trigger, count, source));
        } else if normal.hierarchy.is_transitive(path.role) {
            // The bound passes to all successors, and the closure adds only the element itself.
            let role = path.role;
            let [own, tight] = [path, Path::star(role)]
                .map(|path| symbols.concept(Meaning::AtMost(count, path, filler)));
            let rules = [
                Rule::implies([trigger], [own.positive()]),
                Rule::forall(own.positive(), role, own.positive()),
                Rule::AtMost { trigger: own, count, path, filler },
                Rule::implies([own], [filler, tight.positive()]),
            ];
            added.extend(rules.map(|rule| Derived { rule, source }));
            pairs
                .entry((role, filler))
                .or_default()
                .extend([(own, count.saturating_add(1), source), (tight, count, source)]);
        }
    }
    let mut relevant = Vec::new();
    for ((role, filler), bounds) in pairs {
        let (_, threshold, source) =
            bounds.iter().copied().max_by_key(|&(_, count, _)| count).expect("a pair has a bound");
        let path = Path::star(role);
        let mark = symbols.concept(Meaning::AtMost(threshold, path, filler));
        added.extend(bounds.iter().map(|&(trigger, _, source)| Derived {
            rule: Rule::implies([trigger], [mark.positive()]),
            source,
        }));
        let rules = [
            Rule::forall(mark.positive(), role, mark.positive()),
            Rule::AtMost { trigger: mark, count: threshold, path, filler },
        ];
        added.extend(rules.map(|rule| Derived { rule, source }));
        let bounds = bounds.into_iter().map(|(trigger, count, _)| (trigger, count)).collect();
        relevant.push(Relevant { role, filler, bounds, mark, threshold, source });
    }
    Rc::new(Sticky { normal, symbols, added, relevant })
}
