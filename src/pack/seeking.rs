//! A pack file that can be read out of order: its index, and its blocks without those that are skipped.

use alloc::vec::Vec;
use std::io::{BufRead, Read, Seek, SeekFrom};

use super::back_end::Decompressor;
use super::block;
use super::index::{Index, Skip};
use super::wire::{Head, Layout, MAGIC, Record, TRAILER};
use crate::error::Result;
use crate::io::{ReadSource, Source};
use crate::limits::Limits;

/// The index and its size, if this is a pack file with a sound one. If not, reading it in order tells what is wrong.
pub fn find_index(file: &mut (impl Read + Seek), limits: &Limits) -> Result<Option<(Index, u64)>> {
    let start = file.stream_position()?;
    let found = read_index(file, start, limits);
    file.seek(SeekFrom::Start(start))?;
    Ok(found)
}

fn read_index(file: &mut (impl Read + Seek), start: u64, limits: &Limits) -> Option<(Index, u64)> {
    let (mut magic, mut trailer) = ([0; MAGIC.len()], [0; TRAILER]);
    file.read_exact(&mut magic).ok().filter(|()| magic == MAGIC)?;
    let end = file.seek(SeekFrom::End(-(TRAILER as i64))).ok()?;
    file.read_exact(&mut trailer).ok()?;
    let length = Some(u64::from_le_bytes(trailer)).filter(|&length| length <= limits.max_block_size as u64)?;
    let offset = end.checked_sub(start)?.checked_sub(length)?;
    file.seek(SeekFrom::Start(start + offset)).ok()?;
    let mut bytes = Vec::new();
    file.take(length).read_to_end(&mut bytes).ok()?;
    let (head, head_length) = Head::read(&bytes).ok()??;
    head.check(limits)
        .ok()
        .filter(|()| head.layout == Layout::Index && head_length + head.body_length() == bytes.len())?;
    let record = Record { head, body: bytes.split_off(head_length), offset, head_length };
    let (text, work) = block::restore(&record, &mut Decompressor::default(), limits).ok()?;
    Some((Index::read(&text, offset).ok()?, work.bytes_decompressed))
}

/// A file without some of its blocks.
pub struct Skipping<'a, R> {
    pub file: ReadSource<R>,
    pub skips: &'a [Skip],
    pub offset: u64,
}

impl<R: BufRead + Seek> Source for Skipping<'_, R> {
    fn fill(&mut self) -> Result<&[u8]> {
        while let [skip, rest @ ..] = self.skips
            && skip.offset == self.offset
        {
            self.file.0.seek(SeekFrom::Current(skip.length as i64))?;
            (self.offset, self.skips) = (self.offset + skip.length, rest);
        }
        let bytes = self.file.fill()?;
        let wanted = self.skips.first().map_or(u64::MAX, |skip| skip.offset - self.offset);
        Ok(&bytes[..wanted.min(bytes.len() as u64) as usize])
    }

    fn consume(&mut self, count: usize) {
        self.offset += count as u64;
        self.file.consume(count);
    }
}
