//! Reads the header (section 5), and the frame that cars and chargers put before it (ISO 15118-2 section 7.8.3).

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::bits::Reader;
use super::body::{Body, HAS_DUMP, Remark};
use super::items::Item;
use crate::error::{ErrorKind, error};
use crate::event::tag_buffer::TagBuffer;
use crate::event::{Name, Value};
use crate::exi::schema::datatype::EXI_NAMESPACE;
use crate::exi::settings::Settings;
use crate::exi::{Alignment, COOKIE, SchemaId, V2GTP, options_schema};
use crate::io::parsed::{At, Parsed, Stop, fault};
use crate::limits::Limits;

pub type Trace<'a> = &'a mut Option<Vec<Remark>>;

#[inline]
fn remark(trace: Trace<'_>, reader: &Reader<'_>, meaning: core::fmt::Arguments<'_>) {
    if HAS_DUMP && let Some(trace) = trace {
        trace.push(Remark { end: reader.at as u64, depth: 0, meaning: meaning.to_string() });
    }
}

/// Reads up to the options. Returns whether they follow, and where a frame says that the stream ends.
#[inline]
pub fn lead(reader: &mut Reader<'_>, trace: Trace<'_>) -> Parsed<(bool, Option<u64>)> {
    let mut frame_end = None;
    if { *reader }.bits(8)? == u64::from(V2GTP[0]) && { *reader }.bits(16)? == u64::from(u16::from_be_bytes(V2GTP)) {
        let (kind, length) = (reader.bits(32)? & 0xFFFF, reader.bits(32)?);
        remark(trace, reader, format_args!("V2GTP header: payload type 0x{kind:04X}, {length} bytes"));
        frame_end = Some(8 + length);
    }
    if { *reader }.bits(8)? == u64::from(COOKIE[0]) && { *reader }.bits(32)? == u64::from(u32::from_be_bytes(COOKIE)) {
        reader.at += 32;
        remark(trace, reader, format_args!("cookie"));
    }
    let (start, byte) = (reader.at, reader.bits(8)?);
    if byte >> 6 != 0b10 {
        return Err(fault(start, format_args!("this is not EXI, which starts with the bits 10")));
    } else if byte & 0xF != 0 && (byte & 0x10 == 0 || byte & 0xF == 0xF) {
        // Programs that were written before the standard was final give preview numbers, and the same format.
        return Err(Stop::Fault(start, error!(Unsupported, "this is EXI of a later version than 1")));
    }
    let (has_options, status) = (byte & 0x20 != 0, if byte & 0x10 != 0 { "preview" } else { "final" });
    remark(
        trace,
        reader,
        format_args!("EXI, {} options, {status} version {}", if has_options { "with" } else { "no" }, 1 + (byte & 0xF)),
    );
    Ok((has_options, frame_end))
}

/// Reads options documents. Message after message usually has the same one, so the last is kept.
#[derive(Default)]
pub struct OptionsReader {
    body: Option<(Body, TagBuffer)>,
    /// The bits of the last, in groups with their sizes.
    last_bits: Vec<(u64, u32)>,
    last: Option<Settings>,
}

impl OptionsReader {
    pub fn read(&mut self, reader: &mut Reader<'_>, trace: Trace<'_>) -> Parsed<&Settings> {
        let mut ahead = *reader;
        if self.last.is_none()
            || trace.is_some()
            || !self.last_bits.iter().all(|&(bits, count)| ahead.bits(count).is_ok_and(|read| read == bits))
        {
            // The limits are for documents: this one is bounded by its size.
            let new = || Body::new(options_schema::schema(), options_schema::SETTINGS, Limits::default());
            let (body, store) = self.body.get_or_insert_with(|| (new(), TagBuffer::default()));
            (ahead, body.trace) = (*reader, trace.take());
            let outcome = document(body, &mut ahead, store);
            *trace = body.trace.take();
            self.last = Some(outcome?);
            self.last_bits.clear();
            while reader.at < ahead.at {
                let count = (ahead.at - reader.at).min(56) as u32;
                self.last_bits.push((reader.bits(count)?, count));
            }
        }
        *reader = ahead;
        Ok(self.last.get_or_insert(Settings::DEFAULT))
    }
}

