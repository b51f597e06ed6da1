//! The names that a DTD file declares, for making a dictionary from it.
//!
//! A DTD file may use what the internal subset may not: parameter entities inside declarations, and conditional
//! sections (XML 1.0 sections 2.8 and 3.4). Nothing is validated against it, so this only looks for names.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use crate::error::{Quoted, Result, error};
use crate::event::chars;
use crate::io::Charset;
use crate::io::transcoder::Transcoder;
use crate::limits::{Expansion, Limits};

/// An attribute in an `ATTLIST` declaration.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DeclaredAttribute {
    /// Its qualified name.
    pub name: String,
    /// The values that the DTD lists for it, and its default.
    pub values: Vec<String>,
}

/// The elements and attributes of a DTD, in the order of their declarations.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Vocabulary {
    /// Qualified names.
    pub elements: Vec<String>,
    /// One for each element that has the attribute.
    pub attributes: Vec<DeclaredAttribute>,
    /// The parameter entities that were skipped because they are in other files.
    pub unread: Vec<String>,
}

impl Vocabulary {
    /// Reads a DTD file. Other files that it refers to are not opened.
    ///
    /// # Errors
    /// If a declaration is cut short, or the entities pass the limits.
    pub fn from_dtd(dtd: &[u8], limits: &Limits) -> Result<Self> {
        let text = decode(dtd)?;
        let mut words = Words {
            pending: alloc::vec![(text, 0)],
            entities: BTreeMap::new(),
            expansion: Expansion::default(),
            size: dtd.len() as u64,
            limits,
            unread: Vec::new(),
        };
        let mut vocabulary = Self::default();
        while let Some(word) = words.next()? {
            match word.as_str() {
                "<![" if words.require()? == "IGNORE" => words.skip_ignored()?,
                "<!ELEMENT" => vocabulary.elements.extend(words.declaration()?.into_iter().take(1)),
                "<!ATTLIST" => vocabulary.add_attributes(&words.declaration()?),
                "<!ENTITY" => words.declare_entity()?,
                _ => {}
            }
        }
        vocabulary.unread = words.unread;
        Ok(vocabulary)
    }

    /// Production 52, as words.
    fn add_attributes(&mut self, words: &[String]) {
        let mut words = words.iter().skip(1).filter(|word| !matches!(word.as_str(), "|" | "#FIXED"));
        while let (Some(name), Some(mut kind)) = (words.next(), words.next()) {
            if kind == "NOTATION" {
                kind = words.next().unwrap_or(kind);
            }
            let mut values = Vec::new();
            if kind == "(" {
                values.extend(words.by_ref().take_while(|word| *word != ")").cloned());
            }
            let default = words.next().and_then(|word| word.strip_prefix('"'));
            values.extend(default.filter(|value| !values.iter().any(|listed| listed == value)).map(String::from));
            self.attributes.push(DeclaredAttribute { name: name.clone(), values });
        }
    }
}

/// Follows a byte-order mark or a text declaration (section 4.3.1).
fn decode(bytes: &[u8]) -> Result<String> {
    let (charset, bytes) = match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => (Charset::UTF_8, rest),
        [0xFE, 0xFF, rest @ ..] => (Charset::UTF_16BE, rest),
        [0xFF, 0xFE, rest @ ..] => (Charset::UTF_16LE, rest),
        _ => {
            let first_tag = String::from_utf8_lossy(bytes.split(|&byte| byte == b'>').next().unwrap_or_default());
            let rest = first_tag.strip_prefix("<?xml").and_then(|rest| rest.split_once("encoding"));
            let label = rest.and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
            (label.map_or(Ok(Charset::UTF_8), str::parse)?, bytes)
        }
    };
    let mut text = String::new();
    Transcoder::new(charset).decode(bytes, true, &mut text).map_err(|_| {
        error!(Charset, "line {} is not {charset}: declare the DTD's encoding", text.matches('\n').count() + 1)
    })?;
    Ok(text)
}

