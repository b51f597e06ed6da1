//! Finds bytes sixteen at a time.
//!
//! Names and values are short, so these loops are inlined where `memchr` would cost a call and a dispatch.

pub use wide::u8x16 as Block;

/// Marks the lanes that hold `byte`.
#[cfg_attr(fast, inline(always))]
pub fn is(block: Block, byte: u8) -> Block {
    block.simd_eq(Block::splat(byte))
}

/// Marks the lanes that hold `byte` or less.
#[cfg_attr(fast, inline(always))]
pub fn at_most(block: Block, byte: u8) -> Block {
    block.min(Block::splat(byte)).simd_eq(block)
}

/// The index of the first byte from `from` on that `class` marks, or the length of `bytes`.
#[cfg_attr(fast, inline(always))]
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

/// Whether `class` marks any of `bytes`. It is quicker than [`find`], since loads may overlap.
#[cfg_attr(fast, inline(always))]
pub fn any(bytes: &[u8], class: impl Fn(Block) -> Block) -> bool {
    let block = if let Some(last) = bytes.last_chunk() {
        if bytes.as_chunks().0.iter().any(|block| class(Block::from_array(*block)).to_bitmask() != 0) {
            return true;
        }
        Block::from_array(*last)
    } else {
        let (low, high) = if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
            (u64::from_le_bytes(*first), u64::from_le_bytes(*last))
        } else if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
            let both = u64::from(u32::from_le_bytes(*first)) | u64::from(u32::from_le_bytes(*last)) << 32;
            (both, both)
        } else if let (Some(&first), Some(&last)) = (bytes.first(), bytes.last()) {
            let all = u64::from(u32::from_le_bytes([first, bytes[bytes.len() / 2], last, last])) * 0x1_0000_0001;
            (all, all)
        } else {
            return false;
        };
        Block::from_array((u128::from(low) | u128::from(high) << 64).to_le_bytes())
    };
    class(block).to_bitmask() != 0
}

/// Whether `byte` stands twice in a row.
#[inline]
pub fn has_twice(bytes: &[u8], byte: u8) -> bool {
    let is_pair = |window: &[u8; 17]| {
        let marks = |block: Option<&[u8; 16]>| is(Block::from_array(block.copied().unwrap_or_default()), byte);
        (marks(window.first_chunk()) & marks(window.last_chunk())).to_bitmask() != 0
    };
    match bytes.last_chunk() {
        Some(last) => {
            is_pair(last) || (0..bytes.len()).step_by(16).map_while(|at| bytes[at..].first_chunk()).any(is_pair)
        }
        None => bytes.windows(2).any(|pair| pair == [byte, byte]),
    }
}

/// Like [`find`], for text that ends in a block of padding which `class` marks, so that there is no tail.
#[cfg_attr(fast, inline(always))]
pub fn find_padded(bytes: &[u8], mut from: usize, class: impl Fn(Block) -> Block) -> usize {
    // In 32 bits the sum cannot wrap, which spares a check. The limits keep every window far smaller.
    while let Some(chunk) = bytes.get(from as u32 as usize..from as u32 as usize + 16).and_then(<[u8]>::first_chunk) {
        let marks = class(Block::from_array(*chunk)).to_bitmask();
        if marks != 0 {
            return from + marks.trailing_zeros() as usize;
        }
        from += 16;
    }
    from
}

/// Fewer than sixteen bytes, then zeros. Overlapping loads are quicker than a copy of unknown length.
#[cfg_attr(fast, inline(always))]
pub fn load_short(bytes: &[u8]) -> Block {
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

/// A bit for each of 32 bytes, set where `class` marks it.
#[cfg_attr(fast, inline(always))]
pub fn marks(bytes: &[u8; 32], class: impl Fn(Block) -> Block) -> u32 {
    let blocks = bytes.as_chunks().0;
    class(Block::from_array(blocks[0])).to_bitmask() | class(Block::from_array(blocks[1])).to_bitmask() << 16
}

/// Whether `class` marks any of the first `length` of 32 bytes.
#[cfg_attr(fast, inline(always))]
pub fn marks_within(bytes: &[u8; 32], length: usize, class: impl Fn(Block) -> Block) -> bool {
    ((u64::from(marks(bytes, class)) | 1 << 32).trailing_zeros() as usize) < length
}

/// How many leading bytes `left` and `right` share, up to 32.
#[cfg_attr(fast, inline(always))]
pub fn common_prefix(left: &[u8; 32], right: &[u8; 32]) -> usize {
    let (left, right) = (left.as_chunks().0, right.as_chunks().0);
    let low = Block::from_array(left[0]).simd_eq(Block::from_array(right[0])).to_bitmask();
    let high = Block::from_array(left[1]).simd_eq(Block::from_array(right[1])).to_bitmask();
    u64::from(low | high << 16).trailing_ones() as usize
}

/// `==` without a call for short text. With an empty string's dangling pointer, `memcmp` can take a microcode assist.
#[cfg_attr(fast, inline(always))]
pub fn same_text(left: &str, right: &str) -> bool {
    same_bytes(left.as_bytes(), right.as_bytes())
}

/// The same for bytes.
#[cfg_attr(fast, inline(always))]
pub fn same_bytes(left: &[u8], right: &[u8]) -> bool {
    if cfg!(small) {
        return left == right;
    }
    left.len() == right.len()
        && match left.len() {
            0..4 => left.iter().zip(right).all(|(left, right)| left == right),
            4..8 => left.first_chunk::<4>() == right.first_chunk() && left.last_chunk::<4>() == right.last_chunk(),
            8..=16 => left.first_chunk::<8>() == right.first_chunk() && left.last_chunk::<8>() == right.last_chunk(),
            _ => left == right,
        }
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
                let lone: [u8; 50] = core::array::from_fn(|index| u8::from(index != place));
                assert_eq!(any(&lone[..length], |block| is(block, 0)), place < length);
                let pair: [u8; 50] =
                    core::array::from_fn(|index| u8::from(index % 3 == place % 3 || index == place + 1));
                assert_eq!(has_twice(&pair[..length], 1), place + 1 < length);
            }
        }
    }
}
