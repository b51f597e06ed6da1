//! What stands before and after the root element (XML 1.0 section 2.8).

use super::{Decoder, Item, Rare, State};
use crate::error::Quoted;
use crate::event::chars;
use crate::event::stored::Span;
use crate::io::parsed::{At, Parsed, Stop, fault};
use crate::xml::dtd::Budget;
use crate::xml::syntax::Cursor;

impl Decoder {
    /// Takes white space on its own, so that no amount of it has to be held.
    fn skip_space(&mut self) -> bool {
        let mut cursor = self.cursor();
        let found = cursor.skip_space();
        self.input.cursor = cursor.at;
        found
    }

    pub(super) fn beginning(&mut self, after_space: bool) -> Parsed<Item> {
        let after_space = self.skip_space() || after_space;
        self.state = State::Beginning { after_space };
        let mut cursor = self.cursor();
        let start = cursor.at;
        let after_keyword = cursor.byte(start + 5);
        let mut item = Item::Nothing;
        let is_empty = self.options.fragment && self.input.ended && cursor.peek() == 0;
        if !is_empty && cursor.sees("<?xml")? && (chars::is_space(after_keyword) || after_keyword == 0) {
            cursor.at += 5;
            cursor.require_space()?;
            if after_space && !self.options.allow_leading_space {
                return Err(fault(
                    start,
                    format_args!(
                        "blank lines or spaces stand before the XML declaration, which must come first; \
                         give --allow-leading-space to read the file anyway"
                    ),
                ));
            }
            let (version, encoding, standalone) = declaration(&mut cursor)?;
            self.finish_item(cursor.at)?;
            if let Some(encoding) = encoding {
                self.scratch.clear();
                self.scratch.push_str(&self.input.text[encoding.range()]);
                self.input.declare_charset(&self.scratch).at(encoding.range().start)?;
            }
            self.tag.scope.allows_unbinding = &self.input.text[version.range()] == "1.1";
            self.dtd.standalone = standalone == Some(true);
            item = self.rare(Rare::Declaration { version, encoding, standalone });
        }
        self.state = State::Prolog { has_doctype: false };
        Ok(item)
    }

    /// Productions 22 and 27.
    pub(super) fn outside_root(&mut self) -> Parsed<Item> {
        self.skip_space();
        let cursor = self.cursor();
        let is_after = self.state == State::Epilog;
        let what = match [cursor.peek(), cursor.byte(cursor.at + 1), cursor.byte(cursor.at + 2)] {
            [0, ..] if (is_after || self.options.fragment) && self.input.ended => {
                self.state = State::Done;
                return Ok(Item::Nothing);
            }
            [0, ..] | [b'<', 0, _] | [b'<', b'!', 0] => return Err(Stop::Incomplete),
            [b'<', b'?', _] => return self.instruction(),
            [b'<', b'!', b'-'] => return self.comment(),
            [b'<', b'!', b'['] => "a CDATA section",
            [b'<', b'!', _] if self.state == (State::Prolog { has_doctype: false }) => return self.doctype(),
            [b'<', b'!', _] => "a declaration",
            [b'<', b'/', _] => "an end tag",
            [b'<', ..] if is_after && !self.options.fragment => "another element",
            [b'<', ..] => return self.start_tag(),
            _ => "text",
        };
        Err(fault(
            cursor.at,
            format_args!("{what} cannot stand {} the root element", if is_after { "after" } else { "before" }),
        ))
    }

    fn doctype(&mut self) -> Parsed<Item> {
        let mut cursor = Cursor { text: &self.input.text, at: self.input.cursor };
        let mut budget = Budget::new(&self.options.limits, self.expansion, self.input.discarded + cursor.at as u64);
        self.dtd.parse(&mut cursor, &mut budget)?;
        budget.commit(&mut self.expansion, &mut self.notices);
        self.finish_item(cursor.at)?;
        self.state = State::Prolog { has_doctype: true };
        Ok(self.rare(Rare::Doctype))
    }
}

/// Production 23, after `<?xml` and white space.
fn declaration(cursor: &mut Cursor<'_>) -> Parsed<(Span, Option<Span>, Option<bool>)> {
    let version = pseudo_attribute(cursor, "version", |value| {
        value
            .strip_prefix("1.")
            .is_some_and(|minor| !minor.is_empty() && minor.bytes().all(|byte| byte.is_ascii_digit()))
    })?;
    let (mut encoding, mut standalone) = (None, None);
    let mut has_space = cursor.skip_space();
    if has_space && cursor.peek() == b'e' {
        let is_label = |value: &str| value.starts_with(|first: char| first.is_ascii_alphabetic());
        encoding = Some(pseudo_attribute(cursor, "encoding", is_label)?);
        has_space = cursor.skip_space();
    }
    if has_space && cursor.peek() == b's' {
        let value = pseudo_attribute(cursor, "standalone", |value| matches!(value, "yes" | "no"))?;
        standalone = Some(&cursor.text[value.range()] == "yes");
        cursor.skip_space();
    }
    cursor.expect("?>", "`?>` to end the XML declaration")?;
    Ok((version, encoding, standalone))
}

#[cfg_attr(fast, inline(always))]
fn pseudo_attribute(cursor: &mut Cursor<'_>, name: &str, is_legal: impl Fn(&str) -> bool) -> Parsed<Span> {
    cursor.expect(name, "`version`, `encoding` and `standalone`, in that order")?;
    cursor.equals()?;
    let (quote, start) = (cursor.quote()?, cursor.at);
    while cursor.peek().is_ascii_alphanumeric() || matches!(cursor.peek(), b'.' | b'_' | b'-') {
        cursor.at += 1;
    }
    let span = Span::new(start, cursor.at);
    if !cursor.eat(quote) {
        return Err(cursor.expected("the closing quote"));
    }
    match &cursor.text[span.range()] {
        value if is_legal(value) => Ok(span),
        value => Err(fault(start, format_args!("{} is not a legal value for `{name}`", Quoted(value)))),
    }
}
