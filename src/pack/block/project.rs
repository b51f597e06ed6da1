//! Gives back only as much of a block's text as a query can see, and opens only the containers that takes.
//!
//! The result is XML again, so entities, namespaces and encodings stay the XML reader's business. Every element that
//! is open across a block's edge is kept, so that any blocks may be projected and the rest restored whole.

use alloc::vec::Vec;
use core::ops::Range;

use foldhash::HashMap;

use super::contents::Store;
use super::{Contents, restore, utf16};
use crate::error::Result;
use crate::event::projection::{Projection, State, Want};
use crate::limits::Limits;
use crate::pack::Work;
use crate::pack::back_end::Decompressor;
use crate::pack::bytes::{malformed, put_start, string_length};
use crate::pack::shred::SAME;
use crate::pack::structure::Structure;
use crate::pack::template::{self, CDATA_END, CDATA_START, Kind, Role, Segment, local_name};
use crate::pack::wire::{Layout, Record};

/// Plans are forgotten when they take this many bytes, so that no query and document can make too many.
const PLAN_MEMORY: usize = 16 << 20;

/// Bytes of `Planner::literals`, then perhaps a value.
#[derive(Clone)]
struct Output {
    literal: Range<usize>,
    /// Which of the template's holes.
    hole: Option<usize>,
}

/// What becomes of a template inside an element of some state.
#[derive(Clone, Default)]
struct Plan {
    outputs: Range<usize>,
    /// Otherwise a start tag waits until something in the element is, and the rest is dropped.
    is_needed: bool,
    inner: State,
}

struct Planner<'a> {
    projection: &'a Projection,
    has_entities: bool,
    known: HashMap<(State, bool, u16), Plan>,
    /// The latest for each template, which is nearly always the next too.
    latest: Vec<Option<(State, bool, Plan)>>,
    outputs: Vec<Output>,
    literals: Vec<u8>,
    segments: Vec<Segment>,
}

impl Planner<'_> {
    #[inline(always)]
    fn plan(&mut self, structure: &Structure, state: State, is_top: bool, symbol: u16) -> &Plan {
        let index = usize::from(symbol);
        if !self.latest[index].as_ref().is_some_and(|latest| (latest.0, latest.1) == (state, is_top)) {
            let plan = self.known.get(&(state, is_top, symbol)).cloned();
            let plan = plan.unwrap_or_else(|| self.make(structure, state, is_top, symbol));
            self.latest[index] = Some((state, is_top, plan));
        }
        &self.latest[index].get_or_insert_default().2
    }

    #[inline(never)]
    fn make(&mut self, structure: &Structure, state: State, is_top: bool, symbol: u16) -> Plan {
        if self.literals.len() + size_of::<Output>() * self.outputs.len() + size_of::<Plan>() * self.known.len()
            > PLAN_MEMORY
        {
            (self.known, self.outputs, self.literals) = Default::default();
            self.latest.fill(None);
        }
        let (text, projection) = (structure.texts.get(symbol.into()), self.projection);
        let kind = template::parse(text, &mut self.segments);
        let text_want = |state| match projection.text(state) {
            Want::Presence if self.has_entities => Want::Value,
            want => want,
        };
        let (first, mut start, mut holes) = (self.outputs.len(), self.literals.len(), 0);
        let (mut inner, mut is_needed, mut has_name) = (state, is_top, kind == Some(Kind::End));
        for segment in &self.segments {
            let want = match &segment.role {
                Role::Name(name) if !has_name => {
                    let entered = projection.enter(state, local_name(&text[name.clone()]));
                    (inner, is_needed, has_name) = (entered.0, is_needed || entered.1, true);
                    None
                }
                Role::Name(_) | Role::Tag | Role::Prolog => None,
                Role::Attribute(_) if segment.hole.is_none() => None,
                Role::Attribute(name) => Some(projection.attribute(inner, local_name(&text[name.clone()]))),
                Role::Text if is_top => None,
                Role::Text => Some(text_want(state)),
                Role::Content => Some(text_want(inner)),
                Role::Note if state.is_whole => Some(Want::Value),
                // It parts two texts.
                Role::Note => Some(text_want(state).min(Want::Presence)),
            };
            holes += usize::from(segment.hole.is_some());
            if want == Some(Want::Nothing) {
                continue;
            }
            is_needed |= want.is_some();
            let hole = segment.hole.unwrap_or(segment.place.end);
            self.literals.extend_from_slice(&text[segment.place.start..hole]);
            if segment.hole.is_some() && want == Some(Want::Value) {
                self.outputs.push(Output { literal: start..self.literals.len(), hole: Some(holes - 1) });
                start = self.literals.len();
            } else if segment.hole.is_some() {
                self.literals.push(b'x');
            }
            self.literals.extend_from_slice(text.get(hole + 1..segment.place.end).unwrap_or_default());
        }
        self.outputs.push(Output { literal: start..self.literals.len(), hole: None });
        let plan = Plan { outputs: first..self.outputs.len(), is_needed, inner };
        self.known.insert((state, is_top, symbol), plan.clone());
        plan
    }
}

