//! Parses OWL/XML, functional and Manchester syntax with horned-owl, keeping the order of axioms.

use horned_owl::curie::PrefixMapping;
use horned_owl::error::{HornedError, Location};
use horned_owl::io::{ParserConfiguration, StreamComponent, ofn, omn, owx};
use horned_owl::model::{AnnotatedComponent, Build, Component, MutableOntology, Ontology, RcStr};

use super::{
    Body, Error, Header, Lines, MOST_MANCHESTER_NESTING, MOST_NESTING, STANDARD_PREFIXES, guard,
    scan, sorted_prefixes,
};
use crate::budget::Budget;

/// The comment after which the library expects functional syntax in a Manchester document.
const APPENDIX: &str = "# General axioms";
/// About how much functional syntax is parsed at once.
const BATCH_BYTES: usize = 64 << 10;

/// The axioms of a document in order, with the lines of the last so many.
#[derive(Default)]
pub struct Components {
    list: Vec<AnnotatedComponent<RcStr>>,
    lines: Vec<usize>,
}

impl Components {
    pub fn with_lines(&self) -> impl Iterator<Item = (&Component<RcStr>, Option<usize>)> {
        self.list.iter().enumerate().map(|(index, annotated)| {
            let position = (index + self.lines.len()).checked_sub(self.list.len());
            (&annotated.component, position.map(|position| self.lines[position]))
        })
    }

    fn with_header(self, prefixes: Vec<(String, String)>) -> (Header, Body) {
        let mut header = Header { prefixes, ..Header::default() };
        for (component, _) in self.with_lines() {
            match component {
                Component::OntologyID(id) => {
                    header.iris.extend(id.iri.iter().chain(&id.viri).map(|iri| iri.to_string()))
                }
                Component::Import(import) => header.imports.push(import.0.to_string()),
                _ => {}
            }
        }
        (header, Body::Components(self))
    }
}

impl Drop for Components {
    fn drop(&mut self) {
        // Dropping a deep expression recurses, and cannot fail.
        let _ = guard::contained(|| {
            self.list.clear();
            Ok(())
        });
    }
}

impl IntoIterator for Components {
    type Item = AnnotatedComponent<RcStr>;
    type IntoIter = std::vec::IntoIter<Self::Item>;

    fn into_iter(mut self) -> Self::IntoIter {
        std::mem::take(&mut self.list).into_iter()
    }
}

impl Ontology<RcStr> for Components {
    type ComponentIter<'c> = std::slice::Iter<'c, AnnotatedComponent<RcStr>>;

    fn iter(&self) -> Self::ComponentIter<'_> {
        self.list.iter()
    }
}

impl MutableOntology<RcStr> for Components {
    fn insert<C: Into<AnnotatedComponent<RcStr>>>(&mut self, component: C) -> bool {
        self.list.push(component.into());
        true
    }

    fn take(&mut self, component: &AnnotatedComponent<RcStr>) -> Option<AnnotatedComponent<RcStr>> {
        Some(self.list.remove(self.list.iter().position(|known| known == component)?))
    }
}

pub fn configuration() -> ParserConfiguration<RcStr> {
    ParserConfiguration::new(Build::new_rc())
}

/// `lines` has the line of the root element and of each of its children.
pub fn parse_xml(text: &str, lines: &[usize], budget: &Budget) -> Result<(Header, Body), Error> {
    let (mut components, mut prefixes) = (Components::default(), Vec::new());
    let mut reader = owx::reader::Reader::new(text.as_bytes(), configuration());
    // An empty root element has no end tag, which the library would wait for.
    let most = if lines.len() == 1 { 1 } else { usize::MAX };
    for index in 0..most {
        budget.spend(300)?;
        let line = lines.get(index).or(lines.last()).copied();
        let item = guard::contained(|| {
            reader.next().transpose().map_err(|error| explain(&error, |_| line))
        });
        match item.map_err(|error| Error { line, ..error })? {
            Some(StreamComponent::Prefix(prefix, namespace)) => prefixes.push((prefix, namespace)),
            Some(StreamComponent::Component(component)) => {
                components.list.push(component);
                components.lines.extend(line);
            }
            None => break,
        }
    }
    Ok(components.with_header(prefixes))
}

/// Parses functional syntax, and notes the line of each axiom.
pub fn parse_functional(text: &str, budget: &Budget) -> Result<(Header, Body), Error> {
    check(text, MOST_NESTING)?;
    let mut components = Components::default();
    let prefixes = parse_in_batches(text, budget, |batch| components.list.extend(batch))?;
    let mut lines = Lines::new(text);
    components.lines = scan::entries(text).map(|entry| lines.of(entry.opening)).collect();
    Ok(components.with_header(sorted_prefixes(prefixes.mappings())))
}

