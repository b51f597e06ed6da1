//! The EXI decoder: its state, and the loop that takes a step or reads more.

mod bits;
mod block;
mod body;
mod ends;
mod events;
mod header;
#[cfg(feature = "deflate")]
mod inflater;
mod input;
mod items;
mod learned;
mod mode;
mod names;
mod plan;
mod scalars;
mod stages;
mod start;
mod table;
mod tag;
mod usual;
mod values;

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use self::block::Block;
pub(super) use self::body::Remark;
use self::body::{Body, HAS_DUMP};
use self::header::OptionsReader;
use self::input::Input;
use self::items::Item;
use self::mode::{Mode, Usual};
use self::plan::Plans;
use self::tag::Assembly;
use super::schema::terminal::Kind;
use super::settings::Settings;
use super::{IS_WHOLE, Options, Schema};
use crate::error::{ErrorKind, Position, Result, error};
use crate::event::stored::Stored;
use crate::event::{self, Doctype, Event, Typing};
use crate::io::parsed::{At, Parsed, Stop};
use crate::io::{SHORT_CUTS, Source};
use crate::limits::Limits;
use crate::notice::Notices;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stage {
    Header,
    /// A body without blocks.
    Stream,
    NextBlock,
    Structure,
    Values,
    Replay,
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
    /// A `Stored::Source` is in the value table.
    Text(Stored),
    /// It is described in [`State::markup`].
    Markup,
    Fragment,
    Done,
    /// No event, but progress.
    Nothing,
}

struct State {
    stage: Stage,
    body: Body,
    /// An event whose value has not been read.
    awaited: Option<Item>,
    assembly: Assembly,
    plans: Plans,
    has_blocks: bool,
    block: Block,
    markup: (Kind, [u32; 5]),
    doctype: Doctype,
    spare_strings: Vec<String>,
    has_root: bool,
    has_doctype: bool,
    notices: Notices,
    /// Where the V2GTP header says that the stream ends.
    frame_end: Option<u64>,
    header_size: u64,
    /// The header has options, and `body` is made for those or else for `given`.
    has_options: bool,
    is_set_up: bool,
    options_reader: OptionsReader,
    given: Settings,
    no_schema: Option<Schema>,
    built_in: Option<Schema>,
    options: Options,
}

/// Reads EXI. There is an example [above](super).
pub struct Decoder {
    mode: Mode,
    /// The modes for after a value that has been read ahead, and for between events.
    after_value: Mode,
    between: Mode,
    number: i64,
    stored: Stored,
    input: Input,
    state: State,
}

impl Decoder {
    /// A decoder at the start of a stream.
    pub fn new(options: Options) -> Self {
        let (given, no_schema) = (Settings::for_reading(&options), options.schema.is_none().then(Schema::none));
        let schema = options.schema.iter().chain(&no_schema).next().cloned().unwrap_or_else(Schema::none);
        let state = State {
            stage: Stage::Header,
            body: Body::new(schema, given.clone(), options.limits),
            awaited: None,
            assembly: Assembly::default(),
            plans: Plans::default(),
            has_blocks: false,
            block: Block::default(),
            markup: (Kind::Comment, [0; 5]),
            doctype: Doctype::default(),
            spare_strings: Vec::new(),
            has_root: false,
            has_doctype: false,
            notices: Notices::default(),
            frame_end: None,
            header_size: 0,
            has_options: false,
            is_set_up: false,
            options_reader: OptionsReader::default(),
            given,
            no_schema,
            built_in: None,
            options,
        };
        let mut decoder = Self {
            mode: Mode::None,
            after_value: Mode::None,
            between: Mode::None,
            number: 0,
            stored: Stored::default(),
            input: Input::default(),
            state,
        };
        decoder.input.reset();
        decoder
    }

    /// The options in force, in words, from the first event on.
    pub fn description(&self) -> impl fmt::Display {
        let body = &self.state.body;
        alloc::format!("{}, {}", if body.schema.0.is_informed { "with a schema" } else { "no schema" }, body.settings)
    }

    pub(super) fn traced(options: Options) -> Self {
        let mut decoder = Self::new(options);
        (decoder.state.body.trace, decoder.input.inflated) = (Some(Vec::new()), Some(Vec::new()));
        decoder
    }

    pub(super) fn header_size(&self) -> u64 {
        self.state.header_size
    }

    /// All the remarks, and if the body is compressed, what it has been inflated to.
    pub(super) fn into_trace(self) -> (Vec<Remark>, Vec<u8>) {
        (self.state.body.trace.unwrap_or_default(), self.input.inflated.unwrap_or_default())
    }

