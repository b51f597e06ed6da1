//! From the text of a name to its numbers in the string table.

use alloc::vec::Vec;

use crate::io::interner::Interner;

#[derive(Clone, Copy)]
pub enum Partition {
    Uris,
    Locals(u32),
    Prefixes(u32),
}

/// From text to the numbers of what a stream has added.
#[derive(Debug, Default)]
pub struct NameIndex {
    pub keys: Interner,
    pub numbers: Vec<u32>,
    pub key: Vec<u8>,
}

impl NameIndex {
    #[inline]
    pub fn clear(&mut self) {
        if !self.numbers.is_empty() {
            self.keys.truncate(0);
            self.numbers.clear();
        }
    }

    pub fn set_key(&mut self, partition: Partition, text: &str) {
        let lead = match partition {
            Partition::Uris => u32::MAX,
            Partition::Locals(uri) => uri << 1,
            Partition::Prefixes(uri) => uri << 1 | 1,
        };
        self.key.clear();
        self.key.extend(lead.to_le_bytes());
        self.key.extend_from_slice(text.as_bytes());
    }

    pub fn find(&mut self, partition: Partition, text: &str) -> Option<u32> {
        self.set_key(partition, text);
        self.keys.find(&self.key[..]).ok().map(|key| self.numbers[key as usize])
    }

    pub fn add(&mut self, partition: Partition, text: &str, number: u32) -> u32 {
        self.set_key(partition, text);
        self.keys.push(&self.key);
        self.numbers.push(number);
        number
    }
}

/// A name that is in the table, and if prefixes are kept, whose prefix is declared.
#[derive(Clone, Copy, Debug, Default)]
pub struct Known {
    /// Of the context that this holds in, or [`ANY_CONTEXT`].
    pub stamp: u64,
    pub scope_version: u64,
    pub name: u32,
    pub uri: u32,
    /// The compact identifier.
    pub prefix: u32,
}

pub const ANY_CONTEXT: u64 = u64::MAX;
