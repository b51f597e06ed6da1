//! Strings that are given as a literal or as an index (X.891 C.13 and C.14).

use alloc::string::String;
use core::fmt::{self, Display, Write};

use super::values::utf8;
use super::{State, View};
use crate::error::Result;
use crate::event::ExternalId;
use crate::event::stored::Stored;
use crate::fastinfoset::wire::{
    self, Cursor, EMPTY_STRING, Form, HAS_FIRST, HAS_SECOND, IS_INDEX, Literal, Place, Table,
};
use crate::io::parsed::{At, Parsed};
use crate::listing::Shown;

/// How a value was written, for a dump.
#[derive(Clone, Copy)]
pub enum Origin {
    Empty,
    Index(u32),
    Literal(Literal),
}

impl Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const ALGORITHMS: [&str; 10] =
            ["hexadecimal", "base64", "short", "int", "long", "boolean", "float", "double", "uuid", "cdata"];
        let literal = match *self {
            Self::Empty => return f.write_str("empty"),
            Self::Index(index) => return write!(f, "entry {}", index + 1),
            Self::Literal(literal) => literal,
        };
        match literal.form {
            Form::Utf8 => f.write_str("UTF-8"),
            Form::Utf16 => f.write_str("UTF-16"),
            Form::Alphabet(0) => f.write_str("numeric alphabet"),
            Form::Alphabet(1) => f.write_str("date and time alphabet"),
            Form::Alphabet(index) => write!(f, "alphabet {}", u32::from(index) + 1),
            Form::Algorithm(index) => match ALGORITHMS.get(usize::from(index)) {
                Some(name) => write!(f, "{name} algorithm"),
                None => write!(f, "algorithm {}", u32::from(index) + 1),
            },
        }?;
        f.write_str(if literal.adds { ", added to the table" } else { "" })
    }
}

impl State {
    /// Counts bytes that a reference produces.
    #[cfg_attr(fast, inline(always))]
    pub(super) fn spend(&mut self, bytes: usize) -> Result<()> {
        self.expansion.add(bytes, self.item_offset, &self.options.limits)
    }

    /// Appends an identifying string to `out`. Returns its index plus one, if it has one.
    pub(super) fn identifier(
        &mut self,
        cursor: &mut Cursor<'_>,
        table: Table,
        out: &mut String,
    ) -> Parsed<Option<u32>> {
        let (start, first, limits) = (cursor.at, cursor.byte()?, self.options.limits);
        let length = out.len();
        let index = if first & IS_INDEX != 0 {
            let index = wire::read_index2(cursor, first)?;
            out.push_str(self.tables.text(table, index).at(start)?);
            self.spend(out.len() - length).at(start)?;
            Some(index + 1)
        } else {
            let text = utf8(wire::read_octets(cursor, first)?).at(start)?;
            out.push_str(text);
            self.tables.add(table, text, &limits).at(start)?.map(|_| self.tables[table].count() as u32)
        };
        limits.check_name(out.len() - length).at(start).map(|()| index)
    }

    pub(super) fn owned_identifier(&mut self, cursor: &mut Cursor<'_>, table: Table) -> Parsed<String> {
        let mut text = String::new();
        self.identifier(cursor, table, &mut text).map(|_| text)
    }

    /// The system and public identifiers that the low bits of `first` promise.
    pub(super) fn external_id(&mut self, cursor: &mut Cursor<'_>, first: u8) -> Parsed<ExternalId> {
        let mut optional =
            |bit: u8| (first & bit != 0).then(|| self.owned_identifier(cursor, Table::OtherUris)).transpose();
        let system = optional(HAS_FIRST)?;
        Ok(ExternalId { system, public: optional(HAS_SECOND)? })
    }

    /// A non-identifying string that starts on the first bit. A `Stored::Source` is in the text of `table`.
    #[cfg_attr(fast, inline(always))]
    pub(super) fn field(&mut self, cursor: &mut Cursor<'_>, view: View<'_>, table: Table) -> Parsed<(Stored, Origin)> {
        let (start, first) = (cursor.at, cursor.byte()?);
        if first == EMPTY_STRING {
            return Ok((Stored::default(), Origin::Empty));
        } else if first & IS_INDEX != 0 {
            let index = wire::read_index2(cursor, first)?;
            let span = self.tables.span(table, index).at(start)?;
            self.spend(span.range().len()).at(start)?;
            return Ok((Stored::Source(span), Origin::Index(index)));
        }
        let literal = Literal::read(cursor, first, Place::Field)?;
        Ok((self.literal(cursor, view, literal, table, start)?, Origin::Literal(literal)))
    }

    /// Takes the octets of `literal`, which began at `start`.
    #[cfg_attr(fast, inline(always))]
    pub(super) fn literal(
        &mut self,
        cursor: &mut Cursor<'_>,
        view: View<'_>,
        literal: Literal,
        table: Table,
        start: usize,
    ) -> Parsed<Stored> {
        let (from, octets) = (cursor.at, cursor.take(literal.length)?);
        if literal.form == Form::Utf8 && view.ascii.is_plain(from..cursor.at) {
            let text = &view.ascii.0[from..cursor.at];
            let kept = if literal.adds { self.tables.add(table, text, &self.options.limits).at(start)? } else { None };
            return Ok(kept.map_or_else(|| self.tag.store(text), Stored::Source));
        }
        let value = self.decode(literal.form, octets).at(start)?;
        if literal.adds {
            let text = self.tag.value(value, "").to_text(&mut self.scratch);
            self.tables.add(table, text, &self.options.limits).at(start)?;
        }
        Ok(value)
    }

    /// A string of the "other" table, as text.
    pub(super) fn other_string(&mut self, cursor: &mut Cursor<'_>, view: View<'_>, out: &mut String) -> Parsed<Origin> {
        self.tag.clear_values();
        let (start, (value, origin)) = (cursor.at, self.field(cursor, view, Table::OtherStrings)?);
        out.clear();
        let _ = write!(out, "{}", self.tag.value(value, &self.tables[Table::OtherStrings].text));
        self.options.limits.check_value(out.len()).at(start).map(|()| origin)
    }

    /// Says in a dump what a value is.
    #[cold]
    pub(super) fn trace_value(&mut self, end: u64, what: &str, (value, origin): (Stored, Origin), table: Table) {
        let text = alloc::format!("{}", self.tag.value(value, &self.tables[table].text));
        self.trace(end, format_args!("{what} {}: {origin}", Shown(&text)));
    }
}
