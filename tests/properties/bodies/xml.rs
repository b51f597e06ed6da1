use arbitrary::{Arbitrary, Unstructured};
use binxml::convert::{Converter, Format};
use binxml::xml::{Decoder, Encoder, Options};
use binxml::{Name, Whitespace};
use xml_rs::name::OwnedName;
use xml_rs::reader::XmlEvent;

use super::Document;
use super::items::{self, Item, SomeLimits, decode, encode, is_cdata_bound, without};

/// The last bytes choose the options, so that a real document is a good seed.
fn split(data: &[u8]) -> (&[u8], Options, [u8; 3]) {
    let (input, tail) = data.split_at(data.len().saturating_sub(4));
    let (limits, sizes) = <(SomeLimits, [u8; 3])>::arbitrary(&mut Unstructured::new(tail)).expect("any bytes will do");
    let mut options = Options::default();
    (options.limits, options.allow_leading_space) = (limits.get(), sizes[0] & 0x80 != 0);
    (input, options, sizes)
}

pub fn bytes(data: &[u8]) {
    let (input, options, _) = split(data);
    let items = match decode(&mut Decoder::new(options.clone()), input) {
        Ok(items) => items,
        Err(error) => {
            return assert!(error.position().is_some_and(|position| position.line_column.is_some()), "{error}");
        }
    };
    items::assert_within(&items, &options.limits);
    let mut all = binxml::convert::Options::default();
    (all.from, all.xml.allow_leading_space) = (Some(Format::Xml), true);
    let mut converter = Converter::new(Format::Xml, all);
    let written = converter.convert_slice(input).unwrap();
    // Only an entity can put a carriage return where XML has no way to write one.
    if converter.notices().count(binxml::NoticeKind::Spelling) == 0 {
        let again = decode(&mut Decoder::default(), &written).unwrap();
        assert_eq!(without(&again, is_cdata_bound), without(&items, is_cdata_bound));
    }
}

pub fn pieces(data: &[u8]) {
    let (input, options, sizes) = split(data);
    items::assert_pieces_equal_whole(&mut Decoder::new(options), input, sizes);
}

pub fn document(data: &[u8]) {
    let Ok((indent, whitespace, Document(items))) = <(bool, u8, Document)>::arbitrary(&mut Unstructured::new(data))
    else {
        return;
    };
    let written = encode(&mut Encoder::default(), &items).unwrap();
    let again = decode(&mut Decoder::default(), &written).unwrap();
    // A section that holds `]]>` or a carriage return has to be written as several.
    if items.iter().any(|item| matches!(item, Item::Text(text) if text.contains("]]>") || text.contains('\r'))) {
        assert_eq!(without(&again, is_cdata_bound), without(&items, is_cdata_bound));
    } else {
        assert_eq!(again, items);
    }

    let mut options = binxml::convert::Options::default();
    options.xml.indent = indent;
    options.xml.whitespace =
        [None, Some(Whitespace::Keep), Some(Whitespace::Drop), Some(Whitespace::Trim)][usize::from(whitespace % 4)];
    let mut converter = Converter::new(Format::Xml, options);
    let laid_out = converter.convert_slice(&written).unwrap();
    converter.verify(&written, &laid_out).unwrap();
    assert_eq!(without_space(&decode(&mut Decoder::default(), &laid_out).unwrap()), without_space(&again));
}

fn without_space(items: &[Item]) -> Vec<Item> {
    let squeeze = |item: &Item| match item {
        Item::Text(text) => Item::Text(text.split_ascii_whitespace().collect()),
        other => other.clone(),
    };
    without(&items.iter().map(squeeze).collect::<Vec<_>>(), is_cdata_bound)
}

/// Agreement with xml-rs, on documents that both accept.
pub fn peer(data: &[u8]) {
    let Ok(ours) = decode(&mut Decoder::default(), data) else { return };
    // Its handling of DTDs and of other encodings is too partial to be a judge.
    if ours.iter().any(|item| matches!(item, Item::Doctype(_)))
        || data.contains(&0)
        || data.windows(8).any(|word| word == b"encoding")
    {
        return;
    }
    let mut theirs = Vec::new();
    for event in xml_rs::ParserConfig::new().ignore_comments(false).create_reader(data) {
        let name = |name: &OwnedName| Name::new(name.namespace_ref().unwrap_or(""), &name.borrow().to_repr()).unwrap();
        theirs.push(match event {
            Err(_) => return,
            Ok(XmlEvent::StartElement { name: element, attributes, .. }) => {
                let attributes = attributes.into_iter().map(|given| (name(&given.name), given.value)).collect();
                Item::Start { name: name(&element), namespaces: Vec::new(), attributes }
            }
            Ok(XmlEvent::EndElement { .. }) => Item::End,
            Ok(XmlEvent::Characters(text) | XmlEvent::Whitespace(text) | XmlEvent::CData(text)) => Item::Text(text),
            Ok(XmlEvent::Comment(text)) => Item::Comment(text),
            Ok(XmlEvent::ProcessingInstruction { name, data }) => {
                Item::Instruction(name, data.unwrap_or_default().trim_ascii_start().into())
            }
            Ok(_) => continue,
        });
    }
    assert_eq!(as_the_peer_sees(&ours, data), as_the_peer_sees(&theirs, data));
}

/// xml-rs tells which namespaces are in scope and not which are declared, and normalises no line ends or values.
fn as_the_peer_sees(items: &[Item], document: &[u8]) -> Vec<Item> {
    let lines = |text: &str| if document.contains(&b'\r') { text.replace(['\r', '\n'], "") } else { text.into() };
    let value = |text: &str| {
        if document.iter().any(|byte| b"\t\n\r".contains(byte)) {
            text.replace(['\t', '\n', '\r', ' '], "")
        } else {
            text.into()
        }
    };
    let name = |name: &Name| {
        Name::new(&[if name.prefix() == "xml" { "" } else { "_" }, &value(name.namespace())].concat(), name.qualified())
            .unwrap_or(name.clone())
    };
    let adjust = |item: &Item| match item {
        Item::Start { name: element, attributes, .. } => {
            let attributes = attributes.iter().map(|given| (name(&given.0), value(&given.1))).collect();
            Item::Start { name: name(element), namespaces: Vec::new(), attributes }
        }
        Item::Text(text) => Item::Text(lines(text)),
        Item::Comment(text) => Item::Comment(lines(text)),
        Item::Instruction(target, data) => Item::Instruction(target.clone(), lines(data)),
        other => other.clone(),
    };
    without(&items.iter().map(adjust).collect::<Vec<_>>(), is_cdata_bound)
}

/// The text of a document, for the property tests to damage.
pub fn sample(document: &Document) -> Vec<u8> {
    encode(&mut Encoder::default(), &document.0).unwrap()
}
