//! The events that every decoder gives and every encoder takes.
//!
//! Any [`Decoder`] joins any [`Encoder`], and a program may stand between them:
//!
//! ```
//! use binxml::{Decoder, Encoder, Event, exi, xml};
//!
//! let mut input = &b"<note>call<!-- not before nine --></note>"[..];
//! let (mut decoder, mut encoder) = (xml::Decoder::default(), exi::Encoder::default());
//! let mut output = Vec::new();
//! while let Some(event) = decoder.next_event(&mut input)? {
//!     if !matches!(event, Event::Comment(_)) {
//!         encoder.write_event(&event, &mut output)?;
//!     }
//! }
//! let size = encoder.finish(&mut output)?;
//! assert_eq!(size, output.len() as u64);
//! # Ok::<(), binxml::Error>(())
//! ```

pub(crate) mod chars;
pub(crate) mod comparison;
mod doctype;
pub(crate) mod doctype_text;
mod element;
pub(crate) mod lane;
mod name;
pub(crate) mod name_cache;
pub(crate) mod name_table;
pub(crate) mod productions;
#[cfg(any(feature = "pack", feature = "query"))]
pub(crate) mod projection;
pub(crate) mod run;
pub(crate) mod scope;
pub(crate) mod stored;
pub(crate) mod structure;
pub(crate) mod tag_buffer;
pub(crate) mod typed_values;
mod typing;
mod value;
pub(crate) mod whitespace;

pub use doctype::{Doctype, DtdItem, ExternalId};
pub(crate) use element::Part;
pub use element::{Attribute, Attributes, Element, Namespace};
pub use name::Name;
pub(crate) use typing::Typing;
pub use value::{Array, DateTime, Decimal, Value};
pub use whitespace::Whitespace;

use crate::error::{Position, Result};
use crate::io::{Sink, Source};
use crate::limits::Limits;
use crate::notice::Notices;

/// One step through a document. It borrows from its decoder until the next is asked for.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
// With a narrower tag, events are copied in odd pieces that stall on the stores which made them.
#[repr(u64)]
pub enum Event<'a> {
    /// What follows is a fragment, with any number of root elements. If it comes, it is the first event.
    Fragment,
    /// The XML declaration, if there is one.
    Declaration {
        /// Such as `1.0`.
        version: &'a str,
        /// The charset that the source named. Events are always UTF-8.
        encoding: Option<&'a str>,
        /// What the source said about external declarations.
        standalone: Option<bool>,
    },
    /// The document type declaration.
    Doctype(&'a Doctype),
    /// A start tag, whole.
    Start(Element<'a>),
    /// The end of the innermost open element.
    End,
    /// Content. Long text or bytes come in several events, and where they are cut means nothing.
    Text(Value<'a>),
    /// The `Text` events up to [`EndCData`](Self::EndCData) are a CDATA section.
    StartCData,
    /// The end of a CDATA section.
    EndCData,
    /// A comment, without its delimiters.
    Comment(&'a str),
    /// A processing instruction.
    Instruction {
        /// The application that it is for.
        target: &'a str,
        /// What follows the target and its white space.
        data: &'a str,
    },
    /// A reference to an entity that was not read: an external one, or one declared in an external DTD.
    EntityReference {
        /// The name between `&` and `;`.
        name: &'a str,
        /// Where the entity is, if its declaration was read.
        id: Option<&'a ExternalId>,
    },
}

impl<'a> Event<'a> {
    /// A piece of plain text.
    pub const fn text(text: &'a str) -> Self {
        Self::Text(Value::Text(text))
    }

    /// The start of an element that has no attributes.
    pub const fn start(name: &'a Name) -> Self {
        Self::Start(Element::new(name))
    }
}

/// Turns bytes into events, one document at a time.
///
/// The events always make a namespace-well-formed document or [fragment](Event::Fragment), or the start of one followed by an error.
pub trait Decoder {
    /// The next event, or `None` after the last. Every call for one document must continue the same input.
    ///
    /// A decoder reads ahead, so it may take bytes from `source` that lie beyond the document.
    ///
    /// # Errors
    /// After [`NeedInput`](crate::ErrorKind::NeedInput), call again with more. After any other error every call
    /// fails, until [`reset`](Self::reset).
    fn next_event(&mut self, source: &mut dyn Source) -> Result<Option<Event<'_>>>;

    /// How far the input has been decoded. After the last event, the offset is the size of the document.
    fn position(&self) -> Position;

    /// What there is to tell about this document so far.
    fn notices(&self) -> &Notices;

    /// Gets ready for another document, keeping options and memory.
    fn reset(&mut self);

    /// The limits that it reads under.
    fn limits(&self) -> Limits;

    #[doc(hidden)]
    fn typing(&self) -> Typing {
        Typing::Native
    }
}

/// Turns events into bytes, one document at a time.
pub trait Encoder {
    /// Adds an event. The bytes may reach `sink` later, so every call for one document must give the same sink.
    ///
    /// Namespace declarations that the names need and the events lack are added.
    ///
    /// # Errors
    /// [`InvalidEvent`](crate::ErrorKind::InvalidEvent) if the events make no document. After any error every call
    /// fails, until [`reset`](Self::reset).
    fn write_event(&mut self, event: &Event<'_>, sink: &mut dyn Sink) -> Result<()>;

    /// Writes what is left, and returns the size of the document in bytes.
    ///
    /// # Errors
    /// [`InvalidEvent`](crate::ErrorKind::InvalidEvent) if the document is not complete.
    fn finish(&mut self, sink: &mut dyn Sink) -> Result<u64>;

    /// What the format could not carry of this document so far, and what else there is to tell.
    fn notices(&self) -> &Notices;

    /// Gets ready for another document, keeping options and memory.
    fn reset(&mut self);

    #[doc(hidden)]
    fn typing(&self) -> Typing {
        Typing::Native
    }
}
