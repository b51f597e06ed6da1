//! The tokens inside an element (WAP-192 section 5.3, `content`).

use super::pieces::{Extension, Located};
use super::run::{Class, Ending, PIECE};
use super::{Document, State, Step, Within};
use crate::dict::tables::{Kind, Tables};
use crate::io::parsed::{At, Parsed, Stop};
use crate::wbxml::Version;
use crate::wbxml::variables::Dollars;
use crate::wbxml::wire::{self, Cursor, Token};

impl Document {
    pub(super) fn content(&mut self, tables: &Tables) -> Parsed<Step> {
        if self.is_empty_element {
            self.is_empty_element = false;
            return Ok(self.end_element());
        }
        loop {
            if self.run.waiting() > PIECE {
                return Ok(self.give(Ending::TooLong, tables));
            }
            match self.within {
                Within::Nothing => {}
                Within::String => {
                    self.inline_string(tables)?;
                    continue;
                }
                Within::Opaque(left) => {
                    self.opaque_data(left)?;
                    continue;
                }
            }
            let mut cursor = Cursor { bytes: &self.window.bytes, at: self.window.cursor };
            let (token, next) = (cursor.token()?, cursor.at);
            let is_waiting = self.run.class != Class::Empty;
            match token {
                Token::End if is_waiting => return Ok(self.give(Ending::EndOfElement, tables)),
                Token::Application(_) | Token::Literal(..) | Token::Instruction if is_waiting => {
                    return Ok(self.give(Ending::OtherContent, tables));
                }
                Token::End => {
                    self.window.cursor = next;
                    return Ok(self.end_element());
                }
                Token::Application(code) | Token::Literal(code, _) => {
                    return self.start_tag(tables, (token, code), next);
                }
                Token::SwitchPage(page) => (self.tag_page, self.window.cursor) = (page, next),
                Token::InlineString if self.run.class != Class::Opaque => {
                    (self.within, self.window.cursor) = (Within::String, next)
                }
                Token::Instruction => return self.instruction(tables, next),
                _ => {
                    if let Some(step) = self.other_content(tables, token, next)? {
                        return Ok(step);
                    }
                }
            }
        }
    }

    #[cfg_attr(fast, inline(always))]
    fn give(&mut self, ending: Ending, tables: &Tables) -> Step {
        if ending != Ending::TooLong {
            self.pieces.dollars = Dollars::default();
        }
        self.run.give(ending, tables, &mut self.context, &mut self.queue)
    }

    #[cfg_attr(fast, inline(always))]
    pub(super) fn end_element(&mut self) -> Step {
        self.tag.scope.close(self.context.depth());
        self.context.pop();
        self.run.after_markup();
        if self.context.depth() == 0 {
            (self.state, self.is_between_tokens) = (State::Epilog, false);
        }
        Step::End
    }

    /// In a binary element a string is bytes like the rest: servers do send identifiers so.
    #[cfg_attr(fast, inline(always))]
    fn strings_are_bytes(&self) -> bool {
        self.context.current.kind == Kind::Binary
    }

    /// Takes what the window has of the string that has begun.
    #[cfg_attr(fast, inline(always))]
    fn inline_string(&mut self, tables: &Tables) -> Parsed<()> {
        let (start, unit) = (self.window.cursor, self.pieces.strings.charset.unit());
        let (bytes, is_whole) = wire::string_at(&self.window.bytes[start..], unit);
        if self.strings_are_bytes() && !bytes.is_empty() {
            self.run.open(Class::Opaque);
            self.run.bytes.extend_from_slice(bytes);
        } else if !bytes.is_empty() || (is_whole && self.run.class == Class::Text) {
            self.run.open(Class::Text);
            let length = self.run.text.len();
            self.pieces.strings.push((bytes, start), is_whole, &mut self.run.text, &mut self.pieces.notices)?;
            self.pieces.after_text(tables.profile.has_variables, &mut self.run.text, length);
        } else if !is_whole {
            return Err(Stop::Incomplete);
        }
        self.window.cursor += bytes.len();
        if is_whole {
            (self.within, self.window.cursor) = (Within::Nothing, self.window.cursor + unit);
        }
        Ok(())
    }

