use alloc::collections::VecDeque;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use xml_rs::attribute::OwnedAttribute;
use xml_rs::common::XmlVersion;
use xml_rs::name::OwnedName;
use xml_rs::namespace::NamespaceStack;
use xml_rs::reader::XmlEvent;

use crate::error::{Quoted, Result, error};
use crate::event::{Decoder, Event, Name, Value, chars};
use crate::io::Source;

/// A decoder's events, as an xml-rs reader that keeps comments would give them.
///
/// Text comes whole, and typed values come as text. xml-rs has no event for a reference to an unread entity, so
/// that is an error.
pub struct Events<'a> {
    decoder: &'a mut dyn Decoder,
    source: &'a mut dyn Source,
    state: Translation,
}

#[derive(Default)]
struct Translation {
    ready: VecDeque<XmlEvent>,
    text: String,
    bytes: Vec<u8>,
    open: Vec<OwnedName>,
    scopes: Option<NamespaceStack>,
    is_over: bool,
}

impl<'a> Events<'a> {
    /// The events of the document that `decoder` reads from `source`.
    pub fn new(decoder: &'a mut dyn Decoder, source: &'a mut dyn Source) -> Self {
        Self { decoder, source, state: Translation::default() }
    }
}

impl core::fmt::Debug for Events<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Events").finish_non_exhaustive()
    }
}

impl Iterator for Events<'_> {
    type Item = Result<XmlEvent>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.state.ready.is_empty() && !self.state.is_over {
            if let Err(error) = self.decoder.next_event(self.source).and_then(|event| self.state.add(event)) {
                self.state.is_over = error.kind() != crate::ErrorKind::NeedInput;
                return Some(Err(error.at(self.decoder.position())));
            }
        }
        self.state.ready.pop_front().map(Ok)
    }
}

impl Translation {
    fn add(&mut self, event: Option<Event<'_>>) -> Result<()> {
        if self.scopes.is_none() {
            let (encoding, standalone) = match event {
                Some(Event::Declaration { encoding, standalone, .. }) => (encoding, standalone),
                _ => (None, None),
            };
            let encoding = encoding.unwrap_or("UTF-8").into();
            self.ready.push_back(XmlEvent::StartDocument { version: XmlVersion::Version10, encoding, standalone });
        }
        let scopes = self.scopes.get_or_insert_with(NamespaceStack::default);
        if let Some(Event::Text(Value::Bytes(bytes))) = event {
            self.bytes.extend_from_slice(bytes);
            return Ok(());
        }
        self.text.push_str(&Value::Bytes(&core::mem::take(&mut self.bytes)).to_string());
        if !matches!(event, Some(Event::Text(_) | Event::EndCData)) && !self.text.is_empty() {
            let text = core::mem::take(&mut self.text);
            let is_space = chars::leading_space(&text) == text.len();
            self.ready.push_back(if is_space { XmlEvent::Whitespace(text) } else { XmlEvent::Characters(text) });
        }
        self.is_over = event.is_none();
        self.ready.extend(match event {
            None => Some(XmlEvent::EndDocument),
            Some(Event::Fragment | Event::Declaration { .. } | Event::StartCData) => None,
            Some(Event::Text(value)) => {
                self.text.push_str(&value.to_string());
                None
            }
            Some(Event::EndCData) => Some(XmlEvent::CData(core::mem::take(&mut self.text))),
            Some(Event::Doctype(doctype)) => Some(XmlEvent::Doctype { syntax: crate::xml::doctype_text(doctype)? }),
            Some(Event::Start(element)) => {
                scopes.push_empty();
                element.namespaces().for_each(|namespace| _ = scopes.put(namespace.prefix, namespace.uri));
                let attributes =
                    element.attributes().map(|given| OwnedAttribute::new(to_name(given.name), given.value.to_string()));
                self.open.push(to_name(element.name()));
                Some(XmlEvent::StartElement {
                    name: to_name(element.name()),
                    attributes: attributes.collect(),
                    namespace: scopes.squash(),
                })
            }
            Some(Event::End) => {
                scopes.try_pop();
                self.open.pop().map(|name| XmlEvent::EndElement { name })
            }
            Some(Event::Comment(text)) => Some(XmlEvent::Comment(text.into())),
            Some(Event::Instruction { target, data }) => {
                Some(XmlEvent::ProcessingInstruction { name: target.into(), data: some(data) })
            }
            Some(Event::EntityReference { name, .. }) => {
                return Err(error!(
                    Unsupported,
                    "xml-rs has no event for a reference to the unread entity {}",
                    Quoted(name)
                ));
            }
        });
        Ok(())
    }
}

fn some(text: &str) -> Option<String> {
    (!text.is_empty()).then(|| text.into())
}

fn to_name(name: &Name) -> OwnedName {
    OwnedName { local_name: name.local().into(), namespace: some(name.namespace()), prefix: some(name.prefix()) }
}
