//! One pass over a run of text, in the widest vectors that the processor turns out to have.

const LANES: usize = 32;

/// What a text has in it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Census {
    /// As XML 1.0 section 2.11 counts them.
    pub line_ends: u64,
    /// There is a control character other than white space.
    pub has_controls: bool,
    pub greatest: u8,
}

/// A count for each lane. Plain loops over these become vector code for whichever instructions are allowed.
struct Lanes {
    line_ends: [u8; LANES],
    least: [u8; LANES],
    greatest: [u8; LANES],
}

impl Lanes {
    #[cfg_attr(fast, inline(always))]
    fn add(&mut self, block: &[u8; LANES], before: &[u8; LANES]) {
        let all = |is_so: bool| u8::from(is_so).wrapping_neg();
        for lane in 0..LANES {
            let byte = block[lane];
            let (feed, carriage) = (all(byte == b'\n'), all(byte == b'\r'));
            self.line_ends[lane] = self.line_ends[lane].wrapping_sub(carriage | feed & !all(before[lane] == b'\r'));
            self.least[lane] = self.least[lane].min(byte | feed | carriage | all(byte == b'\t'));
            self.greatest[lane] = self.greatest[lane].max(byte);
        }
    }
}

impl Census {
    /// `before` is the byte that precedes `text`.
    #[inline]
    pub fn of(text: &[u8], before: u8) -> Self {
        let (mut census, rest) = if text.len() > LANES { (blocks(text), &text[..1]) } else { (Self::default(), text) };
        census.add_bytes(rest, before);
        census
    }

    /// False if it is certain that XML allows all of the text. U+FFFE and U+FFFF start with 0xEF.
    #[inline]
    pub fn may_be_illegal(self) -> bool {
        self.has_controls || self.greatest >= 0xEF
    }

    fn add_bytes(&mut self, text: &[u8], mut before: u8) {
        for &byte in text {
            self.line_ends += u64::from(byte == b'\r' || (byte == b'\n' && before != b'\r'));
            self.has_controls |= byte < b' ' && !matches!(byte, b'\t' | b'\n' | b'\r');
            (self.greatest, before) = (self.greatest.max(byte), byte);
        }
    }
}

/// Of all but the first byte. There is at least a block after it.
#[cfg_attr(feature = "std", multiversion::multiversion(targets("x86_64+avx2", "x86+avx2")))]
fn blocks(text: &[u8]) -> Census {
    /// A lane's count must fit a byte.
    const ROUND: usize = 254;
    let mut lanes = Lanes { line_ends: [0; LANES], least: [0xFF; LANES], greatest: [0; LANES] };
    let ((blocks, tail), shifted) = (text[1..].as_chunks(), text.as_chunks().0);
    let mut line_ends = 0;
    for (blocks, shifted) in blocks.chunks(ROUND).zip(shifted.chunks(ROUND)) {
        for (block, before) in blocks.iter().zip(shifted) {
            lanes.add(block, before);
        }
        line_ends += core::mem::take(&mut lanes.line_ends).into_iter().map(u64::from).sum::<u64>();
    }
    // The last block overlaps the one before it.
    if let (Some(block), Some(before)) = (text.last_chunk(), text[..text.len() - 1].last_chunk()) {
        lanes.add(block, before);
        let is_new = |lane: usize| u8::from(lane as u8 >= (LANES - tail.len()) as u8);
        line_ends += u64::from((0..LANES).map(|lane| lanes.line_ends[lane] & is_new(lane)).sum::<u8>());
    }
    let (least, greatest) = (lanes.least.into_iter().fold(0xFF, u8::min), lanes.greatest.into_iter().fold(0, u8::max));
    Census { line_ends, has_controls: least < b' ', greatest }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_vector_pass_agrees_with_one_byte_at_a_time() {
        let pattern = b"ab\r\n\n\r\rc\t\r\n".iter().copied().cycle();
        for length in (0..140).chain([8128, 8129, 8130, 20_000]) {
            for (place, odd) in [(0, 1), (length / 2, 0xEF), (length.max(1) - 1, 0x1F), (length, 0)] {
                let mut text: alloc::vec::Vec<_> = pattern.clone().skip(length % 11).take(length).collect();
                text.get_mut(place).into_iter().for_each(|byte| *byte = odd);
                let mut expected = Census::default();
                expected.add_bytes(&text, b'\r');
                assert_eq!(Census::of(&text, b'\r'), expected, "{length}");
            }
        }
        assert_eq!(Census::of(&[b'\n'; 100_000], 0).line_ends, 100_000);
    }
}
