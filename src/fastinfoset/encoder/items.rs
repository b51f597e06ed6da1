//! The state of the document that is being written, and its strings and terminators.

use alloc::string::String;
use alloc::vec::Vec;

use super::packing::Packer;
use super::tables::Tables;
use crate::error::Result;
use crate::event::name_cache::NameCache;
use crate::event::run::Run;
use crate::event::scope::Scope;
use crate::event::{ExternalId, Value, chars};
use crate::fastinfoset::alphabet;
use crate::fastinfoset::wire::{
    self, EMPTY_STRING, Form, HAS_FIRST, HAS_SECOND, INDEXED_CHUNK, IS_INDEX, Literal, Place, TERMINATOR,
    TWO_TERMINATORS, Table,
};
use crate::io::Output;
use crate::io::scan::{self, Block};
use crate::limits::{Expansion, Limits};
use crate::notice::Notices;

/// Without an index limit, values of up to this many bytes are indexed. Longer ones seldom repeat.
const LONGEST_INDEXED: usize = 160;

/// Which values are indexed, and how they are written.
#[derive(Clone, Copy, Debug, Default)]
pub struct Policy {
    pub index_limit: Option<usize>,
    pub packs_text: bool,
    pub utf16: bool,
}

impl Policy {
    #[cfg_attr(fast, inline(always))]
    fn indexes(&self, run: Run<'_>) -> bool {
        match self.index_limit {
            None => run.length() <= LONGEST_INDEXED,
            Some(limit) => run.length() < limit || (run.length() / 4 < limit && run.text().chars().count() < limit),
        }
    }
}

#[cfg_attr(fast, inline(always))]
fn angle_brackets(block: Block) -> Block {
    scan::is(block | Block::splat(2), b'>')
}

/// Up to the next `<`, or through the next `>`. The text is not empty.
#[cfg_attr(fast, inline(always))]
fn first_piece(text: &str) -> &str {
    let bytes = text.as_bytes();
    let at = scan::find(bytes, usize::from(bytes[0] == b'<'), angle_brackets);
    &text[..at + usize::from(bytes.get(at) == Some(&b'>'))]
}

/// How a name was last written.
#[derive(Clone, Copy, Debug, Default)]
pub struct Precedent {
    /// The number of the document, and the version of the scope in which the name needed no declaration.
    pub stamp: (u64, u64),
    pub index: u32,
}

#[derive(Debug, Default)]
pub struct Items {
    pub output: Output,
    /// A terminator waits to share its octet with the next.
    pub has_terminator: bool,
    pub tables: Tables,
    pub packer: Packer,
    pub policy: Policy,
    pub scope: Scope,
    pub depth: usize,
    /// Counts the documents.
    pub number: u64,
    /// For elements and for attributes.
    pub precedents: [NameCache<Precedent>; 2],
    /// Where the item that is being written starts.
    pub item_offset: u64,
    pub expansion: Expansion,
    /// Content that waits for what may follow it.
    pub text: String,
    pub bytes: Vec<u8>,
    pub in_cdata: bool,
    pub cdata_is_empty: bool,
    pub scratch: String,
    pub notices: Notices,
    pub limits: Limits,
}

impl Items {
    #[cfg_attr(fast, inline(always))]
    pub fn terminate(&mut self) {
        if self.has_terminator {
            self.output.bytes.push(TWO_TERMINATORS);
        }
        self.has_terminator = !self.has_terminator;
    }

    /// Comes before every item but a terminator.
    #[cfg_attr(fast, inline(always))]
    pub fn begin_item(&mut self) {
        if core::mem::take(&mut self.has_terminator) {
            self.output.bytes.push(TERMINATOR);
        }
        self.item_offset = self.output.size();
    }

    /// Counts a reference to `bytes` bytes, if a decoder will let that pass.
    #[cfg_attr(fast, inline(always))]
    pub fn may_refer(&mut self, bytes: usize) -> bool {
        self.expansion.try_add(bytes, self.item_offset, &self.limits)
    }

    /// Writes an identifying string, and returns its index.
    pub fn identifier(&mut self, table: Table, text: &str) -> Result<Option<u32>> {
        chars::check_text(text)?;
        let may_refer = || self.expansion.try_add(text.len(), self.item_offset, &self.limits);
        self.tables.identifier(table, text, may_refer, &self.limits, &mut self.output.bytes)
    }

    /// Writes `lead` with the bits for the identifiers, then `name` if there is one, then the identifiers.
    pub fn named(&mut self, lead: u8, name: Option<&str>, id: &ExternalId) -> Result<()> {
        let bit = |text: &Option<String>, bit| if text.is_some() { bit } else { 0 };
        let has_system = if lead == wire::UNPARSED_ENTITY { 0 } else { bit(&id.system, HAS_FIRST) };
        self.output.bytes.push(lead | has_system | bit(&id.public, HAS_SECOND));
        name.map(|name| self.identifier(Table::OtherNames, name)).transpose()?;
        id.system.iter().chain(&id.public).try_for_each(|text| self.identifier(Table::OtherUris, text).map(drop))
    }

