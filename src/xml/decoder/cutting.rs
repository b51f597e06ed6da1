//! What pack must know of the place where the reader has stopped, to start a block there.

use alloc::vec::Vec;

use super::{Decoder, State};
use crate::xml::dtd::Entity;

impl Decoder {
    pub(crate) fn open_names(&self) -> Vec<Vec<u8>> {
        self.open.all().map(Vec::from).collect()
    }

    pub(crate) fn is_in_cdata(&self) -> bool {
        State::CData == if self.state == State::Hungry { self.resume } else { self.state }
    }

    pub(crate) fn has_entities(&self) -> bool {
        !self.dtd.entities.is_empty()
    }

    /// Whether there may be elements or attributes that the text does not show.
    pub(crate) fn dtd_adds_nodes(&self) -> bool {
        self.dtd.entities.iter().any(|entity| matches!(entity, Entity::Internal(text) if text.contains('<')))
            || self.dtd.attribute_lists.values().any(|list| !list.defaults.is_empty())
    }
}
