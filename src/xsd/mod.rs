//! XML Schema 1.0, as far as EXI needs it: it makes an [`exi::Schema`](Schema), and validates nothing.
//!
//! ```
//! use binxml::convert::{Converter, Format, Options};
//!
//! let xsd = br#"<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="volts" type="byte"/></schema>"#;
//! let mut options = Options::default();
//! options.exi.schema = Some(binxml::xsd::from_bytes(xsd, &Default::default())?);
//! let exi = Converter::new(Format::Exi, options).convert_slice(b"<volts>48</volts>")?;
//! assert_eq!(exi.len(), 3);
//! # Ok::<(), binxml::Error>(())
//! ```

mod automaton;
mod compiler;
mod complex;
mod components;
mod documents;
mod particles;
mod pattern;
mod simple;
mod tree;
mod vocabulary;

use alloc::vec::Vec;

use crate::error::{Result, error};
use crate::exi::Schema;
use crate::limits::Limits;

/// Loads the schema at `location`. `open` gives its bytes, and those of each file that it includes or imports.
///
/// Locations are paths with `/`. A remote one is asked for as a file of that name beside the schema that names it.
///
/// # Errors
/// [`Schema`](crate::ErrorKind::Schema) or [`Limit`](crate::ErrorKind::Limit), with file and line in the message.
pub fn load(location: &str, open: &mut dyn FnMut(&str) -> Result<Vec<u8>>, limits: &Limits) -> Result<Schema> {
    compiler::compile(&documents::load(location, open, limits)?, limits)
}

/// Loads a schema that is one document.
///
/// # Errors
/// As for [`load`].
pub fn from_bytes(xsd: &[u8], limits: &Limits) -> Result<Schema> {
    let mut only = Some(xsd);
    load(
        "the schema",
        &mut |_| only.take().map(Vec::from).ok_or_else(|| error!(Schema, "no other file was given")),
        limits,
    )
}

/// Loads a schema from files.
///
/// # Errors
/// As for [`load`].
#[cfg(feature = "std")]
pub fn from_file(path: impl AsRef<std::path::Path>, limits: &Limits) -> Result<Schema> {
    let (path, mut is_first) = (path.as_ref(), true);
    let mut open = |location: &str| {
        use std::io::Read;

        // A schema must not make us wait on a pipe or a device.
        let path = if core::mem::take(&mut is_first) {
            path
        } else if std::fs::metadata(location)?.is_file() {
            location.as_ref()
        } else {
            return Err(error!(Schema, "it is not a file"));
        };
        let mut bytes = Vec::new();
        std::fs::File::open(path)?.take(limits.table_size() as u64 + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    load(&path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/"), &mut open, limits)
}
