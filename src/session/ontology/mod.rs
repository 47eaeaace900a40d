//! Loads OWL ontologies and SPARQL queries into a session, and writes a session as OWL.

mod imports;
mod summary;
mod writing;

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use summary::Reading;
pub use writing::{owl_syntax, save};

use super::disk::identity;
use super::{Declarations, Host, Problem, Report, Session, find_command};
use crate::budget::Budget;
use crate::index::Set;
use crate::owl::{self, Declared, Document, Ontology, Syntax};
use crate::syntax::{STATEMENTS, decode, is_known, nearest, normalised, parse_pasted, spell};

/// What a session knows of the ontologies in it, beyond their statements.
#[derive(Clone, Debug, Default)]
pub struct Ontologies {
    declared: Declared,
    iris: Vec<String>,
    files: Vec<PathBuf>,
}

/// What a file that is no script holds.
enum Content {
    Ontology(Syntax),
    Query,
}

impl Content {
    fn of(path: &Path, text: &str) -> Option<Self> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        // Scripts, Turtle and SPARQL may all open with the same lines.
        let mut openings = text
            .split(['\n', '\r'])
            .filter_map(|line| line.split([' ', '\t', '{']).find(|word| !word.is_empty()));
        let is_preamble = |word: &str| {
            word.starts_with('#')
                || ["prefix", "base"].iter().any(|known| word.eq_ignore_ascii_case(known))
        };
        let opening = openings.find(|word| !is_preamble(word)).map(str::to_lowercase);
        match opening.as_deref() {
            _ if ["rq", "sparql"].contains(&&*extension) => Some(Self::Query),
            Some("select" | "ask") => Some(Self::Query),
            Some(word) if STATEMENTS.contains(&word) || find_command(word).is_some() => None,
            None if owl_syntax(path).is_none() => None,
            _ => Syntax::detect(text).map(Self::Ontology),
        }
    }
}

/// The text of a file, and its encoding where that had to be guessed.
fn text_of(bytes: &[u8]) -> Result<(Cow<'_, str>, Option<&'static str>), String> {
    owl::decode_as_declared(bytes).map_or_else(|| decode(bytes), |text| Ok((text?, None)))
}

fn in_file(error: owl::Error, path: &Path) -> Problem {
    let name = path.display().to_string();
    Problem::new(format!("cannot read {name}: {}", error.message))
        .with_remedy(error.stop)
        .in_file(&name, error.line, None)
}

/// One `load` of an ontology, with all that it imports.
struct Loader<'a> {
    session: &'a mut Session,
    host: &'a mut dyn Host,
    budget: Budget,
    /// In the order in which the files were finished, so imports come first.
    readings: Vec<Reading>,
    missing: Vec<String>,
}

