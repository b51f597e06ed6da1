//! The error that serde's traits pass around.

use alloc::string::ToString;
use core::fmt::{self, Display};

use serde::de::{Expected, Unexpected};

use crate::error::{Error, Quoted, error};

pub type Outcome<T> = core::result::Result<T, Fault>;

#[derive(Debug)]
pub struct Fault {
    pub error: Error,
    /// When reading, the innermost node that it is about.
    pub node: Option<u32>,
}

impl Fault {
    pub fn at(self, node: u32) -> Self {
        Self { node: self.node.or(Some(node)), ..self }
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self { error, node: None }
    }
}

impl Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.error.fmt(f)
    }
}

impl core::error::Error for Fault {}

impl serde::ser::Error for Fault {
    fn custom<T: Display>(message: T) -> Self {
        error!(InvalidEvent, "{message}").into()
    }
}

impl serde::de::Error for Fault {
    fn custom<T: Display>(message: T) -> Self {
        error!(Invalid, "{message}").into()
    }

    /// The variant may be any text of the document.
    fn unknown_variant(variant: &str, expected: &'static [&'static str]) -> Self {
        Self::custom(format_args!("unknown variant {}, expected one of: {}", Quoted(variant), expected.join(", ")))
    }
}

pub fn unfit<E: serde::de::Error>(text: &str, expected: &dyn Expected) -> E {
    E::invalid_value(Unexpected::Other(&Quoted(text).to_string()), expected)
}
