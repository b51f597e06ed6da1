//! The bodies live with the tests, which run them too.

#[path = "../../tests/properties/bodies/mod.rs"]
mod bodies;

pub use bodies::*;
