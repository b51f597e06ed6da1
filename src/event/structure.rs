//! What every encoder checks: that its events make a document (XML 1.0 production 1).

use alloc::vec::Vec;

use super::scope::check_binding;
use super::tag_buffer::check_unique;
use super::{Element, Event, Name, Namespace, chars};
use crate::error::{Error, ErrorKind, Quoted, Result, error};
use crate::io::{scan, sort};
use crate::limits::Limits;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    #[default]
    Empty,
    Prolog,
    AfterDoctype,
    Content,
    CData,
    Epilog,
    /// Finished, or failed.
    Closed,
}

/// Text is not checked here: encoders do that while they scan it for their own ends.
#[derive(Clone, Copy, Debug, Default)]
pub struct Structure {
    stage: Stage,
    depth: usize,
    is_fragment: bool,
}

impl Structure {
    /// Allows any number of root elements.
    pub fn fragment() -> Self {
        Self { is_fragment: true, ..Self::default() }
    }

    #[cfg_attr(fast, inline(always))]
    pub fn accept(&mut self, event: &Event<'_>, limits: &Limits) -> Result<()> {
        match (event, self.stage) {
            (Event::Text(_), Stage::Content | Stage::CData) => {}
            (Event::End, Stage::Content) => {
                self.depth -= 1;
                if self.depth == 0 {
                    self.stage = Stage::Epilog;
                }
            }
            (Event::Start(element), stage)
                if stage <= Stage::Content || (stage == Stage::Epilog && self.is_fragment) =>
            {
                (self.stage, self.depth) = (Stage::Content, self.depth + 1);
                limits.check_depth(self.depth)?;
                limits.check_name(element.name().length())?;
                if element.has_parts() {
                    limits.check_attributes(element.attributes().len() + element.namespaces().len())?;
                    if !element.is_checked() {
                        check_element(element)?;
                    }
                }
            }
            _ => self.accept_other(event, limits)?,
        }
        Ok(())
    }

    #[inline(never)]
    fn accept_other(&mut self, event: &Event<'_>, limits: &Limits) -> Result<()> {
        let is_markup_allowed = !matches!(self.stage, Stage::CData | Stage::Closed);
        self.stage = match (*event, self.stage) {
            (Event::Fragment, Stage::Empty) => Stage::Empty,
            (Event::Declaration { .. }, Stage::Empty) => Stage::Prolog,
            (Event::Doctype(_), Stage::Empty | Stage::Prolog) => Stage::AfterDoctype,
            (Event::StartCData, Stage::Content) => Stage::CData,
            (Event::EndCData, Stage::CData) => Stage::Content,
            (Event::EntityReference { name, .. }, Stage::Content) if chars::is_ncname(name) => Stage::Content,
            (Event::EntityReference { name, .. }, Stage::Content) => {
                return Err(error!(InvalidEvent, "{} is not a legal entity name", Quoted(name)));
            }
            (Event::Comment(text), stage) if is_markup_allowed => {
                limits.check_value(text.len())?;
                check_comment(text)?;
                stage.max(Stage::Prolog)
            }
            (Event::Instruction { target, data }, stage) if is_markup_allowed => {
                limits.check_name(target.len())?;
                limits.check_value(data.len())?;
                check_instruction(target, data)?;
                stage.max(Stage::Prolog)
            }
            _ => return Err(self.misplaced(event)),
        };
        Ok(())
    }

    fn misplaced(&self, event: &Event<'_>) -> Error {
        let what = match event {
            Event::Fragment => "the start of a fragment",
            Event::Declaration { .. } => "an XML declaration",
            Event::Doctype(_) => "a DOCTYPE",
            Event::Start(_) => "an element",
            Event::End => "an end tag",
            Event::Text(_) => "text",
            Event::StartCData => "a CDATA section",
            Event::EndCData => "the end of a CDATA section",
            Event::Comment(_) => "a comment",
            Event::Instruction { .. } => "a processing instruction",
            Event::EntityReference { .. } => "an entity reference",
        };
        error!(InvalidEvent, "{what} cannot come {}", self.place())
    }

