//! Pack, and queries on it and on the other formats.

#[path = "../common/mod.rs"]
mod common;
mod damage;
mod exactness;
mod laziness;
mod queries;
mod stored;
