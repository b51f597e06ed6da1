//! Short cuts for nearly all of any document: plain text, and tags whose names have been seen before.
//!
//! They report no faults. At anything unusual they give up, having moved nothing, and the full parser takes over.

use core::ops::Range;

use super::content::plain_end;
use super::{Reader, State};
use crate::event::tag_buffer::{Span, Stored};
use crate::event::{Name, chars};
use crate::io::scan;
use crate::xml::dtd::Dtd;
use crate::xml::syntax::Cursor;

/// Room for a name that [`Name::HEAD`] holds, and for what follows it.
type Ahead = [u8; Name::HEAD + 4];

#[inline(always)]
fn ahead(bytes: &[u8], at: usize) -> Option<(&Ahead, &[u8; Name::HEAD])> {
    let ahead: &Ahead = bytes.get(at..)?.first_chunk()?;
    Some((ahead, ahead.first_chunk()?))
}

impl Reader {
    #[inline(always)]
    pub(super) fn usual_text(&mut self) -> Option<Range<usize>> {
        let mut cursor = self.cursor();
        let mut start = cursor.at;
        loop {
            cursor.at = plain_end(cursor);
            match cursor.bytes().get(cursor.at..cursor.at + 2)? {
                [b'<', _] => break,
                b"\r\n" if cursor.at == start && self.frames.is_empty() => (start, cursor.at) = (start + 1, start + 1),
                _ => return None,
            }
        }
        self.input.cursor = cursor.at;
        Some(start..self.input.cursor)
    }

    #[inline(always)]
    pub(super) fn usual_end_tag(&mut self) -> Option<()> {
        let name = self.input.cursor + 2;
        let bytes = self.input.text.as_bytes().get(name..)?;
        let length = self.open.match_innermost(bytes)?;
        if bytes.get(length) != Some(&b'>') || !self.frames.is_empty() {
            return None;
        }
        self.input.cursor = name + length + 1;
        self.close_element();
        Some(())
    }

    #[inline(always)]
    pub(super) fn usual_start_tag(&mut self) -> Option<()> {
        let (start, limits) = (self.input.cursor, &self.options.limits);
        let (ahead, head) = ahead(self.input.text.as_bytes(), start + 1)?;
        let length =
            scan::marks(head, |block| scan::at_most(block, b' ') | scan::is(block, b'/') | scan::is(block, b'>'))
                .trailing_zeros() as usize;
        if self.open.depth() >= limits.max_depth || !self.dtd.attribute_lists.is_empty() {
            return None;
        }
        self.tag.begin_known();
        self.open.push_short(self.tag.recall_name(head, length)?);
        if ahead[length] == b'>' && length + 2 <= limits.max_value_length {
            self.input.cursor = start + length + 2;
            return Some(());
        }
        self.usual_attributes(start + 1 + length).or_else(|| {
            self.open.pop();
            None
        })
    }

    /// Takes the rest of a tag, from the end of its name.
    #[inline(never)]
    fn usual_attributes(&mut self, mut at: usize) -> Option<()> {
        let (text, limits) = (&*self.input.text, &self.options.limits);
        let bytes = text.as_bytes();
        let (end, state) = loop {
            let mut cursor = Cursor { text, at };
            match *bytes.get(at..)?.first_chunk()? {
                [b' ', b'A'..=u8::MAX] => at += 1,
                [b'>', _] => break (at + 1, State::Content),
                [b'/', b'>'] => break (at + 2, State::EmptyElement),
                [space, _] if chars::is_space(space) => {
                    cursor.skip_space();
                    at = cursor.at;
                    if cursor.peek() < b'A' {
                        continue;
                    }
                }
                _ => return None,
            }
            let (ahead, head) = ahead(bytes, at)?;
            let length = scan::marks(head, |block| scan::is(block, b'=')).trailing_zeros() as usize;
            let start = at + length + 2;
            let quote = ahead[length + 1];
            let end = match quote {
                b'"' => Dtd::plain_value_end(Cursor { text, at: start }, b'"'),
                b'\'' => Dtd::plain_value_end(Cursor { text, at: start }, b'\''),
                _ => return None,
            };
            if bytes.get(end) != Some(&quote) || self.tag.attribute_count() >= limits.max_attributes {
                return None;
            }
            self.tag.recall_attribute(head, length, Stored::Source(Span::new(start, end)))?;
            at = end + 1;
        };
        if end - self.input.cursor > limits.max_value_length || self.tag.check_unique().is_err() {
            return None;
        }
        (self.input.cursor, self.state) = (end, state);
        Some(())
    }
}
