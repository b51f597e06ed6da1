//! Follows text that has its markup in it, to tell the model where values begin (spec/pack-model.md, Text).

use alloc::vec::Vec;

use super::contexts::{Earlier, Model};
use super::range::Coder;
use super::tables::hash;

#[derive(Clone, Copy, Default, PartialEq)]
enum Within {
    #[default]
    Text,
    /// Just after `<`.
    Bracket,
    StartName,
    Tag,
    Quotes(u8),
    /// An end tag, or anything else up to `>`.
    Other,
}

#[derive(Default)]
pub struct Follower {
    within: Within,
    /// The name of each open element, and the hash of that of its latest child.
    open: Vec<(Earlier, u32)>,
}

impl Follower {
    const DEEPEST: usize = 256;

    pub fn code(&mut self, model: &mut Model, byte: u8, coder: &mut impl Coder) -> u8 {
        let (before, last) = (model.current(), model.past[model.past.len() - 1]);
        let byte = model.code_value(byte, coder);
        let mut like = None;
        let (within, kind, detail) = match (self.within, byte) {
            (_, 0) => (Within::Text, 0, 0),
            (Within::Text, b'<') => (Within::Bracket, 1, self.open.last().map_or(0, |parent| parent.1)),
            (Within::Bracket, b'/') => {
                like = self.open.pop().map(|element| element.0);
                (Within::Other, 2, 0)
            }
            (Within::Bracket, b'!' | b'?') => (Within::Other, 3, 0),
            (Within::Bracket, _) => {
                self.within = Within::StartName;
                return byte;
            }
            (Within::StartName, ..=b' ' | b'/' | b'>') => {
                self.open.last_mut().into_iter().for_each(|parent| parent.1 = before.hash);
                if self.open.len() == Self::DEEPEST {
                    self.open.clear();
                }
                self.open.push((before, 0));
                if byte == b'>' { (Within::Text, 4, 0) } else { (Within::Tag, 5, 0) }
            }
            (Within::Tag, b'"' | b'\'') => (Within::Quotes(byte), 6, before.hash),
            (Within::Quotes(quote), _) if byte == quote => (Within::Tag, 7, model.column()),
            (Within::Tag, b'>') if last != b'/' => (Within::Text, 4, 0),
            (Within::Tag | Within::Other, b'>') => {
                if self.within == Within::Tag {
                    self.open.pop();
                }
                (Within::Text, 8, self.open.last().map_or(0, |parent| parent.1))
            }
            _ => return byte,
        };
        let element = self.open.last().filter(|_| !matches!(kind, 2 | 6)).map_or(0, |element| element.0.hash);
        // The low bits choose a mixer's weights, which must be learned in a short text.
        model.begin_value(hash(element, detail) >> 8 << 8 | kind, self.open.len() as u32, like);
        self.within = within;
        byte
    }
}
