//! The value partitions, as an encoder needs them: from text to identifiers (section 7.3.3).

use alloc::vec::Vec;

use foldhash::fast::RandomState;

use crate::exi::arena::{Arena, Place};
use crate::exi::by_name::ByName;
use crate::exi::settings::Settings;
use crate::io::hash_index::HashIndex;
use crate::io::padded::Padded;

#[derive(Clone, Copy, Debug)]
struct Entry {
    place: Place,
    /// The name whose local partition has it, and its identifier there.
    owner: u32,
    local: u32,
}

pub enum Found {
    /// An identifier, and the size of its partition.
    Local(u64, u64),
    Global(u64, u64),
    No,
}

#[derive(Debug)]
pub struct ValueTable {
    pub arena: Arena,
    entries: Vec<Entry>,
    /// To the global identifier.
    index: HashIndex,
    hasher: RandomState,
    /// How many identifiers each local partition has given out.
    counts: ByName<u64>,
}

impl ValueTable {
    pub fn new(settings: &Settings) -> Self {
        let (entries, index, hasher, counts) = Default::default();
        Self { arena: Arena::new(settings), entries, index, hasher, counts }
    }

    #[inline]
    pub fn reset(&mut self) {
        if !self.entries.is_empty() {
            self.arena.reset();
            self.entries.clear();
            self.index.clear();
            self.counts.clear();
        }
    }

    #[cfg_attr(fast, inline(always))]
    pub fn size(&self) -> usize {
        self.arena.text.len() + 2 * size_of_val(&self.entries[..])
    }

    #[cfg_attr(fast, inline(always))]
    pub fn hash(&self, text: Padded<'_>) -> u32 {
        text.hash(&self.hasher)
    }

    #[cfg_attr(fast, inline(always))]
    fn text(&self, entry: Entry) -> Padded<'_> {
        let span = self.arena.span(entry.place);
        Padded::within(self.arena.text.as_bytes(), span.start as usize, span.end as usize)
    }

    #[cfg_attr(fast, inline(always))]
    pub fn find(&self, name: u32, text: Padded<'_>, hash: u32) -> Found {
        let Some(id) = self.index.find(
            hash,
            #[cfg_attr(fast, inline(always))]
            |id| text.is(self.text(self.entries[id as usize])),
        ) else {
            return Found::No;
        };
        let entry = self.entries[id as usize];
        match self.counts.get(name).filter(|_| entry.owner == name) {
            // A value is less than 2^32 behind its partition's count, so its low bits are enough.
            Some(&count) => Found::Local(count - u64::from((count as u32).wrapping_sub(entry.local)), count),
            None => Found::Global(id.into(), self.entries.len() as u64),
        }
    }

    /// With `is_new` false, `text` takes an identifier, and is still found under the one that it has.
    #[cfg_attr(fast, inline(always))]
    pub fn add(&mut self, name: u32, text: &str, hash: u32, is_new: bool) {
        self.arena.tidy();
        let start = self.arena.text.len();
        self.arena.text.push_str(text);
        let ((place, id), owner) = (self.arena.close(start), self.counts.place(name, |count| *count = 0));
        let entry = Entry { place, owner: name, local: self.counts[owner] as u32 };
        self.counts[owner] += 1;
        if let Some(&old) = self.entries.get(id) {
            self.index.remove(self.hash(self.text(old)), id as u32);
            self.arena.retire(old.place);
            self.entries[id] = entry;
        } else {
            self.entries.push(entry);
        }
        if is_new {
            self.index.insert(hash, id as u32);
        }
    }
}
