//! Codes a byte, bit by bit, from the contexts that it is given (spec/pack-model.md, The predictor).

use alloc::vec::Vec;

use super::mixer::{INPUTS, Network};
use super::range::Coder;
use super::tables::{Estimate, HISTORIES, hash, stretch};

/// Contexts that have bit histories.
pub const HASHED: usize = 8;
/// Contexts that have plain estimates.
pub const DIRECT: usize = 4;
/// Guesses at the whole byte.
pub const GUESSES: usize = 3;
/// How much a guess may be trusted, in steps.
pub const CONFIDENCES: usize = 32;
const DIRECT_BITS: u32 = 17;
const HUNCH_BITS: u32 = 14;
/// From this chance on, a hunch is put to the test before any bit.
const SURE: u32 = 63_488;

/// What is known before a byte.
pub struct Situation {
    pub hashed: [u32; HASHED],
    pub direct: [u32; DIRECT],
    /// A byte, and a confidence that is 0 if there is no guess.
    pub guesses: [(u8, u8); GUESSES],
    /// For the last mixer.
    pub choice: u32,
}

/// A check byte, then the histories of the 15 places in a half byte.
type Slot = [u8; 16];

pub struct Predictor {
    slots: Vec<Slot>,
    maps: Vec<[Estimate; 256]>,
    direct: Vec<Estimate>,
    /// By guess, confidence, and the bit that is guessed.
    trust: [[Estimate; 2 * CONFIDENCES]; GUESSES],
    hunches: Vec<Estimate>,
    network: Network,
}

impl Predictor {
    /// It has `16 * slots` bytes for histories.
    pub fn new(slots: usize) -> Self {
        let start = |history: usize| {
            let [zeros, ones] = HISTORIES[history].counts.map(u32::from);
            Estimate::new(3 * ones + 1, 3 * (zeros + ones) + 2, 3)
        };
        Self {
            slots: alloc::vec![[0; 16]; slots],
            maps: alloc::vec![core::array::from_fn(start); HASHED],
            direct: alloc::vec![Estimate::EVEN; 1 << DIRECT_BITS],
            trust: [[Estimate::EVEN; 2 * CONFIDENCES]; GUESSES],
            hunches: alloc::vec![Estimate::new(1, 2, 1); 1 << HUNCH_BITS],
            network: Network::new(),
        }
    }

    /// Each context has two neighbouring slots to be in, and displaces the one that has seen less.
    #[cfg_attr(fast, inline(always))]
    fn find_slots(&mut self, contexts: [u32; HASHED]) -> [usize; HASHED] {
        let places = contexts.map(|context| ((u64::from(context) * self.slots.len() as u64) >> 32) as usize);
        // With no branch between them, the cache misses overlap.
        core::hint::black_box(places.iter().fold(0, |all, &place| all | self.slots[place][0]));
        core::array::from_fn(|index| {
            let (place, check) = (places[index], (contexts[index] ^ contexts[index] >> 8) as u8);
            if self.slots[place][0] == check {
                return place;
            } else if self.slots[place ^ 1][0] == check {
                return place ^ 1;
            }
            let place = place ^ usize::from(self.slots[place ^ 1][1] < self.slots[place][1]);
            self.slots[place] = [0; 16];
            self.slots[place][0] = check;
            place
        })
    }

    /// Codes `byte`, or decodes one in its place. Where `hunch` has nearly always been right in `context`, that takes one
    /// decision in place of eight.
    #[cfg_attr(fast, inline(always))]
    pub fn code(
        &mut self,
        hunch: u8,
        context: u32,
        situation: impl Fn() -> Situation,
        byte: u8,
        coder: &mut impl Coder,
    ) -> u8 {
        let index = (hash(context, hunch.into()) >> (32 - HUNCH_BITS)) as usize;
        let chance = u32::from(self.hunches[index].chance());
        let is_foreseen = chance >= SURE && coder.code(u32::from(byte == hunch), chance) == 1;
        let byte = if is_foreseen { hunch } else { self.code_bits(&situation(), byte, coder) };
        self.hunches[index].learn(u32::from(byte == hunch), 255);
        byte
    }

    #[inline(never)]
    fn code_bits(&mut self, situation: &Situation, byte: u8, coder: &mut impl Coder) -> u8 {
        // The bits so far, after a 1.
        let mut partial = 1_u32;
        for half in [4, 0] {
            let places = self
                .find_slots(core::array::from_fn(|index| hash(situation.hashed[index], partial << 4 | index as u32)));
            let rows = situation.direct.map(|context| (hash(context, partial) >> (32 - DIRECT_BITS)) as usize & !15);
            let mut node = 1;
            for shift in (half..half + 4).rev() {
                let mut inputs = [0; INPUTS];
                let histories = places.map(|place| usize::from(self.slots[place][node & 15]));
                let mut seen = 0;
                for (index, (map, history)) in self.maps[..HASHED].iter().zip(histories).enumerate() {
                    let chance = map[history].chance();
                    if history != 0 {
                        inputs[2 * index] = stretch(chance);
                        inputs[2 * index + 1] = ((i32::from(chance) - 32768) >> 5) as i16;
                    }
                    seen += u32::from(history != 0 && index < 4);
                }
                let (direct, guessed) = inputs[2 * HASHED..].split_at_mut(DIRECT);
                for (input, row) in direct.iter_mut().zip(rows) {
                    *input = stretch(self.direct[row + node].chance());
                }
                let (mut trusts, mut agreement) = ([0; GUESSES], 0);
                for (index, (guess, confidence)) in situation.guesses.into_iter().enumerate() {
                    let guess = (u32::from(guess) | 256) >> shift;
                    agreement *= 3;
                    if guess >> 1 == partial && confidence > 0 {
                        trusts[index] = (2 * usize::from(confidence) + (guess & 1) as usize) % (2 * CONFIDENCES);
                        guessed[index] = stretch(self.trust[index][trusts[index]].chance());
                        agreement += 1 + (guess & 1);
                    }
                }
                inputs[INPUTS - 1] = 256;

                let length = (trusts[0] / 16) as u32;
                let choices = [partial, (seen * 27 + agreement) * 4 + length, situation.choice];
                let chance = self.network.predict(&inputs, choices);
                let bit = coder.code(u32::from(byte >> shift & 1), chance as u32);

                self.network.learn(bit);
                for ((map, history), place) in self.maps[..HASHED].iter_mut().zip(histories).zip(places) {
                    map[history].learn(bit, 255);
                    self.slots[place][node & 15] = HISTORIES[history].next[bit as usize & 1];
                }
                rows.into_iter().for_each(|row| self.direct[row + node].learn(bit, 60));
                self.trust.iter_mut().zip(trusts).for_each(|(trust, index)| trust[index].learn(bit, 1023));
                (partial, node) = (partial << 1 | bit, node << 1 | bit as usize);
            }
        }
        partial as u8
    }
}

const _: () = assert!(2 * HASHED + DIRECT + GUESSES + 1 == INPUTS);
