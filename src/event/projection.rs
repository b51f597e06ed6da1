//! The part of a document that a query can see, told from local names alone.
//!
//! It may keep more than is needed, never less, so a query gives the same answers on what is kept.

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

use crate::io::scan::same_bytes;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Element,
    Attribute,
    Text,
}

/// How much of a node is looked at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Want {
    Nothing,
    /// That it is there.
    Presence,
    /// Its value; for an element, all that is in it.
    Value,
}

/// A set of steps, a bit for each.
type Steps = u128;

#[derive(Clone, Debug)]
struct Step {
    target: Target,
    local: Option<String>,
    next: Steps,
}

/// The steps that the children and attributes of an element may match.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct State {
    steps: Steps,
    /// Everything is wanted, comments too.
    pub is_whole: bool,
}

impl State {
    #[cfg_attr(fast, inline(always))]
    pub fn is_dead(self) -> bool {
        self == Self::default()
    }
}

pub trait Test: core::fmt::Debug + Send + Sync {
    fn passes(&self, value: &str) -> bool;
}

/// An element that matches `step` is of no use unless a node of `operand` in it passes `test`.
#[derive(Clone, Debug)]
pub struct Filter {
    /// The steps up to it are the path that leads to it.
    pub step: usize,
    /// A child, an attribute, or `step` itself.
    pub operand: usize,
    pub test: Arc<dyn Test>,
}

/// What an element has to do with the filter.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sifting {
    /// It matters only if it passes.
    pub is_filtered: bool,
    /// The test applies to its text.
    pub is_tested: bool,
    /// It may be or hold another candidate, so an element around it must stay.
    pub leads_to_others: bool,
}

/// All the paths of a query, as a tree of steps.
#[derive(Clone, Debug, Default)]
pub struct Projection {
    steps: Vec<Step>,
    /// Of the document.
    pub root: State,
    /// The steps that match at any depth.
    deep: Steps,
    /// The steps of each target.
    targets: [Steps; 3],
    /// The steps whose presence is wanted, and those whose value is too.
    wanted: [Steps; 2],
    pub has_predicates: bool,
    pub filter: Option<Filter>,
}

/// The numbers of the bits that are set.
#[cfg_attr(fast, inline(always))]
pub fn members(mut set: u128) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || (set != 0).then(|| (set.trailing_zeros() as usize, set &= set - 1).0))
}

impl Projection {
    /// Adds a step after `parent`, or from the document, and returns it.
    pub fn add(&mut self, parent: Option<usize>, target: Target, local: Option<&str>, is_deep: bool) -> usize {
        let siblings = parent.map_or(self.root.steps, |parent| self.steps[parent].next);
        let alike = siblings & self.targets[target as usize] & if is_deep { self.deep } else { !self.deep };
        if let Some(same) = members(alike).find(|&step| self.steps[step].local.as_deref() == local) {
            return same;
        } else if self.steps.len() == Steps::BITS as usize {
            self.root.is_whole = true;
            return 0;
        }
        let bit = 1 << self.steps.len();
        self.steps.push(Step { target, local: local.map(Into::into), next: 0 });
        *parent.map_or(&mut self.root.steps, |parent| &mut self.steps[parent].next) |= bit;
        self.targets[target as usize] |= bit;
        self.deep |= if is_deep { bit } else { 0 };
        self.steps.len() - 1
    }

    pub fn want(&mut self, step: usize, want: Want) {
        self.wanted[..want as usize].iter_mut().for_each(|steps| *steps |= 1 << step);
    }

    /// Wants what XPath calls the string-value of a step's nodes.
    pub fn want_string(&mut self, mut step: usize) {
        if self.steps[step].target == Target::Element {
            self.want(step, Want::Presence);
            step = self.add(Some(step), Target::Text, None, true);
        }
        self.want(step, Want::Value);
    }

    #[cfg_attr(fast, inline(always))]
    fn matching(&self, state: State, target: Target, local: &[u8]) -> Steps {
        let mut matching = state.steps & self.targets[target as usize];
        for step in members(matching) {
            if self.steps[step].local.as_ref().is_some_and(|name| !same_bytes(name.as_bytes(), local)) {
                matching &= !(1 << step);
            }
        }
        matching
    }

    /// The state of a child element, and whether it is needed even if nothing in it is.
    #[cfg_attr(fast, inline(always))]
    pub fn enter(&self, parent: State, local: &[u8]) -> (State, bool) {
        let matching = self.matching(parent, Target::Element, local);
        let (want, mut steps) = (self.most(parent, matching), parent.steps & self.deep);
        for step in members(matching) {
            steps |= self.steps[step].next;
        }
        // Without it, the texts on either side would be one.
        (State { steps, is_whole: want == Want::Value }, want != Want::Nothing || self.text(parent) != Want::Nothing)
    }

    #[cfg_attr(fast, inline(always))]
    fn most(&self, state: State, steps: Steps) -> Want {
        if state.is_whole || steps & self.wanted[1] != 0 {
            Want::Value
        } else if steps & self.wanted[0] != 0 {
            Want::Presence
        } else {
            Want::Nothing
        }
    }

    #[cfg_attr(fast, inline(always))]
    pub fn attribute(&self, element: State, local: &[u8]) -> Want {
        self.most(element, self.matching(element, Target::Attribute, local))
    }

    #[cfg_attr(fast, inline(always))]
    pub fn wants_attributes(&self, element: State) -> bool {
        element.is_whole || element.steps & self.targets[Target::Attribute as usize] != 0
    }

    #[cfg_attr(fast, inline(always))]
    pub fn text(&self, element: State) -> Want {
        self.most(element, element.steps & self.targets[Target::Text as usize])
    }

    pub fn sifting(&self, parent: State, local: &[u8]) -> Sifting {
        let Some(Filter { step, operand, .. }) = self.filter else { return Sifting::default() };
        let (matching, path) =
            (self.matching(parent, Target::Element, local), Steps::MAX >> (Steps::BITS as usize - 1 - step));
        let is_filtered = matching == 1 << step && parent.steps & !path == 0 && !parent.is_whole;
        Sifting {
            is_filtered,
            is_tested: matching >> operand & 1 == 1,
            leads_to_others: !is_filtered && matching & path != 0,
        }
    }

    pub fn tests_attribute(&self, element: State, local: &[u8]) -> bool {
        self.filter
            .as_ref()
            .is_some_and(|filter| self.matching(element, Target::Attribute, local) >> filter.operand & 1 == 1)
    }

    #[cfg_attr(fast, inline(always))]
    pub fn passes(&self, value: &str) -> bool {
        self.filter.as_ref().is_none_or(|filter| filter.test.passes(value))
    }
}
