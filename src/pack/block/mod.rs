//! One block, from text to a record and back.

mod columns;
mod contents;
mod plan;
mod project;
mod restore;
mod utf16;
mod values;
mod writer;

pub use self::contents::Contents;
pub use self::project::project;
pub use self::restore::restore;
pub use self::writer::{Source, Written, write, write_record};
