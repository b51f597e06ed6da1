//! The tokens that stand for text, in content and in attribute values alike (WAP-192 section 5.8.4).

use alloc::string::String;

use super::strings::{Strings, Table, append};
use crate::dict::tables::Tables;
use crate::error::Quoted;
use crate::io::parsed::{At, Parsed, Stop};
use crate::limits::{Expansion, Limits};
use crate::notice::{NoticeKind, Notices};
use crate::wbxml::language::{Code, TokensSeen};
use crate::wbxml::notation::Raw;
use crate::wbxml::variables::{self, Dollars};
use crate::wbxml::wire::Token;

/// A token, the bytes that belong to it, and where it is.
#[derive(Clone, Copy)]
pub struct Located<'a> {
    pub token: Token,
    pub data: &'a [u8],
    /// In the window.
    pub index: usize,
    /// In the document.
    pub offset: u64,
}

/// What an extension token turns out to be.
pub enum Extension<'a> {
    Text(&'a str),
    /// Its name is in [`Pieces::scratch`].
    Variable(u8),
    /// It is spelled in [`Pieces::notation`].
    Unknown,
}

#[derive(Default)]
pub struct Pieces {
    pub table: Table,
    pub strings: Strings,
    pub expansion: Expansion,
    pub notices: Notices,
    pub unknown: TokensSeen,
    pub limits: Limits,
    pub scratch: String,
    pub notation: String,
    pub dollars: Dollars,
    pub dollars_are_literal: bool,
}

impl Pieces {
    /// Appends the table's string at `offset`, which `token` refers to.
    #[inline]
    pub fn table_string(&mut self, offset: u32, token: &Located<'_>, out: &mut String) -> Parsed<()> {
        let bytes = self.table.get(offset, self.strings.charset.unit()).at(token.index)?;
        self.expansion.add(bytes.len(), token.offset, &self.limits).at(token.index)?;
        self.strings.push((bytes, 0), true, out, &mut self.notices).map_err(|stop| match stop {
            Stop::Fault(_, error) => Stop::Fault(token.index, error),
            Stop::Incomplete => stop,
        })
    }

    /// Appends the text of a string or an entity.
    #[cfg_attr(fast, inline(always))]
    pub fn text(&mut self, token: &Located<'_>, has_variables: bool, out: &mut String) -> Parsed<()> {
        let start = out.len();
        match token.token {
            Token::TableString(offset) => self.table_string(offset, token, out)?,
            // The encoder writes `$$` so. A browser shows the same, and it cannot be taken for a variable.
            Token::Entity(0x24) if has_variables => {
                self.dollars.close(out);
                out.push_str("$$");
                return Ok(());
            }
            Token::Entity(code) => out.push(self.strings.character(code, &mut self.notices).at(token.index)?),
            _ => self.strings.push((token.data, token.index + 1), true, out, &mut self.notices)?,
        }
        self.after_text(has_variables, out, start);
        Ok(())
    }

    /// Call when `out[start..]` has been added.
    #[cfg_attr(fast, inline(always))]
    pub fn after_text(&mut self, has_variables: bool, out: &mut String, start: usize) {
        if has_variables {
            let in_doubt = self.dollars.after_string(out, start, self.dollars_are_literal);
            (0..in_doubt).for_each(|_| self.notices.add(NoticeKind::AmbiguousDollar));
        }
    }

    pub fn extension<'a>(
        &mut self,
        tables: &'a Tables,
        token: &Located<'_>,
        in_instruction: bool,
    ) -> Parsed<Extension<'a>> {
        let mut text = core::mem::take(&mut self.scratch);
        text.clear();
        let raw = match token.token {
            // The offset will mean nothing in the next string table, so it is the string that is kept.
            Token::ExtensionInteger(which, offset) if tables.profile.has_variables => {
                self.table_string(offset, token, &mut text)?;
                Raw::ExtensionString(which, text.as_str())
            }
            Token::ExtensionInteger(which, integer) => Raw::ExtensionInteger(which, integer),
            Token::ExtensionString(which) => {
                self.strings.push((token.data, token.index + 1), true, &mut text, &mut self.notices)?;
                Raw::ExtensionString(which, text.as_str())
            }
            Token::Extension(which) => Raw::Extension(which),
            _ => Raw::Opaque(token.data),
        };
        let has_variables = tables.profile.has_variables && !in_instruction;
        let known = if let Raw::ExtensionInteger(0, number) = raw { tables.extension(number) } else { None };
        let extension = match (raw, known) {
            (_, Some(text)) => Extension::Text(text),
            (Raw::ExtensionString(which, name), _) if has_variables && variables::is_name(name) => {
                Extension::Variable(which)
            }
            (raw, _) => {
                self.dollars = Dollars::default();
                self.notation.clear();
                append(&mut self.notation, raw);
                Extension::Unknown
            }
        };
        self.scratch = text;
        Ok(extension)
    }

    /// Appends the variable that [`extension`](Self::extension) has just found.
    pub fn variable(&mut self, which: u8, out: &mut String) {
        self.dollars.close(out);
        variables::write(which, &self.scratch, out);
    }

    /// Notes the unknown extension that [`extension`](Self::extension) has just found.
    pub fn note_unknown_extension(&mut self) {
        self.notices.add_example(NoticeKind::UnknownToken, Quoted(&self.notation));
    }

    #[cold]
    pub fn note_unknown(&mut self, code: Code) {
        self.unknown.add(code);
        self.notices.add_example(NoticeKind::UnknownToken, code);
    }
}
