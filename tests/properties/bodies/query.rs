//! A query gives the same on pack, where it is lazy, as on the XML, where it streams.

use std::io::Cursor;

use arbitrary::Unstructured;
use binxml::convert::{AnyDecoder, Options};
use binxml::query::Query;
use binxml::xml;

use super::items::decode;
use super::pack;
use super::paths::Outline;

fn answers(query: &Query, document: &[u8]) -> Vec<String> {
    let (mut options, mut found) = (Options::default(), Vec::new());
    options.pack.threads = 1;
    let outcome = query.run_on_file(&mut AnyDecoder::new(options), Cursor::new(document), &mut |item| {
        found.push(format!("{item:?}"));
        if let binxml::query::Item::Element(text) = item {
            decode(&mut xml::Decoder::default(), text.as_bytes()).unwrap();
        }
        true
    });
    outcome.map(|_| found).unwrap()
}

/// The last bytes make the queries.
pub fn document(data: &[u8]) {
    let (data, tail) = data.split_at(data.len().saturating_sub(80));
    // Any text at all is a query, or is refused at a place in it.
    let wild = String::from_utf8_lossy(tail);
    if let Err(error) = Query::new(&wild, &[("p", "urn:a")]) {
        assert!(error.position().is_some_and(|position| wild.is_char_boundary(position.offset as usize)), "{error}");
    }
    let bytes = &mut Unstructured::new(tail);
    let (Some(text), Ok(choices)) = (pack::text(data), bytes.arbitrary()) else { return };
    let Ok(items) = decode(&mut xml::Decoder::default(), &text) else { return };
    let (outline, packed) = (Outline::of(&items), pack::pack(&text, choices).unwrap());
    for _ in 0..3 {
        let Ok(path) = outline.path(bytes).map(|path| path.for_binxml()) else { return };
        let [nodes, count] = [path.clone(), format!("count({path})")].map(|path| Query::new(&path, &[]).unwrap());
        let expected = answers(&nodes, &text);
        assert_eq!(answers(&nodes, &packed), expected, "{path}");
        for document in [&text, &packed] {
            assert_eq!(answers(&count, document), [format!("Count({})", expected.len())], "{path}");
        }
    }
}
