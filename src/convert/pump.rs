//! The loop that joins a decoder to an encoder.

use super::Consumer;
use crate::error::{Result, error};
use crate::event::{Decoder, Encoder};
use crate::io::{Sink, Source};
use crate::notice::Notices;

/// The encoder's half of a conversion.
pub struct Pump<'a, E> {
    pub encoder: &'a mut E,
    pub sink: &'a mut dyn Sink,
    /// Takes those of both halves.
    pub notices: &'a mut Notices,
    pub lossless: bool,
}

impl<E: Encoder> Consumer for Pump<'_, E> {
    #[inline(never)]
    fn run(self, decoder: &mut impl Decoder, source: &mut dyn Source) -> Result<u64> {
        let Self { encoder, sink, notices, lossless } = self;
        encoder.reset();
        let outcome = loop {
            let outcome = match decoder.next_event(source) {
                Ok(Some(ref event)) => encoder.write_event(event, sink).map(|()| false),
                Ok(None) => Ok(true),
                Err(error) => Err(error),
            };
            match outcome {
                Err(error) => break Err(error),
                Ok(_) if lossless && (decoder.notices().has_loss() || encoder.notices().has_loss()) => {
                    break refuse_loss(decoder.notices(), encoder.notices());
                }
                Ok(true) => break encoder.finish(sink),
                Ok(false) => {}
            }
        };
        notices.merge(decoder.notices());
        notices.merge(encoder.notices());
        outcome.map_err(|error| error.at(decoder.position()))
    }
}

#[cold]
fn refuse_loss(decoding: &Notices, encoding: &Notices) -> Result<u64> {
    let loss = decoding.iter().chain(encoding.iter()).find(|notice| notice.kind().is_loss());
    Err(error!(
        Lossy,
        "the conversion is not lossless: it would have {}",
        loss.map_or(&"lost something" as &dyn core::fmt::Display, |loss| loss)
    ))
}
