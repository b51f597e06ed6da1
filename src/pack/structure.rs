//! All of a block but its values: names, templates, and the order in which they come (spec/pack.md, Structure).

use alloc::vec::Vec;
use core::ops::Range;

use foldhash::HashMap;

use super::bytes::{END, Fields, malformed, put_size, put_string};
use super::template::{self, Kind, Role, Segment};
use crate::error::Result;
use crate::io::interner::{Absent, Interner};
use crate::limits::Limits;

/// Of templates, and of containers. A block with more is written plain.
const MOST: usize = u16::MAX as usize;

/// The container of comments and processing instructions.
const NOTES: u16 = 0;
/// In place of a container: that of the text of whichever element is open.
pub const ENCLOSING: u16 = u16::MAX;

/// How a template is written with the names taken out.
const EARLIER_NAME: u8 = 2;
const NEXT_NAME: u8 = 3;
const FIRST_NAME_AGAIN: u8 = 4;

/// An element's name, and the container of its text.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tag {
    pub name: u32,
    pub text: u16,
}

/// Bytes of `Structure::literals`, then a value.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub start: u32,
    pub length: u32,
    pub container: u16,
}

#[derive(Clone, Debug)]
pub struct Template {
    pub kind: Kind,
    pub tag: Tag,
    pub pieces: Range<usize>,
    /// What follows the last value.
    pub tail: Piece,
}

/// The text containers of the open elements.
#[derive(Debug)]
pub struct Nesting {
    outer: Vec<u16>,
    innermost: u16,
}

impl Nesting {
    #[cfg_attr(fast, inline(always))]
    pub fn resolve(&self, container: u16) -> usize {
        usize::from(if container == ENCLOSING { self.innermost } else { container })
    }

    #[cfg_attr(fast, inline(always))]
    pub fn is_empty(&self) -> bool {
        self.outer.is_empty()
    }

    #[cfg_attr(fast, inline(always))]
    fn open(&mut self, tag: Tag) {
        self.outer.push(core::mem::replace(&mut self.innermost, tag.text));
    }

    #[cfg_attr(fast, inline(always))]
    pub fn pass(&mut self, template: &Template) {
        match template.kind {
            Kind::Start => self.open(template.tag),
            Kind::End => self.innermost = self.outer.pop().unwrap_or(NOTES),
            Kind::Leaf | Kind::Other => {}
        }
    }
}

#[derive(Debug, Default)]
pub struct Structure {
    pub names: Interner,
    /// The elements that are open at the start of the block.
    pub open: Vec<Tag>,
    pub starts_in_cdata: bool,
    pub ends_in_cdata: bool,
    pub texts: Interner,
    pub templates: Vec<Template>,
    pub pieces: Vec<Piece>,
    pub literals: Vec<u8>,
    /// The template of each step through the block.
    pub symbols: Vec<u16>,
    /// By element, and attribute if it is not the text.
    containers: HashMap<(u32, Option<u32>), u16>,
    segments: Vec<Segment>,
}

impl Structure {
    pub fn container_count(&self) -> usize {
        self.containers.len() + 1
    }

    /// The element and attribute names of each container but the first.
    pub fn container_names(&self) -> impl Iterator<Item = (usize, &[u8], Option<&[u8]>)> {
        self.containers.iter().map(|(&(element, attribute), &container)| {
            (container.into(), self.names.get(element), attribute.map(|name| self.names.get(name)))
        })
    }

    fn name(&mut self, name: &[u8]) -> u32 {
        self.names.find(name).unwrap_or_else(|absent| self.names.add(name, absent))
    }

    fn container(&mut self, element: u32, attribute: Option<u32>) -> Option<u16> {
        let next = self.container_count();
        (next < MOST).then(|| *self.containers.entry((element, attribute)).or_insert(next as u16))
    }

    fn tag(&mut self, name: &[u8]) -> Option<Tag> {
        let name = self.name(name);
        Some(Tag { name, text: self.container(name, None)? })
    }

    pub fn add_open(&mut self, name: &[u8]) -> Option<()> {
        self.tag(name).map(|tag| self.open.push(tag))
    }

    pub fn nesting(&self) -> Nesting {
        let mut nesting = Nesting { outer: Vec::new(), innermost: NOTES };
        self.open.iter().for_each(|&tag| nesting.open(tag));
        nesting
    }

    /// Adds the template that `texts` lacks. `None` if it is none, or there are too many.
    #[inline(never)]
    pub fn add_template(&mut self, text: &[u8], absent: Absent) -> Option<u16> {
        let mut segments = core::mem::take(&mut self.segments);
        let kind = template::parse(text, &mut segments).filter(|_| self.templates.len() < MOST)?;
        let (first, base) = (self.pieces.len(), self.literals.len());
        let piece = |place: Range<usize>, container| Piece {
            start: (base + place.start) as u32,
            length: place.len() as u32,
            container,
        };
        let (mut tag, mut done) = (Tag::default(), 0);
        for segment in &segments {
            let container = match (&segment.role, segment.hole) {
                (Role::Name(name), _) => {
                    tag = self.tag(&text[name.clone()])?;
                    continue;
                }
                (Role::Attribute(name), hole) => {
                    let name = self.name(&text[name.clone()]);
                    if hole.is_some() { self.container(tag.name, Some(name))? } else { continue }
                }
                (Role::Content, _) => tag.text,
                (Role::Text, _) => ENCLOSING,
                _ => NOTES,
            };
            if let Some(hole) = segment.hole {
                self.pieces.push(piece(done..hole, container));
                done = hole + 1;
            }
        }
        self.literals.extend_from_slice(text);
        let tail = piece(done..text.len(), NOTES);
        self.templates.push(Template { kind, tag, pieces: first..self.pieces.len(), tail });
        self.segments = segments;
        Some(self.texts.add(text, absent) as u16)
    }

