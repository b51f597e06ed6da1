//! Structs with every kind of field, through every format.

use std::collections::BTreeMap;

use arbitrary::{Arbitrary, Unstructured};
use binxml::convert::{self, AnyDecoder, Format, Options};
use binxml::dict::Dictionary;
use binxml::serde::{Hex, from_slice, to_vec};
use binxml::{Encoder, ErrorKind, exi, fastinfoset, wbxml, xml};
use serde::{Deserialize, Serialize};

/// Not empty, and not only white space.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Text(String);

impl Arbitrary<'_> for Text {
    fn arbitrary(input: &mut Unstructured<'_>) -> arbitrary::Result<Self> {
        let pieces = ["", " ", "\r\n", "\t", "<&>", "'\"", "Grüße", "12.50", "true", "CAFE", "]]>", "𝄞"];
        let [before, after] = [input.choose(&pieces)?, input.choose(&pieces)?];
        Ok(Self(format!("{before}{}{after}", input.choose(&pieces[4..])?)))
    }
}

/// Compared by its bits, but any NaN is like any other.
#[derive(Debug, Arbitrary, Serialize, Deserialize)]
struct Real<T>(T);

impl<T: Copy + Into<f64>> PartialEq for Real<T> {
    fn eq(&self, other: &Self) -> bool {
        let (own, other): (f64, f64) = (self.0.into(), other.0.into());
        own.to_bits() == other.to_bits() || own.is_nan() && other.is_nan()
    }
}

fn hex(input: &mut Unstructured<'_>) -> arbitrary::Result<Hex> {
    input.arbitrary().map(Hex)
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Arbitrary, Serialize, Deserialize)]
enum Colour {
    Red,
    #[serde(rename = "dark-green")]
    Green,
}

#[derive(Debug, PartialEq, Arbitrary, Serialize, Deserialize)]
enum Step {
    Wait,
    Say(Text),
    Pair(i8, Text),
    #[serde(rename = "{urn:other}o:Move")]
    Move {
        #[serde(rename = "@{urn:third}by")]
        by: Real<f32>,
        then: Option<Box<Step>>,
    },
}

#[derive(Debug, PartialEq, Arbitrary, Serialize, Deserialize)]
struct Labelled {
    #[serde(rename = "$text")]
    text: Text,
    #[serde(rename = "@xml:lang")]
    language: Option<Colour>,
}

#[derive(Debug, PartialEq, Arbitrary, Serialize, Deserialize)]
#[serde(rename = "{urn:message}Message")]
struct Message {
    #[serde(rename = "@id")]
    id: u64,
    #[serde(rename = "@note")]
    note: Option<Text>,
    #[serde(rename = "@levels")]
    levels: Vec<i32>,
    #[serde(rename = "@token", with = "serde_bytes")]
    token: Vec<u8>,
    scalars: (bool, i128, Real<f64>, Text),
    #[serde(with = "serde_bytes")]
    data: Vec<u8>,
    #[arbitrary(with = hex)]
    digest: Hex,
    #[serde(default)]
    gaps: Vec<Option<u8>>,
    #[serde(default)]
    rows: Vec<Vec<Real<f64>>>,
    #[serde(default)]
    labels: Vec<Labelled>,
    counts: BTreeMap<Colour, i16>,
    #[serde(rename = "$value", default)]
    steps: Vec<Step>,
}

fn depth(step: &Step) -> usize {
    if let Step::Move { then: Some(then), .. } = step { 1 + depth(then) } else { 0 }
}

pub fn document(data: &[u8]) {
    let Ok(([place, byte], message)) = <([u8; 2], Message)>::arbitrary(&mut Unstructured::new(data)) else { return };
    if message.steps.iter().any(|step| depth(step) > 40) {
        return;
    }
    let mut options = Options::default();
    options.set_dictionary(&Dictionary::NONE);
    let encoders: [&mut dyn Encoder; 4] = [
        &mut xml::Encoder::default(),
        &mut wbxml::Encoder::new(options.wbxml.clone()),
        &mut fastinfoset::Encoder::default(),
        &mut exi::Encoder::default(),
    ];
    let mut decoder = AnyDecoder::new(options.clone());
    for encoder in encoders {
        let mut bytes = to_vec(&message, encoder).unwrap();
        // Converted to XML, opaque data that happen to be text are that text.
        let keeps_bytes = Format::detect(&bytes) != Some(Format::Wbxml);
        let text = keeps_bytes.then(|| convert::to_vec(&bytes, Format::Xml, &options).unwrap());
        for input in [&bytes].into_iter().chain(&text) {
            let again = from_slice::<Message>(input, &mut decoder);
            assert_eq!(again.as_ref().ok(), Some(&message), "{:?} {}", again.as_ref().err(), input.escape_ascii());
        }
        let place = usize::from(place) * bytes.len() / 256;
        bytes[place] = byte;
        if let Err(error) = from_slice::<Message>(&bytes, &mut decoder) {
            assert!(error.kind() != ErrorKind::Invalid || error.position().is_some(), "{error}");
        }
    }
}
