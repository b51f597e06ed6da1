use binxml::convert::{Format, Options};
use binxml::xml::{Decoder, Vocabulary};
use binxml::{Decoder as _, ErrorKind, Event, Limits, NoticeKind};

use crate::common::{convert, failure, to_xml};

#[track_caller]
fn reads_as(input: &str, expected: &str) {
    assert_eq!(to_xml(input, &Options::default()), expected);
}

#[test]
fn markup_survives_in_order() {
    let document = "<!DOCTYPE p:a PUBLIC \"-//X//EN\" \"a.dtd\" [<!-- kept -->]>\n<?first?>\n\
        <p:a z=\"1\" xmlns:p=\"urn:p\" p:y=\"2\" xmlns=\"urn:d\"><!-- c --><?pi a b?><![CDATA[<&]]><![CDATA[]]>&unread;<b xmlns=\"\"/></p:a>\n<!--end-->";
    reads_as(document, document);
}

#[test]
fn line_ends_and_attribute_values_are_normalised() {
    reads_as(
        "<a b='1\r\n2\t3&#9;&#13;'>x\r\ny\rz&#13;<![CDATA[\r\n]]></a>",
        "<a b=\"1 2 3&#9;&#13;\">x\ny\nz&#13;<![CDATA[\n]]></a>",
    );
}

#[test]
fn entities_and_defaults_of_the_internal_subset_apply() {
    let subset = "<!DOCTYPE a [<!ENTITY % p '<!ENTITY e \"<b>&f;</b>\">'>%p;<!ENTITY f 'x&#38;#60;'>\
        <!ATTLIST a t NMTOKENS #IMPLIED xmlns CDATA 'urn:d' d CDATA '&f;'>]>";
    reads_as(
        &format!("{subset}<a t=' u  v '>&e;</a>"),
        &format!("{subset}\n<a t=\"u v\" xmlns=\"urn:d\" d=\"x&lt;\"><b>x&lt;</b></a>"),
    );
}

#[test]
fn an_external_entity_is_an_event_and_is_not_opened() {
    let (mut reader, mut input) =
        (Decoder::default(), &b"<!DOCTYPE a [<!ENTITY e SYSTEM 'Cargo.toml'>]><a>&e;</a>"[..]);
    (0..2).for_each(|_| _ = reader.next_event(&mut input).unwrap());
    let Some(Event::EntityReference { name: "e", id: Some(id) }) = reader.next_event(&mut input).unwrap() else {
        panic!()
    };
    assert_eq!(id.system.as_deref(), Some("Cargo.toml"));
    assert_eq!(reader.next_event(&mut input).unwrap(), Some(Event::End));
}

#[test]
fn an_unread_entity_in_an_attribute_is_reported() {
    let (_, notices) =
        convert(b"<!DOCTYPE a SYSTEM 'a.dtd'><a b='x&nbsp;'/>", Format::Xml, &Options::default()).unwrap();
    assert_eq!(notices.count(NoticeKind::EntityReference), 1);
}

#[test]
fn a_name_follows_its_prefix_from_scope_to_scope() {
    let many: String = (0..100).map(|number| format!(" xmlns:p{number}='urn:{number}'")).collect();
    let document =
        format!("<a{many}><p99:b/><c xmlns:p99='urn:inner' xmlns:p0='urn:zero'><p99:b/><p0:b/></c><p99:b/><p0:b/></a>");
    let (mut reader, mut input, mut seen) = (Decoder::default(), document.as_bytes(), Vec::new());
    while let Some(event) = reader.next_event(&mut input).unwrap() {
        if let Event::Start(element) = event {
            seen.push(element.name().namespace().to_string());
        }
    }
    assert_eq!(seen, ["", "urn:99", "", "urn:inner", "urn:zero", "urn:99", "urn:0"]);
    assert_eq!(reader.position().offset, document.len() as u64);
}

#[test]
fn more_names_than_the_table_keeps_are_all_read() {
    let body: String = (0..40_000).map(|number| format!("<n{number} a{number}=\"\"/>")).collect();
    reads_as(&format!("<root>{body}</root>"), &format!("<root>{body}</root>"));
}

#[test]
fn faults_have_a_kind_a_place_and_a_cause() {
    use ErrorKind::{Malformed, Truncated};
    for (input, kind, line_column, offset, cause) in [
        ("<a>\n é</b>", Malformed, (2, 3), 7, "`b` does not match the start tag `a`"),
        ("<a>\r\n\r<p:b/></a>", Malformed, (3, 2), 7, "the prefix of `p:b` is not declared"),
        ("<a>R&D</a>", Malformed, (1, 7), 6, "write `&amp;`"),
        ("<a>]]></a>", Malformed, (1, 4), 3, "cannot hold `]]>`"),
        ("<a>\u{1}</a>", Malformed, (1, 4), 3, "U+0001"),
        ("<a>&#0;</a>", Malformed, (1, 4), 3, "`&#0;`"),
        ("<a><b x='1'/><b x='1' x='2'/></a>", Malformed, (1, 14), 13, "`x` is given twice"),
        ("<a xmlns:p='u' xmlns:q='u' p:x='' q:x=''/>", Malformed, (1, 1), 0, "given twice"),
        ("<!DOCTYPE a [<!ENTITY e '&e;'>]><a>&e;</a>", Malformed, (1, 36), 35, "refers to itself"),
        ("<a/><b/>", Malformed, (1, 5), 4, "after the root element"),
        ("<a><b>text", Truncated, (1, 11), 10, "before the end tag of `b`"),
    ] {
        let error = failure(input, Format::Xml, &Options::default());
        let position = error.position().unwrap();
        assert_eq!((error.kind(), position.line_column, position.offset), (kind, Some(line_column), offset), "{input}");
        assert!(error.message().contains(cause), "{error}");
    }
}

#[test]
fn positions_hold_far_into_a_document() {
    let document = format!("<a>{}é<", "<b>é</b>\r\n".repeat(50_000));
    let position = failure(format!("{document}>"), Format::Xml, &Options::default()).position().unwrap();
    assert_eq!((position.line_column, position.offset), (Some((50_001, 3)), document.len() as u64));
}

#[test]
fn a_reader_that_has_failed_stays_failed() {
    let (mut reader, mut input) = (Decoder::default(), &b"<a></b></a>"[..]);
    assert!(reader.next_event(&mut input).is_ok());
    assert!((0..3).all(|_| reader.next_event(&mut input).is_err()));
}

#[test]
fn a_dtd_file_gives_its_names() {
    let vocabulary = Vocabulary::from_dtd(include_bytes!("../../samples/order.dtd"), &Limits::default()).unwrap();
    assert_eq!(vocabulary.elements, ["order", "seller", "line", "count", "name", "price", "signature"]);
    let attributes: Vec<_> =
        vocabulary.attributes.iter().map(|given| format!("{}={}", given.name, given.values.join("|"))).collect();
    assert_eq!(attributes, ["xmlns=urn:example:order", "status=open|paid|sent", "currency=EUR"]);
}
