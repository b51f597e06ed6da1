//! UTF-16 is taken apart as UTF-8. Well-formed text converts both ways without loss.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use crate::error::Result;
use crate::pack::bytes::malformed;
use crate::pack::wire::Form;

pub fn narrow(text: &[u8], form: Form) -> Option<Cow<'_, [u8]>> {
    let Form::Utf16 { big_endian } = form else { return Some(text.into()) };
    let (pairs, []) = text.as_chunks() else { return None };
    let units = pairs.iter().map(|&pair| if big_endian { u16::from_be_bytes(pair) } else { u16::from_le_bytes(pair) });
    Some(char::decode_utf16(units).collect::<core::result::Result<String, _>>().ok()?.into_bytes().into())
}

pub fn widen(text: Vec<u8>, form: Form) -> Result<Vec<u8>> {
    let Form::Utf16 { big_endian } = form else { return Ok(text) };
    let units = simdutf8::basic::from_utf8(&text).map_err(|_| malformed("its text is not UTF-8"))?.encode_utf16();
    let mut wide = Vec::with_capacity(2 * text.len());
    units.for_each(|unit| wide.extend(if big_endian { unit.to_be_bytes() } else { unit.to_le_bytes() }));
    Ok(wide)
}
