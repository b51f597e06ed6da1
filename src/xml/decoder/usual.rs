//! Short cuts for nearly all of any document: plain text, and tags whose names have been seen before.
//!
//! They report no faults. At anything unusual they give up, having moved nothing, and the full parser takes over.

use core::ops::Range;

use super::content::plain_end;
use super::{Decoder, State};
use crate::error::Result;
use crate::event::lane::{Lane, LaneDecoder, LaneEncoder, Next};
use crate::event::name_table::Ahead;
use crate::event::run::Run;
use crate::event::stored::{Span, Stored};
use crate::event::{Name, chars};
use crate::io::{rarely, scan};
use crate::xml::dtd::Dtd;
use crate::xml::syntax::Cursor;

#[cfg_attr(fast, inline(always))]
fn ahead(bytes: &[u8], at: usize) -> Option<&Ahead> {
    bytes.get(at as u32 as usize..at as u32 as usize + size_of::<Ahead>())?.first_chunk()
}

/// The plain text at `cursor`, which may be empty, if a `<` ends it; and the byte after that.
#[cfg_attr(fast, inline(always))]
fn text_before_markup(mut cursor: Cursor<'_>, is_raw: bool) -> Option<(Range<usize>, u8)> {
    let mut start = cursor.at;
    loop {
        cursor.at = plain_end(cursor);
        match *cursor.bytes().get(cursor.at as u32 as usize..)?.first_chunk()? {
            [b'<', next] => return Some((start..cursor.at, next)),
            [b'\r', b'\n'] if cursor.at == start && is_raw => (start, cursor.at) = (start + 1, start + 1),
            _ => return None,
        }
    }
}

/// The same after a tag, where another is likely to follow at once.
#[cfg_attr(fast, inline(always))]
fn following(reader: &Decoder, at: usize) -> Option<(Range<usize>, u8)> {
    match *reader.input.text.as_bytes().get(at..)?.first_chunk()? {
        [b'<', next] => Some((at..at, next)),
        _ => text_before_markup(Cursor { text: &reader.input.text, at }, true),
    }
}

/// Where the end tag at `at` ends, if it is that of `name`.
#[cfg_attr(fast, inline(always))]
fn end_tag_of(name: &Name, bytes: &[u8], at: usize) -> Option<usize> {
    let text = ahead(bytes, at + 2)?;
    let length = scan::common_prefix(text.first_chunk()?, name.head());
    (length == name.length() && text.get(length) == Some(&b'>')).then_some(at + name.length() + 3)
}

impl Decoder {
    #[cfg_attr(fast, inline(always))]
    pub(super) fn usual_text(&mut self) -> Option<Range<usize>> {
        let (text, _) = text_before_markup(self.cursor(), self.frames.is_empty())?;
        self.input.cursor = text.end;
        Some(text)
    }

    #[cfg_attr(fast, inline(always))]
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

    #[cfg_attr(fast, inline(always))]
    pub(super) fn usual_start_tag(&mut self) -> Option<()> {
        let (start, limits) = (self.input.cursor, &self.options.limits);
        let text = ahead(self.input.text.as_bytes(), start + 1)?;
        if self.open.depth() >= limits.max_depth || !self.dtd.attribute_lists.is_empty() {
            return None;
        }
        self.tag.begin_known();
        let name = self.tag.read_name(text)?;
        self.open.push_short(name);
        let length = name.length();
        if text.get(length) == Some(&b'>') && length + 2 <= limits.max_value_length {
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
            let ahead = ahead(bytes, at)?;
            let (index, name) = self.tag.read_attribute(ahead)?;
            let (start, summary, quote) = (at + name.length() + 2, name.summary(), *ahead.get(name.length() + 1)?);
            let end = match quote {
                b'"' => Dtd::plain_value_end(Cursor { text, at: start }, b'"'),
                b'\'' => Dtd::plain_value_end(Cursor { text, at: start }, b'\''),
                _ => return None,
            };
            if bytes.get(end) != Some(&quote) || self.tag.attribute_count() >= limits.max_attributes {
                return None;
            }
            self.tag.push_attribute(index, summary, Stored::Source(Span::new(start, end)));
            at = end + 1;
        };
        if end - self.input.cursor > limits.max_value_length || self.tag.check_unique().is_err() {
            return None;
        }
        (self.input.cursor, self.state) = (end, state);
        Some(())
    }
}

impl LaneDecoder for Decoder {
    #[inline(never)]
    fn hurry(&mut self, lane: &mut Lane<'_, impl LaneEncoder>) -> Result<()> {
        let is_usual = self.frames.is_empty()
            && self.dtd.attribute_lists.is_empty()
            && self.options.limits.max_value_length >= size_of::<Ahead>();
        if self.state == State::Content && is_usual {
            let outcome = self.fill_lane(lane);
            rarely();
            outcome.transpose()?;
        }
        Ok(())
    }
}

impl Decoder {
    /// Ends with an error of the encoder's, or with nothing at the first unusual thing.
    #[cfg_attr(fast, inline(always))]
    fn fill_lane(&mut self, lane: &mut Lane<'_, impl LaneEncoder>) -> Option<Result<()>> {
        macro_rules! pass {
            ($outcome:expr) => {
                match $outcome {
                    Ok(value) => value,
                    Err(error) => return Some(Err(error)),
                }
            };
        }

        let mut upcoming = following(self, self.input.cursor);
        loop {
            // Anything that may start a name is taken for a tag. If it is none, the document ends there.
            let (text, next) = upcoming.filter(|&(_, next)| next == b'/' || next >= b'A')?;
            let (start, is_end) = (text.end, next == b'/');
            self.input.cursor = start;
            if text.start != start {
                pass!(lane.run(Run::checked(&self.input.text, text), if is_end { Next::End } else { Next::Start }));
            }
            if is_end {
                (self.open.depth() > 1).then_some(())?;
                self.usual_end_tag()?;
            } else {
                let bytes = self.input.text.as_bytes();
                let tag = ahead(bytes, start + 1).filter(|_| self.open.depth() < self.options.limits.max_depth)?;
                let name = self.tag.read_name(tag)?;
                let after_name = start + 1 + name.length();
                if tag.get(name.length()) == Some(&b'>') {
                    self.input.cursor = after_name + 1;
                    upcoming = text_before_markup(Cursor { text: &self.input.text, at: after_name + 1 }, true);
                    if let Some((text, b'/')) = &upcoming
                        && let Some(end) = end_tag_of(name, bytes, text.end)
                        && pass!(lane.leaf(name, Run::checked(&self.input.text, text.clone())))
                    {
                        (self.input.cursor, upcoming) = (end, following(self, end));
                        continue;
                    }
                    self.open.push_short(name);
                    self.tag.begin_known();
                } else {
                    self.tag.begin_known();
                    self.usual_attributes(after_name)?;
                    self.open.push_short(self.tag.name());
                    upcoming = following(self, self.input.cursor);
                }
                pass!(lane.start(self.tag.element(&self.input.text)));
                if self.state == State::Content {
                    continue;
                }
                self.close_element();
            }
            pass!(lane.end());
            upcoming = following(self, self.input.cursor);
        }
    }
}
