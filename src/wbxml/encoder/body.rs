//! The bytes of a document, held back until its string table is known.
//!
//! A string that may go in the table leaves no bytes in the body, only a note of where it belongs.

use alloc::vec::Vec;

use super::string_table::StringTable;
use crate::dict::tables::Tables;
use crate::error::{Quoted, Result, error};
use crate::event::run::Run;
use crate::io::Buffer;
use crate::io::padded::Padded;
use crate::io::{Charset, Output, Sink};
use crate::limits::{Expansion, Limits};
use crate::wbxml::Version;
use crate::wbxml::header::{Header, PublicId};
use crate::wbxml::language::Id;
use crate::wbxml::wire::{ENTITY, EXT_I_0, EXT_T_0, OPAQUE, STR_I, STR_T, integer_length, write_integer};

/// With no table of repeated strings, this much is still held back, in case a name needs one after all.
const HELD_FOR_NAMES: usize = 4 << 20;

/// Once the strings take this much memory, new ones are no longer counted. It also keeps the decoder small.
const MOST_COUNTED: usize = 16 << 20;

/// Longer strings hardly ever repeat.
const LONGEST_SHARED: usize = 16 << 10;

// A note has 3 bits for how its string is used, 8 for the bytes since the last note, and 21 for the string's id.
// A use below `STRING` is the number of an extension token.
const STRING: u32 = 3;
const NAME: u32 = 4;
/// No string: all the other bits count bytes.
const GAP: u32 = 5;
const USE_BITS: u32 = 3;
const GAP_BITS: u32 = 8;
const MOST_STRINGS: usize = 1 << 21;

#[derive(Debug, Default)]
pub struct Body {
    pub bytes: Buffer,
    notes: Vec<u32>,
    noted_up_to: usize,
    table: StringTable,
    header: Option<Header>,
    /// The public id, if it is a string.
    id: Option<u32>,
    pub charset: Charset,
    shares_strings: bool,
    /// The header and the table have been written.
    is_committed: bool,
    is_inline_open: bool,
    /// The least that the decoder will have read, beside `bytes`.
    size_elsewhere: u64,
    pub expansion: Expansion,
    encoded: Vec<u8>,
    output: Output,
    pub limits: Limits,
}

impl Body {
    pub fn begin(&mut self, version: Version, id: Id<'_>, charset: Charset, shares_strings: bool) -> Result<()> {
        self.bytes.clear();
        self.notes.clear();
        self.table.clear();
        self.output.reset();
        (self.charset, self.shares_strings, self.expansion) = (charset, shares_strings, Expansion::default());
        (self.noted_up_to, self.size_elsewhere, self.is_committed, self.is_inline_open) = (0, 0, false, false);
        let public_id;
        (public_id, self.id) = match id {
            Id::Number(number) => (PublicId::Number(number), None),
            Id::String(id) => (PublicId::Offset(0), Some(self.name_id(id)?)),
        };
        self.id.into_iter().for_each(|id| self.table.count_name(id, charset.unit()));
        self.header = Some(Header { version, public_id, charset: Some(charset), table_size: 0 });
        Ok(())
    }

    pub fn shares_strings(&self) -> bool {
        self.shares_strings
    }

    pub fn string_count(&self) -> usize {
        self.table.count()
    }

    /// No more than the decoder will have read by here.
    #[inline]
    pub fn least_size(&self) -> u64 {
        self.size_elsewhere + self.bytes.len() as u64
    }

    #[inline]
    pub fn token_with_integer(&mut self, token: u8, integer: u32) {
        self.bytes.push(token);
        write_integer(integer, &mut self.bytes);
    }

    #[cfg_attr(fast, inline(always))]
    fn note(&mut self, id: u32, usage: u32) {
        let mut gap = self.bytes.len() - core::mem::replace(&mut self.noted_up_to, self.bytes.len());
        while gap >> GAP_BITS != 0 {
            let part = gap.min((u32::MAX >> USE_BITS) as usize);
            self.notes.push((part as u32) << USE_BITS | GAP);
            gap -= part;
        }
        self.notes.push((id << GAP_BITS | gap as u32) << USE_BITS | usage);
        self.size_elsewhere += if usage == NAME { 1 } else { 2 };
    }

