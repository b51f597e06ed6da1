//! What the name of a field, type or variant says.

use crate::event::Name;

pub const TEXT: &str = "$text";
pub const VALUE: &str = "$value";

/// `local` or `prefix:local`, perhaps after `{namespace}`, perhaps after `@`.
#[derive(Clone, Copy, Debug)]
pub struct Field<'a> {
    pub is_attribute: bool,
    pub namespace: Option<&'a str>,
    pub qualified: &'a str,
    pub prefix: &'a str,
    pub local: &'a str,
}

impl<'a> Field<'a> {
    pub fn parse(key: &'a str) -> Self {
        let name = key.strip_prefix('@').unwrap_or(key);
        let braced = name.strip_prefix('{').and_then(|rest| rest.rsplit_once('}'));
        let qualified = braced.map_or(name, |parts| parts.1);
        let (prefix, local) = qualified.split_once(':').unwrap_or(("", qualified));
        Self { is_attribute: name.len() < key.len(), namespace: braced.map(|parts| parts.0), qualified, prefix, local }
    }

    /// How well `name` fits, if it does. A prefix is the sender's choice, so it only decides between two fields.
    fn fit(&self, name: &Name, is_attribute: bool) -> Option<u8> {
        (self.local == name.local() && self.is_attribute == is_attribute && self.prefix != "xmlns").then_some(())?;
        match self.namespace {
            Some(namespace) => (namespace == name.namespace()).then_some(2),
            None => Some((self.prefix == name.prefix()).into()),
        }
    }
}

/// The index of the key that fits `name` best.
pub fn best_fit(keys: &[&str], name: &Name, is_attribute: bool) -> Option<usize> {
    let candidates = keys.iter().enumerate().rev().filter(|(_, key)| key.ends_with(name.local()));
    let fits = candidates.filter_map(|(index, key)| Some((index, Field::parse(key).fit(name, is_attribute)?)));
    fits.max_by_key(|fit| fit.1).map(|fit| fit.0)
}
