//! A value as a number and the way that it is spelled.

use alloc::vec::Vec;

use crate::error::Result;
use crate::pack::bytes::{Fields, malformed, put_string};
use crate::pack::wire::unknown;

/// So many always fit in 63 bits.
pub const MOST_DIGITS: u8 = 18;

pub const POWERS_OF_TEN: [u64; MOST_DIGITS as usize + 1] = {
    let (mut powers, mut index) = ([1; MOST_DIGITS as usize + 1], 1);
    while index < powers.len() {
        powers[index] = powers[index - 1] * 10;
        index += 1;
    }
    powers
};

/// In place of a number of decimals: as many as it takes.
pub const SHORTEST: u8 = 0xFF;

/// The fields of a timestamp after its year: the byte before each, its least value, and how many values it has.
const TIME_FIELDS: [(u8, u64, u64); 5] = [(b'-', 1, 12), (b'-', 1, 31), (b'T', 0, 24), (b':', 0, 60), (b':', 0, 60)];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Positive = 0,
    Negative = 1,
    /// `2026-12-20`
    Date = 2,
    /// `2026-12-20T21:30:00`
    Time = 3,
    /// `2026-12-20 21:30:00`
    SpacedTime = 4,
}

impl Notation {
    fn fields(self) -> &'static [(u8, u64, u64)] {
        match self {
            Self::Positive | Self::Negative => &[],
            Self::Date => &TIME_FIELDS[..2],
            Self::Time | Self::SpacedTime => &TIME_FIELDS,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Spelling<'a> {
    pub notation: Notation,
    /// Zeros fill the whole part up to this many digits.
    pub width: u8,
    pub decimals: u8,
    pub before: &'a [u8],
    pub after: &'a [u8],
}

#[derive(Clone, Copy, Debug)]
pub struct Numeral<'a> {
    pub spelling: Spelling<'a>,
    pub whole: u64,
    pub fraction: u64,
}

#[cfg_attr(fast, inline(always))]
fn digits(text: &[u8], start: usize) -> (u64, usize) {
    let (mut number, mut end) = (0_u64, start);
    while let Some(digit) = text.get(end).map(|byte| byte.wrapping_sub(b'0')).filter(|&digit| digit < 10) {
        (number, end) = (number.wrapping_mul(10).wrapping_add(digit.into()), end + 1);
    }
    (number, end)
}

/// After a year: the notation, the count of its last field, and where that ends.
fn timestamp(text: &[u8], year: u64) -> Option<(Notation, u64, usize)> {
    let notation = match text.get(10) {
        Some(b'T') => Notation::Time,
        Some(b' ') => Notation::SpacedTime,
        _ => Notation::Date,
    };
    let (mut count, mut at) = (year, 4);
    for &(separator, least, values) in notation.fields() {
        let (field, end) = digits(text, at + 1);
        if end != at + 3 || (text[at] != separator && separator != b'T') || field.wrapping_sub(least) >= values {
            return None;
        }
        (count, at) = (count * values + field - least, end);
    }
    Some((notation, count, at))
}

impl<'a> Numeral<'a> {
    /// A timestamp at the start of `text`, or else its last number.
    #[cfg_attr(fast, inline(always))]
    pub fn parse(text: &'a [u8]) -> Option<Self> {
        let mut start = text.iter().position(u8::is_ascii_digit)?;
        loop {
            let (mut whole, mut end) = digits(text, start);
            let is_negative = start == 1 && text[0] == b'-';
            let mut notation = if is_negative { Notation::Negative } else { Notation::Positive };
            let (length, width) = (end - start, if text[start] == b'0' { end - start } else { 1 });
            let time = if start == 0 && end == 4 && text.len() >= 10 { timestamp(text, whole) } else { None };
            if let Some(time) = time {
                (notation, whole, end) = time;
            }
            let (mut fraction, mut decimals) = (0, 0);
            if text.get(end) == Some(&b'.') {
                let after;
                (fraction, after) = digits(text, end + 1);
                decimals = after - (end + 1);
                end = if decimals > 0 { after } else { end };
            }
            if let Some(gap) = text[end..].iter().position(u8::is_ascii_digit).filter(|_| time.is_none()) {
                start = end + gap;
                continue;
            }
            let (before, after) = (&text[..start - usize::from(is_negative)], &text[end..]);
            let spelling = Spelling { notation, width: width as u8, decimals: decimals as u8, before, after };
            return (length.max(decimals) <= MOST_DIGITS.into()).then_some(Self { spelling, whole, fraction });
        }
    }
}

