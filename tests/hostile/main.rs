//! Input that is hostile, awkward, cut short or very large, and what it costs.

mod attacks;
#[path = "../common/mod.rs"]
mod common;
mod growth;
mod limits;
mod loaders;
mod memory;
mod shapes;
mod spellings;
mod truncation;
