use alloc::vec::Vec;

use super::Buffer;
use crate::error::{Result, error};

/// Takes an encoder's bytes. `Vec<u8>` is one; so are [`FixedBuffer`] and, with `std`, `WriteSink`.
pub trait Sink {
    /// Takes all of `bytes`.
    ///
    /// # Errors
    /// Any error ends the document.
    fn write(&mut self, bytes: &[u8]) -> Result<()>;
}

impl Sink for Vec<u8> {
    fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.extend_from_slice(bytes);
        Ok(())
    }
}

/// A [`Sink`] that fills the caller's buffer, and fails with [`OutputFull`](crate::ErrorKind::OutputFull).
#[derive(Debug)]
pub struct FixedBuffer<'a> {
    buffer: &'a mut [u8],
    length: usize,
}

impl<'a> FixedBuffer<'a> {
    /// Writes from the start of `buffer`.
    pub const fn new(buffer: &'a mut [u8]) -> Self {
        Self { buffer, length: 0 }
    }

    /// The bytes written so far.
    pub fn written(&self) -> &[u8] {
        &self.buffer[..self.length]
    }
}

impl Sink for FixedBuffer<'_> {
    fn write(&mut self, bytes: &[u8]) -> Result<()> {
        let size = self.buffer.len();
        let room = self.buffer[self.length..].get_mut(..bytes.len());
        room.ok_or_else(|| error!(OutputFull, "the output does not fit in {size} bytes"))?.copy_from_slice(bytes);
        self.length += bytes.len();
        Ok(())
    }
}

/// A [`Sink`] over any [`std::io::Write`]. Encoders write in large blocks, so it needs no buffer.
#[cfg(feature = "std")]
#[derive(Debug)]
pub struct WriteSink<W>(pub W);

#[cfg(feature = "std")]
impl<W: std::io::Write> Sink for WriteSink<W> {
    fn write(&mut self, bytes: &[u8]) -> Result<()> {
        Ok(self.0.write_all(bytes)?)
    }
}

/// An encoder's bytes on their way to the sink.
#[derive(Debug, Default)]
pub(crate) struct Output {
    pub bytes: Buffer,
    flushed: u64,
}

impl Output {
    pub const BLOCK: usize = 64 << 10;

    /// The size of the document so far.
    #[cfg_attr(fast, inline(always))]
    pub fn size(&self) -> u64 {
        self.flushed + self.bytes.len() as u64
    }

    pub fn reset(&mut self) {
        self.bytes.clear();
        self.flushed = 0;
    }

    #[cfg_attr(fast, inline(always))]
    pub fn flush_if_full(&mut self, sink: &mut dyn Sink) -> Result<()> {
        if self.bytes.len() >= Self::BLOCK {
            self.flush(sink)?;
        }
        Ok(())
    }

    /// Appends `bytes`, or passes them straight on if they are many.
    #[cfg_attr(fast, inline(always))]
    pub fn write(&mut self, bytes: &[u8], sink: &mut dyn Sink) -> Result<()> {
        if bytes.len() < Self::BLOCK {
            self.bytes.extend_from_slice(bytes);
            return self.flush_if_full(sink);
        }
        self.flush(sink)?;
        self.flushed += bytes.len() as u64;
        sink.write(bytes)
    }

    /// Returns the size of the document so far.
    #[inline(never)]
    pub fn flush(&mut self, sink: &mut dyn Sink) -> Result<u64> {
        sink.write(&self.bytes)?;
        self.flushed += self.bytes.len() as u64;
        self.bytes.clear();
        Ok(self.flushed)
    }
}
