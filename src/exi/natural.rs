//! Unsigned integers of any size, between decimal digits and groups of seven bits (section 7.1.6).

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;

const BILLION: u64 = 1_000_000_000;

/// Its work grows with the square of the length, which callers hold to the limit for names.
#[derive(Debug, Default)]
pub struct Natural {
    /// In base 2^28, the least significant first, so that each limb is four groups.
    limbs: Vec<u32>,
    /// In base 10^9.
    decimal: Vec<u32>,
}

impl Natural {
    const LIMB: u32 = 28;
    const MASK: u32 = (1 << Self::LIMB) - 1;

    pub fn clear(&mut self) {
        self.limbs.clear();
    }

    /// Sets the group at `index`. They come in order.
    pub fn push_group(&mut self, index: usize, group: u8) {
        self.limbs.resize(index / 4 + 1, 0);
        self.limbs[index / 4] |= u32::from(group) << (7 * (index % 4));
    }

    /// There is at least one, and the last is not zero unless it is the only one.
    pub fn groups(&self) -> impl ExactSizeIterator<Item = u8> {
        let group = |index: usize| self.limbs.get(index / 4).map_or(0, |limb| (limb >> (7 * (index % 4))) as u8 & 0x7F);
        let last = (0..self.limbs.len() * 4).rfind(|&index| group(index) != 0).unwrap_or(0);
        (0..last + 1).map(group)
    }

    pub fn multiply_add(&mut self, factor: u64, mut carry: u64) {
        for limb in &mut self.limbs {
            carry += u64::from(*limb) * factor;
            (*limb, carry) = (carry as u32 & Self::MASK, carry >> Self::LIMB);
        }
        while carry > 0 {
            self.limbs.push(carry as u32 & Self::MASK);
            carry >>= Self::LIMB;
        }
    }

    /// It must not be zero.
    pub fn decrement(&mut self) {
        for limb in &mut self.limbs {
            *limb = limb.wrapping_sub(1) & Self::MASK;
            if *limb != Self::MASK {
                break;
            }
        }
    }

    pub fn set_digits(&mut self, digits: impl Iterator<Item = u8>) {
        self.clear();
        let (mut factor, mut value) = (1, 0);
        for digit in digits {
            (factor, value) = (factor * 10, value * 10 + u64::from(digit - b'0'));
            if factor == BILLION {
                self.multiply_add(factor, value);
                (factor, value) = (1, 0);
            }
        }
        self.multiply_add(factor, value);
    }

    /// Appends its digits, the least significant first if `is_reversed`.
    pub fn write_digits(&mut self, is_reversed: bool, out: &mut String) {
        self.decimal.clear();
        for &limb in self.limbs.iter().rev() {
            let mut carry = u64::from(limb);
            for part in &mut self.decimal {
                carry += u64::from(*part) << Self::LIMB;
                (*part, carry) = ((carry % BILLION) as u32, carry / BILLION);
            }
            self.decimal.extend((carry > 0).then_some(carry as u32));
        }
        let (&high, low) = self.decimal.split_last().unwrap_or((&0, &[]));
        if is_reversed {
            let digits = |part: u32, count: u32| {
                (0..count).map(move |place| char::from(b'0' + (part / 10_u32.pow(place) % 10) as u8))
            };
            out.extend(low.iter().flat_map(|&part| digits(part, 9)).chain(digits(high, high.max(1).ilog10() + 1)));
        } else {
            let _ = write!(out, "{high}");
            low.iter().rev().for_each(|part| _ = write!(out, "{part:09}"));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::string::ToString;

    #[test]
    fn it_agrees_with_the_machine() {
        let mut natural = Natural::default();
        for number in (0..127).flat_map(|bit| [1_u128 << bit, (1 << bit) + 1, 10_u128.pow(bit / 4)]) {
            natural.set_digits(number.to_string().bytes());
            natural.decrement();
            let groups: Vec<_> = natural.groups().collect();
            assert_eq!(groups.iter().rev().fold(0, |sum, &group| sum << 7 | u128::from(group)), number - 1);

            natural.clear();
            groups.iter().enumerate().for_each(|(index, &group)| natural.push_group(index, group));
            natural.multiply_add(1, 1);
            let [mut forwards, mut backwards] = [String::new(), String::new()];
            natural.write_digits(false, &mut forwards);
            natural.write_digits(true, &mut backwards);
            assert_eq!([forwards, backwards.chars().rev().collect()], [number.to_string(), number.to_string()]);
        }
    }
}
