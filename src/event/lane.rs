//! The fast lane of a conversion: a decoder's own loop hands tags and text straight to an encoder.
//!
//! Nothing is dispatched on the kind of an event, and an encoder learns what follows a text, so it need not hold the
//! text back. The bytes are those that the same events give one by one.

use super::run::Run;
use super::{Decoder, Element, Encoder, Event, Name, Value};
use crate::error::Result;
use crate::io::{Sink, rarely};

/// The event after a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Next {
    Start,
    End,
    Unknown,
}

pub trait LaneDecoder: Decoder {
    /// Gives `lane` the events that come next, for as long as they are usual ones inside an element.
    fn hurry(&mut self, lane: &mut Lane<'_, impl LaneEncoder>) -> Result<()>;
}

/// Both methods are called inside an element and outside CDATA, with text that is not empty.
/// They return false to have the events one by one.
pub trait LaneEncoder: Encoder {
    fn write_run(&mut self, _run: Run<'_>, _next: Next, _sink: &mut dyn Sink) -> Result<bool> {
        Ok(false)
    }

    /// A whole element that has only text.
    fn write_leaf(&mut self, _name: &Name, _run: Run<'_>, _sink: &mut dyn Sink) -> Result<bool> {
        Ok(false)
    }
}

pub struct Lane<'a, E> {
    pub encoder: &'a mut E,
    pub sink: &'a mut dyn Sink,
    pub lossless: bool,
}

impl<E: LaneEncoder> Lane<'_, E> {
    #[cfg_attr(fast, inline(always))]
    fn event(&mut self, event: &Event<'_>) -> Result<()> {
        self.encoder.write_event(event, self.sink)?;
        if self.lossless {
            rarely();
            return self.encoder.notices().refuse_loss();
        }
        Ok(())
    }

    #[cfg_attr(fast, inline(always))]
    pub fn start(&mut self, element: Element<'_>) -> Result<()> {
        self.event(&Event::Start(element))
    }

    #[cfg_attr(fast, inline(always))]
    pub fn end(&mut self) -> Result<()> {
        self.event(&Event::End)
    }

    /// Inline, so that the encoder knows the value's type at once.
    #[cfg_attr(fast, inline(always))]
    pub fn integer(&mut self, number: i64) -> Result<()> {
        self.event(&Event::Text(Value::Integer(number)))
    }

    #[inline(never)]
    pub fn value(&mut self, value: Value<'_>) -> Result<()> {
        self.event(&Event::Text(value))
    }

    #[cfg_attr(fast, inline(always))]
    pub fn run(&mut self, run: Run<'_>, next: Next) -> Result<()> {
        if run.length() > 0 && self.encoder.write_run(run, next, self.sink)? {
            return Ok(());
        }
        rarely();
        self.value(run.text().into())
    }

    /// Returns whether the element was taken.
    #[cfg_attr(fast, inline(always))]
    pub fn leaf(&mut self, name: &Name, run: Run<'_>) -> Result<bool> {
        if run.length() > 0 && self.encoder.write_leaf(name, run, self.sink)? {
            return Ok(true);
        }
        rarely();
        Ok(false)
    }
}
