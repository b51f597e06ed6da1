use crate::error::{ErrorKind, Result};
use crate::event::Decoder;
use crate::io::Source;

/// Reads all of `source`, which may have more to come, only to find any fault.
#[inline(never)]
pub fn check_all(decoder: &mut impl Decoder, source: &mut dyn Source) -> Result<()> {
    loop {
        match decoder.next_event(source) {
            Ok(Some(_)) => {}
            Err(error) if error.kind() != ErrorKind::NeedInput => return Err(error),
            _ => return Ok(()),
        }
    }
}
