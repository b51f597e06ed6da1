//! Start tags, and the namespaces that code pages stand for (WAP-192 section 5.8.2).

use super::document::Document;
use super::known::{Precedent, TagName};
use crate::dict::tables::{Inference, Kind, Tables, Tag};
use crate::error::{Quoted, Result};
use crate::event::run::Run;
use crate::event::{Element, Name, Namespace, Part};
use crate::io::Sink;
use crate::io::scan::same_text;
use crate::notice::NoticeKind;
use crate::wbxml::context::{Candidates, Frame};
use crate::wbxml::language::Code;
use crate::wbxml::notation::{self, UNDECLARED};
use crate::wbxml::wire::{END, HAS_ATTRIBUTES, HAS_CONTENT, LITERAL, SWITCH_PAGE};

/// What becomes of an element's `xmlns`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum DefaultNamespace {
    /// The token gives the element its namespace, and no attribute may overrule that.
    Settled,
    /// One that a page stands for is left out, unless the element's name needs it.
    IfNeeded,
    Written,
}

impl Document {
    #[cfg_attr(fast, inline(always))]
    fn precedent(&self, name: &Name) -> Option<Precedent> {
        let precedent = self.tags.get(name)?.precedent.filter(|_| !self.context.is_foreign())?;
        ((precedent.scope_version, precedent.page) == (self.scope.version(), self.tag_page)).then_some(precedent)
    }

    /// An element that has only text. Returns whether it could do without the general way.
    #[cfg_attr(fast, inline(always))]
    pub fn leaf(&mut self, tables: &Tables, name: &Name, run: Run<'_>, sink: &mut dyn Sink) -> Result<bool> {
        // Only an item's payload travels in any special way.
        let is_plain = |kind| kind == Kind::Text || (kind == Kind::Payload && self.context.current.kind != Kind::Item);
        let precedent = self.precedent(name).filter(|precedent| is_plain(precedent.frame.kind));
        let Some(precedent) = precedent.filter(|_| self.is_one_string(tables, run)) else { return Ok(false) };
        self.end_run(tables, false, sink)?;
        self.mark_content();
        self.body.bytes.push(precedent.token | HAS_CONTENT);
        self.one_string(tables, run);
        self.body.bytes.push(END);
        self.body.stream(sink).map(|()| true)
    }
    #[cfg_attr(fast, inline(always))]
    pub(super) fn start_tag(&mut self, tables: &Tables, element: &Element<'_>) -> Result<()> {
        self.mark_content();
        self.content.begin_element();
        if let Some(precedent) = self.precedent(element.name())
            && element.namespaces().len() == 0
        {
            let index = self.body.bytes.len();
            self.body.bytes.push(precedent.token);
            if element.attributes().len() > 0 {
                self.attribute_list(tables, element, index, DefaultNamespace::Settled)?;
            }
            self.open_tag = Some(index);
            self.context.push_frame(tables, precedent.frame);
            return Ok(());
        }
        self.any_start_tag(tables, element)
    }

    #[inline(never)]
    fn any_start_tag(&mut self, tables: &Tables, element: &Element<'_>) -> Result<()> {
        let (name, has_parts) = (element.name(), element.has_parts());
        let candidates = self.tags.get(name).map_or_else(|| self.look_up(tables, name), |known| known.candidates);
        let declares_default = has_parts && element.namespaces().any(|namespace| namespace.prefix.is_empty());
        let chosen = self.context.choose(tables, (name, candidates), self.tag_page, declares_default);
        let (index, is_in_page) = match chosen {
            Some((tag, is_exact)) => self.token_tag(tables, name, tag, is_exact)?,
            None => (self.literal_tag(tables, name)?, false),
        };
        let mut is_foreign = false;
        if has_parts || !(is_in_page || self.is_declared(name)) {
            // Without its declaration, the decoder would take this literal for a token of another page, and the
            // next encoding would take it for the root of a nested document.
            let is_mistakable = chosen.is_none()
                && declares_default
                && (candidates != Candidates::None || tables.nested.iter().any(|nested| nested.is_root_spelling(name)));
            let default = if is_in_page {
                DefaultNamespace::Settled
            } else if is_mistakable {
                DefaultNamespace::Written
            } else {
                DefaultNamespace::IfNeeded
            };
            is_foreign = self.attribute_list(tables, element, index, default)?;
        }
        self.open_tag = Some(index);
        self.context.push(tables, chosen.map(|found| found.0), is_foreign);
        if let Some((tag, is_exact)) = chosen
            && (candidates != Candidates::Several || is_exact)
            && (!is_in_page || (!name.has_prefix() && (is_exact || name.namespace().is_empty())))
        {
            let precedent = Precedent {
                scope_version: self.scope.version(),
                page: self.tag_page,
                token: tag.token,
                frame: Frame::of(tag),
            };
            self.tags.insert(name, TagName { candidates, precedent: Some(precedent) });
        }
        Ok(())
    }

