//! Gives a block's text back, byte for byte.

use alloc::vec::Vec;

use super::{Contents, utf16};
use crate::error::Result;
use crate::limits::Limits;
use crate::pack::Work;
use crate::pack::back_end::Decompressor;
use crate::pack::bytes::{malformed, put_start, string_length};
use crate::pack::shred::SAME;
use crate::pack::structure::Piece;
use crate::pack::wire::{Layout, Record};

/// Checks every checksum of the record.
pub fn restore(record: &Record, decompressor: &mut Decompressor, limits: &Limits) -> Result<(Vec<u8>, Work)> {
    record.check_frames()?;
    let (text, work) = if record.head.layout == Layout::Plain || record.head.layout == Layout::Index {
        let (frame, bytes) = record.frame(0)?;
        let work = Work { bytes_decompressed: frame.unpacked as u64, ..Work::default() };
        (decompressor.unpack(frame, bytes, limits)?, work)
    } else {
        let mut contents = Contents::open(record, decompressor, limits)?;
        let text = assemble(&mut contents, record.head.text_length, record.head.budget())?;
        (utf16::widen(text, record.head.form)?, contents.store.work)
    };
    if text.len() != record.head.text_length || crc32fast::hash(&text) != record.head.text_checksum {
        return Err(malformed("what it decodes to does not match its checksum"));
    }
    Ok((text, work))
}

/// Places in the values of all containers.
#[derive(Clone, Copy)]
struct Cursor {
    next: u32,
    latest: (u32, u32),
    source: Option<u16>,
}

fn assemble(Contents { structure, store }: &mut Contents<'_>, length: usize, budget: usize) -> Result<Vec<u8>> {
    let (mut values, mut cursors) = (Vec::new(), Vec::new());
    for container in 0..structure.container_count() {
        cursors.push(Cursor { next: values.len() as u32, latest: (0, 0), source: store.source(container) });
        store.open(container, structure, &mut values)?;
    }
    // A container that runs out spills into the next. The checksum of the text tells.
    values.extend([u8::MAX; 32]);
    let (mut text, mut nesting) = (Vec::with_capacity(length + 64), structure.nesting());
    let literal = |piece: &Piece, text: &mut Vec<u8>| {
        put_start(&structure.literals[piece.start as usize..], piece.length as usize, text);
    };
    for &symbol in &structure.symbols {
        let template = &structure.templates[usize::from(symbol)];
        for piece in &structure.pieces[template.pieces.clone()] {
            literal(piece, &mut text);
            let container = nesting.resolve(piece.container);
            let Cursor { next, source, .. } = cursors[container];
            let rest = values.get(next as usize..).unwrap_or_default();
            let length = string_length(rest);
            if length == rest.len() || text.len() > budget {
                return Err(malformed("its values do not fit its structure"));
            }
            let latest = match source {
                Some(source) if rest[0] == SAME => cursors[usize::from(source)].latest,
                _ => (next, length as u32),
            };
            put_start(&values[latest.0 as usize..], latest.1 as usize, &mut text);
            cursors[container] = Cursor { next: next + length as u32 + 1, latest, source };
        }
        literal(&template.tail, &mut text);
        nesting.pass(template);
    }
    Ok(text)
}
