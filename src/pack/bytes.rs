//! The fields that everything in a pack file is made of (spec/pack.md, Conventions).

use alloc::vec::Vec;

use integer_encoding::VarInt;

use crate::error::{Error, Result, error};
use crate::io::padded::Padded;
use crate::io::scan;

/// Ends a string.
pub const END: u8 = 0;

#[cold]
pub fn malformed(what: &str) -> Error {
    error!(Malformed, "{what}")
}

#[cfg_attr(fast, inline(always))]
pub fn put_number(number: u64, out: &mut Vec<u8>) {
    if number < 0x80 {
        return out.push(number as u8);
    }
    let mut bytes = [0; 10];
    let end = out.len() + number.encode_var(&mut bytes);
    out.extend_from_slice(&bytes);
    out.truncate(end);
}

#[cfg_attr(fast, inline(always))]
pub fn put_size(size: usize, out: &mut Vec<u8>) {
    put_number(size as u64, out);
}

#[cfg_attr(fast, inline(always))]
pub fn put_string(text: &[u8], out: &mut Vec<u8>) {
    out.extend_from_slice(text);
    out.push(END);
}

/// Appends `length` bytes from the start of `bytes`. A copy of fixed size, cut back, is quicker than a call.
#[cfg_attr(fast, inline(always))]
pub fn put_start(bytes: &[u8], length: usize, out: &mut Vec<u8>) {
    match bytes.first_chunk::<32>() {
        Some(chunk) if length <= 32 => {
            let end = out.len() + length;
            out.extend_from_slice(chunk);
            out.truncate(end);
        }
        _ => out.extend_from_slice(&bytes[..length]),
    }
}

/// The length of the string at the start of `bytes`, or of all of them if it has no end.
#[cfg_attr(fast, inline(always))]
pub fn string_length(bytes: &[u8]) -> usize {
    scan::find(bytes, 0, |block| scan::is(block, END))
}

/// The strings in `bytes`, each of which has its end.
pub fn strings(bytes: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    padded_strings(bytes).map(Padded::bytes)
}

#[cfg_attr(fast, inline(always))]
pub fn padded_strings(bytes: &[u8]) -> impl Iterator<Item = Padded<'_>> + Clone {
    let mut next = 0;
    core::iter::from_fn(
        #[cfg_attr(fast, inline(always))]
        move || {
            let (start, end) = (next, scan::find(bytes, next, |block| scan::is(block, END)));
            next = end + 1;
            if end < bytes.len() { Some(Padded::within(bytes, start, end)) } else { None }
        },
    )
}

/// Reads fields from the front of some bytes.
#[derive(Clone, Copy, Debug)]
pub struct Fields<'a>(pub &'a [u8]);

impl<'a> Fields<'a> {
    #[cfg_attr(fast, inline(always))]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[cfg_attr(fast, inline(always))]
    pub fn take(&mut self, length: usize) -> Result<&'a [u8]> {
        self.0.split_off(..length).ok_or_else(|| malformed("a part is shorter than its content"))
    }

    #[cfg_attr(fast, inline(always))]
    pub fn byte(&mut self) -> Result<u8> {
        Ok(self.take(1)?[0])
    }

    pub fn checksum(&mut self) -> Result<u32> {
        Ok(u32::from_le_bytes([self.byte()?, self.byte()?, self.byte()?, self.byte()?]))
    }

    #[cfg_attr(fast, inline(always))]
    pub fn number(&mut self) -> Result<u64> {
        let (number, length) = match self.0.first() {
            Some(&small @ ..0x80) => (small.into(), 1),
            _ => u64::decode_var(self.0).ok_or_else(|| malformed("a number is cut short or too long"))?,
        };
        self.0 = &self.0[length..];
        Ok(number)
    }

    #[cfg_attr(fast, inline(always))]
    pub fn size(&mut self) -> Result<usize> {
        u32::try_from(self.number()?).map(|size| size as usize).map_err(|_| malformed("a size has more than 32 bits"))
    }

    /// A size, then that many bytes.
    pub fn part(&mut self) -> Result<&'a [u8]> {
        let length = self.size()?;
        self.take(length)
    }

    #[cfg_attr(fast, inline(always))]
    pub fn string(&mut self) -> Result<&'a [u8]> {
        let length = string_length(self.0);
        Ok(&self.take(length + 1)?[..length])
    }
}
