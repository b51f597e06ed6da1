//! Where a decoder builds a start tag. [`Element`] is a view of it.

use alloc::string::String;
use alloc::vec::Vec;

use super::name_table::{Ahead, NameTable, Role, Spelling};
use super::run::Run;
use super::scope::Scope;
use super::stored::{Span, Stored};
use super::typed_values::{Typed, TypedValues};
use super::{Attribute, Element, Name, Namespace, Value};
use crate::error::{Error, ErrorKind, Quoted, Result};
use crate::io::sort;
use crate::limits::Limits;

/// Stands for a name, for as long as the namespaces and the table of names stay as they are.
#[derive(Clone, Copy, Debug)]
pub struct Bookmark {
    scope_version: u64,
    generation: u64,
    name: u32,
}

impl Bookmark {
    /// One that never holds.
    pub const NONE: Self = Self { scope_version: u64::MAX, generation: 0, name: 0 };
}

#[derive(Debug, Default)]
pub struct TagBuffer {
    pub text: String,
    pub bytes: Vec<u8>,
    pub typed: TypedValues,
    pub scope: Scope,
    names: NameTable,
    name: u32,
    attributes: Vec<(u32, Stored)>,
    /// For each namespace declaration, how many attributes stand before it.
    declared_after: Vec<u32>,
    /// A bit for each local name's hash, to rule out duplicates at a glance.
    seen: u64,
    may_have_duplicate: bool,
    has_prefixed_attribute: bool,
}

impl TagBuffer {
    /// Starts a tag. Values come first, then declarations, then names.
    #[inline]
    pub fn begin(&mut self, limits: &Limits) {
        self.clear_values();
        self.names.trim(limits);
        self.begin_known();
    }

    #[cfg_attr(fast, inline(always))]
    pub fn clear_values(&mut self) {
        self.text.clear();
        self.bytes.clear();
        self.typed.clear();
    }

    /// Starts a tag that has only names at hand, and no declarations.
    #[cfg_attr(fast, inline(always))]
    pub fn begin_known(&mut self) {
        self.drop_attributes();
        self.declared_after.clear();
    }

    /// Starts the attributes again.
    #[cfg_attr(fast, inline(always))]
    pub fn drop_attributes(&mut self) {
        self.attributes.clear();
        (self.seen, self.may_have_duplicate, self.has_prefixed_attribute) = (0, false, false);
    }

    pub fn declaration_count(&self) -> usize {
        self.declared_after.len()
    }

    /// Makes the last `count` bindings of the scope this tag's declarations.
    #[inline]
    pub fn repeat_declarations(&mut self, count: usize) {
        self.declared_after.resize(count, 0);
    }

    /// Copies a value from the buffers of `other`.
    #[inline]
    pub fn adopt(&mut self, value: Stored, other: &Self) -> Stored {
        match value {
            Stored::Source(_) => value,
            Stored::Text(span) => self.store(&other.text[span.range()]),
            _ => self.typed.copy(other.value(value, ""), &mut self.bytes),
        }
    }

    /// Sets the name if it is [at hand](NameTable::recall).
    #[cfg_attr(fast, inline(always))]
    pub fn recall_name(&mut self, head: &[u8; Name::HEAD], length: usize) -> Option<&Name> {
        let name;
        (self.name, name) = self.names.recall(head, length, Role::Element, &self.scope)?;
        Some(name)
    }

    /// Sets the name to the one that `text` starts with, if it is at hand, and returns it.
    #[cfg_attr(fast, inline(always))]
    pub fn read_name(&mut self, text: &Ahead) -> Option<&Name> {
        let name;
        (self.name, name) = self.names.read(text, self.name, Role::Element, &self.scope)?;
        Some(name)
    }

    /// The same for the next attribute, which is then to be [pushed](Self::push_attribute).
    #[cfg_attr(fast, inline(always))]
    pub fn read_attribute(&mut self, text: &Ahead) -> Option<(u32, &Name)> {
        let previous = self.attributes.last().map_or(self.name, |attribute| attribute.0);
        self.names.read(text, previous, Role::Attribute, &self.scope)
    }

