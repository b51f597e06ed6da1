//! Numbers strings in the order that they come, and finds them again.

use alloc::vec::Vec;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::Buffer;
use super::padded::Padded;

/// It holds less than 4 GiB: the limits see to that.
#[derive(Debug, Default)]
pub struct Interner {
    bytes: Buffer,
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

/// The number under `hash` that `is_it` accepts. The probe stays small enough to inline, since it compares no text.
#[inline(always)]
pub fn look_up(index: &HashTable<(u32, u32)>, hash: u32, is_it: impl Fn(u32) -> bool + Copy) -> Option<u32> {
    #[cold]
    #[inline(never)]
    fn among_collisions(index: &HashTable<(u32, u32)>, hash: u32, is_it: impl Fn(u32) -> bool) -> Option<u32> {
        index.find(widen(hash), |entry| entry.0 == hash && is_it(entry.1)).map(|entry| entry.1)
    }
    let &(_, number) = index.find(widen(hash), |entry| entry.0 == hash)?;
    if is_it(number) { Some(number) } else { among_collisions(index, hash, is_it) }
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
        self.padded(number).bytes()
    }

    #[inline(always)]
    pub fn padded(&self, number: u32) -> Padded<'_> {
        let start = self.ends.get((number as usize).wrapping_sub(1)).copied().unwrap_or(0);
        Padded::within(self.bytes.padded(), start as usize, self.ends[number as usize] as usize)
    }

    #[inline(always)]
    pub fn find<'a>(&self, text: impl Into<Padded<'a>>) -> Result<u32, Absent> {
        let text = text.into();
        let hash = text.hash(&self.hasher);
        look_up(
            &self.index,
            hash,
            #[inline(always)]
            |number| text.is(self.padded(number)),
        )
        .ok_or(Absent(hash))
    }

    /// Adds the string that [`find`](Self::find) has just missed, and returns its number.
    #[inline(always)]
    pub fn add<'a>(&mut self, text: impl Into<Padded<'a>>, Absent(hash): Absent) -> u32 {
        let number = self.ends.len() as u32;
        self.index.insert_unique(widen(hash), (hash, number), |entry| widen(entry.0));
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
        } else if count < self.count() {
            self.index.retain(|entry| (entry.1 as usize) < count);
        }
        self.ends.truncate(count);
        self.bytes.truncate(self.ends.last().map_or(0, |&end| end as usize));
    }
}
