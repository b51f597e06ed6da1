//! Lists EXI bit by bit. What a bit means depends on the grammars and tables, so the decoder itself says.

use super::decoder::Remark;
use super::{Decoder, Options};
use crate::error::Result;
use crate::event::Decoder as _;
use crate::listing::Listing;

pub fn dump(listing: &mut Listing<'_>, options: &Options) -> Result<()> {
    let (mut decoder, mut source) = (Decoder::traced(options.clone()), listing.input);
    let outcome = loop {
        match decoder.next_event(&mut source) {
            Ok(Some(_)) => {}
            last => break last.map(drop),
        }
    };
    let (size, header) = (decoder.position().offset as usize, decoder.header_size());
    let (remarks, inflated) = decoder.into_trace();
    let mut bit = 0;
    for Remark { end, depth, meaning } in remarks {
        listing.depth = depth;
        if inflated.is_empty() || end <= 8 * header {
            listing.bits(listing.input, 0, bit..end, meaning);
        } else {
            if listing.done as u64 == header {
                listing.line(size, "DEFLATE data. What they hold follows, with offsets as in pre-compression");
            }
            listing.bits(&inflated, header, bit..end, meaning);
        }
        bit = end;
        if inflated.is_empty() || end <= 8 * header {
            listing.done = end.div_ceil(8) as usize;
        }
    }
    listing.depth = 0;
    if !bit.is_multiple_of(8) {
        listing.bits(
            listing.input,
            0,
            bit..bit.next_multiple_of(8),
            if outcome.is_ok() { "padding" } else { "not read" },
        );
    }
    if outcome.is_ok() {
        listing.rest("after the end of the document: ignored");
    }
    outcome
}
