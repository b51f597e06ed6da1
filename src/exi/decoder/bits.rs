//! Reads the built-in representations that all others are made of (section 7.1).

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Arguments;

use crate::error::ErrorKind;
use crate::event::chars;
use crate::exi::grammars::width;
use crate::exi::natural::Natural;
use crate::io::parsed::{At, Parsed, Stop, fault};
use crate::io::scan::{self, Block};
use crate::limits::Limits;

/// So many zero bytes follow the data, so that a read near the end needs no code of its own.
pub const PADDING: usize = 40;

/// The data end inside what was asked for.
pub struct Short;

impl From<Short> for Stop {
    #[cfg_attr(fast, inline(always))]
    fn from(_: Short) -> Self {
        Self::Incomplete
    }
}

/// Places are counted in bits, those of faults too.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    pub bytes: &'a [u8],
    pub at: usize,
    pub end: usize,
    /// Numbers take whole bytes.
    pub is_aligned: bool,
}

/// The next bits of the stream, at the top. At first 57 of them are good.
#[derive(Clone, Copy)]
pub struct Word {
    pub bits: u64,
    pub used: u32,
}

impl Word {
    pub const GOOD: u32 = 57;

    /// `width` is not zero.
    #[cfg_attr(fast, inline(always))]
    pub fn take(&mut self, width: u32) -> u64 {
        let taken = self.bits.wrapping_shr(width.wrapping_neg());
        (self.bits, self.used) = (self.bits.wrapping_shl(width), self.used + width);
        taken
    }

    /// One of `count` things, or else a larger number.
    #[cfg_attr(fast, inline(always))]
    pub fn index(&mut self, count: u64) -> u64 {
        let width = width(count);
        let taken = self.bits >> 1 >> (63 - width.min(63));
        (self.bits, self.used) = (self.bits.wrapping_shl(width), self.used + width);
        taken
    }
}

/// Aligned, the check for UTF-8 takes it a word at a time.
#[repr(align(16))]
struct Octets([u8; 32]);

/// Marks all but the ASCII that XML allows.
#[cfg_attr(fast, inline(always))]
fn unusual(block: Block) -> Block {
    let spaces = scan::is(block | Block::splat(4), b'\r') | scan::is(block, b'\n');
    !(scan::at_most(block - Block::splat(0x20), 0x5F) | spaces)
}

/// The bytes that start `shift` bits into those of `source`. The loop becomes vector code.
#[cfg_attr(fast, inline(always))]
fn realign(source: &[u8], shift: usize, out: &mut [u8]) {
    for ((octet, &high), &low) in out.iter_mut().zip(source).zip(&source[1..]) {
        *octet = high << shift | low >> 1 >> (7 - shift);
    }
}

#[cold]
fn out_of_range(at: usize, what: &str, index: u64, count: u64) -> Stop {
    fault(at.saturating_sub(1), format_args!("{what} is number {index}, where there are {count}"))
}

