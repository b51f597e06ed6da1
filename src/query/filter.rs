//! Finds in a query a test on one value that every result must pass, so that pack can drop the rest early.

use alloc::string::String;
use alloc::sync::Arc;

use super::predicate::to_number;
use super::syntax::{Comparison, Expression, Step};
use crate::event::projection::{Filter, Projection, Target, Test};

/// A comparison or a function, with a constant.
#[derive(Debug)]
enum Condition {
    Number(Comparison, f64),
    Text { is_equal: bool, text: String },
    Contains(String),
    StartsWith(String),
}

impl Test for Condition {
    fn passes(&self, value: &str) -> bool {
        match self {
            Self::Number(comparison, number) => comparison.holds(to_number(value), *number),
            Self::Text { is_equal, text } => (value == text) == *is_equal,
            Self::Contains(part) => value.contains(part),
            Self::StartsWith(start) => value.starts_with(start),
        }
    }
}

fn comparing(comparison: Comparison, constant: &Expression) -> Option<Condition> {
    Some(match constant {
        Expression::Number(number) => Condition::Number(comparison, *number),
        Expression::Literal(text) if comparison.is_order() => Condition::Number(comparison, to_number(text)),
        Expression::Literal(text) => Condition::Text { is_equal: comparison == Comparison::Equal, text: text.clone() },
        _ => return None,
    })
}

/// If `predicate` holds, some node that the step selects passes the condition. No step is the candidate itself.
fn necessary(predicate: &Expression) -> Option<(Option<&Step>, Condition)> {
    use Expression::*;
    let (path, condition) = match predicate {
        All(operands) => return operands.iter().find_map(necessary),
        Compare(comparison, pair) => match &**pair {
            [Path(path), constant] => (path, comparing(*comparison, constant)?),
            [constant, Path(path)] => (path, comparing(comparison.mirrored(), constant)?),
            _ => return None,
        },
        Contains(pair) | StartsWith(pair) => match &**pair {
            // With no node the string is empty, and that has an empty part.
            [Path(path), Literal(part)] if !part.is_empty() => (
                path,
                if matches!(predicate, Contains(_)) { Condition::Contains } else { Condition::StartsWith }(
                    part.clone(),
                ),
            ),
            _ => return None,
        },
        _ => return None,
    };
    let is_plain = path.iter().all(|step| !step.is_deep && step.predicates.is_empty());
    match &path[..] {
        [] | [Step { target: Target::Text, .. }] => Some((None, condition)),
        [step] | [step @ Step { target: Target::Element, .. }, Step { target: Target::Text, .. }] => {
            Some((Some(step), condition))
        }
        _ => None,
    }
    .filter(|_| is_plain)
}

/// Gives `projection`, which has been made from `steps`, the filter of the first predicate.
pub fn add(steps: &[Step], projection: &mut Projection) -> Option<()> {
    let step = steps.iter().position(|step| !step.predicates.is_empty())?;
    // Dropping a candidate would move the others.
    let predicate = Some(&steps[step].predicates[0]).filter(|predicate| !predicate.needs_position())?;
    let (operand, condition) = necessary(predicate)?;
    let operand =
        operand.map_or(step, |operand| projection.add(Some(step), operand.target, operand.local.as_deref(), false));
    projection.filter = Some(Filter { step, operand, test: Arc::new(condition) });
    Some(())
}
