//! Deserializes one value: an attribute, or the text of an element.

use alloc::string::String;
use alloc::vec::Vec;

use serde::de::value::{SeqDeserializer, StrDeserializer};
use serde::de::{DeserializeSeed, Deserializer, EnumAccess, IntoDeserializer, VariantAccess, Visitor};

use super::fault::{Fault, Outcome, unfit};
use super::field::TEXT;
use super::hex;
use crate::event::{Array, Value};
use crate::io::base64;

#[derive(Clone, Copy)]
pub struct FromValue<'a> {
    value: Value<'a>,
    /// Read as bytes it is its own, and not base64.
    is_binary: bool,
    /// It is an item of a list, and so no list itself.
    is_word: bool,
}

/// The items of an array whose type a [`Value`] has.
fn items(value: Value<'_>) -> Option<Vec<Value<'static>>> {
    let Value::Array(array) = value else { return None };
    Some(match array {
        Array::Booleans(items) => items.iter().map(|&item| item.into()).collect(),
        Array::Shorts(items) => items.iter().map(|&item| Value::Integer(item.into())).collect(),
        Array::Ints(items) => items.iter().map(|&item| Value::Integer(item.into())).collect(),
        Array::Longs(items) => items.iter().map(|&item| item.into()).collect(),
        Array::Floats(items) => items.iter().map(|&item| item.into()).collect(),
        Array::Doubles(items) => items.iter().map(|&item| item.into()).collect(),
        Array::Uuids(_) => return None,
    })
}

impl<'a> FromValue<'a> {
    pub fn new(value: Value<'a>, is_binary: bool) -> Self {
        Self { value, is_binary, is_word: false }
    }

    fn with_text<T>(self, work: impl FnOnce(&str) -> T) -> T {
        work(self.value.to_text(&mut String::new()))
    }

    /// Fast Infoset has a number as an array of one.
    fn scalar(self) -> Value<'a> {
        items(self.value).filter(|items| items.len() == 1).map_or(self.value, |items| items[0])
    }
}

macro_rules! deserialize_numbers {
    ($($method:ident: $variant:ident => $typed:ident, $parsed:ident;)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
            if let Value::$variant(number) = self.scalar() {
                return visitor.$typed(number);
            }
            self.with_text(|text| match text.trim_ascii().parse() {
                Ok(number) => visitor.$parsed(number),
                Err(_) => Err(unfit(text, &visitor)),
            })
        }
    )*};
}

impl<'de> Deserializer<'de> for FromValue<'_> {
    type Error = Fault;

    /// Always text, so that what a type is given does not depend on the format.
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        self.with_text(|text| visitor.visit_str(text))
    }

    serde::forward_to_deserialize_any! { str string identifier }

    deserialize_numbers! {
        deserialize_i8: Integer => visit_i64, visit_i8;
        deserialize_i16: Integer => visit_i64, visit_i16;
        deserialize_i32: Integer => visit_i64, visit_i32;
        deserialize_i64: Integer => visit_i64, visit_i64;
        deserialize_i128: Integer => visit_i64, visit_i128;
        deserialize_u8: Integer => visit_i64, visit_u8;
        deserialize_u16: Integer => visit_i64, visit_u16;
        deserialize_u32: Integer => visit_i64, visit_u32;
        deserialize_u64: Integer => visit_i64, visit_u64;
        deserialize_u128: Integer => visit_i64, visit_u128;
        deserialize_f32: Float => visit_f32, visit_f32;
        deserialize_f64: Double => visit_f64, visit_f64;
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        if let Value::Boolean(truth) = self.scalar() {
            return visitor.visit_bool(truth);
        }
        self.with_text(|text| match text.trim_ascii() {
            "true" | "1" => visitor.visit_bool(true),
            "false" | "0" => visitor.visit_bool(false),
            _ => Err(unfit(text, &visitor)),
        })
    }

    fn deserialize_char<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        self.with_text(|text| match text.parse() {
            Ok(character) => visitor.visit_char(character),
            Err(_) => Err(unfit(text, &visitor)),
        })
    }

    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        match self.value {
            Value::Bytes(bytes) => visitor.visit_bytes(bytes),
            Value::Hex(bytes) if self.is_binary => visitor.visit_bytes(bytes),
            Value::Text(text) if self.is_binary => visitor.visit_bytes(text.as_bytes()),
            _ => self.with_text(|text| {
                let mut bytes = Vec::new();
                base64::decode(text, &mut bytes).map_err(|_| unfit::<Fault>(text, &"bytes in base64"))?;
                visitor.visit_byte_buf(bytes)
            }),
        }
    }

    fn deserialize_byte_buf<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        self.deserialize_bytes(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        visitor.visit_some(self)
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        visitor.visit_unit()
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Outcome<V::Value> {
        visitor.visit_unit()
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        visitor.visit_unit()
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &str, visitor: V) -> Outcome<V::Value> {
        match self.value {
            _ if name != hex::MARK => visitor.visit_newtype_struct(self),
            Value::Hex(bytes) => visitor.visit_bytes(bytes),
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        let word = |value| FromValue { value, is_binary: false, is_word: true };
        match items(self.value) {
            _ if self.is_word => self.with_text(|text| Err(unfit(text, &visitor))),
            Some(items) => SeqDeserializer::new(items.into_iter().map(word)).deserialize_any(visitor),
            None => self.with_text(|text| {
                let words = text.split_ascii_whitespace().map(|text| FromValue::new(text.into(), false));
                SeqDeserializer::new(words.map(|word| FromValue { is_word: true, ..word })).deserialize_any(visitor)
            }),
        }
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Outcome<V::Value> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(self, _: &str, _: usize, visitor: V) -> Outcome<V::Value> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        self.with_text(|text| Err(unfit(text, &visitor)))
    }

    fn deserialize_struct<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Outcome<V::Value> {
        self.deserialize_map(visitor)
    }

    /// The text names a unit variant, or else is the data of the variant `$text`.
    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, variants: &[&str], visitor: V) -> Outcome<V::Value> {
        self.with_text(|text| match text.trim_ascii() {
            name if variants.contains(&TEXT) && (name == TEXT || !variants.contains(&name)) => visitor.visit_enum(self),
            name => visitor.visit_enum(StrDeserializer::<Fault>::new(name)),
        })
    }
}

impl<'de> IntoDeserializer<'de, Fault> for FromValue<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

/// As the variant `$text`.
impl<'de> EnumAccess<'de> for FromValue<'_> {
    type Error = Fault;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Outcome<(S::Value, Self)> {
        Ok((seed.deserialize(StrDeserializer::<Fault>::new(TEXT))?, self))
    }
}

impl<'de> VariantAccess<'de> for FromValue<'_> {
    type Error = Fault;

    fn unit_variant(self) -> Outcome<()> {
        Ok(())
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Outcome<S::Value> {
        seed.deserialize(self)
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Outcome<V::Value> {
        self.deserialize_seq(visitor)
    }

    fn struct_variant<V: Visitor<'de>>(self, _: &[&str], visitor: V) -> Outcome<V::Value> {
        self.deserialize_map(visitor)
    }
}

impl core::fmt::Display for FromValue<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        self.value.fmt(f)
    }
}
