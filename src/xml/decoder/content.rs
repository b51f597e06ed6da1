//! What stands between tags (XML 1.0 production 43).

use super::{Decoder, Item, Rare, State};
use crate::event::stored::{Span, Stored};
use crate::io::parsed::{At, Parsed, Stop, fault};
use crate::io::scan;
use crate::xml::syntax::{Cursor, Reference, push_normalised};

/// Text that reaches the end of the window is given as a piece if it is this long, and else waits for its rest.
const PIECE: usize = 8 << 10;

/// Where plain text ends: at markup, at a `>` that may end `]]>`, at a carriage return, or at the padding.
#[cfg_attr(fast, inline(always))]
pub(super) fn plain_end(cursor: Cursor<'_>) -> usize {
    scan::find_padded(cursor.bytes(), cursor.at, |block| {
        scan::is(block | scan::Block::splat(2), b'>')
            | scan::is(block, b'&')
            | scan::is(block, b'\r')
            | scan::is(block, 0)
    })
}

impl Decoder {
    pub(super) fn content(&mut self) -> Parsed<Item> {
        let cursor = self.cursor();
        if cursor.peek() == b'<' {
            return match cursor.byte(cursor.at + 1) {
                b'/' => self.end_tag(),
                b'!' | b'?' => self.rare_markup(),
                _ => self.start_tag(),
            };
        }
        self.text()
    }

    /// Moves past an item that had to be held whole.
    #[cfg_attr(fast, inline(always))]
    pub(super) fn finish_item(&mut self, end: usize) -> Parsed<()> {
        self.options.limits.check_value(end - self.input.cursor).at(self.input.cursor)?;
        self.input.cursor = end;
        Ok(())
    }

    #[inline(never)]
    fn rare_markup(&mut self) -> Parsed<Item> {
        let mut cursor = self.cursor();
        if cursor.byte(cursor.at + 1) == b'?' {
            return self.instruction();
        } else if cursor.byte(cursor.at + 2) == b'-' {
            return self.comment();
        }
        cursor.expect("<![CDATA[", "`<![CDATA[` or `<!--`")?;
        (self.input.cursor, self.state) = (cursor.at, State::CData);
        Ok(self.rare(Rare::StartCData))
    }

    pub(super) fn comment(&mut self) -> Parsed<Item> {
        let mut cursor = self.cursor();
        let text = cursor.comment()?;
        self.finish_item(cursor.at)?;
        let text = self.normalised(text);
        Ok(self.rare(Rare::Comment(text)))
    }

    pub(super) fn instruction(&mut self) -> Parsed<Item> {
        let mut cursor = self.cursor();
        let (start, (target, data)) = (cursor.at, cursor.instruction()?);
        self.finish_item(cursor.at)?;
        self.options.limits.check_name(target.range().len()).at(start)?;
        let data = self.normalised(data);
        Ok(self.rare(Rare::Instruction(target, data)))
    }

    /// Section 2.11. In an entity, a carriage return came from a character reference, and stays.
    fn normalised(&mut self, span: Span) -> Stored {
        let text = &self.input.text[span.range()];
        if !self.frames.is_empty() || memchr::memchr(b'\r', text.as_bytes()).is_none() {
            return Stored::Source(span);
        }
        self.scratch.clear();
        push_normalised(text, &mut self.scratch);
        Stored::Text(Span::new(0, self.scratch.len()))
    }

    /// Where to cut text that reaches `end`, the end of the window, so that no `]]>` or line end is split.
    fn piece_end(&self, end: usize) -> Parsed<usize> {
        let text = &self.input.text[self.input.cursor..end];
        let kept = text.strip_suffix("]]").or(text.strip_suffix([']', '\r'])).unwrap_or(text);
        if kept.len() > PIECE.min(self.options.limits.max_value_length / 2) {
            Ok(self.input.cursor + kept.len())
        } else {
            Err(Stop::Incomplete)
        }
    }

    /// Production 20.
    pub(super) fn cdata(&mut self) -> Parsed<Item> {
        let mut cursor = self.cursor();
        let start = cursor.at;
        while cursor.seek(b']').is_ok() && !cursor.text[cursor.at..].starts_with("]]>") {
            cursor.at += 1;
        }
        let end = if cursor.peek() == 0 { self.piece_end(cursor.at)? } else { cursor.at };
        if end == start {
            (self.input.cursor, self.state) = (start + 3, State::Content);
            return Ok(self.rare(Rare::EndCData));
        }
        self.input.cursor = end;
        Ok(match self.normalised(Span::new(start, end)) {
            Stored::Source(span) => Item::Text(span),
            _ => Item::GatheredText,
        })
    }

    /// Productions 14 and 67.
    fn text(&mut self) -> Parsed<Item> {
        let (start, in_entity) = (self.input.cursor, !self.frames.is_empty());
        let mut cursor = Cursor { text: &self.input.text, at: plain_end(self.cursor()) };
        self.scratch.clear();
        // The text is `scratch`, then the input from `plain` to the cursor.
        let mut plain = start;
        loop {
            let stop = cursor.at;
            let mut replace = |character: Option<char>, resume: usize| {
                self.scratch.push_str(&cursor.text[plain..stop]);
                self.scratch.extend(character);
                plain = resume;
                resume
            };
            cursor.at = match (cursor.peek(), cursor.byte(stop + 1)) {
                (b'<', _) => break,
                (b'>', _) if cursor.text[..stop].ends_with("]]") && stop >= start + 2 => {
                    return Err(fault(stop - 2, format_args!("text cannot hold `]]>` (write `]]&gt;`)")));
                }
                (0, _) if in_entity && stop == start => return self.leave_entity(),
                (0, _) if in_entity => break,
                (0, _) | (b'\r', 0) if !in_entity => {
                    let end = self.piece_end(stop + usize::from(cursor.peek() != 0))?;
                    cursor.at = end.max(plain);
                    break;
                }
                (b'\r', b'\n') if !in_entity => replace(None, stop + 1),
                (b'\r', _) if !in_entity => replace(Some('\n'), stop + 1),
                (b'&', _) => {
                    let mut ahead = cursor;
                    match ahead.reference() {
                        Ok(Reference::Character(character)) => replace(Some(character), ahead.at),
                        Ok(Reference::Entity(_)) if stop == start => return self.enter_entity(ahead.at),
                        Ok(Reference::Entity(_)) => break,
                        Err(Stop::Incomplete) if self.piece_end(stop).is_ok() => break,
                        Err(stop) => return Err(stop),
                    }
                }
                _ => stop + 1,
            };
            cursor.at = plain_end(cursor);
        }
        let end = cursor.at;
        self.input.cursor = end;
        if self.scratch.is_empty() {
            return Ok(Item::Text(Span::new(plain, end)));
        }
        self.scratch.push_str(&self.input.text[plain..end]);
        Ok(Item::GatheredText)
    }
}
