//! Finds a container's latest value during a walk through the structure, and opens the container only then.

use alloc::vec::Vec;
use core::ops::Range;

use super::contents::Store;
use super::plan::SPARE;
use crate::error::Result;
use crate::pack::bytes::{malformed, put_start, string_length};
use crate::pack::shred::SAME;
use crate::pack::structure::Structure;

/// How far a container has been read.
#[derive(Clone, Default)]
struct Cursor {
    /// Its place in `Values::bytes`, from the value numbered `number` on, once it is open.
    rest: Option<Range<usize>>,
    number: u32,
}

pub struct Values<'a, 'b> {
    /// How many values of each container the walk has passed.
    pub passed: Vec<u32>,
    store: &'b mut Store<'a>,
    structure: &'b Structure,
    bytes: Vec<u8>,
    cursors: Vec<Cursor>,
}

impl<'a, 'b> Values<'a, 'b> {
    pub fn new(store: &'b mut Store<'a>, structure: &'b Structure) -> Self {
        let count = structure.container_count();
        Self {
            passed: alloc::vec![0; count + SPARE],
            store,
            structure,
            bytes: Vec::new(),
            cursors: alloc::vec![Cursor::default(); count],
        }
    }

    #[cfg_attr(fast, inline(always))]
    fn latest(&mut self, container: usize) -> Result<Range<usize>> {
        let (cursor, wanted) = (&mut self.cursors[container], self.passed[container].saturating_sub(1));
        let rest = match &mut cursor.rest {
            Some(rest) => rest,
            closed => {
                let start = self.bytes.len();
                self.store.open(container, self.structure, &mut self.bytes)?;
                closed.insert(start..self.bytes.len())
            }
        };
        loop {
            let end = rest.start + string_length(&self.bytes[rest.start..]);
            if end >= rest.end {
                return Err(malformed("its values do not fit its structure"));
            } else if cursor.number >= wanted {
                return Ok(rest.start..end);
            }
            (rest.start, cursor.number) = (end + 1, cursor.number + 1);
        }
    }

    /// Appends it to `out` too.
    #[cfg_attr(fast, inline(always))]
    pub fn write_latest(&mut self, container: usize, out: &mut Vec<u8>) -> Result<&[u8]> {
        let mut value = self.latest(container)?;
        if self.bytes[value.start] == SAME
            && let Some(source) = self.store.source(container)
        {
            value = self.latest(source.into())?;
        }
        put_start(&self.bytes[value.start..], value.len(), out);
        Ok(&self.bytes[value])
    }
}
