//! Literal values and the plain datatypes that hold them (the OWL 2 datatype map, without facets).

mod datatype;
mod lexical;
mod region;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::composed;
pub use datatype::Datatype;
pub use region::{Region, regions};

/// A data value. Two spellings of one value are equal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    Boolean(bool),
    Integer(i128),
    String(Arc<str>),
    /// A text and its language tag, in lower case.
    Tagged(Arc<str>, Arc<str>),
    /// Any other value, as its canonical spelling under the widest datatype of its kind.
    Other(Datatype, Arc<str>),
}

impl Value {
    /// The value of a literal, or `None` if its datatype or its spelling is not understood.
    pub fn parse(lexical: &str, datatype: Datatype) -> Option<Self> {
        lexical::read(&composed(lexical), datatype).filter(|value| datatype.contains(value))
    }

    /// A string with a language tag, if the tag is well-formed.
    pub fn tagged(text: &str, language: &str) -> Option<Self> {
        lexical::is_language(language)
            .then(|| Self::Tagged(composed(text).into(), language.to_ascii_lowercase().into()))
    }

    pub fn language(&self) -> Option<&str> {
        match self {
            Self::Tagged(_, language) => Some(language),
            _ => None,
        }
    }

    /// The canonical spelling, which [`Value::parse`] reads back under [`Value::datatype`], or
    /// [`Value::tagged`] with [`Value::language`].
    pub fn lexical(&self) -> String {
        match self {
            Self::Boolean(truth) => truth.to_string(),
            Self::Integer(number) => number.to_string(),
            Self::String(text) | Self::Tagged(text, _) | Self::Other(_, text) => text.to_string(),
        }
    }

    pub fn datatype(&self) -> Datatype {
        match self {
            Self::Boolean(_) => Datatype::Boolean,
            Self::Integer(_) => Datatype::Integer,
            Self::String(_) => Datatype::String,
            Self::Tagged(..) => Datatype::LangString,
            Self::Other(datatype, _) => *datatype,
        }
    }
}
