//! Guesses that what followed the same bytes before will follow again (spec/pack-model.md, Matches).

use alloc::vec::Vec;

use super::predictor::CONFIDENCES;

pub struct Matcher {
    /// By a hash of what came before: the latest place.
    places: Vec<u32>,
    /// Of the byte that is guessed; 0 is none.
    place: usize,
    length: usize,
    misses: u32,
}

impl Matcher {
    const LONGEST_CHECKED: usize = 48;
    /// A match outlives a few wrong bytes, since records often differ in no more.
    const MOST_MISSES: u32 = 8;

    pub fn new(entries: usize) -> Self {
        Self { places: alloc::vec![0; entries], place: 0, length: 0, misses: 0 }
    }

    #[cfg_attr(fast, inline(always))]
    pub fn guess(&self, past: &[u8]) -> (u8, u8) {
        let confidence = match self.length {
            _ if self.place == 0 => return (0, 0),
            0..16 => 1 + self.length,
            _ => 17 + (self.length - 16).isqrt(),
        };
        (past[self.place], confidence.min(CONFIDENCES - 1) as u8)
    }

    /// `past` has grown by a byte. Each of `keys` is a hash of some of its end, and the first has the most.
    #[cfg_attr(fast, inline(always))]
    pub fn advance(&mut self, past: &[u8], keys: [u32; 2]) {
        if self.place != 0 {
            if past[self.place] == past[past.len() - 1] {
                self.length += 1;
                self.misses *= u32::from(self.length < 16);
            } else {
                (self.length, self.misses) = (0, self.misses + 1);
            }
            self.place = if self.misses > Self::MOST_MISSES { 0 } else { self.place + 1 };
        }
        for key in keys {
            let index = ((u64::from(key) * self.places.len() as u64) >> 32) as usize;
            let other = core::mem::replace(&mut self.places[index], past.len() as u32) as usize;
            if self.length < Self::LONGEST_CHECKED && other != self.place && other < past.len() {
                let pairs = past[..other].iter().rev().zip(past.iter().rev()).take(Self::LONGEST_CHECKED);
                let length = pairs.take_while(|(left, right)| left == right).count();
                if length > self.length.max(3) {
                    (self.place, self.length, self.misses) = (other, length, 0);
                }
            }
        }
    }
}
