//! Finds the next template in XML text, and its values.
//!
//! The XML reader has checked the text, so this only has to be reversible: it gives up on what it does not follow.

use alloc::vec::Vec;
use core::ops::Range;

use memchr::memmem;

use super::bytes::put_start;
use super::structure::{Piece, Structure};
use super::template::{self, CDATA_END, CDATA_START, HOLE, Kind};
use crate::event::productions::is_space;
use crate::io::scan;

/// White space up to this long is part of a template.
const LONGEST_INDENT: usize = 256;

pub struct Scanner<'a> {
    text: &'a [u8],
    pub template: Vec<u8>,
    pub values: Vec<Range<usize>>,
    /// The text before this is in `template` or `values`.
    pub done: usize,
    /// Where `xmlns` next stands, as of the last attribute.
    next_declaration: usize,
    declarations: memmem::Finder<'static>,
    pub ends_in_cdata: bool,
}

/// Where the literal of `piece` ends, if `text` has it at `at`.
#[cfg_attr(fast, inline(always))]
fn after(text: &[u8], at: usize, structure: &Structure, piece: &Piece) -> Option<usize> {
    let (literal, length) = (&structure.literals[piece.start as usize..], piece.length as usize);
    let is_there = match (literal.first_chunk(), text[at..].first_chunk()) {
        (Some(literal), Some(text)) if length <= 32 => scan::common_prefix(literal, text) >= length,
        _ => text[at..].starts_with(&literal[..length]),
    };
    is_there.then_some(at + length)
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        let (template, values, declarations) = (Vec::new(), Vec::new(), memmem::Finder::new(b"xmlns"));
        Self { text, template, values, done: 0, next_declaration: 0, declarations, ends_in_cdata: false }
    }

    /// Passes the template `symbol` if that is what [`step`](Self::step) would find, which spares copying and hashing it.
    #[cfg_attr(fast, inline(always))]
    pub fn expect(&mut self, structure: &Structure, symbol: u16) -> bool {
        let end = self.end_of(structure, symbol);
        match end {
            Some(end) => self.done = end,
            None => self.values.clear(),
        }
        end.is_some()
    }

    #[cfg_attr(fast, inline(always))]
    fn end_of(&mut self, structure: &Structure, symbol: u16) -> Option<usize> {
        let template = structure.templates.get(usize::from(symbol)).filter(|template| template.kind != Kind::Other)?;
        let (text, mut at) = (self.text, self.done);
        for piece in &structure.pieces[template.pieces.clone()] {
            let (start, stop) =
                (after(text, at, structure, piece)?, structure.literals[(piece.start + piece.length) as usize + 1]);
            at = self.find(start, stop);
            // Nothing is no text, and an indent is no value.
            if stop == b'<' && (at == start || (piece.length == 0 && self.indent_end(start) == at)) {
                return None;
            }
            self.values.push(start..at);
        }
        after(text, at, structure, &template.tail)
            .filter(|&end| template.kind != Kind::Start || text.get(self.find(end, b'<') + 1) != Some(&b'/'))
    }

    #[cfg_attr(fast, inline(always))]
    fn indent_end(&self, start: usize) -> usize {
        scan::find(self.text, start, |block| !scan::at_most(block, b' '))
    }

    #[cfg_attr(fast, inline(always))]
    pub fn keep_to(&mut self, end: usize) {
        put_start(&self.text[self.done..], end - self.done, &mut self.template);
        self.done = end;
    }

    #[cfg_attr(fast, inline(always))]
    fn value(&mut self, place: Range<usize>) {
        self.keep_to(place.start);
        self.template.push(HOLE);
        self.done = place.end;
        self.values.push(place);
    }

    #[cfg_attr(fast, inline(always))]
    fn find(&self, from: usize, byte: u8) -> usize {
        scan::find(self.text, from, |block| scan::is(block, byte))
    }

    /// Scans text and one piece of markup, and returns where they end.
    #[cfg_attr(fast, inline(always))]
    pub fn step(&mut self, is_outside_root: bool) -> Option<usize> {
        let (text, start) = (self.text, self.done);
        let mut at = self.indent_end(start);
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

    #[cfg_attr(fast, inline(always))]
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

    pub fn cdata(&mut self, start: usize) -> usize {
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
