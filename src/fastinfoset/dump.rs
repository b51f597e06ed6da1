//! Lists Fast Infoset part by part. What a part means depends on the tables, so the decoder itself says.

use super::{Decoder, Options};
use crate::error::Result;
use crate::event::Decoder as _;
use crate::listing::Listing;

pub fn dump(listing: &mut Listing<'_>, options: &Options) -> Result<()> {
    let (mut decoder, mut source) = (Decoder::traced(options.clone()), listing.input);
    while listing.is_wanted {
        let outcome = decoder.next_event(&mut source).map(|event| event.is_some());
        for remark in decoder.take_trace() {
            listing.depth = remark.depth;
            listing.line(remark.end as usize, remark.meaning);
        }
        if !outcome? {
            listing.rest("after the end of the document: ignored");
            break;
        }
    }
    Ok(())
}
