//! Efficient XML Interchange (W3C EXI 1.0), with or without a schema. Sections cited are those of that standard.
//!
//! ```
//! use binxml::{Decoder, Encoder, Event, Name, exi};
//!
//! let note = Name::new("", "note")?;
//! let (mut encoder, mut output) = (exi::Encoder::default(), Vec::new());
//! for event in [Event::start(&note), Event::text("hello"), Event::End] {
//!     encoder.write_event(&event, &mut output)?;
//! }
//! encoder.finish(&mut output)?;
//!
//! let (mut decoder, mut input) = (exi::Decoder::default(), &output[..]);
//! assert_eq!(decoder.next_event(&mut input)?, Some(Event::start(&note)));
//! assert_eq!(decoder.next_event(&mut input)?, Some(Event::text("hello")));
//! # Ok::<(), binxml::Error>(())
//! ```
//!
//! With a [`Schema`], numbers, truth values, binary data and times are given and taken as typed
//! [`Value`](crate::Value)s. One that no such type holds exactly comes as text.

mod arena;
mod by_name;
mod date;
mod decoder;
mod dump;
mod encoder;
mod equivalence;
mod grammars;
mod names;
mod natural;
mod options;
mod options_schema;
pub(crate) mod schema;
mod settings;
mod spelling;

pub use decoder::Decoder;
pub(crate) use dump::dump;
pub use encoder::Encoder;
pub(crate) use equivalence::Equivalence;
pub(crate) use names::Expanded;
pub use options::{Alignment, Header, Options, Preserve, SchemaId};
pub use schema::Schema;

/// False if only the feature `exi-bare` is on. What is behind this is then not linked, and the options for it are refused.
const IS_WHOLE: bool = cfg!(feature = "exi");

/// Section 5.1.
const COOKIE: [u8; 4] = *b"$EXI";
/// The version of V2GTP, and its inverse.
const V2GTP: [u8; 2] = [0x01, 0xFE];
/// Section 9.3: up to so many values, a channel shares a compressed stream.
const SMALL_CHANNEL: u32 = 100;
