//! An attribute list, or the inside of a processing instruction (WAP-192 sections 5.8.3 and 5.8.4.4).

use alloc::string::String;
use alloc::vec::Vec;

use super::pieces::{Extension, Located, Pieces};
use super::strings::append;
use crate::dict::tables::{AttributeStart, Kind, Str, Tables};
use crate::event::stored::{Span, Stored};
use crate::event::tag_buffer::TagBuffer;
use crate::io::base64;
use crate::io::parsed::{At, Parsed, fault};
use crate::io::window::ByteWindow;
use crate::wbxml::language::Code;
use crate::wbxml::notation::{self, Escaped, Raw, VALUE_MARK};
use crate::wbxml::typed::{self, Unpacked};
use crate::wbxml::variables::Dollars;
use crate::wbxml::wire::{Cursor, IS_VALUE, LITERAL, Token};

/// Where a name's spelling is.
#[derive(Clone, Copy, Debug)]
pub enum Spelled {
    InDictionary(Str),
    /// In [`Attributes::names`].
    Own(Span),
}

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub name: Spelled,
    pub value: Stored,
    /// Its index in the window.
    pub index: usize,
    /// The record that says its type.
    rule: Option<(Kind, (Str, Str))>,
    /// The value is in the notation for tokens.
    pub is_marked: bool,
}

#[derive(Debug, Default)]
pub struct Attributes {
    pub entries: Vec<Entry>,
    /// The names that are not in the dictionary.
    pub names: String,
    pub page: u8,
    /// Where the text that has still to be escaped starts, in a value that is marked.
    unescaped_from: usize,
}

impl Attributes {
    pub fn spelling<'a>(&'a self, tables: &'a Tables, name: Spelled) -> &'a str {
        match name {
            Spelled::InDictionary(name) => tables.str(name),
            Spelled::Own(span) => &self.names[span.range()],
        }
    }

    /// Spells a literal, or a token that the dictionary lacks.
    pub fn own_name(&mut self, token: &Located<'_>, code: Code, pieces: &mut Pieces) -> Parsed<Spelled> {
        let start = self.names.len();
        match token.token {
            // Some Nokia phones leave out a table that would hold only this.
            Token::Literal(_, 0) if pieces.table.0.is_empty() && matches!(code, Code::Attribute(..)) => {
                self.names.push_str("xmlns")
            }
            Token::Literal(_, offset) => pieces.table_string(offset, token, &mut self.names)?,
            _ => {
                pieces.note_unknown(code);
                append(&mut self.names, code);
            }
        }
        pieces.limits.check_name(self.names.len() - start).at(token.index)?;
        pieces.limits.check_value(self.names.len()).at(token.index)?;
        Ok(Spelled::Own(Span::new(start, self.names.len())))
    }

    /// Reads up to the END token, which is known to be in the window. The values go into `tag`.
    pub fn read(
        &mut self,
        (window, start): (&ByteWindow, usize),
        tables: &Tables,
        in_instruction: bool,
        pieces: &mut Pieces,
        tag: &mut TagBuffer,
    ) -> Parsed<()> {
        let (mut cursor, unit) = (Cursor { bytes: &window.bytes, at: start }, pieces.strings.charset.unit());
        loop {
            let (index, (token, data)) = (cursor.at, cursor.token_and_data(unit)?);
            let located = Located { token, data, index, offset: window.offset(index) };
            match token {
                Token::End => break,
                Token::SwitchPage(page) => self.page = page,
                Token::Application(code) if code & IS_VALUE == 0 => self.begin(tables, &located, code, pieces, tag)?,
                Token::Literal(LITERAL, _) => self.begin(tables, &located, LITERAL, pieces, tag)?,
                Token::Literal(..) | Token::Instruction => {
                    return Err(fault(
                        index,
                        format_args!("the token 0x{:02X} cannot stand among attributes", window.bytes[index]),
                    ));
                }
                _ if self.entries.is_empty() => {
                    return Err(fault(index, format_args!("a value comes before any attribute name")));
                }
                _ => self.piece(tables, &located, in_instruction, pieces, tag)?,
            }
            pieces.limits.check_value(tag.text.len()).at(index)?;
        }
        self.end_value(tag);
        Ok(())
    }

    #[inline]
    fn begin(
        &mut self,
        tables: &Tables,
        token: &Located<'_>,
        code: u8,
        pieces: &mut Pieces,
        tag: &mut TagBuffer,
    ) -> Parsed<()> {
        self.end_value(tag);
        pieces.dollars = Dollars::default();
        let rule_of = |start: &AttributeStart| Some((start.kind, start.condition)).filter(|_| start.kind != Kind::Text);
        let (name, prefix, rule) = match tables.attribute(self.page, code) {
            Some(start) => (Spelled::InDictionary(start.name), tables.str(start.prefix), rule_of(start)),
            None => {
                let name = self.own_name(token, Code::Attribute(self.page, code), pieces)?;
                let known = tables.attribute_keys[tables.attribute_keys_of(self.spelling(tables, name))].first();
                (name, "", known.and_then(|key| rule_of(&tables.attributes[key.1 as usize])))
            }
        };
        self.entries.push(Entry { name, value: tag.store(prefix), index: token.index, rule, is_marked: false });
        pieces.limits.check_attributes(self.entries.len()).at(token.index)
    }

