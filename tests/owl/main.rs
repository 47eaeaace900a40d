//! Ontologies and SPARQL queries, through a session as a user has it.
#![cfg(feature = "owl")]

mod faults;
mod imports;
mod reading;
mod sparql;
mod writing;

use std::path::PathBuf;

use finent::Session;
use serde_json::Value;

const EXTENSIONS: [&str; 5] = ["rdf", "ttl", "owx", "ofn", "omn"];
const TURTLE_PREFIXES: &str = "@prefix : <http://example.org/t#> . \
    @prefix owl: <http://www.w3.org/2002/07/owl#> . \
    @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . \
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . \
    @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .\n";

fn library(extension: &str) -> String {
    std::fs::read_to_string(format!(
        "{}/tests/owl/data/library.{extension}",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap()
}

fn turtle(triples: &str) -> String {
    format!("{TURTLE_PREFIXES}{triples}")
}

fn functional(axioms: &str) -> String {
    format!("Prefix(:=<http://example.org/t#>) Ontology(\n{axioms}\n)")
}

/// A session with a folder of its own.
struct Desk {
    folder: tempfile::TempDir,
    session: Session,
}

impl Desk {
    fn new() -> Self {
        Self { folder: tempfile::tempdir().unwrap(), session: Session::new() }
    }

    /// A desk on which the ontology is loaded.
    fn with(ontology: impl AsRef<[u8]>) -> Self {
        let mut desk = Self::new();
        desk.load("first.owl", ontology).unwrap();
        desk
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, content).unwrap();
        path
    }

    /// The JSON of the report, if there is one, or of the error.
    fn load(&mut self, name: &str, content: impl AsRef<[u8]>) -> Result<Value, Value> {
        let parse = |json: String| serde_json::from_str(&json).unwrap();
        let reports =
            self.session.load(self.write(name, content)).map_err(|error| parse(error.json()))?;
        Ok(reports.first().map_or(Value::Null, |report| parse(report.json())))
    }

    /// What the user sees. `FOLDER` stands for the folder, in both the script and the output.
    fn run(&mut self, script: &str) -> String {
        let folder = self.folder.path().to_string_lossy();
        let reports = self.session.run(&script.replace("FOLDER", &folder)).unwrap();
        reports.iter().map(ToString::to_string).collect::<String>().replace(&*folder, "FOLDER")
    }

    fn verdict(&mut self, script: &str) -> String {
        self.session.run(script).unwrap().last().unwrap().verdict().unwrap().to_owned()
    }

    /// The statements and queries as a script has them, with bare local names, sorted.
    fn statements(&mut self) -> Vec<String> {
        self.run("save FOLDER/saved.dl");
        let script = std::fs::read_to_string(self.folder.path().join("saved.dl")).unwrap();
        let is_kept =
            |line: &&str| ["axiom", "assert", "query"].iter().any(|word| line.starts_with(word));
        let bare = |line: &str| {
            let namespaces =
                ["library#", "t#", "finent#"].map(|end| format!("<http://example.org/{end}"));
            let mut line =
                line.replace(" :", " ").replace("(:", "(").replace(".:", ".").replace("{:", "{");
            while let Some((start, length)) =
                namespaces.iter().find_map(|iri| Some((line.find(iri)?, iri.len())))
            {
                line = format!("{}{}", &line[..start], line[start + length..].replacen('>', "", 1));
            }
            line
        };
        let mut lines: Vec<_> = script.lines().filter(is_kept).map(bare).collect();
        lines.sort();
        lines
    }
}
