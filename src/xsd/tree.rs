//! Schema documents as trees of the elements that matter.

use alloc::collections::BTreeMap;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;

use crate::error::{Error, ErrorKind, Quoted, Result};
use crate::event::scope::Scope;
use crate::event::{Decoder, Element, Event, chars};
use crate::exi::schema::XSD_NAMESPACE;
use crate::limits::Limits;
use crate::xml;

pub type NodeId = usize;
/// A namespace and a local name.
pub type QName<'a> = (&'a str, &'a str);

/// The attributes whose values are qualified names.
const REFERENCES: [&str; 5] = ["type", "ref", "base", "itemType", "substitutionGroup"];

#[derive(Debug)]
pub struct Node {
    pub tag: String,
    attributes: Vec<(String, String)>,
    /// An attribute, with the namespace and local name that it gives.
    references: Vec<(&'static str, String, String)>,
    pub children: Vec<NodeId>,
    pub parent: Option<NodeId>,
    pub document: usize,
    /// Its number among the elements of its document, by which its line is found if there is an error.
    ordinal: usize,
}

#[derive(Debug)]
pub struct Document {
    pub location: String,
    bytes: Vec<u8>,
    pub target: String,
    pub root: NodeId,
}

#[derive(Debug, Default)]
pub struct Tree {
    pub nodes: Vec<Node>,
    pub documents: Vec<Document>,
    /// For each namespace, the first prefix that the authors gave it.
    pub prefixes: BTreeMap<String, String>,
    size: usize,
}

impl Node {
    pub fn raw(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|attribute| attribute.0 == name).map(|attribute| attribute.1.as_str())
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.raw(name).map(str::trim_ascii)
    }

    pub fn flag(&self, name: &str) -> Option<bool> {
        self.get(name).map(|value| matches!(value, "true" | "1"))
    }

    pub fn reference(&self, name: &str) -> Option<QName<'_>> {
        self.references.iter().find(|reference| reference.0 == name).map(|found| (found.1.as_str(), found.2.as_str()))
    }
}

fn reader(limits: &Limits) -> xml::Decoder {
    xml::Decoder::new(xml::Options { limits: *limits, allow_leading_space: true, ..xml::Options::default() })
}

impl Tree {
    /// An included document that has no namespace takes `inherited` (XML Schema part 1, section 4.2.1).
    pub fn parse(&mut self, location: &str, bytes: Vec<u8>, inherited: &str, limits: &Limits) -> Result<usize> {
        let (mut reader, root, document) = (reader(limits), self.nodes.len(), self.documents.len());
        if let Err(error) = self.read(&mut reader, &bytes, inherited, limits) {
            let kind = if error.kind() == ErrorKind::Limit { ErrorKind::Limit } else { ErrorKind::Schema };
            return Err(Error::new(kind, format_args!("{location}: {}", error.at(reader.position()))));
        }
        let target = self.nodes[root].get("targetNamespace").unwrap_or(inherited).into();
        self.documents.push(Document { location: location.into(), bytes, target, root });
        Ok(document)
    }

    fn read(&mut self, reader: &mut xml::Decoder, mut bytes: &[u8], inherited: &str, limits: &Limits) -> Result<()> {
        // For each open element, its node if it has one.
        let (mut open, mut scope, mut ordinal, mut absent) = (Vec::<Option<NodeId>>::new(), Scope::default(), 0, "");
        let mut target_length = 0;
        while let Some(event) = reader.next_event(&mut bytes)? {
            let Event::Start(element) = event else {
                if event == Event::End {
                    scope.close(open.len());
                    open.pop();
                }
                continue;
            };
            ordinal += 1;
            for namespace in element.namespaces() {
                scope.bind(open.len() + 1, namespace, limits)?;
                if !namespace.prefix.is_empty() && !self.prefixes.contains_key(namespace.uri) {
                    self.prefixes.insert(namespace.uri.into(), namespace.prefix.into());
                }
            }
            let name = element.name();
            if open.is_empty() {
                if !name.is(XSD_NAMESPACE, "schema") {
                    return Err(Error::new(
                        ErrorKind::Schema,
                        format_args!("this is not an XML Schema: its root is {name:?}"),
                    ));
                }
                absent = element.attribute("", "targetNamespace").map_or(inherited, |_| "");
            }
            let is_wanted =
                name.namespace() == XSD_NAMESPACE && name.local() != "annotation" && open.last() != Some(&None);
            let node = is_wanted.then(|| self.add(&element, open.last().copied().flatten(), ordinal, &scope, absent));
            let node = node.transpose()?;
            // Each reference holds its namespace, and each name is compared by its own.
            if let Some(node) = node.map(|node| &self.nodes[node]) {
                if open.is_empty() {
                    target_length = node.get("targetNamespace").unwrap_or(inherited).len();
                }
                self.size += size_of::<Node>()
                    + target_length
                    + node.references.iter().map(|found| found.1.len()).sum::<usize>();
            }
            open.push(node);
            limits.check_table(self.size)?;
        }
        Ok(())
    }

