//! How the parsing of one item from a window can end.

use core::fmt::Arguments;

use crate::error::{Error, ErrorKind};

/// Why an item could not be parsed.
#[derive(Debug)]
pub enum Stop {
    /// The window ends inside it.
    Incomplete,
    /// It has a fault at this index.
    Fault(usize, Error),
}

pub type Parsed<T> = Result<T, Stop>;

/// Places an error that has no position yet.
pub trait At<T> {
    fn at(self, index: usize) -> Parsed<T>;
}

impl<T> At<T> for Result<T, Error> {
    #[cfg_attr(fast, inline(always))]
    fn at(self, index: usize) -> Parsed<T> {
        self.map_err(|error| Stop::Fault(index, error))
    }
}

#[cold]
pub fn fault(index: usize, message: Arguments<'_>) -> Stop {
    Stop::Fault(index, Error::new(ErrorKind::Malformed, message))
}
