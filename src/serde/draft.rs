//! A message on its way to an encoder. It is held whole, since a struct may give an attribute after its children.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;

use super::field::Field;
use crate::error::{Error, ErrorKind, Result, error};
use crate::event::chars::{self, XML_NAMESPACE, XSI_NAMESPACE};
use crate::event::name_table::Spelling;
use crate::event::scope::declared_prefix;
use crate::event::stored::{Span, Stored};
use crate::event::tag_buffer::TagBuffer;
use crate::event::{Array, Encoder, Event, Name, Typing, Value};
use crate::io::Sink;
use crate::limits::Limits;

/// A field's name, in the store, and which item of its list this is, from 1. Outside a list that is 0.
#[derive(Clone, Copy, Debug)]
pub struct Key {
    pub name: Span,
    pub item: u32,
}

#[derive(Clone, Copy, Debug)]
enum Item {
    Start(Key),
    Text(Stored),
    End,
}

/// The index of its element among the items, its name, and its value.
type Attribute = (usize, Key, Stored);

#[derive(Debug, Default)]
pub struct Draft {
    pub store: TagBuffer,
    items: Vec<Item>,
    attributes: Vec<Attribute>,
    /// The open elements and the attribute at hand, with the index of each element. An error leaves it as it is.
    path: Vec<(Key, usize)>,
}

impl Draft {
    pub fn key(&mut self, name: &str) -> Key {
        self.store.text.push_str(name);
        Key { name: Span::new(self.store.text.len() - name.len(), self.store.text.len()), item: 0 }
    }

    pub fn name(&self, key: Key) -> &str {
        &self.store.text[key.name.range()]
    }

    pub fn open(&mut self, key: Key) {
        self.path.push((key, self.items.len()));
        self.items.push(Item::Start(key));
    }

    pub fn close(&mut self) {
        self.path.pop();
        self.items.push(Item::End);
    }

    pub fn text(&mut self, value: Stored) -> Result<()> {
        if matches!(self.items.last(), Some(Item::Text(_))) {
            return Err(error!(InvalidEvent, "two texts in a row would be read as one"));
        }
        self.items.push(Item::Text(value));
        Ok(())
    }

    /// Adds an attribute to the innermost element, if `make` gives it a value.
    pub fn attribute(
        &mut self,
        key: Key,
        make: &mut dyn FnMut(&mut TagBuffer) -> Result<Option<Stored>>,
    ) -> Result<()> {
        let element = self.path.last().map_or(0, |open| open.1);
        self.path.push((key, element));
        self.attributes.extend(make(&mut self.store)?.map(|value| (element, key, value)));
        self.path.pop();
        Ok(())
    }

    /// Such as `Sync/Collection[2]/@id`.
    pub fn path(&self) -> String {
        let mut path = String::new();
        for &(key, _) in &self.path {
            let field = Field::parse(self.name(key));
            path.extend([
                if path.is_empty() { "" } else { "/" },
                if field.is_attribute { "@" } else { "" },
                field.local,
            ]);
            if key.item > 0 {
                let _ = write!(path, "[{}]", key.item);
            }
        }
        path
    }

    pub fn encode(&mut self, encoder: &mut dyn Encoder, sink: &mut dyn Sink) -> Result<u64> {
        let Self { store, items, attributes, path } = self;
        attributes.sort_by_key(|attribute| attribute.0);
        let (mut tag, mut scratch, mut rest) = (TagBuffer::default(), String::new(), &attributes[..]);
        encoder.reset();
        for (index, &item) in items.iter().enumerate() {
            match item {
                Item::Start(key) => {
                    path.push((key, index));
                    let own;
                    (own, rest) = rest.split_at(rest.iter().take_while(|attribute| attribute.0 == index).count());
                    let builder = TagBuilder { tag: &mut tag, store, depth: path.len(), typing: encoder.typing() };
                    builder.build(key, own, path, &mut scratch).map_err(as_invalid_event)?;
                    encoder.write_event(&Event::Start(tag.element(&store.text)), sink)?;
                }
                Item::Text(value) => {
                    let value = match (store.value(value, ""), encoder.typing()) {
                        (bytes @ Value::Bytes([_, ..]), Typing::Opaque(announcement)) => {
                            encoder.write_event(&announcement, sink).map(|()| bytes)?
                        }
                        (Value::Bytes(bytes), Typing::Hex) => Value::Hex(bytes),
                        (value, typing) => suited(value, typing, &mut scratch),
                    };
                    encoder.write_event(&Event::Text(value), sink)?;
                }
                Item::End => {
                    encoder.write_event(&Event::End, sink)?;
                    tag.scope.close(path.len());
                    path.pop();
                }
            }
        }
        encoder.finish(sink)
    }
}

