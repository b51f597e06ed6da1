//! A decoded message. It is held whole, so that the items of a list need not stand together.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;

use crate::error::{Quoted, Result, error};
use crate::event::name_cache::NameCache;
use crate::event::stored::{Span, Stored};
use crate::event::tag_buffer::TagBuffer;
use crate::event::{Decoder, Element, Event, Name, Typing, Value};
use crate::limits::Limits;

/// A name is an index into [`Tree::names`].
#[derive(Clone, Copy, Debug)]
pub enum Kind {
    Element(u32),
    Attribute(u32, Stored),
    /// A prefix and its namespace.
    Declaration(Span, Stored),
    /// All that stands between two tags, and whether that was binary data which happen to be text.
    Text(Stored, bool),
}

#[derive(Clone, Copy, Debug)]
struct Node {
    kind: Kind,
    /// The index after the last node inside it.
    end: u32,
}

/// The nodes are in document order. The first stands for the document.
#[derive(Debug, Default)]
pub struct Tree {
    nodes: Vec<Node>,
    pub names: Vec<Name>,
    pub store: TagBuffer,
    /// Otherwise an encoder may have taken any text for hexadecimal, base64 too.
    pub has_declared_hex: bool,
}

#[derive(Default)]
struct Builder {
    tree: Tree,
    open: Vec<usize>,
    /// The text since the last tag.
    pieces: Vec<(Stored, bool)>,
    by_identity: NameCache<u32>,
    by_spelling: BTreeMap<String, u32>,
    name_bytes: usize,
}

impl Builder {
    fn add(&mut self, kind: Kind) {
        self.tree.nodes.push(Node { kind, end: self.tree.nodes.len() as u32 + 1 });
    }

    fn name(&mut self, name: &Name) -> u32 {
        self.by_identity.get(name).unwrap_or_else(|| {
            let index = *self.by_spelling.entry(format!("{name:?}")).or_insert_with_key(|spelling| {
                self.name_bytes += 2 * spelling.len() + size_of::<Name>();
                self.tree.names.push(name.clone());
                self.tree.names.len() as u32 - 1
            });
            self.by_identity.insert(name, index);
            index
        })
    }

    fn start(&mut self, element: &Element<'_>) {
        self.end_text();
        self.open.push(self.tree.nodes.len());
        let name = self.name(element.name());
        self.add(Kind::Element(name));
        for namespace in element.namespaces() {
            let store = &mut self.tree.store;
            store.text.push_str(namespace.prefix);
            let prefix = Span::new(store.text.len() - namespace.prefix.len(), store.text.len());
            let uri = store.store(namespace.uri);
            self.add(Kind::Declaration(prefix, uri));
        }
        for attribute in element.attributes() {
            let (name, value) = (self.name(attribute.name), self.tree.store.keep(attribute.value));
            self.add(Kind::Attribute(name, value));
        }
    }

    fn end(&mut self) {
        self.end_text();
        let end = self.tree.nodes.len() as u32;
        self.open.pop().into_iter().for_each(|element| self.tree.nodes[element].end = end);
    }

    /// Pieces of one kind lie side by side in the store.
    fn piece(&mut self, value: Stored, is_opaque: bool) {
        match (self.pieces.last_mut(), value) {
            (Some((Stored::Text(last), was_opaque)), Stored::Text(next)) if *was_opaque == is_opaque => {
                last.end = next.end;
            }
            (Some((Stored::Bytes(last), _)), Stored::Bytes(next)) => last.end = next.end,
            _ => self.pieces.push((value, is_opaque)),
        }
    }

    fn end_text(&mut self) {
        let store = &mut self.tree.store;
        let (value, is_opaque) = match self.pieces[..] {
            [] => return,
            [only] => only,
            ref pieces => {
                let as_bytes = |&(piece, is_opaque)| match store.value(piece, "") {
                    Value::Bytes(bytes) => Some(bytes),
                    Value::Text(text) if is_opaque => Some(text.as_bytes()),
                    _ => None,
                };
                match pieces.iter().map(as_bytes).collect::<Option<Vec<_>>>().map(|parts| parts.concat()) {
                    Some(bytes) => (store.keep(Value::Bytes(&bytes)), false),
                    None => {
                        let mut text = String::new();
                        pieces.iter().for_each(|piece| _ = write!(text, "{}", store.value(piece.0, "")));
                        (store.store(&text), false)
                    }
                }
            }
        };
        self.pieces.clear();
        self.add(Kind::Text(value, is_opaque));
    }

    fn size(&self) -> usize {
        let Tree { nodes, store, .. } = &self.tree;
        size_of_val(&nodes[..]) + store.text.len() + store.bytes.len() + store.typed.size() + self.name_bytes
    }
}

impl Tree {
    /// Reads the document, or stops once it has the node `last`.
    pub fn read(mut bytes: &[u8], decoder: &mut dyn Decoder, last: usize) -> Result<Self> {
        let mut builder = Builder { open: [0].into(), ..Builder::default() };
        builder.add(Kind::Text(Stored::default(), false));
        decoder.reset();
        let limits = Limits { max_retained: decoder.limits().max_retained.min(1 << 30), ..Limits::LOOSEST };
        while builder.tree.nodes.len() + usize::from(!builder.pieces.is_empty()) <= last
            && let Some(event) = decoder.next_event(&mut bytes)?
        {
            match event {
                Event::Start(element) => builder.start(&element),
                Event::End => builder.end(),
                Event::Text(value) => {
                    let value = builder.tree.store.keep(value);
                    builder.piece(value, matches!(decoder.typing(), Typing::Opaque(_)));
                }
                Event::EntityReference { name, .. } => {
                    let error = error!(Unsupported, "the text of the entity {} is not known", Quoted(name));
                    return Err(error.at(decoder.position()));
                }
                _ => {}
            }
            limits.check_retained(builder.size()).map_err(|error| error.at(decoder.position()))?;
        }
        builder.end();
        Ok(Self { has_declared_hex: decoder.typing() == Typing::Hex, ..builder.tree })
    }

    pub fn kind(&self, node: u32) -> Kind {
        self.nodes[node as usize].kind
    }

    /// Declarations, attributes and content.
    pub fn children(&self, node: u32) -> impl Iterator<Item = u32> + Clone {
        let end = self.nodes[node as usize].end;
        let within = move |child: u32| (child < end).then_some(child);
        core::iter::successors(within(node + 1), move |&child| within(self.nodes[child as usize].end))
    }

    /// That of an element or attribute.
    pub fn name(&self, node: u32) -> Option<&Name> {
        let (Kind::Element(name) | Kind::Attribute(name, _)) = self.kind(node) else { return None };
        Some(&self.names[name as usize])
    }

    pub fn is_element(&self, node: u32) -> bool {
        matches!(self.kind(node), Kind::Element(_))
    }

    /// Such as `Sync/Collection[2]/@id`.
    pub fn path(&self, node: u32) -> String {
        let (mut path, mut parent) = (String::new(), 0);
        while let Some(step) = self.children(parent).take_while(|&child| child <= node).last()
            && let Some(name) = self.name(step)
        {
            let sign = if self.is_element(step) { "" } else { "@" };
            path.extend([if path.is_empty() { "" } else { "/" }, sign, name.local()]);
            let alike = self.children(parent).filter(|&child| self.is_element(child) && self.name(child) == Some(name));
            if self.is_element(step) && alike.clone().nth(1).is_some() {
                let _ = write!(path, "[{}]", alike.take_while(|&child| child <= step).count());
            }
            parent = step;
        }
        path
    }
}
