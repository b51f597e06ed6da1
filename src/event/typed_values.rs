//! Where a decoder keeps the typed values of one event.

use alloc::vec::Vec;

use super::stored::{Span, Stored};
use super::{Array, Value};

/// A span is in the list of that type, or for `Hex` and `Uuids` in the tag's bytes.
#[derive(Clone, Copy, Debug)]
pub enum Typed {
    Scalar(Value<'static>),
    Hex(Span),
    Uuids(Span),
    Booleans(Span),
    Shorts(Span),
    Ints(Span),
    Longs(Span),
    Floats(Span),
    Doubles(Span),
}

#[derive(Debug, Default)]
pub struct TypedValues {
    values: Vec<Typed>,
    pub booleans: Vec<bool>,
    pub shorts: Vec<i16>,
    pub ints: Vec<i32>,
    pub longs: Vec<i64>,
    pub floats: Vec<f32>,
    pub doubles: Vec<f64>,
}

/// Appends `items`, and returns where they are.
pub fn append<T>(list: &mut Vec<T>, items: impl IntoIterator<Item = T>) -> Span {
    let start = list.len();
    list.extend(items);
    Span::new(start, list.len())
}

impl TypedValues {
    #[cfg_attr(fast, inline(always))]
    pub fn clear(&mut self) {
        if !self.values.is_empty() {
            self.values.clear();
            self.booleans.clear();
            self.shorts.clear();
            self.ints.clear();
            self.longs.clear();
            self.floats.clear();
            self.doubles.clear();
        }
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.values.len()
    }

    /// Forgets the latest values, which are not lists.
    pub fn truncate(&mut self, count: usize) {
        self.values.truncate(count);
    }

    /// About how many bytes are held.
    #[inline]
    pub fn size(&self) -> usize {
        let narrow = self.booleans.len() + 2 * self.shorts.len() + 4 * (self.ints.len() + self.floats.len());
        size_of_val(&self.values[..]) + narrow + 8 * (self.longs.len() + self.doubles.len())
    }

    /// Stores a value that is not text. Binary data go into `bytes`.
    pub fn copy(&mut self, value: Value<'_>, bytes: &mut Vec<u8>) -> Stored {
        let typed = match value {
            Value::Text(_) => return Stored::default(),
            Value::Bytes(data) => return Stored::Bytes(append(bytes, data.iter().copied())),
            Value::Hex(data) => Typed::Hex(append(bytes, data.iter().copied())),
            Value::Boolean(value) => Typed::Scalar(value.into()),
            Value::Integer(value) => Typed::Scalar(value.into()),
            Value::Decimal(value) => Typed::Scalar(value.into()),
            Value::Float(value) => Typed::Scalar(value.into()),
            Value::Double(value) => Typed::Scalar(value.into()),
            Value::DateTime(value) => Typed::Scalar(value.into()),
            Value::Array(Array::Booleans(items)) => Typed::Booleans(append(&mut self.booleans, items.iter().copied())),
            Value::Array(Array::Shorts(items)) => Typed::Shorts(append(&mut self.shorts, items.iter().copied())),
            Value::Array(Array::Ints(items)) => Typed::Ints(append(&mut self.ints, items.iter().copied())),
            Value::Array(Array::Longs(items)) => Typed::Longs(append(&mut self.longs, items.iter().copied())),
            Value::Array(Array::Floats(items)) => Typed::Floats(append(&mut self.floats, items.iter().copied())),
            Value::Array(Array::Doubles(items)) => Typed::Doubles(append(&mut self.doubles, items.iter().copied())),
            Value::Array(Array::Uuids(items)) => Typed::Uuids(append(bytes, items.as_flattened().iter().copied())),
        };
        self.add(typed)
    }

    pub fn add(&mut self, value: Typed) -> Stored {
        self.values.push(value);
        Stored::Typed(self.values.len() as u32 - 1)
    }

    #[inline(never)]
    pub fn get<'a>(&'a self, index: u32, bytes: &'a [u8]) -> Value<'a> {
        Value::Array(match self.values[index as usize] {
            Typed::Scalar(value) => return value,
            Typed::Hex(span) => return Value::Hex(&bytes[span.range()]),
            Typed::Uuids(span) => Array::Uuids(bytes[span.range()].as_chunks().0),
            Typed::Booleans(span) => Array::Booleans(&self.booleans[span.range()]),
            Typed::Shorts(span) => Array::Shorts(&self.shorts[span.range()]),
            Typed::Ints(span) => Array::Ints(&self.ints[span.range()]),
            Typed::Longs(span) => Array::Longs(&self.longs[span.range()]),
            Typed::Floats(span) => Array::Floats(&self.floats[span.range()]),
            Typed::Doubles(span) => Array::Doubles(&self.doubles[span.range()]),
        })
    }
}
