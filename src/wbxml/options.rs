use super::Version;
use crate::dict::{Dictionary, builtin};
use crate::event::Whitespace;
use crate::io::Charset;
use crate::limits::Limits;

/// How WBXML is read and written.
///
/// The default finds the language among all the built-in ones. [`Options::new`] names one, and links only that.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Bounds on the document.
    pub limits: Limits,
    /// The language. With `None`, it is looked for in `catalog`.
    pub dictionary: Option<Dictionary>,
    /// The languages to choose from, by public id, DOCTYPE, namespace or root element. Of several that fit, the last.
    pub catalog: &'static [Dictionary],
    /// Writing: the charset of the strings. Reading: the charset if the header gives none. `None` is UTF-8.
    pub charset: Option<Charset>,
    /// Writing: the version in the header. `None` is the one usual for the language.
    pub version: Option<Version>,
    /// Writing: whether repeated strings go in a table. `None` is as the dictionary says.
    ///
    /// The table comes first, so choosing it holds the whole output in memory. Without one, the output streams.
    pub string_table: Option<bool>,
    /// Writing: leave the public id out of the header.
    pub anonymous: bool,
    /// Writing: what to do with white space. `None` is as the dictionary says.
    pub whitespace: Option<Whitespace>,
    /// Reading: put U+FFFD for bytes that are no character, and for characters that XML does not allow.
    pub replace_invalid: bool,
    /// Reading: spell names and namespaces as libwbxml does, where the dictionary knows a difference.
    pub libwbxml_names: bool,
    /// Reading WML: take every `$` in a string for a dollar sign, and give it as `$$`.
    pub literal_dollars: bool,
}

impl Options {
    /// Options for one language.
    pub fn new(dictionary: Dictionary) -> Self {
        Self {
            limits: Limits::default(),
            dictionary: Some(dictionary),
            catalog: &[],
            charset: None,
            version: None,
            string_table: None,
            anonymous: false,
            whitespace: None,
            replace_invalid: false,
            libwbxml_names: false,
            literal_dollars: false,
        }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self { dictionary: None, catalog: builtin::all(), ..Self::new(Dictionary::NONE) }
    }
}
