use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::str::FromStr;

use super::Schema;
use super::settings::{Settings, check_bare};
use crate::error::{Error, Quoted, Result, error};
use crate::event::{Name, Whitespace};
use crate::limits::Limits;

/// How event codes and values are laid out (section 5.4).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Alignment {
    /// Bit after bit.
    #[default]
    Bit,
    /// Each in whole bytes.
    Byte,
    /// In whole bytes, with like values put together for another compressor.
    PreCompression,
    /// The same, then compressed with DEFLATE. It needs the feature `deflate`.
    Compression,
}

impl Alignment {
    /// Every alignment.
    pub const ALL: &[Self] = &[Self::Bit, Self::Byte, Self::PreCompression, Self::Compression];

    /// Its name on the command line.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Bit => "bit",
            Self::Byte => "byte",
            Self::PreCompression => "pre-compression",
            Self::Compression => "compression",
        }
    }

    pub(super) const fn has_blocks(self) -> bool {
        matches!(self, Self::PreCompression | Self::Compression)
    }
}

impl FromStr for Alignment {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let found = Self::ALL.iter().find(|alignment| alignment.name() == name);
        found.copied().ok_or_else(|| error!(Options, "no alignment is called {}", Quoted(name)))
    }
}

/// What a stream keeps beside elements, attributes and text (section 6.3).
///
/// It is parsed from, and displays as, `all`, `none` or a list such as `comments,prefixes`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Preserve {
    /// Comments.
    pub comments: bool,
    /// Processing instructions.
    pub pis: bool,
    /// The DOCTYPE, and references to entities that were not read.
    pub dtd: bool,
    /// Prefixes and namespace declarations.
    pub prefixes: bool,
    /// The spelling of typed values, and all white space.
    pub lexical: bool,
}

impl Preserve {
    /// The standard's default.
    pub const NONE: Self = Self { comments: false, pis: false, dtd: false, prefixes: false, lexical: false };
    /// Everything.
    pub const ALL: Self = Self { comments: true, pis: true, dtd: true, prefixes: true, lexical: true };

    fn by_name(&mut self) -> [(&'static str, &mut bool); 5] {
        let Self { comments, pis, dtd, prefixes, lexical } = self;
        [("comments", comments), ("pis", pis), ("dtd", dtd), ("prefixes", prefixes), ("lexical", lexical)]
    }
}

impl FromStr for Preserve {
    type Err = Error;

    fn from_str(list: &str) -> Result<Self> {
        let mut preserve = Self::NONE;
        for word in list.split(',').map(str::trim) {
            let option = preserve.by_name().into_iter().find(|option| option.0 == word);
            match option {
                Some((_, option)) => *option = true,
                None if word == "all" => preserve = Self::ALL,
                None if list == "none" => {}
                None => {
                    let word = Quoted(word);
                    return Err(error!(
                        Options,
                        "{word} is none of all, none, comments, pis, dtd, prefixes and lexical"
                    ));
                }
            }
        }
        Ok(preserve)
    }
}

impl fmt::Display for Preserve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = { *self }.by_name().into_iter().filter(|option| *option.1).map(|option| option.0).collect();
        match *self {
            Self::NONE => f.write_str("none"),
            Self::ALL => f.write_str("all"),
            _ => f.write_str(&names.join(",")),
        }
    }
}

/// Whether the header gives the options (section 5.4).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Header {
    /// If any differs from the standard's default, and always in Canonical EXI.
    #[default]
    Automatic,
    /// Never: the reader has to know them.
    Bare,
    /// Always.
    Options,
}

/// What a header says of the schema.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SchemaId {
    /// There is none.
    Nil,
    /// A name that both sides have agreed on. `""` is for [`Schema::built_in`].
    Text(String),
}

