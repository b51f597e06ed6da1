//! Short cuts for a bit-packed stream, in the built-in grammars once they have learned what comes (section 8.4.3).
//!
//! They change nothing when they give up.

use super::body::{Body, Declared};
use crate::error::Result;
use crate::event::lane::Next;
use crate::event::run::Run;
use crate::event::{Element, Name};
use crate::exi::schema::datatype::UNTYPED;
use crate::exi::schema::records::Production;
use crate::exi::schema::terminal::Kind;

/// Codes that follow one another, and how many bits they take. So many fit one write.
type Bits = (u64, u32);
const MOST_BITS: u32 = 56;

#[cfg_attr(fast, inline(always))]
fn joined((first, width): Bits, (second, more): Bits) -> Bits {
    (first << more | second, width + more)
}

impl Body {
    /// The production for a name that has come in this state before, and its event code with the prefix.
    #[cfg_attr(fast, inline(always))]
    fn learned_name(&mut self, kind: Kind, name: &Name) -> Option<(Production, Bits)> {
        let known = self.recall(name).filter(|_| self.has_usual_learning)?;
        let Declared { production, code, width } = self.find_learned(kind.of(known.name))?;
        Some((production, joined((code.into(), width), self.prefix_code(known)))).filter(|found| found.1.1 <= MOST_BITS)
    }

    /// Writes the event code, and returns the number of the name.
    #[cfg_attr(fast, inline(always))]
    pub fn learned_attribute(&mut self, name: &Name) -> Option<u32> {
        let (production, (code, width)) = self.learned_name(Kind::Attribute, name)?;
        self.writer.bits(code, width);
        Some(production.name())
    }

    /// All but the attributes.
    #[cfg_attr(fast, inline(always))]
    pub fn learned_start(&mut self, element: &Element<'_>) -> Option<()> {
        let is_plain = !self.pending.is_any && element.namespaces().len() == 0;
        (is_plain && (!self.settings.preserved().prefixes || self.has_declared_attributes(element))).then_some(())?;
        let (production, (code, width)) = self.learned_name(Kind::Element, element.name())?;
        self.writer.bits(code, width);
        self.now.grammars.enter(production);
        (self.depth, self.pending.after_sibling, self.pending.after_text) = (self.depth + 1, false, false);
        Some(())
    }

    #[cfg_attr(fast, inline(always))]
    pub fn learned_end(&mut self) -> Option<()> {
        let state = self.now.grammars.built_in_top().filter(|_| self.has_usual_learning && !self.pending.is_any)?;
        self.writer.bits(state.end_code()?.into(), state.width);
        self.close_element();
        Some(())
    }

    /// Returns whether it could do without the general way.
    #[cfg_attr(fast, inline(always))]
    pub fn run(&mut self, run: Run<'_>, next: Next) -> Result<bool> {
        if self.pending.is_any || next == Next::Unknown || run.length() > self.limits.value_length() {
            return Ok(false);
        }
        let state = self.now.grammars.built_in_top().filter(|_| self.has_usual_learning);
        let text = state.and_then(|state| Some((state.text_code()?, state.width)));
        let Some((code, width)) =
            text.filter(|_| !((self.policy.tidies_space || self.settings.strict) && run.is_space()))
        else {
            // The short cuts for a schema's values, and the errors of strict mode, are at the tag that follows.
            let waits = self.settings.strict || (next == Next::End && !self.now.grammars.is_learning());
            return if waits { self.gather(&run.text().into()) } else { self.whole_text(run, next) }.map(|()| true);
        };
        self.writer.bits(code.into(), width);
        self.now.grammars.pass_start_tag();
        self.pending.after_text = true;
        self.string(self.now.grammars.top.name, UNTYPED, run).map(|()| true)
    }

    /// The same for an element that has only text.
    #[cfg_attr(fast, inline(always))]
    pub fn leaf(&mut self, name: &Name, run: Run<'_>) -> Result<bool> {
        let Some((number, before, after)) = self.codes_around(name, run) else { return Ok(false) };
        self.writer.bits(before.0, before.1);
        self.now.grammars.pass_start_tag();
        (self.pending.after_sibling, self.pending.after_text) = (true, false);
        self.string(number, UNTYPED, run)?;
        self.writer.bits(after.0, after.1);
        Ok(true)
    }

    #[cfg_attr(fast, inline(always))]
    fn codes_around(&mut self, name: &Name, run: Run<'_>) -> Option<(u32, Bits, Bits)> {
        (!self.pending.is_any && run.length() <= self.limits.value_length()).then_some(())?;
        let (production, start) = self.learned_name(Kind::Element, name)?;
        let [tag, content] = self.now.grammars.built_in(production.target)?;
        let before = Some(joined(start, (tag.text_code()?.into(), tag.width))).filter(|bits| bits.1 <= MOST_BITS)?;
        Some((production.name(), before, (content.end_code()?.into(), content.width)))
    }
}
