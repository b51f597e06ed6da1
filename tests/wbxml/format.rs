//! WAP-192 itself.

use binxml::convert::{Converter, Format};
use binxml::wbxml::{self, Version};
use binxml::{Decoder, ErrorKind, NoticeKind};

use crate::common::{convert, failure, hex, language, to_wbxml, to_xml};
use crate::{both_ways, decoded, encodes};

#[test]
fn an_unknown_vocabulary_is_written_with_literals() {
    let xml = "<?t d?>\n<a xmlns:p=\"u\" p:b=\"\"> <a/><![CDATA[x]]></a>\n<?t?>";
    let bytes = "03 01 6A 10 't' 00 'a' 00 'p:b' 00 'xmlns:p' 00  43 04 00 03 'd' 00 01  \
        C4 02 04 08 03 'u' 00 04 04 03 00 01  03 ' ' 00 04 02 C3 01 'x' 01  43 04 00 01";
    both_ways(xml, bytes, &language(""));
}

#[test]
fn version_one_point_zero_has_no_charset() {
    let mut options = language("wml11");
    options.wbxml.version = Some(Version::V1_0);
    both_ways("<wml/>", "00 04 00 3F", &options);
}

#[test]
fn the_table_has_only_the_strings_that_pay_for_their_place() {
    let xml = "<si><item>often</item><item>once</item><item>often</item><item>1</item><item>1</item></si>";
    let mut options = language("");
    both_ways(
        xml,
        "02 05 6A 06 'often' 00 45 48 83 00 01 48 03 'once' 00 01 48 83 00 01 48 03 '1' 00 01 48 03 '1' 00 01 01",
        &options,
    );
    options.wbxml.string_table = Some(false);
    assert_eq!(to_wbxml(xml, &options)[3], 0);
}

#[test]
fn references_may_point_into_a_string_and_the_last_may_lack_its_end() {
    assert_eq!(
        decoded("03 05 6A 05 'ab' 00 'cd' 45 83 01 02 81 20 83 03 03 'e' 00 01", &language("")),
        "<si>b\u{A0}cde</si>"
    );
}

#[test]
fn a_literal_is_the_same_as_its_token() {
    assert_eq!(
        decoded("03 01 6A 05 'Mime' 00 00 15 45 44 00 C3 02 'Hi' 01 01", &language("activesync")),
        "<SendMail xmlns=\"ComposeMail\"><Mime>SGk=</Mime></SendMail>"
    );
}

#[test]
fn a_missing_table_still_has_xmlns_for_nokia_phones() {
    assert_eq!(decoded("03 05 6A 00 85 04 00 03 'urn:a' 00 01", &language("")), "<si xmlns=\"urn:a\"/>");
}

#[test]
fn tags_and_attributes_each_keep_their_own_page() {
    let xml = "<wap-provisioningdoc><parm name=\"APPID\"/><parm name=\"PROXY-ID\"/></wap-provisioningdoc>";
    both_ways(xml, "03 0B 6A 00 45 87 00 01 36 01 87 00 00 15 01 01", &language(""));
}

#[test]
fn a_character_that_the_charset_lacks_is_an_entity() {
    for (charset, text, header, string) in [
        ("US-ASCII", "aé", "03", "03 'a' 00 02 81 69"),
        ("ISO-8859-1", "é€", "04", "03 E9 00 02 C1 2C"),
        ("ISO-8859-9", "ğ€", "0C", "03 F0 00 02 C1 2C"),
        ("Shift_JIS", "あ¥", "11", "03 82 A0 00 02 81 25"),
        ("Big5", "中", "8F 6A", "03 A4 A4 00"),
        ("UCS-2", "Āa😀", "87 68", "03 01 00 00 61 00 00 02 87 EC 00"),
        ("UTF-16", "😀", "87 77", "03 D8 3D DE 00 00 00"),
    ] {
        let (mut options, bytes) = (language(""), format!("02 05 {header} 00 45 {string} 01"));
        assert_eq!(decoded(&bytes, &options), format!("<si>{text}</si>"));
        options.wbxml.charset = charset.parse().ok();
        encodes(&format!("<si>{text}</si>"), &bytes, &options);
    }
    assert_eq!(decoded("02 05 87 77 00 45 03 FF FE 61 00 00 00 01", &language("")), "<si>a</si>");
}

