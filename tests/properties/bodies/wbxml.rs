use arbitrary::{Arbitrary, Unstructured};
use binxml::convert::{self, Format};
use binxml::dict::{Dictionary, builtin};
use binxml::wbxml::{Decoder, Encoder, Options, Version};
use binxml::{Encoder as _, ErrorKind, Name, NoticeKind, Whitespace, xml};

use super::document::{Document, Words};
use super::items::{self, Item, SomeLimits, decode, encode, is_cdata_bound, without};
use super::whole;

/// The last bytes choose the options, so that a real document is a good seed.
fn split(data: &[u8]) -> (&[u8], Options, [u8; 3]) {
    let (input, tail) = data.split_at(data.len().saturating_sub(5));
    let (language, limits, sizes) =
        <(u8, SomeLimits, [u8; 3])>::arbitrary(&mut Unstructured::new(tail)).expect("any bytes will do");
    let mut options = Options::default();
    options.dictionary = builtin::all().get(usize::from(language % 64)).cloned();
    (options.limits, options.replace_invalid, options.libwbxml_names) =
        (limits.get(), language & 0x80 != 0, language & 0x40 != 0);
    (input, options, sizes)
}

/// Converts and verifies.
fn convert(input: &[u8], from: Format, to: Format, options: &Options) -> binxml::Result<Vec<u8>> {
    let mut all = convert::Options::default();
    (all.from, all.wbxml) = (Some(from), options.clone());
    whole::convert(input, to, &all)
}

pub fn bytes(data: &[u8]) {
    let (input, mut options, _) = split(data);
    let mut decoder = Decoder::new(options.clone());
    let outcome = decode(&mut decoder, input);
    assert!(!decoder.fitting_languages().contains(decoder.dictionary()));
    let mut all = convert::Options::default();
    (all.from, all.wbxml) = (Some(Format::Wbxml), options.clone());
    whole::assert_dump_is_whole(input, &all, outcome.is_ok());
    match outcome {
        Ok(items) => items::assert_within(&items, &options.limits),
        Err(error) => {
            return assert!(error.position().is_some_and(|position| position.offset <= input.len() as u64), "{error}");
        }
    }
    (options.limits, options.whitespace, options.literal_dollars) = (Default::default(), Some(Whitespace::Keep), true);
    let xml = convert(input, Format::Wbxml, Format::Xml, &options).unwrap();
    let through_xml = convert(&xml, Format::Xml, Format::Wbxml, &options).unwrap();
    let direct = convert(input, Format::Wbxml, Format::Wbxml, &options).unwrap();
    let [through_xml, direct] =
        [through_xml, direct].map(|wbxml| convert(&wbxml, Format::Wbxml, Format::Xml, &options).unwrap());
    assert_eq!(String::from_utf8_lossy(&through_xml), String::from_utf8_lossy(&direct));
}

pub fn pieces(data: &[u8]) {
    let (input, options, sizes) = split(data);
    items::assert_pieces_equal_whole(&mut Decoder::new(options), input, sizes);
}

fn writing_options(bytes: &mut Unstructured<'_>) -> arbitrary::Result<Options> {
    let mut options = Options::new(Dictionary::NONE);
    options.version = *bytes.choose(&[None, Some(Version::V1_0), Some(Version::V1_1), Some(Version::V1_3)])?;
    let charsets = [
        "UTF-8",
        "UTF-8",
        "UTF-8",
        "UTF-8",
        "US-ASCII",
        "ISO-8859-1",
        "ISO-8859-9",
        "UTF-16",
        "UCS-2",
        "Shift_JIS",
        "Big5",
    ];
    options.charset = bytes.choose(&charsets)?.parse().ok();
    (options.string_table, options.anonymous) = bytes.arbitrary()?;
    Ok(options)
}

/// The only documents that may be refused: a name that the charset lacks, and binary content that is not base64.
pub(super) fn assert_excusable(error: binxml::Error) {
    let has_excuse = ["cannot be written in", "is not base64"].iter().any(|reason| error.message().contains(reason));
    assert!(error.kind() == ErrorKind::InvalidEvent && has_excuse, "{error}");
}

pub fn document(data: &[u8]) {
    let bytes = &mut Unstructured::new(data);
    let (Ok(choice), Ok(mut options)) = (bytes.int_in_range(0..=47), writing_options(bytes)) else { return };
    if let Some(language) = builtin::all().get(choice) {
        options.dictionary = Some(language.clone());
        return in_language(bytes, language.name(), options);
    }
    let Ok(Document(items)) = bytes.arbitrary() else { return };
    if choice % 2 == 0 {
        options.dictionary = Some(whole::learned(&items));
    }
    let mut encoder = Encoder::new(options.clone());
    let wbxml = match encode(&mut encoder, &items) {
        Ok(wbxml) => wbxml,
        Err(error) => return assert_excusable(error),
    };
    let comments = items.iter().filter(|item| matches!(item, Item::Comment(_))).count();
    assert_eq!(encoder.notices().count(NoticeKind::Comment), comments as u64);
    assert_eq!(encode(&mut encoder, &items).unwrap(), wbxml, "a second time");
    assert_eq!(carried(&decode(&mut Decoder::new(options), &wbxml).unwrap()), carried(&items));
}

/// What `spec/fidelity.md` promises of a language with no rules.
pub(super) fn carried(items: &[Item]) -> Vec<Item> {
    let mut items = without(items, |item| {
        is_cdata_bound(item)
            || matches!(item, Item::Comment(_))
            || matches!(item, Item::Instruction(target, _) if target == "wbxml")
    });
    for item in &mut items {
        if let Item::Start { namespaces, .. } = item {
            namespaces.sort();
        }
    }
    items
}

/// A document made of the language's own words comes back as `verify` allows, and from then on exactly.
fn in_language(bytes: &mut Unstructured<'_>, language: &str, mut options: Options) {
    let mut words = Words::default();
    for line in builtin::source(language)
        .unwrap()
        .lines()
        .chain(builtin::source("devinf12").unwrap().lines().take(if language.starts_with("syncml") { 40 } else { 0 }))
    {
        for word in line.split('"').skip(1).step_by(2).filter(|word| !word.contains('\\')) {
            // The names that have rules come up more often.
            let weight = if line.contains("type = ") || line.starts_with("root = ") { 12 } else { 1 };
            let is_name = word != "xmlns" && Name::new("", word).is_ok();
            if line.starts_with("namespace = ") || line.starts_with("libwbxml = ") {
                &mut words.namespaces
            } else if is_name {
                &mut words.names
            } else {
                &mut words.texts
            }
            .extend(std::iter::repeat_n(word, weight));
        }
    }
    let Ok(Document(items)) = Document::with_words(bytes, &words) else { return };
    let xml = encode(&mut xml::Encoder::default(), &items).unwrap();
    let wbxml = match convert(&xml, Format::Xml, Format::Wbxml, &options) {
        Ok(wbxml) => wbxml,
        Err(error) => return assert_excusable(error),
    };
    (options.whitespace, options.literal_dollars) = (Some(Whitespace::Keep), true);
    let first = decode(&mut Decoder::new(options.clone()), &wbxml).unwrap();
    let again = convert(&wbxml, Format::Wbxml, Format::Wbxml, &options).unwrap();
    assert_eq!(carried(&decode(&mut Decoder::new(options), &again).unwrap()), carried(&first));
}

/// The bytes of a document, for the property tests to damage.
pub fn sample(document: &Document) -> Vec<u8> {
    encode(&mut Encoder::default(), &document.0).unwrap()
}
