//! The XML reader: its state, and the loop that parses an item or reads more.

mod content;
#[cfg(feature = "pack")]
mod cutting;
mod entities;
mod input;
mod prolog;
mod tag;
mod usual;

use alloc::string::String;
use alloc::vec::Vec;

use self::entities::Frame;
use self::input::Input;
use super::Options;
use super::dtd::{Dtd, Entity};
use super::open_names::OpenNames;
use super::syntax::{Cursor, PADDING};
use crate::error::{Error, ErrorKind, Position, Quoted, Result, error};
use crate::event::stored::{Span, Stored};
use crate::event::tag_buffer::TagBuffer;
use crate::event::{Decoder as _, Event};
use crate::io::parsed::{Parsed, Stop};
use crate::io::{Charset, Source, rarely};
use crate::limits::{Expansion, Limits};
use crate::notice::Notices;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
enum State {
    Content,
    /// The `End` of an empty-element tag comes next.
    EmptyElement,
    CData,
    /// Before the event that starts a fragment.
    Fragment,
    /// Before the place of the XML declaration.
    Beginning {
        after_space: bool,
    },
    Prolog {
        has_doctype: bool,
    },
    Epilog,
    /// More must be read before parsing goes on, in `Decoder::resume`.
    Hungry,
    Done,
    Failed,
}

/// An event without its borrows, so that the loop that finds it may refill the window.
#[derive(Clone, Copy, Debug)]
#[repr(u32)]
enum Item {
    Start,
    End,
    Text(Span),
    /// The text is in `Decoder::scratch`.
    GatheredText,
    /// The event is described in `Decoder::rare`.
    Rare,
    /// No event, but progress.
    Nothing,
}

#[derive(Clone, Copy, Debug)]
enum Rare {
    Fragment,
    Declaration { version: Span, encoding: Option<Span>, standalone: Option<bool> },
    Doctype,
    StartCData,
    EndCData,
    Comment(Stored),
    Instruction(Span, Stored),
    EntityReference(Span, Option<usize>),
    Done,
}

/// Reads XML text.
///
/// It checks every well-formedness and namespace constraint, expands the entities and attribute defaults of the
/// internal DTD subset, and never opens anything external.
pub struct Decoder {
    state: State,
    resume: State,
    input: Input,
    tag: TagBuffer,
    open: OpenNames,
    /// The names and values of the current tag, before namespaces are known.
    attributes: Vec<(Span, Stored)>,
    scratch: String,
    rare: Rare,
    /// The entities that are being expanded. The innermost one's text is in `input`.
    frames: Vec<Frame>,
    dtd: Dtd,
    expansion: Expansion,
    notices: Notices,
    options: Options,
}

impl Decoder {
    /// A reader at the start of a document.
    pub fn new(options: Options) -> Self {
        let mut reader = Self {
            state: State::Failed,
            resume: State::Failed,
            input: Input::default(),
            tag: TagBuffer::default(),
            open: OpenNames::default(),
            attributes: Vec::new(),
            scratch: String::new(),
            rare: Rare::Done,
            frames: Vec::new(),
            dtd: Dtd::default(),
            expansion: Expansion::default(),
            notices: Notices::default(),
            options,
        };
        reader.reset();
        reader
    }

    /// The charset that the input is being read in.
    pub fn charset(&self) -> Charset {
        self.input.charset()
    }

