use alloc::collections::BTreeMap;
use alloc::string::ToString;
use alloc::vec::Vec;

use xml_rs::common::Position as _;
use xml_rs::name::OwnedName;
use xml_rs::reader::XmlEvent;

use crate::error::{Position, Result, error};
use crate::event::{Attribute, Decoder as _, Element, Encoder, Event, Name, Namespace};
use crate::io::{Feed, Sink};
use crate::xml::Decoder;

/// Writes the document that xml-rs `events` make, and returns its size.
///
/// # Errors
/// Those of the encoder, and those among the events, which have a line and column but no offset.
pub fn encode(
    events: impl IntoIterator<Item = xml_rs::reader::Result<XmlEvent>>,
    encoder: &mut dyn Encoder,
    sink: &mut dyn Sink,
) -> Result<u64> {
    // xml-rs gives every namespace in scope with every element; the declarations are what has changed.
    let mut scopes = alloc::vec![xml_rs::namespace::NamespaceStack::default().squash().0];
    let mut write = |event: Event<'_>| encoder.write_event(&event, sink);
    for event in events {
        let event = event.map_err(|fault| {
            let line_column = Some((fault.position().row + 1, fault.position().column + 1));
            error!(Malformed, "{fault}").at(Position { offset: 0, line_column })
        })?;
        match event {
            XmlEvent::StartDocument { version, encoding, standalone } => {
                write(Event::Declaration { version: &version.to_string(), encoding: Some(&encoding), standalone })?;
            }
            XmlEvent::Doctype { syntax } => {
                let mut reader = Decoder::default();
                let doctype = reader.next_event(&mut Feed::new(syntax.as_bytes())).ok().flatten();
                write(doctype.ok_or_else(|| error!(Malformed, "the DOCTYPE is not well-formed"))?)?;
            }
            XmlEvent::StartElement { name, attributes, namespace } => {
                let outer = scopes.last();
                let is_new = |(prefix, uri): &(&alloc::string::String, _)| {
                    outer.and_then(|outer: &BTreeMap<_, _>| outer.get(*prefix)) != Some(*uri)
                };
                let declared: Vec<_> =
                    namespace.0.iter().filter(is_new).map(|(prefix, uri)| Namespace { prefix, uri }).collect();
                let names = attributes.iter().map(|attribute| to_name(&attribute.name)).collect::<Result<Vec<_>>>()?;
                let attributes: Vec<_> = names
                    .iter()
                    .zip(&attributes)
                    .map(|(name, given)| Attribute::new(name, given.value.as_str()))
                    .collect();
                write(Event::Start(Element::with(&to_name(&name)?, &declared, &attributes)))?;
                scopes.push(namespace.0);
            }
            XmlEvent::EndElement { .. } => {
                scopes.pop();
                write(Event::End)?;
            }
            XmlEvent::CData(text) => {
                [Event::StartCData, Event::text(&text), Event::EndCData].into_iter().try_for_each(&mut write)?
            }
            XmlEvent::Whitespace(_) if scopes.len() <= 1 => {}
            XmlEvent::Characters(text) | XmlEvent::Whitespace(text) => write(Event::text(&text))?,
            XmlEvent::Comment(text) => write(Event::Comment(&text))?,
            XmlEvent::ProcessingInstruction { name, data } => {
                write(Event::Instruction { target: &name, data: data.as_deref().unwrap_or_default() })?;
            }
            XmlEvent::EndDocument => break,
        }
    }
    encoder.finish(sink)
}

fn to_name(name: &OwnedName) -> Result<Name> {
    Name::new(name.namespace_ref().unwrap_or_default(), &name.borrow().to_repr())
}
