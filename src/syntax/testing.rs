//! Problems written as scripts, for the tests of every module.

use super::{Declaration, Diagnostic, Mode, Names, Reader, STATEMENTS, Script};
use crate::index::OrderedMap;
use crate::logic::{KnowledgeBase, Query};

/// The knowledge base and the named queries of a script. Commands in it are skipped, except for
/// `set unique-names off`.
pub fn parse(text: &str) -> (KnowledgeBase, OrderedMap<String, Query>) {
    try_parse(text).unwrap_or_else(|error| panic!("{error:?} in:\n{text}"))
}

pub fn try_parse(text: &str) -> Result<(KnowledgeBase, OrderedMap<String, Query>), Diagnostic> {
    let (mut kb, mut queries) = (KnowledgeBase::default(), OrderedMap::default());
    let (mut script, mut names) = (Script::new(text), Names::default());
    while let Some(line) = script.next_line(|_| Mode::Logic) {
        if let Some(fault) = line.fault {
            return Err(fault);
        }
        kb.unique_names &= text[line.span()] != *"set unique-names off";
        if STATEMENTS.contains(&&*line.word) {
            let mut reader = Reader::new(&script, line.span().end, &mut kb.vocabulary, &mut names);
            match reader.statement(&line)? {
                Declaration::Statements(statements) => kb.statements.extend(statements),
                Declaration::Query(name, query) => _ = queries.insert(name, query),
                Declaration::Opaque(axiom) => kb.not_understood.push(axiom),
                Declaration::Names => {}
            }
        }
    }
    Ok((kb, queries))
}
