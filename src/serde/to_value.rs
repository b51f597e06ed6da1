//! Serializes what makes one value: an attribute, a text, or the key of a map.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Write;

use serde::ser::{Error, Impossible, Serialize, SerializeSeq, SerializeTuple, SerializeTupleStruct, Serializer};

use super::fault::{Fault, Outcome};
use super::field::TEXT;
use super::hex;
use crate::event::stored::Stored;
use crate::event::tag_buffer::TagBuffer;
use crate::event::{Array, Value};
use crate::limits::Limits;

/// The methods of a `Serializer` that differ only in the [`Value`] that they give its method `put`.
macro_rules! serialize_scalars {
    () => {
        serialize_scalars! {
            serialize_bool(value: bool) => value.into();
            serialize_i8(value: i8) => Value::Integer(value.into());
            serialize_i16(value: i16) => Value::Integer(value.into());
            serialize_i32(value: i32) => Value::Integer(value.into());
            serialize_i64(value: i64) => value.into();
            serialize_u8(value: u8) => Value::Integer(value.into());
            serialize_u16(value: u16) => Value::Integer(value.into());
            serialize_u32(value: u32) => Value::Integer(value.into());
            serialize_u64(value: u64) => $crate::serde::to_value::integer(value, &mut Default::default());
            serialize_i128(value: i128) => $crate::serde::to_value::integer(value, &mut Default::default());
            serialize_u128(value: u128) => $crate::serde::to_value::integer(value, &mut Default::default());
            serialize_f32(value: f32) => value.into();
            serialize_f64(value: f64) => value.into();
            serialize_char(value: char) => Value::Text(value.encode_utf8(&mut [0; 4]));
            serialize_str(value: &str) => value.into();
            serialize_bytes(value: &[u8]) => value.into();
        }

        fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Outcome<Self::Ok> {
            value.serialize(self)
        }

        fn serialize_tuple(self, _: usize) -> Outcome<Self::SerializeSeq> {
            self.serialize_seq(None)
        }
    };
    ($($method:ident($argument:ident: $type:ty) => $value:expr;)*) => {$(
        fn $method(self, $argument: $type) -> Outcome<Self::Ok> {
            self.put($value)
        }
    )*};
}
pub(super) use serialize_scalars;

/// The traits for the kinds of sequence, over the methods `item` and `finish`.
macro_rules! serialize_sequences {
    ($type:ty => $ok:ty: $($trait:ident::$method:ident),*) => {$(
        impl $trait for $type {
            type Ok = $ok;
            type Error = Fault;

            fn $method<T: Serialize + ?Sized>(&mut self, value: &T) -> Outcome<()> {
                self.item(value)
            }

            fn end(self) -> Outcome<$ok> {
                self.finish()
            }
        }
    )*};
}
pub(super) use serialize_sequences;

pub fn integer<T: TryInto<i64> + ToString + Copy>(number: T, digits: &mut String) -> Value<'_> {
    number.try_into().map(Value::Integer).unwrap_or_else(|_| {
        *digits = number.to_string();
        Value::Text(digits)
    })
}

/// The text that stands for a unit variant.
pub fn variant_text(variant: &str) -> Value<'_> {
    Value::Text(if variant == TEXT { "" } else { variant })
}

pub struct ToValue<'a> {
    store: &'a mut TagBuffer,
    is_hex: bool,
}

/// `None` stays `None`.
pub fn store<T: Serialize + ?Sized>(value: &T, store: &mut TagBuffer) -> Outcome<Option<Stored>> {
    value.serialize(ToValue { store, is_hex: false })
}

/// The content of a [`Hex`](super::Hex).
pub fn store_as_hex<T: Serialize + ?Sized>(bytes: &T, store: &mut TagBuffer) -> Outcome<Option<Stored>> {
    bytes.serialize(ToValue { store, is_hex: true })
}

pub fn keep(value: Value<'_>, store: &mut TagBuffer) -> Outcome<Stored> {
    let stored = store.keep(value);
    Limits::LOOSEST.check_value(store.text.len() + store.bytes.len() + store.typed.size())?;
    Ok(stored)
}

fn has_parts<T>(what: &str) -> Outcome<T> {
    Err(Fault::custom(format_args!("{what} needs an element, and cannot be an attribute, a text or a word in a list")))
}

impl ToValue<'_> {
    fn put(self, value: Value<'_>) -> Outcome<Option<Stored>> {
        match value {
            Value::Bytes(bytes) if self.is_hex => keep(Value::Hex(bytes), self.store),
            _ => keep(value, self.store),
        }
        .map(Some)
    }
}