    /// `text` in the document's charset, if that has all of it.
    #[cfg_attr(fast, inline(always))]
    fn encode<'a>(charset: Charset, run: Run<'a>, encoded: &'a mut Vec<u8>) -> Option<Padded<'a>> {
        if charset == Charset::UTF_8 {
            return Some(run.padded());
        }
        Self::transcode(charset, run.text(), encoded).then(|| encoded[..].into())
    }

    #[inline(never)]
    fn transcode(charset: Charset, text: &str, encoded: &mut Vec<u8>) -> bool {
        encoded.clear();
        text.chars().all(|character| charset.encode(character, encoded))
    }

    /// Puts a name in the table, and returns the id to [refer](Self::name) to it by in this document.
    pub fn name_id(&mut self, name: &str) -> Result<u32> {
        let Some(bytes) = Self::encode(self.charset, name.into(), &mut self.encoded) else {
            // Section 5.2.
            return Err(error!(InvalidEvent, "{} cannot be written in {}", Quoted(name), self.charset));
        };
        if self.table.count() >= MOST_STRINGS {
            return Err(error!(Limit, "a document cannot have more than {MOST_STRINGS} different names"));
        }
        self.table.intern(bytes, !self.is_committed).ok_or_else(|| {
            error!(
                InvalidEvent,
                "the dictionary lacks the name {}, and it comes too late for the string table; give --string-table",
                Quoted(name)
            )
        })
    }

    /// Writes the offset that follows a literal token.
    #[inline]
    pub fn name(&mut self, id: u32) -> Result<()> {
        self.table.count_name(id, self.charset.unit());
        self.limits.check_table(self.table.names_size)?;
        self.expansion.add(self.table.text(id).length(), self.least_size().saturating_sub(1), &self.limits)?;
        self.note(id, NAME);
        Ok(())
    }

    /// Notes `text` as one that may go in the table, if it can.
    #[cfg_attr(fast, inline(always))]
    fn share(&mut self, text: Run<'_>, usage: u32) -> bool {
        if !self.shares_strings || text.length() > LONGEST_SHARED {
            return false;
        }
        let (read, has_room) = (
            self.least_size(),
            self.table.size() < self.limits.table_size().min(MOST_COUNTED) && self.table.count() < MOST_STRINGS / 2,
        );
        let Some(bytes) = Self::encode(self.charset, text, &mut self.encoded) else { return false };
        let Some(id) = self.table.intern(bytes, has_room) else { return false };
        // Where a reference would take the decoder past its limit, the string is written out.
        let is_shared = self.expansion.try_add(bytes.length(), read, &self.limits);
        if is_shared {
            self.table.count_use(id);
            self.note(id, usage);
        }
        is_shared
    }

    /// Writes `text` as an extension if one stands for all of it and is no longer.
    #[cfg_attr(fast, inline(always))]
    pub fn try_extension(&mut self, tables: &Tables, text: &str) -> bool {
        let phrase = tables.extension_for(text).filter(|phrase| integer_length(phrase.token) <= text.len() + 1);
        phrase.inspect(|phrase| self.token_with_integer(EXT_T_0, phrase.token)).is_some()
    }

    /// Writes a whole string, or the end of one that [`part`](Self::part) has begun.
    pub fn string(&mut self, text: &str) {
        self.run(text.into());
    }

    #[inline(never)]
    pub fn run(&mut self, run: Run<'_>) {
        if run.length() > 0 && (self.is_inline_open || !self.share(run, STRING)) {
            self.part(run);
        }
        self.close_inline();
    }

    /// Writes the start or the middle of a string, which stays one token since some peers read no more.
    #[cfg_attr(fast, inline(always))]
    pub fn part(&mut self, run: Run<'_>) {
        if self.charset != Charset::UTF_8 {
            return self.transcoded_part(run.text());
        }
        self.open_inline();
        run.padded().append_to(&mut self.bytes);
    }

    #[inline(never)]
    fn transcoded_part(&mut self, text: &str) {
        for character in text.chars() {
            self.encoded.clear();
            if self.charset.encode(character, &mut self.encoded) {
                self.open_inline();
                self.bytes.extend_from_slice(&self.encoded);
            } else {
                // Section 6.1.
                self.close_inline();
                self.token_with_integer(ENTITY, character.into());
            }
        }
    }

    #[inline]
    pub fn open_inline(&mut self) {
        if !core::mem::replace(&mut self.is_inline_open, true) {
            self.bytes.push(STR_I);
        }
    }

