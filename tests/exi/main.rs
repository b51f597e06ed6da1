//! EXI, against bits worked out from the standard and values with known spellings.

#[path = "../common/mod.rs"]
mod common;
mod loading;
mod schemaless;
mod typed;

use binxml::convert::{Format, Options};
use binxml::exi::{Header, Preserve};

/// A bare header and the standard's defaults.
fn plain() -> Options {
    let mut options = Options::default();
    (options.exi.header, options.exi.preserve) = (Header::Bare, Some(Preserve::NONE));
    options
}

fn schema(content: &str) -> String {
    format!("<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'>{content}</xs:schema>")
}

#[track_caller]
fn informed(content: &str) -> Options {
    let mut options = plain();
    options.exi.schema = Some(binxml::xsd::from_bytes(schema(content).as_bytes(), &Default::default()).unwrap());
    options
}

#[track_caller]
fn to_exi(input: impl AsRef<[u8]>, options: &Options) -> Vec<u8> {
    common::convert(input.as_ref(), Format::Exi, options).unwrap().0
}

#[track_caller]
fn through(xml: &str, options: &Options) -> String {
    common::to_xml(to_exi(xml, options), options)
}

/// Bytes from `0` and `1`, padded with zeros. Other characters mean nothing.
fn bits(text: &str) -> Vec<u8> {
    let bits: Vec<_> = text.bytes().filter(|byte| matches!(byte, b'0' | b'1')).collect();
    bits.chunks(8).map(|byte| byte.iter().zip((0..8).rev()).map(|(bit, place)| (bit - b'0') << place).sum()).collect()
}