/// The tag is made as a decoder makes it, but the faults are the program's.
fn as_invalid_event(error: Error) -> Error {
    if error.kind() == ErrorKind::Malformed { error!(InvalidEvent, "{}", error.message()) } else { error }
}

/// Where a format has no floats, they are spelled with no exponent if that is short, so that `xs:decimal` takes them.
fn suited<'a>(value: Value<'a>, typing: Typing, scratch: &'a mut String) -> Value<'a> {
    fn spell<T: Copy + Into<f64> + Into<Value<'static>> + core::fmt::Display>(numbers: &[T], text: &mut String) {
        for &number in numbers {
            let size = Into::<f64>::into(number).abs();
            let _ = match size == 0.0 || (1e-9..1e18).contains(&size) {
                true => write!(text, "{number} "),
                false => write!(text, "{} ", Into::<Value<'_>>::into(number)),
            };
        }
    }
    scratch.clear();
    match value {
        _ if matches!(typing, Typing::Native) => return value,
        Value::Float(number) => spell(&[number], scratch),
        Value::Double(number) => spell(&[number], scratch),
        Value::Array(Array::Floats(numbers)) => spell(numbers, scratch),
        Value::Array(Array::Doubles(numbers)) => spell(numbers, scratch),
        _ => return value,
    }
    Value::Text(scratch.trim_ascii_end())
}

struct TagBuilder<'a> {
    tag: &'a mut TagBuffer,
    store: &'a TagBuffer,
    depth: usize,
    typing: Typing,
}

impl TagBuilder<'_> {
    /// The encoder applies its own.
    const LIMITS: Limits = Limits::LOOSEST;

    fn bind(&mut self, prefix: &str, uri: &str) -> Result<()> {
        if self.tag.scope.resolve(prefix) == Some(uri) {
            return Ok(());
        }
        self.tag.declare_stored(self.depth, (prefix, Stored::Source(Span::new(0, uri.len()))), uri, 0, &Self::LIMITS)
    }

    /// Declares the namespace that `field` names. Returns a qualified name for it, if it needs a prefix and has none.
    fn declare(&mut self, field: Field<'_>, number: usize) -> Result<Option<String>> {
        let made_up = match field.namespace {
            None if field.prefix == "xsi" && self.tag.scope.resolve("xsi").is_none() => {
                return self.bind("xsi", XSI_NAMESPACE).map(|()| None);
            }
            None => return Ok(None),
            Some(uri) if !field.is_attribute || !field.prefix.is_empty() => {
                return self.bind(field.prefix, uri).map(|()| None);
            }
            Some("") => return Ok(None),
            Some(XML_NAMESPACE) => "xml".into(),
            Some(XSI_NAMESPACE) => "xsi".into(),
            Some(_) => format!("ns{number}"),
        };
        self.bind(&made_up, field.namespace.unwrap_or_default())?;
        Ok(Some(format!("{made_up}:{}", field.local)))
    }

    fn build(
        mut self,
        key: Key,
        attributes: &[Attribute],
        path: &mut Vec<(Key, usize)>,
        scratch: &mut String,
    ) -> Result<()> {
        let store = self.store;
        let field = |key: Key| Field::parse(&store.text[key.name.range()]);
        let is_plain = |attribute: &&Attribute| declared_prefix(field(attribute.1).qualified).is_none();
        self.tag.begin(&Self::LIMITS);
        for &(_, key, uri) in attributes {
            if let Some(prefix) = declared_prefix(field(key).qualified) {
                self.bind(prefix, store.value(uri, "").to_text(scratch))?;
            }
        }
        self.declare(field(key), 0)?;
        for (number, &(_, key, _)) in attributes.iter().filter(is_plain).enumerate() {
            self.declare(field(key), number + 1)?;
        }
        // Only now can the names be looked up.
        let name = self.tag.set_name(Spelling::copied(field(key).qualified, &mut [0; Name::HEAD]), &Self::LIMITS)?;
        if field(key).namespace.is_some_and(|uri| uri != name.namespace()) {
            return Err(error!(InvalidEvent, "its prefix stands for two namespaces"));
        }
        for (number, &(element, key, value)) in attributes.iter().filter(is_plain).enumerate() {
            path.push((key, element));
            let value = match suited(store.value(value, ""), self.typing, scratch) {
                Value::Text(text) => chars::check_text(text).map(|()| self.tag.store(text))?,
                typed => self.tag.keep(typed),
            };
            let made_up = self.declare(field(key), number + 1)?;
            let qualified = made_up.as_deref().unwrap_or(field(key).qualified);
            self.tag.add_attribute(Spelling::copied(qualified, &mut [0; Name::HEAD]), value, &Self::LIMITS)?;
            path.pop();
        }
        self.tag.check_unique()
    }
}
