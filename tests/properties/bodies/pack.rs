use std::io::Cursor;

use arbitrary::{Result, Unstructured};
use binxml::convert::{self, AnyDecoder, Format};
use binxml::io::ReadSource;
use binxml::pack::{Arrangement, Decoder, Encoder, Level, Options};
use binxml::query::Query;
use binxml::{ErrorKind, xml};

use super::items::{self, decode, encode};
use super::{Document, records, rows, whole};

/// With limits that keep a lying head from slowing the search.
fn reading_options() -> Options {
    let mut options = Options::default();
    (options.threads, options.limits.max_block_size, options.limits.max_model_memory) = (1, 1 << 20, 2 << 20);
    options
}

/// A document that is alone in one block is mostly not taken apart, so most have several.
fn writing_options([level, blocks, more]: [u8; 3], length: usize) -> Options {
    let mut options = Options::default();
    options.level =
        *[Level::High, Level::Max].get(usize::from(level % 32)).unwrap_or(&Level::ALL[usize::from(level % 2)]);
    options.arrangement = [Arrangement::Hybrid, Arrangement::Shared, Arrangement::PerElement][usize::from(more % 3)];
    let count = if blocks < 128 { 1 + blocks % 2 } else { blocks % if options.level == Level::Max { 3 } else { 24 } };
    options.block_size = length.checked_div(count.into()).map(|size| size.saturating_sub((more / 8).into()).max(1));
    (options.threads, options.memory) = (1, 1 << 20);
    options
}

pub fn pack(text: &[u8], choices: [u8; 3]) -> binxml::Result<Vec<u8>> {
    let mut packed = Vec::new();
    Encoder::new(writing_options(choices, text.len())).pack(&mut { text }, &xml::Options::default(), &mut packed)?;
    Ok(packed)
}

pub fn made_text(bytes: &mut Unstructured<'_>) -> Result<Vec<u8>> {
    let kind = bytes.int_in_range(0..=15)?;
    if kind < 6 {
        return rows::document(bytes).map(Vec::from);
    }
    let text =
        String::from_utf8(encode(&mut xml::Encoder::default(), &bytes.arbitrary::<Document>()?.0).unwrap()).unwrap();
    let units = format!("\u{FEFF}{}", text.replacen("UTF-8", "UTF-16", 1));
    Ok(match kind {
        6 => units.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        7 => units.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        8 => text.replace('\n', "\r\n").replace("/>", " />").into(),
        _ => text.into(),
    })
}

/// What starts like XML is taken as it is, so that a real document is a good seed.
pub fn text(data: &[u8]) -> Option<Vec<u8>> {
    if matches!(data, [b'<' | 0xEF | 0xFE.., ..]) {
        Some(data.into())
    } else {
        made_text(&mut Unstructured::new(data)).ok()
    }
}

fn unpack(packed: &[u8], options: Options) -> binxml::Result<Vec<u8>> {
    let mut text = Vec::new();
    Decoder::new(options).unpack(&mut { packed }, &mut text).map(|_| text)
}

pub fn document(data: &[u8]) {
    let Some((data, &[level, blocks, more, piece])) = data.split_last_chunk() else { return };
    let Some(text) = text(data) else { return };
    let (packed, items) = match (pack(&text, [level, blocks, more]), decode(&mut xml::Decoder::default(), &text)) {
        (Ok(packed), Ok(items)) => (packed, items),
        (Err(_), Err(_)) => return,
        (packed, items) => panic!("pack: {:?}, the XML reader: {:?}", packed.err(), items.err()),
    };
    let mut reading = reading_options();
    reading.limits = Default::default();
    assert_eq!(unpack(&packed, reading.clone()).unwrap(), text);
    if piece % 4 == 0 {
        assert_eq!(decode(&mut Decoder::new(reading), &packed).unwrap(), items);
    } else if piece % 8 == 2 {
        let mut options = convert::Options::default();
        options.pack = writing_options([blocks, more, level], text.len());
        let again = convert::to_vec(&packed, Format::Pack, &options).unwrap();
        assert_eq!(unpack(&again, reading).unwrap(), text, "packed anew");
    } else if piece % 4 == 1 {
        let (mut options, mut again) = (writing_options([level, blocks, more], text.len()), Vec::new());
        options.threads = 1 + usize::from(piece > 240);
        let mut source = ReadSource(std::io::BufReader::with_capacity(piece.into(), &text[..]));
        Encoder::new(options).pack(&mut source, &xml::Options::default(), &mut again).unwrap();
        assert_eq!(again, packed, "from pieces, or on other threads");
    }
}

