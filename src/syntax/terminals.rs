//! Parsers of single tokens, which note what was expected where the parse got furthest.

use chumsky::extra::SimpleState;
use chumsky::input::{InputRef, Stream};
use chumsky::prelude::*;

use super::diagnostic::Diagnostic;
use super::token::{Keyword, Kind, Symbol, Token};
use super::tree::{Node, NodeId};

/// How many brackets, negations and quantifiers may enclose a concept.
pub const NESTING_LIMIT: usize = 50_000;

/// The input owns its tokens, so that a parser outlives every line.
type Tokens = Stream<std::vec::IntoIter<Token>>;
pub type Extra = extra::Full<EmptyErr, SimpleState<Progress>, ()>;
pub type Rule<T> = Boxed<'static, 'static, Tokens, T, Extra>;

/// A parser of tokens.
pub trait Parses<T>: Parser<'static, Tokens, T, Extra> + Clone + 'static {}
impl<T, P: Parser<'static, Tokens, T, Extra> + Clone + 'static> Parses<T> for P {}

/// Something that could have come next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    Keyword(Keyword),
    Symbol(Symbol),
    Phrase(&'static str),
}

pub const CONCEPT: Wanted = Wanted::Phrase("a concept");
pub const ATOM: Wanted = Wanted::Phrase("an atom such as `A(a)` or `r(a, b)`");
pub const AXIOM: Wanted = Wanted::Phrase("an axiom such as `A <= exists r.B`");

/// The nodes built so far, and the furthest failure.
#[derive(Default)]
pub struct Progress {
    pub nodes: Vec<Node>,
    depth: usize,
    too_deep: Option<usize>,
    /// Failures are noted only on a second pass over a line that did not parse.
    is_noting: bool,
    pub furthest: usize,
    wanted: Vec<Wanted>,
}

impl Progress {
    pub fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        NodeId::new(self.nodes.len() - 1)
    }

    #[inline]
    fn note(&mut self, position: usize, wanted: Wanted) {
        if self.is_noting && position >= self.furthest {
            if position > self.furthest {
                self.wanted.clear();
            }
            self.furthest = position;
            if !self.wanted.contains(&wanted) {
                self.wanted.push(wanted);
            }
        }
    }
}

type Cursor<'parse> = InputRef<'static, 'parse, Tokens, Extra>;

/// One token that passes the test.
pub fn token(wanted: Wanted, test: impl Fn(Kind) -> bool + Clone + 'static) -> impl Parses<Token> {
    custom(move |input: &mut Cursor<'_>| {
        let position = *input.cursor().inner();
        input.next().filter(|token| test(token.kind)).ok_or_else(|| {
            input.state().note(position, wanted);
            EmptyErr::default()
        })
    })
}

pub fn keyword(word: Keyword) -> impl Parses<Token> {
    token(Wanted::Keyword(word), move |kind| kind == Kind::Keyword(word))
}

pub fn symbol(sign: Symbol) -> impl Parses<Token> {
    token(Wanted::Symbol(sign), move |kind| kind == Kind::Symbol(sign))
}

/// A keyword, or the sign that means the same.
pub fn operator(word: Keyword, sign: Symbol) -> impl Parses<Token> {
    token(Wanted::Keyword(word), move |kind| {
        kind == Kind::Keyword(word) || kind == Kind::Symbol(sign)
    })
}

pub fn name(description: &'static str) -> impl Parses<Token> {
    token(Wanted::Phrase(description), Kind::is_name)
}

pub fn of_kind(description: &'static str, wanted: Kind) -> impl Parses<Token> {
    token(Wanted::Phrase(description), move |kind| kind == wanted)
}

pub fn line_end() -> impl Parses<()> {
    let never = token(Wanted::Phrase("the end of the line"), |_| false);
    end().or(never.ignored())
}

/// Names a whole phrase in error messages, in place of each token that may start it.
pub fn phrase<T: 'static>(wanted: Wanted, rule: impl Parses<T>) -> impl Parses<T> {
    token(wanted, |_| false).or_not().ignore_then(rule)
}

/// Counts one level of nesting while `rule` runs.
pub fn nested<T: 'static>(rule: impl Parses<T>) -> impl Parses<T> {
    custom(move |input: &mut Cursor<'_>| {
        let position = *input.cursor().inner();
        let progress = input.state();
        if progress.depth > NESTING_LIMIT || progress.too_deep.is_some() {
            progress.too_deep.get_or_insert(position);
            return Err(EmptyErr::default());
        }
        progress.depth += 1;
        let parsed = input.parse(&rule);
        input.state().depth -= 1;
        parsed
    })
}

