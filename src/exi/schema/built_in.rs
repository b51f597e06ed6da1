//! The types that XML Schema has built in (XML Schema part 2, section 3).

use alloc::vec::Vec;

use super::datatype::Form::{self, *};

/// Each simple type, after the one that it derives from. For a list, the type of its items is given.
pub const SIMPLE_TYPES: [(&str, &str, Form); 45] = [
    ("anySimpleType", "", String),
    ("string", "anySimpleType", String),
    ("boolean", "anySimpleType", Boolean),
    ("decimal", "anySimpleType", Decimal),
    ("float", "anySimpleType", Float),
    ("double", "anySimpleType", Float),
    ("duration", "anySimpleType", String),
    ("dateTime", "anySimpleType", DateTime),
    ("time", "anySimpleType", Time),
    ("date", "anySimpleType", Date),
    ("gYearMonth", "anySimpleType", YearMonth),
    ("gYear", "anySimpleType", Year),
    ("gMonthDay", "anySimpleType", MonthDay),
    ("gDay", "anySimpleType", Day),
    ("gMonth", "anySimpleType", Month),
    ("hexBinary", "anySimpleType", Hex),
    ("base64Binary", "anySimpleType", Base64),
    ("anyURI", "anySimpleType", String),
    ("QName", "anySimpleType", String),
    ("NOTATION", "anySimpleType", String),
    ("normalizedString", "string", String),
    ("token", "normalizedString", String),
    ("language", "token", String),
    ("NMTOKEN", "token", String),
    ("Name", "token", String),
    ("NCName", "Name", String),
    ("ID", "NCName", String),
    ("IDREF", "NCName", String),
    ("ENTITY", "NCName", String),
    ("NMTOKENS", "NMTOKEN", List),
    ("IDREFS", "IDREF", List),
    ("ENTITIES", "ENTITY", List),
    ("integer", "decimal", Integer),
    ("nonPositiveInteger", "integer", Integer),
    ("negativeInteger", "nonPositiveInteger", Integer),
    ("long", "integer", Integer),
    ("int", "long", Integer),
    ("short", "int", Integer),
    ("byte", "short", Integer),
    ("nonNegativeInteger", "integer", Integer),
    ("positiveInteger", "nonNegativeInteger", Integer),
    ("unsignedLong", "nonNegativeInteger", Integer),
    ("unsignedInt", "unsignedLong", Integer),
    ("unsignedShort", "unsignedInt", Integer),
    ("unsignedByte", "unsignedShort", Integer),
];

pub fn names() -> Vec<&'static str> {
    SIMPLE_TYPES.iter().map(|entry| entry.0).chain(["anyType"]).collect()
}

/// The least and the greatest value of an integer type.
pub fn bounds(name: &str) -> (Option<i128>, Option<i128>) {
    let signed = |bits: u32| (Some(-1 << (bits - 1)), Some((1 << (bits - 1)) - 1));
    let unsigned = |bits: u32| (Some(0), Some((1 << bits) - 1));
    match name {
        "nonPositiveInteger" => (None, Some(0)),
        "negativeInteger" => (None, Some(-1)),
        "nonNegativeInteger" => (Some(0), None),
        "positiveInteger" => (Some(1), None),
        "long" => signed(64),
        "int" => signed(32),
        "short" => signed(16),
        "byte" => signed(8),
        "unsignedLong" => unsigned(64),
        "unsignedInt" => unsigned(32),
        "unsignedShort" => unsigned(16),
        "unsignedByte" => unsigned(8),
        _ => (None, None),
    }
}
