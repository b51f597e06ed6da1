use super::packer::{Inlet, Packer};
use super::wire::Reading;
use super::{Decoder, Options};
use crate::error::{Result, error};
use crate::event::{self, Event, Typing};
use crate::io::{Sink, Source};
use crate::notice::Notices;
use crate::xml;

#[derive(Clone, Copy, PartialEq)]
enum State {
    Ready,
    Writing,
    Closed,
}

/// Writes pack: from XML text with [`pack`](Self::pack), which keeps its bytes, or from events.
pub struct Encoder {
    writer: xml::Encoder,
    packer: Packer,
    state: State,
}

impl Encoder {
    /// An encoder at the start of a document.
    pub fn new(options: Options) -> Self {
        let writer = xml::Encoder::new(xml::Options { whitespace: Some(options.whitespace), ..options.xml() });
        Self { writer, packer: Packer::new(options), state: State::Ready }
    }

    /// Packs a whole document of XML text, so that [`Decoder::unpack`] gives the same bytes. Returns the size.
    ///
    /// The file records what `reading` says about reading XML, so a decoder need not be told. Its limits are not used.
    ///
    /// # Errors
    /// Those of the XML reader, and [`Options`](crate::ErrorKind::Options). The source must not run dry.
    pub fn pack(&mut self, source: &mut dyn Source, reading: &xml::Options, sink: &mut dyn Sink) -> Result<u64> {
        self.state = State::Closed;
        self.packer.begin(Reading::of(reading))?;
        loop {
            let bytes = source.fill()?;
            let count @ 1.. = bytes.len() else { return self.packer.finish(sink) };
            self.packer.write(bytes, sink)?;
            source.consume(count);
        }
    }

    /// The same for the text of a pack file.
    pub(crate) fn repack(
        &mut self,
        decoder: &mut Decoder,
        source: &mut dyn Source,
        sink: &mut dyn Sink,
    ) -> Result<u64> {
        self.state = State::Closed;
        event::Decoder::reset(decoder);
        self.packer.begin(decoder.begin(source)?)?;
        while let Some(text) = decoder.next_text(source)? {
            self.packer.write(&text, sink)?;
        }
        self.packer.finish(sink)
    }

    /// Until the caller says otherwise, the encoder has failed.
    fn open(&mut self, fragment: bool) -> Result<()> {
        match core::mem::replace(&mut self.state, State::Closed) {
            State::Ready => self.packer.begin(Reading { fragment, ..Reading::default() }),
            State::Writing => Ok(()),
            State::Closed => Err(error!(InvalidEvent, "the encoder has finished, or has met an error: reset it")),
        }
    }
}

impl Default for Encoder {
    fn default() -> Self {
        Self::new(Options::default())
    }
}

impl core::fmt::Debug for Encoder {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Encoder").field("options", &self.packer.options).finish_non_exhaustive()
    }
}

impl event::Encoder for Encoder {
    fn write_event(&mut self, event: &Event<'_>, sink: &mut dyn Sink) -> Result<()> {
        self.open(matches!(event, Event::Fragment))?;
        self.writer.write_event(event, &mut Inlet(&mut self.packer, sink))?;
        self.state = State::Writing;
        Ok(())
    }

    fn finish(&mut self, sink: &mut dyn Sink) -> Result<u64> {
        self.open(false)?;
        self.writer.finish(&mut Inlet(&mut self.packer, sink))?;
        self.packer.finish(sink)
    }

    fn typing(&self) -> Typing {
        Typing::Spelled
    }

    fn notices(&self) -> &Notices {
        self.writer.notices()
    }

    fn reset(&mut self) {
        self.writer.reset();
        self.state = State::Ready;
    }
}

impl event::lane::LaneEncoder for Encoder {}
