//! The items of the infoset, and what is not a document.

use binxml::convert::{Format, Options};
use binxml::{ErrorKind, NoticeKind};

use crate::common::{convert, failure, hex, language, to_xml};
use crate::{both_ways, document, to_fi, with};

#[test]
fn each_item_has_the_bits_of_annex_c() {
    for (xml, bytes) in [
        ("<a/>", "00 3C 00 'a' FF"),
        (r#"<a b=""/>"#, "00 7C 00 'a' 78 00 'b' FF FF F0"),
        (r#"<a b="v"><a b="v">v</a>v</a>"#, "00 7C 00 'a' 78 00 'b' 40 'v' F0 40 00 80 F0 90 'v' F0 A0 FF"),
        (r#"<p:a xmlns:p="u"><a xmlns=""/></p:a>"#, "00 38 CF 00 'p' 00 'u' F0 3F 81 81 00 'a' 38 CC F0 3C 80 FF F0"),
        (r#"<a xml:id="v"/>"#, "00 7C 00 'a' 7B 80 80 01 'id' 40 'v' FF F0"),
        ("<a><!--c--><?t c?><![CDATA[<]]></a>", "00 3C 00 'a' E2 40 'c' E1 00 't' 80 8C 24 '<' FF"),
        ("<!DOCTYPE a PUBLIC \"p\" \"s\">\n<a>&e;</a>", "00 C7 00 's' 00 'p' F0 3C 00 'a' C8 00 'e' FF"),
        ("<!DOCTYPE a [<!NOTATION n SYSTEM \"s\">]>\n<a/>", "10 C2 00 'n' 00 's' F0 C4 F0 3C 00 'a' FF"),
    ] {
        both_ways(xml, bytes, &Options::default());
    }
}

#[test]
fn the_declaration_is_written_on_request() {
    let xml = "<?xml version='1.0' encoding='ISO-8859-1' standalone='yes'?><a/>";
    assert_eq!(to_fi(xml, &Options::default()), document("02 01 3C 00 'a' FF"));
    let declared = to_fi(xml, &with(|options| options.declaration = true));
    let rest = document("07 09 'ISO-8859-1' 01 42 '1.0' 3C 00 'a' FF");
    assert_eq!(declared, [&b"<?xml version='1.0' encoding='finf' standalone='yes'?>"[..], &rest].concat());
    assert_eq!(to_xml(declared, &Options::default()), "<a/>");
}

#[test]
fn an_external_entity_keeps_its_identifier() {
    let fi = to_fi("<!DOCTYPE a [<!ENTITY e SYSTEM 's'>]><a>&e;</a>", &Options::default());
    assert_eq!(to_xml(fi, &Options::default()), "<!DOCTYPE a [<!ENTITY e SYSTEM \"s\">]>\n<a>&e;</a>");
}

#[test]
fn what_cannot_be_carried_is_reported() {
    for (input, to, kind) in [
        ("<!DOCTYPE a [<!ELEMENT a ANY>]><a/>".into(), Format::FastInfoset, NoticeKind::Declarations),
        ("<!DOCTYPE b><a/>".into(), Format::FastInfoset, NoticeKind::Spelling),
        ("<a><![CDATA[]]></a>".into(), Format::FastInfoset, NoticeKind::CData),
        ("<?xml version='1.1'?><a xmlns:p='u'><a xmlns:p=''/></a>".into(), Format::Xml, NoticeKind::Unbinding),
        (document("00 3C 00 'a' FF 00"), Format::Xml, NoticeKind::TrailingBytes),
    ] {
        let mut options = Options::default();
        assert_eq!(convert(&input, to, &options).unwrap().1.count(kind), 1, "{kind:?}");
        options.lossless = true;
        assert_eq!(failure(&input, to, &options).kind(), ErrorKind::Lossy);
    }
}

#[test]
fn faults_give_their_cause_and_offset() {
    for (bytes, offset, cause) in [
        ("00 05 FF", 5, "no entry 6 in the table of element names"),
        ("00 3C 00 'a' A3 FF", 8, "no entry 4 in the table of chunks"),
        ("00 3C 00 'a' E7 FF", 8, "0xE7 cannot start"),
        ("00 3C 00 'a' 80 FF FF", 8, "not UTF-8"),
        ("00 3C 00 'a' 80 01 FF", 8, "U+0001"),
        ("00 3C 00 'a' 8C 08 01 FF", 8, "2-octet values"),
        ("00 3C 00 '1' FF", 5, "not a legal"),
        ("00 3D 00 'u' 00 'a' FF", 5, "the declarations say otherwise"),
        ("00 7C 00 'a' 78 00 'b' FF 00 FF FF F0", 8, "twice"),
        ("00 3C 00 'a' F0 00 FF", 9, "cannot start a child of the document"),
        ("00 F0", 5, "before its root element"),
    ] {
        let error = failure(document(bytes), Format::Xml, &Options::default());
        assert!(error.message().contains(cause) && error.position().unwrap().offset == offset, "{bytes}: {error}");
    }
}

#[test]
fn every_truncation_is_an_error_at_the_end() {
    let (whole, mut options) = (include_bytes!("../../samples/readings.fi"), Options::default());
    options.from = Some(Format::FastInfoset);
    for length in 0..whole.len() {
        let error = failure(&whole[..length], Format::Xml, &options);
        assert_eq!((error.kind(), error.position().unwrap().offset), (ErrorKind::Truncated, length as u64));
    }
}

#[test]
fn long_text_of_every_form_comes_back() {
    for unit in ["é😀 ", "12 ", "0A1B", "QUJD", "<b>x"] {
        let text = unit.repeat(300_000);
        let xml = format!("<a>{}<![CDATA[{text}]]></a>", text.replace('<', "&lt;").replace('>', "&gt;"));
        for options in [Options::default(), with(|options| options.utf16 = true)] {
            // A long section takes several chunks.
            assert!(to_xml(to_fi(&xml, &options), &options).replace("]]><![CDATA[", "") == xml, "{unit}");
        }
    }
}

#[test]
fn binary_data_goes_from_wbxml_and_back_as_bytes() {
    let (wbxml, options) = (hex("03 01 6A 00 00 15 50 C3 03 00 FF 80 01"), language("activesync"));
    let fi = to_fi(&wbxml, &options);
    assert!(fi.ends_with(&hex("8C 06 00 00 FF 80 FF")), "{}", fi.escape_ascii());
    assert_eq!(convert(&fi, Format::Wbxml, &options).unwrap().0, wbxml);
}

#[test]
fn what_xml_cannot_spell_is_reported() {
    for prolog in ["C6 01 's' 0D F0", "C6 01 22 27 F0", "C5 03 'a  b' F0", "C4 E1 00 't' 01 ' x' F0", "E2 00 0D"] {
        let mut options = Options::default();
        options.lossless = true;
        let error = failure(document(&format!("00 {prolog} 3C 00 'a' FF")), Format::Xml, &options);
        assert_eq!(error.kind(), ErrorKind::Lossy, "{prolog}: {error}");
    }
}
