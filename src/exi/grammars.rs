//! Where a stream stands in its grammars, and what may come next (section 8).
//!
//! The schema's states and the built-in ones that learn look alike: a list of productions whose event codes have one
//! part, and a set of terminals whose codes have more.

use alloc::vec::Vec;

use super::by_name::ByName;
use super::schema::datatype::UNTYPED;
use super::schema::records::{COUNTED, NONE, Packed, Production, SAME};
use super::schema::terminal::{ATTRIBUTES, CONTENT, FIRST, Kind, STRICT_SHIFT};
use super::schema::{DOCUMENT, FRAGMENT, Schema, Tables};
use super::settings::Settings;
use crate::error::Result;
use crate::limits::Limits;

/// Marks a built-in state. Below it stand the place of its grammar, and a bit that is set after the start tag.
const LEARNING: u32 = 1 << 31;
/// What a grammar counts for against the limit, beside its productions.
const OVERHEAD: usize = 48;
/// Stands as the name in an undeclared production for text or an end tag.
const UNDECLARED: u32 = 1;

/// The bits that tell `count` things apart.
#[cfg_attr(fast, inline(always))]
pub fn width(count: u64) -> u32 {
    u64::BITS - count.saturating_sub(1).leading_zeros()
}

#[cfg_attr(fast, inline(always))]
fn first_width(declared: usize, undeclared: u32) -> u32 {
    width(declared as u64 + u64::from(undeclared != 0))
}

#[derive(Debug, Default)]
pub struct Learned {
    /// The latest has the event code 0.
    productions: Vec<Packed<3>>,
    undeclared: u32,
    /// Of the first part of an event code.
    pub width: u32,
    /// Where the productions for `Text` and `End` are. One that is missing is out of range.
    text: u32,
    end: u32,
    /// Which of `End`, `Text` and `Type` are among the productions: these are learned only once.
    known: u32,
}

/// What may come next.
#[derive(Clone, Copy)]
pub struct Choices<'a> {
    pub declared: &'a [Packed<3>],
    pub undeclared: u32,
    pub is_learning: bool,
    /// Of the first part of an event code.
    pub width: u32,
}

impl Choices<'_> {
    /// Turns an index into its event code, and back.
    #[cfg_attr(fast, inline(always))]
    pub fn flip(&self, index: usize) -> usize {
        if self.is_learning { self.declared.len().wrapping_sub(index).wrapping_sub(1) } else { index }
    }

    #[cfg_attr(fast, inline(always))]
    pub fn get(&self, index: usize) -> Option<Production> {
        self.declared.get(index).map(|&packed| packed.into())
    }

    pub fn iter(&self) -> impl Iterator<Item = Production> {
        self.declared.iter().map(|&packed| packed.into())
    }

    /// How many attributes may come with an untyped value under their own event codes (section 8.5.4.4.1).
    pub fn attribute_count(&self) -> usize {
        self.declared.partition_point(|&packed| Production::from(packed).kind() == Kind::Attribute)
    }
}

#[derive(Clone, Copy, Debug, Default)]
// With `state` in the middle, no load spans a field that has just been stored, which would stall.
#[repr(C)]
pub struct Frame {
    /// Of the element.
    pub name: u32,
    pub state: u32,
    /// How many counters belong to the elements around it.
    outer_counters: u32,
}

#[derive(Debug)]
pub struct Grammars {
    schema: Schema,
    /// Section 8.3: the terminals that the options leave, in built-in states and in the schema's.
    kept: u32,
    kept_in_schema: u32,
    shift: u32,
    /// By name plus one. Zero is for the built-in fragment grammar.
    learned: ByName<[Learned; 2]>,
    size: usize,
    pub top: Frame,
    stack: Vec<Frame>,
    counters: Vec<u32>,
}

