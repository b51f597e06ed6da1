//! Checks XML text as it comes, cuts it into blocks, and writes their records in order.

use alloc::sync::Arc;

use super::back_end::{Compressor, Effort};
use super::block::{self, Source, Written};
use super::index::Index;
use super::wire::{Form, Head, Layout, Reading};
use super::workers::Workers;
use super::{Options, checking::check_all};
use crate::error::Result;
use crate::event::Decoder;
use crate::io::{Feed, Scheme, Sink};
use crate::xml;

/// The reader is given pieces of this size whatever sizes came, since where it stops decides where a block ends.
const PIECE: usize = 64 << 10;

pub struct Packer {
    pub options: Arc<Options>,
    reading: Reading,
    reader: xml::Decoder,
    /// The block that is being gathered.
    block: Source,
    /// Of its text in the document.
    offset: u64,
    /// How much of its text the reader has had.
    checked: usize,
    /// At this length an end is looked for.
    goal: usize,
    workers: Workers<Compressor, Written>,
    index: Index,
    size: u64,
}

impl Packer {
    pub fn new(options: Options) -> Self {
        Self {
            reading: Reading::default(),
            reader: xml::Decoder::new(options.xml()),
            block: Source::default(),
            offset: 0,
            checked: 0,
            goal: 0,
            workers: Workers::new(options.threads),
            index: Index::default(),
            size: 0,
            options: Arc::new(options),
        }
    }

    /// Starts a document.
    pub fn begin(&mut self, reading: Reading) -> Result<()> {
        self.options.check()?;
        self.options.limits.check_block(self.options.effective_block_size())?;
        (self.reading, self.reader) = (reading, xml::Decoder::new(reading.options(self.options.limits)));
        (self.block, self.index) = Default::default();
        (self.offset, self.checked, self.size, self.goal) = (0, 0, 0, self.options.effective_block_size());
        self.workers.clear();
        Ok(())
    }

    pub fn write(&mut self, mut bytes: &[u8], sink: &mut dyn Sink) -> Result<()> {
        while !bytes.is_empty() {
            if self.block.text.len() >= self.goal {
                self.cut(sink)?;
            }
            let (text, end) = (&mut self.block.text, self.goal.min(self.checked + PIECE));
            let taken;
            (taken, bytes) = bytes.split_at(bytes.len().min(end - text.len()));
            text.extend_from_slice(taken);
            if text.len() == end {
                check_all(&mut self.reader, &mut Feed::new(&text[self.checked..]))?;
                self.checked = end;
                // A long document is not moved again and again as its first block grows.
                text.reserve(self.goal.saturating_sub(end).min(8 << 20));
            }
        }
        Ok(())
    }

    /// Ends the block where the reader has stopped, which is never inside markup.
    fn cut(&mut self, sink: &mut dyn Sink) -> Result<()> {
        let (length, size) = (self.block.text.len(), self.options.effective_block_size());
        let end = (self.reader.position().offset.saturating_sub(self.offset) as usize).min(length);
        // A block that is mostly the names of open elements would make a deep document take quadratic time.
        if end <= self.block.open.iter().map(|name| name.len() + 2).sum::<usize>() / 2 {
            self.goal = length + (length / 8).clamp(1, size.max(PIECE));
            return self.options.limits.check_block(length);
        }
        let mut next =
            Source { open: self.reader.open_names(), starts_in_cdata: self.reader.is_in_cdata(), ..Source::default() };
        next.text.reserve(size.min(2 * length) + (length - end));
        next.text.extend_from_slice(&self.block.text[end..]);
        next.head.number = self.block.head.number + 1;
        self.block.text.truncate(end);
        (self.offset, self.checked) = (self.offset + end as u64, length - end);
        self.goal = size.max(self.checked + 1);
        let block = core::mem::replace(&mut self.block, next);
        self.submit(block)?;
        while self.workers.is_full() {
            self.write_oldest(sink)?;
        }
        Ok(())
    }

    fn submit(&mut self, mut block: Source) -> Result<()> {
        self.options.limits.check_block(block.text.len())?;
        let (charset, head) = (self.reader.charset(), &mut block.head);
        if let Scheme::Utf16 { big_endian } = charset.scheme() {
            head.form = Form::Utf16 { big_endian };
        } else {
            block.is_legacy = charset.scheme() != Scheme::Utf8;
            head.is_opaque = !charset.keeps_ascii_apart();
        }
        head.is_opaque |= self.reader.dtd_adds_nodes();
        (head.reading, head.has_entities) = (self.reading, self.reader.has_entities());
        let options = Arc::clone(&self.options);
        self.workers.add(head.is_alone(), move |compressor| block::write(block, &options, compressor));
        Ok(())
    }

    /// Returns whether there was a block to write.
    fn write_oldest(&mut self, sink: &mut dyn Sink) -> Result<bool> {
        let Some(Written { record, summary }) = self.workers.take().transpose()? else { return Ok(false) };
        self.index.add(record.len(), summary);
        self.size += record.len() as u64;
        sink.write(&record).map(|()| true)
    }

    /// Returns the size of the file.
    pub fn finish(&mut self, sink: &mut dyn Sink) -> Result<u64> {
        let mut block = core::mem::take(&mut self.block);
        check_all(&mut self.reader, &mut &block.text[core::mem::take(&mut self.checked)..])?;
        let number = block.head.number;
        block.head.is_last = true;
        self.submit(block)?;
        while self.write_oldest(sink)? {}
        if number > 0 {
            let index = self.index.write();
            self.options.limits.check_block(index.len())?;
            let (text_length, text_checksum) = (index.len(), crc32fast::hash(&index));
            let head =
                Head { layout: Layout::Index, number: number + 1, text_length, text_checksum, ..Head::default() };
            let frame = Compressor::default().zstd(&index, &[], Effort::level(9))?;
            let mut record = block::write_record(head, alloc::vec![frame], &self.options.limits);
            record.extend((record.len() as u64).to_le_bytes());
            self.size += record.len() as u64;
            sink.write(&record)?;
        }
        Ok(self.size)
    }
}

/// Lets the XML writer write into a packer.
pub struct Inlet<'a>(pub &'a mut Packer, pub &'a mut dyn Sink);

impl Sink for Inlet<'_> {
    fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.0.write(bytes, self.1)
    }
}
