//! Tokens and integers as they stand on the wire.

use crate::io::Buffer;
pub use crate::io::cursor::Cursor;
use crate::io::parsed::{Parsed, Stop, fault};
use crate::io::scan;

// The global tokens: WAP-192 section 7.1.
pub const SWITCH_PAGE: u8 = 0x00;
pub const END: u8 = 0x01;
pub const ENTITY: u8 = 0x02;
pub const STR_I: u8 = 0x03;
pub const LITERAL: u8 = 0x04;
pub const EXT_I_0: u8 = 0x40;
pub const PI: u8 = 0x43;
pub const EXT_T_0: u8 = 0x80;
pub const STR_T: u8 = 0x83;
pub const EXT_0: u8 = 0xC0;
pub const OPAQUE: u8 = 0xC3;

// The parts of a tag: section 5.8.2.
pub const HAS_ATTRIBUTES: u8 = 0x80;
pub const HAS_CONTENT: u8 = 0x40;
pub const IDENTITY: u8 = 0x3F;

/// In the attribute code space, this bit marks a value and not a start (section 5.8.3).
pub const IS_VALUE: u8 = 0x80;

/// Whether a language may give `token` a meaning.
#[cfg_attr(fast, inline(always))]
pub const fn is_application(token: u8) -> bool {
    token & IDENTITY > LITERAL
}

/// A token with its number. A string, or opaque data, follows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    SwitchPage(u8),
    End,
    Entity(u32),
    InlineString,
    TableString(u32),
    /// The token, which has the tag bits, and the offset of the name.
    Literal(u8, u32),
    /// Each kind of extension comes as 0, 1 and 2.
    ExtensionString(u8),
    ExtensionInteger(u8, u32),
    Extension(u8),
    Instruction,
    Opaque(u32),
    Application(u8),
}

impl<'a> Cursor<'a> {
    /// Section 5.1, `mb_u_int32`.
    #[cfg_attr(fast, inline(always))]
    pub fn integer(&mut self) -> Parsed<u32> {
        let first = self.byte()?;
        if first < 0x80 { Ok(first.into()) } else { self.long_integer(first) }
    }

    fn long_integer(&mut self, first: u8) -> Parsed<u32> {
        let (start, mut value) = (self.at - 1, u64::from(first & 0x7F));
        for _ in 1..5 {
            let byte = self.byte()?;
            value = value << 7 | u64::from(byte & 0x7F);
            if byte < 0x80 {
                return u32::try_from(value)
                    .map_err(|_| fault(start, format_args!("an integer has more than 32 bits")));
            }
        }
        Err(fault(start, format_args!("an integer has more than five bytes")))
    }

    #[cfg_attr(fast, inline(always))]
    pub fn token(&mut self) -> Parsed<Token> {
        let token = self.byte()?;
        Ok(match token {
            _ if is_application(token) => Token::Application(token),
            END => Token::End,
            STR_I => Token::InlineString,
            SWITCH_PAGE => Token::SwitchPage(self.byte()?),
            ENTITY => Token::Entity(self.integer()?),
            STR_T => Token::TableString(self.integer()?),
            PI => Token::Instruction,
            OPAQUE => Token::Opaque(self.integer()?),
            EXT_I_0..PI => Token::ExtensionString(token - EXT_I_0),
            EXT_T_0..STR_T => Token::ExtensionInteger(token - EXT_T_0, self.integer()?),
            EXT_0..OPAQUE => Token::Extension(token - EXT_0),
            _ => Token::Literal(token, self.integer()?),
        })
    }

    /// Takes a string and its terminator, which is `unit` zero bytes (section 5.2).
    #[inline]
    pub fn string(&mut self, unit: usize) -> Parsed<&'a [u8]> {
        let (string, is_whole) = string_at(&self.bytes[self.at..], unit);
        if !is_whole {
            return Err(Stop::Incomplete);
        }
        self.at += string.len() + unit;
        Ok(string)
    }

    /// Takes a token and the bytes that belong to it.
    #[cfg_attr(fast, inline(always))]
    pub fn token_and_data(&mut self, unit: usize) -> Parsed<(Token, &'a [u8])> {
        let token = self.token()?;
        let data = match token {
            Token::InlineString | Token::ExtensionString(_) => self.string(unit)?,
            Token::Opaque(length) => self.take(length)?,
            _ => &[],
        };
        Ok((token, data))
    }
}

/// The whole units of the string that `bytes` starts with, and whether its terminator follows them.
#[cfg_attr(fast, inline(always))]
pub fn string_at(bytes: &[u8], unit: usize) -> (&[u8], bool) {
    let length = if unit == 1 {
        scan::find(bytes, 0, |block| scan::is(block, 0))
    } else {
        unit * bytes.chunks_exact(unit).take_while(|unit| unit.iter().any(|&byte| byte != 0)).count()
    };
    (&bytes[..length], length + unit <= bytes.len())
}

#[inline]
pub fn write_integer(value: u32, out: &mut Buffer) {
    for group in (1..integer_length(value)).rev() {
        out.push((value >> (7 * group)) as u8 | 0x80);
    }
    out.push(value as u8 & 0x7F);
}

#[inline]
pub const fn integer_length(value: u32) -> usize {
    if value < 0x80 { 1 } else { value.ilog2() as usize / 7 + 1 }
}
