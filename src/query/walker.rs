//! Follows the query's path through the nodes in document order, as far as what has been read decides it.

use alloc::vec::Vec;

use super::predicate::{Context, Effort, Evaluator, is_candidate};
use super::printer::Printer;
use super::syntax::{Expression, Step};
use super::tree::{Kind, Node, OPEN, Tree};
use super::{Item, Query};
use crate::error::{Result, error};
use crate::event::projection::{Target, members};
use crate::limits::Limits;

/// What must have been read before a step's predicates can judge a node.
#[derive(Clone, Copy, PartialEq)]
enum Needs {
    StartTag,
    Content,
    /// The next candidate, or the end of the parent: the first predicate is `[last()]`.
    Successor,
    Siblings,
}

/// An element that the walk is in, or the document.
#[derive(Clone, Copy)]
struct Frame {
    /// The steps that its children may match, a bit for each.
    steps: u64,
    /// The steps for which all its children have been judged, and marked.
    judged: u64,
    /// As for a node. The walk never waits inside an element that has ended, so it need not follow `Tree::forget`.
    end: usize,
}

pub struct Walker<'a> {
    query: &'a Query,
    limits: Limits,
    /// For each step, with the place of its first predicate among the query's.
    needs: Vec<(Needs, usize)>,
    predicates: usize,
    deep: u64,
    frames: Vec<Frame>,
    /// For each frame and predicate: how many children it has judged.
    positions: Vec<usize>,
    /// The node to visit next.
    pub cursor: usize,
    /// The steps that have judged it.
    decided: u64,
    /// How many nodes after it are known not to be its successor.
    searched: usize,
    /// Nothing more can be decided until the reader is less deep than this.
    pub waits_at: usize,
    spare: Vec<Vec<usize>>,
    effort: Effort,
    /// What had been read when the effort was last topped up.
    credited: u64,
    printer: Printer,
    pub count: u64,
    pub is_stopped: bool,
}

fn needs(step: &Step) -> Needs {
    match &step.predicates[..] {
        [first, rest @ ..] if first.is_last() && !rest.iter().any(Expression::needs_size) => Needs::Successor,
        all if all.iter().any(Expression::needs_size) => Needs::Siblings,
        all if all.iter().any(Expression::needs_content) => Needs::Content,
        _ => Needs::StartTag,
    }
}

#[cfg_attr(fast, inline(always))]
fn value(tree: &Tree, node: usize) -> Item<'_> {
    let text = tree.own_text(node);
    if tree.nodes[node].kind == Kind::Attribute { Item::Attribute(text) } else { Item::Text(text) }
}

impl<'a> Walker<'a> {
    pub fn new(query: &'a Query, limits: Limits) -> Self {
        let (mut all_needs, mut predicates) = (Vec::new(), 0);
        for step in &query.steps {
            all_needs.push((needs(step), predicates));
            predicates += step.predicates.len();
        }
        Self {
            query,
            limits,
            needs: all_needs,
            predicates,
            deep: query.steps.iter().rev().fold(0, |deep, step| deep << 1 | u64::from(step.is_deep)),
            frames: alloc::vec![Frame { steps: 1, judged: 0, end: OPEN }],
            positions: alloc::vec![0; predicates],
            cursor: 0,
            decided: 0,
            searched: 0,
            waits_at: usize::MAX,
            spare: Vec::new(),
            effort: Effort::new(),
            credited: 0,
            printer: Printer::default(),
            count: 0,
            is_stopped: false,
        }
    }

    /// An element that has been visited ends, or at depth 0 the document.
    #[cfg_attr(fast, inline(always))]
    pub fn close(&mut self, depth: usize, end: usize) {
        self.frames[depth].end = end;
    }

