//! Counts the strings of a document, and chooses those that make it smaller in a table (WAP-192 section 5.7).

use alloc::vec::Vec;

use crate::io::interner::Interner;
use crate::io::padded::Padded;
use crate::io::sort;
use crate::wbxml::wire::integer_length;

/// What a string costs to keep count of, beside its bytes.
const ENTRY_SIZE: usize = 32;

#[derive(Clone, Copy, Debug)]
struct Entry {
    /// How often it could be a reference in place of an inline string.
    uses: u32,
    /// How often it is a name, which has to be in the table.
    name_uses: u32,
    offset: Option<u32>,
}

#[derive(Debug, Default)]
pub struct StringTable {
    /// Every string that has been counted, in the document's charset.
    texts: Interner,
    entries: Vec<Entry>,
    /// The size of the table if it held only the names.
    pub names_size: usize,
    order: Vec<u32>,
    pub bytes: Vec<u8>,
}

impl StringTable {
    pub fn clear(&mut self) {
        self.texts.truncate(0);
        self.entries.clear();
        self.bytes.clear();
        self.names_size = 0;
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// The memory that the counting takes.
    #[inline]
    pub fn size(&self) -> usize {
        self.texts.size() + self.entries.len() * ENTRY_SIZE
    }

    #[inline]
    pub fn text(&self, id: u32) -> Padded<'_> {
        self.texts.padded(id)
    }

    #[inline]
    pub fn offset(&self, id: u32) -> Option<u32> {
        self.entries[id as usize].offset
    }

    /// The id of `text`. A new one is added only if `may_add`.
    #[cfg_attr(fast, inline(always))]
    pub fn intern(&mut self, text: Padded<'_>, may_add: bool) -> Option<u32> {
        match self.texts.find(text) {
            Ok(id) => Some(id),
            Err(absent) if may_add => {
                self.entries.push(Entry { uses: 0, name_uses: 0, offset: None });
                Some(self.texts.add(text, absent))
            }
            Err(_) => None,
        }
    }

    #[inline]
    pub fn count_use(&mut self, id: u32) {
        let entry = &mut self.entries[id as usize];
        entry.uses = entry.uses.saturating_add(1);
    }

    /// `unit` is the size of a terminator.
    #[inline]
    pub fn count_name(&mut self, id: u32, unit: usize) {
        let entry = &mut self.entries[id as usize];
        if entry.name_uses == 0 {
            self.names_size += self.texts.get(id).len() + unit;
        }
        entry.name_uses = entry.name_uses.saturating_add(1);
    }

    /// Lays the table out in `bytes`, which grow to `most` at most unless the names need more.
    pub fn choose(&mut self, unit: usize, most: usize) {
        let Self { texts, entries, order, bytes, .. } = self;
        let size = |id: u32| (texts.get(id).len() + unit) as u64;
        let references = |entry: &Entry| u64::from(entry.uses) + u64::from(entry.name_uses);
        order.clear();
        order.extend((0..).zip(&*entries).filter(|(_, entry)| entry.name_uses > 0 || entry.uses > 1).map(|(id, _)| id));
        // Small offsets take fewer bytes, and go to the strings that have the most references for their size.
        sort::by(order, |&left_id, &right_id| {
            let (left, right) = (&entries[left_id as usize], &entries[right_id as usize]);
            (references(right) * size(left_id)).cmp(&(references(left) * size(right_id))).then(left_id.cmp(&right_id))
        });
        let mut room = most.saturating_sub(self.names_size) as u64;
        for &id in &*order {
            let entry = &mut entries[id as usize];
            let (offset, uses) = (bytes.len() as u32, u64::from(entry.uses));
            if entry.name_uses == 0 {
                if uses * size(id) <= size(id) + uses * integer_length(offset) as u64 || size(id) > room {
                    continue;
                }
                room -= size(id);
            }
            entry.offset = Some(offset);
            bytes.extend_from_slice(texts.get(id));
            bytes.resize(bytes.len() + unit, 0);
        }
    }
}
