//! The part of a document that a query can see, told from local names alone.
//!
//! It may keep more than is needed, never less, so a query gives the same answers on what is kept.

use alloc::string::String;
use alloc::vec::Vec;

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
    want: Want,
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
    #[inline(always)]
    pub fn is_dead(self) -> bool {
        self == Self::default()
    }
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
}

/// The numbers of the bits that are set.
#[inline(always)]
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
        self.steps.push(Step { target, local: local.map(Into::into), want: Want::Nothing, next: 0 });
        *parent.map_or(&mut self.root.steps, |parent| &mut self.steps[parent].next) |= bit;
        self.targets[target as usize] |= bit;
        self.deep |= if is_deep { bit } else { 0 };
        self.steps.len() - 1
    }

    pub fn want(&mut self, step: usize, want: Want) {
        self.steps[step].want = self.steps[step].want.max(want);
    }

    /// Wants what XPath calls the string-value of a step's nodes.
    pub fn want_string(&mut self, mut step: usize) {
        if self.steps[step].target == Target::Element {
            self.want(step, Want::Presence);
            step = self.add(Some(step), Target::Text, None, true);
        }
        self.want(step, Want::Value);
    }

    #[inline(always)]
    fn matching(&self, state: State, target: Target, local: &[u8]) -> impl Iterator<Item = &Step> {
        let steps = members(state.steps & self.targets[target as usize]).map(|step| &self.steps[step]);
        steps.filter(move |step| {
            step.local.as_ref().is_none_or(|name| crate::io::scan::same_bytes(name.as_bytes(), local))
        })
    }

    /// The state of a child element, and whether it is needed even if nothing in it is.
    #[inline(always)]
    pub fn enter(&self, parent: State, local: &[u8]) -> (State, bool) {
        let mut state = State { steps: parent.steps & self.deep, is_whole: parent.is_whole };
        // Without it, the texts on either side would be one.
        let mut is_needed = self.text(parent) != Want::Nothing;
        for step in self.matching(parent, Target::Element, local) {
            state = State { steps: state.steps | step.next, is_whole: state.is_whole || step.want == Want::Value };
            is_needed |= step.want != Want::Nothing;
        }
        (state, is_needed)
    }

    #[inline(always)]
    fn most(&self, state: State, target: Target, local: &[u8]) -> Want {
        let least = if state.is_whole { Want::Value } else { Want::Nothing };
        self.matching(state, target, local).fold(least, |most, step| most.max(step.want))
    }

    #[inline(always)]
    pub fn attribute(&self, element: State, local: &[u8]) -> Want {
        self.most(element, Target::Attribute, local)
    }

    #[inline(always)]
    pub fn wants_attributes(&self, element: State) -> bool {
        element.is_whole || element.steps & self.targets[Target::Attribute as usize] != 0
    }

    #[inline(always)]
    pub fn text(&self, element: State) -> Want {
        self.most(element, Target::Text, b"")
    }
}
