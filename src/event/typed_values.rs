//! Where a decoder keeps the typed values of one event.

use alloc::vec::Vec;

use super::tag_buffer::{Span, Stored};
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
    #[inline(always)]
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