impl<'a> Serializer for ToValue<'a> {
    type Ok = Option<Stored>;
    type Error = Fault;
    type SerializeSeq = Words<'a>;
    type SerializeTuple = Words<'a>;
    type SerializeTupleStruct = Words<'a>;
    type SerializeTupleVariant = Impossible<Self::Ok, Fault>;
    type SerializeMap = Impossible<Self::Ok, Fault>;
    type SerializeStruct = Impossible<Self::Ok, Fault>;
    type SerializeStructVariant = Impossible<Self::Ok, Fault>;

    serialize_scalars!();

    fn serialize_none(self) -> Outcome<Self::Ok> {
        Ok(None)
    }

    fn serialize_unit(self) -> Outcome<Self::Ok> {
        self.put("".into())
    }

    fn serialize_unit_struct(self, _: &str) -> Outcome<Self::Ok> {
        self.serialize_unit()
    }

    fn serialize_unit_variant(self, _: &str, _: u32, variant: &str) -> Outcome<Self::Ok> {
        self.put(variant_text(variant))
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, name: &str, value: &T) -> Outcome<Self::Ok> {
        value.serialize(Self { is_hex: name == hex::MARK, ..self })
    }

    fn serialize_newtype_variant<T>(self, _: &str, _: u32, variant: &str, value: &T) -> Outcome<Self::Ok>
    where
        T: Serialize + ?Sized,
    {
        if variant == TEXT { value.serialize(self) } else { has_parts("a variant with data") }
    }

    fn serialize_seq(self, _: Option<usize>) -> Outcome<Words<'a>> {
        Ok(Words { store: self.store, items: Vec::new() })
    }

    fn serialize_tuple_struct(self, _: &str, _: usize) -> Outcome<Words<'a>> {
        self.serialize_seq(None)
    }

    fn serialize_tuple_variant(self, _: &str, _: u32, _: &str, _: usize) -> Outcome<Self::SerializeTupleVariant> {
        has_parts("a variant with data")
    }

    fn serialize_map(self, _: Option<usize>) -> Outcome<Self::SerializeMap> {
        has_parts("a map")
    }

    fn serialize_struct(self, _: &str, _: usize) -> Outcome<Self::SerializeStruct> {
        has_parts("a struct")
    }

    fn serialize_struct_variant(self, _: &str, _: u32, _: &str, _: usize) -> Outcome<Self::SerializeStructVariant> {
        has_parts("a variant with data")
    }
}

/// The items of an `xs:list`.
pub struct Words<'a> {
    store: &'a mut TagBuffer,
    items: Vec<Stored>,
}

impl Words<'_> {
    fn item<T: Serialize + ?Sized>(&mut self, value: &T) -> Outcome<()> {
        self.items.push(word(value, self.store)?);
        Ok(())
    }

    fn finish(self) -> Outcome<Option<Stored>> {
        join(&self.items, self.store).map(Some)
    }
}

serialize_sequences!(Words<'_> => Option<Stored>:
    SerializeSeq::serialize_element, SerializeTuple::serialize_element, SerializeTupleStruct::serialize_field);

/// One item of a list.
pub fn word<T: Serialize + ?Sized>(value: &T, words: &mut TagBuffer) -> Outcome<Stored> {
    let stored = store(value, words)?.filter(|&stored| match words.value(stored, "") {
        Value::Text(text) => !text.is_empty() && !text.contains([' ', '\t', '\n', '\r']),
        value => !matches!(value, Value::Bytes([]) | Value::Hex([]) | Value::Array(_)),
    });
    stored.ok_or_else(|| Fault::custom("an item of a list with spaces between must be one word, and not empty"))
}

/// An array if the items are numbers of one kind, and else text.
pub fn join(items: &[Stored], store: &mut TagBuffer) -> Outcome<Stored> {
    macro_rules! try_array {
        ($($array:ident: $scalar:ident),*) => {$(
            let pick = |&item| if let Value::$scalar(item) = store.value(item, "") { item.try_into().ok() } else { None };
            if let Some(all) = items.iter().map(pick).collect::<Option<Vec<_>>>().filter(|all| !all.is_empty()) {
                return keep(Array::$array(&all).into(), store);
            }
        )*};
    }
    try_array!(Shorts: Integer, Ints: Integer, Longs: Integer, Booleans: Boolean, Floats: Float, Doubles: Double);
    let mut text = String::new();
    items.iter().for_each(|&item| _ = write!(text, "{} ", store.value(item, "")));
    keep(text.trim_ascii_end().into(), store)
}
