//! The partition of all values by what a knowledge base can say of them.

use std::collections::BTreeSet;

use super::datatype::DATATYPES;
use super::{Datatype, Value};
use crate::index::OrderedMap;

/// A set of values that no datatype splits. The cells are disjoint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Cell {
    /// The integers between two bounds of one sign.
    Integers(i128, i128),
    /// The values of which this is the narrowest datatype.
    Narrowest(Datatype),
}

/// The datatypes of strings, each inside the one before.
const STRING_TYPES: [Datatype; 7] = [
    Datatype::String,
    Datatype::NormalizedString,
    Datatype::Token,
    Datatype::NameToken,
    Datatype::Name,
    Datatype::LocalName,
    Datatype::Language,
];

impl Cell {
    /// All cells, those with the most readable values first.
    fn all() -> Vec<Self> {
        let bounds = DATATYPES.iter().filter_map(|row| row.0.bounds());
        let cuts = bounds.flat_map(|(least, most)| [Some(least), most.checked_add(1)]).flatten();
        let cuts = Vec::from_iter(cuts.collect::<BTreeSet<_>>());
        let end = |index: usize| cuts.get(index + 1).map_or(i128::MAX, |next| next - 1);
        let mut ranges: Vec<_> =
            cuts.iter().enumerate().map(|(index, &cut)| (cut, end(index))).collect();
        ranges.sort_by_key(|&(least, _)| (least < 0, least.unsigned_abs()));

        let is_cell = |datatype: &Datatype| {
            datatype.bounds().is_none()
                && !STRING_TYPES.contains(datatype)
                && !matches!(
                    datatype,
                    Datatype::Literal | Datatype::PlainLiteral | Datatype::Rational
                )
        };
        let others = DATATYPES.iter().map(|row| row.0).filter(is_cell).chain([Datatype::Rational]);
        let strings = STRING_TYPES.into_iter().rev().map(Self::Narrowest);
        let integers = ranges.into_iter().map(|(least, most)| Self::Integers(least, most));
        strings.chain(integers).chain(others.map(Self::Narrowest)).collect()
    }

    fn contains(self, value: &Value) -> bool {
        match (self, value) {
            (Self::Integers(least, most), Value::Integer(number)) => {
                (least..=most).contains(number)
            }
            (Self::Integers(..), _) => false,
            (Self::Narrowest(datatype), Value::String(_)) => {
                STRING_TYPES.into_iter().rfind(|narrowest| narrowest.contains(value))
                    == Some(datatype)
            }
            (Self::Narrowest(datatype), _) if Datatype::DateTimeStamp.contains(value) => {
                datatype == Datatype::DateTimeStamp
            }
            (Self::Narrowest(datatype), _) => value.datatype() == datatype,
        }
    }

    /// How many values it has. `u128::MAX` stands for infinitely many.
    fn size(self) -> u128 {
        // The bit patterns of NaN are one value.
        let floating = |bits: u32, mantissa: u32| (1 << bits) - (2 << mantissa) + 3;
        match self {
            Self::Integers(least, most) => most.abs_diff(least).saturating_add(1),
            Self::Narrowest(Datatype::Boolean) => 2,
            Self::Narrowest(Datatype::Float) => floating(32, 23),
            Self::Narrowest(Datatype::Double) => floating(64, 52),
            Self::Narrowest(_) => u128::MAX,
        }
    }

    /// Distinct values of the cell: all, or more than any model holds.
    fn values(self) -> impl Iterator<Item = Value> {
        (0..self.size().min(u64::MAX.into()) as u64).filter_map(move |number| match self {
            Self::Integers(least @ 0.., _) => Some(Value::Integer(least + i128::from(number))),
            Self::Integers(_, most) => Some(Value::Integer(most - i128::from(number))),
            Self::Narrowest(datatype) => example(datatype, number),
        })
    }
}

