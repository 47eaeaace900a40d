//! Stickiness (paper, section 2.4): an at-most bound over a closure passes to all successors.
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

pub fn stickify(normal: Normal) -> Rc<Sticky> {
    let mut added = Vec::new();
    let mut pairs: OrderedMap<(Role, Lit), Vec<(Var, u64, Source)>> = OrderedMap::default();
    for &Derived { ref rule, source } in &normal.rules {
        let &Rule::AtMost { trigger, count, path, filler } = rule else { continue };
        if path.closure == Closure::Star {
            pairs.entry((path.role, filler)).or_default().push((trigger, count, source));
        } else if normal.hierarchy.is_transitive(path.role) {
            // The closure of a transitive role adds only the element itself.
            pairs.entry((path.role, filler)).or_default().push((
                trigger,
                count.saturating_add(1),
                source,
            ));
        }
    }
    let mut symbols = normal.symbols.clone();
    for &Derived { ref rule, source } in &normal.rules {
        if let &Rule::AtMost {
            trigger,
            count,
            path: Path { role, closure: Closure::Single },
            filler,
        } = rule
            && normal.hierarchy.is_transitive(role)
        {
            let tight = symbols.concept(Meaning::AtMost(count, Path::star(role), filler));
            let rules = [
                Rule::implies([trigger], [filler, tight.positive()]),
                Rule::forall(trigger.positive(), role, trigger.positive()),
            ];
            added.extend(rules.map(|rule| Derived { rule, source }));
            pairs.entry((role, filler)).or_default().push((tight, count, source));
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
