//! The WBXML decoder and encoder. Bytes are written as hexadecimal, with `'text'` standing for itself.

#[path = "../common/mod.rs"]
mod common;
mod dictionaries;
mod format;
mod languages;
mod wholeness;

use binxml::convert::Options;

use crate::common::{hex, to_wbxml, to_xml};

/// The XML of `bytes`, without its DOCTYPE.
#[track_caller]
fn decoded(bytes: &str, options: &Options) -> String {
    let xml = to_xml(hex(bytes), options);
    xml.lines().filter(|line| !line.starts_with("<!DOCTYPE")).collect::<Vec<_>>().join("\n")
}

#[track_caller]
fn encodes(xml: &str, bytes: &str, options: &Options) {
    assert_eq!(to_wbxml(xml, options).escape_ascii().to_string(), hex(bytes).escape_ascii().to_string());
}

#[track_caller]
fn both_ways(xml: &str, bytes: &str, options: &Options) {
    encodes(xml, bytes, options);
    assert_eq!(decoded(bytes, options), xml);
}
