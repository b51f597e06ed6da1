//! The general loops over a body: as it comes, or block by block.

use alloc::vec::Vec;

use super::bits::Reader;
use super::items::Item;
use super::{Stage, State, Step};
use crate::error::Result;
use crate::event::stored::Stored;
use crate::exi::IS_WHOLE;
use crate::exi::schema::terminal::Kind;
use crate::io::parsed::{At, Parsed};

impl State {
    /// Reads until there is an event. `done` follows the reader past all that need not be read again.
    #[cfg_attr(fast, inline(always))]
    pub(super) fn stream(&mut self, reader: &mut Reader<'_>, done: &mut usize) -> Parsed<Step> {
        loop {
            let (item, value) = if let Some(item) = self.awaited {
                let (name, datatype) = match item {
                    Item::Attribute(attribute, datatype) => (attribute.name, datatype),
                    Item::Text { name, datatype } => (name, datatype),
                    _ => (0, 0),
                };
                let value = self.body.value(name, datatype, reader, &mut self.assembly.tag)?;
                *done = reader.at;
                let Some(value) = value else { continue };
                self.awaited = None;
                (item, value)
            } else {
                let (expansion, remarks) = (self.body.expansion, self.body.trace.as_ref().map_or(0, Vec::len));
                let production = self.body.code(reader)?;
                // After SC the start of the element comes again, in a fragment of its own.
                let is_between = IS_WHOLE && self.body.nesting > 0 && self.body.now.grammars.depth() == 0;
                if is_between {
                    let is_start = matches!(production.kind(), Kind::Element | Kind::AnyElement);
                    if if self.assembly.is_open { !is_start } else { production.kind() != Kind::EndDocument } {
                        return Err(reader.fault(format_args!("a self-contained fragment is not just its element")));
                    }
                } else if !self.assembly.is_open {
                    self.assembly.tag.clear_values();
                    self.body.now.values.arena.tidy();
                } else if !production.kind().is_part_of_tag() {
                    // The event code has only shown that the tag is complete, and will be read again.
                    self.body.expansion = expansion;
                    self.body.trace.iter_mut().for_each(|trace| trace.truncate(remarks));
                    return self.finish_tag(*done).at(*done);
                }
                let item = self.body.item(production, reader, &mut self.assembly.tag)?;
                *done = reader.at;
                if let Item::Attribute(..) | Item::Text { .. } = item {
                    self.awaited = Some(item);
                    continue;
                }
                (item, Stored::default())
            };
            match self.take(item, value).at(reader.at.saturating_sub(1))? {
                Step::Nothing if self.stage == Stage::Stream => {}
                step => return Ok(step),
            }
        }
    }

    #[cfg_attr(fast, inline(always))]
    pub(super) fn replay(&mut self, at: usize) -> Result<Step> {
        while self.stage == Stage::Replay {
            match self.block.peek() {
                None => self.stage = Stage::NextBlock,
                Some((item, _)) if self.assembly.is_open && !item.is_part_of_tag() => return self.finish_tag(at),
                Some((item, next)) => {
                    let value = match item {
                        Item::Attribute(_, channel) | Item::Text { name: channel, .. } => {
                            self.block.take_value(channel)
                        }
                        _ => Stored::default(),
                    };
                    self.block.replayed = next;
                    let step = self.take(item, value)?;
                    if !matches!(step, Step::Nothing) {
                        return Ok(step);
                    }
                }
            }
        }
        Ok(Step::Nothing)
    }

    pub(super) fn read_block(&mut self, reader: Reader<'_>, done: &mut usize) -> Parsed<Step> {
        if self.stage == Stage::NextBlock {
            self.block.begin(self.assembly.has_prefixes);
            if !self.assembly.is_open {
                self.body.now.values.arena.tidy();
            }
            self.stage = Stage::Structure;
        }
        if self.stage == Stage::Structure {
            self.block.read_structure(&mut self.body, reader, done)?;
            self.stage = Stage::Values;
        }
        self.block.read_values(&mut self.body, reader, done)?;
        self.stage = Stage::Replay;
        Ok(Step::Nothing)
    }
}
