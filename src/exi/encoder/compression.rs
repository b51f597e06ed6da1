//! Sends the streams of a block through DEFLATE, within what a decoder allows of expansion.

use zlib_rs::DeflateFlush;

use super::CHUNK;
use super::body::Body;
use super::deflater::Deflater;
use crate::error::Result;

/// RFC 1951 section 3.2.4: a stored block of no bytes, which is not the last.
const EMPTY_BLOCK: [u8; 5] = [0, 0, 0, 0xFF, 0xFF];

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
