//! The fewest digits that stand for a float, by exact arithmetic on whole numbers.

use core::cmp::Ordering;
use core::fmt::{self, Write};

/// Room for 2^1077 and a few digits more. The least significant word is the last.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Big([u32; 35]);

impl Big {
    fn new(number: u64) -> Self {
        let mut words = [0; 35];
        (words[33], words[34]) = ((number >> 32) as u32, number as u32);
        Self(words)
    }

    /// Adds `factor` times `other`.
    fn add(&mut self, factor: i32, other: &Self) {
        let mut carry = 0;
        for (word, &more) in self.0.iter_mut().zip(&other.0).rev() {
            carry += i64::from(*word) + i64::from(factor) * i64::from(more);
            (*word, carry) = (carry as u32, carry >> 32);
        }
    }

    fn multiply(&mut self, factor: i32) {
        self.add(factor - 1, &self.clone());
    }

    fn compare_sum(&self, more: &Self, other: &Self) -> Ordering {
        let mut sum = self.clone();
        sum.add(1, more);
        sum.cmp(other)
    }
}

/// Writes a finite number as `1.0E-1`. The widths are those of its fields in IEEE 754.
pub fn write(out: &mut dyn Write, bits: u64, exponent_width: u32, fraction_width: u32) -> fmt::Result {
    let (fraction, high) = (bits & ((1 << fraction_width) - 1), (bits >> fraction_width) as i32);
    let biased = high & ((1 << exponent_width) - 1);
    let mantissa = fraction | u64::from(biased > 0) << fraction_width;
    out.write_str(if high == biased { "" } else { "-" })?;
    if mantissa == 0 {
        return out.write_str("0.0E0");
    }
    // The number is `rest / unit`. Halfway to its neighbours is `below` and `above` over the same unit.
    let mut parts = [4 * mantissa, if fraction == 0 { 1 } else { 2 }, 2].map(Big::new);
    let mut unit = Big::new(1);
    let exponent = biased.max(1) - (1 << (exponent_width - 1)) - fraction_width as i32 - 1;
    let scale = |parts: &mut [Big; 3], factor| parts.iter_mut().for_each(|part| part.multiply(factor));
    (0..exponent).for_each(|_| scale(&mut parts, 2));
    (exponent..0).for_each(|_| unit.multiply(2));
    // A parser rounds halfway to even.
    let is_within = |order: Ordering| order.is_gt() || (order.is_eq() && mantissa.is_multiple_of(2));
    let reaches = |[rest, _, above]: &[Big; 3], unit: &Big| is_within(rest.compare_sum(above, unit));
    let mut power = 0;
    while reaches(&parts, &unit) {
        unit.multiply(10);
        power += 1;
    }
    while !reaches(&parts, &unit) {
        scale(&mut parts, 10);
        power -= 1;
    }
    for place in 0.. {
        let mut digit = b'0';
        while parts[0] >= unit {
            parts[0].add(-1, &unit);
            digit += 1;
        }
        let (is_low, is_high) = (is_within(parts[1].cmp(&parts[0])), reaches(&parts, &unit));
        digit += u8::from(is_high && (!is_low || parts[0].compare_sum(&parts[0], &unit).is_ge()));
        out.write_str(if place == 1 { "." } else { "" })?;
        out.write_char(digit.into())?;
        if is_low || is_high {
            out.write_str(if place == 0 { ".0" } else { "" })?;
            break;
        }
        scale(&mut parts, 10);
    }
    write!(out, "E{power}")
}

#[cfg(test)]
mod tests {
    use alloc::format;
    use alloc::string::String;

    fn check(bits: u64, widths: (u32, u32), expected: String) {
        let mut text = String::new();
        super::write(&mut text, bits, widths.0, widths.1).unwrap();
        assert_eq!(text.replace(".0E", "E"), expected);
    }

    #[test]
    fn it_gives_the_digits_of_the_standard_library() {
        let scattered = (0..1500_u64).map(|index| index.wrapping_mul(0x9E37_79B9_7F4A_7C15));
        let edges =
            (0..2047).step_by(11).flat_map(|biased: u64| [biased << 52, (biased << 52) + 1, (biased << 52).max(1) - 1]);
        let round = [0.1, 1.0, 1e23, 398.5, -0.0, f64::MAX, f64::MIN_POSITIVE].map(f64::to_bits);
        for double in scattered.chain(edges).chain(round).map(f64::from_bits).filter(|double| double.is_finite()) {
            check(double.to_bits(), (11, 52), format!("{double:E}"));
            for single in [double as f32, f32::from_bits((double.to_bits() >> 32) as u32)] {
                if single.is_finite() {
                    check(single.to_bits().into(), (8, 23), format!("{single:E}"));
                }
            }
        }
    }
}
