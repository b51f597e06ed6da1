//! Character encodings: their names and numbers, and text into bytes.

use alloc::vec::Vec;
use core::fmt;
use core::str::FromStr;

use crate::error::{Error, Quoted, error};

/// A character encoding.
///
/// UTF-8, UTF-16, UTF-32, US-ASCII and ISO-8859-1 are always there. The feature `charsets` adds the other ISO 8859
/// parts, the Windows code pages, KOI8 and the Chinese, Japanese and Korean encodings.
///
/// ```
/// let charset: binxml::io::Charset = "latin1".parse()?;
/// assert_eq!((charset.name(), charset.mib_enum()), ("ISO-8859-1", 4));
/// # Ok::<(), binxml::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Charset {
    row: u8,
}

/// How bytes stand for characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scheme {
    Utf8,
    Ascii,
    Latin1,
    Utf16 {
        big_endian: bool,
    },
    Utf32 {
        big_endian: bool,
    },
    /// Known to `encoding_rs` by the charset's name.
    #[cfg(feature = "charsets")]
    Legacy,
}

const UTF_16BE: Scheme = Scheme::Utf16 { big_endian: true };
const UTF_32BE: Scheme = Scheme::Utf32 { big_endian: true };

/// Name and MIBenum from the IANA register of character sets, and other names in use.
const UNICODE_AND_LATIN: [(&str, u16, Scheme, &[&str]); 10] = [
    ("UTF-8", 106, Scheme::Utf8, &[]),
    ("UTF-16", 1015, UTF_16BE, &["unicode"]),
    ("UTF-16BE", 1013, UTF_16BE, &[]),
    ("UTF-16LE", 1014, Scheme::Utf16 { big_endian: false }, &[]),
    ("UTF-32BE", 1018, UTF_32BE, &[]),
    ("UTF-32LE", 1019, Scheme::Utf32 { big_endian: false }, &[]),
    ("ISO-10646-UCS-2", 1000, UTF_16BE, &["UCS-2"]),
    ("UTF-32", 1017, UTF_32BE, &["UCS-4", "ISO-10646-UCS-4"]),
    ("US-ASCII", 3, Scheme::Ascii, &["ASCII", "ANSI_X3.4-1968", "ISO646-US"]),
    ("ISO-8859-1", 4, Scheme::Latin1, &["latin1", "l1", "ISO_8859-1:1987", "IBM819", "CP819", "iso-ir-100"]),
];

#[cfg(feature = "charsets")]
#[rustfmt::skip]
const LEGACY: [(&str, u16); 35] = [
    ("ISO-8859-2", 5), ("ISO-8859-3", 6), ("ISO-8859-4", 7), ("ISO-8859-5", 8), ("ISO-8859-6", 9),
    ("ISO-8859-7", 10), ("ISO-8859-8", 11), ("ISO-8859-9", 12), ("ISO-8859-10", 13), ("ISO-8859-13", 109),
    ("ISO-8859-14", 110), ("ISO-8859-15", 111), ("ISO-8859-16", 112), ("Shift_JIS", 17), ("EUC-JP", 18),
    ("EUC-KR", 38), ("ISO-2022-JP", 39), ("GBK", 113), ("gb18030", 114), ("GB2312", 2025), ("Big5", 2026),
    ("macintosh", 2027), ("KOI8-R", 2084), ("IBM866", 2086), ("KOI8-U", 2088), ("windows-874", 2109),
    ("windows-1250", 2250), ("windows-1251", 2251), ("windows-1252", 2252), ("windows-1253", 2253),
    ("windows-1254", 2254), ("windows-1255", 2255), ("windows-1256", 2256), ("windows-1257", 2257),
    ("windows-1258", 2258),
];
#[cfg(not(feature = "charsets"))]
const LEGACY: [(&str, u16); 0] = [];

impl Charset {
    /// UTF-8, the default everywhere.
    pub const UTF_8: Self = Self { row: 0 };
    pub(crate) const UTF_16: Self = Self { row: 1 };
    pub(crate) const UTF_16BE: Self = Self { row: 2 };
    pub(crate) const UTF_16LE: Self = Self { row: 3 };
    pub(crate) const UTF_32BE: Self = Self { row: 4 };
    pub(crate) const UTF_32LE: Self = Self { row: 5 };
    const UCS_2: Self = Self { row: 6 };

    fn all() -> impl Iterator<Item = Self> {
        (0..(UNICODE_AND_LATIN.len() + LEGACY.len()) as u8).map(|row| Self { row })
    }

    /// The charset with this IANA MIBenum, as WBXML headers give it.
    pub fn from_mib_enum(number: u32) -> Option<Self> {
        Self::all().find(|charset| u32::from(charset.mib_enum()) == number)
    }

    fn name_and_number(self) -> (&'static str, u16) {
        let row = usize::from(self.row);
        UNICODE_AND_LATIN.get(row).map_or_else(|| LEGACY[row - UNICODE_AND_LATIN.len()], |row| (row.0, row.1))
    }

