//! Puts a start tag together from its events, and gives its names prefixes and declarations if the stream has none.
//!
//! The root's namespace is then the default one, and any other has one prefix throughout.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;

use super::items::Spelled;
use crate::error::{ErrorKind, Quoted, Result, error};
use crate::event::name_table::{Role, Spelling};
use crate::event::stored::{Span, Stored};
use crate::event::tag_buffer::{Bookmark, TagBuffer};
use crate::event::{Name, Namespace};
use crate::exi::names::{LONGEST_FREE_NAME, Names};
use crate::exi::schema::FIRST_OWN_URI;
use crate::exi::schema::records::NONE;
use crate::io::SHORT_CUTS;
use crate::limits::Limits;

/// A schema with no more namespaces than this has them all declared on the root.
const MOST_DECLARED_AT_ROOT: u32 = 8;

/// Keeps the marks small, and cheap to start afresh for each self-contained element.
const MOST_MARKED: u32 = 1 << 13;

/// A name as it was last spelled in one role.
#[derive(Clone, Copy, Debug)]
struct Mark {
    prefix: u32,
    bookmark: Bookmark,
}

impl Default for Mark {
    fn default() -> Self {
        Self { prefix: NONE, bookmark: Bookmark::NONE }
    }
}

#[derive(Debug, Default)]
pub struct Assembly {
    pub tag: TagBuffer,
    pub depth: usize,
    /// The start tag may have more events.
    pub is_open: bool,
    pub element: Spelled,
    pub attributes: Vec<(Spelled, Stored)>,
    /// The index of `xsi:type`, and the name that it gives.
    pub cast: Option<(usize, Spelled)>,
    pub has_prefixes: bool,
    /// By role and name.
    marks: [Vec<Mark>; 2],
    /// Some marks are for names or prefixes that this stream has added.
    has_passing_marks: bool,
    default_namespace: String,
    /// The last root, if its declarations are still in the scope for the next, and their number.
    kept_root: Option<(u32, usize)>,
    spelling: String,
    /// Bytes of long names since this was last taken.
    pub expansion: usize,
}

impl Assembly {
    #[inline]
    pub fn reset(&mut self) {
        if self.has_passing_marks || self.depth > 0 {
            self.forget();
        }
        (self.depth, self.is_open, self.expansion) = (0, false, 0);
    }

    /// For another schema or other options.
    pub fn forget(&mut self) {
        self.forget_names();
        self.tag.scope.reset();
        self.kept_root = None;
    }

    /// For other tables of names.
    pub fn forget_names(&mut self) {
        self.marks.iter_mut().for_each(Vec::clear);
        self.has_passing_marks = false;
    }

    #[cfg_attr(fast, inline(always))]
    pub fn open(&mut self, element: Spelled, limits: &Limits) -> Result<()> {
        self.tag.begin(limits);
        self.attributes.clear();
        (self.depth, self.is_open, self.element, self.cast) = (self.depth + 1, true, element, None);
        limits.check_depth(self.depth)
    }

    #[cfg_attr(fast, inline(always))]
    pub fn add(&mut self, name: Spelled, value: Stored, limits: &Limits) -> Result<()> {
        self.attributes.push((name, value));
        limits.check_value((self.tag.text.len() + self.tag.bytes.len() + self.tag.typed.size()) / 8)?;
        limits.check_attributes(self.attributes.len())
    }

    #[cfg_attr(fast, inline(always))]
    pub fn close(&mut self) {
        if self.depth > 1 || self.kept_root.is_none() {
            self.tag.scope.close(self.depth);
        }
        self.depth -= 1;
    }

    /// Makes sure that the tag's element has this binding.
    fn bind(&mut self, namespace: Namespace<'_>, is_explicit: bool, limits: &Limits) -> Result<()> {
        let scope = &self.tag.scope;
        if scope.resolve(namespace.prefix) == Some(namespace.uri)
            && (!is_explicit || scope.is_declared_at(self.depth, namespace.prefix))
        {
            return Ok(());
        }
        self.expansion +=
            Some(namespace.prefix.len() + namespace.uri.len()).filter(|&size| size > LONGEST_FREE_NAME).unwrap_or(0);
        self.tag.declare_stored(
            self.depth,
            (namespace.prefix, Stored::Source(Span::new(0, namespace.uri.len()))),
            namespace.uri,
            0,
            limits,
        )?;
        limits.check_attributes(self.tag.declaration_count().saturating_sub(if self.has_prefixes { 0 } else { 16 }))
    }

