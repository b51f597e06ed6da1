//! XML into compact binary forms and back.
//!
//! ```
//! use binxml::convert::{self, Format, Options};
//!
//! let mut options = Options::default();
//! let request = b"<FolderSync xmlns='FolderHierarchy'><SyncKey>0</SyncKey></FolderSync>";
//! let wbxml = convert::to_vec(request, Format::Wbxml, &options)?;
//! assert_eq!(wbxml.len(), 13);
//!
//! // ActiveSync messages do not say what language they are in.
//! options.set_dictionary(&binxml::dict::builtin::ACTIVESYNC);
//! let xml = convert::to_vec(&wbxml, Format::Xml, &options)?;
//! assert!(xml.ends_with(b"<SyncKey>0</SyncKey></FolderSync>\n"));
//! # Ok::<(), binxml::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | convert a document | [`convert::to_vec`], or a [`Converter`](convert::Converter) for many and for streams |
//! | read and write messages as structs | [`serde`] |
//! | read or build one event by event | the `Decoder` and `Encoder` of [`xml`], [`wbxml`], [`fastinfoset`], [`exi`] or [`pack`] |
//! | pick values out of a document | [`query`] |
//!
//! Each of those five modules has `Options`, a `Decoder` that gives [`Event`]s and an `Encoder` that takes them. Their
//! methods are those of the traits [`Decoder`] and [`Encoder`].
//!
//! # Features
//!
//! Without `std` the crate needs only `alloc`.
//!
//! | Feature | Adds |
//! |---|---|
//! | `xml` | the XML decoder and encoder, and [`convert`] |
//! | `wbxml` | the WBXML decoder and encoder |
//! | `fastinfoset` | the Fast Infoset decoder and encoder |
//! | `exi` | the EXI decoder and encoder, and compiled schemas |
//! | `exi-bare` | for firmware, only the part of `exi` that chargers use: a schema, a bare header, nothing preserved |
//! | `deflate` | EXI's compression option |
//! | `xsd` | EXI grammars from XML Schema files |
//! | `pack` | the pack decoder and encoder; needs `std` |
//! | `query` | XPath queries on every format |
//! | `serde` (default) | messages as structs, in every format |
//! | `charsets` | code pages other than Latin-1, and the East Asian encodings |
//! | `dict-files` | dictionaries read from TOML, and learned from samples |
//! | `std` | sources and sinks over `std::io` |
//! | `xml-rs` | events to and from those of the `xml` crate |
//! | `cli` (default) | the `binxml` command, and all of the above but `serde` and `xml-rs` |

#![no_std]
// The codecs share their inner parts, and a build that leaves one out has no use for some.
#![cfg_attr(
    not(all(
        feature = "xsd",
        feature = "wbxml",
        feature = "fastinfoset",
        feature = "deflate",
        feature = "pack",
        feature = "query",
        feature = "serde",
        feature = "dict-files"
    )),
    allow(dead_code, unused_imports)
)]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "xml")]
pub mod convert;
pub mod dict;
mod error;
pub mod event;
#[cfg(feature = "exi-bare")]
pub mod exi;
#[cfg(feature = "fastinfoset")]
pub mod fastinfoset;
pub mod io;
mod limits;
mod listing;
mod notice;
#[cfg(feature = "pack")]
pub mod pack;
#[cfg(feature = "query")]
pub mod query;
#[cfg(feature = "serde")]
pub mod serde;
#[cfg(feature = "wbxml")]
pub mod wbxml;
#[cfg(feature = "xml")]
pub mod xml;
#[cfg(feature = "xml-rs")]
pub mod xml_rs;
#[cfg(feature = "xsd")]
pub mod xsd;

pub use error::{Error, ErrorKind, Position, Result};
pub use event::{Attribute, Decoder, Element, Encoder, Event, Name, Namespace, Value, Whitespace};
pub use limits::Limits;
pub use notice::{Notice, NoticeKind, Notices};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
