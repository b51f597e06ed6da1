//! Reads the values of attributes and text that are strings, lists or enumerations (sections 7.1.11, 7.2 and 7.3.3).

use alloc::string::ToString;
use core::fmt::Write;

use super::bits::Reader;
use super::body::{Body, remark};
use crate::event::Value;
use crate::event::stored::{Span, Stored};
use crate::event::tag_buffer::TagBuffer;
use crate::event::typed_values::Typed;
use crate::exi::arena::LONGEST_FREE_VALUE;
use crate::exi::schema::datatype::{Form, UNTYPED};
use crate::exi::schema::records::Datatype;
use crate::io::parsed::{At, Parsed};
use crate::listing::Shown;

impl Body {
    /// Reads a value into `store` or the table. `None` is progress in a list: call again.
    #[cfg_attr(fast, inline(always))]
    pub fn value(
        &mut self,
        name: u32,
        datatype: u32,
        reader: &mut Reader<'_>,
        store: &mut TagBuffer,
    ) -> Parsed<Option<Stored>> {
        if datatype == UNTYPED {
            return self.string(name, UNTYPED, reader, store).map(Some);
        }
        reader.lend(|reader| self.typed_value(name, datatype, reader, store))
    }

    pub fn is_list(&self, datatype: u32) -> bool {
        self.schema.0.datatypes.get(self.representations.of(datatype)).form() == Form::List
    }

    #[inline(never)]
    fn typed_value(
        &mut self,
        name: u32,
        datatype: u32,
        reader: &mut Reader<'_>,
        store: &mut TagBuffer,
    ) -> Parsed<Option<Stored>> {
        let index = self.representations.of(datatype);
        let datatype = self.schema.0.datatypes.get(index);
        let before = (store.text.len(), store.bytes.len());
        let outcome = match datatype.form() {
            Form::String => return self.string(name, index, reader, store).map(Some),
            Form::List => self.list(name, self.representations.of(datatype.inner), reader, store),
            _ => self.atom(datatype, reader, store).map(Some),
        };
        match outcome {
            Ok(Some(value)) => {
                remark!(self, reader, "{:?} {}", datatype.form(), Shown(&store.value(value, "").to_string()))
            }
            Ok(None) => {}
            Err(_) => {
                store.text.truncate(before.0);
                store.bytes.truncate(before.1);
            }
        }
        outcome
    }

    /// Section 7.3.3.
    #[cfg_attr(fast, inline(always))]
    pub fn string(
        &mut self,
        name: u32,
        datatype: u32,
        reader: &mut Reader<'_>,
        store: &mut TagBuffer,
    ) -> Parsed<Stored> {
        let (start, values) = (reader.at, &mut self.now.values);
        let (id, span, partition) = match reader.length()? {
            0 => {
                let local = values.local(name);
                let id = reader.index(local.map_or(0, |local| local.count()), "a value of the local partition")?;
                let span = local.and_then(|local| values.in_local(local, id));
                (id, span.ok_or_else(|| reader.fault(format_args!("a value has left the table")))?, "local")
            }
            1 => {
                let id = reader.index(values.global_count(), "a value of the global partition")?;
                (id, values.global(id), "global")
            }
            length => return self.literal(name, datatype, length - 2, reader, store),
        };
        if span.length() > LONGEST_FREE_VALUE {
            self.charge(span.length(), reader.at).at(start)?;
        }
        if self.is_traced() {
            self.remark_hit(reader.at, span, partition, id);
        }
        Ok(Stored::Source(span))
    }

    #[cold]
    fn remark_hit(&mut self, at: usize, span: Span, partition: &str, id: u64) {
        let text = Shown(&self.now.values.arena.text[span.range()]).to_string();
        self.remark(at, format_args!("{text} ({partition} hit {id})"));
    }

    /// The place of the value is worked out here: returned through memory, it would stall the caller.
    #[cfg_attr(fast, inline(always))]
    pub fn literal(
        &mut self,
        name: u32,
        datatype: u32,
        length: u64,
        reader: &mut Reader<'_>,
        store: &mut TagBuffer,
    ) -> Parsed<Stored> {
        let (in_table, in_store) = (self.now.values.arena.text.len(), store.text.len());
        reader.lend(|reader| self.read_literal(name, datatype, length, reader, store))?;
        Ok(match self.now.values.arena.text.len() {
            end if end > in_table => Stored::Source(Span::new(in_table, end)),
            _ => Stored::Text(Span::new(in_store, store.text.len())),
        })
    }

    #[inline(never)]
    fn read_literal(
        &mut self,
        name: u32,
        datatype: u32,
        length: u64,
        reader: &mut Reader<'_>,
        store: &mut TagBuffer,
    ) -> Parsed<()> {
        let (at, values) = (reader.at, &mut self.now.values);
        let is_added = values.arena.admits(length);
        let out = if is_added { &mut values.arena.text } else { &mut store.text };
        let start = out.len();
        let outcome = match (datatype != UNTYPED).then(|| self.schema.0.datatypes.get(datatype)) {
            Some(set) if set.inner > 0 => {
                reader.restricted(length, self.schema.0.text(set.start, set.end), set.inner, out, &self.limits)
            }
            _ => reader.characters(length, out, &self.limits),
        };
        outcome
            .and_then(|()| self.limits.check_value(out.len() - start).at(at))
            .inspect_err(|_| out.truncate(start))?;
        if is_added {
            self.limits.check_retained(values.size()).at(at)?;
            values.add(name, start);
            remark!(self, reader, "{} (miss, added)", Shown(&self.now.values.arena.text[start..]));
        } else {
            remark!(self, reader, "{} (miss, not added)", Shown(&store.text[start..]));
        }
        Ok(())
    }

