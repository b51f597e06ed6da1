//! What the open elements mean for the next one and for content. The encoder and the decoder must agree on it.

use alloc::vec::Vec;
use core::ops::Range;

use crate::dict::tables::{Inference, Kind, MediaTypeRule, PayloadForm, Str, Tables, Tag};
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
#[repr(align(4))]
pub struct Frame {
    pub kind: Kind,
    /// How this element's content travels, if it is an item's payload and not plain.
    pub payload: Option<PayloadForm>,
    /// An index into the dictionary's pages.
    page: u8,
    /// It lies in a default namespace that the document chose, where no namespace is inferred.
    is_foreign: bool,
}

impl Frame {
    /// For an element that is the token `tag`, and has no `xmlns` attribute on the wire.
    #[cfg_attr(fast, inline(always))]
    pub fn of(tag: &Tag) -> Self {
        Self { kind: tag.kind, payload: None, page: tag.page, is_foreign: false }
    }
}

#[derive(Debug, Default)]
pub struct Context {
    /// A copy of the last of `frames`.
    pub current: Frame,
    frames: Vec<Frame>,
    /// The depth of an element that has been given a media type, and the index of its rule, if there is one.
    media_types: Vec<(usize, Option<usize>)>,
}

impl Context {
    pub fn reset(&mut self) {
        self.current = Frame::default();
        self.frames.clear();
        self.media_types.clear();
    }

    #[inline]
    pub fn depth(&self) -> usize {
        self.frames.len()
    }

    #[inline]
    pub fn is_foreign(&self) -> bool {
        self.current.is_foreign
    }

    /// The tag for a child of the current element, and whether its namespace was right.
    /// `page` is the current code page. A name that declares its own namespace means it.
    #[cfg_attr(fast, inline(always))]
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

    #[inline(never)]
    fn choose_among(&self, tables: &Tables, name: &Name, page: u8, may_infer: bool) -> Option<(u32, bool)> {
        let is_alias = |tag: &Tag| ![name.local(), name.qualified()].contains(&tables.str(tag.name));
        let is_current = |tag: &Tag| tables.pages[usize::from(tag.page)].number == page;
        let is_parents = |tag: &Tag| tag.page == self.current.page;
        // Of several pages that a name could be on, only its parent's and its neighbour's are more than a guess.
        let usable = matches(tables, name)
            .filter(|&(_, tag, is_exact)| is_exact || (may_infer && (is_parents(tag) || is_current(tag))));
        let best = usable.min_by_key(|&(_, tag, is_exact)| {
            (!is_exact, !is_exact && !is_parents(tag), is_alias(tag), !is_current(tag))
        });
        best.map(|(index, _, is_exact)| (index, is_exact))
    }

    /// `declares_default` says that the element has an `xmlns` attribute on the wire.
    #[cfg_attr(fast, inline(always))]
    pub fn push(&mut self, tables: &Tables, tag: Option<&Tag>, declares_default: bool) {
        let frame = match tag {
            Some(tag) => Frame { is_foreign: declares_default, ..Frame::of(tag) },
            None => Frame {
                kind: Kind::Text,
                payload: None,
                page: self.current.page,
                is_foreign: declares_default || self.current.is_foreign,
            },
        };
        self.push_frame(tables, frame);
    }

    #[cfg_attr(fast, inline(always))]
    pub fn push_frame(&mut self, tables: &Tables, frame: Frame) {
        if frame.kind == Kind::Payload && self.current.kind == Kind::Item {
            return self.push_payload(tables, frame);
        }
        self.frames.push(frame);
        self.current = frame;
    }

    #[inline(never)]
    fn push_payload(&mut self, tables: &Tables, frame: Frame) {
        let by_command = matches!(self.frames[..], [.., command, _] if command.kind == Kind::OpaqueCommand);
        let by_type =
            self.media_type().map(|index| tables.media_types[index].form).filter(|&form| form != PayloadForm::Document);
        self.current = Frame { payload: by_type.or(by_command.then_some(PayloadForm::Opaque)), ..frame };
        self.frames.push(self.current);
    }

    #[cfg_attr(fast, inline(always))]
    pub fn pop(&mut self) {
        self.media_types.pop_if(|entry| entry.0 == self.frames.len());
        self.frames.pop();
        self.current = self.frames.last().copied().unwrap_or_default();
    }

    /// The index of the rule for the media type that holds here.
    pub fn media_type(&self) -> Option<usize> {
        self.media_types.last()?.1
    }

    /// Notes the content of a media-type element, which holds for the rest of its grandparent.
    /// Returns the rule for that type, and where in `text` the type stands.
    pub fn set_media_type<'a>(&mut self, tables: &'a Tables, text: &str) -> Option<(&'a MediaTypeRule, Range<usize>)> {
        let (start, media_type) = (text.len() - text.trim_ascii_start().len(), text.trim_ascii());
        let is_it = |name: Str| name.len() == media_type.len() && tables.str(name).eq_ignore_ascii_case(media_type);
        let index = tables.media_types.iter().position(|rule| is_it(rule.name) || is_it(rule.wire_name));
        if let Some(grandparent) = self.depth().checked_sub(2) {
            while self.media_types.pop_if(|entry| entry.0 >= grandparent).is_some() {}
            self.media_types.push((grandparent, index));
        }
        Some((&tables.media_types[index?], start..start + media_type.len()))
    }
}
