//! Which declarations count, and the names that they give to the string table (EXI appendix D).

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::components::Wildcard;
use super::documents::Globals;
use super::tree::{NodeId, Tree};
use crate::exi::schema::builder::Vocabulary;

/// Leaves out what can never occur. As in EXIficient, that takes in the groups that nothing refers to.
pub fn live_nodes(tree: &Tree, globals: &Globals<'_>) -> Vec<NodeId> {
    let roots = ["element", "attribute", "type"].into_iter().flat_map(|space| globals.all(space));
    let (mut unvisited, mut is_live): (Vec<_>, _) =
        (roots.map(|root| root.1).collect(), alloc::vec![false; tree.nodes.len()]);
    while let Some(id) = unvisited.pop() {
        let node = &tree.nodes[id];
        if node.get("maxOccurs") == Some("0")
            || node.get("use") == Some("prohibited")
            || core::mem::replace(&mut is_live[id], true)
        {
            continue;
        }
        unvisited.extend(&node.children);
        unvisited.extend(match node.tag.as_str() {
            "group" => globals.find(id, "ref", "group"),
            "attributeGroup" => globals.find(id, "ref", "attributeGroup"),
            _ => globals.find(id, "base", "type"),
        });
    }
    (0..tree.nodes.len()).filter(|&node| is_live[node]).collect()
}

pub fn vocabulary<'t>(tree: &'t Tree, live: &[NodeId]) -> Vocabulary<'t> {
    let mut vocabulary: Vocabulary<'t> =
        tree.documents.iter().map(|document| (&*document.target, Default::default())).collect();
    for &node in live {
        match (tree.nodes[node].tag.as_str(), tree.name(node)) {
            ("element" | "attribute" | "simpleType" | "complexType", Some((uri, local))) => {
                _ = vocabulary.entry(uri).or_default().1.insert(local)
            }
            ("any" | "anyAttribute", _) => {
                if let Wildcard::Only(uris) = Wildcard::of(tree, node) {
                    uris.into_iter().for_each(|uri| _ = vocabulary.entry(uri).or_default());
                }
            }
            _ => {}
        }
    }
    // A decoder makes up `ns1` and so on for the rest.
    let mut taken = BTreeSet::from(["xml", "xsi", "xsd"]);
    for (&uri, (prefix, _)) in &mut vocabulary {
        let is_made_up = |prefix: &str| prefix.strip_prefix("ns").is_some_and(|rest| rest.parse::<u32>().is_ok());
        *prefix = tree
            .prefixes
            .get(uri)
            .map(|own| own.as_str())
            .filter(|own| !is_made_up(own) && taken.insert(own))
            .unwrap_or("");
    }
    vocabulary
}
