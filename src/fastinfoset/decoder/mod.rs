//! The Fast Infoset decoder: its state, and the loop that takes an item or reads more.

mod content;
mod element;
mod prolog;
mod strings;
mod tables;
mod usual;
mod values;

use alloc::collections::VecDeque;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use self::prolog::Prolog;
use self::tables::Tables;
use self::usual::Tag;
use super::Options;
use super::wire::{Cursor, Literal, Table};
use crate::error::{ErrorKind, Position, Result, error};
use crate::event::stored::Stored;
use crate::event::tag_buffer::{Bookmark, TagBuffer};
use crate::event::{self, Event, ExternalId};
use crate::io::ascii::Ascii;
use crate::io::parsed::{Parsed, Stop};
use crate::io::window::ByteWindow;
use crate::io::{Source, rarely};
use crate::limits::{Expansion, Limits};
use crate::notice::{NoticeKind, Notices};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stage {
    Header,
    Prolog,
    Content,
    Epilog,
    /// The document has ended, and it is not yet known whether the input has.
    Tail,
    Done,
    Failed,
}

/// An event without its borrows, so that the loop that finds it may refill the window.
#[derive(Clone, Copy, Debug)]
#[repr(u32)]
enum Step {
    Start,
    End,
    /// A `Stored::Source` is in the table of chunks.
    Text(Stored),
    /// Between two pieces of one list.
    Space,
    StartCData,
    EndCData,
    /// These three are in [`State::markup`].
    Comment,
    Instruction,
    EntityReference,
    /// An index into [`Prolog::deferred`].
    Deferred(u32),
    Declaration,
    Doctype,
    Done,
    /// No event, but progress.
    Nothing,
}

/// The window, while an item is read from it.
#[derive(Clone, Copy)]
struct View<'a> {
    window: &'a ByteWindow,
    ascii: &'a Ascii,
}

impl View<'_> {
    #[cfg_attr(fast, inline(always))]
    fn offset(&self, cursor: &Cursor<'_>) -> u64 {
        self.window.offset(cursor.at)
    }
}

/// What the bytes up to `end` mean, for a dump.
pub struct Remark {
    pub end: u64,
    pub depth: usize,
    pub meaning: String,
}

struct State {
    stage: Stage,
    depth: usize,
    /// The last octet had a terminator that has not yet ended anything.
    has_second_terminator: bool,
    /// What is left of a chunk that is being given in pieces.
    long_chunk: Option<Literal>,
    /// Where the last base64 chunk ends, if its text ends in padding.
    padded_bytes_end: Option<u64>,
    queue: VecDeque<Step>,
    tables: Tables,
    tag: TagBuffer,
    /// By role and index, the names that have been looked up.
    remembered: [Vec<Bookmark>; 2],
    /// A qualified name or prefix, and a namespace.
    spelling: [String; 2],
    /// A target or entity name, and a text.
    markup: [String; 2],
    entity_id: ExternalId,
    scratch: String,
    prolog: Prolog,
    /// Where the current item starts.
    item_offset: u64,
    expansion: Expansion,
    /// Values of unknown algorithms in the current item.
    unknown_values: usize,
    notices: Notices,
    trace: Option<Vec<Remark>>,
    options: Options,
}

impl State {
    #[cfg_attr(fast, inline(always))]
    fn trace(&mut self, end: u64, meaning: fmt::Arguments<'_>) {
        if let Some(trace) = &mut self.trace {
            trace.push(Remark { end, depth: self.depth, meaning: meaning.to_string() });
        }
    }

    /// Returns what [`undo_item`](Self::undo_item) needs.
    #[cfg_attr(fast, inline(always))]
    fn begin_item(&mut self, offset: u64) -> Expansion {
        self.item_offset = offset;
        self.expansion
    }

    #[cfg_attr(fast, inline(always))]
    fn end_item(&mut self) {
        self.tables.commit();
        if self.unknown_values > 0 {
            self.note_unknown_values();
        }
    }

    /// For an item that will be read again.
    #[cold]
    fn undo_item(&mut self, expansion: Expansion) {
        self.tables.roll_back();
        self.tag.scope.close(self.depth + 1);
        (self.expansion, self.unknown_values) = (expansion, 0);
        for (role, remembered) in self.remembered.iter_mut().enumerate() {
            remembered.truncate(self.tables.name_count(role == 1));
        }
    }
}

