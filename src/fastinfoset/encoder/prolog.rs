//! The header and the DOCTYPE (X.891 section 12, C.2 and C.9).
//!
//! The header lists the DTD's notations and entities, so what precedes the DOCTYPE has to wait for it.

use alloc::string::String;
use alloc::vec::Vec;

use super::items::Items;
use crate::error::{Result, error};
use crate::event::structure::check_instruction;
use crate::event::{Doctype, DtdItem, Event, ExternalId, chars};
use crate::fastinfoset::vocabulary::Vocabulary;
use crate::fastinfoset::wire::{self, Form, HAS_FIRST, HAS_SECOND, Literal, Place, TABLES, TERMINATOR, Table};
use crate::io::Buffer;
use crate::limits::Limits;
use crate::notice::NoticeKind;

/// An identifying string cannot be empty.
pub fn without_empty(id: &ExternalId) -> ExternalId {
    let kept = |text: &Option<String>| text.clone().filter(|text| !text.is_empty());
    ExternalId { public: kept(&id.public), system: kept(&id.system) }
}

/// The items of a DTD that have a place in Fast Infoset, in the order that they come back in.
pub fn carried_items(doctype: &Doctype) -> impl Iterator<Item = DtdItem> {
    (0..3).flat_map(|rank| {
        doctype.items.iter().filter_map(move |item| match (rank, item) {
            (0, DtdItem::Notation { name, id }) => Some(without_empty(id))
                .filter(|id| *id != ExternalId::default())
                .map(|id| DtdItem::Notation { name: name.clone(), id }),
            (1, DtdItem::UnparsedEntity { name, id, notation }) => {
                let id = Some(without_empty(id)).filter(|id| id.system.is_some())?;
                Some(DtdItem::UnparsedEntity { name: name.clone(), id, notation: notation.clone() })
            }
            (2, DtdItem::Instruction { .. }) => Some(item.clone()),
            _ => None,
        })
    })
}

/// The initial vocabulary of every document (C.2.5): `uri` if it is external, then the entries of `inline`.
pub fn initial_vocabulary(uri: &str, inline: &Vocabulary<'_>) -> Vec<u8> {
    let counts = inline.strings.iter().map(Vec::len).chain(inline.names.iter().map(Vec::len));
    let parts = [uri.len()].into_iter().chain(counts).fold(0_u16, |parts, count| parts << 1 | u16::from(count > 0));
    let mut out = Buffer::default();
    out.add(parts.to_be_bytes());
    if !uri.is_empty() {
        wire::write_octets(uri.as_bytes(), &mut out);
    }
    for (table, texts) in TABLES.into_iter().zip(&inline.strings).filter(|list| !list.1.is_empty()) {
        wire::write_count(texts.len(), &mut out);
        for text in texts {
            if matches!(table, Table::AttributeValues | Table::Chunks | Table::OtherStrings) {
                Literal { form: Form::Utf8, adds: false, length: text.len() as u32 }.write(Place::Field, &mut out);
                out.extend_from_slice(text.as_bytes());
            } else {
                wire::write_octets(text.as_bytes(), &mut out);
            }
        }
    }
    for names in inline.names.iter().filter(|names| !names.is_empty()) {
        wire::write_count(names.len(), &mut out);
        for name in names {
            out.push(if name[0] > 0 { HAS_FIRST } else { 0 } | if name[1] > 0 { HAS_SECOND } else { 0 });
            name.iter().filter(|&&index| index > 0).for_each(|index| wire::write_index2(0, index - 1, &mut out));
        }
    }
    if parts == 0 { Vec::new() } else { out.to_vec() }
}

#[derive(Debug, Default)]
pub struct Prolog {
    /// Empty if there is none.
    pub vocabulary: Vec<u8>,
    pub writes_declaration: bool,
    version: String,
    encoding: String,
    standalone: Option<bool>,
    /// The target and text of each instruction, and the text of each comment.
    waiting: Vec<(Option<String>, String)>,
    waiting_size: usize,
    /// The name in the DOCTYPE, which comes back as that of the root element.
    pub doctype_name: String,
}

impl Prolog {
    pub fn reset(&mut self) {
        [&mut self.version, &mut self.encoding, &mut self.doctype_name].into_iter().for_each(String::clear);
        self.waiting.clear();
        (self.standalone, self.waiting_size) = (None, 0);
    }

    /// Keeps an XML declaration, comment or instruction.
    pub fn hold(&mut self, event: &Event<'_>, limits: &Limits) -> Result<()> {
        let (target, text) = match *event {
            Event::Declaration { version, encoding, standalone } => {
                self.version.push_str(version);
                self.encoding.push_str(encoding.unwrap_or_default());
                self.standalone = standalone;
                return chars::check_text(&self.encoding);
            }
            Event::Instruction { target, data } => (Some(target), data),
            Event::Comment(text) => (None, text),
            _ => return Ok(()),
        };
        self.waiting_size += size_of::<(Option<String>, String)>() + target.map_or(0, str::len) + text.len();
        self.waiting.push((target.map(Into::into), text.into()));
        limits.check_table(self.waiting_size)
    }

