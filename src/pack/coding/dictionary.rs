//! Each distinct value once, and a number for each use.

use alloc::vec::Vec;

use super::{Coded, check_room};
use crate::error::Result;
use crate::io::interner::Interner;
use crate::pack::bytes::{Fields, malformed, padded_strings, put_size, put_start, put_string, string_length};

pub fn encode(values: &[u8], out: &mut Coded) {
    let (mut known, mut entries, mut uses) = (Interner::default(), Vec::new(), Vec::new());
    for value in padded_strings(values) {
        match known.find(value) {
            Ok(number) => put_size(number as usize + 1, &mut uses),
            Err(absent) => {
                known.add(value, absent);
                put_string(value.bytes(), &mut entries);
                uses.push(0);
            }
        }
    }
    out.add_part(&entries);
    out.bytes.extend(uses);
}

pub fn decode(mut uses: Fields<'_>, most: usize, out: &mut Vec<u8>) -> Result<()> {
    let entries = uses.part()?;
    let (mut known, mut next) = (Vec::<(u32, u32)>::new(), 0);
    while !uses.is_empty() {
        let number = uses.size()?.checked_sub(1).unwrap_or_else(|| {
            let (number, length) = (known.len(), string_length(&entries[next..]) + 1);
            if next + length <= entries.len() {
                known.push((next as u32, length as u32));
                next += length;
            }
            number
        });
        let &(start, length) = known.get(number).ok_or_else(|| malformed("a value is not in its dictionary"))?;
        put_start(&entries[start as usize..], length as usize, out);
        check_room(out, most)?;
    }
    Ok(())
}
