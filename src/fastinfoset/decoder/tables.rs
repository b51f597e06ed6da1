//! The vocabulary tables as the decoder keeps them (X.891 section 8).

use alloc::string::String;
use alloc::vec::Vec;

use crate::error::{Error, Result, error};
use crate::event::stored::Span;
use crate::fastinfoset::alphabet::Alphabet;
use crate::fastinfoset::vocabulary::{BUILT_IN, Surrogate, Vocabulary};
use crate::fastinfoset::wire::{TABLE_CAPACITY, TABLES, Table};
use crate::limits::Limits;

#[derive(Debug, Default)]
pub struct Strings {
    pub text: String,
    spans: Vec<Span>,
}

impl Strings {
    #[cfg_attr(fast, inline(always))]
    pub fn span(&self, index: u32) -> Option<Span> {
        self.spans.get(index as usize).copied()
    }

    pub fn get(&self, index: u32) -> Option<&str> {
        self.span(index).map(|span| &self.text[span.range()])
    }

    pub fn count(&self) -> usize {
        self.spans.len()
    }

    fn truncate(&mut self, count: usize) {
        self.spans.truncate(count);
        self.text.truncate(self.spans.last().map_or(0, |span| span.range().end));
    }
}

/// Appends the first `length` bytes of `text`. Copying a fixed number and cutting back is faster than a call.
#[cfg_attr(fast, inline(always))]
pub fn push_padded(out: &mut String, text: &str, length: usize) {
    match text.get(..32).filter(|_| length <= 32) {
        Some(block) => {
            let end = out.len() + length;
            out.push_str(block);
            out.truncate(end);
        }
        None => out.push_str(&text[..length]),
    }
}

/// The tables of strings, then those of element and attribute names.
const LISTS: usize = TABLES.len() + 2;

/// How full the tables are.
#[derive(Clone, Copy, Debug, Default)]
pub struct Level {
    counts: [usize; LISTS],
    size: usize,
}

#[derive(Debug, Default)]
pub struct Tables {
    strings: [Strings; TABLES.len()],
    names: [Vec<Surrogate>; 2],
    pub alphabets: Vec<Alphabet>,
    /// Bytes in the entries that the standard allows, and in those beyond.
    size: usize,
    excess: usize,
    /// A bit for each list that has missed an entry, and so can take no more.
    closed: u16,
    /// What the current item has done, in case it turns out to be incomplete.
    journal: Vec<Change>,
}

#[derive(Clone, Copy, Debug)]
enum Change {
    Added(u8),
    Closed(u8),
}

impl core::ops::Index<Table> for Tables {
    type Output = Strings;

    #[cfg_attr(fast, inline(always))]
    fn index(&self, table: Table) -> &Strings {
        &self.strings[table as usize]
    }
}

#[cold]
pub fn missing(what: &str, index: u32, count: usize) -> Error {
    error!(Malformed, "there is no entry {} in the table of {what}, which has {count}", u64::from(index) + 1)
}

impl Table {
    pub fn title(self) -> &'static str {
        let titles = [
            "alphabets",
            "algorithms",
            "prefixes",
            "namespaces",
            "local names",
            "other names",
            "other URIs",
            "attribute values",
            "chunks",
            "other strings",
        ];
        titles[self as usize]
    }
}

impl Tables {
    /// The entry at `index`, or the error that says there is none.
    #[cfg_attr(fast, inline(always))]
    pub fn span(&self, table: Table, index: u32) -> Result<Span> {
        self[table].span(index).ok_or_else(|| missing(table.title(), index, self[table].count()))
    }

    pub fn text(&self, table: Table, index: u32) -> Result<&str> {
        self.span(table, index).map(|span| &self[table].text[span.range()])
    }

    pub fn name(&self, is_attribute: bool, index: u32) -> Result<Surrogate> {
        let names = &self.names[usize::from(is_attribute)];
        names
            .get(index as usize)
            .copied()
            .ok_or_else(|| missing(if is_attribute { "attribute names" } else { "element names" }, index, names.len()))
    }

    pub fn name_count(&self, is_attribute: bool) -> usize {
        self.names[usize::from(is_attribute)].len()
    }

    /// Whether there is room for entry number `count` of `list`, which takes `size` bytes.
    ///
    /// Sun's encoder goes on adding to a table that is full, and refers to what it added. Those entries are kept
    /// within a budget of their own, since a sound encoder's literals would fill it too and are never referred to.
    #[cfg_attr(fast, inline(always))]
    fn admit(&mut self, list: usize, count: usize, size: usize, limits: &Limits) -> Result<bool> {
        if count < TABLE_CAPACITY && self.closed == 0 {
            limits.check_table(self.size + size)?;
            self.size += size;
        } else if !self.admit_rare(list, count, size, limits)? {
            return Ok(false);
        }
        self.journal.push(Change::Added(list as u8));
        Ok(true)
    }

    #[cold]
    fn admit_rare(&mut self, list: usize, count: usize, size: usize, limits: &Limits) -> Result<bool> {
        if self.closed >> list & 1 != 0 {
            return Ok(false);
        } else if count < TABLE_CAPACITY {
            limits.check_table(self.size + size)?;
            self.size += size;
        } else if self.size + self.excess + size <= limits.table_size() {
            self.excess += size;
        } else {
            self.close(list);
            return Ok(false);
        }
        Ok(true)
    }

