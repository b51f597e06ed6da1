//! What the codecs allocate, by a counting allocator.

use std::io::{self, BufReader, Read};

use allocation_counter::measure;
use binxml::convert::{Converter, Format};
use binxml::io::{Feed, ReadSource, WriteSink};
use binxml::{Decoder, fastinfoset, wbxml, xml};

use crate::common::{hex, language};

macro_rules! samples {
    ($($name:literal),*) => {
        [$(include_bytes!(concat!("../../samples/", $name))),*]
    };
}

/// Runs the messages twice to warm up, and counts the allocations of a third time.
fn allocations(messages: &[&[u8]], mut handle: impl FnMut(&[u8])) -> u64 {
    let mut round = || messages.iter().for_each(|message| handle(message));
    round();
    round();
    measure(round).count_total
}

fn drain(decoder: &mut dyn Decoder, message: &[u8]) {
    decoder.reset();
    for mut feed in message.chunks(7).map(Feed::new) {
        while decoder.next_event(&mut feed).is_ok() {}
    }
    while decoder.next_event(&mut &[][..]).unwrap().is_some() {}
    decoder.reset();
    let mut input = message;
    while decoder.next_event(&mut input).unwrap().is_some() {}
}

const XML: [&[u8]; 5] = samples!("folder-sync.xml", "push.xml", "deck.xml", "presence.xml", "device-info.xml");
const WBXML: [&[u8]; 6] =
    samples!("folder-sync.wbxml", "push.wbxml", "deck.wbxml", "presence.wbxml", "device-info.wbxml", "order.wbxml");

const FI: [&[u8]; 2] = samples!("folder-sync.fi", "presence.fi");

#[test]
fn a_reused_decoder_allocates_nothing() {
    let (mut reader, mut decoder) = (xml::Decoder::default(), wbxml::Decoder::default());
    assert!(measure(|| drain(&mut decoder, WBXML[1])).count_total > 0, "the counter is not counting");
    assert_eq!(allocations(&XML, |message| drain(&mut reader, message)), 0);
    assert_eq!(allocations(&WBXML, |message| drain(&mut decoder, message)), 0);
    let mut decoder = fastinfoset::Decoder::default();
    assert_eq!(allocations(&FI, |message| drain(&mut decoder, message)), 0);
    let mut decoder = wbxml::Decoder::new(language("activesync").wbxml);
    assert_eq!(allocations(&WBXML[..1], |message| drain(&mut decoder, message)), 0);
}

#[test]
fn a_reused_converter_allocates_nothing() {
    for (to, messages) in
        [(Format::Wbxml, &XML[..]), (Format::Xml, &WBXML), (Format::FastInfoset, &FI), (Format::Xml, &FI)]
    {
        let (mut converter, mut output) = (Converter::new(to, language("")), Vec::new());
        let count = allocations(messages, |mut message| {
            output.clear();
            converter.convert(&mut message, &mut output).unwrap();
        });
        assert_eq!(count, 0, "to {to}");
    }
}

#[test]
fn reused_exi_codecs_allocate_nothing_with_a_schema_or_without() {
    let schema = binxml::xsd::from_bytes(include_bytes!("../../samples/charger.xsd"), &Default::default()).unwrap();
    let mut charging = language("");
    charging.exi = binxml::exi::Options::v2g(schema);
    for (options, xml) in [(charging, &include_bytes!("../../samples/charger.xml")[..]), (language(""), XML[3])] {
        let [mut encoder, mut decoder] = [Format::Exi, Format::Xml].map(|to| Converter::new(to, options.clone()));
        let (mut exi, mut back, mut reader) = (Vec::new(), Vec::new(), binxml::exi::Decoder::new(options.exi));
        let count = allocations(&[xml], |mut xml| {
            [&mut exi, &mut back].into_iter().for_each(Vec::clear);
            encoder.convert(&mut xml, &mut exi).unwrap();
            decoder.convert(&mut &exi[..], &mut back).unwrap();
            drain(&mut reader, &exi);
        });
        assert_eq!(count, 0);
    }
}

#[test]
fn a_compiled_schema_is_used_in_place() {
    let used = measure(|| _ = binxml::exi::Schema::from_static(include_bytes!("../frozen/schema-1.bxs")).unwrap());
    assert!(used.bytes_total < 500, "{used:?}");
}

/// A long document that is never in memory.
struct Repeated {
    block: Vec<u8>,
    times: usize,
    at: usize,
}