    /// Calls `visit` with the container of each value in document order, and the template that has it.
    pub fn for_each_hole(&self, mut visit: impl FnMut(usize, u16) -> Result<()>) -> Result<()> {
        let mut nesting = self.nesting();
        for &symbol in &self.symbols {
            let template = &self.templates[usize::from(symbol)];
            for piece in &self.pieces[template.pieces.clone()] {
                visit(nesting.resolve(piece.container), symbol)?;
            }
            nesting.pass(template);
        }
        Ok(())
    }

    pub fn write_tables(&self, out: &mut Vec<u8>) {
        out.push(u8::from(self.starts_in_cdata) | u8::from(self.ends_in_cdata) << 1);
        put_size(self.names.count(), out);
        (0..self.names.count() as u32).for_each(|name| put_string(self.names.get(name), out));
        put_size(self.open.len(), out);
        self.open.iter().for_each(|tag| put_size(tag.name as usize, out));
        put_size(self.templates.len(), out);
        let mut next_name = self.open.iter().map(|tag| tag.name + 1).max().unwrap_or(0);
        let mut segments = Vec::new();
        for text in (0..self.texts.count() as u32).map(|symbol| self.texts.get(symbol)) {
            template::parse(text, &mut segments);
            let (mut done, mut first) = (0, None);
            for segment in &segments {
                let (Role::Name(place) | Role::Attribute(place)) = &segment.role else { continue };
                let Ok(name) = self.names.find(&text[place.clone()]) else { continue };
                out.extend_from_slice(&text[done..place.start]);
                if first == Some(name) {
                    out.push(FIRST_NAME_AGAIN);
                } else if name == next_name {
                    out.push(NEXT_NAME);
                    next_name += 1;
                } else {
                    out.push(EARLIER_NAME);
                    put_size(name as usize, out);
                }
                (done, first) = (place.end, first.or(Some(name)));
            }
            put_string(&text[done..], out);
        }
    }

    /// A template's first use is 0, since it can only be the next.
    pub fn write_symbols(&self, out: &mut Vec<u8>) {
        let mut next = 0;
        out.reserve(self.symbols.len());
        for &symbol in &self.symbols {
            put_size(if symbol == next { 0 } else { usize::from(symbol) + 1 }, out);
            next += u16::from(symbol == next);
        }
    }

    /// Reads the tables from the front of `fields`. Nothing may grow beyond `budget` bytes of text.
    pub fn read_tables(fields: &mut Fields<'_>, budget: usize, limits: &Limits) -> Result<Self> {
        let flags = fields.byte()?;
        let mut structure = Self { starts_in_cdata: flags & 1 != 0, ends_in_cdata: flags & 2 != 0, ..Self::default() };
        // Every name has a container, or is that of a declaration, which takes a dozen bytes.
        let count = Some(fields.size()?).filter(|&count| count <= MOST + budget / 24);
        let names = (0..count.ok_or_else(|| malformed("it has too many names"))?)
            .map(|_| fields.string())
            .collect::<Result<Vec<_>>>()?;
        let mut room = 2 * budget;
        let mut name = |index: usize| {
            let name = *names.get(index).ok_or_else(|| malformed("a name is not in the table"))?;
            room = room.checked_sub(name.len()).ok_or_else(|| malformed("its templates are longer than its text"))?;
            Result::Ok(name)
        };
        let mut next_name = 0;
        let depth = fields.size()?;
        limits.check_depth(depth)?;
        for _ in 0..depth {
            let index = fields.size()?;
            structure.add_open(name(index)?).ok_or_else(|| malformed("it has too many names"))?;
            next_name = next_name.max(index + 1);
        }
        let mut text = Vec::new();
        for _ in 0..fields.size()? {
            let mut first = None;
            text.clear();
            loop {
                let index = match fields.byte()? {
                    END => break,
                    EARLIER_NAME => fields.size()?,
                    NEXT_NAME => (next_name, next_name += 1).0,
                    FIRST_NAME_AGAIN => first.unwrap_or(usize::MAX),
                    byte => {
                        text.push(byte);
                        continue;
                    }
                };
                text.extend_from_slice(name(index)?);
                first.get_or_insert(index);
            }
            let absent = structure.texts.find(&text[..]).err();
            let added = absent.and_then(|absent| structure.add_template(&text, absent));
            added.ok_or_else(|| malformed("a template is faulty, repeated, or one too many"))?;
            if structure.literals.len() > budget {
                return Err(malformed("its templates are longer than its text"));
            }
        }
        // So that the last literals too are copied in one go.
        structure.literals.extend([0; 32]);
        Ok(structure)
    }

    pub fn read_symbols(&mut self, mut fields: Fields<'_>, budget: usize) -> Result<()> {
        let lengths: Vec<_> =
            (0..self.texts.count() as u32).map(|symbol| self.texts.get(symbol).len() as u64).collect();
        let (mut next, missing) = (0, || malformed("a template is not in the table"));
        let mut symbol = |number: usize| {
            let symbol = if number == 0 { next } else { number - 1 };
            next += usize::from(number == 0);
            symbol.min(MOST) as u16
        };
        if fields.0.is_ascii() {
            self.symbols.extend(fields.0.iter().map(|&byte| symbol(byte.into())));
        } else {
            self.symbols.reserve_exact(fields.0.len());
            while !fields.is_empty() {
                self.symbols.push(symbol(fields.size()?));
            }
        }
        let total = self.symbols.iter().try_fold(0, |total, &symbol| Some(total + lengths.get(usize::from(symbol))?));
        let total = total.ok_or_else(missing)?;
        if total > budget as u64 { Err(malformed("its structure is longer than its text")) } else { Ok(()) }
    }
}
