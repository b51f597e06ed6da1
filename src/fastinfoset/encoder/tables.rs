//! The vocabulary tables as the encoder keeps them, and strings as an index or a literal (X.891 C.13).

use crate::error::Result;
use crate::event::run::Run;
use crate::fastinfoset::vocabulary::{BUILT_IN, Surrogate, Vocabulary};
use crate::fastinfoset::wire::{self, IS_INDEX, TABLE_CAPACITY, TABLES, Table};
use crate::io::Buffer;
use crate::io::interner::{Absent, Interner};
use crate::limits::Limits;

/// What the decoder counts for an entry, beside its text.
const ENTRY_SIZE: usize = 8;

/// The tables of strings, then those of element and attribute names.
const LISTS: usize = TABLES.len() + 2;

#[derive(Debug, Default)]
pub struct Tables {
    lists: [Interner; LISTS],
    /// What a decoder will count against its limit.
    size: usize,
    /// The counts and the size that each document starts with.
    initial: ([usize; LISTS], usize),
}

fn key(surrogate: Surrogate) -> [[u8; 4]; 3] {
    surrogate.map(u32::to_le_bytes)
}

impl Tables {
    pub fn new(vocabulary: &Vocabulary<'_>) -> Self {
        let mut tables = Self::default();
        let listed = TABLES
            .iter()
            .zip(&vocabulary.strings)
            .flat_map(|(&table, texts)| texts.iter().map(move |&text| (table, text)));
        for (table, text) in BUILT_IN.into_iter().chain(listed) {
            tables.lists[table as usize].push(text.as_bytes());
            tables.size += ENTRY_SIZE + text.len() * if table == Table::Alphabets { 13 } else { 1 };
        }
        for (list, names) in tables.lists[TABLES.len()..].iter_mut().zip(&vocabulary.names) {
            names.iter().for_each(|&name| list.push(key(name).as_flattened()));
            tables.size += size_of_val(&names[..]);
        }
        tables.initial = (tables.lists.each_ref().map(Interner::count), tables.size);
        tables
    }

    /// A decoder has to hold even the entries that a document starts with.
    pub fn check_size(&self, limits: &Limits) -> Result<()> {
        limits.check_table(self.size)
    }

    pub fn reset(&mut self) {
        self.lists.iter_mut().zip(self.initial.0).for_each(|(list, count)| list.truncate(count));
        self.size = self.initial.1;
    }

    #[cfg_attr(fast, inline(always))]
    pub fn find<'a>(&self, table: Table, text: impl Into<Run<'a>>) -> core::result::Result<u32, Absent> {
        self.lists[table as usize].find(text.into().padded())
    }

    /// Adds a value if there is room. Values may take a third of the limit, so that names have the rest.
    #[cfg_attr(fast, inline(always))]
    pub fn offer(&mut self, table: Table, text: Run<'_>, absent: Absent, limits: &Limits) -> bool {
        let (list, size) = (&mut self.lists[table as usize], self.size + text.length() + ENTRY_SIZE);
        let has_room = list.count() < TABLE_CAPACITY && size <= limits.table_size() / 3;
        if has_room {
            list.add(text.padded(), absent);
            self.size = size;
        }
        has_room
    }

    /// Adds what a decoder always adds, unless the table is full. Returns its index.
    fn require(&mut self, list: usize, (text, size): (&[u8], usize), limits: &Limits) -> Result<Option<u32>> {
        let list = &mut self.lists[list];
        if list.count() >= TABLE_CAPACITY {
            return Ok(None);
        }
        list.push(text);
        self.size += size;
        let index = list.count() as u32 - 1;
        self.check_size(limits).map(|()| Some(index))
    }

    /// Writes an identifying string, which is not empty, and returns its index. `may_refer` is asked before an index.
    pub fn identifier(
        &mut self,
        table: Table,
        text: &str,
        may_refer: impl FnOnce() -> bool,
        limits: &Limits,
        out: &mut Buffer,
    ) -> Result<Option<u32>> {
        limits.check_name(text.len())?;
        let known = self.find(table, text).ok();
        if let Some(index) = known.filter(|_| may_refer()) {
            wire::write_index2(IS_INDEX, index, out);
            return Ok(known);
        }
        wire::write_octets(text.as_bytes(), out);
        self.require(table as usize, (text.as_bytes(), text.len() + ENTRY_SIZE), limits).map(|index| known.or(index))
    }

    pub fn find_name(&self, is_attribute: bool, surrogate: Surrogate) -> Option<u32> {
        self.lists[TABLES.len() + usize::from(is_attribute)].find(key(surrogate).as_flattened()).ok()
    }

    /// `None` is a name with a part that its table had no room for. It takes an index that is never used.
    pub fn add_name(
        &mut self,
        is_attribute: bool,
        surrogate: Option<Surrogate>,
        limits: &Limits,
    ) -> Result<Option<u32>> {
        let key = key(surrogate.unwrap_or_default());
        let index = self.require(
            TABLES.len() + usize::from(is_attribute),
            (key.as_flattened(), size_of::<Surrogate>()),
            limits,
        )?;
        Ok(surrogate.and(index))
    }
}
