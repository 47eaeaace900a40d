//! The query that a command's argument means: by its name, applied to a tuple, or spelled out.

use super::call::Call;
use super::count;
use super::run::has_axiom_sign;
use crate::logic::Query;
use crate::reason::instantiate;
use crate::syntax::{Diagnostic, Kind, Symbol, is_known};

impl<'a> Call<'a> {
    /// The query that the argument names or spells out, or else the latest, with its name. Its
    /// vocabulary is that of [`Call::scope`].
    pub fn query(&mut self) -> Result<(String, Query), Diagnostic> {
        if let Some(query) = self.applied_query().cloned() {
            return Ok((self.title(), self.instance_of(&query)?));
        }
        let (name, queries) = (self.title(), &self.scope.queries);
        let found =
            if self.tokens.is_empty() { queries.last() } else { queries.get_key_value(&name) };
        match found {
            Some((name, query)) => Ok((name.clone(), query.clone())),
            None if self.tokens.len() > 1 && name.contains(['(', '=']) => {
                let query = self.read(|reader, tokens| reader.query(tokens));
                Ok((name, query.map_err(|error| self.redirected(error))?))
            }
            None if self.looks_like_axiom() => Err(self.redirected(self.error("expected a query"))),
            None if queries.is_empty() => Err(self
                .error("there is no query yet")
                .with_help("declare one, such as `query q: A(?x), r*(?x, ?y)`")),
            None => {
                let known: Vec<&str> = queries.keys().map(String::as_str).collect();
                let latest = known[known.len().saturating_sub(8)..].join(", ");
                Err(self
                    .error(format!("there is no query named `{name}`"))
                    .with_help(format!("the latest queries are: {latest}"))
                    .suggesting(&name, known))
            }
        }
    }

    /// The query with answer variables that the argument applies to a tuple, as in `kin(ann)`.
    pub fn applied_query(&self) -> Option<&Query> {
        let [name, open, ..] = self.tokens[..] else { return None };
        let (name, vocabulary) = (self.text(name), &self.scope.kb.vocabulary);
        let is_predicate = is_known(&name, vocabulary)
            || self.scope.names.meanings(&name, vocabulary).next().is_some();
        let query = self.scope.queries.get(&name).filter(|query| !query.answers.is_empty());
        query.filter(|_| open.kind == Kind::Symbol(Symbol::Open) && !is_predicate)
    }

    fn instance_of(&mut self, query: &Query) -> Result<Query, Diagnostic> {
        let tuple = self.read(|reader, tokens| reader.tuple(&tokens[1..]))?;
        if tuple.len() != query.answers.len() {
            let wanted = count(query.answers.len(), "answer variable");
            return Err(self.error(format!("this query has {wanted}")));
        }
        Ok(instantiate(query, &tuple))
    }

    fn looks_like_axiom(&self) -> bool {
        let typed = self.script().typed(&self.tokens);
        !typed.contains('?') && has_axiom_sign(&typed)
    }

    /// Points a user who gave an axiom for a query to the command that takes one.
    fn redirected(&self, error: Diagnostic) -> Diagnostic {
        match self.looks_like_axiom() {
            true => error.with_help("`entails AXIOM` asks about an axiom"),
            false => error,
        }
    }
}
