//! The model's fixed tables, all made with integers (spec/pack-model.md, Tables).

/// Log odds are in 256ths, and lie within this of zero.
pub const REACH: i32 = 3071;

/// The chance in 65,536ths for each log odds from `-REACH - 1` on.
static SQUASH: [u16; 2 * (REACH as usize + 1)] = {
    /// e^(-1/256), as a fraction of 2^32.
    const STEP: u64 = 4_278_222_805;
    let mut table = [1; 2 * (REACH as usize + 1)];
    let (mut odds, mut against) = (0, 1_u64 << 32);
    while odds <= REACH as usize {
        let chance = (1 << 48) / ((1 << 32) + against);
        table[REACH as usize + 1 + odds] = chance as u16;
        table[REACH as usize + 1 - odds] = ((1 << 16) - chance) as u16;
        (odds, against) = (odds + 1, (against * STEP) >> 32);
    }
    table
};

/// The log odds for each sixteenth chance.
static STRETCH: [i16; 4096] = {
    let (mut table, mut index, mut odds) = ([0; 4096], 0, -REACH);
    while index < table.len() {
        while (SQUASH[(odds + REACH + 1) as usize] as usize) < 16 * index + 8 {
            odds += 1;
        }
        table[index] = odds as i16;
        index += 1;
    }
    table
};

/// From 1 to 65,535.
#[cfg_attr(fast, inline(always))]
pub fn squash(odds: i32) -> i32 {
    SQUASH[(odds.clamp(-REACH, REACH) + REACH + 1) as usize].into()
}

#[cfg_attr(fast, inline(always))]
pub fn stretch(chance: u16) -> i16 {
    STRETCH[usize::from(chance >> 4)]
}

/// What a context has seen: about so many zeros and ones, and while they are few, which came last.
#[derive(Clone, Copy)]
pub struct History {
    pub counts: [u8; 2],
    last: u8,
    pub next: [u8; 2],
}

/// The most that the greater count can be, for each lesser count.
const GREATEST: [u8; 6] = [44, 20, 12, 8, 6, 5];
const LAST_IS_KEPT_UP_TO: u8 = 12;

const fn after(history: History, bit: usize) -> ([u8; 2], u8) {
    let mut counts = history.counts;
    counts[bit] += 1;
    // What is contradicted counts for less.
    if counts[1 - bit] > 3 {
        counts[1 - bit] = 3 + (counts[1 - bit] - 2).ilog2() as u8;
    }
    loop {
        let greater = (counts[1] > counts[0]) as usize;
        let lesser = counts[1 - greater] as usize;
        if lesser < GREATEST.len() && counts[greater] <= GREATEST[lesser] {
            break;
        }
        counts[if lesser > 1 { 1 - greater } else { greater }] -= 1;
    }
    let is_mixed = counts[0] > 0 && counts[1] > 0 && counts[0] + counts[1] <= LAST_IS_KEPT_UP_TO;
    (counts, if is_mixed { bit as u8 } else { 0 })
}

/// Numbered in the order that they are reached from the empty one.
pub static HISTORIES: [History; 256] = {
    let mut table = [History { counts: [0; 2], last: 0, next: [0; 2] }; 256];
    let (mut step, mut known) = (0, 1);
    while step < 2 * known {
        let (counts, last) = after(table[step / 2], step % 2);
        let mut found = 0;
        while found < known
            && (table[found].counts[0] != counts[0] || table[found].counts[1] != counts[1] || table[found].last != last)
        {
            found += 1;
        }
        if found == known {
            (table[known].counts, table[known].last) = (counts, last);
            known += 1;
        }
        table[step / 2].next[step % 2] = found as u8;
        step += 1;
    }
    table
};

/// A chance in the high 22 bits, and in the low 10 how often it has been updated.
#[derive(Clone, Copy)]
pub struct Estimate(u32);

/// 65,536 ÷ (count + 1.5).
static RATES: [u16; 1024] = {
    let (mut table, mut count) = ([0; 1024], 0);
    while count < table.len() {
        table[count] = ((1 << 17) / (2 * count + 3)) as u16;
        count += 1;
    }
    table
};

impl Estimate {
    pub const EVEN: Self = Self::new(1, 2, 0);

    pub const fn new(ones: u32, of: u32, count: u32) -> Self {
        Self(((ones << 22) / of) << 10 | count)
    }

    #[cfg_attr(fast, inline(always))]
    pub fn chance(self) -> u16 {
        (self.0 >> 16) as u16
    }

    #[cfg_attr(fast, inline(always))]
    pub fn learn(&mut self, bit: u32, most: u32) {
        let count = self.0 & 1023;
        let gap = i64::from((bit << 22) - bit) - i64::from(self.0 >> 10);
        let change = (gap * i64::from(RATES[count as usize])) >> 16;
        self.0 = self.0.wrapping_add((change as u32) << 10) + u32::from(count < most);
    }
}

#[cfg_attr(fast, inline(always))]
pub fn hash(left: u32, right: u32) -> u32 {
    (left.wrapping_mul(0x2F0B_4C47).rotate_left(15) ^ right).wrapping_add(1).wrapping_mul(0x9E37_79B1)
}
