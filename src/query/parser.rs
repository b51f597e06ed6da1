//! Reads the part of XPath 1.0 that is supported, and points at anything else.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Display;

use super::syntax::{Comparison, Expression, Step};
use crate::error::{Error, ErrorKind, Position, Quoted, Result};
use crate::event::chars::{self, XML_NAMESPACE};
use crate::event::projection::Target;

/// The evaluator keeps a set of steps in a word.
pub const MOST_STEPS: usize = 64;
/// Parsing and evaluating recurse.
const DEEPEST: usize = 32;

struct Parser<'a> {
    text: &'a str,
    at: usize,
    depth: usize,
    namespaces: &'a [(&'a str, &'a str)],
}

/// The steps, and whether they are counted.
pub fn parse(text: &str, namespaces: &[(&str, &str)]) -> Result<(Vec<Step>, bool)> {
    let mut parser = Parser { text, at: 0, depth: 0, namespaces };
    let is_count = parser.eat_call("count");
    let start = parser.skip_space();
    let is_deep = parser.eat("//");
    if !is_deep && parser.eat("/") && matches!(parser.rest().trim_start(), "" | ")") {
        return Err(parser.fault(ErrorKind::Unsupported, start, "this selects the document; `/*` is its root element"));
    }
    let steps = parser.steps(is_deep)?;
    if steps.is_empty() {
        return Err(parser.fault(ErrorKind::Unsupported, start, "this selects the document; `/*` is its root element"));
    } else if is_count {
        parser.expect(")")?;
    }
    if parser.skip_space() < text.len() {
        Err(parser.unexpected("the end of the query"))
    } else {
        Ok((steps, is_count))
    }
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn skip_space(&mut self) -> usize {
        self.at += chars::leading_space(self.rest());
        self.at
    }

    fn eat(&mut self, token: &str) -> bool {
        self.skip_space();
        let is_there = self.rest().starts_with(token);
        self.at += if is_there { token.len() } else { 0 };
        is_there
    }

    fn expect(&mut self, token: &str) -> Result<()> {
        if self.eat(token) { Ok(()) } else { Err(self.unexpected(format_args!("`{token}`"))) }
    }

    /// The name without a colon that comes next, or `""`.
    fn word(&self) -> &'a str {
        let is_part =
            |character: char| !character.is_ascii() || character.is_ascii_alphanumeric() || "-_.".contains(character);
        let word = &self.rest()[..self.rest().find(|character| !is_part(character)).unwrap_or(self.rest().len())];
        if chars::is_qname(word) { word } else { "" }
    }

    fn eat_word(&mut self, word: &str) -> bool {
        self.skip_space();
        self.word() == word && self.eat(word)
    }

    /// A name and its opening bracket. Without the bracket it is an element's name (section 3.7).
    fn eat_call(&mut self, name: &str) -> bool {
        let start = self.at;
        let is_call = self.eat_word(name) && self.eat("(");
        self.at = if is_call { self.at } else { start };
        is_call
    }

    #[cold]
    fn fault(&self, kind: ErrorKind, at: usize, message: impl Display) -> Error {
        let column = self.text[..at].chars().count() as u64 + 1;
        Error::new(kind, message).at(Position { offset: at as u64, line_column: Some((1, column)) })
    }

    #[cold]
    fn unsupported(&self, at: usize, what: impl Display) -> Error {
        self.fault(ErrorKind::Unsupported, at, format_args!("{what} is not supported"))
    }

    #[cold]
    fn unexpected(&self, expected: impl Display) -> Error {
        match (self.rest().chars().next(), self.word()) {
            (Some('+' | '-' | '*'), _) | (_, "div" | "mod") => self.unsupported(self.at, "arithmetic"),
            (Some('|'), _) => self.unsupported(self.at, "a union"),
            (Some('$'), _) => self.unsupported(self.at, "a variable"),
            (Some('('), _) => self.unsupported(self.at, "a bracket here"),
            (None, _) => {
                self.fault(ErrorKind::Malformed, self.at, format_args!("the query ends where {expected} should be"))
            }
            _ => self.fault(
                ErrorKind::Malformed,
                self.at,
                format_args!("expected {expected}, not {}", Quoted(self.rest())),
            ),
        }
    }

    fn steps(&mut self, mut is_deep: bool) -> Result<Vec<Step>> {
        let mut steps = Vec::new();
        loop {
            let start = self.skip_space();
            if self.eat("..") {
                return Err(self.unsupported(start, "a step to the parent"));
            } else if steps.len() == MOST_STEPS {
                return Err(self.unsupported(start, format_args!("a path of more than {MOST_STEPS} steps")));
            } else if !self.eat(".") {
                steps.push(self.step(is_deep)?);
            } else if is_deep {
                return Err(self.unsupported(start, "`.` after `//`"));
            }
            is_deep = self.eat("//");
            if !is_deep && !self.eat("/") {
                return Ok(steps);
            }
        }
    }

    fn step(&mut self, is_deep: bool) -> Result<Step> {
        let mut step = Step { is_deep, target: Target::Element, namespace: None, local: None, predicates: Vec::new() };
        if self.eat_call("text") {
            step.target = Target::Text;
            self.expect(")")?;
        } else {
            if self.eat("@") {
                step.target = Target::Attribute;
            }
            (step.namespace, step.local) = self.name_test()?;
        }
        while self.eat("[") {
            step.predicates.push(self.expression()?);
            self.expect("]")?;
        }
        Ok(step)
    }

    fn name_test(&mut self) -> Result<(Option<String>, Option<String>)> {
        let (start, mut namespace) = (self.skip_space(), None);
        let prefix = self.word();
        let after = &self.rest()[prefix.len()..];
        if !prefix.is_empty() && after.trim_start().starts_with("::") {
            return Err(self.unsupported(start, format_args!("the axis `{prefix}::`")));
        } else if !prefix.is_empty() && after.starts_with(':') {
            let bound =
                self.namespaces.iter().rev().chain(&[("xml", XML_NAMESPACE)]).find(|binding| binding.0 == prefix);
            let advice = format_args!("the prefix `{prefix}` is not bound: give --ns {prefix}=URI, or leave it out");
            namespace = Some(bound.ok_or_else(|| self.fault(ErrorKind::Malformed, start, advice))?.1.into());
            self.at += prefix.len() + 1;
        }
        let local = self.word();
        if local.is_empty() {
            return if self.eat("*") {
                Ok((namespace, None))
            } else {
                Err(self.unexpected("a name, `*`, `@` or `text()`"))
            };
        }
        self.at += local.len();
        if self.eat("(") {
            return Err(self.unsupported(start, format_args!("`{local}()` here")));
        }
        Ok((namespace, Some(local.into())))
    }

    fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > DEEPEST { Err(self.unsupported(self.at, "nesting this deep")) } else { Ok(()) }
    }

    /// Section 3.4, loosest first.
    fn expression(&mut self) -> Result<Expression> {
        let outer = self.depth;
        self.descend()?;
        let all = |parser: &mut Self| parser.list("and", Expression::All, |parser| parser.comparisons(0));
        let expression = self.list("or", Expression::Any, all);
        self.depth = outer;
        expression
    }

    fn list(
        &mut self,
        operator: &str,
        join: fn(Vec<Expression>) -> Expression,
        operand: impl Fn(&mut Self) -> Result<Expression>,
    ) -> Result<Expression> {
        let mut operands = alloc::vec![operand(self)?];
        while self.eat_word(operator) {
            operands.push(operand(self)?);
        }
        Ok(if operands.len() == 1 { operands.remove(0) } else { join(operands) })
    }

    fn comparisons(&mut self, level: usize) -> Result<Expression> {
        use Comparison::*;
        const LEVELS: [&[(&str, Comparison)]; 2] =
            [&[("=", Equal), ("!=", Unequal)], &[("<=", AtMost), ("<", Less), (">=", AtLeast), (">", Greater)]];
        let Some(operators) = LEVELS.get(level) else { return self.operand() };
        let (outer, mut left) = (self.depth, self.comparisons(level + 1)?);
        while let Some(&(_, comparison)) = operators.iter().find(|operator| self.eat(operator.0)) {
            self.descend()?;
            left = Expression::Compare(comparison, Box::new([left, self.comparisons(level + 1)?]));
        }
        self.depth = outer;
        Ok(left)
    }

    fn pair(&mut self) -> Result<Box<[Expression; 2]>> {
        let first = self.expression()?;
        self.expect(",")?;
        Ok(Box::new([first, self.expression()?]))
    }

    fn relative_path(&mut self) -> Result<Vec<Step>> {
        let start = self.skip_space();
        if self.eat("/") {
            return Err(self.unsupported(start, "an absolute path in a predicate (`.//` looks below the candidate)"));
        }
        self.steps(false)
    }

    fn operand(&mut self) -> Result<Expression> {
        let start = self.skip_space();
        let call = match self.rest().as_bytes() {
            &[quote @ (b'"' | b'\''), ..] => {
                let literal = self.rest()[1..].split_once(char::from(quote)).map(|parts| parts.0);
                let literal =
                    literal.ok_or_else(|| self.fault(ErrorKind::Malformed, start, "this string has no end"))?;
                self.at += literal.len() + 2;
                return Ok(Expression::Literal(literal.into()));
            }
            [b'0'..=b'9', ..] | [b'.' | b'-', b'0'..=b'9', ..] | [b'-', b'.', b'0'..=b'9', ..] => {
                self.at += 1 + self.rest()[1..].bytes().take_while(|byte| matches!(byte, b'0'..=b'9' | b'.')).count();
                let number = self.text[start..self.at].parse().map(Expression::Number);
                return number.map_err(|_| self.fault(ErrorKind::Malformed, start, "this is no number"));
            }
            _ if self.eat("(") => self.expression()?,
            _ if self.eat_call("position") => Expression::Position,
            _ if self.eat_call("last") => Expression::Last,
            _ if self.eat_call("count") => Expression::Count(self.relative_path()?),
            _ if self.eat_call("not") => Expression::Not(Box::new(self.expression()?)),
            _ if self.eat_call("contains") => Expression::Contains(self.pair()?),
            _ if self.eat_call("starts-with") => Expression::StartsWith(self.pair()?),
            _ => return self.relative_path().map(Expression::Path),
        };
        self.expect(")").map(|()| call)
    }
}
