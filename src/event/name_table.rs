//! Turns the spelling of a name into a [`Name`], checking and allocating only the first time it is seen.

use alloc::vec::Vec;

use super::Name;
use super::scope::Scope;
use crate::error::{ErrorKind, Quoted, Result, error};
use crate::io::padded;
use crate::io::scan::{self, same_text};
use crate::limits::Limits;

/// Slots tried for one name. After that it takes one of them over, so colliding names cost a constant each.
const PROBES: usize = 8;
/// The table starts afresh at either size, so that endless new names take bounded memory.
const MOST_NAMES: usize = 16 << 10;
const MOST_BYTES: usize = 2 << 20;

/// An attribute without a prefix is in no namespace; an element is in the default one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Element,
    Attribute,
}

#[derive(Debug)]
struct Entry {
    name: Name,
    /// The role, and the version of the scope in which the prefix last stood for this namespace.
    stamp: u64,
    /// By role, the name that followed this one last time.
    successors: [u32; 2],
}

/// XML text: room for a name that [`Name::HEAD`] holds, and for what follows it.
pub type Ahead = [u8; Name::HEAD + 4];

#[cfg_attr(fast, inline(always))]
fn stamp(role: Role, scope: &Scope) -> u64 {
    scope.version() << 1 | role as u64
}

#[derive(Debug, Default)]
pub struct NameTable {
    entries: Vec<Entry>,
    /// Indexes into `entries`, by hash. Empty slots hold an index that is out of range.
    slots: Vec<u32>,
    /// Leaves as many of a hash's top bits as `slots` needs.
    shift: u32,
    bytes: usize,
    /// Counts how often the table has started afresh.
    pub generation: u64,
}

/// A qualified name, and its first bytes as a block. What follows the name in the block does not matter.
#[derive(Clone, Copy)]
pub struct Spelling<'a> {
    bytes: &'a [u8],
    head: &'a [u8; Name::HEAD],
}

/// The start of a name, then zeros. It holds all of a name that is shorter than [`Name::HEAD`].
#[derive(Clone, Copy)]
struct Key([u64; 4]);

impl Key {
    #[cfg_attr(fast, inline(always))]
    fn words(head: &[u8; Name::HEAD]) -> [u64; 4] {
        let (words, word) = (head.as_chunks().0, u64::from_le_bytes);
        [word(words[0]), word(words[1]), word(words[2]), word(words[3])]
    }

    #[cfg_attr(fast, inline(always))]
    fn new(head: &[u8; Name::HEAD], length: usize) -> Self {
        Self(padded::words(head, length))
    }

    #[cfg_attr(fast, inline(always))]
    fn hash(self, seed: u64) -> u64 {
        let [a, b, c, d] = self.0;
        (a ^ c.rotate_left(29) ^ seed).wrapping_mul(0x9E37_79B9_7F4A_7C15)
            ^ (b ^ d.rotate_left(29)).wrapping_mul(0xD6E8_FEB8_6659_FD93)
    }

    #[cfg_attr(fast, inline(always))]
    fn starts(self, name: &Name) -> bool {
        let ([a, b, c, d], head) = (self.0, Self::words(name.head()));
        (a ^ head[0]) | (b ^ head[1]) | (c ^ head[2]) | (d ^ head[3]) == 0
    }
}

impl<'a> Spelling<'a> {
    /// The name at `start..end` in a text that is padded with at least [`Name::HEAD`] bytes.
    #[cfg_attr(fast, inline(always))]
    pub fn within(padded: &'a [u8], start: usize, end: usize) -> Self {
        let head = padded[start..].first_chunk().unwrap_or(&[0; Name::HEAD]);
        Self { bytes: &padded[start..end], head }
    }

    /// A name that has no padding after it, with its head copied into `head`.
    #[inline]
    pub fn copied(name: &'a str, head: &'a mut [u8; Name::HEAD]) -> Self {
        let length = name.len().min(Name::HEAD);
        head[..length].copy_from_slice(&name.as_bytes()[..length]);
        Self { bytes: name.as_bytes(), head }
    }

    fn key_and_hash(self, role: Role) -> (Key, u64) {
        let key = Key::new(self.head, self.bytes.len());
        let mix = |seed: u64, word: &[u8; 8]| {
            (seed.rotate_left(23) ^ u64::from_le_bytes(*word)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        };
        let tail = self.bytes.get(Name::HEAD - 7..).unwrap_or_default();
        (key, key.hash(tail.as_rchunks().1.iter().fold(role as u64, mix)))
    }
}

impl NameTable {
    #[inline]
    pub fn get(&self, index: u32) -> &Name {
        &self.entries[index as usize].name
    }

    /// Call between tags: it may end the validity of every index.
    #[inline]
    pub fn trim(&mut self, limits: &Limits) {
        if self.entries.len() >= MOST_NAMES || self.bytes >= MOST_BYTES.min(limits.max_table_size / 2) {
            self.entries.clear();
            self.slots.clear();
            (self.bytes, self.generation) = (0, self.generation + 1);
        }
    }

