//! Numbers strings in the order that they come, and finds them again.

use alloc::vec::Vec;

use foldhash::fast::RandomState;

use super::Buffer;
use super::hash_index::HashIndex;
use super::padded::Padded;

/// It holds less than 4 GiB: the limits see to that.
#[derive(Debug, Default)]
pub struct Interner {
    bytes: Buffer,
    ends: Vec<u32>,
    index: HashIndex,
    /// Random, so that no input can make its strings collide. The numbers do not depend on it.
    hasher: RandomState,
}

/// The hash of a string that was not found.
#[derive(Clone, Copy)]
pub struct Absent(u32);

impl Interner {
    #[cfg_attr(fast, inline(always))]
    pub fn count(&self) -> usize {
        self.ends.len()
    }

    /// Bytes in all the strings.
    #[cfg_attr(fast, inline(always))]
    pub fn size(&self) -> usize {
        self.bytes.len()
    }

    #[cfg_attr(fast, inline(always))]
    pub fn get(&self, number: u32) -> &[u8] {
        self.padded(number).bytes()
    }

    #[cfg_attr(fast, inline(always))]
    pub fn padded(&self, number: u32) -> Padded<'_> {
        let start = self.ends.get((number as usize).wrapping_sub(1)).copied().unwrap_or(0);
        Padded::within(self.bytes.padded(), start as usize, self.ends[number as usize] as usize)
    }

    #[cfg_attr(fast, inline(always))]
    pub fn find<'a>(&self, text: impl Into<Padded<'a>>) -> Result<u32, Absent> {
        let text = text.into();
        let hash = text.hash(&self.hasher);
        self.index
            .find(
                hash,
                #[cfg_attr(fast, inline(always))]
                |number| text.is(self.padded(number)),
            )
            .ok_or(Absent(hash))
    }

    /// Adds the string that [`find`](Self::find) has just missed, and returns its number.
    #[cfg_attr(fast, inline(always))]
    pub fn add<'a>(&mut self, text: impl Into<Padded<'a>>, Absent(hash): Absent) -> u32 {
        let number = self.ends.len() as u32;
        self.index.insert(hash, number);
        text.into().append_to(&mut self.bytes);
        self.ends.push(self.bytes.len() as u32);
        number
    }

    /// Gives `text` the next number, even if it has one. It is then still found under the first.
    pub fn push(&mut self, text: &[u8]) {
        match self.find(text) {
            Ok(_) => self.ends.push(self.bytes.len() as u32),
            Err(absent) => _ = self.add(text, absent),
        }
    }

    /// Keeps the first `count` strings.
    pub fn truncate(&mut self, count: usize) {
        if count == 0 {
            self.index.clear();
        } else {
            for number in count as u32..self.count() as u32 {
                self.index.remove(self.padded(number).hash(&self.hasher), number);
            }
        }
        self.ends.truncate(count);
        self.bytes.truncate(self.ends.last().map_or(0, |&end| end as usize));
    }
}
