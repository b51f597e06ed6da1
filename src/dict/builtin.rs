//! The dictionaries that come with the crate. A program links only those that it names.

use alloc::borrow::Cow;

use super::Dictionary;
#[allow(unused_imports, reason = "no built-in dictionary lists a vocabulary, but one may")]
use super::tables::{IdForm::*, Inference::*, Kind::*, PayloadForm::*, Table::*, *};
use crate::error::{Quoted, Result, error};

include!(concat!(env!("OUT_DIR"), "/builtin.rs"));

/// All of them, in the order of their names.
pub fn all() -> &'static [Dictionary] {
    &LANGUAGES
}

/// The one called `name`, such as `activesync` or `syncml12`, in either case.
///
/// # Errors
/// [`Dictionary`](crate::ErrorKind::Dictionary) if there is none.
pub fn find(name: &str) -> Result<Dictionary> {
    let found = all().iter().find(|dictionary| dictionary.name().eq_ignore_ascii_case(name));
    found.cloned().ok_or_else(|| error!(Dictionary, "no built-in dictionary is called {}", Quoted(name)))
}

/// The TOML that the one called `name` is compiled from: a good start for a variant of your own.
#[cfg(feature = "dict-files")]
pub fn source(name: &str) -> Option<&'static str> {
    all().iter().position(|dictionary| dictionary.name().eq_ignore_ascii_case(name)).map(|index| SOURCES[index])
}
