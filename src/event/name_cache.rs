//! What an encoder has worked out about a name, found again by the name's identity.

use alloc::vec::Vec;

use super::Name;

/// A direct-mapped cache: a lookup is one array index, and a collision only costs the work again.
#[derive(Debug, Default)]
pub struct NameCache<T> {
    slots: Vec<(usize, T)>,
}

impl<T: Copy + Default> NameCache<T> {
    const FEWEST_SLOTS: usize = 32;
    const MOST_SLOTS: usize = 4096;

    #[cfg_attr(fast, inline(always))]
    pub fn get(&self, name: &Name) -> Option<T> {
        let &(id, value) = self.slots.get(name.id() & self.slots.len().wrapping_sub(1))?;
        (id == name.id()).then_some(value)
    }

    pub fn insert(&mut self, name: &Name, value: T) {
        if name.id() == Name::NO_ID {
            return;
        }
        let slot = self.slots.get(name.id() & self.slots.len().wrapping_sub(1));
        // A name that finds a newer one in its place has come back. An older one may be of a message that is over.
        if slot.is_none_or(|slot| slot.0 > name.id()) && self.slots.len() < Self::MOST_SLOTS {
            self.grow();
        }
        let index = name.id() & (self.slots.len() - 1);
        self.slots[index] = (name.id(), value);
    }

    fn grow(&mut self) {
        let old = self.slots.len();
        self.slots.resize((old * 2).max(Self::FEWEST_SLOTS), Default::default());
        for index in 0..old {
            if self.slots[index].0 & old != 0 {
                self.slots.swap(index, index + old);
            }
        }
    }

    pub fn clear(&mut self) {
        self.slots.fill(Default::default());
    }
}
