//! The names of the open elements, for their end tags.

use alloc::vec::Vec;

use crate::error::Result;
use crate::event::Name;
use crate::io::scan;
use crate::limits::Limits;

#[derive(Debug, Default)]
pub struct OpenNames {
    /// The start of each name, and its length.
    heads: Vec<([u8; Name::HEAD], usize)>,
    /// The names that are longer than a head, whole.
    long: Vec<u8>,
}

impl OpenNames {
    pub fn clear(&mut self) {
        self.heads.clear();
        self.long.clear();
    }

    #[inline]
    pub fn depth(&self) -> usize {
        self.heads.len()
    }

    #[cfg_attr(fast, inline(always))]
    pub fn push(&mut self, name: &Name, limits: &Limits) -> Result<()> {
        if name.length() > Name::HEAD {
            limits.check_table(self.long.len() + name.length())?;
            self.long.extend_from_slice(name.qualified().as_bytes());
        }
        self.push_short(name);
        Ok(())
    }

    /// For a name that is no longer than its head.
    #[cfg_attr(fast, inline(always))]
    pub fn push_short(&mut self, name: &Name) {
        self.heads.push((*name.head(), name.length()));
    }

    #[inline]
    pub fn pop(&mut self) {
        if let Some((_, length)) = self.heads.pop()
            && length > Name::HEAD
        {
            self.long.truncate(self.long.len() - length);
        }
    }

    /// Outermost first.
    pub fn all(&self) -> impl Iterator<Item = &[u8]> {
        let mut long = &self.long[..];
        self.heads.iter().filter_map(move |(head, length)| head.get(..*length).or_else(|| long.split_off(..*length)))
    }

    pub fn innermost(&self) -> &[u8] {
        match self.heads.last() {
            Some((head, length)) => head.get(..*length).unwrap_or_else(|| &self.long[self.long.len() - length..]),
            None => &[],
        }
    }

    /// The length of the innermost name, if `padded` starts with it.
    #[cfg_attr(fast, inline(always))]
    pub fn match_innermost(&self, padded: &[u8]) -> Option<usize> {
        let &(ref head, length) = self.heads.last()?;
        let common = scan::common_prefix(head, padded.first_chunk()?);
        (common >= length || (common == Name::HEAD && padded.starts_with(self.innermost()))).then_some(length)
    }

    /// The head and length of the innermost name, if that is all of it.
    #[cfg_attr(fast, inline(always))]
    pub fn short_innermost(&self) -> Option<(&[u8; Name::HEAD], usize)> {
        self.heads.last().filter(|last| last.1 <= Name::HEAD).map(|last| (&last.0, last.1))
    }
}