/// Reads Fast Infoset. There is an example [above](super).
pub struct Decoder {
    /// Nothing is under way inside the root element, so the [usual] short cuts apply.
    is_between_items: bool,
    window: ByteWindow,
    ascii: Ascii,
    state: State,
}

impl Decoder {
    /// A decoder at the start of a document.
    pub fn new(options: Options) -> Self {
        let state = State {
            stage: Stage::Header,
            depth: 0,
            has_second_terminator: false,
            long_chunk: None,
            padded_bytes_end: None,
            queue: VecDeque::new(),
            tables: Tables::default(),
            tag: TagBuffer::default(),
            remembered: Default::default(),
            spelling: Default::default(),
            markup: Default::default(),
            entity_id: ExternalId::default(),
            scratch: String::new(),
            prolog: Prolog::default(),
            item_offset: 0,
            expansion: Expansion::default(),
            unknown_values: 0,
            notices: Notices::default(),
            trace: None,
            options,
        };
        Self { is_between_items: false, window: ByteWindow::default(), ascii: Ascii::default(), state }
    }

    /// The URI of the external vocabulary that the document names, from the first event on.
    pub fn vocabulary(&self) -> Option<&str> {
        Some(self.state.prolog.uri.as_str()).filter(|uri| !uri.is_empty())
    }

    pub(super) fn traced(options: Options) -> Self {
        let mut decoder = Self::new(options);
        decoder.state.trace = Some(Vec::new());
        decoder
    }

    pub(super) fn take_trace(&mut self) -> Vec<Remark> {
        self.state.trace.as_mut().map(core::mem::take).unwrap_or_default()
    }

    fn step(&mut self) -> Parsed<Step> {
        let (state, window) = (&mut self.state, &self.window);
        let (mut cursor, view) =
            (Cursor { bytes: &window.bytes, at: window.cursor }, View { window, ascii: &self.ascii });
        let before = state.begin_item(view.offset(&cursor));
        // What an earlier try at this item said.
        while state.trace.as_mut().and_then(|trace| trace.pop_if(|remark| remark.end > state.item_offset)).is_some() {}
        let outcome = match (state.queue.pop_front(), state.stage) {
            (Some(step), _) => Ok(step),
            _ if window.starved => Err(Stop::Incomplete),
            (_, Stage::Header) => state.header(&mut cursor, view),
            (_, Stage::Tail) if cursor.at == window.bytes.len() && !window.ended => Err(Stop::Incomplete),
            (_, Stage::Tail) => {
                if cursor.at < window.bytes.len() {
                    state
                        .notices
                        .add_example(NoticeKind::TrailingBytes, format_args!("from byte {}", state.item_offset));
                }
                state.stage = Stage::Done;
                Ok(Step::Done)
            }
            (_, Stage::Done) => Ok(Step::Done),
            (_, Stage::Failed) => {
                Err(Stop::Fault(cursor.at, error!(Malformed, "the decoder has met an error: reset it")))
            }
            _ => state.item(&mut cursor, view),
        };
        match outcome {
            Ok(_) => {
                state.end_item();
                self.window.cursor = cursor.at;
            }
            // The header starts the tables afresh.
            Err(_) if state.stage == Stage::Header => (state.expansion, state.unknown_values) = (before, 0),
            Err(_) => state.undo_item(before),
        }
        outcome
    }

    /// Reads more if that is what `stop` asks for, and else gives its error.
    fn recover(&mut self, stop: Stop, source: &mut dyn Source) -> Result<()> {
        let (window, state) = (&mut self.window, &self.state);
        let (unfinished, at) = (window.bytes.len() - window.cursor, |index| Position::at_byte(window.offset(index)));
        match stop {
            Stop::Fault(index, error) => return Err(error.at(at(index))),
            Stop::Incomplete if window.ended => {
                let place = match state.stage {
                    Stage::Header if unfinished == 0 => return Err(error!(Truncated, "the input is empty").at(at(0))),
                    Stage::Header => "inside the header",
                    _ if unfinished > 0 || state.long_chunk.is_some() => "inside a tag, a text or another item",
                    _ => "before the end of the document",
                };
                return Err(error!(Truncated, "the input ends {place}").at(at(window.bytes.len())));
            }
            // A piece of text is not a value that is held whole.
            Stop::Incomplete if unfinished <= content::PIECE as usize + 8 => {}
            Stop::Incomplete => {
                state.options.limits.check_value(unfinished).map_err(|error| error.at(at(window.cursor)))?
            }
        }
        window.refill(source).map(|()| self.ascii.mirror(&self.window.bytes))
    }