impl Reader<'_> {
    /// Gives a copy to code that is not inlined, so that this one can stay in registers.
    #[cfg_attr(fast, inline(always))]
    pub fn lend<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let mut copy = *self;
        let outcome = work(&mut copy);
        self.at = copy.at;
        outcome
    }

    #[cfg_attr(fast, inline(always))]
    pub fn fault(&self, message: Arguments<'_>) -> Stop {
        fault(self.at.saturating_sub(1), message)
    }

    /// At most 56 bits, the most significant first.
    #[cfg_attr(fast, inline(always))]
    pub fn bits(&mut self, count: u32) -> Result<u64, Short> {
        let (start, end) = (self.at, self.at + count as usize);
        let word = self.bytes.get(start / 8..start / 8 + 8).and_then(<[u8]>::first_chunk).filter(|_| end <= self.end);
        let word = u64::from_be_bytes(*word.ok_or(Short)?);
        self.at = end;
        Ok(word << (start % 8) >> 1 >> (63 - count))
    }

    /// At least 57 bits at the top of a word, and how many bits the data have from here on.
    #[cfg_attr(fast, inline(always))]
    pub fn word(&self) -> Option<(u64, usize)> {
        let word = self.bytes.get(self.at / 8..self.at / 8 + 8)?.first_chunk()?;
        Some((u64::from_be_bytes(*word) << (self.at % 8), self.end - self.at))
    }

    /// Section 7.1.9. In whole bytes it may come out larger than `count` bits allow.
    #[cfg_attr(fast, inline(always))]
    pub fn number(&mut self, count: u32) -> Result<u64, Short> {
        if self.is_aligned {
            let count = count.next_multiple_of(8);
            return Ok((self.bits(count)? << 1 << (63 - count)).swap_bytes());
        }
        self.bits(count)
    }

    /// One of `count` things.
    #[cfg_attr(fast, inline(always))]
    pub fn index(&mut self, count: u64, what: &str) -> Parsed<u64> {
        match self.number(width(count))? {
            index if index < count => Ok(index),
            index => Err(out_of_range(self.at, what, index, count)),
        }
    }

    #[cfg_attr(fast, inline(always))]
    pub fn boolean(&mut self) -> Parsed<bool> {
        Ok(self.index(2, "a truth value")? == 1)
    }

    /// Section 7.1.6. If the number has more than 63 bits, nothing is read.
    #[cfg_attr(fast, inline(always))]
    pub fn small_unsigned(&mut self) -> Result<Option<u64>, Short> {
        let (start, mut value) = (self.at, 0);
        for shift in (0..63).step_by(7) {
            let group = self.bits(8)?;
            value |= (group & 0x7F) << shift;
            if group < 0x80 {
                return Ok(Some(value));
            }
        }
        self.at = start;
        Ok(None)
    }

    #[cfg_attr(fast, inline(always))]
    pub fn length(&mut self) -> Parsed<u64> {
        self.small_unsigned()?.ok_or_else(|| fault(self.at, format_args!("a length has more than 63 bits")))
    }

    pub fn natural(&mut self, natural: &mut Natural, limits: &Limits) -> Parsed<()> {
        let (start, mut scout) = (self.at, *self);
        while scout.bits(8)? >= 0x80 {
            limits.check_number((scout.at - start) / 4).at(start)?;
        }
        natural.clear();
        for index in 0..(scout.at - start) / 8 {
            natural.push_group(index, self.bits(8)? as u8 & 0x7F);
        }
        Ok(())
    }

    pub fn align(&mut self) {
        self.at = self.at.next_multiple_of(8);
    }

    /// Makes sure of `count` things of at least `bits` each.
    #[cfg_attr(fast, inline(always))]
    pub fn expect(&self, count: u64, bits: u32, limits: &Limits) -> Parsed<usize> {
        let count = usize::try_from(count).unwrap_or(usize::MAX);
        limits.check_value(count).at(self.at)?;
        if count as u64 * u64::from(bits) > (self.end - self.at) as u64 { Err(Stop::Incomplete) } else { Ok(count) }
    }

    /// The next 32 bytes, wherever they start.
    #[cfg_attr(fast, inline(always))]
    fn octets(&self) -> Octets {
        let (mut octets, shift) = (Octets([0; 32]), self.at % 8);
        if let Some(source) = self.bytes.get(self.at / 8..).and_then(<[u8]>::first_chunk::<33>) {
            realign(source, shift, &mut octets.0);
        }
        octets
    }

    /// Section 7.1.1.
    pub fn binary(&mut self, out: &mut Vec<u8>, limits: &Limits) -> Parsed<()> {
        let length = self.length()?;
        let end = out.len() + self.expect(length, 8, limits)?;
        while out.len() < end {
            let count = (end - out.len()).min(32);
            out.extend_from_slice(&self.octets().0);
            self.at += 8 * count;
        }
        out.truncate(end);
        Ok(())
    }

    fn character(&mut self) -> Parsed<char> {
        let (start, code) = (self.at, self.length()?);
        match u32::try_from(code).ok().and_then(char::from_u32) {
            Some(character) if chars::is_char(character) => Ok(character),
            Some(character) => Err(Stop::Fault(start, chars::illegal(ErrorKind::Malformed, character))),
            None => Err(fault(start, format_args!("0x{code:X} is not the number of a character"))),
        }
    }

    /// Section 7.1.10, after the length. On failure some may have been appended.
    #[cfg_attr(fast, inline(always))]
    pub fn characters(&mut self, count: u64, out: &mut String, limits: &Limits) -> Parsed<()> {
        let mut left = self.expect(count, 8, limits)?;
        while left > 0 {
            let mut octets = self.octets();
            let plain = (scan::marks(&octets.0, unusual).trailing_zeros() as usize).min(left);
            octets.0.iter_mut().for_each(|byte| *byte &= 0x7F);
            let end = out.len() + plain;
            out.push_str(core::str::from_utf8(&octets.0).unwrap_or_default());
            out.truncate(end);
            (self.at, left) = (self.at + 8 * plain, left - plain);
            if plain < 32 && left > 0 {
                left = self.unusual_characters(left, out, limits)?;
            } else if left > 32 {
                left -= self.lend(|reader| reader.long_run(left, out));
            }
        }
        Ok(())
    }

    /// Reads plain ASCII in bulk, at most `left` characters that are known to be there. Returns how many.
    #[inline(never)]
    fn long_run(&mut self, left: usize, out: &mut String) -> usize {
        let (mut block, mut done, shift) = ([0; 256], 0, self.at % 8);
        loop {
            let count = (left - done).min(block.len());
            let source = &self.bytes[self.at / 8..][..count.next_multiple_of(32) + 1];
            realign(source, shift, &mut block);
            let plain = scan::find(&block, 0, unusual).min(count);
            out.push_str(simdutf8::basic::from_utf8(&block[..plain]).unwrap_or_default());
            (self.at, done) = (self.at + 8 * plain, done + plain);
            if plain < block.len() {
                return done;
            }
        }
    }

    /// Reads on until text is ASCII again. Returns how many are left.
    #[inline(never)]
    fn unusual_characters(&mut self, mut left: usize, out: &mut String, limits: &Limits) -> Parsed<usize> {
        let mut plain = 0;
        while left > 0 && plain < 3 {
            let character = self.character()?;
            out.push(character);
            (left, plain) = (left - 1, if character.is_ascii() { plain + 1 } else { 0 });
        }
        self.expect(left as u64, 8, limits)
    }

    /// Section 7.1.10.1. `set` has `size` characters.
    pub fn restricted(&mut self, count: u64, set: &str, size: u32, out: &mut String, limits: &Limits) -> Parsed<()> {
        for _ in 0..self.expect(count, width(u64::from(size) + 1), limits)? {
            let index = self.index(u64::from(size) + 1, "a character of a restricted set")? as usize;
            let is_ascii = set.len() == size as usize;
            let member =
                if is_ascii { set.as_bytes().get(index).map(|&byte| byte.into()) } else { set.chars().nth(index) };
            out.push(member.map_or_else(|| self.character(), Ok)?);
        }
        Ok(())
    }

    /// Section 7.1.10.
    pub fn string(&mut self, out: &mut String, limits: &Limits) -> Parsed<()> {
        let length = self.length()?;
        self.characters(length, out, limits)
    }
}
