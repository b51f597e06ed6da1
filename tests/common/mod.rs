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

/// A document of like records, with values for each of pack's codings.
pub fn orders(count: u64) -> String {
    let order = |number: u64| {
        let scattered = number.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 44;
        let (state, note) = (
            ["open", "paid", "sent"][scattered as usize % 3],
            ["", "<note>a &amp; b</note>"][usize::from(number.is_multiple_of(7))],
        );
        format!(
            "\n  <order id='{number}' total=\"{0}.{1:02}\"><at>2026-03-{2:02}T{3:02}:{4:02}:00Z</at><state>{state}</state>\
             <link>https://shop.example/orders/{scattered:x}/view</link><due>{0}.{1:02}</due>{note}</order>",
            scattered / 1000,
            scattered % 100,
            1 + number / 1440 % 28,
            number / 60 % 24,
            number % 60,
        )
    };
    format!("<orders>{}\n</orders>\n", (0..count).map(order).collect::<String>())
}

/// Options for pack in blocks of `block_size`.
pub fn packing(level: binxml::pack::Level, block_size: usize) -> Options {
    let mut options = Options::default();
    (options.pack.level, options.pack.block_size) = (level, Some(block_size));
    options
}

#[track_caller]
pub fn to_pack(input: impl AsRef<[u8]>, options: &Options) -> Vec<u8> {
    convert(input.as_ref(), Format::Pack, options).unwrap().0
}
