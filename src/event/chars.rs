//! Scans text for the characters that XML sets apart.

pub use super::productions::*;
use crate::error::{Error, ErrorKind};
use crate::io::scan::{self, Block};

/// Marks the lanes that hold white space.
#[cfg_attr(fast, inline(always))]
pub fn spaces(block: Block) -> Block {
    scan::is(block, b' ') | scan::is(block, b'\n') | scan::is(block, b'\t') | scan::is(block, b'\r')
}

/// How many bytes of white space `text` starts with.
#[cfg_attr(fast, inline(always))]
pub fn leading_space(text: &str) -> usize {
    scan::find(text.as_bytes(), 0, |block| !spaces(block))
}

/// Whether `text` reads back the same from between `<?target ` and `?>`.
pub fn is_instruction_data(text: &str) -> bool {
    leading_space(text) == 0 && !text.contains("?>") && !text.contains('\r')
}

#[cfg_attr(fast, inline(always))]
fn control_spaces(block: Block) -> Block {
    scan::is(block | Block::splat(4), b'\r') | scan::is(block, b'\n')
}

/// Marks control characters other than white space, and the first byte of U+FFFE and U+FFFF among others.
#[cfg_attr(fast, inline(always))]
pub fn suspects(block: Block) -> Block {
    scan::at_most(block | control_spaces(block), 0x1F) | scan::is(block, 0xEF)
}

/// The first character of `text` that XML does not allow, and its index.
#[cfg_attr(fast, inline(always))]
pub fn find_illegal(text: &str) -> Option<(usize, char)> {
    if cfg!(small) {
        return text.char_indices().find(|found| !is_char(found.1));
    }
    if text.len() <= 64 && !scan::any(text.as_bytes(), suspects) { None } else { search_illegal(text) }
}

fn search_illegal(text: &str) -> Option<(usize, char)> {
    let bytes = text.as_bytes();
    let search = |mut from: usize, end: usize| loop {
        let index = Some(scan::find(&bytes[..end], from, suspects)).filter(|&index| index < end)?;
        match text[index..].chars().next() {
            Some(character) if !is_char(character) => return Some((index, character)),
            _ => from = index + 1,
        }
    };
    let (chunks, tail) = bytes.as_chunks::<128>();
    for (index, chunk) in chunks.iter().enumerate() {
        let (mut least, mut most) = (Block::splat(0xFF), Block::splat(0));
        for &block in chunk.as_chunks().0 {
            let block = Block::from_array(block);
            (least, most) = (least.min(block | control_spaces(block)), most.max(block));
        }
        if (scan::at_most(least, 0x1F) | !scan::at_most(most, 0xEE)).to_bitmask() != 0
            && let found @ Some(_) = search(index * 128, index * 128 + 128)
        {
            return found;
        }
    }
    search(bytes.len() - tail.len(), bytes.len())
}

/// A quick test that holds for nearly every public identifier, and only for those in their normal form.
pub fn is_plain_public_id(text: &str) -> bool {
    let bytes = text.as_bytes();
    let within = |block: Block, first: u8, last: u8| scan::at_most(block - Block::splat(first), last - first);
    let others =
        |block| !(within(block, b'-', b':') | within(block | Block::splat(0x20), b'a', b'z') | scan::is(block, b' '));
    let is_not_space = |byte: &u8| *byte != b' ';
    bytes.first().is_some_and(is_not_space)
        && bytes.last().is_some_and(is_not_space)
        && !scan::any(bytes, others)
        && !scan::has_twice(bytes, b' ')
}

/// The error for a character that XML does not allow.
pub fn illegal(kind: ErrorKind, character: char) -> Error {
    Error::new(kind, format_args!("XML does not allow the character U+{:04X}", u32::from(character)))
}

/// Refuses text, given to an encoder, that no decoder would give.
#[cfg_attr(fast, inline(always))]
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
            for lead in [0, 3, 15, 63, 127, 140] {
                let text = format!("{:lead$}{character}{:lead$}", "", "");
                assert_eq!(find_illegal(&text), (!is_char(character)).then_some((lead, character)));
            }
        }
    }
}
