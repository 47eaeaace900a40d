use std::collections::BTreeSet;

use super::Datatype::*;
use super::datatype::DATATYPES;
use super::{Datatype, Value, regions};

fn value(text: &str, datatype: Datatype) -> Value {
    Value::parse(text, datatype).unwrap_or_else(|| panic!("{text} is no {datatype:?}"))
}

#[test]
fn spellings_of_one_value_are_equal() {
    for (first, second) in [
        (("1", Integer), ("+01", Byte)),
        (("1", Int), (" 1.00 ", Decimal)),
        (("0", Integer), ("-.0", Decimal)),
        (("00.50", Decimal), (".5", Decimal)),
        (("1", Boolean), ("true", Boolean)),
        (("16777217", Float), ("1.6777216E7", Float)),
        (("1e999", Double), ("INF", Double)),
        (("a b", String), (" a \n b", Token)),
        (("a", String), ("a@", PlainLiteral)),
        (("a@EN", PlainLiteral), ("a@en", PlainLiteral)),
        (("0a", HexBinary), ("0A", HexBinary)),
        (("2020-02-29T10:00:00.0-00:00", DateTime), ("2020-02-29T10:00:00Z", DateTimeStamp)),
        (("P1Y1DT0.50S", Duration), ("P12MT24H0.5S", Duration)),
    ] {
        assert_eq!(value(first.0, first.1), value(second.0, second.1));
    }
}

#[test]
fn look_alikes_are_distinct() {
    for (first, second) in [
        (("1", Integer), ("1", Float)),
        (("1", Float), ("1", Double)),
        (("0", Double), ("-0", Double)),
        (("a", String), ("a", AnyUri)),
        (("a@", PlainLiteral), ("a@en", PlainLiteral)),
        (("2020-01-01T10:00:00Z", DateTime), ("2020-01-01T11:00:00+01:00", DateTime)),
        (("P1M", Duration), ("PT1M", Duration)),
    ] {
        assert_ne!(value(first.0, first.1), value(second.0, second.1));
    }
}

#[test]
fn ill_typed_literals_have_no_value() {
    for (text, datatype) in [
        ("128", Byte),
        ("1.0", Integer),
        (".", Decimal),
        ("inf", Float),
        ("yes", Boolean),
        ("a b", Name),
        ("2021-02-29", Date),
        ("2021-02-01+é:00", Date),
        ("2021-02-01T00:00:00", DateTimeStamp),
        ("PT", Duration),
        ("AB==", Base64Binary),
    ] {
        assert_eq!(Value::parse(text, datatype), None, "{text}");
    }
}

#[test]
fn regions_partition_the_values() {
    let all: Vec<_> = DATATYPES.iter().map(|row| row.0).collect();
    let listed = [value("1", Integer), value("true", Boolean), value("text-0", String)];
    let samples: Vec<_> = regions(&all, &[])
        .iter()
        .flat_map(|region| Vec::from_iter(region.values().take(3)))
        .collect();
    assert!(all.iter().all(|datatype| samples.iter().any(|sample| datatype.contains(sample))));
    for datatypes in all.windows(3).chain([&all[..], &[]]) {
        let parts = regions(datatypes, &listed);
        for sample in samples.iter().chain(&listed) {
            let homes: Vec<_> = parts.iter().filter(|region| region.contains(sample)).collect();
            assert_eq!(homes.len(), 1, "{sample:?}");
            let other = homes[0].values().next().unwrap();
            assert!(
                datatypes
                    .iter()
                    .all(|datatype| datatype.contains(sample) == datatype.contains(&other))
            );
        }
        for region in &parts {
            let distinct = region.values().take(140).collect::<BTreeSet<_>>().len() as u64;
            assert_eq!(distinct, region.size().map_or(140, |size| size.min(140)));
        }
    }
}

#[test]
fn finite_regions_know_their_size() {
    let sizes = |datatypes: &[Datatype], values: &[Value]| {
        Vec::from_iter(regions(datatypes, values).iter().map(|region| region.size()))
    };
    assert_eq!(
        sizes(&[Byte, UnsignedByte], &[Value::Integer(5)]),
        [Some(1), None, Some(127), Some(128), Some(128)]
    );
    assert_eq!(
        sizes(&[Boolean], &[Value::Boolean(true), Value::Boolean(false)]),
        [Some(1), Some(1), None]
    );
}
