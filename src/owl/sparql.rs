//! SPARQL `SELECT` and `ASK` as unions of conjunctive queries.

use spargebra::SparqlParser;
use spargebra::algebra::{GraphPattern, PropertyPathExpression};
use spargebra::term::{NamedNodePattern, TermPattern};

use super::builder::{Refusal, abbreviated, literal_value};
use super::{Declared, Error, OWL, RDF, RDFS, STANDARD_PREFIXES, guard, with_line_feeds};
use crate::index::{Map, Set};
use crate::logic::{
    Atom, Closure, Concept, ConceptId, Path, Query, Role, Term, VariableId, Vocabulary,
};

const MOST_BYTES: usize = 100_000;
const MOST_NESTING: usize = 64;
/// How many atoms the query may have once all unions are multiplied out.
const MOST_ATOMS: usize = 100_000;

type Union = Vec<Vec<Atom>>;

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
    guard::check_nesting(text, MOST_NESTING)?;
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
            "{construct} is not supported: a query is SELECT or ASK over triple patterns, UNION and the paths *, +, ^, / and |"
        );
        match guard::tokens(self.text).find(|(_, token)| !clue.is_empty() && token.contains(clue)) {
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
        for (offset, token) in guard::tokens(self.text) {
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

    fn pattern(&mut self, pattern: &GraphPattern) -> Result<Union, Error> {
        match pattern {
            GraphPattern::Bgp { patterns } => {
                let mut atoms = Vec::new();
                for triple in patterns {
                    let NamedNodePattern::NamedNode(predicate) = &triple.predicate else {
                        return Err(self.unsupported(
                            "a variable in place of a property",
                            &triple.predicate.to_string(),
                        ));
                    };
                    atoms.push(self.atom(
                        &triple.subject,
                        predicate.as_str(),
                        Closure::Single,
                        &triple.object,
                    )?);
                }
                Ok(vec![atoms])
            }
            GraphPattern::Path { subject, path, object } => {
                self.path(subject, path, Closure::Single, object)
            }
            GraphPattern::Join { left, right } => join(&self.pattern(left)?, &self.pattern(right)?),
            GraphPattern::Union { left, right } => union(self.pattern(left)?, self.pattern(right)?),
            GraphPattern::Project { .. }
            | GraphPattern::Distinct { .. }
            | GraphPattern::Reduced { .. } => {
                Err(self.unsupported("a subquery (nested SELECT)", ""))
            }
            _ => Err(self.unsupported("this kind of pattern", "")),
        }
    }

    fn path(
        &mut self,
        from: &TermPattern,
        path: &PropertyPathExpression,
        closure: Closure,
        to: &TermPattern,
    ) -> Result<Union, Error> {
        use PropertyPathExpression as P;
        match (path, closure) {
            (P::NamedNode(iri), _) => Ok(vec![vec![self.atom(from, iri.as_str(), closure, to)?]]),
            (P::Reverse(inner), _) => self.path(to, inner, closure, from),
            (P::ZeroOrMore(inner), _) | (P::OneOrMore(inner), Closure::Star) => {
                self.path(from, inner, Closure::Star, to)
            }
            (P::OneOrMore(inner), _) => self.path(from, inner, Closure::Plus, to),
            (P::Sequence(first, second), Closure::Single) => {
                let middle = oxrdf::BlankNode::default().into();
                join(
                    &self.path(from, first, closure, &middle)?,
                    &self.path(&middle, second, closure, to)?,
                )
            }
            (P::Alternative(first, second), Closure::Single) => {
                union(self.path(from, first, closure, to)?, self.path(from, second, closure, to)?)
            }
            (P::Sequence(..), _) => Err(self.unsupported("* or + over a sequence path (/)", "/")),
            (P::Alternative(..), _) => {
                Err(self.unsupported("* or + over an alternative path (|)", "|"))
            }
            (P::ZeroOrOne(_), _) => Err(self.unsupported("the zero-or-one path (?)", "")),
            (P::NegatedPropertySet(_), _) => {
                Err(self.unsupported("a negated property set (!)", "!"))
            }
        }
    }

    fn atom(
        &mut self,
        subject: &TermPattern,
        property: &str,
        closure: Closure,
        object: &TermPattern,
    ) -> Result<Atom, Error> {
        let from = self.term(subject)?;
        if matches!(from, Term::Value(_)) {
            return Err(self.unsupported("a literal as a subject", ""));
        }
        let reserved =
            [RDF, RDFS, OWL].into_iter().find_map(|namespace| property.strip_prefix(namespace));
        let known = self.vocabulary.find_role(property);
        match (reserved, closure) {
            (Some("type"), Closure::Single) => return Ok(Atom::Concept(self.class(object)?, from)),
            (Some("sameAs"), _) => return Ok(Atom::Equal(from, self.term(object)?)),
            (Some(local), _) if known.is_none() => {
                return Err(
                    self.unsupported(&format!("asking about {}", abbreviated(property)), local)
                );
            }
            _ if known.is_none() && self.declared.annotation_properties.contains(property) => {
                return Err(self.unsupported(&format!("the annotation property <{property}>"), ""));
            }
            _ => {}
        }
        let to = self.term(object)?;
        let role = self.vocabulary.add_role(property, matches!(to, Term::Value(_)));
        let problem = match (self.vocabulary.is_data(role), to) {
            (true, _) if closure != Closure::Single => "a data property, so it has no * or +",
            (true, Term::Individual(_)) => "a data property, so it cannot lead to an individual",
            (false, Term::Value(_)) => "an object property, so it cannot lead to a literal",
            _ => return Ok(Atom::Role(Path { role: Role::forward(role), closure }, from, to)),
        };
        Err(Error::new(format!("<{property}> is {problem}"), None))
    }

    fn class(&mut self, class: &TermPattern) -> Result<ConceptId, Error> {
        let TermPattern::NamedNode(iri) = class else {
            return Err(self.unsupported(
                "a variable or a blank node in place of a class",
                &class.to_string(),
            ));
        };
        let iri = iri.as_str();
        let reserved =
            [RDF, RDFS, OWL].into_iter().find_map(|namespace| iri.strip_prefix(namespace));
        let concept = match reserved.filter(|_| self.vocabulary.find_name(iri).is_none()) {
            Some("Thing" | "Resource") => Concept::Top,
            Some("Nothing") => Concept::Bottom,
            Some(local) => {
                return Err(self.unsupported(&format!("asking about {}", abbreviated(iri)), local));
            }
            None => Concept::Name(self.vocabulary.add_name(iri)),
        };
        Ok(self.vocabulary.add_concept(concept))
    }

    fn term(&mut self, term: &TermPattern) -> Result<Term, Error> {
        match term {
            TermPattern::NamedNode(iri) => {
                Ok(Term::Individual(self.vocabulary.add_individual(iri.as_str())))
            }
            TermPattern::Literal(literal) => match literal_value(
                literal.value(),
                Some(literal.datatype().as_str()),
                literal.language(),
            ) {
                Ok(value) => Ok(Term::Value(self.vocabulary.add_value(value))),
                Err(Refusal::Construct(construct)) => {
                    Err(Error::new(format!("{literal} is not understood: {construct}"), None))
                }
                Err(Refusal::Fatal(error)) => Err(error),
            },
            _ => Ok(Term::Variable(self.variable(term))),
        }
    }

    /// The variable of a SPARQL variable or of a blank node.
    fn variable(&mut self, term: &TermPattern) -> VariableId {
        *self.variables.entry(term.clone()).or_insert_with(|| {
            let count = self.query.variables.len();
            let is_free = |name: &String| {
                !self.text.contains(&**name) && !self.query.variables.contains(name)
            };
            self.query.variables.push(match term {
                TermPattern::Variable(variable) => variable.as_str().into(),
                _ => {
                    (count..).map(|number| format!("_b{number}")).find(is_free).unwrap_or_default()
                }
            });
            VariableId::new(count)
        })
    }
}

fn size(union: &Union) -> usize {
    union.iter().map(|atoms| atoms.len().max(1)).sum()
}

fn check_size(atoms: usize) -> Result<(), Error> {
    let message =
        || format!("with its unions multiplied out, the query has over {MOST_ATOMS} atoms");
    if atoms > MOST_ATOMS { Err(Error::new(message(), None)) } else { Ok(()) }
}

fn union(mut left: Union, right: Union) -> Result<Union, Error> {
    check_size(size(&left) + size(&right))?;
    left.extend(right);
    Ok(left)
}

fn join(left: &Union, right: &Union) -> Result<Union, Error> {
    check_size(
        size(left)
            .saturating_mul(right.len())
            .saturating_add(size(right).saturating_mul(left.len())),
    )?;
    Ok(left
        .iter()
        .flat_map(|first| right.iter().map(move |second| [&first[..], second].concat()))
        .collect())
}
