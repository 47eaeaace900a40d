//! Roles, terms and concepts.

use chumsky::input::MapExtra;
use chumsky::prelude::*;

use super::{parenthesised, set};
use crate::logic::Closure;
use crate::syntax::terminals::{
    CONCEPT, Extra, Parses, Rule, Wanted, keyword, name, nested, of_kind, operator, symbol, token,
};
use crate::syntax::token::{Keyword, Kind, Symbol, Token};
use crate::syntax::tree::{Node, NodeId, PathTree, Quantifier, TermTree};

/// Stores the node that `rule` builds.
pub(super) fn stored(rule: impl Parses<Node>) -> impl Parses<NodeId> {
    rule.map_with(|node, extra: &mut MapExtra<'static, '_, _, Extra>| extra.state().add(node))
}

fn is_connective(kind: Kind) -> bool {
    matches!(kind, Kind::Keyword(word) if word.is_connective())
}

/// `inverse r` or `inverse(r)`.
fn worded_inverse() -> impl Parses<PathTree> {
    let bare = token(Wanted::Phrase("a role"), |kind| kind.is_name() && !is_connective(kind));
    keyword(Keyword::Inverse)
        .ignore_then(bare.or(parenthesised(name("a role"))))
        .map(|name| PathTree { name, inverse: true, closure: Closure::Single })
}

/// `r`, `r-` or `r^-`.
fn marked_role() -> impl Parses<PathTree> {
    let minus = symbol(Symbol::Caret).or_not().then(symbol(Symbol::Minus));
    name("a role").then(minus.or_not()).map(|(name, minus)| PathTree {
        name,
        inverse: minus.is_some(),
        closure: Closure::Single,
    })
}

pub(super) fn role() -> Rule<PathTree> {
    worded_inverse().or(marked_role()).boxed()
}

pub(super) fn closed(role: impl Parses<PathTree>) -> impl Parses<PathTree> {
    let mark = symbol(Symbol::Star).to(Closure::Star).or(symbol(Symbol::Plus).to(Closure::Plus));
    let closure = symbol(Symbol::Caret).or_not().ignore_then(mark).or_not();
    role.then(closure)
        .map(|(role, closure)| PathTree { closure: closure.unwrap_or(Closure::Single), ..role })
}

pub(super) fn term() -> Rule<TermTree> {
    let any = token(Wanted::Phrase("a name or a variable"), |kind| {
        kind.is_name() || kind == Kind::Variable
    });
    let simple = any.map(|token| match token.kind {
        Kind::Variable => TermTree::Variable(token),
        _ => TermTree::Name(token),
    });
    let number = symbol(Symbol::Minus)
        .or_not()
        .then(of_kind("a value", Kind::Number))
        .map(|(minus, digits)| TermTree::Number { negative: minus.is_some(), digits });
    let text = of_kind("a value", Kind::Text);
    let subtag = token(Wanted::Phrase("a language"), |kind| kind.is_name() || kind == Kind::Number);
    let tag = name("a language")
        .foldl(symbol(Symbol::Minus).ignore_then(subtag).repeated(), |tag: Token, last: Token| {
            Token::new(Kind::Word, tag.span().start..last.span().end)
        });
    let tagged = text.clone().then_ignore(symbol(Symbol::At)).then(tag);
    let typed = text.clone().then_ignore(symbol(Symbol::Typed)).then(name("a datatype"));
    choice((
        simple,
        number,
        tagged.map(|(text, tag)| TermTree::Tagged(text, tag)),
        typed.map(|(text, datatype)| TermTree::Typed(text, datatype)),
        text.map(TermTree::Text),
    ))
    .boxed()
}

/// A concept name, `top` or `bottom`.
pub(super) fn named_concept(name: Token) -> Node {
    match name.kind {
        Kind::Keyword(Keyword::Top | Keyword::Thing) | Kind::Symbol(Symbol::Top) => Node::Top,
        Kind::Keyword(Keyword::Bottom | Keyword::Nothing) | Kind::Symbol(Symbol::Bottom) => {
            Node::Bottom
        }
        _ => Node::Name(name),
    }
}

pub(super) fn is_concept_name(kind: Kind) -> bool {
    match kind {
        Kind::Keyword(word) => !word.is_prefix(),
        Kind::Symbol(sign) => matches!(sign, Symbol::Top | Symbol::Bottom),
        _ => kind.is_name(),
    }
}

