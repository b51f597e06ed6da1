//! Compresses the streams of a block (section 9.3).

use alloc::vec::Vec;
use core::fmt;

use zlib_rs::{Deflate, DeflateFlush, Status};

use super::block::CHUNK;
use super::body::Body;
use crate::error::{Result, error};
use crate::io::Buffer;

const LEVEL: i32 = 6;
/// RFC 1951 section 3.2.4: a stored block of no bytes, which is not the last.
const EMPTY_BLOCK: [u8; 5] = [0, 0, 0, 0xFF, 0xFF];

pub struct Deflater {
    state: Deflate,
    chunk: Vec<u8>,
    pub is_inside_stream: bool,
}

impl fmt::Debug for Deflater {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Deflater").finish_non_exhaustive()
    }
}

impl Deflater {
    fn new() -> Self {
        Self { state: Deflate::new(LEVEL, false, 15), chunk: alloc::vec![0; CHUNK], is_inside_stream: false }
    }

    fn compress(&mut self, mut bytes: &[u8], flush: DeflateFlush, out: &mut Buffer) -> Result<()> {
        if !core::mem::replace(&mut self.is_inside_stream, flush != DeflateFlush::Finish) {
            self.state.reset();
        }
        loop {
            let (taken, given) = (self.state.total_in(), self.state.total_out());
            let status = self.state.compress(bytes, &mut self.chunk, flush);
            let status = status.map_err(|fault| error!(Unsupported, "DEFLATE failed: {}", fault.as_str()))?;
            let given = (self.state.total_out() - given) as usize;
            bytes = &bytes[(self.state.total_in() - taken) as usize..];
            out.extend_from_slice(&self.chunk[..given]);
            if status == Status::StreamEnd || (given < CHUNK && bytes.is_empty() && flush != DeflateFlush::Finish) {
                return Ok(());
            }
        }
    }
}

impl Body {
    /// Compresses what the writer has. Data that shrink more than a decoder's limit allows are padded to meet it.
    pub fn deflate(&mut self, ends_stream: bool) -> Result<()> {
        let Some(blocks) = &mut self.blocks else { return Ok(()) };
        let (deflater, out) = (blocks.deflater.get_or_insert_with(Deflater::new), &mut blocks.out);
        for chunk in self.writer.bytes.chunks(CHUNK) {
            let (cost, mut is_flushed) = (core::mem::take(&mut blocks.owed) + chunk.len(), false);
            while !self.expansion.try_add(cost, self.flushed + out.len() as u64, &self.limits) {
                if self.limits.max_expansion == 0 {
                    return Err(self.limits.expansion_passed());
                } else if core::mem::replace(&mut is_flushed, true) {
                    out.extend(EMPTY_BLOCK);
                } else {
                    deflater.compress(&[], DeflateFlush::SyncFlush, out)?;
                }
            }
            deflater.compress(chunk, DeflateFlush::NoFlush, out)?;
        }
        self.writer.bytes.clear();
        if ends_stream && deflater.is_inside_stream {
            deflater.compress(&[], DeflateFlush::Finish, out)
        } else {
            Ok(())
        }
    }
}