    /// The name whose spelling is the first `length` bytes of `head`, if it is at hand.
    /// Those bytes may be anything but NULs: only a legal name is found.
    #[cfg_attr(fast, inline(always))]
    pub fn recall(&self, head: &[u8; Name::HEAD], length: usize, role: Role, scope: &Scope) -> Option<(u32, &Name)> {
        if length >= Name::HEAD {
            return None;
        }
        let key = Key::new(head, length);
        let first = key.hash(role as u64).wrapping_shr(self.shift) as usize;
        for slot in [first, first + 1] {
            let index = *self.slots.get(slot)?;
            let entry = self.entries.get(index as usize)?;
            if entry.stamp == stamp(role, scope) && key.starts(&entry.name) {
                return Some((index, &entry.name));
            }
        }
        None
    }

    /// The name that `text` starts with, if it is at hand. Documents repeat themselves, so the name that followed
    /// `previous` last time is tried first, which spares finding its end and hashing it.
    #[cfg_attr(fast, inline(always))]
    pub fn read(&mut self, text: &Ahead, previous: u32, role: Role, scope: &Scope) -> Option<(u32, &Name)> {
        let (head, mut index) = (text.first_chunk()?, self.entries.get(previous as usize)?.successors[role as usize]);
        let entry = self.entries.get(index as usize)?;
        let length = scan::common_prefix(head, entry.name.head());
        let is_whole = |length: usize| match role {
            Role::Element => matches!(text[length], b'>' | b' ' | b'/'),
            Role::Attribute => text[length] == b'=',
        };
        let expected = entry.name.length();
        if length != expected || expected > Name::HEAD || !is_whole(expected) || entry.stamp != stamp(role, scope) {
            let ends = scan::marks(head, |block| match role {
                Role::Element => scan::at_most(block, b' ') | scan::is(block, b'/') | scan::is(block, b'>'),
                Role::Attribute => scan::is(block, b'='),
            });
            index = self.recall(head, ends.trailing_zeros() as usize, role, scope)?.0;
            self.entries[previous as usize].successors[role as usize] = index;
        }
        Some((index, self.get(index)))
    }

    /// The index of the name that `spelling` stands for in `scope`.
    #[cfg_attr(fast, inline(always))]
    pub fn intern(&mut self, spelling: Spelling<'_>, role: Role, scope: &Scope, limits: &Limits) -> Result<u32> {
        match self.recall(spelling.head, spelling.bytes.len(), role, scope) {
            Some((index, _)) => Ok(index),
            None => self.search(spelling, role, scope, limits),
        }
    }

    #[inline(never)]
    fn search(&mut self, spelling: Spelling<'_>, role: Role, scope: &Scope, limits: &Limits) -> Result<u32> {
        let ((key, hash), wanted) = (spelling.key_and_hash(role), stamp(role, scope));
        for &index in self.slots.iter().skip(hash.wrapping_shr(self.shift) as usize).take(PROBES) {
            let Some(Entry { name, stamp, .. }) = self.entries.get_mut(index as usize) else { break };
            if *stamp & 1 == wanted & 1
                && key.starts(name)
                && (spelling.bytes.len() < Name::HEAD || name.qualified().as_bytes() == spelling.bytes)
                && (*stamp == wanted
                    || resolve(name.prefix(), role, scope).is_some_and(|uri| same_text(uri, name.namespace())))
            {
                *stamp = wanted;
                return Ok(index);
            }
        }
        self.add(spelling, role, scope, limits)
    }

    #[cold]
    fn add(&mut self, spelling: Spelling<'_>, role: Role, scope: &Scope, limits: &Limits) -> Result<u32> {
        limits.check_name(spelling.bytes.len())?;
        let qualified = core::str::from_utf8(spelling.bytes).unwrap_or_default();
        let prefix = qualified.split_once(':').map_or("", |(prefix, _)| prefix);
        let namespace = match resolve(prefix, role, scope) {
            Some(namespace) => namespace,
            None if !super::chars::is_qname(qualified) => "",
            None => return Err(error!(Malformed, "the prefix of {} is not declared", Quoted(qualified))),
        };
        let name = Name::checked(namespace, qualified, ErrorKind::Malformed)?;
        self.bytes += qualified.len() + namespace.len();
        limits.check_table(self.bytes)?;
        self.entries.push(Entry { name, stamp: stamp(role, scope), successors: [0; 2] });
        // Sparse, so that nearly every name is in the first slot tried.
        let wanted = (self.entries.len() * 8).next_power_of_two().max(256);
        let first_new = if wanted + PROBES > self.slots.len() {
            self.slots.clear();
            self.slots.resize(wanted + PROBES, u32::MAX);
            self.shift = u64::BITS - wanted.ilog2();
            0
        } else {
            self.entries.len() - 1
        };
        (first_new..self.entries.len()).for_each(|index| self.place(index));
        Ok(self.entries.len() as u32 - 1)
    }

    fn place(&mut self, index: usize) {
        let Entry { name, stamp, .. } = &self.entries[index];
        let role = if stamp & 1 == Role::Element as u64 { Role::Element } else { Role::Attribute };
        let (_, hash) = Spelling { bytes: name.qualified().as_bytes(), head: name.head() }.key_and_hash(role);
        let slots = &mut self.slots[(hash >> self.shift) as usize..][..PROBES];
        slots[slots.iter().position(|&slot| slot == u32::MAX).unwrap_or(index % PROBES)] = index as u32;
    }
}

fn resolve<'a>(prefix: &str, role: Role, scope: &'a Scope) -> Option<&'a str> {
    if prefix.is_empty() && role == Role::Attribute { Some("") } else { scope.resolve(prefix) }
}
