//! Works out which language a document is in.

use alloc::vec::Vec;

use super::wire::IS_VALUE;
use crate::dict::Dictionary;
use crate::dict::tables::Tables;
use crate::event::Name;

/// A public identifier, from a header or a DOCTYPE.
#[derive(Clone, Copy, Debug)]
pub enum Id<'a> {
    Number(u32),
    String(&'a str),
}

impl Id<'_> {
    pub fn names(self, tables: &Tables) -> bool {
        match self {
            Self::Number(number) => tables.has_id_number(number),
            Self::String(string) => tables.has_id_string(string),
        }
    }

    pub fn find(self, catalog: &[Dictionary]) -> Option<&Dictionary> {
        match self {
            Self::Number(number) => catalog.iter().rfind(|dictionary| dictionary.tables().has_id_number(number)),
            Self::String("") => None,
            Self::String(string) => catalog.iter().rfind(|dictionary| dictionary.tables().has_id_string(string)),
        }
    }
}

/// Names sort by version, so the last that fits is the newest.
pub fn by_root<'a>(catalog: &'a [Dictionary], root: &Name) -> Option<&'a Dictionary> {
    catalog.iter().rfind(|dictionary| dictionary.tables().has_root(root))
}

/// A token's page and number, in the tag or the attribute code space.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Code {
    Tag(u8, u8),
    Attribute(u8, u8),
}

/// The tokens of a document that was read with no dictionary.
#[derive(Debug, Default)]
pub struct TokensSeen {
    first: Option<Code>,
    sorted: Vec<Code>,
}

impl TokensSeen {
    pub fn clear(&mut self) {
        self.first = None;
        self.sorted.clear();
    }

    pub fn add(&mut self, code: Code) {
        self.first.get_or_insert(code);
        if let Err(place) = self.sorted.binary_search(&code) {
            self.sorted.insert(place, code);
        }
    }

    /// The languages that have all these tokens. First come those that have no number to name themselves by.
    pub fn fitting(&self, catalog: &[Dictionary]) -> Vec<Dictionary> {
        let fits = |tables: &Tables| {
            let has = |code: &Code| match *code {
                Code::Tag(page, token) => tables.tag(page, token).is_some(),
                Code::Attribute(page, token) if token & IS_VALUE == 0 => tables.attribute(page, token).is_some(),
                Code::Attribute(page, token) => tables.value(page, token).is_some(),
            };
            let Some(Code::Tag(page, token)) = self.first else { return false };
            let root = tables.profile.root;
            self.sorted.iter().all(has)
                && (root.is_empty() || tables.tag(page, token).is_some_and(|tag| tag.name == root))
        };
        let mut fitting: Vec<_> = catalog.iter().filter(|dictionary| fits(dictionary.tables())).cloned().collect();
        fitting.sort_by_key(|dictionary| {
            (dictionary.public_id_number().is_some(), dictionary.tables().profile.root.is_empty())
        });
        fitting
    }
}
