//! Base64 with padding (RFC 4648 section 4), one group at a time.

use alloc::vec::Vec;

const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/// The digits for one to three bytes.
pub fn group(bytes: &[u8]) -> [u8; 4] {
    let bits = (0..3).fold(0, |bits, index| bits << 8 | u32::from(*bytes.get(index).unwrap_or(&0)));
    core::array::from_fn(
        |index| if index <= bytes.len() { DIGITS[(bits >> (18 - 6 * index)) as usize & 63] } else { b'=' },
    )
}

/// Appends the bytes, if `text` is just what they are encoded as.
pub fn decode(text: &[u8], out: &mut Vec<u8>) -> Option<()> {
    let (groups, []) = text.as_chunks::<4>() else { return None };
    for (index, digits) in groups.iter().enumerate() {
        let value = |digit: &u8| DIGITS.iter().position(|known| known == digit).unwrap_or(0) as u32;
        let bytes = digits.iter().fold(0, |bits, digit| bits << 6 | value(digit)).to_be_bytes();
        let padding =
            if index + 1 == groups.len() { digits[2..].iter().filter(|&&digit| digit == b'=').count() } else { 0 };
        out.extend_from_slice(Some(&bytes[1..4 - padding]).filter(|bytes| group(bytes) == *digits)?);
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use base64::Engine;
    use base64::engine::general_purpose::STANDARD;

    use super::*;

    #[test]
    fn it_accepts_just_what_the_crate_does() {
        for number in 0..6_usize.pow(6) {
            let tail: Vec<_> = (0..6).map(|place| b"AQ/z=-"[number / 6_usize.pow(place) % 6]).collect();
            for text in [&tail[..4], &tail[1..], &[b"TW", &tail[..]].concat()] {
                let mut bytes = Vec::new();
                assert_eq!(decode(text, &mut bytes).map(|()| bytes), STANDARD.decode(text).ok());
            }
        }
    }
}
