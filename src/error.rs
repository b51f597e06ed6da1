//! The one error type.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::fmt::{self, Display, Write};

/// The result of everything in this crate that can fail.
pub type Result<T> = core::result::Result<T, Error>;

/// What went wrong, for a program to match on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input breaks a rule of its format.
    Malformed,
    /// The input ends before the document does.
    Truncated,
    /// The bytes are not text in the charset that applies, or that charset is unknown.
    Charset,
    /// One of the [`Limits`](crate::Limits) was passed.
    Limit,
    /// An encoder was given events that make no document, or a value that its format cannot hold.
    InvalidEvent,
    /// The conversion would lose something, and was asked to be lossless.
    Lossy,
    /// The output did not decode to the input.
    Mismatch,
    /// A dictionary is faulty or unknown.
    Dictionary,
    /// A schema is faulty, or is needed and was not given.
    Schema,
    /// The document breaks its schema, in a mode that cannot write that, or does not fit the type that it is read into.
    Invalid,
    /// Options are unknown, or cannot be used together.
    Options,
    /// The format is not known, or was left out of this build.
    Unsupported,
    /// A fixed output buffer is too small.
    OutputFull,
    /// The source has no bytes just now. Nothing is lost: call again when it has.
    NeedInput,
    /// Reading or writing failed.
    Io,
}

/// A place in an input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Position {
    /// Bytes before this place.
    pub offset: u64,
    /// In text, the line and the column in characters, both counted from 1.
    pub line_column: Option<(u64, u64)>,
}

impl Position {
    /// The place after `offset` bytes of a binary input.
    pub const fn at_byte(offset: u64) -> Self {
        Self { offset, line_column: None }
    }
}

impl Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line_column {
            Some((line, column)) => write!(f, "line {line}, column {column} (byte {})", self.offset),
            None => write!(f, "byte {} (0x{:X})", self.offset, self.offset),
        }
    }
}

/// A failure, with its kind, its cause in words and, where there is an input, its position.
#[derive(Debug)]
// `None` is `NeedInput`: waiting is routine on a socket, and must not allocate.
pub struct Error(Option<Box<Detail>>);

#[derive(Debug)]
struct Detail {
    kind: ErrorKind,
    message: String,
    position: Option<Position>,
    #[cfg(feature = "std")]
    io: Option<std::io::Error>,
}

impl Error {
    /// Makes an error, for instance in a [`Source`](crate::io::Source) or [`Sink`](crate::io::Sink) of your own.
    pub fn new(kind: ErrorKind, message: impl Display) -> Self {
        Self::build(kind, &message)
    }

    #[cold]
    #[inline(never)]
    fn build(kind: ErrorKind, message: &dyn Display) -> Self {
        if kind == ErrorKind::NeedInput {
            return Self(None);
        }
        Self(Some(Box::new(Detail {
            kind,
            message: message.to_string(),
            position: None,
            #[cfg(feature = "std")]
            io: None,
        })))
    }

    /// The kind of failure.
    pub fn kind(&self) -> ErrorKind {
        self.0.as_ref().map_or(ErrorKind::NeedInput, |detail| detail.kind)
    }

    /// The cause in words, without the position.
    pub fn message(&self) -> &str {
        self.0.as_ref().map_or("more input is needed", |detail| &detail.message)
    }

    /// Where in the input the fault lies.
    pub fn position(&self) -> Option<Position> {
        self.0.as_ref()?.position
    }

    /// Gives the error a position, unless it has one already or is about the output.
    #[must_use]
    pub fn at(mut self, position: Position) -> Self {
        if let Some(detail) = &mut self.0
            && !matches!(detail.kind, ErrorKind::Io | ErrorKind::OutputFull)
        {
            detail.position.get_or_insert(position);
        }
        self
    }

    /// Puts `place` before the message, unless it is empty.
    #[cfg(feature = "serde")]
    pub(crate) fn within(mut self, place: String) -> Self {
        if let Some(detail) = self.0.as_mut().filter(|_| !place.is_empty()) {
            detail.message = place + ": " + &detail.message;
        }
        self
    }

    /// The failure behind an error of kind [`ErrorKind::Io`].
    #[cfg(feature = "std")]
    pub fn io_error(&self) -> Option<&std::io::Error> {
        self.0.as_ref()?.io.as_ref()
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(position) = self.position() {
            write!(f, "{position}: ")?;
        }
        f.write_str(self.message())
    }
}

impl core::error::Error for Error {}

#[cfg(feature = "std")]
impl From<std::io::Error> for Error {
    fn from(io: std::io::Error) -> Self {
        let mut error = Self::new(ErrorKind::Io, &io);
        if let Some(detail) = &mut error.0 {
            detail.io = Some(io);
        }
        error
    }
}

/// Builds an [`Error`] from the name of its kind and a format string.
macro_rules! error {
    ($kind:ident, $($message:tt)+) => {
        $crate::Error::new($crate::ErrorKind::$kind, format_args!($($message)+))
    };
}
pub(crate) use error;

/// Shows untrusted text in a message: quoted, cut short, and with no control characters.
pub(crate) struct Quoted<'a>(pub &'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST_CHARACTERS: usize = 60;
        let end = self.0.char_indices().nth(MOST_CHARACTERS).map_or(self.0.len(), |cut| cut.0);
        write!(f, "`{}{}`", Escaped(&self.0[..end]), if end < self.0.len() { "..." } else { "" })
    }
}

/// All of it, with no control characters.
pub(crate) struct Escaped<'a>(pub &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character.is_control() {
            true => character.escape_default().fmt(f),
            false => f.write_char(character),
        })
    }
}
