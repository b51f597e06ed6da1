use binxml::dict::{Dictionary, Learner};
use binxml::xml::Vocabulary;
use binxml::{Limits, wbxml};

use super::items::{decode, encode};

/// The bytes are a dictionary file, or a DTD. What follows a NUL is a document to read with the dictionary.
pub fn bytes(data: &[u8]) {
    let (file, document) = data.split_at(data.iter().position(|&byte| byte == 0).unwrap_or(data.len()));
    if let Ok(vocabulary) = Vocabulary::from_dtd(file, &Limits::default()) {
        let mut learner = Learner::default();
        vocabulary.elements.iter().for_each(|element| learner.add_element(element));
        vocabulary
            .attributes
            .iter()
            .for_each(|given| learner.add_attribute(&given.name, given.values.iter().map(String::as_str)));
        Dictionary::from_toml(&learner.to_toml(&String::from_utf8_lossy(document))).unwrap();
    }
    let options = match Dictionary::from_toml(&String::from_utf8_lossy(file)) {
        Ok(dictionary) => wbxml::Options::new(dictionary),
        Err(error) => return assert!(error.position().is_some(), "{error}"),
    };
    if let Ok(items) = decode(&mut wbxml::Decoder::new(options.clone()), document.get(1..).unwrap_or_default())
        && let Ok(again) = encode(&mut wbxml::Encoder::new(options.clone()), &items)
    {
        decode(&mut wbxml::Decoder::new(options), &again).unwrap();
    }
}
