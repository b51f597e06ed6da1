//! A column of integers, decimals or timestamps: spellings apart from numbers, and text for what is neither.

use alloc::vec::Vec;

use super::numeral::{MOST_DIGITS, Notation, Numeral, POWERS_OF_TEN, SHORTEST, Spelling};
use super::{Coded, check_room};
use crate::error::Result;
use crate::io::interner::Interner;
use crate::pack::bytes::{END, Fields, malformed, put_number, put_string, strings};

/// In place of a spelling's number: the value is among the exceptions.
const EXCEPTION: u8 = 0;
/// Values from which the scale is guessed.
const SAMPLE: usize = 64;

#[derive(Debug, Default)]
pub struct Column {
    /// Decimals in every number.
    scale: u8,
    spellings: Vec<u8>,
    /// The spelling of each value, counted from 1.
    uses: Vec<u8>,
    exceptions: Vec<u8>,
    pub numbers: Vec<i64>,
}

impl Column {
    pub fn of(values: &[u8]) -> Self {
        // Samples come from all over, since a column often starts with round numbers.
        let step = values.len() / SAMPLE + 1;
        let sampled = (0..values.len()).step_by(step).filter_map(|at| strings(&values[at..]).nth(usize::from(at > 0)));
        let mut decimals: Vec<_> =
            sampled.filter_map(Numeral::parse).map(|numeral| numeral.spelling.decimals).collect();
        decimals.sort_unstable();
        // A few long ones are cheaper as exceptions.
        let scale = decimals.get(decimals.len() * 15 / 16).copied().unwrap_or(0);
        let is_trimmed = decimals.first().is_some_and(|&fewest| fewest < scale);
        let mut column = Self { scale, ..Self::default() };
        column.fill(values, is_trimmed);
        column
    }

    /// The share of the values that are numbers, in percent.
    pub fn fit(&self) -> usize {
        100 * self.numbers.len() / self.uses.len().max(1)
    }

    pub fn spellings_length(&self) -> usize {
        self.spellings.len()
    }

    fn fill(&mut self, values: &[u8], is_trimmed: bool) {
        let (mut known, mut key) = (Interner::default(), Vec::new());
        let mut latest: Option<(Spelling<'_>, u8)> = None;
        for value in strings(values) {
            let found = Numeral::parse(value).and_then(|Numeral { mut spelling, whole, fraction }| {
                let padding = POWERS_OF_TEN[usize::from(self.scale.checked_sub(spelling.decimals)?)];
                let number =
                    whole.checked_mul(POWERS_OF_TEN[usize::from(self.scale)])?.checked_add(fraction * padding)?;
                let number = i64::try_from(number).ok()?;
                if is_trimmed && (spelling.decimals == 0 || fraction % 10 != 0) {
                    spelling.decimals = SHORTEST;
                }
                if !latest.is_some_and(|latest| latest.0.is_same(&spelling)) {
                    key.clear();
                    spelling.write(&mut key);
                    let index = match known.find(&key[..]) {
                        Ok(index) => index,
                        Err(_) if known.count() == usize::from(u8::MAX) => return None,
                        Err(absent) => {
                            self.spellings.extend_from_slice(&key);
                            known.add(&key[..], absent)
                        }
                    };
                    latest = Some((spelling, index as u8 + 1));
                }
                Some((latest?.1, if spelling.notation == Notation::Negative { -number } else { number }))
            });
            self.uses.push(found.map_or(EXCEPTION, |found| found.0));
            match found {
                Some((_, number)) => self.numbers.push(number),
                None => put_string(value, &mut self.exceptions),
            }
        }
    }

    /// The numbers or their differences, with the sign in the lowest bit.
    pub fn folded(&self, deltas: bool) -> impl Iterator<Item = u64> {
        let mut before = 0_i64;
        self.numbers.iter().map(move |&number| {
            let number = if deltas { number.wrapping_sub(core::mem::replace(&mut before, number)) } else { number };
            (number << 1 ^ number >> 63) as u64
        })
    }

    pub fn encode(&self, deltas: bool, planes: bool, out: &mut Coded) {
        out.bytes.push(self.scale);
        for part in [&self.spellings, &self.exceptions, &self.uses] {
            out.add_part(part);
        }
        if !planes {
            return self.folded(deltas).for_each(|number| put_number(number, &mut out.bytes));
        }
        let folded: Vec<_> = self.folded(deltas).collect();
        for plane in 0..folded.iter().fold(0, |all, number| all | number).checked_ilog2().map_or(0, |top| top / 8 + 1) {
            out.bytes.extend(folded.iter().map(|number| (number >> (8 * plane)) as u8));
            out.add_break();
        }
    }
}

pub fn decode(mut fields: Fields<'_>, deltas: bool, planes: bool, most: usize, out: &mut Vec<u8>) -> Result<()> {
    let scale = Some(fields.byte()?).filter(|&scale| scale <= MOST_DIGITS);
    let scale = scale.ok_or_else(|| malformed("a number has too many digits"))?;
    let (mut table, mut exceptions, uses) = (Fields(fields.part()?), Fields(fields.part()?), fields.part()?);
    let mut spellings = Vec::new();
    while !table.is_empty() && spellings.len() < usize::from(u8::MAX) {
        spellings.push(Spelling::read(&mut table, scale)?);
    }
    let count = uses.iter().filter(|&&spelling| spelling != EXCEPTION).count();
    let planes: Option<Vec<_>> = planes.then(|| fields.0.chunks_exact(count.max(1)).take(8).collect());
    let (mut index, mut number) = (0, 0_i64);
    for &spelling in uses {
        if spelling == EXCEPTION {
            out.extend_from_slice(exceptions.string()?);
        } else {
            let folded = match &planes {
                Some(planes) => planes.iter().rfold(0, |high, plane| high << 8 | u64::from(plane[index])),
                None => fields.number()?,
            };
            let signed = (folded >> 1) as i64 ^ -((folded & 1) as i64);
            (index, number) = (index + 1, if deltas { number.wrapping_add(signed) } else { signed });
            let spelling = spellings.get(usize::from(spelling) - 1);
            spelling.ok_or_else(|| malformed("a number has no spelling"))?.spell(number, scale, out);
        }
        out.push(END);
        check_room(out, most)?;
    }
    Ok(())
}
