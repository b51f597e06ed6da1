//! A dictionary as the tables that a document starts with (X.891 section 7.2).
//!
//! Stored documents depend on every index that this gives, so the way it is made can never change.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::wire::{TABLES, Table};
use crate::dict::Dictionary;
use crate::dict::tables::Tables;
use crate::event::chars::XML_NAMESPACE;
use crate::event::scope::declared_prefix;

/// Starts the URI of a vocabulary that gives none. Its name and a checksum of its tables follow.
const MADE_URI: &str = "urn:x-binxml:";

/// The entries that every document has.
pub const BUILT_IN: [(Table, &str); 2] = [(Table::Prefixes, "xml"), (Table::Namespaces, XML_NAMESPACE)];

/// The indexes of a prefix, a namespace and a local name, each plus one. Zero is none.
pub type Surrogate = [u32; 3];

pub const SURROGATE_TABLES: [Table; 3] = [Table::Prefixes, Table::Namespaces, Table::LocalNames];

/// The entries after the built-in ones.
#[derive(Debug, Default)]
pub struct Vocabulary<'a> {
    /// By [`Table`].
    pub strings: [Vec<&'a str>; TABLES.len()],
    /// Elements, then attributes.
    pub names: [Vec<Surrogate>; 2],
    /// The first index of each string, plus one.
    indexes: BTreeMap<(usize, &'a str), u32>,
}

impl<'a> Vocabulary<'a> {
    pub fn of(dictionary: &'a Dictionary) -> Self {
        let (tables, mut vocabulary) = (dictionary.tables(), Self::default());
        vocabulary.indexes.extend(BUILT_IN.map(|(table, text)| ((table as usize, text), 1)));
        if !tables.profile.has_vocabulary {
            vocabulary.add_pages(tables);
        }
        for &(table, text) in tables.vocabulary_strings.iter() {
            vocabulary.push(table, tables.str(text));
        }
        for name in tables.vocabulary_names.iter() {
            let surrogate = vocabulary.surrogate(tables.str(name.namespace), tables.str(name.qualified));
            vocabulary.names[usize::from(name.is_attribute)].push(surrogate);
        }
        vocabulary
    }

    fn push(&mut self, table: Table, text: &'a str) -> u32 {
        let strings = &mut self.strings[table as usize];
        strings.push(text);
        let index = strings.len() + BUILT_IN.iter().filter(|entry| entry.0 == table).count();
        *self.indexes.entry((table as usize, text)).or_insert(index as u32)
    }

    fn intern(&mut self, table: Table, text: &'a str) -> u32 {
        match self.indexes.get(&(table as usize, text)) {
            _ if text.is_empty() => 0,
            Some(&index) => index,
            None => self.push(table, text),
        }
    }

    fn surrogate(&mut self, namespace: &'a str, qualified: &'a str) -> Surrogate {
        let (prefix, local) = qualified.split_once(':').unwrap_or(("", qualified));
        [
            self.intern(Table::Prefixes, prefix),
            self.intern(Table::Namespaces, namespace),
            self.intern(Table::LocalNames, local),
        ]
    }

    /// What the tokens for WBXML say, in their order.
    fn add_pages(&mut self, tables: &'a Tables) {
        let tags = tables
            .tags
            .iter()
            .map(|tag| (0, tables.str(tables.pages[usize::from(tag.page)].namespace), tables.str(tag.name)));
        let attributes = tables.attributes.iter().map(|start| (1, "", tables.str(start.name)));
        let mut seen = BTreeSet::new();
        for (list, namespace, qualified) in tags.chain(attributes).filter(|name| declared_prefix(name.2).is_none()) {
            let surrogate =
                self.surrogate(if qualified.starts_with("xml:") { XML_NAMESPACE } else { namespace }, qualified);
            // A token does not say what its prefix stands for.
            if (surrogate[0] == 0 || surrogate[1] != 0) && seen.insert((list, surrogate)) {
                self.names[list].push(surrogate);
            }
        }
        for start in tables.attributes.iter() {
            let is_declaration = declared_prefix(tables.str(start.name)).is_some();
            self.intern(
                if is_declaration { Table::Namespaces } else { Table::AttributeValues },
                tables.str(start.prefix),
            );
        }
        tables.values.iter().for_each(|value| _ = self.intern(Table::AttributeValues, tables.str(value.text)));
        tables.extensions.iter().for_each(|value| _ = self.intern(Table::Chunks, tables.str(value.text)));
    }

    /// FNV-1a.
    fn checksum(&self) -> u32 {
        let strings =
            self.strings.iter().flat_map(|table| table.iter().flat_map(|text| text.bytes().chain([0])).chain([1]));
        let names = self
            .names
            .iter()
            .flat_map(|list| list.as_flattened().iter().flat_map(|index| index.to_be_bytes()).chain([0xFF]));
        strings.chain(names).fold(0x811C_9DC5, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
    }

    pub fn uri(&self, dictionary: &Dictionary) -> String {
        match dictionary.tables().str(dictionary.tables().profile.vocabulary_uri) {
            "" => format!("{MADE_URI}{}:{:08x}", name_in_uri(dictionary), self.checksum()),
            given => given.into(),
        }
    }
}

fn name_in_uri(dictionary: &Dictionary) -> String {
    dictionary
        .name()
        .chars()
        .filter(|&character| character.is_ascii_alphanumeric() || "-_.".contains(character))
        .collect()
}

/// A quick test, which spares making the vocabulary of every dictionary in a catalog.
pub fn may_have_uri(dictionary: &Dictionary, uri: &str) -> bool {
    match dictionary.tables().str(dictionary.tables().profile.vocabulary_uri) {
        "" => uri.strip_prefix(MADE_URI).and_then(|rest| rest.split(':').next()) == Some(&name_in_uri(dictionary)),
        given => given == uri,
    }
}

/// The URI that documents name `dictionary` by.
///
/// It is the one in the dictionary's file. If that gives none, it is made from the dictionary's name and content,
/// so that a document is never read with a dictionary that has changed.
pub fn vocabulary_uri(dictionary: &Dictionary) -> String {
    Vocabulary::of(dictionary).uri(dictionary)
}