    #[cfg_attr(fast, inline(always))]
    fn step(&mut self, source: &mut dyn Source) -> Parsed<Step> {
        let (state, input) = (&mut self.state, &mut self.input);
        let (mut reader, mut done) = (input.reader(), input.at);
        let outcome = match state.stage {
            _ if input.starved => Err(Stop::Incomplete),
            Stage::Stream => state.stream(&mut reader, &mut done),
            Stage::Replay if IS_WHOLE => state.replay(done).at(done),
            Stage::NextBlock | Stage::Structure | Stage::Values if IS_WHOLE => state.read_block(reader, &mut done),
            Stage::Header => return self.header(),
            Stage::Tail => return self.tail(source),
            Stage::Done => Ok(Step::Done),
            _ => Err(Stop::Fault(done, error!(InvalidEvent, "the decoder has met an error: reset it"))),
        };
        input.at = done;
        outcome
    }

    /// Reads more if that is what `stop` asks for, and else gives its error.
    #[inline]
    fn recover(&mut self, stop: Stop, source: &mut dyn Source) -> Result<()> {
        let (input, body) = (&mut self.input, &mut self.state.body);
        match stop {
            Stop::Fault(bit, error) => Err(error.at(input.position(bit))),
            Stop::Incomplete if input.ended => {
                let message = match self.state.stage {
                    Stage::Header if input.rest().is_empty() => "the input is empty",
                    Stage::Header => "the input ends inside the header",
                    _ => "the input ends before the document does",
                };
                Err(error!(Truncated, "{message}").at(input.end_position()))
            }
            Stop::Incomplete => {
                // What was said of an event that will be read again.
                let done = 8 * input.discarded + input.at as u64;
                if let Some(trace) = body.trace.as_mut().filter(|_| HAS_DUMP) {
                    trace.truncate(trace.partition_point(|remark| remark.end <= done));
                }
                let inflated = input.refill(source);
                (body.discarded, body.compressed_offset) = (input.discarded, input.compressed_offset());
                match inflated? {
                    0 => Ok(()),
                    inflated => body.charge(inflated, 0).map_err(|error| error.at(input.end_position())),
                }
            }
        }
    }

    #[inline(never)]
    fn any_step(&mut self, source: &mut dyn Source) -> Result<Step> {
        self.mode = Mode::None;
        let step = loop {
            match self.step(source).or_else(|stop| self.recover(stop, source).map(|()| Step::Nothing)) {
                Ok(Step::Nothing) => {}
                Ok(step) => break step,
                Err(error) if error.kind() == ErrorKind::NeedInput => return Err(error),
                Err(error) => {
                    let is_in_body = !matches!(self.state.stage, Stage::Header | Stage::Failed);
                    (self.state.stage, self.input.starved) = (Stage::Failed, false);
                    return Err(if is_in_body { self.state.with_advice(error) } else { error });
                }
            }
        };
        let state = &self.state;
        self.mode = match state.stage {
            _ if state.assembly.depth == 0 || state.body.nesting > 0 || state.body.is_traced() => Mode::None,
            Stage::Stream if self.input.is_aligned => Mode::None,
            Stage::Stream if Plans::apply_to(&state.body) => Mode::Planned,
            Stage::Stream => Mode::Stream,
            Stage::Replay => Mode::Replay,
            _ => Mode::None,
        };
        self.between = self.mode;
        Ok(step)
    }
}

impl Default for Decoder {
    fn default() -> Self {
        Self::new(Options::default())
    }
}

impl fmt::Debug for Decoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder").field("options", &self.state.options).finish_non_exhaustive()
    }
}

impl event::Decoder for Decoder {
    #[cfg_attr(fast, inline(always))]
    fn next_event(&mut self, source: &mut dyn Source) -> Result<Option<Event<'_>>> {
        let step = match if SHORT_CUTS { self.usual() } else { None } {
            Some(Usual::Start) => {
                return Ok(Some(Event::Start(self.state.assembly.tag.element(&self.state.body.now.values.arena.text))));
            }
            Some(Usual::End) => return Ok(Some(Event::End)),
            Some(usual) => return Ok(Some(Event::Text(self.value(usual)))),
            None => match (SHORT_CUTS && self.state.assembly.depth == 0).then(|| self.outside_root(source)).flatten() {
                Some(step) => step,
                None => self.any_step(source)?,
            },
        };
        let (state, table) = (&self.state, self.state.body.now.values.arena.text.as_str());
        Ok(Some(match step {
            Step::Start => Event::Start(state.assembly.tag.element(table)),
            Step::End => Event::End,
            Step::Text(value) => Event::Text(state.store().value(value, table)),
            Step::Markup if IS_WHOLE => state.markup_event(),
            Step::Fragment => Event::Fragment,
            _ => return Ok(None),
        }))
    }

    fn position(&self) -> Position {
        self.input.position(self.input.at)
    }

    fn limits(&self) -> Limits {
        self.state.options.limits
    }

    fn typing(&self) -> Typing {
        Typing::Hex
    }

    fn notices(&self) -> &Notices {
        &self.state.notices
    }

    #[inline]
    fn reset(&mut self) {
        let state = &mut self.state;
        self.input.reset();
        state.assembly.reset();
        state.notices.clear();
        (state.stage, state.awaited, self.mode) = (Stage::Header, None, Mode::None);
        (state.has_root, state.has_doctype) = (false, false);
    }
}
