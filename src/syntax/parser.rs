//! The grammar of `grammar/script.ebnf`, as parsers that are built once for each thread.

use chumsky::input::MapExtra;
use chumsky::prelude::*;

use super::terminals::{
    ATOM, AXIOM, CONCEPT, Extra, Parses, Rule, Wanted, attempt, keyword, line_end, name, nested,
    of_kind, operator, phrase, symbol, token,
};
use super::token::{Keyword, Kind, Symbol, Token};
use super::tree::{
    AtomShape, AtomTree, AxiomTree, Node, NodeId, PathTree, Quantifier, QueryTree, Relation,
    TermTree,
};
use crate::logic::{Characteristic, Closure};

/// The parsers of what may follow the first word of a line.
pub struct Grammar {
    pub names: Rule<Vec<Token>>,
    pub concept: Rule<NodeId>,
    pub axiom: Rule<AxiomTree>,
    pub atoms: Rule<Vec<AtomTree>>,
    pub disjuncts: Rule<Vec<Vec<AtomTree>>>,
    pub query: Rule<QueryTree>,
    pub prefix: Rule<(Option<Token>, Token)>,
    /// A name or a text, and a text.
    pub annotation: Rule<(Token, Token)>,
}

thread_local! {
    pub static GRAMMAR: Grammar = Grammar::new();
}

/// Whether the tokens parse as atoms, perhaps in several disjuncts.
pub fn are_atoms(tokens: &[Token]) -> bool {
    GRAMMAR.with(|grammar| attempt(&grammar.disjuncts, tokens, false).0.is_some())
}

/// Whether the tokens parse as an axiom, or get further as one than as a concept.
pub fn is_axiom(tokens: &[Token]) -> bool {
    GRAMMAR.with(|grammar| {
        let (axiom, concept) =
            (attempt(&grammar.axiom, tokens, true), attempt(&grammar.concept, tokens, true));
        axiom.0.is_some() || concept.0.is_none() && axiom.1.furthest > concept.1.furthest
    })
}

impl Grammar {
    fn new() -> Self {
        let concept = concept();
        let comma = token(Wanted::Symbol(Symbol::Comma), |kind| {
            matches!(kind, Kind::Symbol(Symbol::Comma | Symbol::And))
        });
        let bar = token(Wanted::Symbol(Symbol::Bar), |kind| {
            matches!(kind, Kind::Symbol(Symbol::Bar | Symbol::Or))
        });
        let atoms = atom(concept.clone()).separated_by(comma).at_least(1).collect::<Vec<_>>();
        let atoms = atoms.boxed();
        let disjuncts = atoms.clone().separated_by(bar).at_least(1).collect::<Vec<_>>().boxed();
        let variables = of_kind("a variable", Kind::Variable).separated_by(symbol(Symbol::Comma));
        let query = name("a name for the query")
            .then(parenthesised(variables.collect::<Vec<_>>()).or_not())
            .then_ignore(symbol(Symbol::Colon))
            .then(disjuncts.clone())
            .map(|((name, answers), disjuncts)| QueryTree {
                name,
                answers: answers.unwrap_or_default(),
                disjuncts,
            });
        let prefix = name("a prefix").or_not().then_ignore(symbol(Symbol::Colon));
        let text = of_kind("a text in double quotes", Kind::Text);
        Self {
            names: whole(list(name("a name"))),
            concept: whole(concept.clone()),
            axiom: phrase(AXIOM, axiom(concept)).boxed(),
            atoms: whole(atoms),
            disjuncts: whole(disjuncts),
            query: whole(query),
            prefix: whole(prefix.then(of_kind("an IRI in angle brackets", Kind::Iri))),
            annotation: whole(name("a name").then(text)),
        }
    }
}

fn whole<T: 'static>(rule: impl Parses<T>) -> Rule<T> {
    rule.then_ignore(line_end()).boxed()
}

fn list<T: 'static>(item: impl Parses<T>) -> impl Parses<Vec<T>> {
    item.separated_by(symbol(Symbol::Comma)).at_least(1).collect()
}

fn set<T: 'static>(item: impl Parses<T>) -> impl Parses<Vec<T>> {
    let items = item.separated_by(symbol(Symbol::Comma)).collect();
    items.delimited_by(symbol(Symbol::OpenSet), symbol(Symbol::CloseSet))
}

fn parenthesised<T: 'static>(inner: impl Parses<T>) -> impl Parses<T> {
    inner.delimited_by(symbol(Symbol::Open), symbol(Symbol::Close))
}

