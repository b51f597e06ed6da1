//! Base64 (RFC 4648 section 4) over data that comes in pieces.

use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::Buffer;
use super::compact::base64 as compact;

/// Appends the base64 of `bytes`, with padding.
pub fn encode(bytes: &[u8], out: &mut Buffer) {
    if cfg!(small) {
        return bytes.chunks(3).for_each(|bytes| out.add(compact::group(bytes)));
    }
    // It fails only for want of room.
    let _ = STANDARD.encode_slice(bytes, out.lengthen(bytes.len().div_ceil(3) * 4));
}

/// The same as text.
pub fn write(bytes: &[u8], f: &mut Formatter<'_>) -> fmt::Result {
    if cfg!(small) {
        return bytes.chunks(3).flat_map(compact::group).try_for_each(|digit| f.write_char(digit.into()));
    }
    base64::display::Base64Display::new(bytes, &STANDARD).fmt(f)
}

/// Appends the bytes, if `text` is just what [`encode`] makes of them.
fn decode_groups(text: &[u8], out: &mut Vec<u8>) -> Result<(), NotBase64> {
    if cfg!(small) { compact::decode(text, out) } else { STANDARD.decode_vec(text, out).ok() }.ok_or(NotBase64)
}

/// Writes pieces of one byte string as one run of base64.
#[derive(Debug, Default)]
pub struct Encoder {
    held: [u8; 3],
    count: usize,
}

impl Encoder {
    pub fn push(&mut self, mut bytes: &[u8], out: &mut Buffer) {
        while self.count > 0
            && let [byte, rest @ ..] = bytes
        {
            self.held[self.count] = *byte;
            self.count += 1;
            bytes = rest;
            if self.count == 3 {
                self.finish(out);
            }
        }
        let (whole, rest) = bytes.split_at(bytes.len() / 3 * 3);
        encode(whole, out);
        self.held[self.count..][..rest.len()].copy_from_slice(rest);
        self.count += rest.len();
    }

    #[cfg_attr(fast, inline(always))]
    pub fn is_unfinished(&self) -> bool {
        self.count > 0
    }

    pub fn finish(&mut self, out: &mut Buffer) {
        if self.is_unfinished() {
            encode(&self.held[..self.count], out);
            self.count = 0;
        }
    }
}

/// Reads base64 as it is found in XML: with white space anywhere, and any amount of padding.
#[derive(Debug, Default)]
pub struct Decoder {
    held: [u8; 4],
    count: usize,
}

/// The text is not base64.
#[derive(Debug)]
pub struct NotBase64;

impl Decoder {
    pub fn push(&mut self, text: &[u8], out: &mut Vec<u8>) -> Result<(), NotBase64> {
        for part in text.split_inclusive(|&byte| byte == b'=' || byte.is_ascii_whitespace()) {
            match part {
                [digits @ .., b'='] => self.push_digits(digits, out).and_then(|()| self.finish(out))?,
                [digits @ .., last] if last.is_ascii_whitespace() => self.push_digits(digits, out)?,
                digits => self.push_digits(digits, out)?,
            }
        }
        Ok(())
    }

    fn push_digits(&mut self, mut digits: &[u8], out: &mut Vec<u8>) -> Result<(), NotBase64> {
        while self.count > 0
            && let [digit, rest @ ..] = digits
        {
            self.held[self.count] = *digit;
            self.count += 1;
            digits = rest;
            if self.count == 4 {
                self.finish(out)?;
            }
        }
        let (whole, rest) = digits.split_at(digits.len() / 4 * 4);
        decode_groups(whole, out)?;
        self.held[self.count..][..rest.len()].copy_from_slice(rest);
        self.count += rest.len();
        Ok(())
    }

    pub fn finish(&mut self, out: &mut Vec<u8>) -> Result<(), NotBase64> {
        let count = core::mem::take(&mut self.count);
        if count == 0 {
            return Ok(());
        }
        self.held[count..].fill(b'=');
        decode_groups(&self.held, out)
    }
}

/// Appends the bytes that the whole of `text` stands for.
pub fn decode(text: &str, out: &mut Vec<u8>) -> Result<(), NotBase64> {
    let mut decoder = Decoder::default();
    decoder.push(text.as_bytes(), out)?;
    decoder.finish(out)
}

/// The same, if `text` is just what [`encode`] makes of those bytes.
pub fn decode_exact(text: &str, out: &mut Vec<u8>) -> bool {
    decode_groups(text.as_bytes(), out).is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_of_any_size_make_one_run() {
        let (bytes, text) = (b"any carnal pleas", b"YW55IGNhcm5hbCBwbGVhcw==");
        for size in 1..8 {
            let (mut encoder, mut decoder) = (Encoder::default(), Decoder::default());
            let (mut encoded, mut decoded) = (Buffer::default(), Vec::new());
            bytes.chunks(size).for_each(|piece| encoder.push(piece, &mut encoded));
            encoder.finish(&mut encoded);
            text.chunks(size).for_each(|piece| decoder.push(piece, &mut decoded).unwrap());
            assert_eq!((&encoded[..], &decoded[..]), (&text[..], &bytes[..]));
        }
    }

    #[test]
    fn white_space_and_stray_padding_are_let_through_and_prose_is_not() {
        let mut bytes = Vec::new();
        decode(" SG\r\n k= =", &mut bytes).unwrap();
        assert_eq!(bytes, b"Hi");
        assert!(decode("From: me", &mut bytes).is_err());
        assert!(decode("abcde", &mut bytes).is_err());
    }
}
