//! Finds the file of an `owl:imports` without the network.

use std::path::{Path, PathBuf};

use horned_catalog::Catalog;

use super::{Loader, Ontologies, in_file, owl_syntax, text_of};
use crate::logic::namespace::{OWL, RDF, RDFS};
use crate::owl::{self, Document, Syntax};
use crate::session::disk::{folder_of, identity};
use crate::session::files::DEPTH_LIMIT;
use crate::session::{Problem, describe, read_all};
use crate::syntax::{StandIn, parse_pasted};

const CATALOG: &str = "catalog-v001.xml";
const EXTENSIONS: [&str; 7] = ["", ".owl", ".rdf", ".ttl", ".owx", ".ofn", ".omn"];
/// How many files of a folder are searched for an ontology's IRI, and how far into each.
const MOST_FILES: usize = 1_000;
const HEAD_BYTES: u64 = 64 << 10;

/// What the relative IRIs of a file without a base stand under. It is not the file's place, so that
/// names stay the same when the file is moved, and no local path gets into what is saved.
const DEFAULT_BASE: &str = "http://example.org/";

/// The base of a file's relative IRIs.
pub fn file_iri(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    format!("{DEFAULT_BASE}{}", owl::percent_encoded(&name, "+"))
}

fn percent_decoded(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        match piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].into_iter().chain(piece[2..].bytes())),
            None => bytes.extend([b'%'].into_iter().chain(piece.bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

fn bare(iri: &str) -> &str {
    iri.trim_end_matches(['#', '/'])
}

impl Ontologies {
    pub(super) fn has_file(&self, path: &Path) -> bool {
        self.files.contains(&identity(path))
    }
}

impl Loader<'_> {
    /// Loads the ontology that `importer` imports as `iri`, or warns that it is not found.
    pub(super) fn import(
        &mut self,
        importer: &Path,
        iri: &str,
        depth: usize,
    ) -> Result<(), Problem> {
        let ontologies = &self.session.declarations.ontologies;
        let is_it = |known: &String| bare(known) == bare(iri);
        // Importing a standard's own vocabulary adds nothing.
        if [OWL, RDF, RDFS].map(bare).contains(&bare(iri))
            || ontologies.iris.iter().chain(&self.missing).any(is_it)
        {
            return Ok(());
        }
        if depth >= DEPTH_LIMIT {
            return Err(Problem::new(format!(
                "ontologies import each other over {DEPTH_LIMIT} deep"
            )));
        }
        let folder = folder_of(importer);
        let name = percent_decoded(bare(iri).rsplit(['/', '\\', ':']).next().unwrap_or_default());
        let names = EXTENSIONS.map(|extension| format!("{name}{extension}"));
        let catalog = Some(folder.join(CATALOG)).filter(|catalog| catalog.is_file());
        let listed = catalog.and_then(|catalog| Catalog::from_path(catalog).ok()?.resolve(iri));
        let local =
            iri.strip_prefix("file:///").map(|path| Path::new("/").join(percent_decoded(path)));
        // A relative import has lost any `..` at its start.
        let relative = iri.strip_prefix(DEFAULT_BASE).map(percent_decoded).into_iter();
        let relative = relative.flat_map(|path| [folder.join(&path), folder.join("..").join(path)]);
        let is_other = |path: &PathBuf| path.is_file() && identity(path) != identity(importer);
        let loaded = ontologies
            .files
            .iter()
            .filter(|file| names.iter().any(|name| file.ends_with(name)))
            .cloned();
        let beside = names.iter().map(|name| folder.join(name));

        let found = match listed.into_iter().chain(local).find(is_other) {
            Some(path) => Some(path),
            None => self
                .search(folder, iri)
                .or_else(|| relative.chain(beside).chain(loaded).find(is_other)),
        };
        match found {
            Some(path) if ontologies.has_file(&path) => Ok(()),
            Some(path) => {
                let (document, stand_in) = self.open(&path)?;
                self.session.warn_of_stand_in(&path.display().to_string(), stand_in, self.host);
                self.add(&path, document, depth + 1)
            }
            None => {
                self.missing.push(iri.to_owned());
                let warning =
                    Problem::new(format!("the import <{iri}> was not found, and is left out"))
                        .with_help(format!(
                            "nothing is downloaded: load its file first, put it in the same \
                         folder, or list it in {CATALOG}"
                        ));
                self.host.warn(
                    &warning.in_file(&importer.display().to_string(), None, None),
                    &self.session.settings,
                );
                Ok(())
            }
        }
    }

    /// A file of the folder that declares the ontology with this IRI.
    fn search(&self, folder: &Path, iri: &str) -> Option<PathBuf> {
        let paths = folder.read_dir().ok()?.flatten().map(|entry| entry.path());
        let mut paths: Vec<_> =
            paths.filter(|path| owl_syntax(path).is_some() && path.is_file()).collect();
        paths.sort();
        let mentions = |path: &PathBuf| {
            let head = std::fs::File::open(path)
                .and_then(|file| read_all(std::io::Read::take(file, HEAD_BYTES)));
            let head: Vec<u8> =
                head.unwrap_or_default().into_iter().filter(|&byte| byte != 0).collect();
            String::from_utf8_lossy(&head).contains(bare(iri))
        };
        let declares = |path: &PathBuf| {
            self.open(path)
                .is_ok_and(|(found, _)| found.header.iris.iter().any(|own| bare(own) == bare(iri)))
        };
        let ontologies = &self.session.declarations.ontologies;
        paths
            .into_iter()
            .take(MOST_FILES)
            .find(|path| !ontologies.has_file(path) && mentions(path) && declares(path))
    }

    fn open(&self, path: &Path) -> Result<(Document, Option<StandIn>), Problem> {
        let fail = |message: String| owl::Error::new(message, None);
        let parse = || {
            let bytes = std::fs::File::open(path)
                .and_then(read_all)
                .map_err(|error| fail(describe(&error)))?;
            let (text, _) = text_of(&bytes).map_err(fail)?;
            let syntax = Syntax::detect(&text)
                .ok_or_else(|| fail("it is imported, but is no ontology".into()))?;
            parse_pasted(&text, |text| owl::parse(text, syntax, &file_iri(path), &self.budget))
        };
        parse().map_err(|error| in_file(error, path))
    }
}
