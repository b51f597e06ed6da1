//! Reads what follows an event code, except values, and moves through the grammars (section 8).

use alloc::string::ToString;
use alloc::vec::Vec;

use super::bits::Reader;
use super::body::{Body, Context, remark};
use crate::event::stored::{Span, Stored};
use crate::event::tag_buffer::TagBuffer;
use crate::exi::IS_WHOLE;
use crate::exi::schema::datatype::{LEXICAL_BOOLEAN, UNTYPED};
use crate::exi::schema::records::Production;
use crate::exi::schema::terminal::Kind;
use crate::io::SHORT_CUTS;
use crate::io::parsed::{At, Parsed};
use crate::listing::Shown;

/// A name, and a prefix or [`NONE`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Spelled {
    pub name: u32,
    pub prefix: u32,
}

/// An event of the stream. Its text is in the store that was given, or in the value table.
#[derive(Clone, Copy, Debug)]
pub enum Item {
    Start(Spelled),
    /// The start of the same element comes again.
    SelfContained,
    Namespace {
        prefix: u32,
        is_own: bool,
    },
    /// With the datatype of the value that is due.
    Attribute(Spelled, u32),
    /// `xsi:type`, with the name that it gives.
    Cast(Spelled, Spelled),
    /// An attribute whose value steers the grammar, and so has been read.
    Steering(Spelled, Stored),
    Text {
        name: u32,
        datatype: u32,
    },
    End,
    /// A comment, instruction, DOCTYPE or reference, with the bounds of its strings.
    Markup(Kind, [u32; 5]),
    EndDocument,
    Nothing,
}

impl Item {
    #[cfg_attr(fast, inline(always))]
    pub fn is_part_of_tag(&self) -> bool {
        matches!(self, Self::Attribute(..) | Self::Namespace { .. } | Self::Cast(..) | Self::Steering(..))
    }
}

impl Body {
    /// Reads the content of the event that `production` stands for, and takes the production.
    #[cfg_attr(fast, inline(always))]
    pub fn item(&mut self, production: Production, reader: &mut Reader<'_>, store: &mut TagBuffer) -> Parsed<Item> {
        let (name, depth, is_quick) = (production.name(), self.now.grammars.depth(), SHORT_CUTS && !self.is_traced());
        let is_plain = name != self.schema.0.xsi_type && name != self.schema.0.xsi_nil;
        let item = if production.is(Kind::Element) && depth < self.limits.max_depth && is_quick {
            let prefix = self.prefix(|names| Some(names.uri_of(name)), reader)?;
            self.now.grammars.enter(production);
            return Ok(Item::Start(Spelled { name, prefix }));
        } else if production.terminal == Kind::End.of(0) && depth > 0 {
            self.leave();
            return Ok(Item::End);
        } else if production.terminal == Kind::Text.of(0) && depth > 0 {
            Item::Text { name: self.now.grammars.top.name, datatype: production.target }
        } else if production.is(Kind::Attribute) && is_plain && is_quick {
            Item::Attribute(
                Spelled { name, prefix: self.prefix(|names| Some(names.uri_of(name)), reader)? },
                production.target,
            )
        } else {
            return reader.lend(|reader| self.any_item(production, reader, store));
        };
        self.now.grammars.advance(production.next);
        Ok(item)
    }

