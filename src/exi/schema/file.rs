//! The compiled form of a schema: see `spec/compiled-schema.md`.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use super::datatype::{Form, LEXICAL_SETS, UNKNOWN};
use super::records::{COUNTED, Datatype, MOST_COUNTERS, NONE, Packed, Production, SAME, Text, Word};
use super::terminal::Kind;
use super::{FIRST_OWN_URI, FRAGMENT, Tables, XSI_URI};
use crate::error::{Error, Result, error};
use crate::event::chars;

pub const MAGIC: Word = *b"\x89BXS";
const VERSION: u32 = 1;
/// Keeps every number clear of the flags above it.
const LARGEST: usize = 1 << 28;

/// Adler-32 (RFC 1950 section 8.2), which needs no table in firmware.
fn checksum(bytes: &[u8]) -> u32 {
    let (mut low, mut high) = (1, 0);
    for run in bytes.chunks(5552) {
        for &byte in run {
            low += u32::from(byte);
            high += low;
        }
        (low, high) = (low % 65_521, high % 65_521);
    }
    high << 16 | low
}

pub fn write(tables: &Tables) -> Vec<u8> {
    fn section<const N: usize>(records: &[Packed<N>], out: &mut Vec<u8>) {
        out.extend((records.len() as u32).to_le_bytes());
        out.extend_from_slice(records.as_flattened().as_flattened());
    }
    let mut out = [MAGIC, VERSION.to_le_bytes(), u32::from(tables.has_unqualified).to_le_bytes()].concat();
    section(&tables.uris.0, &mut out);
    section(&tables.locals.0, &mut out);
    section(&tables.states.0, &mut out);
    section(&tables.productions.0, &mut out);
    section(&tables.counters.0, &mut out);
    section(&tables.datatypes.0, &mut out);
    section(&tables.items.0, &mut out);
    out.extend_from_slice(tables.text.as_bytes());
    out.extend(checksum(&out).to_le_bytes());
    out
}

fn damaged(what: &str) -> Error {
    error!(Schema, "the compiled schema is damaged: {what}")
}

/// What follows the header.
struct Sections<'a>(&'a [u8]);

impl<'a> Sections<'a> {
    /// Also returns the flags.
    fn open(bytes: &'a [u8]) -> Result<(Self, u32)> {
        let Some(rest) = bytes.strip_prefix(&MAGIC) else {
            return Err(error!(Schema, "this is not a compiled schema"));
        };
        let mut sections = Self(rest);
        let version = sections.word()?;
        if version != VERSION {
            return Err(error!(Schema, "the compiled schema is of version {version}; this program reads {VERSION}"));
        }
        let flags = sections.word()?;
        match sections.0.split_last_chunk() {
            Some((body, sum)) if bytes.len() < LARGEST && checksum(&bytes[..bytes.len() - 4]).to_le_bytes() == *sum => {
                Ok((Self(body), flags))
            }
            _ => Err(damaged("its checksum is wrong")),
        }
    }

    fn word(&mut self) -> Result<u32> {
        let (word, rest) = self.0.split_first_chunk().ok_or_else(|| damaged("it is cut short"))?;
        self.0 = rest;
        Ok(u32::from_le_bytes(*word))
    }

    fn records<const N: usize>(&mut self) -> Result<&'a [Packed<N>]> {
        let count = self.word()? as usize;
        let records = self.0.as_chunks().0.as_chunks().0.get(..count).ok_or_else(|| damaged("a table is cut short"))?;
        self.0 = &self.0[size_of_val(records)..];
        Ok(records)
    }
}

macro_rules! read {
    ($bytes:expr, $keep:expr) => {{
        let (mut sections, flags) = Sections::open($bytes)?;
        let mut tables = Tables { is_informed: true, has_unqualified: flags & 1 != 0, ..Tables::default() };
        tables.uris.0 = $keep(sections.records()?);
        tables.locals.0 = $keep(sections.records()?);
        tables.states.0 = $keep(sections.records()?);
        tables.productions.0 = $keep(sections.records()?);
        tables.counters.0 = $keep(sections.records()?);
        tables.datatypes.0 = $keep(sections.records()?);
        tables.items.0 = $keep(sections.records()?);
        tables.text = $keep(core::str::from_utf8(sections.0).map_err(|_| damaged("its text is not UTF-8"))?);
        checked(tables)
    }};
}

pub fn read_in_place(bytes: &'static [u8]) -> Result<Tables> {
    read!(bytes, Cow::Borrowed)
}

pub fn read_copy(bytes: &[u8]) -> Result<Tables> {
    fn copy<T: alloc::borrow::ToOwned + ?Sized>(part: &T) -> Cow<'static, T> {
        Cow::Owned(part.to_owned())
    }
    read!(bytes, copy)
}

