//! Reads the records of a file in turn, and sees that none is missing.

use alloc::vec::Vec;

use super::bytes::malformed;
use super::wire::{HEAD_ROOM, Head, Layout, MAGIC, Record, TRAILER, in_record};
use crate::error::{Error, ErrorKind, Position, Result, error};
use crate::io::Source;
use crate::limits::Limits;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Expected {
    #[default]
    Block,
    Index,
    /// It must hold this length.
    Trailer(u64),
    End,
}

#[derive(Debug, Default)]
pub struct Records {
    /// Bytes that have been taken from the source, and how many of them are done with.
    window: Vec<u8>,
    done: usize,
    /// In the file, of the first byte that is not.
    pub offset: u64,
    /// Of the next record.
    pub number: u64,
    expected: Expected,
    /// After a fault: any later record will do.
    is_lost: bool,
}

impl Records {
    /// The bytes from here on: at least `count`, unless the input ends.
    fn peek(&mut self, source: &mut dyn Source, count: usize) -> Result<&[u8]> {
        while self.window.len() - self.done < count {
            self.window.drain(..core::mem::take(&mut self.done));
            let bytes = source.fill()?;
            let taken @ 1.. = bytes.len().min((count - self.window.len()).max(4 * HEAD_ROOM)) else { break };
            self.window.extend_from_slice(&bytes[..taken]);
            source.consume(taken);
        }
        Ok(&self.window[self.done..])
    }

    fn advance(&mut self, count: usize) {
        (self.done, self.offset) = (self.done + count, self.offset + count as u64);
    }

    /// Passes a block of this length that the source leaves out.
    pub fn skip(&mut self, length: u64) {
        (self.offset, self.number) = (self.offset + length, self.number + 1);
    }

    /// The next block, or the index. After a fault it goes on with the next sound head.
    pub fn next(&mut self, source: &mut dyn Source, limits: &Limits) -> Result<Option<Record>> {
        let is_marked = |bytes: &[u8]| matches!(Head::read(bytes), Ok(Some(_)));
        while self.is_lost && !is_marked(self.peek(source, HEAD_ROOM)?) {
            let Some(rest) = self.window.get(self.done + 1..) else { return Ok(None) };
            self.advance(1 + memchr::memchr(MAGIC[0], rest).unwrap_or(rest.len()));
        }
        self.read(source, limits).inspect_err(|error| {
            if error.kind() != ErrorKind::NeedInput {
                self.is_lost = true;
                self.advance(usize::from(self.done < self.window.len()));
            }
        })
    }

    fn read(&mut self, source: &mut dyn Source, limits: &Limits) -> Result<Option<Record>> {
        let (offset, is_lost) = (self.offset, self.is_lost);
        let block = (self.expected == Expected::Block).then_some(self.number);
        let blame = |error: Error| in_record(error, block, offset);
        let cut_short = || blame(error!(Truncated, "the input ends before it does"));
        if let (Expected::Trailer(length), false) = (self.expected, is_lost) {
            if *self.peek(source, TRAILER)?.first_chunk().ok_or_else(cut_short)? != length.to_le_bytes() {
                return Err(blame(malformed("the length after it is damaged")));
            }
            self.advance(TRAILER);
            self.expected = Expected::End;
        }
        if self.expected == Expected::End && !is_lost {
            if self.peek(source, 1)?.is_empty() {
                return Ok(None);
            }
            return Err(malformed("other bytes follow the end of the pack file").at(Position::at_byte(self.offset)));
        }
        let (head, head_length) = Head::read(self.peek(source, HEAD_ROOM)?).map_err(blame)?.ok_or_else(cut_short)?;
        let is_index = head.layout == Layout::Index;
        if !is_lost && (head.number != self.number || is_index != block.is_none()) {
            return Err(blame(malformed("it is missing, and another record stands in its place")));
        }
        let blame = |error: Error| in_record(error, (!is_index).then_some(head.number), offset);
        head.check(limits).map_err(blame)?;
        let length = head_length + head.body_length();
        let body = self.peek(source, length)?.get(head_length..length);
        let body = body.ok_or_else(|| blame(error!(Truncated, "the input ends before it does")))?.to_vec();
        self.advance(length);
        (self.number, self.is_lost) = (head.number.saturating_add(1), false);
        self.expected = match (is_index, head.is_last) {
            (true, _) => Expected::Trailer(length as u64),
            (false, true) if head.is_alone() => Expected::End,
            (false, true) => Expected::Index,
            (false, false) => Expected::Block,
        };
        Ok(Some(Record { head, body, offset, head_length }))
    }
}