    #[inline(never)]
    fn any_item(&mut self, production: Production, reader: &mut Reader<'_>, store: &mut TagBuffer) -> Parsed<Item> {
        let (kind, start, depth) = (production.kind(), reader.at, self.now.grammars.depth());
        let is_inside = match kind {
            Kind::Element | Kind::ElementIn | Kind::AnyElement | Kind::Comment | Kind::Instruction => depth > 0,
            _ => !matches!(kind, Kind::EndDocument | Kind::Doctype),
        };
        if is_inside != (depth > 0) {
            return Err(reader.fault(format_args!("the schema's grammars make no document")));
        }
        Ok(match kind {
            Kind::Element | Kind::ElementIn | Kind::AnyElement => {
                let name = self.name(Some(production), reader)?;
                let element = self.file(name, start, reader)?;
                self.limits.check_depth(depth + 1).at(start)?;
                self.now.grammars.start(production, element.name, &self.limits).at(start)?;
                Item::Start(element)
            }
            Kind::End => {
                self.now.grammars.content(production, &self.limits).at(start)?;
                self.leave();
                Item::End
            }
            Kind::Text => {
                self.now.grammars.content(production, &self.limits).at(start)?;
                Item::Text { name: self.now.grammars.top.name, datatype: production.target }
            }
            Kind::Namespace if IS_WHOLE => self.namespace(reader)?,
            Kind::SelfContained if IS_WHOLE => {
                reader.align();
                remark!(self, reader, "padding");
                self.limits.check_depth(self.nesting + 1).at(start)?;
                if self.others.len() == self.nesting {
                    self.others.push(Context::new(&self.schema, &self.settings));
                }
                self.outer_depth += depth - 1;
                core::mem::swap(&mut self.now, &mut self.others[self.nesting]);
                self.now.reset(true);
                self.nesting += 1;
                Item::SelfContained
            }
            Kind::EndDocument if IS_WHOLE && self.nesting > 0 => {
                reader.align();
                remark!(self, reader, "padding");
                self.nesting -= 1;
                core::mem::swap(&mut self.now, &mut self.others[self.nesting]);
                self.now.grammars.leave();
                self.outer_depth -= self.now.grammars.depth();
                Item::Nothing
            }
            Kind::EndDocument => Item::EndDocument,
            Kind::Comment | Kind::Instruction | Kind::Doctype | Kind::Reference if IS_WHOLE => {
                self.markup(production, reader, store)?
            }
            _ => self.attribute(production, reader, store)?,
        })
    }

    fn attribute(&mut self, production: Production, reader: &mut Reader<'_>, store: &mut TagBuffer) -> Parsed<Item> {
        let (start, unfiled) = (reader.at, self.name(Some(production), reader)?);
        let (is_type, is_lexical) = (unfiled.name == Some(self.schema.0.xsi_type), self.settings.preserved().lexical);
        let is_nil = unfiled.name == Some(self.schema.0.xsi_nil)
            && !self.now.grammars.is_learning()
            && production.kind() != Kind::UntypedAttribute;
        let Some(name) = unfiled.name.filter(|_| is_type || is_nil) else {
            let attribute = self.file(unfiled, start, reader)?;
            let datatype = self.now.grammars.attribute_type(production, Some(attribute.name));
            self.now.grammars.attribute(production, attribute.name, &self.limits).at(start)?;
            return Ok(Item::Attribute(attribute, datatype));
        };

        let attribute = Spelled { name, prefix: unfiled.prefix };
        let (item, cast, is_empty) = if is_lexical {
            let value = self.string(name, if is_type { UNTYPED } else { LEXICAL_BOOLEAN }, reader, store)?;
            let text = value.text(&self.now.values.arena.text, &store.text).trim_ascii();
            let (prefix, local) = text.split_once(':').unwrap_or(("", text));
            let cast = self.scope.resolve(prefix).and_then(|uri| self.schema.0.find(uri, local));
            (Item::Steering(attribute, value), cast, matches!(text, "true" | "1"))
        } else if is_type {
            let value = self.name(None, reader)?;
            let value = self.file(value, start, reader)?;
            (Item::Cast(attribute, value), Some(value.name), false)
        } else {
            let value = reader.boolean()?;
            remark!(self, reader, "{value}");
            (Item::Steering(attribute, store.store_scalar(value.into())), None, value)
        };
        self.now.grammars.attribute(production, name, &self.limits).at(start)?;
        if is_type {
            self.now.grammars.cast(cast);
        } else if is_empty {
            self.now.grammars.nil();
        }
        Ok(item)
    }

    fn markup(&mut self, production: Production, reader: &mut Reader<'_>, store: &mut TagBuffer) -> Parsed<Item> {
        let count = match production.kind() {
            Kind::Doctype => 4,
            Kind::Instruction => 2,
            _ => 1,
        };
        let (start, mut bounds) = (reader.at, [store.text.len() as u32; 5]);
        for part in 1..=count {
            let outcome = reader.string(&mut store.text, &self.limits);
            let outcome =
                outcome.and_then(|()| self.limits.check_value(store.text.len() - bounds[part - 1] as usize).at(start));
            outcome.inspect_err(|_| store.text.truncate(bounds[0] as usize))?;
            bounds[part..].fill(store.text.len() as u32);
        }
        let part = |index: usize| {
            Shown(&store.text[Span { start: bounds[index], end: bounds[index + 1] }.range()]).to_string()
        };
        remark!(self, reader, "{}", (0..count).map(part).collect::<Vec<_>>().join(" "));
        self.now.grammars.advance(production.next);
        Ok(Item::Markup(production.kind(), bounds))
    }
}
