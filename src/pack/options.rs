use core::fmt;
use core::str::FromStr;

use crate::error::{Error, Quoted, Result, error};
use crate::event::Whitespace;
use crate::limits::Limits;
use crate::xml;

/// How hard to compress. A decoder needs no telling.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Level {
    /// About the size of `xz -9e`, at several times the speed of `gzip`.
    Fast,
    /// Smaller than `xz -9e`, and as quick to unpack.
    #[default]
    Default,
    /// PPMd for text. Unpacking is about as slow as packing.
    High,
    /// Context mixing: the smallest, and by far the slowest both ways.
    Max,
}

impl Level {
    /// Every level, from the quickest to the smallest.
    pub const ALL: &[Self] = &[Self::Fast, Self::Default, Self::High, Self::Max];

    /// Its name on the command line.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Fast => "fast",
            Self::Default => "default",
            Self::High => "high",
            Self::Max => "max",
        }
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Level {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let found = Self::ALL.iter().find(|level| level.name().eq_ignore_ascii_case(name));
        found.copied().ok_or_else(|| error!(Options, "no level is called {}", Quoted(name)))
    }
}

/// Which text shares a PPMd model at [`Level::High`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Arrangement {
    /// A container with enough text has a model of its own, and the rest share one.
    #[default]
    Hybrid,
    /// One model for all text. A query for one value then decodes all the text of its block.
    Shared,
    /// A model for each container, as far as a block has frames for them.
    PerElement,
}

/// How pack is written and read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Bounds on the document.
    pub limits: Limits,
    /// Writing: how hard to compress.
    pub level: Level,
    /// Writing: bytes of XML in a block. `None` is 4 MiB at the level `fast`, 16 MiB at `max`, and else 8 MiB.
    pub block_size: Option<usize>,
    /// Writing: bytes that a thread's model may take at the levels `high` and `max`. Default 256 MiB.
    pub memory: usize,
    /// Writing: which text shares a model at the level `high`.
    pub arrangement: Arrangement,
    /// Writing from events: what to do with white space.
    pub whitespace: Whitespace,
    /// Blocks worked on at once. 0, the default, is one for each core. The bytes do not depend on it.
    pub threads: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            limits: Limits::default(),
            level: Level::Default,
            block_size: None,
            memory: 256 << 20,
            arrangement: Arrangement::Hybrid,
            whitespace: Whitespace::Keep,
            threads: 0,
        }
    }
}

impl Options {
    const LEAST_MEMORY: usize = 1 << 20;

    /// Whether a document can be written with these options.
    ///
    /// # Errors
    /// [`Options`](crate::ErrorKind::Options), with the reason.
    pub fn check(&self) -> Result<()> {
        if self.block_size.is_some_and(|size| size == 0 || size > 512 << 20) {
            Err(error!(Options, "the block size must be from 1 to 512M"))
        } else if self.memory < Self::LEAST_MEMORY {
            Err(error!(Options, "a model needs at least 1M of memory"))
        } else {
            Ok(())
        }
    }

    pub(super) fn effective_block_size(&self) -> usize {
        let usual = match self.level {
            Level::Fast => 4 << 20,
            Level::Default | Level::High => 8 << 20,
            Level::Max => 16 << 20,
        };
        self.block_size.unwrap_or_else(|| usual.min(self.limits.max_block_size / 2).max(1))
    }

    pub(super) fn xml(&self) -> xml::Options {
        xml::Options { limits: self.limits, ..xml::Options::default() }
    }
}