impl Grammars {
    pub fn new(schema: Schema, settings: &Settings) -> Self {
        let preserve = settings.preserved();
        let pruned = [
            (preserve.prefixes, Kind::Namespace.bit()),
            (settings.self_contained, Kind::SelfContained.bit()),
            (preserve.dtd, Kind::Reference.bit() | Kind::Doctype.bit()),
            (preserve.comments || preserve.pis, Kind::Comment.bit()),
        ];
        let all = Kind::End.bit() | CONTENT | ATTRIBUTES | FIRST | Kind::Doctype.bit();
        let kept = pruned.iter().filter(|option| !option.0).fold(all, |kept, option| kept & !option.1);
        let (kept_in_schema, shift) =
            if settings.strict { (Kind::Type.bit() | Kind::Nil.bit(), 16 + STRICT_SHIFT) } else { (kept, 16) };
        let (learned, top, stack, counters) = Default::default();
        Self { schema, kept, kept_in_schema, shift, learned, size: 0, top, stack, counters }
    }

    #[inline]
    pub fn reset(&mut self, is_fragment: bool) {
        self.learned.clear();
        self.stack.clear();
        self.counters.clear();
        let state = match is_fragment {
            false => DOCUMENT,
            true if self.schema().is_informed => FRAGMENT,
            true => self.built_in_fragment(),
        };
        (self.top, self.size) = (Frame { state, name: 0, outer_counters: 0 }, 0);
    }

    #[cfg_attr(fast, inline(always))]
    fn schema(&self) -> &Tables {
        &self.schema.0
    }

    /// Section 8.4.2. It is the second state of a pair, so that content leads back to it.
    fn built_in_fragment(&mut self) -> u32 {
        let initial = [Kind::EndDocument, Kind::AnyElement].map(|kind| Production::new(kind, 0, 0, SAME));
        let undeclared = Kind::Comment.bit() & self.kept;
        LEARNING | (self.learned.place(0, |[_, state]| state.renew(&initial, undeclared)) as u32) << 1 | 1
    }

    /// The first state of the global grammar for an element, which may be a new built-in one (section 8.4.3).
    fn global(&mut self, name: u32) -> u32 {
        if let Some(local) = self.schema().locals.try_get(name).filter(|local| local.element != NONE) {
            return local.element;
        }
        let in_tag = Kind::End.bit() | Kind::AnyAttribute.bit() | Kind::Namespace.bit() | Kind::SelfContained.bit();
        let place = self.learned.place(name + 1, |[start_tag, content]| {
            self.size += OVERHEAD;
            start_tag.renew(&[], (in_tag | CONTENT) & self.kept);
            content.renew(&[Production::new(Kind::End, 0, 0, SAME)], CONTENT & self.kept);
        });
        LEARNING | (place as u32) << 1
    }

    /// Open elements.
    #[cfg_attr(fast, inline(always))]
    pub fn depth(&self) -> usize {
        self.stack.len()
    }

    #[cfg_attr(fast, inline(always))]
    pub fn is_learning(&self) -> bool {
        self.top.state & LEARNING != 0
    }

