//! What each fuzz target asserts. The same functions run as seeded property tests.
//!
//! Every codec has three: `bytes` (any input is safe, and what decodes encodes again to the same events), `document`
//! (any document comes back exactly, under any options) and `pieces` (it does not matter how the input arrives).

pub mod chain;
pub mod dictionary;
mod document;
pub mod exi;
pub mod fastinfoset;
mod items;
pub mod lanes;
pub mod message;
pub mod pack;
mod paths;
pub mod query;
mod records;
mod rows;
pub mod schema;
pub mod wbxml;
mod whole;
pub mod xml;

pub use document::Document;
