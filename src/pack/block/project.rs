//! Gives back only as much of a block's text as a query can see, and opens only the containers that takes.
//!
//! The result is XML again, so entities, namespaces and encodings stay the XML reader's business. Every element that
//! is open across a block's edge is kept, so that any blocks may be projected and the rest restored whole.

use alloc::vec::Vec;
use core::ops::Range;

use super::plan::{OUTSIDE_ROOT, Place, Plan, Planner};
use super::values::Values;
use super::{Contents, restore, utf16};
use crate::error::Result;
use crate::event::projection::Projection;
use crate::limits::Limits;
use crate::pack::Work;
use crate::pack::back_end::Decompressor;
use crate::pack::bytes::{malformed, put_start};
use crate::pack::structure::{Nesting, Structure, Template};
use crate::pack::template::{CDATA_END, CDATA_START, Kind};
use crate::pack::wire::{Layout, Record};

/// Checks the checksums of the frames that it opens.
pub fn project(
    record: &Record,
    projection: &Projection,
    decompressor: &mut Decompressor,
    limits: &Limits,
) -> Result<(Vec<u8>, Work)> {
    if record.head.layout == Layout::Plain || record.head.is_opaque || projection.root.is_whole {
        return restore(record, decompressor, limits);
    }
    let Contents { structure, mut store } = Contents::open(record, decompressor, limits)?;
    let walk = Walk {
        projection,
        structure: &structure,
        planner: Planner::new(projection, &structure, record.head.has_entities),
        values: Values::new(&mut store, &structure),
        nesting: structure.nesting(),
        budget: record.head.budget(),
        text: Vec::with_capacity(record.head.text_length / 4),
        place: OUTSIDE_ROOT,
        open: Vec::new(),
        settled: structure.open.len(),
        closed: None,
        doubted: None,
    };
    Ok((utf16::widen(walk.run()?, record.head.form)?, store.work))
}

struct Open {
    outer: Place,
    /// `None` if the start tag is in an earlier block.
    symbol: Option<u16>,
    /// Of the start tag in the text.
    start: usize,
}

/// An element whose end tag has been written.
struct Closed {
    symbol: u16,
    tag: Range<usize>,
}

/// An element in which nothing so far may pass the filter, and how things stood before it.
struct Doubted {
    depth: usize,
    start: usize,
    settled: usize,
}

struct Walk<'a, 'b> {
    projection: &'b Projection,
    structure: &'b Structure,
    planner: Planner<'b>,
    values: Values<'a, 'b>,
    nesting: Nesting,
    budget: usize,
    text: Vec<u8>,
    place: Place,
    open: Vec<Open>,
    /// The elements up to this depth stay. The start tag of a deeper one is taken back at its end.
    settled: usize,
    closed: Option<Closed>,
    doubted: Option<Doubted>,
}

/// The value, if the XML reader gives it as it stands in any encoding, and as an attribute of any type.
#[cfg_attr(fast, inline(always))]
fn as_read(value: &[u8]) -> Option<&str> {
    let is_plain = |before: u8, &byte: &u8| {
        (matches!(byte, b' '..=b'~') && byte != b'&' && [before, byte] != *b"  ").then_some(byte)
    };
    value.iter().try_fold(b' ', is_plain).filter(|&last| last != b' ').and_then(|_| str::from_utf8(value).ok())
}

impl Walk<'_, '_> {
    fn run(mut self) -> Result<Vec<u8>> {
        let structure = self.structure;
        for tag in &structure.open {
            self.open.push(Open { outer: self.place, symbol: None, start: 0 });
            self.place = self.planner.enter(self.place, structure.names.get(tag.name));
        }
        if structure.starts_in_cdata && !self.planner.wants_text(self.place) {
            self.text.extend_from_slice(CDATA_END);
        }
        for &symbol in &structure.symbols {
            let plan = self.planner.plan(self.place, symbol);
            if let Some(containers) = plan.idle {
                containers.into_iter().for_each(|container| self.values.passed[usize::from(container)] += 1);
                continue;
            }
            let (template, plan) = (&structure.templates[usize::from(symbol)], *plan);
            if plan.may_pass {
                self.doubted = None;
            }
            match template.kind {
                Kind::Start => self.start(template, plan, symbol)?,
                Kind::End => self.end(template, plan)?,
                _ if plan.is_needed => self.leaf(template, plan)?,
                _ => self.pass(template.pieces.clone()),
            }
        }
        if structure.ends_in_cdata && !self.planner.wants_text(self.place) {
            self.text.extend_from_slice(CDATA_START);
        }
        Ok(self.text)
    }

