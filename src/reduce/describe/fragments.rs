//! Fragments as lists of atoms, with the labels inside them spelled out.

use super::Describer;
use crate::automaton::TRUE;
use crate::reduce::fragment::{Fragment, HERE, Tie, TieKind};
use crate::reduce::rule::Meaning;

const VARIABLES: [&str; 6] = ["x", "y", "z", "u", "v", "w"];

impl Describer<'_> {
    /// The atoms of a fragment that may match anywhere.
    pub fn fragment(&self, fragment: &Fragment) -> String {
        self.atoms(fragment, "?x")
    }

    /// The atoms of a fragment, with a dot for the element at which it matches.
    pub fn rooted(&self, fragment: &Fragment) -> String {
        self.atoms(fragment, self.pick(".", "·"))
    }

    fn atoms(&self, fragment: &Fragment, here: &str) -> String {
        let flat = self.flattened(fragment);
        let term = |variable: usize| match VARIABLES.get(variable) {
            _ if variable == HERE => here.to_owned(),
            Some(name) => format!("?{name}"),
            None => format!("?x{variable}"),
        };
        let ties = flat.ties.iter().map(|tie| {
            let role = self.printer.role_name(tie.role);
            let predicate = match tie.kind {
                TieKind::Edge => role.into_owned(),
                TieKind::Inner => format!("inner {role}"),
                TieKind::Outer => format!("outer {role}"),
                TieKind::Path => format!("{role}*"),
                TieKind::Bag => format!("same {role}-bag"),
            };
            format!("{predicate}({},{})", term(tie.from), term(tie.to))
        });
        let concepts = flat.concepts.iter().map(|&(at, it)| self.applied(it.positive(), &term(at)));
        let atoms: Vec<String> = ties.chain(concepts).collect();
        if atoms.is_empty() { self.applied(TRUE.positive(), here) } else { atoms.join(", ") }
    }

    /// The fragment with the atoms of each label in place of that label.
    fn flattened(&self, fragment: &Fragment) -> Fragment {
        let mut flat = Fragment { concepts: Vec::new(), ..fragment.clone() };
        let mut pending: Vec<_> = fragment.concepts.iter().rev().copied().collect();
        while let Some((at, name)) = pending.pop() {
            let Some(Meaning::Label(part)) = self.meaning_of(name) else {
                flat.concepts.extend((!flat.concepts.contains(&(at, name))).then_some((at, name)));
                continue;
            };
            let shift = flat.size - 1;
            let moved = |variable| if variable == HERE { at } else { variable + shift };
            flat.size += part.size - 1;
            let ties = part.ties.iter();
            flat.ties.extend(ties.map(|it| Tie { from: moved(it.from), to: moved(it.to), ..*it }));
            pending.extend(part.concepts.iter().rev().map(|&(at, name)| (moved(at), name)));
        }
        flat
    }
}
