//! Whole documents, through the library's `convert` module.

use binxml::convert::{self, Converter, Format, Options};
use binxml::dict::{Dictionary, Learner};
use binxml::{NoticeKind, xml};

use super::items::{Item, encode};

/// Converts and verifies.
pub fn convert(input: &[u8], to: Format, options: &Options) -> binxml::Result<Vec<u8>> {
    let mut converter = Converter::new(to, options.clone());
    let output = converter.convert_slice(input)?;
    // What XML cannot spell is reported, and does not verify.
    let is_reported = |kind| to == Format::Xml && converter.notices().count(kind) > 0;
    if ![NoticeKind::Spelling, NoticeKind::EntityReference].into_iter().any(is_reported)
        && let Err(error) = converter.verify(input, &output)
    {
        panic!("{error}\n input: {}\noutput: {}", input.escape_ascii(), output.escape_ascii());
    }
    Ok(output)
}

pub fn assert_dump_is_whole(input: &[u8], options: &Options, is_sound: bool) {
    let mut listed = Vec::new();
    let verdict = convert::dump(input, options, &mut |line| {
        assert_eq!(line.offset, listed.len() as u64);
        assert!(!line.meaning.to_string().contains(|character: char| character.is_control()));
        listed.extend_from_slice(line.bytes);
        true
    });
    assert_eq!((&listed[..], verdict.is_ok()), (input, is_sound));
}

pub fn learned(items: &[Item]) -> Dictionary {
    let (mut learner, text) = (Learner::default(), encode(&mut xml::Writer::default(), items).unwrap());
    learner.learn(&mut xml::Reader::default(), &mut &text[..]).unwrap();
    Dictionary::from_toml(&learner.to_toml("learned")).unwrap()
}
