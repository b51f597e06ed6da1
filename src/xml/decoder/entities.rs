//! References to general entities in content (XML 1.0 section 4.4).
//!
//! The replacement text changes places with the window's, so the rest of the reader need not know of entities.

use alloc::string::String;
use core::mem;

use super::{Decoder, Item, Rare};
use crate::event::stored::Span;
use crate::io::parsed::{At, Parsed, fault};
use crate::xml::dtd::{Dtd, Entity};

/// What to go back to when an entity ends.
#[derive(Debug)]
pub struct Frame {
    pub outer_text: String,
    /// Where the reference starts and ends in `outer_text`.
    pub reference: usize,
    resume: usize,
    entity: usize,
    /// The elements that were open at the reference.
    pub depth: usize,
}

impl Decoder {
    /// Bytes of the document itself that have been parsed.
    pub(super) fn document_read(&self) -> u64 {
        self.input.discarded + self.frames.first().map_or(self.input.cursor, |frame| frame.reference) as u64
    }

    /// Follows the reference that runs from the cursor to `end`.
    pub(super) fn enter_entity(&mut self, end: usize) -> Parsed<Item> {
        let (start, read, limits) = (self.input.cursor, self.document_read(), self.options.limits);
        self.finish_item(end)?;
        let name = &self.input.text[start + 1..end - 1];
        let index = self.dtd.find(name).at(start)?;
        let Some((entity, Entity::Internal(text))) = index.map(|index| (index, &mut self.dtd.entities[index])) else {
            return Ok(self.rare(Rare::EntityReference(Span::new(start + 1, end - 1), index)));
        };
        Dtd::open(&mut self.dtd.is_open, entity, name).at(start)?;
        self.expansion.add(text.len(), read, &limits).at(start)?;
        limits.check_depth(self.frames.len() + 1).at(start)?;
        let outer_text = mem::replace(&mut self.input.text, mem::take(text));
        self.frames.push(Frame { outer_text, reference: start, resume: end, entity, depth: self.open.depth() });
        self.input.cursor = 0;
        Ok(Item::Nothing)
    }

    pub(super) fn leave_entity(&mut self) -> Parsed<Item> {
        let depth = self.open.depth();
        let Some(frame) = self.frames.pop_if(|frame| frame.depth == depth) else {
            return Err(fault(0, format_args!("an element starts in an entity and does not end in it")));
        };
        self.dtd.entities[frame.entity] = Entity::Internal(mem::replace(&mut self.input.text, frame.outer_text));
        self.dtd.is_open[frame.entity] = false;
        self.input.cursor = frame.resume;
        Ok(Item::Nothing)
    }
}