    #[inline]
    fn piece(
        &mut self,
        tables: &Tables,
        token: &Located<'_>,
        in_instruction: bool,
        pieces: &mut Pieces,
        tag: &mut TagBuffer,
    ) -> Parsed<()> {
        let has_variables = tables.profile.has_variables && !in_instruction;
        if let Some(entry) = self.entries.last_mut() {
            match (entry.value, token.token) {
                (Stored::Text(span), Token::Opaque(_)) if span.range().start == tag.text.len() => {
                    tag.bytes.extend_from_slice(token.data);
                    entry.value = Stored::Bytes(Span::new(tag.bytes.len() - token.data.len(), tag.bytes.len()));
                    return Ok(());
                }
                (Stored::Bytes(span), _) => {
                    entry.value = spell_opaque(span, tag);
                    (entry.is_marked, self.unescaped_from) = (true, tag.text.len());
                }
                _ => {}
            }
        }
        let start = tag.text.len();
        let known = match token.token {
            Token::InlineString | Token::TableString(_) | Token::Entity(_) => {
                return pieces.text(token, has_variables, &mut tag.text);
            }
            Token::Application(code) => tables.value(self.page, code).or_else(|| {
                pieces.note_unknown(Code::Attribute(self.page, code));
                self.add_raw(Raw::Value(self.page, code), tag);
                None
            }),
            _ => match pieces.extension(tables, token, in_instruction)? {
                Extension::Text(text) => Some(text),
                Extension::Variable(which) => {
                    pieces.variable(which, &mut tag.text);
                    None
                }
                Extension::Unknown => {
                    if !matches!(token.token, Token::Opaque(_)) {
                        pieces.note_unknown_extension();
                    }
                    self.add_raw(&pieces.notation, tag);
                    None
                }
            },
        };
        if let Some(text) = known {
            tag.text.push_str(text);
            pieces.after_text(has_variables, &mut tag.text, start);
        }
        Ok(())
    }

    /// Adds a token that has no text, which puts the whole value into the notation.
    fn add_raw(&mut self, raw: impl core::fmt::Display, tag: &mut TagBuffer) {
        if let Some(Entry { value: Stored::Text(span), is_marked, .. }) = self.entries.last_mut() {
            let was_marked = core::mem::replace(is_marked, true);
            let text = tag.text.split_off(if was_marked { self.unescaped_from } else { span.range().start });
            append(
                &mut tag.text,
                format_args!("{}{}{{{raw}}}", if was_marked { "" } else { VALUE_MARK }, Escaped(&text)),
            );
            self.unescaped_from = tag.text.len();
        }
    }

    #[inline]
    fn end_value(&mut self, tag: &mut TagBuffer) {
        if let Some(Entry { value: Stored::Text(span), is_marked, .. }) = self.entries.last_mut() {
            if *is_marked {
                let text = tag.text.split_off(self.unescaped_from);
                append(&mut tag.text, Escaped(&text));
            }
            *span = Span::new(span.range().start, tag.text.len());
        }
    }

    /// Gives opaque data its type, and marks each text that the encoder would take for something else.
    pub fn settle(&mut self, tables: &Tables, tag: &mut TagBuffer, in_instruction: bool) {
        for index in 0..self.entries.len() {
            let entry = self.entries[index];
            let holds = |(name, value): (Str, Str)| {
                name.is_empty()
                    || self.entries.iter().any(|other| {
                        self.spelling(tables, other.name) == tables.str(name)
                            && other.value.text("", &tag.text) == tables.str(value)
                    })
            };
            let kind = entry.rule.filter(|rule| !in_instruction && holds(rule.1)).map_or(Kind::Text, |rule| rule.0);
            let (value, is_marked) = match entry.value {
                Stored::Bytes(_) if kind == Kind::Binary => continue,
                Stored::Bytes(span) => match typed::unpack(kind, &tag.bytes[span.range()]) {
                    Some(Unpacked::Integer(integer)) => (tag.store_scalar(integer.into()), false),
                    Some(Unpacked::DateTime(time)) => (tag.store_scalar(time.into()), false),
                    // libwbxml writes an empty date so.
                    _ if kind == Kind::BcdDatetime && span.range().is_empty() => (tag.store(""), false),
                    _ => (spell_opaque(span, tag), true),
                },
                value if !entry.is_marked && is_mistakable(kind, value.text("", &tag.text)) => (mark(value, tag), true),
                _ => continue,
            };
            self.entries[index] = Entry { value, is_marked, ..entry };
        }
    }
}

#[inline]
fn is_mistakable(kind: Kind, text: &str) -> bool {
    notation::parse_value(text).is_some()
        || match kind {
            Kind::Text | Kind::Url => false,
            Kind::Binary => !text.is_empty() && base64::decode(text, &mut Vec::new()).is_ok(),
            _ => typed::would_respell(kind, text),
        }
}

/// The same text in the notation, where it stands for a string and nothing else.
pub fn mark(value: Stored, tag: &mut TagBuffer) -> Stored {
    let marked = alloc::format!("{VALUE_MARK}{}", Escaped(value.text("", &tag.text)));
    tag.store(&marked)
}

fn spell_opaque(bytes: Span, tag: &mut TagBuffer) -> Stored {
    let start = tag.text.len();
    append(&mut tag.text, format_args!("{VALUE_MARK}{{{}}}", Raw::Opaque(&tag.bytes[bytes.range()])));
    Stored::Text(Span::new(start, tag.text.len()))
}