    #[cfg_attr(fast, inline(always))]
    fn pass(&mut self, pieces: Range<usize>) {
        for piece in &self.structure.pieces[pieces] {
            self.values.passed[self.nesting.resolve(piece.container)] += 1;
        }
    }

    #[cfg_attr(fast, inline(always))]
    fn write(&mut self, template: &Template, plan: Plan) -> Result<()> {
        if plan.is_filtered && !plan.may_pass {
            self.doubted = Some(Doubted { depth: self.open.len(), start: self.text.len(), settled: self.settled });
        }
        let mut passed = template.pieces.start;
        for index in plan.outputs.0..plan.outputs.1 {
            let output = &self.planner.outputs[index as usize];
            put_start(&self.planner.literals[output.literal.start..], output.literal.len(), &mut self.text);
            let (Some(hole), is_tested) = (output.hole, output.is_tested) else { break };
            self.pass(core::mem::replace(&mut passed, hole + 1)..hole + 1);
            let value = self
                .values
                .write_latest(self.nesting.resolve(self.structure.pieces[hole].container), &mut self.text)?;
            if is_tested && as_read(value).is_none_or(|value| self.projection.passes(value)) {
                self.doubted = None;
            }
            if self.text.len() > self.budget {
                return Err(malformed("its values are longer than its text"));
            }
        }
        self.pass(passed..template.pieces.end);
        Ok(())
    }

    /// After a template: keeps the open elements if it is needed, and takes back one that has failed the filter.
    #[cfg_attr(fast, inline(always))]
    fn settle(&mut self, plan: Plan) {
        let depth = self.open.len();
        self.settled = if plan.is_needed { depth } else { self.settled.min(depth) };
        if let Some(Doubted { start, settled, .. }) = self.doubted.take_if(|doubted| doubted.depth == depth) {
            self.text.truncate(start);
            self.settled = settled;
        }
    }

    #[cfg_attr(fast, inline(always))]
    fn leaf(&mut self, template: &Template, plan: Plan) -> Result<()> {
        self.write(template, plan).map(|()| self.settle(plan))
    }

    #[cfg_attr(fast, inline(always))]
    fn start(&mut self, template: &Template, plan: Plan, symbol: u16) -> Result<()> {
        let start = self.text.len();
        match self.closed.take_if(|closed| plan.may_join && closed.symbol == symbol && closed.tag.end == start) {
            Some(closed) => {
                self.text.truncate(closed.tag.start);
                self.pass(template.pieces.clone());
                self.settled = self.open.len() + 1;
            }
            None => self.write(template, plan)?,
        }
        self.open.push(Open { outer: core::mem::replace(&mut self.place, plan.inner), symbol: Some(symbol), start });
        self.nesting.pass(template);
        self.settle(plan);
        Ok(())
    }

    #[cfg_attr(fast, inline(always))]
    fn end(&mut self, template: &Template, plan: Plan) -> Result<()> {
        let (is_written, before) = (plan.is_needed || self.settled == self.open.len(), self.text.len());
        if is_written {
            self.write(template, plan)?
        } else {
            self.pass(template.pieces.clone())
        }
        self.nesting.pass(template);
        if let Some(Open { outer, symbol, start }) = self.open.pop() {
            self.place = outer;
            if is_written {
                self.closed = symbol.map(|symbol| Closed { symbol, tag: before..self.text.len() });
            } else {
                self.text.truncate(start);
            }
        }
        self.settle(plan);
        Ok(())
    }
}
