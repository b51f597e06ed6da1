//! The WBXML decoder: its state, and the loop that takes a step or reads more.

mod attributes;
mod content;
mod nested;
mod pieces;
mod prolog;
mod run;
mod strings;
mod tag;
mod usual;

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::string::String;
use alloc::vec::Vec;

use self::attributes::Attributes;
use self::nested::Nested;
use self::pieces::Pieces;
use self::run::Run;
pub(super) use self::strings::{Strings, Table};
use self::usual::{Precedent, Usual};
use super::context::Context;
use super::header::Header;
use super::notation::{self, Mode};
use super::{Options, Version};
use crate::dict::Dictionary;
use crate::dict::tables::Tables;
use crate::error::{Error, ErrorKind, Position, Result, error};
use crate::event::stored::{Span, Stored};
use crate::event::tag_buffer::TagBuffer;
use crate::event::{self, Doctype, Event, Typing, Value};
use crate::io::ascii::Ascii;
use crate::io::parsed::{Parsed, Stop};
use crate::io::window::ByteWindow;
use crate::io::{Charset, SHORT_CUTS, Source, rarely};
use crate::limits::{Expansion, Limits};
use crate::notice::Notices;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum State {
    #[default]
    Header,
    Table,
    Prolog,
    Content,
    /// The events come from a nested document.
    Nested,
    Epilog,
    Done,
    Failed,
}

/// A token in content whose data has not all been read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Within {
    #[default]
    Nothing,
    String,
    Opaque(u32),
}

/// An event without its borrows, so that the loop that finds it may refill the window.
#[derive(Clone, Copy, Debug)]
#[repr(u32)]
enum Step {
    Start,
    End,
    /// In the run's text.
    Text(Span),
    /// The run's piece.
    Piece,
    /// In the run's bytes.
    Bytes(Span),
    Unpacked,
    StartCData,
    EndCData,
    Mode(Mode),
    /// The instruction for the encoder that [`Pieces::notation`] spells.
    Directive,
    Instruction,
    Doctype,
    Done,
    /// No event, but progress.
    Nothing,
    /// No event: opaque data at this place in the window starts like a document.
    MaybeNested {
        start: usize,
        end: usize,
    },
}

type Queue = VecDeque<Step>;

/// The state of one document, which is the whole input or nested in it.
#[derive(Default)]
struct Document {
    state: State,
    window: ByteWindow,
    window_ascii: Ascii,
    table_ascii: Ascii,
    /// Nothing is under way in content, so the [usual](Self::usual) short cuts apply.
    is_between_tokens: bool,
    /// By tag token, for the language of [`Decoder::dictionary`].
    precedents: Vec<Option<Precedent>>,
    within: Within,
    queue: Queue,
    tag_page: u8,
    is_empty_element: bool,
    /// A page whose namespace is the default one in that version of the scope.
    page_in_scope: Option<(u8, u64)>,
    context: Context,
    run: Run,
    tag: TagBuffer,
    attributes: Attributes,
    pieces: Pieces,
    header: Option<Header>,
    id_string: String,
    /// The target, and the data in `tag`.
    instruction: (String, Stored),
    doctype: Doctype,
    spare_strings: Vec<String>,
    libwbxml_names: bool,
    /// It is not nested itself.
    may_nest: bool,
}

impl Document {
    fn reset(&mut self, options: &Options) {
        self.window.reset();
        self.is_between_tokens = false;
        self.queue.clear();
        self.context.reset();
        self.run.reset();
        self.tag.scope.reset();
        let pieces = &mut self.pieces;
        pieces.table.0.clear();
        pieces.notices.clear();
        pieces.unknown.clear();
        (pieces.limits, pieces.expansion, pieces.dollars) = (options.limits, Expansion::default(), Default::default());
        (pieces.dollars_are_literal, self.libwbxml_names) = (options.literal_dollars, options.libwbxml_names);
        (self.state, self.within, self.header, self.page_in_scope) = (State::Header, Within::Nothing, None, None);
        (self.tag_page, self.attributes.page, self.is_empty_element) = (0, 0, false);
    }

    /// One step in the body.
    #[inline(never)]
    fn step(&mut self, tables: &Tables, catalog: &[Dictionary]) -> Parsed<Step> {
        match (self.queue.pop_front(), self.state) {
            (Some(step), _) => Ok(step),
            (None, State::Content) => self.content(tables),
            (None, State::Prolog) => self.prolog(tables, catalog),
            (None, State::Epilog) => self.epilog(tables),
            (None, State::Done) => Ok(Step::Done),
            _ => Err(Stop::Fault(self.window.cursor, error!(Malformed, "the decoder has met an error: reset it"))),
        }
    }

