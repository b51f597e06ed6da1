//! Keeps those of a document's events that a query can see, for as long as it needs them.

use alloc::vec::Vec;
use core::fmt::Write;

use super::tree::{Kind, Tree};
use super::walker::Walker;
use super::{Item, Query};
use crate::convert::Consumer;
use crate::error::Result;
use crate::event::lane::LaneDecoder;
use crate::event::projection::{Projection, State, Target, Want};
use crate::event::{Element, Event, Value};
use crate::io::{Buffer, Source, base64};
use crate::limits::Limits;

/// An open element that is in the tree, or has been.
struct Open {
    /// Counted from the start of the document.
    node: u64,
    is_needed: bool,
    outer_state: State,
}

pub struct Gatherer<'a> {
    projection: &'a Projection,
    limits: Limits,
    emit: &'a mut dyn FnMut(Item<'_>) -> bool,
    walker: Walker<'a>,
    /// Every text and attribute that the projection keeps is a result, so no element need be held.
    is_direct: bool,
    tree: Tree,
    /// Nodes that have left the tree.
    forgotten: u64,
    open: Vec<Open>,
    state: State,
    /// How deep the reader is in an element that cannot matter.
    ignored: usize,
    /// The last node is a text that more may be added to.
    is_in_text: bool,
    base64: base64::Encoder,
    encoded: Buffer,
}

