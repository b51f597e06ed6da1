//! Bytes that grow at their end, a few at a time.

use alloc::vec::Vec;
use core::ops::{Deref, DerefMut};

/// Unlike a `Vec` it lends the room after its end. A block of fixed size is stored there, and only a part of it kept.
#[derive(Clone, Debug, Default)]
pub struct Buffer {
    /// The bytes, and then room that holds anything.
    store: Vec<u8>,
    length: usize,
}

impl Buffer {
    #[cfg_attr(fast, inline(always))]
    pub fn len(&self) -> usize {
        self.length
    }

    /// The bytes with the room after them.
    #[cfg_attr(fast, inline(always))]
    pub fn padded(&self) -> &[u8] {
        &self.store
    }

    /// Lets `fill` write after the end, and keeps as many bytes as it returns.
    #[cfg_attr(fast, inline(always))]
    pub fn write<const ROOM: usize>(&mut self, fill: impl FnOnce(&mut [u8; ROOM]) -> usize) {
        let start = self.length;
        loop {
            if let Some(room) = self.store.get_mut(start..).and_then(<[u8]>::first_chunk_mut) {
                self.length = start + fill(room);
                return;
            }
            self.make_room(ROOM);
        }
    }

    /// The room grows in steps, so that memory which is reserved and not needed is never touched.
    #[cold]
    #[inline(never)]
    fn make_room(&mut self, count: usize) {
        self.store.resize(self.length + count + self.length.clamp(64, 8 << 10), 0);
    }

    /// Appends the first `count` bytes of `block`.
    #[cfg_attr(fast, inline(always))]
    pub fn put<const SIZE: usize>(&mut self, block: [u8; SIZE], count: usize) {
        self.write(
            #[cfg_attr(fast, inline(always))]
            |room| (*room = block, count).1,
        );
    }

    #[cfg_attr(fast, inline(always))]
    pub fn add<const SIZE: usize>(&mut self, bytes: [u8; SIZE]) {
        self.put(bytes, SIZE);
    }

    #[cfg_attr(fast, inline(always))]
    pub fn push(&mut self, byte: u8) {
        self.add([byte]);
    }

    /// Adds `count` bytes that hold anything, for the caller to fill.
    #[cfg_attr(fast, inline(always))]
    pub fn lengthen(&mut self, count: usize) -> &mut [u8] {
        let (start, end) = (self.length, self.length + count);
        if end > self.store.len() {
            self.make_room(count);
        }
        self.length = end;
        &mut self.store[start..end]
    }

    #[cfg_attr(fast, inline(always))]
    pub fn extend_from_slice(&mut self, bytes: &[u8]) {
        self.lengthen(bytes.len()).copy_from_slice(bytes);
    }

    pub fn insert(&mut self, at: usize, bytes: &[u8]) {
        self.extend_from_slice(bytes);
        self[at..].rotate_right(bytes.len());
    }

    #[cfg_attr(fast, inline(always))]
    pub fn truncate(&mut self, length: usize) {
        self.length = self.length.min(length);
    }

    #[cfg_attr(fast, inline(always))]
    pub fn clear(&mut self) {
        self.length = 0;
    }
}

impl Extend<u8> for Buffer {
    fn extend<I: IntoIterator<Item = u8>>(&mut self, bytes: I) {
        bytes.into_iter().for_each(|byte| self.push(byte));
    }
}

impl Deref for Buffer {
    type Target = [u8];

    #[cfg_attr(fast, inline(always))]
    fn deref(&self) -> &[u8] {
        &self.store[..self.length]
    }
}

impl DerefMut for Buffer {
    #[cfg_attr(fast, inline(always))]
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.store[..self.length]
    }
}