    #[inline(never)]
    fn any_step(&mut self, source: &mut dyn Source) -> Result<Step> {
        self.is_between_items = false;
        let step = loop {
            match self.step().or_else(|stop| self.recover(stop, source).map(|()| Step::Nothing)) {
                Ok(Step::Nothing) => {}
                Ok(step) => break step,
                Err(error) => {
                    if error.kind() != ErrorKind::NeedInput {
                        (self.state.stage, self.window.starved) = (Stage::Failed, false);
                        self.state.queue.clear();
                    }
                    return Err(error);
                }
            }
        };
        let state = &self.state;
        self.is_between_items = state.stage == Stage::Content
            && state.queue.is_empty()
            && state.long_chunk.is_none()
            && state.trace.is_none();
        Ok(step)
    }

    /// Inline, so that no event has to pass through memory.
    #[cfg_attr(fast, inline(always))]
    fn event(&self, step: Step) -> Option<Event<'_>> {
        let state = &self.state;
        Some(match step {
            Step::Start => Event::Start(state.tag.element(&state.tables[Table::AttributeValues].text)),
            Step::End => Event::End,
            Step::Text(value) => Event::Text(state.tag.value(value, &state.tables[Table::Chunks].text)),
            Step::Space => Event::text(" "),
            Step::StartCData => Event::StartCData,
            Step::EndCData => Event::EndCData,
            Step::Comment | Step::Instruction => comment_or_instruction(&state.markup),
            Step::Deferred(index) => comment_or_instruction(&state.prolog.deferred[index as usize]),
            Step::EntityReference => Event::EntityReference {
                name: &state.markup[0],
                id: Some(&state.entity_id).filter(|&id| *id != ExternalId::default()),
            },
            Step::Declaration => {
                let (version, encoding) = (state.prolog.version.as_str(), state.prolog.encoding.as_str());
                let version = if version.is_empty() { "1.0" } else { version };
                Event::Declaration {
                    version,
                    encoding: Some(encoding).filter(|name| !name.is_empty()),
                    standalone: state.prolog.standalone,
                }
            }
            Step::Doctype => Event::Doctype(&state.prolog.doctype),
            Step::Done | Step::Nothing => return None,
        })
    }
}

/// A comment has no target.
fn comment_or_instruction([target, data]: &[String; 2]) -> Event<'_> {
    if target.is_empty() { Event::Comment(data) } else { Event::Instruction { target, data } }
}

impl Default for Decoder {
    fn default() -> Self {
        Self::new(Options::default())
    }
}

impl fmt::Debug for Decoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder").field("vocabulary", &self.vocabulary()).finish_non_exhaustive()
    }
}

impl event::Decoder for Decoder {
    #[cfg_attr(fast, inline(always))]
    fn next_event(&mut self, source: &mut dyn Source) -> Result<Option<Event<'_>>> {
        if self.is_between_items {
            if let Some(tag) = self.usual_tag() {
                return Ok(Some(if tag == Tag::Start { Event::Start(self.element()) } else { Event::End }));
            } else if let Some(text) = self.usual_chunk() {
                return Ok(Some(Event::text(self.run(&text).text())));
            }
        }
        rarely();
        let step = self.any_step(source)?;
        Ok(self.event(step))
    }

    fn position(&self) -> Position {
        Position::at_byte(self.window.offset(self.window.cursor))
    }

    fn limits(&self) -> Limits {
        self.state.options.limits
    }

    fn notices(&self) -> &Notices {
        &self.state.notices
    }

    fn reset(&mut self) {
        let state = &mut self.state;
        self.window.reset();
        state.queue.clear();
        state.tag.scope.reset();
        state.notices.clear();
        state.remembered.iter_mut().for_each(Vec::clear);
        (state.stage, state.depth, state.has_second_terminator, self.is_between_items) =
            (Stage::Header, 0, false, false);
        (state.long_chunk, state.padded_bytes_end, state.expansion, state.unknown_values) =
            (None, None, Expansion::default(), 0);
    }
}
