//! What the open elements mean for the next one and for content. The encoder and the decoder must agree on it.

use alloc::vec::Vec;

use crate::dict::tables::{Inference, Kind, MediaTypeRule, PayloadForm, Tables, Tag};
use crate::event::Name;

/// The tags that a name can be, as far as the name alone tells. It is worth caching.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Candidates {
    #[default]
    None,
    Exact(u32),
    /// The only tag of that name, but in another namespace.
    Inferred(u32),
    Several,
}

/// Each tag that `name` can be, and whether the namespace is right.
pub fn matches<'a>(tables: &'a Tables, name: &'a Name) -> impl Iterator<Item = (u32, &'a Tag, bool)> + Clone {
    let has_namespace = |tag: &Tag| !tables.pages[usize::from(tag.page)].namespace.is_empty();
    let may_infer = !name.has_prefix()
        && match tables.profile.inference {
            Inference::Never => false,
            Inference::Missing => name.namespace().is_empty(),
            Inference::Inherited => true,
        };
    let pages = tables.pages_of(name.namespace());
    let plain = tables.tags_spelled(name.qualified()).filter(move |(_, tag)| !has_namespace(tag));
    let namespaced = tables.tags_spelled(name.local()).filter(move |(_, tag)| has_namespace(tag));
    let namespaced = namespaced.map(move |(index, tag)| (index, tag, pages.clone().any(|page| page == tag.page)));
    plain.map(|(index, tag)| (index, tag, true)).chain(namespaced.filter(move |found| found.2 || may_infer))
}

impl Candidates {
    pub fn of(tables: &Tables, name: &Name) -> Self {
        let all = matches(tables, name);
        let has_exact = all.clone().any(|found| found.2);
        let mut best = all.filter(|found| found.2 == has_exact);
        match (best.next(), best.next()) {
            (None, _) => Self::None,
            (Some((index, _, true)), None) => Self::Exact(index),
            (Some((index, _, false)), None) => Self::Inferred(index),
            _ => Self::Several,
        }
    }
}

/// An open element.
#[derive(Clone, Copy, Debug, Default)]
pub struct Frame {
    pub kind: Kind,
    /// How this element's content travels, if it is an item's payload and not plain.
    pub payload: Option<PayloadForm>,
    /// An index into the dictionary's pages.
    page: Option<u8>,
    /// It lies in a default namespace that the document chose, where no namespace is inferred.
    is_foreign: bool,
    media_type: Option<u16>,
}

#[derive(Debug, Default)]
pub struct Context {
    /// The innermost element.
    pub current: Frame,
    outer: Vec<Frame>,
}

impl Context {
    pub fn reset(&mut self) {
        self.current = Frame::default();
        self.outer.clear();
    }

    #[inline]
    pub fn depth(&self) -> usize {
        self.outer.len()
    }

    #[inline]
    pub fn is_foreign(&self) -> bool {
        self.current.is_foreign
    }

    /// The tag for a child of the current element, and whether its namespace was right.
    /// `page` is the current code page. A name that declares its own namespace means it.
    #[inline]
    pub fn choose<'a>(
        &self,
        tables: &'a Tables,
        (name, candidates): (&Name, Candidates),
        page: u8,
        declares_default: bool,
    ) -> Option<(&'a Tag, bool)> {
        let may_infer = !self.current.is_foreign && !declares_default;
        let (index, is_exact) = match candidates {
            Candidates::Exact(index) => (index, true),
            Candidates::Inferred(index) if may_infer => (index, false),
            Candidates::Several => self.choose_among(tables, name, page, may_infer)?,
            _ => return None,
        };
        Some((&tables.tags[index as usize], is_exact))
    }

    fn choose_among(&self, tables: &Tables, name: &Name, page: u8, may_infer: bool) -> Option<(u32, bool)> {
        let is_alias = |tag: &Tag| ![name.local(), name.qualified()].contains(&tables.str(tag.name));
        let is_current = |tag: &Tag| tables.pages[usize::from(tag.page)].number == page;
        let is_parents = |tag: &Tag| Some(tag.page) == self.current.page;
        // Of several pages that a name could be on, only its parent's and its neighbour's are more than a guess.
        let usable = matches(tables, name)
            .filter(|&(_, tag, is_exact)| is_exact || (may_infer && (is_parents(tag) || is_current(tag))));
        let best = usable.min_by_key(|&(_, tag, is_exact)| {
            (!is_exact, !is_exact && !is_parents(tag), is_alias(tag), !is_current(tag))
        });
        best.map(|(index, _, is_exact)| (index, is_exact))
    }

    /// `declares_default` says that the element has an `xmlns` attribute on the wire.
    #[inline(always)]
    pub fn push(&mut self, tables: &Tables, tag: Option<&Tag>, declares_default: bool) {
        let parent = self.current;
        let kind = tag.map_or(Kind::Text, |tag| tag.kind);
        let mut payload = None;
        if kind == Kind::Payload && parent.kind == Kind::Item {
            let by_command = self.outer.last().is_some_and(|command| command.kind == Kind::OpaqueCommand);
            let by_type = self.media_type(tables).map(|rule| rule.form).filter(|&form| form != PayloadForm::Document);
            payload = by_type.or(by_command.then_some(PayloadForm::Opaque));
        }
        self.outer.push(parent);
        self.current = Frame {
            kind,
            payload,
            page: tag.map(|tag| tag.page).or(parent.page),
            is_foreign: declares_default || (parent.is_foreign && tag.is_none()),
            media_type: parent.media_type,
        };
    }

    #[inline]
    pub fn pop(&mut self) {
        self.current = self.outer.pop().unwrap_or_default();
    }

    /// The index of the media type that holds here.
    pub fn media_type_index(&self) -> Option<u32> {
        self.current.media_type.map(u32::from)
    }

    fn media_type<'a>(&self, tables: &'a Tables) -> Option<&'a MediaTypeRule> {
        tables.media_types.get(usize::from(self.current.media_type?))
    }

    /// Notes the content of a media-type element, which holds for the rest of its grandparent.
    /// Returns the rule for that type, and where in `text` the type stands.
    pub fn set_media_type<'a>(
        &mut self,
        tables: &'a Tables,
        text: &str,
    ) -> Option<(&'a MediaTypeRule, core::ops::Range<usize>)> {
        let (start, media_type) = (text.len() - text.trim_ascii_start().len(), text.trim_ascii());
        let is_it = |name| tables.str(name).eq_ignore_ascii_case(media_type);
        let index = tables.media_types.iter().position(|rule| is_it(rule.name) || is_it(rule.wire_name));
        if let [_, .., grandparent, _] = &mut self.outer[..] {
            grandparent.media_type = index.and_then(|index| index.try_into().ok());
        }
        Some((&tables.media_types[index?], start..start + media_type.len()))
    }
}
