//! Chooses a container's coding from a sample of its values. None of this is part of the format.

use super::numbers::Column;
use super::prefixes::shared_length;
use super::{Coded, Coding};
use crate::error::Result;
use crate::io::interner::Interner;
use crate::pack::bytes::{END, strings};

/// Whole values from the middle, about `length` bytes of them.
fn sample(values: &[u8], length: usize) -> &[u8] {
    if values.len() <= length {
        return values;
    }
    let after = |at: usize| memchr::memchr(END, &values[at..]).map_or(values.len(), |gap| at + gap + 1);
    let start = (values.len() - length) / 2;
    &values[after(start)..after(start + length - 1)]
}

/// What a glance at some values shows.
struct Glance {
    count: usize,
    distinct: usize,
    /// Bytes at the start of the distinct values that are as in the value before.
    shared: usize,
    distinct_bytes: usize,
}

impl Glance {
    fn at(values: &[u8]) -> Self {
        let (mut known, mut before, mut count, mut shared) = (Interner::default(), &[][..], 0, 0);
        for value in strings(values) {
            if let Err(absent) = known.find(value) {
                known.add(value, absent);
                shared += shared_length(before, value);
            }
            (before, count) = (value, count + 1);
        }
        Self { count, distinct: known.count(), shared, distinct_bytes: known.size() }
    }
}

/// The column of `values`, if most are numbers in a few spellings.
fn column(values: &[u8]) -> Option<Column> {
    let has_digit = |value: &[u8]| value.iter().any(u8::is_ascii_digit);
    if strings(values).take(8).filter(|value| value.len() < 80 && has_digit(value)).count() < 3 {
        return None;
    }
    Some(Column::of(values)).filter(|column| column.fit() >= 50 && column.spellings_length() < values.len() / 2)
}

fn bits(column: &Column, deltas: bool) -> usize {
    column.folded(deltas).map(|number| (u64::BITS - number.leading_zeros()) as usize).sum()
}

/// For speed: by rules of thumb.
pub fn by_rule(values: &[u8], count: u32) -> Coding {
    if count < 100 {
        return Coding::Text;
    }
    let sample = sample(values, (values.len() / count as usize * 64).min(2048));
    let glance = Glance::at(sample);
    let column = if glance.distinct * 8 > glance.count { column(sample) } else { None };
    if let Some(column) = column {
        let [plain, deltas] = [false, true].map(|deltas| bits(&column, deltas));
        if deltas + 3 * column.numbers.len() < plain {
            return Coding::Numbers { deltas: true, planes: true };
        } else if glance.distinct * 100 > glance.count * 90 {
            return Coding::Numbers { deltas: false, planes: false };
        }
    }
    if glance.distinct * 100 < glance.count * 70 && glance.distinct > 1 {
        Coding::Dictionary
    } else if glance.shared * 100 > glance.distinct_bytes * 70 && glance.distinct * 2 > glance.count {
        Coding::Prefixes
    } else {
        Coding::Text
    }
}

/// For size: by what each coding that has a chance would `cost` on a sample of this `length`.
pub fn by_trial(
    values: &[u8],
    count: u32,
    length: usize,
    mut cost: impl FnMut(&Coded, Coding) -> Result<usize>,
) -> Result<Coding> {
    if count < 32 {
        return Ok(Coding::Text);
    }
    let sample = sample(values, length);
    let (glance, column) = (Glance::at(sample), column(sample));
    let is_numeric = column.is_some() && glance.distinct > 4;
    let candidates = [
        (Coding::Dictionary, glance.distinct > 1 && glance.distinct * 5 < glance.count * 4),
        (Coding::Prefixes, glance.shared * 4 > glance.distinct_bytes && glance.distinct > 4),
        (Coding::Numbers { deltas: false, planes: false }, is_numeric),
        (Coding::Numbers { deltas: false, planes: true }, is_numeric),
        (Coding::Numbers { deltas: true, planes: false }, is_numeric),
        (Coding::Numbers { deltas: true, planes: true }, is_numeric),
    ];
    if candidates.iter().all(|candidate| !candidate.1) {
        return Ok(Coding::Text);
    }
    let (mut coded, mut best) = (Coded::default(), (usize::MAX, Coding::Text));
    for (coding, _) in [(Coding::Text, true)].into_iter().chain(candidates).filter(|candidate| candidate.1) {
        coded.clear();
        match (coding, &column) {
            (Coding::Numbers { deltas, planes }, Some(column)) => column.encode(deltas, planes, &mut coded),
            _ => coding.encode(sample, &mut coded),
        }
        let cost = cost(&coded, coding)?;
        if cost < best.0 {
            best = (cost, coding);
        }
    }
    Ok(best.1)
}
