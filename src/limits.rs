//! Every bound on untrusted input.

use crate::error::{Error, Result, error};

/// How much a document may ask of a codec.
///
/// Encoders hold the same limits as decoders, so what one writes the other reads.
///
/// ```
/// let mut limits = binxml::Limits::default();
/// limits.max_depth = 32;
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Elements, or XML entities, open at once. Default 10,000.
    pub max_depth: usize,
    /// Bytes in a name or a namespace name, and digits in a typed number. Default 64 KiB.
    pub max_name_length: usize,
    /// Bytes in anything that is held whole: a start tag with its attribute values, a comment, a processing
    /// instruction, a DOCTYPE. Text comes in pieces and has no limit. Default 16 MiB; at most 1 GiB counts.
    pub max_value_length: usize,
    /// Attributes and namespace declarations on one element. Default 10,000.
    pub max_attributes: usize,
    /// Bytes in a table of strings, names or namespaces; in Fast Infoset, in all of them together. Default 96 MiB,
    /// which holds the full tables of other programs; at most 1 GiB counts.
    pub max_table_size: usize,
    /// Bytes of a document's values that are held for later: in EXI, the string table's, and those of one block; in a
    /// query, the nodes that wait for a predicate or make up a result; in serde, the message. Default 2 GiB; at most 3 GiB counts.
    pub max_retained: usize,
    /// Bytes that entities, attribute defaults, table references and decompression may produce for each byte of input,
    /// beyond a first 8 MiB. A pack block may hold the square of this for each of its bytes, and a query's predicates
    /// may visit each node so often. Default 100.
    pub max_expansion: u64,
    /// Bytes of XML in a pack block. Default 64 MiB; at most 1 GiB counts.
    pub max_block_size: usize,
    /// Bytes in the model that a pack frame of the level `high` or `max` asks for. Default 256 MiB.
    pub max_model_memory: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_depth: 10_000,
            max_name_length: 64 << 10,
            max_value_length: 16 << 20,
            max_attributes: 10_000,
            max_table_size: 96 << 20,
            max_retained: 2 << 30,
            max_expansion: 100,
            max_block_size: 64 << 20,
            max_model_memory: 256 << 20,
        }
    }
}

/// Keeps every buffer within reach of a 32-bit offset.
const LARGEST_BUFFER: usize = 1 << 30;

#[cold]
fn passed(what: &str, limit: u64, unit: &str, flag: &str) -> Error {
    error!(Limit, "{what} passes the limit of {limit} {unit} (raise it with --max-{flag})")
}

#[inline]
fn check(amount: usize, limit: usize, what: &str, unit: &str, flag: &str) -> Result<()> {
    if amount > limit { Err(passed(what, limit as u64, unit, flag)) } else { Ok(()) }
}

impl Limits {
    /// Only what the buffers themselves can hold.
    #[cfg(feature = "serde")]
    pub(crate) const LOOSEST: Self = Self {
        max_depth: usize::MAX,
        max_name_length: usize::MAX,
        max_value_length: usize::MAX,
        max_attributes: usize::MAX,
        max_table_size: usize::MAX,
        max_retained: usize::MAX,
        max_expansion: u64::MAX,
        max_block_size: usize::MAX,
        max_model_memory: usize::MAX,
    };
    pub(crate) fn value_length(&self) -> usize {
        self.max_value_length.min(LARGEST_BUFFER)
    }

    pub(crate) fn table_size(&self) -> usize {
        self.max_table_size.min(LARGEST_BUFFER)
    }

    #[inline]
    pub(crate) fn check_depth(&self, depth: usize) -> Result<()> {
        check(depth, self.max_depth, "nesting", "levels", "depth")
    }

    #[inline]
    pub(crate) fn check_name(&self, length: usize) -> Result<()> {
        check(length, self.max_name_length, "a name", "bytes", "name-length")
    }

    #[inline]
    pub(crate) fn check_value(&self, length: usize) -> Result<()> {
        check(length, self.value_length(), "a tag or value", "bytes", "value-length")
    }

    #[inline]
    pub(crate) fn check_attributes(&self, count: usize) -> Result<()> {
        check(count, self.max_attributes, "an element", "attributes", "attributes")
    }

    #[inline]
    pub(crate) fn check_table(&self, size: usize) -> Result<()> {
        check(size, self.table_size(), "a table of names or strings", "bytes", "table-size")
    }

    #[inline]
    pub(crate) fn check_number(&self, digits: usize) -> Result<()> {
        check(digits, self.max_name_length.max(64), "a number", "digits", "name-length")
    }

    #[inline]
    pub(crate) fn check_retained(&self, size: usize) -> Result<()> {
        check(size, self.max_retained.min(3 * LARGEST_BUFFER), "what is held of the document", "bytes", "retained")
    }

    pub(crate) fn check_block(&self, size: usize) -> Result<()> {
        check(size, self.max_block_size.min(LARGEST_BUFFER), "a block", "bytes", "block-size")
    }

    pub(crate) fn check_model(&self, size: usize) -> Result<()> {
        check(size, self.max_model_memory, "a model's memory", "bytes", "model-memory")
    }

    pub(crate) fn pack_expansion_passed(&self) -> Error {
        passed("its expansion", self.max_expansion, "squared times its size", "expansion")
    }

    pub(crate) fn effort_passed(&self) -> Error {
        passed("the work of the predicates", self.max_expansion, "visits to each node", "expansion")
    }

    pub(crate) fn expansion_passed(&self) -> Error {
        passed("the expansion of references", self.max_expansion, "times the input", "expansion")
    }
}

/// Counts the bytes that references produce, against [`Limits::max_expansion`].
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Expansion {
    produced: u64,
    /// Input that came before the document whose offsets are given.
    input_before: u64,
}

impl Expansion {
    const ALLOWANCE: u64 = 8 << 20;

    /// The same count, for a document that starts `offset` bytes into the input.
    pub fn continued_at(self, offset: u64) -> Self {
        Self { input_before: offset, ..self }
    }

    /// Counts `bytes` if that is within the limit for `input` bytes read.
    #[inline]
    pub fn try_add(&mut self, bytes: usize, input: u64, limits: &Limits) -> bool {
        let total = self.produced + bytes as u64;
        let fits = total <= Self::ALLOWANCE
            || total - Self::ALLOWANCE <= (self.input_before + input).saturating_mul(limits.max_expansion);
        if fits {
            self.produced = total;
        }
        fits
    }

    #[inline]
    pub fn add(&mut self, bytes: usize, input: u64, limits: &Limits) -> Result<()> {
        if self.try_add(bytes, input, limits) {
            return Ok(());
        }
        Err(limits.expansion_passed())
    }
}
