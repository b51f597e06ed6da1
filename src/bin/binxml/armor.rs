//! Binary data as hexadecimal or base64 text.

use std::io::{self, BufRead, Read, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Armor {
    Hex,
    Base64,
}

/// Bytes that mean nothing in either form: white space, and what UTF-16 and byte-order marks add to ASCII.
pub fn is_filler(byte: u8) -> bool {
    byte.is_ascii_whitespace() || matches!(byte, 0 | 0xEF | 0xBB | 0xBF | 0xFE | 0xFF)
}

/// Gives the bytes that a text stands for.
pub struct Reader<R> {
    text: R,
    digits: Digits,
}

struct Digits {
    armor: Armor,
    bits: u32,
    count: u32,
    /// A `0x` has come and no separator since, so one digit may be a whole byte.
    after_prefix: bool,
    offset: u64,
}

impl<R> Reader<R> {
    pub fn new(text: R, armor: Armor) -> Self {
        Self { text, digits: Digits { armor, bits: 0, count: 0, after_prefix: false, offset: 0 } }
    }
}

impl Digits {
    fn fault(&self, what: impl std::fmt::Display) -> io::Error {
        let form = if self.armor == Armor::Hex { "hexadecimal" } else { "base64" };
        io::Error::new(io::ErrorKind::InvalidData, format!("byte {}: the {form} text {what}", self.offset))
    }

    fn add(&mut self, value: u32, width: u32) -> Option<u8> {
        (self.bits, self.count) = (self.bits << width | value, self.count + width);
        self.count = self.count.checked_sub(8)?;
        Some((self.bits >> self.count) as u8)
    }

    fn hex(&mut self, character: u8) -> io::Result<Option<u8>> {
        if let Some(digit) = char::from(character).to_digit(16) {
            let byte = self.add(digit, 4);
            self.after_prefix &= byte.is_none();
            return Ok(byte);
        }
        match character {
            b'x' | b'X' if self.count == 0 || self.bits & 0xF == 0 => (self.count, self.after_prefix) = (0, true),
            0 => {}
            _ if is_filler(character) || b",:;-\\".contains(&character) => return Ok(self.end_of_hex_byte()),
            _ => return Err(self.fault(format_args!("cannot have `{}`", character.escape_ascii()))),
        }
        Ok(None)
    }

    fn end_of_hex_byte(&mut self) -> Option<u8> {
        (std::mem::take(&mut self.after_prefix) && std::mem::take(&mut self.count) == 4)
            .then_some(self.bits as u8 & 0xF)
    }

    /// Both alphabets of RFC 4648.
    fn base64(&mut self, character: u8) -> io::Result<Option<u8>> {
        let value = match character {
            b'A'..=b'Z' => character - b'A',
            b'a'..=b'z' => character - b'a' + 26,
            b'0'..=b'9' => character - b'0' + 52,
            b'+' | b'-' => 62,
            b'/' | b'_' => 63,
            b'=' => return self.end(),
            _ if is_filler(character) => return Ok(None),
            _ => return Err(self.fault(format_args!("cannot have `{}`", character.escape_ascii()))),
        };
        Ok(self.add(value.into(), 6))
    }

    fn end(&mut self) -> io::Result<Option<u8>> {
        let last = self.end_of_hex_byte();
        match (self.armor, std::mem::take(&mut self.count)) {
            (Armor::Hex, 4) | (Armor::Base64, 6) => Err(self.fault("ends in the middle of a byte")),
            _ => Ok(last),
        }
    }
}

impl<R: BufRead> Read for Reader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut written = 0;
        while written == 0 && !buffer.is_empty() {
            let (text, digits) = (self.text.fill_buf()?, &mut self.digits);
            if text.is_empty() {
                return digits.end()?.as_slice().read(buffer);
            }
            let count = text.len().min(buffer.len());
            for &character in &text[..count] {
                if let Some(byte) =
                    if digits.armor == Armor::Hex { digits.hex(character) } else { digits.base64(character) }?
                {
                    buffer[written] = byte;
                    written += 1;
                }
                digits.offset += 1;
            }
            self.text.consume(count);
        }
        Ok(written)
    }
}

/// Writes bytes as one line of text, or as they are.
pub struct Writer<W> {
    out: W,
    armor: Option<Armor>,
    /// The bytes of an unfinished group of three.
    held: Vec<u8>,
}

impl<W: Write> Writer<W> {
    pub fn new(out: W, armor: Option<Armor>) -> Self {
        Self { out, armor, held: Vec::new() }
    }

    pub fn finish(mut self) -> io::Result<()> {
        if self.armor.is_some() { writeln!(self.out, "{}", STANDARD.encode(&self.held)) } else { Ok(()) }
    }
}

impl<W: Write> Write for Writer<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        const BLOCK: usize = 48 << 10;
        let Some(armor) = self.armor else { return self.out.write(bytes) };
        let bytes = &bytes[..bytes.len().min(BLOCK)];
        if armor == Armor::Hex {
            let digits = bytes
                .iter()
                .flat_map(|byte| [byte >> 4, byte & 0xF])
                .map(|digit| b"0123456789ABCDEF"[usize::from(digit)]);
            self.out.write_all(&digits.collect::<Vec<_>>())?;
        } else {
            self.held.extend_from_slice(bytes);
            let whole = self.held.len() / 3 * 3;
            self.out.write_all(STANDARD.encode(self.held.drain(..whole)).as_bytes())?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
