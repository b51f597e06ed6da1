//! What the internal DTD subset says about the document: entities and attribute defaults.

mod attribute_value;
mod declarations;
mod identifiers;
mod parser;

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

pub use attribute_value::{Budget, collapse_spaces};

use crate::error::{Quoted, Result, error};
use crate::event::{Doctype, ExternalId};
use crate::limits::Limits;

#[derive(Debug)]
pub enum Entity {
    /// Its replacement text, padded.
    Internal(String),
    External(ExternalId),
    Unparsed,
}

#[derive(Debug, Default)]
pub struct AttributeList {
    /// For each attribute, whether its type is other than CDATA, and its index in `defaults`.
    pub declared: BTreeMap<String, (bool, Option<usize>)>,
    /// Name and value.
    pub defaults: Vec<(String, String)>,
}

#[derive(Debug, Default)]
pub struct Dtd {
    pub doctype: Doctype,
    /// The XML declaration has `standalone="yes"`.
    pub standalone: bool,
    pub entities: Vec<Entity>,
    /// Whether each entity is being expanded, to catch one that holds itself.
    pub is_open: Vec<bool>,
    pub attribute_lists: BTreeMap<String, AttributeList>,
    general: BTreeMap<String, usize>,
    parameter: BTreeMap<String, usize>,
    /// There is an external subset or a parameter entity reference.
    may_have_unread_declarations: bool,
    /// A parameter entity was not read, so later declarations do not count (section 5.1).
    is_skipping: bool,
    /// Bytes held, for the table limit.
    size: usize,
    spare_strings: Vec<String>,
}

impl Dtd {
    /// Forgets every declaration.
    pub fn clear(&mut self) {
        if self.size > 0 {
            self.entities.clear();
            self.is_open.clear();
            self.attribute_lists.clear();
            self.general.clear();
            self.parameter.clear();
        }
        (self.may_have_unread_declarations, self.is_skipping, self.size) = (false, false, 0);
    }

    /// For a DOCTYPE that has no internal subset, or before that is read.
    pub fn start_without_subset(&mut self, has_external_subset: bool) {
        self.clear();
        self.may_have_unread_declarations = has_external_subset;
    }

    pub fn declared(&self, name: &str) -> Option<&Entity> {
        self.general.get(name).map(|&index| &self.entities[index])
    }

    pub fn add_external(&mut self, name: &str, id: ExternalId, limits: &Limits) -> Result<()> {
        self.size += name.len() + id.public.iter().chain(&id.system).map(String::len).sum::<usize>();
        self.general.insert(name.into(), self.entities.len());
        self.entities.push(Entity::External(id));
        self.is_open.push(false);
        limits.check_table(self.size)
    }

    /// The index of a general entity, or `None` if it may be declared in something unread (WFC: Entity Declared).
    pub fn find(&self, name: &str) -> Result<Option<usize>> {
        match self.general.get(name) {
            Some(&index) if matches!(self.entities[index], Entity::Unparsed) => {
                Err(error!(Malformed, "the entity {} is not XML, so it cannot be referred to", Quoted(name)))
            }
            Some(&index) => Ok(Some(index)),
            None if self.may_have_unread_declarations && !self.standalone => Ok(None),
            None => Err(error!(Malformed, "the entity {} is not declared", Quoted(name))),
        }
    }

    /// Marks an entity as being expanded (WFC: No Recursion).
    pub fn open(is_open: &mut [bool], index: usize, name: &str) -> Result<()> {
        if core::mem::replace(&mut is_open[index], true) {
            return Err(error!(Malformed, "the entity {} refers to itself", Quoted(name)));
        }
        Ok(())
    }
}
