//! Takes out the white space that is only layout.

use alloc::string::String;
use alloc::vec::Vec;

use super::lane::Next;
use super::run::Run;
use super::{Event, Value, chars};
use crate::error::Result;
use crate::io::scan;
use crate::limits::Limits;

/// What an encoder does with white space in content.
///
/// CDATA sections, and elements under `xml:space="preserve"`, are always left alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Whitespace {
    /// Keep all of it.
    #[default]
    Keep,
    /// Drop text that is only white space and stands between elements. `<a> </a>` keeps its space.
    Drop,
    /// Remove white space from both ends of every text.
    Trim,
}

type Emit<'a> = dyn FnMut(&Event<'_>) -> Result<()> + 'a;

pub(crate) enum Verdict {
    /// The event goes on as it is.
    Pass,
    /// The filter has taken it.
    Held,
    /// It is for [`WhitespaceFilter::involved`].
    Involved,
}

#[derive(Debug, Default)]
pub(crate) struct WhitespaceFilter {
    mode: Whitespace,
    /// White space whose fate depends on what comes next.
    held: String,
    /// The text since the last tag has more than white space.
    has_content: bool,
    /// The text since the last tag follows a sibling.
    after_sibling: bool,
    in_cdata: bool,
    preserving: bool,
    depth: usize,
    /// The depths at which `preserving` flipped.
    flips: Vec<usize>,
}

impl WhitespaceFilter {
    pub fn reset(&mut self, mode: Whitespace) {
        self.held.clear();
        self.flips.clear();
        (self.mode, self.depth) = (mode, 0);
        (self.has_content, self.after_sibling, self.in_cdata, self.preserving) = (false, false, false, false);
    }

    /// Passes what remains of `event` to `emit`, after any white space that now turns out to count.
    pub fn push(&mut self, event: &Event<'_>, limits: &Limits, emit: &mut Emit<'_>) -> Result<()> {
        match self.glance(event, limits)? {
            Verdict::Pass => emit(event),
            Verdict::Held => Ok(()),
            Verdict::Involved => self.involved(event, limits, emit),
        }
    }

    /// The first half of [`push`](Self::push), which settles nearly every event, for an encoder to inline.
    #[cfg_attr(fast, inline(always))]
    pub fn glance(&mut self, event: &Event<'_>, limits: &Limits) -> Result<Verdict> {
        if self.mode == Whitespace::Keep {
            return Ok(Verdict::Pass);
        }
        match event {
            Event::Text(Value::Text(text)) if self.mode == Whitespace::Drop && !self.in_cdata && !self.preserving => {
                let may_be_space = !self.has_content && text.as_bytes().first().is_none_or(|&first| first <= b' ');
                if may_be_space && !scan::any(text.as_bytes(), |block| !chars::spaces(block)) {
                    return self.hold(text, limits).map(|()| Verdict::Held);
                } else if !self.held.is_empty() {
                    return Ok(Verdict::Involved);
                }
                self.has_content = true;
            }
            Event::Start(element) => {
                self.end_text(false);
                self.depth += 1;
                if element.attributes().len() > 0 && element.preserves_space() == Some(!self.preserving) {
                    self.preserving = !self.preserving;
                    self.flips.push(self.depth);
                }
            }
            Event::End if self.held.is_empty() || self.after_sibling || self.mode == Whitespace::Trim => {
                self.end_element()
            }
            _ => return Ok(Verdict::Involved),
        }
        Ok(Verdict::Pass)
    }

    /// [`glance`](Self::glance) at text whose end is known. Nothing has changed if that is too involved.
    #[cfg_attr(fast, inline(always))]
    pub fn glance_at_run(&mut self, run: Run<'_>, next: Next, limits: &Limits) -> Verdict {
        if self.mode == Whitespace::Keep {
            return Verdict::Pass;
        } else if self.mode != Whitespace::Drop || next == Next::Unknown || !self.held.is_empty() || self.preserving {
            return Verdict::Involved;
        } else if self.has_content || !run.is_space() {
            self.has_content = true;
            return Verdict::Pass;
        }
        let is_layout = next == Next::Start || self.after_sibling;
        if is_layout && run.length() <= limits.value_length() { Verdict::Held } else { Verdict::Involved }
    }

    /// Whether an element that has only this text stays as it is. It does no harm to ask before a start tag.
    #[cfg_attr(fast, inline(always))]
    pub fn passes_leaf(&mut self, run: Run<'_>, limits: &Limits) -> bool {
        if self.mode == Whitespace::Keep {
            return true;
        }
        self.end_text(true);
        self.mode == Whitespace::Drop && run.length() <= limits.value_length()
    }

    /// The second half of [`push`](Self::push).
    #[inline(never)]
    pub fn involved(&mut self, event: &Event<'_>, limits: &Limits, emit: &mut Emit<'_>) -> Result<()> {
        match event {
            Event::Text(Value::Text(text)) if self.mode == Whitespace::Trim && !self.in_cdata && !self.preserving => {
                return self.trim(text, limits, emit);
            }
            Event::End => {
                self.release(emit)?;
                self.end_element();
            }
            // Inside text they change nothing; on a line of their own they count as siblings.
            Event::Comment(_) | Event::Instruction { .. } if !self.has_content => self.end_text(true),
            Event::Comment(_)
            | Event::Instruction { .. }
            | Event::Fragment
            | Event::Declaration { .. }
            | Event::Doctype(_) => {}
            _ => {
                self.in_cdata =
                    matches!(event, Event::StartCData) || (self.in_cdata && !matches!(event, Event::EndCData));
                self.release(emit)?;
            }
        }
        emit(event)
    }

    #[cfg_attr(fast, inline(always))]
    fn end_element(&mut self) {
        self.end_text(true);
        self.preserving ^= self.flips.pop_if(|depth| *depth == self.depth).is_some();
        self.depth -= 1;
    }

    /// Notes content that does not pass through the filter.
    pub fn release(&mut self, emit: &mut Emit<'_>) -> Result<()> {
        self.has_content = true;
        if !self.held.is_empty() {
            emit(&Event::text(&self.held))?;
            self.held.clear();
        }
        Ok(())
    }

    #[inline]
    fn end_text(&mut self, after_sibling: bool) {
        self.held.clear();
        (self.has_content, self.after_sibling) = (false, after_sibling);
    }

    #[cfg_attr(fast, inline(always))]
    fn hold(&mut self, space: &str, limits: &Limits) -> Result<()> {
        limits.check_value(self.held.len() + space.len())?;
        self.held.push_str(space);
        Ok(())
    }

    fn trim(&mut self, text: &str, limits: &Limits, emit: &mut Emit<'_>) -> Result<()> {
        let text = if self.has_content { text } else { &text[chars::leading_space(text)..] };
        let trail = text.bytes().rev().take_while(|&byte| chars::is_space(byte)).count();
        let (content, space) = text.split_at(text.len() - trail);
        if !content.is_empty() {
            self.release(emit)?;
            emit(&Event::text(content))?;
        }
        self.hold(space, limits)
    }
}
