//! Writes an element that is held as XML that stands alone.

use alloc::vec::Vec;

use super::tree::{Kind, Tree};
use crate::error::Result;
use crate::event::scope::Scope;
use crate::event::{Name, Namespace};
use crate::io::Buffer;
use crate::limits::Limits;
use crate::xml::escape;

#[derive(Debug, Default)]
pub struct Printer {
    out: Buffer,
    scope: Scope,
    open: Vec<usize>,
}

impl Printer {
    pub fn print(&mut self, tree: &Tree, element: usize, limits: &Limits) -> Result<&[u8]> {
        self.out.clear();
        self.scope.reset();
        let (mut node, end) = (element, tree.inside(element).end);
        while node < end {
            let text = tree.own_text(node);
            match tree.nodes[node].kind {
                Kind::Element => node = self.start_tag(tree, node, limits)?,
                Kind::Text => escape::text(text, &mut self.out)?,
                Kind::Comment => self.push(&["<!--", text, "-->"]),
                Kind::Instruction => self.push(&["<?", text, "?>"]),
                Kind::Declaration | Kind::Attribute => {}
            }
            node += 1;
            while let Some(closed) = self.open.pop_if(|open| tree.nodes[*open].end <= node) {
                self.push(&["</", tree.name(closed).qualified(), ">"]);
                self.scope.close(self.open.len() + 1);
            }
        }
        Ok(&self.out)
    }

    fn push(&mut self, parts: &[&str]) {
        parts.iter().for_each(|part| self.out.extend_from_slice(part.as_bytes()));
    }

    fn attribute(&mut self, name: &[&str], value: &str) -> Result<()> {
        [&[" "], name, &["=\""]].iter().for_each(|parts| self.push(parts));
        escape::attribute(value, &mut self.out).map(|()| self.out.push(b'"'))
    }

    fn declare(&mut self, prefix: &str, uri: &str, limits: &Limits) -> Result<()> {
        self.scope.bind(self.open.len() + 1, Namespace { prefix, uri }, limits)?;
        self.attribute(&["xmlns", if prefix.is_empty() { "" } else { ":" }, prefix], uri)
    }

    /// Declares what an element outside the result had declared.
    fn provide_for(&mut self, name: &Name, limits: &Limits) -> Result<()> {
        if self.scope.resolve(name.prefix()) == Some(name.namespace()) {
            return Ok(());
        }
        self.declare(name.prefix(), name.namespace(), limits)
    }

    /// Returns the last node of the tag.
    fn start_tag(&mut self, tree: &Tree, element: usize, limits: &Limits) -> Result<usize> {
        self.push(&["<", tree.name(element).qualified()]);
        let mut inside = tree.inside(element).peekable();
        while let Some(node) = inside.next_if(|&node| tree.nodes[node].kind == Kind::Declaration) {
            let (prefix, uri) = tree.own_text(node).split_once(' ').unwrap_or_default();
            self.declare(prefix, uri, limits)?;
        }
        self.provide_for(tree.name(element), limits)?;
        while let Some(node) = inside.next_if(|&node| tree.nodes[node].kind == Kind::Attribute) {
            if tree.name(node).has_prefix() {
                self.provide_for(tree.name(node), limits)?;
            }
            self.attribute(&[tree.name(node).qualified()], tree.own_text(node))?;
        }
        let Some(child) = inside.next() else {
            self.push(&["/>"]);
            self.scope.close(self.open.len() + 1);
            return Ok(tree.inside(element).end - 1);
        };
        self.push(&[">"]);
        self.open.push(element);
        Ok(child - 1)
    }
}
