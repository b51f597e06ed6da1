//! What a document is like, and what a round trip may take from it.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use binxml::{Decoder, Element, Event, Name, NoticeKind, Result, Value, xml};

#[derive(Default)]
pub struct Facts {
    pub bytes: usize,
    pub elements: u64,
    /// Of elements and attributes, by namespace and local name.
    pub names: usize,
    pub depth: usize,
    /// Order 0, in bits for each byte.
    pub entropy: f64,
    /// Stands for all its events but the XML declaration.
    pub digest: u64,
    /// How many there are of each of [`DROPPABLE`].
    pub droppable: [usize; DROPPABLE.len()],
}

/// What an option or a language may drop with no notice, and the notice that tells of it otherwise.
pub const DROPPABLE: [(&str, Option<NoticeKind>); 5] = [
    ("comments", Some(NoticeKind::Comment)),
    ("processing instructions", Some(NoticeKind::Instruction)),
    ("the DOCTYPE", Some(NoticeKind::Doctype)),
    ("the bounds of CDATA", Some(NoticeKind::CData)),
    ("white space", None),
];

fn entropy(bytes: &[u8]) -> f64 {
    let (mut counts, total) = ([0_u64; 256], bytes.len() as f64);
    bytes.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
    counts.iter().filter(|&&count| count > 0).map(|&count| count as f64 / total * (total / count as f64).log2()).sum()
}

fn names<'a>(element: &Element<'a>) -> impl Iterator<Item = &'a Name> {
    [element.name()].into_iter().chain(element.attributes().map(|attribute| attribute.name))
}

impl Facts {
    pub fn of(mut text: &[u8], options: &xml::Options) -> Result<Self> {
        let mut facts = Self { bytes: text.len(), entropy: entropy(text), ..Self::default() };
        let (mut reader, mut digest) = (xml::Decoder::new(options.clone()), DefaultHasher::new());
        let (mut distinct, mut depth) = (HashSet::new(), 0);
        let [comments, instructions, doctypes, sections, spaces] = &mut facts.droppable;
        while let Some(event) = reader.next_event(&mut text)? {
            match event {
                Event::Declaration { .. } => continue,
                // Text may come in other pieces.
                Event::Text(Value::Text(text)) => {
                    *spaces += text.bytes().filter(u8::is_ascii_whitespace).count();
                    digest.write(text.as_bytes());
                    continue;
                }
                Event::Start(element) => {
                    (facts.elements, depth) = (facts.elements + 1, depth + 1);
                    facts.depth = facts.depth.max(depth);
                    for name in names(&element) {
                        distinct.insert((name.namespace().to_owned(), name.local().to_owned()));
                        (name.namespace(), name.qualified()).hash(&mut digest);
                    }
                    element.attributes().for_each(|attribute| attribute.value.to_string().hash(&mut digest));
                    let mut namespaces: Vec<_> = element.namespaces().map(|bound| (bound.prefix, bound.uri)).collect();
                    namespaces.sort_unstable();
                    namespaces.hash(&mut digest);
                    continue;
                }
                Event::End => depth -= 1,
                Event::Comment(_) => *comments += 1,
                Event::Instruction { .. } => *instructions += 1,
                Event::Doctype(_) => *doctypes += 1,
                Event::StartCData => *sections += 1,
                _ => {}
            }
            format!("\0{event:?}").hash(&mut digest);
        }
        Ok(Self { names: distinct.len(), digest: digest.finish(), ..facts })
    }
}