    /// Writes text as an attribute value, a chunk or another string (C.14 and C.15). A chunk is not empty.
    #[cfg_attr(fast, inline(always))]
    pub fn string(&mut self, run: Run<'_>, table: Table) -> Result<()> {
        let place = if table == Table::Chunks { Place::Chunk } else { Place::Field };
        let mut absent = None;
        if run.length() == 0 {
            self.output.bytes.push(EMPTY_STRING);
            return Ok(());
        } else if self.policy.indexes(run) {
            match self.tables.find(table, run) {
                // An index of three octets is longer than one character written out.
                Ok(index) if (run.length() > 1 || index < 1040) && self.may_refer(run.length()) => {
                    match place {
                        Place::Chunk => wire::write_index(INDEXED_CHUNK, index, 5, &mut self.output.bytes),
                        Place::Field => wire::write_index2(IS_INDEX, index, &mut self.output.bytes),
                    }
                    return Ok(());
                }
                found => absent = found.err(),
            }
        }
        if place == Place::Chunk
            && self.policy.packs_text
            && run.padded().any(angle_brackets)
            && first_piece(run.text()).len() < run.length()
        {
            return self.pieces(run.text());
        }
        // What is in a table has been checked already.
        run.check()?;
        let adds = absent.is_some_and(|absent| self.tables.offer(table, run, absent, &self.limits));
        self.literal(run, adds, place);
        Ok(())
    }

    /// Escaped markup, as in a feed, seldom repeats whole. Its tags do, so each is a chunk of its own.
    #[inline(never)]
    fn pieces(&mut self, mut text: &str) -> Result<()> {
        while !text.is_empty() {
            let piece = first_piece(text);
            self.begin_item();
            self.other_string(piece, Table::Chunks)?;
            text = &text[piece.len()..];
        }
        Ok(())
    }

    #[cfg_attr(fast, inline(always))]
    fn literal(&mut self, run: Run<'_>, adds: bool, place: Place) {
        let (text, out, length) = (run.text(), &mut self.output.bytes, run.length() as u32);
        if self.policy.packs_text && text.len() > 2 {
            if let Some(alphabet) = alphabet::built_in_for(run.padded()).filter(|_| text.len() > 3) {
                Literal { form: Form::Alphabet(alphabet), adds, length: length.div_ceil(2) }.write(place, out);
                return alphabet::pack_built_in(run.padded(), out);
            } else if self.packer.may_pack(text)
                && let Some(form) = self.packer.text(text)
                // A decoder holds an application's data whole, and counts its text as expansion.
                && (!matches!(form, Form::Algorithm(wire::FIRST_ADDED_ALGORITHM..)) || (text.len() <= self.limits.value_length() && self.may_refer(text.len())))
            {
                return self.packed(form, adds, place);
            }
        }
        if self.policy.utf16 {
            return self.utf16(text, adds, place);
        }
        Literal { form: Form::Utf8, adds, length }.write(place, &mut self.output.bytes);
        run.padded().append_to(&mut self.output.bytes);
    }

    #[inline(never)]
    fn utf16(&mut self, text: &str, adds: bool, place: Place) {
        self.packer.octets.clear();
        self.packer.octets.extend(text.encode_utf16().flat_map(u16::to_be_bytes));
        self.packed(Form::Utf16, adds, place);
    }

    /// Writes the packer's octets.
    #[inline(never)]
    pub fn packed(&mut self, form: Form, adds: bool, place: Place) {
        Literal { form, adds, length: self.packer.octets.len() as u32 }.write(place, &mut self.output.bytes);
        self.output.bytes.extend_from_slice(&self.packer.octets);
    }

    /// Writes a typed attribute value.
    #[inline(never)]
    pub fn typed_field(&mut self, value: Value<'_>) -> Result<()> {
        if let Some(form) = self.packer.typed(value) {
            self.check_typed(value)?;
            self.packed(form, false, Place::Field);
            return Ok(());
        }
        let mut scratch = core::mem::take(&mut self.scratch);
        let outcome = self.other_string(value.to_text(&mut scratch), Table::AttributeValues);
        self.scratch = scratch;
        outcome
    }

    /// For a value that the packer has just packed, and that a decoder will hold whole.
    pub fn check_typed(&self, value: Value<'_>) -> Result<()> {
        let booleans = if let Value::Array(crate::event::Array::Booleans(items)) = value { items.len() } else { 0 };
        self.limits.check_value(self.packer.octets.len().max(booleans))
    }

    /// [`string`](Self::string), out of line.
    #[inline(never)]
    pub fn other_string(&mut self, text: &str, table: Table) -> Result<()> {
        self.string(text.into(), table)
    }
}
