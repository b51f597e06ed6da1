//! The bodies of the fuzz targets, on seeded input.

mod bodies;

use arbitrary::{Arbitrary, Unstructured};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};

fn check(inputs: impl Strategy<Value = Vec<u8>>, body: fn(&[u8])) {
    let config = Config { cases: 1500, rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..Config::default() };
    let outcome = TestRunner::new(proptest::test_runner::contextualize_config(config)).run(&inputs, |input| {
        body(&input);
        Ok(())
    });
    outcome.unwrap();
}

fn noise() -> impl Strategy<Value = Vec<u8>> {
    vec(any::<u8>(), 0..400)
}

/// Sound inputs with a few bytes changed, and then `tail` bytes of options. Noise alone would fail at its first byte.
fn damaged(
    make: fn(&bodies::Document) -> Vec<u8>,
    samples: &'static [&'static [u8]],
    tail: usize,
) -> impl Strategy<Value = Vec<u8>> {
    let made = noise().prop_map(move |noise| {
        bodies::Document::arbitrary(&mut Unstructured::new(&noise)).map_or(Vec::new(), |document| make(&document))
    });
    let edits = vec((any::<Index>(), any::<Index>(), any::<u8>(), 0..4), 0..4);
    (prop_oneof![made, select(samples).prop_map(Vec::from)], edits, vec(any::<u8>(), tail)).prop_map(
        |(mut bytes, edits, tail)| {
            for (place, other, byte, kind) in edits {
                if let Some(length) = Some(bytes.len()).filter(|&length| length > 0) {
                    let (place, other) = (place.index(length), other.index(length));
                    match kind {
                        0 => bytes[place] = byte,
                        1 => bytes.insert(place, bytes[other]),
                        2 => bytes.swap(place, other),
                        _ => _ = bytes.remove(place),
                    }
                }
            }
            [bytes, tail].concat()
        },
    )
}

/// Files in `samples/`, and then those in `seeds/`, which have what is too rare for a sample.
macro_rules! samples {
    ($extension:literal: $($name:literal),* $(; $($seed:literal),*)?) => {
        &[
            $(include_bytes!(concat!("../../samples/", $name, ".", $extension)),)*
            $($(include_bytes!(concat!("seeds/", $seed, ".", $extension)),)*)?
        ]
    };
}

const XML: &[&[u8]] =
    samples!("xml": "folder-sync", "device-info", "push", "deck", "presence", "order"; "declarations", "utf32");
const WBXML: &[&[u8]] = samples!("wbxml": "folder-sync", "device-info", "push", "deck", "presence", "order");
const FI: &[&[u8]] = samples!("fi": "push", "order", "folder-sync", "readings"; "declarations", "own-algorithm");
const EXI: &[&[u8]] = samples!("exi": "push", "readings"; "framed");
const PACK: &[&[u8]] = samples!("bxp": "readings");
const XSD: &[&[u8]] = samples!("xsd": "charger"; "three-documents");
const DICTIONARIES: &[&[u8]] = &[include_bytes!("../../samples/order.toml"), include_bytes!("../../samples/order.dtd")];

/// A seed that fails early would reach nothing.
#[test]
fn the_seeds_are_sound() {
    let mut options = binxml::convert::Options::default();
    options.fastinfoset.unknown_algorithms_as_hex = true;
    for document in [XML, FI, EXI].concat() {
        binxml::convert::to_vec(document, binxml::convert::Format::Xml, &options).unwrap();
    }
    for schema in XSD {
        bodies::schema::load(schema).unwrap();
    }
}

macro_rules! properties {
    ($($name:ident: $inputs:expr => $body:path;)*) => {$(
        #[test]
        fn $name() {
            check($inputs, $body);
            findings(stringify!($name)).for_each(|finding| $body(&finding));
        }
    )*};
}

/// The inputs that fuzzing has found a fault with, in `findings/TARGET-*`.
fn findings(target: &str) -> impl Iterator<Item = Vec<u8>> {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/properties/findings")).unwrap();
    let files = folder.map(Result::unwrap).filter(move |entry| entry.file_name().to_string_lossy().starts_with(target));
    files.map(|entry| std::fs::read(entry.path()).unwrap())
}

properties! {
    xml_bytes: damaged(bodies::xml::sample, XML, 4) => bodies::xml::bytes;
    xml_pieces: damaged(bodies::xml::sample, XML, 4) => bodies::xml::pieces;
    xml_document: noise() => bodies::xml::document;
    xml_peer: damaged(bodies::xml::sample, XML, 0) => bodies::xml::peer;
    wbxml_bytes: damaged(bodies::wbxml::sample, WBXML, 5) => bodies::wbxml::bytes;
    wbxml_pieces: damaged(bodies::wbxml::sample, WBXML, 5) => bodies::wbxml::pieces;
    wbxml_document: noise() => bodies::wbxml::document;
    fastinfoset_bytes: damaged(bodies::fastinfoset::sample, FI, 5) => bodies::fastinfoset::bytes;
    fastinfoset_pieces: damaged(bodies::fastinfoset::sample, FI, 5) => bodies::fastinfoset::pieces;
    fastinfoset_document: noise() => bodies::fastinfoset::document;
    exi_bytes: damaged(bodies::exi::sample, EXI, 7) => bodies::exi::bytes;
    exi_pieces: damaged(bodies::exi::sample, EXI, 7) => bodies::exi::pieces;
    exi_document: noise() => bodies::exi::document;
    schema_document: noise() => bodies::schema::document;
    schema_compiled: vec(any::<u8>(), 0..12) => bodies::schema::compiled_bytes;
    schema_xsd: damaged(|_| XSD[0].into(), XSD, 0) => bodies::schema::xsd_bytes;
    pack_bytes: prop_oneof![noise(), damaged(bodies::pack::sample, PACK, 0)] => bodies::pack::bytes;
    pack_pieces: damaged(bodies::pack::sample, PACK, 3) => bodies::pack::pieces;
    pack_document: prop_oneof![noise(), damaged(bodies::xml::sample, XML, 4)] => bodies::pack::document;
    query_document: prop_oneof![noise(), damaged(bodies::xml::sample, XML, 80)] => bodies::query::document;
    chain_document: noise() => bodies::chain::document;
    lanes_document: noise() => bodies::lanes::document;
    message_document: noise() => bodies::message::document;
    dictionary_bytes: damaged(|_| DICTIONARIES[0].into(), DICTIONARIES, 0) => bodies::dictionary::bytes;
}
