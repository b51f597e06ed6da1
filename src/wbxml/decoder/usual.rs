//! Short cuts for nearly all of any document: ASCII text, and tags whose names have been seen before.
//!
//! They report no faults. At anything unusual they give up, having moved nothing, and the full decoder takes over.

use core::ops::Range;

use super::{Decoder, Document};
use crate::dict::tables::{Kind, Tables};
use crate::error::Result;
use crate::event::lane::{Lane, LaneDecoder, LaneEncoder, Next};
use crate::event::run::Run;
use crate::event::stored::{Span, Stored};
use crate::event::tag_buffer::Bookmark;
use crate::io::Charset;
use crate::io::padded::PADDING;
use crate::wbxml::context::Frame;
use crate::wbxml::notation::VALUE_MARK;
use crate::wbxml::typed::{self, Unpacked};
use crate::wbxml::wire::{
    self, Cursor, END, HAS_ATTRIBUTES, HAS_CONTENT, IDENTITY, IS_VALUE, LITERAL, OPAQUE, STR_I, STR_T,
};

/// What a tag token last meant.
#[derive(Clone, Copy, Debug)]
pub struct Precedent {
    page: u8,
    frame: Frame,
    name: Bookmark,
}

pub enum Usual {
    Start,
    End,
    Text(Text),
}

/// A range in the mirror of the window, or of the table.
pub struct Text {
    range: Range<usize>,
    is_in_table: bool,
}

impl LaneDecoder for Decoder {
    #[inline(never)]
    fn hurry(&mut self, lane: &mut Lane<'_, impl LaneEncoder>) -> Result<()> {
        let (document, tables) = (&mut self.document, self.dictionary.tables());
        while document.is_between_tokens {
            let Some(usual) = document.usual(tables) else { break };
            let text = match usual {
                Usual::Start => {
                    let is_bare = document.tag.attribute_count() == 0 && !document.is_empty_element;
                    let text = if is_bare { document.usual_text(tables) } else { None };
                    if let (Some(text), Some(&END)) = (&text, document.window.bytes.get(document.window.cursor))
                        && lane.leaf(document.tag.name(), document.run_of(text))?
                    {
                        document.window.cursor += 1;
                        document.end_element();
                        continue;
                    }
                    lane.start(document.tag.element(&document.window_ascii.0))?;
                    text
                }
                Usual::End => lane.end().map(|()| None)?,
                Usual::Text(text) => Some(text),
            };
            if let Some(text) = text {
                lane.run(document.run_of(&text), Next::Unknown)?;
            }
        }
        Ok(())
    }
}

/// Whether a run of text cannot go on after this token.
#[cfg_attr(fast, inline(always))]
fn ends_text(token: u8) -> bool {
    token == END || token & IDENTITY >= LITERAL
}

/// The same for the value of an attribute.
#[cfg_attr(fast, inline(always))]
fn ends_value(token: u8) -> bool {
    token & IS_VALUE == 0 && token != STR_I
}

impl Document {
    #[cfg_attr(fast, inline(always))]
    pub(super) fn usual(&mut self, tables: &Tables) -> Option<Usual> {
        let at = self.window.cursor;
        match if self.is_empty_element { END } else { *self.window.bytes.get(at)? } {
            END => {
                self.window.cursor += usize::from(!core::mem::take(&mut self.is_empty_element));
                self.end_element();
                Some(Usual::End)
            }
            token if wire::is_application(token) => self.usual_token_tag(tables, token).map(|()| Usual::Start),
            token if token & IDENTITY == LITERAL => self.usual_literal_tag(tables, token).map(|()| Usual::Start),
            _ => self.usual_text(tables).map(Usual::Text),
        }
    }

    #[cfg_attr(fast, inline(always))]
    fn usual_text(&mut self, tables: &Tables) -> Option<Text> {
        let at = self.window.cursor;
        match *self.window.bytes.get(at)? {
            STR_I if self.takes_plain_text(tables) => {
                let range = self.window_ascii.string(at + 1).filter(|text| !text.is_empty())?;
                self.after_usual_text(range.end + 1).map(|()| Text { range, is_in_table: false })
            }
            STR_T if self.takes_plain_text(tables) => {
                self.usual_table_text().map(|range| Text { range, is_in_table: true })
            }
            _ => None,
        }
    }

