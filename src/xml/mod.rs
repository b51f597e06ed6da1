//! XML 1.0 (fifth edition) with namespaces: a strict, non-validating [`Reader`] and a [`Writer`].
//!
//! ```
//! use binxml::{Decoder, Event, xml};
//!
//! let mut input = &b"<list><item id='1'/><item id='2'/></list>"[..];
//! let mut reader = xml::Reader::default();
//! let mut ids = Vec::new();
//! while let Some(event) = reader.next_event(&mut input)? {
//!     if let Event::Start(element) = event {
//!         ids.extend(element.attribute("", "id").map(|id| id.to_string()));
//!     }
//! }
//! assert_eq!(ids, ["1", "2"]);
//! # Ok::<(), binxml::Error>(())
//! ```

mod dtd;
mod dump;
mod open_names;
mod options;
mod reader;
mod syntax;
mod vocabulary;
mod writer;

pub(crate) use dump::dump;
pub use options::Options;
pub use reader::Reader;
pub use vocabulary::{DeclaredAttribute, Vocabulary};
pub use writer::Writer;
#[cfg(feature = "xml-rs")]
pub(crate) use writer::doctype_text;
#[cfg(feature = "query")]
pub(crate) use writer::escape;