    #[cold]
    fn look_up(&mut self, tables: &Tables, name: &Name) -> Candidates {
        let candidates = Candidates::of(tables, name);
        self.tags.insert(name, TagName { candidates, precedent: None });
        candidates
    }

    /// Returns the index of the token in the body.
    #[cfg_attr(fast, inline(always))]
    fn tag_token(&mut self, page: u8, token: u8) -> usize {
        if core::mem::replace(&mut self.tag_page, page) != page {
            self.body.bytes.add([SWITCH_PAGE, page]);
        }
        self.body.bytes.push(token);
        self.body.bytes.len() - 1
    }

    /// Also returns whether the page stands for the element's namespace.
    #[cfg_attr(fast, inline(always))]
    fn token_tag(&mut self, tables: &Tables, name: &Name, tag: &Tag, is_exact: bool) -> Result<(usize, bool)> {
        let page = &tables.pages[usize::from(tag.page)];
        if !page.namespace.is_empty() {
            if self.page_in_scope != Some((tag.page, self.scope.version())) {
                self.enter_page(tables, tag)?;
            }
            if name.has_prefix() || !(is_exact || name.namespace().is_empty()) {
                let kind = if is_exact { NoticeKind::Prefix } else { NoticeKind::Namespace };
                self.notices.add_example(kind, Quoted(name.qualified()));
            }
        }
        Ok((self.tag_token(page.number, tag.token), !page.namespace.is_empty()))
    }

    #[inline(never)]
    fn enter_page(&mut self, tables: &Tables, tag: &Tag) -> Result<()> {
        let uri = tables.str(tables.pages[usize::from(tag.page)].namespace);
        if self.scope.resolve("") != Some(uri) {
            self.scope.bind(self.context.depth() + 1, Namespace { prefix: "", uri }, &self.body.limits)?;
        }
        self.page_in_scope = Some((tag.page, self.scope.version()));
        Ok(())
    }

    #[inline(never)]
    fn literal_tag(&mut self, tables: &Tables, name: &Name) -> Result<usize> {
        if let Some(Code::Tag(page, token)) = notation::parse_name(name.qualified())
            && tables.tag(page, token).is_none()
        {
            return Ok(self.tag_token(page, token));
        }
        let (id, index) = (self.cached_literal(name)?, self.tag_token(self.tag_page, LITERAL));
        self.body.name(id)?;
        Ok(index)
    }