/// `exists r.C` and its kin.
fn quantified(unary: impl Parses<NodeId>) -> impl Parses<Node> {
    let number = of_kind("a number", Kind::Number);
    let filler = symbol(Symbol::Dot).ignore_then(unary);
    let plain = operator(Keyword::Exists, Symbol::Exists).to(Quantifier::Exists).or(operator(
        Keyword::Forall,
        Symbol::Forall,
    )
    .to(Quantifier::Forall));
    let counted = |word, sign| operator(word, sign).ignore_then(number.clone());
    let counting = choice((
        counted(Keyword::AtLeast, Symbol::GreaterEqual).map(Quantifier::AtLeast),
        counted(Keyword::AtMost, Symbol::LessEqual).map(Quantifier::AtMost),
        counted(Keyword::Exactly, Symbol::Equal).map(Quantifier::Exactly),
    ));
    let filler = filler.or(stored(empty().to(Node::Top)));
    group((plain.or(counting), closed(role()), filler))
        .map(|(quantifier, path, filler)| Node::Restriction(quantifier, path, filler))
}

/// `r some C` and its kin.
fn manchester(role: impl Parses<PathTree>, unary: impl Parses<NodeId>) -> impl Parses<Node> {
    let counted = |word| keyword(word).ignore_then(of_kind("a number", Kind::Number));
    let counting = choice((
        counted(Keyword::Min).map(Quantifier::AtLeast),
        counted(Keyword::Max).map(Quantifier::AtMost),
        counted(Keyword::Exactly).map(Quantifier::Exactly),
    ));
    let optional = token(CONCEPT, |kind| !is_connective(kind))
        .rewind()
        .ignore_then(unary.clone())
        .or(stored(empty().to(Node::Top)));
    let value = stored(term().map(|term| Node::OneOf(vec![term])));
    let tail = choice((
        keyword(Keyword::Some).to(Quantifier::Exists).then(unary.clone()).map(Some),
        keyword(Keyword::Only).to(Quantifier::Forall).then(unary).map(Some),
        keyword(Keyword::Value).to(Quantifier::Exists).then(value).map(Some),
        counting.then(optional).map(Some),
        keyword(Keyword::HasSelf).to(None),
    ));
    closed(role).then(tail).map(|(path, tail)| match tail {
        Some((quantifier, filler)) => Node::Restriction(quantifier, path, filler),
        None => Node::HasSelf(path),
    })
}

/// One operand, or several with `separator` between them.
fn joined(
    operand: impl Parses<NodeId>,
    separator: impl Parses<Token>,
    join: fn(Vec<NodeId>) -> Node,
) -> impl Parses<NodeId> {
    let others = separator.ignore_then(operand.clone()).repeated().collect::<Vec<_>>();
    operand.then(others).map_with(
        move |(first, mut parts), extra: &mut MapExtra<'static, '_, _, Extra>| {
            if parts.is_empty() {
                return first;
            }
            parts.insert(0, first);
            extra.state().add(join(parts))
        },
    )
}

pub(super) fn concept() -> Rule<NodeId> {
    let union_of = |unary: Rule<NodeId>| {
        let conjunction = joined(unary, operator(Keyword::And, Symbol::And), Node::And);
        joined(conjunction, operator(Keyword::Or, Symbol::Or), Node::Or).boxed()
    };
    let unary = recursive(|unary| {
        let unary: Rule<NodeId> = nested(unary).boxed();
        let name = token(CONCEPT, is_concept_name);
        let ends_operand = token(Wanted::Keyword(Keyword::And), |kind| {
            matches!(kind, Kind::Symbol(Symbol::Close) | Kind::Keyword(Keyword::And | Keyword::Or))
        });
        let node = choice((
            // The commonest case comes first, to spare it all tries at a restriction.
            name.clone().then_ignore(ends_operand.rewind()).map(named_concept),
            operator(Keyword::Not, Symbol::Not).ignore_then(unary.clone()).map(Node::Not),
            quantified(unary.clone()).boxed(),
            manchester(worded_inverse(), unary.clone()).boxed(),
            name.clone().rewind().ignore_then(manchester(marked_role(), unary.clone()).boxed()),
            name.map(named_concept),
            set(term()).map(Node::OneOf),
        ));
        parenthesised(union_of(unary)).or(stored(node))
    });
    union_of(unary.boxed())
}
