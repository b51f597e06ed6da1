//! Any document, straight from format to format in any order.

use arbitrary::{Arbitrary, Unstructured};
use binxml::convert::{Format, Options};
use binxml::dict::Dictionary;
use binxml::xml;

use super::items::{Item, decode, encode, is_cdata_bound, without};
use super::{Document, wbxml, whole};

const FORMATS: [Format; 5] = [Format::Exi, Format::FastInfoset, Format::Wbxml, Format::Xml, Format::Pack];

pub fn document(data: &[u8]) {
    let Ok((learns, route, Document(items))) = <(bool, [u8; 4], Document)>::arbitrary(&mut Unstructured::new(data))
    else {
        return;
    };
    let (mut options, route) = (Options::default(), route.map(|step| FORMATS[usize::from(step) % FORMATS.len()]));
    options.set_dictionary(&if learns { whole::learned(&items) } else { Dictionary::NONE });
    let mut document = encode(&mut xml::Encoder::default(), &items).unwrap();
    for format in route.into_iter().chain([Format::Xml]) {
        document = match whole::convert(&document, format, &options) {
            Ok(next) => next,
            Err(error) => return wbxml::assert_excusable(error),
        };
    }
    let carried = |items: &[Item]| {
        if route.contains(&Format::Wbxml) { wbxml::carried(items) } else { without(items, is_cdata_bound) }
    };
    assert_eq!(carried(&decode(&mut xml::Decoder::default(), &document).unwrap()), carried(&items), "{route:?}");
}