/// At least `width` digits.
#[cfg_attr(fast, inline(always))]
fn put_digits(mut number: u64, width: u8, out: &mut Vec<u8>) {
    const ROOM: usize = 24;
    let (mut buffer, mut start) = ([b'0'; 2 * ROOM], ROOM);
    while number > 0 {
        start -= 1;
        buffer[start] = b'0' + (number % 10) as u8;
        number /= 10;
    }
    let start = start.min(ROOM - usize::from(width));
    let end = out.len() + ROOM - start;
    out.extend_from_slice(&buffer[start..start + ROOM]);
    out.truncate(end);
}

impl<'a> Spelling<'a> {
    #[cfg_attr(fast, inline(always))]
    pub fn is_same(&self, other: &Self) -> bool {
        use crate::io::scan::same_bytes;
        (self.notation, self.width, self.decimals) == (other.notation, other.width, other.decimals)
            && same_bytes(self.before, other.before)
            && same_bytes(self.after, other.after)
    }

    pub fn write(&self, out: &mut Vec<u8>) {
        out.extend([self.notation as u8, self.width, self.decimals]);
        put_string(self.before, out);
        put_string(self.after, out);
    }

    pub fn read(fields: &mut Fields<'a>, scale: u8) -> Result<Self> {
        use Notation::*;
        let (id, width, decimals) = (fields.byte()?, fields.byte()?, fields.byte()?);
        let notation = [Positive, Negative, Date, Time, SpacedTime].get(usize::from(id)).copied();
        if width > MOST_DIGITS || (decimals > scale && decimals != SHORTEST) {
            return Err(malformed("a number has too many digits"));
        }
        let notation = notation.ok_or_else(|| unknown("notation", id.into()))?;
        Ok(Self { notation, width, decimals, before: fields.string()?, after: fields.string()? })
    }

    /// Appends `number`, whose last `scale` digits are decimals.
    #[cfg_attr(fast, inline(always))]
    pub fn spell(&self, number: i64, scale: u8, out: &mut Vec<u8>) {
        let (number, unit) = (number.unsigned_abs(), POWERS_OF_TEN[usize::from(scale)]);
        let (whole, mut fraction) = if scale == 0 { (number, 0) } else { (number / unit, number % unit) };
        if !self.before.is_empty() {
            out.extend_from_slice(self.before);
        }
        if self.notation == Notation::Negative {
            out.push(b'-');
        }
        if matches!(self.notation, Notation::Positive | Notation::Negative) {
            put_digits(whole, self.width, out);
        } else {
            self.spell_timestamp(whole, out);
        }
        let mut decimals = scale;
        while decimals > 0 && if self.decimals == SHORTEST { fraction % 10 == 0 } else { decimals > self.decimals } {
            (fraction, decimals) = (fraction / 10, decimals - 1);
        }
        if decimals > 0 {
            out.push(b'.');
            put_digits(fraction, decimals, out);
        }
        if !self.after.is_empty() {
            out.extend_from_slice(self.after);
        }
    }

    fn spell_timestamp(&self, mut count: u64, out: &mut Vec<u8>) {
        let (fields, mut text) = (self.notation.fields(), [[0; 3]; TIME_FIELDS.len()]);
        for (&(separator, least, values), text) in fields.iter().zip(&mut text).rev() {
            let field = (count % values + least) as u8;
            let is_spaced = separator == b'T' && self.notation == Notation::SpacedTime;
            *text = [if is_spaced { b' ' } else { separator }, b'0' + field / 10, b'0' + field % 10];
            count /= values;
        }
        put_digits(count, 4, out);
        out.extend_from_slice(text[..fields.len()].as_flattened());
    }
}
