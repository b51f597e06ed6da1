//! Short cuts for nearly all of any document: short text, and tags whose names have been seen before.
//!
//! They report no faults. At anything unusual they give up, having changed nothing, and the full decoder takes over.

use core::ops::Range;

use super::content::PIECE;
use super::{Decoder, View};
use crate::event::name_table::Role;
use crate::event::tag_buffer::Stored;
use crate::fastinfoset::wire::{
    self, CHUNK, Cursor, DECLARATIONS, Form, HAS_ATTRIBUTES, INDEXED_CHUNK, Literal, NOTATION, Place, TERMINATOR,
    TWO_TERMINATORS, Table,
};

pub enum Usual {
    Start,
    End,
    /// Text in the window's mirror.
    InWindow(Range<usize>),
    /// Text in the table of chunks.
    InTable(Range<usize>),
    /// Text in the tag buffer.
    Decoded(Range<usize>),
}

impl Decoder {
    #[inline(always)]
    pub(super) fn usual(&mut self) -> Option<Usual> {
        let state = &mut self.state;
        if state.has_second_terminator && state.depth > 1 {
            state.has_second_terminator = false;
            state.end_element();
            return Some(Usual::End);
        }
        let mut cursor = Cursor { bytes: &self.window.bytes, at: self.window.cursor };
        let first = cursor.byte().ok().filter(|_| !state.has_second_terminator)?;
        let usual = match first {
            INDEXED_CHUNK..NOTATION => {
                let span = state.tables[Table::Chunks].span(wire::read_index(&mut cursor, first, 5).ok()?)?;
                let is_within = state.expansion.try_add(
                    span.range().len(),
                    self.window.offset(self.window.cursor),
                    &state.options.limits,
                );
                is_within.then_some(Usual::InTable(span.range()))?
            }
            TERMINATOR | TWO_TERMINATORS if state.depth > 1 => {
                state.has_second_terminator = first == TWO_TERMINATORS;
                state.end_element();
                Usual::End
            }
            ..CHUNK if first & DECLARATIONS != DECLARATIONS && state.depth < state.options.limits.max_depth => {
                let name = state.remembered[Role::Element as usize]
                    .get(wire::read_index(&mut cursor, first, 6).ok()? as usize)?;
                state.tag.return_to(name).then(|| state.tag.begin_known())?;
                if first & HAS_ATTRIBUTES != 0 {
                    return self.usual_attributes(cursor.at).map(|()| Usual::Start);
                }
                state.depth += 1;
                Usual::Start
            }
            CHUNK..INDEXED_CHUNK => {
                let literal =
                    Literal::read(&mut cursor, first, Place::Chunk).ok().filter(|literal| literal.length <= PIECE)?;
                let (from, octets) = (cursor.at, cursor.take(literal.length).ok()?);
                if literal.form != Form::Utf8 || !self.ascii.is_plain(from..cursor.at) {
                    state.tag.text.clear();
                    let is_text = matches!(literal.form, Form::Utf8 | Form::Alphabet(_));
                    let Stored::Text(span) = is_text.then(|| state.decode(literal.form, octets))?.ok()? else {
                        return None;
                    };
                    if literal.adds {
                        state.tables.add(Table::Chunks, &state.tag.text, &state.options.limits).ok()?;
                        state.tables.commit();
                    }
                    Usual::Decoded(span.range())
                } else {
                    if literal.adds {
                        state.tables.add(Table::Chunks, &self.ascii.0[from..cursor.at], &state.options.limits).ok()?;
                        state.tables.commit();
                    }
                    Usual::InWindow(from..cursor.at)
                }
            }
            _ => return None,
        };
        self.window.cursor = cursor.at;
        Some(usual)
    }

    #[inline(always)]
    fn usual_attributes(&mut self, at: usize) -> Option<()> {
        let (state, mut cursor) = (&mut self.state, Cursor { bytes: &self.window.bytes, at });
        state.tag.clear_values();
        let before = state.begin_item(self.window.offset(self.window.cursor));
        match state.attributes(&mut cursor, View { window: &self.window, ascii: &self.ascii }) {
            Ok(is_empty) if cursor.at - self.window.cursor <= state.options.limits.max_value_length => {
                state.end_item();
                (state.has_second_terminator, state.depth, self.window.cursor) = (is_empty, state.depth + 1, cursor.at);
                Some(())
            }
            _ => {
                state.undo_item(before);
                None
            }
        }
    }
}
