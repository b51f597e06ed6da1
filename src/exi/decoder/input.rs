//! The window on a stream. Past a header that asks for compression, it holds what has been inflated.

use alloc::vec::Vec;

use super::bits::{PADDING, Reader};
#[cfg(feature = "deflate")]
use super::inflater::Inflater;
use crate::error::{ErrorKind, Position, Result, error};
use crate::io::Source;
use crate::io::window::Pacing;

#[derive(Default)]
pub struct Input {
    /// The data, then padding.
    bytes: Vec<u8>,
    /// In bits.
    pub at: usize,
    end: usize,
    pub is_aligned: bool,
    /// Bytes before the window.
    pub discarded: u64,
    pub ended: bool,
    /// The last refill was cut short by `NeedInput`, and must be finished before parsing goes on.
    pub starved: bool,
    pacing: Pacing,
    #[cfg(feature = "deflate")]
    inflater: Option<Inflater>,
    pub is_inflating: bool,
    /// For a dump, all that has been inflated.
    pub inflated: Option<Vec<u8>>,
}

impl Input {
    #[inline]
    pub fn reset(&mut self) {
        self.bytes.clear();
        (self.at, self.end, self.discarded, self.pacing) = (0, 0, 0, Pacing::default());
        (self.is_aligned, self.ended, self.starved, self.is_inflating) = (false, false, true, false);
    }

    #[cfg_attr(fast, inline(always))]
    pub fn reader(&self) -> Reader<'_> {
        Reader { bytes: &self.bytes, at: self.at, end: self.end, is_aligned: self.is_aligned }
    }

    /// For a stream that is known to be bit-packed.
    #[cfg_attr(fast, inline(always))]
    pub fn packed_reader(&self) -> Reader<'_> {
        Reader { is_aligned: false, ..self.reader() }
    }

    /// The whole bytes that have not been read.
    #[inline]
    pub fn rest(&self) -> &[u8] {
        &self.bytes[self.at.div_ceil(8)..self.end / 8]
    }

    /// With compression, how much has been taken from the input.
    #[cfg_attr(fast, inline(always))]
    pub fn compressed_offset(&self) -> Option<u64> {
        #[cfg(feature = "deflate")]
        if self.is_inflating {
            return self.inflater.as_ref().map(Inflater::offset);
        }
        None
    }

    pub fn position(&self, bit: usize) -> Position {
        Position::at_byte(self.compressed_offset().unwrap_or(self.discarded + bit as u64 / 8))
    }

    pub fn end_position(&self) -> Position {
        self.position(self.end)
    }

    /// From here on the input is DEFLATE.
    pub fn start_inflating(&mut self) {
        #[cfg(feature = "deflate")]
        {
            let (rest, offset) = (&self.bytes[self.at / 8..self.end / 8], self.discarded + self.at as u64 / 8);
            self.inflater.get_or_insert_with(Inflater::new).start(rest, offset);
            (self.end, self.ended, self.is_inflating) = (self.at, false, true);
        }
    }

    /// After the last event: lets the last DEFLATE stream end, and goes back to the input itself.
    pub fn stop_inflating(&mut self, source: &mut dyn Source) -> Result<()> {
        #[cfg(feature = "deflate")]
        if let Some(inflater) = self.inflater.as_mut().filter(|_| self.is_inflating) {
            let rest = inflater.finish(source, self.at < self.end)?;
            self.bytes.clear();
            self.bytes.extend_from_slice(rest);
            (self.at, self.end, self.discarded) = (0, 8 * rest.len(), inflater.offset());
            (self.ended, self.is_inflating) = (false, false);
        }
        _ = source;
        Ok(())
    }

    /// Fills a new window with what the source has at hand, if that is little.
    #[inline]
    pub fn take_message(&mut self, source: &mut dyn Source) -> Option<()> {
        (self.pacing.taken == 0).then_some(())?;
        let bytes = source.fill().ok().filter(|bytes| (1..4096).contains(&bytes.len()))?;
        let count = bytes.len();
        self.bytes.clear();
        self.bytes.extend_from_slice(bytes);
        self.bytes.extend_from_slice(&[0; PADDING]);
        source.consume(count);
        (self.end, self.pacing.taken, self.starved) = (8 * count, count as u64, false);
        Some(())
    }

    /// Drops what has been read, and adds more or sets `ended`. Returns how many bytes were inflated.
    pub fn refill(&mut self, source: &mut dyn Source) -> Result<usize> {
        let done = self.at / 8;
        self.bytes.truncate(self.end / 8);
        self.bytes.drain(..done);
        (self.at, self.discarded) = (self.at % 8, self.discarded + done as u64);
        let unfinished = self.bytes.len();
        let outcome = match () {
            () if unfinished > usize::MAX / 16 => Err(error!(Limit, "a value is too long for this machine")),
            #[cfg(feature = "deflate")]
            () if self.is_inflating => self.inflate(source),
            () => self.pacing.read(source, unfinished, |bytes| {
                self.bytes.extend_from_slice(bytes);
                self.ended = bytes.is_empty();
                (bytes.len(), self.ended)
            }),
        };
        let added = self.bytes.len() - unfinished;
        self.end = 8 * self.bytes.len();
        self.bytes.extend_from_slice(&[0; PADDING]);
        self.starved = outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::NeedInput);
        outcome.map(|()| if self.is_inflating { added } else { 0 })
    }

    #[cfg(feature = "deflate")]
    fn inflate(&mut self, source: &mut dyn Source) -> Result<()> {
        let start = self.bytes.len();
        if let Some(inflater) = &mut self.inflater {
            self.ended = !inflater.read(source, &mut self.bytes)?;
        }
        self.inflated.iter_mut().for_each(|all| all.extend_from_slice(&self.bytes[start..]));
        Ok(())
    }
}
