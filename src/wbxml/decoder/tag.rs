//! Start tags and processing instructions (WAP-192 sections 5.8.2 and 5.8.4.4).

use super::attributes::{Entry, Spelled, mark};
use super::pieces::Located;
use super::{Document, Step};
use crate::dict::tables::{Tables, Tag};
use crate::error::Quoted;
use crate::event::name_table::Spelling;
use crate::event::scope::declared_prefix;
use crate::event::{Namespace, chars};
use crate::io::parsed::{At, Parsed, fault};
use crate::wbxml::context::Candidates;
use crate::wbxml::language::Code;
use crate::wbxml::notation::{Directive, UNDECLARED};
use crate::wbxml::wire::{Cursor, HAS_ATTRIBUTES, HAS_CONTENT, IDENTITY, Token};

impl Document {
    /// Reads the tag `token`, whose byte is `code` and which ends at `next`, with its attributes.
    pub(super) fn start_tag(&mut self, tables: &Tables, (token, code): (Token, u8), next: usize) -> Parsed<Step> {
        let (index, depth) = (self.window.cursor, self.context.depth() + 1);
        self.pieces.limits.check_depth(depth).at(index)?;
        self.tag.begin(&self.pieces.limits);
        match tables.tag(self.tag_page, code & IDENTITY) {
            Some(tag) if code & HAS_ATTRIBUTES == 0 && !tables.profile.has_prefixed_tags => {
                self.name_after(tables, tag, depth).at(index)?;
                self.context.push(tables, Some(tag), false);
                self.window.cursor = next;
            }
            tag => self.full_tag(tables, (token, code), tag, next)?,
        }
        self.is_empty_element = code & HAS_CONTENT == 0;
        self.run.begin_element();
        Ok(Step::Start)
    }

    /// Names the element after `tag`, and declares the namespace that its page stands for.
    fn name_after(&mut self, tables: &Tables, tag: &Tag, depth: usize) -> crate::Result<()> {
        let page = &tables.pages[usize::from(tag.page)];
        let (name, namespace) =
            if self.libwbxml_names { (tag.libwbxml_name, page.libwbxml_namespace) } else { (tag.name, page.namespace) };
        if !namespace.is_empty() && self.page_in_scope != Some((tag.page, self.tag.scope.version())) {
            let uri = tables.str(namespace);
            if self.tag.scope.resolve("") != Some(uri) {
                self.tag.bind(depth, Namespace { prefix: "", uri }, &self.pieces.limits)?;
            }
            self.page_in_scope = Some((tag.page, self.tag.scope.version()));
        }
        self.tag.set_name(tables.spelling(name), &self.pieces.limits).map(drop)
    }

    /// Reads the attribute list at `start`, and returns where it ends.
    fn attribute_list(&mut self, tables: &Tables, start: usize, in_instruction: bool) -> Parsed<usize> {
        // Nothing may be counted or switched before the list is known to be whole, or a second try would do it twice.
        let (mut cursor, unit) = (Cursor { bytes: &self.window.bytes, at: start }, self.pieces.strings.charset.unit());
        while cursor.token_and_data(unit)?.0 != Token::End {}
        self.pieces.limits.check_value(cursor.at - start).at(self.window.cursor)?;
        self.attributes.read((&self.window, start), tables, in_instruction, &mut self.pieces, &mut self.tag)?;
        self.attributes.settle(tables, &mut self.tag, in_instruction);
        Ok(cursor.at)
    }

