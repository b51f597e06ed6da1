//! Text in the form that reads back as itself (XML 1.0 sections 2.4, 2.11 and 3.3.3).

use super::pieces::Piece;
use crate::error::{ErrorKind, Result};
use crate::event::chars;
use crate::event::run::Run;
use crate::io::Buffer;
use crate::io::scan::{self, Block};

const MEDIUM: usize = 64;

/// Marks what must be escaped in text.
#[cfg_attr(fast, inline(always))]
pub fn text_specials(block: Block) -> Block {
    scan::is(block | Block::splat(2), b'>') | scan::is(block, b'&') | scan::is(block, b'\r')
}

/// The same for a value in double quotes.
#[cfg_attr(fast, inline(always))]
pub fn attribute_specials(block: Block) -> Block {
    scan::is(block | Block::splat(2), b'>') | scan::is(block | Block::splat(4), b'&') | scan::at_most(block, 0x1F)
}

/// The whole of a short text that has been checked, if `specials` marks none of it.
#[cfg_attr(fast, inline(always))]
pub fn as_it_stands(run: Run<'_>, specials: impl Fn(Block) -> Block + Copy) -> Option<Piece<'_>> {
    if run.is_checked() { Some((run.padded().head_without(specials)?, run.length())) } else { None }
}

#[cfg_attr(fast, inline(always))]
pub fn run(run: Run<'_>, out: &mut Buffer) -> Result<()> {
    let Some((head, length)) = as_it_stands(run, text_specials) else { return long_run(run, out) };
    out.put(*head, length);
    Ok(())
}

#[inline(never)]
pub fn long_run(run: Run<'_>, out: &mut Buffer) -> Result<()> {
    if run.is_checked() { escape(run.text(), out, text_specials) } else { text(run.text(), out) }
}

#[inline(never)]
pub fn text(text: &str, out: &mut Buffer) -> Result<()> {
    escape(text, out, |block| text_specials(block) | chars::suspects(block))
}

#[inline(never)]
pub fn attribute(text: &str, out: &mut Buffer) -> Result<()> {
    escape(text, out, |block| attribute_specials(block) | scan::is(block, 0xEF))
}

#[cfg_attr(fast, inline(always))]
fn escape(text: &str, out: &mut Buffer, class: impl Fn(Block) -> Block + Copy) -> Result<()> {
    if text.len() < 16 {
        let block = scan::load_short(text.as_bytes());
        if (class(block).to_bitmask().trailing_zeros() as usize) < text.len() {
            return escape_some(text, out, class);
        }
        out.put(block.to_array(), text.len());
    } else if text.len() <= MEDIUM {
        if !put_medium(text.as_bytes(), out, class) {
            return escape_some(text, out, class);
        }
    } else if scan::any(text.as_bytes(), class) {
        return escape_some(text, out, class);
    } else {
        out.extend_from_slice(text.as_bytes());
    }
    Ok(())
}

/// Checks and copies 16 to [`MEDIUM`] bytes as four blocks that overlap, so that no branch depends on the length.
#[cfg_attr(fast, inline(always))]
fn put_medium(bytes: &[u8], out: &mut Buffer, class: impl Fn(Block) -> Block) -> bool {
    let mut marks = Block::splat(0);
    out.write(
        #[cfg_attr(fast, inline(always))]
        |room: &mut [u8; MEDIUM]| {
            for at in [0, 16, 32, 48].map(|at| (bytes.len() - 16).min(at)) {
                let block = bytes[at..].first_chunk().copied().unwrap_or_default();
                room[at..at + 16].copy_from_slice(&block);
                marks |= class(Block::from_array(block));
            }
            if marks.to_bitmask() == 0 { bytes.len() } else { 0 }
        },
    );
    marks.to_bitmask() == 0
}

#[inline(never)]
fn escape_some(text: &str, out: &mut Buffer, class: impl Fn(Block) -> Block + Copy) -> Result<()> {
    let mut start = 0;
    loop {
        let stop = scan::find(text.as_bytes(), start, class);
        out.extend_from_slice(&text.as_bytes()[start..stop]);
        if stop == text.len() {
            return Ok(());
        }
        start = stop + character(&text[stop..], out)?;
    }
}

/// Writes the first character of `text`, and returns its length.
fn character(text: &str, out: &mut Buffer) -> Result<usize> {
    let character = text.chars().next().unwrap_or_default();
    let written = match character {
        '<' => "&lt;",
        '>' => "&gt;",
        '&' => "&amp;",
        '"' => "&quot;",
        '\t' => "&#9;",
        '\n' => "&#10;",
        '\r' => "&#13;",
        _ if chars::is_char(character) => &text[..character.len_utf8()],
        _ => return Err(chars::illegal(ErrorKind::InvalidEvent, character)),
    };
    out.extend_from_slice(written.as_bytes());
    Ok(character.len_utf8())
}

/// A CDATA section that is being written. It is closed and opened again around what it cannot hold.
#[derive(Clone, Copy, Debug)]
pub struct CData {
    is_open: bool,
    /// How many `]` the open section ends in, up to two.
    brackets: usize,
}

impl CData {
    pub fn start(out: &mut Buffer) -> Self {
        out.extend_from_slice(b"<![CDATA[");
        Self { is_open: true, brackets: 0 }
    }

    /// Gets ready for text that has no `]`, `>` or carriage return.
    pub fn reopen(&mut self, out: &mut Buffer) {
        if !self.is_open {
            *self = Self::start(out);
        }
        self.brackets = 0;
    }

    pub fn end(&mut self, out: &mut Buffer) {
        if core::mem::take(&mut self.is_open) {
            out.extend_from_slice(b"]]>");
        }
    }

    pub fn write(&mut self, text: &str, out: &mut Buffer) -> Result<()> {
        chars::check_text(text)?;
        let mut rest = text.as_bytes();
        while let Some(&first) = rest.first() {
            if first == b'\r' || (first == b'>' && self.brackets == 2) {
                self.end(out);
            }
            let length = if first == b'\r' {
                out.extend_from_slice(b"&#13;");
                1
            } else {
                if !self.is_open {
                    *self = Self::start(out);
                }
                let part = &rest[..scan::find(rest, 1, |block| scan::is(block, b'>') | scan::is(block, b'\r'))];
                out.extend_from_slice(part);
                let brackets = part.iter().rev().take(2).take_while(|&&byte| byte == b']').count();
                self.brackets = if brackets == part.len() { (self.brackets + brackets).min(2) } else { brackets };
                part.len()
            };
            rest = &rest[length..];
        }
        Ok(())
    }
}

/// Without the formatting machinery, which takes longer than the rest of a short element.
#[inline(never)]
pub fn integer(number: i64, out: &mut Buffer) {
    let (sign, mut rest) = (usize::from(number < 0), number.unsigned_abs());
    let length = sign + rest.max(1).ilog10() as usize + 1;
    out.write(|room: &mut [u8; 20]| {
        room[0] = b'-';
        for digit in room[sign..length].iter_mut().rev() {
            (*digit, rest) = (b'0' + (rest % 10) as u8, rest / 10);
        }
        length
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::format;
    use alloc::string::String;

    #[test]
    fn text_of_every_length_is_escaped_at_every_place() {
        let letters: String = ('a'..='z').cycle().take(2 * MEDIUM).collect();
        for length in 0..MEDIUM + 20 {
            for place in 0..=length {
                let (before, after) = letters[..length].split_at(place);
                for (given, written) in [("", ""), ("<", "&lt;"), ("\u{FFFD}", "\u{FFFD}")] {
                    let mut out = Buffer::default();
                    text(&format!("{before}{given}{after}"), &mut out).unwrap();
                    assert_eq!(*out, *format!("{before}{written}{after}").as_bytes());
                }
            }
        }
    }
}
