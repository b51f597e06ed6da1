//! The XML writer.

mod amendment;
mod doctype;
pub mod escape;
mod markup;
mod pieces;

#[cfg(feature = "xml-rs")]
pub use self::doctype::doctype_text;
use self::markup::Markup;
use super::Options;
use crate::error::Result;
use crate::event::lane::{LaneEncoder, Next};
use crate::event::run::Run;
use crate::event::structure::Structure;
use crate::event::whitespace::{Verdict, WhitespaceFilter};
use crate::event::{Encoder as _, Event, Name, Typing};
use crate::io::Sink;
use crate::notice::Notices;

/// Writes XML text in UTF-8. Whatever it is given, it writes a well-formed document or fails.
///
/// ```
/// use binxml::{Encoder, Event, Name, xml};
///
/// let greeting = Name::new("urn:example", "greeting")?;
/// let (mut writer, mut output) = (xml::Encoder::default(), Vec::new());
/// for event in [Event::start(&greeting), Event::text("1 < 2"), Event::End] {
///     writer.write_event(&event, &mut output)?;
/// }
/// writer.finish(&mut output)?;
/// assert!(output.ends_with(b"<greeting xmlns=\"urn:example\">1 &lt; 2</greeting>\n"));
/// # Ok::<(), binxml::Error>(())
/// ```
#[derive(Debug)]
pub struct Encoder {
    structure: Structure,
    filter: WhitespaceFilter,
    markup: Markup,
    options: Options,
}

impl Encoder {
    /// A writer at the start of a document.
    pub fn new(options: Options) -> Self {
        let markup = Markup::new(&options);
        let mut writer = Self { structure: Structure::default(), filter: WhitespaceFilter::default(), markup, options };
        writer.reset();
        writer
    }

    #[cfg_attr(fast, inline(always))]
    fn write(&mut self, event: &Event<'_>, sink: &mut dyn Sink) -> Result<()> {
        if matches!(event, Event::Fragment) && self.structure.is_empty() {
            self.structure = Structure::fragment();
        }
        self.structure.accept(event, &self.options.limits)?;
        match self.filter.glance(event, &self.options.limits)? {
            Verdict::Pass => self.markup.write(event)?,
            Verdict::Held => {}
            Verdict::Involved => {
                self.filter.involved(event, &self.options.limits, &mut |event| self.markup.write(event))?
            }
        }
        self.markup.flush_if_full(sink)
    }
}

impl Default for Encoder {
    fn default() -> Self {
        Self::new(Options::default())
    }
}

impl crate::Encoder for Encoder {
    #[cfg_attr(fast, inline(always))]
    fn write_event(&mut self, event: &Event<'_>, sink: &mut dyn Sink) -> Result<()> {
        let outcome = self.write(event, sink);
        self.structure.guard(outcome)
    }

    fn finish(&mut self, sink: &mut dyn Sink) -> Result<u64> {
        self.structure.finish()?;
        self.markup.flush(sink)
    }

    fn typing(&self) -> Typing {
        Typing::Spelled
    }

    fn notices(&self) -> &Notices {
        &self.markup.notices
    }

    fn reset(&mut self) {
        self.structure = Structure::default();
        self.filter.reset(self.options.effective_whitespace());
        self.markup.reset();
    }
}

impl LaneEncoder for Encoder {
    #[cfg_attr(fast, inline(always))]
    fn write_run(&mut self, run: Run<'_>, next: Next, sink: &mut dyn Sink) -> Result<bool> {
        let is_taken = match self.filter.glance_at_run(run, next, &self.options.limits) {
            Verdict::Pass => self.markup.run(run)?,
            verdict => return Ok(matches!(verdict, Verdict::Held)),
        };
        self.markup.flush_if_full(sink).map(|()| is_taken)
    }

    #[cfg_attr(fast, inline(always))]
    fn write_leaf(&mut self, name: &Name, run: Run<'_>, sink: &mut dyn Sink) -> Result<bool> {
        let limits = &self.options.limits;
        let is_taken = self.structure.has_room_for(name, limits)
            && self.filter.passes_leaf(run, limits)
            && self.markup.leaf(name, run)?;
        self.markup.flush_if_full(sink).map(|()| is_taken)
    }
}
