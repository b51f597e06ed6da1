//! How much of each value is as in the one before, and the rest.

use alloc::vec::Vec;

use super::{Coded, check_room};
use crate::error::Result;
use crate::pack::bytes::{Fields, malformed, put_size, put_string, strings};

pub fn shared_length(left: &[u8], right: &[u8]) -> usize {
    left.iter().zip(right).take_while(|(left, right)| left == right).count()
}

pub fn encode(values: &[u8], out: &mut Coded) {
    let (mut before, mut lengths, mut rests) = (&[][..], Vec::new(), Vec::new());
    for value in strings(values) {
        let shared = shared_length(before, value);
        put_size(shared, &mut lengths);
        put_string(&value[shared..], &mut rests);
        before = value;
    }
    out.add_part(&lengths);
    out.bytes.extend(rests);
}

pub fn decode(mut rests: Fields<'_>, most: usize, out: &mut Vec<u8>) -> Result<()> {
    let (mut lengths, mut before) = (Fields(rests.part()?), 0..0);
    while !lengths.is_empty() {
        let (start, shared) = (out.len(), lengths.size()?);
        if shared > before.len() {
            return Err(malformed("a prefix is longer than the value before it"));
        }
        out.extend_from_within(before.start..before.start + shared);
        put_string(rests.string()?, out);
        before = start..out.len() - 1;
        check_room(out, most)?;
    }
    Ok(())
}
