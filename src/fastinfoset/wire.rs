//! The bits of X.891 Annex C. Indexes count from 0 here, and from 1 in the standard and in messages.

pub use crate::dict::tables::Table;
use crate::io::Buffer;
pub use crate::io::cursor::Cursor;
use crate::io::parsed::{Parsed, Stop, fault};

/// The identification and the version (sections 12.6 and 12.9).
pub const MAGIC: [u8; 4] = [0xE0, 0, 0, 1];

// What a document has (C.2.3).
pub const HAS_ADDITIONAL_DATA: u8 = 0x40;
pub const HAS_VOCABULARY: u8 = 0x20;
pub const HAS_NOTATIONS: u8 = 0x10;
pub const HAS_UNPARSED_ENTITIES: u8 = 0x08;
pub const HAS_ENCODING: u8 = 0x04;
pub const HAS_STANDALONE: u8 = 0x02;
pub const HAS_VERSION: u8 = 0x01;

/// In an initial vocabulary. The bits below it are for the [`TABLES`], and then for element and attribute names.
pub const HAS_EXTERNAL: u16 = 0x1000;

pub const TABLES: [Table; 10] = {
    use Table::*;
    [
        Alphabets,
        Algorithms,
        Prefixes,
        Namespaces,
        LocalNames,
        OtherNames,
        OtherUris,
        AttributeValues,
        Chunks,
        OtherStrings,
    ]
};

/// The entries that any other table may have (section 7.2).
pub const TABLE_CAPACITY: usize = 1 << 20;

// The first octet of each item. The low two bits say whether a first and a second part are there.
pub const HAS_ATTRIBUTES: u8 = 0x40;
pub const DECLARATIONS: u8 = 0x38;
pub const LITERAL_ELEMENT: u8 = 0x3C;
pub const LITERAL_ATTRIBUTE: u8 = 0x78;
pub const CHUNK: u8 = 0x80;
pub const INDEXED_CHUNK: u8 = 0xA0;
pub const NOTATION: u8 = 0xC0;
pub const DOCTYPE: u8 = 0xC4;
pub const ENTITY_REFERENCE: u8 = 0xC8;
pub const DECLARATION: u8 = 0xCC;
pub const UNPARSED_ENTITY: u8 = 0xD0;
pub const INSTRUCTION: u8 = 0xE1;
pub const COMMENT: u8 = 0xE2;
pub const TERMINATOR: u8 = 0xF0;
pub const TWO_TERMINATORS: u8 = 0xFF;
pub const HAS_FIRST: u8 = 2;
pub const HAS_SECOND: u8 = 1;

/// On bit 1 of a string: an index follows, and no literal.
pub const IS_INDEX: u8 = 0x80;
pub const EMPTY_STRING: u8 = 0xFF;

// The built-in algorithms (section 10).
pub const HEXADECIMAL: u8 = 0;
pub const BASE64: u8 = 1;
pub const SHORT: u8 = 2;
pub const INT: u8 = 3;
pub const LONG: u8 = 4;
pub const BOOLEAN: u8 = 5;
pub const FLOAT: u8 = 6;
pub const DOUBLE: u8 = 7;
pub const UUID: u8 = 8;
pub const CDATA: u8 = 9;
pub const FIRST_ADDED_ALGORITHM: u8 = 31;
pub const FIRST_ADDED_ALPHABET: u8 = 15;

/// How the characters of a value are written (C.19, C.20).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Utf8,
    Utf16,
    Alphabet(u8),
    Algorithm(u8),
}

/// What precedes the octets of a value.
#[derive(Clone, Copy, Debug)]
pub struct Literal {
    pub form: Form,
    /// It is to be added to its table.
    pub adds: bool,
    pub length: u32,
}

/// The bit of an octet that a value starts on: the first in an attribute, comment or instruction, the third in a chunk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Field,
    Chunk,
}

impl Place {
    /// The bits that are left for the length.
    #[cfg_attr(fast, inline(always))]
    const fn length_bits(self) -> u32 {
        if matches!(self, Self::Field) { 4 } else { 2 }
    }
}

#[cold]
pub fn reserved(cursor: &Cursor<'_>, what: &str) -> Stop {
    let at = cursor.at.saturating_sub(1);
    fault(at, format_args!("the octet 0x{:02X} cannot start {what}", cursor.bytes.get(at).copied().unwrap_or(0)))
}

#[cfg_attr(fast, inline(always))]
fn number(cursor: &mut Cursor<'_>, high: u8, octets: usize) -> Parsed<u32> {
    (0..octets).try_fold(u32::from(high), |value, _| Ok(value << 8 | u32::from(cursor.byte()?)))
}

/// C.22 to C.24: a length in the low `bits` of `first`, which are 7, 4 or 2.
#[cfg_attr(fast, inline(always))]
pub fn read_length(cursor: &mut Cursor<'_>, first: u8, bits: u32) -> Parsed<u32> {
    let (field, half) = (u32::from(first) & ((1 << bits) - 1), 1 << (bits - 1));
    if field < half {
        Ok(field + 1)
    } else if field == half {
        Ok(u32::from(cursor.byte()?) + half + 1)
    } else if field == half + half / 2 {
        let start = cursor.at;
        number(cursor, 0, 4)?
            .checked_add(half + 257)
            .ok_or_else(|| fault(start, format_args!("a length has more than 32 bits")))
    } else {
        Err(reserved(cursor, "a length"))
    }
}