/// Stores the node that `rule` builds.
fn stored(rule: impl Parses<Node>) -> impl Parses<NodeId> {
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

fn role() -> Rule<PathTree> {
    worded_inverse().or(marked_role()).boxed()
}

fn closed(role: impl Parses<PathTree>) -> impl Parses<PathTree> {
    let mark = symbol(Symbol::Star).to(Closure::Star).or(symbol(Symbol::Plus).to(Closure::Plus));
    let closure = symbol(Symbol::Caret).or_not().ignore_then(mark).or_not();
    role.then(closure)
        .map(|(role, closure)| PathTree { closure: closure.unwrap_or(Closure::Single), ..role })
}

fn term() -> Rule<TermTree> {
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
fn named_concept(name: Token) -> Node {
    match name.kind {
        Kind::Keyword(Keyword::Top | Keyword::Thing) | Kind::Symbol(Symbol::Top) => Node::Top,
        Kind::Keyword(Keyword::Bottom | Keyword::Nothing) | Kind::Symbol(Symbol::Bottom) => {
            Node::Bottom
        }
        _ => Node::Name(name),
    }
}

fn is_concept_name(kind: Kind) -> bool {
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

fn concept() -> Rule<NodeId> {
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

fn atom(concept: Rule<NodeId>) -> impl Parses<AtomTree> {
    let pair = parenthesised(term().then_ignore(symbol(Symbol::Comma)).then(term()));
    let edge = closed(role()).then(pair).boxed();
    let class = choice((
        parenthesised(concept),
        stored(token(ATOM, |kind| kind.is_name() || is_concept_name(kind)).map(named_concept)),
        stored(set(term()).map(Node::OneOf)),
    ))
    .boxed();
    let not = operator(Keyword::Not, Symbol::Not);
    let complement = stored(not.clone().ignore_then(class.clone()).map(Node::Not));
    let member = |(class, term)| AtomShape::Concept(class, term);
    let compared = |sign| term().then_ignore(symbol(sign)).then(term());
    let shape = choice((
        not.ignore_then(edge.clone()).map(|(path, (from, to))| AtomShape::NotRole(path, from, to)),
        complement.then(parenthesised(term())).map(member),
        edge.map(|(path, (from, to))| AtomShape::Role(path, from, to)),
        class.then(parenthesised(term())).map(member),
        keyword(Keyword::Different).ignore_then(set(term())).map(AtomShape::Different),
        compared(Symbol::Equal).map(|(left, right)| AtomShape::Equal(left, right)),
        compared(Symbol::Unequal).map(|(left, right)| AtomShape::Different(vec![left, right])),
    ));
    phrase(ATOM, shape).map_with(|shape, extra| {
        let span: SimpleSpan = extra.span();
        AtomTree { shape, tokens: span.into_range() }
    })
}

fn inclusion() -> impl Parses<Relation> {
    let sign = token(Wanted::Symbol(Symbol::LessEqual), |kind| {
        matches!(kind, Kind::Symbol(Symbol::LessEqual | Symbol::Subsumed))
    });
    sign.or(keyword(Keyword::SubClassOf)).to(Relation::Inclusion)
}

fn relation() -> Rule<Relation> {
    choice((
        inclusion(),
        symbol(Symbol::Equivalent).or(keyword(Keyword::EquivalentTo)).to(Relation::Equivalence),
        keyword(Keyword::DisjointWith).to(Relation::Disjointness),
    ))
    .boxed()
}

fn characteristic() -> impl Parses<Characteristic> {
    let functional = keyword(Keyword::Functional);
    choice((
        keyword(Keyword::Transitive).to(Characteristic::Transitive),
        keyword(Keyword::Symmetric).to(Characteristic::Symmetric),
        keyword(Keyword::Asymmetric).to(Characteristic::Asymmetric),
        keyword(Keyword::Reflexive).to(Characteristic::Reflexive),
        keyword(Keyword::Irreflexive).to(Characteristic::Irreflexive),
        functional.clone().to(Characteristic::Functional),
        keyword(Keyword::Inverse).then(functional).to(Characteristic::InverseFunctional),
    ))
}

/// Each form runs to the end of the line, so that its first word can still be a name in another.
fn axiom(concept: Rule<NodeId>) -> impl Parses<AxiomTree> {
    let subproperty = keyword(Keyword::SubPropertyOf).to(Relation::Inclusion);
    let compose = operator(Keyword::Compose, Symbol::Compose);
    let chain = role().separated_by(compose).at_least(1).collect::<Vec<_>>();
    let roles = group((chain, relation().or(subproperty), role()))
        .map(|(chain, relation, role)| AxiomTree::Roles(chain, relation, role))
        .boxed();
    let bound = |word| keyword(word).ignore_then(role()).then_ignore(inclusion());
    let names = name("a concept name").separated_by(symbol(Symbol::Comma)).collect::<Vec<_>>();
    let types = keyword(Keyword::Types)
        .ignore_then(set(name("a concept name")).separated_by(symbol(Symbol::Comma)).collect())
        .then(keyword(Keyword::Over).ignore_then(names).or_not())
        .filter(|(allowed, names): &(Vec<_>, Option<_>)| !allowed.is_empty() || names.is_some());
    let disjoint = keyword(Keyword::Disjoint);
    let union = concept.clone().then_ignore(keyword(Keyword::DisjointUnionOf));
    choice([
        whole(
            group((concept.clone(), relation(), concept.clone()))
                .map(|(left, relation, right)| AxiomTree::Concepts(left, relation, right)),
        ),
        whole(keyword(Keyword::Role).ignore_then(roles.clone())),
        whole(roles),
        whole(characteristic().then(role()).map(|(is, role)| AxiomTree::Characteristic(is, role))),
        whole(bound(Keyword::Domain).then(concept.clone()).map(|(r, c)| AxiomTree::Domain(r, c))),
        whole(bound(Keyword::Range).then(concept.clone()).map(|(r, c)| AxiomTree::Range(r, c))),
        whole(disjoint.clone().ignore_then(list(concept.clone())).map(AxiomTree::Disjoint)),
        whole(
            disjoint
                .then(keyword(Keyword::Role).or_not())
                .ignore_then(list(role()))
                .map(AxiomTree::DisjointRoles),
        ),
        whole(union.then(list(concept)).map(|(all, parts)| AxiomTree::DisjointUnion(all, parts))),
        whole(types.map(|(allowed, names)| AxiomTree::Types { allowed, names })),
    ])
}
