//! Short cuts for the events that most of a stream is made of. Where one gives up, the general loop carries on.

use super::Decoder;
use super::bits::Reader;
use super::body::Body;
use super::items::{Item, Spelled};
use super::mode::{Mode, Usual};
use super::plan::Plans;
use crate::error::Result;
use crate::event::Value;
use crate::event::lane::{Lane, LaneDecoder, LaneEncoder, Next};
use crate::event::stored::Stored;
use crate::event::tag_buffer::TagBuffer;
use crate::exi::grammars::width;
use crate::exi::schema::datatype::UNTYPED;
use crate::exi::schema::records::{COUNTED, NONE, Production};
use crate::exi::schema::terminal::Kind;
use crate::io::rarely;

const END: u32 = Kind::End.of(0);
const TEXT: u32 = Kind::Text.of(0);

impl Body {
    /// An event code of one part, in any state.
    #[cfg_attr(fast, inline(always))]
    fn peek(&self, state: u32, reader: &mut Reader<'_>) -> Option<Production> {
        self.now.grammars.decode(state, |width| reader.bits(width).ok())
    }

    #[cfg_attr(fast, inline(always))]
    fn usual_prefix(&self, name: u32, reader: &mut Reader<'_>) -> Option<u32> {
        if !self.settings.preserved().prefixes {
            return Some(NONE);
        }
        match self.now.names.prefixes(self.now.names.uri_of(name)) {
            &[only] => Some(only),
            prefixes => prefixes.get(reader.bits(width(prefixes.len() as u64)).ok()? as usize).copied(),
        }
    }

    /// Nothing has changed if it gives up.
    #[cfg_attr(fast, inline(always))]
    fn usual_value(
        &mut self,
        name: u32,
        datatype: u32,
        reader: &mut Reader<'_>,
        store: &mut TagBuffer,
    ) -> Option<Stored> {
        store.clear_values();
        self.now.values.arena.tidy();
        match datatype {
            UNTYPED => self.string(name, UNTYPED, reader, store).ok(),
            _ if self.is_list(datatype) => None,
            _ => self.value(name, datatype, reader, store).ok()?,
        }
    }
}

impl LaneDecoder for Decoder {
    #[inline(never)]
    fn hurry(&mut self, lane: &mut Lane<'_, impl LaneEncoder>) -> Result<()> {
        while let Some(usual) = self.usual() {
            let (tag, table) = (&self.state.assembly.tag, self.state.body.now.values.arena.text.as_str());
            match usual {
                Usual::Start => {
                    if (self.mode, self.after_value) == (Mode::Stored, Mode::End)
                        && let Some(run) = tag.run(self.stored, table)
                        && lane.leaf(tag.name(), run)?
                    {
                        self.mode = self.between;
                    } else {
                        lane.start(tag.element(table))?;
                    }
                }
                Usual::End => lane.end()?,
                Usual::Integer => lane.integer(self.number)?,
                _ => match self.state.store().run(self.stored, table).filter(|_| usual == Usual::Stored) {
                    Some(run) => lane.run(run, Next::Unknown)?,
                    None => lane.value(self.value(usual))?,
                },
            }
        }
        // A short cut may have given up inside a start tag.
        self.mode = Mode::None;
        Ok(())
    }
}

