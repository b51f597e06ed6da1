//! The string table, and strings from the document's charset into checked UTF-8.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;

use crate::error::{Error, Result, error};
use crate::event::chars;
use crate::io::Charset;
use crate::io::parsed::{Parsed, Stop};
use crate::io::transcoder::Transcoder;
use crate::notice::{NoticeKind, Notices};
use crate::wbxml::wire;

const ADVICE: &str = "give --replace-invalid to put U+FFFD in its place";

/// The bytes of the table.
#[derive(Debug, Default)]
pub struct Table(pub Vec<u8>);

impl Table {
    /// The string at `offset`. The last one may lack its terminator, as phones send it.
    #[inline]
    pub fn get(&self, offset: u32, unit: usize) -> Result<&[u8]> {
        match self.0.get(offset as usize..) {
            Some(rest) if !rest.is_empty() => Ok(wire::string_at(rest, unit).0),
            _ => {
                Err(error!(Malformed, "offset {offset} is outside the string table, which has {} bytes", self.0.len()))
            }
        }
    }
}

#[derive(Default)]
pub struct Strings {
    pub charset: Charset,
    pub replaces_invalid: bool,
    /// For a string that has begun and not ended.
    open: Option<Transcoder>,
}

impl Strings {
    pub fn reset(&mut self, charset: Charset, replaces_invalid: bool) {
        *self = Self { charset, replaces_invalid, open: None };
    }

    /// Appends a string, or a part of one that is in whole code units. `at` is where `bytes` is in the window.
    #[inline]
    pub fn push(
        &mut self,
        (bytes, at): (&[u8], usize),
        is_last: bool,
        out: &mut String,
        notices: &mut Notices,
    ) -> Parsed<()> {
        if self.charset == Charset::UTF_8
            && self.open.is_none()
            && let Ok(text) = simdutf8::basic::from_utf8(bytes)
            && chars::find_illegal(text).is_none()
        {
            out.push_str(text);
            return Ok(());
        }
        self.transcode(bytes, is_last, out, notices)
            .map_err(|(index, error)| Stop::Fault(at.wrapping_add_signed(index), error))
    }

    /// A fault comes with its index in `bytes`, which is negative if it began in an earlier part.
    #[inline(never)]
    fn transcode(
        &mut self,
        bytes: &[u8],
        is_last: bool,
        out: &mut String,
        notices: &mut Notices,
    ) -> core::result::Result<(), (isize, Error)> {
        let (mut transcoder, mut read) = match (self.open.take(), bytes) {
            (Some(transcoder), _) => (transcoder, 0),
            (None, []) => return Ok(()),
            // RFC 2781 section 4.3.
            (None, [0xFE, 0xFF, ..]) if self.charset == Charset::UTF_16 => (Transcoder::new(Charset::UTF_16BE), 2),
            (None, [0xFF, 0xFE, ..]) if self.charset == Charset::UTF_16 => (Transcoder::new(Charset::UTF_16LE), 2),
            (None, _) => (Transcoder::new(self.charset), 0),
        };
        loop {
            let (start, first_byte) = (out.len(), read as isize - transcoder.held() as isize);
            let outcome = transcoder.decode(&bytes[read..], is_last, out);
            if let Some((index, character)) = chars::find_illegal(&out[start..]) {
                if !self.replaces_invalid {
                    let before = self.charset.encoded_length(&out[start..start + index]);
                    return Err((first_byte + before as isize, illegal(character.into())));
                }
                let rest = out.split_off(start + index);
                out.extend(rest.chars().filter_map(|character| self.character(character.into(), notices).ok()));
            }
            let Err(bad) = outcome else { break };
            read += bad.read;
            if !self.replaces_invalid {
                let error = error!(Charset, "a string has bytes that are not {}; {ADVICE}", self.charset);
                return Err((read as isize - bad.back as isize, error));
            }
            notices.add(NoticeKind::Character);
            out.push('\u{FFFD}');
        }
        self.open = (!is_last).then_some(transcoder);
        Ok(())
    }

    /// The character with this code, if XML can hold it.
    pub fn character(&self, code: u32, notices: &mut Notices) -> Result<char> {
        match char::from_u32(code).filter(|&character| chars::is_char(character)) {
            Some(character) => Ok(character),
            None if self.replaces_invalid => {
                notices.add_example(NoticeKind::Character, format_args!("U+{code:04X}"));
                Ok('\u{FFFD}')
            }
            None => Err(illegal(code)),
        }
    }
}

fn illegal(code: u32) -> Error {
    error!(Malformed, "XML does not allow the character U+{code:04X}; {ADVICE}")
}

/// Appends what displays. A `String` takes everything.
pub fn append(out: &mut String, text: impl core::fmt::Display) {
    let _ = write!(out, "{text}");
}