    /// The IANA name.
    pub fn name(self) -> &'static str {
        self.name_and_number().0
    }

    /// The IANA MIBenum.
    pub fn mib_enum(self) -> u16 {
        self.name_and_number().1
    }

    #[inline]
    pub(crate) fn scheme(self) -> Scheme {
        match UNICODE_AND_LATIN.get(usize::from(self.row)) {
            Some(row) => row.2,
            #[cfg(feature = "charsets")]
            None => Scheme::Legacy,
            #[cfg(not(feature = "charsets"))]
            None => Scheme::Ascii,
        }
    }

    #[cfg(feature = "charsets")]
    pub(crate) fn legacy(self) -> &'static encoding_rs::Encoding {
        encoding_rs::Encoding::for_label(self.name().as_bytes()).unwrap_or(encoding_rs::REPLACEMENT)
    }

    /// Whether every byte below 0x80 is the ASCII character, and never part of another.
    pub(crate) fn keeps_ascii_apart(self) -> bool {
        match self.scheme() {
            #[cfg(feature = "charsets")]
            Scheme::Legacy => self.legacy().is_single_byte(),
            _ => self.unit() == 1,
        }
    }

    /// Bytes in a code unit, and so in a string's terminator.
    #[inline]
    pub(crate) fn unit(self) -> usize {
        match self.scheme() {
            Scheme::Utf16 { .. } => 2,
            Scheme::Utf32 { .. } => 4,
            _ => 1,
        }
    }

    /// Appends the bytes for `character`, or returns false if there are none that read back as it.
    pub(crate) fn encode(self, character: char, out: &mut Vec<u8>) -> bool {
        let code = u32::from(character);
        match self.scheme() {
            Scheme::Utf8 => out.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
            // At the start of a string it would be taken for a byte-order mark.
            Scheme::Utf16 { .. } if self == Self::UTF_16 && code == 0xFEFF => return false,
            Scheme::Utf16 { .. } if self == Self::UCS_2 && code > 0xFFFF => return false,
            Scheme::Utf16 { big_endian } => {
                for unit in character.encode_utf16(&mut [0; 2]) {
                    out.extend(if big_endian { unit.to_be_bytes() } else { unit.to_le_bytes() });
                }
            }
            Scheme::Utf32 { big_endian } => {
                out.extend(if big_endian { code.to_be_bytes() } else { code.to_le_bytes() })
            }
            _ if code < 0x80 => out.push(code as u8),
            Scheme::Latin1 if code < 0x100 => out.push(code as u8),
            Scheme::Ascii | Scheme::Latin1 => return false,
            #[cfg(feature = "charsets")]
            Scheme::Legacy => return self.encode_legacy(character, out),
        }
        true
    }

    #[cfg(feature = "charsets")]
    fn encode_legacy(self, character: char, out: &mut Vec<u8>) -> bool {
        let encoding = self.legacy();
        // Two shifted characters in a row would put two escape sequences in a row, which is an error there.
        if encoding == encoding_rs::ISO_2022_JP {
            return false;
        }
        let (mut utf8, mut bytes, mut again) = ([0; 4], [0; 8], [0; 16]);
        let text = &*character.encode_utf8(&mut utf8);
        let (_, _, length) = encoding.new_encoder().encode_from_utf8_without_replacement(text, &mut bytes, true);
        let bytes = &bytes[..length];
        // Some mappings go one way: Shift_JIS writes the yen sign as the byte that it reads as a backslash.
        let mut decoder = encoding.new_decoder_without_bom_handling();
        let (_, _, length) = decoder.decode_to_utf8_without_replacement(bytes, &mut again, true);
        // `encoding_rs` gives ISO-8859-9 the extra characters of windows-1254.
        let windows_only = self.name().starts_with("ISO-8859") && matches!(bytes, [0x80..0xA0]);
        let exact = &again[..length] == text.as_bytes() && !windows_only;
        if exact {
            out.extend_from_slice(bytes);
        }
        exact
    }

    /// How many bytes `text` took in this charset.
    pub(crate) fn encoded_length(self, text: &str) -> usize {
        match self.scheme() {
            Scheme::Utf8 | Scheme::Ascii => text.len(),
            Scheme::Latin1 => text.chars().count(),
            Scheme::Utf16 { .. } => 2 * text.encode_utf16().count(),
            Scheme::Utf32 { .. } => 4 * text.chars().count(),
            #[cfg(feature = "charsets")]
            Scheme::Legacy => self.legacy().encode(text).0.len(),
        }
    }
}

impl Default for Charset {
    fn default() -> Self {
        Self::UTF_8
    }
}

/// Compares labels as people spell them: `utf8` is `UTF-8`.
fn same_label(left: &str, right: &str) -> bool {
    fn letters(label: &str) -> impl Iterator<Item = u8> {
        label.bytes().filter(|byte| !matches!(byte, b'-' | b'_')).map(|byte| byte.to_ascii_lowercase())
    }
    letters(left).eq(letters(right))
}

impl FromStr for Charset {
    type Err = Error;

    fn from_str(label: &str) -> Result<Self, Error> {
        let aliases = |charset: Self| UNICODE_AND_LATIN.get(usize::from(charset.row)).map_or(&[][..], |row| row.3);
        let found = Self::all().find(|&charset| {
            same_label(charset.name(), label) || aliases(charset).iter().any(|alias| same_label(alias, label))
        });
        #[cfg(feature = "charsets")]
        let found = found.or_else(|| {
            let name = encoding_rs::Encoding::for_label(label.as_bytes())?.name();
            Self::all().find(|charset| charset.name() == name)
        });
        found.ok_or_else(|| error!(Charset, "the charset {} is not known", Quoted(label)))
    }
}

impl fmt::Display for Charset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl fmt::Debug for Charset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