    /// Finds or makes a name without using it yet.
    pub fn look_up(&mut self, spelling: Spelling<'_>, role: Role, limits: &Limits) -> Result<(Bookmark, &Name)> {
        let name = self.names.intern(spelling, role, &self.scope, limits)?;
        Ok((Bookmark { name, ..self.bookmark() }, self.names.get(name)))
    }

    /// Stands for the element's name.
    #[cfg_attr(fast, inline(always))]
    pub fn bookmark(&self) -> Bookmark {
        Bookmark { scope_version: self.scope.version(), generation: self.names.generation, name: self.name }
    }

    #[cfg_attr(fast, inline(always))]
    pub fn holds(&self, bookmark: &Bookmark) -> bool {
        (bookmark.scope_version, bookmark.generation) == (self.scope.version(), self.names.generation)
    }

    /// Sets the name, if the bookmark still holds.
    #[cfg_attr(fast, inline(always))]
    pub fn return_to(&mut self, bookmark: &Bookmark) -> bool {
        self.name = bookmark.name;
        self.holds(bookmark)
    }

    /// The bookmark must hold.
    #[cfg_attr(fast, inline(always))]
    pub fn add_marked_attribute(&mut self, bookmark: &Bookmark, value: Stored) {
        self.push_attribute(bookmark.name, self.names.get(bookmark.name).summary(), value);
    }

    /// Adds an attribute if its name is [at hand](NameTable::recall).
    #[cfg_attr(fast, inline(always))]
    pub fn recall_attribute(&mut self, head: &[u8; Name::HEAD], length: usize, value: Stored) -> Option<()> {
        let (index, name) = self.names.recall(head, length, Role::Attribute, &self.scope)?;
        self.push_attribute(index, name.summary(), value);
        Some(())
    }

    #[cfg_attr(fast, inline(always))]
    pub fn push_attribute(&mut self, name: u32, (local_hash, has_prefix): (u32, bool), value: Stored) {
        self.has_prefixed_attribute |= has_prefix;
        let bit = 1 << (local_hash >> 26);
        self.may_have_duplicate |= self.seen & bit != 0;
        self.seen |= bit;
        self.attributes.push((name, value));
    }

    #[cfg_attr(fast, inline(always))]
    pub(super) fn has_prefixed_attribute(&self) -> bool {
        self.has_prefixed_attribute
    }

    /// False if no attribute has a local name with this hash.
    #[inline]
    pub(super) fn may_have(&self, local_hash: u32) -> bool {
        self.seen >> (local_hash >> 26) & 1 != 0
    }

    pub fn store_scalar(&mut self, value: Value<'static>) -> Stored {
        self.typed.add(Typed::Scalar(value))
    }

    pub fn store(&mut self, value: &str) -> Stored {
        self.text.push_str(value);
        Stored::Text(Span::new(self.text.len() - value.len(), self.text.len()))
    }

    /// Stores a copy of any value.
    pub fn keep(&mut self, value: Value<'_>) -> Stored {
        match value {
            Value::Text(text) => self.store(text),
            _ => self.typed.copy(value, &mut self.bytes),
        }
    }

    /// Checks and adds a declaration whose namespace name is a stored value, after `position` attributes.
    pub fn declare_stored(
        &mut self,
        depth: usize,
        (prefix, uri): (&str, Stored),
        source: &str,
        position: usize,
        limits: &Limits,
    ) -> Result<()> {
        let uri = uri.text(source, &self.text);
        self.scope.declare(depth, Namespace { prefix, uri }, limits, ErrorKind::Malformed)?;
        self.declared_after.push(position as u32);
        Ok(())
    }

    /// Adds a declaration that is known to be legal and new, after any others.
    pub fn bind(&mut self, depth: usize, namespace: Namespace<'_>, limits: &Limits) -> Result<()> {
        self.scope.bind(depth, namespace, limits)?;
        self.declared_after.push(self.declared_after.last().copied().unwrap_or(0));
        Ok(())
    }

