//! One markup declaration (XML 1.0 production 29).

use alloc::string::String;
use alloc::vec::Vec;

use super::identifiers::owned_id;
use super::{Budget, Dtd, Entity, collapse_spaces};
use crate::error::Quoted;
use crate::event::DtdItem;
use crate::io::parsed::{Parsed, Stop, fault};
use crate::io::scan;
use crate::xml::syntax::{Cursor, PADDING, Reference, push_normalised};

/// About what an entry in a table costs beside its text.
const ENTRY_SIZE: usize = 64;

impl Dtd {
    /// `is_raw` says that line ends have not been normalised.
    pub(super) fn declaration(&mut self, cursor: &mut Cursor<'_>, is_raw: bool, budget: &mut Budget<'_>) -> Parsed<()> {
        let start = cursor.at;
        if cursor.sees("<!-")? {
            return cursor.comment().map(drop);
        } else if cursor.sees("<?")? {
            let (target, raw_data) = cursor.instruction()?;
            let mut data = String::new();
            push_normalised(&cursor.text[raw_data.range()], &mut data);
            self.add_item(DtdItem::Instruction { target: cursor.text[target.range()].into(), data }, cursor.at - start);
            return Ok(());
        }
        cursor.expect("<!", "a declaration or `]`")?;
        let keyword = cursor.name()?;
        cursor.require_space()?;
        match keyword {
            "ELEMENT" => element(cursor)?,
            "ATTLIST" => self.attribute_list(cursor, is_raw, budget)?,
            "ENTITY" => self.entity(cursor, is_raw)?,
            "NOTATION" => {
                let name = cursor.plain_name()?.into();
                cursor.require_space()?;
                let id = owned_id(cursor, true)?;
                self.add_item(DtdItem::Notation { name, id }, cursor.at - start);
            }
            _ => return Err(fault(start, format_args!("{} is no kind of declaration", Quoted(keyword)))),
        }
        cursor.skip_space();
        cursor.expect(">", "`>` to end the declaration")
    }

    fn add_item(&mut self, item: DtdItem, size: usize) {
        self.size += size + ENTRY_SIZE;
        self.doctype.items.push(item);
    }

    /// Production 70.
    fn entity(&mut self, cursor: &mut Cursor<'_>, is_raw: bool) -> Parsed<()> {
        let (start, is_parameter) = (cursor.at, cursor.eat(b'%'));
        if is_parameter {
            cursor.require_space()?;
        }
        let name = cursor.plain_name()?;
        cursor.require_space()?;
        let mut item = None;
        let entity = if matches!(cursor.peek(), b'"' | b'\'') {
            Entity::Internal(entity_value(cursor, is_raw)?)
        } else {
            let id = owned_id(cursor, false)?;
            if cursor.skip_space() && !is_parameter && cursor.peek() == b'N' {
                cursor.expect("NDATA", "`NDATA`")?;
                cursor.require_space()?;
                item = Some(DtdItem::UnparsedEntity { name: name.into(), id, notation: cursor.name()?.into() });
                Entity::Unparsed
            } else {
                Entity::External(id)
            }
        };
        let names = if is_parameter { &mut self.parameter } else { &mut self.general };
        // Section 4.2: the first declaration is binding.
        if !self.is_skipping && !names.contains_key(name) {
            names.insert(name.into(), self.entities.len());
            self.entities.push(entity);
            self.is_open.push(false);
            self.doctype.items.extend(item);
            self.size += cursor.at - start + ENTRY_SIZE;
        }
        Ok(())
    }

    /// Production 52.
    fn attribute_list(&mut self, cursor: &mut Cursor<'_>, is_raw: bool, budget: &mut Budget<'_>) -> Parsed<()> {
        let element = cursor.name()?;
        let mut definitions = Vec::new();
        while cursor.skip_space() && cursor.peek() != b'>' {
            let name = cursor.name()?;
            cursor.require_space()?;
            let is_tokenized = attribute_type(cursor)?;
            cursor.require_space()?;
            let default = self.default_value(cursor, is_raw, budget)?;
            self.size += name.len() + default.as_ref().map_or(0, String::len) + ENTRY_SIZE;
            budget.limits.check_table(self.size).map_err(|error| Stop::Fault(cursor.at, error))?;
            definitions.push((name, is_tokenized, default));
        }
        if !self.is_skipping && !definitions.is_empty() {
            self.size += element.len();
            let list = self.attribute_lists.entry(element.into()).or_default();
            for (name, is_tokenized, default) in definitions {
                list.declared.entry(name.into()).or_insert_with(|| {
                    let index = default.is_some().then_some(list.defaults.len());
                    let default = default.map(|value| if is_tokenized { collapse_spaces(&value) } else { value });
                    list.defaults.extend(default.map(|value| (name.into(), value)));
                    (is_tokenized, index)
                });
            }
        }
        Ok(())
    }