/// The same. The limits keep `length` far below 4 GiB, and it is not zero.
#[cfg_attr(fast, inline(always))]
pub fn write_length(lead: u8, length: usize, bits: u32, out: &mut Buffer) {
    let half = 1 << (bits - 1);
    if length <= half {
        out.push(lead | (length - 1) as u8);
    } else if length <= half + 256 {
        out.add([lead | half as u8, (length - half - 1) as u8]);
    } else {
        out.push(lead | (half + half / 2) as u8);
        out.add(((length - half - 257) as u32).to_be_bytes());
    }
}

/// C.25: an index from the second bit.
#[cfg_attr(fast, inline(always))]
pub fn read_index2(cursor: &mut Cursor<'_>, first: u8) -> Parsed<u32> {
    match first & 0x7F {
        small @ ..0x40 => Ok(small.into()),
        0x40..0x60 => Ok(number(cursor, first & 0x1F, 1)? + 64),
        0x60..0x70 => Ok(number(cursor, first & 0x0F, 2)? + 8256),
        _ => Err(reserved(cursor, "an index")),
    }
}

#[cfg_attr(fast, inline(always))]
pub fn write_index2(lead: u8, index: u32, out: &mut Buffer) {
    match index {
        ..64 => out.push(lead | index as u8),
        64..8256 => out.add(((u16::from(lead | 0x40) << 8) + (index - 64) as u16).to_be_bytes()),
        _ => out.extend_from_slice(&((u32::from(lead | 0x60) << 16) + index - 8256).to_be_bytes()[1..]),
    }
}

/// C.27 and C.28: an index in the low `bits` of `first`, which are 6 for an element and 5 for a chunk.
#[cfg_attr(fast, inline(always))]
pub fn read_index(cursor: &mut Cursor<'_>, first: u8, bits: u32) -> Parsed<u32> {
    let (field, half, eighth) = (u32::from(first) & ((1 << bits) - 1), 1 << (bits - 1), 1 << (bits - 3));
    let high = (field & (eighth - 1)) as u8;
    match field / eighth {
        ..4 => Ok(field),
        4 => Ok(number(cursor, high, 1)? + half),
        5 => Ok(number(cursor, high, 2)? + half + (eighth << 8)),
        // Sun's encoder lets the index run on into the four bits of padding.
        6 if high == 0 => Ok(number(cursor, 0, 3)? + half + (eighth << 8) + (eighth << 16)),
        _ => Err(reserved(cursor, "an index")),
    }
}

#[cfg_attr(fast, inline(always))]
pub fn write_index(lead: u8, index: u32, bits: u32, out: &mut Buffer) {
    let (lead, half, eighth) = (u32::from(lead), 1 << (bits - 1), 1 << (bits - 3));
    let (medium, large) = (half + (eighth << 8), half + (eighth << 8) + (eighth << 16));
    if index < half {
        out.push((lead | index) as u8);
    } else if index < medium {
        out.add(((((lead | (4 * eighth)) << 8) + index - half) as u16).to_be_bytes());
    } else if index < large {
        out.extend_from_slice(&(((lead | (5 * eighth)) << 16) + index - medium).to_be_bytes()[1..]);
    } else {
        out.add((((lead | (6 * eighth)) << 24) + index - large).to_be_bytes());
    }
}

/// C.21: how many items a list has.
pub fn read_count(cursor: &mut Cursor<'_>) -> Parsed<u32> {
    match cursor.byte()? {
        small @ ..0x80 => Ok(u32::from(small) + 1),
        large @ ..0x90 => Ok(number(cursor, large & 0x0F, 2)? + 129),
        _ => Err(reserved(cursor, "a count")),
    }
}

pub fn write_count(count: usize, out: &mut Buffer) {
    match count {
        ..=128 => out.push(count as u8 - 1),
        _ => out.extend_from_slice(&(0x80_0000 + count as u32 - 129).to_be_bytes()[1..]),
    }
}

/// C.22: octets whose length starts on the second bit of `first`.
#[inline]
pub fn read_octets<'a>(cursor: &mut Cursor<'a>, first: u8) -> Parsed<&'a [u8]> {
    if first & IS_INDEX != 0 {
        return Err(reserved(cursor, "a string"));
    }
    let length = read_length(cursor, first, 7)?;
    cursor.take(length)
}

pub fn write_octets(octets: &[u8], out: &mut Buffer) {
    write_length(0, octets.len(), 7, out);
    out.extend_from_slice(octets);
}

impl Literal {
    /// C.14 and C.15, from the octet `first`.
    #[cfg_attr(fast, inline(always))]
    pub fn read(cursor: &mut Cursor<'_>, first: u8, place: Place) -> Parsed<Self> {
        let bits = place.length_bits();
        let (kind, mut last) = (first >> bits & 3, first);
        let form = match kind {
            0 => Form::Utf8,
            1 => Form::Utf16,
            _ => {
                last = cursor.byte()?;
                let index = first << (8 - bits) | last >> bits;
                if kind == 2 { Form::Alphabet(index) } else { Form::Algorithm(index) }
            }
        };
        Ok(Self { form, adds: first >> (bits + 2) & 1 != 0, length: read_length(cursor, last, bits)? })
    }

    #[cfg_attr(fast, inline(always))]
    pub fn write(self, place: Place, out: &mut Buffer) {
        let bits = place.length_bits();
        let lead = |kind: u8| if place == Place::Chunk { CHUNK } else { 0 } | (u8::from(self.adds) << 2 | kind) << bits;
        let mut with_index = |kind, index: u8| {
            out.push(lead(kind) | index >> (8 - bits));
            index << bits
        };
        let last = match self.form {
            Form::Utf8 => lead(0),
            Form::Utf16 => lead(1),
            Form::Alphabet(index) => with_index(2, index),
            Form::Algorithm(index) => with_index(3, index),
        };
        write_length(last, self.length as usize, bits, out);
    }
}