impl Decoder {
    /// For any event but a tag.
    #[cfg_attr(fast, inline(always))]
    pub(super) fn value(&self, usual: Usual) -> Value<'_> {
        match usual {
            Usual::Integer => Value::Integer(self.number),
            Usual::Boolean => Value::Boolean(self.number != 0),
            Usual::Item => Value::Text(self.state.body.schema.0.item(self.number as u32)),
            _ => self.state.store().value(self.stored, &self.state.body.now.values.arena.text),
        }
    }
    #[cfg_attr(fast, inline(always))]
    pub(super) fn usual(&mut self) -> Option<Usual> {
        let mode = self.mode;
        if mode == Mode::End {
            self.mode = self.between;
            return Some(Usual::End);
        } else if mode > Mode::Replay {
            self.mode = self.after_value;
            return Some(match mode {
                Mode::Integer => Usual::Integer,
                Mode::Boolean => Usual::Boolean,
                Mode::Item => Usual::Item,
                _ => Usual::Stored,
            });
        } else if mode == Mode::Planned
            && let usual @ Some(_) = self.planned()
        {
            return usual;
        } else if mode == Mode::Stream
            && let usual @ Some(_) = self.learned()
        {
            return usual;
        }
        rarely();
        match self.mode {
            Mode::None => None,
            Mode::Replay => self.usual_in_block(),
            _ => self.usual_in_stream(),
        }
    }

    /// Just after the header: the root of the last message again, with no attributes.
    #[inline]
    pub(super) fn usual_root(&mut self) -> Option<()> {
        let (state, mut reader) = (&mut self.state, self.input.packed_reader());
        (!self.input.is_aligned && Plans::apply_to(&state.body) && state.body.trace.is_none()).then_some(())?;
        let production =
            state.body.peek(state.body.now.grammars.top.state, &mut reader).filter(|root| root.is(Kind::Element))?;
        state.body.peek(production.target, &mut { reader }).filter(|first| !first.kind().is_part_of_tag())?;
        state.assembly.recall_root(production.name())?;
        state.body.now.grammars.enter(production);
        (state.has_root, self.input.at, self.mode, self.between) = (true, reader.at, Mode::Planned, Mode::Planned);
        Some(())
    }

    #[inline(never)]
    fn usual_in_stream(&mut self) -> Option<Usual> {
        let (body, assembly, mut reader) = (&mut self.state.body, &mut self.state.assembly, self.input.packed_reader());
        let production = body.peek(body.now.grammars.top.state, &mut reader)?;
        if production.terminal == END {
            body.leave();
            assembly.close();
            self.input.at = reader.at;
            if assembly.depth == 0 {
                self.mode = Mode::None;
            }
            return Some(Usual::End);
        } else if production.terminal == TEXT {
            self.stored =
                body.usual_value(body.now.grammars.top.name, production.target, &mut reader, &mut assembly.tag)?;
            body.now.grammars.advance(production.next);
            self.input.at = reader.at;
            return Some(Usual::Stored);
        } else if !production.is(Kind::Element) || assembly.depth >= body.limits.max_depth {
            return None;
        }

        let name = production.name();
        let element = Spelled { name, prefix: body.usual_prefix(name, &mut reader)? };
        assembly.recall(element)?;
        let mut done = reader.at;
        let first = body.peek(production.target, &mut reader)?;
        let (mut state, mut is_over) = (production.target, first.terminal == END);
        if first.terminal == TEXT && first.next & COUNTED == 0 {
            if let Some(value) = body.usual_value(name, first.target, &mut reader, &mut assembly.tag) {
                (self.stored, self.mode, self.after_value) = (value, Mode::Stored, self.between);
                (state, done) = (first.next, reader.at);
                is_over = body.peek(state, &mut reader).is_some_and(|last| last.terminal == END);
            }
        } else if !is_over && !first.is(Kind::Element) {
            body.now.grammars.enter(production);
            self.input.at = done;
            return self.usual_attributes(element);
        }
        if is_over {
            body.now.grammars.advance(production.next);
            *(if self.mode == Mode::Stored { &mut self.after_value } else { &mut self.mode }) = Mode::End;
            self.input.at = reader.at;
        } else {
            body.now.grammars.enter(Production { target: state, ..production });
            (assembly.depth, self.input.at) = (assembly.depth + 1, done);
        }
        Some(Usual::Start)
    }

    #[inline(never)]
    fn usual_attributes(&mut self, element: Spelled) -> Option<Usual> {
        let (state, mut reader) = (&mut self.state, self.input.packed_reader());
        let (body, assembly, mut done) = (&mut state.body, &mut state.assembly, reader.at);
        body.now.values.arena.tidy();
        assembly.open_recalled(element);
        let mut attributes = || loop {
            let production = body.peek(body.now.grammars.top.state, &mut reader)?;
            if !production.is(Kind::Attribute) {
                return (!production.kind().is_part_of_tag()).then_some(());
            }
            let name = production.name();
            let attribute = Spelled { name, prefix: body.usual_prefix(name, &mut reader)? };
            let bookmark = assembly.next_attribute(attribute, &body.limits)?;
            let value = match production.target {
                _ if name == body.schema.0.xsi_type || name == body.schema.0.xsi_nil => return None,
                UNTYPED => body.string(name, UNTYPED, &mut reader, &mut assembly.tag).ok()?,
                datatype if body.is_list(datatype) => return None,
                datatype => body.value(name, datatype, &mut reader, &mut assembly.tag).ok()??,
            };
            body.now.grammars.advance(production.next);
            assembly.add_marked(attribute, &bookmark, value);
            done = reader.at;
        };
        let outcome = attributes();
        self.input.at = done;
        outcome.and_then(|()| assembly.finish_marked()).map(|()| Usual::Start)
    }

    #[inline(never)]
    fn usual_in_block(&mut self) -> Option<Usual> {
        let (block, assembly, limits) = (&mut self.state.block, &mut self.state.assembly, &self.state.body.limits);
        let (item, next) = block.peek().filter(|_| assembly.depth > 0)?;
        let usual = match item {
            Item::End => {
                assembly.close();
                Usual::End
            }
            Item::Text { name: channel, .. } => {
                self.stored = block.take_value(channel);
                Usual::Stored
            }
            Item::Start(element) if assembly.depth < limits.max_depth => {
                assembly.recall(element)?;
                block.replayed = next;
                assembly.open_recalled(element);
                while let Some((Item::Attribute(attribute, channel), next)) = block.peek() {
                    let bookmark = assembly.next_attribute(attribute, limits)?;
                    let value = assembly.tag.adopt(block.take_value(channel), &block.store);
                    assembly.add_marked(attribute, &bookmark, value);
                    block.replayed = next;
                }
                return block
                    .peek()
                    .filter(|next| !next.0.is_part_of_tag())
                    .and_then(|_| assembly.finish_marked())
                    .map(|()| Usual::Start);
            }
            _ => return None,
        };
        block.replayed = next;
        Some(usual)
    }
}