    #[cfg_attr(fast, inline(always))]
    pub fn choices(&self) -> Choices<'_> {
        if self.is_learning() { self.learned_choices(self.top.state) } else { self.schema_choices(self.top.state) }
    }

    /// The states of the built-in grammar that `state` is in, if it is in one: for the start tag, and for content.
    #[cfg_attr(fast, inline(always))]
    pub fn built_in(&self, state: u32) -> Option<&[Learned; 2]> {
        self.learned.at(((state ^ LEARNING) >> 1) as usize)
    }

    #[cfg_attr(fast, inline(always))]
    pub fn built_in_top(&self) -> Option<&Learned> {
        Some(&self.built_in(self.top.state)?[(self.top.state & 1) as usize])
    }

    /// Text or an element has come in a built-in state.
    #[cfg_attr(fast, inline(always))]
    pub fn pass_start_tag(&mut self) {
        self.top.state |= 1;
    }

    #[cfg_attr(fast, inline(always))]
    fn learned_choices(&self, state: u32) -> Choices<'_> {
        let Learned { productions, undeclared, width, .. } =
            &self.learned[((state & !LEARNING) >> 1) as usize][(state & 1) as usize];
        Choices { declared: productions, undeclared: *undeclared, is_learning: true, width: *width }
    }

    #[cfg_attr(fast, inline(always))]
    pub fn schema_choices(&self, state: u32) -> Choices<'_> {
        let state = self.schema().states.get(state);
        let (declared, undeclared) =
            (&self.schema().productions.0[state.productions()], state.shape >> self.shift & self.kept_in_schema);
        Choices { declared, undeclared, is_learning: false, width: first_width(declared.len(), undeclared) }
    }

    /// The production in `state` whose event code has one part, which `read` gives from its width, if that is not zero.
    #[cfg_attr(fast, inline(always))]
    pub fn decode(&self, state: u32, read: impl FnOnce(u32) -> Option<u64>) -> Option<Production> {
        if state & LEARNING != 0 {
            let choices = self.learned_choices(state);
            return choices.get(choices.flip(read(choices.width)? as usize));
        }
        let state = self.schema().states.try_get(state)?;
        let (count, has_more) = (state.shape & 0xFFFF, state.shape >> self.shift & self.kept_in_schema != 0);
        let code = read(((count + u32::from(has_more)).wrapping_sub(1) as u16).checked_ilog2()? + 1)? as u32;
        self.schema().productions.try_get(state.first + code).filter(|_| code < count)
    }

    /// The production for a terminal whose event code has more than one part.
    pub fn undeclared(&self, kind: Kind) -> Production {
        let next = match self.top.state {
            _ if kind.is_part_of_tag() => SAME,
            state if self.is_learning() => state | 1,
            state => self.schema().states.get(state).content,
        };
        Production::new(kind, UNDECLARED, UNTYPED, next)
    }

    #[cfg_attr(fast, inline(always))]
    pub fn advance(&mut self, next: u32) {
        if next & COUNTED == 0 {
            self.top.state = next;
        } else if next != SAME {
            self.count(next & !COUNTED);
        }
    }

    #[inline(never)]
    fn count(&mut self, counter: u32) {
        let (counter, outer) = (self.schema().counters.get(counter), self.top.outer_counters as usize);
        self.counters.resize(outer + counter.kept as usize, 1);
        self.top.state = match self.counters[outer..].last_mut().filter(|_| counter.max != 0) {
            None => counter.within,
            Some(count) => {
                // The greatest number stands for `unbounded`, and is never reached.
                *count = (*count + 1).min(u32::MAX - 1);
                match *count {
                    count if count >= counter.max => counter.full,
                    count if count < counter.min => counter.below,
                    _ => counter.within,
                }
            }
        };
        self.counters.resize(outer + counter.total as usize, 1);
    }

    /// Adds a production to the current state, if that is a built-in one.
    fn learn(&mut self, production: Production, once: u32, limits: &Limits) -> Result<()> {
        if self.is_learning() {
            let state = self.top.state & !LEARNING;
            let learned = &mut self.learned[(state >> 1) as usize][(state & 1) as usize];
            if learned.known & once == 0 {
                learned.known |= once;
                learned.add(production);
                learned.width = first_width(learned.productions.len(), learned.undeclared);
                self.size += size_of::<Production>();
            }
        }
        limits.check_table(self.size)
    }

    /// Takes a production for one element.
    #[cfg_attr(fast, inline(always))]
    pub fn enter(&mut self, production: Production) {
        let mut state = production.next;
        if state & COUNTED != 0 {
            self.advance(production.next);
            state = self.top.state;
        }
        self.stack.push(Frame { state, ..self.top });
        self.top =
            Frame { state: production.target, name: production.name(), outer_counters: self.counters.len() as u32 };
    }

    /// Takes any production for the element `name`.
    pub fn start(&mut self, mut production: Production, name: u32, limits: &Limits) -> Result<()> {
        if production.kind() != Kind::Element {
            production = Production::new(Kind::Element, name, self.global(name), production.next);
            self.learn(production, 0, limits)?;
        }
        self.enter(production);
        Ok(())
    }

    /// Ends the element, if there is one.
    #[cfg_attr(fast, inline(always))]
    pub fn leave(&mut self) {
        self.counters.truncate(self.top.outer_counters as usize);
        self.top = self.stack.pop().unwrap_or(self.top);
    }

    /// Takes a production for text or an end tag. For the latter, [`leave`](Self::leave) follows.
    #[inline]
    pub fn content(&mut self, production: Production, limits: &Limits) -> Result<()> {
        if production.name() == UNDECLARED {
            self.learn(
                Production { terminal: production.kind().of(0), ..production },
                production.kind().bit(),
                limits,
            )?;
        }
        self.advance(production.next);
        Ok(())
    }

    /// The datatype that `production` gives to the attribute `name` (section 8.5.4.1.3.2).
    #[inline]
    pub fn attribute_type(&self, production: Production, name: Option<u32>) -> u32 {
        match production.kind() {
            Kind::Attribute => production.target,
            Kind::AnyAttribute | Kind::AttributeIn if !self.is_learning() => {
                let global = name.and_then(|name| self.schema().locals.try_get(name)).map(|local| local.attribute);
                global.filter(|&datatype| datatype != NONE).unwrap_or(UNTYPED)
            }
            _ => UNTYPED,
        }
    }

    /// Takes a production for the attribute `name`.
    #[inline]
    pub fn attribute(&mut self, production: Production, name: u32, limits: &Limits) -> Result<()> {
        if production.kind() == Kind::AnyAttribute {
            let once = if name == self.schema().xsi_type { Kind::Type.bit() } else { 0 };
            self.learn(Production::new(Kind::Attribute, name, UNTYPED, SAME), once, limits)?;
        }
        self.advance(production.next);
        Ok(())
    }

    /// Follows `xsi:type`, if the schema has a type of that name.
    pub fn cast(&mut self, name: Option<u32>) {
        let state = name.and_then(|name| self.schema().locals.try_get(name)).map(|local| local.type_state);
        self.top.state = state.filter(|&state| state != NONE).unwrap_or(self.top.state);
    }

    /// Follows `xsi:nil="true"`.
    pub fn nil(&mut self) {
        self.top.state = self.schema().states.try_get(self.top.state).map_or(self.top.state, |state| state.empty);
    }
}