    #[cfg_attr(fast, inline(always))]
    pub fn set_name(&mut self, spelling: Spelling<'_>, limits: &Limits) -> Result<&Name> {
        self.name = self.names.intern(spelling, Role::Element, &self.scope, limits)?;
        Ok(self.names.get(self.name))
    }

    #[inline]
    pub fn name(&self) -> &Name {
        self.names.get(self.name)
    }

    #[cfg_attr(fast, inline(always))]
    pub fn add_attribute(&mut self, spelling: Spelling<'_>, value: Stored, limits: &Limits) -> Result<()> {
        let name = self.names.intern(spelling, Role::Attribute, &self.scope, limits)?;
        self.push_attribute(name, self.names.get(name).summary(), value);
        Ok(())
    }

    /// Ends the tag.
    #[cfg_attr(fast, inline(always))]
    pub fn check_unique(&self) -> Result<()> {
        if !self.may_have_duplicate {
            return Ok(());
        }
        check_unique(self.attributes.len(), |index| self.names.get(self.attributes[index].0), ErrorKind::Malformed)
    }

    /// `source` is the text that `Stored::Source` spans refer to.
    #[inline]
    pub fn element<'a>(&'a self, source: &'a str) -> Element<'a> {
        Element::decoded(self.name(), self, source)
    }

    #[inline]
    pub fn attribute_count(&self) -> usize {
        self.attributes.len()
    }

    #[cfg_attr(fast, inline(always))]
    pub(super) fn attribute<'a>(&'a self, index: usize, source: &'a str) -> Option<Attribute<'a>> {
        let (name, value) = self.attributes.get(index)?;
        Some(Attribute { name: self.names.get(*name), value: self.value(*value, source) })
    }

    #[cfg_attr(fast, inline(always))]
    pub(super) fn attribute_text<'a>(&'a self, index: usize, source: &'a str) -> Option<(&'a Name, Option<Run<'a>>)> {
        let &(name, value) = self.attributes.get(index)?;
        Some((self.names.get(name), self.run(value, source)))
    }

    /// `None` if the value is typed.
    #[cfg_attr(fast, inline(always))]
    pub fn run<'a>(&'a self, value: Stored, source: &'a str) -> Option<Run<'a>> {
        let (Stored::Source(span) | Stored::Text(span)) = value else { return None };
        Some(Run::checked(if matches!(value, Stored::Source(_)) { source } else { &self.text }, span.range()))
    }

    #[cfg_attr(fast, inline(always))]
    pub fn value<'a>(&'a self, value: Stored, source: &'a str) -> Value<'a> {
        match value {
            Stored::Source(span) => Value::Text(&source[span.range()]),
            Stored::Text(span) => Value::Text(&self.text[span.range()]),
            Stored::Bytes(span) => Value::Bytes(&self.bytes[span.range()]),
            Stored::Typed(index) => self.typed.get(index, &self.bytes),
        }
    }

    #[inline]
    pub(super) fn declared_after(&self) -> &[u32] {
        &self.declared_after
    }
}

/// Refuses two attributes with one namespace and local name (Namespaces in XML, section 6.3).
pub fn check_unique<'a>(count: usize, name: impl Fn(usize) -> &'a Name, fault: ErrorKind) -> Result<()> {
    let key = |index| (name(index).local(), name(index).namespace());
    let mut hashes = [0; 32];
    let duplicate = if count <= hashes.len() {
        (0..count).find(|&index| {
            let hash = name(index).local_hash();
            hashes[index] = hash;
            hashes[..index].contains(&hash) && (0..index).any(|earlier| key(earlier) == key(index))
        })
    } else {
        let mut order: Vec<usize> = (0..count).collect();
        sort::by_key(&mut order, |&index| key(index));
        order.windows(2).find(|pair| key(pair[0]) == key(pair[1])).map(|pair| pair[1])
    };
    duplicate.map_or(Ok(()), |index| {
        Err(Error::new(fault, format_args!("the attribute {} is given twice", Quoted(name(index).qualified()))))
    })
}
