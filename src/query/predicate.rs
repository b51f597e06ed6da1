//! Evaluates predicates on nodes that are held (XPath 1.0 sections 2.4, 3.4 and 4).

use alloc::borrow::Cow;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::cell::Cell;
use core::ops::Range;

use super::syntax::{Comparison, Expression, Step};
use super::tree::{Kind, Tree};
use crate::event::projection::Target;

/// A candidate node, its position among the candidates, and how many they are.
#[derive(Clone, Copy)]
pub struct Context {
    pub node: usize,
    pub position: usize,
    pub size: usize,
}

enum Value<'a> {
    Truth(bool),
    Number(f64),
    Text(Cow<'a, str>),
    Nodes(Vec<usize>),
}

/// Section 4.4. Beyond it, an exponent is read, as libxml2 does.
pub fn to_number(text: &str) -> f64 {
    let text = text.trim_ascii();
    let is_plain = matches!(text.strip_prefix('-').unwrap_or(text).as_bytes(), [b'0'..=b'9' | b'.', ..]);
    text.parse().ok().filter(|_| is_plain).unwrap_or(f64::NAN)
}

impl Comparison {
    pub fn holds(self, left: f64, right: f64) -> bool {
        match self {
            Self::Equal => left == right,
            Self::Unequal => left != right,
            Self::Less => left < right,
            Self::AtMost => left <= right,
            Self::Greater => left > right,
            Self::AtLeast => left >= right,
        }
    }

    pub fn is_order(self) -> bool {
        !matches!(self, Self::Equal | Self::Unequal)
    }

    pub fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::AtMost => Self::AtLeast,
            Self::Greater => Self::Less,
            Self::AtLeast => Self::AtMost,
            same => same,
        }
    }
}

/// Nodes and bytes that predicates may still look at. `.//` within `.//` would take any power of the depth.
#[derive(Debug)]
pub struct Effort(Cell<u64>);

impl Effort {
    pub fn new() -> Self {
        Self(Cell::new(8 << 20))
    }

    pub fn allow(&self, more: u64) {
        self.0.set(self.0.get().saturating_add(more));
    }

    /// Once this is false, results mean nothing.
    #[cfg_attr(fast, inline(always))]
    pub fn spend(&self, amount: usize) -> bool {
        self.0.set(self.0.get().saturating_sub(amount as u64));
        self.0.get() > 0
    }
}

pub struct Evaluator<'a> {
    pub tree: &'a Tree,
    /// Lists of nodes that are not in use, so that a predicate allocates nothing.
    pub spare: &'a mut Vec<Vec<usize>>,
    pub effort: &'a Effort,
}

#[cfg_attr(fast, inline(always))]
pub fn is_candidate(tree: &Tree, step: &Step, node: usize) -> bool {
    tree.nodes[node].kind.is(step.target) && (step.target == Target::Text || step.matches(tree.name(node)))
}

impl<'a> Evaluator<'a> {
    pub fn list(&mut self) -> Vec<usize> {
        self.spare.pop().unwrap_or_default()
    }

    pub fn recycle(&mut self, mut nodes: Vec<usize>) {
        nodes.clear();
        self.spare.push(nodes);
    }

    pub fn accepts(&mut self, predicate: &'a Expression, context: Context) -> bool {
        match self.value(predicate, context) {
            Value::Number(number) => number == context.position as f64,
            value => self.truth(value),
        }
    }

    /// Appends those of the outermost nodes in `siblings` that `step` selects.
    pub fn select(&mut self, step: &'a Step, siblings: Range<usize>, out: &mut Vec<usize>) {
        let (tree, start) = (self.tree, out.len());
        let is_in_tag = |&node: &usize| matches!(tree.nodes[node].kind, Kind::Attribute | Kind::Declaration);
        let siblings = tree.outermost(siblings).take_while(|node| step.target != Target::Attribute || is_in_tag(node));
        out.extend(siblings.take_while(|_| self.effort.spend(1)).filter(|&node| is_candidate(tree, step, node)));
        for predicate in &step.predicates {
            let (size, mut kept) = (out.len() - start, start);
            for position in 1..=size {
                out[kept] = out[start + position - 1];
                kept += usize::from(self.accepts(predicate, Context { node: out[kept], position, size }));
            }
            out.truncate(kept);
        }
    }

    fn path(&mut self, steps: &'a [Step], node: usize) -> Vec<usize> {
        let (tree, mut nodes) = (self.tree, self.list());
        nodes.push(node);
        for step in steps {
            let (mut next, mut covered) = (self.list(), 0);
            for &node in &nodes {
                let end = if step.is_deep { tree.inside(node).end } else { node + 1 };
                let (parents, effort) = (node.max(covered)..end, self.effort);
                parents
                    .take_while(|_| effort.spend(1))
                    .for_each(|parent| self.select(step, tree.inside(parent), &mut next));
                covered = covered.max(end);
            }
            next.sort_unstable();
            self.recycle(core::mem::replace(&mut nodes, next));
        }
        nodes
    }

    /// Section 5.
    fn string_of(&self, node: usize) -> Cow<'a, str> {
        let tree = self.tree;
        if !self.effort.spend(tree.inside(node).len() + tree.text_length(node) / 16) {
            return "".into();
        }
        let texts = tree.inside(node).filter(|&inner| tree.nodes[inner].kind == Kind::Text);
        texts.fold(tree.own_text(node).into(), |text: Cow<'a, str>, inner| text + tree.own_text(inner))
    }

