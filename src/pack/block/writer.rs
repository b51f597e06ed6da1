//! Packs a block.

use alloc::vec::Vec;

use super::{columns, utf16};
use crate::error::Result;
use crate::limits::Limits;
use crate::pack::back_end::{self, Compressor, Effort, Packed};
use crate::pack::shred::{Shreds, shred};
use crate::pack::structure::Structure;
use crate::pack::summary::Summary;
use crate::pack::wire::{self, Form, Frame, Head, Layout};
use crate::pack::{Level, Options, model};

/// A document up to this long may be smaller whole than taken apart.
const SHORT: usize = 16 << 10;

/// A block's text, and what only a reader of all before it can know.
#[derive(Default)]
pub struct Source {
    pub text: Vec<u8>,
    pub open: Vec<Vec<u8>>,
    pub starts_in_cdata: bool,
    /// Names outside ASCII are not spelled as in UTF-8.
    pub is_legacy: bool,
    /// It lacks the layout, the frames, and the length and checksum of the text.
    pub head: Head,
}

pub struct Written {
    pub record: Vec<u8>,
    pub summary: Option<Summary>,
}

pub fn write(source: Source, options: &Options, compressor: &mut Compressor) -> Result<Written> {
    let Source { text, open, starts_in_cdata, is_legacy, mut head } = source;
    (head.text_length, head.text_checksum) = (text.len(), crc32fast::hash(&text));
    let is_alone = head.is_alone();
    let is_short = is_alone && text.len() <= SHORT;
    let mut structure = Structure::default();
    structure.starts_in_cdata = starts_in_cdata;
    // The prior knows markup, so at `max` a short document is always better off whole.
    let stays_whole = is_short && options.level == Level::Max && head.form == Form::Unchanged;
    let shreds = open.iter().try_for_each(|name| structure.add_open(name)).filter(|()| !stays_whole);
    let shreds = shreds.and_then(|()| shred(&utf16::narrow(&text, head.form)?, structure, options.level != Level::Max));
    let whole = if shreds.is_none() || is_short { Some(plain(&text, options, compressor)?) } else { None };
    drop(text);

    let (mut summary, mut frames) = (None, Vec::new());
    if let Some(shreds) = shreds {
        let names = &shreds.structure.names;
        head.is_opaque |= is_legacy && !(0..names.count() as u32).all(|name| names.get(name).is_ascii());
        summary = if is_alone || head.is_opaque { None } else { Summary::of(&shreds.structure) };
        if let (Some(summary), Form::Utf16 { .. }) = (&mut summary, head.form) {
            summary.crossing = None;
        }
        (head.layout, frames) = match options.level {
            Level::Max => strongest(shreds, options, compressor)?,
            _ => (Layout::Columns, columns::write(shreds, options, compressor)?),
        };
    }
    if let Some(whole) = whole.map(|frame| [frame]).filter(|whole| frames.is_empty() || size(whole) < size(&frames)) {
        (head.layout, head.form, frames, summary) = (Layout::Plain, Form::Unchanged, whole.into(), None);
    }
    Ok(Written { record: write_record(head, frames, &options.limits), summary })
}

/// With their entries in the head.
fn size(frames: &[Packed]) -> usize {
    frames.iter().map(|frame| frame.bytes.len() + 8).sum()
}

/// The model sees digits and not numbers, so where many values are numbers the codings of `high` may beat it.
fn strongest(shreds: Shreds, options: &Options, compressor: &mut Compressor) -> Result<(Layout, Vec<Packed>)> {
    let (rows, bytes) =
        (rows(&shreds, options.memory)?, shreds.containers.iter().flat_map(|container| &container.values));
    if 3 * bytes.clone().filter(|byte| byte.is_ascii_digit()).count() > bytes.count() {
        let columns = columns::write(shreds, &Options { level: Level::High, ..options.clone() }, compressor)?;
        if size(&columns) < size(&rows) {
            return Ok((Layout::Columns, columns));
        }
    }
    Ok((Layout::Rows, rows))
}

fn mixed_text(text: &[u8], is_primed: bool, memory: usize) -> Packed {
    Packed { back_end: back_end::MIXED_TEXT, bytes: model::encode_text(text, is_primed, memory), unpacked: text.len() }
        .or_stored(text)
}

fn plain(text: &[u8], options: &Options, compressor: &mut Compressor) -> Result<Packed> {
    let effort = if options.level == Level::Fast { Effort::QUICK } else { Effort::USUAL };
    Ok(match options.level {
        Level::Max => mixed_text(text, true, options.memory),
        Level::Fast | Level::Default if text.len() > SHORT => compressor.zstd(text, &[], effort)?,
        // On a short text PPMd takes no time, and zstd's tables cost more than gzip's.
        _ => compressor.zstd(text, &[], effort)?.or_smaller(back_end::ppmd(text, options.memory)?),
    })
}

fn rows(shreds: &Shreds, memory: usize) -> Result<Vec<Packed>> {
    let (structure, mut tables, mut symbols) = (&shreds.structure, Vec::new(), Vec::new());
    structure.write_tables(&mut tables);
    structure.write_symbols(&mut symbols);
    let containers: Vec<_> = shreds.containers.iter().map(|container| &container.values[..]).collect();
    let unpacked = containers.iter().map(|values| values.len()).sum();
    let coded_symbols = model::encode_symbols(&symbols, structure, memory);
    let values = model::encode_values(&containers, structure, memory)?;
    Ok(alloc::vec![
        mixed_text(&tables, false, memory),
        Packed { back_end: back_end::MIXED_SYMBOLS, bytes: coded_symbols, unpacked: symbols.len() }.or_stored(&symbols),
        Packed { back_end: back_end::MIXED_VALUES, bytes: values, unpacked },
    ])
}

/// Puts a head and its frames together, with any padding that a reader with the same limits needs.
pub fn write_record(mut head: Head, mut frames: Vec<Packed>, limits: &Limits) -> Vec<u8> {
    let length: usize = frames.iter().map(|frame| frame.bytes.len()).sum();
    if let missing @ 1.. = wire::least_body_length(head.text_length, limits).saturating_sub(length) {
        frames.push(Packed { back_end: back_end::PADDING, bytes: alloc::vec![0; missing], unpacked: 0 });
    }
    for Packed { back_end, bytes, unpacked } in &frames {
        let (start, checksum) = (head.body_length(), crc32fast::hash(bytes));
        head.frames.push(Frame {
            back_end: *back_end,
            place: start..start + bytes.len(),
            unpacked: *unpacked,
            checksum,
        });
    }
    let mut record = Vec::with_capacity(wire::HEAD_ROOM + head.body_length());
    head.write(&mut record);
    frames.iter().for_each(|frame| record.extend_from_slice(&frame.bytes));
    record
}