    #[cfg_attr(fast, inline(always))]
    pub(super) fn run_of(&self, text: &Text) -> Run<'_> {
        Run::checked(if text.is_in_table { &self.table_ascii.0 } else { &self.window_ascii.0 }, text.range.clone())
    }

    #[cfg_attr(fast, inline(always))]
    fn has_plain_strings(&self, tables: &Tables) -> bool {
        self.pieces.strings.charset == Charset::UTF_8 && !tables.profile.has_variables
    }

    #[cfg_attr(fast, inline(always))]
    fn takes_plain_text(&self, tables: &Tables) -> bool {
        let frame = &self.context.current;
        self.has_plain_strings(tables)
            && (frame.kind == Kind::Text || (frame.kind == Kind::Payload && frame.payload.is_none()))
    }

    #[cfg_attr(fast, inline(always))]
    fn after_usual_text(&mut self, end: usize) -> Option<()> {
        self.window.bytes.get(end).filter(|&&next| ends_text(next))?;
        self.window.cursor = end;
        Some(())
    }

    /// The string whose offset is at `cursor`. It is not yet counted as expansion.
    #[cfg_attr(fast, inline(always))]
    fn table_string(&self, cursor: &mut Cursor<'_>) -> Option<Range<usize>> {
        self.table_ascii.string(cursor.integer().ok()? as usize)
    }

    /// Counts `bytes` against the expansion limit, if they are within it.
    #[cfg_attr(fast, inline(always))]
    fn expand(&mut self, bytes: usize) -> Option<()> {
        self.pieces.expansion.try_add(bytes, self.window.offset(self.window.cursor), &self.pieces.limits).then_some(())
    }

    #[inline(never)]
    fn usual_table_text(&mut self) -> Option<Range<usize>> {
        let mut cursor = Cursor { bytes: &self.window.bytes, at: self.window.cursor + 1 };
        let (text, end) = (self.table_string(&mut cursor).filter(|text| !text.is_empty())?, cursor.at);
        cursor.byte().ok().filter(|&next| ends_text(next))?;
        self.expand(text.len())?;
        self.window.cursor = end;
        Some(text)
    }

    #[cfg_attr(fast, inline(always))]
    fn usual_token_tag(&mut self, tables: &Tables, token: u8) -> Option<()> {
        self.tag.begin_known();
        let frame = match self.precedents.get(usize::from(token & IDENTITY)) {
            Some(Some(precedent)) if precedent.page == self.tag_page && self.tag.return_to(&precedent.name) => {
                precedent.frame
            }
            _ => self.set_precedent(tables, token & IDENTITY)?,
        };
        if self.context.depth() >= self.pieces.limits.max_depth {
            return None;
        }
        let next = self.window.cursor + 1;
        self.window.cursor = if token & HAS_ATTRIBUTES == 0 { next } else { self.usual_attributes(tables, next, 0)? };
        self.context.push_frame(tables, frame);
        self.is_empty_element = token & HAS_CONTENT == 0;
        self.run.begin_element();
        Some(())
    }

    #[inline(never)]
    fn set_precedent(&mut self, tables: &Tables, token: u8) -> Option<Frame> {
        let tag = tables.tag(self.tag_page, token)?;
        if !tables.namespace_keys.is_empty() && self.page_in_scope != Some((tag.page, self.tag.scope.version())) {
            return None;
        }
        let name = if self.libwbxml_names { tag.libwbxml_name } else { tag.name };
        self.tag.recall_name(tables.head(name)?, name.len())?;
        self.precedents.resize(usize::from(IDENTITY) + 1, None);
        self.precedents[usize::from(token)] =
            Some(Precedent { page: self.tag_page, frame: Frame::of(tag), name: self.tag.bookmark() });
        Some(Frame::of(tag))
    }

    #[inline(never)]
    fn usual_literal_tag(&mut self, tables: &Tables, token: u8) -> Option<()> {
        // With a dictionary, a literal may be the name of a token.
        if !tables.tags.is_empty()
            || !self.has_plain_strings(tables)
            || self.context.depth() >= self.pieces.limits.max_depth
        {
            return None;
        }
        let mut cursor = Cursor { bytes: &self.window.bytes, at: self.window.cursor + 1 };
        let (name, next) = (self.table_string(&mut cursor)?, cursor.at);
        self.tag.begin_known();
        self.tag.recall_name(self.table_ascii.0.as_bytes()[name.start..].first_chunk()?, name.len())?;
        self.window.cursor = match token & HAS_ATTRIBUTES {
            0 => self.expand(name.len()).map(|()| next)?,
            _ => self.usual_attributes(tables, next, name.len())?,
        };
        self.context.push(tables, None, false);
        self.is_empty_element = token & HAS_CONTENT == 0;
        self.run.begin_element();
        Some(())
    }

    /// Takes the attribute list at `start`, and returns where it ends. The tag has `expanded` bytes from the table.
    #[inline(never)]
    fn usual_attributes(&mut self, tables: &Tables, start: usize, mut expanded: usize) -> Option<usize> {
        let (mut cursor, limits) = (Cursor { bytes: &self.window.bytes, at: start }, &self.pieces.limits);
        let (page, most, mut borrowed) = (self.attributes.page, limits.value_length(), 0);
        self.tag.clear_values();
        let mut token = cursor.byte().ok().filter(|_| self.has_plain_strings(tables))?;
        while token != END {
            let (head, length, prefix, kind) = if token == LITERAL && tables.attributes.is_empty() {
                let name = self.table_string(&mut cursor)?;
                expanded += name.len();
                (self.table_ascii.0.as_bytes()[name.start..].first_chunk()?, name.len(), "", Kind::Text)
            } else {
                let known = tables
                    .attribute(page, token)
                    .filter(|known| token & IS_VALUE == 0 && known.condition.0.is_empty())?;
                (tables.head(known.name)?, known.name.len(), tables.str(known.prefix), known.kind)
            };
            token = cursor.byte().ok()?;
            let value = if kind == Kind::Text
                && (token, prefix.len()) == (STR_I, 0)
                && let Some(text) = self.window_ascii.string(cursor.at)
                && let Some(&next) = cursor.bytes.get(text.end + 1).filter(|&&next| ends_value(next))
            {
                (token, cursor.at, borrowed) = (next, text.end + 2, borrowed + text.len());
                let is_marked = cursor.bytes[text.clone()].starts_with(VALUE_MARK.as_bytes());
                (!is_marked).then_some(Stored::Source(Span::new(text.start, text.end)))?
            } else if kind == Kind::Text {
                let first = self.tag.text.len();
                self.tag.text.push_str(prefix);
                loop {
                    self.tag.text.push_str(match token {
                        STR_I => {
                            let text = self.window_ascii.string(cursor.at)?;
                            cursor.at = text.end + 1;
                            &self.window_ascii.0[text]
                        }
                        STR_T => {
                            let text = self.table_ascii.string(cursor.integer().ok()? as usize)?;
                            expanded += text.len();
                            &self.table_ascii.0[text]
                        }
                        _ if token & IS_VALUE != 0 => tables.value(page, token)?,
                        _ => break,
                    });
                    token = cursor.byte().ok().filter(|_| self.tag.text.len() <= most)?;
                }
                let value = Span::new(first, self.tag.text.len());
                (!self.tag.text.as_bytes()[first..].starts_with(VALUE_MARK.as_bytes()))
                    .then_some(Stored::Text(value))?
            } else {
                let length = cursor.integer().ok().filter(|_| token == OPAQUE && prefix.is_empty())?;
                let Unpacked::DateTime(time) = typed::unpack(kind, cursor.take(length).ok()?)? else { return None };
                token = cursor.byte().ok()?;
                self.tag.store_scalar(time.into())
            };
            self.tag
                .recall_attribute(head, length, value)
                .filter(|()| self.tag.attribute_count() <= limits.max_attributes)?;
        }
        let (end, size) = (cursor.at, borrowed + self.tag.text.len());
        (size.max(end - start) <= most && self.tag.check_unique().is_ok()).then_some(())?;
        self.tag.text.push_str(PADDING);
        self.expand(expanded).map(|()| end)
    }
}
