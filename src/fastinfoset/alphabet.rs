//! Restricted alphabets (X.891 sections 7.17.6 and 9).

use alloc::string::String;
use alloc::vec::Vec;

use crate::error::{Result, error};
use crate::io::Buffer;
use crate::io::padded::Padded;
use crate::io::scan::{self, Block};

/// The numeric alphabet, and that for dates and times. Each character takes four bits.
const BUILT_IN: [&[u8; 15]; 2] = [b"0123456789-+.e ", b"0123456789-:TZ "];
const END: u8 = 15;

/// For each byte, its code in the low bits, and above them a bit for each built-in alphabet that has it.
static CODES: [u8; 256] = {
    let (mut codes, mut at) = ([0; 256], 0);
    while at < 30 {
        codes[BUILT_IN[at / 15][at % 15] as usize] |= (at % 15) as u8 | 0x10 << (at / 15);
        at += 1;
    }

    codes
};

/// The built-in alphabet that has all of `text`.
#[cfg_attr(fast, inline(always))]
pub fn built_in_for(text: Padded<'_>) -> Option<u8> {
    let common = |block| scan::at_most(block - Block::splat(b'0'), 9) | scan::is(block, b'-') | scan::is(block, b' ');
    if text.bytes().first().is_some_and(|&first| CODES[usize::from(first)] == 0) {
        None
    // Sun's decoder reads the code of `e` as `E`, so text that has it would not come back there.
    } else if !text.any(move |block| !(common(block) | scan::is(block, b'+') | scan::is(block, b'.'))) {
        Some(0)
    } else {
        let is_time =
            move |block| common(block) | scan::is(block, b':') | scan::is(block, b'T') | scan::is(block, b'Z');
        (!text.any(move |block| !is_time(block))).then_some(1)
    }
}

/// `text` is all in one built-in alphabet.
#[cfg_attr(fast, inline(always))]
pub fn pack_built_in(text: Padded<'_>, out: &mut Buffer) {
    let (code, count) = (|byte: u8| CODES[usize::from(byte)] & 0x0F, text.length().div_ceil(2));
    let pack = |pairs: &[[u8; 2]], octets: &mut [u8]| {
        for (octet, &[high, low]) in octets.iter_mut().zip(pairs) {
            *octet = code(high) << 4 | code(low);
        }
    };
    let last = if text.length() % 2 == 1 { code(text.bytes()[text.length() - 1]) << 4 | END } else { 0 };
    let octets = out.lengthen(count);
    octets[count - 1] = last;
    pack(text.bytes().as_chunks().0, octets);
}

/// The two characters of each octet, in each built-in alphabet. NUL stands for the end.
static PAIRS: [[[u8; 2]; 256]; 2] = {
    let (mut pairs, mut at) = ([[[0; 2]; 256]; 2], 0);
    while at < 1024 {
        let (alphabet, octet, half) = (at / 512, at / 2 % 256, at % 2);
        let code = if half == 0 { octet / 16 } else { octet % 16 };
        if code < 15 {
            pairs[alphabet][octet][half] = BUILT_IN[alphabet][code];
        }
        at += 1;
    }
    pairs
};

/// A short value in a built-in alphabet, and then any characters. Aligned, it is checked as UTF-8 in one step.
#[repr(align(16))]
pub struct Unpacked([[u8; 2]; 16], usize);

impl Unpacked {
    /// The value is the first `count` of `octets`. There must be more after it, since no branch depends on its length.
    #[cfg_attr(fast, inline(always))]
    pub fn new(is_time: bool, octets: &[u8], count: usize) -> Option<Self> {
        let (pairs, octets) = (&PAIRS[usize::from(is_time)], octets.first_chunk::<16>().filter(|_| count <= 16)?);
        let mut text = [[0; 2]; 16];
        let mut half = |from: usize| (from..from + 8).for_each(|at| text[at] = pairs[usize::from(octets[at])]);
        half(0);
        if count > 8 {
            half(8);
        }
        let ends = scan::marks(text.as_flattened().first_chunk()?, |block| scan::is(block, 0));
        let length = (2 * count).min(ends.trailing_zeros() as usize);
        (length + 1 >= 2 * count).then_some(Self(text, length))
    }

    /// The characters, and how many are the value's.
    #[cfg_attr(fast, inline(always))]
    pub fn text(&self) -> Option<(&str, usize)> {
        Some((core::str::from_utf8(self.0.as_flattened()).ok()?, self.1))
    }
}

pub fn unpack_built_in(is_time: bool, octets: &[u8], out: &mut String) -> Result<()> {
    let pairs = &PAIRS[usize::from(is_time)];
    let mut block = [[0; 2]; 64];
    let mut pieces = octets.chunks(block.len()).peekable();
    while let Some(piece) = pieces.next() {
        block.iter_mut().zip(piece).for_each(|(pair, &octet)| *pair = pairs[usize::from(octet)]);
        let mut text = block[..piece.len()].as_flattened();
        if pieces.peek().is_none() {
            text = text.strip_suffix(&[0]).unwrap_or(text);
        }
        let is_whole = !scan::any(text, |block| scan::is(block, 0));
        out.push_str(core::str::from_utf8(text).ok().filter(|_| is_whole).ok_or_else(stray_code)?);
    }
    Ok(())
}

#[cold]
fn stray_code() -> crate::Error {
    error!(Malformed, "a value has a code that its alphabet lacks, or goes on after its end")
}

/// One that a vocabulary adds.
#[derive(Clone, Debug)]
pub struct Alphabet {
    characters: Vec<char>,
    /// Each character with its code, sorted.
    codes: Vec<(char, u32)>,
}

impl Alphabet {
    pub fn new(characters: &str) -> Result<Self> {
        let mut codes: Vec<_> = characters.chars().zip(0..).collect();
        codes.sort_unstable();
        if codes.len() < 2 {
            return Err(error!(Malformed, "an alphabet has fewer than two characters"));
        }
        Ok(Self { characters: characters.chars().collect(), codes })
    }

    /// Bits for a character. The code of all ones is kept for the end.
    pub fn width(&self) -> u32 {
        self.characters.len().ilog2() + 1
    }

    /// Returns false if a character is not in the alphabet.
    pub fn pack(&self, text: &str, out: &mut Vec<u8>) -> bool {
        let (mut bits, mut count) = (0_u64, 0);
        for character in text.chars() {
            let Ok(found) = self.codes.binary_search_by_key(&character, |entry| entry.0) else { return false };
            (bits, count) = (bits << self.width() | u64::from(self.codes[found].1), count + self.width());
            while count >= 8 {
                count -= 8;
                out.push((bits >> count) as u8);
            }
        }
        if count > 0 {
            out.push((bits << (8 - count)) as u8 | 0xFF >> count);
        }
        true
    }

    pub fn unpack(&self, octets: &[u8], out: &mut String) -> Result<()> {
        let (width, mut bits, mut count) = (self.width(), 0_u64, 0);
        for (index, &octet) in octets.iter().enumerate() {
            (bits, count) = (bits << 8 | u64::from(octet), count + 8);
            while count >= width {
                count -= width;
                let code = (bits >> count) as usize & ((1 << width) - 1);
                match self.characters.get(code) {
                    Some(&character) => out.push(character),
                    None if code == (1 << width) - 1 && index + 1 == octets.len() => return Ok(()),
                    None => return Err(stray_code()),
                }
            }
        }
        Ok(())
    }
}
