//! The document type declaration, and the run of declarations in its internal subset (XML 1.0 section 2.8).

use alloc::string::String;
use alloc::vec::Vec;

use super::identifiers::{external_id, normalise_id};
use super::{Budget, Dtd, Entity};
use crate::error::{Quoted, error};
use crate::io::parsed::{At, Parsed, Stop, fault};
use crate::xml::syntax::{Cursor, push_normalised};

impl Dtd {
    /// Production 28, from its `<`.
    pub fn parse(&mut self, cursor: &mut Cursor<'_>, budget: &mut Budget<'_>) -> Parsed<()> {
        cursor.expect("<!DOCTYPE", "`<!DOCTYPE` or `<!--`")?;
        cursor.require_space()?;
        let name = cursor.name()?;
        let has_id = cursor.skip_space() && !matches!(cursor.peek(), b'[' | b'>');
        let (public, system) = if has_id { external_id(cursor, false)? } else { (None, None) };
        self.doctype.reuse(name, public, system, &mut self.spare_strings);
        normalise_id(&mut self.doctype.id);
        self.start_without_subset(has_id);
        cursor.skip_space();
        if cursor.eat(b'[') {
            let start = cursor.at;
            self.internal_subset(cursor, budget)?;
            push_normalised(&cursor.text[start..cursor.at], &mut self.doctype.internal_subset);
            cursor.at += 1;
            cursor.skip_space();
        }
        cursor.expect(">", "`>` to end the DOCTYPE")
    }

    /// Production 28b, up to its `]`.
    fn internal_subset(&mut self, cursor: &mut Cursor<'_>, budget: &mut Budget<'_>) -> Parsed<()> {
        loop {
            cursor.skip_space();
            let start = cursor.at;
            if cursor.peek() == b']' {
                return Ok(());
            } else if let Some(name) = self.declaration_or_reference(cursor, true, budget)? {
                self.parameter_entity(name, budget).map_err(|stop| match stop {
                    Stop::Fault(_, error) => Stop::Fault(start, error),
                    Stop::Incomplete => {
                        fault(start, format_args!("the entity {} ends inside a declaration", Quoted(name)))
                    }
                })?;
            }
        }
    }

    /// Takes a declaration, or a parameter entity reference whose name it returns (production 28a).
    fn declaration_or_reference<'a>(
        &mut self,
        cursor: &mut Cursor<'a>,
        is_raw: bool,
        budget: &mut Budget<'_>,
    ) -> Parsed<Option<&'a str>> {
        if !cursor.eat(b'%') {
            let start = cursor.at;
            self.declaration(cursor, is_raw, budget)?;
            return budget.limits.check_table(self.size).at(start).map(|()| None);
        }
        let name = cursor.plain_name()?;
        cursor.expect(";", "`;` to end the reference")?;
        Ok(Some(name))
    }

    /// Reads the declarations in a parameter entity, and in those that it refers to.
    fn parameter_entity(&mut self, name: &str, budget: &mut Budget<'_>) -> Parsed<()> {
        let mut open: Vec<(usize, String, usize)> = Vec::new();
        open.extend(self.open_parameter(name, budget).at(0)?);
        while let Some((index, text, at)) = open.last_mut() {
            let mut cursor = Cursor { text, at: *at };
            cursor.skip_space();
            if cursor.peek() == 0 {
                self.is_open[*index] = false;
                open.pop();
                continue;
            }
            let inner = self.declaration_or_reference(&mut cursor, false, budget)?;
            *at = cursor.at;
            if let Some(name) = inner {
                let entity = self.open_parameter(name, budget).at(0)?;
                open.extend(entity);
                budget.limits.check_depth(open.len()).at(0)?;
            }
        }
        Ok(())
    }

    fn open_parameter(&mut self, name: &str, budget: &mut Budget<'_>) -> crate::Result<Option<(usize, String, usize)>> {
        self.may_have_unread_declarations = true;
        match self.parameter.get(name).map(|&index| (index, &self.entities[index])) {
            Some((index, Entity::Internal(text))) => {
                Self::open(&mut self.is_open, index, name)?;
                budget.spend(text.len())?;
                Ok(Some((index, text.clone(), 0)))
            }
            None if self.standalone => Err(error!(Malformed, "the parameter entity {} is not declared", Quoted(name))),
            _ => {
                self.is_skipping = !self.standalone;
                Ok(None)
            }
        }
    }
}
