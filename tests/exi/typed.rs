use binxml::convert::Format;
use binxml::event::{Array, DateTime, Decimal};
use binxml::{Decoder, Encoder, ErrorKind, Event, Name, Value, exi};

use crate::common::failure;
use crate::{bits, informed, through, to_exi};

fn of_type(name: &str) -> binxml::convert::Options {
    informed(&format!("<xs:element name='a' type='xs:{name}'/>"))
}

#[test]
fn values_have_the_bits_of_section_7() {
    for (name, text, expected) in [
        ("boolean", "1", "1"),
        ("unsignedByte", "+7", "00000111"),
        ("byte", "-127", "00000001"),
        ("unsignedInt", "300", "10101100 00000010"),
        ("int", "-1", "1 00000000"),
        ("decimal", "-1.020", "1 00000001 00010100"),
        ("double", "1500", "0 00001111 0 00000010"),
        ("hexBinary", "fF", "00000001 11111111"),
        ("date", "2001-02-03Z", "0 00000001 001000011 1 01110000000"),
    ] {
        assert_eq!(
            to_exi(format!("<a>{text}</a>"), &of_type(name)),
            bits(&format!("10000000 0 0 {expected} 0")),
            "{name}"
        );
    }
}

#[test]
fn numbers_of_any_size_come_back_exactly() {
    let long = "1234567890".repeat(40);
    for (name, text) in [
        ("integer", format!("-{long}")),
        ("integer", "-9223372036854775809".into()),
        ("unsignedLong", u64::MAX.to_string()),
        ("decimal", format!("-{long}.000{long}1")),
        ("double", "-9223372036854775808E-16383".into()),
        ("dateTime", format!("-12345-06-07T08:09:10.{long}1+13:45")),
    ] {
        let mut options = of_type(name);
        options.exi.strict = true;
        assert_eq!(through(&format!("<a>{text}</a>"), &options), format!("<a>{text}</a>"));
    }
}

#[test]
fn a_value_that_its_type_cannot_hold_stays_text_or_is_refused() {
    for (name, text) in [
        ("double", "0.12345678901234567890123"),
        ("double", "1E16384"),
        ("byte", "128"),
        ("base64Binary", "QQ"),
        ("date", "2026-13-01"),
    ] {
        let (xml, mut options) = (format!("<a>{text}</a>"), of_type(name));
        assert_eq!(through(&xml, &options), xml);
        options.exi.strict = true;
        let error = failure(&xml, Format::Exi, &options);
        assert!(
            error.kind() == ErrorKind::Invalid
                && error.to_string().contains("line 1")
                && error.message().contains("expected"),
            "{error}"
        );
    }
    let mut options = of_type("decimal");
    options.exi.preserve = Some("comments".parse().unwrap());
    assert_eq!(through("<a>1.<!--c-->05</a>", &options), "<a>1.<!--c-->05</a>");
}

#[test]
fn typed_values_pass_without_text() {
    let root = Name::new("", "a").unwrap();
    let list =
        informed("<xs:element name='a'><xs:simpleType><xs:list itemType='xs:int'/></xs:simpleType></xs:element>");
    for (options, value) in [
        (of_type("long"), Value::Integer(i64::MIN)),
        (of_type("byte"), Value::Integer(-128)),
        (of_type("boolean"), Value::Boolean(true)),
        (of_type("decimal"), Decimal { digits: -105, scale: 2 }.into()),
        (of_type("double"), Value::Double(0.1)),
        (of_type("base64Binary"), Value::Bytes(b"\0\xFF")),
        (of_type("hexBinary"), Value::Hex(b"\0\xFF")),
        (of_type("dateTime"), DateTime::utc(2026, 3, 1, 18, 4, 5).into()),
        (list, Array::Longs(&[1, -2]).into()),
    ] {
        let (mut encoder, mut decoder) =
            (exi::Encoder::new(options.exi.clone()), exi::Decoder::new(options.exi.clone()));
        // The later messages take the short cuts.
        for _ in 0..3 {
            let (events, mut output) = ([Event::start(&root), Event::Text(value), Event::End], Vec::new());
            events.iter().for_each(|event| encoder.write_event(event, &mut output).unwrap());
            encoder.finish(&mut output).unwrap();
            assert_eq!(output, to_exi(format!("<a>{value}</a>"), &options));
            let input = &mut &output[..];
            events.iter().for_each(|event| assert_eq!(decoder.next_event(input).unwrap().as_ref(), Some(event)));
            assert!(decoder.next_event(input).unwrap().is_none());
            encoder.reset();
            decoder.reset();
        }
    }
}

#[test]
fn canonical_exi_gives_one_encoding_to_one_meaning() {
    let mut options = informed("<xs:element name='a'/><xs:element name='t' type='xs:dateTime'/>");
    (options.exi.canonical, options.exi.utc_time) = (true, true);
    let first = to_exi("<a y='1' x='2'> <t>2023-12-31T24:00:00.00Z</t></a>", &options);
    assert_eq!(first, to_exi("<a x='2' y='1'><t> 2024-01-01T01:30:00+01:30 </t>\n</a>", &options));
}
