//! The reader's window: the input as checked UTF-8, and positions in it.

use alloc::string::String;

use crate::error::{Error, ErrorKind, Position, Quoted, Result, error};
use crate::event::chars;
use crate::io::census::Census;
use crate::io::transcoder::Transcoder;
use crate::io::window::Pacing;
use crate::io::{Charset, Source};
use crate::xml::syntax::PADDING;

const WORTH_DISCARDING: usize = 4 << 10;

/// What settled the charset.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Evidence {
    /// Nothing yet: the first four bytes are being gathered.
    #[default]
    Sniffing,
    /// Nothing: UTF-8 is assumed.
    None,
    /// A byte-order mark, or the zeros of a wide encoding.
    FirstBytes,
    Declaration,
    Caller,
}

/// The next line and column, counted from 0.
#[derive(Clone, Copy, Debug, Default)]
struct LineCount {
    line: u64,
    column: u64,
    last_byte: u8,
}

impl LineCount {
    /// `ends` is how many line ends `text` has.
    fn advance(&mut self, text: &str, ends: u64, is_ascii: bool) {
        let (bytes, has_end) = (text.as_bytes(), ends > 0 || text.starts_with('\n'));
        let last_line = match has_end.then(|| memchr::memrchr2(b'\n', b'\r', bytes)).flatten() {
            Some(end) => (&text[end + 1..], self.column = 0).0,
            None => text,
        };
        self.line += ends;
        self.column += if is_ascii { last_line.len() } else { last_line.chars().count() } as u64;
        self.last_byte = bytes.last().copied().unwrap_or(self.last_byte);
    }
}

#[derive(Default)]
pub struct Input {
    /// Checked text, then [`PADDING`]. Line ends are as in the input.
    pub text: String,
    /// The text before this index is done with.
    pub cursor: usize,
    /// The source has no more.
    pub ended: bool,
    /// Bytes of UTF-8 that have left the window.
    pub discarded: u64,
    /// At the start of `text`.
    lines: LineCount,
    /// In `text`.
    line_ends: u64,
    may_have_non_ascii: bool,
    /// The input offset of the end of `text`.
    end_offset: u64,
    /// What is wrong just after `text`. It waits, so that the events before it come whatever the size of a read.
    fault: Option<Error>,
    pacing: Pacing,
    transcoder: Transcoder,
    evidence: Evidence,
    first_bytes: [u8; 4],
    /// No `>` has been read yet, so a declaration may still change the charset.
    is_provisional: bool,
}

impl Input {
    pub fn reset(&mut self) {
        self.text.clear();
        self.text.push_str(PADDING);
        *self = Self { text: core::mem::take(&mut self.text), ..Self::default() };
    }

    /// The position of `text[index]`, where `text` is this window's own, which an entity may have displaced.
    pub fn position(&self, text: &str, index: usize) -> Position {
        let text = text.strip_suffix(PADDING).unwrap_or(text);
        let (before, after) = text.split_at_checked(index).unwrap_or((text, ""));
        let mut lines = self.lines;
        lines.advance(before, Census::of(before.as_bytes(), lines.last_byte).line_ends, false);
        Position {
            offset: self.end_offset.saturating_sub(self.transcoder.charset().encoded_length(after) as u64),
            line_column: Some((lines.line + 1, lines.column + 1)),
        }
    }

    pub fn charset(&self) -> Charset {
        self.transcoder.charset()
    }

    /// Bytes after the cursor.
    pub fn unfinished(&self) -> usize {
        self.text.len() - PADDING.len() - self.cursor
    }

    /// Drops the text before the cursor, and adds more or sets `ended`.
    pub fn refill(&mut self, source: &mut dyn Source, chosen: Option<Charset>) -> Result<()> {
        if let Some(fault) = self.fault.take() {
            return Err(fault.at(self.position(&self.text, usize::MAX)));
        }
        let unfinished = self.unfinished();
        // A short message is never moved, so its lines are never counted.
        if self.cursor >= WORTH_DISCARDING {
            let (done, bytes) = (&self.text[..self.cursor], self.text.as_bytes());
            let rest = Census::of(&bytes[self.cursor..][..unfinished], bytes[self.cursor - 1]);
            self.lines.advance(done, self.line_ends.saturating_sub(rest.line_ends), !self.may_have_non_ascii);
            (self.line_ends, self.may_have_non_ascii) = (rest.line_ends, !rest.greatest.is_ascii());
            self.discarded += self.cursor as u64;
            self.text.drain(..core::mem::take(&mut self.cursor));
        }
        self.text.truncate(self.cursor + unfinished);
        let mut pacing = self.pacing;
        let outcome = pacing.read(source, unfinished, |bytes| self.take(bytes, chosen));
        self.pacing = pacing;
        self.text.push_str(PADDING);
        outcome
    }

