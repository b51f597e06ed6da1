//! Attributes, with the two that steer the grammar (sections 8.4.3 and 8.5.4.4).

use alloc::string::String;

use super::body::Body;
use super::names::Parts;
use crate::error::{Quoted, Result};
use crate::event::chars::XSI_NAMESPACE;
use crate::event::run::Run;
use crate::event::scope::Scope;
use crate::event::{Element, Name, Namespace, Value, chars};
use crate::exi::schema::datatype::{LEXICAL_BOOLEAN, UNTYPED};
use crate::exi::schema::records::Production;
use crate::exi::schema::terminal::Kind;
use crate::io::{SHORT_CUTS, sort};
use crate::notice::NoticeKind;

const KINDS: [Kind; 3] = [Kind::Attribute, Kind::AttributeIn, Kind::AnyAttribute];

/// The parts of the value of `xsi:type`. A prefix that is not declared stays in the local name.
pub fn split<'a>(text: &'a str, scope: &Scope, uri: &'a mut String) -> (Namespace<'a>, &'a str) {
    let text = text.trim_ascii();
    let (prefix, local) = text.split_once(':').unwrap_or(("", text));
    let found = scope.resolve(prefix).filter(|_| !text.starts_with(':'));
    uri.clear();
    uri.push_str(found.unwrap_or_default());
    if found.is_some() { (Namespace { prefix, uri }, local) } else { (Namespace { prefix: "", uri }, text) }
}

/// `xsi:type` comes first, then `xsi:nil`.
fn rank(name: &Name) -> u8 {
    match name.local() {
        "type" if name.namespace() == XSI_NAMESPACE => 0,
        "nil" if name.namespace() == XSI_NAMESPACE => 1,
        _ => 2,
    }
}

impl Body {
    #[inline(never)]
    pub fn attributes(&mut self, element: &Element<'_>) -> Result<()> {
        let (is_sorted, mut size) = (self.schema.0.is_informed || self.is_canonical(), 0);
        if self.policy.tidies_space {
            self.pending.note_space(element.preserves_space(), self.depth);
        }
        let may_steer = element.may_have_prefixed_attributes()
            && element.attribute_names().any(|name| name.has_prefix() && rank(name) < 2);
        if SHORT_CUTS && (element.attributes().len() == 1 || !(is_sorted || may_steer)) {
            for (index, (name, text)) in element.attribute_texts().enumerate() {
                size += text.map_or(0, Run::length);
                self.limits.check_value(size)?;
                if let Some(run) = text
                    && let Some(number) = self.learned_attribute(name)
                {
                    self.untyped(number, run)?;
                    continue;
                }
                match (
                    text,
                    self.recall(name).and_then(|known| Some((known, self.find(Kind::Attribute.of(known.name))?))),
                ) {
                    (Some(text), Some((known, found))) if found.production.target == UNTYPED => {
                        let production = self.declared(found)?;
                        self.known_prefix(known);
                        self.now.grammars.advance(production.next);
                        self.untyped(known.name, text)?;
                    }
                    _ => self.attribute(name, element.attribute_value(index))?,
                }
            }
            return Ok(());
        }

        let attribute = |index| element.attributes().nth(index);
        let mut order = core::mem::take(&mut self.order);
        order.clear();
        order.extend(0..element.attributes().len());
        sort::by_key(&mut order, |&index| {
            let name = attribute(index).map(|attribute| attribute.name);
            (name.map(rank), name.filter(|_| is_sorted).map(|name| (name.local(), name.namespace())), index)
        });
        let outcome = order.iter().filter_map(|&index| attribute(index)).try_for_each(|attribute| {
            size += attribute.value.as_text().map_or(0, str::len);
            self.limits.check_value(size)?;
            self.attribute(attribute.name, attribute.value)
        });
        self.order = order;
        outcome
    }

