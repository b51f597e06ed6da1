//! A template: a tag and the white space before it, with holes for its values (spec/pack.md, Templates).

use alloc::vec::Vec;
use core::ops::Range;

use crate::event::productions::is_space;

/// Stands for a value. XML has no such character, nor any other up to [`LAST_RESERVED`].
pub const HOLE: u8 = 1;
pub const LAST_RESERVED: u8 = 8;

/// A block that has a tag with more attributes is written plain, and reading a template takes bounded memory.
const MOST_SEGMENTS: usize = 1 << 18;
pub const CDATA_START: &[u8] = b"<![CDATA[";
pub const CDATA_END: &[u8] = b"]]>";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    /// No tag.
    #[default]
    Other,
    Start,
    End,
    /// A whole element: an empty one, or one with only text.
    Leaf,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Role {
    /// Text of the element that is open before the template.
    Text,
    /// The start of a tag, with the place of the name.
    Name(Range<usize>),
    /// With the place of its name. A namespace declaration has no hole.
    Attribute(Range<usize>),
    /// Any other piece of a tag.
    Tag,
    /// The text of a leaf.
    Content,
    /// A comment or processing instruction.
    Note,
    /// The XML declaration or the DOCTYPE.
    Prolog,
}

/// A stretch of a template, with at most one hole.
#[derive(Clone, Debug)]
pub struct Segment {
    pub place: Range<usize>,
    pub role: Role,
    pub hole: Option<usize>,
}

pub fn is_declaration(attribute: &[u8]) -> bool {
    attribute == b"xmlns" || attribute.starts_with(b"xmlns:")
}

pub fn local_name(name: &[u8]) -> &[u8] {
    name.rsplit(|&byte| byte == b':').next().unwrap_or(name)
}

struct Parser<'a> {
    text: &'a [u8],
    /// The end of the last segment.
    done: usize,
    segments: &'a mut Vec<Segment>,
}

impl Parser<'_> {
    fn find(&self, from: usize, is_it: impl Fn(u8) -> bool) -> Option<usize> {
        Some(from + self.text.get(from..)?.iter().position(|&byte| is_it(byte))?)
    }

    fn segment(&mut self, end: usize, role: Role) -> Option<()> {
        let place = self.done..end;
        let mut holes = place.clone().filter(|&index| self.text[index] == HOLE);
        let (hole, may_have_hole) = (holes.next(), !matches!(role, Role::Name(_) | Role::Tag | Role::Prolog));
        if self.segments.len() == MOST_SEGMENTS || holes.next().is_some() || (hole.is_some() && !may_have_hole) {
            return None;
        }
        if !place.is_empty() {
            self.segments.push(Segment { place, role, hole });
        }
        self.done = end;
        Some(())
    }

    fn name(&mut self, start: usize) -> Option<()> {
        let end = self.find(start, |byte| is_space(byte) || matches!(byte, b'/' | b'>'))?;
        self.segment(end, Role::Name(start..end))
    }

    fn end_tag(&mut self) -> Option<()> {
        self.name(self.done + 2)?;
        self.segment(self.text.len(), Role::Tag)
    }

    fn start_tag(&mut self) -> Option<Kind> {
        self.name(self.done + 1)?;
        loop {
            let start = self.find(self.done, |byte| !is_space(byte))?;
            match self.text[start..] {
                [b'/', b'>'] => return self.segment(start + 2, Role::Tag).map(|()| Kind::Leaf),
                [b'>'] => return self.segment(start + 1, Role::Tag).map(|()| Kind::Start),
                [b'>', ..] => {
                    self.segment(start + 1, Role::Tag)?;
                    self.segment(self.find(start, |byte| byte == b'<')?, Role::Content)?;
                    return self.end_tag().map(|()| Kind::Leaf);
                }
                _ => {
                    let end = self.find(start, |byte| is_space(byte) || matches!(byte, b'=' | HOLE))?;
                    let quote = self.find(end, |byte| matches!(byte, b'"' | b'\''))?;
                    let close = self.find(quote + 1, |byte| byte == self.text[quote])?;
                    self.segment(close + 1, Role::Attribute(start..end))?;
                }
            }
        }
    }
}

/// Cuts a template into `segments`, which leave none of it out. `None` if it is no template.
pub fn parse(text: &[u8], segments: &mut Vec<Segment>) -> Option<Kind> {
    segments.clear();
    let mut parser = Parser { text, done: 0, segments };
    parser.segment(parser.find(0, |byte| byte == b'<').unwrap_or(text.len()), Role::Text)?;
    let role = match &text[parser.done..] {
        [] | [b'<', b'!', b'[', ..] => Role::Text,
        [b'<', b'/', ..] => return parser.end_tag().map(|()| Kind::End),
        [b'<', b'!', b'-', ..] | [b'<', b'?', HOLE, ..] => Role::Note,
        [b'<', b'!' | b'?', ..] => Role::Prolog,
        _ => return parser.start_tag(),
    };
    parser.segment(text.len(), role).map(|()| Kind::Other)
}
