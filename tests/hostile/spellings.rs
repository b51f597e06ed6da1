//! One document, saved in the ways that editors and other programs save it, through every format.

use binxml::convert::{Format, Options};

use crate::common::{convert, to_xml};

const BODY: &str = "<menu price='3 €'>\n  <item>Café\nau lait</item>\n  <item>Grüße</item>\n</menu>";

fn saved() -> Vec<Vec<u8>> {
    let declared = |charset: &str| format!("<?xml version='1.0' encoding='{charset}'?>\n{BODY}\n");
    let single_bytes =
        |text: String, euro: u8| text.chars().map(|letter| if letter == '€' { euro } else { letter as u8 }).collect();
    let marked = |charset| format!("\u{FEFF}{}", declared(charset));
    vec![
        marked("UTF-8").into(),
        declared("utf-8").replace('\n', "\r\n").into(),
        BODY.replace('\n', "\r").into(),
        marked("UTF-16").replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked("UTF-16").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        declared("UTF-16LE").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked("UTF-32").chars().flat_map(|letter| u32::from(letter).to_le_bytes()).collect(),
        single_bytes(declared("windows-1252"), 0x80),
        single_bytes(declared("ISO-8859-15"), 0xA4),
        single_bytes(declared("ISO-8859-1").replace('€', "&#8364;"), 0),
    ]
}

#[test]
fn every_spelling_comes_through_every_format_as_the_same_document() {
    let (options, expected) = (Options::default(), BODY.replace('\'', "\""));
    for file in saved() {
        for &format in Format::ALL {
            let encoded = convert(&file, format, &options).unwrap().0;
            // Pack gives back the bytes as they were saved.
            let back =
                if format == Format::Pack { convert(&encoded, Format::Xml, &options).unwrap().0 } else { encoded };
            assert!(format != Format::Pack || back == file);
            assert_eq!(to_xml(back, &options), expected, "{format}: {}", file.escape_ascii());
        }
    }
}
