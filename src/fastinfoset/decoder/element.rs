//! Start tags (X.891 C.3, C.4, C.12, C.17 and C.18).

use alloc::string::String;

use super::{State, View};
use crate::error::{Quoted, error};
use crate::event::name_table::{Role, Spelling};
use crate::event::tag_buffer::Bookmark;
use crate::fastinfoset::vocabulary::SURROGATE_TABLES;
use crate::fastinfoset::wire::{
    self, Cursor, DECLARATION, DECLARATIONS, HAS_ATTRIBUTES, HAS_FIRST, HAS_SECOND, LITERAL_ATTRIBUTE, LITERAL_ELEMENT,
    TERMINATOR, TWO_TERMINATORS, Table,
};
use crate::io::parsed::{At, Parsed, fault};
use crate::listing::Shown;

/// The names with an index below this are remembered: all that take one or two octets.
const MOST_REMEMBERED: u32 = 8256;

/// Longer names are not remembered, and so count against the limit on expansion each time.
const LONGEST_REMEMBERED: usize = 96;

impl State {
    /// A start tag whose first octet has been taken. Returns whether a second terminator ended its attributes.
    pub(super) fn start_tag(&mut self, cursor: &mut Cursor<'_>, view: View<'_>, first: u8) -> Parsed<bool> {
        let (start, mut lead) = (cursor.at - 1, first);
        self.options.limits.check_depth(self.depth + 1).at(start)?;
        self.tag.begin(&self.options.limits);
        let mut declared = 0;
        if first & !HAS_ATTRIBUTES == DECLARATIONS {
            self.trace(view.offset(cursor), format_args!("element with namespace declarations"));
            declared = self.declarations(cursor, view)?;
            lead = Some(cursor.byte()?)
                .filter(|&lead| lead < 0x40)
                .ok_or_else(|| wire::reserved(cursor, "an element's name"))?;
        }
        let name = match lead & LITERAL_ELEMENT {
            LITERAL_ELEMENT => self.literal_name(cursor, view, lead, Role::Element),
            _ => wire::read_index(cursor, lead, 6)
                .and_then(|index| self.indexed_name(cursor, view, index, Role::Element)),
        }?;
        self.tag.return_to(&name);
        let is_empty = first & HAS_ATTRIBUTES != 0 && self.attributes(cursor, view)?;
        self.options.limits.check_attributes(declared + self.tag.attribute_count()).at(start)?;
        self.options.limits.check_value(cursor.at - start).at(start).map(|()| is_empty)
    }

    /// Returns how many there are.
    fn declarations(&mut self, cursor: &mut Cursor<'_>, view: View<'_>) -> Parsed<usize> {
        let [mut prefix, mut uri] = core::mem::take(&mut self.spelling);
        let mut count = 0;
        let outcome = (|| loop {
            let (start, first) = (cursor.at, cursor.byte()?);
            if first == TERMINATOR {
                self.trace(view.offset(cursor), format_args!("  end of the declarations"));
                return Ok(count);
            } else if first & !(HAS_FIRST | HAS_SECOND) != DECLARATION {
                return Err(wire::reserved(cursor, "a namespace declaration"));
            }
            for (bit, table, text) in
                [(HAS_FIRST, Table::Prefixes, &mut prefix), (HAS_SECOND, Table::Namespaces, &mut uri)]
            {
                text.clear();
                if first & bit != 0 {
                    self.identifier(cursor, table, text)?;
                }
            }
            count += 1;
            self.options.limits.check_attributes(count).at(start)?;
            let stored = self.tag.store(&uri);
            self.tag.declare_stored(self.depth + 1, (&prefix, stored), "", 0, &self.options.limits).at(start)?;
            self.tag.clear_values();
            self.trace(
                view.offset(cursor),
                format_args!("  xmlns{}{prefix}={}", if prefix.is_empty() { "" } else { ":" }, Shown(&uri)),
            );
        })();
        self.spelling = [prefix, uri];
        outcome
    }

    /// The attributes up to their terminator. Returns whether another terminator came with it.
    fn attributes(&mut self, cursor: &mut Cursor<'_>, view: View<'_>) -> Parsed<bool> {
        let start = cursor.at;
        let last = loop {
            let first = cursor.byte()?;
            let name = match first {
                ..0x70 => {
                    let index = wire::read_index2(cursor, first)?;
                    self.indexed_name(cursor, view, index, Role::Attribute)?
                }
                TERMINATOR | TWO_TERMINATORS => break first,
                _ if first & !(HAS_FIRST | HAS_SECOND) == LITERAL_ATTRIBUTE => {
                    self.literal_name(cursor, view, first, Role::Attribute)?
                }
                _ => return Err(wire::reserved(cursor, "an attribute")),
            };
            let value = self.field(cursor, view, Table::AttributeValues)?;
            self.tag.add_marked_attribute(&name, value.0);
            self.options.limits.check_attributes(self.tag.attribute_count()).at(start)?;
            if self.trace.is_some() {
                self.trace_value(view.offset(cursor), "    value", value, Table::AttributeValues);
            }
        };
        self.options.limits.check_value(self.tag.text.len().max(cursor.at - start)).at(start)?;
        self.tag.check_unique().at(start)?;
        if self.trace.is_some() {
            self.trace(
                view.offset(cursor),
                format_args!("  end of the attributes{}", if last == TERMINATOR { "" } else { ", and of the element" }),
            );
        }
        Ok(last == TWO_TERMINATORS)
    }