    /// An NS event. Some encoders repeat them after SC.
    pub fn declare(&mut self, prefix: u32, is_own: bool, names: &Names, limits: &Limits) -> Result<()> {
        if is_own {
            self.element.prefix = prefix;
        }
        let namespace =
            Namespace { prefix: names.prefix(prefix).unwrap_or_default(), uri: names.uri(names.uri_of_prefix(prefix)) };
        self.bind(namespace, true, limits)
    }

    #[cfg_attr(fast, inline(always))]
    fn marked(&self, name: Spelled, role: Role) -> Option<Bookmark> {
        let mark = self.marks[role as usize].get(name.name as usize)?;
        (mark.prefix == name.prefix && self.tag.holds(&mark.bookmark)).then_some(mark.bookmark)
    }

    /// Sets the name of a tag inside the root that has nothing else, if the name is at hand.
    #[cfg_attr(fast, inline(always))]
    pub fn recall(&mut self, element: Spelled) -> Option<()> {
        self.tag.return_to(&self.marked(element, Role::Element)?);
        self.tag.begin_known();
        Some(())
    }

    #[cfg_attr(fast, inline(always))]
    fn finish_from_marks(&mut self) -> Option<()> {
        self.tag.return_to(&self.marked(self.element, Role::Element)?);
        self.tag.drop_attributes();
        for &(name, value) in &self.attributes {
            self.tag.add_marked_attribute(&self.marked(name, Role::Attribute)?, value);
        }
        Some(())
    }

    /// Opens the tag whose name has just been [recalled](Self::recall).
    #[cfg_attr(fast, inline(always))]
    pub fn open_recalled(&mut self, element: Spelled) {
        self.tag.clear_values();
        self.attributes.clear();
        (self.depth, self.is_open, self.element, self.cast) = (self.depth + 1, true, element, None);
    }

    /// The attribute's name, if that is at hand and the tag is sure to stay within the limits.
    #[cfg_attr(fast, inline(always))]
    pub fn next_attribute(&self, name: Spelled, limits: &Limits) -> Option<Bookmark> {
        let has_room = self.attributes.len() < limits.max_attributes
            && self.tag.text.len() + self.tag.bytes.len() < limits.max_value_length;
        self.marked(name, Role::Attribute).filter(|_| has_room)
    }

    #[cfg_attr(fast, inline(always))]
    pub fn add_marked(&mut self, name: Spelled, bookmark: &Bookmark, value: Stored) {
        self.attributes.push((name, value));
        self.tag.add_marked_attribute(bookmark, value);
    }

    /// Finishes such a tag, if there is no fault in it.
    #[cfg_attr(fast, inline(always))]
    pub fn finish_marked(&mut self) -> Option<()> {
        self.tag.check_unique().ok().map(|()| self.is_open = false)
    }

    /// After the last event of the tag.
    #[cfg_attr(fast, inline(always))]
    pub fn finish(&mut self, names: &Names, limits: &Limits) -> Result<()> {
        self.is_open = false;
        let is_plain = SHORT_CUTS && self.cast.is_none() && (self.depth > 1 || self.has_prefixes || self.keeps_root());
        if !is_plain || self.finish_from_marks().is_none() {
            self.finish_afresh(names, limits)?;
        }
        self.tag.check_unique()
    }

    pub fn has_kept_root(&self) -> bool {
        self.kept_root.is_some()
    }

    /// Makes a whole start tag of the last root, if `name` is its name.
    #[inline]
    pub fn recall_root(&mut self, name: u32) -> Option<()> {
        let (_, count) = self.kept_root.filter(|root| root.0 == name)?;
        self.recall(Spelled { name, prefix: NONE })?;
        self.tag.repeat_declarations(count);
        self.depth = 1;
        Some(())
    }

    /// Declaring a schema's namespaces takes as long as the rest of a small message, so the last root's are used again.
    fn keeps_root(&mut self) -> bool {
        let kept = self.kept_root.filter(|root| root.0 == self.element.name && self.attributes.is_empty());
        kept.inspect(|root| self.tag.repeat_declarations(root.1)).is_some()
    }