    fn place(&self) -> &'static str {
        match self.stage {
            Stage::Empty | Stage::Prolog | Stage::AfterDoctype => "at this point before the root element",
            Stage::Content => "inside an element",
            Stage::CData => "inside a CDATA section",
            Stage::Epilog => "after the root element",
            Stage::Closed => "after an error or the end of the document: reset the encoder",
        }
    }

    /// Whether the limits let an element with just this name start here.
    #[cfg_attr(fast, inline(always))]
    pub fn has_room_for(&self, name: &Name, limits: &Limits) -> bool {
        self.depth < limits.max_depth && name.length() <= limits.max_name_length
    }

    pub fn is_empty(&self) -> bool {
        self.stage == Stage::Empty
    }

    pub fn finish(&mut self) -> Result<()> {
        let outcome = match self.stage {
            Stage::Epilog => Ok(()),
            stage if stage < Stage::Content && self.is_fragment => Ok(()),
            _ => Err(error!(InvalidEvent, "the document cannot end {}", self.place())),
        };
        self.stage = Stage::Closed;
        outcome
    }

    /// Passes `outcome` on. After an error nothing more is accepted, so a broken document cannot be finished.
    #[cfg_attr(fast, inline(always))]
    pub fn guard(&mut self, outcome: Result<()>) -> Result<()> {
        if outcome.is_err() {
            self.stage = Stage::Closed;
        }
        outcome
    }
}

pub fn check_comment(text: &str) -> Result<()> {
    if scan::has_twice(text.as_bytes(), b'-') || text.ends_with('-') {
        return Err(error!(InvalidEvent, "a comment cannot hold `--` or end in `-`"));
    }
    chars::check_text(text)
}

/// All but the internal subset.
pub fn check_doctype(doctype: &super::Doctype) -> Result<()> {
    if !chars::is_name(&doctype.name) || !doctype.id.has_legal_public() {
        return Err(error!(InvalidEvent, "the name or public identifier of the DOCTYPE is not legal"));
    }
    chars::check_text(doctype.id.system.as_deref().unwrap_or_default())
}

pub fn check_instruction(target: &str, data: &str) -> Result<()> {
    if !chars::is_instruction_target(target) {
        return Err(error!(InvalidEvent, "{} cannot be the target of a processing instruction", Quoted(target)));
    }
    if data.contains("?>") {
        return Err(error!(InvalidEvent, "a processing instruction cannot hold `?>`"));
    }
    chars::check_text(data)
}

/// Checks an element that a program has put together.
#[inline(never)]
fn check_element(element: &Element<'_>) -> Result<()> {
    let attributes = element.attributes();
    attributes.clone().try_for_each(|attribute| attribute.name.check_for_attribute())?;
    let name = |index| attributes.clone().nth(index).map_or(element.name(), |attribute| attribute.name);
    check_unique(attributes.len(), name, ErrorKind::InvalidEvent)?;

    let declared = element.namespaces();
    declared.clone().try_for_each(|Namespace { prefix, uri }| check_binding(prefix, uri, ErrorKind::InvalidEvent))?;
    let used = attributes.map(|attribute| attribute.name).filter(|name| name.has_prefix()).chain([element.name()]);
    // Sorted, a prefix's uses stand just before its declaration.
    let bindings = used
        .map(|name| (name.prefix(), false, name.namespace()))
        .chain(declared.map(|Namespace { prefix, uri }| (prefix, true, uri)));
    let (mut few, mut many) = ([("", false, ""); 8], Vec::new());
    let bindings = match few.get_mut(..bindings.clone().count()) {
        Some(few) => {
            few.iter_mut().zip(bindings).for_each(|(slot, binding)| *slot = binding);
            few
        }
        None => {
            many.extend(bindings);
            &mut many[..]
        }
    };
    sort::by(bindings, Ord::cmp);
    match bindings.windows(2).find(|pair| pair[0].0 == pair[1].0 && (pair[0].1 || pair[0].2 != pair[1].2)) {
        Some(pair) => Err(error!(InvalidEvent, "the prefix {} is bound twice on one element", Quoted(pair[0].0))),
        None => Ok(()),
    }
}
