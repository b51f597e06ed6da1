//! The ways in which a container's values are written before they are compressed (spec/pack.md, Codings).

mod choice;
mod dictionary;
mod numbers;
mod numeral;
mod prefixes;

use alloc::vec::Vec;

pub use self::choice::{by_rule, by_trial};
use super::bytes::{Fields, malformed, put_size};
use super::wire::unknown;
use crate::error::Result;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coding {
    Text,
    Dictionary,
    Prefixes,
    /// Integers, decimals and timestamps.
    Numbers {
        deltas: bool,
        planes: bool,
    },
}

/// Coded values, and the places where their nature changes.
#[derive(Debug, Default)]
pub struct Coded {
    pub bytes: Vec<u8>,
    pub breaks: Vec<usize>,
}

impl Coded {
    pub fn clear(&mut self) {
        self.bytes.clear();
        self.breaks.clear();
    }

    pub fn add_break(&mut self) {
        self.breaks.push(self.bytes.len());
    }

    fn add_part(&mut self, part: &[u8]) {
        put_size(part.len(), &mut self.bytes);
        self.bytes.extend_from_slice(part);
        self.add_break();
    }

    pub fn append(&mut self, other: &Self) {
        self.breaks.extend(other.breaks.iter().map(|place| place + self.bytes.len()));
        self.bytes.extend_from_slice(&other.bytes);
    }
}

impl Coding {
    pub fn id(self) -> u8 {
        match self {
            Self::Text => 1,
            Self::Dictionary => 2,
            Self::Prefixes => 3,
            Self::Numbers { deltas, planes } => 4 + u8::from(deltas) + 2 * u8::from(planes),
        }
    }

    pub fn from_id(id: u8) -> Result<Self> {
        Ok(match id {
            1 => Self::Text,
            2 => Self::Dictionary,
            3 => Self::Prefixes,
            4..8 => Self::Numbers { deltas: id & 1 != 0, planes: id & 2 != 0 },
            _ => return Err(unknown("coding", id.into())),
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Dictionary => "dictionary",
            Self::Prefixes => "shared prefixes",
            Self::Numbers { deltas: false, .. } => "numbers",
            Self::Numbers { deltas: true, .. } => "deltas",
        }
    }

    /// Appends `values`, each of which has its end.
    pub fn encode(self, values: &[u8], out: &mut Coded) {
        match self {
            Self::Text => out.bytes.extend_from_slice(values),
            Self::Dictionary => dictionary::encode(values, out),
            Self::Prefixes => prefixes::encode(values, out),
            Self::Numbers { deltas, planes } => numbers::Column::of(values).encode(deltas, planes, out),
        }
        out.add_break();
    }

    /// Appends the values to `out`, which may grow to `most` bytes.
    pub fn decode(self, coded: &[u8], most: usize, out: &mut Vec<u8>) -> Result<()> {
        match self {
            Self::Text => out.extend_from_slice(coded),
            Self::Dictionary => dictionary::decode(Fields(coded), most, out)?,
            Self::Prefixes => prefixes::decode(Fields(coded), most, out)?,
            Self::Numbers { deltas, planes } => numbers::decode(Fields(coded), deltas, planes, most, out)?,
        }
        check_room(out, most)
    }
}

#[cfg_attr(fast, inline(always))]
fn check_room(out: &[u8], most: usize) -> Result<()> {
    if out.len() > most { Err(malformed("its values are longer than its text")) } else { Ok(()) }
}
