//! The caller's memory.

use core::ffi::{CStr, c_char};

use codecs::io::Sink;

use crate::status::{Failure, Outcome, Status};

fn check(is_null: bool, size: usize) -> Outcome<()> {
    if (is_null && size > 0) || size > isize::MAX as usize {
        return Err(Failure::argument(format_args!("a buffer of {size} bytes is NULL or too large")));
    }
    Ok(())
}

/// `start` is NULL, or has `size` bytes that do not change for `'a`.
pub unsafe fn bytes<'a>(start: *const u8, size: usize) -> Outcome<&'a [u8]> {
    check(start.is_null(), size)?;
    // SAFETY: it is not NULL, and the caller vouches for the rest.
    Ok(if size == 0 { &[] } else { unsafe { core::slice::from_raw_parts(start, size) } })
}

/// `start` is NULL, or a string that does not change for `'a`.
pub unsafe fn text<'a>(start: *const c_char) -> Outcome<&'a str> {
    // SAFETY: it is not NULL, and the caller vouches for the rest.
    let text = (!start.is_null()).then(|| unsafe { CStr::from_ptr(start) });
    text.and_then(|text| text.to_str().ok()).ok_or_else(|| Failure::argument("a string is NULL or not UTF-8"))
}

/// It may be uninitialised, so it is never a slice. Once full it only counts, to tell the size that is needed.
pub struct CallerBuffer {
    start: *mut u8,
    capacity: usize,
    needed: usize,
}

impl CallerBuffer {
    /// `start` is NULL, or has room for `capacity` bytes for as long as this lives.
    pub unsafe fn new(start: *mut u8, capacity: usize, input: &[u8]) -> Outcome<Self> {
        check(start.is_null(), capacity)?;
        let (own, other) = (start.addr(), input.as_ptr().addr());
        if own.max(other) < own.saturating_add(capacity).min(other + input.len()) {
            return Err(Failure::argument("the output overlaps the input"));
        }
        Ok(Self { start, capacity, needed: 0 })
    }

    pub fn needed(&self) -> usize {
        self.needed
    }

    pub fn check_fit(&self) -> Outcome<()> {
        let Self { capacity, needed, .. } = self;
        if needed > capacity {
            return Err(Failure::new(
                Status::OutputFull,
                format_args!("the output needs {needed} bytes, and has {capacity}"),
            ));
        }
        Ok(())
    }
}

impl Sink for CallerBuffer {
    fn write(&mut self, bytes: &[u8]) -> codecs::Result<()> {
        let end = self.needed.saturating_add(bytes.len());
        if end <= self.capacity && !bytes.is_empty() {
            // SAFETY: it ends within the buffer, which is apart from the input and from the encoder's memory.
            unsafe { self.start.add(self.needed).copy_from_nonoverlapping(bytes.as_ptr(), bytes.len()) };
        }
        self.needed = end;
        Ok(())
    }
}
