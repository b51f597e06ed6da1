//! When a document and its decoded WBXML say the same, though a language's rules have respelled it.

use alloc::string::String;
use alloc::vec::Vec;

use super::context::matches;
use super::notation::{self, Directive, Mode, Piece, Raw};
use super::{typed, variables};
use crate::dict::Dictionary;
use crate::dict::tables::{Kind, Tables};
use crate::event::comparison::{ContentType, Rules, Segment};
use crate::event::{Event, Name, Value};
use crate::io::base64;

pub struct Equivalence(pub Dictionary);

/// The types whose content has more than one spelling. A [`ContentType`] is an index here.
const TYPES: [Kind; 9] = {
    use Kind::*;
    [Text, Binary, BinaryIfOpaque, Integer, IntegerIfOpaque, BcdDatetime, WvDatetime, MediaType, Payload]
};

impl Rules for Equivalence {
    fn carried<'a>(&'a self, event: Event<'a>) -> Option<Event<'a>> {
        match event {
            Event::Doctype(_) | Event::Comment(_) => None,
            Event::Instruction { target, data } if Directive::parse(target, data).is_some() => None,
            Event::EntityReference { name, .. } => self.0.tables().entity(name).map(Event::text),
            _ => Some(event),
        }
    }

    fn is_content(&self, data: &str) -> bool {
        matches!(Directive::parse(notation::TARGET, data), Some(Directive::Mode(_) | Directive::Extension(_)))
    }

    /// Code pages stand in for them.
    fn keeps_declarations(&self) -> bool {
        self.0.tables().namespace_keys.is_empty()
    }

    fn element(&self, source: &Name, decoded: &Name) -> Option<ContentType> {
        let by_tag = self.languages().find_map(|tables| {
            let is_shared = |index| matches(tables, source).any(|other| other.0 == index);
            matches(tables, decoded).find(|found| found.2 && is_shared(found.0)).map(|found| found.1.kind)
        });
        let is_page = |name: &Name| self.languages().any(|tables| tables.pages_of(name.namespace()).next().is_some());
        let is_inherited = source.qualified() == decoded.qualified()
            && is_page(decoded)
            && (source.namespace().is_empty() || is_page(source));
        let kind = by_tag.or((source == decoded || is_inherited).then_some(Kind::Text))?;
        Some(TYPES.iter().position(|&known| known == kind).unwrap_or(0))
    }

    fn same_attribute(&self, name: &Name, source: &str, decoded: &str) -> bool {
        let tables = self.0.tables();
        let start = tables.attribute_keys[tables.attribute_keys_of(name.qualified())].first();
        let kind = start.map_or(Kind::Text, |key| tables.attributes[key.1 as usize].kind);
        source == decoded || self.value(kind, source, true) == self.value(kind, decoded, true)
    }

    fn same_instruction(&self, source: &str, decoded: &str) -> bool {
        self.value(Kind::Text, source, false) == self.value(Kind::Text, decoded, false)
    }

    fn same_content(&self, element: ContentType, source: &[Segment], decoded: &[Segment]) -> bool {
        if source == decoded {
            return true;
        }
        let (kind, source, decoded) =
            (TYPES[element], self.content(TYPES[element], source), self.content(TYPES[element], decoded));
        source.0 == decoded.0 || self.by_rule(kind, source) == self.by_rule(kind, decoded)
    }
}

impl Equivalence {
    fn languages(&self) -> impl Iterator<Item = &Tables> {
        [self.0.tables()].into_iter().chain(self.0.tables().nested.iter().copied())
    }

    /// A form of a value that is the same for every spelling of it.
    fn value(&self, kind: Kind, value: &str, may_have_variables: bool) -> Vec<u8> {
        let mut bytes = Vec::new();
        let Some(pieces) = notation::parse_value(value) else {
            if let Some((packed, _)) = typed::pack(kind, value) {
                return packed.to_vec();
            } else if kind != Kind::Binary || base64::decode(value, &mut bytes).is_err() {
                bytes.clear();
                self.text(value, may_have_variables.then_some(kind == Kind::Url), &mut bytes);
            }
            return bytes;
        };
        for piece in pieces {
            match piece {
                Piece::Text(text) => self.text(&text, may_have_variables.then_some(kind == Kind::Url), &mut bytes),
                Piece::Raw(raw) => self.raw(raw, may_have_variables, &mut bytes),
            }
        }
        bytes
    }

