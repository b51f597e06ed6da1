//! A query as it has been parsed.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use crate::event::Name;
use crate::event::projection::{Projection, Target, Want};
use crate::io::scan::same_text;

/// XPath 1.0 section 2.1.
#[derive(Clone, Debug)]
pub struct Step {
    /// It follows `//`.
    pub is_deep: bool,
    pub target: Target,
    /// `None` is any.
    pub namespace: Option<String>,
    pub local: Option<String>,
    pub predicates: Vec<Expression>,
}

impl Step {
    #[cfg_attr(fast, inline(always))]
    pub fn matches(&self, name: &Name) -> bool {
        self.local.as_ref().is_none_or(|local| same_text(local, name.local()))
            && self.namespace.as_ref().is_none_or(|namespace| namespace == name.namespace())
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Debug)]
pub enum Expression {
    Number(f64),
    Literal(String),
    /// Relative. With no steps it is `.`.
    Path(Vec<Step>),
    Count(Vec<Step>),
    Position,
    Last,
    Not(Box<Self>),
    All(Vec<Self>),
    Any(Vec<Self>),
    Compare(Comparison, Box<[Self; 2]>),
    Contains(Box<[Self; 2]>),
    StartsWith(Box<[Self; 2]>),
}

impl Expression {
    fn operands(&self) -> &[Self] {
        match self {
            Self::Not(operand) => core::slice::from_ref(operand),
            Self::All(operands) | Self::Any(operands) => operands,
            Self::Compare(_, pair) | Self::Contains(pair) | Self::StartsWith(pair) => &pair[..],
            _ => &[],
        }
    }

    /// Whether it needs to know how many candidates there are.
    pub fn needs_size(&self) -> bool {
        matches!(self, Self::Last) || self.operands().iter().any(Self::needs_size)
    }

    /// Whether it depends on the other candidates at all. A number alone does too.
    #[cfg(feature = "pack")]
    pub fn needs_position(&self) -> bool {
        matches!(self, Self::Position | Self::Last) || self.operands().iter().any(Self::needs_position)
    }

    /// Whether it needs more of an element than its start tag.
    pub fn needs_content(&self) -> bool {
        match self {
            Self::Path(steps) | Self::Count(steps) => {
                steps.first().is_none_or(|step| step.is_deep || step.target != Target::Attribute)
            }
            _ => self.operands().iter().any(Self::needs_content),
        }
    }

    /// `[last()]`, however it is spelled.
    pub fn is_last(&self) -> bool {
        let is_position =
            |pair: &[Self; 2]| matches!(pair, [Self::Position, Self::Last] | [Self::Last, Self::Position]);
        matches!(self, Self::Last) || matches!(self, Self::Compare(Comparison::Equal, pair) if is_position(pair))
    }

    fn project(&self, projection: &mut Projection, context: usize, as_string: bool) {
        if let Self::Path(steps) | Self::Count(steps) = self {
            let last = project(steps, projection, Some(context)).unwrap_or(context);
            projection.want(last, Want::Presence);
            if as_string && matches!(self, Self::Path(_)) {
                projection.want_string(last);
            }
        }
        let takes_strings = !matches!(self, Self::Not(_) | Self::All(_) | Self::Any(_));
        self.operands().iter().for_each(|operand| operand.project(projection, context, takes_strings));
    }
}

/// Adds what `steps` look at on their way, and returns the last of them.
pub fn project(steps: &[Step], projection: &mut Projection, mut context: Option<usize>) -> Option<usize> {
    for step in steps {
        let added = projection.add(context, step.target, step.local.as_deref(), step.is_deep);
        for predicate in &step.predicates {
            projection.has_predicates = true;
            projection.want(added, Want::Presence);
            predicate.project(projection, added, false);
        }
        context = Some(added);
    }
    context
}
