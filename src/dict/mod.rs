//! Dictionaries: the tokens of a language, and its rules.
//!
//! ```
//! use binxml::dict::{Dictionary, builtin};
//!
//! assert_eq!(builtin::SI10.public_id(), Some("-//WAPFORUM//DTD SI 1.0//EN"));
//!
//! let own = Dictionary::from_toml(r#"
//!     format = 1
//!     name = "sensor"
//!     [[page]]
//!     number = 0
//!     tags = { 0x05 = "reading", 0x06 = { name = "celsius", type = "integer" } }
//! "#)?;
//! assert_eq!(own.token_count(), 2);
//! # Ok::<(), binxml::Error>(())
//! ```

pub mod builtin;
#[cfg(feature = "dict-files")]
mod compile;
#[cfg(feature = "dict-files")]
mod learn;
#[cfg(feature = "dict-files")]
mod load;
mod lookup;
#[cfg(feature = "dict-files")]
mod schema;
pub(crate) mod tables;

use core::fmt;

#[cfg(feature = "dict-files")]
pub use self::learn::Learner;
use self::tables::{Tables, UNKNOWN_ID};
#[cfg(feature = "dict-files")]
use crate::event::productions;

/// An enum in `tables.rs` that a dictionary file spells out.
macro_rules! choice {
    ($item:item) => {
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[cfg_attr(feature = "dict-files", derive(serde::Deserialize), serde(rename_all = "kebab-case"))]
        $item
    };
}
use choice;

/// The tokens and rules of one language. A clone shares the tables, across threads too.
#[derive(Clone)]
pub struct Dictionary(Handle);

#[derive(Clone)]
enum Handle {
    Static(&'static Tables),
    #[cfg(feature = "dict-files")]
    Loaded(alloc::sync::Arc<Tables>),
}

static NO_TABLES: Tables = Tables::EMPTY;

impl Dictionary {
    /// No tokens and no rules: every name is spelled out, and every text kept as it is.
    pub const NONE: Self = Self::from_static(&NO_TABLES);

    pub(crate) const fn from_static(tables: &'static Tables) -> Self {
        Self(Handle::Static(tables))
    }

    #[inline]
    pub(crate) fn tables(&self) -> &Tables {
        match &self.0 {
            Handle::Static(tables) => tables,
            #[cfg(feature = "dict-files")]
            Handle::Loaded(tables) => tables,
        }
    }

    /// Its short name, such as `syncml12`. It is empty for [`NONE`](Self::NONE).
    pub fn name(&self) -> &str {
        self.tables().str(self.tables().profile.name)
    }

    /// What the language is, in a few words.
    pub fn description(&self) -> &str {
        self.tables().str(self.tables().profile.description)
    }

    /// The public identifier of its DTD.
    pub fn public_id(&self) -> Option<&str> {
        Some(self.tables().str(self.tables().profile.id_string)).filter(|id| !id.is_empty())
    }

    /// The number that stands for the public identifier in a WBXML header.
    pub fn public_id_number(&self) -> Option<u32> {
        Some(self.tables().profile.id_number).filter(|&number| number != UNKNOWN_ID)
    }

    /// How many tags, attribute starts, attribute values and extension values it has.
    pub fn token_count(&self) -> usize {
        let tables = self.tables();
        tables.tags.len() + tables.attributes.len() + tables.values.len() + tables.extensions.len()
    }
}

/// A dictionary equals its clones.
impl PartialEq for Dictionary {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tables(), other.tables())
    }
}

impl Eq for Dictionary {}

impl fmt::Debug for Dictionary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Dictionary").field(&self.name()).finish()
    }
}
