//! Makes a dictionary from sample documents, or from the names in a DTD.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::fmt::{self, Display, Write};

use super::schema::FORMAT;
use crate::error::Result;
use crate::event::{Decoder, Element, Event, Value, chars};
use crate::io::Source;

/// A value has to come this often to be worth a token, and not to be one sample's own data.
const REPEATED: u64 = 2;
/// Bytes of memory for each tally.
const MOST_COUNTED: usize = 16 << 20;
const LONGEST_VALUE: usize = 256;
const SHORTEST_PREFIX: usize = 3;
/// As many as a two-byte integer can number.
const MOST_EXTENSIONS: usize = 1 << 14;
/// Bytes of text in one list, which keeps the file within what the default limits load.
const LONGEST_LIST: usize = 512 << 10;
/// Page 255 is reserved (WAP-192 section 5.8).
const PAGES: usize = 255;

fn tag_tokens() -> impl Iterator<Item = u8> + Clone {
    0x05..0x40
}

fn attribute_tokens() -> impl Iterator<Item = u8> + Clone {
    tag_tokens().chain(0x45..0x80)
}

/// How often each key has come, and in what order they first came.
#[derive(Debug, Default)]
struct Tally {
    seen: BTreeMap<String, (u64, usize)>,
    size: usize,
}

impl Tally {
    /// When the tally is full, it takes no new keys.
    fn add(&mut self, key: &str, count: u64) {
        let order = self.seen.len();
        if let Some(entry) = self.seen.get_mut(key) {
            entry.0 += count;
        } else if self.size < MOST_COUNTED {
            self.size += key.len() + size_of::<(String, u64, usize)>();
            self.seen.insert(key.into(), (count, order));
        }
    }

    /// The keys that came at least `least` times, with their counts and order, the commonest first.
    fn ranked(&self, least: u64) -> Vec<(&str, u64, usize)> {
        let counted = self.seen.iter().map(|(key, &(count, order))| (key.as_str(), count, order));
        let mut ranked: Vec<_> = counted.filter(|entry| entry.1 >= least).collect();
        ranked.sort_by_key(|&(_, count, order)| (Reverse(count), order));
        ranked
    }

    /// The commonest keys that came at least `least` times, as many as one list of the file takes.
    fn list(&self, least: u64) -> impl Iterator<Item = &str> {
        let keys = self.ranked(least).into_iter().map(|entry| entry.0).filter(|key| !key.is_empty());
        keys.take(MOST_EXTENSIONS).scan(LONGEST_LIST, |room, key| {
            *room = room.checked_sub(key.len())?;
            Some(key)
        })
    }
}

/// Gathers names and values, and writes the dictionary that suits them.
///
/// The dictionary holds every text and attribute value that came twice, so do not share one that was learned from
/// private data.
///
/// ```
/// use binxml::dict::{Dictionary, Learner};
///
/// let mut learner = Learner::default();
/// learner.learn(&mut binxml::xml::Decoder::default(), &mut &b"<reading unit='C'>21</reading>"[..])?;
/// let dictionary = Dictionary::from_toml(&learner.to_toml("sensor"))?;
/// assert_eq!(dictionary.token_count(), 2);
/// # Ok::<(), binxml::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Learner {
    tags: Tally,
    attributes: Tally,
    /// `name=value`.
    pairs: Tally,
    texts: Tally,
    /// For Fast Infoset: the names of elements and attributes as `{namespace}name`, then prefixes and namespaces.
    vocabulary: [Tally; 4],
    /// What all the values of an attribute start with.
    prefixes: BTreeMap<String, String>,
}

impl Learner {
    /// Counts one sample document, in any format.
    ///
    /// # Errors
    /// Those of the decoder.
    pub fn learn(&mut self, decoder: &mut dyn Decoder, source: &mut dyn Source) -> Result<()> {
        let mut text = String::new();
        while let Some(event) = decoder.next_event(source)? {
            match event {
                Event::Text(Value::Text(piece)) if text.len() <= LONGEST_VALUE => text.push_str(piece),
                Event::Text(_) | Event::Comment(_) => {}
                Event::EndCData => text.clear(),
                _ => {
                    if (1..=LONGEST_VALUE).contains(&text.len()) {
                        self.texts.add(&text, 1);
                    }
                    text.clear();
                    if let Event::Start(element) = event {
                        self.element(&element);
                    }
                }
            }
        }
        Ok(())
    }

