//! Writes the built-in representations that all others are made of (section 7.1).

use crate::event::run::Run;
use crate::exi::grammars::width;
use crate::exi::natural::Natural;
use crate::io::Buffer;
use crate::io::padded::HEAD;

#[derive(Clone, Debug, Default)]
pub struct Writer {
    pub bytes: Buffer,
    /// The low `count` bits follow `bytes`. There are fewer than 8, and none in an aligned stream.
    held: u64,
    count: u32,
    /// Numbers take whole bytes.
    pub is_aligned: bool,
}

/// A place to go back to.
#[derive(Clone, Copy)]
pub struct Mark(usize, u64, u32);

impl Writer {
    pub fn aligned() -> Self {
        Self { is_aligned: true, ..Self::default() }
    }

    #[inline]
    pub fn copy(&mut self, other: &Self) {
        self.bytes.clear();
        self.bytes.extend_from_slice(&other.bytes);
        (self.held, self.count, self.is_aligned) = (other.held, other.count, other.is_aligned);
    }

    #[cfg_attr(fast, inline(always))]
    pub fn mark(&self) -> Mark {
        Mark(self.bytes.len(), self.held, self.count)
    }

    pub fn go_back(&mut self, Mark(length, held, count): Mark) {
        self.bytes.truncate(length);
        (self.held, self.count) = (held, count);
    }

    /// Section 7.1.9, for at most 32 bits.
    #[cfg_attr(fast, inline(always))]
    pub fn number(&mut self, value: u64, count: u32) {
        if self.is_aligned {
            return self.bytes.put((value as u32).to_le_bytes(), count.div_ceil(8) as usize);
        }
        self.bits(value, count);
    }

    /// The same for at most 56 bits, in a stream that is known to be bit-packed.
    #[cfg_attr(fast, inline(always))]
    pub fn bits(&mut self, value: u64, count: u32) {
        // Whether a byte fills up cannot be foreseen, so nothing branches on it.
        let (held, count) = (self.held << count | value, self.count + count);
        self.bytes.put(held.wrapping_shl(count.wrapping_neg()).to_be_bytes(), count as usize / 8);
        (self.held, self.count) = (held, count % 8);
    }

    /// One of `count` things.
    #[cfg_attr(fast, inline(always))]
    pub fn index(&mut self, index: u64, count: u64) {
        match width(count) {
            bits @ ..=32 => self.number(index, bits),
            bits => self.wide_number(index, bits),
        }
    }

    #[cold]
    fn wide_number(&mut self, value: u64, count: u32) {
        let mut halves = [(value >> 32, count - 32), (value & 0xFFFF_FFFF, 32)];
        if self.is_aligned {
            halves.reverse();
        }
        halves.into_iter().for_each(|(half, bits)| self.number(half, bits));
    }

    #[cfg_attr(fast, inline(always))]
    pub fn boolean(&mut self, value: bool) {
        self.number(value.into(), 1);
    }

    /// Section 7.1.6.
    #[cfg_attr(fast, inline(always))]
    pub fn unsigned(&mut self, mut value: u64) {
        while value >= 0x80 {
            self.number(value & 0x7F | 0x80, 8);
            value >>= 7;
        }
        self.number(value, 8);
    }

    pub fn natural(&mut self, natural: &Natural) {
        let last = natural.groups().len() - 1;
        natural
            .groups()
            .enumerate()
            .for_each(|(index, group)| self.number(u64::from(group) | u64::from(index < last) << 7, 8));
    }

    /// Section 7.1.5, with a sign.
    #[cfg_attr(fast, inline(always))]
    pub fn integer(&mut self, value: i64) {
        self.boolean(value < 0);
        self.unsigned((value ^ value >> 63) as u64);
    }

    /// Appends the first `count` bits of `word`, which is zero after them, but for those that do not fill a byte.
    #[cfg_attr(fast, inline(always))]
    fn settle(&mut self, word: u64, count: u32) {
        self.bytes.put(word.to_be_bytes(), count as usize / 8);
        (self.held, self.count) = (word >> 1 >> (63 - count), count % 8);
    }

    #[cfg_attr(fast, inline(always))]
    fn held_at_top(&self) -> u64 {
        self.held << 1 << (63 - self.count)
    }

    /// Pads with zeros to a whole byte.
    pub fn align(&mut self) {
        self.settle(self.held_at_top(), self.count.next_multiple_of(8));
    }

    #[cfg_attr(fast, inline(always))]
    pub fn octets(&mut self, octets: &[u8]) {
        let (words, rest) = octets.as_chunks();
        for (out, &word) in self.bytes.lengthen(size_of_val(words)).as_chunks_mut().0.iter_mut().zip(words) {
            let word = u64::from_be_bytes(word);
            (*out, self.held) = ((self.held << 1 << (63 - self.count) | word >> self.count).to_be_bytes(), word);
        }
        let last = match octets.last_chunk() {
            Some(&last) => u64::from_be_bytes(last),
            None => rest.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)),
        };
        let bits = 8 * rest.len() as u32;
        self.settle(self.held_at_top() | last << 1 << (63 - bits) >> self.count, self.count + bits);
    }

    /// Section 7.1.10, with `bias` added to the length. Returns the number of characters.
    #[cfg_attr(fast, inline(always))]
    pub fn run(&mut self, run: Run<'_>, bias: u64) -> u64 {
        let (text, length) = (run.padded(), run.length());
        let Some(head) = text.head_without(|block| block) else { return self.string(run.text(), bias) };
        self.unsigned(length as u64 + bias);
        let (words, shift) = (head.as_chunks().0, self.count);
        let mut before = self.held;
        self.bytes.write(
            #[cfg_attr(fast, inline(always))]
            |room: &mut [u8; HEAD]| {
                for (out, &word) in room.as_chunks_mut().0.iter_mut().zip(words) {
                    let word = u64::from_be_bytes(word);
                    (*out, before) = ((before << 1 << (63 - shift) | word >> shift).to_be_bytes(), word);
                }
                length
            },
        );
        self.held = head.get(length.wrapping_sub(1)).map_or(self.held, |&last| last.into());
        length as u64
    }

    /// The same for any text.
    #[inline(never)]
    pub fn string(&mut self, text: &str, bias: u64) -> u64 {
        if !text.is_ascii() {
            return self.any_string(text, bias);
        }
        self.unsigned(text.len() as u64 + bias);
        self.octets(text.as_bytes());
        text.len() as u64
    }

    #[inline(never)]
    fn any_string(&mut self, text: &str, bias: u64) -> u64 {
        let (count, mut rest) = (text.chars().count() as u64, text.chars());
        self.unsigned(count + bias);
        loop {
            let plain = crate::io::scan::find(rest.as_str().as_bytes(), 0, |block| block);
            if plain >= 8 {
                self.octets(&rest.as_str().as_bytes()[..plain]);
                rest = rest.as_str()[plain..].chars();
            }
            let Some(first) = rest.next() else { return count };
            [first].into_iter().chain(rest.by_ref().take(7)).for_each(|character| self.unsigned(character.into()));
        }
    }

    /// Section 7.1.10.1. `set` has `size` characters.
    pub fn restricted(&mut self, text: &str, bias: u64, set: &str, size: u32) -> u64 {
        let (count, size) = (text.chars().count() as u64, u64::from(size));
        self.unsigned(count + bias);
        for character in text.chars() {
            let index = set.chars().position(|member| member == character);
            self.index(index.map_or(size, |index| index as u64), size + 1);
            if index.is_none() {
                self.unsigned(character.into());
            }
        }
        count
    }
}
