//! Fast Infoset (ITU-T X.891), the binary XML of Java web services and X3D.
//!
//! ```
//! use binxml::{Decoder, Encoder, Event, Name, Value, event::Array, fastinfoset};
//!
//! let (root, readings) = (Name::new("", "a")?, Value::Array(Array::Shorts(&[21, -4])));
//! let (mut encoder, mut output) = (fastinfoset::Encoder::default(), Vec::new());
//! for event in [Event::start(&root), Event::Text(readings), Event::End] {
//!     encoder.write_event(&event, &mut output)?;
//! }
//! encoder.finish(&mut output)?;
//!
//! let (mut decoder, mut input) = (fastinfoset::Decoder::default(), &output[..]);
//! assert_eq!(decoder.next_event(&mut input)?, Some(Event::start(&root)));
//! assert_eq!(decoder.next_event(&mut input)?, Some(Event::Text(readings)));
//! # Ok::<(), binxml::Error>(())
//! ```
//!
//! Any text may arrive as a typed [`Value`](crate::Value). Its `Display` is the text.

mod alphabet;
mod decoder;
mod dump;
mod encoder;
mod equivalence;
mod options;
mod vocabulary;
mod wire;

pub use decoder::Decoder;
pub(crate) use dump::dump;
pub use encoder::Encoder;
pub(crate) use equivalence::Equivalence;
pub use options::{Algorithm, Options};
pub use vocabulary::vocabulary_uri;
