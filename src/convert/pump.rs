//! The loop that joins a decoder to an encoder.

use super::Consumer;
use crate::error::Result;
use crate::event::lane::{Lane, LaneDecoder, LaneEncoder};
use crate::event::{Decoder, Encoder};
use crate::io::{Sink, Source};
use crate::notice::Notices;

/// The encoder's half of a conversion.
pub struct Pump<'a, E> {
    pub lane: Lane<'a, E>,
    /// Takes those of both halves.
    pub notices: &'a mut Notices,
}

impl<E: LaneEncoder> Consumer for Pump<'_, E> {
    #[inline(never)]
    fn run(self, decoder: &mut impl LaneDecoder, source: &mut dyn Source) -> Result<u64> {
        let Self { mut lane, notices } = self;
        lane.encoder.reset();
        let outcome = (|| {
            while step(decoder, source, lane.encoder, lane.sink, lane.lossless)? {
                decoder.hurry(&mut lane)?;
            }
            lane.encoder.finish(lane.sink)
        })();
        notices.merge(decoder.notices());
        notices.merge(lane.encoder.notices());
        outcome.map_err(|error| error.at(decoder.position()))
    }
}

/// Passes on an event of any kind, if there is one. All pairs of formats share this code.
#[inline(never)]
fn step(
    decoder: &mut dyn Decoder,
    source: &mut dyn Source,
    encoder: &mut dyn Encoder,
    sink: &mut dyn Sink,
    lossless: bool,
) -> Result<bool> {
    let has_more = match decoder.next_event(source) {
        Ok(Some(ref event)) => encoder.write_event(event, sink).map(|()| true)?,
        Ok(None) => false,
        Err(error) => return Err(error),
    };
    if lossless {
        decoder.notices().refuse_loss()?;
        encoder.notices().refuse_loss()?;
    }
    Ok(has_more)
}