    fn atom(&mut self, datatype: Datatype, reader: &mut Reader<'_>, store: &mut TagBuffer) -> Parsed<Stored> {
        let (text, bytes) = (store.text.len(), store.bytes.len());
        match datatype.form() {
            Form::Base64 | Form::Hex => {
                reader.binary(&mut store.bytes, &self.limits)?;
                let span = Span::new(bytes, store.bytes.len());
                return Ok(if datatype.form() == Form::Hex {
                    store.typed.add(Typed::Hex(span))
                } else {
                    Stored::Bytes(span)
                });
            }
            Form::Enumeration => {
                let index = reader.index((datatype.end - datatype.start).into(), "an item of an enumeration")?;
                store.text.push_str(self.schema.0.item(datatype.start + index as u32));
                if store.text.len() - text > LONGEST_FREE_VALUE {
                    self.charge(store.text.len() - text, reader.at).at(reader.at)?;
                }
            }
            _ => {
                if let Some(value) = self.scalar(datatype, reader, &mut store.text)? {
                    return Ok(store.store_scalar(value));
                }
            }
        }
        Ok(Stored::Text(Span::new(text, store.text.len())))
    }

    /// Items are taken one a call, since strings change the table.
    fn list(&mut self, name: u32, item: u32, reader: &mut Reader<'_>, store: &mut TagBuffer) -> Parsed<Option<Stored>> {
        let datatype = self.schema.0.datatypes.get(item);
        let Some((left, start)) = self.open_list else {
            let length = reader.length()?;
            reader.expect(length, 0, &self.limits)?;
            let array = self.array(length, datatype, reader, store)?;
            if array.is_none() {
                remark!(self, reader, "a list of {length}");
                self.open_list = Some((length, store.text.len()));
            }
            return Ok(array);
        };
        if left == 0 {
            self.open_list = None;
            return Ok(Some(Stored::Text(Span::new(start, store.text.trim_end_matches(' ').len().max(start)))));
        }
        let (at, bytes, typed) = (reader.at, store.bytes.len(), store.typed.count());
        match if datatype.form() == Form::String {
            self.string(name, item, reader, store)?
        } else {
            self.atom(datatype, reader, store)?
        } {
            Stored::Text(_) => {}
            Stored::Source(span) => store.text.push_str(&self.now.values.arena.text[span.range()]),
            value => {
                let mut text = core::mem::take(&mut store.text);
                let _ = write!(text, "{}", store.value(value, ""));
                store.text = text;
            }
        }
        store.text.push(' ');
        store.bytes.truncate(bytes);
        store.typed.truncate(typed);
        if reader.at == at {
            self.charge(1, at).at(at)?;
        }
        self.limits.check_value(store.text.len() - start - 1).at(at)?;
        self.open_list = Some((left - 1, start));
        Ok(None)
    }

    /// A short list whose items all fit the machine's types. Otherwise nothing is read.
    fn array(
        &mut self,
        length: u64,
        item: Datatype,
        reader: &mut Reader<'_>,
        store: &mut TagBuffer,
    ) -> Parsed<Option<Stored>> {
        const LONGEST: u64 = 1 << 16;
        let fits = matches!(item.form(), Form::Boolean | Form::Integer | Form::Unsigned | Form::Float)
            || (item.form() == Form::Bounded && item.inner > 1);
        if !fits || !(1..=LONGEST).contains(&length) {
            return Ok(None);
        }
        let (mut ahead, text, lists) = (*reader, store.text.len(), &mut store.typed);
        let starts = [lists.booleans.len(), lists.longs.len(), lists.doubles.len()];
        for _ in 0..length {
            match self.scalar(item, &mut ahead, &mut store.text) {
                Ok(Some(Value::Boolean(value))) => lists.booleans.push(value),
                Ok(Some(Value::Integer(value))) => lists.longs.push(value),
                Ok(Some(Value::Double(value))) => lists.doubles.push(value),
                other => {
                    store.text.truncate(text);
                    lists.booleans.truncate(starts[0]);
                    lists.longs.truncate(starts[1]);
                    lists.doubles.truncate(starts[2]);
                    return other.map(|_| None);
                }
            }
        }
        *reader = ahead;
        let span = |start: usize| Span::new(start, start + length as usize);
        Ok(Some(lists.add(match item.form() {
            Form::Boolean => Typed::Booleans(span(starts[0])),
            Form::Float => Typed::Doubles(span(starts[2])),
            _ => Typed::Longs(span(starts[1])),
        })))
    }
}
