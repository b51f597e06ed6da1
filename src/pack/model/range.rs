//! The binary arithmetic coder (spec/pack-model.md, The coder).

use alloc::vec::Vec;

use crate::error::Result;
use crate::pack::bytes::malformed;

/// Moves bits between a model and coded bytes. The model's side is the same in both directions.
pub trait Coder {
    /// Codes `bit`, or decodes one in its place. `chance` is that of a 1, in 65,536ths, and not 0.
    fn code(&mut self, bit: u32, chance: u32) -> u32;

    /// Whether it has read further than any sound frame lets it.
    fn is_overrun(&self) -> bool {
        false
    }
}

#[derive(Clone, Copy)]
struct Interval {
    low: u32,
    high: u32,
}

impl Interval {
    const WHOLE: Self = Self { low: 0, high: u32::MAX };

    #[cfg_attr(fast, inline(always))]
    fn middle(self, chance: u32) -> u32 {
        self.low + ((u64::from(self.high - self.low) * u64::from(chance)) >> 16) as u32
    }

    /// Gives `settled` each byte that can no longer change.
    #[cfg_attr(fast, inline(always))]
    fn narrow(&mut self, bit: u32, middle: u32, mut settled: impl FnMut(u8)) {
        (self.low, self.high) = if bit == 1 { (self.low, middle) } else { (middle + 1, self.high) };
        while (self.low ^ self.high) >> 24 == 0 {
            settled((self.low >> 24) as u8);
            (self.low, self.high) = (self.low << 8, self.high << 8 | 0xFF);
        }
    }
}

pub struct Encoder {
    interval: Interval,
    out: Vec<u8>,
}

impl Encoder {
    pub fn after(out: Vec<u8>) -> Self {
        Self { interval: Interval::WHOLE, out }
    }

    /// The decoder reads zeros past the end, so one byte marks a point in the interval.
    pub fn finish(mut self) -> Vec<u8> {
        self.out.push((self.interval.high >> 24) as u8);
        self.out
    }
}

impl Coder for Encoder {
    #[cfg_attr(fast, inline(always))]
    fn code(&mut self, bit: u32, chance: u32) -> u32 {
        self.interval.narrow(bit, self.interval.middle(chance), |byte| self.out.push(byte));
        bit
    }
}

pub struct Decoder<'a> {
    interval: Interval,
    point: u32,
    bytes: core::slice::Iter<'a, u8>,
    /// Zeros that have been read past the end.
    missing: usize,
}

impl<'a> Decoder<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let mut bytes = bytes.iter();
        let point = u32::from_be_bytes([(); 4].map(|()| bytes.next().copied().unwrap_or(0)));
        Self { interval: Interval::WHOLE, point, bytes, missing: 0 }
    }

    #[cfg_attr(fast, inline(always))]
    pub fn check(&self) -> Result<()> {
        if self.is_overrun() { Err(malformed("a frame ends before its content does")) } else { Ok(()) }
    }
}

impl Coder for Decoder<'_> {
    /// The decoder is three bytes ahead of the encoder, so a sound frame never lacks more.
    #[cfg_attr(fast, inline(always))]
    fn is_overrun(&self) -> bool {
        self.missing > 3
    }
    #[cfg_attr(fast, inline(always))]
    fn code(&mut self, _: u32, chance: u32) -> u32 {
        let middle = self.interval.middle(chance);
        let bit = u32::from(self.point <= middle);
        self.interval.narrow(bit, middle, |_| {
            self.missing += usize::from(self.bytes.len() == 0);
            self.point = self.point << 8 | u32::from(self.bytes.next().copied().unwrap_or(0));
        });
        bit
    }
}

/// For learning from text that both sides have.
pub struct Rehearsal;

impl Coder for Rehearsal {
    #[cfg_attr(fast, inline(always))]
    fn code(&mut self, bit: u32, _: u32) -> u32 {
        bit
    }
}
