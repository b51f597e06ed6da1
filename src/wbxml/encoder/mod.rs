//! The WBXML encoder: checks events, drops what WBXML has no place for, and passes the rest on.

mod attributes;
mod body;
mod content;
mod document;
mod held;
mod known;
mod prolog;
mod router;
mod string_table;
mod tag;

use self::prolog::Prolog;
use self::router::{Router, write_out_of_line};
use super::Options;
use super::notation::{Directive, Mode};
use crate::dict::Dictionary;
use crate::error::{Quoted, Result, error};
use crate::event::lane::{LaneEncoder, Next};
use crate::event::run::Run;
use crate::event::structure::Structure;
use crate::event::whitespace::{Verdict, WhitespaceFilter};
use crate::event::{self, Event, Name, Typing, Whitespace};
use crate::io::Sink;
use crate::notice::{NoticeKind, Notices};

/// Writes WBXML. There is an example [above](super).
#[derive(Debug)]
pub struct Encoder {
    structure: Structure,
    has_begun: bool,
    filter: WhitespaceFilter,
    router: Router,
    prolog: Prolog,
    options: Options,
}

impl Encoder {
    /// An encoder at the start of a document.
    pub fn new(options: Options) -> Self {
        let (structure, filter, prolog) = Default::default();
        Self { structure, has_begun: false, filter, router: Router::new(), prolog, options }
    }

    /// The document's language, from its root element on. It is [`Dictionary::NONE`] if none was found.
    pub fn dictionary(&self) -> &Dictionary {
        &self.router.dictionary
    }

    pub(crate) fn whitespace(&self) -> Whitespace {
        let usual =
            if self.dictionary().tables().profile.drops_whitespace { Whitespace::Drop } else { Whitespace::Keep };
        self.options.whitespace.unwrap_or(usual)
    }

    #[cfg_attr(fast, inline(always))]
    fn write(&mut self, event: &Event<'_>, sink: &mut dyn Sink) -> Result<()> {
        self.structure.accept(event, &self.options.limits)?;
        let is_usual = self.has_begun && matches!(event, Event::Start(_) | Event::End | Event::Text(_));
        if !is_usual && !self.intercept(event, sink)? {
            return Ok(());
        }
        match self.filter.glance(event, &self.options.limits)? {
            Verdict::Pass => self.router.write(event, &self.options, sink),
            Verdict::Held => Ok(()),
            Verdict::Involved => self
                .filter
                .involved(event, &self.options.limits, &mut |event| self.router.write_rare(event, &self.options, sink)),
        }
    }

    /// Returns whether `event` is still to be written.
    #[inline(never)]
    fn intercept(&mut self, event: &Event<'_>, sink: &mut dyn Sink) -> Result<bool> {
        let (router, options) = (&mut self.router, &self.options);
        match *event {
            Event::Declaration { .. } => {}
            Event::Doctype(doctype) => self.prolog.doctype(doctype),
            // WAP-192 section 6.1.
            Event::Comment(_) => router.document.notices.add(NoticeKind::Comment),
            Event::Start(root) => return self.begin(root.name(), sink).map(|()| true),
            Event::Instruction { target, data } if !self.has_begun => self.prolog.instruction(target, data, options)?,
            Event::Instruction { target, data } => {
                let Some(directive) = Directive::parse(target, data) else { return Ok(true) };
                if router.document.context.depth() == 0 {
                    return Err(error!(InvalidEvent, "`<?wbxml {data}?>` cannot stand after the root element"));
                } else if !matches!(directive, Directive::Dictionary(_)) {
                    self.filter.release(&mut |event| router.write_rare(event, options, sink))?;
                }
                router.follow(&directive, sink)?;
            }
            Event::EntityReference { name, .. } => {
                let dictionary = router.dictionary.clone();
                match dictionary.tables().entity(name) {
                    Some(text) => self.filter.push(&Event::text(text), &options.limits, &mut |event| {
                        router.write_rare(event, options, sink)
                    })?,
                    None => router.document.notices.add_example(NoticeKind::EntityReference, Quoted(name)),
                }
            }
            _ => return Ok(true),
        }
        Ok(false)
    }

    fn begin(&mut self, root: &Name, sink: &mut dyn Sink) -> Result<()> {
        let Router { dictionary, document, .. } = &mut self.router;
        let id;
        (*dictionary, id) = self.prolog.settle(root, &self.options, &mut document.notices);
        document.begin(dictionary, id, &self.options)?;
        for (target, data) in &self.prolog.instructions {
            write_out_of_line(document, dictionary.tables(), &Event::Instruction { target, data }, sink)?;
        }
        self.filter.reset(self.whitespace());
        self.has_begun = true;
        Ok(())
    }
}

impl Default for Encoder {
    fn default() -> Self {
        Self::new(Options::default())
    }
}

impl event::Encoder for Encoder {
    #[cfg_attr(fast, inline(always))]
    fn write_event(&mut self, event: &Event<'_>, sink: &mut dyn Sink) -> Result<()> {
        let outcome = self.write(event, sink);
        self.structure.guard(outcome)
    }

    fn finish(&mut self, sink: &mut dyn Sink) -> Result<u64> {
        self.structure.finish()?;
        self.router.document.body.finish(sink)
    }

    fn typing(&self) -> Typing {
        Typing::Opaque(Mode::Base64.event())
    }

    fn notices(&self) -> &Notices {
        &self.router.document.notices
    }

    fn reset(&mut self) {
        (self.structure, self.has_begun) = (Structure::default(), false);
        self.router.reset();
        self.prolog.reset();
    }
}

impl LaneEncoder for Encoder {
    #[cfg_attr(fast, inline(always))]
    fn write_run(&mut self, run: Run<'_>, next: Next, _: &mut dyn Sink) -> Result<bool> {
        let (is_direct, router) = (self.router.is_direct(), &mut self.router);
        Ok(match self.filter.glance_at_run(run, next, &self.options.limits) {
            Verdict::Pass => next != Next::Unknown && is_direct && router.document.run(router.dictionary.tables(), run),
            verdict => matches!(verdict, Verdict::Held),
        })
    }

    #[cfg_attr(fast, inline(always))]
    fn write_leaf(&mut self, name: &Name, run: Run<'_>, sink: &mut dyn Sink) -> Result<bool> {
        let (router, limits) = (&mut self.router, &self.options.limits);
        Ok(self.structure.has_room_for(name, limits)
            && self.filter.passes_leaf(run, limits)
            && router.is_direct()
            && router.document.leaf(router.dictionary.tables(), name, run, sink)?)
    }
}
