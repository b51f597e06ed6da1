//! What only WBXML has goes through XML and comes back as the same bytes.

use binxml::convert::Format;
use binxml::{Encoder, Event, Name, NoticeKind, Value, wbxml};

use crate::both_ways;
use crate::common::{convert, hex, language, to_wbxml, to_xml};

#[test]
fn unknown_tokens_are_named_by_page_and_number() {
    both_ways("<Sync xmlns=\"AirSync\"><wbxml-tag-0-3F/></Sync>", "03 01 6A 00 45 3F 01", &language("activesync"));
    let xml = "<wbxml-tag-9-08 wbxml-attr-2-06=\"{wbxml}a%7B{value 2-85}b\"/>";
    both_ways(xml, "03 01 6A 00 00 09 88 00 02 06 03 'a{' 00 85 03 'b' 00 01", &language(""));
}

#[test]
fn opaque_data_stays_opaque_wherever_it_is() {
    let options = language("");
    for (content, bytes) in [
        ("<?wbxml base64?>/wA=", "C3 02 FF 00"),
        ("x<?wbxml base64?>/w==<?wbxml end?>b", "03 'x' 00 C3 01 FF 03 'b' 00"),
        ("<![CDATA[]]>", "C3 00"),
        ("<![CDATA[a]]>&#13;<![CDATA[\nb]]>&#13;", "C3 05 'a' 0D 0A 'b' 0D"),
        ("<![CDATA[a]]><?wbxml end?>&#13;", "C3 01 'a' 03 0D 00"),
    ] {
        both_ways(&format!("<a>{content}</a>"), &format!("03 01 6A 02 'a' 00 44 00 {bytes} 01"), &options);
    }
    both_ways("<si><?wbxml opaque?>Hi</si>", "02 05 6A 00 45 C3 02 'Hi' 01", &options);
    both_ways(
        "<si class=\"{wbxml}{base64 SGk=}\" created=\"{wbxml}{base64 /w==}\"/>",
        "02 05 6A 00 85 12 C3 02 'Hi' 0A C3 01 FF 01",
        &options,
    );
}

#[test]
fn extensions_are_kept() {
    let xml = "<si class=\"{wbxml}{ext-1}\"><?wbxml ext-0?>a<?wbxml ext-t-1 300?><?wbxml ext-i-2 b%3F>?></si>";
    both_ways(xml, "02 05 6A 00 C5 12 C1 01 C0 03 'a' 00 81 82 2C 42 'b?>' 00 01", &language(""));
}

#[test]
fn a_public_id_that_names_no_known_language_is_kept() {
    let options = language("");
    both_ways("<?wbxml id-number 4660?>\n<wbxml-tag-0-05/>", "03 A4 34 6A 00 05", &options);
    let named = hex("03 00 00 6A 08 '-//X//Y' 00 05");
    assert_eq!(to_xml(&named, &options), "<!DOCTYPE wbxml-tag-0-05 PUBLIC \"-//X//Y\" \"\">\n<wbxml-tag-0-05/>");
    assert_eq!(to_wbxml(to_xml(&named, &options), &options), named);
    both_ways("<?wbxml dict none?>\n<si/>", "03 01 6A 03 'si' 00 04 00", &options);
}

#[test]
fn text_that_looks_like_the_notation_is_not_taken_for_it() {
    let options = language("");
    both_ways("<si class=\"{wbxml}%7Bwbxml%7Dx\"/>", "02 05 6A 00 85 12 03 '{wbxml}x' 00 01", &options);
    both_ways("<si><?wbxml {wbxml}base64?></si>", "02 05 6A 06 'wbxml' 00 45 43 04 00 03 'base64' 00 01 01", &options);
    both_ways("<si><?class {wbxml} %3F>?></si>", "02 05 6A 00 45 43 12 03 ' ?>' 00 01 01", &options);
}

#[test]
fn a_prefix_with_no_declaration_gets_one_in_xml_only() {
    both_ways("<o-dd:play xmlns:o-dd=\"urn:x-wbxml:undeclared:o-dd\"/>", "03 0E 6A 00 0E", &language("drmrel10"));
}

#[test]
fn long_opaque_data_of_text_and_bytes_is_one_token_again() {
    let data = ["é\r\n".repeat(30_000).as_bytes(), &[0xFF; 70_000], b"end"].concat();
    let (document, options) = ([hex("03 01 6A 02 'a' 00 44 00 C3 8B CC 33"), data, vec![1]].concat(), language(""));
    assert!(to_wbxml(to_xml(&document, &options), &options) == document);
}

#[test]
fn opaque_data_past_the_value_limit_is_split_and_reported() {
    let (xml, mut options) =
        (format!("<Mime xmlns=\"ComposeMail\">{}</Mime>", "AAEC".repeat(100_000)), language("activesync"));
    options.wbxml.limits.max_value_length = 100_000;
    let (wbxml, notices) = convert(xml.as_bytes(), Format::Wbxml, &options).unwrap();
    assert_eq!(notices.count(NoticeKind::SplitValue), 2);
    assert!(to_xml(wbxml, &options) == xml);
}

#[test]
fn a_programs_bytes_are_opaque_on_request_and_else_base64() {
    let (root, bytes) = (Name::new("", "si").unwrap(), Event::Text(Value::Bytes(b"Hi")));
    for (content, expected) in [(&[bytes][..], "03 'SGk=' 00"), (&[wbxml::OPAQUE_BYTES, bytes, bytes], "C3 04 'HiHi'")]
    {
        let (mut encoder, mut output) = (wbxml::Encoder::default(), Vec::new());
        for event in [&[Event::start(&root)], content, &[Event::End]].concat() {
            encoder.write_event(&event, &mut output).unwrap();
        }
        encoder.finish(&mut output).unwrap();
        assert_eq!(output, hex(&format!("02 05 6A 00 45 {expected} 01")));
    }
}
