//! Takes XML text apart into structure and containers of values.

use alloc::vec::Vec;
use core::ops::Range;

use super::bytes::{END, put_start};
use super::scanner::Scanner;
use super::structure::Structure;
use super::template::LAST_RESERVED;
use crate::io::scan;

/// The whole of a value that is the same as the latest in its container's source.
pub const SAME: u8 = 2;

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

/// Puts values into their containers.
struct Sorter<'a> {
    text: &'a [u8],
    containers: Vec<Container>,
    recent: [u16; RECENT],
    count: usize,
    finds_sources: bool,
}

impl Sorter<'_> {
    #[cfg_attr(fast, inline(always))]
    fn is_latest_of(&self, container: u16, value: &[u8]) -> bool {
        let latest = &self.containers[usize::from(container)].latest;
        latest.len() == value.len() && scan::same_bytes(&self.text[latest.clone()], value)
    }

    #[cfg_attr(fast, inline(always))]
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
    let mut scanner = Scanner::new(text);
    let mut sorter = Sorter { text, containers: Vec::new(), recent: [0; RECENT], count: 0, finds_sources };
    sorter.containers.resize_with(structure.container_count(), Container::default);
    let mut nesting = structure.nesting();
    structure.symbols.reserve(text.len() / 16);
    // By a hash of the latest two symbols: the one that followed them last time.
    let (mut successors, mut latest) = ([u16::MAX; 1024], 0);
    let mut cdata_end = structure.starts_in_cdata.then(|| scanner.cdata(0));
    while scanner.done < text.len() || cdata_end.is_some() {
        let successor = &mut successors[(u32::wrapping_mul(latest, 0x9E37_79B1) >> 22) as usize];
        if cdata_end.is_some() || !scanner.expect(&structure, *successor) {
            let end = cdata_end.take().or_else(|| scanner.step(nesting.is_empty()))?;
            scanner.keep_to(end);
            *successor = match structure.texts.find(&scanner.template[..]) {
                Ok(symbol) => symbol as u16,
                Err(absent) => structure.add_template(&scanner.template, absent)?,
            };
            scanner.template.clear();
            if sorter.containers.len() < structure.container_count() {
                sorter.containers.resize_with(structure.container_count(), Container::default);
            }
        }
        structure.symbols.push(*successor);
        latest = latest << 16 | u32::from(*successor);
        let template = &structure.templates[usize::from(*successor)];
        for (piece, place) in structure.pieces[template.pieces.clone()].iter().zip(&scanner.values) {
            sorter.add(nesting.resolve(piece.container), place.clone());
        }
        scanner.values.clear();
        nesting.pass(template);
    }
    structure.ends_in_cdata = scanner.ends_in_cdata;
    Some(Shreds { structure, containers: sorter.containers })
}