impl<'a> Gatherer<'a> {
    pub fn new(query: &'a Query, limits: Limits, emit: &'a mut dyn FnMut(Item<'_>) -> bool) -> Self {
        Self {
            projection: &query.projection,
            limits,
            emit,
            walker: Walker::new(query, limits),
            is_direct: query.is_plain() && !query.selects(Target::Element),
            tree: Tree::default(),
            forgotten: 0,
            open: Vec::new(),
            state: query.projection.root,
            ignored: 0,
            is_in_text: false,
            base64: base64::Encoder::default(),
            encoded: Buffer::default(),
        }
    }

    #[cfg_attr(fast, inline(always))]
    fn take(&mut self, event: &Event<'_>) -> Result<()> {
        match event {
            Event::Start(_) if self.ignored > 0 => self.ignored += 1,
            Event::End if self.ignored > 0 => self.ignored -= 1,
            _ if self.ignored > 0 => {}
            Event::Start(element) => return self.start(element),
            Event::End => return self.end(),
            Event::Text(value) if self.projection.text(self.state) != Want::Nothing => return self.text(value),
            Event::Text(_) => {}
            _ => return self.rare(event),
        }
        Ok(())
    }

    #[cfg_attr(fast, inline(always))]
    fn end_text(&mut self) {
        self.is_in_text = false;
        if self.base64.is_unfinished() {
            self.add_bytes(None);
        }
        if self.is_direct {
            self.walker.report_values(&mut self.tree, self.emit);
        }
    }

    /// Bytes are base64, however they are cut into pieces.
    #[cold]
    fn add_bytes(&mut self, bytes: Option<&[u8]>) {
        match bytes {
            Some(bytes) => self.base64.push(bytes, &mut self.encoded),
            None => self.base64.finish(&mut self.encoded),
        }
        self.tree.text.extend(self.encoded.iter().copied().map(char::from));
        self.encoded.clear();
    }

    #[cfg_attr(fast, inline(always))]
    fn add_value(&mut self, value: &Value<'_>) {
        match value {
            Value::Text(text) => self.tree.text.push_str(text),
            other => _ = write!(self.tree.text, "{other}"),
        }
    }

    fn text(&mut self, value: &Value<'_>) -> Result<()> {
        let is_empty = match value {
            Value::Text(text) => text.is_empty(),
            Value::Bytes(bytes) => bytes.is_empty(),
            Value::Array(_) => alloc::format!("{value}").is_empty(),
            _ => false,
        };
        if is_empty {
            return Ok(());
        } else if !core::mem::replace(&mut self.is_in_text, true) {
            self.tree.push(Kind::Text, None, self.open.len() + 1);
        }
        match value {
            _ if self.projection.text(self.state) != Want::Value => {}
            Value::Bytes(bytes) => self.add_bytes(Some(bytes)),
            _ => {
                if self.base64.is_unfinished() {
                    self.add_bytes(None);
                }
                self.add_value(value);
            }
        }
        self.tree.check(&self.limits)
    }

    #[inline(never)]
    fn rare(&mut self, event: &Event<'_>) -> Result<()> {
        let (kind, parts) = match *event {
            // Nothing more is known of it, and in a result it could not be declared.
            Event::EntityReference { name, .. } if self.projection.text(self.state) != Want::Nothing => {
                return ["&", name, ";"].into_iter().try_for_each(|part| self.text(&Value::Text(part)));
            }
            Event::Comment(text) => (Kind::Comment, [text, "", ""]),
            Event::Instruction { target, data } => {
                (Kind::Instruction, [target, if data.is_empty() { "" } else { " " }, data])
            }
            _ => return Ok(()),
        };
        self.end_text();
        if self.state.is_whole {
            self.tree.push(kind, None, self.open.len() + 1);
            self.tree.text.extend(parts);
        }
        self.tree.check(&self.limits)
    }

    #[cfg_attr(fast, inline(always))]
    fn start(&mut self, element: &Element<'_>) -> Result<()> {
        let (state, is_needed) = self.projection.enter(self.state, element.name().local().as_bytes());
        if state.is_dead() && !is_needed {
            self.ignored = 1;
            return Ok(());
        }
        self.end_text();
        let (node, outer_state) =
            (self.forgotten + self.tree.nodes.len() as u64, core::mem::replace(&mut self.state, state));
        self.open.push(Open { node, is_needed, outer_state });
        if !self.is_direct {
            self.tree.push(Kind::Element, Some(element.name()), self.open.len());
        }
        if element.has_parts() && self.projection.wants_attributes(state) {
            self.attributes(element);
        }
        if self.is_direct { self.tree.check(&self.limits) } else { self.advance() }
    }

    #[inline(never)]
    fn attributes(&mut self, element: &Element<'_>) {
        let depth = self.open.len() + 1;
        for namespace in element.namespaces().filter(|namespace| self.state.is_whole && !namespace.is_unbinding()) {
            self.tree.push(Kind::Declaration, None, depth);
            self.tree.text.extend([namespace.prefix, " ", namespace.uri]);
        }
        for attribute in element.attributes() {
            let want = self.projection.attribute(self.state, attribute.name.local().as_bytes());
            if want != Want::Nothing {
                self.tree.push(Kind::Attribute, (!self.is_direct).then_some(attribute.name), depth);
            }
            if want == Want::Value {
                self.add_value(&attribute.value);
            }
        }
    }

    #[cfg_attr(fast, inline(always))]
    fn end(&mut self) -> Result<()> {
        self.end_text();
        let (depth, end) = (self.open.len(), self.tree.nodes.len());
        let Some(Open { node, is_needed, outer_state }) = self.open.pop() else { return Ok(()) };
        self.state = outer_state;
        if self.is_direct {
            return Ok(());
        }
        match node.checked_sub(self.forgotten).map(|index| index as usize).filter(|&index| index >= self.walker.cursor)
        {
            Some(index) if !is_needed && index + 1 == end => self.tree.nodes.truncate(index),
            Some(index) => self.tree.nodes[index].end = end,
            None => self.walker.close(depth, end),
        }
        self.advance()
    }

    #[cfg_attr(fast, inline(always))]
    fn advance(&mut self) -> Result<()> {
        if self.open.len() < self.walker.waits_at { self.walk() } else { self.tree.check(&self.limits) }
    }

    fn walk(&mut self) -> Result<()> {
        self.walker.advance(&mut self.tree, self.emit)?;
        // Moving what is left takes time, so at least as much must go.
        if 2 * self.walker.cursor >= self.tree.nodes.len() {
            self.forgotten += self.walker.cursor as u64;
            self.tree.forget(core::mem::take(&mut self.walker.cursor));
        }
        self.tree.check(&self.limits)
    }
}

impl Consumer for Gatherer<'_> {
    /// Returns how many nodes were selected.
    #[inline(never)]
    fn run(mut self, decoder: &mut impl LaneDecoder, source: &mut dyn Source) -> Result<u64> {
        while !self.walker.is_stopped {
            let Some(ref event) = decoder.next_event(source)? else {
                self.end_text();
                self.walker.close(0, self.tree.nodes.len());
                self.walk()?;
                break;
            };
            if let Err(error) = self.take(event) {
                return Err(error.at(decoder.position()));
            }
        }
        Ok(self.walker.count)
    }
}