/// How EXI is read and written. When reading, the options in a stream's header take the place of these.
///
/// ```
/// use binxml::exi::{Alignment, Options, Preserve};
///
/// let mut options = Options::default();
/// options.alignment = Alignment::Byte;
/// options.preserve = Some(Preserve::NONE);
/// assert!(options.check().is_ok());
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Bounds on the document.
    pub limits: Limits,
    /// The schema, which both sides must have.
    pub schema: Option<Schema>,
    /// Allow only what the schema does, in fewer bits.
    pub strict: bool,
    /// The stream is a fragment: any number of elements.
    pub fragment: bool,
    /// How the stream is laid out.
    pub alignment: Alignment,
    /// `None` reads as [`Preserve::NONE`]. It writes [`Preserve::ALL`] without a schema; with one, or in strict mode,
    /// it writes `NONE` and gives notice of what is dropped.
    pub preserve: Option<Preserve>,
    /// Values in a block, with compression and pre-compression. Default 1,000,000.
    pub block_size: u32,
    /// The longest value, in characters, that enters the string table.
    pub value_max_length: Option<u32>,
    /// How many values the string table holds. Without this, memory grows with the document.
    pub value_partition_capacity: Option<u32>,
    /// The elements that are written so that they can be read alone. When reading, any name turns the option on.
    pub self_contained: Vec<Name>,
    /// Simple types of the schema, each with the representation to use for it (section 7.4).
    pub datatype_map: Vec<(Name, Name)>,
    /// Writing: whether the header gives the options.
    pub header: Header,
    /// Writing: begin with `$EXI`.
    pub cookie: bool,
    /// Writing: what the header says of the schema.
    pub schema_id: Option<SchemaId>,
    /// Canonical EXI, for signatures. Under it, compression becomes pre-compression.
    pub canonical: bool,
    /// Writing: move typed times that have a zone to UTC.
    pub utc_time: bool,
    /// Writing: what to do with white space. `None` keeps it if `lexical` is preserved, and else follows Canonical EXI.
    pub whitespace: Option<Whitespace>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            limits: Limits::default(),
            schema: None,
            strict: false,
            fragment: false,
            alignment: Alignment::Bit,
            preserve: None,
            block_size: Settings::DEFAULT.block_size,
            value_max_length: None,
            value_partition_capacity: None,
            self_contained: Vec::new(),
            datatype_map: Vec::new(),
            header: Header::Automatic,
            cookie: false,
            schema_id: None,
            canonical: false,
            utc_time: false,
            whitespace: None,
        }
    }
}

impl Options {
    /// What cars and chargers use (ISO 15118, DIN 70121): a bare header, bit-packed, not strict, and no table of values.
    pub fn v2g(schema: Schema) -> Self {
        let (preserve, header) = (Some(Preserve::NONE), Header::Bare);
        Self { schema: Some(schema), preserve, header, value_partition_capacity: Some(0), ..Self::default() }
    }

    /// Checks the options. A codec does so too, at its first event.
    ///
    /// # Errors
    /// [`Options`](crate::ErrorKind::Options), naming two that the standard does not allow together.
    pub fn check(&self) -> Result<()> {
        let is_bare = self.schema.is_some() && self.header == Header::Bare && !self.canonical && !self.utc_time;
        check_bare(!is_bare)?;
        let names_schema = matches!(&self.schema_id, Some(SchemaId::Text(id)) if !id.is_empty());
        let conflict = match (&self.schema_id, &self.schema) {
            _ if self.canonical && self.cookie => "--canonical and --cookie (Canonical EXI, section 3)",
            (Some(_), _) if self.header == Header::Bare => "--schema-id and --header bare",
            (Some(SchemaId::Nil), Some(_)) => "--schema-id nil and --schema",
            (Some(SchemaId::Text(_)), None) => return Err(error!(Options, "--schema-id needs --schema")),
            (Some(SchemaId::Text(_)), Some(schema)) if !names_schema && !schema.is_built_in() => {
                "an empty --schema-id and a --schema other than `builtin`"
            }
            _ => return Settings::for_writing(self).check(),
        };
        Err(error!(Options, "these cannot be used together: {conflict}"))
    }
}
