//! Finds bytes sixteen at a time.
//!
//! Names and values are short, so these loops are inlined where `memchr` would cost a call and a dispatch.

pub use wide::u8x16 as Block;

/// Marks the lanes that hold `byte`.
#[inline(always)]
pub fn is(block: Block, byte: u8) -> Block {
    block.simd_eq(Block::splat(byte))
}

/// Marks the lanes that hold `byte` or less.
#[inline(always)]
pub fn at_most(block: Block, byte: u8) -> Block {
    block.min(Block::splat(byte)).simd_eq(block)
}

/// The index of the first byte from `from` on that `class` marks, or the length of `bytes`.
#[inline(always)]
pub fn find(bytes: &[u8], mut from: usize, class: impl Fn(Block) -> Block) -> usize {
    while let Some(chunk) = bytes.get(from..).and_then(<[u8]>::first_chunk) {
        let marks = class(Block::from_array(*chunk)).to_bitmask();
        if marks != 0 {
            return from + marks.trailing_zeros() as usize;
        }
        from += 16;
    }
    let tail = bytes.get(from..).unwrap_or_default();
    let marks = class(load_short(tail)).to_bitmask() | 1 << tail.len();
    (from + marks.trailing_zeros() as usize).min(bytes.len())
}

/// The same for text that ends in a block of padding which `class` marks, so that there is no tail.
#[inline(always)]
pub fn find_padded(bytes: &[u8], mut from: usize, class: impl Fn(Block) -> Block) -> usize {
    while let Some(chunk) = bytes.get(from..from + 16).and_then(<[u8]>::first_chunk) {
        let marks = class(Block::from_array(*chunk)).to_bitmask();
        if marks != 0 {
            return from + marks.trailing_zeros() as usize;
        }
        from += 16;
    }
    from
}

/// Fewer than sixteen bytes, then zeros. Overlapping loads are quicker than a copy of unknown length.
#[inline(always)]
fn load_short(bytes: &[u8]) -> Block {
    let length = bytes.len();
    let (low, high) = if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        (u64::from_le_bytes(*first), u64::from_le_bytes(*last) >> 8 >> (8 * (15 - length)))
    } else if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        (u64::from(u32::from_le_bytes(*first)) | u64::from(u32::from_le_bytes(*last)) << (8 * (length - 4)), 0)
    } else if let (Some(&first), Some(&last)) = (bytes.first(), bytes.last()) {
        let middle = u64::from(bytes[length / 2]) << (8 * (length / 2));
        (u64::from(first) | middle | u64::from(last) << (8 * (length - 1)), 0)
    } else {
        (0, 0)
    };
    Block::from_array((u128::from(low) | u128::from(high) << 64).to_le_bytes())
}

/// How many leading bytes `left` and `right` share, up to 32.
#[inline(always)]
pub fn common_prefix(left: &[u8; 32], right: &[u8; 32]) -> usize {
    let (left, right) = (left.as_chunks().0, right.as_chunks().0);
    let same = |half: usize| Block::from_array(left[half]).simd_eq(Block::from_array(right[half])).to_bitmask();
    (same(0) | same(1) << 16).trailing_ones() as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_first_mark_at_every_length_and_place() {
        for length in 0..50 {
            for place in 0..=length {
                let bytes: [u8; 50] = core::array::from_fn(|index| if index >= place { 0 } else { b'a' });
                assert_eq!(find(&bytes[..length], 0, |block| is(block, 0)), place);
                assert_eq!(find(&bytes[..length], 0, |block| is(block, b'b')), length);
            }
        }
    }
}
