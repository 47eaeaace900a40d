//! The grammar of `grammar/script.ebnf`, as parsers that are built once for each thread.

mod axioms;
mod concepts;

use chumsky::prelude::*;

use super::terminals::{
    AXIOM, Parses, Rule, Wanted, attempt, line_end, name, of_kind, phrase, symbol, token,
};
use super::token::{Kind, Symbol, Token};
use super::tree::{AtomTree, AxiomTree, NodeId, QueryTree, TermTree};
use axioms::{atom, axiom};
use concepts::{concept, term};

/// The parsers of what may follow the first word of a line.
pub struct Grammar {
    pub names: Rule<Vec<Token>>,
    pub concept: Rule<NodeId>,
    pub axiom: Rule<AxiomTree>,
    pub atoms: Rule<Vec<AtomTree>>,
    pub disjuncts: Rule<Vec<Vec<AtomTree>>>,
    pub query: Rule<QueryTree>,
    pub tuple: Rule<Vec<TermTree>>,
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
            tuple: whole(parenthesised(list(term()))),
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
