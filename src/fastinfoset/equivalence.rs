//! When a document and its decoded Fast Infoset say the same.

use crate::event::Doctype;
use crate::event::comparison::Rules;

pub struct Equivalence;

impl Rules for Equivalence {
    /// The DOCTYPE item has no name and no declarations, and no identifier can be empty.
    fn doctype(&self, doctype: &Doctype) -> Doctype {
        let mut carried = Doctype::new("");
        carried.id = super::encoder::without_empty(&doctype.id);
        carried.items = super::encoder::carried_items(doctype).collect();
        carried
    }
}