    #[inline(never)]
    fn attribute(&mut self, name: &Name, value: Value<'_>) -> Result<()> {
        self.limits.check_name(name.length())?;
        let parts = self.parts(name);
        if parts.name == Some(self.schema.0.xsi_type) {
            return self.with_scratch(0, |body, scratch| body.cast(parts, value.to_text(scratch)));
        } else if parts.name == Some(self.schema.0.xsi_nil) && !self.now.grammars.is_learning() {
            return self.with_scratch(0, |body, scratch| body.nil(parts, value.to_text(scratch)));
        }
        let mark = self.writer.mark();
        let Some(production) = self.best(KINDS, parts.uri, parts.name)? else {
            if name.namespace() == XSI_NAMESPACE
                && matches!(name.local(), "schemaLocation" | "noNamespaceSchemaLocation")
            {
                self.notices.add(NoticeKind::SchemaLocation);
                return Ok(());
            }
            return Err(self.unexpected(format_args!("the attribute {}", Quoted(name.qualified()))));
        };
        // Only a name that the schema has can have a type, so going back leaves the tables as they were.
        let (number, datatype) =
            (self.name(Some(production), parts)?, self.now.grammars.attribute_type(production, parts.name));
        if self.value(number, datatype, value)? {
            self.now.grammars.attribute(production, number, &self.limits)?;
        } else {
            self.writer.go_back(mark);
            self.untyped_attribute(Some(production), parts, datatype, value)?;
        }
        if SHORT_CUTS && self.recall(name).is_none() { self.remember(name, number) } else { Ok(()) }
    }

    /// For a value that `datatype` cannot hold.
    fn untyped_attribute(
        &mut self,
        typed: Option<Production>,
        parts: Parts<'_>,
        datatype: u32,
        value: Value<'_>,
    ) -> Result<()> {
        let any =
            self.undeclared(Kind::UntypedAttribute).ok_or_else(|| self.unfit(Some(parts.local), datatype, value))?;
        let count = self.now.grammars.choices().attribute_count();
        let own = typed.filter(|typed| typed.kind() == Kind::Attribute).and_then(|typed| self.find(typed.terminal));
        let (index, production) =
            own.map(|own| (own.code as usize, own.production)).filter(|own| own.0 < count).unwrap_or((count, any));
        self.writer.index(index as u64, count as u64 + 1);
        let number = self.name(Some(production), parts)?;
        self.now.grammars.advance(production.next);
        self.value(number, UNTYPED, value).map(drop)
    }

    fn cast(&mut self, parts: Parts<'_>, text: &str) -> Result<()> {
        chars::check_text(text)?;
        self.count_event()?;
        let production = if self.now.grammars.is_learning() {
            self.best(KINDS, parts.uri, parts.name)?
        } else {
            self.undeclared(Kind::Type)
        };
        let production = production.ok_or_else(|| self.unexpected(format_args!("xsi:type")))?;
        let number = self.name(Some(production), parts)?;
        self.now.grammars.attribute(production, number, &self.limits)?;
        let target = self.with_scratch(1, |body, uri| {
            let (namespace, local) = split(text, &body.scope, uri);
            if !body.settings.preserved().lexical {
                let target = body.look_up(namespace, local);
                return body.name(None, target).map(Some);
            }
            body.string(number, UNTYPED, text.into())?;
            // The decoder has only the declarations that the stream keeps.
            Ok(match (body.settings.preserved().prefixes, namespace.prefix) {
                (true, _) => body.schema.0.find(namespace.uri, local),
                (false, "") => body.schema.0.find("", local),
                (false, _) => None,
            })
        })?;
        self.now.grammars.cast(target);
        Ok(())
    }

    fn nil(&mut self, parts: Parts<'_>, text: &str) -> Result<()> {
        let Some(is_nil) = super::scalars::boolean(text.trim_ascii()).map(|index| index >= 2) else {
            return self.untyped_attribute(None, parts, LEXICAL_BOOLEAN, text.into());
        };
        self.count_event()?;
        let production = self.undeclared(Kind::Nil).ok_or_else(|| self.unexpected(format_args!("xsi:nil")))?;
        let number = self.name(Some(production), parts)?;
        if self.settings.preserved().lexical {
            chars::check_text(text)?;
            self.string(number, LEXICAL_BOOLEAN, text.into())?;
        } else {
            self.writer.boolean(is_nil);
        }
        if is_nil {
            self.now.grammars.nil();
        }
        Ok(())
    }
}
