//! Follows includes, imports and redefinitions, and finds components by name (XML Schema part 1, section 4.2).

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::vec::Vec;

use super::tree::{NodeId, QName, Tree};
use crate::error::{Quoted, Result, error};
use crate::exi::schema::XSD_NAMESPACE;
use crate::limits::Limits;

const MOST_DOCUMENTS: usize = 5_000;

/// Where `reference`, in the document at `base`, is looked for.
fn resolve(base: &str, reference: &str) -> String {
    let reference = reference.strip_prefix("file://").unwrap_or(reference).replace("%20", " ").replace('\\', "/");
    let is_remote = reference.contains("://") || reference.starts_with("urn:") || reference.starts_with("//");
    let reference = if is_remote { reference.rsplit(['/', ':']).next().unwrap_or_default() } else { &reference };
    let mut parts: Vec<_> = base.split('/').filter(|_| !reference.starts_with('/')).collect();
    parts.pop();
    for part in reference.split('/') {
        match (part, parts.last()) {
            (".", _) | ("", Some(_)) => {}
            ("..", Some(&last)) if !matches!(last, "" | "." | "..") => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}

pub fn load(location: &str, open: &mut dyn FnMut(&str) -> Result<Vec<u8>>, limits: &Limits) -> Result<Tree> {
    let bytes = open(location).map_err(|error| error!(Schema, "{location}: {}", error.message()))?;
    let (mut tree, mut size, mut missing) = (Tree::default(), bytes.len(), Vec::new());
    limits.check_table(size)?;
    tree.parse(location, bytes, "", limits)?;
    let mut seen = BTreeSet::from([(String::from(location), tree.documents[0].target.clone())]);
    for document in 0.. {
        let Some(root) = tree.documents.get(document).map(|document| document.root) else { break };
        for node in tree.children(root, &["include", "import", "redefine"]).collect::<Vec<_>>() {
            let (own, is_import) = (&tree.nodes[node], tree.nodes[node].tag == "import");
            let namespace =
                String::from(if is_import { own.get("namespace").unwrap_or("") } else { &tree.document(node).target });
            let Some(reference) = own.get("schemaLocation").filter(|_| namespace != XSD_NAMESPACE) else { continue };
            let location = resolve(&tree.document(node).location, reference);
            if !seen.insert((location.clone(), namespace.clone())) {
                continue;
            } else if seen.len() > MOST_DOCUMENTS {
                return Err(tree.fault(node, format_args!("the schema has more than {MOST_DOCUMENTS} documents")));
            }
            let bytes = match open(&location) {
                Ok(bytes) => bytes,
                Err(error) => {
                    let (reference, cause) = (reference.escape_debug(), error.message());
                    let error = error!(
                        Schema,
                        "`{reference}` is missing: it was looked for as {location} ({cause}), and nothing is fetched"
                    );
                    missing.push((node, is_import.then_some(namespace), error));
                    continue;
                }
            };
            size += bytes.len();
            limits.check_table(size).map_err(|error| tree.place(node, &error))?;
            let added = tree.parse(&location, bytes, if is_import { "" } else { &namespace }, limits)?;
            if tree.documents[added].target != namespace {
                let found = Quoted(&tree.documents[added].target);
                return Err(
                    tree.fault(node, format_args!("{location} has the namespace {found}, not {}", Quoted(&namespace)))
                );
            }
        }
    }
    // An import is only a hint, if the namespace has come from somewhere else.
    let is_loaded = |namespace: &String| tree.documents.iter().any(|document| document.target == *namespace);
    match missing.iter().find(|entry| !entry.1.as_ref().is_some_and(is_loaded)) {
        Some((node, _, error)) => Err(tree.place(*node, error)),
        None => Ok(tree),
    }
}

/// Names are looked up apart for each of these.
fn symbol_space(tag: &str) -> Option<&'static str> {
    let tag = if matches!(tag, "simpleType" | "complexType") { "type" } else { tag };
    ["type", "element", "attribute", "group", "attributeGroup"].into_iter().find(|&space| space == tag)
}

/// The global components.
pub struct Globals<'t> {
    tree: &'t Tree,
    by_name: BTreeMap<(&'static str, QName<'t>), NodeId>,
    /// For each redefinition, what it takes the place of.
    originals: BTreeMap<NodeId, NodeId>,
}

impl<'t> Globals<'t> {
    pub fn new(tree: &'t Tree) -> Self {
        let (mut by_name, mut originals) = (BTreeMap::new(), BTreeMap::new());
        let components = |parent: NodeId| {
            let key = |&node: &NodeId| Some(((symbol_space(&tree.nodes[node].tag)?, tree.name(node)?), node));
            tree.nodes[parent].children.iter().filter_map(key)
        };
        for (key, node) in tree.documents.iter().flat_map(|document| components(document.root)) {
            by_name.entry(key).or_insert(node);
        }
        let redefinitions =
            tree.documents.iter().rev().flat_map(|document| tree.children(document.root, &["redefine"]));
        for (key, node) in redefinitions.flat_map(components) {
            originals.extend(by_name.insert(key, node).map(|original| (node, original)));
        }
        Self { tree, by_name, originals }
    }

    pub fn all(&self, space: &'static str) -> Vec<(QName<'t>, NodeId)> {
        self.by_name.iter().filter(|entry| entry.0.0 == space).map(|(key, &node)| (key.1, node)).collect()
    }

    /// What the attribute of `node` refers to, if it has that attribute.
    pub fn follow(&self, node: NodeId, attribute: &str, space: &'static str) -> Result<Option<NodeId>> {
        let Some((uri, local)) = self.tree.nodes[node].reference(attribute) else { return Ok(None) };
        let missing =
            || self.tree.fault(node, format_args!("the {space} `{}` is not defined", crate::exi::Expanded(uri, local)));
        self.find(node, attribute, space).map(Some).ok_or_else(missing)
    }

    pub fn find(&self, node: NodeId, attribute: &str, space: &'static str) -> Option<NodeId> {
        let (tree, name) = (self.tree, self.tree.nodes[node].reference(attribute)?);
        // In a redefinition, its own name as a base or group means the original.
        if !self.originals.is_empty()
            && matches!(attribute, "base" | "ref")
            && let Some(top) =
                core::iter::successors(Some(node), |&node| tree.nodes[node].parent).find(|&node| tree.is_global(node))
            && let Some(&original) = self.originals.get(&top)
            && (symbol_space(&tree.nodes[top].tag), tree.name(top)) == (Some(space), Some(name))
        {
            return Some(original);
        }
        self.by_name.get(&(space, name)).copied()
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn locations_resolve_to_local_paths() {
        for (base, reference, path) in [
            ("a/b/c.xsd", "../d/./e%20f.xsd", "a/d/e f.xsd"),
            ("/a/c.xsd", "http://example.org/2002/sig.xsd", "/a/sig.xsd"),
            ("c.xsd", "../../d.xsd", "../../d.xsd"),
            ("a/c.xsd", "file:///d.xsd", "/d.xsd"),
        ] {
            assert_eq!(super::resolve(base, reference), path);
        }
    }
}
