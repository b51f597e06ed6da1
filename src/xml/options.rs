use crate::event::Whitespace;
use crate::io::Charset;
use crate::limits::Limits;

/// How XML is read and written.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Bounds on the document.
    pub limits: Limits,
    /// Reading: the charset of the input, whatever it declares. A byte-order mark still wins.
    pub charset: Option<Charset>,
    /// Reading: accept white space before the XML declaration, which XML forbids.
    pub allow_leading_space: bool,
    /// Reading: the input is a fragment, with any number of root elements.
    pub fragment: bool,
    /// Writing: what to do with white space. `None` keeps it, or drops it if `indent` is set.
    pub whitespace: Option<Whitespace>,
    /// Writing: put each element on a line of its own, except where it has text beside it.
    pub indent: bool,
}

impl Options {
    pub(crate) fn effective_whitespace(&self) -> Whitespace {
        self.whitespace.unwrap_or(if self.indent { Whitespace::Drop } else { Whitespace::Keep })
    }
}