    fn opaque_data(&mut self, left: u32) -> Parsed<()> {
        let available = &self.window.bytes[self.window.cursor..];
        let count = available.len().min(left as usize).min(PIECE);
        if count == 0 && left > 0 {
            return Err(Stop::Incomplete);
        }
        self.run.open(Class::Opaque);
        self.run.bytes.extend_from_slice(&available[..count]);
        self.window.cursor += count;
        self.within = if left == count as u32 { Within::Nothing } else { Within::Opaque(left - count as u32) };
        Ok(())
    }

    /// Any token but a tag, an instruction or the common case of a string. It ends at `next`.
    #[inline(never)]
    fn other_content(&mut self, tables: &Tables, token: Token, next: usize) -> Parsed<Option<Step>> {
        let (index, unit) = (self.window.cursor, self.pieces.strings.charset.unit());
        let mut cursor = Cursor { bytes: &self.window.bytes, at: next };
        let mut data = &[][..];
        let is_empty = match token {
            Token::Opaque(length) => return self.opaque(tables, length, next),
            Token::InlineString => { cursor }.take(unit as u32)?.iter().all(|&byte| byte == 0),
            Token::TableString(offset) => {
                self.run.class != Class::Text && self.pieces.table.get(offset, unit).at(index)?.is_empty()
            }
            Token::ExtensionString(_) => {
                data = cursor.string(unit)?;
                self.pieces.limits.check_value(data.len()).at(index)?;
                false
            }
            _ => false,
        };
        let (end, as_bytes) = (cursor.at, self.strings_are_bytes());
        if self.run.class == Class::Opaque && !as_bytes && !is_empty {
            return Ok(Some(self.give(Ending::OtherContent, tables)));
        }
        let located = Located { token, data, index, offset: self.window.offset(index) };
        let extension = match token {
            Token::InlineString => {
                (self.within, self.window.cursor) = (Within::String, next);
                return Ok(None);
            }
            Token::TableString(_) | Token::Entity(_) => None,
            _ => Some(self.pieces.extension(tables, &located, false)?),
        };
        if let Some(Extension::Unknown) = extension {
            self.window.cursor = end;
            self.pieces.note_unknown_extension();
            let first = (self.run.class != Class::Empty).then(|| self.give(Ending::OtherContent, tables));
            self.run.after_extension();
            self.queue.push_back(Step::Directive);
            return Ok(Some(first.unwrap_or(Step::Nothing)));
        }
        if !is_empty {
            self.run.open(if as_bytes { Class::Opaque } else { Class::Text });
            match extension {
                Some(Extension::Text(text)) => self.run.text.push_str(text),
                Some(Extension::Variable(which)) => self.pieces.variable(which, &mut self.run.text),
                _ => self.pieces.text(&located, tables.profile.has_variables, &mut self.run.text)?,
            }
            if as_bytes {
                self.run.bytes.extend_from_slice(self.run.text.as_bytes());
                self.run.text.clear();
            }
        }
        self.window.cursor = end;
        Ok(None)
    }

    fn opaque(&mut self, tables: &Tables, length: u32, start: usize) -> Parsed<Option<Step>> {
        if self.run.class == Class::Text {
            return Ok(Some(self.give(Ending::OtherContent, tables)));
        }
        // With its own token, a nested document has to fit the window.
        let size = (length as usize).saturating_add(start - self.window.cursor);
        if self.context.current.kind == Kind::Payload
            && self.may_nest
            && !tables.nested.is_empty()
            && length > 0
            && size <= self.pieces.limits.value_length()
        {
            let mut cursor = Cursor { bytes: &self.window.bytes, at: start };
            if Version::from_byte({ cursor }.byte()?).is_some() {
                cursor.take(length)?;
                return Ok(Some(Step::MaybeNested { start, end: cursor.at }));
            }
        }
        (self.within, self.window.cursor) = (Within::Opaque(length), start);
        Ok(None)
    }

    /// Goes on after [`Step::MaybeNested`], whose data was or was not a document.
    pub(super) fn after_maybe_nested(&mut self, tables: &Tables, (start, end): (usize, usize), is_document: bool) {
        if !is_document {
            (self.within, self.window.cursor) = (Within::Opaque((end - start) as u32), start);
            return;
        }
        if self.run.class != Class::Empty {
            self.give(Ending::OtherContent, tables);
        }
        self.run.after_markup();
        self.window.cursor = end;
    }
}
