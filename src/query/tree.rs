//! The nodes that have been read and are still needed, in document order.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::error::Result;
use crate::event::Name;
use crate::event::name_cache::NameCache;
use crate::event::projection::Target;
use crate::limits::Limits;

/// In place of the end of an element that is still open.
pub const OPEN: usize = usize::MAX;
/// With more names than this, they are forgotten whenever no node has one.
const MANY_NAMES: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Element,
    /// Its text is the prefix, a space, and the URI. It follows its element, as attributes then do.
    Declaration,
    Attribute,
    Text,
    Comment,
    /// Its text is all between `<?` and `?>`.
    Instruction,
}

impl Kind {
    #[cfg_attr(fast, inline(always))]
    pub fn is(self, target: Target) -> bool {
        matches!(
            (self, target),
            (Self::Element, Target::Element) | (Self::Attribute, Target::Attribute) | (Self::Text, Target::Text)
        )
    }
}

#[derive(Clone, Debug)]
pub struct Node {
    pub kind: Kind,
    /// Of an element or attribute.
    name: u32,
    /// The root element's is 1.
    pub depth: usize,
    /// The index after it and all that is in it, or [`OPEN`].
    pub end: usize,
    /// Its text starts here, and ends where the next node's starts.
    start: usize,
    /// A bit for each step of the query that has been found to select it.
    pub chosen: u64,
}

#[derive(Debug, Default)]
pub struct Tree {
    pub nodes: Vec<Node>,
    pub text: String,
    /// All the nodes that there have been, and a sixteenth of the bytes of those that are forgotten.
    pub read: u64,
    names: Vec<Name>,
    /// By namespace, then qualified name.
    numbers: BTreeMap<String, BTreeMap<String, u32>>,
    names_size: usize,
    cache: NameCache<u32>,
}

impl Tree {
    #[cfg_attr(fast, inline(always))]
    pub fn push(&mut self, kind: Kind, name: Option<&Name>, depth: usize) {
        let name = name.map_or(0, |name| self.cache.get(name).unwrap_or_else(|| self.number(name)));
        let end = if kind == Kind::Element { OPEN } else { self.nodes.len() + 1 };
        self.read += 1;
        self.nodes.push(Node { kind, name, depth, end, start: self.text.len(), chosen: 0 });
    }

    #[inline(never)]
    fn number(&mut self, name: &Name) -> u32 {
        let known = self.numbers.get(name.namespace()).and_then(|names| names.get(name.qualified())).copied();
        let number = known.unwrap_or_else(|| {
            let number = self.names.len() as u32;
            self.numbers.entry(name.namespace().into()).or_default().insert(name.qualified().into(), number);
            self.names_size += 2 * (size_of::<Name>() + name.qualified().len() + name.namespace().len());
            self.names.push(name.clone());
            number
        });
        self.cache.insert(name, number);
        number
    }

    #[cfg_attr(fast, inline(always))]
    pub fn check(&self, limits: &Limits) -> Result<()> {
        limits.check_retained(self.text.len() + self.nodes.len() * size_of::<Node>() + self.names_size)
    }

    #[cfg_attr(fast, inline(always))]
    pub fn name(&self, index: usize) -> &Name {
        &self.names[self.nodes[index].name as usize]
    }

    /// Of one node, without its descendants.
    #[cfg_attr(fast, inline(always))]
    pub fn own_text(&self, index: usize) -> &str {
        &self.text[self.nodes[index].start..self.nodes.get(index + 1).map_or(self.text.len(), |next| next.start)]
    }

    /// Of a node and its descendants.
    #[cfg_attr(fast, inline(always))]
    pub fn text_length(&self, index: usize) -> usize {
        self.nodes.get(self.nodes[index].end).map_or(self.text.len(), |next| next.start) - self.nodes[index].start
    }

    /// What has been read of the nodes in a node.
    #[cfg_attr(fast, inline(always))]
    pub fn inside(&self, index: usize) -> Range<usize> {
        index + 1..self.nodes[index].end.min(self.nodes.len())
    }

    /// The nodes of `range` that are in no other of it.
    #[cfg_attr(fast, inline(always))]
    pub fn outermost(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        let within = move |index: usize| (index < range.end).then_some(index);
        core::iter::successors(within(range.start), move |&index| within(self.nodes[index].end))
    }

    /// Forgets the first `count` nodes, and so changes the indexes of the rest.
    #[cfg_attr(fast, inline(always))]
    pub fn forget(&mut self, count: usize) {
        if count == self.nodes.len() && self.names.len() <= MANY_NAMES {
            self.read += self.text.len() as u64 / 16;
            self.nodes.clear();
            return self.text.clear();
        }
        self.forget_some(count);
    }

    fn forget_some(&mut self, count: usize) {
        let cut = self.nodes.get(count).map_or(self.text.len(), |node| node.start);
        self.read += cut as u64 / 16;
        self.nodes.drain(..count);
        self.text.drain(..cut);
        for node in &mut self.nodes {
            (node.start, node.end) = (node.start - cut, if node.end == OPEN { OPEN } else { node.end - count });
        }
        if self.nodes.is_empty() {
            *self = Self { read: self.read, ..Self::default() };
        }
    }
}
