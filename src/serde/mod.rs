//! Messages as structs, in any format, with no XML text between. `docs/serde.md` has the whole mapping.
//!
//! ```
//! use binxml::{dict::builtin, wbxml};
//! use serde::{Deserialize, Serialize};
//!
//! #[derive(Debug, PartialEq, Serialize, Deserialize)]
//! #[serde(rename = "{FolderHierarchy}FolderSync")]
//! struct FolderSync {
//!     #[serde(rename = "SyncKey")]
//!     key: u32,
//! }
//!
//! let options = wbxml::Options::new(builtin::ACTIVESYNC);
//! let bytes = binxml::serde::to_vec(&FolderSync { key: 0 }, &mut wbxml::Encoder::new(options.clone()))?;
//! assert_eq!(bytes, b"\x03\x01\x6A\x00\x00\x07\x56\x52\x030\x00\x01\x01");
//!
//! let message: FolderSync = binxml::serde::from_slice(&bytes, &mut wbxml::Decoder::new(options))?;
//! assert_eq!(message, FolderSync { key: 0 });
//! # Ok::<(), binxml::Error>(())
//! ```
//!
//! | A field named | Is |
//! |---|---|
//! | `name`, `{uri}name`, `{uri}prefix:name` | a child element; one for each item of a `Vec`, and none for `None` |
//! | `@name` | an attribute; a `Vec` is a list with spaces between |
//! | `$text` | the element's text, likewise |
//! | `$value` | all other content; an enum's variant is chosen by the name of an element |

mod draft;
mod fault;
mod field;
mod from_nodes;
mod from_value;
mod grouping;
mod hex;
mod to_nodes;
mod to_value;
mod tree;

use alloc::vec::Vec;

use serde::Serialize;
use serde::de::DeserializeOwned;

use self::draft::Draft;
pub use self::hex::Hex;
use self::tree::Tree;
use crate::error::Result;
use crate::event::{Decoder, Encoder};
use crate::io::Sink;

/// Writes `message` as one document. The name of its type, or of its variant, is that of the root element.
///
/// # Errors
/// [`InvalidEvent`](crate::ErrorKind::InvalidEvent) if XML has no form for it, and those of the encoder. The message
/// starts with the field's path.
pub fn to_vec<T: Serialize + ?Sized>(message: &T, encoder: &mut dyn Encoder) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    to_sink(message, encoder, &mut bytes).map(|_| bytes)
}

/// The same into a stream or a fixed buffer. Returns the size of the document.
///
/// # Errors
/// As for [`to_vec`].
pub fn to_sink<T: Serialize + ?Sized>(message: &T, encoder: &mut dyn Encoder, sink: &mut dyn Sink) -> Result<u64> {
    let mut draft = Draft::default();
    let written = to_nodes::root(message, &mut draft).map_err(|fault| fault.error);
    written.and_then(|()| draft.encode(encoder, sink)).map_err(|error| error.within(draft.path()))
}

/// Reads one document.
///
/// # Errors
/// Those of the decoder, and [`Invalid`](crate::ErrorKind::Invalid) if the document does not fit `T`. That has a
/// position, and its message starts with the field's path.
pub fn from_slice<T: DeserializeOwned>(bytes: &[u8], decoder: &mut dyn Decoder) -> Result<T> {
    let tree = Tree::read(bytes, decoder, usize::MAX)?;
    from_nodes::root(&tree).map_err(|fault| {
        let node = fault.node.unwrap_or_default();
        // To note every position would slow down the documents that do fit, so this one is read again up to there.
        let _ = Tree::read(bytes, decoder, node as usize);
        fault.error.within(tree.path(node)).at(decoder.position())
    })
}
