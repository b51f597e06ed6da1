use std::sync::LazyLock;

use arbitrary::{Arbitrary, Unstructured};
use binxml::convert::{self, Format};
use binxml::exi::{Alignment, Decoder, Encoder, Header, Options, Preserve, Schema};
use binxml::{ErrorKind, Name, Value, Whitespace, xsd};

use super::items::{self, Item, SomeLimits, decode, encode};
use super::{Document, whole};

pub static CHARGER: LazyLock<Schema> =
    LazyLock::new(|| xsd::from_bytes(include_bytes!("../../../samples/charger.xsd"), &Default::default()).unwrap());
static BUILT_IN: LazyLock<Schema> = LazyLock::new(Schema::built_in);

/// Three bytes choose every option. Zeros choose the standard's defaults.
pub fn options([layout, kept, table]: [u8; 3], schema: Option<&Schema>) -> Options {
    let (mut options, mut preserve, bit) =
        (Options::default(), Preserve::NONE, |byte: u8, place: u8| byte >> place & 1 != 0);
    options.schema = schema.cloned();
    (options.alignment, options.strict) = (Alignment::ALL[usize::from(layout & 3)], bit(layout, 2));
    (options.fragment, options.canonical, options.cookie) =
        (bit(layout, 3), layout >> 4 & 3 == 3, layout >> 4 & 3 == 2);
    options.header = if bit(layout, 6) { Header::Options } else { Header::Bare };
    if !options.strict {
        [preserve.comments, preserve.pis, preserve.dtd, preserve.prefixes] = [0, 1, 2, 3].map(|place| bit(kept, place));
        if bit(layout, 7) && layout & 2 == 0 {
            let names = [("", "a"), ("urn:a", "b"), ("urn:example:charger", "Reading")];
            options.self_contained = names.map(|(uri, local)| Name::new(uri, local).unwrap()).into();
        }
    }
    preserve.lexical = bit(kept, 4);
    (options.preserve, options.utc_time) = (Some(preserve), bit(kept, 5));
    if kept >> 6 == 3 {
        let name = |uri, local| Name::new(uri, local).unwrap();
        options.datatype_map =
            vec![(name("http://www.w3.org/2001/XMLSchema", "short"), name("http://www.w3.org/2009/exi", "string"))];
    }
    options.block_size = [1_000_000, 1, 3, 120][usize::from(table & 3)];
    options.value_max_length = [None, None, Some(0), Some(4)][usize::from(table >> 2 & 3)];
    options.value_partition_capacity = [None, Some(0), Some(1), Some(5)][usize::from(table >> 4 & 3)];
    options
}

fn any_options(choice: [u8; 3]) -> Options {
    options(choice, [None, None, Some(&*CHARGER), Some(&*BUILT_IN)][usize::from(choice[2] >> 6)])
}

/// The last bytes choose the options, so that a real stream is a good seed.
fn split(data: &[u8]) -> (&[u8], Options, [u8; 3]) {
    let (input, tail) = data.split_at(data.len().saturating_sub(7));
    let (choice, limits, sizes) =
        <([u8; 3], SomeLimits, [u8; 3])>::arbitrary(&mut Unstructured::new(tail)).expect("any bytes will do");
    let mut options = any_options(choice);
    options.limits = limits.get();
    (input, options, sizes)
}

