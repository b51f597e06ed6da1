//! Writes the header (section 5).

use alloc::vec::Vec;

use super::bits::Writer;
use super::body::Body;
use crate::error::Result;
use crate::event::chars::XSI_NAMESPACE;
use crate::event::{Attribute, Element, Event, Name, Value};
use crate::exi::schema::datatype::EXI_NAMESPACE;
use crate::exi::settings::Settings;
use crate::exi::{Alignment, COOKIE, Header, IS_WHOLE, Options, SchemaId, options_schema};

enum Content<'a> {
    Nothing,
    Value(Value<'a>),
    Nil,
    Mapping(&'a Name, &'a Name),
}

/// Each option that is not at its default, with its path below the root, in the order of appendix C.
fn entries(settings: &Settings) -> Vec<(&'static str, Content<'_>)> {
    let flag = |path, is_set: bool| is_set.then_some((path, Content::Nothing));
    let number = |path, number: Option<u32>| number.map(|number| (path, Content::Value(i64::from(number).into())));
    let preserve = settings.preserve;
    let uncommon = [
        flag("lesscommon/uncommon/alignment/byte", settings.alignment == Alignment::Byte),
        flag("lesscommon/uncommon/alignment/pre-compress", settings.alignment == Alignment::PreCompression),
        flag("lesscommon/uncommon/selfContained", settings.self_contained),
        number("lesscommon/uncommon/valueMaxLength", settings.value_max_length),
        number("lesscommon/uncommon/valuePartitionCapacity", settings.value_partition_capacity),
    ];
    let mappings = settings
        .datatype_map
        .iter()
        .map(|(from, to)| Some(("lesscommon/uncommon/datatypeRepresentationMap", Content::Mapping(from, to))));
    let schema_id = settings.schema_id.as_ref().map(|id| match id {
        SchemaId::Nil => Content::Nil,
        SchemaId::Text(text) => Content::Value(Value::Text(text)),
    });
    let others = [
        flag("lesscommon/preserve/dtd", preserve.dtd),
        flag("lesscommon/preserve/prefixes", preserve.prefixes),
        flag("lesscommon/preserve/lexicalValues", preserve.lexical),
        flag("lesscommon/preserve/comments", preserve.comments),
        flag("lesscommon/preserve/pis", preserve.pis),
        number("lesscommon/blockSize", Some(settings.block_size).filter(|&size| size != Settings::DEFAULT.block_size)),
        flag("common/compression", settings.alignment == Alignment::Compression),
        flag("common/fragment", settings.fragment),
        schema_id.map(|content| ("common/schemaId", content)),
        flag("strict", settings.strict),
    ];
    uncommon.into_iter().chain(mappings).chain(others).flatten().collect()
}

fn document(settings: &Settings, body: &mut Body) -> Result<()> {
    let start = |body: &mut Body, local, attributes: &[Attribute<'_>]| {
        body.write(&Event::Start(Element::with(&Name::new(EXI_NAMESPACE, local)?, &[], attributes)))
    };
    let (mut open, nil) = (Vec::new(), Name::new(XSI_NAMESPACE, "xsi:nil")?);
    start(body, "header", &[])?;
    for (path, content) in entries(settings) {
        let mut path: Vec<_> = path.split('/').collect();
        let leaf = path.pop().unwrap_or_default();
        let shared = path.iter().zip(&open).take_while(|(new, old)| new == old).count();
        (shared..open.len()).try_for_each(|_| body.write(&Event::End))?;
        path[shared..].iter().try_for_each(|local| start(body, local, &[]))?;
        start(body, leaf, matches!(content, Content::Nil).then_some(Attribute::new(&nil, true)).as_slice())?;
        match content {
            Content::Value(value) => body.write(&Event::Text(value))?,
            Content::Mapping(from, to) => [Event::start(from), Event::End, Event::start(to), Event::End]
                .iter()
                .try_for_each(|event| body.write(event))?,
            Content::Nothing | Content::Nil => {}
        }
        body.write(&Event::End)?;
        open = path;
    }
    (0..=open.len()).try_for_each(|_| body.write(&Event::End))
}

/// A writer that has the header, and is ready for the body.
pub fn write(settings: &Settings, options: &Options) -> Result<Writer> {
    let has_options = match options.header {
        Header::Automatic => options.canonical || *settings != Settings::DEFAULT,
        header => header == Header::Options,
    };
    let mut writer = Writer::default();
    writer.octets(if options.cookie { &COOKIE } else { &[] });
    writer.octets(&[if has_options { 0xA0 } else { 0x80 }]);
    if IS_WHOLE && has_options {
        let mut body = Body::new(options_schema::schema(), options_schema::SETTINGS, &Options::default());
        body.reset(&writer);
        document(settings, &mut body)?;
        writer = body.writer;
    }
    if settings.alignment != Alignment::Bit {
        writer.align();
        writer.is_aligned = true;
    }
    Ok(writer)
}