    #[inline(never)]
    fn finish_afresh(&mut self, names: &Names, limits: &Limits) -> Result<()> {
        let (schema, is_bare_root) = (names.schema(), self.depth == 1 && !self.has_prefixes);
        self.tag.drop_attributes();
        if is_bare_root {
            self.tag.scope.reset();
            self.tag.begin_known();
            self.kept_root = None;
            self.default_namespace.clear();
            let uri = names.uri_of(self.element.name);
            self.default_namespace.push_str(if schema.has_unqualified || uri == 1 { "" } else { names.uri(uri) });
        }
        // A type in no namespace can be named only where there is no default one.
        let is_default_taken = !self.has_prefixes && self.cast.is_some_and(|cast| names.uri_of(cast.1.name) == 0);
        self.spell(self.element, !is_default_taken, names, limits)?;
        if is_bare_root && schema.uris.count() <= FIRST_OWN_URI + MOST_DECLARED_AT_ROOT {
            for uri in
                (FIRST_OWN_URI..schema.uris.count()).map(|uri| schema.uris.get(uri)).filter(|uri| uri.name_count > 0)
            {
                self.spell(Spelled { name: uri.first_name, prefix: NONE }, !is_default_taken, names, limits)?;
            }
            let is_lasting = self.attributes.is_empty() && self.element.name < schema.locals.count();
            self.kept_root = is_lasting.then(|| (self.element.name, self.tag.declaration_count()));
        }
        if let Some((index, value)) = self.cast {
            // A prefix that was never declared is part of the local name (section 8.4.3).
            let (local, is_qualified) = (names.local(value.name), names.uri_of(value.name) != 0);
            if is_qualified || is_default_taken {
                let may_use_default = self.has_prefixes
                    || is_default_taken
                    || names.uri_of(value.name) == names.uri_of(self.element.name);
                self.spell(value, may_use_default, names, limits)?;
            }
            self.attributes[index].1 = self.tag.store(if is_qualified { &self.spelling } else { local });
        }
        for index in 0..self.attributes.len() {
            if names.uri_of(self.attributes[index].0.name) != 0 {
                self.spell(self.attributes[index].0, false, names, limits)?;
            }
        }
        // Now that the declarations are all there, the names can be looked up.
        let bookmark = self.look_up(self.element, Role::Element, !is_default_taken, names, limits)?;
        for index in 0..self.attributes.len() {
            let (name, value) = self.attributes[index];
            let bookmark = self.look_up(name, Role::Attribute, false, names, limits)?;
            self.tag.add_marked_attribute(&bookmark, value);
        }
        self.tag.return_to(&bookmark);
        Ok(())
    }

    /// Puts the qualified name in `spelling`, and returns the length of its prefix.
    fn qualify(&mut self, name: Spelled, may_use_default: bool, names: &Names) -> usize {
        let uri = names.uri_of(name.name);
        self.spelling.clear();
        match names.prefix(name.prefix).filter(|prefix| may_use_default || !prefix.is_empty()) {
            _ if uri == 0 => {}
            Some(prefix) => self.spelling.push_str(prefix),
            None if may_use_default && !self.has_prefixes && names.uri(uri) == self.default_namespace => {}
            None => match names.schema().uris.try_get(uri).filter(|usual| usual.prefix_end > usual.end) {
                Some(usual) => self.spelling.push_str(names.schema().text(usual.end, usual.prefix_end)),
                None => {
                    _ = write!(self.spelling, "ns{}", uri.saturating_sub(2 + u32::from(names.schema().is_informed)))
                }
            },
        }
        let length = self.spelling.len();
        self.spelling.extend([if length > 0 { ":" } else { "" }, names.local(name.name)]);
        length
    }

    /// The same, and declares the prefix if that is needed.
    fn spell(&mut self, name: Spelled, may_use_default: bool, names: &Names, limits: &Limits) -> Result<()> {
        let length = self.qualify(name, may_use_default, names);
        let spelling = core::mem::take(&mut self.spelling);
        let outcome = self.bind(
            Namespace { prefix: &spelling[..length], uri: names.uri(names.uri_of(name.name)) },
            false,
            limits,
        );
        self.spelling = spelling;
        outcome
    }

    fn look_up(
        &mut self,
        name: Spelled,
        role: Role,
        may_use_default: bool,
        names: &Names,
        limits: &Limits,
    ) -> Result<Bookmark> {
        self.qualify(name, may_use_default, names);
        let (uri, local) = (names.uri(names.uri_of(name.name)), names.local(name.name));
        let (bookmark, found) =
            self.tag.look_up(Spelling::copied(&self.spelling, &mut [0; Name::HEAD]), role, limits)?;
        if !found.is(uri, local) {
            return Err(error!(Malformed, "{} cannot be spelled with the prefixes of its tag", Quoted(local)));
        } else if role == Role::Attribute {
            found.check_for_attribute().map_err(|error| crate::Error::new(ErrorKind::Malformed, error.message()))?;
        }
        if found.length() > LONGEST_FREE_NAME {
            self.expansion += found.length();
        } else if SHORT_CUTS && (may_use_default || role == Role::Attribute) && name.name < MOST_MARKED {
            let marks = &mut self.marks[role as usize];
            marks.resize(marks.len().max(name.name as usize + 1), Mark::default());
            marks[name.name as usize] = Mark { prefix: name.prefix, bookmark };
            self.has_passing_marks |= self.has_prefixes || name.name >= names.schema().locals.count();
        }
        Ok(bookmark)
    }
}
