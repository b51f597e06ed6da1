//! What the model knows before each byte (spec/pack-model.md, Contexts).

use alloc::vec::Vec;

use super::matcher::Matcher;
use super::predictor::{Predictor, Situation};
use super::range::Coder;
use super::tables::hash;

const COLUMNS: usize = 4096;

/// A value that has been coded.
#[derive(Clone, Copy, Default)]
pub struct Earlier {
    pub start: usize,
    pub hash: u32,
}

/// A place in an earlier value that keeps step with the current one.
#[derive(Clone, Copy, Default)]
struct Alongside {
    place: usize,
    /// A bit for each of the latest bytes that differed.
    misses: u32,
}

impl Alongside {
    #[cfg_attr(fast, inline(always))]
    fn guess(self, past: &[u8], length: u32) -> (u8, u8) {
        let confidence = if self.misses == 0 { 9 + length.min(22) } else { 1 + (self.misses & 7) };
        (past[self.place], confidence as u8)
    }

    #[cfg_attr(fast, inline(always))]
    fn advance(&mut self, past: &[u8], byte: u8) {
        let there = past[self.place];
        self.misses = self.misses << 1 | self.misses & 1 << 31 | u32::from(there != byte);
        self.place += usize::from(there != 0);
    }
}

/// A hash of the latest `count` bytes.
#[cfg_attr(fast, inline(always))]
fn order(recent: u128, count: u32) -> u32 {
    let bytes = recent & u128::MAX >> (128 - 8 * count);
    (0..count.div_ceil(4)).fold(count, |all, word| hash(all, (bytes >> (32 * word)) as u32))
}

pub struct Model {
    predictor: Predictor,
    matcher: Matcher,
    /// A zero, then every byte so far.
    pub past: Vec<u8>,
    /// The latest 16 bytes.
    recent: u128,
    word: u32,
    word_before: u32,
    columns: Vec<Earlier>,
    column: u32,
    /// What else the caller knows of this value.
    setting: u32,
    current: Earlier,
    length: u32,
    above_hash: u32,
    above: Alongside,
    beside: Alongside,
    /// The value just before this one.
    sibling: Earlier,
}

impl Model {
    pub fn new(slots: usize) -> Self {
        Self {
            predictor: Predictor::new(slots),
            matcher: Matcher::new(slots / 4),
            past: alloc::vec![0],
            recent: 0,
            word: 0,
            word_before: 0,
            columns: alloc::vec![Earlier::default(); COLUMNS],
            column: 0,
            setting: 0,
            current: Earlier::default(),
            length: 0,
            above_hash: 0,
            above: Alongside::default(),
            beside: Alongside::default(),
            sibling: Earlier::default(),
        }
    }

    /// The value that is being coded, or has just been.
    pub fn current(&self) -> Earlier {
        self.current
    }

    pub fn column(&self) -> u32 {
        self.column
    }

    /// Starts a value. It is expected to be like `like`, or else the latest of its column.
    pub fn begin_value(&mut self, column: u32, setting: u32, like: Option<Earlier>) {
        if self.length > 0 {
            self.columns[self.column as usize % COLUMNS] = self.current;
            self.sibling = self.current;
        }
        let above = like.unwrap_or(self.columns[column as usize % COLUMNS]);
        (self.above, self.above_hash) = (Alongside { place: above.start, misses: 0 }, above.hash);
        self.beside = Alongside { place: self.sibling.start, misses: 0 };
        (self.column, self.setting, self.length) = (column, setting, 0);
        self.current = Earlier { start: self.past.len(), hash: 0 };
    }

    /// Codes a byte of a value, or decodes one in its place.
    pub fn code_value(&mut self, byte: u8, coder: &mut impl Coder) -> u8 {
        let (column, recent, length, misses) = (self.column, self.recent, self.length, self.above.misses);
        let (last, within) = (recent as u32 & 0xFF, hash(column, self.current.hash));
        let (matched, above) = (self.matcher.guess(&self.past), self.above.guess(&self.past, length));
        let situation = || {
            let further = if above.0 == 0 { 0 } else { self.past.get(self.above.place + 1).copied().unwrap_or(0) };
            let likeness = u32::from_le_bytes([above.0, further, misses as u8 & 3, u8::from(misses == 0)]);
            Situation {
                hashed: [
                    hash(column, order(recent, 2)),
                    order(recent, 3),
                    order(recent, 5),
                    hash(self.word, self.word_before),
                    hash(self.word, last),
                    hash(within, self.sibling.hash),
                    hash(hash(within, self.above_hash), self.setting),
                    hash(hash(column, length.min(24)), likeness),
                ],
                direct: [hash(column, length.min(3)), hash(column, last + 4), order(recent, 2), hash(within, 0)],
                guesses: [matched, above, self.beside.guess(&self.past, length)],
                choice: column % 256 * 4 + length.min(1) * 2 + u32::from(misses == 0),
            }
        };
        let hunch = if matched.1 == 0 || (misses == 0 && matched.1 < 16) { above.0 } else { matched.0 };
        let signs = [matched.1 / 4, u8::from(matched.0 == above.0), u8::from(misses == 0), length.min(3) as u8];
        let byte = self.predictor.code(hunch, hash(column, u32::from_le_bytes(signs)), situation, byte, coder);
        self.above.advance(&self.past, byte);
        self.beside.advance(&self.past, byte);
        (self.current.hash, self.length) = (hash(self.current.hash, byte.into()), self.length.saturating_add(1));
        if byte.is_ascii_alphabetic() || byte >= 0x80 {
            self.word = hash(self.word, byte.to_ascii_lowercase().into());
        } else if self.word != 0 {
            self.word_before = core::mem::take(&mut self.word);
        }
        self.remember(byte)
    }

    /// Codes a byte of the symbols. `setting` stands for the element that is open, and `trail` for its children so far.
    pub fn code_symbol(&mut self, [setting, sibling, trail]: [u32; 3], byte: u8, coder: &mut impl Coder) -> u8 {
        let (last, guess) = (self.recent as u32 & 0xFF, self.matcher.guess(&self.past));
        let recent = self.recent;
        let situation = || Situation {
            hashed: [
                order(recent, 2),
                order(recent, 4),
                order(recent, 8),
                order(recent, 16),
                hash(setting, order(recent, 3)),
                hash(trail, last),
                hash(hash(trail, setting), order(recent, 2)),
                hash(hash(sibling, setting), last),
            ],
            direct: [0, last + 1, hash(setting, last), hash(sibling, last + 256)],
            guesses: [guess, (0, 0), (0, 0)],
            choice: last,
        };
        let byte = self.predictor.code(guess.0, hash(order(recent, 2), u32::from(guess.1 / 4)), situation, byte, coder);
        self.remember(byte)
    }

    #[cfg_attr(fast, inline(always))]
    fn remember(&mut self, byte: u8) -> u8 {
        self.past.push(byte);
        self.recent = self.recent << 8 | u128::from(byte);
        self.matcher.advance(&self.past, [order(self.recent, 16), order(self.recent, 5)]);
        byte
    }
}