    #[inline(never)]
    fn full_tag(
        &mut self,
        tables: &Tables,
        (token, code): (Token, u8),
        tag: Option<&Tag>,
        mut end: usize,
    ) -> Parsed<()> {
        let (index, depth) = (self.window.cursor, self.context.depth() + 1);
        self.attributes.entries.clear();
        self.attributes.names.clear();
        if code & HAS_ATTRIBUTES != 0 {
            end = self.attribute_list(tables, end, false)?;
        }
        let name = match tag {
            Some(tag) => Spelled::InDictionary(if self.libwbxml_names { tag.libwbxml_name } else { tag.name }),
            None => {
                let located = Located { token, data: &[], index, offset: self.window.offset(index) };
                self.attributes.own_name(&located, Code::Tag(self.tag_page, code & IDENTITY), &mut self.pieces)?
            }
        };
        self.declare(tables, name)?;

        let (limits, declares_default) = (self.pieces.limits, self.tag.scope.is_declared_at(depth, ""));
        let mut head = Default::default();
        let mut tag = tag.filter(|tag| !declares_default || tables.pages[usize::from(tag.page)].namespace.is_empty());
        if tag.is_none() {
            // Section 6.4: a literal is the same as the token of that name.
            let name = self
                .tag
                .set_name(Spelling::copied(self.attributes.spelling(tables, name), &mut head), &limits)
                .at(index)?;
            if !tables.tags.is_empty() {
                tag = self
                    .context
                    .choose(tables, (name, Candidates::of(tables, name)), self.tag_page, declares_default)
                    .map(|found| found.0);
            }
        }
        let is_in_page = |tag: &Tag| !tables.pages[usize::from(tag.page)].namespace.is_empty();
        match tag {
            Some(tag)
                if !(is_in_page(tag) && (declares_default || self.attributes.spelling(tables, name).contains(':'))) =>
            {
                self.name_after(tables, tag, depth).at(index)?;
            }
            _ => {}
        }
        for &Entry { name, value, index, .. } in &self.attributes.entries {
            let text = self.attributes.spelling(tables, name);
            if declared_prefix(text).is_none() {
                let spelling = if let Spelled::InDictionary(name) = name {
                    tables.spelling(name)
                } else {
                    Spelling::copied(text, &mut head)
                };
                self.tag.add_attribute(spelling, value, &limits).at(index)?;
            }
        }
        self.tag.check_unique().at(index)?;
        self.context.push(tables, tag, declares_default && !tag.is_some_and(is_in_page));
        self.window.cursor = end;
        Ok(())
    }

    /// Adds the declarations among the attributes, and then one for each prefix that lacks any.
    fn declare(&mut self, tables: &Tables, element: Spelled) -> Parsed<()> {
        let (limits, depth) = (&self.pieces.limits, self.context.depth() + 1);
        let spelling = |name| self.attributes.spelling(tables, name);
        let mut position = 0;
        for &Entry { name, value, index, .. } in &self.attributes.entries {
            match declared_prefix(spelling(name)) {
                Some(prefix) => self.tag.declare_stored(depth, (prefix, value), "", position, limits).at(index)?,
                None => position += 1,
            }
        }
        for name in self.attributes.entries.iter().map(|entry| entry.name).chain([element]).map(spelling) {
            if let Some(colon) = name.bytes().position(|byte| byte == b':')
                && let prefix = &name[..colon]
                && prefix != "xmlns"
                && self.tag.scope.resolve(prefix).is_none()
                && chars::is_ncname(prefix)
            {
                self.pieces.scratch.clear();
                self.pieces.scratch.extend([UNDECLARED, prefix]);
                self.tag.bind(depth, Namespace { prefix, uri: &self.pieces.scratch }, limits).at(self.window.cursor)?;
            }
        }
        Ok(())
    }

    /// Reads a processing instruction, whose token ends at `next`.
    #[inline(never)]
    pub(super) fn instruction(&mut self, tables: &Tables, next: usize) -> Parsed<Step> {
        let index = self.window.cursor;
        self.tag.begin(&self.pieces.limits);
        self.attributes.entries.clear();
        self.attributes.names.clear();
        let end = self.attribute_list(tables, next, true)?;
        let [Entry { name, mut value, is_marked, .. }] = self.attributes.entries[..] else {
            return Err(fault(index, format_args!("a processing instruction must have exactly one target")));
        };
        let (target, data) = (self.attributes.spelling(tables, name), value.text("", &self.tag.text));
        if !chars::is_instruction_target(target) {
            return Err(fault(
                index,
                format_args!("{} cannot be the target of a processing instruction", Quoted(target)),
            ));
        }
        if !is_marked && (!chars::is_instruction_data(data) || Directive::parse(target, data).is_some()) {
            value = mark(value, &mut self.tag);
        }
        self.instruction.0.clear();
        self.instruction.0.push_str(target);
        self.instruction.1 = value;
        self.window.cursor = end;
        self.run.after_markup();
        Ok(Step::Instruction)
    }
}