    fn element(&mut self, element: &Element<'_>) {
        self.tags.add(element.name().qualified(), 1);
        self.vocabulary[0].add(&format!("{:?}", element.name()), 1);
        for namespace in element.namespaces() {
            self.vocabulary[2].add(namespace.prefix, 1);
            self.vocabulary[3].add(namespace.uri, 1);
            let name = if namespace.prefix.is_empty() { "xmlns".into() } else { format!("xmlns:{}", namespace.prefix) };
            self.attributes.add(&name, 1);
            self.pairs.add(&format!("{name}={}", namespace.uri), REPEATED);
        }
        for attribute in element.attributes() {
            let (name, value) = (attribute.name.qualified(), attribute.value.as_text().unwrap_or_default());
            self.attributes.add(name, 1);
            self.vocabulary[1].add(&format!("{:?}", attribute.name), 1);
            if (1..=LONGEST_VALUE).contains(&value.len()) {
                self.pairs.add(&format!("{name}={value}"), 1);
            }
            if let Some(prefix) = self.prefixes.get_mut(name) {
                prefix.truncate(
                    prefix
                        .chars()
                        .zip(value.chars())
                        .take_while(|pair| pair.0 == pair.1)
                        .map(|pair| pair.0.len_utf8())
                        .sum(),
                );
            } else if self.attributes.seen.contains_key(name) {
                self.prefixes.insert(name.into(), value.chars().take(LONGEST_VALUE).collect());
            }
        }
    }

    /// Adds an element that documents may have. A name that XML does not allow is ignored.
    pub fn add_element(&mut self, name: &str) {
        if chars::is_qname(name) {
            self.tags.add(name, 1);
            self.vocabulary[0].add(if name.contains(':') { "" } else { name }, 1);
        }
    }

