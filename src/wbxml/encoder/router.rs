//! Sends each event to the document that it belongs to: the whole one, or one nested in a payload.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::document::Document;
use crate::dict::Dictionary;
use crate::dict::tables::{Kind, Tables};
use crate::error::{Quoted, Result, error};
use crate::event::{Element, Event};
use crate::io::Sink;
use crate::wbxml::Options;
use crate::wbxml::notation::Directive;

#[derive(Debug, Default)]
struct Nested {
    document: Document,
    bytes: Vec<u8>,
}

#[derive(Debug)]
pub struct Router {
    pub dictionary: Dictionary,
    pub document: Document,
    /// The language of the nested document that is open.
    nested_language: Option<&'static Tables>,
    /// The language that an instruction has named for the next one.
    named_language: Option<&'static Tables>,
    nested: Option<Box<Nested>>,
}

impl Router {
    pub fn new() -> Self {
        Self {
            dictionary: Dictionary::NONE,
            document: Document::default(),
            nested_language: None,
            named_language: None,
            nested: None,
        }
    }

    pub fn reset(&mut self) {
        self.document.notices.clear();
        (self.dictionary, self.nested_language, self.named_language) = (Dictionary::NONE, None, None);
    }

    #[cfg_attr(fast, inline(always))]
    pub fn write(&mut self, event: &Event<'_>, options: &Options, sink: &mut dyn Sink) -> Result<()> {
        if self.nested_language.is_some()
            || (self.document.context.current.kind == Kind::Payload && matches!(event, Event::Start(_)))
        {
            return self.write_rare(event, options, sink);
        }
        self.document.write(self.dictionary.tables(), event, sink)
    }

    /// Whether what comes next belongs to the whole document for certain.
    #[cfg_attr(fast, inline(always))]
    pub fn is_direct(&self) -> bool {
        self.nested_language.is_none() && self.document.context.current.kind != Kind::Payload
    }

    /// [`write`](Self::write), out of line.
    #[inline(never)]
    pub fn write_rare(&mut self, event: &Event<'_>, options: &Options, sink: &mut dyn Sink) -> Result<()> {
        if let (None, Event::Start(root), Kind::Payload) =
            (self.nested_language, event, self.document.context.current.kind)
        {
            self.try_nesting(root, options)?;
        }
        let tables = self.dictionary.tables();
        let (Some(language), Some(nested)) = (self.nested_language, &mut self.nested) else {
            return write_out_of_line(&mut self.document, tables, event, sink);
        };
        write_out_of_line(&mut nested.document, language, event, &mut nested.bytes)?;
        options.limits.check_value(nested.bytes.len() + nested.document.body.bytes.len())?;
        if nested.document.context.depth() > 0 {
            return Ok(());
        }
        self.nested_language = None;
        nested.document.body.finish(&mut nested.bytes)?;
        self.document.notices.merge(&nested.document.notices);
        self.document.body.expansion = nested.document.body.expansion.continued_at(0);
        self.document.embed(tables, &nested.bytes, sink)
    }

    fn try_nesting(&mut self, root: &Element<'_>, options: &Options) -> Result<()> {
        let (tables, name) = (self.dictionary.tables(), root.name());
        // A root that declares no namespace has its host's.
        let is_inherited = tables.pages_of(name.namespace()).next().is_some() && !name.has_prefix();
        let declares_default = root.namespaces().any(|namespace| namespace.prefix.is_empty());
        let fits = |language: &&Tables| match (name.namespace().is_empty() || is_inherited, declares_default) {
            (true, false) => language.is_root_spelling(name) && !self.document.context.is_foreign(),
            (true, true) => false,
            (false, _) => language.has_root(name),
        };
        self.nested_language = self.named_language.take().into_iter().chain(tables.nested.iter().copied()).find(fits);
        let Some(language) = self.nested_language else { return Ok(()) };
        let nested = self.nested.get_or_insert_default();
        nested.bytes.clear();
        nested.document.notices.clear();
        nested.document.begin(&Dictionary::from_static(language), None, options)?;
        nested.document.body.expansion = self.document.body.expansion.continued_at(self.document.body.least_size());
        Ok(())
    }

    /// Follows a `<?wbxml ...?>` instruction inside the root element.
    pub fn follow(&mut self, directive: &Directive<'_>, sink: &mut dyn Sink) -> Result<()> {
        let tables = self.dictionary.tables();
        match (directive, self.nested_language, &mut self.nested) {
            (_, Some(language), Some(nested)) => nested.document.follow(language, directive, &mut nested.bytes),
            (Directive::Dictionary(name), ..) => {
                self.named_language =
                    tables.nested.iter().copied().find(|language| language.str(language.profile.name) == *name);
                self.named_language
                    .map(drop)
                    .ok_or_else(|| error!(Dictionary, "no nested document can be in {}", Quoted(name)))
            }
            _ => self.document.follow(tables, directive, sink),
        }
    }
}

/// One copy of the encoder's main path for all the rare callers.
#[inline(never)]
pub fn write_out_of_line(
    document: &mut Document,
    tables: &Tables,
    event: &Event<'_>,
    sink: &mut dyn Sink,
) -> Result<()> {
    document.write(tables, event, sink)
}
