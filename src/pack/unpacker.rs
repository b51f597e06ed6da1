//! The text of a file's blocks in order, decoded ahead on other threads.

use alloc::collections::VecDeque;
use alloc::sync::Arc;
use alloc::vec::Vec;

use super::back_end::Decompressor;
use super::index::Skip;
use super::records::Records;
use super::wire::{Layout, Reading, Record};
use super::workers::Workers;
use super::{Options, Work, block};
use crate::error::{ErrorKind, Result};
use crate::event::projection::Projection;
use crate::io::Source;
use crate::limits::Limits;

#[derive(Default)]
pub struct Unpacked {
    pub text: Vec<u8>,
    /// `None` is the index.
    pub number: Option<u64>,
    pub reading: Reading,
    work: Work,
    /// Of the record, in the file.
    end: u64,
}

fn unpack(
    record: &Record,
    projection: Option<&Projection>,
    tools: &mut Decompressor,
    limits: &Limits,
) -> Result<Unpacked> {
    let (head, end) = (&record.head, record.end());
    let (text, work) = match projection.filter(|_| head.layout != Layout::Index) {
        Some(projection) => block::project(record, projection, tools, limits),
        None => block::restore(record, tools, limits),
    }
    .map_err(|error| record.blame(error))?;
    Ok(match head.layout {
        Layout::Index => Unpacked { end, ..Unpacked::default() },
        _ => Unpacked {
            text,
            number: Some(head.number),
            reading: head.reading,
            work: Work { blocks_read: 1, ..work },
            end,
        },
    })
}

pub struct Unpacker {
    pub limits: Limits,
    pub projection: Option<Arc<Projection>>,
    /// The blocks that the source leaves out.
    pub skips: VecDeque<Skip>,
    pub work: Work,
    /// How far the blocks that have been given reach in the file.
    pub offset: u64,
    records: Records,
    workers: Workers<Decompressor, Unpacked>,
    /// The source has no more, or has failed.
    has_ended: bool,
}

impl Unpacker {
    pub fn new(options: &Options) -> Self {
        Self {
            limits: options.limits,
            projection: None,
            skips: VecDeque::new(),
            work: Work::default(),
            offset: 0,
            records: Records::default(),
            workers: Workers::new(options.threads),
            has_ended: false,
        }
    }

    pub fn reset(&mut self) {
        (self.projection, self.skips, self.work, self.offset, self.records, self.has_ended) = Default::default();
        self.workers.clear();
    }

    /// After a fault it goes on with the next record that it finds.
    pub fn next(&mut self, source: &mut dyn Source) -> Result<Option<Unpacked>> {
        let outcome = self.read_ahead(source);
        let Some(unpacked) = self.workers.take().transpose()? else {
            return outcome.map(|()| (self.offset = self.records.offset, None).1);
        };
        self.work.add(&unpacked.work);
        self.offset = unpacked.end;
        Ok(Some(unpacked))
    }

    /// Fails only for want of input. A fault waits behind the blocks that came before it.
    fn read_ahead(&mut self, source: &mut dyn Source) -> Result<()> {
        while !self.has_ended && !self.workers.is_full() {
            if self.skips.front().is_some_and(|skip| skip.offset == self.records.offset)
                && let Some(Skip { offset, length, tags }) = self.skips.pop_front()
            {
                let work = Work { blocks_skipped: 1, ..Work::default() };
                self.workers.add_result(Ok(Unpacked { text: tags, work, end: offset + length, ..Unpacked::default() }));
                self.records.skip(length);
                continue;
            }
            match self.records.next(source, &self.limits) {
                Ok(Some(record)) => {
                    let (projection, limits) = (self.projection.clone(), self.limits);
                    let is_alone = record.head.is_alone();
                    self.workers.add(is_alone, move |tools| unpack(&record, projection.as_deref(), tools, &limits));
                }
                Ok(None) => self.has_ended = true,
                Err(error) if error.kind() == ErrorKind::NeedInput => return Err(error),
                Err(error) => {
                    self.has_ended = error.kind() == ErrorKind::Io;
                    self.workers.add_result(Err(error));
                    break;
                }
            }
        }
        Ok(())
    }
}