    #[cfg_attr(fast, inline(always))]
    fn cursor(&self) -> Cursor<'_> {
        Cursor { text: &self.input.text, at: self.input.cursor }
    }

    /// Parses one item in any state.
    fn step(&mut self) -> Parsed<Item> {
        match self.state {
            State::Content => self.content(),
            State::EmptyElement => Ok(self.close_element()),
            State::CData => self.cdata(),
            State::Fragment => {
                self.state = State::Beginning { after_space: false };
                Ok(self.rare(Rare::Fragment))
            }
            State::Beginning { after_space } => self.beginning(after_space),
            State::Prolog { .. } | State::Epilog => self.outside_root(),
            State::Hungry => Err(Stop::Incomplete),
            State::Done => Ok(self.rare(Rare::Done)),
            State::Failed => Err(Stop::Fault(0, error!(Malformed, "the reader has met an error: reset it"))),
        }
    }

    fn rare(&mut self, rare: Rare) -> Item {
        self.rare = rare;
        Item::Rare
    }

    /// Parses and reads until there is an event.
    #[inline(never)]
    fn next_item(&mut self, source: &mut dyn Source) -> Result<Item> {
        loop {
            let error = match self.step() {
                Ok(Item::Nothing) => None,
                Ok(item) => return Ok(item),
                Err(Stop::Incomplete) => self.read_more(source).err(),
                Err(Stop::Fault(index, error)) => Some(error.at(self.position_of(index))),
            };
            if let Some(error) = error {
                if error.kind() != ErrorKind::NeedInput {
                    self.state = State::Failed;
                }
                return Err(error);
            }
        }
    }

    fn read_more(&mut self, source: &mut dyn Source) -> Result<()> {
        if self.state != State::Hungry {
            if !self.frames.is_empty() {
                return Err(error!(Malformed, "an entity ends inside {}", self.unfinished_item()).at(self.position()));
            } else if self.input.ended {
                return Err(self.truncated().at(self.position_of(usize::MAX)));
            }
            self.resume = core::mem::replace(&mut self.state, State::Hungry);
        }
        self.options.limits.check_value(self.input.unfinished()).map_err(|error| error.at(self.position()))?;
        self.input.refill(source, self.options.charset)?;
        self.state = self.resume;
        Ok(())
    }

    fn unfinished_item(&self) -> &'static str {
        match &self.input.text.as_bytes()[self.input.cursor..] {
            _ if self.state == State::CData => "a CDATA section",
            [b'<', b'!', b'-', ..] => "a comment",
            [b'<', b'!', b'D', ..] => "the DOCTYPE",
            [b'<', b'?', ..] => "a processing instruction or declaration",
            [b'<', ..] => "a tag",
            // How much of a text is still unread depends on how it arrived.
            _ if self.open.depth() > 0 => "an element",
            _ => "text",
        }
    }

    #[cold]
    fn truncated(&self) -> Error {
        let (item, open) = (self.unfinished_item(), String::from_utf8_lossy(self.open.innermost()));
        match (self.open.depth(), self.input.unfinished()) {
            (0, 0) if self.input.discarded == 0 && self.input.cursor == 0 => error!(Truncated, "the input is empty"),
            (0, 0) => error!(Truncated, "the input ends before the root element"),
            (0, _) => error!(Truncated, "the input ends inside {item}"),
            _ => error!(Truncated, "the input ends inside {item}, before the end tag of {}", Quoted(&open)),
        }
    }

    /// Inside an entity, every place is that of the outermost reference.
    fn position_of(&self, index: usize) -> Position {
        match self.frames.first() {
            Some(frame) => self.input.position(&frame.outer_text, frame.reference),
            None => self.input.position(&self.input.text, index),
        }
    }

    fn stored(&self, text: Stored) -> &str {
        text.text(&self.input.text, &self.scratch)
    }

    /// Inline, so that no event has to pass through memory.
    #[cfg_attr(fast, inline(always))]
    fn any_event(&mut self, source: &mut dyn Source) -> Result<Option<Event<'_>>> {
        Ok(match self.next_item(source)? {
            Item::Start => Some(Event::Start(self.tag.element(&self.input.text))),
            Item::End => Some(Event::End),
            Item::Text(span) => Some(Event::text(&self.input.text[span.range()])),
            Item::GatheredText => Some(Event::text(&self.scratch)),
            Item::Rare | Item::Nothing => self.rare_event(),
        })
    }

    #[cfg_attr(fast, inline(always))]
    fn rare_event(&self) -> Option<Event<'_>> {
        let text = |span: Span| &self.input.text[span.range()];
        Some(match self.rare {
            Rare::Declaration { version, encoding, standalone } => {
                Event::Declaration { version: text(version), encoding: encoding.map(text), standalone }
            }
            Rare::Fragment => Event::Fragment,
            Rare::Doctype => Event::Doctype(&self.dtd.doctype),
            Rare::StartCData => Event::StartCData,
            Rare::EndCData => Event::EndCData,
            Rare::Comment(comment) => Event::Comment(self.stored(comment)),
            Rare::Instruction(target, data) => Event::Instruction { target: text(target), data: self.stored(data) },
            Rare::EntityReference(name, index) => {
                let id = index.and_then(|index| match &self.dtd.entities[index] {
                    Entity::External(id) => Some(id),
                    _ => None,
                });
                Event::EntityReference { name: text(name), id }
            }
            Rare::Done => return None,
        })
    }
}

impl Default for Decoder {
    fn default() -> Self {
        Self::new(Options::default())
    }
}

impl core::fmt::Debug for Decoder {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Decoder").field("position", &self.position()).finish_non_exhaustive()
    }
}

impl crate::Decoder for Decoder {
    #[cfg_attr(fast, inline(always))]
    fn next_event(&mut self, source: &mut dyn Source) -> Result<Option<Event<'_>>> {
        if matches!(self.state, State::Content) {
            let (bytes, start) = (self.input.text.as_bytes(), self.input.cursor);
            match bytes.get(start..start + 2) {
                Some(b"</") => {
                    if self.usual_end_tag().is_some() {
                        return Ok(Some(Event::End));
                    }
                }
                Some([b'<', _]) => {
                    if self.usual_start_tag().is_some() {
                        return Ok(Some(Event::Start(self.tag.element(&self.input.text))));
                    }
                }
                _ => {
                    if let Some(text) = self.usual_text() {
                        return Ok(Some(Event::text(&self.input.text[text])));
                    }
                }
            }
        } else if matches!(self.state, State::EmptyElement) {
            self.close_element();
            return Ok(Some(Event::End));
        }
        rarely();
        self.any_event(source)
    }

    fn position(&self) -> Position {
        self.position_of(self.input.cursor)
    }

    fn limits(&self) -> Limits {
        self.options.limits
    }

    fn notices(&self) -> &Notices {
        &self.notices
    }

    fn reset(&mut self) {
        if let Some(frame) = self.frames.first_mut() {
            core::mem::swap(&mut self.input.text, &mut frame.outer_text);
            self.frames.clear();
        }
        self.input.reset();
        self.tag.scope.reset();
        self.open.clear();
        self.dtd.clear();
        self.dtd.standalone = false;
        self.notices.clear();
        self.expansion = Expansion::default();
        self.state = State::Hungry;
        self.resume = if self.options.fragment { State::Fragment } else { State::Beginning { after_space: false } };
    }
}

const _: () = assert!(PADDING.len() >= crate::Name::HEAD + 8, "a name's head is loaded from just before the end");
