use alloc::vec::Vec;
use core::ops::Range;

use crate::error::Error;

/// How much of a pack file was opened.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Work {
    /// Blocks of which at least the structure was decompressed.
    pub blocks_read: u64,
    /// Blocks that the index showed a query to have no use for.
    pub blocks_skipped: u64,
    /// Containers of values that were decoded, summed over the blocks.
    pub containers_opened: u64,
    /// Bytes that came out of the back ends.
    pub bytes_decompressed: u64,
}

impl Work {
    pub(crate) fn add(&mut self, other: &Self) {
        self.blocks_read += other.blocks_read;
        self.blocks_skipped += other.blocks_skipped;
        self.containers_opened += other.containers_opened;
        self.bytes_decompressed += other.bytes_decompressed;
    }
}

/// What is left of a damaged file.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Survey {
    /// The blocks whose checksums all match, counted from 1 as in messages.
    pub sound: Vec<Range<u64>>,
    /// The faults after the one that stopped the decoder, up to a hundred.
    pub faults: Vec<Error>,
}

impl Survey {
    pub(super) const MOST_FAULTS: usize = 100;

    pub(super) fn add_sound(&mut self, number: u64) {
        let [start, end] = [1, 2].map(|step| number.saturating_add(step));
        match self.sound.last_mut() {
            Some(last) if last.end == start => last.end = end,
            _ => self.sound.push(start..end),
        }
    }
}
