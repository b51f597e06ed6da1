//! Weighs predictions against each other, in 16-bit integers (spec/pack-model.md, Mixing).

use alloc::vec::Vec;

use wide::{i16x8, i32x4};

use super::tables::{REACH, squash};

pub const LANES: usize = 3;
pub const INPUTS: usize = 8 * LANES;
/// Mixers in the first layer. Each chooses its weights by a context of its own.
pub const MIXERS: usize = 3;
pub const CHOICES: usize = 1024;

pub struct Network {
    /// With how often each set has learned.
    weights: Vec<([i16x8; LANES], u32)>,
    second: [i32; MIXERS],
    inputs: [i16x8; LANES],
    chosen: [usize; MIXERS],
    odds: [i32; MIXERS],
    chance: i32,
}

impl Network {
    pub fn new() -> Self {
        Self {
            weights: alloc::vec![([i16x8::splat(1400); LANES], 0); MIXERS * CHOICES],
            second: [(1 << 16) / MIXERS as i32; MIXERS],
            inputs: [i16x8::ZERO; LANES],
            chosen: [0; MIXERS],
            odds: [0; MIXERS],
            chance: 0,
        }
    }

    /// The chance of a 1.
    #[cfg_attr(fast, inline(always))]
    pub fn predict(&mut self, inputs: &[i16; INPUTS], choices: [u32; MIXERS]) -> i32 {
        self.inputs = core::array::from_fn(|lane| i16x8::from_array(inputs.as_chunks().0[lane]));
        let mut sum = 0;
        for (mixer, choice) in choices.into_iter().enumerate() {
            self.chosen[mixer] = mixer * CHOICES + choice as usize % CHOICES;
            let products =
                self.weights[self.chosen[mixer]].0.iter().zip(self.inputs).map(|(weights, inputs)| weights.dot(inputs));
            let dot = products.fold(i32x4::ZERO, |sum, products| sum + (products >> 4)).reduce_add();
            self.odds[mixer] = (dot >> 10).clamp(-REACH, REACH);
            sum += i64::from(self.odds[mixer]) * i64::from(self.second[mixer]);
        }
        self.chance = squash((sum >> 16) as i32);
        self.chance
    }

    #[cfg_attr(fast, inline(always))]
    pub fn learn(&mut self, bit: u32) {
        let target = (bit as i32) << 16;
        // Most bits of XML are foreseen, and have nothing to teach.
        if (target - self.chance).abs() < 512 {
            return;
        }
        for mixer in 0..MIXERS {
            let weight = self.second[mixer] + ((self.odds[mixer] * (target - self.chance) + (1 << 16)) >> 17);
            self.second[mixer] = weight.clamp(-1 << 20, 1 << 20);
            let (weights, lessons) = &mut self.weights[self.chosen[mixer]];
            let rate = 24 + 16_384 / (256 + *lessons as i32);
            *lessons = (*lessons + 1).min(1 << 20);
            let error = i16x8::splat((((target - squash(self.odds[mixer])) * rate) >> 6).clamp(-32767, 32767) as i16);
            for (weights, inputs) in weights.iter_mut().zip(self.inputs) {
                *weights = weights.saturating_add((inputs.mul_keep_high(error) + i16x8::ONE) >> 1);
            }
        }
    }
}
