//! Documents as another parser sees them, in a form that can be adjusted and compared.

use xml_rs::reader::{ParserConfig, XmlEvent};

#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    /// Attributes are sorted by name.
    Start {
        namespace: String,
        name: String,
        attributes: Vec<(String, String)>,
    },
    End,
    Text(String),
    Instruction(String, Option<String>),
}

pub fn parse(xml: &[u8]) -> Result<Vec<Node>, xml_rs::reader::Error> {
    let config = ParserConfig::new().cdata_to_characters(true).whitespace_to_characters(true).coalesce_characters(true);
    let mut nodes = Vec::new();
    for event in config.create_reader(xml) {
        match (event?, nodes.last_mut()) {
            (XmlEvent::Characters(more), Some(Node::Text(text))) => text.push_str(&more),
            (XmlEvent::Characters(text), _) => nodes.push(Node::Text(text)),
            (XmlEvent::StartElement { name, attributes, .. }, _) => {
                let mut attributes: Vec<_> =
                    attributes.into_iter().map(|given| (given.name.borrow().to_repr(), given.value)).collect();
                attributes.sort();
                nodes.push(Node::Start {
                    namespace: name.namespace.unwrap_or_default(),
                    name: name.local_name,
                    attributes,
                });
            }
            (XmlEvent::EndElement { .. }, _) => nodes.push(Node::End),
            (XmlEvent::ProcessingInstruction { name, data }, _) => nodes.push(Node::Instruction(name, data)),
            _ => {}
        }
    }
    Ok(nodes)
}

/// Applies `change` to every text and attribute value, and drops the texts that end up empty.
pub fn map_text(mut nodes: Vec<Node>, change: impl Fn(&str) -> String) -> Vec<Node> {
    for node in &mut nodes {
        match node {
            Node::Text(text) => *text = change(text),
            Node::Start { attributes, .. } => {
                attributes.iter_mut().for_each(|attribute| attribute.1 = change(&attribute.1))
            }
            _ => {}
        }
    }
    nodes.retain(|node| *node != Node::Text(String::new()));
    nodes
}
