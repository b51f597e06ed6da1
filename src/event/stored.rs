//! Where a decoder has put a value.

use core::ops::Range;

/// A range in a buffer. The limits keep buffers far below 4 GiB.
#[derive(Clone, Copy, Debug, Default)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    #[inline]
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    #[inline]
    pub fn length(self) -> usize {
        (self.end - self.start) as usize
    }

    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Where an attribute's value is.
#[derive(Clone, Copy, Debug)]
#[repr(u32)]
pub enum Stored {
    /// In the decoder's own input, unchanged.
    Source(Span),
    /// In `TagBuffer::text`.
    Text(Span),
    /// In `TagBuffer::bytes`.
    Bytes(Span),
    /// In `TagBuffer::typed`.
    Typed(u32),
}

impl Default for Stored {
    fn default() -> Self {
        Self::Text(Span::default())
    }
}

impl Stored {
    /// The text, which is in `source` or `own`. A typed value has none.
    pub fn text<'a>(self, source: &'a str, own: &'a str) -> &'a str {
        match self {
            Self::Source(span) => &source[span.range()],
            Self::Text(span) => &own[span.range()],
            _ => "",
        }
    }
}