    fn raw(&self, raw: notation::OwnedRaw, may_be_variable: bool, out: &mut Vec<u8>) {
        let tables = self.0.tables();
        let known = match raw {
            Raw::Opaque(bytes) => return out.extend(bytes),
            Raw::ExtensionString(which, name) if may_be_variable && tables.profile.has_variables => {
                return variable(which, &name, out);
            }
            Raw::ExtensionInteger(0, number) => tables.extension(number),
            Raw::Value(page, token) => tables.value(page, token),
            _ => None,
        };
        match known {
            Some(text) => out.extend(text.bytes()),
            None => out.extend(alloc::format!("\0{raw:?}").bytes()),
        }
    }

    /// `is_url` is `None` where there are no variables.
    fn text(&self, text: &str, is_url: Option<bool>, out: &mut Vec<u8>) {
        let Some(is_url) = is_url.filter(|_| self.0.tables().profile.has_variables) else {
            return out.extend(text.bytes());
        };
        for piece in variables::split(text, is_url) {
            match piece {
                variables::Piece::Text(text) => out.extend(text.bytes()),
                variables::Piece::Dollar => out.push(b'$'),
                variables::Piece::Variable(which, name) => variable(which, name, out),
            }
        }
    }

    /// The bytes of some content, and whether they were all given as text.
    fn content(&self, kind: Kind, segments: &[Segment]) -> (Vec<u8>, bool) {
        let (mut bytes, mut mode, mut is_text) = (Vec::new(), Mode::Auto, true);
        let mut plain = String::new();
        let is_binary = |in_cdata| kind == Kind::Binary || (kind == Kind::BinaryIfOpaque && in_cdata);
        for segment in segments {
            match segment {
                Segment::Text { text, in_cdata } => {
                    if mode == Mode::Auto && !is_binary(*in_cdata) {
                        plain.push_str(text);
                        continue;
                    }
                    self.text(&core::mem::take(&mut plain), Some(false), &mut bytes);
                    if matches!(mode, Mode::Text | Mode::Opaque) || base64::decode(text, &mut bytes).is_err() {
                        bytes.extend(text.bytes());
                    }
                }
                Segment::Bytes { data, in_cdata }
                    if matches!(mode, Mode::Auto | Mode::Text) && !is_binary(*in_cdata) =>
                {
                    plain.push_str(&alloc::format!("{}", Value::Bytes(data)));
                    continue;
                }
                Segment::Bytes { data, .. } => {
                    self.text(&core::mem::take(&mut plain), Some(false), &mut bytes);
                    bytes.extend(data);
                }
                Segment::Directive(data) => {
                    self.text(&core::mem::take(&mut plain), Some(false), &mut bytes);
                    match Directive::parse(notation::TARGET, data) {
                        Some(Directive::Mode(new)) => mode = new,
                        Some(Directive::Extension(raw)) => self.raw(raw, true, &mut bytes),
                        _ => {}
                    }
                }
            }
            is_text &= mode != Mode::Base64;
        }
        self.text(&plain, Some(false), &mut bytes);
        (bytes, is_text)
    }

    fn by_rule(&self, kind: Kind, (mut bytes, is_text): (Vec<u8>, bool)) -> Vec<u8> {
        let (tables, text) = (self.0.tables(), core::str::from_utf8(&bytes).unwrap_or_default());
        if kind.is_packed() {
            let unpacked =
                typed::unpack(kind, &bytes).filter(|_| !is_text).map(|value| alloc::format!("{}", value.value()));
            return typed::pack(kind, unpacked.as_deref().unwrap_or(text)).map_or(bytes, |(packed, _)| packed.to_vec());
        } else if kind == Kind::MediaType
            && let Some(rule) = tables.media_types.iter().find(|rule| tables.str(rule.wire_name) == text.trim_ascii())
        {
            return text.replace(tables.str(rule.wire_name), tables.str(rule.name)).into_bytes();
        } else if kind == Kind::Payload {
            let before_line_feed: Vec<bool> = bytes.windows(2).map(|pair| pair == b"\r\n").collect();
            let mut before_line_feed = before_line_feed.into_iter();
            bytes.retain(|_| before_line_feed.next() != Some(true));
        }
        bytes
    }
}

fn variable(which: u8, name: &str, out: &mut Vec<u8>) {
    out.extend([0, which].into_iter().chain(name.bytes()).chain([0]));
}
