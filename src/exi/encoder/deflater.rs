//! Compresses the streams of a block (section 9.3).

use alloc::vec::Vec;
use core::fmt;

use zlib_rs::{Deflate, DeflateFlush, Status};

use super::CHUNK;
use crate::error::{Result, error};
use crate::io::Buffer;

const LEVEL: i32 = 6;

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
    pub fn new() -> Self {
        Self { state: Deflate::new(LEVEL, false, 15), chunk: alloc::vec![0; CHUNK], is_inside_stream: false }
    }

    pub fn compress(&mut self, mut bytes: &[u8], flush: DeflateFlush, out: &mut Buffer) -> Result<()> {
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
