//! The text of the values in a string table. They leave it in the order that they came (section 7.3.3).

use alloc::string::String;

use super::settings::Settings;
use crate::event::stored::Span;

/// A hit on a value that is longer than this counts as expansion.
pub const LONGEST_FREE_VALUE: usize = 64;

/// Where a value is, counted from the start of the stream and wrapping, so that dropping old text moves nothing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Place {
    start: u32,
    pub length: u32,
}

#[derive(Debug)]
pub struct Arena {
    pub text: String,
    dropped: u32,
    /// Bytes at the start of `text` whose values have been replaced.
    dead: usize,
    capacity: usize,
    max_length: u64,
    /// `globalID`.
    next: usize,
}

impl Arena {
    pub fn new(settings: &Settings) -> Self {
        let capacity = settings.value_partition_capacity.map_or(usize::MAX, |capacity| capacity as usize);
        let max_length = if capacity == 0 { 0 } else { settings.value_max_length.map_or(u64::MAX, u64::from) };
        Self { text: String::new(), dropped: 0, dead: 0, capacity, max_length, next: 0 }
    }

    #[inline]
    pub fn reset(&mut self) {
        self.text.clear();
        (self.dropped, self.dead, self.next) = (0, 0, 0);
    }

    #[cfg_attr(fast, inline(always))]
    pub fn is_bounded(&self) -> bool {
        self.capacity != usize::MAX
    }

    /// Whether a value of so many characters enters the table.
    #[cfg_attr(fast, inline(always))]
    pub fn admits(&self, characters: u64) -> bool {
        characters.wrapping_sub(1) < self.max_length
    }

    /// Makes a value of the text from `start` on. Returns its place and its global identifier.
    #[cfg_attr(fast, inline(always))]
    pub fn close(&mut self, start: usize) -> (Place, usize) {
        let id = self.next;
        self.next = if id + 1 == self.capacity { 0 } else { id + 1 };
        (Place { start: self.dropped.wrapping_add(start as u32), length: (self.text.len() - start) as u32 }, id)
    }

    #[cfg_attr(fast, inline(always))]
    pub fn span(&self, place: Place) -> Span {
        let start = place.start.wrapping_sub(self.dropped);
        Span { start, end: start + place.length }
    }

    /// The oldest value has been replaced. Its text stays until [`tidy`](Self::tidy).
    #[inline]
    pub fn retire(&mut self, place: Place) {
        self.dead += place.length as usize;
    }

    /// Drops the text of replaced values, once that is worth it. Spans may then be out of date.
    #[cfg_attr(fast, inline(always))]
    pub fn tidy(&mut self) {
        if self.dead > 4096 && self.dead > self.text.len() / 2 {
            self.text.drain(..self.dead);
            (self.dropped, self.dead) = (self.dropped.wrapping_add(self.dead as u32), 0);
        }
    }
}
