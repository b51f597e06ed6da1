use binxml::convert::{Converter, Format, Options};
use binxml::exi::Alignment;
use binxml::{ErrorKind, NoticeKind};

use crate::common::{convert, failure, hex, to_xml};
use crate::{bits, plain, through, to_exi};

#[test]
fn grammars_learn_and_values_hit() {
    let expected = bits(
        "header 10000000; no namespace 01, a 00000010 01100001; SE(*) 10, 01, b 00000010 01100010; CH 11, x 00000011 01111000; EE 0;
         SE(*) 1.0, 01, hit 00000000 1; CH 0, local hit 00000000; EE 0; EE 01",
    );
    assert_eq!(to_exi("<a><b>x</b><b>x</b></a>", &plain()), expected);
    assert_eq!(to_xml(expected, &plain()), "<a><b>x</b><b>x</b></a>");
}

#[test]
fn values_follow_the_structure_of_their_block_by_channel() {
    let mut options = plain();
    options.exi.alignment = Alignment::PreCompression;
    let exi = to_exi("<a k='1'>t<a k='2'/></a>", &options);
    assert!(
        exi.starts_with(&hex("80 01 02 'a' 01 01 02 'k'")) && exi.ends_with(&hex("03 '1' 03 '2' 03 't'")),
        "{exi:X?}"
    );
}

#[test]
fn the_header_gives_the_options_only_if_they_are_not_the_defaults() {
    let mut options = Options::default();
    assert_eq!(to_exi("<a/>", &options)[..2], bits("10100000; header 0, lesscommon 00, preserve 01, dtd 000"));
    options.exi.preserve = plain().exi.preserve;
    assert_eq!(to_exi("<a/>", &options)[0], 0x80);
    options.exi.cookie = true;
    assert_eq!(to_xml(to_exi("<a/>", &options), &Options::default()), "<a/>");
}

#[test]
fn by_default_everything_comes_back() {
    let xml = "<!DOCTYPE a SYSTEM \"a.dtd\" [<!ELEMENT a ANY>]>\n<?p d?>\n<p:a xmlns:p=\"urn:p\" z=\"1\" p:y=\"é😀\"> <!--c--> &e; <b/></p:a>";
    for &alignment in Alignment::ALL {
        let mut options = Options::default();
        (options.exi.alignment, options.lossless) = (alignment, true);
        assert_eq!(to_xml(to_exi(xml, &options), &Options::default()), xml);
    }
}

#[test]
fn without_prefixes_declarations_are_tidy() {
    let xml = "<p:a xmlns:p='urn:p' xmlns:q='urn:q' xmlns:i='http://www.w3.org/2001/XMLSchema-instance'>\
        <p:b q:k='1'><q:c/></p:b><d><p:e i:type='q:t'/></d><p:f i:type='t'/></p:a>";
    let xsi = "xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\"";
    assert_eq!(
        through(xml, &plain()),
        format!(
            "<a xmlns=\"urn:p\"><b xmlns:ns2=\"urn:q\" ns2:k=\"1\"><ns2:c/></b><d xmlns=\"\">\
             <e xmlns=\"urn:p\" xmlns:ns2=\"urn:q\" {xsi} xsi:type=\"ns2:t\"/></d>\
             <ns1:f xmlns:ns1=\"urn:p\" xmlns=\"\" {xsi} xsi:type=\"t\"/></a>"
        )
    );
}

#[test]
fn white_space_follows_canonical_exi_unless_it_is_asked_for() {
    let xml = "<a> <b> </b> <c xml:space=\"preserve\"> <d/> </c> x <e/></a>";
    assert_eq!(through(xml, &plain()), "<a><b> </b><c xml:space=\"preserve\"> <d/> </c> x <e/></a>");
    let mut options = plain();
    options.set_whitespace(binxml::Whitespace::Keep);
    assert_eq!(through(xml, &options), xml);
}

#[test]
fn only_what_was_not_given_up_is_reported() {
    let (xml, mut options) = (b"<!DOCTYPE a SYSTEM 'a'><a xmlns:p='urn:p'><!--c--><?p?>&e;</a>", plain());
    let kinds = |options: &Options| {
        Vec::from_iter(convert(xml, Format::Exi, options).unwrap().1.iter().map(|notice| notice.kind()))
    };
    assert_eq!(kinds(&options), [NoticeKind::EntityReference]);
    (options.exi.preserve, options.exi.strict) = (None, true);
    assert_eq!(
        kinds(&options),
        [
            NoticeKind::Doctype,
            NoticeKind::Prefix,
            NoticeKind::Comment,
            NoticeKind::Instruction,
            NoticeKind::EntityReference
        ]
    );
}

#[test]
fn a_self_contained_element_can_be_read_alone() {
    let mut options = plain();
    options.exi.self_contained.push(binxml::Name::new("", "b").unwrap());
    let whole = to_exi("<a>x<b>x<c/></b></a>", &options);
    options.exi.fragment = true;
    let start =
        whole.windows(2).rposition(|pair| pair == &bits("SE(*) 0, no namespace 01, b 00000010 01100")[..]).unwrap();
    let alone = Converter::new(Format::Xml, options).convert_slice(&[&[0x80], &whole[start..]].concat()).unwrap();
    assert_eq!(alone, b"<b>x<c/></b>\n");
}

#[test]
fn every_truncation_is_an_error() {
    for &alignment in Alignment::ALL {
        let mut options = Options::default();
        (options.exi.alignment, options.exi.block_size) = (alignment, 3);
        let exi = to_exi(include_bytes!("../../samples/push.xml"), &options);
        for length in 0..exi.len() {
            assert_eq!(
                failure(&exi[..length], Format::Xml, &options).kind(),
                ErrorKind::Truncated,
                "{alignment:?} {length}"
            );
        }
    }
}

#[test]
fn faulty_options_fail_the_first_event() {
    let mut options = Options::default();
    (options.exi.strict, options.exi.preserve) = (true, Some("dtd".parse().unwrap()));
    assert_eq!(failure("<a/>", Format::Exi, &options).kind(), ErrorKind::Options);
    assert_eq!(failure(hex("80 40"), Format::Xml, &options).kind(), ErrorKind::Options);
}
