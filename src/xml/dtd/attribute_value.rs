//! Attribute-value normalisation (XML 1.0 section 3.3.3).

use alloc::string::String;
use alloc::vec::Vec;

use super::{Dtd, Entity};
use crate::error::{Quoted, Result, error};
use crate::io::parsed::{At, Parsed, Stop, fault};
use crate::io::scan;
use crate::limits::{Expansion, Limits};
use crate::notice::{NoticeKind, Notices};
use crate::xml::syntax::{Cursor, Reference};

/// What the expansion of entities in one item is counted against.
///
/// It is kept only if the item turns out to be complete, since an incomplete one is parsed again.
pub struct Budget<'a> {
    pub limits: &'a Limits,
    pub expansion: Expansion,
    /// Bytes of the document before the item.
    pub input: u64,
    /// References in attribute values to entities that were not read. An event has no place for them.
    pub dropped: Vec<String>,
}

impl<'a> Budget<'a> {
    #[inline]
    pub fn new(limits: &'a Limits, expansion: Expansion, input: u64) -> Self {
        Self { limits, expansion, input, dropped: Vec::new() }
    }

    pub fn spend(&mut self, bytes: usize) -> Result<()> {
        self.expansion.add(bytes, self.input, self.limits)
    }

    pub fn commit(self, expansion: &mut Expansion, notices: &mut Notices) {
        *expansion = self.expansion;
        self.dropped.iter().for_each(|name| notices.add_example(NoticeKind::EntityReference, Quoted(name)));
    }
}

/// Marks what ends a value in `quote`s, or keeps it from being used as it stands.
#[cfg_attr(fast, inline(always))]
fn specials(block: scan::Block, quote: u8) -> scan::Block {
    scan::is(block, quote) | scan::is(block, b'&') | scan::is(block, b'<') | scan::at_most(block, b'\r')
}

impl Dtd {
    /// Where the plain text at the start of a value ends.
    #[cfg_attr(fast, inline(always))]
    pub fn plain_value_end(cursor: Cursor<'_>, quote: u8) -> usize {
        scan::find_padded(cursor.bytes(), cursor.at, |block| specials(block, quote))
    }

    /// Appends the value at `cursor` to `out`, and moves past its closing `quote`.
    /// `is_raw` says that line ends have not been normalised.
    pub fn attribute_value(
        &mut self,
        cursor: &mut Cursor<'_>,
        (quote, is_raw): (u8, bool),
        budget: &mut Budget<'_>,
        out: &mut String,
    ) -> Parsed<()> {
        while let Some((start, name)) = copy_to_entity(cursor, quote, is_raw, out)? {
            self.expand(name, budget, out).at(start)?;
        }
        if cursor.eat(quote) { Ok(()) } else { Err(Stop::Incomplete) }
    }

    fn expand(&mut self, name: &str, budget: &mut Budget<'_>, out: &mut String) -> Result<()> {
        let mut open: Vec<(usize, Cursor<'_>)> = Vec::new();
        let mut next = Some(name);
        loop {
            if let Some(name) = next {
                match self.find(name)?.map(|index| (index, &self.entities[index])) {
                    Some((index, Entity::Internal(text))) => {
                        Self::open(&mut self.is_open, index, name)?;
                        budget.spend(text.len())?;
                        budget.limits.check_depth(open.len() + 1)?;
                        open.push((index, Cursor { text, at: 0 }));
                    }
                    Some(_) => {
                        let name = Quoted(name);
                        return Err(error!(Malformed, "an attribute cannot refer to the external entity {name}"));
                    }
                    None => {
                        budget.limits.check_value(budget.dropped.len() * size_of::<String>())?;
                        budget.dropped.push(name.into());
                    }
                }
            }
            let Some((index, cursor)) = open.last_mut() else { return Ok(()) };
            next = match copy_to_entity(cursor, 0, false, out) {
                Ok(next) => next.map(|(_, name)| name),
                Err(Stop::Fault(_, error)) => return Err(error),
                Err(Stop::Incomplete) => return Err(error!(Malformed, "an entity ends inside a reference")),
            };
            budget.limits.check_value(out.len())?;
            if next.is_none() {
                self.is_open[*index] = false;
                open.pop();
            }
        }
    }
}

/// Copies up to the next entity reference, which it returns with its index, or up to `quote` or the end.
fn copy_to_entity<'a>(
    cursor: &mut Cursor<'a>,
    quote: u8,
    is_raw: bool,
    out: &mut String,
) -> Parsed<Option<(usize, &'a str)>> {
    loop {
        let end = Dtd::plain_value_end(*cursor, quote);
        out.push_str(&cursor.text[cursor.at..end]);
        cursor.at = end;
        match cursor.peek() {
            b'&' => match cursor.reference()? {
                Reference::Character(character) => out.push(character),
                Reference::Entity(name) => return Ok(Some((end, name))),
            },
            b'<' => return Err(fault(end, format_args!("an attribute value cannot hold `<` (write `&lt;`)"))),
            space @ (b'\t' | b'\n' | b'\r') => {
                cursor.at += 1;
                if !(space == b'\r' && is_raw && cursor.peek() == b'\n') {
                    out.push(' ');
                }
            }
            _ => return Ok(None),
        }
    }
}

/// The further step for attributes whose type is not CDATA.
pub fn collapse_spaces(value: &str) -> String {
    value.split(' ').filter(|token| !token.is_empty()).collect::<Vec<_>>().join(" ")
}
