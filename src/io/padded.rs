//! Short strings hashed, compared and copied with no branch on their length.

use core::hash::{BuildHasher, Hasher};

use super::Buffer;
use super::scan::{self, Block};

/// So many bytes are handled in one go.
pub const HEAD: usize = 32;

/// After the last string in a buffer, it lets that one be handled so too.
pub const PADDING: &str = "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0";

/// A string together with whatever follows it in its buffer, which may be read and then ignored.
#[derive(Clone, Copy, Debug)]
pub struct Padded<'a> {
    rest: &'a [u8],
    length: usize,
}

/// The first `length` bytes of `head`, then zeros.
#[cfg_attr(fast, inline(always))]
pub fn words(head: &[u8; HEAD], length: usize) -> [u64; 4] {
    static MASKS: [[u8; HEAD]; 2] = [[0xFF; HEAD], [0; HEAD]];
    let mask: &[u8; HEAD] = MASKS.as_flattened()[HEAD - length.min(HEAD)..].first_chunk().unwrap_or(&MASKS[0]);
    let word =
        |index: usize| u64::from_le_bytes(head.as_chunks().0[index]) & u64::from_le_bytes(mask.as_chunks().0[index]);
    [word(0), word(1), word(2), word(3)]
}

impl<'a> From<&'a [u8]> for Padded<'a> {
    #[cfg_attr(fast, inline(always))]
    fn from(bytes: &'a [u8]) -> Self {
        Self { rest: bytes, length: bytes.len() }
    }
}

impl<'a> Padded<'a> {
    #[cfg_attr(fast, inline(always))]
    pub fn within(buffer: &'a [u8], start: usize, end: usize) -> Self {
        Self { rest: &buffer[start..], length: end - start }
    }

    #[cfg_attr(fast, inline(always))]
    pub fn bytes(self) -> &'a [u8] {
        &self.rest[..self.length]
    }

    #[cfg_attr(fast, inline(always))]
    pub fn length(self) -> usize {
        self.length
    }

    /// A block that starts with all of the string.
    #[cfg_attr(fast, inline(always))]
    pub fn head(self) -> Option<&'a [u8; HEAD]> {
        if self.length <= HEAD { self.rest.first_chunk() } else { None }
    }

    /// Whether `class` marks any of it.
    #[cfg_attr(fast, inline(always))]
    pub fn any(self, class: impl Fn(Block) -> Block + Copy) -> bool {
        match self.head() {
            Some(head) => scan::marks_within(head, self.length, class),
            None => scan::any(self.bytes(), class),
        }
    }

    #[cfg_attr(fast, inline(always))]
    pub fn append_to(self, out: &mut Buffer) {
        match self.head() {
            Some(head) => out.put(*head, self.length),
            None => out.extend_from_slice(self.bytes()),
        }
    }

    /// The head, if `class` marks none of the string.
    #[cfg_attr(fast, inline(always))]
    pub fn head_without(self, class: impl Fn(Block) -> Block + Copy) -> Option<&'a [u8; HEAD]> {
        let head = self.head()?;
        if scan::marks_within(head, self.length, class) { None } else { Some(head) }
    }

    #[cfg_attr(fast, inline(always))]
    pub fn is(self, other: Padded<'_>) -> bool {
        self.length == other.length
            && match (self.head(), other.rest.first_chunk()) {
                (Some(head), Some(other)) => scan::common_prefix(head, other) >= self.length,
                _ => scan::same_bytes(self.bytes(), other.bytes()),
            }
    }

    /// It does not depend on the padding.
    #[cfg_attr(fast, inline(always))]
    pub fn hash(self, state: &impl BuildHasher) -> u32 {
        match self.head() {
            _ if cfg!(small) => {
                let mut hasher = state.build_hasher();
                self.bytes().iter().for_each(|&byte| hasher.write_u16(0x100 | u16::from(byte)));
                hasher.finish() as u32
            }
            Some(head) => hash_words(words(head, self.length), state),
            None => hash_unpadded(self.bytes(), state),
        }
    }
}

#[cfg_attr(fast, inline(always))]
fn hash_words([a, b, c, d]: [u64; 4], state: &impl BuildHasher) -> u32 {
    let mut hasher = state.build_hasher();
    hasher.write_u128(u128::from(c) | u128::from(d) << 64);
    hasher.write_u128(u128::from(a) | u128::from(b) << 64);
    hasher.finish() as u32
}

#[inline(never)]
fn hash_unpadded(bytes: &[u8], state: &impl BuildHasher) -> u32 {
    let [low, high] = match bytes.split_first_chunk() {
        None => [scan::load_short(bytes).to_array(), [0; 16]],
        Some((&first, rest)) if rest.len() < 16 => [first, scan::load_short(rest).to_array()],
        Some(_) => return state.hash_one(bytes) as u32,
    }
    .map(u128::from_le_bytes);
    hash_words([low as u64, (low >> 64) as u64, high as u64, (high >> 64) as u64], state)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_follows_a_string_makes_no_difference() {
        let (buffer, state) =
            (core::array::from_fn::<u8, 80, _>(|index| index as u8 + 1), foldhash::fast::FixedState::default());
        for length in 0..40 {
            let (padded, bare) = (Padded::within(&buffer, 3, 3 + length), Padded::from(&buffer[3..3 + length]));
            let mut copy = Buffer::default();
            padded.append_to(&mut copy);
            assert!(*copy == *bare.bytes() && padded.is(bare) && bare.is(padded));
            assert_eq!(padded.hash(&state), bare.hash(&state), "{length}");
            assert_eq!(padded.is(Padded::within(&buffer, 4, 4 + length)), length == 0);
            assert_eq!(padded.any(|block| scan::is(block, 20)), length > 16);
        }
    }
}
