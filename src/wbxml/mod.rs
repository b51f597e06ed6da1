//! WBXML 1.0 to 1.3 (WAP-192), the binary XML of ActiveSync, SyncML and WAP.
//!
//! ```
//! use binxml::{Encoder, Event, Name, dict::builtin, wbxml};
//!
//! let (sync, key) = (Name::new("AirSync", "Sync")?, Name::new("AirSync", "SyncKey")?);
//! let mut encoder = wbxml::Encoder::new(wbxml::Options::new(builtin::ACTIVESYNC));
//! let mut output = Vec::new();
//! for event in [Event::start(&sync), Event::start(&key), Event::text("0"), Event::End, Event::End] {
//!     encoder.write_event(&event, &mut output)?;
//! }
//! encoder.finish(&mut output)?;
//! assert_eq!(output, b"\x03\x01\x6A\x00\x45\x4B\x030\x00\x01\x01");
//! # Ok::<(), binxml::Error>(())
//! ```
//!
//! What WBXML has and XML lacks travels in the events as `<?wbxml ...?>` instructions, which `docs/wbxml.md`
//! lists. A program that does not care can skip them like any other [`Instruction`](crate::Event::Instruction).

mod context;
mod decoder;
mod dump;
mod encoder;
mod equivalence;
mod header;
mod language;
mod notation;
mod options;
mod typed;
mod variables;
mod wire;

pub use decoder::Decoder;
pub(crate) use dump::dump;
pub use encoder::Encoder;
pub(crate) use equivalence::Equivalence;
pub use header::Version;
pub use options::Options;

/// Makes the [`Bytes`](crate::Value::Bytes) that follow, up to the next tag, OPAQUE data in any element.
///
/// It is not needed where the dictionary says that an element is binary.
pub const OPAQUE_BYTES: crate::Event<'static> = notation::Mode::Base64.event();
