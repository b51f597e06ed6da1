//! How XML holds what only WBXML has. `docs/wbxml.md` describes it for users.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display, Write};

use super::language::Code;
use super::wire::{IDENTITY, IS_VALUE, is_application};
use crate::event::{Event, Value};
use crate::io::base64;

/// The target of the instructions that are meant for the encoder (WAP-192 section 6.1).
pub const TARGET: &str = "wbxml";

/// Starts an attribute value, or an instruction's data, that has tokens in braces.
pub const VALUE_MARK: &str = "{wbxml}";

/// With the prefix after it, the namespace of a prefix that a WBXML document uses and does not declare.
pub const UNDECLARED: &str = "urn:x-wbxml:undeclared:";

/// How the text that follows, up to the next tag, travels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    /// As the dictionary says.
    #[default]
    Auto,
    /// As a string, just as it is.
    Text,
    /// As opaque data, in UTF-8.
    Opaque,
    /// As opaque data that the text is the base64 of.
    Base64,
}

impl Mode {
    const fn word(self) -> &'static str {
        match self {
            Self::Auto => "end",
            Self::Text => "text",
            Self::Opaque => "opaque",
            Self::Base64 => "base64",
        }
    }

    pub const fn event(self) -> Event<'static> {
        Event::Instruction { target: TARGET, data: self.word() }
    }
}

/// A token that the dictionary has no text for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Raw<Text, Bytes> {
    Extension(u8),
    ExtensionInteger(u8, u32),
    ExtensionString(u8, Text),
    /// Only in an attribute: a page and a token.
    Value(u8, u8),
    /// Only in an attribute.
    Opaque(Bytes),
}

pub type OwnedRaw = Raw<String, Vec<u8>>;

impl Display for Raw<&str, &[u8]> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Extension(which) => write!(f, "ext-{which}"),
            Self::ExtensionInteger(which, integer) => write!(f, "ext-t-{which} {integer}"),
            Self::ExtensionString(which, text) => write!(f, "ext-i-{which} {}", Escaped(text)),
            Self::Value(page, token) => write!(f, "value {page}-{token:02X}"),
            Self::Opaque(bytes) => write!(f, "base64 {}", Value::Bytes(bytes)),
        }
    }
}

impl OwnedRaw {
    fn parse(text: &str) -> Option<Self> {
        let (word, argument) = text.split_once(' ').unwrap_or((text, ""));
        let which =
            |stem| word.strip_prefix(stem).and_then(|which| ["0", "1", "2"].iter().position(|&known| known == which));
        if let Some(which) = which("ext-t-") {
            Some(Self::ExtensionInteger(which as u8, argument.trim_end().parse().ok()?))
        } else if let Some(which) = which("ext-i-") {
            Some(Self::ExtensionString(which as u8, unescape(argument)?))
        } else if let Some(which) = which("ext-") {
            argument.is_empty().then_some(Self::Extension(which as u8))
        } else if word == "value" {
            page_and_token(argument)
                .filter(|(_, token)| token & IS_VALUE != 0)
                .map(|(page, token)| Self::Value(page, token))
        } else {
            let mut bytes = Vec::new();
            (word == "base64" && base64::decode(argument, &mut bytes).is_ok()).then_some(Self::Opaque(bytes))
        }
    }
}

/// What a `<?wbxml ...?>` instruction says.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Directive<'a> {
    Mode(Mode),
    Extension(OwnedRaw),
    /// The language of the document, or of the nested one, that comes next. `none` is no dictionary.
    Dictionary(&'a str),
    IdNumber(u32),
    IdString(String),
}

impl<'a> Directive<'a> {
    /// `None` if this is an ordinary instruction.
    pub fn parse(target: &str, data: &'a str) -> Option<Self> {
        if target != TARGET {
            return None;
        }
        let modes = [Mode::Auto, Mode::Text, Mode::Opaque, Mode::Base64];
        if let Some(mode) = modes.into_iter().find(|mode| mode.word() == data.trim_ascii_end()) {
            return Some(Self::Mode(mode));
        }
        match data.split_once(' ').unwrap_or((data, "")) {
            ("dict", name) => Some(Self::Dictionary(name.trim_ascii())),
            ("id-number", number) => number.trim_ascii().parse().ok().filter(|&number| number > 0).map(Self::IdNumber),
            ("id-string", id) => unescape(id).map(Self::IdString),
            (word, _) if word.starts_with("ext-") => OwnedRaw::parse(data).map(Self::Extension),
            _ => None,
        }
    }
}

/// A part of a value that starts with [`VALUE_MARK`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    Text(String),
    Raw(OwnedRaw),
}

/// `None` if `value` is ordinary text.
#[cfg_attr(fast, inline(always))]
pub fn parse_value(value: &str) -> Option<Vec<Piece>> {
    value.strip_prefix(VALUE_MARK).and_then(parse_pieces)
}

fn parse_pieces(text: &str) -> Option<Vec<Piece>> {
    let mut parts = text.split('{');
    let mut pieces = alloc::vec![Piece::Text(unescape(parts.next()?)?)];
    for part in parts {
        let (raw, text) = part.split_once('}')?;
        pieces.extend([Piece::Raw(OwnedRaw::parse(raw)?), Piece::Text(unescape(text)?)]);
    }
    Some(pieces)
}

const ESCAPED: [char; 5] = ['%', '{', '}', '?', '\r'];

/// Text in which nothing can end the token or instruction that it stands in.
pub struct Escaped<'a>(pub &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match ESCAPED.contains(&character) {
            true => write!(f, "%{:02X}", u32::from(character)),
            false => f.write_char(character),
        })
    }
}

fn unescape(text: &str) -> Option<String> {
    let mut parts = text.split('%');
    let mut plain = String::from(parts.next()?);
    for part in parts {
        let (code, rest) = part.split_at_checked(2)?;
        plain.push(u8::from_str_radix(code, 16).ok().map(char::from).filter(|character| ESCAPED.contains(character))?);
        plain.push_str(rest);
    }
    Some(plain)
}

/// The name made for a token that the dictionary lacks.
impl Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Tag(page, token) => write!(f, "wbxml-tag-{page}-{token:02X}"),
            Self::Attribute(page, token) => write!(f, "wbxml-attr-{page}-{token:02X}"),
        }
    }
}

/// The tag or attribute start that `name` was made for.
#[inline]
pub fn parse_name(name: &str) -> Option<Code> {
    let (space, code) = name.strip_prefix("wbxml-")?.split_once('-')?;
    match (space, page_and_token(code)?) {
        ("tag", (page, token)) if token & IDENTITY == token => Some(Code::Tag(page, token)),
        ("attr", (page, token)) if token & IS_VALUE == 0 => Some(Code::Attribute(page, token)),
        _ => None,
    }
}

/// Only the very spelling that the decoder makes, so that every other name comes back as it was.
fn page_and_token(text: &str) -> Option<(u8, u8)> {
    let (page, token) = text.split_once('-')?;
    let is_exact = (page == "0" || page.starts_with(|first| matches!(first, '1'..='9')))
        && matches!(token.as_bytes(), [b'0'..=b'9' | b'A'..=b'F', b'0'..=b'9' | b'A'..=b'F']);
    let token = u8::from_str_radix(token, 16).ok().filter(|&token| is_exact && is_application(token))?;
    Some((page.parse().ok()?, token))
}
