//! How a call ends.

use alloc::ffi::CString;
use alloc::string::ToString;
use core::fmt::Display;

use codecs::{Error, ErrorKind};

/// `binxml_status` in the header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(i32)]
pub enum Status {
    Ok,
    Malformed,
    Truncated,
    Charset,
    Limit,
    InvalidEvent,
    Lossy,
    Dictionary,
    Schema,
    Invalid,
    Options,
    Unsupported,
    OutputFull,
    BadArgument,
    Internal,
}

pub type Outcome<T> = Result<T, Failure>;

pub struct Failure {
    pub status: Status,
    pub text: CString,
    pub offset: Option<u64>,
}

pub fn c_string(text: &dyn Display) -> CString {
    CString::new(text.to_string().replace('\0', "\\0")).unwrap_or_default()
}

impl Failure {
    pub fn new(status: Status, text: impl Display) -> Self {
        Self { status, text: c_string(&text), offset: None }
    }

    pub fn argument(text: impl Display) -> Self {
        Self::new(Status::BadArgument, text)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let status = match error.kind() {
            ErrorKind::Malformed => Status::Malformed,
            ErrorKind::Truncated => Status::Truncated,
            ErrorKind::Charset => Status::Charset,
            ErrorKind::Limit => Status::Limit,
            ErrorKind::InvalidEvent => Status::InvalidEvent,
            ErrorKind::Lossy => Status::Lossy,
            ErrorKind::Dictionary => Status::Dictionary,
            ErrorKind::Schema => Status::Schema,
            ErrorKind::Invalid => Status::Invalid,
            ErrorKind::Options => Status::Options,
            ErrorKind::Unsupported => Status::Unsupported,
            _ => Status::Internal,
        };
        Self { offset: error.position().map(|position| position.offset), ..Self::new(status, error) }
    }
}