    /// Production 60.
    fn default_value(
        &mut self,
        cursor: &mut Cursor<'_>,
        is_raw: bool,
        budget: &mut Budget<'_>,
    ) -> Parsed<Option<String>> {
        let start = cursor.at;
        if cursor.eat(b'#') {
            match cursor.name()? {
                "REQUIRED" | "IMPLIED" => return Ok(None),
                "FIXED" => cursor.require_space()?,
                _ => return Err(fault(start, format_args!("expected `#REQUIRED`, `#IMPLIED` or `#FIXED`"))),
            }
        }
        let (quote, mut value) = (cursor.quote()?, String::new());
        self.attribute_value(cursor, (quote, is_raw), budget, &mut value)?;
        Ok(Some(value))
    }
}

/// Production 9, as its padded replacement text (section 4.5).
fn entity_value(cursor: &mut Cursor<'_>, is_raw: bool) -> Parsed<String> {
    let (quote, mut text) = (cursor.quote()?, String::new());
    loop {
        let start = scan::find_padded(cursor.bytes(), cursor.at, |block| {
            scan::is(block, quote) | scan::is(block, b'&') | scan::is(block, b'%') | scan::is(block, 0)
        });
        let plain = &cursor.text[cursor.at..start];
        if is_raw {
            push_normalised(plain, &mut text);
        } else {
            text.push_str(plain);
        }
        cursor.at = start;
        match cursor.peek() {
            0 => return Err(Stop::Incomplete),
            b'%' => return Err(fault(start, format_args!("in the internal subset, an entity value cannot hold `%`"))),
            b'&' => match cursor.other_reference()? {
                Reference::Character(character) => text.push(character),
                Reference::Entity(_) => text.push_str(&cursor.text[start..cursor.at]),
            },
            _ => {
                cursor.at += 1;
                return Ok(text + PADDING);
            }
        }
    }
}

/// Production 54. Returns whether the type is other than CDATA.
fn attribute_type(cursor: &mut Cursor<'_>) -> Parsed<bool> {
    let (start, mut is_notation) = (cursor.at, false);
    if cursor.peek() != b'(' {
        match cursor.name()? {
            "CDATA" => return Ok(false),
            "ID" | "IDREF" | "IDREFS" | "ENTITY" | "ENTITIES" | "NMTOKEN" | "NMTOKENS" => return Ok(true),
            "NOTATION" => is_notation = true,
            other => return Err(fault(start, format_args!("{} is no attribute type", Quoted(other)))),
        }
        cursor.require_space()?;
    }
    cursor.expect("(", "`(`")?;
    loop {
        cursor.skip_space();
        _ = if is_notation { cursor.name()? } else { cursor.name_token()? };
        cursor.skip_space();
        if !cursor.eat(b'|') {
            return cursor.expect(")", "`|` or `)`").map(|()| true);
        }
    }
}

/// Production 45. Nothing is validated, so it is only checked.
fn element(cursor: &mut Cursor<'_>) -> Parsed<()> {
    cursor.name()?;
    cursor.require_space()?;
    match cursor.peek() {
        b'E' => cursor.expect("EMPTY", "`EMPTY`"),
        b'A' => cursor.expect("ANY", "`ANY`"),
        _ => {
            cursor.expect("(", "`EMPTY`, `ANY` or `(`")?;
            cursor.skip_space();
            if cursor.peek() == b'#' { mixed_content(cursor) } else { children(cursor) }
        }
    }
}

/// Production 51, after its `(`.
fn mixed_content(cursor: &mut Cursor<'_>) -> Parsed<()> {
    cursor.expect("#PCDATA", "`#PCDATA`")?;
    cursor.skip_space();
    if cursor.eat(b')') {
        cursor.eat(b'*');
        return Ok(());
    }
    while cursor.eat(b'|') {
        cursor.skip_space();
        cursor.name()?;
        cursor.skip_space();
    }
    cursor.expect(")*", "`|` or `)*`")
}

/// Production 47, after its `(`.
fn children(cursor: &mut Cursor<'_>) -> Parsed<()> {
    let eat_repetition = |cursor: &mut Cursor<'_>| cursor.eat(b'?') || cursor.eat(b'*') || cursor.eat(b'+');
    // The separator of each open group, once it is known.
    let mut groups = alloc::vec![None];
    loop {
        cursor.skip_space();
        if cursor.eat(b'(') {
            groups.push(None);
            continue;
        }
        cursor.name()?;
        loop {
            eat_repetition(cursor);
            let Some(separator) = groups.last_mut() else { return Ok(()) };
            cursor.skip_space();
            let next = cursor.peek();
            if next != b')' && !(matches!(next, b',' | b'|') && *separator.get_or_insert(next) == next) {
                return Err(cursor.expected("`)`, or the separator of this group"));
            }
            cursor.at += 1;
            if next != b')' {
                break;
            }
            groups.pop();
        }
    }
}
