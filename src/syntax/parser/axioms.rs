//! Axioms and atoms.

use chumsky::prelude::*;

use super::concepts::{closed, is_concept_name, named_concept, role, stored, term};
use super::{list, parenthesised, set, whole};
use crate::logic::Characteristic;
use crate::syntax::terminals::{
    ATOM, Parses, Rule, Wanted, keyword, name, operator, phrase, symbol, token,
};
use crate::syntax::token::{Keyword, Kind, Symbol};
use crate::syntax::tree::{AtomShape, AtomTree, AxiomTree, Node, NodeId, Relation};

pub(super) fn atom(concept: Rule<NodeId>) -> impl Parses<AtomTree> {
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
pub(super) fn axiom(concept: Rule<NodeId>) -> impl Parses<AxiomTree> {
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
