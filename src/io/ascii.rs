//! Strings in a binary input, without a check or a copy for each.

use alloc::string::String;
use core::ops::Range;

use super::scan::{self, Block};

/// A copy of some bytes with those above 0x7F blanked out, and padding.
///
/// It is checked as UTF-8 once and in bulk, and an ASCII string in it is then a `&str` at once.
#[derive(Debug, Default)]
pub struct Ascii(pub String);

/// Marks blanks, and the control characters that XML does not allow.
#[cfg_attr(fast, inline(always))]
fn others(block: Block) -> Block {
    scan::at_most(block | scan::is(block, b'\n') | scan::is(block | Block::splat(4), b'\r'), 0x1F)
}

impl Ascii {
    const BLANK: u8 = 0x01;
    const PADDING: usize = 32;
    /// More is not worth the memory.
    const LONGEST: usize = 1 << 20;

    pub fn mirror(&mut self, bytes: &[u8]) {
        let mut copy = core::mem::take(&mut self.0).into_bytes();
        copy.clear();
        if bytes.len() <= Self::LONGEST {
            copy.extend(bytes.iter().map(|&byte| if byte.is_ascii() { byte } else { Self::BLANK }));
            copy.extend([Self::BLANK; Self::PADDING]);
        }
        self.0 = String::from_utf8(copy).unwrap_or_default();
    }

    /// The string at `start`, if it ends in a NUL and has only ASCII that XML allows.
    #[cfg_attr(fast, inline(always))]
    pub fn string(&self, start: usize) -> Option<Range<usize>> {
        let end = scan::find_padded(self.0.as_bytes(), start, others);
        (self.0.as_bytes().get(end) == Some(&0)).then_some(start..end)
    }

    /// Whether the bytes in `range`, which is not empty, are all there and are ASCII that XML allows.
    #[cfg_attr(fast, inline(always))]
    pub fn is_plain(&self, range: Range<usize>) -> bool {
        match self.0.as_bytes().get(range.start..).and_then(<[u8]>::first_chunk) {
            Some(block) if range.len() <= 32 => scan::marks(block, others).trailing_zeros() as usize >= range.len(),
            _ => self.0.as_bytes().get(range).is_some_and(|bytes| !scan::any(bytes, others)),
        }
    }
}
