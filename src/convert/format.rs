use core::fmt;
use core::str::FromStr;

use crate::error::{Error, Quoted, error};

/// A way to write XML down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// XML text.
    Xml,
    /// WBXML.
    Wbxml,
    /// Fast Infoset.
    FastInfoset,
    /// W3C EXI.
    Exi,
    /// binxml's own compressed format.
    Pack,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[Self::Xml, Self::Wbxml, Self::FastInfoset, Self::Exi, Self::Pack];

    /// How many bytes [`detect`](Self::detect) wants, if the input has that many.
    pub const DETECTION_LENGTH: usize = 40;

    /// The format of the input that starts with `start`.
    pub fn detect(start: &[u8]) -> Option<Self> {
        match start {
            [0xD7, ..] => Some(Self::Pack),
            [0xE0, ..] => Some(Self::FastInfoset),
            // X.891 section 12.3.
            _ if [&b"encoding='finf'"[..], b"version='1.0' encoding='finf'", b"version='1.1' encoding='finf'"]
                .iter()
                .any(|rest| start.strip_prefix(b"<?xml ").is_some_and(|start| start.starts_with(rest))) =>
            {
                Some(Self::FastInfoset)
            }
            [b'<' | b' ' | b'\t' | b'\r' | b'\n', ..]
            | [0xEF, 0xBB, 0xBF, ..]
            | [0xFE, 0xFF, ..]
            | [0xFF, 0xFE, ..] => Some(Self::Xml),
            // Big-endian UTF-16 and UTF-32, which start with a zero as WBXML 1.0 does.
            [0, b'<', 0, ..] | [0, 0, 0, b'<', ..] | [0, 0, 0xFE, 0xFF, ..] => Some(Self::Xml),
            // EXI section 5, or the V2GTP header before it.
            [0x80..=0xBF, ..] | [b'$', b'E', b'X', b'I', ..] | [0x01, 0xFE, 0x80 | 0x81, ..] => Some(Self::Exi),
            [0..=3, ..] => Some(Self::Wbxml),
            _ => None,
        }
    }

    /// Whether more bytes cannot change what [`detect`](Self::detect) says, so that a socket need not wait for them.
    pub(super) fn is_settled_by(start: &[u8]) -> bool {
        start.len() >= if start.starts_with(b"<?xm") { Self::DETECTION_LENGTH } else { 4 }
            || matches!(start, [0x80..=0xBF, ..])
    }

    /// The format that a file name's extension, without its dot, stands for.
    pub fn from_extension(extension: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|format| format.extensions().iter().any(|known| known.eq_ignore_ascii_case(extension)))
    }

    fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Xml => &["xml", "wml"],
            Self::Wbxml => &["wbxml", "wmlc", "sic", "slc", "coc"],
            Self::FastInfoset => &["fi", "finf", "x3db"],
            Self::Exi => &["exi"],
            Self::Pack => &["bxp"],
        }
    }

    /// Its name on the command line.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Xml => "xml",
            Self::Wbxml => "wbxml",
            Self::FastInfoset => "fi",
            Self::Exi => "exi",
            Self::Pack => "pack",
        }
    }

    /// Whether it is anything but text.
    pub const fn is_binary(self) -> bool {
        !matches!(self, Self::Xml)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = Self::ALL.iter().find(|format| format.name().eq_ignore_ascii_case(name));
        found.copied().ok_or_else(|| error!(Unsupported, "no format is called {}", Quoted(name)))
    }
}
