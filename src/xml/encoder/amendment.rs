//! Adds entity declarations to a DOCTYPE that has been written and not yet sent.
//!
//! Fast Infoset gives an external entity's identifiers at the reference, and XML needs them before the root element.

use alloc::string::String;

use crate::event::Doctype;
use crate::io::Buffer;

/// Output is held back up to this size, where a reference could not be written at all without its declaration.
const MOST_HELD: usize = 4 << 20;

#[derive(Debug, Default)]
pub struct Amendment {
    /// Where in the output the declarations go, while that is still in reach.
    place: Option<usize>,
    has_subset: bool,
    is_vital: bool,
    declarations: String,
}

impl Amendment {
    pub fn reset(&mut self) {
        self.place = None;
        self.declarations.clear();
    }

    /// `doctype` has been written, up to `end`. One with the text of its subset already has all that it needs.
    pub fn open(&mut self, doctype: &Doctype, end: usize) {
        (self.has_subset, self.is_vital) = (!doctype.items.is_empty(), doctype.id == Default::default());
        self.place = doctype.internal_subset.is_empty().then(|| end - if self.has_subset { "]>" } else { ">" }.len());
    }

    pub fn is_open(&self) -> bool {
        self.place.is_some()
    }

    pub fn add(&mut self, declaration: &str) {
        self.declarations.push_str(declaration);
    }

    pub fn holds_back(&self, output: &[u8]) -> bool {
        self.is_open() && self.is_vital && output.len() < MOST_HELD
    }

    pub fn close(&mut self, output: &mut Buffer) {
        if let Some(place) = self.place.take().filter(|_| !self.declarations.is_empty()) {
            let (open, close) = if self.has_subset { ("", "") } else { (" [", "]") };
            output.insert(place, [open, &self.declarations, close].concat().as_bytes());
        }
    }
}
