//! Serializes what makes elements.

use alloc::string::ToString;
use alloc::vec::Vec;

use serde::ser::{
    Error, Serialize, SerializeMap, SerializeSeq, SerializeStruct, SerializeStructVariant, SerializeTuple,
    SerializeTupleStruct, SerializeTupleVariant, Serializer,
};

use super::draft::{Draft, Key};
use super::fault::{Fault, Outcome};
use super::field::{TEXT, VALUE};
use super::hex;
use super::to_value::{self, serialize_scalars, serialize_sequences};
use crate::event::Value;
use crate::event::stored::Stored;

#[derive(Clone, Copy)]
enum Place {
    /// The type names the element.
    Root,
    /// In `$value`: a struct or a variant names an element, and anything else is text.
    Content,
    /// Elements of this name: none, one or several.
    Field(Key),
    /// Just one element of this name.
    Item(Key),
}

struct ToNodes<'a> {
    draft: &'a mut Draft,
    place: Place,
}

pub fn root<T: Serialize + ?Sized>(message: &T, draft: &mut Draft) -> Outcome<()> {
    message.serialize(ToNodes { draft, place: Place::Root })
}

impl<'a> ToNodes<'a> {
    /// Opens the element that the place names, and returns how many that is.
    fn open(&mut self) -> u8 {
        let (Place::Field(key) | Place::Item(key)) = self.place else { return 0 };
        self.draft.open(key);
        1
    }

    /// Lets `make` give the text of that element.
    fn text(mut self, make: impl FnOnce(&mut Draft) -> Outcome<Option<Stored>>) -> Outcome<()> {
        let opened = self.open();
        let value = make(self.draft)?;
        Parts::new(self.draft, opened).finish_with(value)
    }

    fn put(self, value: Value<'_>) -> Outcome<()> {
        self.text(|draft| to_value::keep(value, &mut draft.store).map(Some))
    }

    /// Opens the element that the place names, or else one called `name`.
    fn named(mut self, name: &str) -> Parts<'a> {
        if self.open() == 0 {
            let key = self.draft.key(name);
            self.draft.open(key);
        }
        Parts::new(self.draft, 1)
    }

    /// Opens the element that the place names, if any, and returns the key for one inside it.
    fn variant(mut self, variant: &str) -> (Parts<'a>, Key) {
        let (opened, key) = (self.open(), self.draft.key(variant));
        (Parts::new(self.draft, opened), key)
    }
}

impl<'a> Serializer for ToNodes<'a> {
    type Ok = ();
    type Error = Fault;
    type SerializeSeq = Parts<'a>;
    type SerializeTuple = Parts<'a>;
    type SerializeTupleStruct = Parts<'a>;
    type SerializeTupleVariant = Parts<'a>;
    type SerializeMap = Parts<'a>;
    type SerializeStruct = Parts<'a>;
    type SerializeStructVariant = Parts<'a>;

    serialize_scalars!();

    fn serialize_none(self) -> Outcome<()> {
        if !matches!(self.place, Place::Item(_)) {
            return Ok(());
        }
        let mut parts = self.named("");
        parts.field("@xsi:nil", &true)?;
        parts.finish()
    }

    fn serialize_unit(self) -> Outcome<()> {
        self.text(|_| Ok(None))
    }

    fn serialize_unit_struct(self, name: &str) -> Outcome<()> {
        self.named(name).finish()
    }

    fn serialize_unit_variant(self, _: &str, _: u32, variant: &str) -> Outcome<()> {
        match self.place {
            Place::Root | Place::Content if variant != TEXT => self.named(variant).finish(),
            _ => self.put(to_value::variant_text(variant)),
        }
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(mut self, name: &str, value: &T) -> Outcome<()> {
        if name == hex::MARK {
            return self.text(|draft| to_value::store_as_hex(value, &mut draft.store));
        } else if matches!(self.place, Place::Root) {
            self.place = Place::Item(self.draft.key(name));
        }
        value.serialize(self)
    }

    fn serialize_newtype_variant<T>(self, _: &str, _: u32, variant: &str, value: &T) -> Outcome<()>
    where
        T: Serialize + ?Sized,
    {
        if variant == TEXT {
            return self.text(|draft| to_value::store(value, &mut draft.store));
        }
        let (parts, key) = self.variant(variant);
        value.serialize(ToNodes { draft: parts.draft, place: Place::Item(key) })?;
        parts.finish()
    }

    fn serialize_seq(mut self, _: Option<usize>) -> Outcome<Parts<'a>> {
        Ok(match self.place {
            Place::Item(_) => Parts { opened: self.open(), words: Some(Vec::new()), ..Parts::new(self.draft, 0) },
            Place::Field(key) => Parts { key: Some(key), ..Parts::new(self.draft, 0) },
            Place::Root | Place::Content => Parts::new(self.draft, 0),
        })
    }