    /// Writes what the element has and needs after the tag at `index`. Returns whether that is an `xmlns`.
    #[inline(never)]
    fn attribute_list(
        &mut self,
        tables: &Tables,
        element: &Element<'_>,
        index: usize,
        default: DefaultNamespace,
    ) -> Result<bool> {
        let is_in_page = default == DefaultNamespace::Settled;
        let (start, mut text_size, mut has_prefixes, mut has_made_up) = (self.body.bytes.len(), 0, false, false);
        element.try_for_each_part(|part| match part {
            Part::Namespace(namespace) if namespace.is_unbinding() => {
                self.notices.add_example(NoticeKind::Unbinding, Quoted(namespace.prefix));
                Ok(())
            }
            // A page stands for these. They are written only where a name turns out to need them.
            Part::Namespace(Namespace { prefix: "", .. }) if is_in_page => Ok(()),
            Part::Namespace(namespace @ Namespace { prefix: "", .. }) if default == DefaultNamespace::Written => {
                self.declare(tables, namespace)
            }
            Part::Namespace(namespace) if tables.pages_of(namespace.uri).next().is_some() => Ok(()),
            Part::Namespace(namespace) if self.is_made_up(namespace) => {
                has_made_up = true;
                Ok(())
            }
            Part::Namespace(namespace) => {
                text_size += namespace.uri.len();
                self.declare(tables, namespace)
            }
            Part::Attribute(position, attribute) => {
                has_prefixes |= attribute.0.has_prefix();
                self.attribute(tables, element, position, attribute).map(|size| text_size += size)
            }
        })?;
        if has_prefixes {
            for name in element.attribute_names().filter(|name| name.has_prefix()) {
                self.require_declared(tables, name)?;
            }
        }
        if !is_in_page {
            self.require_declared(tables, element.name())?;
        }
        if has_made_up {
            // What no name has needed, the decoder will not make up.
            for namespace in element.namespaces() {
                if self.is_made_up(namespace) {
                    self.declare(tables, namespace)?;
                }
            }
        }
        if self.body.bytes.len() > start {
            self.body.bytes[index] |= HAS_ATTRIBUTES;
            self.body.bytes.push(END);
        }
        self.body.limits.check_value(text_size.max(self.body.bytes.len() - start))?;
        Ok(!is_in_page && self.scope.is_declared_at(self.context.depth() + 1, ""))
    }

    /// Whether the decoder will give `name` its namespace.
    #[cfg_attr(fast, inline(always))]
    fn is_declared(&mut self, name: &Name) -> bool {
        self.declared_in.get(name) == Some(self.scope.version()) || self.check_declared(name)
    }

    #[inline(never)]
    fn check_declared(&mut self, name: &Name) -> bool {
        let is_declared = self.scope.resolve(name.prefix()).is_some_and(|uri| same_text(uri, name.namespace()));
        if is_declared {
            self.declared_in.insert(name, self.scope.version());
        }
        is_declared
    }

    /// Adds a declaration for the prefix of `name` if the decoder would otherwise give it another namespace.
    #[cfg_attr(fast, inline(always))]
    fn require_declared(&mut self, tables: &Tables, name: &Name) -> Result<()> {
        if self.is_declared(name) { Ok(()) } else { self.repair(tables, name) }
    }

    fn repair(&mut self, tables: &Tables, name: &Name) -> Result<()> {
        let (prefix, uri) = (name.prefix(), name.namespace());
        match self.scope.resolve(prefix) {
            // In a document that leaves the namespaces to the dictionary, a literal shares its parent's.
            Some(_) if uri.is_empty() && tables.profile.inference != Inference::Never && !self.context.is_foreign() => {
                Ok(())
            }
            Some(current) if tables.pages_of(current).any(|page| tables.pages_of(uri).any(|other| other == page)) => {
                Ok(())
            }
            _ if self.is_made_up(Namespace { prefix, uri }) => {
                self.scope.bind(self.context.depth() + 1, Namespace { prefix, uri }, &self.body.limits)
            }
            _ => self.declare(tables, Namespace { prefix, uri }),
        }
    }

    /// Whether this is the declaration that the decoder adds for a prefix that has none.
    fn is_made_up(&self, Namespace { prefix, uri }: Namespace<'_>) -> bool {
        uri.strip_prefix(UNDECLARED) == Some(prefix) && self.scope.resolve(prefix).is_none()
    }

    fn declare(&mut self, tables: &Tables, namespace: Namespace<'_>) -> Result<()> {
        self.scope.bind(self.context.depth() + 1, namespace, &self.body.limits)?;
        self.declaration(tables, namespace)
    }
}
