//! Makes well-formed documents out of arbitrary bytes.

use arbitrary::{Arbitrary, Result, Unstructured};
use binxml::Name;

use super::items::{Item, push};

const NAMES: &[&str] = &[
    "a",
    "b",
    "item",
    "_",
    "é",
    "名前",
    "x.y-z",
    "xmlfoo",
    "a234567890123456789012345678901",
    "a2345678901234567890123456789012",
    "a234567890123456789012345678901234567890",
    "wbxml-tag-0-05",
    "wbxml-tag-07-05",
    "wbxml-attr-1-45",
];
const NAMESPACES: &[&str] = &["urn:a", "urn:b", "http://example.org/?a=\"&'<", "urn:x-wbxml:undeclared:p"];
const TEXTS: &[&str] = &[
    " ",
    "\n  ",
    "\t",
    "\r",
    "\r\n",
    "\n",
    "a",
    "text",
    "<",
    "&",
    ">",
    "\"",
    "'",
    "]]>",
    "]",
    "-",
    "?",
    "é",
    "€",
    "あ",
    "\u{FEFF}",
    "\u{FFFD}",
    "\u{85}",
    "😀",
    "¥",
    "0",
    "200",
    "007",
    "0x1F",
    "SGk=",
    "AAE=",
    "$",
    "$$",
    "$x",
    "$(x:e)",
    "$(",
    "{",
    "%",
    "1999-06-30T00:00:00Z",
    "20010925T1340Z",
    "20010925T134000A",
    "http://www.",
    ".com/",
    "-12.5 3",
    "1e5",
    "0123456789ABCDEF0123456789ABCDEF",
    "QUJDREVGR0hJSktMTU5PUFFSU1RVVldYWVphYmNkZWZnaGlqa2xtbm9wcXJzdHV2",
    "123e4567-e89b-12d3-a456-426614174000",
];

/// More names, namespaces and texts to choose from.
#[derive(Default)]
pub struct Words<'a> {
    pub names: Vec<&'a str>,
    pub namespaces: Vec<&'a str>,
    pub texts: Vec<&'a str>,
}

/// Any document.
#[derive(Clone, Debug)]
pub struct Document(pub(super) Vec<Item>);

impl Arbitrary<'_> for Document {
    fn arbitrary(bytes: &mut Unstructured<'_>) -> Result<Self> {
        Self::with_words(bytes, &Words::default())
    }
}

impl Document {
    pub(super) fn with_words(bytes: &mut Unstructured<'_>, words: &Words<'_>) -> Result<Self> {
        let mut maker = Maker { bytes, words, items: Vec::new(), scopes: Vec::new(), has_long_text: false };
        maker.outside()?;
        maker.start()?;
        while !maker.scopes.is_empty() {
            match maker.bytes.int_in_range(0..=15)? {
                // The root stays open for as long as there are bytes.
                0..=4 if maker.scopes.len() > 1 || maker.bytes.len() < 4 => {
                    maker.scopes.pop();
                    maker.items.push(Item::End);
                }
                0..=8 => maker.start()?,
                9..=12 => maker.content()?,
                13 => {
                    maker.items.push(Item::StartCData);
                    maker.content()?;
                    maker.items.push(Item::EndCData);
                }
                _ => maker.outside()?,
            }
        }
        maker.outside()?;
        Ok(Self(maker.items))
    }
}

struct Maker<'a, 'b> {
    bytes: &'a mut Unstructured<'b>,
    words: &'a Words<'a>,
    items: Vec<Item>,
    /// The declarations of each open element.
    scopes: Vec<Vec<(String, String)>>,
    /// One is enough to cross the ends of buffers, and more would slow the search.
    has_long_text: bool,
}

impl<'a> Maker<'a, '_> {
    fn pick(&mut self, usual: &[&'a str], more: &[&'a str]) -> Result<&'a str> {
        let prefers_more = !more.is_empty() && self.bytes.int_in_range(0..=7)? < 7;
        self.bytes.choose(if prefers_more { more } else { usual }).copied()
    }

    fn text(&mut self) -> Result<String> {
        let mut text = String::new();
        for _ in 0..*self.bytes.choose(&[0, 1, 1, 1, 2, 5])? {
            match self.bytes.int_in_range(0..=63)? {
                0..=27 => text.push_str(self.bytes.choose(TEXTS)?),
                28..=55 => text.push_str(self.pick(TEXTS, &self.words.texts)?),
                56 if self.bytes.int_in_range(0..=15)? == 15 && !std::mem::replace(&mut self.has_long_text, true) => {
                    text.push_str(&self.bytes.choose(TEXTS)?.repeat(self.bytes.int_in_range(0..=40_000)?))
                }
                _ => text.extend(
                    Some(char::arbitrary(self.bytes)?)
                        .filter(|&character| character >= ' ' && !['\u{FFFE}', '\u{FFFF}'].contains(&character)),
                ),
            }
        }
        Ok(text)
    }

    fn content(&mut self) -> Result<()> {
        let text = self.text()?;
        push(&mut self.items, Item::Text(text));
        Ok(())
    }

    /// A comment, a processing instruction or nothing.
    fn outside(&mut self) -> Result<()> {
        let text = self.text()?.replace(['\r', '-', '?'], "");
        match self.bytes.int_in_range(0..=5)? {
            4 => self.items.push(Item::Comment(text)),
            5 => {
                self.items.push(Item::Instruction((*self.bytes.choose(NAMES)?).into(), text.trim_ascii_start().into()))
            }
            _ => {}
        }
        Ok(())
    }

    fn name(&mut self, is_element: bool) -> Result<Name> {
        let bindings = || self.scopes.iter().rev().flatten();
        let prefix = *self.bytes.choose(&["", "", "", "", "p", "q", "xml"])?;
        let (prefix, namespace) = match bindings().find(|binding| binding.0 == prefix) {
            _ if prefix == "xml" => (prefix, "http://www.w3.org/XML/1998/namespace".into()),
            Some(binding) if !prefix.is_empty() => (prefix, binding.1.clone()),
            _ => (
                "",
                bindings()
                    .find(|binding| is_element && binding.0.is_empty())
                    .map(|binding| binding.1.clone())
                    .unwrap_or_default(),
            ),
        };
        let local = self.pick(NAMES, &self.words.names)?;
        Ok(Name::new(&namespace, &[prefix, if prefix.is_empty() { "" } else { ":" }, local].concat())
            .expect("a legal name"))
    }

    fn start(&mut self) -> Result<()> {
        let mut namespaces: Vec<(String, String)> = Vec::new();
        for prefix in ["", "p", "q"] {
            match self.bytes.int_in_range(0..=15)? {
                13 if prefix.is_empty() => namespaces.push(Default::default()),
                14.. => namespaces.push((prefix.into(), self.pick(NAMESPACES, &self.words.namespaces)?.into())),
                _ => {}
            }
        }
        self.scopes.push(namespaces.clone());
        let (name, mut attributes) = (self.name(true)?, Vec::<(Name, String)>::new());
        for _ in 0..*self.bytes.choose(&[0, 0, 0, 1, 2, 4])? {
            let (name, value) = (self.name(false)?, self.text()?);
            if !attributes.iter().any(|other| other.0.is(name.namespace(), name.local())) {
                attributes.push((name, value));
            }
        }
        self.items.push(Item::Start { name, namespaces, attributes });
        Ok(())
    }
}
