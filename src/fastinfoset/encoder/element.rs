//! Start tags (X.891 C.3, C.4, C.12, C.17 and C.18).

use super::items::{Items, Precedent};
use crate::error::{Quoted, Result};
use crate::event::run::Run;
use crate::event::{Element, Name, Namespace};
use crate::fastinfoset::vocabulary::SURROGATE_TABLES;
use crate::fastinfoset::wire::{
    self, DECLARATION, DECLARATIONS, HAS_ATTRIBUTES, HAS_FIRST, HAS_SECOND, LITERAL_ATTRIBUTE, LITERAL_ELEMENT,
    TERMINATOR, Table,
};
use crate::io::scan::same_text;
use crate::notice::NoticeKind;

/// A decoder counts each reference to a longer name as expansion.
const LONGEST_FREE: usize = 96;

impl Items {
    #[cfg_attr(fast, inline(always))]
    fn precedent(&self, name: &Name, is_attribute: bool) -> Option<u32> {
        let precedent = self.precedents[usize::from(is_attribute)].get(name)?;
        (precedent.stamp == (self.number, self.scope.version())).then_some(precedent.index)
    }

    #[cfg_attr(fast, inline(always))]
    pub fn start_tag(&mut self, element: &Element<'_>) -> Result<()> {
        self.begin_item();
        self.depth += 1;
        let has_attributes = element.attributes().len() > 0;
        match self.precedent(element.name(), false).filter(|_| element.namespaces().len() == 0) {
            Some(index) if !has_attributes => {
                wire::write_index(0, index, 6, &mut self.output.bytes);
                Ok(())
            }
            Some(index) if !element.may_have_prefixed_attributes() || self.has_declared_attributes(element) => {
                wire::write_index(HAS_ATTRIBUTES, index, 6, &mut self.output.bytes);
                self.attributes(element)
            }
            _ => self.any_start_tag(element),
        }
    }

    /// An element that has only text, if its name has been written before.
    #[cfg_attr(fast, inline(always))]
    pub fn leaf(&mut self, name: &Name, run: Run<'_>) -> Result<bool> {
        let Some(index) = self.precedent(name, false).filter(|_| self.writes_at_once(run)) else { return Ok(false) };
        self.begin_item();
        wire::write_index(0, index, 6, &mut self.output.bytes);
        self.chunk(run)?;
        self.has_terminator = true;
        Ok(true)
    }

    fn is_declared(&self, name: &Name) -> bool {
        self.scope.resolve(name.prefix()).is_some_and(|uri| same_text(uri, name.namespace()))
    }

    #[inline(never)]
    fn has_declared_attributes(&self, element: &Element<'_>) -> bool {
        element
            .attribute_names()
            .all(|name| !name.has_prefix() || self.precedent(name, true).is_some() || self.is_declared(name))
    }

    #[inline(never)]
    fn any_start_tag(&mut self, element: &Element<'_>) -> Result<()> {
        let mut lead = if element.attributes().len() > 0 { HAS_ATTRIBUTES } else { 0 };
        let (start, mut declared) = (self.output.bytes.len(), 0);
        let mut declare = |items: &mut Self, namespace: Namespace<'_>| {
            if declared == 0 {
                items.output.bytes.push(core::mem::take(&mut lead) | DECLARATIONS);
            }
            declared += 1;
            items.declaration(namespace)
        };
        for namespace in element.namespaces() {
            if namespace.is_unbinding() && !self.scope.allows_unbinding {
                self.notices.add_example(NoticeKind::Unbinding, Quoted(namespace.prefix));
            } else {
                declare(self, namespace)?;
            }
        }
        for name in element.attribute_names().filter(|name| name.has_prefix()).chain([element.name()]) {
            if !self.is_declared(name) {
                declare(self, Namespace { prefix: name.prefix(), uri: name.namespace() })?;
            }
        }
        if declared > 0 {
            self.output.bytes.push(TERMINATOR);
        }
        self.limits.check_attributes(declared + element.attributes().len())?;
        self.name(element.name(), lead, false)?;
        if element.attributes().len() > 0 {
            self.attributes(element)?;
        }
        self.limits.check_value(self.output.bytes.len() - start + 1)
    }

    fn declaration(&mut self, namespace: Namespace<'_>) -> Result<()> {
        self.scope.bind(self.depth, namespace, &self.limits)?;
        let parts = [(HAS_FIRST, Table::Prefixes, namespace.prefix), (HAS_SECOND, Table::Namespaces, namespace.uri)];
        let present = parts.into_iter().filter(|part| !part.2.is_empty());
        self.output.bytes.push(present.clone().fold(DECLARATION, |lead, part| lead | part.0));
        { present }.try_for_each(|(_, table, text)| self.identifier(table, text).map(drop))
    }

    #[inline(never)]
    fn attributes(&mut self, element: &Element<'_>) -> Result<()> {
        let mut size = 0;
        for (position, (name, text)) in element.attribute_texts().enumerate() {
            match self.precedent(name, true) {
                Some(index) => wire::write_index2(0, index, &mut self.output.bytes),
                None => self.name(name, 0, true)?,
            }
            match text {
                Some(text) => {
                    size += text.length();
                    self.limits.check_value(size)?;
                    self.string(text, Table::AttributeValues)?;
                }
                None => self.typed_field(element.attribute_value(position))?,
            }
        }
        self.has_terminator = true;
        self.limits.check_value((self.output.size() - self.item_offset) as usize + 1)
    }

    /// Writes a name whose prefix is declared.
    #[inline(never)]
    fn name(&mut self, name: &Name, lead: u8, is_attribute: bool) -> Result<()> {
        self.limits.check_name(name.length())?;
        let parts = [name.prefix(), name.namespace(), name.local()];
        let find = |part: usize| {
            if parts[part].is_empty() {
                Some(0)
            } else {
                self.tables.find(SURROGATE_TABLES[part], parts[part]).ok().map(|index| index + 1)
            }
        };
        let known = (|| self.tables.find_name(is_attribute, [find(0)?, find(1)?, find(2)?]))();
        let index = match known.filter(|_| name.length() <= LONGEST_FREE || self.may_refer(name.length())) {
            Some(index) => {
                if is_attribute {
                    wire::write_index2(0, index, &mut self.output.bytes)
                } else {
                    wire::write_index(lead, index, 6, &mut self.output.bytes)
                }
                Some(index)
            }
            None => {
                let bit = |part: usize, bit| if parts[part].is_empty() { 0 } else { bit };
                self.output.bytes.push(
                    if is_attribute { LITERAL_ATTRIBUTE } else { lead | LITERAL_ELEMENT }
                        | bit(0, HAS_FIRST)
                        | bit(1, HAS_SECOND),
                );
                let mut entry = |part: usize| match parts[part] {
                    "" => Ok(Some(0)),
                    text => self.identifier(SURROGATE_TABLES[part], text).map(|index| index.map(|index| index + 1)),
                };
                let surrogate = match (entry(0)?, entry(1)?, entry(2)?) {
                    (Some(prefix), Some(namespace), Some(local)) => Some([prefix, namespace, local]),
                    _ => None,
                };
                self.tables.add_name(is_attribute, surrogate, &self.limits)?
            }
        };
        if let Some(index) = index.filter(|_| name.length() <= LONGEST_FREE) {
            self.precedents[usize::from(is_attribute)]
                .insert(name, Precedent { stamp: (self.number, self.scope.version()), index });
        }
        Ok(())
    }

    #[cfg_attr(fast, inline(always))]
    pub fn end_tag(&mut self) {
        self.terminate();
        self.scope.close(self.depth);
        self.depth -= 1;
    }
}