    fn serialize_tuple_struct(self, _: &str, _: usize) -> Outcome<Parts<'a>> {
        self.serialize_seq(None)
    }

    fn serialize_tuple_variant(self, _: &str, _: u32, variant: &str, _: usize) -> Outcome<Parts<'a>> {
        let (parts, key) = self.variant(variant);
        Ok(if variant == TEXT { Parts { words: Some(Vec::new()), ..parts } } else { Parts { key: Some(key), ..parts } })
    }

    fn serialize_map(self, _: Option<usize>) -> Outcome<Parts<'a>> {
        if matches!(self.place, Place::Root | Place::Content) {
            return Err(Fault::custom(
                "a map, or a struct with `flatten`, has no name: put it in a field or a newtype",
            ));
        }
        Ok(self.named(""))
    }

    fn serialize_struct(self, name: &str, _: usize) -> Outcome<Parts<'a>> {
        Ok(self.named(name))
    }

    fn serialize_struct_variant(self, _: &str, _: u32, variant: &str, _: usize) -> Outcome<Parts<'a>> {
        let (parts, key) = self.variant(variant);
        parts.draft.open(key);
        Ok(Parts { opened: parts.opened + 1, ..parts })
    }
}

/// The fields of a struct, the entries of a map or the items of a sequence.
struct Parts<'a> {
    draft: &'a mut Draft,
    /// Elements to close at the end.
    opened: u8,
    /// That of the latest item or entry.
    key: Option<Key>,
    /// The items so far, if they make one text.
    words: Option<Vec<Stored>>,
}

impl<'a> Parts<'a> {
    fn new(draft: &'a mut Draft, opened: u8) -> Self {
        Self { draft, opened, key: None, words: None }
    }

    fn field<T: Serialize + ?Sized>(&mut self, name: &str, value: &T) -> Outcome<()> {
        let key = self.draft.key(name);
        self.entry(key, value)
    }

    fn entry<T: Serialize + ?Sized>(&mut self, key: Key, value: &T) -> Outcome<()> {
        let draft = &mut *self.draft;
        let place = match draft.name(key) {
            TEXT => {
                let value = to_value::store(value, &mut draft.store)?;
                return Parts::new(draft, 0).finish_with(value);
            }
            name if name.starts_with('@') => {
                return Ok(
                    draft.attribute(key, &mut |store| to_value::store(value, store).map_err(|fault| fault.error))?
                );
            }
            VALUE => Place::Content,
            _ => Place::Field(key),
        };
        value.serialize(ToNodes { draft, place })
    }

    fn item<T: Serialize + ?Sized>(&mut self, value: &T) -> Outcome<()> {
        if let Some(words) = &mut self.words {
            words.push(to_value::word(value, &mut self.draft.store)?);
            return Ok(());
        }
        self.key = self.key.map(|key| Key { item: key.item + 1, ..key });
        value.serialize(ToNodes { draft: self.draft, place: self.key.map_or(Place::Content, Place::Item) })
    }

    fn finish(mut self) -> Outcome<()> {
        let list = self.words.take().map(|words| to_value::join(&words, &mut self.draft.store)).transpose()?;
        self.finish_with(list)
    }

    fn finish_with(self, text: Option<Stored>) -> Outcome<()> {
        if let Some(text) = text.filter(|&text| self.draft.store.value(text, "") != Value::Text("")) {
            self.draft.text(text)?;
        }
        (0..self.opened).for_each(|_| self.draft.close());
        Ok(())
    }
}

serialize_sequences!(Parts<'_> => ():
    SerializeSeq::serialize_element, SerializeTuple::serialize_element,
    SerializeTupleStruct::serialize_field, SerializeTupleVariant::serialize_field);

macro_rules! serialize_fields {
    ($($trait:ident),*) => {$(
        impl $trait for Parts<'_> {
            type Ok = ();
            type Error = Fault;

            fn serialize_field<T: Serialize + ?Sized>(&mut self, name: &str, value: &T) -> Outcome<()> {
                self.field(name, value)
            }

            fn end(self) -> Outcome<()> {
                self.finish()
            }
        }
    )*};
}
serialize_fields!(SerializeStruct, SerializeStructVariant);

impl SerializeMap for Parts<'_> {
    type Ok = ();
    type Error = Fault;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Outcome<()> {
        let name = to_value::store(key, &mut self.draft.store)?.unwrap_or_default();
        let name = self.draft.store.value(name, "").to_string();
        self.key = Some(self.draft.key(&name));
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Outcome<()> {
        let key = self.key.take().ok_or_else(|| Fault::custom("a value came before its key"))?;
        self.entry(key, value)
    }

    fn end(self) -> Outcome<()> {
        self.finish()
    }
}
