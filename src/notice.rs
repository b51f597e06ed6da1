//! What a codec has to tell about a document that it did not refuse.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display, Write};

use crate::error::{Result, error};

/// Something that happened to a document on its way through a codec.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoticeKind {
    /// A comment was dropped.
    Comment,
    /// A processing instruction was dropped.
    Instruction,
    /// `xsi:schemaLocation` or `xsi:noNamespaceSchemaLocation` was dropped.
    SchemaLocation,
    /// A DOCTYPE, or part of one, was dropped.
    Doctype,
    /// The declarations of an internal DTD subset were dropped. Its entities and defaults have been applied.
    Declarations,
    /// An `xmlns:prefix=""` of XML 1.1 was dropped. No name is changed by that.
    Unbinding,
    /// A reference to an entity that was not read was dropped.
    EntityReference,
    /// The bounds of a CDATA section were dropped; its text was kept.
    CData,
    /// A namespace prefix was dropped; the namespace was kept.
    Prefix,
    /// An element was moved into the namespace that the dictionary has for it.
    Namespace,
    /// A name or typed value will read back in another spelling.
    Spelling,
    /// A character that cannot be read, or that XML does not allow, became U+FFFD.
    Character,
    /// Bytes after the end of the document were ignored.
    TrailingBytes,
    /// Data in an encoding algorithm that is not known was given as hexadecimal.
    UnknownAlgorithm,
    /// A token that the dictionary lacks was kept under a name made from its number.
    UnknownToken,
    /// A name that the dictionary lacks was written out in a string table.
    Literal,
    /// A long binary value was written in several parts.
    SplitValue,
    /// A `$` in a WML string may be a dollar sign or the start of a variable.
    AmbiguousDollar,
    /// The document names another language than the one that it is read as.
    OtherLanguage,
}

impl NoticeKind {
    /// Whether the output lacks something that the input had.
    pub fn is_loss(self) -> bool {
        use NoticeKind::*;
        !matches!(self, UnknownToken | Literal | SplitValue | AmbiguousDollar | OtherLanguage)
    }

    /// The words before the count, the noun in singular and plural, and the words after.
    fn wording(self) -> [&'static str; 4] {
        match self {
            Self::Comment => ["dropped", "comment", "comments", ""],
            Self::Instruction => ["dropped", "processing instruction", "processing instructions", ""],
            Self::SchemaLocation => ["dropped", "schema location", "schema locations", ""],
            Self::Doctype => ["dropped", "DOCTYPE", "DOCTYPEs", ""],
            Self::Declarations => ["dropped the declarations of", "internal DTD subset", "internal DTD subsets", ""],
            Self::Unbinding => ["dropped", "undeclaration", "undeclarations", " of a prefix, which needs XML 1.1"],
            Self::EntityReference => ["dropped", "reference", "references", " to an unread entity"],
            Self::CData => ["wrote", "CDATA section", "CDATA sections", " as plain text"],
            Self::Prefix => ["dropped", "namespace prefix", "namespace prefixes", ""],
            Self::Namespace => ["moved", "element", "elements", " to the dictionary's namespace"],
            Self::Spelling => ["respelled", "name or value", "names or values", ""],
            Self::Character => ["replaced", "character", "characters", " with U+FFFD"],
            Self::TrailingBytes => ["ignored", "run of bytes", "runs of bytes", " after the document"],
            Self::UnknownAlgorithm => ["gave", "value", "values", " of an unknown algorithm as hexadecimal"],
            Self::UnknownToken => ["kept", "unknown token", "unknown tokens", " by number"],
            Self::Literal => ["needed a string table for", "name", "names", " that the dictionary lacks"],
            Self::SplitValue => ["split", "binary value", "binary values", " longer than --max-value-length"],
            Self::AmbiguousDollar => ["left", "`$`", "`$`", " that may start a variable (see --literal-dollars)"],
            Self::OtherLanguage => ["overrode", "public identifier", "public identifiers", ""],
        }
    }
}

/// How often one kind of thing happened.
#[derive(Clone, Debug)]
pub struct Notice {
    kind: NoticeKind,
    count: u64,
    example: String,
}

impl Notice {
    /// What happened.
    pub fn kind(&self) -> NoticeKind {
        self.kind
    }

    /// How often.
    pub fn count(&self) -> u64 {
        self.count
    }
}

impl Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [verb, one, many, rest] = self.kind.wording();
        write!(f, "{verb} {} {}{rest}", self.count, if self.count == 1 { one } else { many })?;
        match (self.example.as_str(), self.count) {
            ("", _) => Ok(()),
            (example, 1) => write!(f, " ({example})"),
            (example, _) => write!(f, " (first {example})"),
        }
    }
}

/// Everything that a codec has to tell about the current document. It displays as one line.
#[derive(Clone, Debug, Default)]
pub struct Notices {
    /// Entries with a count of zero are kept for their memory.
    entries: Vec<Notice>,
    has_loss: bool,
}

impl Notices {
    /// The kinds of thing that happened.
    pub fn iter(&self) -> impl Iterator<Item = &Notice> {
        self.entries.iter().filter(|notice| notice.count > 0)
    }

    /// Whether there is nothing to tell.
    pub fn is_empty(&self) -> bool {
        self.iter().next().is_none()
    }

    /// How often `kind` happened.
    pub fn count(&self, kind: NoticeKind) -> u64 {
        self.iter().find(|notice| notice.kind == kind).map_or(0, Notice::count)
    }

    /// Whether any of it [is a loss](NoticeKind::is_loss).
    #[inline]
    pub fn has_loss(&self) -> bool {
        self.has_loss
    }

    #[inline(never)]
    pub(crate) fn refuse_loss(&self) -> Result<()> {
        match self.has_loss.then(|| self.iter().find(|notice| notice.kind.is_loss())).flatten() {
            Some(loss) => Err(error!(Lossy, "the conversion is not lossless: it would have {loss}")),
            None => Ok(()),
        }
    }

    pub(crate) fn clear(&mut self) {
        self.entries.iter_mut().for_each(|notice| notice.count = 0);
        self.has_loss = false;
    }

    pub(crate) fn add(&mut self, kind: NoticeKind) {
        self.record(kind, 1, &"");
    }

    /// The first example of each kind is kept.
    pub(crate) fn add_example(&mut self, kind: NoticeKind, example: impl Display) {
        self.record(kind, 1, &example);
    }

    pub(crate) fn merge(&mut self, other: &Self) {
        other.iter().for_each(|notice| self.record(notice.kind, notice.count, &notice.example));
    }

    fn record(&mut self, kind: NoticeKind, count: u64, example: &dyn Display) {
        let index = self.entries.iter().position(|notice| notice.kind == kind).unwrap_or_else(|| {
            self.entries.push(Notice { kind, count: 0, example: String::new() });
            self.entries.len() - 1
        });
        let notice = &mut self.entries[index];
        if notice.count == 0 {
            notice.example.clear();
            let _ = write!(notice.example, "{example}");
        }
        notice.count += count;
        self.has_loss |= kind.is_loss();
    }
}

impl Display for Notices {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, notice) in self.iter().enumerate() {
            write!(f, "{}{notice}", if index == 0 { "" } else { "; " })?;
        }
        Ok(())
    }
}
