//! The Fast Infoset encoder: checks events, and passes each to the code for its item.

mod content;
mod element;
mod items;
mod packing;
mod prolog;
mod tables;

use alloc::string::String;

use self::items::{Items, Policy};
use self::prolog::Prolog;
pub(super) use self::prolog::{carried_items, without_empty};
use self::tables::Tables;
use super::Options;
use super::alphabet::Alphabet;
use super::vocabulary::Vocabulary;
use super::wire::{FIRST_ADDED_ALGORITHM, FIRST_ADDED_ALPHABET, Table};
use crate::dict::Dictionary;
use crate::error::{Quoted, Result};
use crate::event::lane::{LaneEncoder, Next};
use crate::event::run::Run;
use crate::event::structure::Structure;
use crate::event::whitespace::{Verdict, WhitespaceFilter};
use crate::event::{self, Event, Name, Whitespace};
use crate::io::Sink;
use crate::limits::{Expansion, Limits};
use crate::notice::{NoticeKind, Notices};

/// Writes Fast Infoset. There is an example [above](super).
#[derive(Debug)]
pub struct Encoder {
    structure: Structure,
    filter: WhitespaceFilter,
    whitespace: Whitespace,
    limits: Limits,
    document: Document,
}

#[derive(Debug, Default)]
struct Document {
    has_header: bool,
    has_root: bool,
    prolog: Prolog,
    items: Items,
}

impl Encoder {
    /// An encoder at the start of a document.
    pub fn new(options: Options) -> Self {
        let dictionary = options.dictionary.clone().unwrap_or(Dictionary::NONE);
        let mut vocabulary = Vocabulary::of(&dictionary);
        let is_external = dictionary != Dictionary::NONE && !options.inline_vocabulary;
        let uri = if is_external { vocabulary.uri(&dictionary) } else { String::new() };

        // The algorithms that the dictionary does not list are listed in the document, for as long as there are indexes.
        let (mut document, mut added) = (Document::default(), Vocabulary::default());
        for &algorithm in &options.algorithms {
            let uris = &mut vocabulary.strings[Table::Algorithms as usize];
            let entry = uris.iter().position(|&uri| uri == algorithm.uri()).unwrap_or(uris.len());
            let Some(index) = u8::try_from(entry).ok().and_then(|entry| entry.checked_add(FIRST_ADDED_ALGORITHM))
            else {
                continue;
            };
            if entry == uris.len() && !algorithm.uri().is_empty() {
                uris.push(algorithm.uri());
                added.strings[Table::Algorithms as usize].push(algorithm.uri());
            }
            document.items.packer.algorithms.extend((entry < uris.len()).then_some((index, algorithm)));
        }
        let alphabets = vocabulary.strings[Table::Alphabets as usize].iter().zip(FIRST_ADDED_ALPHABET..=u8::MAX);
        document.items.packer.alphabets =
            alphabets.filter_map(|(text, index)| Some((index, Alphabet::new(text).ok()?))).collect();
        document.prolog.vocabulary = prolog::initial_vocabulary(&uri, if is_external { &added } else { &vocabulary });
        document.prolog.writes_declaration = options.declaration;
        document.items.tables = Tables::new(&vocabulary);
        let packs_text = options.pack_text.unwrap_or(options.index_limit.is_none());
        document.items.policy = Policy { index_limit: options.index_limit, packs_text, utf16: options.utf16 };
        document.items.limits = options.limits;

        let (structure, filter) = Default::default();
        let mut encoder = Self { structure, filter, whitespace: options.whitespace, limits: options.limits, document };
        event::Encoder::reset(&mut encoder);
        encoder
    }

    #[cfg_attr(fast, inline(always))]
    fn write(&mut self, event: &Event<'_>, sink: &mut dyn Sink) -> Result<()> {
        self.structure.accept(event, &self.limits)?;
        match self.filter.glance(event, &self.limits)? {
            Verdict::Pass => self.document.write(event)?,
            Verdict::Held => {}
            Verdict::Involved => self.filter.involved(event, &self.limits, &mut |event| self.document.write(event))?,
        }
        self.document.items.output.flush_if_full(sink)
    }
}

impl Document {
    #[cfg_attr(fast, inline(always))]
    fn write(&mut self, event: &Event<'_>) -> Result<()> {
        if let Event::Text(value) = event {
            return self.items.content(value);
        } else if self.items.is_waiting() {
            self.items.write_waiting()?;
        }
        match event {
            Event::Start(element) => {
                if !self.has_root {
                    self.before_root(element.name().qualified())?;
                }
                self.items.start_tag(element)
            }
            Event::End => {
                self.items.end_tag();
                Ok(())
            }
            _ if self.has_header => self.items.markup(event),
            Event::Doctype(doctype) => {
                self.has_header = true;
                self.prolog.write(Some(doctype), &mut self.items)
            }
            _ => self.prolog.hold(event, &self.items.limits),
        }
    }

    #[cold]
    fn before_root(&mut self, name: &str) -> Result<()> {
        self.has_root = true;
        if !core::mem::replace(&mut self.has_header, true) {
            self.prolog.write(None, &mut self.items)?;
        } else if self.prolog.doctype_name != name {
            self.items.notices.add_example(NoticeKind::Spelling, Quoted(&self.prolog.doctype_name));
        }
        Ok(())
    }
}

impl Default for Encoder {
    fn default() -> Self {
        Self::new(Options::new(Dictionary::NONE))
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
        let items = &mut self.document.items;
        items.terminate();
        items.begin_item();
        items.output.flush(sink)
    }

    fn notices(&self) -> &Notices {
        &self.document.items.notices
    }

    fn reset(&mut self) {
        let Document { has_header, has_root, prolog, items } = &mut self.document;
        self.filter.reset(self.whitespace);
        prolog.reset();
        items.output.reset();
        items.tables.reset();
        items.scope.reset();
        items.notices.clear();
        items.text.clear();
        items.bytes.clear();
        (self.structure, *has_header, *has_root, items.has_terminator, items.in_cdata) =
            (Structure::default(), false, false, false, false);
        (items.depth, items.item_offset, items.expansion, items.number) =
            (0, 0, Expansion::default(), items.number + 1);
    }
}

impl LaneEncoder for Encoder {
    #[cfg_attr(fast, inline(always))]
    fn write_run(&mut self, run: Run<'_>, next: Next, sink: &mut dyn Sink) -> Result<bool> {
        let items = &mut self.document.items;
        let is_taken = match self.filter.glance_at_run(run, next, &self.limits) {
            Verdict::Pass => items.run(run, next)?,
            verdict => return Ok(matches!(verdict, Verdict::Held)),
        };
        items.output.flush_if_full(sink).map(|()| is_taken)
    }

    #[cfg_attr(fast, inline(always))]
    fn write_leaf(&mut self, name: &Name, run: Run<'_>, sink: &mut dyn Sink) -> Result<bool> {
        let (items, limits) = (&mut self.document.items, &self.limits);
        let is_taken = self.structure.has_room_for(name, limits)
            && self.filter.passes_leaf(run, limits)
            && items.leaf(name, run)?;
        items.output.flush_if_full(sink).map(|()| is_taken)
    }
}
