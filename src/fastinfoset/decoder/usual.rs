//! Short cuts for nearly all of any document: short text, and tags whose names have been seen before.
//!
//! They report no faults. At anything unusual they give up, having changed nothing, and the full decoder takes over.

use core::ops::Range;

use super::content::PIECE;
use super::tables::push_padded;
use super::values::utf8;
use super::{Decoder, State};
use crate::error::Result;
use crate::event::Element;
use crate::event::lane::{Lane, LaneDecoder, LaneEncoder, Next};
use crate::event::name_table::Role;
use crate::event::run::Run;
use crate::event::stored::{Span, Stored};
use crate::fastinfoset::alphabet::{self, Unpacked};
use crate::fastinfoset::wire::{
    self, CHUNK, Cursor, DECLARATIONS, EMPTY_STRING, Form, HAS_ATTRIBUTES, INDEXED_CHUNK, IS_INDEX, Literal, NOTATION,
    Place, TERMINATOR, TWO_TERMINATORS, Table,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tag {
    Start,
    End,
}

/// Where text is.
pub enum Text {
    /// In the window's mirror.
    InWindow(Range<usize>),
    /// In the table of chunks.
    InTable(Range<usize>),
    /// All the text of the tag buffer.
    Decoded,
}

impl LaneDecoder for Decoder {
    #[inline(never)]
    fn hurry(&mut self, lane: &mut Lane<'_, impl LaneEncoder>) -> Result<()> {
        if !self.is_between_items {
            return Ok(());
        }
        loop {
            let tag = self.usual_tag();
            let is_start = tag == Some(Tag::Start);
            // Text would take the place of the attributes in the tag buffer.
            let reads_on = !is_start || self.state.tag.attribute_count() == 0;
            let text = if reads_on { self.usual_chunk() } else { None };
            if is_start {
                if let (Some(text), Some(&next @ (TERMINATOR | TWO_TERMINATORS))) =
                    (&text, self.window.bytes.get(self.window.cursor))
                    && lane.leaf(self.state.tag.name(), self.run(text))?
                {
                    (self.window.cursor, self.state.has_second_terminator) =
                        (self.window.cursor + 1, next == TWO_TERMINATORS);
                    self.state.depth -= 1;
                    continue;
                }
                lane.start(self.element())?;
            } else if tag.is_some() {
                lane.end()?;
            }
            match text {
                Some(text) => lane.run(self.run(&text), Next::Unknown)?,
                None if tag.is_none() => return Ok(()),
                None => {}
            }
        }
    }
}

impl Decoder {
    #[cfg_attr(fast, inline(always))]
    pub(super) fn element(&self) -> Element<'_> {
        self.state.tag.element(&self.state.tables[Table::AttributeValues].text)
    }

    #[cfg_attr(fast, inline(always))]
    pub(super) fn run(&self, text: &Text) -> Run<'_> {
        match text {
            Text::InWindow(range) => Run::checked(&self.ascii.0, range.clone()),
            Text::InTable(range) => Run::checked(&self.state.tables[Table::Chunks].text, range.clone()),
            Text::Decoded => Run::checked(&self.state.tag.text, 0..self.state.tag.text.len()),
        }
    }

    #[cfg_attr(fast, inline(always))]
    pub(super) fn usual_tag(&mut self) -> Option<Tag> {
        let state = &mut self.state;
        if state.has_second_terminator {
            (state.depth > 1).then_some(())?;
            state.has_second_terminator = false;
            state.end_element();
            return Some(Tag::End);
        }
        let mut cursor = Cursor { bytes: &self.window.bytes, at: self.window.cursor };
        let first = cursor.byte().ok()?;
        let tag = match first {
            ..CHUNK if first & DECLARATIONS != DECLARATIONS && state.depth < state.options.limits.max_depth => {
                let name = state.remembered[Role::Element as usize]
                    .get(wire::read_index(&mut cursor, first, 6).ok()? as usize)?;
                state.tag.return_to(name).then(|| state.tag.begin_known())?;
                if first & HAS_ATTRIBUTES != 0 {
                    return self.usual_attributes(cursor.at).map(|()| Tag::Start);
                }
                state.depth += 1;
                Tag::Start
            }
            TERMINATOR | TWO_TERMINATORS if state.depth > 1 => {
                state.has_second_terminator = first == TWO_TERMINATORS;
                state.end_element();
                Tag::End
            }
            _ => return None,
        };
        self.window.cursor = cursor.at;
        Some(tag)
    }

    #[cfg_attr(fast, inline(always))]
    pub(super) fn usual_chunk(&mut self) -> Option<Text> {
        let (state, mut cursor) = (&mut self.state, Cursor { bytes: &self.window.bytes, at: self.window.cursor });
        let first = cursor.byte().ok().filter(|_| !state.has_second_terminator)?;
        let text = match first {
            INDEXED_CHUNK..NOTATION => {
                let span = state.tables[Table::Chunks].span(wire::read_index(&mut cursor, first, 5).ok()?)?;
                let offset = self.window.offset(self.window.cursor);
                state
                    .expansion
                    .try_add(span.length(), offset, &state.options.limits)
                    .then_some(Text::InTable(span.range()))?
            }
            CHUNK..INDEXED_CHUNK => {
                let literal =
                    Literal::read(&mut cursor, first, Place::Chunk).ok().filter(|literal| literal.length <= PIECE)?;
                let from = cursor.at;
                cursor.take(literal.length).ok()?;
                let (limits, range) = (&state.options.limits, from..cursor.at);
                if literal.form == Form::Utf8 && self.ascii.is_plain(range.clone()) {
                    if literal.adds {
                        state.tables.add_usual(Table::Chunks, &self.ascii.0[from..], range.len(), limits)?;
                    }
                    Text::InWindow(range)
                } else {
                    state.tag.text.clear();
                    state.usual_text(cursor.bytes, range, literal, Table::Chunks)?;
                    Text::Decoded
                }
            }
            _ => return None,
        };
        self.window.cursor = cursor.at;
        Some(text)
    }

    #[inline(never)]
    fn usual_attributes(&mut self, at: usize) -> Option<()> {
        self.state.tag.text.clear();
        let count = self.state.tables[Table::AttributeValues].count();
        self.attributes_at(at).or_else(|| {
            self.state.tables.take_back_usual(Table::AttributeValues, count);
            None
        })
    }

    #[cfg_attr(fast, inline(always))]
    fn attributes_at(&mut self, at: usize) -> Option<()> {
        let (state, mut cursor, mut referred) = (&mut self.state, Cursor { bytes: &self.window.bytes, at }, 0_usize);
        let mut first = cursor.byte().ok()?;
        while first < 0x70 && state.tag.attribute_count() < state.options.limits.max_attributes {
            let index = wire::read_index2(&mut cursor, first).ok()?;
            let name = *state.remembered[Role::Attribute as usize].get(index as usize)?;
            state.tag.holds(&name).then_some(())?;
            let value = match cursor.byte().ok()? {
                EMPTY_STRING => Stored::default(),
                lead @ IS_INDEX.. => {
                    let span = state.tables[Table::AttributeValues].span(wire::read_index2(&mut cursor, lead).ok()?)?;
                    referred = referred.saturating_add(span.length());
                    Stored::Source(span)
                }
                lead => {
                    let literal = Literal::read(&mut cursor, lead, Place::Field).ok()?;
                    let from = cursor.at;
                    cursor.take(literal.length).ok()?;
                    let (limits, range) = (&state.options.limits, from..cursor.at);
                    if literal.form != Form::Utf8 || !self.ascii.is_plain(range.clone()) {
                        Stored::Text(state.usual_text(cursor.bytes, range, literal, Table::AttributeValues)?)
                    } else if literal.adds {
                        Stored::Source(state.tables.add_usual(
                            Table::AttributeValues,
                            &self.ascii.0[from..],
                            range.len(),
                            limits,
                        )?)
                    } else {
                        state.tag.store(&self.ascii.0[range])
                    }
                }
            };
            state.tag.add_marked_attribute(&name, value);
            first = cursor.byte().ok()?;
        }
        let (limits, start) = (&state.options.limits, self.window.cursor);
        let is_sound = matches!(first, TERMINATOR | TWO_TERMINATORS)
            && state.tag.text.len().max(cursor.at - start) <= limits.value_length()
            && state.tag.check_unique().is_ok()
            && state.expansion.try_add(referred, self.window.offset(start), limits);
        is_sound.then(|| {
            state.has_second_terminator = first == TWO_TERMINATORS;
            (state.depth, self.window.cursor) = (state.depth + 1, cursor.at);
        })
    }
}

impl State {
    /// Adds a literal that is not plain ASCII to the tag buffer's text, and to its table if it says so.
    #[cfg_attr(fast, inline(always))]
    fn usual_text(&mut self, bytes: &[u8], range: Range<usize>, literal: Literal, table: Table) -> Option<Span> {
        let (start, text) = (self.tag.text.len(), &mut self.tag.text);
        match literal.form {
            Form::Alphabet(index @ (0 | 1)) => {
                if let Some(short) = Unpacked::new(index == 1, &bytes[range.start..], range.len()) {
                    let (padded, length) = short.text()?;
                    push_padded(text, padded, length);
                    if literal.adds {
                        self.tables.add_usual(table, padded, length, &self.options.limits)?;
                    }
                    return Some(Span::new(start, start + length));
                }
                alphabet::unpack_built_in(index == 1, &bytes[range], text).ok()?;
            }
            Form::Utf8 => text.push_str(utf8(&bytes[range]).ok()?),
            _ => return None,
        }
        if literal.adds {
            self.tables.add_usual(table, &text[start..], text.len() - start, &self.options.limits)?;
        }
        Some(Span::new(start, text.len()))
    }
}
