//! What is remembered of a name, so that the dictionary is searched once.

use crate::dict::tables::{Kind, Tables};
use crate::event::{Element, Value};
use crate::wbxml::context::{Candidates, Frame};

/// What is known of an element's name.
#[derive(Clone, Copy, Debug, Default)]
pub struct TagName {
    pub candidates: Candidates,
    /// How it was last written, if that took only its token.
    pub precedent: Option<Precedent>,
}

/// The same name takes the same token again, on the same page and under the same namespaces.
#[derive(Clone, Copy, Debug)]
pub struct Precedent {
    pub scope_version: u64,
    pub page: u8,
    pub token: u8,
    pub frame: Frame,
}

/// What the dictionary has for an attribute's name.
#[derive(Clone, Copy, Debug, Default)]
pub struct AttributeName {
    /// Its part of the attribute keys.
    pub start: u32,
    pub end: u32,
    /// The page and token, if there is just one and it has no prefix.
    pub only_token: Option<(u8, u8)>,
    pub kind: Kind,
    pub has_condition: bool,
}

impl AttributeName {
    #[inline(never)]
    pub fn of(tables: &Tables, name: &str) -> Self {
        let keys = tables.attribute_keys_of(name);
        let first = tables.attribute_keys[keys.clone()].first().map(|key| &tables.attributes[key.1 as usize]);
        Self {
            start: keys.start as u32,
            end: keys.end as u32,
            only_token: first
                .filter(|only| keys.len() == 1 && only.prefix.is_empty())
                .map(|only| (only.page, only.token)),
            kind: first.map_or(Kind::Text, |first| first.kind),
            has_condition: first.is_some_and(|first| !first.condition.0.is_empty()),
        }
    }

    #[cold]
    pub fn condition_holds(self, tables: &Tables, element: &Element<'_>) -> bool {
        let (other, wanted) = tables.attributes[tables.attribute_keys[self.start as usize].1 as usize].condition;
        element
            .attributes()
            .any(|given| given.name.qualified() == tables.str(other) && given.value == Value::Text(tables.str(wanted)))
    }
}