impl Read for Repeated {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = if self.times == 0 { 0 } else { (&self.block[self.at..]).read(buffer)? };
        self.at += count;
        if self.at == self.block.len() {
            (self.at, self.times) = (0, self.times - 1);
        }
        Ok(count)
    }
}

#[test]
fn streaming_takes_bounded_memory_whatever_the_shape() {
    const SIZE: usize = 40 << 20;
    let text = |start: &str, middle: &str, end: &str| {
        (Format::Wbxml, start.as_bytes().to_vec(), middle.as_bytes().to_vec(), end.as_bytes().to_vec())
    };
    let binary = |start, middle, end| (Format::Xml, hex(start), hex(middle), hex(end));
    for (to, start, middle, end) in [
        text("<a>", "<b c='d'>some text, and more of it</b>", "</a>"),
        text("<a>", "one endless text &amp; ", "</a>"),
        text("<wml>", "$(variable) and text ", "</wml>"),
        text("<a><![CDATA[", "one endless section ", "]]></a>"),
        text("<Mime xmlns='ComposeMail'>", "AAECAAECAAEC", "</Mime>"),
        binary("03 05 6A 00 45", "C8 12 03 'class' 00 01 03 'some text, and more' 00 01", "01"),
        binary("03 05 6A 00 45 03", "'one endless string '", "00 01"),
        binary("03 05 6A 00 45 C3 94 80 80 00", "FF", "01"),
        binary("E0 00 00 01 00 3C 00 'a' 83 027FFEFD", "'four'", "FF"),
        (Format::Exi, b"<a>".into(), b"one endless text &amp; ".into(), b"</a>".into()),
        (Format::Exi, b"<a>".into(), b"<b c='d'>some text, and more of it</b>".into(), b"</a>".into()),
        (Format::Pack, b"<a>".into(), b"one endless text &amp; ".into(), b"</a>".into()),
        (Format::Pack, b"<a>".into(), b"<b c='d'>some text, and more of it</b>".into(), b"</a>".into()),
        (Format::FastInfoset, b"<a>".into(), b"one endless text &amp; ".into(), b"</a>".into()),
        (Format::FastInfoset, b"<a><![CDATA[".into(), b"one endless section ".into(), b"]]></a>".into()),
    ] {
        let block = middle.repeat((64 << 10) / middle.len());
        let middle = Repeated { times: SIZE / block.len(), block, at: 0 };
        let mut options = language("");
        options.wbxml.string_table = Some(false);
        // Opaque data is held up to this length, since its length comes first.
        options.wbxml.limits.max_value_length = 1 << 20;
        (options.exi.limits, options.exi.value_partition_capacity) = (options.wbxml.limits, Some(1));
        // Only the allocations of this thread are counted.
        (options.pack.threads, options.pack.block_size) = (1, Some(1 << 20));
        let mut source = ReadSource(BufReader::new((&start[..]).chain(middle).chain(&end[..])));
        let used =
            measure(|| _ = Converter::new(to, options).convert(&mut source, &mut WriteSink(io::sink())).unwrap());
        assert!(used.bytes_max < 16 << 20, "{}: {used:?}", start.escape_ascii());
    }
}

/// It takes a minute, and where `usize` has 64 bits it shows nothing.
#[cfg(target_pointer_width = "32")]
#[test]
fn offsets_and_sizes_go_past_four_gibibytes() {
    use binxml::exi::Alignment;
    let text = format!("'{}'", "x".repeat(100));
    for (start, middle, end) in [
        ("'<a>'", text.clone(), "'</a>'"),
        ("03 05 6A 00 45", format!("03 {text} 00"), "01"),
        ("E0 00 00 01 00 3C 00 'a'", format!("82 61 {text}"), "FF"),
        ("80 01 02 'a' 03 03 'x' 01 01 03 'x'", format!("00 66 {text}"), "01"),
    ] {
        let (start, block, end) = (hex(start), hex(&middle).repeat(1000), hex(end));
        let (mut options, times) = (language(""), 43_000);
        (options.exi.alignment, options.exi.value_partition_capacity) = (Alignment::Byte, Some(0));
        let size = (start.len() + end.len()) as u64 + block.len() as u64 * times as u64;
        let mut source =
            ReadSource(BufReader::new((&start[..]).chain(Repeated { block, times, at: 0 }).chain(&end[..])));
        let mut converter = Converter::new(Format::Xml, options);
        let written = converter.convert(&mut source, &mut WriteSink(io::sink())).unwrap();
        assert_eq!((converter.decoder().position().offset, written / 1000), (size, 4_300_000));
    }
}
