//! Text that is gathered until its end is known.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;

use crate::event::Value;

/// The content that has not been written: `text`, and then at most one typed value.
#[derive(Debug, Default)]
pub struct Pending {
    pub is_any: bool,
    pub text: String,
    pub scalar: Option<Value<'static>>,
    pub bytes: Vec<u8>,
    pub is_hex: bool,
    /// The last tag was an end tag, and some text has been written since the last tag.
    pub after_sibling: bool,
    pub after_text: bool,
    /// The depths at which `xml:space` has changed, so an odd number of them means `preserve`.
    pub space_changes: Vec<usize>,
}

impl Pending {
    #[inline]
    pub fn reset(&mut self) {
        self.clear();
        self.space_changes.clear();
    }

    #[cfg_attr(fast, inline(always))]
    pub fn clear(&mut self) {
        self.text.clear();
        self.bytes.clear();
        (self.is_any, self.scalar) = (false, None);
    }

    #[inline]
    pub fn preserves_space(&self) -> bool {
        self.space_changes.len() % 2 == 1
    }

    #[inline]
    pub fn note_space(&mut self, preserves: Option<bool>, depth: usize) {
        if preserves == Some(!self.preserves_space()) {
            self.space_changes.push(depth);
        }
    }

    #[cfg_attr(fast, inline(always))]
    pub fn end_element(&mut self, depth: usize) {
        (self.after_sibling, self.after_text) = (true, false);
        self.space_changes.pop_if(|changed| *changed == depth);
    }

    #[cfg_attr(fast, inline(always))]
    pub fn plain_text(&self) -> Option<&str> {
        Some(self.text.as_str()).filter(|text| !text.is_empty() && !self.is_typed())
    }

    /// Turns the typed value into text, except its last `kept` bytes.
    #[inline(never)]
    pub fn spell_out(&mut self, kept: usize) {
        let bytes = &self.bytes[..self.bytes.len() - kept];
        let _ = write!(
            self.text,
            "{}",
            self.scalar.take().unwrap_or(if self.is_hex { Value::Hex(bytes) } else { Value::Bytes(bytes) })
        );
        self.bytes.drain(..self.bytes.len() - kept);
    }

    #[cfg_attr(fast, inline(always))]
    pub fn is_typed(&self) -> bool {
        self.scalar.is_some() || !self.bytes.is_empty()
    }
}
