//! The partitions for namespaces, prefixes and local names (section 7.3.1).
//!
//! Names and prefixes are numbered across all namespaces. The schema's names come first.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::schema::records::Uri;
use super::schema::{Schema, Tables};
use crate::error::{Escaped, Result};
use crate::event::stored::Span;
use crate::limits::Limits;

/// Appendix D.2: the prefixes of the first three namespaces.
pub const INITIAL_PREFIXES: [&str; 3] = ["", "xml", "xsi"];
/// What an entry counts for against the limit, beside its text.
const OVERHEAD: usize = 32;
/// Each use of a name or namespace that is longer than this counts as expansion.
pub const LONGEST_FREE_NAME: usize = 192;

#[derive(Debug, Default)]
struct Partition {
    uri: Span,
    /// The schema's names in this namespace.
    first_fixed: u32,
    fixed_count: u32,
    locals: Vec<u32>,
    prefixes: Vec<u32>,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    text: Span,
    uri: u32,
    /// Its compact identifier.
    index: u32,
}

#[derive(Debug)]
pub struct Names {
    schema: Schema,
    text: String,
    /// Those from `uri_count` on are kept for their memory.
    partitions: Vec<Partition>,
    uri_count: u32,
    locals: Vec<Entry>,
    prefixes: Vec<Entry>,
    /// Of all that the stream has added.
    size: usize,
}

impl Names {
    pub fn new(schema: Schema) -> Self {
        let partition =
            |uri: Uri| Partition { first_fixed: uri.first_name, fixed_count: uri.name_count, ..Partition::default() };
        let partitions = schema.0.uris.iter().map(partition).collect();
        let mut names = Self {
            schema,
            text: String::new(),
            partitions,
            uri_count: 0,
            locals: Vec::new(),
            prefixes: Vec::new(),
            size: 0,
        };
        names.start_afresh();
        names
    }

    #[inline]
    pub fn reset(&mut self) {
        if self.size > 0 {
            self.start_afresh();
        }
    }

    fn start_afresh(&mut self) {
        self.text.clear();
        self.locals.clear();
        self.prefixes.clear();
        self.uri_count = self.schema.0.uris.count();
        for partition in &mut self.partitions[..self.uri_count as usize] {
            partition.locals.clear();
            partition.prefixes.clear();
        }
        for (uri, prefix) in (0..self.uri_count).zip(INITIAL_PREFIXES) {
            let text = self.store(prefix);
            self.push_prefix(uri, text);
        }
        self.size = 0;
    }

    #[cfg_attr(fast, inline(always))]
    pub fn schema(&self) -> &Tables {
        &self.schema.0
    }

    fn store(&mut self, text: &str) -> Span {
        self.text.push_str(text);
        Span::new(self.text.len() - text.len(), self.text.len())
    }

    fn admit(&mut self, text: &str, limits: &Limits) -> Result<Span> {
        self.size += text.len() + OVERHEAD;
        limits.check_name(text.len())?;
        limits.check_table(self.size)?;
        Ok(self.store(text))
    }

    pub fn uri_count(&self) -> u32 {
        self.uri_count
    }

    pub fn uri(&self, uri: u32) -> &str {
        if uri < self.schema().uris.count() {
            self.schema().uri(uri)
        } else {
            &self.text[self.partitions[uri as usize].uri.range()]
        }
    }

    pub fn add_uri(&mut self, text: &str, limits: &Limits) -> Result<u32> {
        let text = self.admit(text, limits)?;
        if self.partitions.len() == self.uri_count as usize {
            self.partitions.push(Partition::default());
        }
        let partition = &mut self.partitions[self.uri_count as usize];
        partition.uri = text;
        partition.locals.clear();
        partition.prefixes.clear();
        self.uri_count += 1;
        Ok(self.uri_count - 1)
    }

    pub fn local_count(&self, uri: u32) -> u32 {
        let partition = &self.partitions[uri as usize];
        partition.fixed_count + partition.locals.len() as u32
    }

    /// The name with this compact identifier.
    pub fn name_at(&self, uri: u32, index: u64) -> Option<u32> {
        let partition = &self.partitions[uri as usize];
        match index.checked_sub(partition.fixed_count.into()) {
            None => Some(partition.first_fixed + index as u32),
            Some(index) => partition.locals.get(usize::try_from(index).ok()?).copied(),
        }
    }

    #[cfg_attr(fast, inline(always))]
    fn added(&self, name: u32) -> Option<&Entry> {
        self.locals.get(name.wrapping_sub(self.schema().locals.count()) as usize)
    }

    /// The compact identifier of a name.
    pub fn index_of(&self, name: u32) -> u32 {
        self.added(name)
            .map_or_else(|| name - self.partitions[self.uri_of(name) as usize].first_fixed, |entry| entry.index)
    }

    #[cfg_attr(fast, inline(always))]
    pub fn uri_of(&self, name: u32) -> u32 {
        self.added(name).map_or_else(|| self.schema().locals.get(name).uri, |entry| entry.uri)
    }

    pub fn local(&self, name: u32) -> &str {
        self.added(name).map_or_else(|| self.schema().local(name), |entry| &self.text[entry.text.range()])
    }

    pub fn add_local(&mut self, uri: u32, text: &str, limits: &Limits) -> Result<u32> {
        let (text, index) = (self.admit(text, limits)?, self.local_count(uri));
        let name = self.schema().locals.count() + self.locals.len() as u32;
        self.locals.push(Entry { text, uri, index });
        self.partitions[uri as usize].locals.push(name);
        Ok(name)
    }

    /// The prefixes of a namespace, by their compact identifiers.
    #[cfg_attr(fast, inline(always))]
    pub fn prefixes(&self, uri: u32) -> &[u32] {
        &self.partitions[uri as usize].prefixes
    }

    pub fn prefix(&self, prefix: u32) -> Option<&str> {
        self.prefixes.get(prefix as usize).map(|entry| &self.text[entry.text.range()])
    }

    pub fn uri_of_prefix(&self, prefix: u32) -> u32 {
        self.prefixes[prefix as usize].uri
    }

    pub fn add_prefix(&mut self, uri: u32, text: &str, limits: &Limits) -> Result<u32> {
        let text = self.admit(text, limits)?;
        Ok(self.push_prefix(uri, text))
    }

    fn push_prefix(&mut self, uri: u32, text: Span) -> u32 {
        let (prefix, partition) = (self.prefixes.len() as u32, &mut self.partitions[uri as usize].prefixes);
        self.prefixes.push(Entry { text, uri, index: partition.len() as u32 });
        partition.push(prefix);
        prefix
    }

    /// `{namespace}local`.
    pub fn display(&self, name: u32) -> impl fmt::Display {
        Expanded(self.uri(self.uri_of(name)), self.local(name))
    }
}

/// A namespace and a local name, for people.
pub struct Expanded<'a>(pub &'a str, pub &'a str);

impl fmt::Display for Expanded<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.0.is_empty() {
            write!(f, "{{{}}}", Escaped(self.0))?;
        }
        write!(f, "{}", Escaped(self.1))
    }
}
