//! The datatypes, their IRIs and their value spaces.

use super::{Value, lexical};
use crate::logic::namespace::{OWL, RDF, RDFS, XSD};

macro_rules! datatypes {
    ($($variant:ident = $namespace:ident $local:literal,)+) => {
        /// A datatype without facets.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Datatype {
            $($variant,)+
        }

        /// In the order of the variants.
        pub(super) const DATATYPES: &[(Datatype, &str, &str)] = &[$((Datatype::$variant, $namespace, $local),)+];
    };
}

datatypes! {
    String = XSD "string",
    Integer = XSD "integer",
    Boolean = XSD "boolean",
    Literal = RDFS "Literal",
    PlainLiteral = RDF "PlainLiteral",
    LangString = RDF "langString",
    NormalizedString = XSD "normalizedString",
    Token = XSD "token",
    NameToken = XSD "NMTOKEN",
    Name = XSD "Name",
    LocalName = XSD "NCName",
    Language = XSD "language",
    Rational = OWL "rational",
    Decimal = XSD "decimal",
    NonNegativeInteger = XSD "nonNegativeInteger",
    PositiveInteger = XSD "positiveInteger",
    NonPositiveInteger = XSD "nonPositiveInteger",
    NegativeInteger = XSD "negativeInteger",
    Long = XSD "long",
    Int = XSD "int",
    Short = XSD "short",
    Byte = XSD "byte",
    UnsignedLong = XSD "unsignedLong",
    UnsignedInt = XSD "unsignedInt",
    UnsignedShort = XSD "unsignedShort",
    UnsignedByte = XSD "unsignedByte",
    Float = XSD "float",
    Double = XSD "double",
    AnyUri = XSD "anyURI",
    HexBinary = XSD "hexBinary",
    Base64Binary = XSD "base64Binary",
    DateTime = XSD "dateTime",
    DateTimeStamp = XSD "dateTimeStamp",
    Date = XSD "date",
    Time = XSD "time",
    YearMonth = XSD "gYearMonth",
    Year = XSD "gYear",
    Duration = XSD "duration",
    XmlLiteral = RDF "XMLLiteral",
}

impl Datatype {
    /// The datatype with this IRI.
    ///
    /// `owl:rational` and `owl:real` are left out. So the fractions lie outside every datatype
    /// but `rdfs:Literal`, and stand in for all the values that OWL has beyond those here.
    pub fn from_iri(iri: &str) -> Option<Self> {
        let (namespace, local) = iri.split_at(iri.rfind('#')? + 1);
        let row = DATATYPES.iter().find(|row| row.2 == local && row.1 == namespace)?;
        Some(row.0).filter(|&datatype| datatype != Self::Rational)
    }

    pub fn iri(self) -> String {
        let (_, namespace, local) = DATATYPES[self as usize];
        format!("{namespace}{local}")
    }

    /// The least and the greatest value of an integer type. The ends of `i128` stand for no bound.
    pub(super) fn bounds(self) -> Option<(i128, i128)> {
        let signed = |bits: u32| (-(1 << (bits - 1)), (1 << (bits - 1)) - 1);
        let unsigned = |bits: u32| (0, (1 << bits) - 1);
        Some(match self {
            Self::Integer => (i128::MIN, i128::MAX),
            Self::NonNegativeInteger => (0, i128::MAX),
            Self::PositiveInteger => (1, i128::MAX),
            Self::NonPositiveInteger => (i128::MIN, 0),
            Self::NegativeInteger => (i128::MIN, -1),
            Self::Long => signed(64),
            Self::Int => signed(32),
            Self::Short => signed(16),
            Self::Byte => signed(8),
            Self::UnsignedLong => unsigned(64),
            Self::UnsignedInt => unsigned(32),
            Self::UnsignedShort => unsigned(16),
            Self::UnsignedByte => unsigned(8),
            _ => return None,
        })
    }

    pub fn contains(self, value: &Value) -> bool {
        match (self, value) {
            (Self::Literal, _)
            | (Self::PlainLiteral, Value::String(_) | Value::Tagged(..))
            | (
                Self::Decimal | Self::Rational,
                Value::Integer(_) | Value::Other(Self::Decimal, _),
            ) => true,
            (_, Value::Integer(number)) => {
                self.bounds().is_some_and(|(least, most)| (least..=most).contains(number))
            }
            (Self::NormalizedString, Value::String(text)) => !text.contains(['\t', '\n', '\r']),
            (Self::Token, Value::String(text)) => **text == lexical::collapse(text),
            (Self::NameToken, Value::String(text)) => lexical::is_name_token(text),
            (Self::Name, Value::String(text)) => lexical::is_name(text),
            (Self::LocalName, Value::String(text)) => lexical::is_name(text) && !text.contains(':'),
            (Self::Language, Value::String(text)) => lexical::is_language(text),
            (Self::DateTimeStamp, Value::Other(Self::DateTime, text)) => {
                !lexical::split_zone(text).1.is_empty()
            }
            _ => value.datatype() == self,
        }
    }
}
