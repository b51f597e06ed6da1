//! What it means for a document to have come back from a format.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;

use super::{Doctype, Event, Name, Value};

/// A part of the content between two tags.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Segment {
    Text {
        text: String,
        in_cdata: bool,
    },
    Bytes {
        data: Vec<u8>,
        in_cdata: bool,
    },
    /// The data of an instruction that the encoder follows and does not write.
    Directive(String),
}

/// A format's own number for how an element's content is compared.
pub type ContentType = usize;

/// By default everything must be the same, but for the bounds of CDATA sections and the types of values.
pub trait Rules {
    /// What the format makes of `event`: nothing, if it has no place for it.
    fn carried<'a>(&'a self, event: Event<'a>) -> Option<Event<'a>> {
        Some(event)
    }

    /// Whether an instruction that is not carried bears on the content around it.
    fn is_content(&self, _data: &str) -> bool {
        false
    }

    /// The part of a DOCTYPE that is compared. The text of the subset may have been made from its items.
    fn doctype(&self, doctype: &Doctype) -> Doctype {
        let mut compared = doctype.clone();
        compared.internal_subset.clear();
        // XML cannot leave the system identifier out after a public one.
        compared.id.system.take_if(|system| system.is_empty());
        compared
    }

    fn keeps_declarations(&self) -> bool {
        true
    }

    /// `None` if `decoded` is not what `source` may come back as.
    fn element(&self, source: &Name, decoded: &Name) -> Option<ContentType> {
        (source == decoded).then_some(0)
    }

    /// Of attributes.
    fn same_name(&self, source: &Name, decoded: &Name) -> bool {
        source == decoded
    }

    /// Puts attributes in the order that they are compared in, and takes out those that may be lost.
    fn arrange(&self, _attributes: &mut Vec<(Name, String)>) {}

    fn same_attribute(&self, _name: &Name, source: &str, decoded: &str) -> bool {
        source == decoded
    }

    fn same_instruction(&self, source: &str, decoded: &str) -> bool {
        source == decoded
    }

    fn same_content(&self, _element: ContentType, source: &[Segment], decoded: &[Segment]) -> bool {
        text_of(source) == text_of(decoded)
    }
}

pub struct Exact;

impl Rules for Exact {}

pub fn text_of(segments: &[Segment]) -> String {
    let mut all = String::new();
    for segment in segments {
        match segment {
            Segment::Text { text, .. } | Segment::Directive(text) => all.push_str(text),
            Segment::Bytes { data, .. } => _ = write!(all, "{}", Value::Bytes(data)),
        }
    }
    all
}