/// Hands on the axioms of functional syntax a batch at a time, and returns the prefixes.
///
/// The library cannot be stopped, and takes up to a hundred times the memory of its input, so each
/// batch is given to it as a document of its own.
pub fn parse_in_batches(
    text: &str,
    budget: &Budget,
    mut receive: impl FnMut(Components),
) -> Result<PrefixMapping, Error> {
    // After an axiom, the grammar allows what it does in the middle of a document, and no more.
    const REOPENING: &str = "Declaration(Class(owl:Thing))";
    let standard =
        STANDARD_PREFIXES.map(|(prefix, iri)| format!("Prefix({prefix}:=<{iri}>)")).concat();
    let head = scan::head(text);
    let is_axiom = |entry: &scan::Entry| !["Import", "Annotation"].contains(&entry.word);
    let mut ends = scan::entries(text).filter(is_axiom).map(|entry| entry.end);
    let mut start = 0;
    loop {
        let end = ends.find(|&end| end >= start + BATCH_BYTES.max(head.len()));
        let opening =
            if start == 0 { standard.clone() } else { [&standard, head, REOPENING].concat() };
        let (axioms, closing) = end.map_or((&text[start..], ""), |end| (&text[start..end], ")"));
        budget.spend(10 * axioms.len())?;
        budget.afford(memory_to_parse(axioms))?;
        let batch = [&opening, axioms, closing].concat();
        let parsed = ofn::reader::read(&mut batch.as_bytes(), configuration());
        let (mut components, prefixes): (Components, _) = parsed.map_err(|error| {
            explain_in(text, &error, |offset| start + offset.saturating_sub(opening.len()))
        })?;
        // A later batch starts with the name of its ontology and with the reopening.
        components.list.drain(..if start == 0 { 0 } else { 2 });
        receive(components);
        match end {
            Some(end) => start = end,
            None => return Ok(prefixes),
        }
    }
}

/// About how much memory the library takes to parse a text in functional or Manchester syntax.
fn memory_to_parse(text: &str) -> usize {
    const PER_WORD: usize = 600;
    const PER_BYTE: usize = 6;
    let words = scan::tokens(text).count() + text.matches(['<', '"']).count();
    words.saturating_mul(PER_WORD).saturating_add(PER_BYTE * text.len())
}

pub fn parse_manchester(text: &str, budget: &Budget) -> Result<(Header, Body), Error> {
    check(text, MOST_MANCHESTER_NESTING)?;
    budget.afford(memory_to_parse(text))?;
    let mut text =
        STANDARD_PREFIXES.map(|(prefix, iri)| format!("Prefix: {prefix}: <{iri}> ")).concat()
            + text;
    // The library would skip an appendix that it cannot parse, so then it is only a comment.
    if let Some((_, appendix)) = text.split_once(APPENDIX) {
        let wrapped = format!("Ontology(\n{appendix}\n)");
        if ofn::reader::read::<_, _, Components, _>(&mut wrapped.as_bytes(), configuration())
            .is_err()
        {
            text = text.replace(APPENDIX, &APPENDIX.to_lowercase());
        }
    }
    let parsed = omn::reader::read(text.as_bytes(), configuration());
    let (components, prefixes): (Components, _) =
        parsed.map_err(|error| explain_in(&text, &error, |offset| offset))?;
    Ok(components.with_header(sorted_prefixes(prefixes.mappings())))
}

/// Refuses what the library cannot survive: deep nesting, and a cardinality beyond 32 bits.
pub fn check(text: &str, most_nesting: usize) -> Result<(), Error> {
    scan::check_nesting(text, most_nesting)?;
    let mut is_cardinality = false;
    for (offset, token) in scan::tokens(text).filter(|(_, token)| *token != "(") {
        if is_cardinality
            && token.bytes().all(|byte| byte.is_ascii_digit())
            && token.parse::<u32>().is_err()
        {
            return Err(Error::at(
                text,
                offset,
                format!("in this syntax a cardinality is at most {}", u32::MAX),
            ));
        }
        is_cardinality =
            token.ends_with("Cardinality") || ["min", "max", "exactly"].contains(&token);
    }
    Ok(())
}

/// `place` turns an offset in what the library was given into one in the text.
fn explain_in(text: &str, error: &HornedError, place: impl Fn(usize) -> usize) -> Error {
    let mut explained = explain(error, |offset| Some(Lines::new(text).of(place(offset))));
    if let HornedError::ParserError(_, Location::BytePosition(offset)) = *error {
        let rest = text.get(place(offset as usize)..).unwrap_or_default();
        let found: String =
            rest.split_whitespace().next().unwrap_or_default().chars().take(40).collect();
        explained.message = if found.is_empty() {
            "the file ends too early".into()
        } else {
            format!("unexpected `{found}`")
        };
    }
    explained
}

fn explain(error: &HornedError, line_of: impl Fn(usize) -> Option<usize>) -> Error {
    let (message, location) = match error {
        HornedError::ParserError(cause, location) => (cause.to_string(), location),
        HornedError::ValidityError(message, location) => (message.clone(), location),
        other => (other.to_string(), &Location::Unknown),
    };
    let line = match location {
        Location::BytePosition(offset) => line_of(*offset as usize),
        Location::ByteSpan(span) => line_of(span.start as usize),
        Location::Unknown => None,
    };
    // A grammar's message draws the place first, and says what is wrong on its last line.
    Error::new(message.lines().last().unwrap_or_default().trim_start_matches([' ', '=']), line)
}