fn document(body: &mut Body, reader: &mut Reader<'_>, store: &mut TagBuffer) -> Parsed<Settings> {
    const LARGEST: usize = 64 << 10;
    let (mut settings, mut path, mut mapped) = (Settings::DEFAULT, Vec::<String>::new(), None);
    body.reset();
    loop {
        if reader.at / 8 > LARGEST {
            return Err(reader.fault(format_args!("the options in the header take more than {LARGEST} bytes")));
        }
        store.clear_values();
        let production = body.code(reader)?;
        let item = body.item(production, reader, store)?;
        let is_nil = matches!(item, Item::Steering(_, nil) if store.value(nil, "") == Value::Boolean(true));
        let mut value = |name, datatype| loop {
            if let Some(value) = body.value(name, datatype, reader, store)? {
                break Parsed::Ok(store.value(value, &body.now.values.arena.text).to_string());
            }
        };
        let inner = path.last().map_or("", String::as_str);
        match item {
            Item::Start(element) => {
                let names = &body.now.names;
                let (uri, local) = (names.uri(names.uri_of(element.name)), names.local(element.name));
                if inner == "datatypeRepresentationMap" {
                    let name = Name::checked(uri, local, ErrorKind::Malformed).at(reader.at)?;
                    match mapped.take() {
                        Some(from) => settings.datatype_map.push((from, name)),
                        None => mapped = Some(name),
                    }
                }
                // What an application adds has no name in the path, nor has anything inside it.
                let is_option =
                    uri == EXI_NAMESPACE && production.name() == element.name && (path.is_empty() || !inner.is_empty());
                let local = if is_option { local } else { "" };
                if path.is_empty() && local != "header" {
                    return Err(reader.fault(format_args!("the options in the header are not an options document")));
                }
                set(local, &mut settings).at(reader.at)?;
                path.push(local.into());
            }
            Item::Attribute(attribute, datatype) => drop(value(attribute.name, datatype)?),
            Item::Steering(..) if inner == "schemaId" && is_nil => settings.schema_id = Some(SchemaId::Nil),
            Item::Text { name, datatype } => {
                let text = value(name, datatype)?;
                let number = || text.parse().map_err(|_| reader.fault(format_args!("{inner} is too large")));
                match inner {
                    "schemaId" => settings.schema_id = Some(SchemaId::Text(text)),
                    "blockSize" => settings.block_size = number()?,
                    "valueMaxLength" => settings.value_max_length = Some(number()?),
                    "valuePartitionCapacity" => settings.value_partition_capacity = Some(number()?),
                    _ => {}
                }
            }
            Item::End => drop(path.pop()),
            Item::EndDocument => return Ok(settings),
            _ => {}
        }
    }
}

fn set(element: &str, settings: &mut Settings) -> crate::Result<()> {
    match element {
        "byte" => settings.alignment = Alignment::Byte,
        "pre-compress" => settings.alignment = Alignment::PreCompression,
        "compression" if settings.alignment != Alignment::Bit => {
            return Err(error!(Malformed, "the header gives both compression and an alignment (section 5.4)"));
        }
        "compression" => settings.alignment = Alignment::Compression,
        "selfContained" => settings.self_contained = true,
        "dtd" => settings.preserve.dtd = true,
        "prefixes" => settings.preserve.prefixes = true,
        "lexicalValues" => settings.preserve.lexical = true,
        "comments" => settings.preserve.comments = true,
        "pis" => settings.preserve.pis = true,
        "fragment" => settings.fragment = true,
        "strict" => settings.strict = true,
        _ => {}
    }
    Ok(())
}
