//! Ten times the document takes no more than about ten times the memory. The benchmark does the same for time.

use binxml::convert::{Converter, Format, Options};
use binxml::io::WriteSink;

use crate::shapes::SHAPES;

/// The most bytes held at once, and all that were ever asked for, to encode and then to decode.
fn cost(document: &str, format: Format) -> [u64; 4] {
    let mut options = Options::default();
    (options.pack.threads, options.pack.level) = (1, binxml::pack::Level::Fast);
    let encoded = Converter::new(format, options.clone()).convert_slice(document.as_bytes()).unwrap();
    let [encoding, decoding] = [(document.as_bytes(), format), (&encoded, Format::Xml)].map(|(mut input, to)| {
        allocation_counter::measure(|| {
            Converter::new(to, options.clone()).convert(&mut input, &mut WriteSink(std::io::sink())).unwrap();
        })
    });
    [encoding.bytes_max, encoding.bytes_total, decoding.bytes_max, decoding.bytes_total]
}

#[test]
fn memory_grows_no_faster_than_the_document() {
    for (name, make) in SHAPES {
        let documents = [make(100), make(1000)];
        for &format in Format::ALL {
            let [small, large] = documents.each_ref().map(|document| cost(document, format));
            // Buffers double, so either size may have up to twice what it needs. Pack reserves a block at once.
            let block = if format == Format::Pack { 4 << 20 } else { 0 };
            assert!(
                small.iter().zip(large).all(|(small, large)| large <= 24 * small + block),
                "{name}, {format}: {small:?} {large:?}"
            );
        }
    }
}