/// Tries a rule on the tokens, and says how far it came.
pub fn attempt<T>(rule: &Rule<T>, tokens: &[Token], is_noting: bool) -> (Option<T>, Progress) {
    let mut state = SimpleState(Progress { is_noting, ..Progress::default() });
    let input = Stream::from_iter(Vec::from(tokens));
    (rule.parse_with_state(input, &mut state).into_output(), state.0)
}

/// Parses all of `tokens`, which end at the byte `end` of `text`.
pub fn run<T>(
    rule: &Rule<T>,
    tokens: &[Token],
    text: &str,
    end: usize,
) -> Result<(T, Vec<Node>), Diagnostic> {
    let span = |position: usize| tokens.get(position).map_or(end..end, |token| token.span());
    match attempt(rule, tokens, false) {
        (_, Progress { too_deep: Some(position), .. }) => {
            let message = format!("this is nested more than {NESTING_LIMIT} levels deep");
            Err(Diagnostic::new(span(position), message).with_help("give the inner parts names"))
        }
        (Some(parsed), progress) => Ok((parsed, progress.nodes)),
        (None, _) => {
            let Progress { furthest, wanted, .. } = attempt(rule, tokens, true).1;
            let error = Diagnostic::new(span(furthest), unexpected(&wanted, &text[span(furthest)]));
            Err(suggest(error, &wanted, tokens, furthest, text))
        }
    }
}

fn unexpected(wanted: &[Wanted], found: &str) -> String {
    let whole = [AXIOM, ATOM, CONCEPT].into_iter().find(|whole| wanted.contains(whole));
    let mut shown: Vec<Wanted> = whole.map_or_else(|| wanted.to_vec(), |whole| vec![whole]);
    // Nearly every name could go on as a role, which is seldom what was meant.
    let is_aside = |wanted: &Wanted| match *wanted {
        Wanted::Keyword(word) => !matches!(word, Keyword::And | Keyword::Or | Keyword::Over),
        Wanted::Symbol(sign) => {
            matches!(sign, Symbol::Minus | Symbol::Star | Symbol::Plus | Symbol::Caret)
        }
        Wanted::Phrase(_) => false,
    };
    if !shown.iter().all(is_aside) {
        shown.retain(|wanted| !is_aside(wanted));
    }
    let describe = |wanted: &Wanted| match *wanted {
        Wanted::Keyword(word) => format!("`{}`", word.text()),
        Wanted::Symbol(sign) => format!("`{}`", sign.text()),
        Wanted::Phrase(phrase) => phrase.to_owned(),
    };
    let mut list: Vec<String> = shown.iter().map(describe).collect();
    let last = list.pop().unwrap_or_else(|| "something else".into());
    let list = if list.is_empty() { last } else { format!("{} or {last}", list.join(", ")) };
    match found.chars().take(40).collect::<String>() {
        found if found.is_empty() => format!("expected {list}, but the line ends"),
        found => format!("expected {list}, found `{found}`"),
    }
}

/// Looks for a misspelt keyword at the failure, or just before it, where it passed as a name.
fn suggest(
    error: Diagnostic,
    wanted: &[Wanted],
    tokens: &[Token],
    position: usize,
    text: &str,
) -> Diagnostic {
    let word_at = |position: usize| {
        let token = tokens.get(position).filter(|token| token.kind == Kind::Word);
        token.map_or("", |token| token.text(text))
    };
    let before = position.checked_sub(1).and_then(|before| tokens.get(before));
    if matches!(before, Some(Token { kind: Kind::Keyword(word), .. }) if word.is_prefix())
        && wanted.contains(&Wanted::Symbol(Symbol::Unequal))
    {
        return error.with_help("in an atom a concept goes in parentheses: `(exists r.B)(a)`");
    }
    let expected = wanted.iter().filter_map(|wanted| match wanted {
        Wanted::Keyword(word) => Some(word.text()),
        _ => None,
    });
    let error = error.suggesting(word_at(position), expected);
    if error.help.is_some() || position == 0 {
        return error;
    }
    let leading = Keyword::ALL.iter().filter(|word| {
        word.is_prefix() || position == 1 && !word.is_connective() && word.text().len() > 4
    });
    error.suggesting(word_at(position - 1), leading.map(|word| word.text()))
}