    fn add(
        &mut self,
        element: &Element<'_>,
        parent: Option<NodeId>,
        ordinal: usize,
        scope: &Scope,
        absent: &str,
    ) -> Result<NodeId> {
        let (mut attributes, mut references) = (Vec::new(), Vec::new());
        for attribute in element.attributes().filter(|attribute| !attribute.name.has_prefix()) {
            let (name, value) = (attribute.name.local(), attribute.value.to_string());
            let fault = |what| Err(Error::new(ErrorKind::Schema, format_args!("{} {what}", Quoted(&value))));
            if let Some(&name) = REFERENCES.iter().find(|&&known| known == name) {
                let (prefix, local) = value.trim_ascii().split_once(':').unwrap_or(("", value.trim_ascii()));
                let Some(uri) = scope.resolve(prefix) else { return fault("has a prefix that is not declared") };
                references.push((name, if uri.is_empty() { absent } else { uri }.into(), local.into()));
            } else if name == "name" && !chars::is_ncname(value.trim_ascii()) {
                return fault("is not a legal name");
            } else {
                attributes.push((name.into(), value));
            }
        }
        let (id, tag, document) = (self.nodes.len(), element.name().local().into(), self.documents.len());
        self.nodes.push(Node { tag, attributes, references, children: Vec::new(), parent, document, ordinal });
        parent.into_iter().for_each(|parent| self.nodes[parent].children.push(id));
        Ok(id)
    }

    pub fn document(&self, node: NodeId) -> &Document {
        &self.documents[self.nodes[node].document]
    }

    pub fn children<'a>(&'a self, node: NodeId, tags: &'a [&str]) -> impl Iterator<Item = NodeId> + 'a {
        self.nodes[node].children.iter().copied().filter(|&child| tags.contains(&self.nodes[child].tag.as_str()))
    }

    pub fn child(&self, node: NodeId, tags: &[&str]) -> Option<NodeId> {
        self.children(node, tags).next()
    }

    pub fn is_global(&self, node: NodeId) -> bool {
        self.nodes[node].parent.is_some_and(|parent| matches!(self.nodes[parent].tag.as_str(), "schema" | "redefine"))
    }

    /// The name that a declaration or definition gives.
    pub fn name(&self, node: NodeId) -> Option<QName<'_>> {
        let (own, document) = (&self.nodes[node], self.document(node));
        let default = if own.tag == "element" { "elementFormDefault" } else { "attributeFormDefault" };
        let is_qualified =
            self.is_global(node) || own.get("form").or(self.nodes[document.root].get(default)) == Some("qualified");
        Some((if is_qualified { &document.target } else { "" }, own.get("name")?))
    }

    /// Gives an error the file and line of `node`.
    #[cold]
    pub fn place(&self, node: NodeId, error: &Error) -> Error {
        let document = self.document(node);
        let (mut reader, mut bytes, mut ordinal) = (reader(&Limits::default()), &document.bytes[..], 0);
        let mut line = None;
        while ordinal < self.nodes[node].ordinal {
            line = reader.position().line_column.filter(|_| ordinal + 1 == self.nodes[node].ordinal && ordinal > 0);
            let Ok(Some(event)) = reader.next_event(&mut bytes) else { break };
            ordinal += usize::from(matches!(event, Event::Start(_)));
        }
        let (line, _) = line.or(reader.position().line_column).unwrap_or_default();
        Error::new(error.kind(), format_args!("{}: line {line}: {}", document.location, error.message()))
    }

    #[cold]
    pub fn fault(&self, node: NodeId, message: impl Display) -> Error {
        self.place(node, &Error::new(ErrorKind::Schema, message))
    }
}
