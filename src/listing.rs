//! An input set out byte by byte, for people.

use core::fmt::{self, Display};

/// Some bytes of an input, and what they mean. The lines of a [dump](crate::convert::dump) leave no byte out.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Line<'a> {
    /// Where the bytes start.
    pub offset: u64,
    /// There are none for an event that no bytes stand for, such as the end of an empty element.
    pub bytes: &'a [u8],
    /// If the line is about bits: how many of the first byte come before them, and how many they are.
    pub bits: Option<(u8, u64)>,
    /// How many elements are open.
    pub depth: usize,
    /// In words, with no control characters.
    pub meaning: &'a dyn Display,
}

impl fmt::Debug for Line<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {:02X?} {}", self.offset, self.bytes, self.meaning)
    }
}

/// Gives out the lines of one input in order.
pub(crate) struct Listing<'a> {
    pub input: &'a [u8],
    /// Bytes that have been listed.
    pub done: usize,
    pub depth: usize,
    /// Returns false when it wants no more.
    emit: &'a mut dyn FnMut(Line<'_>) -> bool,
    pub is_wanted: bool,
}

impl<'a> Listing<'a> {
    pub fn new(input: &'a [u8], emit: &'a mut dyn FnMut(Line<'_>) -> bool) -> Self {
        Self { input, done: 0, depth: 0, emit, is_wanted: true }
    }

    /// Lists the bytes up to `end`.
    pub fn line(&mut self, end: usize, meaning: impl Display) {
        let (start, end) = (self.done, end.clamp(self.done, self.input.len()));
        self.done = end;
        let line = Line {
            offset: start as u64,
            bytes: &self.input[start..end],
            bits: None,
            depth: self.depth,
            meaning: &meaning,
        };
        self.is_wanted = self.is_wanted && (self.emit)(line);
    }

    /// Lists a range of bits, of `bytes` that start at the offset `first`.
    pub fn bits(&mut self, bytes: &[u8], first: u64, range: core::ops::Range<u64>, meaning: impl Display) {
        let (offset, count) = (range.start / 8, range.end - range.start);
        let end = if count == 0 { offset } else { range.end.div_ceil(8) };
        let bytes = bytes.get((offset - first) as usize..(end - first) as usize).unwrap_or_default();
        let line =
            Line { offset, bytes, bits: Some(((range.start % 8) as u8, count)), depth: self.depth, meaning: &meaning };
        self.is_wanted = self.is_wanted && (self.emit)(line);
    }

    /// Lists whatever is left.
    pub fn rest(&mut self, meaning: &str) {
        self.depth = 0;
        if self.done < self.input.len() {
            self.line(self.input.len(), meaning);
        }
    }
}

/// Text in quotes, with its control characters escaped, and cut short if it is very long.
pub(crate) struct Shown<'a>(pub &'a str);

impl Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST_CHARACTERS: usize = 200;
        match self.0.char_indices().nth(MOST_CHARACTERS) {
            Some((end, _)) => write!(f, "{:?}... ({} bytes)", &self.0[..end], self.0.len()),
            None => write!(f, "{:?}", self.0),
        }
    }
}