    #[inline(never)]
    fn literal_name(&mut self, cursor: &mut Cursor<'_>, view: View<'_>, first: u8, role: Role) -> Parsed<Bookmark> {
        if first & (HAS_FIRST | HAS_SECOND) == HAS_FIRST {
            return Err(fault(cursor.at - 1, format_args!("a name has a prefix and no namespace")));
        }
        let start = cursor.at - 1;
        let (name, index) = self.spell(role, start, |state, [qualified, namespace]| {
            let mut surrogate = Some([0; 3]);
            for (part, is_there) in
                [first & HAS_FIRST != 0, first & HAS_SECOND != 0, true].into_iter().enumerate().filter(|part| part.1)
            {
                let index =
                    state.identifier(cursor, SURROGATE_TABLES[part], if part == 1 { namespace } else { qualified })?;
                qualified.extend((part == 0 && is_there).then_some(':'));
                surrogate = surrogate.zip(index).map(|(mut surrogate, index)| {
                    surrogate[part] = index;
                    surrogate
                });
            }
            state
                .tables
                .add_name(role == Role::Attribute, surrogate, &state.options.limits)
                .at(start)
                .map(|index| (first & HAS_FIRST != 0, index))
        })?;
        self.remember(view.offset(cursor), role, (name, index), "new");
        Ok(name)
    }

    #[inline(never)]
    fn indexed_name(&mut self, cursor: &Cursor<'_>, view: View<'_>, index: u32, role: Role) -> Parsed<Bookmark> {
        if let Some(name) = self.remembered[role as usize].get(index as usize).filter(|name| self.tag.holds(name)) {
            return Ok(*name);
        }
        let start = cursor.at - 1;
        let (name, _) = self.spell(role, start, |state, [qualified, namespace]| {
            let surrogate = state.tables.name(role == Role::Attribute, index).at(start)?;
            for (part, entry) in surrogate.into_iter().enumerate().filter(|part| part.1 > 0) {
                let text = state.tables.text(SURROGATE_TABLES[part], entry - 1).at(start)?;
                if part == 1 { &mut *namespace } else { &mut *qualified }
                    .extend([text, if part == 0 { ":" } else { "" }]);
            }
            if qualified.len() > LONGEST_REMEMBERED {
                state.spend(qualified.len()).at(start)?;
            }
            Ok((surrogate[0] != 0, None))
        })?;
        self.remember(view.offset(cursor), role, (name, Some(index)), "known");
        Ok(name)
    }

    /// Has `read` put a qualified name and its namespace in `self.spelling`, and checks them against the declarations.
    /// `read` returns whether there is a prefix, and an index that is passed on.
    fn spell(
        &mut self,
        role: Role,
        start: usize,
        read: impl FnOnce(&mut Self, &mut [String; 2]) -> Parsed<(bool, Option<u32>)>,
    ) -> Parsed<(Bookmark, Option<u32>)> {
        let mut spelling = core::mem::take(&mut self.spelling);
        spelling.iter_mut().for_each(String::clear);
        let outcome = read(self, &mut spelling);
        self.spelling = spelling;
        let ((has_prefix, index), [qualified, namespace]) = (outcome?, &self.spelling);
        let (bookmark, name) = self
            .tag
            .look_up(Spelling::copied(qualified, &mut Default::default()), role, &self.options.limits)
            .at(start)?;
        if name.has_prefix() != has_prefix || (role == Role::Attribute && qualified == "xmlns") {
            return Err(fault(start, format_args!("{} cannot be a local name here", Quoted(qualified))));
        } else if name.namespace() != namespace {
            let (qualified, namespace) = (Quoted(qualified), Quoted(namespace));
            return Err(error!(
                Malformed,
                "{qualified} is said to be in the namespace {namespace}, but the declarations say otherwise"
            ))
            .at(start);
        }
        Ok((bookmark, index))
    }

    /// For the name in `self.spelling`. A dump remembers nothing, since it has to speak of every name.
    fn remember(&mut self, end: u64, role: Role, (name, index): (Bookmark, Option<u32>), remark: &str) {
        if self.trace.is_some() {
            let (spelled, entry) = (self.spelling[0].clone(), index.map_or(0, |index| index + 1));
            let (before, after) = if role == Role::Element { ("<", ">") } else { ("  ", "=") };
            self.trace(end, format_args!("{before}{spelled}{after}: {remark} name, entry {entry}"));
        } else if let Some(index) =
            index.filter(|&index| index < MOST_REMEMBERED && self.spelling[0].len() <= LONGEST_REMEMBERED)
        {
            let remembered = &mut self.remembered[role as usize];
            remembered.resize(remembered.len().max(index as usize + 1), Bookmark::NONE);
            remembered[index as usize] = name;
        }
    }
}
