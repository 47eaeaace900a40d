//! The names, clauses and rules of any stage as text in the user's vocabulary.
//!
//! A name that stands for a concept is shown as that concept. Any other is shown in square
//! brackets: a label as its fragment, such as `[r(·,?y), B(?y)]`, and the rest in a few words.

mod choices;
mod cutter;
mod fragments;
mod fresh;
mod instance;
mod names;
mod problem;

pub use choices::Guesses;
pub use fresh::{FreshNames, add_variable};
pub use problem::Writer;

use super::localize::Localized;
use super::nominals::Anchored;
use super::normalise::{Member, Normal};
use super::rule::{BOTTOM, Meaning, Rule, Symbols, TOP};
use crate::automaton::{Emptiness, MemberId};
use crate::index::{OrderedMap, Set};
use crate::logic::{Path, Role};
use crate::sat::{Lit, Var};
use crate::syntax::{Names, Printer, Style};

/// Text, with whether it needs brackets to be a part of a concept.
struct Phrase {
    text: String,
    is_loose: bool,
}

impl Phrase {
    fn tight(text: impl Into<String>) -> Self {
        Self { text: text.into(), is_loose: false }
    }

    fn enclosed(self) -> String {
        if self.is_loose { format!("({})", self.text) } else { self.text }
    }
}

/// Prints the things of one stage, and of those before it.
pub struct Describer<'a> {
    pub printer: Printer<'a>,
    style: Style,
    normal: &'a Normal,
    symbols: &'a Symbols,
    anchored: Option<&'a Anchored>,
    stage: Option<&'a Localized>,
    test: Option<&'a Emptiness<'a>>,
    /// The labels of cyclic blocks that have a twin which may come apart at an anchor.
    uncut: Set<Var>,
    /// The names to show in place of meanings.
    aliases: OrderedMap<Var, String>,
}

impl<'a> Describer<'a> {
    /// For the normal form, or with their symbols the sticky form.
    pub fn new(normal: &'a Normal, symbols: &'a Symbols, names: &'a Names, style: Style) -> Self {
        let printer = Printer::new(&normal.vocabulary, style).with_names(names);
        let (anchored, stage, test, uncut, aliases) = Default::default();
        Self { printer, style, normal, symbols, anchored, stage, test, uncut, aliases }
    }

    pub fn of_anchored(anchored: &'a Anchored, names: &'a Names, style: Style) -> Self {
        let earlier = Self::new(anchored.normal(), &anchored.symbols, names, style);
        Self { anchored: Some(anchored), ..earlier }
    }

    /// For all stages, and for the variables that the test has added so far.
    pub fn of_test(
        stage: &'a Localized,
        test: &'a Emptiness<'a>,
        names: &'a Names,
        style: Style,
    ) -> Self {
        let meaning = |lit: Lit| &stage.symbols.meanings[lit.var().index()];
        let twins = stage.labelled.label_rules.iter().filter_map(|derived| match &derived.rule {
            Rule::Clause(clause) => match clause[..] {
                [body, head] if meaning(body) == meaning(head) => Some(body.var()),
                _ => None,
            },
            _ => None,
        });
        Self {
            symbols: &stage.symbols,
            stage: Some(stage),
            test: Some(test),
            uncut: twins.collect(),
            ..Self::of_anchored(&stage.labelled.anchored, names, style)
        }
    }

    /// The same describer, but showing these names as given rather than by what they mean.
    pub fn with_aliases(self, aliases: OrderedMap<Var, String>) -> Self {
        Self { aliases, ..self }
    }

    pub fn aliases(&self) -> impl ExactSizeIterator<Item = (Var, &str)> {
        self.aliases.iter().map(|(&var, alias)| (var, alias.as_str()))
    }

