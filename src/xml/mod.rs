//! XML 1.0 (fifth edition) with namespaces: a strict, non-validating [`Decoder`] and a [`Encoder`].
//!
//! ```
//! use binxml::{Decoder, Event, xml};
//!
//! let mut input = &b"<list><item id='1'/><item id='2'/></list>"[..];
//! let mut reader = xml::Decoder::default();
//! let mut ids = Vec::new();
//! while let Some(event) = reader.next_event(&mut input)? {
//!     if let Event::Start(element) = event {
//!         ids.extend(element.attribute("", "id").map(|id| id.to_string()));
//!     }
//! }
//! assert_eq!(ids, ["1", "2"]);
//! # Ok::<(), binxml::Error>(())
//! ```

mod decoder;
mod dtd;
mod dump;
mod encoder;
mod open_names;
mod options;
mod syntax;
mod vocabulary;

pub use decoder::Decoder;
pub(crate) use dump::dump;
pub use encoder::Encoder;
#[cfg(feature = "xml-rs")]
pub(crate) use encoder::doctype_text;
#[cfg(feature = "query")]
pub(crate) use encoder::escape;
pub use options::Options;
pub use vocabulary::{DeclaredAttribute, Vocabulary};