impl Session {
    /// Loads an ontology or a SPARQL query. A script is left alone, and gives `None`.
    pub(super) fn load_foreign(
        &mut self,
        path: &Path,
        bytes: &[u8],
        host: &mut dyn Host,
    ) -> Option<Result<Option<Report>, Problem>> {
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("dl")) {
            return None;
        }
        let fail = |message: String| Some(Err(in_file(owl::Error::new(message, None), path)));
        let (text, guess) = match text_of(bytes) {
            Ok(decoded) => decoded,
            Err(fault) => return fail(fault),
        };
        let Some(content) = Content::of(path, &text) else {
            owl_syntax(path)?;
            return fail(
                "it opens like none of RDF/XML, Turtle, OWL/XML, functional and Manchester syntax"
                    .into(),
            );
        };
        if let Some(encoding) = guess {
            self.warn_of_guess(&path.display().to_string(), encoding, host);
        }
        Some(match content {
            Content::Query => self.load_query(path, &text, host).map(|()| None),
            Content::Ontology(syntax) => self.load_ontology(path, &text, syntax, host).map(Some),
        })
    }

    fn load_ontology(
        &mut self,
        path: &Path,
        text: &str,
        syntax: Syntax,
        host: &mut dyn Host,
    ) -> Result<Report, Problem> {
        let budget = self.reading_budget();
        let parse = |text: &str| owl::parse(text, syntax, &imports::file_iri(path), &budget);
        let (document, stand_in) =
            parse_pasted(text, parse).map_err(|error| in_file(error, path))?;
        self.warn_of_stand_in(&path.display().to_string(), stand_in, host);
        let had_unique_names = self.declarations.kb.unique_names
            && self.declarations.kb.vocabulary.individuals().len() > 1;
        let mut loader =
            Loader { session: self, host, budget, readings: Vec::new(), missing: Vec::new() };
        loader.add(path, document, 0)?;
        let Loader { readings, missing, .. } = loader;
        let Declarations { kb, names, .. } = &mut self.declarations;
        Arc::make_mut(kb).unique_names = false;
        Arc::make_mut(names).index_all(&kb.vocabulary);
        if had_unique_names {
            let warning = Problem::new("as in OWL, distinct names may now denote the same element");
            host.warn(&warning.with_help("`set unique-names on` keeps them apart"), &self.settings);
        }
        Ok(summary::report(&readings, &missing, &self.declarations))
    }

    fn load_query(&mut self, path: &Path, text: &str, host: &mut dyn Host) -> Result<(), Problem> {
        let Declarations { kb, names, ontologies, .. } = &mut self.declarations;
        let vocabulary = &mut Arc::make_mut(kb).vocabulary;
        let known =
            (vocabulary.names().len(), vocabulary.roles().len(), vocabulary.individuals().len());
        let parse =
            |text: &str| owl::read_query(text, names.prefixes(), vocabulary, &ontologies.declared);
        let (query, stand_in) = parse_pasted(text, parse).map_err(|error| in_file(error, path))?;

        let classes = Vec::from_iter(vocabulary.names().map(|name| &vocabulary[name]));
        let roles = Vec::from_iter(vocabulary.roles().map(|role| &vocabulary[role]));
        let individuals = Vec::from_iter(vocabulary.individuals().map(|one| &vocabulary[one]));
        for (old, new) in
            [classes.split_at(known.0), roles.split_at(known.1), individuals.split_at(known.2)]
        {
            for name in new {
                Arc::make_mut(names).index(name);
                if !ontologies.files.is_empty() {
                    let mut warning = Problem::new(format!(
                        "{} is in none of the loaded ontologies",
                        spell(name)
                    ));
                    warning.help = nearest(name, old.iter().copied())
                        .map(|meant| format!("did you mean {}?", spell(meant)));
                    host.warn(
                        &warning.in_file(&path.display().to_string(), None, None),
                        &self.settings,
                    );
                }
            }
        }
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        self.declarations.add_query(normalised(&name).into_owned(), query);
        self.warn_of_stand_in(&path.display().to_string(), stand_in, host);
        Ok(())
    }
}

impl Loader<'_> {
    /// Adds what a document imports, and then the document.
    fn add(&mut self, path: &Path, document: Document, depth: usize) -> Result<(), Problem> {
        let ontologies = Arc::make_mut(&mut self.session.declarations.ontologies);
        let is_repeat = ontologies.has_file(path);
        ontologies.files.push(identity(path));
        ontologies.iris.extend(document.header.iris.iter().cloned());
        for iri in &document.header.imports {
            self.import(path, iri, depth)?;
        }

        let Declarations { kb, names, ontologies, .. } = &mut self.session.declarations;
        let (kb, names, declared) =
            (Arc::make_mut(kb), Arc::make_mut(names), &mut Arc::make_mut(ontologies).declared);
        for (prefix, namespace) in &document.header.prefixes {
            if names.namespace(prefix).is_none() || depth == 0 && prefix.is_empty() {
                names.add_prefix(prefix, namespace);
            }
        }
        let (file, syntax) = (path.display().to_string(), document.syntax);
        let lowered =
            document.lower(file.as_str().into(), &mut kb.vocabulary, declared, &self.budget);
        let mut ontology = lowered.map_err(|error| in_file(error, path))?;
        self.readings.push(Reading::new(path, syntax, &ontology));
        if is_repeat {
            let stated: Set<_> = kb.axioms().map(|(_, axiom)| axiom).collect();
            ontology.statements.retain(|statement| !stated.contains(&statement.axiom));
            let kept: Set<_> = kb.not_understood.iter().map(|axiom| &axiom.text).collect();
            ontology.not_understood.retain(|axiom| !kept.contains(&axiom.text));
        }
        let Ontology { statements, not_understood, labels, repairs, .. } = ontology;
        kb.statements.extend(statements);
        kb.not_understood.extend(not_understood);
        for (iri, label) in labels {
            if is_known(&iri, &kb.vocabulary) {
                names.add_label(&iri, &label);
            }
        }
        for (repair, line) in repairs {
            self.host
                .warn(&Problem::new(repair).in_file(&file, line, None), &self.session.settings);
        }
        Ok(())
    }
}
