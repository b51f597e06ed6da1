//! The record: a head with its checksum, then frames (spec/pack.md, Records).

use alloc::vec::Vec;
use core::ops::Range;

use super::bytes::{Fields, malformed, put_number, put_size};
use crate::error::{Error, ErrorKind, Position, Result, error};
use crate::io::Charset;
use crate::limits::Limits;
use crate::xml;

pub const MAGIC: [u8; 4] = [0xD7, b'B', b'X', b'P'];
const VERSION: u8 = 1;
pub const MOST_FRAMES: usize = 200;
/// Small, so that looking for the next sound head in a damaged file takes linear time.
const LONGEST_HEAD: usize = 4096;
/// Enough bytes to hold any head, with all that goes round it.
pub const HEAD_ROOM: usize = LONGEST_HEAD + 16;
/// After the index: its length.
pub const TRAILER: usize = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Layout {
    /// The text in one frame.
    #[default]
    Plain,
    /// Structure, then containers.
    Columns,
    /// Structure, then all values in document order.
    Rows,
    Index,
}

/// What was done to the text before it was taken apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Form {
    #[default]
    Unchanged,
    Utf16 {
        big_endian: bool,
    },
}

/// What the XML reader had to be told.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Reading {
    pub fragment: bool,
    pub leading_space: bool,
    pub charset: Option<Charset>,
}

impl Reading {
    pub fn of(options: &xml::Options) -> Self {
        Self { fragment: options.fragment, leading_space: options.allow_leading_space, charset: options.charset }
    }

    pub fn options(self, limits: Limits) -> xml::Options {
        let Self { fragment, leading_space, charset } = self;
        xml::Options { limits, fragment, allow_leading_space: leading_space, charset, ..xml::Options::default() }
    }
}

#[derive(Clone, Debug)]
pub struct Frame {
    pub back_end: u8,
    /// Within the record's body.
    pub place: Range<usize>,
    pub unpacked: usize,
    pub checksum: u32,
}

#[derive(Clone, Debug, Default)]
pub struct Head {
    pub layout: Layout,
    pub is_last: bool,
    pub form: Form,
    /// The structure alone does not tell which nodes there are, so a query must read all the text.
    pub is_opaque: bool,
    /// The DTD declares some, so a text may stand for nothing.
    pub has_entities: bool,
    pub reading: Reading,
    /// Counted from 0. The index has the number after the last block's.
    pub number: u64,
    pub text_length: usize,
    pub text_checksum: u32,
    pub frames: Vec<Frame>,
}

impl Head {
    /// Whether the block is the whole document. No index follows it then.
    pub fn is_alone(&self) -> bool {
        self.is_last && self.number == 0
    }

    pub fn body_length(&self) -> usize {
        self.frames.last().map_or(0, |frame| frame.place.end)
    }

    pub fn write(&self, out: &mut Vec<u8>) {
        let form = match self.form {
            Form::Unchanged => 0,
            Form::Utf16 { big_endian } => 1 + u8::from(big_endian),
        };
        let has_reading = self.reading != Reading::default();
        let flags = [self.is_last, self.is_opaque, self.has_entities, has_reading];
        let mut fields = Vec::new();
        fields
            .push((4..).zip(flags).fold(self.layout as u8 | form << 2, |all, (bit, flag)| all | u8::from(flag) << bit));
        if has_reading {
            fields.push(u8::from(self.reading.fragment) | u8::from(self.reading.leading_space) << 1);
            put_number(self.reading.charset.map_or(0, Charset::mib_enum).into(), &mut fields);
        }
        put_number(self.number, &mut fields);
        put_size(self.text_length, &mut fields);
        fields.extend(self.text_checksum.to_le_bytes());
        for frame in &self.frames {
            fields.push(frame.back_end);
            put_size(frame.place.len(), &mut fields);
            put_size(frame.unpacked, &mut fields);
            fields.extend(frame.checksum.to_le_bytes());
        }
        let start = out.len();
        out.extend(MAGIC.into_iter().chain([VERSION]));
        put_size(fields.len(), out);
        out.extend(fields);
        out.extend(crc32fast::hash(&out[start..]).to_le_bytes());
    }

    /// The head at the start of `bytes` and its length, or `None` if they end before it does.
    pub fn read(bytes: &[u8]) -> Result<Option<(Self, usize)>> {
        if !MAGIC.starts_with(&bytes[..bytes.len().min(MAGIC.len())]) {
            return Err(malformed("it does not start with the signature of pack"));
        }
        let (length, start) = match bytes.get(MAGIC.len()..).unwrap_or_default() {
            [VERSION, low @ ..0x80, ..] => (usize::from(*low), MAGIC.len() + 2),
            [VERSION, low, high, ..] => (usize::from(low & 0x7F) | usize::from(*high) << 7, MAGIC.len() + 3),
            [] | [VERSION, ..] => return Ok(None),
            [version, ..] => {
                return Err(error!(
                    Unsupported,
                    "it is damaged, or needs a later binxml: it has format version {version}"
                ));
            }
        };
        if length > LONGEST_HEAD {
            return Err(malformed("its head is damaged"));
        }
        let Some(checksum) = bytes.get(start + length..).and_then(<[u8]>::first_chunk) else { return Ok(None) };
        if u32::from_le_bytes(*checksum) != crc32fast::hash(&bytes[..start + length]) {
            return Err(malformed("its head is damaged: the checksum does not match"));
        }
        Ok(Some((Self::parse(Fields(&bytes[start..start + length]))?, start + length + checksum.len())))
    }

