//! From the hash of a string to its number.
//!
//! Looking values up is a fifth of encoding. Here a probe is a few instructions and one cache line, where a general
//! hash table takes a call and two lines. The callers' hashes are seeded at random, so no input can make long runs.

use alloc::vec::Vec;

#[derive(Clone, Copy, Debug)]
struct Slot {
    hash: u32,
    number: u32,
}

const EMPTY: Slot = Slot { hash: 0, number: u32::MAX };
/// Up to this many slots, speed counts for more than memory.
const SMALL: usize = 1 << 15;

#[derive(Debug, Default)]
pub struct HashIndex {
    /// Open addressing, with a power of two of them.
    slots: Vec<Slot>,
    count: usize,
}

impl HashIndex {
    #[cfg_attr(fast, inline(always))]
    fn position(&self, hash: u32, is_it: impl Fn(u32) -> bool) -> Option<(usize, u32)> {
        let mut at = hash as usize;
        loop {
            at &= self.slots.len().wrapping_sub(1);
            let slot = *self.slots.get(at)?;
            if slot.number == EMPTY.number {
                return None;
            } else if slot.hash == hash && is_it(slot.number) {
                return Some((at, slot.number));
            }
            at += 1;
        }
    }

    /// The number under `hash` that `is_it` accepts.
    #[cfg_attr(fast, inline(always))]
    pub fn find(&self, hash: u32, is_it: impl Fn(u32) -> bool) -> Option<u32> {
        Some(self.position(hash, is_it)?.1)
    }

    #[cfg_attr(fast, inline(always))]
    pub fn insert(&mut self, hash: u32, number: u32) {
        self.count += 1;
        if self.count * 8 > self.slots.len() * if self.slots.len() < SMALL { 3 } else { 6 } {
            self.grow();
        }
        self.place(Slot { hash, number });
    }

    #[cfg_attr(fast, inline(always))]
    fn place(&mut self, slot: Slot) {
        let mask = self.slots.len() - 1;
        let mut at = slot.hash as usize & mask;
        while self.slots[at].number != EMPTY.number {
            at = (at + 1) & mask;
        }
        self.slots[at] = slot;
    }

    /// In place, so that a large table is never held twice.
    #[cold]
    #[inline(never)]
    fn grow(&mut self) {
        let old = self.slots.len();
        // Taken run by run from after a gap, no slot is placed beyond one that has yet to move.
        let gap = self.slots.iter().position(|slot| slot.number == EMPTY.number).unwrap_or(0);
        self.slots.resize((2 * old).max(16), EMPTY);
        for step in 0..old {
            let slot = core::mem::replace(&mut self.slots[(gap + step) & (old - 1)], EMPTY);
            if slot.number != EMPTY.number {
                self.place(slot);
            }
        }
    }

    /// Those after it move up, so that no run has a gap.
    pub fn remove(&mut self, hash: u32, number: u32) {
        let Some((mut gap, _)) = self.position(hash, |other| other == number) else { return };
        let mask = self.slots.len() - 1;
        let mut at = (gap + 1) & mask;
        while self.slots[at].number != EMPTY.number {
            if at.wrapping_sub(self.slots[at].hash as usize) & mask >= at.wrapping_sub(gap) & mask {
                (self.slots[gap], gap) = (self.slots[at], at);
            }
            at = (at + 1) & mask;
        }
        (self.slots[gap], self.count) = (EMPTY, self.count - 1);
    }

    pub fn clear(&mut self) {
        // After one large document, small ones should not pay for emptying its table.
        if self.slots.len() >= SMALL && self.count < self.slots.len() / 64 {
            self.slots = Vec::new();
        } else if self.count > 0 {
            self.slots.fill(EMPTY);
        }
        self.count = 0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn colliding_entries_are_found_after_others_are_removed() {
        let (mut index, hash) = (HashIndex::default(), |number: u32| u32::MAX - number % 7);
        (0..200).for_each(|number| index.insert(hash(number), number));
        (0..200).step_by(3).for_each(|number| index.remove(hash(number), number));
        for number in 0..200 {
            assert_eq!(index.find(hash(number), |other| other == number), (number % 3 != 0).then_some(number));
        }
    }

    #[test]
    fn growing_loses_nothing_where_runs_wrap_around() {
        for seed in 1..200_u32 {
            // Every home is among the last or first few slots, of either half.
            let hash = |number: u32| {
                let mixed = (number + 1).wrapping_mul(seed).wrapping_mul(0x9E37_79B9);
                ((mixed >> 28) << (4 + seed % 5)).wrapping_add((mixed >> 20) % 8).wrapping_sub(5)
            };
            let mut index = HashIndex::default();
            for count in 0..100 {
                index.insert(hash(count), count);
                assert!((0..=count).all(|number| index.find(hash(number), |other| other == number).is_some()));
            }
        }
    }
}
