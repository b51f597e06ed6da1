//! Slow and short versions of library routines, for a build that is optimised for size. Together they save 30 KB.

pub mod base64;
pub mod float;
pub mod sort;