    fn pick(&self, portable: &'static str, unicode: &'static str) -> &'static str {
        if self.style == Style::Portable { portable } else { unicode }
    }

    fn meaning_of(&self, var: Var) -> Option<&'a Meaning> {
        self.symbols.meanings.get(var.index())
    }

    /// What the name stands for, even if it has an alias.
    pub fn meaning(&self, var: Var) -> String {
        self.spelled_out(var.positive()).text
    }

    pub fn literal(&self, lit: Lit) -> String {
        self.phrase(lit).text
    }

    fn phrase(&self, lit: Lit) -> Phrase {
        match self.aliases.get(&lit.var()) {
            Some(alias) => self.signed(Phrase::tight(alias), lit.is_positive()),
            None => self.spelled_out(lit),
        }
    }

    fn signed(&self, phrase: Phrase, is_positive: bool) -> Phrase {
        match is_positive {
            true => phrase,
            false => Phrase::tight(format!("{}{}", self.pick("not ", "¬"), phrase.enclosed())),
        }
    }

    /// The literals joined by "and" or by "or", without those that change nothing.
    fn junction(&self, literals: impl Iterator<Item = Lit>, is_and: bool) -> Phrase {
        let (unit, joint) = match is_and {
            true => (TOP, self.pick(" and ", " ⊓ ")),
            false => (BOTTOM, self.pick(" or ", " ⊔ ")),
        };
        let mut known = Set::default();
        let mut parts: Vec<Phrase> =
            literals.filter(|&lit| lit != unit).map(|lit| self.phrase(lit)).collect();
        parts.retain(|part| known.insert(part.text.clone()));
        if parts.len() < 2 {
            return parts.pop().unwrap_or_else(|| self.phrase(unit));
        }
        let parts: Vec<String> = parts.into_iter().map(Phrase::enclosed).collect();
        Phrase { text: parts.join(joint), is_loose: true }
    }

    /// The conjunction of the literals.
    pub fn cube(&self, cube: &[Lit]) -> String {
        self.junction(cube.iter().copied(), true).text
    }

    /// The clause as an inclusion, with its negative literals on the left.
    pub fn clause(&self, clause: &[Lit]) -> String {
        let body = clause.iter().filter(|lit| !lit.is_positive()).map(|&lit| !lit);
        let head = clause.iter().copied().filter(|lit| lit.is_positive());
        self.inclusion(&self.junction(body, true).text, &self.junction(head, false).text)
    }

    pub fn inclusion(&self, left: &str, right: &str) -> String {
        format!("{left}{}{right}", self.pick(" <= ", " ⊑ "))
    }

    /// The rule as an inclusion. Its guards are those of the edge, as in `∃(inner r).A ⊑ B`.
    pub fn rule(&self, rule: &Rule) -> String {
        match *rule {
            Rule::Forall { trigger, role, ref guards, filler }
                if !trigger.is_positive() && !filler.is_positive() =>
            {
                let some = self.restriction("exists ", "∃", &self.edge(role, guards), !filler);
                self.inclusion(&some, &self.literal(!trigger))
            }
            _ => self.normal_rule(rule),
        }
    }

    /// The rule as in the normal form, which has no restriction on the left.
    pub fn normal_rule(&self, rule: &Rule) -> String {
        let (trigger, restriction) = match *rule {
            Rule::Clause(ref clause) => return self.clause(clause),
            Rule::Forall { trigger, role, ref guards, filler } => {
                (trigger, self.restriction("forall ", "∀", &self.edge(role, guards), filler))
            }
            Rule::AtLeast { trigger, count, path, filler } => {
                (trigger.positive(), self.at_least(count, path, filler))
            }
            Rule::AtMost { trigger, count, path, filler } => {
                (trigger.positive(), self.at_most(count, path, filler))
            }
        };
        self.inclusion(&self.literal(trigger), &restriction)
    }

    fn restriction(&self, word: &'static str, sign: &'static str, path: &str, to: Lit) -> String {
        format!("{}{path}.{}", self.pick(word, sign), self.phrase(to).enclosed())
    }

    pub fn at_least(&self, count: u64, path: Path, filler: Lit) -> String {
        let path = self.printer.path(path);
        match count {
            1 => self.restriction("exists ", "∃", &path, filler),
            _ => self.restriction("atleast ", "≥", &format!("{count} {path}"), filler),
        }
    }

    pub fn at_most(&self, count: u64, path: Path, filler: Lit) -> String {
        self.restriction("atmost ", "≤", &format!("{count} {}", self.printer.path(path)), filler)
    }

    /// What the guards ask of an edge, such as "inner".
    fn guards(&self, guards: &[Lit]) -> String {
        let word = |&guard: &Lit| match self.meaning_of(guard.var()) {
            Some(Meaning::Inner(_)) => if guard.is_positive() { "inner" } else { "outer" }.into(),
            Some(Meaning::Inherited(_)) if guard.is_positive() => "in-region".into(),
            _ => self.literal(guard),
        };
        guards.iter().map(word).collect::<Vec<String>>().join(" ")
    }

    /// A role, narrowed to the edges that have the guards.
    fn edge(&self, role: Role, guards: &[Lit]) -> String {
        match self.printer.role(role) {
            role if guards.is_empty() => role,
            role => format!("({} {role})", self.guards(guards)),
        }
    }

    /// A member of the core.
    pub fn member(&self, member: MemberId) -> String {
        match self.normal.members[member.index()] {
            Member::Individual(individual) => self.printer.individual(individual).into(),
            Member::Value(value) => self.printer.value(&self.normal.vocabulary[value]),
            Member::Someone => "someone".into(),
        }
    }

    /// The assertion that the member has the literal.
    pub fn fact(&self, member: MemberId, lit: Lit) -> String {
        self.applied(lit, &self.member(member))
    }

    fn applied(&self, lit: Lit, term: &str) -> String {
        let is_name = self.aliases.contains_key(&lit.var())
            || matches!(self.meaning_of(lit.var()), Some(Meaning::Name(_)));
        match self.literal(lit) {
            text if lit.is_positive() && (is_name || text.starts_with(['[', '{'])) => {
                format!("{text}({term})")
            }
            text => format!("({text})({term})"),
        }
    }
}
