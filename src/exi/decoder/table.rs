//! The value partitions, as a decoder needs them: from identifiers to text (section 7.3.3).

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use crate::event::stored::Span;
use crate::exi::arena::{Arena, Place};
use crate::exi::by_name::ByName;
use crate::exi::settings::Settings;

#[derive(Debug, Default)]
pub struct Local {
    /// Identifiers below this have been taken away.
    retired: u64,
    values: VecDeque<Place>,
}

impl Local {
    /// How many identifiers it has given out.
    #[cfg_attr(fast, inline(always))]
    pub fn count(&self) -> u64 {
        self.retired + self.values.len() as u64
    }
}

#[derive(Debug)]
pub struct ValueTable {
    pub arena: Arena,
    global: Vec<Place>,
    /// For each global identifier, the place of its local partition. Kept only if values can be replaced.
    owners: Vec<u32>,
    locals: ByName<Local>,
}

impl ValueTable {
    pub fn new(settings: &Settings) -> Self {
        Self { arena: Arena::new(settings), global: Vec::new(), owners: Vec::new(), locals: ByName::default() }
    }

    #[inline]
    pub fn reset(&mut self) {
        self.arena.reset();
        self.global.clear();
        self.owners.clear();
        self.locals.clear();
    }

    #[cfg_attr(fast, inline(always))]
    pub fn size(&self) -> usize {
        self.arena.text.len() + 2 * size_of::<Place>() * self.global.len()
    }

    #[cfg_attr(fast, inline(always))]
    pub fn global_count(&self) -> u64 {
        self.global.len() as u64
    }

    #[cfg_attr(fast, inline(always))]
    pub fn global(&self, id: u64) -> Span {
        self.arena.span(self.global[id as usize])
    }

    #[cfg_attr(fast, inline(always))]
    pub fn local(&self, name: u32) -> Option<&Local> {
        self.locals.get(name)
    }

    #[cfg_attr(fast, inline(always))]
    pub fn in_local(&self, local: &Local, id: u64) -> Option<Span> {
        Some(self.arena.span(*local.values.get(usize::try_from(id.checked_sub(local.retired)?).ok()?)?))
    }

    /// Adds the text from `start` to the end of the arena.
    #[cfg_attr(fast, inline(always))]
    pub fn add(&mut self, name: u32, start: usize) {
        let (place, id) = self.arena.close(start);
        let owner = self.locals.place(name, |local| {
            local.retired = 0;
            local.values.clear();
        });
        self.locals[owner].values.push_back(place);
        if let Some(old) = self.global.get_mut(id) {
            self.arena.retire(core::mem::replace(old, place));
            let old_owner = &mut self.locals[core::mem::replace(&mut self.owners[id], owner as u32) as usize];
            old_owner.values.pop_front();
            old_owner.retired += 1;
        } else {
            self.global.push(place);
            self.owners.extend(self.arena.is_bounded().then_some(owner as u32));
        }
    }
}
