//! Deserializes elements.

use alloc::string::String;
use alloc::vec::Vec;
use core::cell::Cell;
use core::fmt::Write;

use serde::de::value::StrDeserializer;
use serde::de::{
    DeserializeOwned, DeserializeSeed, Deserializer, EnumAccess, Error, MapAccess, SeqAccess, VariantAccess, Visitor,
};

use super::fault::{Fault, Outcome};
use super::field::{self, Field, TEXT, VALUE};
use super::from_value::FromValue;
use super::grouping::{self, Entry};
use super::hex;
use super::tree::{Kind, Tree};
use crate::error::{Quoted, error};
use crate::event::Value;
use crate::event::chars::XSI_NAMESPACE;

/// Serde recurses into a type that contains itself, so this bounds the stack.
const DEEPEST: usize = 128;

/// The nodes that go to one field.
struct Group<'a> {
    tree: &'a Tree,
    /// Those that have not been taken.
    rest: Cell<&'a [u32]>,
    /// The name of an element chooses a variant, as in `$value`.
    by_name: bool,
    depth: usize,
}

/// One node of a group.
#[derive(Clone, Copy)]
struct One<'a, 'g> {
    group: &'g Group<'a>,
    node: u32,
    by_name: bool,
}

pub fn root<T: DeserializeOwned>(tree: &Tree) -> Outcome<T> {
    let roots: Vec<_> = tree.children(0).collect();
    let outcome = T::deserialize(&Group { tree, rest: Cell::new(&roots), by_name: true, depth: 0 });
    outcome.map_err(|fault| fault.at(roots.first().copied().unwrap_or_default()))
}

impl<'a> Group<'a> {
    fn take(&self, by_name: bool) -> Option<One<'a, '_>> {
        let (&node, rest) = self.rest.get().split_first()?;
        self.rest.set(rest);
        Some(One { group: self, node, by_name })
    }

    fn finish<T>(&self, outcome: T) -> Outcome<T> {
        match self.rest.get() {
            [] => Ok(outcome),
            [node, ..] => Err(Fault::custom("this is one more than its field holds").at(*node)),
        }
    }

    fn single<T>(&self, work: impl FnOnce(One<'a, '_>) -> Outcome<T>) -> Outcome<T> {
        let one = self.take(self.by_name).ok_or_else(|| Fault::custom("there is no element"))?;
        self.finish(work(one).map_err(|fault| fault.at(one.node))?)
    }
}

/// The methods of a `Deserializer` that pass the call on through the method `$through`.
macro_rules! forward {
    ($through:ident: $($method:ident($($argument:ident: $type:ty),*))*) => {$(
        fn $method<V: Visitor<'de>>(self, $($argument: $type,)* visitor: V) -> Outcome<V::Value> {
            self.$through(|inner| inner.$method($($argument,)* visitor))
        }
    )*};
    ($through:ident) => {
        forward! { $through:
            deserialize_bool() deserialize_char() deserialize_f32() deserialize_f64()
            deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128()
            deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128()
            deserialize_str() deserialize_string() deserialize_identifier() deserialize_bytes() deserialize_byte_buf()
        }

        fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Outcome<V::Value> {
            self.deserialize_seq(visitor)
        }

        fn deserialize_tuple_struct<V: Visitor<'de>>(self, _: &str, _: usize, visitor: V) -> Outcome<V::Value> {
            self.deserialize_seq(visitor)
        }

        fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
            visitor.visit_unit()
        }
    };
}