/// How far a container has been read.
#[derive(Clone, Default)]
struct Cursor {
    /// Its place in `Values::bytes`, from the value numbered `number` on, once it is open.
    rest: Option<Range<usize>>,
    number: u32,
}

struct Values<'a, 'b> {
    store: &'b mut Store<'a>,
    structure: &'b Structure,
    bytes: Vec<u8>,
    cursors: Vec<Cursor>,
    /// How many values of each container the walk has passed.
    passed: Vec<u32>,
}

impl Values<'_, '_> {
    #[inline(always)]
    fn latest(&mut self, container: usize) -> Result<Range<usize>> {
        let (cursor, wanted) = (&mut self.cursors[container], self.passed[container].saturating_sub(1));
        let rest = match &mut cursor.rest {
            Some(rest) => rest,
            closed => {
                let start = self.bytes.len();
                self.store.open(container, self.structure, &mut self.bytes)?;
                closed.insert(start..self.bytes.len())
            }
        };
        loop {
            let end = rest.start + string_length(&self.bytes[rest.start..]);
            if end >= rest.end {
                return Err(malformed("its values do not fit its structure"));
            } else if cursor.number >= wanted {
                return Ok(rest.start..end);
            }
            (rest.start, cursor.number) = (end + 1, cursor.number + 1);
        }
    }

    #[inline(always)]
    fn write_latest(&mut self, container: usize, out: &mut Vec<u8>) -> Result<()> {
        let mut value = self.latest(container)?;
        if self.bytes[value.start] == SAME
            && let Some(source) = self.store.source(container)
        {
            value = self.latest(source.into())?;
        }
        put_start(&self.bytes[value.start..], value.len(), out);
        Ok(())
    }
}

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
    let mut contents = Contents::open(record, decompressor, limits)?;
    let text = walk(&mut contents, projection, record)?;
    Ok((utf16::widen(text, record.head.form)?, contents.store.work))
}

fn walk(Contents { structure, store }: &mut Contents<'_>, projection: &Projection, record: &Record) -> Result<Vec<u8>> {
    let mut planner = Planner {
        projection,
        has_entities: record.head.has_entities,
        known: HashMap::default(),
        latest: alloc::vec![None; structure.templates.len()],
        outputs: Vec::new(),
        literals: Vec::new(),
        segments: Vec::new(),
    };
    let count = structure.container_count();
    let (cursors, passed) = (alloc::vec![Cursor::default(); count], alloc::vec![0; count]);
    let mut values = Values { store, structure, bytes: Vec::new(), cursors, passed };
    let (mut text, mut nesting, mut state) = (Vec::new(), structure.nesting(), projection.root);
    // For each open element: the state outside it, and where its start tag is in `text`.
    let mut open = Vec::new();
    for tag in &structure.open {
        open.push((state, 0));
        state = projection.enter(state, local_name(structure.names.get(tag.name))).0;
    }
    // The elements up to this depth stay. The start tag of a deeper one is taken back at its end.
    let mut settled = open.len();
    if structure.starts_in_cdata && projection.text(state) == Want::Nothing {
        text.extend_from_slice(CDATA_END);
    }
    for &symbol in &structure.symbols {
        let template = &structure.templates[usize::from(symbol)];
        let Plan { outputs, is_needed, inner } = planner.plan(structure, state, open.is_empty(), symbol).clone();
        let (mut pieces, start) = (&structure.pieces[template.pieces.clone()], text.len());
        let is_written =
            is_needed || template.kind == Kind::Start || (template.kind == Kind::End && settled == open.len());
        let mut holes = 0;
        for output in if is_written { &planner.outputs[outputs] } else { &[] } {
            put_start(&planner.literals[output.literal.start..], output.literal.len(), &mut text);
            let Some(hole) = output.hole else { break };
            let passed;
            (passed, pieces) = pieces.split_at(hole + 1 - holes);
            holes = hole + 1;
            passed.iter().for_each(|piece| values.passed[nesting.resolve(piece.container)] += 1);
            values.write_latest(nesting.resolve(passed[passed.len() - 1].container), &mut text)?;
            if text.len() > record.head.budget() {
                return Err(malformed("its values are longer than its text"));
            }
        }
        pieces.iter().for_each(|piece| values.passed[nesting.resolve(piece.container)] += 1);
        nesting.pass(template);
        if template.kind == Kind::Start {
            open.push((core::mem::replace(&mut state, inner), start));
        } else if let Some((outer, start)) = open.pop_if(|_| template.kind == Kind::End) {
            state = outer;
            if !is_written {
                text.truncate(start);
            }
        }
        settled = if is_needed { open.len() } else { settled.min(open.len()) };
    }
    if structure.ends_in_cdata && projection.text(state) == Want::Nothing {
        text.extend_from_slice(CDATA_START);
    }
    Ok(text)
}
