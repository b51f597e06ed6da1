//! Scans text for the characters that XML sets apart.

pub use super::productions::*;
use crate::error::{Error, ErrorKind};
use crate::io::scan::{self, Block};

/// Marks the lanes that hold white space.
#[inline(always)]
pub fn spaces(block: Block) -> Block {
    scan::is(block, b' ') | scan::is(block, b'\n') | scan::is(block, b'\t') | scan::is(block, b'\r')
}

/// How many bytes of white space `text` starts with.
#[inline]
pub fn leading_space(text: &str) -> usize {
    scan::find(text.as_bytes(), 0, |block| !spaces(block))
}

/// Whether `text` reads back the same from between `<?target ` and `?>`.
pub fn is_instruction_data(text: &str) -> bool {
    leading_space(text) == 0 && !text.contains("?>") && !text.contains('\r')
}

/// Marks control characters other than white space, and the first byte of U+FFFE and U+FFFF among others.
#[inline(always)]
pub fn suspects(block: Block) -> Block {
    let space = scan::is(block | Block::splat(4), b'\r') | scan::is(block, b'\n');
    (scan::at_most(block, 0x1F) & !space) | scan::is(block, 0xEF)
}

/// The first character of `text` that XML does not allow, and its index.
#[inline]
pub fn find_illegal(text: &str) -> Option<(usize, char)> {
    let bytes = text.as_bytes();
    let mut from = 0;
    for chunk in bytes.as_chunks::<64>().0 {
        let blocks = chunk.as_chunks().0.iter();
        if blocks.fold(Block::splat(0), |marks, block| marks | suspects(Block::from_array(*block))).to_bitmask() != 0 {
            break;
        }
        from += 64;
    }
    loop {
        let index = scan::find(bytes, from, suspects);
        let character = text[index..].chars().next()?;
        if !is_char(character) {
            return Some((index, character));
        }
        from = index + 1;
    }
}

/// The error for a character that XML does not allow.
pub fn illegal(kind: ErrorKind, character: char) -> Error {
    Error::new(kind, format_args!("XML does not allow the character U+{:04X}", u32::from(character)))
}

/// Refuses text, given to an encoder, that no decoder would give.
#[inline]
pub fn check_text(text: &str) -> Result<(), Error> {
    find_illegal(text).map_or(Ok(()), |(_, character)| Err(illegal(ErrorKind::InvalidEvent, character)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::format;

    #[test]
    fn the_vector_scan_agrees_with_the_production() {
        for character in ('\0'..='\u{100}').chain('\u{EFFF}'..='\u{10001}') {
            for lead in [0, 15, 63, 70] {
                let text = format!("{:lead$}{character}{:lead$}", "", "");
                assert_eq!(find_illegal(&text), (!is_char(character)).then_some((lead, character)));
            }
        }
    }
}
