//! Short cuts for the events that most of a stream is made of. Where one gives up, the general loop carries on.

use super::Decoder;
use super::bits::Reader;
use super::body::{Item, Spelled};
use crate::event::tag_buffer::Stored;
use crate::exi::grammars::{Grammars, width};
use crate::exi::schema::ONLY_END;
use crate::exi::schema::datatype::{Form, UNTYPED};
use crate::exi::schema::records::Production;
use crate::exi::schema::terminal::Kind;

pub enum Usual {
    Start,
    End,
    Integer(i64),
    Boolean(bool),
    /// Of an enumeration.
    Item(u32),
    Text(Stored),
}

/// An event code of one part.
#[inline(always)]
fn declared(grammars: &Grammars, reader: &mut Reader<'_>) -> Option<Production> {
    let choices = grammars.choices();
    let width = Some(choices.width()).filter(|&width| width > 0)?;
    choices.get(choices.flip(reader.number(width).ok()? as usize))
}

impl Decoder {
    #[inline(always)]
    pub(super) fn usual(&mut self) -> Option<Usual> {
        let (state, mut reader) = (&mut self.state, self.input.reader());
        let grammars = &mut state.body.now.grammars;
        if state.assembly.depth == 0 {
            return None;
        }
        let production = match state.ahead {
            Some(production) => production,
            // Known without a look at the tables, which the next event code would have to wait for.
            None if grammars.top.state == ONLY_END && !state.body.settings.strict => {
                (reader.number(1).ok()? == 0).then_some(Production::new(Kind::End, 0, 0, 0))?
            }
            None => declared(grammars, &mut reader)?,
        };
        if production.terminal == Kind::End.of(0) {
            state.body.leave();
            state.assembly.close();
            (state.ahead, self.input.at) = (None, reader.at);
            return Some(Usual::End);
        }
        (state.ahead, self.input.at) = (Some(production), reader.at);
        if production.terminal == Kind::Text.of(0) {
            self.usual_text(production)
        } else if production.kind() == Kind::Element {
            self.usual_start(production)
        } else {
            None
        }
    }

    #[inline(always)]
    fn usual_text(&mut self, production: Production) -> Option<Usual> {
        let (state, mut reader) = (&mut self.state, self.input.reader());
        let (body, index) = (&mut state.body, production.target);
        let datatype = (index != UNTYPED).then(|| body.schema.0.datatypes.get(body.representations.of(index)));
        let usual = match datatype.map(|datatype| (datatype.form(), datatype)) {
            None | Some((Form::String, _)) => {
                state.assembly.tag.clear_values();
                body.now.values.arena.tidy();
                let (name, index) = (body.now.grammars.top.name, body.representations.of(index));
                Usual::Text(body.string(name, index, &mut reader, &mut state.assembly.tag).ok()?)
            }
            Some((Form::Boolean, _)) => Usual::Boolean(Some(reader.number(1).ok()?).filter(|&bit| bit < 2)? == 1),
            Some((Form::Unsigned, _)) => Usual::Integer(reader.small_unsigned().ok()?? as i64),
            Some((Form::Integer, _)) => {
                let sign = Some(reader.number(1).ok()?).filter(|&bit| bit < 2)?;
                Usual::Integer((reader.small_unsigned().ok()?? ^ sign.wrapping_neg()) as i64)
            }
            Some((Form::Bounded, range)) => {
                let offset = Some(reader.number(width(range.inner.into())).ok()?)
                    .filter(|&offset| offset < range.inner.into())?;
                Usual::Integer(i64::try_from(range.minimum() + i128::from(offset)).ok()?)
            }
            Some((Form::Enumeration, items)) => {
                let count = u64::from(items.end - items.start);
                let item = items.start + Some(reader.number(width(count)).ok()?).filter(|&index| index < count)? as u32;
                (body.schema.0.items.get(item).range().len() <= crate::exi::arena::LONGEST_FREE_VALUE)
                    .then_some(Usual::Item(item))?
            }
            _ => return None,
        };
        body.now.grammars.advance(production.next);
        (state.ahead, self.input.at) = (None, reader.at);
        Some(usual)
    }

    #[inline(always)]
    fn usual_start(&mut self, production: Production) -> Option<Usual> {
        let (state, mut reader) = (&mut self.state, self.input.reader());
        let (body, name) = (&mut state.body, production.name());
        let element = Spelled { name, prefix: body.prefix(|names| Some(names.uri_of(name)), &mut reader).ok()? };
        if state.assembly.depth >= body.limits.max_depth {
            return None;
        }
        body.now.grammars.enter(production);
        let at = reader.at;
        state.ahead = declared(&body.now.grammars, &mut reader);
        self.input.at = if state.ahead.is_some() { reader.at } else { at };
        if state.ahead.is_some_and(|next| !next.kind().is_part_of_tag()) && state.assembly.recall(element).is_some() {
            state.assembly.depth += 1;
            return Some(Usual::Start);
        }
        self.usual_attributes(element)
    }

    #[inline(never)]
    fn usual_attributes(&mut self, element: Spelled) -> Option<Usual> {
        let (state, mut reader) = (&mut self.state, self.input.reader());
        let (body, assembly, mut done) = (&mut state.body, &mut state.assembly, reader.at);
        body.now.values.arena.tidy();
        assembly.open(element, &body.limits).ok()?;
        let mut attributes = || {
            while let Some(production) = state.ahead.filter(|next| next.kind() == Kind::Attribute) {
                let name = production.name();
                if name == body.schema.0.xsi_type || name == body.schema.0.xsi_nil || !assembly.has_room(&body.limits) {
                    return None;
                }
                let attribute =
                    Spelled { name, prefix: body.prefix(|names| Some(names.uri_of(name)), &mut reader).ok()? };
                body.now.grammars.advance(production.next);
                (state.ahead, state.awaited, done) =
                    (None, Some(Item::Attribute(attribute, production.target)), reader.at);
                let value = body.value(name, production.target, &mut reader, &mut assembly.tag).ok()?;
                done = reader.at;
                assembly.attributes.push((attribute, value?));
                state.awaited = None;
                state.ahead = Some(declared(&body.now.grammars, &mut reader)?);
                done = reader.at;
            }
            state.ahead.filter(|next| !next.kind().is_part_of_tag())
        };
        let next = attributes();
        self.input.at = done;
        next.and_then(|_| assembly.try_finish()).map(|()| Usual::Start)
    }
}