/// A distinct value for each number, of which `datatype` is the narrowest.
fn example(datatype: Datatype, number: u64) -> Option<Value> {
    use Datatype::*;
    let year = u128::from(number) + 2000;
    let spelling = match datatype {
        Language => {
            let digits = number.to_string();
            let parts = digits.as_bytes().chunks(8).map(std::string::String::from_utf8_lossy);
            parts.fold("text".to_owned(), |text, part| format!("{text}-{part}"))
        }
        LocalName => format!("text_{number}"),
        Name => format!("text:{number}"),
        Token => format!("text {number}"),
        NormalizedString => format!(" text {number}"),
        String => format!("text\t{number}"),
        LangString => return Value::tagged(&format!("text {number}"), "en"),
        Rational => {
            return Some(Value::Other(
                Rational,
                format!("{}/3", 3 * u128::from(number) + 1).into(),
            ));
        }
        Decimal => format!("{number}.5"),
        Float => {
            return floating(
                Float,
                f64::from(f32::from_bits((number as u32).wrapping_add(1f32.to_bits()))),
            );
        }
        Double => return floating(Double, f64::from_bits(number.wrapping_add(1f64.to_bits()))),
        AnyUri => format!("urn:example:{number}"),
        HexBinary | Base64Binary => format!("{number:016X}"),
        DateTime => format!("{year}-01-01T00:00:00"),
        DateTimeStamp => format!("{year}-01-01T00:00:00Z"),
        Date => format!("{year}-01-01"),
        YearMonth => format!("{year}-01"),
        Year => year.to_string(),
        Time => format!("00:00:00.{number}1"),
        Duration => format!("PT{number}S"),
        _ => number.to_string(),
    };
    Value::parse(&spelling, datatype)
}

fn floating(datatype: Datatype, number: f64) -> Option<Value> {
    number.is_finite().then(|| Value::parse(&format!("{number:e}"), datatype))?
}

/// A non-empty set of values that the given datatypes and values cannot tell apart.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Region(Shape);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Shape {
    Single(Value),
    Rest { cells: Vec<Cell>, excluded: BTreeSet<Value> },
}

impl Region {
    /// How many values it has, or `None` for more than a `u64` counts.
    pub fn size(&self) -> Option<u64> {
        let Shape::Rest { cells, excluded } = &self.0 else { return Some(1) };
        let all = cells.iter().fold(0, |sum: u128, cell| sum.saturating_add(cell.size()));
        u64::try_from(all - excluded.len() as u128).ok()
    }

    pub fn contains(&self, value: &Value) -> bool {
        match &self.0 {
            Shape::Single(single) => single == value,
            Shape::Rest { cells, excluded } => {
                !excluded.contains(value) && cells.iter().any(|cell| cell.contains(value))
            }
        }
    }

    /// Distinct values of the region, in a fixed order.
    pub fn values(&self) -> Box<dyn Iterator<Item = Value> + '_> {
        match &self.0 {
            Shape::Single(single) => Box::new(std::iter::once(single.clone())),
            Shape::Rest { cells, excluded } => Box::new(
                cells
                    .iter()
                    .flat_map(|cell| cell.values())
                    .filter(|value| !excluded.contains(value)),
            ),
        }
    }
}

/// Partitions all values, so that each datatype is a union of regions and each value is a region.
pub fn regions(datatypes: &[Datatype], values: &[Value]) -> Vec<Region> {
    let datatypes: BTreeSet<_> = datatypes.iter().collect();
    let signature =
        |value: &Value| Vec::from_iter(datatypes.iter().map(|datatype| datatype.contains(value)));
    let mut groups = OrderedMap::<_, (Vec<_>, BTreeSet<_>)>::default();
    for cell in Cell::all() {
        if let Some(example) = cell.values().next() {
            groups.entry(signature(&example)).or_default().0.push(cell);
        }
    }
    let singles: BTreeSet<_> = values.iter().cloned().collect();
    for value in &singles {
        groups.entry(signature(value)).and_modify(|(_, excluded)| excluded.extend([value.clone()]));
    }
    let rests = groups.into_values().map(|(cells, excluded)| Shape::Rest { cells, excluded });
    let shapes = singles.into_iter().map(Shape::Single).chain(rests);
    shapes.map(Region).filter(|region| region.size() != Some(0)).collect()
}
