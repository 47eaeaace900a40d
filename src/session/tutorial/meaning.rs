//! Whether lines say the same, which the reasoner decides.
//!
//! The lines are statements or one query, as text, so they may come from different sessions.

use std::sync::Arc;

use super::rehearsal::PATIENCE;
use crate::budget::Budget;
use crate::logic::{Atom, Axiom, KnowledgeBase, Query, Term};
use crate::reason::{self, Options, Verdict};
use crate::session::{Declarations, Session};
use crate::syntax::Style;

/// The line that states the axiom, without a label.
pub fn statement_line(scope: &Declarations, axiom: &Axiom) -> String {
    scope.printer(Style::Portable).statement(&axiom.clone().into())
}

/// A line for each statement.
pub fn statement_lines(scope: &Declarations) -> Vec<String> {
    scope.kb.axioms().map(|(_, axiom)| statement_line(scope, axiom)).collect()
}

/// The line that declares the query, which is given by its name or by its atoms.
pub fn query_line(scope: &Declarations, query: &str) -> String {
    let declared = scope.queries.get(query).map(|it| scope.printer(Style::Portable).query(it));
    format!("query it: {}", declared.as_deref().unwrap_or(query))
}

/// Whether each side is known to entail the other. The session gives the names, and no statement.
pub fn are_equivalent(session: &Session, one: &[String], other: &[String]) -> bool {
    let mut blank = session.copy();
    Arc::make_mut(&mut blank.declarations.kb).statements.clear();
    blank.declarations.queries.clear();
    let budget = Budget::new(Some(PATIENCE), blank.settings.memory, Arc::clone(&blank.monitor));
    [(one, other), (other, one)].into_iter().all(|(premises, conclusions)| {
        let mut open = conclusions.iter().filter(|line| !premises.contains(line));
        open.all(|line| follows(&blank, premises, line, &budget) == Some(true))
    })
}

/// Whether the premises entail the conclusion, if the lines can be read and asked about.
fn follows(
    blank: &Session,
    premises: &[String],
    conclusion: &str,
    budget: &Budget,
) -> Option<bool> {
    let (mut supposing, _) = blank.after(&premises.join("\n"))?;
    let supposed = supposing.declarations.queries.pop();
    let cases = supposed.map_or_else(|| vec![Vec::new()], |(_, query)| query.disjuncts);
    let Declarations { kb, mut queries, .. } = supposing.after(conclusion)?.0.declarations;
    let mut kb = Arc::unwrap_or_clone(kb);
    let query = match queries.pop() {
        Some((_, query)) => query,
        None => {
            let axiom = kb.statements.pop()?.axiom;
            reason::with_violation(&mut kb, &axiom).then(Query::default)?
        }
    };
    let is_entailed = |kb: KnowledgeBase| {
        matches!(reason::check(&kb, &query, &Options::default(), budget), Verdict::Entailed)
    };
    Some(cases.iter().all(|atoms| with_match(kb.clone(), atoms).is_some_and(is_entailed)))
}

/// Asserts the atoms, with an anonymous individual for each variable, unless they have a value.
fn with_match(mut kb: KnowledgeBase, atoms: &[Atom]) -> Option<KnowledgeBase> {
    let mut individual = |term| match term {
        Term::Variable(it) => Some(kb.vocabulary.add_individual(&format!("_:?{}", it.index()))),
        Term::Individual(individual) => Some(individual),
        Term::Value(_) => None,
    };
    for &atom in atoms {
        let assertion = match atom {
            Atom::Concept(concept, term) => Axiom::Member(concept, individual(term)?),
            Atom::Role(path, from, to) => Axiom::Related(path, individual(from)?, individual(to)?),
            Atom::Equal(left, right) => Axiom::Same(individual(left)?, individual(right)?),
        };
        kb.statements.push(assertion.into());
    }
    let is_data = |atom: &Atom| match atom {
        Atom::Role(path, ..) => kb.vocabulary.is_data(path.role.name),
        _ => false,
    };
    (!atoms.iter().any(is_data)).then_some(kb)
}