#[test]
fn the_charset_flag_counts_only_where_the_header_is_silent() {
    let mut options = language("");
    options.wbxml.charset = "latin1".parse().ok();
    assert_eq!(decoded("02 05 00 00 45 03 E9 00 01", &options), "<si>é</si>");
    assert_eq!(decoded("02 05 6A 00 45 03 C3 A9 00 01", &options), "<si>é</si>");
}

#[test]
fn faults_have_a_kind_an_offset_and_a_cause() {
    use ErrorKind::{Charset, Malformed, Truncated};
    for (bytes, kind, offset, cause) in [
        ("03 05 63 00 05", Charset, 2, "IANA number 99"),
        ("03 05 6A 00 03 00", Malformed, 4, "expected the root element"),
        ("03 05 6A 00 45 83 00 01", Malformed, 5, "outside the string table"),
        ("03 05 6A 00 45 02 90 80 80 80 00 01", Malformed, 6, "more than 32 bits"),
        ("03 05 6A 00 45 02 83 B0 00 01", Malformed, 5, "U+D800"),
        ("03 05 6A 00 45 03 'ab' 08 00 01", Malformed, 8, "--replace-invalid"),
        ("03 05 6A 00 45 03 'a' E7 00 01", Charset, 7, "--replace-invalid"),
        ("03 05 6A 00 86 11 11 01", Malformed, 4, "`si-id` is given twice"),
        ("03 05 6A 00 86 03 00 01", Malformed, 5, "before any attribute name"),
        ("03 05 6A 04 'a b' 00 04 00", Malformed, 8, "not a legal XML name"),
        ("03 05 6A 00 45 C3 8F FF FF FF 7F 00", Truncated, 12, "inside opaque data"),
    ] {
        let error = failure(hex(bytes), Format::Xml, &language(""));
        assert_eq!((error.kind(), error.position().unwrap().offset), (kind, offset), "{bytes}: {error}");
        assert!(error.message().contains(cause), "{error}");
    }
}

#[test]
fn every_truncation_is_an_error() {
    for whole in [&include_bytes!("../../samples/device-info.wbxml")[..], include_bytes!("../../samples/deck.wbxml")] {
        for length in 0..whole.len() {
            assert_eq!(failure(&whole[..length], Format::Xml, &language("")).kind(), ErrorKind::Truncated, "{length}");
        }
    }
}

#[test]
fn bytes_after_the_document_are_left_and_reported() {
    let (mut decoder, mut input) = (wbxml::Decoder::default(), &b"\x03\x05\x6A\x00\x05next message"[..]);
    while decoder.next_event(&mut input).unwrap().is_some() {}
    assert_eq!((decoder.position().offset, decoder.notices().count(NoticeKind::TrailingBytes)), (5, 1));
}

#[test]
fn what_wbxml_cannot_carry_is_counted_or_refused() {
    let (xml, mut options) = ("<!DOCTYPE a SYSTEM 'a.dtd'><a><!--1-->x<!--2-->&e;y</a>", language(""));
    let (wbxml, notices) = convert(xml.as_bytes(), Format::Wbxml, &options).unwrap();
    assert_eq!(
        notices.to_string(),
        "dropped 1 DOCTYPE; dropped 2 comments; dropped 1 reference to an unread entity (`e`)"
    );
    assert_eq!(to_xml(wbxml, &options), "<a>xy</a>");
    options.lossless = true;
    assert_eq!(failure("<a><!--1--></a>", Format::Wbxml, &options).kind(), ErrorKind::Lossy);
}

#[test]
fn verifying_notices_a_changed_output() {
    let xml = b"<si><item class='news'>text</item></si>";
    let mut converter = Converter::new(Format::Wbxml, language(""));
    let sound = converter.convert_slice(xml).unwrap();
    for index in 4..sound.len() {
        let mut damaged = sound.clone();
        damaged[index] ^= 2;
        assert_eq!(converter.verify(xml, &damaged).map_err(|error| error.kind()), Err(ErrorKind::Mismatch), "{index}");
    }
}

#[test]
fn without_a_table_a_late_literal_is_refused_and_an_early_one_reported() {
    let (mut options, filler) = (language("si10"), "x".repeat(5 << 20));
    options.wbxml.string_table = Some(false);
    let (_, notices) = convert(format!("<si><new/>{filler}<new/></si>").as_bytes(), Format::Wbxml, &options).unwrap();
    assert_eq!(notices.count(NoticeKind::Literal), 1);
    assert!(failure(format!("<si>{filler}<new/></si>"), Format::Wbxml, &options).message().contains("--string-table"));
}
