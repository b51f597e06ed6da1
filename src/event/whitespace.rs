//! Takes out the white space that is only layout.

use alloc::string::String;
use alloc::vec::Vec;

use super::{Event, Value, chars};
use crate::error::Result;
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
    #[inline(always)]
    pub fn push(
        &mut self,
        event: &Event<'_>,
        limits: &Limits,
        mut emit: impl FnMut(&Event<'_>) -> Result<()>,
    ) -> Result<()> {
        if self.mode == Whitespace::Keep {
            return emit(event);
        }
        match event {
            Event::Text(Value::Text(text)) if !self.in_cdata && !self.preserving => {
                let lead = chars::leading_space(text);
                if self.mode == Whitespace::Trim {
                    return self.trim(text, lead, limits, emit);
                } else if lead == text.len() && !self.has_content {
                    return self.hold(text, limits);
                }
                self.release(&mut emit)?;
            }
            Event::Start(element) => {
                self.end_text(false);
                self.depth += 1;
                if element.preserves_space() == Some(!self.preserving) {
                    self.preserving = !self.preserving;
                    self.flips.push(self.depth);
                }
            }
            Event::End => {
                if self.mode == Whitespace::Drop && !self.after_sibling {
                    self.release(&mut emit)?;
                }
                self.end_text(true);
                self.preserving ^= self.flips.pop_if(|depth| *depth == self.depth).is_some();
                self.depth -= 1;
            }
            // Inside text they change nothing; on a line of their own they count as siblings.
            Event::Comment(_) | Event::Instruction { .. } if !self.has_content => self.end_text(true),
            Event::Comment(_) | Event::Instruction { .. } => {}
            Event::Declaration { .. } | Event::Doctype(_) => {}
            _ => {
                self.in_cdata = matches!(event, Event::StartCData) || (self.in_cdata && *event != Event::EndCData);
                self.release(&mut emit)?;
            }
        }
        emit(event)
    }

    /// Notes content that does not pass through the filter.
    pub fn release(&mut self, emit: &mut impl FnMut(&Event<'_>) -> Result<()>) -> Result<()> {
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

    #[inline]
    fn hold(&mut self, space: &str, limits: &Limits) -> Result<()> {
        limits.check_value(self.held.len() + space.len())?;
        self.held.push_str(space);
        Ok(())
    }

    fn trim(
        &mut self,
        text: &str,
        lead: usize,
        limits: &Limits,
        mut emit: impl FnMut(&Event<'_>) -> Result<()>,
    ) -> Result<()> {
        let text = if self.has_content { text } else { &text[lead..] };
        let trail = text.bytes().rev().take_while(|&byte| chars::is_space(byte)).count();
        let (content, space) = text.split_at(text.len() - trail);
        if !content.is_empty() {
            self.release(&mut emit)?;
            emit(&Event::text(content))?;
        }
        self.hold(space, limits)
    }
}
