//! Reading XML, beside quick-xml. Both resolve every name and unescape every attribute value and text.

use std::hint::black_box;

use binxml::xml;
use quick_xml::events::Event as Quick;
use quick_xml::{NsReader, XmlVersion};

use crate::measure::{burst, geometric_mean, in_turns, visit};
use crate::{Outcome, corpus};

fn quick_xml(document: &str) -> quick_xml::Result<usize> {
    let (mut reader, mut elements) = (NsReader::from_str(document), 0);
    loop {
        match reader.read_event()? {
            Quick::Start(element) | Quick::Empty(element) => {
                elements += 1;
                black_box(reader.resolver().resolve_element(element.name()));
                for attribute in element.attributes() {
                    let attribute = attribute?;
                    black_box((
                        reader.resolver().resolve_attribute(attribute.key),
                        attribute.normalized_value(XmlVersion::Implicit1_0)?,
                    ));
                }
            }
            Quick::Text(text) => _ = black_box(text.xml10_content()),
            Quick::GeneralRef(reference) => _ = black_box(reference.resolve_char_ref()?),
            Quick::Eof => return Ok(elements),
            _ => {}
        }
    }
}

pub fn run() -> Outcome {
    println!("\n| Reading XML | binxml, MB/s | quick-xml, MB/s | Ratio |\n|---|--:|--:|--:|");
    let mut speeds = Vec::new();
    for (name, document) in corpus("large")? {
        // quick-xml is spared checking and converting the charset.
        let text = String::from_utf8_lossy(&document);
        assert_eq!(visit(&mut xml::Decoder::default(), &document)?, quick_xml(&text)?, "{name}");
        let times = in_turns(|| {
            [
                burst(|| _ = black_box(visit(&mut xml::Decoder::default(), &document))),
                burst(|| _ = black_box(quick_xml(&text))),
            ]
        });
        let [ours, theirs] = times.map(|time| document.len() as f64 / time / 1e6);
        println!("| {name} | {ours:.0} | {theirs:.0} | {:.1} |", ours / theirs);
        speeds.push([ours, theirs]);
    }
    let [ours, theirs] = [0, 1].map(|column| geometric_mean(speeds.iter().map(|row| row[column])));
    println!("| **Geometric mean** | {ours:.0} | {theirs:.0} | **{:.2}** |", ours / theirs);
    Ok(())
}