    fn close(&mut self, list: usize) {
        if self.closed >> list & 1 == 0 {
            self.closed |= 1 << list;
            self.journal.push(Change::Closed(list as u8));
        }
    }

    /// Returns where the entry is, if it was kept.
    #[cfg_attr(fast, inline(always))]
    pub fn add(&mut self, table: Table, text: &str, limits: &Limits) -> Result<Option<Span>> {
        if !self.admit(table as usize, self[table].count(), text.len() + size_of::<Span>(), limits)? {
            return Ok(None);
        }
        let strings = &mut self.strings[table as usize];
        let span = Span::new(strings.text.len(), strings.text.len() + text.len());
        strings.text.push_str(text);
        strings.spans.push(span);
        Ok(Some(span))
    }

    /// Adds the first `length` bytes of `text`, unless a table is full. It is not journalled.
    #[cfg_attr(fast, inline(always))]
    pub fn add_usual(&mut self, table: Table, text: &str, length: usize, limits: &Limits) -> Option<Span> {
        let (strings, size) = (&mut self.strings[table as usize], self.size + length + size_of::<Span>());
        if strings.count() >= TABLE_CAPACITY || self.closed != 0 || size > limits.table_size() {
            return None;
        }
        let span = Span::new(strings.text.len(), strings.text.len() + length);
        push_padded(&mut strings.text, text, length);
        strings.spans.push(span);
        self.size = size;
        Some(span)
    }

    /// Undoes [`add_usual`](Self::add_usual), back to `count` entries.
    #[cold]
    pub fn take_back_usual(&mut self, table: Table, count: usize) {
        let strings = &mut self.strings[table as usize];
        let before = strings.text.len() + size_of_val(&strings.spans[..]);
        strings.truncate(count);
        self.size -= before - strings.text.len() - size_of_val(&strings.spans[..]);
    }

    /// `None` is a name whose parts were not all kept. Returns its index, if it was kept.
    pub fn add_name(&mut self, is_attribute: bool, name: Option<Surrogate>, limits: &Limits) -> Result<Option<u32>> {
        let (list, count) = (TABLES.len() + usize::from(is_attribute), self.names[usize::from(is_attribute)].len());
        match name {
            Some(name) if self.admit(list, count, size_of::<Surrogate>(), limits)? => {
                self.names[usize::from(is_attribute)].push(name)
            }
            Some(_) => return Ok(None),
            None => {
                self.close(list);
                return Ok(None);
            }
        }
        Ok(Some(count as u32))
    }

    /// What has been added so far stays.
    #[cfg_attr(fast, inline(always))]
    pub fn commit(&mut self) {
        self.journal.clear();
    }

    /// Undoes what has been added since.
    pub fn roll_back(&mut self) {
        while let Some(change) = self.journal.pop() {
            let (count, size) = match change {
                Change::Closed(list) => {
                    self.closed &= !(1 << list);
                    continue;
                }
                Change::Added(list) => match self.strings.get_mut(usize::from(list)) {
                    Some(strings) => {
                        let before = strings.text.len();
                        strings.truncate(strings.count() - 1);
                        (strings.count(), before - strings.text.len() + size_of::<Span>())
                    }
                    None => {
                        let names = &mut self.names[usize::from(list) - TABLES.len()];
                        names.pop();
                        (names.len(), size_of::<Surrogate>())
                    }
                },
            };
            *if count < TABLE_CAPACITY { &mut self.size } else { &mut self.excess } -= size;
        }
    }

    pub fn level(&self) -> Level {
        let count =
            |list: usize| self.strings.get(list).map_or_else(|| self.names[list - TABLES.len()].len(), Strings::count);
        Level { counts: core::array::from_fn(count), size: self.size }
    }

    /// Goes back to a level that was within the standard.
    pub fn return_to(&mut self, level: &Level) {
        self.strings.iter_mut().zip(level.counts).for_each(|(strings, count)| strings.truncate(count));
        self.names.iter_mut().zip(&level.counts[TABLES.len()..]).for_each(|(names, &count)| names.truncate(count));
        self.alphabets.truncate(level.counts[Table::Alphabets as usize]);
        (self.size, self.excess, self.closed) = (level.size, 0, 0);
        self.commit();
    }

    /// Starts again with the built-in entries and those of `vocabulary`.
    pub fn load(&mut self, vocabulary: &Vocabulary<'_>, limits: &Limits) -> Result<()> {
        self.return_to(&Level::default());
        let listed = TABLES
            .iter()
            .zip(&vocabulary.strings)
            .flat_map(|(&table, texts)| texts.iter().map(move |&text| (table, text)));
        BUILT_IN.into_iter().chain(listed).try_for_each(|(table, text)| self.add_initial(table, text, limits))?;
        for (list, names) in vocabulary.names.iter().enumerate() {
            names.iter().try_for_each(|&name| self.add_name(list == 1, Some(name), limits).map(drop))?;
        }
        Ok(())
    }

    pub fn add_initial(&mut self, table: Table, text: &str, limits: &Limits) -> Result<()> {
        if matches!(table, Table::Alphabets | Table::Algorithms) && self[table].count() == 256 {
            return Err(error!(Malformed, "the vocabulary has more than 256 {}", table.title()));
        } else if table == Table::Alphabets {
            // Each character is kept twice more, as a number.
            self.size += text.len() * (size_of::<char>() + size_of::<(char, u32)>());
            limits.check_table(self.size)?;
            self.alphabets.push(Alphabet::new(text)?);
        }
        self.add(table, text, limits).map(drop)
    }
}
