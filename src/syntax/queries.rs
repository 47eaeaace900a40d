//! From trees to queries.

use super::diagnostic::Diagnostic;
use super::reader::{Read, Reader};
use super::token::Token;
use super::tree::{AtomShape, AtomTree, Node, TermTree};
use crate::index::OrderedSet;
use crate::logic::{Atom, Query, Term, VariableId, missorted_term};

impl Reader<'_> {
    /// Reads what may follow the colon of `query`.
    pub fn query(&mut self, tokens: &[Token]) -> Read<Query> {
        let (disjuncts, nodes) = self.parse(|grammar| &grammar.disjuncts, tokens)?;
        self.union(&nodes, &[], &disjuncts)
    }

    /// Reads individuals and values in parentheses.
    pub fn tuple(&mut self, tokens: &[Token]) -> Read<Vec<Term>> {
        let (trees, _) = self.parse(|grammar| &grammar.tuple, tokens)?;
        let term = |tree: TermTree| {
            let text = self.script.content(tree.token());
            let is_truth = matches!(&*text, "true" | "false")
                && self.vocabulary.find_individual(&text).is_none();
            match tree.is_literal() || is_truth {
                true => self.value(tree).map(Term::Value),
                false => self.individual(tree).map(Term::Individual),
            }
        };
        trees.into_iter().map(term).collect()
    }

    pub(super) fn union(
        &mut self,
        nodes: &[Node],
        head: &[Token],
        trees: &[Vec<AtomTree>],
    ) -> Read<Query> {
        let mut variables = OrderedSet::default();
        let answer = |&token| VariableId::new(variables.insert_full(self.script.name(token)).0);
        let answers: Vec<VariableId> = head.iter().map(answer).collect();
        let mut disjuncts = Vec::new();
        for conjunction in trees {
            let atom = |tree: &AtomTree| self.query_atom(nodes, &tree.shape, &mut variables);
            let atoms: Vec<Atom> = conjunction.iter().map(atom).collect::<Read<_>>()?;
            for (token, &answer) in head.iter().zip(&answers) {
                if !atoms.iter().flat_map(|atom| atom.terms()).any(|t| t == Term::Variable(answer))
                {
                    let number = disjuncts.len() + 1;
                    let message = format!("this answer variable is missing in disjunct {number}");
                    return Err(Diagnostic::new(token.span(), message));
                }
            }
            if let Some(term) = missorted_term(&atoms, self.vocabulary) {
                self.warn_of_sorts(term, conjunction.iter().zip(&atoms));
            }
            disjuncts.push(atoms);
        }
        Ok(Query { variables: variables.into_iter().collect(), answers, disjuncts })
    }

    /// Points at the last atom that has a term which cannot be both a value and an object.
    fn warn_of_sorts<'t>(
        &mut self,
        term: Term,
        atoms: impl Iterator<Item = (&'t AtomTree, &'t Atom)>,
    ) {
        let places =
            atoms.flat_map(|(tree, atom)| tree.shape.terms().into_iter().zip(atom.terms()));
        if let Some((place, _)) = places.filter(|&(_, other)| other == term).last() {
            let message = "this stands both for a data value and for an object";
            let warning = Diagnostic::new(place.token().span(), message);
            self.warnings.push(warning.with_help("nothing is both, so the disjunct never matches"));
        }
    }

    fn query_atom(
        &mut self,
        nodes: &[Node],
        shape: &AtomShape,
        variables: &mut OrderedSet<String>,
    ) -> Read<Atom> {
        let mut term = |reader: &mut Self, tree: TermTree, is_value: bool| match tree {
            TermTree::Variable(token) => {
                let (index, _) = variables.insert_full(reader.script.name(token));
                Ok(Term::Variable(VariableId::new(index)))
            }
            _ if is_value => reader.value(tree).map(Term::Value),
            _ => reader.individual(tree).map(Term::Individual),
        };
        let (place, message) = match *shape {
            AtomShape::Concept(class, tree) => {
                return Ok(Atom::Concept(self.class(nodes, class)?, term(self, tree, false)?));
            }
            AtomShape::Role(path, from, to) => {
                let path = self.path(path, to.is_literal())?;
                let is_data = self.vocabulary.is_data(path.role.name);
                return Ok(Atom::Role(path, term(self, from, false)?, term(self, to, is_data)?));
            }
            AtomShape::Equal(left, right) => {
                let left = term(self, left, left.is_literal())?;
                return Ok(Atom::Equal(left, term(self, right, right.is_literal())?));
            }
            AtomShape::NotRole(path, ..) => (path.name.span(), "a query cannot negate a role"),
            AtomShape::Different(ref terms) => (
                terms.first().map_or(self.end..self.end, |term| term.token().span()),
                "a query cannot have an inequality",
            ),
        };
        Err(Diagnostic::new(place, message).with_help("that would make entailment undecidable"))
    }
}