impl Learned {
    fn add(&mut self, production: Production) {
        match production.kind() {
            Kind::Text => self.text = self.productions.len() as u32,
            Kind::End => self.end = self.productions.len() as u32,
            _ => {}
        }
        self.productions.push(production.into());
    }

    /// Turns an index into its event code, and back.
    #[cfg_attr(fast, inline(always))]
    pub fn flip(&self, index: u32) -> Option<u32> {
        (self.productions.len() as u32).checked_sub(index)?.checked_sub(1)
    }

    #[cfg_attr(fast, inline(always))]
    pub fn get(&self, index: u32) -> Option<Production> {
        self.productions.get(index as usize).map(|&packed| packed.into())
    }

    #[cfg_attr(fast, inline(always))]
    pub fn decode(&self, code: u64) -> Option<Production> {
        self.get((self.productions.len() as u32).wrapping_sub(code as u32).wrapping_sub(1))
    }

    #[cfg_attr(fast, inline(always))]
    pub fn text_code(&self) -> Option<u32> {
        self.flip(self.text)
    }

    #[cfg_attr(fast, inline(always))]
    pub fn end_code(&self) -> Option<u32> {
        self.flip(self.end)
    }
    fn renew(&mut self, initial: &[Production], undeclared: u32) {
        self.productions.clear();
        (self.text, self.end) = (NONE, NONE);
        initial.iter().for_each(|&production| self.add(production));
        (self.undeclared, self.known, self.width) = (undeclared, 0, first_width(initial.len(), undeclared));
    }
}
