//! The XML reader and writer.

#[cfg(feature = "xml-rs")]
mod bridge;
#[path = "../common/mod.rs"]
mod common;
mod encodings;
mod reading;
mod writing;
