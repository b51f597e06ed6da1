//! Pack: XML compressed with its structure apart from its values, in blocks that each decode alone.
//!
//! It gives back the very bytes that were packed, and a query opens only the parts that it needs. The format is in
//! `spec/pack.md`.
//!
//! ```
//! use binxml::{pack, xml};
//!
//! let text = b"<log>\r\n  <entry level='info' >started</entry>\r\n</log>";
//! let (mut packed, mut unpacked) = (Vec::new(), Vec::new());
//! pack::Encoder::default().pack(&mut &text[..], &xml::Options::default(), &mut packed)?;
//! pack::Decoder::default().unpack(&mut &packed[..], &mut unpacked)?;
//! assert_eq!(unpacked, text);
//! # Ok::<(), binxml::Error>(())
//! ```

mod back_end;
mod block;
mod bytes;
mod checking;
mod coding;
mod decoder;
mod dump;
mod encoder;
mod index;
mod model;
mod options;
mod packer;
mod records;
mod scanner;
mod seeking;
mod shred;
mod structure;
mod summary;
mod survey;
mod template;
mod unpacker;
mod wire;
mod workers;

pub use self::decoder::Decoder;
pub(crate) use self::dump::dump;
pub use self::encoder::Encoder;
pub(crate) use self::index::Skip;
pub use self::options::{Arrangement, Level, Options};
pub(crate) use self::seeking::{Skipping, find_index};
pub use self::survey::{Survey, Work};
