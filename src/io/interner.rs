//! Numbers strings in the order that they come, and finds them again.

use alloc::vec::Vec;
use core::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::scan::same_bytes;

/// It holds less than 4 GiB: the limits see to that.
#[derive(Debug, Default)]
pub struct Interner {
    bytes: Vec<u8>,
    ends: Vec<u32>,
    /// A hash and a number. With the hash at hand, growing need not touch the strings.
    index: HashTable<(u32, u32)>,
    /// Random, so that no input can make its strings collide. The numbers do not depend on it.
    hasher: RandomState,
}

/// The hash of a string that was not found.
#[derive(Clone, Copy)]
pub struct Absent(u32);

/// A hash table takes bits from both ends of a hash.
#[inline(always)]
pub fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Interner {
    #[inline(always)]
    pub fn count(&self) -> usize {
        self.ends.len()
    }

    /// Bytes in all the strings.
    #[inline(always)]
    pub fn size(&self) -> usize {
        self.bytes.len()
    }

    #[inline(always)]
    pub fn get(&self, number: u32) -> &[u8] {
        let start = self.ends.get((number as usize).wrapping_sub(1)).copied().unwrap_or(0);
        &self.bytes[start as usize..self.ends[number as usize] as usize]
    }

    #[inline(always)]
    pub fn find(&self, text: &[u8]) -> Result<u32, Absent> {
        let hash = self.hasher.hash_one(text) as u32;
        let found = self.index.find(widen(hash), |entry| entry.0 == hash && same_bytes(self.get(entry.1), text));
        found.map(|entry| entry.1).ok_or(Absent(hash))
    }

    /// Adds the string that [`find`](Self::find) has just missed, and returns its number.
    #[inline(always)]
    pub fn add(&mut self, text: &[u8], Absent(hash): Absent) -> u32 {
        let number = self.ends.len() as u32;
        self.index.insert_unique(widen(hash), (hash, number), |entry| widen(entry.0));
        self.bytes.extend_from_slice(text);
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
        } else if count < self.count() {
            self.index.retain(|entry| (entry.1 as usize) < count);
        }
        self.ends.truncate(count);
        self.bytes.truncate(self.ends.last().map_or(0, |&end| end as usize));
    }
}
