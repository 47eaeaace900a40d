//! Holds the parser against `grammar/script.ebnf`, in both directions, and fuzzes it.

use std::collections::BTreeSet;
use std::iter::Peekable;

use proptest::prelude::Rng as _;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::index::Map;
use crate::syntax::parser::GRAMMAR;
use crate::syntax::terminals::attempt;
use crate::syntax::testing::try_parse;
use crate::syntax::{Keyword, Kind, Mode, STATEMENTS, Script, Symbol};

const EBNF: &str = include_str!("../../../grammar/script.ebnf");

/// Seeded choices.
pub struct Dice(TestRng);

impl Dice {
    pub fn new() -> Self {
        Self(TestRng::deterministic_rng(RngAlgorithm::XorShift))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0.next_u32() as usize % bound
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }
}

enum Form {
    Literal(&'static str),
    Reference(&'static str),
    Sequence(Vec<Form>),
    Choice(Vec<Form>),
    Optional(Box<Form>),
    Repeated(Box<Form>),
}

type Words = Peekable<std::vec::IntoIter<&'static str>>;

struct Ebnf(Map<&'static str, Form>);

impl Ebnf {
    fn read() -> Self {
        let (mut rest, mut words) = (EBNF.split_once("*)").unwrap().1.trim(), Vec::new());
        while let Some(first) = rest.chars().next() {
            let length = match first {
                '"' => rest[1..].find('"').unwrap() + 2,
                _ => rest.find(|c: char| !c.is_alphabetic()).unwrap().max(1),
            };
            words.push(&rest[..length]);
            rest = rest[length..].trim_start();
        }
        let (mut words, mut rules) = (words.into_iter().peekable(), Map::default());
        while let Some(name) = words.next() {
            assert_eq!(words.next(), Some("="));
            rules.insert(name, choice(&mut words, ";"));
        }
        Self(rules)
    }

    /// Once the fuel is spent, first alternatives and no repetitions bring it to an end.
    fn generate(&self, form: &Form, dice: &mut Dice, words: &mut Vec<&'static str>) {
        let has_fuel = words.len() < 14;
        match form {
            Form::Literal(text) => words.push(text),
            Form::Reference("NAME") => words.push(dice.pick(&["A", "r", "'a b'", "<urn:x>"])),
            Form::Reference("VARIABLE") => words.push("?x"),
            Form::Reference("NUMBER") => words.push("2"),
            Form::Reference("TEXT") => words.push("\"t\""),
            Form::Reference("IRI") => words.push("<urn:x>"),
            Form::Reference(rule) => self.generate(&self.0[rule], dice, words),
            Form::Sequence(parts) => parts.iter().for_each(|part| self.generate(part, dice, words)),
            Form::Choice(parts) => {
                let chosen = if has_fuel { dice.below(parts.len()) } else { 0 };
                self.generate(&parts[chosen], dice, words);
            }
            Form::Optional(part) | Form::Repeated(part) => {
                let most = if matches!(form, Form::Optional(_)) { 1 } else { 2 };
                let times = if has_fuel { dice.pick(&[0, 0, 1, most]) } else { 0 };
                (0..times).for_each(|_| self.generate(part, dice, words));
            }
        }
    }

    fn sentence(&self, dice: &mut Dice) -> Vec<&'static str> {
        let Form::Choice(statements) = &self.0["statement"] else { unreachable!() };
        let (mut words, any) = (Vec::new(), dice.below(statements.len()));
        self.generate(&statements[dice.pick(&[0, any])], dice, &mut words);
        words
    }

    /// The positions at which a form can end that starts at one of `starts`.
    fn ends(&self, form: &Form, words: &[&str], starts: BTreeSet<usize>) -> BTreeSet<usize> {
        let step = |test: &dyn Fn(&str) -> bool| {
            let fits = |start: &&usize| words.get(**start).is_some_and(|word| test(word));
            starts.iter().filter(fits).map(|start| start + 1).collect()
        };
        match form {
            _ if starts.is_empty() => starts,
            Form::Literal(text) => step(&|word| word == *text),
            Form::Reference("NAME") => step(&|w| w.starts_with(char::is_alphabetic) || w.len() > 4),
            Form::Reference("VARIABLE") => step(&|word| word == "?x"),
            Form::Reference("NUMBER") => step(&|word| word == "2"),
            Form::Reference("TEXT") => step(&|word| word == "\"t\""),
            Form::Reference("IRI") => step(&|word| word == "<urn:x>"),
            Form::Reference(rule) => self.ends(&self.0[rule], words, starts),
            Form::Sequence(parts) => {
                parts.iter().fold(starts, |at, part| self.ends(part, words, at))
            }
            Form::Choice(parts) => {
                parts.iter().flat_map(|part| self.ends(part, words, starts.clone())).collect()
            }
            Form::Optional(part) => &self.ends(part, words, starts.clone()) | &starts,
            Form::Repeated(part) => {
                &self.ends(form, words, self.ends(part, words, starts.clone())) | &starts
            }
        }
    }
}

fn choice(words: &mut Words, end: &str) -> Form {
    let mut alternatives = vec![Vec::new()];
    loop {
        let form = match words.next().unwrap() {
            word if word == end => {
                return Form::Choice(alternatives.into_iter().map(Form::Sequence).collect());
            }
            "," => continue,
            "|" => {
                alternatives.push(Vec::new());
                continue;
            }
            "(" => choice(words, ")"),
            "[" => Form::Optional(Box::new(choice(words, "]"))),
            "{" => Form::Repeated(Box::new(choice(words, "}"))),
            word if word.starts_with('"') => Form::Literal(&word[1..word.len() - 1]),
            word => Form::Reference(word),
        };
        alternatives.last_mut().unwrap().push(form);
    }
}

/// Whether a statement has a shape that the parser takes, whatever its names stand for.
fn parses(text: &str) -> bool {
    let line = Script::new(text).next_line(|_| Mode::Logic).unwrap();
    let tokens = &line.tokens[..];
    let is_labelled = matches!(tokens, [label, colon, ..]
        if label.kind.is_name() && colon.kind == Kind::Symbol(Symbol::Colon));
    let body = &tokens[if is_labelled { 2 } else { 0 }..];
    let has_shape = GRAMMAR.with(|grammar| match &*line.word {
        "axiom" => attempt(&grammar.axiom, body, false).0.is_some(),
        "assert" => attempt(&grammar.atoms, tokens, false).0.is_some(),
        "query" => attempt(&grammar.query, tokens, false).0.is_some(),
        "prefix" => attempt(&grammar.prefix, tokens, false).0.is_some(),
        "label" | "opaque" => attempt(&grammar.annotation, tokens, false).0.is_some(),
        _ => attempt(&grammar.names, tokens, false).0.is_some(),
    });
    has_shape && line.fault.is_none()
}

fn terminals() -> Vec<&'static str> {
    let keywords = Keyword::ALL.iter().map(|word| word.text());
    keywords.chain(Symbol::ALL.iter().map(|sign| sign.text())).collect()
}

#[test]
fn the_grammar_has_every_keyword_and_symbol() {
    for text in terminals().into_iter().chain(STATEMENTS) {
        assert!(EBNF.contains(&format!("\"{text}\"")), "{text}");
    }
}

#[test]
fn what_the_grammar_generates_parses() {
    let (ebnf, mut dice) = (Ebnf::read(), Dice::new());
    for _ in 0..5000 {
        let text = ebnf.sentence(&mut dice).join(" ");
        assert!(parses(&text), "{text}");
    }
}

#[test]
fn what_parses_is_in_the_grammar() {
    let (ebnf, mut dice, terminals) = (Ebnf::read(), Dice::new(), terminals());
    let mut accepted = 0;
    for _ in 0..20_000 {
        let mut words = ebnf.sentence(&mut dice);
        let at = 1 + dice.below(words.len() - 1);
        let length = dice.below(2);
        words.splice(at..at + length, (dice.below(3) > 0).then(|| dice.pick(&terminals)));
        if parses(&words.join(" ")) {
            accepted += 1;
            let ends = ebnf.ends(&ebnf.0["statement"], &words, [0].into());
            assert!(ends.contains(&words.len()), "{}", words.join(" "));
        }
    }
    assert!(accepted > 1000);
}

#[test]
fn damaged_text_is_read_or_refused_at_a_real_place() {
    let (ebnf, mut dice) = (Ebnf::read(), Dice::new());
    let noise: Vec<char> =
        "\n\n\\'\"‘”<>#:?-–.(){}é\u{301}\u{200b}\u{1b}\0⁻¹²=9u".chars().collect();
    for _ in 0..20_000 {
        let joint = dice.pick(&[" ", " ", ""]);
        let words = ebnf.sentence(&mut dice);
        let mut text: Vec<char> =
            format!("{} {}", words[0], words[1..].join(joint)).chars().collect();
        for _ in 0..dice.below(4) {
            text.insert(dice.below(text.len() + 1), dice.pick(&noise));
        }
        let text = String::from_iter(text);
        if let Err(error) = try_parse(&text) {
            assert!(text.get(error.span).is_some(), "{text:?}");
        }
    }
}