    /// Reads more if that is what `stop` asks for, and else gives its error.
    fn recover(&mut self, stop: Stop, source: &mut dyn Source) -> Result<()> {
        let at = |index| Position::at_byte(self.window.offset(index));
        match stop {
            Stop::Fault(index, error) => Err(error.at(at(index))),
            Stop::Incomplete if self.window.ended => Err(self.truncated().at(at(self.window.bytes.len()))),
            Stop::Incomplete => {
                let unfinished = self.window.bytes.len() - self.window.cursor;
                self.pieces.limits.check_value(unfinished).map_err(|error| error.at(at(self.window.cursor)))?;
                self.window.refill(source).map(|()| self.window_ascii.mirror(&self.window.bytes))
            }
        }
    }

    fn truncated(&self) -> Error {
        let place = match (self.state, self.within) {
            (State::Header, _) if self.window.bytes.is_empty() => return error!(Truncated, "the input is empty"),
            (State::Header, _) => "inside the header",
            (State::Table, _) => "inside the string table",
            (_, Within::String) => "inside a string",
            (_, Within::Opaque(_)) => "inside opaque data",
            _ if self.window.cursor < self.window.bytes.len() => "inside a token or an attribute list",
            (State::Prolog, _) => "before the root element",
            _ => "before the end of the root element",
        };
        error!(Truncated, "the input ends {place}")
    }

    #[cfg_attr(fast, inline(always))]
    fn event(&self, step: Step) -> Option<Event<'_>> {
        Some(match step {
            Step::Start => Event::Start(self.tag.element(&self.window_ascii.0)),
            Step::End => Event::End,
            Step::Text(span) => Event::text(&self.run.text[span.range()]),
            Step::Piece => Event::text(&self.run.piece),
            Step::Bytes(span) => Event::Text(Value::Bytes(&self.run.bytes[span.range()])),
            Step::Unpacked => Event::Text(self.run.unpacked.as_ref()?.value()),
            Step::StartCData => Event::StartCData,
            Step::EndCData => Event::EndCData,
            Step::Mode(mode) => mode.event(),
            Step::Directive => Event::Instruction { target: notation::TARGET, data: &self.pieces.notation },
            Step::Instruction => {
                Event::Instruction { target: &self.instruction.0, data: self.instruction.1.text("", &self.tag.text) }
            }
            Step::Doctype => Event::Doctype(&self.doctype),
            Step::Done | Step::Nothing | Step::MaybeNested { .. } => return None,
        })
    }
}

/// Reads WBXML.
///
/// ```
/// use binxml::{Decoder, Event, dict::builtin, wbxml};
///
/// let mut input = &b"\x03\x01\x6A\x00\x45\x4B\x0342\x00\x01\x01"[..];
/// let mut decoder = wbxml::Decoder::new(wbxml::Options::new(builtin::ACTIVESYNC));
/// let mut seen = Vec::new();
/// while let Some(event) = decoder.next_event(&mut input)? {
///     match event {
///         Event::Start(element) => seen.push(element.name().to_string()),
///         Event::Text(value) => seen.push(value.to_string()),
///         _ => {}
///     }
/// }
/// assert_eq!(seen, ["Sync", "SyncKey", "42"]);
/// # Ok::<(), binxml::Error>(())
/// ```
pub struct Decoder {
    document: Document,
    dictionary: Dictionary,
    nested: Option<Box<Nested>>,
    options: Options,
}

impl Decoder {
    /// A decoder at the start of a document.
    pub fn new(options: Options) -> Self {
        let mut document = Document { may_nest: true, ..Document::default() };
        document.reset(&options);
        Self { document, dictionary: Dictionary::NONE, nested: None, options }
    }

    /// The document's language, from the first event on. It is [`Dictionary::NONE`] if none is known.
    pub fn dictionary(&self) -> &Dictionary {
        &self.dictionary
    }

    /// The version in the header, from the first event on.
    pub fn version(&self) -> Option<Version> {
        self.document.header.map(|header| header.version)
    }

    /// The charset of the strings, from the first event on.
    pub fn charset(&self) -> Charset {
        self.document.pieces.strings.charset
    }