    /// Adds an attribute that documents may have, with the values that it is known to take.
    pub fn add_attribute<'a>(&mut self, name: &str, values: impl IntoIterator<Item = &'a str>) {
        if chars::is_qname(name) {
            self.attributes.add(name, 1);
            self.vocabulary[1].add(if name.contains(':') || name == "xmlns" { "" } else { name }, 1);
            let usable = values.into_iter().filter(|value| !value.is_empty() && chars::find_illegal(value).is_none());
            usable.for_each(|value| self.pairs.add(&format!("{name}={value}"), REPEATED));
        }
    }

    /// The dictionary file. The same samples in the same order always give the same file.
    pub fn to_toml(&self, name: &str) -> String {
        let mut toml = String::new();
        let _ = self.write(name, &mut toml);
        toml
    }

    fn write(&self, name: &str, out: &mut String) -> fmt::Result {
        let tags = paged(&self.tags, tag_tokens().count());
        let (starts, values, extensions) = self.attribute_tokens();
        writeln!(out, "# Documents need this very file to be read again: keep it as it is.")?;
        writeln!(out, "format = {FORMAT}\nname = {}", Basic(name))?;
        let (mut tags, mut starts, mut values) = (tags.iter().peekable(), starts.iter().peekable(), values.iter());
        for page in 0..PAGES {
            if tags.peek().is_none() && starts.peek().is_none() {
                break;
            }
            writeln!(out, "\n[[page]]\nnumber = {page}")?;
            section(out, "page.tags", tag_tokens().zip(tags.by_ref().map(|name| Basic(name))))?;
            section(out, "page.attributes", attribute_tokens().zip(starts.by_ref()))?;
            let value_tokens = attribute_tokens().map(|token| token | 0x80);
            section(out, "page.values", value_tokens.zip(values.by_ref().map(|value| Basic(value))))?;
        }
        section(out, "extensions", extensions.iter().map(|text| Basic(text)).enumerate())?;
        self.write_vocabulary(out)
    }

    fn write_vocabulary(&self, out: &mut String) -> fmt::Result {
        let mut values = Tally::default();
        for (pair, count, _) in self.pairs.ranked(REPEATED).into_iter().filter(|entry| !entry.0.starts_with("xmlns")) {
            values.add(pair.split_once('=').map_or("", |(_, value)| value), count);
        }
        let [elements, attributes, prefixes, namespaces] = &self.vocabulary;
        writeln!(out, "\n[vocabulary]")?;
        for (key, tally, least) in [
            ("prefixes", prefixes, 1),
            ("namespaces", namespaces, 1),
            ("elements", elements, 1),
            ("attributes", attributes, 1),
            ("attribute-values", &values, REPEATED),
            ("chunks", &self.texts, REPEATED),
        ] {
            writeln!(out, "{key} = [")?;
            for text in tally.list(least) {
                writeln!(out, "    {},", Basic(text))?;
            }
            writeln!(out, "]")?;
        }
        Ok(())
    }

    /// The attribute starts, the value tokens, and the extensions.
    ///
    /// A switch of page costs as much as a reference, so values use only the first page, and then extensions.
    fn attribute_tokens(&self) -> (Vec<Start<'_>>, Vec<&str>, Vec<String>) {
        let per_page = attribute_tokens().count();
        let mut starts: Vec<_> = paged(&self.attributes, per_page).into_iter().map(|name| Start(name, "")).collect();
        let pairs = self.pairs.ranked(REPEATED);
        let pairs = pairs
            .iter()
            .filter_map(|&(pair, count, _)| pair.split_once('=').map(|(name, value)| (Start(name, value), count)));
        let prefixes = self.prefixes.iter().filter_map(|(name, prefix)| {
            let count = self.attributes.seen.get(name)?.0;
            let is_new = !self.pairs.seen.contains_key(&format!("{name}={prefix}"));
            (prefix.len() >= SHORTEST_PREFIX && count >= REPEATED && is_new).then_some((Start(name, prefix), count))
        });
        let mut wanted: Vec<_> = pairs.map(|(start, count)| (start, count, true)).collect();
        wanted.extend(prefixes.map(|(start, count)| (start, count, false)));
        wanted.retain(|(start, ..)| !start.1.is_empty());
        wanted.sort_by_key(|&(_, count, _)| Reverse(count));
        let rest = wanted.split_off(per_page.saturating_sub(starts.len()).min(wanted.len()));
        starts.extend(wanted.iter().map(|entry| entry.0));

        let mut shared: BTreeMap<&str, u64> = BTreeMap::new();
        rest.iter().filter(|entry| entry.2).for_each(|&(start, count, _)| *shared.entry(start.1).or_default() += count);
        let mut values: Vec<_> = shared.into_iter().collect();
        values.sort_by_key(|&(_, count)| Reverse(count));
        let mut extensions = Tally::default();
        let texts = self.texts.ranked(REPEATED).into_iter().map(|(text, count, _)| (text, count));
        values
            .split_off(per_page.min(values.len()))
            .into_iter()
            .chain(texts)
            .for_each(|(text, count)| extensions.add(text, count));
        let extensions = extensions.list(0).map(String::from);
        (starts, values.into_iter().map(|entry| entry.0).collect(), extensions.collect())
    }
}

/// The commonest names fill the first page. The rest keep their order, so that neighbours share a page.
fn paged(names: &Tally, per_page: usize) -> Vec<&str> {
    let mut ranked = names.ranked(0);
    let first_page = per_page.min(ranked.len());
    ranked[first_page..].sort_by_key(|entry| entry.2);
    ranked.into_iter().map(|entry| entry.0).collect()
}

fn section(
    out: &mut String,
    title: &str,
    entries: impl Iterator<Item = (impl fmt::UpperHex, impl Display)>,
) -> fmt::Result {
    for (index, (token, entry)) in entries.enumerate() {
        if index == 0 {
            writeln!(out, "\n[{title}]")?;
        }
        writeln!(out, "0x{token:02X} = {entry}")?;
    }
    Ok(())
}

/// An attribute's name, and the start of its value.
#[derive(Clone, Copy)]
struct Start<'a>(&'a str, &'a str);

impl Display for Start<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self(name, "") => Basic(name).fmt(f),
            Self(name, prefix) => write!(f, "{{ name = {}, prefix = {} }}", Basic(name), Basic(prefix)),
        }
    }
}

/// A TOML basic string.
struct Basic<'a>(&'a str);

impl Display for Basic<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for character in self.0.chars() {
            match character {
                '"' | '\\' | '\n' | '\r' | '\t' => write!(f, "{}", character.escape_default())?,
                _ if character.is_control() => write!(f, "\\u{:04X}", u32::from(character))?,
                _ => f.write_char(character)?,
            }
        }
        f.write_char('"')
    }
}
