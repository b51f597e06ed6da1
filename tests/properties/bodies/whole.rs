//! Whole documents, through the library's `convert` module.

use binxml::convert::{self, AnyDecoder, Converter, Format, Options};
use binxml::dict::{Dictionary, Learner};
use binxml::{Decoder, Encoder, NoticeKind, xml};

use super::items::{Item, encode};

/// What a converter must give, whichever short cuts it takes. Pack does not go through events.
fn event_by_event(mut input: &[u8], to: Format, options: &Options) -> Option<binxml::Result<Vec<u8>>> {
    let mut encoder: Box<dyn Encoder> = match (to, Format::detect(input)?) {
        (Format::Pack, _) | (_, Format::Pack) => return None,
        (Format::Wbxml, _) => Box::new(binxml::wbxml::Encoder::new(options.wbxml.clone())),
        (Format::FastInfoset, _) => Box::new(binxml::fastinfoset::Encoder::new(options.fastinfoset.clone())),
        (Format::Exi, _) => Box::new(binxml::exi::Encoder::new(options.exi.clone())),
        _ => Box::new(xml::Encoder::new(options.xml.clone())),
    };
    let (mut decoder, mut output) = (AnyDecoder::new(options.clone()), Vec::new());
    let mut run = || {
        while let Some(event) = decoder.next_event(&mut input)? {
            encoder.write_event(&event, &mut output)?;
        }
        encoder.finish(&mut output)
    };
    Some(run().map(|_| output)).filter(|_| !options.lossless)
}

/// Converts and verifies.
pub fn convert(input: &[u8], to: Format, options: &Options) -> binxml::Result<Vec<u8>> {
    let mut converter = Converter::new(to, options.clone());
    let outcome = converter.convert_slice(input);
    let description = converter.decoder().description();
    assert!(!description.contains(char::is_control), "{description:?}");
    if let Some(expected) = event_by_event(input, to, options) {
        let [fast, slow] = [&outcome, &expected].map(|outcome| outcome.as_ref().map_err(binxml::Error::kind));
        assert_eq!(fast, slow, "{}", input.escape_ascii());
    }
    let output = outcome?;
    // A converter that has seen the names takes more of its short cuts.
    assert!(to == Format::Pack || converter.convert_slice(input)? == output, "{}", input.escape_ascii());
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
    let (mut learner, text) = (Learner::default(), encode(&mut xml::Encoder::default(), items).unwrap());
    learner.learn(&mut xml::Decoder::default(), &mut &text[..]).unwrap();
    Dictionary::from_toml(&learner.to_toml("learned")).unwrap()
}
