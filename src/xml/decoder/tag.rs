//! Start and end tags (XML 1.0 section 3.1).

use alloc::string::String;
use alloc::vec;

use super::{Decoder, Item, State};
use crate::error::Quoted;
use crate::event::name_table::Spelling;
use crate::event::scope::declared_prefix;
use crate::event::stored::{Span, Stored};
use crate::io::parsed::{At, Parsed, Stop, fault};
use crate::io::scan;
use crate::xml::dtd::{Budget, Dtd, collapse_spaces};
use crate::xml::syntax::Cursor;

/// Takes all that could be meant as a name. The name table checks it, once.
#[cfg_attr(fast, inline(always))]
fn raw_name(cursor: &mut Cursor<'_>, wanted: &str) -> Parsed<Span> {
    let start = cursor.at;
    cursor.at = scan::find_padded(cursor.bytes(), start, |block| {
        scan::at_most(block, b' ') | scan::is(block, b'/') | scan::is(block | scan::Block::splat(3), b'?')
    });
    if cursor.at == start { Err(cursor.expected(wanted)) } else { Ok(Span::new(start, cursor.at)) }
}

impl Decoder {
    /// Productions 40 and 44.
    pub(super) fn start_tag(&mut self) -> Parsed<Item> {
        let start = self.input.cursor;
        let mut cursor = Cursor { text: &self.input.text, at: start + 1 };
        let name = raw_name(&mut cursor, "a name after `<` (write `&lt;` for the character)")?;
        self.tag.begin(&self.options.limits);
        let (end, is_empty) = if cursor.peek() == b'>' && self.dtd.attribute_lists.is_empty() {
            (cursor.at + 1, false)
        } else {
            self.attributes(name)?
        };
        self.finish_item(end)?;

        let limits = &self.options.limits;
        limits.check_depth(self.open.depth() + 1).at(start)?;
        let spelling = Spelling::within(self.input.text.as_bytes(), start + 1, name.end as usize);
        self.open.push(self.tag.set_name(spelling, limits).at(start + 1)?, limits).at(start)?;
        self.state = if is_empty { State::EmptyElement } else { State::Content };
        Ok(Item::Start)
    }

    /// Takes the rest of a tag after its `name`. Returns where it ends, and whether that is in `/>`.
    #[inline(never)]
    fn attributes(&mut self, name: Span) -> Parsed<(usize, bool)> {
        let mut cursor = Cursor { text: &self.input.text, at: name.end as usize };
        let limits = &self.options.limits;
        let mut budget = None;
        let mut is_plain = self.dtd.attribute_lists.is_empty();
        self.attributes.clear();
        loop {
            let has_space = cursor.skip_space();
            if matches!(cursor.peek(), b'>' | b'/') {
                break;
            } else if !has_space {
                return Err(cursor.expected("white space, `>` or `/>`"));
            }
            is_plain &= cursor.bytes()[cursor.at..].first_chunk() != Some(b"xmln");
            let name = raw_name(&mut cursor, "an attribute, `>` or `/>`")?;
            cursor.equals()?;
            let (quote, start) = (cursor.quote()?, cursor.at);
            let end = Dtd::plain_value_end(cursor, quote);
            let value = if cursor.byte(end) == quote {
                cursor.at = end + 1;
                Stored::Source(Span::new(start, end))
            } else {
                let read = self.document_read();
                let budget = budget.get_or_insert_with(|| Budget::new(limits, self.expansion, read));
                let start = self.tag.text.len();
                self.dtd.attribute_value(&mut cursor, (quote, self.frames.is_empty()), budget, &mut self.tag.text)?;
                Stored::Text(Span::new(start, self.tag.text.len()))
            };
            self.attributes.push((name, value));
            limits.check_attributes(self.attributes.len()).at(name.start as usize)?;
        }
        let is_empty = cursor.eat(b'/');
        cursor.expect(">", "`>`")?;
        let end = cursor.at;
        if let Some(budget) = budget {
            budget.commit(&mut self.expansion, &mut self.notices);
        }

        if is_plain {
            for &(name, value) in &self.attributes {
                let spelling = Spelling::within(cursor.bytes(), name.start as usize, name.end as usize);
                self.tag.add_attribute(spelling, value, limits).at(name.start as usize)?;
            }
        } else {
            self.declare_and_add_attributes(name)?;
        }
        self.tag.check_unique().at(self.input.cursor)?;
        Ok((end, is_empty))
    }

    /// For a tag that may declare namespaces, or that the DTD has something to say about.
    #[inline(never)]
    fn declare_and_add_attributes(&mut self, element: Span) -> Parsed<()> {
        let (start, depth, read) = (self.input.cursor, self.open.depth() + 1, self.document_read());
        let (source, limits) = (&*self.input.text, &self.options.limits);
        let mut defaults = vec![];
        if let Some(list) = self.dtd.attribute_lists.get(&source[element.range()]) {
            let mut is_given = vec![false; list.defaults.len()];
            for (name, value) in &mut self.attributes {
                let Some(&(is_tokenized, default)) = list.declared.get(&source[name.range()]) else { continue };
                default.into_iter().for_each(|index| is_given[index] = true);
                if is_tokenized {
                    *value = self.tag.store(&collapse_spaces(value.text(source, &self.tag.text)));
                }
            }
            for ((name, value), _) in list.defaults.iter().zip(is_given).filter(|(_, is_given)| !is_given) {
                self.expansion.add(name.len() + value.len() + 4, read, limits).at(start)?;
                defaults.push((name.as_str(), self.tag.store(value), start));
            }
            limits.check_attributes(self.attributes.len() + defaults.len()).at(start)?;
        }

        let given = self.attributes.iter().map(|&(name, value)| (&source[name.range()], value, name.start as usize));
        let all = given.chain(defaults.iter().copied());
        let mut position = 0;
        for (name, value, at) in all.clone() {
            match declared_prefix(name) {
                Some(prefix) => self.tag.declare_stored(depth, (prefix, value), source, position, limits).at(at)?,
                None => position += 1,
            }
        }
        for (name, value, at) in all.filter(|(name, ..)| declared_prefix(name).is_none()) {
            self.tag.add_attribute(Spelling::copied(name, &mut Default::default()), value, limits).at(at)?;
        }
        Ok(())
    }

    /// Production 42.
    pub(super) fn end_tag(&mut self) -> Parsed<Item> {
        let start = self.input.cursor;
        let mut cursor = Cursor { at: start + 2, ..self.cursor() };
        let found = &cursor.text[raw_name(&mut cursor, "a name")?.range()];
        if cursor.peek() == 0 {
            return Err(Stop::Incomplete);
        } else if found.as_bytes() != self.open.innermost() {
            let open = String::from_utf8_lossy(self.open.innermost());
            return Err(fault(
                start,
                format_args!("the end tag {} does not match the start tag {}", Quoted(found), Quoted(&open)),
            ));
        } else if self.frames.last().is_some_and(|frame| frame.depth == self.open.depth()) {
            return Err(fault(
                start,
                format_args!("the element {} ends in an entity that it did not start in", Quoted(found)),
            ));
        }
        cursor.skip_space();
        cursor.expect(">", "`>`")?;
        self.finish_item(cursor.at)?;
        Ok(self.close_element())
    }

    #[cfg_attr(fast, inline(always))]
    pub(super) fn close_element(&mut self) -> Item {
        self.tag.scope.close(self.open.depth());
        self.open.pop();
        self.state = if self.open.depth() == 0 { State::Epilog } else { State::Content };
        Item::End
    }
}
