//! SPARQL `SELECT` and `ASK` as unions of conjunctive queries.

mod patterns;

use spargebra::SparqlParser;
use spargebra::algebra::GraphPattern;
use spargebra::term::TermPattern;

use super::{Declared, Error, STANDARD_PREFIXES, guard, scan, with_line_feeds};
use crate::index::{Map, Set};
use crate::logic::{Atom, Concept, Query, Term, VariableId, Vocabulary};

const MOST_BYTES: usize = 100_000;
const MOST_NESTING: usize = 64;

/// Reads a query, and adds its names to the vocabulary. `prefixes` need no declaration in it.
pub fn read_query<'a>(
    text: &str,
    prefixes: impl IntoIterator<Item = (&'a str, &'a str)>,
    vocabulary: &mut Vocabulary,
    declared: &Declared,
) -> Result<Query, Error> {
    let text = &*with_line_feeds(text);
    if text.len() > MOST_BYTES {
        return Err(Error::new(
            format!("a SPARQL query may have at most {MOST_BYTES} bytes"),
            None,
        ));
    }
    scan::check_nesting(text, MOST_NESTING)?;
    let mut parser = SparqlParser::new();
    for (prefix, iri) in STANDARD_PREFIXES.into_iter().chain(prefixes) {
        parser = parser.clone().with_prefix(prefix, iri).unwrap_or(parser);
    }
    let mut reader =
        Reader { text, vocabulary, declared, query: Query::default(), variables: Map::default() };
    reader.refuse_keywords()?;
    guard::contained(|| {
        reader.read(
            &parser.parse_query(text).map_err(|error| syntax_error(text, &error.to_string()))?,
        )
    })?;
    Ok(reader.query)
}

/// Rewords the library's `error at LINE:COLUMN: expected ...`, whose list names its own rules.
fn syntax_error(text: &str, message: &str) -> Error {
    let mut place =
        message.strip_prefix("error at ").unwrap_or_default().split(':').map(str::parse::<usize>);
    let (Some(Ok(line)), Some(Ok(column))) = (place.next(), place.next()) else {
        return Error::new(message, None);
    };
    let cause = if message.contains("Prefix not found") {
        "a prefix is not declared"
    } else {
        "this is not valid SPARQL"
    };
    Error::new(
        format!("{cause}, at or before column {column}"),
        Some(line.min(text.lines().count().max(1))),
    )
}

struct Reader<'a> {
    text: &'a str,
    vocabulary: &'a mut Vocabulary,
    declared: &'a Declared,
    query: Query,
    variables: Map<TermPattern, VariableId>,
}

impl Reader<'_> {
    /// An error that names a construct, on the line where `clue` first occurs.
    fn unsupported(&self, construct: &str, clue: &str) -> Error {
        let message = format!(
            "{construct} is not supported: a query is SELECT or ASK over triple \
             patterns, UNION and the paths *, +, ^, / and |"
        );
        match scan::tokens(self.text).find(|(_, token)| !clue.is_empty() && token.contains(clue)) {
            Some((offset, _)) => Error::at(self.text, offset, message),
            None => Error::new(message, None),
        }
    }

    /// Names unsupported keywords as typed, before the parser rewrites them or fails on them.
    fn refuse_keywords(&self) -> Result<(), Error> {
        const KEYWORDS: [&str; 25] = [
            "CONSTRUCT",
            "DESCRIBE",
            "INSERT",
            "DELETE",
            "FROM",
            "OPTIONAL",
            "FILTER",
            "MINUS",
            "GRAPH",
            "SERVICE",
            "BIND",
            "VALUES",
            "ORDER BY",
            "GROUP BY",
            "HAVING",
            "LIMIT",
            "OFFSET",
            "COUNT",
            "SUM",
            "AVG",
            "MIN",
            "MAX",
            "SAMPLE",
            "GROUP_CONCAT",
            "AS",
        ];
        let mut is_quoted = false;
        for (offset, token) in scan::tokens(self.text) {
            let is_typed = |keyword: &&str| {
                keyword.split(' ').next().is_some_and(|word| word.eq_ignore_ascii_case(token))
            };
            if let Some(keyword) = KEYWORDS.into_iter().find(is_typed).filter(|_| !is_quoted) {
                return Err(Error::at(self.text, offset, self.unsupported(keyword, "").message));
            }
            is_quoted ^= token.matches('\'').count() % 2 == 1;
        }
        Ok(())
    }

    fn read(&mut self, query: &spargebra::Query) -> Result<(), Error> {
        let (mut pattern, is_select) = match query {
            spargebra::Query::Select { pattern, dataset: None, .. } => (pattern, true),
            spargebra::Query::Ask { pattern, dataset: None, .. } => (pattern, false),
            _ => return Err(self.unsupported("this form of query", "")),
        };
        if let GraphPattern::Distinct { inner } | GraphPattern::Reduced { inner } = pattern {
            pattern = inner;
        }
        if let GraphPattern::Project { inner, variables } = pattern {
            pattern = inner;
            for variable in variables.iter().filter(|_| is_select) {
                let answer = self.variable(&variable.clone().into());
                self.query.answers.push(answer);
            }
        }
        self.query.disjuncts = self.pattern(pattern)?;
        for atoms in &mut self.query.disjuncts {
            if atoms.is_empty() {
                let anything = Term::Variable(VariableId::new(self.query.variables.len()));
                self.query.variables.push(format!("_{}", self.query.variables.len()));
                atoms.push(Atom::Concept(self.vocabulary.add_concept(Concept::Top), anything));
            }
        }
        self.query.disjuncts.iter().try_for_each(|atoms| self.check_variables(atoms))
    }

    /// Checks that each answer variable is bound, and that no variable is both object and value.
    fn check_variables(&self, atoms: &[Atom]) -> Result<(), Error> {
        let (mut objects, mut values) = (Set::default(), Set::default());
        for &atom in atoms {
            match atom {
                Atom::Role(path, from, to) if self.vocabulary.is_data(path.role.name) => {
                    objects.insert(from);
                    values.insert(to);
                }
                _ => objects.extend(atom.terms()),
            }
        }
        for (index, name) in self.query.variables.iter().enumerate() {
            let variable = VariableId::new(index);
            let problem = match [&objects, &values]
                .map(|terms| terms.contains(&Term::Variable(variable)))
            {
                [true, true] => "stands both for an individual and for a data value",
                [false, false] if self.query.answers.contains(&variable) => {
                    "is selected, so it must occur in the pattern, and in every branch of a UNION"
                }
                _ => continue,
            };
            return Err(Error::new(format!("?{name} {problem}"), None));
        }
        Ok(())
    }
}