/// What a stream with these options keeps of a document, if its white space is kept and its values are not typed.
pub fn carried(items: &[Item], preserve: Preserve) -> Vec<Item> {
    let name = |name: &Name| match (preserve.prefixes, name.namespace()) {
        (true, _) | (_, "" | "http://www.w3.org/XML/1998/namespace") => name.clone(),
        (_, uri) => Name::new(uri, &format!("p:{}", name.local())).unwrap(),
    };
    let mut kept = Vec::new();
    for item in items {
        let item = match item.clone() {
            Item::Bytes(bytes) => Item::Text(Value::Bytes(&bytes).to_string()),
            Item::StartCData | Item::EndCData => continue,
            Item::Comment(_) if !preserve.comments => continue,
            Item::Instruction(..) if !preserve.pis => continue,
            Item::Doctype(_) | Item::EntityReference(_) if !preserve.dtd => continue,
            Item::Start { name: own, mut namespaces, attributes } => {
                let mut attributes: Vec<_> = attributes.into_iter().map(|(own, value)| (name(&own), value)).collect();
                attributes.sort_by_key(|attribute| format!("{:?}", attribute.0));
                namespaces.retain(|_| preserve.prefixes);
                namespaces.sort();
                Item::Start { name: name(&own), namespaces, attributes }
            }
            item => item,
        };
        items::push(&mut kept, item);
    }
    kept
}

pub fn bytes(data: &[u8]) {
    let (input, options, _) = split(data);
    let outcome = decode(&mut Decoder::new(options.clone()), input);
    let mut all = convert::Options::default();
    (all.from, all.exi) = (Some(Format::Exi), options);
    let verdict = convert::dump(input, &all, &mut |line| {
        assert!(!line.meaning.to_string().contains(|character: char| character.is_control()));
        true
    });
    assert_eq!(verdict.is_ok(), outcome.is_ok());
    let items = match outcome {
        Ok(items) => items,
        Err(error) => {
            return assert!(error.position().is_some_and(|position| position.offset <= input.len() as u64), "{error}");
        }
    };
    items::assert_within(&items, &all.exi.limits);
    // Only XML parses a DOCTYPE, and knows which references it allows.
    if items.iter().any(|item| matches!(item, Item::Doctype(_) | Item::EntityReference(_))) {
        return drop(convert::Converter::new(Format::Xml, all).convert_slice(input));
    }
    whole::convert(input, Format::Xml, &all).unwrap();
    let mut options = Options::default();
    options.fragment = true;
    let again = decode(&mut Decoder::default(), &encode(&mut Encoder::new(options), &items).unwrap()).unwrap();
    assert_eq!(carried(&again, Preserve::ALL), carried(&items, Preserve::ALL));
}

pub fn pieces(data: &[u8]) {
    let (input, options, sizes) = split(data);
    items::assert_pieces_equal_whole(&mut Decoder::new(options), input, sizes);
}

pub fn document(data: &[u8]) {
    let Ok((choice, limits, Document(items))) =
        <([u8; 3], SomeLimits, Document)>::arbitrary(&mut Unstructured::new(data))
    else {
        return;
    };
    let mut options = any_options(choice);
    (options.limits, options.whitespace) = (limits.get(), Some(Whitespace::Keep));
    let mut encoder = Encoder::new(options.clone());
    let exi = match encode(&mut encoder, &items) {
        Ok(exi) => exi,
        Err(error) => {
            return assert!(error.kind() == ErrorKind::Limit && options.limits != Default::default(), "{error}");
        }
    };
    assert_eq!(encode(&mut encoder, &items).unwrap(), exi, "a second time");
    // The prefixes that a decoder makes up count against its limits too.
    let mut preserve = options.preserve.unwrap();
    if !preserve.prefixes {
        options.limits = Default::default();
    }
    let back = decode(&mut Decoder::new(options.clone()), &exi).unwrap();
    // A self-contained element declares again what it uses, and a fragment has no DOCTYPE.
    preserve.prefixes &= options.self_contained.is_empty();
    let mut items = items;
    items.retain(|item| !options.fragment || !matches!(item, Item::Doctype(_)));
    assert_eq!(carried(&back, preserve), carried(&items, preserve), "{options:?}");
}

/// The bytes of a document, for the property tests to damage. The header gives the options.
pub fn sample(document: &Document) -> Vec<u8> {
    let size = document.0.len() as u8;
    let options = options([size | 0x40, size.wrapping_mul(37), size.wrapping_mul(11)], None);
    encode(&mut Encoder::new(options), &document.0).unwrap()
}
