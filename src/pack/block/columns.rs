//! Codes a block's containers, shares them out among frames, and compresses those.

use alloc::vec::Vec;

use crate::error::Result;
use crate::pack::back_end::{self, Compressor, Effort, Packed};
use crate::pack::bytes::put_size;
use crate::pack::coding::{self, Coded, Coding};
use crate::pack::shred::Shreds;
use crate::pack::wire::MOST_FRAMES;
use crate::pack::{Arrangement, Level, Options};

/// The tables and the symbols come first.
pub const FIRST_FRAME: usize = 2;
/// In a container's entry, beside the id of its coding.
pub const HAS_SOURCE: u8 = 0x80;

/// Which containers share frames. A query decompresses a whole frame for any container in it.
struct Pooling {
    /// A container with this many bytes has a frame to itself.
    alone: usize,
    /// A shared frame with this many takes no more.
    full: usize,
}

impl Pooling {
    fn new(options: &Options, total: usize) -> Self {
        let (alone, full) = match (options.level, options.arrangement) {
            (Level::High, Arrangement::Shared) => (usize::MAX, usize::MAX),
            (Level::High, Arrangement::PerElement) => (0, 0),
            (Level::High, Arrangement::Hybrid) => (64 << 10, usize::MAX),
            _ => (32 << 10, 256 << 10),
        };
        let least = if alone == 0 { 0 } else { total / (MOST_FRAMES / 2) };
        Self { alone: alone.max(least), full: full.max(least) }
    }
}

struct Packing<'a> {
    options: &'a Options,
    compressor: &'a mut Compressor,
}

impl Packing<'_> {
    fn coding(&mut self, values: &[u8], count: u32) -> Result<Coding> {
        let level = self.options.level;
        if level == Level::Fast {
            return Ok(coding::by_rule(values, count));
        }
        let sample = if level == Level::High { 8 << 10 } else { 16 << 10 };
        coding::by_trial(values, count, sample, |coded, coding| {
            let mut size = self.compressor.zstd(&coded.bytes, &coded.breaks, Effort::QUICK)?.bytes.len();
            if level == Level::High && !matches!(coding, Coding::Numbers { planes: true, .. }) {
                size = size.min(back_end::ppmd(&coded.bytes, self.options.memory)?.bytes.len());
            }
            // Text gains more from the stronger setting and from its neighbours than a trial shows.
            Ok(size * if coding == Coding::Text { 90 } else { 100 })
        })
    }

    fn frame(&mut self, coded: &Coded) -> Result<Packed> {
        let mut zstd = |effort| self.compressor.zstd(&coded.bytes, &coded.breaks, effort);
        match self.options.level {
            Level::Fast => zstd(Effort::QUICK),
            Level::Default => zstd(Effort::USUAL),
            _ => {
                let ppmd = back_end::ppmd(&coded.bytes, self.options.memory)?;
                // Prose is PPMd's. Only a near thing is worth a strong zstd.
                let is_near = zstd(Effort::level(3))?.bytes.len() * 100 < ppmd.bytes.len() * 125;
                Ok(if is_near { ppmd.or_smaller(zstd(Effort::level(13))?) } else { ppmd })
            }
        }
    }
}

pub fn write(shreds: Shreds, options: &Options, compressor: &mut Compressor) -> Result<Vec<Packed>> {
    let Shreds { structure, containers } = shreds;
    let (mut packing, mut tables, mut symbols) = (Packing { options, compressor }, Coded::default(), Coded::default());
    structure.write_tables(&mut tables.bytes);
    structure.write_symbols(&mut symbols.bytes);
    tables.add_break();
    let pooling = Pooling::new(options, containers.iter().map(|container| container.values.len()).sum());
    // Text is kept apart from numbers, which need other statistics or another back end.
    let (mut frames, mut pools) = (Vec::<Coded>::new(), [None::<usize>; 2]);
    let mut lengths = Vec::new();
    for container in containers {
        if container.count == 0 {
            tables.bytes.push(0);
            continue;
        }
        let (coding, mut coded) = (packing.coding(&container.values, container.count)?, Coded::default());
        if coding == Coding::Text {
            coded.bytes = container.values;
            coded.add_break();
        } else {
            coding.encode(&container.values, &mut coded);
        }
        let (length, is_text) = (coded.bytes.len(), !matches!(coding, Coding::Numbers { .. }));
        let (pool, has_room) = (&mut pools[usize::from(is_text)], frames.len() + FIRST_FRAME + 3 < MOST_FRAMES);
        let index = match *pool {
            Some(index) if !has_room || (length < pooling.alone && frames[index].bytes.len() < pooling.full) => {
                frames[index].append(&coded);
                index
            }
            _ => {
                if length < pooling.alone || !has_room {
                    *pool = Some(frames.len());
                }
                frames.push(coded);
                frames.len() - 1
            }
        };
        tables.bytes.extend([coding.id() | container.source.map_or(0, |_| HAS_SOURCE), (FIRST_FRAME + index) as u8]);
        container.source.into_iter().for_each(|source| put_size(source.into(), &mut tables.bytes));
        put_size(length, &mut lengths);
    }
    tables.bytes.extend(lengths);
    [tables, symbols].into_iter().chain(frames).map(|coded| packing.frame(&coded)).collect()
}
