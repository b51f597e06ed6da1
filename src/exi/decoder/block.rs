//! Holds one block of a compressed stream: its structure comes first, then its values by channel (section 9).

use alloc::vec::Vec;

use super::bits::Reader;
use super::body::{Body, remark};
use super::items::{Item, Spelled};
use crate::event::stored::Stored;
use crate::event::tag_buffer::TagBuffer;
use crate::exi::SMALL_CHANNEL;
use crate::exi::by_name::ByName;
use crate::exi::schema::records::NONE;
use crate::io::parsed::{At, Parsed};

/// A record is one of these in its low bits, and above them a name, a channel or an index into `Block::rare`.
/// After the first two comes a prefix, if those are preserved.
const START: u32 = 0;
const ATTRIBUTE: u32 = 1;
const TEXT: u32 = 2;
const END: u32 = 3;
const RARE: u32 = 4;
const KIND_BITS: u32 = 3;

#[derive(Debug, Default)]
struct Channel {
    /// Datatypes, each with how many values in a row have it.
    runs: Vec<(u32, u32)>,
    count: u32,
    /// In `Block::values`, its next value to give out.
    next: u32,
}

#[derive(Debug, Default)]
pub struct Block {
    records: Vec<u32>,
    rare: Vec<Item>,
    channels: ByName<Channel>,
    values: Vec<Stored>,
    pub store: TagBuffer,
    value_count: u32,
    /// The channels that have not been read, the next one last, and the place in that one's runs.
    unread: Vec<u32>,
    run: usize,
    pub replayed: usize,
    has_prefixes: bool,
}

impl Block {
    pub fn begin(&mut self, has_prefixes: bool) {
        self.records.clear();
        self.rare.clear();
        self.channels.clear();
        self.values.clear();
        self.unread.clear();
        self.store.clear_values();
        (self.value_count, self.run, self.replayed, self.has_prefixes) = (0, 0, 0, has_prefixes);
    }

    #[inline]
    fn size(&self) -> usize {
        let store = self.store.text.len() + self.store.bytes.len() + self.store.typed.size();
        store
            + size_of_val(&self.records[..])
            + size_of_val(&self.rare[..])
            + 2 * size_of::<Stored>() * self.value_count as usize
    }

    #[cfg_attr(fast, inline(always))]
    fn channel(&mut self, name: u32, datatype: u32) -> u32 {
        let place = self.channels.place(name, |channel| {
            channel.runs.clear();
            channel.count = 0;
        });
        let channel = &mut self.channels[place];
        match channel.runs.last_mut() {
            Some((last, count)) if *last == datatype => *count += 1,
            _ => channel.runs.push((datatype, 1)),
        }
        channel.count += 1;
        self.value_count += 1;
        place as u32
    }

    /// Reads the structure channel. `done` follows the reader past each event.
    #[inline(never)]
    pub fn read_structure(&mut self, body: &mut Body, reader: Reader<'_>, done: &mut usize) -> Parsed<()> {
        let reader = &mut Reader { is_aligned: true, ..reader };
        while self.value_count < body.settings.block_size {
            let production = body.code(reader)?;
            let item = body.item(production, reader, &mut self.store)?;
            let (kind, number, prefix) = match item {
                Item::Start(element) => (START, element.name, Some(element.prefix)),
                Item::Attribute(name, datatype) => (ATTRIBUTE, self.channel(name.name, datatype), Some(name.prefix)),
                Item::Text { name, datatype } => (TEXT, self.channel(name, datatype), None),
                Item::End => (END, 0, None),
                _ => {
                    self.rare.push(item);
                    (RARE, self.rare.len() as u32 - 1, None)
                }
            };
            self.records.push(number << KIND_BITS | kind);
            if let Some(prefix) = prefix.filter(|_| self.has_prefixes) {
                self.records.push(prefix);
            }
            if kind == RARE || self.records.len() % 256 < 2 {
                body.limits.check_retained(self.size()).at(reader.at)?;
            }
            *done = reader.at;
            if matches!(item, Item::EndDocument) {
                break;
            }
        }
        // Section 9.3: the small channels come first.
        let channels = (0..self.channels.count() as u32).rev();
        let is_small = |&place: &u32| self.channels[place as usize].count <= SMALL_CHANNEL;
        self.unread.extend(channels.clone().filter(|place| !is_small(place)).chain(channels.filter(is_small)));
        Ok(())
    }

    /// Reads the value channels. `done` follows the reader past each value.
    #[inline(never)]
    pub fn read_values(&mut self, body: &mut Body, reader: Reader<'_>, done: &mut usize) -> Parsed<()> {
        let reader = &mut Reader { is_aligned: true, at: *done, ..reader };
        while let Some(&place) = self.unread.last() {
            let name = self.channels.name_at(place as usize);
            while let Some(&(datatype, left)) = self.channels[place as usize].runs.get(self.run) {
                let value = body.value(name, datatype, reader, &mut self.store)?;
                if !matches!(value, Some(Stored::Source(_))) {
                    body.limits.check_retained(self.size()).at(reader.at)?;
                }
                if let Some(value) = value {
                    self.values.push(value);
                    self.channels[place as usize].runs[self.run].1 = left - 1;
                    self.run += usize::from(left == 1);
                }
                *done = reader.at;
            }
            let channel = &mut self.channels[place as usize];
            (channel.next, self.run) = (self.values.len() as u32 - channel.count, 0);
            remark!(body, reader, "end of the channel {}", body.now.names.display(name));
            self.unread.pop();
        }
        Ok(())
    }

    /// The next event, and what `replayed` is after it. An attribute has its channel for a datatype, and text for a name.
    #[cfg_attr(fast, inline(always))]
    pub fn peek(&self) -> Option<(Item, usize)> {
        let (record, next) = (*self.records.get(self.replayed)?, self.replayed + 1);
        let number = record >> KIND_BITS;
        let prefix = || if self.has_prefixes { self.records[next] } else { NONE };
        Some(match record & ((1 << KIND_BITS) - 1) {
            START => (Item::Start(Spelled { name: number, prefix: prefix() }), next + usize::from(self.has_prefixes)),
            ATTRIBUTE => {
                let attribute = Spelled { name: self.channels.name_at(number as usize), prefix: prefix() };
                (Item::Attribute(attribute, number), next + usize::from(self.has_prefixes))
            }
            TEXT => (Item::Text { name: number, datatype: NONE }, next),
            END => (Item::End, next),
            _ => (self.rare[number as usize], next),
        })
    }

    #[cfg_attr(fast, inline(always))]
    pub fn take_value(&mut self, channel: u32) -> Stored {
        let channel = &mut self.channels[channel as usize];
        channel.next += 1;
        self.values[channel.next as usize - 1]
    }
}
