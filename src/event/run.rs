//! Text on its way from a decoder to an encoder, with what the decoder knows of it.

use core::ops::Range;

use super::chars;
use crate::error::Result;
use crate::io::padded::Padded;
use crate::io::scan;

/// Text, still in its buffer.
#[derive(Clone, Copy, Debug)]
pub struct Run<'a> {
    buffer: &'a str,
    start: usize,
    end: usize,
    is_checked: bool,
}

/// Text from a program.
impl<'a> From<&'a str> for Run<'a> {
    #[cfg_attr(fast, inline(always))]
    fn from(text: &'a str) -> Self {
        Self { buffer: text, start: 0, end: text.len(), is_checked: false }
    }
}

impl<'a> Run<'a> {
    /// Text that is known to have only what XML allows.
    #[cfg_attr(fast, inline(always))]
    pub fn checked(buffer: &'a str, range: Range<usize>) -> Self {
        Self { buffer, start: range.start, end: range.end, is_checked: true }
    }

    #[cfg_attr(fast, inline(always))]
    pub fn text(self) -> &'a str {
        &self.buffer[self.start..self.end]
    }

    #[cfg_attr(fast, inline(always))]
    pub fn padded(self) -> Padded<'a> {
        Padded::within(self.buffer.as_bytes(), self.start, self.end)
    }

    #[cfg_attr(fast, inline(always))]
    pub fn length(self) -> usize {
        self.end - self.start
    }

    #[cfg_attr(fast, inline(always))]
    pub fn is_checked(self) -> bool {
        self.is_checked
    }

    /// Refuses text that no decoder would give.
    #[cfg_attr(fast, inline(always))]
    pub fn check(self) -> Result<()> {
        if self.is_checked { Ok(()) } else { chars::check_text(self.text()) }
    }

    /// For text that has been checked and is not empty.
    #[cfg_attr(fast, inline(always))]
    pub fn is_space(self) -> bool {
        self.buffer.as_bytes()[self.start] <= b' ' && !self.padded().any(|block| !scan::at_most(block, b' '))
    }
}
