//! Literal values and the plain datatypes that hold them.

use std::sync::Arc;

const XSD: &str = "http://www.w3.org/2001/XMLSchema#";

/// A data value. Two spellings of one value are equal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    Boolean(bool),
    Integer(i128),
    String(Arc<str>),
}

/// A datatype without facets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Datatype {
    Boolean,
    Integer,
    String,
}

impl Value {
    /// The value of a literal, or `None` if its datatype or its spelling is not understood.
    pub fn parse(lexical: &str, datatype: Datatype) -> Option<Self> {
        match datatype {
            Datatype::Boolean => lexical.parse().ok().map(Self::Boolean),
            Datatype::Integer => lexical.parse().ok().map(Self::Integer),
            Datatype::String => Some(Self::String(lexical.into())),
        }
    }

    /// A string with a language tag, where such values are understood.
    pub fn tagged(_text: &str, _language: &str) -> Option<Self> {
        None
    }

    pub fn language(&self) -> Option<&str> {
        None
    }

    /// The canonical spelling, which [`Value::parse`] reads back under [`Value::datatype`].
    pub fn lexical(&self) -> String {
        match self {
            Self::Boolean(truth) => truth.to_string(),
            Self::Integer(number) => number.to_string(),
            Self::String(text) => text.to_string(),
        }
    }

    pub fn datatype(&self) -> Datatype {
        match self {
            Self::Boolean(_) => Datatype::Boolean,
            Self::Integer(_) => Datatype::Integer,
            Self::String(_) => Datatype::String,
        }
    }
}

impl Datatype {
    pub fn from_iri(iri: &str) -> Option<Self> {
        [Self::Boolean, Self::Integer, Self::String].into_iter().find(|known| known.iri() == iri)
    }

    pub fn iri(self) -> String {
        let local = match self {
            Self::Boolean => "boolean",
            Self::Integer => "integer",
            Self::String => "string",
        };
        format!("{XSD}{local}")
    }

    pub fn contains(self, value: &Value) -> bool {
        value.datatype() == self
    }
}

/// A non-empty set of values that the given datatypes and values cannot tell apart.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Region {
    single: Option<Value>,
    datatype: Datatype,
    excluded: Vec<Value>,
}

impl Region {
    /// How many values it has, or `None` for more than a `u64` counts.
    pub fn size(&self) -> Option<u64> {
        self.single.as_ref().map(|_| 1)
    }

    pub fn contains(&self, value: &Value) -> bool {
        match &self.single {
            Some(single) => single == value,
            None => self.datatype.contains(value) && !self.excluded.contains(value),
        }
    }

    /// Distinct values of the region, in a fixed order.
    pub fn values(&self) -> Box<dyn Iterator<Item = Value> + '_> {
        if let Some(single) = &self.single {
            return Box::new(std::iter::once(single.clone()));
        }
        let all = (0..u64::MAX).filter_map(|n| Value::parse(&n.to_string(), self.datatype));
        Box::new(all.filter(|value| !self.excluded.contains(value)))
    }
}

/// Partitions all values, so that each datatype is a union of regions and each value is a region.
pub fn regions(_datatypes: &[Datatype], values: &[Value]) -> Vec<Region> {
    let mut singles = [values, &[Value::Boolean(false), Value::Boolean(true)]].concat();
    singles.sort();
    singles.dedup();
    let rest = [Datatype::Integer, Datatype::String].map(|datatype| Region {
        single: None,
        datatype,
        excluded: singles.clone(),
    });
    let single = |value: Value| Region {
        datatype: value.datatype(),
        single: Some(value),
        excluded: Vec::new(),
    };
    singles.into_iter().map(single).chain(rest).collect()
}
