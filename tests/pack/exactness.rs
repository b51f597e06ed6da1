//! The bytes that went in come out.

use binxml::convert::{self, Format, Options};
use binxml::pack::{Arrangement, Level};
use binxml::{ErrorKind, Whitespace};

use crate::common::{convert, failure, orders, packing, to_pack, to_xml};

const AWKWARD: &str = "<?xml version='1.0'  ?>\r\n<!DOCTYPE a [<!ENTITY e '<i>&#xE9;]></i>'><!-- ' ]> --><?p \"?>]>\r\
    <a  b = \"'>\"\tc='&#34;&e2;' xmlns:p = 'urn:p'\n>&e;&#x41;&lt;é<p:b/><b /><b></b ><![CDATA[<x>]]]]><![CDATA[]]>\
    <!--<c>--><?d <e>?> mixed <b> </b>\r\n\r\n</a\n>\n<!---->\n";

#[track_caller]
fn assert_exact(text: &[u8], options: &Options) -> Vec<u8> {
    let packed = to_pack(text, options);
    assert!(convert(&packed, Format::Xml, &Options::default()).unwrap().0 == text, "{:?}", options.pack);
    packed
}

fn meanings(packed: &[u8]) -> String {
    let mut text = String::new();
    convert::dump(packed, &Options::default(), &mut |line| (text += &format!("{}\n", line.meaning), true).1).unwrap();
    text
}

#[test]
fn every_spelling_survives_every_cut_into_blocks() {
    let text = AWKWARD.replace("&e2;", "");
    for size in 1..text.len() + 2 {
        assert_exact(text.as_bytes(), &packing(Level::Fast, size));
    }
    Level::ALL.iter().for_each(|&level| _ = assert_exact(text.as_bytes(), &packing(level, 90)));
}

#[test]
fn every_encoding_survives() {
    let text = format!("\u{FEFF}{}", orders(40).replace("open", "öffen😀"));
    let declared = |charset: &str| format!("<?xml version='1.0' encoding='{charset}'?>").into_bytes();
    for bytes in [
        text.clone().into_bytes(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
        [&declared("ISO-8859-1")[..], b"<\xE4 \xF6='\xFC'>", &b"<\xE4>\xDF</\xE4>".repeat(50), b"</\xE4>"].concat(),
        [&declared("Shift_JIS")[..], b"<a>", &b"<b>\x83\x5D\x83\x5D></b>".repeat(50), b"</a>"].concat(),
    ] {
        for size in [61, 1000, 1 << 20] {
            assert_exact(&bytes, &packing(Level::Default, size));
        }
    }
}

#[test]
fn a_file_that_needed_flags_to_be_read_needs_none_to_be_unpacked() {
    let mut options = Options::default();
    (options.xml.allow_leading_space, options.xml.charset) = (true, "latin1".parse().ok());
    let packed = assert_exact(b"\n<?xml version='1.0'?><a>\xE9</a>", &options);
    assert_eq!(to_xml(convert(&packed, Format::Exi, &Options::default()).unwrap().0, &Options::default()), "<a>é</a>");
}

#[test]
fn the_bytes_do_not_depend_on_the_threads() {
    let text = orders(1500);
    for &level in Level::ALL {
        let [one, two, five] = [1, 2, 5].map(|threads| {
            let mut options = packing(level, 30_000);
            options.pack.threads = threads;
            assert_exact(text.as_bytes(), &options)
        });
        assert!(one == two && one == five, "{level}");
    }
}

#[test]
fn a_giant_text_is_cut_like_anything_else() {
    for [start, end] in [["<a>", "</a>"], ["<a><![CDATA[", "]]></a>"]] {
        let packed =
            to_pack(format!("{start}{}{end}", "é ]] words\r\n".repeat(100_000)), &packing(Level::Fast, 100_000));
        let mut reading = Options::default();
        reading.pack.limits.max_block_size = 100_000;
        convert(&packed, Format::Xml, &reading).unwrap();
    }
}

#[test]
fn each_container_gets_a_coding_that_suits_it() {
    for level in [Level::Fast, Level::Default] {
        let listing = meanings(&to_pack(orders(3000), &packing(level, 1 << 20)));
        for expected in
            ["order/@id as deltas", "at as deltas", "state as dictionary", "note as text", "or as order/@total"]
        {
            assert!(listing.contains(expected), "{expected} at {level}: {listing}");
        }
    }
}

#[test]
fn each_level_is_smaller_than_the_last() {
    let text = include_str!("../frozen/pack-1.xml");
    let sizes: Vec<_> = Level::ALL.iter().map(|&level| to_pack(text, &packing(level, 1 << 20)).len()).collect();
    assert!(sizes.is_sorted_by(|before, after| before > after), "{sizes:?}");
}

#[test]
fn an_arrangement_decides_which_text_shares_a_frame() {
    let [shared, hybrid, apart] =
        [Arrangement::Shared, Arrangement::Hybrid, Arrangement::PerElement].map(|arrangement| {
            let mut options = packing(Level::High, 8 << 20);
            options.pack.arrangement = arrangement;
            meanings(&assert_exact(orders(20_000).as_bytes(), &options)).matches("frame ").count()
        });
    assert!(shared < hybrid && hybrid < apart, "{shared} {hybrid} {apart}");
}

#[test]
fn pack_is_a_source_and_a_sink_of_events() {
    let (text, options) = (orders(100), packing(Level::Default, 2000));
    let fi = convert(&to_pack(&text, &options), Format::FastInfoset, &options).unwrap().0;
    assert_eq!(to_xml(to_pack(fi, &options), &options), to_xml(&text, &options));

    let mut trimming = options.clone();
    trimming.set_whitespace(Whitespace::Drop);
    assert_eq!(to_xml(to_pack("<a>\n <b/>\n</a>", &trimming), &options), "<a><b/></a>");
}

#[test]
fn repacking_keeps_the_bytes() {
    let text = AWKWARD.replace("&e2;", "");
    let high = packing(Level::High, 100);
    assert_eq!(to_pack(to_pack(&text, &packing(Level::Fast, 70)), &high), to_pack(&text, &high));
}

#[test]
fn what_is_not_well_formed_is_not_packed() {
    let error = failure(AWKWARD, Format::Pack, &Options::default());
    assert!(error.kind() == ErrorKind::Malformed && error.message().contains("e2"), "{error}");
    assert_eq!(failure("<a><b></b>", Format::Pack, &packing(Level::Fast, 4)).kind(), ErrorKind::Truncated);
}