/// Reads a file in every way there is, and returns its text.
fn read_every_way(packed: &[u8]) -> Option<Vec<u8>> {
    let mut options = convert::Options::default();
    (options.from, options.pack) = (Some(Format::Pack), reading_options());
    let (mut decoder, mut text) = (Decoder::new(reading_options()), Vec::new());
    let mut source = packed;
    let outcome = decoder.unpack(&mut source, &mut text);
    if let Err(error) = &outcome {
        assert!(error.position().is_some_and(|position| position.offset <= packed.len() as u64), "{error}");
        assert_ne!(error.kind(), ErrorKind::Io, "{error}");
        decoder.survey(&mut source);
    }
    whole::assert_dump_is_whole(packed, &options, outcome.is_ok());
    for path in ["count(//*)", "//r[b = c]", "//r[@a > 5]/c", "/*/*[1]//text()", "//item/@*"] {
        let query = Query::new(path, &[]).unwrap();
        _ = query.run_on_file(&mut AnyDecoder::new(options.clone()), Cursor::new(packed), &mut |_| true);
    }
    outcome.ok().map(|_| text)
}

/// A sound file with changes inside its frames, and its text.
fn altered(bytes: &mut Unstructured<'_>) -> Result<(Vec<u8>, Vec<u8>)> {
    let (choices, edits) = (bytes.arbitrary()?, bytes.arbitrary::<[(u8, u8, u16, u8, u8); 2]>()?);
    let text = made_text(bytes)?;
    let mut records = records::read(&pack(&text, choices).unwrap());
    for (record, frame, place, byte, kind) in edits {
        let record = usize::from(record) % records.len();
        let frame = usize::from(frame) % records[record].frames.len();
        records[record].alter(frame, |content| match (usize::from(place).checked_rem(content.len()), kind % 8) {
            (Some(place), 0) => content[place] = byte,
            (Some(place), 1) => content[place] = content[place].wrapping_add(byte % 5).wrapping_sub(2),
            (Some(place), 2) => content.insert(place, byte),
            (Some(place), 3) => _ = content.remove(place),
            (Some(place), 4) => content.truncate(place),
            (Some(place), 5) => _ = content.splice(place..place, vec![0xFF; usize::from(byte % 10)]),
            _ => {}
        });
    }
    Ok((records::write(&records), text))
}

pub fn bytes(data: &[u8]) {
    if data.first() == Some(&0xD7) {
        read_every_way(data);
        read_every_way(&records::write(&records::read(data)));
    } else if let Ok((packed, text)) = altered(&mut Unstructured::new(data)) {
        assert!(read_every_way(&packed).is_none_or(|back| back == text));
    }
}

pub fn pieces(data: &[u8]) {
    let Some((input, &sizes)) = data.split_last_chunk() else { return };
    let sealed = records::write(&records::read(input));
    let input = if sizes[0] < 128 { input } else { &sealed };
    items::assert_pieces_equal_whole(&mut Decoder::new(reading_options()), input, sizes);
}

/// The bytes of a document, for the property tests to damage.
pub fn sample(document: &Document) -> Vec<u8> {
    pack(&encode(&mut xml::Encoder::default(), &document.0).unwrap(), [2, 1, 0]).unwrap()
}