    /// Returns how many of `bytes` it took, and whether the reader must look at them before any more.
    fn take(&mut self, bytes: &[u8], chosen: Option<Charset>) -> (usize, bool) {
        let is_last = bytes.is_empty();
        let mut taken = 0;
        if self.evidence == Evidence::Sniffing && self.end_offset == 0 && bytes.len() >= 4 {
            taken = self.sniff(&bytes[..4], chosen);
            self.end_offset = taken as u64;
        } else if self.evidence == Evidence::Sniffing {
            let have = self.end_offset as usize;
            taken = bytes.len().min(4 - have);
            self.first_bytes[have..have + taken].copy_from_slice(&bytes[..taken]);
            self.end_offset += taken as u64;
            if have + taken < 4 && !is_last {
                return (taken, false);
            }
            let first = self.first_bytes;
            let mark = self.sniff(&first[..have + taken], chosen);
            self.end_offset = mark as u64;
            self.append(&first[mark..have + taken], false);
        }
        let mut rest = &bytes[taken..];
        let tag_end = if self.is_provisional { memchr::memchr(b'>', rest) } else { None };
        if let Some(tag_end) = tag_end {
            rest = &rest[..=tag_end];
            self.is_provisional = false;
        }
        self.append(rest, is_last);
        self.ended = is_last && self.fault.is_none();
        (taken + rest.len(), is_last || tag_end.is_some() || self.fault.is_some())
    }

    /// Appendix F.1. Returns the length of the byte-order mark.
    fn sniff(&mut self, first: &[u8], chosen: Option<Charset>) -> usize {
        let (found, mark) = match first {
            [0xEF, 0xBB, 0xBF, ..] => (Some(Charset::UTF_8), 3),
            [0, 0, 0xFE, 0xFF] => (Some(Charset::UTF_32BE), 4),
            [0xFF, 0xFE, 0, 0] => (Some(Charset::UTF_32LE), 4),
            [0xFE, 0xFF, ..] => (Some(Charset::UTF_16BE), 2),
            [0xFF, 0xFE, ..] => (Some(Charset::UTF_16LE), 2),
            [0, 0, 0, 1..=255] => (Some(Charset::UTF_32BE), 0),
            [1..=255, 0, 0, 0] => (Some(Charset::UTF_32LE), 0),
            [0, 1..=255, ..] => (Some(Charset::UTF_16BE), 0),
            [1..=255, 0, ..] => (Some(Charset::UTF_16LE), 0),
            _ => (None, 0),
        };
        self.transcoder = Transcoder::new(found.or(chosen).unwrap_or_default());
        self.evidence = match (chosen, found) {
            (Some(_), _) => Evidence::Caller,
            (None, Some(_)) => Evidence::FirstBytes,
            (None, None) => Evidence::None,
        };
        self.is_provisional = self.evidence == Evidence::None;
        mark
    }

    fn append(&mut self, bytes: &[u8], is_last: bool) {
        if self.fault.is_some() {
            return;
        }
        let start = self.text.len();
        self.end_offset += self.transcoder.held() as u64;
        match self.transcoder.decode(bytes, is_last, &mut self.text) {
            Ok(()) => self.end_offset = self.end_offset + bytes.len() as u64 - self.transcoder.held() as u64,
            Err(bad) => {
                self.end_offset = (self.end_offset + bad.read as u64).saturating_sub(bad.back as u64);
                self.fault = Some(self.undecodable(is_last));
            }
        }
        let (before, added) = self.text.as_bytes().split_at(start);
        let census = Census::of(added, before.last().copied().unwrap_or(self.lines.last_byte));
        self.line_ends += census.line_ends;
        self.may_have_non_ascii |= !census.greatest.is_ascii();
        if census.may_be_illegal()
            && let Some((index, character)) = chars::find_illegal(&self.text[start..])
        {
            let cut = self.transcoder.charset().encoded_length(&self.text[start + index..]);
            self.end_offset = self.end_offset.saturating_sub(cut as u64);
            self.text.truncate(start + index);
            self.fault = Some(chars::illegal(ErrorKind::Malformed, character));
        }
    }

    #[cold]
    fn undecodable(&self, is_last: bool) -> Error {
        let charset = self.transcoder.charset();
        match self.evidence {
            _ if is_last => error!(Truncated, "the input ends inside a character"),
            Evidence::None => error!(
                Charset,
                "these bytes are not UTF-8, and the file declares no other encoding; \
                 if it is Latin-1, give --input-encoding latin1 (or windows-1252, or whichever it is)"
            ),
            Evidence::Declaration => error!(
                Charset,
                "these bytes are not {charset}, which the file declares; \
                 if it was saved in another encoding, such as Latin-1, name that with --input-encoding"
            ),
            _ => error!(Charset, "these bytes are not {charset}"),
        }
    }

    /// Follows an encoding declaration (section 4.3.3).
    pub fn declare_charset(&mut self, label: &str) -> Result<()> {
        let actual = self.transcoder.charset();
        if self.evidence == Evidence::Caller {
            return Ok(());
        }
        let declared: Charset = label.parse().map_err(|_| {
            error!(Charset, "the encoding {} is not known; name the right one with --input-encoding", Quoted(label))
        })?;
        let is_marked_utf8 = self.evidence == Evidence::FirstBytes && actual == Charset::UTF_8;
        if declared.unit() != actual.unit() || (is_marked_utf8 && declared != actual) {
            return Err(error!(
                Charset,
                "the file declares the encoding {}, but its first bytes say {actual}; \
                 give --input-encoding {actual} to read it anyway",
                Quoted(label)
            ));
        }
        if self.evidence == Evidence::None {
            (self.transcoder, self.evidence) = (Transcoder::new(declared), Evidence::Declaration);
        }
        Ok(())
    }
}
