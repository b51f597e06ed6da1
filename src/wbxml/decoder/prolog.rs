//! The header, and what stands before and after the root element.

use super::pieces::Located;
use super::strings::append;
use super::{Document, State, Step};
use crate::dict::Dictionary;
use crate::dict::tables::{IdForm, Tables, UNKNOWN_ID};
use crate::error::Quoted;
use crate::event::chars;
use crate::io::parsed::{At, Parsed, Stop, fault};
use crate::notice::NoticeKind;
use crate::wbxml::Options;
use crate::wbxml::header::{Header, PublicId};
use crate::wbxml::language::{self, Id};
use crate::wbxml::notation::Escaped;
use crate::wbxml::wire::{Cursor, PI, Token};

impl Document {
    pub(super) fn read_header(&mut self, options: &Options) -> Parsed<Step> {
        let mut cursor = Cursor { bytes: &self.window.bytes, at: self.window.cursor };
        let header = Header::read(&mut cursor)?;
        options.limits.check_table(header.table_size as usize).at(cursor.at - 1)?;
        self.pieces.strings.reset(header.charset.or(options.charset).unwrap_or_default(), options.replace_invalid);
        (self.window.cursor, self.header, self.state) = (cursor.at, Some(header), State::Table);
        Ok(Step::Nothing)
    }

    /// Takes the string table as it comes, and then the public id, which may be in it.
    pub(super) fn read_table(&mut self) -> Parsed<()> {
        let Some(header) = self.header else { return Ok(()) };
        let (table, available) = (&mut self.pieces.table.0, &self.window.bytes[self.window.cursor..]);
        let count = available.len().min(header.table_size as usize - table.len());
        table.extend_from_slice(&available[..count]);
        self.window.cursor += count;
        if table.len() < header.table_size as usize {
            return Err(Stop::Incomplete);
        }
        self.table_ascii.mirror(table);
        self.id_string.clear();
        if let PublicId::Offset(offset) = header.public_id {
            let index = self.window.cursor;
            let token =
                Located { token: Token::TableString(offset), data: &[], index, offset: self.window.offset(index) };
            self.pieces.table_string(offset, &token, &mut self.id_string)?;
            self.pieces.limits.check_name(self.id_string.len()).at(index)?;
        }
        Ok(())
    }

    /// `None` if the header names no language.
    pub(super) fn public_id(&self) -> Option<Id<'_>> {
        id_of(&self.header?, &self.id_string)
    }

    pub(super) fn prolog(&mut self, tables: &Tables, catalog: &[Dictionary]) -> Parsed<Step> {
        let mut cursor = Cursor { bytes: &self.window.bytes, at: self.window.cursor };
        let (index, token, next) = (cursor.at, cursor.token()?, cursor.at);
        match token {
            Token::SwitchPage(page) => (self.tag_page, self.window.cursor) = (page, next),
            Token::Instruction => return self.instruction(tables, next),
            Token::Application(code) | Token::Literal(code, _) => {
                self.start_tag(tables, (token, code), next)?;
                if self.may_nest {
                    self.name_language(tables, catalog);
                }
                self.queue.push_back(Step::Start);
                self.state = State::Content;
            }
            _ => {
                return Err(fault(
                    index,
                    format_args!("expected the root element, found the token 0x{:02X}", cursor.bytes[index]),
                ));
            }
        }
        Ok(Step::Nothing)
    }

    /// Queues what an encoder needs to choose the same language and write the same public id.
    fn name_language(&mut self, tables: &Tables, catalog: &[Dictionary]) {
        let (profile, is_generic) = (&tables.profile, core::ptr::eq(tables, Dictionary::NONE.tables()));
        let foreign_id = self.header.and_then(|header| id_of(&header, &self.id_string)).filter(|id| !id.names(tables));
        let root_misleads = is_generic && language::by_root(catalog, self.tag.name()).is_some();
        let some = |text| Some(tables.str(text)).filter(|text| !text.is_empty());
        let (mut public, mut system) = (some(profile.id_string), some(profile.system_id));
        if profile.id_form == IdForm::Unknown && public.is_some() && !self.libwbxml_names {
            (public, system) = (None, None);
        }
        let directive = &mut self.pieces.notation;
        directive.clear();
        match foreign_id {
            Some(Id::String(id)) if is_generic && !root_misleads && chars::is_public_id(id) => public = Some(id),
            Some(Id::String(id)) => append(directive, format_args!("id-string {}", Escaped(id))),
            Some(Id::Number(number)) => append(directive, format_args!("id-number {number}")),
            None if root_misleads => directive.push_str("dict none"),
            None => {}
        }
        if !directive.is_empty() {
            self.queue.push_back(Step::Directive);
            if !is_generic {
                self.pieces.notices.add_example(NoticeKind::OtherLanguage, Quoted(directive));
            }
        }
        if public.is_some() || system.is_some() {
            self.doctype.reuse(self.tag.name().qualified(), public, system, &mut self.spare_strings);
            self.queue.push_back(Step::Doctype);
        }
    }

    pub(super) fn epilog(&mut self, tables: &Tables) -> Parsed<Step> {
        match self.window.bytes.get(self.window.cursor) {
            Some(&PI) => return self.instruction(tables, self.window.cursor + 1),
            None if !self.window.ended => return Err(Stop::Incomplete),
            None => {}
            Some(_) => {
                let offset = self.window.offset(self.window.cursor);
                self.pieces.notices.add_example(NoticeKind::TrailingBytes, format_args!("from byte {offset}"));
            }
        }
        self.state = State::Done;
        Ok(Step::Done)
    }
}

fn id_of<'a>(header: &Header, id_string: &'a str) -> Option<Id<'a>> {
    match header.public_id {
        PublicId::Number(UNKNOWN_ID) => None,
        PublicId::Number(number) => Some(Id::Number(number)),
        PublicId::Offset(_) => Some(Id::String(id_string)),
    }
}