    /// For a document read with no dictionary: the languages in the catalog that have all of its tokens so far.
    pub fn fitting_languages(&self) -> Vec<Dictionary> {
        if self.dictionary == Dictionary::NONE {
            self.document.pieces.unknown.fitting(self.options.catalog)
        } else {
            Vec::new()
        }
    }

    #[inline(never)]
    fn any_step(&mut self, source: &mut dyn Source) -> Result<(Step, bool)> {
        self.document.is_between_tokens = false;
        let (step, is_nested) = self.next_step(source)?;
        let document = &mut self.document;
        document.is_between_tokens = document.state == State::Content
            && document.queue.is_empty()
            && document.within == Within::Nothing
            && document.run.is_settled();
        Ok((step, is_nested))
    }

    /// Decodes and reads until there is an event. Returns it, and whether it is the nested document's.
    fn next_step(&mut self, source: &mut dyn Source) -> Result<(Step, bool)> {
        let mut outcome = Ok(Step::Nothing);
        loop {
            let (document, tables) = (&mut self.document, self.dictionary.tables());
            match outcome {
                Ok(Step::Nothing) => {}
                Ok(Step::MaybeNested { start, end }) => {
                    self.nested.get_or_insert_default().try_begin(document, tables, (start, end), &self.options);
                }
                Ok(step) => return Ok((step, false)),
                Err(stop) => {
                    if let Err(error) = document.recover(stop, source) {
                        if error.kind() != ErrorKind::NeedInput {
                            (document.state, document.window.starved) = (State::Failed, false);
                            document.queue.clear();
                        }
                        return Err(error);
                    }
                }
            }
            outcome = match (document.state, &mut self.nested) {
                _ if document.window.starved => Err(Stop::Incomplete),
                (State::Header, _) => document.read_header(&self.options),
                (State::Table, _) => document.read_table().map(|()| self.choose_language()),
                (State::Nested, Some(nested)) if document.queue.is_empty() => match nested.step(document) {
                    Ok(Step::Nothing) => Ok(Step::Nothing),
                    Ok(step) => return Ok((step, true)),
                    Err(error) => Err(Stop::Fault(document.window.cursor, error)),
                },
                _ => document.step(tables, self.options.catalog),
            };
        }
    }

    fn choose_language(&mut self) -> Step {
        let by_id = || self.document.public_id()?.find(self.options.catalog);
        let dictionary = self.options.dictionary.as_ref().or_else(by_id).cloned().unwrap_or(Dictionary::NONE);
        if dictionary != self.dictionary {
            self.document.precedents.clear();
            self.dictionary = dictionary;
        }
        self.document.state = State::Prolog;
        Step::Nothing
    }
}

impl Default for Decoder {
    fn default() -> Self {
        Self::new(Options::default())
    }
}

impl core::fmt::Debug for Decoder {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Decoder").field("dictionary", &self.dictionary).finish_non_exhaustive()
    }
}

impl event::Decoder for Decoder {
    #[cfg_attr(fast, inline(always))]
    fn next_event(&mut self, source: &mut dyn Source) -> Result<Option<Event<'_>>> {
        if SHORT_CUTS && self.document.is_between_tokens {
            match self.document.usual(self.dictionary.tables()) {
                Some(Usual::Start) => {
                    return Ok(Some(Event::Start(self.document.tag.element(&self.document.window_ascii.0))));
                }
                Some(Usual::End) => return Ok(Some(Event::End)),
                Some(Usual::Text(text)) => return Ok(Some(Event::text(self.document.run_of(&text).text()))),
                None => {}
            }
        }
        rarely();
        let (step, is_nested) = self.any_step(source)?;
        Ok(self.nested.as_ref().filter(|_| is_nested).map_or(&self.document, |nested| &nested.document).event(step))
    }

    fn position(&self) -> Position {
        Position::at_byte(self.document.window.offset(self.document.window.cursor))
    }

    fn limits(&self) -> Limits {
        self.options.limits
    }

    fn typing(&self) -> Typing {
        let nested = self.nested.as_ref().filter(|_| self.document.state == State::Nested);
        let run = &nested.map_or(&self.document, |nested| &nested.document).run;
        if run.was_opaque() { Typing::Opaque(Mode::Base64.event()) } else { Typing::Spelled }
    }

    fn notices(&self) -> &Notices {
        &self.document.pieces.notices
    }

    fn reset(&mut self) {
        self.document.reset(&self.options);
    }
}
