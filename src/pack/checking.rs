//! Reads a document only to find any fault.

use crate::error::{ErrorKind, Result};
use crate::event::lane::{Lane, LaneDecoder, LaneEncoder, Next};
use crate::event::run::Run;
use crate::event::{Encoder, Event, Name};
use crate::io::{Sink, Source};
use crate::notice::Notices;

#[derive(Default)]
struct Nowhere(Notices);

impl Encoder for Nowhere {
    #[cfg_attr(fast, inline(always))]
    fn write_event(&mut self, _: &Event<'_>, _: &mut dyn Sink) -> Result<()> {
        Ok(())
    }

    fn finish(&mut self, _: &mut dyn Sink) -> Result<u64> {
        Ok(0)
    }

    fn notices(&self) -> &Notices {
        &self.0
    }

    fn reset(&mut self) {}
}

impl LaneEncoder for Nowhere {
    #[cfg_attr(fast, inline(always))]
    fn write_run(&mut self, _: Run<'_>, _: Next, _: &mut dyn Sink) -> Result<bool> {
        Ok(true)
    }

    #[cfg_attr(fast, inline(always))]
    fn write_leaf(&mut self, _: &Name, _: Run<'_>, _: &mut dyn Sink) -> Result<bool> {
        Ok(true)
    }
}

/// Reads all of `source`, which may have more to come.
#[inline(never)]
pub fn check_all(decoder: &mut impl LaneDecoder, source: &mut dyn Source) -> Result<()> {
    let lane = &mut Lane { encoder: &mut Nowhere::default(), sink: &mut alloc::vec::Vec::new(), lossless: false };
    loop {
        match decoder.next_event(source) {
            Ok(Some(_)) => decoder.hurry(lane)?,
            Err(error) if error.kind() != ErrorKind::NeedInput => return Err(error),
            _ => return Ok(()),
        }
    }
}
