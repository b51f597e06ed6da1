//! Finds a shorter form for text than its characters, and the form of a typed value (X.891 sections 9 and 10).

use alloc::string::String;
use alloc::vec::Vec;

use crate::event::{Array, Value};
use crate::fastinfoset::Algorithm;
use crate::fastinfoset::alphabet::Alphabet;
use crate::fastinfoset::wire::{self, Form};
use crate::io::base64;

/// Shorter text is left alone although it might be base64 or hexadecimal: it is more likely a word, and gains little.
const SHORTEST_BINARY: usize = 32;
const UUID_LENGTH: usize = 36;

#[derive(Debug, Default)]
pub struct Packer {
    /// Each with its index.
    pub alphabets: Vec<(u8, Alphabet)>,
    pub algorithms: Vec<(u8, &'static dyn Algorithm)>,
    /// The octets of the form that was last returned.
    pub octets: Vec<u8>,
    trial: Vec<u8>,
    again: String,
}

fn from_hex(digits: impl Iterator<Item = u8>, letters: core::ops::RangeInclusive<u8>, out: &mut Vec<u8>) -> Option<()> {
    let mut values = digits
        .map(|digit| char::from(digit).to_digit(16).filter(|_| digit.is_ascii_digit() || letters.contains(&digit)));
    while let Some(high) = values.next() {
        out.push((high? << 4 | values.next()??) as u8);
    }
    Some(())
}

impl Packer {
    /// Whether [`text`](Self::text) is worth a call.
    #[cfg_attr(fast, inline(always))]
    pub fn may_pack(&self, text: &str) -> bool {
        text.len() >= SHORTEST_BINARY || !self.alphabets.is_empty() || !self.algorithms.is_empty()
    }

    /// The shortest form, other than the built-in alphabets, that is shorter than UTF-8 and gives `text` back exactly.
    #[inline(never)]
    pub fn text(&mut self, text: &str) -> Option<Form> {
        self.octets.clear();
        let mut best = self.built_in(text).map(Form::Algorithm);
        let mut keep = |form, trial: &mut Vec<u8>| {
            // The form's index takes an octet.
            if !trial.is_empty() && trial.len() < if best.is_some() { self.octets.len() } else { text.len() - 1 } {
                core::mem::swap(trial, &mut self.octets);
                best = Some(form);
            }
        };
        for (index, alphabet) in &self.alphabets {
            self.trial.clear();
            if alphabet.pack(text, &mut self.trial) {
                keep(Form::Alphabet(*index), &mut self.trial);
            }
        }
        for &(index, algorithm) in &self.algorithms {
            self.trial.clear();
            self.again.clear();
            if algorithm.encode(text, &mut self.trial)
                && algorithm.decode(&self.trial, &mut self.again).is_ok()
                && self.again == text
            {
                keep(Form::Algorithm(index), &mut self.trial);
            }
        }
        best
    }

    fn built_in(&mut self, text: &str) -> Option<u8> {
        let (bytes, octets) = (text.as_bytes(), &mut self.octets);
        if bytes.len() == UUID_LENGTH && [8, 13, 18, 23].iter().all(|&at| bytes[at] == b'-') {
            let digits = bytes.iter().copied().filter(|&byte| byte != b'-');
            return from_hex(digits, b'a'..=b'f', octets).filter(|()| octets.len() == 16).map(|()| wire::UUID);
        }
        // Nearly all other text has a space or a mark early on.
        let is_digit = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'/');
        if bytes.len() % 2 != 0 || !bytes.get(..SHORTEST_BINARY - 2)?.iter().all(is_digit) {
            return None;
        } else if from_hex(text.bytes(), b'A'..=b'F', octets).is_some() {
            return Some(wire::HEXADECIMAL);
        }
        octets.clear();
        (bytes.len() >= 2 * SHORTEST_BINARY && base64::decode_exact(text, octets)).then_some(wire::BASE64)
    }

    /// The algorithm for a typed value, if it has one and is not empty.
    pub fn typed(&mut self, value: Value<'_>) -> Option<Form> {
        let out = &mut self.octets;
        out.clear();
        let algorithm = match value {
            Value::Bytes(bytes) | Value::Hex(bytes) => {
                out.extend_from_slice(bytes);
                if matches!(value, Value::Hex(_)) { wire::HEXADECIMAL } else { wire::BASE64 }
            }
            Value::Boolean(value) => pack_array(Array::Booleans(&[value]), out),
            Value::Integer(value) => match (i16::try_from(value), i32::try_from(value)) {
                (Ok(short), _) => pack_array(Array::Shorts(&[short]), out),
                (_, Ok(int)) => pack_array(Array::Ints(&[int]), out),
                _ => pack_array(Array::Longs(&[value]), out),
            },
            Value::Float(value) => pack_array(Array::Floats(&[value]), out),
            Value::Double(value) => pack_array(Array::Doubles(&[value]), out),
            Value::Array(array) => pack_array(array, out),
            Value::Text(_) | Value::Decimal(_) | Value::DateTime(_) => return None,
        };
        (!out.is_empty()).then_some(Form::Algorithm(algorithm))
    }
}

/// Returns the algorithm.
fn pack_array(array: Array<'_>, out: &mut Vec<u8>) -> u8 {
    fn list<T: Copy, const SIZE: usize>(
        algorithm: u8,
        items: &[T],
        octets: fn(T) -> [u8; SIZE],
        out: &mut Vec<u8>,
    ) -> u8 {
        out.extend(items.iter().flat_map(|&item| octets(item)));
        algorithm
    }
    match array {
        Array::Shorts(items) => list(wire::SHORT, items, i16::to_be_bytes, out),
        Array::Ints(items) => list(wire::INT, items, i32::to_be_bytes, out),
        Array::Longs(items) => list(wire::LONG, items, i64::to_be_bytes, out),
        Array::Floats(items) => list(wire::FLOAT, items, f32::to_be_bytes, out),
        Array::Doubles(items) => list(wire::DOUBLE, items, f64::to_be_bytes, out),
        Array::Uuids(items) => list(wire::UUID, items, core::convert::identity, out),
        Array::Booleans([]) => wire::BOOLEAN,
        Array::Booleans(items) => {
            let bits = items.len() + 4;
            out.resize(bits.div_ceil(8), 0);
            out[0] = ((8 * out.len() - bits) as u8) << 4;
            items.iter().zip(4..).for_each(|(&item, bit): (_, usize)| out[bit / 8] |= u8::from(item) << (7 - bit % 8));
            wire::BOOLEAN
        }
    }
}