    /// Writes the header, what has waited, and the DOCTYPE if there is one.
    pub fn write(&mut self, doctype: Option<&Doctype>, items: &mut Items) -> Result<()> {
        let carried: Vec<_> = doctype.into_iter().flat_map(carried_items).collect();
        self.header(&carried, items)?;
        for (target, data) in &self.waiting {
            items
                .markup(&target.as_ref().map_or(Event::Comment(data), |target| Event::Instruction { target, data }))?;
        }
        let Some(doctype) = doctype else { return Ok(()) };
        self.doctype_name.push_str(&doctype.name);
        let id = without_empty(&doctype.id);
        items.begin_item();
        items.named(wire::DOCTYPE, None, legal(&id)?)?;
        for item in &carried {
            if let DtdItem::Instruction { target, data } = item {
                check_instruction(target, data).and_then(|()| items.instruction(target, data))?;
            }
        }
        items.terminate();
        let subset = &doctype.internal_subset;
        if carried.len() < doctype.items.len().max(subset.matches(['<', '%']).count()) {
            items.notices.add(NoticeKind::Declarations);
        }
        if id == ExternalId::default() && doctype.id != id {
            items.notices.add_example(NoticeKind::Spelling, "an empty identifier");
        }
        Ok(())
    }

    fn header(&self, dtd: &[DtdItem], items: &mut Items) -> Result<()> {
        let has_version = !self.version.is_empty() && (self.version != "1.0" || self.writes_declaration);
        let has_encoding = !self.encoding.is_empty() && self.writes_declaration;
        let out = &mut items.output.bytes;
        if self.writes_declaration {
            let version = [("1.0", "version='1.0' "), ("1.1", "version='1.1' ")]
                .into_iter()
                .find(|known| known.0 == self.version);
            let standalone =
                self.standalone.map_or("", |is_so| if is_so { " standalone='yes'" } else { " standalone='no'" });
            out.extend(
                ["<?xml ", version.map_or("", |known| known.1), "encoding='finf'", standalone, "?>"]
                    .into_iter()
                    .flat_map(str::bytes),
            );
        }
        let parts = [
            (wire::HAS_VOCABULARY, !self.vocabulary.is_empty()),
            (wire::HAS_NOTATIONS, dtd.iter().any(|item| matches!(item, DtdItem::Notation { .. }))),
            (wire::HAS_UNPARSED_ENTITIES, dtd.iter().any(|item| matches!(item, DtdItem::UnparsedEntity { .. }))),
            (wire::HAS_ENCODING, has_encoding),
            (wire::HAS_STANDALONE, self.standalone.is_some()),
            (wire::HAS_VERSION, has_version),
        ];
        out.extend(wire::MAGIC);
        out.push(parts.into_iter().filter(|part| part.1).map(|part| part.0).sum());
        out.extend_from_slice(&self.vocabulary);
        for list in dtd.chunk_by(|left, right| core::mem::discriminant(left) == core::mem::discriminant(right)) {
            for item in list {
                match item {
                    DtdItem::Notation { name, id } if chars::is_ncname(name) => {
                        items.named(wire::NOTATION, Some(name), legal(id)?)?
                    }
                    DtdItem::UnparsedEntity { name, id, notation }
                        if chars::is_ncname(name) && chars::is_name(notation) =>
                    {
                        items.named(wire::UNPARSED_ENTITY, Some(name), legal(id)?)?;
                        items.identifier(Table::OtherNames, notation)?;
                    }
                    DtdItem::Instruction { .. } => {}
                    _ => return Err(error!(InvalidEvent, "a name in the DOCTYPE is not legal")),
                }
            }
            items.output.bytes.extend((!matches!(list, [DtdItem::Instruction { .. }, ..])).then_some(TERMINATOR));
        }
        if has_encoding {
            wire::write_octets(self.encoding.as_bytes(), &mut items.output.bytes);
        }
        items.output.bytes.extend(self.standalone.map(u8::from));
        if has_version {
            items.other_string(&self.version, Table::OtherStrings)?;
        }
        items.scope.allows_unbinding = self.version == "1.1";
        items.tables.check_size(&items.limits)?;
        items.limits.check_value(items.output.bytes.len())
    }
}

fn legal(id: &ExternalId) -> Result<&ExternalId> {
    if id.has_legal_public() {
        Ok(id)
    } else {
        Err(error!(InvalidEvent, "a public identifier in the DOCTYPE is not legal"))
    }
}
