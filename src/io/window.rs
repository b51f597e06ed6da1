//! The part of an input that a decoder is working on.
//!
//! A decoder parses each item from its window in one go. If the item runs off the end, the decoder refills the
//! window and starts that item again, so it never has to save its place inside one.

use alloc::vec::Vec;

use super::Source;
use crate::error::{ErrorKind, Result};

/// Bytes taken from a source at a time: few enough to stay in the first-level cache.
const CHUNK: usize = 16 << 10;

/// Decides how much to read before an unfinished item is parsed again.
///
/// At once, normally, so that a message on a socket is not kept waiting. But a long item that arrives byte by
/// byte would then take quadratic time, so the work thrown away is held to a multiple of the input.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Pacing {
    /// Bytes taken from the source.
    pub taken: u64,
    parsed_in_vain: u64,
}

impl Pacing {
    /// Reads through `take`, which returns how many bytes it took and whether to stop there.
    /// `unfinished` bytes were parsed to no end. An empty slice tells `take` that the input is over.
    pub fn read(
        &mut self,
        source: &mut dyn Source,
        unfinished: usize,
        mut take: impl FnMut(&[u8]) -> (usize, bool),
    ) -> Result<()> {
        let most = CHUNK.max(unfinished / 4);
        loop {
            let bytes = source.fill()?;
            let (count, stop) = take(&bytes[..bytes.len().min(most)]);
            source.consume(count);
            self.taken += count as u64;
            if stop || self.parsed_in_vain + unfinished as u64 <= 8 * self.taken + (1 << 20) {
                self.parsed_in_vain += unfinished as u64;
                return Ok(());
            }
        }
    }
}

/// A window on a binary input.
#[derive(Debug, Default)]
pub(crate) struct ByteWindow {
    pub bytes: Vec<u8>,
    /// The bytes before this index are done with.
    pub cursor: usize,
    /// The source has no more.
    pub ended: bool,
    /// The last refill was cut short by `NeedInput`, and must be finished before parsing goes on.
    pub starved: bool,
    pacing: Pacing,
}

impl ByteWindow {
    pub fn reset(&mut self) {
        self.bytes.clear();
        *self = Self { bytes: core::mem::take(&mut self.bytes), ..Self::default() };
    }

    /// The offset in the input of `self.bytes[index]`. An index that has wrapped below zero is before the window.
    #[inline]
    pub fn offset(&self, index: usize) -> u64 {
        self.pacing.taken.saturating_sub(self.bytes.len().wrapping_sub(index) as u64)
    }

    /// Drops the bytes before the cursor, and adds more or sets `ended`.
    pub fn refill(&mut self, source: &mut dyn Source) -> Result<()> {
        self.bytes.drain(..self.cursor);
        self.cursor = 0;
        let outcome = self.pacing.read(source, self.bytes.len(), |bytes| {
            self.bytes.extend_from_slice(bytes);
            self.ended = bytes.is_empty();
            (bytes.len(), self.ended)
        });
        self.starved = outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::NeedInput);
        outcome
    }
}
