//! A block that has been taken apart: its structure, and containers that are opened only when asked for.

use alloc::vec::Vec;
use core::ops::Range;

use super::columns::{FIRST_FRAME, HAS_SOURCE};
use crate::error::Result;
use crate::limits::Limits;
use crate::pack::Work;
use crate::pack::back_end::{self, Decompressor};
use crate::pack::bytes::{Fields, malformed};
use crate::pack::coding::Coding;
use crate::pack::model;
use crate::pack::structure::Structure;
use crate::pack::wire::{Layout, Record};

/// Where a container's values are.
#[derive(Clone, Debug)]
pub struct Entry {
    pub coding: Coding,
    pub frame: usize,
    pub place: Range<usize>,
    pub source: Option<u16>,
}

pub struct Store<'a> {
    /// `None` for a container with no values.
    pub entries: Vec<Option<Entry>>,
    pub work: Work,
    record: &'a Record,
    decompressor: &'a mut Decompressor,
    limits: &'a Limits,
    /// Each frame that is decompressed, and how many of its containers are still to be opened.
    frames: Vec<(Option<Vec<u8>>, usize)>,
    /// In the layout `Rows`: all containers, once any is asked for.
    rows: Option<Vec<Vec<u8>>>,
}

pub struct Contents<'a> {
    pub structure: Structure,
    pub store: Store<'a>,
}

impl<'a> Contents<'a> {
    pub fn open(record: &'a Record, decompressor: &'a mut Decompressor, limits: &'a Limits) -> Result<Self> {
        let frames = alloc::vec![(None, 0); record.head.frames.len()];
        let work = Work::default();
        let mut store = Store { entries: Vec::new(), work, record, decompressor, limits, frames, rows: None };
        let tables = store.decompress(0)?;
        let mut fields = Fields(&tables);
        let mut structure = Structure::read_tables(&mut fields, record.head.budget(), limits)?;
        let symbols = match record.frame(1)? {
            (frame, bytes) if frame.back_end == back_end::MIXED_SYMBOLS => {
                store.work.bytes_decompressed += frame.unpacked as u64;
                model::decode_symbols(bytes, frame.unpacked, &structure, limits)?
            }
            _ => store.decompress(1)?,
        };
        structure.read_symbols(Fields(&symbols), record.head.budget())?;
        store.entries.resize(structure.container_count(), None);
        if record.head.layout == Layout::Columns {
            store.read_entries(fields)?;
        }
        Ok(Self { structure, store })
    }
}

impl Store<'_> {
    fn decompress(&mut self, index: usize) -> Result<Vec<u8>> {
        let (frame, bytes) = self.record.frame(index)?;
        self.work.bytes_decompressed += frame.unpacked as u64;
        self.decompressor.unpack(frame, bytes, self.limits)
    }

    fn read_entries(&mut self, mut fields: Fields<'_>) -> Result<()> {
        let count = self.entries.len();
        for entry in &mut self.entries {
            let id @ 1.. = fields.byte()? else { continue };
            let (coding, frame) = (Coding::from_id(id & !HAS_SOURCE)?, usize::from(fields.byte()?));
            let source = if id & HAS_SOURCE == 0 { None } else { Some(fields.size()?) };
            if !(FIRST_FRAME..self.frames.len()).contains(&frame) || source.is_some_and(|source| source >= count) {
                return Err(malformed("a container names a frame or a source that is not there"));
            }
            *entry = Some(Entry { coding, frame, place: 0..0, source: source.map(|source| source as u16) });
        }
        let mut ends = alloc::vec![0_usize; self.frames.len()];
        for entry in self.entries.iter_mut().flatten() {
            let start = ends[entry.frame];
            ends[entry.frame] = start.saturating_add(fields.size()?);
            entry.place = start..ends[entry.frame];
            self.frames[entry.frame].1 += 1;
        }
        Ok(())
    }

    pub fn source(&self, container: usize) -> Option<u16> {
        self.entries[container].as_ref()?.source
    }

    /// Appends the values of a container to `out`, which is for all of them. Each is opened only once.
    pub fn open(&mut self, container: usize, structure: &Structure, out: &mut Vec<u8>) -> Result<()> {
        let start = out.len();
        if self.record.head.layout == Layout::Rows {
            let rows = self.rows.take().map_or_else(|| self.decode_rows(structure), Ok)?;
            out.extend(core::mem::take(&mut self.rows.insert(rows)[container]));
        } else if let Some(Entry { coding, frame, place, .. }) = self.entries[container].clone() {
            let content = self.frames[frame].0.take().map_or_else(|| self.decompress(frame), Ok)?;
            let (left, budget) = (self.frames[frame].1.saturating_sub(1), self.record.head.budget());
            if coding == Coding::Text && out.is_empty() && left == 0 && place == (0..content.len()) {
                *out = content;
            } else {
                let coded = content.get(place).ok_or_else(|| malformed("a container lies outside its frame"))?;
                coding.decode(coded, budget, out)?;
                self.frames[frame] = ((left > 0).then_some(content), left);
            }
        }
        self.work.containers_opened += u64::from(out.len() > start);
        Ok(())
    }

    fn decode_rows(&mut self, structure: &Structure) -> Result<Vec<Vec<u8>>> {
        let (frame, bytes) = self.record.frame(FIRST_FRAME)?;
        if frame.back_end != back_end::MIXED_VALUES {
            return Err(crate::pack::wire::unknown("back end for values", frame.back_end.into()));
        }
        self.work.bytes_decompressed += frame.unpacked as u64;
        model::decode_values(bytes, frame.unpacked, structure, self.limits)
    }
}
