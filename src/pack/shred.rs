//! Takes XML text apart into structure and containers of values.
//!
//! The XML reader has checked the text, so this only has to be reversible: it gives up on what it does not follow.

use alloc::vec::Vec;
use core::ops::Range;

use memchr::memmem;

use super::bytes::{END, put_start};
use super::structure::{Nesting, Structure};
use super::template::{self, CDATA_END, CDATA_START, HOLE, LAST_RESERVED, is_space};
use crate::io::scan;

/// The whole of a value that is the same as the latest in its container's source.
pub const SAME: u8 = 2;

/// White space up to this long is part of a template.
const LONGEST_INDENT: usize = 256;
/// A container looks for a source during this many values, among as many that came just before each.
const SEARCHED_VALUES: u32 = 48;
const RECENT: usize = 8;
const VOTES_NEEDED: u8 = 6;

#[derive(Debug, Default)]
pub struct Container {
    /// Each has its end.
    pub values: Vec<u8>,
    pub count: u32,
    /// The container that [`SAME`] refers to. It has no source itself.
    pub source: Option<u16>,
    is_source: bool,
    candidate: (u16, u8),
    latest: Range<usize>,
}

#[derive(Debug)]
pub struct Shreds {
    pub structure: Structure,
    pub containers: Vec<Container>,
}

/// Finds the next template and its values.
struct Scanner<'a> {
    text: &'a [u8],
    template: Vec<u8>,
    values: Vec<Range<usize>>,
    /// The text before this is in `template` or `values`.
    done: usize,
    /// Where `xmlns` next stands, as of the last attribute.
    next_declaration: usize,
    declarations: memmem::Finder<'static>,
    ends_in_cdata: bool,
}

impl Scanner<'_> {
    #[inline(always)]
    fn keep_to(&mut self, end: usize) {
        put_start(&self.text[self.done..], end - self.done, &mut self.template);
        self.done = end;
    }

    #[inline(always)]
    fn value(&mut self, place: Range<usize>) {
        self.keep_to(place.start);
        self.template.push(HOLE);
        self.done = place.end;
        self.values.push(place);
    }

    #[inline(always)]
    fn find(&self, from: usize, byte: u8) -> usize {
        scan::find(self.text, from, |block| scan::is(block, byte))
    }

    /// Scans text and one piece of markup, and returns where they end.
    #[inline(always)]
    fn step(&mut self, is_outside_root: bool) -> Option<usize> {
        let (text, start) = (self.text, self.done);
        let mut at = scan::find(text, start, |block| !scan::at_most(block, b' '));
        if text.get(at) != Some(&b'<') || at - start > LONGEST_INDENT {
            at = self.find(at, b'<');
            if !is_outside_root {
                self.value(start..at);
            }
        }
        match text.get(at + 1) {
            None => Some(text.len()),
            Some(b'/') => Some(self.find(at, b'>') + 1).filter(|&end| end <= text.len()),
            Some(b'!' | b'?') => self.rare_markup(at),
            Some(_) => self.start_tag(at),
        }
    }

    #[inline(always)]
    fn start_tag(&mut self, start: usize) -> Option<usize> {
        let (text, mut at) = (self.text, start);
        loop {
            let stop =
                scan::find(text, at, |block| scan::is(block, b'>') | scan::is(block, b'"') | scan::is(block, b'\''));
            let quote = *text.get(stop)?;
            if quote == b'>' {
                at = stop + 1;
                break;
            }
            let end = Some(self.find(stop + 1, quote)).filter(|&end| end < text.len())?;
            if self.next_declaration > stop || !self.is_declaration(at..stop) {
                self.value(stop + 1..end);
            }
            at = end + 1;
        }
        if text[at - 2] == b'/' {
            return Some(at);
        }
        // In well-formed text, an end tag that comes next is this element's.
        let next = self.find(at, b'<');
        if text.get(next + 1) != Some(&b'/') {
            return Some(at);
        }
        if next > at {
            self.value(at..next);
        }
        Some(self.find(next, b'>') + 1).filter(|&end| end <= text.len())
    }

    /// `before` ends in an attribute's name and its `=`.
    #[cold]
    fn is_declaration(&mut self, before: Range<usize>) -> bool {
        let rest = &self.text[before.end..];
        self.next_declaration = before.end + self.declarations.find(rest).unwrap_or(rest.len());
        let mut words = self.text[before].rsplit(|&byte| is_space(byte) || byte == b'=');
        words.find(|word| !word.is_empty()).is_some_and(template::is_declaration)
    }

    #[inline(never)]
    fn rare_markup(&mut self, at: usize) -> Option<usize> {
        let rest = &self.text[at..];
        let (start, end): (&[u8], &[u8]) = match rest {
            _ if rest.starts_with(CDATA_START) => return Some(self.cdata(at + CDATA_START.len())),
            [b'<', b'!', b'-', b'-', ..] => (b"<!--", b"-->"),
            [b'<', b'?', b'x', b'm', b'l', space, ..] if is_space(*space) => {
                return Some(at + memmem::find(rest, b"?>")? + 2);
            }
            [b'<', b'?', ..] => (b"<?", b"?>"),
            _ => return Some(at + doctype_length(rest)?),
        };
        let (start, length) = (at + start.len(), memmem::find(&rest[start.len()..], end)?);
        self.value(start..start + length);
        Some(start + length + end.len())
    }

    fn cdata(&mut self, start: usize) -> usize {
        let found = memmem::find(&self.text[start..], CDATA_END);
        let end = found.map_or(self.text.len(), |length| start + length);
        if end > start {
            self.value(start..end);
        }
        self.ends_in_cdata = found.is_none();
        self.text.len().min(end + CDATA_END.len())
    }
}

