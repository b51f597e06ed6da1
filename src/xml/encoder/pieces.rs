//! Names, short values and the punctuation between them, written with one check for room.

use crate::io::Buffer;
use crate::io::padded::HEAD;

/// The first bytes of a block.
pub type Piece<'a> = (&'a [u8; HEAD], usize);

/// Appends up to three pieces, each after its lead, and then `last`. Those have up to two bytes.
#[cfg_attr(fast, inline(always))]
pub fn write<const N: usize>(pieces: [(&[u8], Piece<'_>); N], last: &[u8], out: &mut Buffer) {
    out.write(
        #[cfg_attr(fast, inline(always))]
        |room: &mut [u8; 3 * (2 + HEAD) + 2]| {
            let mut at = 0;
            #[allow(clippy::needless_range_loop, reason = "a counted loop is unrolled, and its leads become constants")]
            for index in 0..N {
                let (lead, (block, length)) = pieces[index];
                room[at..at + lead.len()].copy_from_slice(lead);
                room[at + lead.len()..][..HEAD].copy_from_slice(block);
                at += lead.len() + length.min(HEAD);
            }
            room[at..at + last.len()].copy_from_slice(last);
            at + last.len()
        },
    );
}