/// Splits a DTD into words, expanding parameter entities. A literal comes as `"` and its text.
struct Words<'a> {
    /// The file and the open entities, each with how much of it has been read.
    pending: Vec<(String, usize)>,
    entities: BTreeMap<String, String>,
    expansion: Expansion,
    size: u64,
    limits: &'a Limits,
    unread: Vec<String>,
}

impl Words<'_> {
    fn next(&mut self) -> Result<Option<String>> {
        while let Some((text, at)) = self.pending.last_mut() {
            *at += chars::leading_space(&text[*at..]);
            let rest = &text[*at..];
            let Some(first) = rest.chars().next() else {
                self.pending.pop();
                continue;
            };
            let through = |from: usize, end: &str| {
                let length = rest[from..].find(end).map(|index| from + index + end.len());
                length.ok_or_else(|| error!(Truncated, "the DTD ends inside {}", Quoted(rest)))
            };
            let name_from = |from: usize| {
                rest[from..].find(|next| !chars::is_name_char(next)).map_or(rest.len(), |length| from + length)
            };
            let length = match first {
                '<' if rest.starts_with("<!--") => through(4, "-->")?,
                '<' if rest.starts_with("<?") => through(2, "?>")?,
                '<' if rest.starts_with("<![") => 3,
                '<' if rest.starts_with("<!") => name_from(2),
                '"' | '\'' => through(1, &rest[..1])?,
                '%' | '#' => name_from(1),
                _ => name_from(0).max(first.len_utf8()),
            };
            let word = String::from(&rest[..length]);
            *at += length;
            match first {
                '<' if word.ends_with('>') => {}
                '"' | '\'' => return Ok(Some(["\"", &word[1..length - 1]].concat())),
                '%' if length > 1 => {
                    *at += usize::from(text[*at..].starts_with(';'));
                    let replacement = self.replacement(&word[1..])?;
                    self.pending.push((replacement, 0));
                    self.limits.check_depth(self.pending.len())?;
                }
                _ => return Ok(Some(word)),
            }
        }
        Ok(None)
    }

    fn require(&mut self) -> Result<String> {
        self.next()?.ok_or_else(|| error!(Truncated, "the DTD ends inside a declaration"))
    }

    fn replacement(&mut self, name: &str) -> Result<String> {
        let text = self.entities.get(name).cloned().unwrap_or_else(|| {
            self.unread.push(name.into());
            String::new()
        });
        self.expansion.add(text.len() + size_of::<String>(), self.size, self.limits)?;
        Ok(text)
    }

    /// The words up to the next `>`.
    fn declaration(&mut self) -> Result<Vec<String>> {
        let mut words = Vec::new();
        loop {
            match self.require()? {
                word if word == ">" => return Ok(words),
                word => words.push(word),
            }
            self.limits.check_value(words.len() * size_of::<String>())?;
        }
    }

    fn declare_entity(&mut self) -> Result<()> {
        if let [percent, name, value] = &self.declaration()?[..]
            && percent == "%"
            && let Some(value) = value.strip_prefix('"')
            && !self.entities.contains_key(name)
        {
            // References in an entity's value are expanded when it is declared (section 4.4.5).
            let mut parts = value.split('%');
            let mut text = String::from(parts.next().unwrap_or_default());
            for part in parts {
                match part.split_once(';').filter(|(inner, _)| chars::is_name(inner)) {
                    Some((inner, rest)) => text.extend([&self.replacement(inner)?, rest]),
                    None => text.extend(["%", part]),
                }
            }
            self.entities.insert(name.clone(), text);
        }
        Ok(())
    }

    /// Production 63, after its keyword.
    fn skip_ignored(&mut self) -> Result<()> {
        self.require()?;
        let mut depth = 1_usize;
        if let Some((text, at)) = self.pending.last_mut() {
            for (index, marker) in text.as_bytes()[*at..].windows(3).enumerate() {
                depth = depth + usize::from(marker == b"<![") - usize::from(marker == b"]]>");
                if depth == 0 {
                    *at += index + 3;
                    return Ok(());
                }
            }
        }
        Err(error!(Truncated, "the DTD ends inside an ignored section"))
    }
}
