//! What several test programs need.

#![allow(dead_code, reason = "each program uses its own part")]

use binxml::convert::{Converter, Format, Options};
use binxml::dict::{Dictionary, builtin};
use binxml::{Error, Notices};

/// Bytes from hexadecimal, in which spaces mean nothing and `'text'` stands for itself.
pub fn hex(text: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    for (index, part) in text.split('\'').enumerate() {
        if index % 2 == 1 {
            bytes.extend(part.bytes());
        } else {
            let digits: Vec<_> = part
                .chars()
                .filter(|digit| !digit.is_whitespace())
                .map(|digit| digit.to_digit(16).unwrap() as u8)
                .collect();
            bytes.extend(digits.chunks(2).map(|pair| pair[0] << 4 | pair[1]));
        }
    }
    bytes
}

/// Options for a built-in language, for `none`, or with `""` for whichever is found.
pub fn language(name: &str) -> Options {
    let mut options = Options::default();
    options.wbxml.dictionary = match name {
        "" => None,
        "none" => Some(Dictionary::NONE),
        name => Some(builtin::find(name).unwrap()),
    };
    options
}

/// Converts, and checks that the output verifies.
pub fn convert(input: &[u8], to: Format, options: &Options) -> Result<(Vec<u8>, Notices), Error> {
    let mut converter = Converter::new(to, options.clone());
    let output = converter.convert_slice(input)?;
    converter.verify(input, &output)?;
    Ok((output, converter.notices().clone()))
}

#[track_caller]
pub fn to_wbxml(input: impl AsRef<[u8]>, options: &Options) -> Vec<u8> {
    convert(input.as_ref(), Format::Wbxml, options).unwrap().0
}

/// The XML without its declaration and last line end.
#[track_caller]
pub fn to_xml(input: impl AsRef<[u8]>, options: &Options) -> String {
    let xml = String::from_utf8(convert(input.as_ref(), Format::Xml, options).unwrap().0).unwrap();
    xml.split_once('\n').unwrap().1.trim_end().into()
}

#[track_caller]
pub fn failure(input: impl AsRef<[u8]>, to: Format, options: &Options) -> Error {
    Converter::new(to, options.clone()).convert_slice(input.as_ref()).unwrap_err()
}