    fn truth(&mut self, value: Value<'a>) -> bool {
        match value {
            Value::Truth(truth) => truth,
            Value::Number(number) => number != 0.0 && !number.is_nan(),
            Value::Text(text) => !text.is_empty(),
            Value::Nodes(nodes) => (!nodes.is_empty(), self.recycle(nodes)).0,
        }
    }

    fn string(&mut self, value: Value<'a>) -> Cow<'a, str> {
        match value {
            Value::Truth(truth) => truth.to_string().into(),
            // The sum takes the sign from a negative zero.
            Value::Number(number) => (number + 0.0).to_string().into(),
            Value::Text(text) => text,
            Value::Nodes(nodes) => {
                (nodes.first().map_or(String::new().into(), |&node| self.string_of(node)), self.recycle(nodes)).0
            }
        }
    }

    fn number(&mut self, value: Value<'a>) -> f64 {
        match value {
            Value::Truth(truth) => u8::from(truth).into(),
            Value::Number(number) => number,
            other => to_number(&self.string(other)),
        }
    }

    fn is_true(&mut self, expression: &'a Expression, context: Context) -> bool {
        let value = self.value(expression, context);
        self.truth(value)
    }

    fn strings(&mut self, pair: &'a [Expression; 2], context: Context) -> [Cow<'a, str>; 2] {
        pair.each_ref().map(|operand| {
            let value = self.value(operand, context);
            self.string(value)
        })
    }

    fn value(&mut self, expression: &'a Expression, context: Context) -> Value<'a> {
        Value::Truth(match expression {
            Expression::Number(number) => return Value::Number(*number),
            Expression::Literal(text) => return Value::Text(text.into()),
            Expression::Position => return Value::Number(context.position as f64),
            Expression::Last => return Value::Number(context.size as f64),
            Expression::Path(steps) => return Value::Nodes(self.path(steps, context.node)),
            Expression::Count(steps) => {
                let nodes = self.path(steps, context.node);
                return (Value::Number(nodes.len() as f64), self.recycle(nodes)).0;
            }
            Expression::Not(operand) => !self.is_true(operand, context),
            Expression::All(operands) => operands.iter().all(|operand| self.is_true(operand, context)),
            Expression::Any(operands) => operands.iter().any(|operand| self.is_true(operand, context)),
            Expression::Compare(comparison, pair) => {
                let [left, right] = pair.each_ref().map(|operand| self.value(operand, context));
                self.compare(*comparison, left, right)
            }
            Expression::Contains(pair) => {
                let [text, part] = self.strings(pair, context);
                text.contains(&*part)
            }
            Expression::StartsWith(pair) => {
                let [text, start] = self.strings(pair, context);
                text.starts_with(&*start)
            }
        })
    }

    fn compare(&mut self, comparison: Comparison, left: Value<'a>, right: Value<'a>) -> bool {
        match (left, right) {
            (Value::Nodes(left), Value::Nodes(right)) => {
                let holds = self.compare_sets(comparison, &left, &right);
                [left, right].into_iter().for_each(|nodes| self.recycle(nodes));
                holds
            }
            (left, right @ Value::Nodes(_)) => self.compare(comparison.mirrored(), right, left),
            (Value::Nodes(nodes), right @ (Value::Number(_) | Value::Text(_))) => {
                let holds = match right {
                    Value::Text(text) if !comparison.is_order() => {
                        nodes.iter().any(|&node| (self.string_of(node) == text) == (comparison == Comparison::Equal))
                    }
                    right => {
                        let number = self.number(right);
                        nodes.iter().any(|&node| comparison.holds(to_number(&self.string_of(node)), number))
                    }
                };
                (holds, self.recycle(nodes)).0
            }
            (Value::Text(left), Value::Text(right)) if !comparison.is_order() => {
                (left == right) == (comparison == Comparison::Equal)
            }
            (left, right) => {
                let has_truth = matches!(left, Value::Truth(_)) || matches!(right, Value::Truth(_));
                let as_truths = has_truth && (!comparison.is_order() || matches!(left, Value::Nodes(_)));
                let [left, right] = [left, right]
                    .map(|value| if as_truths { u8::from(self.truth(value)).into() } else { self.number(value) });
                comparison.holds(left, right)
            }
        }
    }

    /// Whether it holds for any pair, without trying every pair.
    fn compare_sets(&self, comparison: Comparison, left: &[usize], right: &[usize]) -> bool {
        let [mut left, mut right] =
            [left, right].map(|nodes| nodes.iter().map(|&node| self.string_of(node)).collect::<Vec<_>>());
        if comparison.is_order() {
            let [left, right] = [left, right].map(|texts| {
                let numbers = texts.iter().map(|text| to_number(text));
                numbers.fold([f64::NAN; 2], |[least, most], number| [least.min(number), most.max(number)])
            });
            return comparison.holds(left[0], right[1]) || comparison.holds(left[1], right[0]);
        }
        right.sort_unstable();
        if comparison == Comparison::Equal {
            return left.iter().any(|text| right.binary_search(text).is_ok());
        }
        left.dedup();
        right.dedup();
        !left.is_empty() && !right.is_empty() && (left.len() > 1 || left != right)
    }
}
