use alloc::sync::Arc;
use alloc::vec::Vec;

use super::index::Skip;
use super::unpacker::Unpacker;
use super::wire::Reading;
use super::{Options, Survey, Work, checking::check_all};
use crate::error::{Error, ErrorKind, Position, Result, error};
use crate::event::lane::{Lane, LaneDecoder, LaneEncoder};
use crate::event::projection::Projection;
use crate::event::{self, Event};
use crate::io::{Feed, Sink, Source};
use crate::limits::Limits;
use crate::notice::Notices;
use crate::xml;

/// The XML text of a file, block by block.
struct Text {
    unpacker: Unpacker,
    block: Vec<u8>,
    done: usize,
    survey: Survey,
}

impl Text {
    /// Returns how to read the block, if there is one.
    fn advance(&mut self, source: &mut dyn Source) -> Result<Option<Reading>> {
        (self.block, self.done) = (Vec::new(), 0);
        let Some(unpacked) = self.unpacker.next(source)? else { return Ok(None) };
        unpacked.number.into_iter().for_each(|number| self.survey.add_sound(number));
        self.block = unpacked.text;
        Ok(Some(unpacked.reading))
    }
}

struct Joined<'a>(&'a mut Text, &'a mut dyn Source);

impl Source for Joined<'_> {
    fn fill(&mut self) -> Result<&[u8]> {
        while self.0.done == self.0.block.len() && self.0.advance(self.1)?.is_some() {}
        Ok(&self.0.block[self.0.done..])
    }

    fn consume(&mut self, count: usize) {
        self.0.done += count;
    }
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Ready,
    Reading,
    Failed,
}

/// Reads pack: as the XML text that was packed with [`unpack`](Self::unpack), or as events.
///
/// Nothing of a block is given until its checksums have matched.
pub struct Decoder {
    text: Text,
    reader: xml::Decoder,
    state: State,
}

/// Only a file that binxml did not write, or one read with lower limits, has faults in its XML.
#[cold]
fn in_text(error: Error, offset: u64) -> Error {
    match error.position() {
        Some(Position { line_column: Some(_), .. }) => {
            Error::new(error.kind(), format_args!("in the XML that it holds, {error}")).at(Position::at_byte(offset))
        }
        _ => error,
    }
}

impl Decoder {
    /// A decoder at the start of a document.
    pub fn new(options: Options) -> Self {
        let text = Text { unpacker: Unpacker::new(&options), block: Vec::new(), done: 0, survey: Survey::default() };
        Self { text, reader: xml::Decoder::new(options.xml()), state: State::Ready }
    }

    /// Writes a whole document as the very bytes that were packed, and returns how many they are.
    ///
    /// # Errors
    /// An error names the block that is damaged. The source must not run dry.
    pub fn unpack(&mut self, source: &mut dyn Source, sink: &mut dyn Sink) -> Result<u64> {
        event::Decoder::reset(self);
        self.begin(source)?;
        let mut size = 0;
        while let Some(text) = self.next_text(source)? {
            check_all(&mut self.reader, &mut Feed::new(&text))
                .map_err(|error| in_text(error, self.text.unpacker.offset))?;
            sink.write(&text)?;
            size += text.len() as u64;
        }
        check_all(&mut self.reader, &mut &b""[..]).map_err(|error| in_text(error, self.text.unpacker.offset))?;
        Ok(size)
    }

    /// After an error, reads the rest of `source` to tell which blocks are sound.
    pub fn survey(&mut self, source: &mut dyn Source) -> Survey {
        (self.state, self.text.unpacker.projection) = (State::Failed, None);
        loop {
            match self.text.advance(source) {
                Ok(Some(_)) => {}
                Ok(None) => break,
                Err(error) if error.kind() == ErrorKind::NeedInput => break,
                Err(_) if self.text.survey.faults.len() == Survey::MOST_FAULTS => {}
                Err(error) => self.text.survey.faults.push(error),
            }
        }
        core::mem::take(&mut self.text.survey)
    }

    /// How much of this document has been opened so far.
    pub fn work(&self) -> Work {
        self.text.unpacker.work
    }

    /// For this document, gives only what `projection` can see. The source leaves out the blocks in `skips`.
    pub(crate) fn project(&mut self, projection: &Projection, skips: &[Skip]) {
        self.text.unpacker.projection = Some(Arc::new(projection.clone()));
        self.text.unpacker.skips = skips.iter().cloned().collect();
    }

    /// Reads the first block, which says how to read the XML.
    #[inline(never)]
    pub(super) fn begin(&mut self, source: &mut dyn Source) -> Result<Reading> {
        if self.state == State::Failed {
            return Err(error!(Malformed, "the decoder has met an error: reset it"));
        }
        let outcome = self.text.advance(source).map(Option::unwrap_or_default);
        match &outcome {
            Ok(reading) => {
                (self.state, self.reader) =
                    (State::Reading, xml::Decoder::new(reading.options(self.text.unpacker.limits)));
            }
            Err(error) if error.kind() != ErrorKind::NeedInput => self.state = State::Failed,
            Err(_) => {}
        }
        outcome
    }

    pub(super) fn next_text(&mut self, source: &mut dyn Source) -> Result<Option<Vec<u8>>> {
        let is_over = Joined(&mut self.text, source).fill()?.is_empty();
        Ok((!is_over).then(|| core::mem::take(&mut self.text.block)))
    }
}

impl Default for Decoder {
    fn default() -> Self {
        Self::new(Options::default())
    }
}

impl core::fmt::Debug for Decoder {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Decoder").field("work", &self.work()).finish_non_exhaustive()
    }
}

impl event::Decoder for Decoder {
    #[cfg_attr(fast, inline(always))]
    fn next_event(&mut self, source: &mut dyn Source) -> Result<Option<Event<'_>>> {
        if self.state != State::Reading {
            self.begin(source)?;
        }
        let outcome = self.reader.next_event(&mut Joined(&mut self.text, source));
        outcome.map_err(|error| in_text(error, self.text.unpacker.offset))
    }

    /// The end of the latest block.
    fn position(&self) -> Position {
        Position::at_byte(self.text.unpacker.offset)
    }

    fn limits(&self) -> Limits {
        self.text.unpacker.limits
    }

    fn notices(&self) -> &Notices {
        self.reader.notices()
    }

    fn reset(&mut self) {
        self.text.unpacker.reset();
        (self.text.block, self.text.done, self.text.survey) = Default::default();
        self.reader.reset();
        self.state = State::Ready;
    }
}

impl LaneDecoder for Decoder {
    fn hurry(&mut self, lane: &mut Lane<'_, impl LaneEncoder>) -> Result<()> {
        self.reader.hurry(lane)
    }
}
