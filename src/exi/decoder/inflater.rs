//! Turns the DEFLATE streams of a compressed body into one run of bytes (section 9.3).

use alloc::vec::Vec;

use zlib_rs::{Inflate, InflateFlush, Status};

use crate::error::{Error, Position, Result, error};
use crate::io::Source;

const CHUNK: usize = 32 << 10;

pub struct Inflater {
    state: Inflate,
    raw: Vec<u8>,
    /// How much of `raw` has been inflated, and how much of the input came before it.
    done: usize,
    before: u64,
    chunk: Vec<u8>,
    is_inside_stream: bool,
    /// It waits until the bytes before it have been used, so that events do not depend on how the input is cut.
    has_fault: bool,
}

impl Inflater {
    pub fn new() -> Self {
        let (state, chunk) = (Inflate::new(false, 15), alloc::vec![0; CHUNK]);
        Self { state, raw: Vec::new(), done: 0, before: 0, chunk, is_inside_stream: false, has_fault: false }
    }

    pub fn start(&mut self, raw: &[u8], offset: u64) {
        self.raw.clear();
        self.raw.extend_from_slice(raw);
        (self.done, self.before, self.is_inside_stream, self.has_fault) = (0, offset, false, false);
    }

    #[cfg_attr(fast, inline(always))]
    pub fn offset(&self) -> u64 {
        self.before + self.done as u64
    }

    fn fault(&self, error: Error) -> Error {
        error.at(Position::at_byte(self.offset()))
    }

    /// Inflates into `chunk`, and returns how much. `None` is the end of the input.
    fn step(&mut self, source: &mut dyn Source) -> Result<Option<usize>> {
        if self.has_fault {
            let reason = self.state.error_message().unwrap_or("it is damaged");
            return Err(self.fault(error!(Malformed, "this is not DEFLATE data: {reason}")));
        } else if !core::mem::replace(&mut self.is_inside_stream, true) {
            self.state.reset(false);
        }
        let totals = |state: &Inflate| (state.total_in(), state.total_out());
        let before = totals(&self.state);
        let status = self.state.decompress(&self.raw[self.done..], &mut self.chunk, InflateFlush::NoFlush);
        let (taken, given) = (self.state.total_in() - before.0, self.state.total_out() - before.1);
        self.done += taken as usize;
        (self.has_fault, self.is_inside_stream) = (status.is_err(), status != Ok(Status::StreamEnd));
        if taken + given == 0 && self.is_inside_stream && !self.has_fault {
            let bytes = source.fill()?;
            let count = bytes.len().min(CHUNK);
            self.raw.drain(..self.done);
            (self.before, self.done) = (self.offset(), 0);
            self.raw.extend_from_slice(&bytes[..count]);
            source.consume(count);
            return Ok((count > 0).then_some(0));
        }
        Ok(Some(given as usize))
    }

    /// Appends some bytes, or returns false at the end of the input.
    pub fn read(&mut self, source: &mut dyn Source, out: &mut Vec<u8>) -> Result<bool> {
        // Enough that a long value is not parsed again too often.
        let (start, wanted) = (out.len(), out.len() + out.len() / 4 + 1);
        while out.len() < wanted
            && (out.len() == start || (self.is_inside_stream && !self.has_fault && self.done < self.raw.len()))
        {
            let Some(count) = self.step(source)? else { return Ok(false) };
            out.extend_from_slice(&self.chunk[..count]);
        }
        Ok(true)
    }

    /// Reads to the end of the current stream, and returns what has been taken from the input beyond it.
    pub fn finish(&mut self, source: &mut dyn Source, mut has_surplus: bool) -> Result<&[u8]> {
        while self.is_inside_stream && !has_surplus {
            let count = self.step(source)?;
            has_surplus = count.ok_or_else(|| self.fault(error!(Truncated, "the input ends inside DEFLATE data")))? > 0;
        }
        if has_surplus {
            return Err(self.fault(error!(Malformed, "the compressed data go on after the end of the document")));
        }
        Ok(&self.raw[self.done..])
    }
}
