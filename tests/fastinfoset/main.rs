//! The Fast Infoset decoder and encoder. Bytes are written as hexadecimal, with `'text'` standing for itself.

#[path = "../common/mod.rs"]
mod common;
mod items;
mod values;
mod vocabularies;

use binxml::convert::{Format, Options};
use binxml::fastinfoset;

use crate::common::{convert, hex, to_xml};

const MAGIC: &str = "E0 00 00 01";

fn with(change: impl FnOnce(&mut fastinfoset::Options)) -> Options {
    let mut options = Options::default();
    change(&mut options.fastinfoset);
    options
}

/// A document from what follows its version number.
fn document(bytes: &str) -> Vec<u8> {
    [hex(MAGIC), hex(bytes)].concat()
}

#[track_caller]
fn to_fi(input: impl AsRef<[u8]>, options: &Options) -> Vec<u8> {
    convert(input.as_ref(), Format::FastInfoset, options).unwrap().0
}

#[track_caller]
fn both_ways(xml: &str, bytes: &str, options: &Options) {
    assert_eq!(to_fi(xml, options).escape_ascii().to_string(), document(bytes).escape_ascii().to_string());
    assert_eq!(to_xml(document(bytes), options), xml);
}
