//! The grammars and names that are known before a stream starts.

pub(crate) mod builder;
pub(crate) mod built_in;
pub(crate) mod datatype;
mod file;
pub(crate) mod records;
pub(crate) mod terminal;

use alloc::borrow::Cow;
#[cfg(not(target_has_atomic = "ptr"))]
use alloc::rc::Rc as Shared;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc as Shared;
use alloc::vec::Vec;
use core::fmt;

use self::builder::{Builder, Vocabulary};
use self::records::{Counter, Datatype, Local, Production, State, Table, Text, Uri};
use crate::error::Result;

pub const XSD_NAMESPACE: &str = "http://www.w3.org/2001/XMLSchema";
/// Appendix D.1.
pub const XSI_URI: u32 = 2;
pub const FIRST_OWN_URI: u32 = 4;

/// Every schema starts with these states: content that can only end, and a start tag before such content;
/// then those of sections 8.5.1 and 8.5.2.
pub const ONLY_END: u32 = 0;
pub const EMPTY_TYPE: u32 = 1;
pub const DOCUMENT_END: u32 = 2;
pub const DOCUMENT: u32 = 3;
pub const FRAGMENT: u32 = 4;

/// An XML Schema, as the grammars that EXI makes of it.
///
/// It never changes, a clone costs nothing, and any number of codecs on any threads may share one. The `xsd` module
/// makes one from XSD files.
///
/// ```
/// use binxml::exi::Schema;
///
/// let compiled: Vec<u8> = Schema::built_in().to_bytes();
/// assert!(Schema::from_bytes(&compiled).is_ok());
/// assert!(Schema::from_bytes(&compiled[1..]).is_err());
/// ```
#[derive(Clone)]
pub struct Schema(pub(crate) Shared<Tables>);

#[derive(Clone, Debug, Default)]
pub(crate) struct Tables {
    /// False for the tables of a stream that has no schema.
    pub is_informed: bool,
    /// Some elements are in no namespace, so a default namespace would have to be taken away again and again.
    pub has_unqualified: bool,
    pub uris: Table<Uri, 5>,
    pub locals: Table<Local, 7>,
    pub states: Table<State, 4>,
    pub productions: Table<Production, 3>,
    pub counters: Table<Counter, 7>,
    pub datatypes: Table<Datatype, 9>,
    pub items: Table<Text, 2>,
    pub text: Cow<'static, str>,
    /// The numbers of those two names.
    pub xsi_type: u32,
    pub xsi_nil: u32,
}

impl Schema {
    /// Just the types that XML Schema has built in, for `xsi:type` to name.
    pub fn built_in() -> Self {
        Builder::new(&Vocabulary::default(), true).finish()
    }

    /// Loads what [`to_bytes`](Self::to_bytes) or `binxml schema compile` wrote.
    ///
    /// # Errors
    /// [`Schema`](crate::ErrorKind::Schema) if the bytes are anything else, are damaged, or are of a later version.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        file::read_copy(bytes).map(Self::new)
    }

    /// The same, for bytes from `include_bytes!`. They are used where they are, and take no heap.
    ///
    /// # Errors
    /// As for [`from_bytes`](Self::from_bytes).
    pub fn from_static(bytes: &'static [u8]) -> Result<Self> {
        file::read_in_place(bytes).map(Self::new)
    }

    /// Whether `bytes` start as a compiled schema does.
    pub fn is_compiled(bytes: &[u8]) -> bool {
        bytes.starts_with(&file::MAGIC)
    }

    /// The compiled form, which `spec/compiled-schema.md` describes.
    pub fn to_bytes(&self) -> Vec<u8> {
        file::write(&self.0)
    }

    pub(crate) fn new(tables: Tables) -> Self {
        Self(Shared::new(tables))
    }

    pub(crate) fn none() -> Self {
        // A bare build refuses to work with it.
        if super::IS_WHOLE {
            Builder::new(&Vocabulary::default(), false).finish()
        } else {
            Self::new(Tables::default())
        }
    }

    pub(crate) fn is(&self, other: &Self) -> bool {
        Shared::ptr_eq(&self.0, &other.0)
    }

    /// Whether it says no more than [`built_in`](Self::built_in).
    pub(crate) fn is_built_in(&self) -> bool {
        self.0.uris.count() == FIRST_OWN_URI && self.0.uris.get(0).name_count == 0
    }
}

impl fmt::Debug for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let namespaces: Vec<_> = (FIRST_OWN_URI..self.0.uris.count()).map(|uri| self.0.uri(uri)).collect();
        f.debug_struct("Schema").field("namespaces", &namespaces).finish_non_exhaustive()
    }
}

impl Tables {
    #[cfg_attr(fast, inline(always))]
    pub fn text(&self, start: u32, end: u32) -> &str {
        &self.text[Text { start, end }.range()]
    }

    #[cfg_attr(fast, inline(always))]
    pub fn item(&self, index: u32) -> &str {
        &self.text[self.items.get(index).range()]
    }

    #[inline]
    pub fn find_item(&self, items: core::ops::Range<u32>, text: &str) -> Option<u32> {
        let is_it = |&item: &records::Packed<2>| {
            let range = Text::from(item).range();
            range.len() == text.len() && crate::io::scan::same_bytes(&self.text.as_bytes()[range], text.as_bytes())
        };
        Some(items.start + self.items.0[items.start as usize..items.end as usize].iter().position(is_it)? as u32)
    }

    pub fn uri(&self, uri: u32) -> &str {
        let Uri { start, end, .. } = self.uris.get(uri);
        self.text(start, end)
    }

    pub fn local(&self, name: u32) -> &str {
        let Local { start, end, .. } = self.locals.get(name);
        self.text(start, end)
    }

    pub fn find_uri(&self, text: &str) -> Option<u32> {
        let fixed = FIRST_OWN_URI.min(self.uris.count());
        (0..fixed)
            .find(|&uri| self.uri(uri) == text)
            .or_else(|| search(fixed, self.uris.count(), text, |uri| self.uri(uri)))
    }

    pub fn find_local(&self, uri: u32, text: &str) -> Option<u32> {
        let Uri { first_name, name_count, .. } = self.uris.try_get(uri)?;
        search(first_name, first_name + name_count, text, |name| self.local(name))
    }

    pub fn find(&self, uri: &str, local: &str) -> Option<u32> {
        self.find_local(self.find_uri(uri)?, local)
    }
}

fn search<'a>(mut low: u32, mut high: u32, wanted: &str, text: impl Fn(u32) -> &'a str) -> Option<u32> {
    while low < high {
        let middle = low.midpoint(high);
        match text(middle).cmp(wanted) {
            core::cmp::Ordering::Less => low = middle + 1,
            core::cmp::Ordering::Equal => return Some(middle),
            core::cmp::Ordering::Greater => high = middle,
        }
    }
    None
}
