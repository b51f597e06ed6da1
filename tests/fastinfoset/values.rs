//! Alphabets, algorithms, and what is indexed.

use binxml::convert::{Format, Options};
use binxml::event::Array;
use binxml::fastinfoset::{self, Algorithm};
use binxml::{Attribute, Decoder, Element, Encoder, ErrorKind, Event, Name, NoticeKind, Value};

use crate::common::{convert, failure, to_xml};
use crate::{both_ways, document, to_fi, with};

fn text_is(text: &str, bytes: &str, options: &Options) {
    both_ways(&format!("<a>{text}</a>"), &format!("00 3C 00 'a' {bytes} FF"), options);
}

#[test]
fn typed_values_take_their_algorithms_and_come_back_typed() {
    for (value, bytes, text) in [
        (Value::Hex(&[0xAB, 1]), "8C 01 AB 01", "AB01"),
        (Value::Bytes(b"Hi"), "8C 05 'Hi'", "SGk="),
        (Value::Array(Array::Shorts(&[-2])), "8C 09 FF FE", "-2"),
        (Value::Array(Array::Ints(&[1, -1])), "8C 0E 05 00000001 FFFFFFFF", "1 -1"),
        (Value::Array(Array::Longs(&[1 << 31])), "8C 12 05 00000000 80000000", "2147483648"),
        (Value::Array(Array::Booleans(&[true, false, true, true, true])), "8C 15 7B 80", "true false true true true"),
        (Value::Array(Array::Floats(&[0.1, f32::NEG_INFINITY])), "8C 1A 05 3DCCCCCD FF800000", "1.0E-1 -INF"),
        (Value::Array(Array::Doubles(&[150.0])), "8C 1E 05 4062C000 00000000", "1.5E2"),
        (
            Value::Array(Array::Uuids(&[*b"JJJJJJJJJJJJJJJJ"])),
            "8C 22 0D 'JJJJJJJJJJJJJJJJ'",
            "4a4a4a4a-4a4a-4a4a-4a4a-4a4a4a4a4a4a",
        ),
    ] {
        let name = Name::new("", "a").unwrap();
        let attributes = [Attribute::new(&name, value)];
        let encode = |events: &[Event<'_>]| {
            let (mut encoder, mut output) = (fastinfoset::Encoder::default(), Vec::new());
            events.iter().for_each(|event| encoder.write_event(event, &mut output).unwrap());
            encoder.finish(&mut output).map(|_| output).unwrap()
        };
        let fi = encode(&[Event::start(&name), Event::Text(value), Event::End]);
        assert_eq!(fi, document(&format!("00 3C 00 'a' {bytes} FF")), "{text}");
        assert_eq!(to_xml(fi, &Options::default()), format!("<a>{text}</a>"));

        let events = [Event::Start(Element::with(&name, &[], &attributes)), Event::Text(value), Event::End];
        let fi = encode(&events);
        let (mut decoder, mut input) = (fastinfoset::Decoder::default(), &fi[..]);
        events.into_iter().for_each(|event| assert_eq!(decoder.next_event(&mut input).unwrap(), Some(event)));
    }
}

#[test]
fn text_is_packed_only_if_it_comes_back_exactly() {
    let options = Options::default();
    text_is("-01.50", "98 02 00 A0 1C 50", &options);
    text_is("12:30", "98 06 00 12 B3 0F", &options);
    text_is("1E100", "92 02 '1E100'", &options);
    text_is(&"0A".repeat(16), &format!("9C 02 0D {}", "0A".repeat(16)), &options);
    text_is(&"QUJD".repeat(16), &format!("9C 06 2D '{}'", "ABC".repeat(16)), &options);
    // Letters in the wrong case, and base64 with bits to spare.
    for text in ["0a".repeat(16), "123E4567-E89B-12D3-A456-426614174000".into(), "QUJD".repeat(16) + "QR=="] {
        text_is(&text, &format!("92 {:02X} '{text}'", text.len() - 3), &options);
    }
    text_is("-01.50", "92 03 '-01.50'", &with(|options| options.pack_text = Some(false)));
    text_is("é😀", "96 03 00E9 D83D DE00", &with(|options| options.utf16 = true));
}

#[test]
fn the_tags_of_escaped_markup_are_shared() {
    text_is("&lt;b&gt;x&lt;b&gt;y", "92 00 '<b>' 90 'x' A0 90 'y'", &Options::default());
}

#[test]
fn the_index_limit_counts_characters() {
    let options = with(|options| options.index_limit = Some(3));
    text_is("éé", "92 01 'éé'", &options);
    text_is("abc", "82 00 'abc'", &options);
}

struct Shouting;

impl Algorithm for Shouting {
    fn uri(&self) -> &str {
        "urn:shout"
    }

    fn decode(&self, bytes: &[u8], text: &mut String) -> binxml::Result<()> {
        text.extend(bytes.iter().map(|&count| "A".repeat(count.into())));
        Ok(())
    }

    fn encode(&self, text: &str, bytes: &mut Vec<u8>) -> bool {
        bytes.push(text.len() as u8);
        true
    }
}

#[test]
fn an_applications_algorithm_is_used_where_it_is_exact() {
    let options = with(|options| options.algorithms.push(&Shouting));
    let bytes = "20 04 00 00 08 'urn:shout' 3C 00 'a' 9C 7C 04 00 92 01 'AAAB' FF F0";
    both_ways("<a>AAAA<a>AAAB</a></a>", bytes, &options);

    let error = failure(document(bytes), Format::Xml, &Options::default());
    assert!(error.kind() == ErrorKind::Unsupported && error.message().contains("urn:shout"), "{error}");
    let options = with(|options| options.unknown_algorithms_as_hex = true);
    assert_eq!(to_xml(document(bytes), &options), "<a>04<a>AAAB</a></a>");
    assert_eq!(convert(&document(bytes), Format::Xml, &options).unwrap().1.count(NoticeKind::UnknownAlgorithm), 1);
}

#[test]
fn a_full_table_takes_no_more_from_us_but_does_from_others() {
    const FULL: usize = 1 << 20;
    let body: String = (0..FULL).map(|number| format!("t{number}<a/>")).collect();
    let xml = format!("<a>{body}t{}<a/>over<a/>over</a>", FULL - 1);
    let mut fi = to_fi(&xml, &Options::default());
    let tail = crate::hex("B8 0B FB EF 00 F0 82 01 'over' 00 F0 82 01 'over' FF");
    assert_eq!(fi.split_off(fi.len() - tail.len()), tail);
    fi.extend(crate::hex("B8 0B FB EF 00 F0 92 01 'over' 00 F0 B8 0B FB F0 FF"));
    assert!(to_xml(fi, &Options::default()) == xml);
}
