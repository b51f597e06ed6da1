//! What comes before the string table (WAP-192 sections 5.4 to 5.7).

use core::fmt;
use core::str::FromStr;

use super::wire::{Cursor, write_integer};
use crate::error::{Error, Quoted, error};
use crate::io::Buffer;
use crate::io::Charset;
use crate::io::parsed::{At, Parsed, fault};

/// A version of WBXML. They differ in the header, where 1.0 has no charset.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Version {
    /// WBXML 1.0.
    V1_0,
    /// WBXML 1.1.
    V1_1,
    /// WBXML 1.2.
    V1_2,
    /// WBXML 1.3.
    V1_3,
}

impl Version {
    pub(crate) fn from_byte(byte: u8) -> Option<Self> {
        [Self::V1_0, Self::V1_1, Self::V1_2, Self::V1_3].get(usize::from(byte)).copied()
    }
}

impl FromStr for Version {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let version = match text.as_bytes() {
            [b'1', b'.', minor] => Self::from_byte(minor.wrapping_sub(b'0')),
            _ => None,
        };
        version.ok_or_else(|| error!(Unsupported, "{} is not 1.0, 1.1, 1.2 or 1.3", Quoted(text)))
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "1.{}", *self as u8)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PublicId {
    Number(u32),
    /// A string at this offset in the table.
    Offset(u32),
}

#[derive(Clone, Copy, Debug)]
pub struct Header {
    pub version: Version,
    pub public_id: PublicId,
    /// `None` if the header does not say.
    pub charset: Option<Charset>,
    pub table_size: u32,
}

impl Header {
    pub fn read(cursor: &mut Cursor<'_>) -> Parsed<Self> {
        let version = read_version(cursor)?;
        let public_id = read_public_id(cursor)?;
        let charset = if version == Version::V1_0 { None } else { read_charset(cursor)? };
        Ok(Self { version, public_id, charset, table_size: cursor.integer()? })
    }

    pub fn write(&self, out: &mut Buffer) {
        out.push(self.version as u8);
        match self.public_id {
            PublicId::Number(number) => write_integer(number, out),
            PublicId::Offset(offset) => {
                out.push(0);
                write_integer(offset, out);
            }
        }
        if self.version != Version::V1_0 {
            write_integer(self.charset.map_or(0, Charset::mib_enum).into(), out);
        }
        write_integer(self.table_size, out);
    }
}

pub fn read_version(cursor: &mut Cursor<'_>) -> Parsed<Version> {
    let (start, byte) = (cursor.at, cursor.byte()?);
    Version::from_byte(byte)
        .ok_or_else(|| fault(start, format_args!("0x{byte:02X} is not the first byte of WBXML 1.0 to 1.3")))
}

pub fn read_public_id(cursor: &mut Cursor<'_>) -> Parsed<PublicId> {
    Ok(match cursor.integer()? {
        0 => PublicId::Offset(cursor.integer()?),
        number => PublicId::Number(number),
    })
}

pub fn read_charset(cursor: &mut Cursor<'_>) -> Parsed<Option<Charset>> {
    let (start, number) = (cursor.at, cursor.integer()?);
    match Charset::from_mib_enum(number) {
        None if number != 0 => Err(error!(Charset, "the charset with IANA number {number} is not known")).at(start),
        charset => Ok(charset),
    }
}
