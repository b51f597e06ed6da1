use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use crate::dict::{Dictionary, builtin};
use crate::error::Result;
use crate::event::Whitespace;
use crate::limits::Limits;

/// An application's own way to turn text into bytes and back (X.891 section 8.3).
///
/// ```
/// use binxml::fastinfoset::{Algorithm, Options};
///
/// struct Ipv4;
///
/// impl Algorithm for Ipv4 {
///     fn uri(&self) -> &str {
///         "urn:example:ipv4"
///     }
///
///     fn decode(&self, bytes: &[u8], text: &mut String) -> binxml::Result<()> {
///         text.push_str(&bytes.iter().map(u8::to_string).collect::<Vec<_>>().join("."));
///         Ok(())
///     }
///
///     fn encode(&self, text: &str, bytes: &mut Vec<u8>) -> bool {
///         text.parse().map(|address: std::net::Ipv4Addr| bytes.extend(address.octets())).is_ok()
///     }
/// }
///
/// let mut options = Options::default();
/// options.algorithms.push(&Ipv4);
/// ```
pub trait Algorithm: Sync {
    /// The name that documents know it by.
    fn uri(&self) -> &str;

    /// Appends the text that `bytes` stand for. They are untrusted, so it must bound what it makes of them.
    ///
    /// # Errors
    /// If the bytes are malformed.
    fn decode(&self, bytes: &[u8], text: &mut String) -> Result<()>;

    /// Appends the bytes for `text`, or returns false. They are used only if they decode to the very same text.
    fn encode(&self, _text: &str, _bytes: &mut Vec<u8>) -> bool {
        false
    }
}

impl fmt::Debug for dyn Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Algorithm").field(&self.uri()).finish()
    }
}

/// How Fast Infoset is read and written.
///
/// The default can read a document whose vocabulary is any built-in dictionary. [`Options::new`] links none of them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Bounds on the document.
    pub limits: Limits,
    /// The external vocabulary. When reading, it is used if the document names it.
    pub dictionary: Option<Dictionary>,
    /// Reading: more vocabularies that a document may name.
    pub other_dictionaries: Vec<Dictionary>,
    /// Reading: the same, for a static list.
    pub catalog: &'static [Dictionary],
    /// The application's algorithms.
    pub algorithms: Vec<&'static dyn Algorithm>,
    /// Reading: give the data of an algorithm that is not registered as hexadecimal, in place of an error.
    pub unknown_algorithms_as_hex: bool,
    /// Writing: put the dictionary into the document as its initial vocabulary, in place of naming it.
    pub inline_vocabulary: bool,
    /// Writing: index just the values that are shorter than this many characters. `None` leaves it to the encoder.
    pub index_limit: Option<usize>,
    /// Writing: use alphabets and algorithms for text, where that is shorter and comes back exactly, and give each tag
    /// of escaped markup its own chunk.
    /// `None` does so unless there is an `index_limit`. Typed values always take their algorithms.
    pub pack_text: Option<bool>,
    /// Writing: values in UTF-16. Names are always in UTF-8.
    pub utf16: bool,
    /// Writing: begin with `<?xml ... encoding='finf'?>`, and record the source's version and encoding.
    pub declaration: bool,
    /// Writing: what to do with white space.
    pub whitespace: Whitespace,
}

impl Options {
    /// Options for one vocabulary, which may be [`Dictionary::NONE`].
    pub fn new(dictionary: Dictionary) -> Self {
        Self {
            limits: Limits::default(),
            dictionary: Some(dictionary),
            other_dictionaries: Vec::new(),
            catalog: &[],
            algorithms: Vec::new(),
            unknown_algorithms_as_hex: false,
            inline_vocabulary: false,
            index_limit: None,
            pack_text: None,
            utf16: false,
            declaration: false,
            whitespace: Whitespace::Keep,
        }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self { dictionary: None, catalog: builtin::all(), ..Self::new(Dictionary::NONE) }
    }
}