    /// Visits as many nodes as it can. Only elements may be unfinished.
    #[cfg_attr(fast, inline(always))]
    pub fn advance(&mut self, tree: &mut Tree, emit: &mut dyn FnMut(Item<'_>) -> bool) -> Result<()> {
        let last = self.query.steps.len() - 1;
        let read = tree.read + tree.text.len() as u64 / 16;
        self.effort.allow(read.saturating_sub(self.credited).saturating_mul(self.limits.max_expansion));
        self.credited = self.credited.max(read);
        while self.cursor < tree.nodes.len() && !self.is_stopped {
            let Node { kind, depth, end, .. } = tree.nodes[self.cursor];
            self.frames.truncate(depth);
            self.waits_at = depth;
            let frame = self.frames[depth - 1];
            for step in members((frame.steps & !frame.judged & !self.decided).into()) {
                if is_candidate(tree, &self.query.steps[step], self.cursor) {
                    let is_plain = self.query.steps[step].predicates.is_empty();
                    let Some(is_chosen) = is_plain.then_some(true).or_else(|| self.judge(tree, step)) else {
                        return Ok(());
                    };
                    if !self.effort.spend(0) {
                        return Err(self.limits.effort_passed());
                    }
                    tree.nodes[self.cursor].chosen |= u64::from(is_chosen) << step;
                }
                self.decided |= 1 << step;
            }
            let chosen = tree.nodes[self.cursor].chosen;
            if chosen >> last == 1 {
                if !self.query.is_count {
                    if end == OPEN {
                        return Ok(());
                    }
                    self.report(tree, emit)?;
                }
                self.count += 1;
            }
            if kind == Kind::Element {
                self.frames.push(Frame {
                    steps: frame.steps & self.deep | (chosen & !(1 << last)) << 1,
                    judged: 0,
                    end,
                });
                self.positions.truncate(depth * self.predicates);
                self.positions.extend((0..self.predicates).map(|_| 0));
            }
            (self.cursor, self.decided) = (self.cursor + 1, 0);
        }
        self.waits_at = usize::MAX;
        Ok(())
    }

    /// Whether the predicates of a step accept the node at the cursor. `None` until enough has been read.
    fn judge(&mut self, tree: &mut Tree, number: usize) -> Option<bool> {
        let (step, (needs, first), node) = (&self.query.steps[number], self.needs[number], self.cursor);
        let parent = self.frames.len() - 1;
        let has_all = self.frames[parent].end != OPEN || step.target == Target::Attribute;
        let siblings = node..self.frames[parent].end.min(tree.nodes.len());
        if needs != Needs::StartTag && tree.nodes[node].end == OPEN {
            return None;
        } else if needs == Needs::Successor && step.target != Target::Attribute {
            let start = tree.nodes[node].end.max(node + core::mem::take(&mut self.searched));
            let mut later = tree.outermost(start..siblings.end).inspect(|sibling| self.searched = sibling - node);
            if later.any(|sibling| is_candidate(tree, step, sibling)) {
                self.searched = 0;
                return Some(false);
            }
        }
        let mut evaluator = Evaluator { tree, spare: &mut self.spare, effort: &self.effort };
        if matches!(needs, Needs::StartTag | Needs::Content) {
            let positions = &mut self.positions[parent * self.predicates + first..];
            return Some(step.predicates.iter().zip(positions).all(|(predicate, position)| {
                *position += 1;
                evaluator.accepts(predicate, Context { node, position: *position, size: 0 })
            }));
        } else if !has_all {
            return None;
        }
        let mut selected = evaluator.list();
        evaluator.select(step, siblings, &mut selected);
        selected.drain(..).for_each(|sibling| tree.nodes[sibling].chosen |= 1 << number);
        self.spare.push(selected);
        (self.frames[parent].judged, self.searched) = (self.frames[parent].judged | 1 << number, 0);
        Some(false)
    }

    /// For a tree that has nothing but results, none of them an element.
    #[cfg_attr(fast, inline(always))]
    pub fn report_values(&mut self, tree: &mut Tree, emit: &mut dyn FnMut(Item<'_>) -> bool) {
        for node in 0..tree.nodes.len() {
            self.count += u64::from(!self.is_stopped);
            self.is_stopped = self.is_stopped || (!self.query.is_count && !emit(value(tree, node)));
        }
        tree.forget(tree.nodes.len());
    }

    fn report(&mut self, tree: &Tree, emit: &mut dyn FnMut(Item<'_>) -> bool) -> Result<()> {
        self.is_stopped = !emit(match tree.nodes[self.cursor].kind {
            Kind::Element => {
                let text = simdutf8::basic::from_utf8(self.printer.print(tree, self.cursor, &self.limits)?);
                Item::Element(text.map_err(|_| error!(Charset, "an element is not UTF-8"))?)
            }
            _ => value(tree, self.cursor),
        });
        Ok(())
    }
}
