//! XPath 1.0 as people use it, on every format. `docs/query.md` lists what is supported.
//!
//! A query streams through a document, and holds only what waits for a predicate or makes up a result. In a pack file
//! it opens only the values that it names.
//!
//! ```
//! use binxml::convert::{AnyDecoder, Options};
//! use binxml::query::Query;
//!
//! let mut input = &b"<list><item price='3'>tea</item><item price='12'>cake</item></list>"[..];
//! let query = Query::new("//item[@price > 10]/text()", &[])?;
//! let mut found = Vec::new();
//! query.run(&mut AnyDecoder::new(Options::default()), &mut input, &mut |item| {
//!     found.push(item.to_string());
//!     true
//! })?;
//! assert_eq!(found, ["cake"]);
//! # Ok::<(), binxml::Error>(())
//! ```

#[cfg(feature = "pack")]
mod filter;
mod gatherer;
mod parser;
mod predicate;
mod printer;
mod syntax;
mod tree;
mod walker;

use alloc::vec::Vec;
use core::fmt;

use self::gatherer::Gatherer;
use self::syntax::Step;
use crate::convert::{AnyDecoder, Format};
use crate::error::Result;
use crate::event::Decoder;
use crate::event::projection::{Projection, Target, Want};
use crate::io::Source;
#[cfg(feature = "pack")]
use crate::pack::{self, Skip};

/// Only pack has blocks to skip.
#[cfg(not(feature = "pack"))]
type Skip = core::convert::Infallible;

/// One result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Item<'a> {
    /// As well-formed XML, with the namespace declarations that its names need.
    Element(&'a str),
    /// Its value.
    Attribute(&'a str),
    /// A text node. CDATA sections are part of the text around them.
    Text(&'a str),
    /// The only result of `count(…)`.
    Count(u64),
}

impl fmt::Display for Item<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Element(text) | Self::Attribute(text) | Self::Text(text) => f.write_str(text),
            Self::Count(count) => count.fmt(f),
        }
    }
}

/// What a query found, and what that took.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// Nodes that the path selected.
    pub nodes: u64,
    /// If the input was pack, how much of it was opened.
    #[cfg(feature = "pack")]
    pub pack: Option<pack::Work>,
}

/// A parsed query, for any number of documents.
#[derive(Clone, Debug)]
pub struct Query {
    steps: Vec<Step>,
    is_count: bool,
    projection: Projection,
}

impl Query {
    /// Parses a path, or `count(` a path `)`. `namespaces` binds prefixes to URIs; a name with no prefix matches that
    /// local name in any namespace.
    ///
    /// # Errors
    /// [`Unsupported`](crate::ErrorKind::Unsupported) for other XPath, and [`Malformed`](crate::ErrorKind::Malformed)
    /// for what is none. The position is in `text`.
    pub fn new(text: &str, namespaces: &[(&str, &str)]) -> Result<Self> {
        let ((steps, is_count), mut projection) = (parser::parse(text, namespaces)?, Projection::default());
        if let Some(last) = syntax::project(&steps, &mut projection, None) {
            projection.want(last, if is_count { Want::Presence } else { Want::Value });
        }
        #[cfg(feature = "pack")]
        filter::add(&steps, &mut projection);
        Ok(Self { steps, is_count, projection })
    }

    /// Whether its result is one [`Item::Count`].
    pub fn is_count(&self) -> bool {
        self.is_count
    }

    /// Reads a document of any format. `emit` gets the results in document order, and returns whether to go on.
    ///
    /// # Errors
    /// Those of the decoder, after the results that come before the fault. Damage to a part of a pack file that the
    /// query does not open goes unseen. The source must not run dry.
    pub fn run(
        &self,
        decoder: &mut AnyDecoder,
        source: &mut dyn Source,
        emit: &mut dyn FnMut(Item<'_>) -> bool,
    ) -> Result<Stats> {
        self.gather(decoder, source, Default::default(), emit)
    }

    /// The same for a file. If it is pack with an index, that answers plain counts and tells which blocks to skip.
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    #[cfg(feature = "std")]
    pub fn run_on_file(
        &self,
        decoder: &mut AnyDecoder,
        #[allow(unused_mut, reason = "only pack looks ahead")] mut file: impl std::io::BufRead + std::io::Seek,
        emit: &mut dyn FnMut(Item<'_>) -> bool,
    ) -> Result<Stats> {
        #[cfg(feature = "pack")]
        if decoder.options.from.is_none_or(|format| format == Format::Pack)
            && let Some((index, bytes_decompressed)) = pack::find_index(&mut file, &decoder.options.pack.limits)?
        {
            let mut work = pack::Work { bytes_decompressed, ..pack::Work::default() };
            let is_told_by_paths = self.is_count && self.is_plain() && !self.selects(Target::Text);
            if let Some(nodes) = is_told_by_paths.then(|| index.count(&self.projection)).flatten() {
                decoder.reset();
                emit(Item::Count(nodes));
                return Ok(Stats { nodes, pack: Some(pack::Work { blocks_skipped: index.block_count(), ..work }) });
            }
            let skips = index.skips(&self.projection);
            let source = &mut pack::Skipping { file: crate::io::ReadSource(file), skips: &skips, offset: 0 };
            let stats = self.gather(decoder, source, &skips, emit)?;
            work.add(&stats.pack.unwrap_or_default());
            return Ok(Stats { pack: Some(work), ..stats });
        }
        self.run(decoder, &mut crate::io::ReadSource(file), emit)
    }

    /// Whether local names alone decide it, so that the projection is exact.
    fn is_plain(&self) -> bool {
        self.steps.iter().all(|step| step.predicates.is_empty() && step.namespace.is_none())
    }

    fn selects(&self, target: Target) -> bool {
        self.steps.last().is_some_and(|step| step.target == target)
    }

    fn gather(
        &self,
        decoder: &mut AnyDecoder,
        source: &mut dyn Source,
        #[cfg_attr(not(feature = "pack"), allow(unused_variables))] skips: &[Skip],
        emit: &mut dyn FnMut(Item<'_>) -> bool,
    ) -> Result<Stats> {
        decoder.reset();
        let format = decoder.begin(source)?;
        #[cfg(feature = "pack")]
        if let (Some(decoder), _) = decoder.pack(source) {
            decoder.project(&self.projection, skips);
        }
        let nodes = decoder.run(format, source, Gatherer::new(self, decoder.options.xml.limits, emit))?;
        if self.is_count {
            emit(Item::Count(nodes));
        }
        Ok(Stats {
            nodes,
            #[cfg(feature = "pack")]
            pack: decoder.pack(source).0.map(|decoder| decoder.work()),
        })
    }
}