/// After this every number in the tables may be used as an index. The codecs see to it that the grammars make sense.
fn checked(mut tables: Tables) -> Result<Tables> {
    for (is_sound, what) in [
        (has_sound_names as fn(&Tables) -> bool, "names"),
        (has_sound_grammars, "grammars"),
        (has_sound_datatypes, "datatypes"),
    ] {
        if !is_sound(&tables) {
            return Err(damaged(&alloc::format!("its {what} do not fit together")));
        }
    }
    let names = tables.find_local(XSI_URI, "type").zip(tables.find_local(XSI_URI, "nil"));
    (tables.xsi_type, tables.xsi_nil) = names.ok_or_else(|| damaged("it lacks xsi:type or xsi:nil"))?;
    Ok(tables)
}

fn is_text(tables: &Tables, start: u32, end: u32) -> bool {
    tables.text.get(Text { start, end }.range()).is_some()
}

fn has_sound_names(tables: &Tables) -> bool {
    let (states, datatypes, mut next_name) = (tables.states.count(), tables.datatypes.count(), 0_u32);
    let is_in = |index: u32, count: u32| index < count || index == NONE;
    chars::find_illegal(&tables.text).is_none()
        && tables.uris.count() >= FIRST_OWN_URI
        && tables.uris.iter().zip(0..).all(|(uri, number)| {
            let names = core::mem::replace(&mut next_name, uri.first_name.saturating_add(uri.name_count))..next_name;
            names.start == uri.first_name
                && { names }.all(|name| tables.locals.try_get(name).is_some_and(|local| local.uri == number))
                && is_text(tables, uri.start, uri.end)
                && is_text(tables, uri.end, uri.prefix_end)
        })
        && next_name == tables.locals.count()
        && tables.locals.iter().all(|local| {
            is_text(tables, local.start, local.end)
                && [local.element, local.type_state].iter().all(|&state| is_in(state, states))
                && [local.attribute, local.datatype].iter().all(|&datatype| is_in(datatype, datatypes))
        })
}

fn has_sound_grammars(tables: &Tables) -> bool {
    let (states, names, datatypes) = (tables.states.count(), tables.locals.count(), tables.datatypes.count());
    let is_sound = |production: Production| {
        let (name, next) = (production.name(), production.next);
        (next < states || next == SAME || next.wrapping_sub(COUNTED) < tables.counters.count())
            && production.terminal == production.kind().of(name)
            && match production.kind() {
                Kind::Element => name < names && production.target < states,
                Kind::Attribute => name < names && production.target < datatypes,
                Kind::Text => name == 0 && production.target < datatypes,
                Kind::ElementIn | Kind::AttributeIn => name < tables.uris.count(),
                Kind::AnyElement | Kind::AnyAttribute | Kind::End | Kind::EndDocument => name == 0,
                _ => false,
            }
    };
    states > FRAGMENT
        && tables.productions.iter().all(is_sound)
        && tables.states.iter().all(|state| {
            tables.productions.0.get(state.productions()).is_some() && state.content.max(state.empty) < states
        })
        && tables.counters.iter().all(|counter| {
            counter.kept.max(counter.total) <= MOST_COUNTERS
                && counter.below.max(counter.within).max(counter.full) < states
        })
}

fn has_sound_datatypes(tables: &Tables) -> bool {
    let fixed = 2 + LEXICAL_SETS.len() as u32;
    let is_sound = |(datatype, index): (Datatype, u32)| {
        let inner = tables.datatypes.try_get(datatype.inner).map(Datatype::form);
        (datatype.base < index || datatype.base == NONE)
            && (index >= fixed || datatype.form() == if index == UNKNOWN { Form::Unknown } else { Form::String })
            && match datatype.form() {
                Form::String => {
                    let set = tables.text.get(Text { start: datatype.start, end: datatype.end }.range());
                    set.is_some_and(|set| set.len() < 1024 && set.chars().count() == datatype.inner as usize)
                }
                Form::Bounded => datatype.inner <= 4096 && datatype.minimum() < i128::MAX - 4096,
                Form::List => inner.is_some_and(|form| form != Form::List),
                Form::Enumeration => {
                    inner.is_some_and(|form| !matches!(form, Form::List | Form::Enumeration))
                        && datatype.start <= datatype.end
                        && datatype.end <= tables.items.count()
                }
                _ => true,
            }
    };
    tables.datatypes.count() >= fixed
        && tables.datatypes.iter().zip(0..).all(is_sound)
        && tables.items.iter().all(|item| is_text(tables, item.start, item.end))
}
