use binxml::convert::Options;
use binxml::event::{Doctype, ExternalId};
use binxml::io::FixedBuffer;
use binxml::{
    Attribute, Element, Encoder, ErrorKind, Event, Name, Namespace, NoticeKind, Value, Whitespace, wbxml, xml,
};

use crate::common::to_xml;

fn write(encoder: &mut dyn Encoder, events: &[Event<'_>]) -> binxml::Result<Vec<u8>> {
    let mut output = Vec::new();
    events.iter().try_for_each(|event| encoder.write_event(event, &mut output))?;
    encoder.finish(&mut output).map(|_| output)
}

#[track_caller]
fn writes(events: &[Event<'_>], expected: &str) {
    let text = String::from_utf8(write(&mut xml::Encoder::default(), events).unwrap()).unwrap();
    assert_eq!(text, format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{expected}\n"));
}

fn name(namespace: &str, qualified: &str) -> Name {
    Name::new(namespace, qualified).unwrap()
}

#[test]
fn missing_declarations_are_added() {
    let (outer, inner, id) = (name("urn:a", "a"), name("", "b"), name("urn:p", "p:id"));
    let attributes = [Attribute::new(&id, 7_i64)];
    let events = [
        Event::Start(Element::with(&outer, &[], &attributes)),
        Event::start(&inner),
        Event::End,
        Event::start(&outer),
        Event::End,
        Event::End,
    ];
    writes(&events, "<a p:id=\"7\" xmlns:p=\"urn:p\" xmlns=\"urn:a\"><b xmlns=\"\"/><a/></a>");
}

#[test]
fn pieces_of_bytes_are_one_run_of_base64() {
    let root = name("", "a");
    let bytes = |piece| Event::Text(Value::Bytes(piece));
    writes(&[Event::start(&root), bytes(b"H"), bytes(b"ell"), bytes(b"o"), Event::End], "<a>SGVsbG8=</a>");
}

#[test]
fn a_cdata_section_is_split_around_what_it_cannot_hold() {
    let root = name("", "a");
    let events = [
        Event::start(&root),
        Event::StartCData,
        Event::text("]"),
        Event::text("]"),
        Event::text(">\r\n"),
        Event::EndCData,
        Event::End,
    ];
    writes(&events, "<a><![CDATA[]]]]><![CDATA[>]]>&#13;<![CDATA[\n]]></a>");
}

#[test]
fn every_encoder_refuses_events_that_make_no_document() {
    let (root, prefixed, other, unprefixed) =
        (name("", "a"), name("urn:p", "p:a"), name("urn:q", "p:b"), name("urn:p", "a"));
    let start = Event::start(&root);
    let [twice, clashing, in_namespace, unwritable] = [
        vec![Attribute::new(&root, "1"), Attribute::new(&root, "2")],
        vec![Attribute::new(&other, "")],
        vec![Attribute::new(&unprefixed, "")],
        vec![Attribute::new(&root, "\u{FFFF}")],
    ];
    let rebinding = [Namespace { prefix: "p", uri: "urn:other" }];
    let cases: [&[Event<'_>]; 15] = [
        &[],
        &[start],
        &[Event::End],
        &[Event::text("outside"), start, Event::End],
        &[start, Event::End, start, Event::End],
        &[start, Event::StartCData, Event::End],
        &[start, Event::text("\0"), Event::End],
        &[start, Event::Comment("a--b"), Event::End],
        &[start, Event::Instruction { target: "XML", data: "" }, Event::End],
        &[start, Event::Instruction { target: "t", data: "?>" }, Event::End],
        &[Event::Start(Element::with(&root, &[], &twice)), Event::End],
        &[Event::Start(Element::with(&prefixed, &[], &clashing)), Event::End],
        &[Event::Start(Element::with(&root, &[], &in_namespace)), Event::End],
        &[Event::Start(Element::with(&root, &[], &unwritable)), Event::End],
        &[Event::Start(Element::with(&prefixed, &rebinding, &[])), Event::End],
    ];
    for events in cases {
        for encoder in [&mut xml::Encoder::default() as &mut dyn Encoder, &mut wbxml::Encoder::default()] {
            assert_eq!(
                write(encoder, events).map_err(|error| error.kind()),
                Err(ErrorKind::InvalidEvent),
                "{events:?}"
            );
            assert!(write(encoder, &[start, Event::End]).is_err(), "it went on after an error");
            encoder.reset();
            assert!(write(encoder, &[start, Event::End]).is_ok());
        }
    }
}

#[test]
fn illegal_names_cannot_be_made() {
    for (namespace, qualified) in
        [("", ""), ("", "1a"), ("u", "a:b:c"), ("", "p:a"), ("u", "xml:a"), ("u", "xmlns:a"), ("\0", "a")]
    {
        assert!(Name::new(namespace, qualified).is_err(), "{qualified}");
    }
}

#[test]
fn a_doctype_or_reference_that_would_be_ill_formed_is_refused() {
    let root = name("", "a");
    let [mut subset, mut public] = [Doctype::new("a"), Doctype::new("a")];
    subset.internal_subset = "]><injected/><!--".into();
    public.id.public = Some("{".into());
    for first in [&subset, &public, &Doctype::new("a b")] {
        assert!(
            write(&mut xml::Encoder::default(), &[Event::Doctype(first), Event::start(&root), Event::End]).is_err()
        );
    }
    let predefined = Event::EntityReference { name: "lt", id: None };
    assert!(write(&mut xml::Encoder::default(), &[Event::start(&root), predefined, Event::End]).is_err());
}

#[test]
fn an_undeclared_entity_is_declared_if_there_is_a_doctype_and_else_reported() {
    let (root, id) = (name("", "a"), ExternalId { public: None, system: Some("e.xml".into()) });
    let reference = Event::EntityReference { name: "e", id: Some(&id) };
    let events = [Event::Doctype(&Doctype::new("a")), Event::start(&root), reference, reference, Event::End];
    writes(&events, "<!DOCTYPE a [<!ENTITY e SYSTEM \"e.xml\">]>\n<a>&e;&e;</a>");
    let mut writer = xml::Encoder::default();
    assert!(write(&mut writer, &events[1..]).unwrap().ends_with(b"<a></a>\n"));
    assert_eq!(writer.notices().count(NoticeKind::EntityReference), 2);
}

#[test]
fn a_fixed_buffer_is_filled_or_reported_full() {
    let root = name("", "a");
    let outcomes = [43, 44].map(|size| {
        let (mut writer, mut buffer) = (xml::Encoder::default(), vec![0; size]);
        let mut sink = FixedBuffer::new(&mut buffer);
        [Event::start(&root), Event::End].iter().for_each(|event| writer.write_event(event, &mut sink).unwrap());
        writer.finish(&mut sink).map(|size| (size, sink.written().ends_with(b"<a/>\n"))).map_err(|error| error.kind())
    });
    assert_eq!(outcomes, [Err(ErrorKind::OutputFull), Ok((44, true))]);
}

#[test]
fn white_space_is_dropped_or_trimmed_where_asked() {
    let input =
        "<a>\n <b> </b>\n <c> x &amp; y </c>\n <d xml:space=\"preserve\"> <e/> </d>\n <f> <![CDATA[ ]]> </f>\n</a>";
    for (mode, expected) in [
        (Whitespace::Keep, input),
        (
            Whitespace::Drop,
            "<a><b> </b><c> x &amp; y </c><d xml:space=\"preserve\"> <e/> </d><f> <![CDATA[ ]]> </f></a>",
        ),
        (Whitespace::Trim, "<a><b/><c>x &amp; y</c><d xml:space=\"preserve\"> <e/> </d><f><![CDATA[ ]]></f></a>"),
    ] {
        let mut options = Options::default();
        options.set_whitespace(mode);
        assert_eq!(to_xml(input, &options), expected);
    }
}

#[test]
fn indenting_leaves_text_alone() {
    let mut options = Options::default();
    options.xml.indent = true;
    let indented = to_xml("<a> <b><c/></b><!--x--><p>one <i><u>two</u></i></p></a>", &options);
    assert_eq!(indented, "<a>\n  <b>\n    <c/>\n  </b>\n  <!--x-->\n  <p>one <i><u>two</u></i></p>\n</a>");
}