fn doctype_length(text: &[u8]) -> Option<usize> {
    let (mut at, mut in_subset) = (1, false);
    loop {
        let (skipped, until): (usize, &[u8]) = match text.get(at..)? {
            [b'"', ..] => (1, b"\""),
            [b'\'', ..] => (1, b"'"),
            [b'<', b'!', b'-', b'-', ..] => (4, b"-->"),
            [b'<', b'?', ..] => (2, b"?>"),
            [b'>', ..] if !in_subset => return Some(at + 1),
            rest => {
                in_subset = *rest.first()? == b'[' || (in_subset && rest[0] != b']');
                at += 1;
                continue;
            }
        };
        at += skipped + memmem::find(&text[at + skipped..], until)? + until.len();
    }
}

/// Puts values into their containers.
struct Sorter<'a> {
    text: &'a [u8],
    containers: Vec<Container>,
    recent: [u16; RECENT],
    count: usize,
    finds_sources: bool,
}

impl Sorter<'_> {
    #[inline(always)]
    fn is_latest_of(&self, container: u16, value: &[u8]) -> bool {
        let latest = &self.containers[usize::from(container)].latest;
        latest.len() == value.len() && scan::same_bytes(&self.text[latest.clone()], value)
    }

    #[inline(always)]
    fn add(&mut self, index: usize, place: Range<usize>) {
        let (value, container) = (&self.text[place.clone()], &self.containers[index]);
        let is_same = container.source.is_some_and(|source| !value.is_empty() && self.is_latest_of(source, value));
        if container.count < SEARCHED_VALUES && self.finds_sources {
            self.look_for_source(index, value);
        }
        let container = &mut self.containers[index];
        if is_same {
            container.values.push(SAME);
        } else {
            put_start(&self.text[place.start..], value.len(), &mut container.values);
        }
        container.values.push(END);
        (container.latest, container.count) = (place, container.count + 1);
        self.recent[self.count % RECENT] = index as u16;
        self.count += 1;
    }

    /// A majority vote among the containers that have just had the same value, where that is news.
    #[inline(never)]
    fn look_for_source(&mut self, index: usize, value: &[u8]) {
        let container = &self.containers[index];
        if container.is_source
            || container.source.is_some()
            || value.len() < 2
            || self.is_latest_of(index as u16, value)
        {
            return;
        }
        let (candidate, votes) = container.candidate;
        let fits =
            |&other: &u16| self.is_latest_of(other, value) && self.containers[usize::from(other)].source.is_none();
        let found = [candidate].into_iter().chain(self.recent).find(fits);
        let container = &mut self.containers[index];
        container.candidate = match found {
            Some(other) if other == candidate || votes == 0 => (other, votes + 1),
            _ => (candidate, votes.saturating_sub(1)),
        };
        if let (source, VOTES_NEEDED) = container.candidate {
            container.source = Some(source);
            self.containers[usize::from(source)].is_source = true;
        }
    }
}

/// `structure` has the open elements, and whether the text starts in CDATA.
pub fn shred(text: &[u8], mut structure: Structure, finds_sources: bool) -> Option<Shreds> {
    if scan::any(text, |block| scan::at_most(block, LAST_RESERVED)) {
        return None;
    }
    let mut scanner = Scanner {
        text,
        template: Vec::new(),
        values: Vec::new(),
        done: 0,
        next_declaration: 0,
        declarations: memmem::Finder::new(b"xmlns"),
        ends_in_cdata: false,
    };
    let mut sorter = Sorter { text, containers: Vec::new(), recent: [0; RECENT], count: 0, finds_sources };
    sorter.containers.resize_with(structure.container_count(), Container::default);
    let mut nesting = structure.nesting();
    if structure.starts_in_cdata {
        let end = scanner.cdata(0);
        record(&mut scanner, end, &mut structure, &mut sorter, &mut nesting)?;
    }
    while scanner.done < text.len() {
        let end = scanner.step(nesting.is_empty())?;
        record(&mut scanner, end, &mut structure, &mut sorter, &mut nesting)?;
    }
    structure.ends_in_cdata = scanner.ends_in_cdata;
    Some(Shreds { structure, containers: sorter.containers })
}

#[inline(always)]
fn record(
    scanner: &mut Scanner<'_>,
    end: usize,
    structure: &mut Structure,
    sorter: &mut Sorter<'_>,
    nesting: &mut Nesting,
) -> Option<()> {
    scanner.keep_to(end);
    let symbol = match structure.texts.find(&scanner.template) {
        Ok(symbol) => symbol as u16,
        Err(absent) => {
            let symbol = structure.add_template(&scanner.template, absent)?;
            sorter.containers.resize_with(structure.container_count(), Container::default);
            symbol
        }
    };
    structure.symbols.push(symbol);
    let template = &structure.templates[usize::from(symbol)];
    for (piece, place) in structure.pieces[template.pieces.clone()].iter().zip(&scanner.values) {
        sorter.add(nesting.resolve(piece.container), place.clone());
    }
    nesting.pass(template);
    scanner.template.clear();
    scanner.values.clear();
    Some(())
}
