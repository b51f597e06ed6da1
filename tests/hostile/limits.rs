//! Hostile input meets a limit that names its flag, and what is just within the limit works.

use binxml::convert::{Converter, Format, Options};
use binxml::io::Feed;
use binxml::pack::Level;
use binxml::{Decoder, ErrorKind, Limits, fastinfoset, wbxml, xml};

use crate::attacks::entity_levels as levels;
use crate::common::{convert, failure, hex, language, orders, packing, to_pack, to_wbxml};

#[track_caller]
fn refused(input: impl AsRef<[u8]>, to: Format, options: &Options, flag: &str) {
    let error = failure(input, to, options);
    assert!(
        error.kind() == ErrorKind::Limit && error.message().contains(flag) && error.position().is_some(),
        "{error}"
    );
}

#[test]
fn each_limit_holds_in_every_reader_and_writer() {
    type Case = (&'static str, fn(&mut Limits), fn(usize) -> String);
    let cases: [Case; 3] = [
        ("--max-depth", |limits| limits.max_depth = 50, |size| "<a>".repeat(size) + &"</a>".repeat(size)),
        ("--max-name-length", |limits| limits.max_name_length = 50, |size| format!("<{}/>", "a".repeat(size))),
        (
            "--max-attributes",
            |limits| limits.max_attributes = 50,
            |size| {
                let tag =
                    |size| format!("<a{}/>", (0..size).map(|number| format!(" a{number}=''")).collect::<String>());
                format!("<a>{}{}</a>", tag(50), tag(size))
            },
        ),
    ];
    for (flag, tighten, document) in cases {
        let [mut text, mut binary, mut all] = [(); 3].map(|()| Options::default());
        let mut limits = Limits::default();
        tighten(&mut limits);
        (text.xml.limits, binary.wbxml.limits, binary.fastinfoset.limits) = (limits, limits, limits);
        (binary.exi.limits, binary.pack.limits) = (limits, limits);
        all.set_limits(limits);
        for format in [Format::Wbxml, Format::FastInfoset, Format::Exi] {
            convert(&convert(document(50).as_bytes(), format, &all).unwrap().0, Format::Xml, &all).unwrap();
            let past = convert(document(51).as_bytes(), format, &Options::default()).unwrap().0;
            for options in [&text, &binary] {
                refused(document(51), format, options, flag);
                refused(&past, Format::Xml, options, flag);
            }
        }
    }
}

#[test]
fn only_what_is_held_whole_has_a_length_limit() {
    let (mut options, long) = (Options::default(), "x".repeat(100_000));
    let attribute = to_wbxml(format!("<a b='{long}'/>"), &options);
    options.xml.limits.max_value_length = 1000;
    options.wbxml.limits.max_value_length = 1000;
    for document in [format!("<a b='{long}'/>"), format!("<a><!--{long}--></a>"), format!("<?t {long}")] {
        refused(document, Format::Xml, &options, "--max-value-length");
    }
    refused(attribute, Format::Wbxml, &options, "--max-value-length");
    let text = to_wbxml(format!("<a>{long}<![CDATA[{long}]]></a>"), &options);
    assert!(Converter::new(Format::Xml, options).convert_slice(&text).unwrap().len() > 200_000);
}

#[test]
fn entities_cannot_multiply_without_bound() {
    let defaults =
        format!("<!DOCTYPE a [<!ATTLIST b c CDATA '{}'>]><a>{}</a>", "x".repeat(100_000), "<b/>".repeat(1000));
    for document in [
        format!("<!DOCTYPE a [{}]><a>&e9;</a>", levels("", "&", "lol")),
        format!("<!DOCTYPE a [{}]><a>&e9;</a>", levels("", "&", "")),
        format!("<!DOCTYPE a [{}]><a b='&e9;'/>", levels("", "&", "lol")),
        format!("<!DOCTYPE a [{}%e9;]><a/>", levels("%", "&#37;", "<!---->")),
        defaults,
    ] {
        refused(document, Format::Xml, &Options::default(), "--max-expansion");
    }
}

#[test]
fn table_references_cannot_multiply_without_bound() {
    let header = [hex("03 05 6A 86 8D 21"), vec![b'x'; 100_000], hex("00 45")].concat();
    for reference in ["83 00", "48 83 00 01", "88 12 83 00 01"] {
        refused(
            [header.clone(), hex(reference).repeat(1000), vec![1]].concat(),
            Format::Xml,
            &language(""),
            "--max-expansion",
        );
    }
}

#[test]
fn fast_infoset_tables_are_bounded() {
    let long = vec![b'x'; 60_000];
    for (start, end, reference) in [
        ("93 0000E95D", "", "A0"),
        ("E2 4C 0000E957", "", "E2 80"),
        ("3C 60 0000E91F", "F0", "01 F0"),
        ("40 78 80 4C 0000E957", "FF", "40 00 80 FF"),
    ] {
        let parts = [
            hex("E0 00 00 01 00 3C 00 'a'"),
            hex(start),
            long.clone(),
            hex(end),
            hex(reference).repeat(1000),
            hex("FF"),
        ];
        refused(parts.concat(), Format::Xml, &Options::default(), "--max-expansion");
        let mut options = Options::default();
        options.fastinfoset.limits.max_table_size = 50_000;
        refused(parts.concat(), Format::Xml, &options, "--max-table-size");
    }
}

#[test]
fn the_encoder_stays_within_what_its_decoder_expands() {
    let document = format!("<si>{}</si>", format!("<item>{}</item>", "x".repeat(10_000)).repeat(2000));
    assert!(to_wbxml(&document, &language("")).len() < document.len() / 50);
    let mut options = Options::default();
    options.fastinfoset.index_limit = Some(usize::MAX);
    assert!(convert(document.as_bytes(), Format::FastInfoset, &options).unwrap().0.len() < document.len() / 50);
}

#[test]
fn a_length_field_reserves_nothing() {
    refused(hex("03 05 6A 8F FF FF FF 7F"), Format::Xml, &language(""), "--max-table-size");
    for lie in [
        "03 05 6A 87 FF FF 7F 00",
        "03 05 6A 00 45 C3 8F FF FF FF 7F 00",
        "02 A4 01 6A 00 4F C3 87 FF FF 00 02",
        "E0 00 00 01 00 3C 00 61 83 7F FF FF FF 61",
        "E0 00 00 01 20 00 80 8F FF 00 00 61",
    ] {
        let used = allocation_counter::measure(|| {
            assert_eq!(failure(hex(lie), Format::Xml, &language("")).kind(), ErrorKind::Truncated)
        });
        assert!(used.bytes_max < 20_000, "{used:?}");
    }
}

/// Parsing the tag again for each byte would take hours.
#[test]
fn a_long_tag_that_comes_byte_by_byte_is_read() {
    let text = format!("<a b='{}'/>", "x".repeat(2_000_000));
    let [binary, fi] =
        [Format::Wbxml, Format::FastInfoset].map(|to| convert(text.as_bytes(), to, &language("")).unwrap().0);
    for (decoder, document) in [
        (&mut xml::Decoder::default() as &mut dyn Decoder, text.as_bytes()),
        (&mut wbxml::Decoder::default(), &binary),
        (&mut fastinfoset::Decoder::default(), &fi),
    ] {
        let mut events = 0;
        for mut feed in document.chunks(1).map(Feed::new) {
            events += std::iter::from_fn(|| decoder.next_event(&mut feed).ok().map(drop)).count();
        }
        events += std::iter::from_fn(|| decoder.next_event(&mut &[][..]).unwrap().map(drop)).count();
        assert_eq!(events, 2);
    }
}

#[test]
fn exi_that_would_pass_the_expansion_limit_is_refused_and_never_written() {
    let mut unlimited = Limits::default();
    unlimited.max_expansion = u64::MAX;
    let hits = format!("<a>{}</a>", format!("<b>{}</b>", "x".repeat(10_000)).repeat(1200));
    for (document, alignment) in
        [(&hits, "bit"), (&hits, "compression"), (&format!("<a>{}</a>", "y".repeat(12 << 20)), "compression")]
    {
        let [mut usual, mut careless] = [(); 2].map(|()| Options::default());
        [usual.exi.alignment, careless.exi.alignment] = [alignment.parse().unwrap(); 2];
        careless.set_limits(unlimited);
        let bomb = convert(document.as_bytes(), Format::Exi, &careless).unwrap().0;
        let safe = convert(document.as_bytes(), Format::Exi, &usual).unwrap().0;
        assert!(safe.len() < document.len() / 20);
        refused(&bomb, Format::Xml, &usual, "--max-expansion");
    }
}

#[test]
fn exi_events_that_take_no_bits_come_to_an_end() {
    let xsd = "<schema xmlns='http://www.w3.org/2001/XMLSchema'><element name='a'><complexType><sequence>\
        <element name='b' minOccurs='4000000000' maxOccurs='4000000000'><complexType/></element></sequence></complexType></element></schema>";
    let mut options = Options::default();
    (options.exi.schema, options.exi.strict) =
        (Some(binxml::xsd::from_bytes(xsd.as_bytes(), &Limits::default()).unwrap()), true);
    refused(hex("80 00"), Format::Xml, &options, "--max-expansion");
}

#[test]
fn what_exi_retains_is_limited_on_both_sides() {
    let document = format!("<a>{}</a>", (0..1000).map(|number| format!("<b>{number:0100}</b>")).collect::<String>());
    let mut tight = Options::default();
    tight.exi.limits.max_retained = 50_000;
    refused(&document, Format::Exi, &tight, "--max-retained");
    refused(
        convert(document.as_bytes(), Format::Exi, &Options::default()).unwrap().0,
        Format::Xml,
        &tight,
        "--max-retained",
    );
    tight.exi.value_partition_capacity = Some(100);
    convert(document.as_bytes(), Format::Exi, &tight).unwrap();
}

#[test]
fn a_pack_file_is_held_against_the_limits_of_its_reader() {
    let text = orders(500);
    let tight = |tighten: fn(&mut Limits)| {
        let mut options = Options::default();
        tighten(&mut options.pack.limits);
        options
    };
    let packed = to_pack(&text, &packing(Level::Fast, 20_000));
    convert(&packed, Format::Xml, &tight(|limits| limits.max_block_size = 20_000)).unwrap();
    refused(&packed, Format::Xml, &tight(|limits| limits.max_block_size = 19_000), "--max-block-size");
    refused(&packed, Format::Xml, &tight(|limits| limits.max_depth = 2), "--max-depth");
    refused(&text, Format::Pack, &tight(|limits| limits.max_depth = 2), "--max-depth");
    refused(&packed, Format::Xml, &tight(|limits| limits.max_expansion = 1), "--max-expansion");

    let (text, small) =
        (format!("<a><![CDATA[{}]]></a>", orders(1000)), tight(|limits| limits.max_model_memory = 1 << 20));
    for level in [Level::High, Level::Max] {
        let mut options = packing(level, 1 << 20);
        refused(to_pack(&text, &options), Format::Xml, &small, "--max-model-memory");
        options.pack.memory = 1 << 20;
        convert(&to_pack(&text, &options), Format::Xml, &small).unwrap();
    }
}

#[test]
fn pack_pads_a_block_that_would_look_like_a_bomb() {
    let text = format!("<a>{}</a>", "<b/>".repeat(1 << 20));
    assert!(to_pack(&text, &Options::default()).len() > text.len() / 10_000);
    let mut generous = Options::default();
    generous.pack.limits.max_expansion = 10_000;
    refused(to_pack(&text, &generous), Format::Xml, &Options::default(), "--max-expansion");
}