    #[inline]
    pub fn close_inline(&mut self) {
        if core::mem::take(&mut self.is_inline_open) {
            terminate(self.charset, &mut self.bytes);
        }
    }

    /// Writes `EXT_I`. If `may_share`, the language reads `EXT_T` as the same with its string in the table.
    pub fn extension_string(&mut self, which: u8, text: &str, may_share: bool) -> Result<()> {
        if may_share && self.share(text.into(), which.into()) {
            return Ok(());
        }
        let bytes = Self::encode(self.charset, text.into(), &mut self.encoded);
        let bytes =
            bytes.ok_or_else(|| error!(InvalidEvent, "{} cannot be written in {}", Quoted(text), self.charset))?;
        self.bytes.push(EXT_I_0 + which);
        bytes.append_to(&mut self.bytes);
        terminate(self.charset, &mut self.bytes);
        Ok(())
    }

    /// The limits keep `data` far below 4 GiB.
    pub fn opaque(&mut self, data: &[u8]) {
        self.token_with_integer(OPAQUE, data.len() as u32);
        self.bytes.extend_from_slice(data);
    }

    /// The same in content, where large data need not pass through the body.
    pub fn opaque_content(&mut self, data: &[u8], sink: &mut dyn Sink) -> Result<()> {
        if self.shares_strings || data.len() < HELD_FOR_NAMES {
            self.opaque(data);
            return Ok(());
        }
        self.token_with_integer(OPAQUE, data.len() as u32);
        self.drain(sink)?;
        self.size_elsewhere += data.len() as u64;
        self.output.write(data, sink)
    }

    /// Passes on what need not wait for the table. No byte in the body may change afterwards.
    #[cfg_attr(fast, inline(always))]
    pub fn stream(&mut self, sink: &mut dyn Sink) -> Result<()> {
        let held = self.bytes.len() + size_of_val(&self.notes[..]);
        if held >= Output::BLOCK
            && !self.shares_strings
            && (self.is_committed || held + self.table.size() >= HELD_FOR_NAMES)
        {
            self.drain(sink)?;
        }
        Ok(())
    }

    pub fn finish(&mut self, sink: &mut dyn Sink) -> Result<u64> {
        self.drain(sink)?;
        self.output.flush(sink)
    }

    fn drain(&mut self, sink: &mut dyn Sink) -> Result<()> {
        if let Some(mut header) = self.header.take() {
            self.table.choose(self.charset.unit(), self.limits.table_size());
            header.table_size = self.table.bytes.len() as u32;
            if let Some(offset) = self.id.and_then(|id| self.table.offset(id)) {
                header.public_id = PublicId::Offset(offset);
            }
            header.write(&mut self.output.bytes);
            self.output.write(&self.table.bytes, sink)?;
            self.is_committed = true;
        }
        let mut done = 0;
        for &note in &self.notes {
            let (usage, number, start) = (note & ((1 << USE_BITS) - 1), note >> USE_BITS, done);
            if usage == GAP {
                done += number as usize;
                self.output.write(&self.bytes[start..done], sink)?;
                continue;
            }
            done += (number & ((1 << GAP_BITS) - 1)) as usize;
            self.output.flush_if_full(sink)?;
            Padded::within(self.bytes.padded(), start, done).append_to(&mut self.output.bytes);
            let (id, out) = (number >> GAP_BITS, &mut self.output.bytes);
            match (usage, self.table.offset(id)) {
                (NAME, offset) => write_integer(offset.unwrap_or(0), out),
                (_, Some(offset)) => {
                    out.push(if usage == STRING { STR_T } else { EXT_T_0 + usage as u8 });
                    write_integer(offset, out);
                }
                (_, None) => {
                    out.push(if usage == STRING { STR_I } else { EXT_I_0 + usage as u8 });
                    self.table.text(id).append_to(out);
                    terminate(self.charset, out);
                }
            }
        }
        self.output.write(&self.bytes[done..], sink)?;
        self.size_elsewhere += self.bytes.len() as u64;
        self.bytes.clear();
        self.notes.clear();
        self.noted_up_to = 0;
        Ok(())
    }
}

#[cfg_attr(fast, inline(always))]
fn terminate(charset: Charset, out: &mut Buffer) {
    if charset == Charset::UTF_8 { out.push(0) } else { out.put([0; 4], charset.unit()) }
}
