//! Turns the spelling of a name into a [`Name`], checking and allocating only the first time it is seen.

use alloc::vec::Vec;

use super::Name;
use super::scope::Scope;
use crate::error::{ErrorKind, Quoted, Result, error};
use crate::io::scan;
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
    role: Role,
    /// The version of the scope in which the prefix last stood for this namespace.
    valid_in: u64,
}

#[derive(Debug, Default)]
pub struct NameTable {
    entries: Vec<Entry>,
    /// Indexes into `entries`, by hash. Empty slots hold an index that is out of range.
    slots: Vec<u32>,
    bytes: usize,
}

/// A qualified name, and its first bytes as a block. What follows the name in the block does not matter.
#[derive(Clone, Copy)]
pub struct Spelling<'a> {
    pub bytes: &'a [u8],
    pub head: &'a [u8; Name::HEAD],
}

impl<'a> Spelling<'a> {
    /// The name at `start..end` in a text that is padded with at least [`Name::HEAD`] bytes.
    #[inline(always)]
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

    #[inline(always)]
    pub fn matches(self, name: &Name) -> bool {
        let common = scan::common_prefix(self.head, name.head());
        name.length() == self.bytes.len()
            && (common >= self.bytes.len() || (common == Name::HEAD && name.qualified().as_bytes() == self.bytes))
    }

    #[inline(always)]
    fn hash(self, role: Role) -> usize {
        let length = self.bytes.len();
        let word = |at: usize| self.head[at..].first_chunk().map_or(0, |word| u64::from_le_bytes(*word));
        let first = word(0) & (u64::MAX >> (64 - 8 * length.clamp(1, 8)));
        let mut hash = (first ^ (2 * length + role as usize) as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        if length > 16 {
            for chunk in self.bytes[8..].as_chunks().0 {
                hash = (hash.rotate_left(26) ^ u64::from_le_bytes(*chunk)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
            }
        }
        // The last eight bytes, without a branch on whether there are eight.
        let last = if length > Name::HEAD {
            self.bytes.last_chunk().map_or(0, |word| u64::from_le_bytes(*word))
        } else {
            word(length.saturating_sub(8)) & u64::from(length > 8).wrapping_neg()
        };
        ((hash.rotate_left(26) ^ last).wrapping_mul(0xD6E8_FEB8_6659_FD93) >> 48) as usize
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
            self.bytes = 0;
        }
    }

    /// The index of the name that `spelling` stands for in `scope`.
    #[inline(always)]
    pub fn intern(&mut self, spelling: Spelling<'_>, role: Role, scope: &Scope, limits: &Limits) -> Result<u32> {
        let hash = spelling.hash(role);
        if let Some(&index) = self.slots.get(hash & self.slots.len().wrapping_sub(1))
            && let Some(entry) = self.entries.get(index as usize)
            && entry.valid_in == scope.version()
            && entry.role == role
            && spelling.matches(&entry.name)
        {
            return Ok(index);
        }
        self.search(spelling, hash, role, scope, limits)
    }

    #[inline(never)]
    fn search(
        &mut self,
        spelling: Spelling<'_>,
        hash: usize,
        role: Role,
        scope: &Scope,
        limits: &Limits,
    ) -> Result<u32> {
        for probe in hash..hash + PROBES {
            let Some(&index) = self.slots.get(probe & self.slots.len().wrapping_sub(1)) else { break };
            let Some(entry) = self.entries.get_mut(index as usize) else { break };
            if entry.role == role
                && spelling.matches(&entry.name)
                && (entry.valid_in == scope.version()
                    || resolve(entry.name.prefix(), role, scope) == Some(entry.name.namespace()))
            {
                entry.valid_in = scope.version();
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
        self.entries.push(Entry { name, role, valid_in: scope.version() });
        // Sparse, so that nearly every name is in the first slot tried; but no larger than the hash can reach.
        let wanted = (self.entries.len() * 8).next_power_of_two().clamp(256, 1 << 16);
        let first_new = if wanted > self.slots.len() {
            self.slots.clear();
            self.slots.resize(wanted, u32::MAX);
            0
        } else {
            self.entries.len() - 1
        };
        (first_new..self.entries.len()).for_each(|index| self.place(index));
        Ok(self.entries.len() as u32 - 1)
    }

    fn place(&mut self, index: usize) {
        let Entry { name, role, .. } = &self.entries[index];
        let hash = Spelling { bytes: name.qualified().as_bytes(), head: name.head() }.hash(*role);
        let mask = self.slots.len() - 1;
        let probe = (hash..hash + PROBES).find(|probe| self.slots[probe & mask] == u32::MAX);
        self.slots[probe.unwrap_or(hash + index % PROBES) & mask] = index as u32;
    }
}

fn resolve<'a>(prefix: &str, role: Role, scope: &'a Scope) -> Option<&'a str> {
    if prefix.is_empty() && role == Role::Attribute { Some("") } else { scope.resolve(prefix) }
}
