//! The EXI encoder: checks events, and passes them to the body.

mod attributes;
mod bits;
mod block;
mod body;
mod channels;
#[cfg(feature = "deflate")]
mod compression;
mod content;
#[cfg(feature = "deflate")]
mod deflater;
mod header;
mod learned;
mod name_index;
mod names;
mod pending;
pub(super) mod scalars;
mod table;
mod tag;
mod usual;
mod values;

use self::bits::Writer;
use self::body::Body;
use super::settings::Settings;
use super::{Options, Schema};
use crate::error::{Error, Result};
use crate::event::lane::{LaneEncoder, Next};
use crate::event::run::Run;
use crate::event::structure::Structure;
use crate::event::whitespace::{Verdict, WhitespaceFilter};
use crate::event::{self, Event, Name, Typing, Whitespace};
use crate::io::{Output, Sink};
use crate::notice::Notices;

/// Bytes of a block that are passed on at a time.
const CHUNK: usize = 32 << 10;

/// Writes EXI. There is an example [above](super).
#[derive(Debug)]
pub struct Encoder {
    structure: Structure,
    filter: WhitespaceFilter,
    whitespace: Whitespace,
    /// Or what is wrong with the options.
    header: Result<Writer>,
    body: Body,
}

impl Encoder {
    /// An encoder at the start of a stream. If the options fail [`Options::check`], so does every event.
    pub fn new(options: Options) -> Self {
        let settings = Settings::for_writing(&options);
        let mut encoder = Self {
            structure: Structure::default(),
            filter: WhitespaceFilter::default(),
            whitespace: options.whitespace.unwrap_or_default(),
            header: options.check().and_then(|()| header::write(&settings, &options)),
            body: Body::new(options.schema.clone().unwrap_or_else(Schema::none), settings, &options),
        };
        event::Encoder::reset(&mut encoder);
        encoder
    }

    #[cfg_attr(fast, inline(always))]
    fn write(&mut self, event: &Event<'_>, sink: &mut dyn Sink) -> Result<()> {
        let limits = &self.body.limits;
        self.structure.accept(event, limits).map_err(|error| self.explain(error))?;
        match self.filter.glance(event, limits)? {
            Verdict::Pass => self.body.write(event)?,
            Verdict::Held => {}
            Verdict::Involved => self.filter.involved(event, &{ *limits }, &mut |event| self.body.write(event))?,
        }
        self.flush_if_full(sink)
    }

    #[cfg_attr(fast, inline(always))]
    fn flush_if_full(&mut self, sink: &mut dyn Sink) -> Result<()> {
        if self.body.blocks.as_ref().map_or(&self.body.writer.bytes, |blocks| &blocks.out).len() >= Output::BLOCK {
            self.flush(sink)?;
        }
        Ok(())
    }

    /// With faulty options no event is accepted.
    #[cold]
    fn explain(&self, error: Error) -> Error {
        self.header.as_ref().err().map_or(error, |fault| Error::new(fault.kind(), fault.message()))
    }

    #[inline(never)]
    fn flush(&mut self, sink: &mut dyn Sink) -> Result<u64> {
        let body = &mut self.body;
        let ready = body.blocks.as_mut().map_or(&mut body.writer.bytes, |blocks| &mut blocks.out);
        sink.write(ready)?;
        body.flushed += ready.len() as u64;
        ready.clear();
        Ok(body.flushed)
    }
}

impl Default for Encoder {
    fn default() -> Self {
        Self::new(Options::default())
    }
}

impl event::Encoder for Encoder {
    #[cfg_attr(fast, inline(always))]
    fn write_event(&mut self, event: &Event<'_>, sink: &mut dyn Sink) -> Result<()> {
        let outcome = self.write(event, sink);
        self.structure.guard(outcome)
    }

    fn finish(&mut self, sink: &mut dyn Sink) -> Result<u64> {
        self.structure.finish().map_err(|error| self.explain(error))?;
        self.body.end_document()?;
        if self.body.has_blocks() {
            self.body.write_block()?;
        }
        self.flush(sink)
    }

    fn typing(&self) -> Typing {
        if self.body.expects_hex() { Typing::Hex } else { Typing::Spelled }
    }

    fn notices(&self) -> &Notices {
        &self.body.notices
    }

    fn reset(&mut self) {
        self.structure = if self.body.settings.fragment { Structure::fragment() } else { Structure::default() };
        self.filter.reset(self.whitespace);
        match &self.header {
            Ok(header) => self.body.reset(header),
            Err(_) => _ = self.structure.finish(),
        }
    }
}

impl LaneEncoder for Encoder {
    #[cfg_attr(fast, inline(always))]
    fn write_run(&mut self, run: Run<'_>, next: Next, _: &mut dyn Sink) -> Result<bool> {
        match self.filter.glance_at_run(run, next, &self.body.limits) {
            Verdict::Pass => self.body.run(run, next),
            verdict => Ok(matches!(verdict, Verdict::Held)),
        }
    }

    #[cfg_attr(fast, inline(always))]
    fn write_leaf(&mut self, name: &Name, run: Run<'_>, sink: &mut dyn Sink) -> Result<bool> {
        let limits = &self.body.limits;
        let is_taken = self.structure.has_room_for(name, limits)
            && self.filter.passes_leaf(run, limits)
            && self.body.leaf(name, run)?;
        self.flush_if_full(sink).map(|()| is_taken)
    }
}
