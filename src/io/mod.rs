//! Where bytes come from and where they go.
//!
//! A codec owns no input or output: each call lends it a [`Source`] or a [`Sink`]. So one codec serves message
//! after message, whatever their lifetimes, and never blocks unless its source does.

pub(crate) mod ascii;
pub(crate) mod base64;
mod buffer;
pub(crate) mod census;
mod charset;
pub(crate) mod compact;
pub(crate) mod cursor;
pub(crate) mod hash_index;
#[cfg(any(feature = "wbxml", feature = "fastinfoset", feature = "exi-bare", feature = "pack"))]
pub(crate) mod interner;
pub(crate) mod padded;
pub(crate) mod parsed;
pub(crate) mod scan;
mod sink;
mod source;
pub(crate) mod transcoder;
pub(crate) mod window;

pub(crate) use buffer::Buffer;
pub use charset::Charset;
pub(crate) use charset::Scheme;
pub(crate) use compact::sort;
pub(crate) use sink::Output;
#[cfg(feature = "std")]
pub use sink::WriteSink;
pub use sink::{FixedBuffer, Sink};
#[cfg(feature = "std")]
pub use source::ReadSource;
pub use source::{Feed, Source};

/// Whether the codecs take their short cuts, which give the same results with more code and memory.
pub(crate) const SHORT_CUTS: bool = !cfg!(small);

/// Tells the compiler that this path is seldom taken, so that it inlines into the others and keeps registers for them.
#[cold]
#[inline]
pub(crate) fn rarely() {}
