//! What each name stands for.

use super::{Describer, Phrase};
use crate::automaton::{AnchorId, LadderId, Purpose, ScopeId, Subject};
use crate::budget::deeper;
use crate::logic::{Concept, Path};
use crate::reduce::localize::Ending;
use crate::reduce::rule::{BOTTOM, Meaning, RegionId};
use crate::sat::{Lit, Var};

/// How many values of a region are shown.
const SAMPLES: usize = 2;

impl Describer<'_> {
    pub(super) fn spelled_out(&self, lit: Lit) -> Phrase {
        let (var, is_positive) = (lit.var(), lit.is_positive());
        let phrase = deeper(|| match self.meaning_of(var) {
            _ if lit == BOTTOM => Err(Phrase::tight(self.pick("bottom", "⊥"))),
            Some(&Meaning::Concept(concept, sign)) => {
                let is_loose =
                    matches!(self.normal.vocabulary[concept], Concept::And(_) | Concept::Or(_));
                let phrase = Phrase { text: self.printer.concept(concept), is_loose };
                Err(self.signed(phrase, sign == is_positive))
            }
            Some(&Meaning::Inner(role)) => {
                let kind = if is_positive { "inner" } else { "outer" };
                Err(Phrase::tight(format!("[by an {kind} {}-edge]", self.printer.role_name(role))))
            }
            Some(meaning) => Ok(self.of_meaning(var, meaning)),
            None => Ok(self.of_purpose(var)),
        });
        phrase.map_or_else(|signed| signed, |phrase| self.signed(phrase, is_positive))
    }

    fn of_meaning(&self, var: Var, meaning: &Meaning) -> Phrase {
        Phrase::tight(match *meaning {
            Meaning::Top => self.pick("top", "⊤").into(),
            Meaning::Name(name) => self.printer.name(name).into(),
            Meaning::Nominal(member) => format!("{{{}}}", self.member(member)),
            Meaning::And(ref parts) => return self.junction(parts.iter().copied(), true),
            Meaning::Exists(path, filler) => self.at_least(1, path, filler),
            Meaning::Forall(path, filler) => {
                self.restriction("forall ", "∀", &self.printer.path(path), filler)
            }
            Meaning::AtLeast(count, path, filler) => self.at_least(count, path, filler),
            Meaning::AtMost(count, path, filler) => self.at_most(count, path, filler),
            _ => format!("[{}]", self.in_words(var, meaning)),
        })
    }

    fn in_words(&self, var: Var, meaning: &Meaning) -> String {
        match *meaning {
            Meaning::Object => "an object".into(),
            Meaning::Value => "a value".into(),
            Meaning::Region(region) => self.values(region),
            Meaning::Type(ref names) => {
                let names: Vec<_> = names.iter().map(|&name| self.printer.name(name)).collect();
                format!("of type {{{}}}", names.join(", "))
            }
            Meaning::Digit(position) => format!("bit {position} of a disjoint class"),
            Meaning::Shade(of, number) => format!("shade {} of {}", number + 1, self.literal(of)),
            Meaning::Anchor(None, number) => format!("global anchor {}", number + 1),
            Meaning::Anchor(Some(scope), number) => {
                format!("anchor {} of {}", number + 1, self.scope(scope))
            }
            Meaning::AnyAnchor(scope) => self.any_anchor(scope),
            Meaning::Hops(own, most) => {
                format!("{} past at most {most} anchors", self.literal(own.positive()))
            }
            Meaning::Inside(scope) => format!("under {}", self.scope(scope)),
            Meaning::Inherited(scope) => format!("inherits {}", self.scope(scope)),
            Meaning::Opens(scope) => format!("opens {}", self.scope(scope)),
            Meaning::Enclosed(inner, outer) => {
                format!("{} opened under {}", self.scope(inner), self.scope(outer))
            }
            Meaning::Behind(scope, other) => {
                format!("behind {} that is under {}", self.any_anchor(scope), self.scope(other))
            }
            Meaning::Label(ref fragment) if self.uncut.contains(&var) => {
                format!("{}; not through an anchor", self.rooted(fragment))
            }
            Meaning::Label(ref fragment) => self.rooted(fragment),
            Meaning::Somewhere(ref fragment) => format!("somewhere {}", self.fragment(fragment)),
            Meaning::Helper(words) => self.helper(var, words),
            _ => self.meaning(var),
        }
    }

    fn helper(&self, var: Var, words: &str) -> String {
        let mut roles = self.stage.iter().flat_map(|stage| &stage.edge_roles);
        if let Some((&role, _)) = roles.find(|&(_, &own)| own == var) {
            return format!("by an edge of {}", self.printer.role(role));
        }
        let is_alike = |other: &&Meaning| matches!(other, Meaning::Helper(same) if *same == words);
        match self.symbols.meanings[..var.index()].iter().filter(is_alike).count() {
            0 => words.into(),
            earlier => format!("{words}, no. {}", earlier + 1),
        }
    }

    fn values(&self, region: RegionId) -> String {
        let regions = self.normal.sorts.iter().flat_map(|sorts| sorts.regions.get(region.index()));
        let samples = regions.flat_map(|(_, region)| region.values().take(SAMPLES));
        let samples: Vec<String> = samples.map(|value| self.printer.value(&value)).collect();
        match samples.as_slice() {
            [only] => format!("the value {only}"),
            _ => format!("a value like {}", samples.join(", ")),
        }
    }

    fn any_anchor(&self, scope: Option<ScopeId>) -> String {
        scope.map_or("a global anchor".into(), |it| format!("an anchor of {}", self.scope(it)))
    }

    /// A scope, as the bound that its regions keep.
    pub fn scope(&self, scope: ScopeId) -> String {
        let Some(anchored) = self.anchored else { return "a bound".into() };
        let region = &anchored.regions[scope.index()];
        self.at_most(region.count as u64, Path::star(region.role), region.filler)
    }

    pub fn anchor(&self, anchor: AnchorId) -> String {
        let Some(anchored) = self.anchored else { return "an anchor".into() };
        let anchor = &anchored.anchors[anchor.index()];
        let unnamed = || self.meaning(anchor.marker).trim_matches(['[', ']']).to_owned();
        anchor.home.map_or_else(unnamed, |home| self.member(home))
    }

    /// What the ladder keeps from going on for ever, as a plural noun: "outer r-edges".
    pub fn descents(&self, ladder: LadderId) -> String {
        let Some(stage) = self.stage else { return "descents".into() };
        match stage.endings[ladder.index()] {
            Ending::Safety(role) => format!("outer {}-edges", self.printer.role(role)),
            Ending::Eventuality(id) => {
                let own = stage.labelled.anchored.eventualities[id.index()].own;
                format!("steps to meet {}", self.meaning(own))
            }
        }
    }

    /// What it means to stand on a rung.
    pub fn rung(&self, ladder: LadderId, rung: usize) -> String {
        format!("at most {rung} more {}", self.descents(ladder))
    }

    /// A variable that the automaton has added.
    fn of_purpose(&self, var: Var) -> Phrase {
        let Some(test) = self.test else { return Phrase::tight("[internal]") };
        let automaton = test.automaton();
        let words = match (automaton.purposes.get(&var), &automaton.subjects[var.index()]) {
            (Some(Purpose::Arrived(guards, to)), _) => {
                format!("{} if its edge is {}", self.literal(*to), self.guards(guards))
            }
            (Some(Purpose::Leaving(guards, from)), _) => {
                return self.junction(guards.iter().copied().chain([from.positive()]), true);
            }
            (Some(&Purpose::Below(ladder, rung)), _) => {
                format!("parent: {}", self.rung(ladder, rung))
            }
            (Some(&Purpose::Guess(anchor, of)), _) => {
                format!("guess: {} has {}", self.anchor(anchor), self.literal(of.positive()))
            }
            (Some(&Purpose::Once(anchor)), _) => format!("counts {} once", self.anchor(anchor)),
            (Some(&Purpose::Other(anchor)), _) => format!("other than {}", self.anchor(anchor)),
            (None, &Subject::Request(Some(member), lit)) => {
                format!("guess: {} has {}", self.member(member), self.literal(lit))
            }
            (None, &Subject::Request(None, lit)) => return self.phrase(lit),
            (None, _) => test.rung_of(var).map_or("internal".into(), |(of, at)| self.rung(of, at)),
        };
        Phrase::tight(format!("[{words}]"))
    }
}
