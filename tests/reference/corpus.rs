//! Real documents of many kinds.

use binxml::convert::{Format, Options};
use binxml::dict::{Dictionary, Learner};
use binxml::fastinfoset::vocabulary_uri;
use binxml::xml;

use crate::common::convert;
use crate::tree::{self, Node};
use crate::{check_all, path, same};

pub fn documents() -> impl Iterator<Item = (String, Vec<u8>)> {
    let files =
        ["corpus/small", "corpus/large"].into_iter().flat_map(|folder| std::fs::read_dir(path(folder)).unwrap());
    files.map(|entry| entry.unwrap().path()).map(|path| (path.display().to_string(), std::fs::read(path).unwrap()))
}

/// xml-rs leaves line ends, and white space in attributes, as they are in the file.
pub fn normalised(xml: &[u8]) -> Result<Vec<Node>, xml_rs::reader::Error> {
    Ok(tree::map_text(tree::parse(xml)?, |text| text.replace("\r\n", "\n").replace(['\r', '\n', '\t'], " ")))
}

#[test]
#[ignore = "needs BINXML_REFERENCE"]
fn every_document_comes_through_all_formats_as_another_parser_reads_it() {
    check_all(documents(), 52, |document| {
        let mut back = document.clone();
        for format in [Format::Wbxml, Format::FastInfoset, Format::Exi, Format::Pack, Format::Wbxml, Format::Xml] {
            back = convert(&back, format, &Options::default())?.0;
        }
        same(&normalised(&back)?, &normalised(document)?)
    });
}

#[test]
#[ignore = "needs BINXML_REFERENCE"]
fn a_learned_dictionary_makes_every_document_smaller() {
    check_all(documents(), 52, |document| {
        let mut learner = Learner::default();
        learner.learn(&mut xml::Decoder::default(), &mut &document[..])?;
        let mut options = Options::default();
        let dictionary = Dictionary::from_toml(&learner.to_toml("learned"))?;
        options.set_dictionary(&dictionary);
        // Fast Infoset names its vocabulary, which in a tiny document can cost more than it saves.
        for (format, naming) in [(Format::Wbxml, 0), (Format::FastInfoset, vocabulary_uri(&dictionary).len())] {
            let plain = convert(document, format, &Options::default())?.0.len();
            let learned = convert(document, format, &options)?.0.len();
            if learned >= plain + naming {
                return Err(format!("{format}: {learned} bytes against {plain}").into());
            }
        }
        Ok(())
    });
}