    fn parse(mut fields: Fields<'_>) -> Result<Self> {
        let flags = fields.byte()?;
        let [is_last, is_opaque, has_entities, has_reading] = [4, 5, 6, 7].map(|bit| flags >> bit & 1 == 1);
        let layout = [Layout::Plain, Layout::Columns, Layout::Rows, Layout::Index][usize::from(flags & 3)];
        let form = match flags >> 2 & 3 {
            0 => Form::Unchanged,
            form @ (1 | 2) => Form::Utf16 { big_endian: form == 2 },
            _ => return Err(unknown("form of text", 3)),
        };
        let mut reading = Reading::default();
        if has_reading {
            let (flags, charset) = (fields.byte()?, fields.size()? as u32);
            if flags > 3 {
                return Err(unknown("set of reading flags", flags.into()));
            }
            (reading.fragment, reading.leading_space) = (flags & 1 != 0, flags & 2 != 0);
            if charset != 0 {
                reading.charset = Some(Charset::from_mib_enum(charset).ok_or_else(|| unknown("charset", charset))?);
            }
        }
        let (number, text_length, text_checksum) = (fields.number()?, fields.size()?, fields.checksum()?);
        let (mut frames, mut start) = (Vec::new(), 0_usize);
        while !fields.is_empty() {
            let back_end = fields.byte()?;
            let end = start.saturating_add(fields.size()?);
            frames.push(Frame { back_end, place: start..end, unpacked: fields.size()?, checksum: fields.checksum()? });
            start = end;
        }
        Ok(Self { layout, is_last, form, is_opaque, has_entities, reading, number, text_length, text_checksum, frames })
    }

    /// The most that the text can be once it is UTF-8, with a byte to spare for each value.
    pub fn budget(&self) -> usize {
        self.text_length.saturating_mul(2).saturating_add(64)
    }

    /// Holds the lengths against the limits, before any of them is believed.
    pub fn check(&self, limits: &Limits) -> Result<()> {
        limits.check_block(self.text_length)?;
        let unpacked = self.frames.iter().fold(0_usize, |sum, frame| sum.saturating_add(frame.unpacked));
        let is_whole = matches!(self.layout, Layout::Plain | Layout::Index);
        if unpacked.max(self.body_length()) / 4 > self.budget() || (is_whole && unpacked != self.text_length) {
            return Err(malformed("its frames are out of proportion to its text"));
        }
        if self.body_length() < least_body_length(self.text_length, limits) {
            return Err(limits.pack_expansion_passed());
        }
        Ok(())
    }
}

/// With the default limit a block may shrink 10,000 times, which is more than xz can do.
pub fn least_body_length(text_length: usize, limits: &Limits) -> usize {
    (text_length as u64 / limits.max_expansion.saturating_pow(2).max(1)) as usize
}

#[cold]
pub fn unknown(what: &str, id: u32) -> Error {
    error!(Unsupported, "it needs a later binxml, or other features: it has the {what} {id}")
}

/// Names the record that an error is about. Blocks are counted from 1 for people.
#[cold]
pub fn in_record(error: Error, block: Option<u64>, offset: u64) -> Error {
    match (error.kind(), block) {
        (ErrorKind::Io | ErrorKind::NeedInput, _) => return error,
        (kind, Some(number)) => {
            Error::new(kind, format_args!("block {}: {}", number.saturating_add(1), error.message()))
        }
        (kind, None) => Error::new(kind, format_args!("the index: {}", error.message())),
    }
    .at(Position::at_byte(offset))
}

/// A record whose head is sound. Its frames have not been checked.
#[derive(Debug)]
pub struct Record {
    pub head: Head,
    pub body: Vec<u8>,
    /// Of its first byte in the file.
    pub offset: u64,
    pub head_length: usize,
}

impl Record {
    pub fn end(&self) -> u64 {
        self.offset + (self.head_length + self.body.len()) as u64
    }

    pub fn blame(&self, error: Error) -> Error {
        in_record(error, (self.head.layout != Layout::Index).then_some(self.head.number), self.offset)
    }

    /// A frame and its bytes, if they are sound.
    pub fn frame(&self, index: usize) -> Result<(&Frame, &[u8])> {
        let frame = self.head.frames.get(index).ok_or_else(|| malformed("a frame is missing"))?;
        let bytes = &self.body[frame.place.clone()];
        if crc32fast::hash(bytes) != frame.checksum {
            return Err(error!(Malformed, "its frame {} is damaged: the checksum does not match", index + 1));
        }
        Ok((frame, bytes))
    }

    pub fn check_frames(&self) -> Result<()> {
        (0..self.head.frames.len()).try_for_each(|index| self.frame(index).map(drop))
    }
}