impl<'de> Deserializer<'de> for &Group<'_> {
    type Error = Fault;

    forward!(single);
    forward! { single:
        deserialize_unit() deserialize_map() deserialize_unit_struct(name: &'static str)
        deserialize_struct(name: &'static str, fields: &'static [&'static str])
        deserialize_enum(name: &'static str, variants: &'static [&'static str])
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        match self.rest.get() {
            [_] => self.single(|one| one.deserialize_any(visitor)),
            _ => self.deserialize_seq(visitor),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        match *self.rest.get() {
            [node] if is_nil(self.tree, node) && !self.by_name => visitor.visit_none(),
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &'static str, visitor: V) -> Outcome<V::Value> {
        if name == hex::MARK {
            self.single(|one| one.deserialize_newtype_struct(name, visitor))
        } else if self.depth == 0 {
            self.single(|one| visitor.visit_newtype_struct(one.named(name)?))
        } else {
            visitor.visit_newtype_struct(self)
        }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        self.finish(visitor.visit_seq(Items { group: self, first: None, by_name: self.by_name })?)
    }
}

struct Items<'a, 'g> {
    group: &'g Group<'a>,
    /// One that has been taken from the group already.
    first: Option<One<'a, 'g>>,
    by_name: bool,
}

impl<'de> SeqAccess<'de> for Items<'_, '_> {
    type Error = Fault;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Outcome<Option<S::Value>> {
        let next = self.first.take().or_else(|| self.group.take(self.by_name));
        next.map(|one| seed.deserialize(one).map_err(|fault| fault.at(one.node))).transpose()
    }
}

fn is_nil(tree: &Tree, node: u32) -> bool {
    tree.children(node).any(|child| match tree.kind(child) {
        Kind::Attribute(name, value) if tree.names[name as usize].is(XSI_NAMESPACE, "nil") => {
            matches!(tree.store.value(value, "").to_text(&mut String::new()).trim_ascii(), "true" | "1")
        }
        _ => false,
    })
}

/// The value of any node but an element.
fn value_of(tree: &Tree, node: u32) -> Option<FromValue<'_>> {
    let (value, is_opaque) = match tree.kind(node) {
        Kind::Element(_) => return None,
        Kind::Attribute(_, value) | Kind::Declaration(_, value) => (value, false),
        Kind::Text(value, is_opaque) => (value, is_opaque),
    };
    let value = tree.store.value(value, "");
    Some(FromValue::new(value, if matches!(value, Value::Hex(_)) { tree.has_declared_hex } else { is_opaque }))
}

impl<'a> One<'a, '_> {
    fn value<T>(self, work: impl FnOnce(FromValue<'_>) -> Outcome<T>) -> Outcome<T> {
        let tree = self.group.tree;
        if let Some(child) = self.first_element() {
            return Err(Fault::custom("expected only text here, and found this element").at(child));
        }
        let text = tree.children(self.node).find(|&child| matches!(tree.kind(child), Kind::Text(..)));
        work(value_of(tree, text.unwrap_or(self.node)).unwrap_or(FromValue::new("".into(), false)))
    }

    fn first_element(self) -> Option<u32> {
        self.group.tree.children(self.node).find(|&child| self.group.tree.is_element(child))
    }

    fn inner<'n>(self, nodes: &'n [u32], by_name: bool) -> Outcome<Group<'n>>
    where
        'a: 'n,
    {
        if self.group.depth >= DEEPEST {
            return Err(error!(Limit, "nesting passes the limit of {DEEPEST} levels for a message").into());
        }
        Ok(Group { tree: self.group.tree, rest: Cell::new(nodes), by_name, depth: self.group.depth + 1 })
    }

    /// Where a type names its element and gives a namespace, the element must be that one.
    fn named(self, name: &str) -> Outcome<Self> {
        let found = self.group.tree.name(self.node).filter(|_| self.by_name && Field::parse(name).namespace.is_some());
        match found {
            Some(found) if field::best_fit(&[name], found, false).is_none() => {
                let found = alloc::format!("{found:?}");
                Err(Fault::custom(format_args!("expected `{name}`, and found {}", Quoted(&found))))
            }
            _ => Ok(Self { by_name: false, ..self }),
        }
    }

    fn fields<'de, V: Visitor<'de>>(self, keys: &'static [&'static str], visitor: V) -> Outcome<V::Value> {
        if !self.group.tree.is_element(self.node) {
            return self.value(|value| value.deserialize_map(visitor));
        }
        let entries = grouping::entries(self.group.tree, self.node, keys).into_iter();
        visitor.visit_map(Fields { element: self, entries, current: None })
    }
}

impl<'de> Deserializer<'de> for One<'_, '_> {
    type Error = Fault;

    forward!(value);
    forward!(value: deserialize_seq());

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        let tree = self.group.tree;
        if tree.children(self.node).any(|child| tree.name(child).is_some()) {
            return self.fields(&[], visitor);
        }
        self.value(|value| value.deserialize_any(visitor))
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        if is_nil(self.group.tree, self.node) { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        visitor.visit_unit()
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(self, name: &str, visitor: V) -> Outcome<V::Value> {
        self.named(name)?.deserialize_unit(visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &'static str, visitor: V) -> Outcome<V::Value> {
        if name == hex::MARK {
            return self.value(|value| value.deserialize_newtype_struct(name, visitor));
        }
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        self.fields(&[], visitor)
    }

    fn deserialize_struct<V>(self, name: &str, fields: &'static [&'static str], visitor: V) -> Outcome<V::Value>
    where
        V: Visitor<'de>,
    {
        self.named(name)?.fields(fields, visitor)
    }

    fn deserialize_enum<V>(self, name: &'static str, variants: &'static [&'static str], visitor: V) -> Outcome<V::Value>
    where
        V: Visitor<'de>,
    {
        let tree = self.group.tree;
        match tree.name(self.node).filter(|_| self.by_name) {
            Some(found) => {
                let variant = field::best_fit(variants, found, false).map_or(found.local(), |index| variants[index]);
                visitor.visit_enum(Variant { name: variant, content: One { by_name: false, ..self } })
            }
            None if self.by_name && variants.contains(&TEXT) => self.value(|value| visitor.visit_enum(value)),
            None if self.first_element().is_some() => {
                let content: Vec<_> = grouping::content(tree, self.node).collect();
                self.inner(&content, true)?.deserialize_enum(name, variants, visitor)
            }
            None => self.value(|value| value.deserialize_enum(name, variants, visitor)),
        }
    }
}

struct Variant<'a, 'g> {
    name: &'a str,
    content: One<'a, 'g>,
}

impl<'de, 'a, 'g> EnumAccess<'de> for Variant<'a, 'g> {
    type Error = Fault;
    type Variant = One<'a, 'g>;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Outcome<(S::Value, One<'a, 'g>)> {
        Ok((seed.deserialize(StrDeserializer::<Fault>::new(self.name))?, self.content))
    }
}

impl<'de> VariantAccess<'de> for One<'_, '_> {
    type Error = Fault;

    fn unit_variant(self) -> Outcome<()> {
        Ok(())
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Outcome<S::Value> {
        seed.deserialize(self)
    }

    /// Each of its values is an element of the variant's name.
    fn tuple_variant<V: Visitor<'de>>(self, length: usize, visitor: V) -> Outcome<V::Value> {
        let (tree, others) = (self.group.tree, self.group.rest.get().iter().take(length.saturating_sub(1)));
        if let Some(&other) = others.into_iter().find(|&&other| tree.name(other) != tree.name(self.node)) {
            return Err(Fault::custom(format_args!("expected {length} elements of one name in a row")).at(other));
        }
        visitor.visit_seq(Items { group: self.group, first: Some(self), by_name: false })
    }

    fn struct_variant<V: Visitor<'de>>(self, fields: &'static [&'static str], visitor: V) -> Outcome<V::Value> {
        self.fields(fields, visitor)
    }
}

struct Fields<'a, 'g> {
    element: One<'a, 'g>,
    entries: alloc::vec::IntoIter<Entry<'a>>,
    current: Option<Entry<'a>>,
}

impl<'de> MapAccess<'de> for Fields<'_, '_> {
    type Error = Fault;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Outcome<Option<S::Value>> {
        self.current = self.entries.next();
        let Some(Entry { key, nodes }) = &self.current else { return Ok(None) };
        seed.deserialize(FromValue::new(key.as_ref().into(), false)).map(Some).map_err(|fault| fault.at(nodes[0]))
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Outcome<S::Value> {
        let Entry { key, nodes } = self.current.take().ok_or_else(|| Fault::custom("a value was asked for twice"))?;
        let tree = self.element.group.tree;
        let outcome = match (value_of(tree, nodes[0]), &*key) {
            // There is no declaration, and the element's own namespace stands in for it.
            _ if nodes[0] == self.element.node => {
                seed.deserialize(FromValue::new(tree.name(nodes[0]).map_or("", |name| name.namespace()).into(), false))
            }
            (Some(value), key) if key != VALUE && nodes.len() == 1 => seed.deserialize(value),
            (_, TEXT) => {
                let mut text = String::new();
                nodes.iter().filter_map(|&node| value_of(tree, node)).for_each(|value| _ = write!(text, "{value}"));
                seed.deserialize(FromValue::new(text.as_str().into(), false))
            }
            (_, key) => self.element.inner(&nodes, key == VALUE).and_then(|group| seed.deserialize(&group)),
        };
        outcome.map_err(|fault| fault.at(nodes[0]))
    }
}
