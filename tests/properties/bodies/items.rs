//! Events in a form that can be kept and compared.

use arbitrary::Arbitrary;
use binxml::event::Doctype;
use binxml::io::Feed;
use binxml::{Attribute, Decoder, Element, Encoder, Error, ErrorKind, Event, Limits, Name, Namespace, Value};

#[derive(Clone, Debug, PartialEq)]
pub enum Item {
    Doctype(Doctype),
    Start { name: Name, namespaces: Vec<(String, String)>, attributes: Vec<(Name, String)> },
    End,
    Text(String),
    Bytes(Vec<u8>),
    StartCData,
    EndCData,
    Comment(String),
    Instruction(String, String),
    EntityReference(String),
}

/// Adds an item. Where text is cut means nothing, so its pieces are joined.
pub fn push(items: &mut Vec<Item>, item: Item) {
    match (item, items.last_mut()) {
        (Item::Text(more), Some(Item::Text(text))) => text.push_str(&more),
        (Item::Bytes(more), Some(Item::Bytes(bytes))) => bytes.extend(more),
        (Item::Text(text), _) if text.is_empty() => {}
        (item, _) => items.push(item),
    }
}

pub fn without(items: &[Item], is_dropped: impl Fn(&Item) -> bool) -> Vec<Item> {
    let mut kept = Vec::new();
    items.iter().filter(|item| !is_dropped(item)).for_each(|item| push(&mut kept, item.clone()));
    kept
}

pub fn is_cdata_bound(item: &Item) -> bool {
    matches!(item, Item::StartCData | Item::EndCData)
}

fn own(event: Event<'_>) -> Option<Item> {
    Some(match event {
        Event::Doctype(doctype) => Item::Doctype(doctype.clone()),
        Event::Start(element) => Item::Start {
            name: element.name().clone(),
            namespaces: element.namespaces().map(|namespace| (namespace.prefix.into(), namespace.uri.into())).collect(),
            attributes: element.attributes().map(|given| (given.name.clone(), given.value.to_string())).collect(),
        },
        Event::End => Item::End,
        Event::Text(Value::Bytes(bytes)) => Item::Bytes(bytes.into()),
        Event::Text(value) => Item::Text(value.to_string()),
        Event::StartCData => Item::StartCData,
        Event::EndCData => Item::EndCData,
        Event::Comment(text) => Item::Comment(text.into()),
        Event::Instruction { target, data } => Item::Instruction(target.into(), data.into()),
        Event::EntityReference { name, .. } => Item::EntityReference(name.into()),
        _ => return None,
    })
}

pub fn decode(decoder: &mut dyn Decoder, mut input: &[u8]) -> Result<Vec<Item>, Error> {
    let mut items = Vec::new();
    decoder.reset();
    while let Some(event) = decoder.next_event(&mut input)? {
        own(event).into_iter().for_each(|item| push(&mut items, item));
    }
    Ok(items)
}

/// Feeds `input` in pieces of the given sizes, over and over.
fn decode_in_pieces(decoder: &mut dyn Decoder, mut input: &[u8], sizes: [u8; 3]) -> Result<Vec<Item>, Error> {
    let (mut items, mut feed, mut sizes) = (Vec::new(), Some(Feed::new(&[])), sizes.into_iter().cycle());
    decoder.reset();
    loop {
        match if let Some(feed) = &mut feed { decoder.next_event(feed) } else { decoder.next_event(&mut input) } {
            Ok(Some(event)) => own(event).into_iter().for_each(|item| push(&mut items, item)),
            Ok(None) => return Ok(items),
            Err(error) if error.kind() == ErrorKind::NeedInput => {
                let piece;
                (piece, input) = input.split_at(input.len().min(usize::from(sizes.next().unwrap_or(0) % 40) + 1));
                feed = (!piece.is_empty()).then_some(Feed::new(piece));
            }
            Err(error) => return Err(error),
        }
    }
}

/// The same decoder serves both times, so this also shows that a reset leaves nothing behind.
pub fn assert_pieces_equal_whole(decoder: &mut dyn Decoder, input: &[u8], sizes: [u8; 3]) {
    let whole = decode(decoder, input).map(|items| (items, decoder.position().offset, decoder.notices().to_string()));
    let pieces = decode_in_pieces(decoder, input, sizes)
        .map(|items| (items, decoder.position().offset, decoder.notices().to_string()));
    match (whole, pieces) {
        (Ok(whole), Ok(pieces)) => assert_eq!(whole, pieces),
        // How far a reader looks into an overlong item, and so which fault it meets first, depends on the pieces.
        (Err(whole), Err(pieces)) if [whole.kind(), pieces.kind()].contains(&ErrorKind::Limit) => {}
        (Err(whole), Err(pieces)) => assert_eq!((whole.kind(), whole.message()), (pieces.kind(), pieces.message())),
        (whole, pieces) => panic!("whole: {whole:?}\nin pieces: {pieces:?}"),
    }
}

pub fn encode(encoder: &mut dyn Encoder, items: &[Item]) -> Result<Vec<u8>, Error> {
    let mut output = Vec::new();
    encoder.reset();
    for item in items {
        let (declared, given): (Vec<_>, Vec<_>);
        let event = match item {
            Item::Doctype(doctype) => Event::Doctype(doctype),
            Item::Start { name, namespaces, attributes } => {
                declared = namespaces.iter().map(|(prefix, uri)| Namespace { prefix, uri }).collect();
                given = attributes.iter().map(|(name, value)| Attribute::new(name, value.as_str())).collect();
                Event::Start(Element::with(name, &declared, &given))
            }
            Item::End => Event::End,
            Item::Text(text) => Event::text(text),
            Item::Bytes(bytes) => Event::Text(Value::Bytes(bytes)),
            Item::StartCData => Event::StartCData,
            Item::EndCData => Event::EndCData,
            Item::Comment(text) => Event::Comment(text),
            Item::Instruction(target, data) => Event::Instruction { target, data },
            Item::EntityReference(name) => Event::EntityReference { name, id: None },
        };
        encoder.write_event(&event, &mut output)?;
    }
    assert_eq!(encoder.finish(&mut output)?, output.len() as u64);
    Ok(output)
}

/// The default limits, or limits small enough for a short input to meet.
#[derive(Arbitrary, Clone, Copy, Debug)]
pub struct SomeLimits(u8);

impl SomeLimits {
    pub fn get(self) -> Limits {
        let (mut limits, size) = (Limits::default(), usize::from(self.0 >> 2));
        if self.0 & 3 == 3 {
            (limits.max_depth, limits.max_attributes, limits.max_name_length) = (size % 7, size % 5, 4 + size);
            (limits.max_value_length, limits.max_table_size) = (32 + 4 * size, 64 + 16 * size);
        }
        limits
    }
}

pub fn assert_within(items: &[Item], limits: &Limits) {
    let mut depth = 0;
    for item in items {
        match item {
            Item::Start { name, attributes, .. } => {
                depth += 1;
                assert!(depth <= limits.max_depth && attributes.len() <= limits.max_attributes);
                assert!(
                    attributes
                        .iter()
                        .map(|given| &given.0)
                        .chain([name])
                        .all(|name| name.qualified().len() <= limits.max_name_length)
                );
            }
            Item::End => depth -= 1,
            Item::Comment(text) => assert!(text.len() <= limits.max_value_length),
            _ => {}
        }
    }
    assert_eq!(depth, 0);
}
