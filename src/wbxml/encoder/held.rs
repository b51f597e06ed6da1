//! Content that has not been written.

use alloc::string::String;
use alloc::vec::Vec;

use crate::io::{Buffer, base64};
use crate::wbxml::notation::Mode;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Pending {
    #[default]
    Nothing,
    String,
    Opaque,
}

/// The run of content since the last tag.
#[derive(Debug, Default)]
pub struct Content {
    pub pending: Pending,
    pub text: String,
    pub opaque: Vec<u8>,
    pub mode: Mode,
    /// What is pending is all that the element has had.
    pub is_sole: bool,
    pub in_cdata: bool,
    /// What is pending came from a CDATA section that has just ended.
    pub after_cdata: bool,
    pub after_return: bool,
    /// The start of the pending string has been written.
    pub is_continued: bool,
    /// How much of the text was kept last time, since it might be the start of a variable.
    pub held_back: usize,
    pub from_base64: base64::Decoder,
    pub to_base64: base64::Encoder,
    pub base64_text: Buffer,
}

impl Content {
    pub fn reset(&mut self) {
        self.text.clear();
        self.opaque.clear();
        let (text, opaque) = (core::mem::take(&mut self.text), core::mem::take(&mut self.opaque));
        *self = Self { text, opaque, ..Self::default() };
    }

    #[inline]
    pub fn begin_element(&mut self) {
        self.is_sole = true;
    }

    pub fn after_extension(&mut self) {
        self.is_sole = false;
    }
}
