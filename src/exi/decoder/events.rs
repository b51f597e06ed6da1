//! Turns the stream's events into ours, whether they are read as they come or from a block.

use alloc::string::String;

use super::body::Body;
use super::items::Item;
use super::{Stage, State, Step};
use crate::error::{Error, ErrorKind, Quoted, Result, error};
use crate::event::stored::{Span, Stored};
use crate::event::structure::{check_comment, check_instruction};
use crate::event::tag_buffer::TagBuffer;
use crate::event::{Event, chars};
use crate::exi::IS_WHOLE;
use crate::exi::schema::terminal::Kind;
use crate::notice::NoticeKind;

fn part<'a>(store: &'a TagBuffer, bounds: &[u32; 5], index: usize) -> &'a str {
    &store.text[Span { start: bounds[index], end: bounds[index + 1] }.range()]
}

impl State {
    /// Where the text of an event is, if it is not in the value table.
    #[cfg_attr(fast, inline(always))]
    pub(super) fn store(&self) -> &TagBuffer {
        if self.has_blocks { &self.block.store } else { &self.assembly.tag }
    }

    #[cfg_attr(fast, inline(always))]
    pub(super) fn finish_tag(&mut self, at: usize) -> Result<Step> {
        self.assembly.finish(&self.body.now.names, &self.body.limits)?;
        if self.assembly.expansion > 0 {
            self.body.charge(core::mem::take(&mut self.assembly.expansion), at)?;
        }
        Ok(Step::Start)
    }

    /// `value` is that of an attribute or text. A tag is open only if `item` belongs to it.
    #[cfg_attr(fast, inline(always))]
    pub(super) fn take(&mut self, item: Item, value: Stored) -> Result<Step> {
        let Self { assembly, body: Body { limits, .. }, .. } = self;
        match item {
            Item::Start(element) if assembly.is_open => assembly.element = element,
            Item::Start(element) if assembly.depth > 0 => assembly.open(element, limits)?,
            Item::Text { .. } => return Ok(Step::Text(value)),
            Item::End => {
                assembly.close();
                return Ok(Step::End);
            }
            Item::Attribute(name, _) if assembly.is_open => {
                let value =
                    if IS_WHOLE && self.has_blocks { assembly.tag.adopt(value, &self.block.store) } else { value };
                assembly.add(name, value, limits)?;
            }
            _ => return self.take_rare(item),
        }
        Ok(Step::Nothing)
    }

    #[inline(never)]
    fn take_rare(&mut self, item: Item) -> Result<Step> {
        let (assembly, body) = (&mut self.assembly, &self.body);
        match item {
            Item::Start(element) => {
                if core::mem::replace(&mut self.has_root, true) && !body.settings.fragment {
                    return Err(error!(Malformed, "an element cannot stand after the root element"));
                }
                assembly.open(element, &body.limits)?;
            }
            Item::Markup(kind, bounds) if IS_WHOLE => return self.markup(kind, bounds),
            Item::EndDocument if self.has_root || body.settings.fragment => self.stage = Stage::Tail,
            Item::EndDocument => return Err(error!(Malformed, "the document has no root element")),
            Item::Nothing => assembly.forget_names(),
            _ if !assembly.is_open => return Err(error!(Malformed, "a part of a start tag stands after content")),
            Item::SelfContained if assembly.attributes.is_empty() => assembly.forget_names(),
            Item::Namespace { prefix, .. }
                if IS_WHOLE
                    && body.now.names.uri_of_prefix(prefix) == 0
                    && body.now.names.prefix(prefix) != Some("") =>
            {
                self.notices
                    .add_example(NoticeKind::Unbinding, Quoted(body.now.names.prefix(prefix).unwrap_or_default()));
            }
            Item::Namespace { prefix, is_own } if IS_WHOLE => {
                assembly.declare(prefix, is_own, &body.now.names, &body.limits)?
            }
            Item::Cast(name, value) => {
                assembly.cast = Some((assembly.attributes.len(), value));
                assembly.add(name, Stored::default(), &body.limits)?;
            }
            Item::Steering(name, value) => return self.take(Item::Attribute(name, 0), value),
            _ => return Err(error!(Malformed, "an element becomes self-contained after its attributes")),
        }
        Ok(Step::Nothing)
    }

    fn markup(&mut self, kind: Kind, bounds: [u32; 5]) -> Result<Step> {
        let store = if self.has_blocks { &self.block.store } else { &self.assembly.tag };
        let [first, second, third, fourth] = [0, 1, 2, 3].map(|index| part(store, &bounds, index));
        let outcome = match kind {
            Kind::Comment => check_comment(first),
            Kind::Instruction => {
                self.body.limits.check_name(first.len()).and_then(|()| check_instruction(first, second))
            }
            Kind::Reference if chars::is_ncname(first) => Ok(()),
            Kind::Doctype
                if chars::is_name(first) && !self.has_root && !core::mem::replace(&mut self.has_doctype, true) =>
            {
                let [public, system] = [second, third].map(|id| Some(id).filter(|id| !id.is_empty()));
                self.doctype.reuse(first, public, system, &mut self.spare_strings);
                self.doctype.internal_subset.push_str(fourth);
                Ok(())
            }
            _ => Err(error!(
                Malformed,
                "a DOCTYPE or entity reference cannot be called {}, or cannot stand here",
                Quoted(first)
            )),
        };
        self.markup = (kind, bounds);
        let as_malformed = |error: Error| match error.kind() {
            ErrorKind::InvalidEvent => Error::new(ErrorKind::Malformed, error.message()),
            _ => error,
        };
        outcome.map(|()| Step::Markup).map_err(as_malformed)
    }

    pub(super) fn markup_event(&self) -> Event<'_> {
        let (kind, bounds) = &self.markup;
        let first = part(self.store(), bounds, 0);
        match (kind, first) {
            (Kind::Comment, _) => Event::Comment(first),
            (Kind::Instruction, _) => Event::Instruction { target: first, data: part(self.store(), bounds, 1) },
            (Kind::Doctype, _) => Event::Doctype(&self.doctype),
            (_, "lt") => Event::text("<"),
            (_, "gt") => Event::text(">"),
            (_, "amp") => Event::text("&"),
            (_, "quot") => Event::text("\""),
            (_, "apos") => Event::text("'"),
            (_, name) => Event::EntityReference { name, id: None },
        }
    }

    /// Adds to an error what most often causes one.
    #[cold]
    pub(super) fn with_advice(&self, error: Error) -> Error {
        let has_schema = self.body.schema.0.is_informed;
        let mut advice = String::new();
        if self.body.settings.schema_id != Some(crate::exi::SchemaId::Nil) {
            advice.push_str(if has_schema { "another schema than this one" } else { "a schema (give --schema)" });
        }
        if !self.has_options {
            advice.push_str(if advice.is_empty() { "" } else { ", or " });
            advice.push_str(
                "options that its header does not give (--preserve, --alignment, --strict, --fragment, \
                 --value-partition-capacity, or --profile v2g)",
            );
        }
        match error.position() {
            Some(position)
                if !advice.is_empty()
                    && matches!(error.kind(), ErrorKind::Malformed | ErrorKind::Truncated | ErrorKind::Limit) =>
            {
                Error::new(
                    error.kind(),
                    format_args!("{}; a likely cause is that the stream needs {advice}", error.message()),
                )
                .at(position)
            }
            _ => error,
        }
    }
}
