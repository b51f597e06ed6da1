//! Sorts what an element has among the fields of a struct, or into the entries of a map.

use alloc::borrow::Cow;
use alloc::collections::BTreeMap;
use alloc::format;
use alloc::vec::Vec;

use super::field::{self, TEXT, VALUE};
use super::tree::{Kind, Tree};
use crate::event::scope::declared_prefix;

pub struct Entry<'a> {
    pub key: Cow<'a, str>,
    /// At least one, in document order.
    pub nodes: Vec<u32>,
}

fn is_space(tree: &Tree, node: u32) -> bool {
    let Kind::Text(value, false) = tree.kind(node) else { return false };
    tree.store.value(value, "").as_text().is_some_and(|text| text.trim_ascii_start().is_empty())
}

/// Elements, and text that is more than white space.
pub fn content(tree: &Tree, element: u32) -> impl Iterator<Item = u32> {
    let is_content =
        |&node: &u32| matches!(tree.kind(node), Kind::Element(_) | Kind::Text(..)) && !is_space(tree, node);
    tree.children(element).filter(is_content)
}

/// One entry for each key that the element has something for. What fits none of `keys` goes by its local name.
pub fn entries<'a>(tree: &'a Tree, element: u32, keys: &'static [&'static str]) -> Vec<Entry<'a>> {
    let known = |key| keys.contains(&key).then_some(key);
    let (text, value) = (known(TEXT), known(VALUE));
    let keeps_space = text.is_some() && !tree.children(element).any(|child| tree.is_element(child));
    let key_of = |node| -> Option<Cow<'a, str>> {
        let fitting = |name, is_attribute| field::best_fit(keys, name, is_attribute).map(|index| keys[index]);
        Some(match (tree.kind(node), tree.name(node)) {
            (Kind::Element(_), Some(name)) => fitting(name, false).or(value).unwrap_or(name.local()).into(),
            (_, Some(name)) => fitting(name, true).map_or_else(
                || format!("@{}", if name.prefix() == "xml" { name.qualified() } else { name.local() }).into(),
                Cow::from,
            ),
            (Kind::Declaration(prefix, _), _) => {
                let prefix = Some(&tree.store.text[prefix.range()]);
                (*keys.iter().find(|key| key.strip_prefix('@').and_then(declared_prefix) == prefix)?).into()
            }
            _ if is_space(tree, node) && !keeps_space => return None,
            _ => text.or(value).unwrap_or(TEXT).into(),
        })
    };
    let (mut entries, mut places) = (Vec::<Entry<'a>>::new(), BTreeMap::new());
    for (node, key) in tree.children(element).filter_map(|node| Some((node, key_of(node)?))) {
        let place = match entries.last() {
            Some(last) if last.key == key => entries.len() - 1,
            _ => *places.entry(key.clone()).or_insert(entries.len()),
        };
        if place == entries.len() {
            entries.push(Entry { key, nodes: Vec::new() });
        }
        entries[place].nodes.push(node);
    }
    let has_default = tree.name(element).is_some_and(|name| !name.has_prefix() && !name.namespace().is_empty());
    if has_default && known("@xmlns").is_some_and(|key| !places.contains_key(key)) {
        entries.push(Entry { key: "@xmlns".into(), nodes: [element].into() });
    }
    entries
}
