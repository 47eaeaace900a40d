//! Tells the syntax and the encoding of a file from its content.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8};

/// A way to write OWL down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    RdfXml,
    Turtle,
    OwlXml,
    Functional,
    Manchester,
}

const MANCHESTER_OPENINGS: [&str; 8] = [
    "Prefix:",
    "Ontology:",
    "Class:",
    "ObjectProperty:",
    "DataProperty:",
    "AnnotationProperty:",
    "Individual:",
    "Datatype:",
];

impl Syntax {
    /// The syntax that the text opens in, if any. All XML counts as RDF/XML until it is parsed.
    pub fn detect(text: &str) -> Option<Self> {
        let mut text = text.trim_start_matches('\u{feff}').trim_start();
        while text.starts_with('#') {
            text = text[text.find(['\n', '\r'])?..].trim_start();
        }
        if let Some(tag) = text.strip_prefix('<') {
            let is_iri = tag
                .find(|c: char| c == '>' || c.is_whitespace())
                .is_some_and(|end| tag[end..].starts_with('>'));
            return Some(if is_iri && !tag.starts_with(['?', '!']) {
                Self::Turtle
            } else {
                Self::RdfXml
            });
        }
        let (word, rest) = text.split_at(text.find(|c: char| !c.is_ascii_alphabetic())?);
        if ["Prefix", "Ontology"].contains(&word) && rest.trim_start().starts_with('(') {
            return Some(Self::Functional);
        }
        if MANCHESTER_OPENINGS.iter().any(|opening| text.starts_with(opening)) {
            return Some(Self::Manchester);
        }
        let is_directive =
            ["prefix", "base"].iter().any(|directive| word.eq_ignore_ascii_case(directive));
        let is_turtle =
            ["@prefix", "@base", "_:", "["].iter().any(|opening| text.starts_with(opening));
        (is_turtle || is_directive && rest.starts_with(char::is_whitespace)).then_some(Self::Turtle)
    }

    /// The syntax that files with this extension are written in.
    pub fn from_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "owl" | "rdf" | "rdfs" | "xml" => Some(Self::RdfXml),
            "ttl" | "nt" => Some(Self::Turtle),
            "owx" => Some(Self::OwlXml),
            "ofn" => Some(Self::Functional),
            "omn" => Some(Self::Manchester),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::RdfXml => "RDF/XML",
            Self::Turtle => "Turtle",
            Self::OwlXml => "OWL/XML",
            Self::Functional => "functional syntax",
            Self::Manchester => "Manchester syntax",
        }
    }
}

/// Decodes XML whose declaration names an encoding other than those of Unicode, which show in the
/// bytes themselves. Any other input gives `None`.
pub fn decode_as_declared(bytes: &[u8]) -> Option<Result<Cow<'_, str>, String>> {
    let declaration =
        bytes.trim_ascii_start().strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, after) = std::str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let label = after.split(['"', '\'']).nth(1)?;
    let Some(encoding) = Encoding::for_label_no_replacement(label.as_bytes()) else {
        return (!bytes.is_ascii())
            .then(|| Err(format!("its encoding {label} is unknown; save it as UTF-8")));
    };
    (encoding.output_encoding() != UTF_8).then(|| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
        text.ok_or_else(|| format!("it declares the encoding {label}, but is not written in it"))
    })
}
