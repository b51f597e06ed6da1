use arbitrary::{Arbitrary, Unstructured};
use binxml::convert::{self, Format};
use binxml::dict::{Dictionary, builtin};
use binxml::fastinfoset::{Algorithm, Decoder, Encoder, Options};
use binxml::{ErrorKind, Value};

use super::items::{self, Item, SomeLimits, decode, encode, is_cdata_bound, without};
use super::{Document, whole};

/// The last bytes choose the options, so that a real document is a good seed.
fn split(data: &[u8]) -> (&[u8], Options, [u8; 3]) {
    let (input, tail) = data.split_at(data.len().saturating_sub(5));
    let (as_hex, limits, sizes) =
        <(bool, SomeLimits, [u8; 3])>::arbitrary(&mut Unstructured::new(tail)).expect("any bytes will do");
    let mut options = Options::default();
    (options.limits, options.unknown_algorithms_as_hex) = (limits.get(), as_hex);
    (input, options, sizes)
}

/// Bytes stand for their base64, and a CDATA section is neither empty nor longer than a chunk.
fn carried(items: &[Item]) -> Vec<Item> {
    let mut kept = Vec::new();
    for item in items {
        match (item, &kept[..]) {
            (Item::Bytes(bytes), _) => items::push(&mut kept, Item::Text(Value::Bytes(bytes).to_string())),
            (Item::EndCData, [.., Item::StartCData]) => _ = kept.pop(),
            (Item::StartCData, [.., Item::Text(text), Item::EndCData]) if text.len() > 767 << 10 => _ = kept.pop(),
            _ => items::push(&mut kept, item.clone()),
        }
    }
    kept
}

pub fn bytes(data: &[u8]) {
    let (input, options, _) = split(data);
    let outcome = decode(&mut Decoder::new(options.clone()), input);
    let mut all = convert::Options::default();
    (all.from, all.fastinfoset) = (Some(Format::FastInfoset), options);
    whole::assert_dump_is_whole(input, &all, outcome.is_ok());
    let items = match outcome {
        Ok(items) => items,
        Err(error) => {
            return assert!(error.position().is_some_and(|position| position.offset <= input.len() as u64), "{error}");
        }
    };
    items::assert_within(&items, &all.fastinfoset.limits);
    all.fastinfoset.limits = Default::default();
    whole::convert(input, Format::Xml, &all).unwrap();
    // To the WBXML encoder, that word is its notation and not data.
    if !format!("{items:?}").contains("wbxml") {
        whole::convert(input, Format::Wbxml, &all).map_or_else(super::wbxml::assert_excusable, drop);
    }
    let again = whole::convert(input, Format::FastInfoset, &all).unwrap();
    let [again, items] = [decode(&mut Decoder::default(), &again).unwrap(), items]
        .map(|items| without(&carried(&items), is_cdata_bound));
    assert_eq!(again, items);
}

pub fn pieces(data: &[u8]) {
    let (input, options, sizes) = split(data);
    items::assert_pieces_equal_whole(&mut Decoder::new(options), input, sizes);
}

/// Takes any number, and so would lose the zeros of `007` if the encoder trusted it.
struct Byte;

impl Algorithm for Byte {
    fn uri(&self) -> &str {
        "urn:byte"
    }

    fn decode(&self, bytes: &[u8], text: &mut String) -> binxml::Result<()> {
        text.extend(bytes.iter().map(u8::to_string));
        Ok(())
    }

    fn encode(&self, text: &str, bytes: &mut Vec<u8>) -> bool {
        text.parse().map(|byte| bytes.push(byte)).is_ok()
    }
}

const ALPHABETS: &str =
    "format = 1\nname = 'a'\n[vocabulary]\nalphabets = ['tex', 'aé€あ😀 $', '<>']\nchunks = ['a', 'a', 'text']";

fn writing_options(bytes: &mut Unstructured<'_>) -> arbitrary::Result<Options> {
    let mut options = Options::default();
    (options.utf16, options.declaration, options.inline_vocabulary, options.pack_text) = bytes.arbitrary()?;
    options.index_limit = *bytes.choose(&[None, None, Some(0), Some(3), Some(usize::MAX)])?;
    options.limits = SomeLimits::arbitrary(bytes)?.get();
    if bytes.arbitrary()? {
        options.algorithms.push(&Byte);
    }
    Ok(options)
}

pub fn document(data: &[u8]) {
    let bytes = &mut Unstructured::new(data);
    let (Ok(choice), Ok(mut options), Ok(Document(items))) =
        (bytes.int_in_range(0..=7), writing_options(bytes), bytes.arbitrary())
    else {
        return;
    };
    options.dictionary = match choice {
        5 => Some(whole::learned(&items)),
        6 => Some(Dictionary::from_toml(ALPHABETS).unwrap()),
        7 => Some(builtin::SI10),
        _ => None,
    };
    let mut encoder = Encoder::new(options.clone());
    let fi = match encode(&mut encoder, &items) {
        Ok(fi) => fi,
        Err(error) => {
            return assert!(error.kind() == ErrorKind::Limit && options.limits != Default::default(), "{error}");
        }
    };
    assert_eq!(encode(&mut encoder, &items).unwrap(), fi, "a second time");
    // What was written within the limits can be read within them.
    let back = decode(&mut Decoder::new(options), &fi).unwrap();
    assert_eq!(carried(&back), carried(&items));
}

/// The bytes of a document, for the property tests to damage.
pub fn sample(document: &Document) -> Vec<u8> {
    encode(&mut Encoder::default(), &document.0).unwrap()
}
