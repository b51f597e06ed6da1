//! Something for each name that a stream uses, which may be few of a large schema's.

use alloc::vec::Vec;

/// A sparse set: it is emptied in constant time, and its entries keep their memory for the next stream.
#[derive(Debug, Default)]
pub struct ByName<T> {
    /// By name, an index into `entries`. It counts only if the entry there agrees.
    places: Vec<u32>,
    entries: Vec<(u32, T)>,
    count: usize,
}

impl<T: Default> ByName<T> {
    #[cfg_attr(fast, inline(always))]
    pub fn clear(&mut self) {
        self.count = 0;
    }

    pub fn count(&self) -> usize {
        self.count
    }

    #[cfg_attr(fast, inline(always))]
    pub fn find(&self, name: u32) -> Option<usize> {
        let place = *self.places.get(name as usize)? as usize;
        (place < self.count && self.entries.get(place)?.0 == name).then_some(place)
    }

    #[cfg_attr(fast, inline(always))]
    pub fn get(&self, name: u32) -> Option<&T> {
        self.find(name).map(|place| &self.entries[place].1)
    }

    /// The place for `name`, counted in the order of first use. `renew` gets an entry that was not there.
    #[cfg_attr(fast, inline(always))]
    pub fn place(&mut self, name: u32, renew: impl FnOnce(&mut T)) -> usize {
        self.find(name).unwrap_or_else(|| {
            let place = self.add(name);
            renew(&mut self.entries[place].1);
            place
        })
    }

    #[inline(never)]
    fn add(&mut self, name: u32) -> usize {
        if self.places.len() <= name as usize {
            self.places.resize(name as usize + 1, 0);
        }
        if self.entries.len() == self.count {
            self.entries.push(Default::default());
        }
        (self.places[name as usize], self.entries[self.count].0) = (self.count as u32, name);
        self.count += 1;
        self.count - 1
    }

    #[cfg_attr(fast, inline(always))]
    pub fn at(&self, place: usize) -> Option<&T> {
        self.entries.get(place).map(|entry| &entry.1)
    }

    #[cfg_attr(fast, inline(always))]
    pub fn name_at(&self, place: usize) -> u32 {
        self.entries[place].0
    }
}

impl<T> core::ops::Index<usize> for ByName<T> {
    type Output = T;

    #[cfg_attr(fast, inline(always))]
    fn index(&self, place: usize) -> &T {
        &self.entries[place].1
    }
}

impl<T> core::ops::IndexMut<usize> for ByName<T> {
    #[cfg_attr(fast, inline(always))]
    fn index_mut(&mut self, place: usize) -> &mut T {
        &mut self.entries[place].1
    }
}
