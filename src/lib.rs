//! XML into compact binary forms and back.
//!
//! ```
//! use binxml::convert::{Converter, Format, Options};
//!
//! let request = b"<FolderSync xmlns='FolderHierarchy'><SyncKey>0</SyncKey></FolderSync>";
//! let wbxml = Converter::new(Format::Wbxml, Options::default()).convert_slice(request)?;
//! assert_eq!(wbxml.len(), 13);
//!
//! // ActiveSync messages do not say what language they are in.
//! let mut options = Options::default();
//! options.wbxml.dictionary = Some(binxml::dict::builtin::ACTIVESYNC);
//! let xml = Converter::new(Format::Xml, options).convert_slice(&wbxml)?;
//! assert!(xml.ends_with(b"<SyncKey>0</SyncKey></FolderSync>\n"));
//! # Ok::<(), binxml::Error>(())
//! ```
//!
//! Every format has a [`Decoder`] that gives [`Event`]s and an [`Encoder`] that takes them. Use those to read or
//! build a message without any XML text, and [`convert`] to join one to another.
//!
//! # Features
//!
//! Without `std` the crate needs only `alloc`.
//!
//! | Feature | Adds |
//! |---|---|
//! | `xml` | the XML reader and writer, and [`convert`] |
//! | `wbxml` | the WBXML decoder and encoder |
//! | `fastinfoset` | the Fast Infoset decoder and encoder |
//! | `exi` | the EXI decoder and encoder, and compiled schemas |
//! | `deflate` | EXI's compression option |
//! | `xsd` | EXI grammars from XML Schema files |
//! | `pack` | the pack decoder and encoder; needs `std` |
//! | `query` | XPath queries on every format |
//! | `charsets` | code pages other than Latin-1, and the East Asian encodings |
//! | `dict-files` | dictionaries read from TOML, and learned from samples |
//! | `std` | sources and sinks over `std::io` |
//! | `xml-rs` | events to and from those of the `xml` crate |
//! | `cli` (default) | the `binxml` command, and all of the above but `xml-rs` |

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
#[cfg(feature = "exi")]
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
