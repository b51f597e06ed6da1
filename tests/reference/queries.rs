//! Generated queries over the corpus, against xmllint.

use std::io::Cursor;
use std::process::Command;

use arbitrary::Unstructured;
use binxml::convert::{AnyDecoder, Converter, Format, Options};
use binxml::query::{Item, Query};
use binxml::{Decoder, Event, xml};

use crate::corpus::documents;
use crate::paths::Outline;
use crate::{check_all, items, same};

const QUERIES: usize = 40;
const SEPARATOR: &str = "\u{E000}";

/// What XPath's `string()` gives for each result.
fn strings(path: &str, document: &[u8]) -> binxml::Result<Vec<String>> {
    let mut found = Vec::new();
    Query::new(path, &[])?.run_on_file(
        &mut AnyDecoder::new(Options::default()),
        Cursor::new(document),
        &mut |item| {
            found.push(match item {
                Item::Element(text) => {
                    let inside = items::decode(&mut xml::Decoder::default(), text.as_bytes()).unwrap().into_iter();
                    inside
                        .filter_map(|item| if let items::Item::Text(text) = item { Some(text) } else { None })
                        .collect()
                }
                other => other.to_string(),
            });
            true
        },
    )?;
    Ok(found)
}

/// The start of a long document, with end tags. xmllint takes quadratic time to merge sets of nodes.
fn shortened(text: &[u8]) -> binxml::Result<Vec<u8>> {
    let (mut reader, mut source, mut end_tags) = (xml::Decoder::default(), text, Vec::new());
    while let Some(event) = reader.next_event(&mut source)? {
        match event {
            Event::Start(element) => end_tags.push(format!("</{}>", element.name())),
            Event::End => {
                end_tags.pop();
                if let end @ 100_000.. = reader.position().offset as usize {
                    end_tags.reverse();
                    return Ok([&text[..end], end_tags.concat().as_bytes()].concat());
                }
            }
            _ => {}
        }
    }
    Ok(text.into())
}

fn noise(seed: u64) -> Vec<u8> {
    let states = std::iter::successors(Some(seed), |state| Some(state.wrapping_mul(6_364_136_223_846_793_005) + 2));
    states.skip(1).take(QUERIES * 200).map(|state| (state >> 56) as u8).collect()
}

#[test]
#[ignore = "needs BINXML_REFERENCE"]
fn answers_on_xml_and_on_pack_are_those_of_xmllint() {
    let selecting = std::cell::Cell::new(0);
    let file = concat!(env!("CARGO_TARGET_TMPDIR"), "/queried.xml");
    check_all(documents(), 52, |text| {
        let text = &shortened(text)?;
        std::fs::write(file, text)?;
        let mut options = Options::default();
        options.pack.block_size = Some(text.len() / 7);
        let packed = Converter::new(Format::Pack, options).convert_slice(text)?;
        let (outline, noise) =
            (Outline::of(&items::decode(&mut xml::Decoder::default(), text)?), noise(text.len() as u64));
        let (bytes, mut questions, mut ours) = (&mut Unstructured::new(&noise), Vec::new(), Vec::new());
        for _ in 0..QUERIES {
            let path = outline.path(bytes)?;
            let (path, standard) = (path.for_binxml(), path.in_standard_xpath());
            let found = strings(&path, text)?;
            same(&strings(&path, &packed)?, &found).map_err(|error| format!("{path} on pack: {error}"))?;
            selecting.set(selecting.get() + usize::from(!found.is_empty()));
            questions.push(format!("count({standard})"));
            ours.push((path.clone(), strings(&format!("count({path})"), &packed)?.concat()));
            for index in [0, found.len() * 2 / 3] {
                questions.push(format!("({standard})[{}]", index + 1));
                ours.push((path.clone(), found.get(index).cloned().unwrap_or_default()));
            }
        }
        let all = format!("concat({}, '{SEPARATOR}')", questions.join(&format!(", '{SEPARATOR}', ")));
        let run = Command::new("xmllint").args(["--nonet", "--nocdata", "--xpath", &all, file]).output()?;
        let answers = String::from_utf8(run.stdout)?;
        let theirs = ours.iter().zip(answers.split(SEPARATOR)).map(|(ours, answer)| (ours.0.clone(), answer.into()));
        same(&ours, &theirs.collect::<Vec<_>>())
    });
    assert!(selecting.get() > 52 * QUERIES / 4, "only {} queries select anything", selecting.get());
}
