use core::fmt;

use super::run::Run;
use super::tag_buffer::TagBuffer;
use super::{Name, Value};
use crate::error::Result;

/// An attribute. Namespace declarations are not attributes: see [`Namespace`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Attribute<'a> {
    /// Its name, which has a prefix if it has a namespace.
    pub name: &'a Name,
    /// Its value, with references expanded and white space normalised.
    pub value: Value<'a>,
}

impl<'a> Attribute<'a> {
    /// An attribute whose value is text or any other [`Value`].
    pub fn new(name: &'a Name, value: impl Into<Value<'a>>) -> Self {
        Self { name, value: value.into() }
    }
}

/// A namespace declaration: `xmlns:prefix="uri"`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Namespace<'a> {
    /// `""` declares the default namespace.
    pub prefix: &'a str,
    /// `""` takes the default namespace away, or in a document of XML 1.1 the prefix's.
    pub uri: &'a str,
}

impl Namespace<'_> {
    /// Whether this is `xmlns:prefix=""`, which only XML 1.1 has.
    #[inline]
    pub(crate) fn is_unbinding(&self) -> bool {
        self.uri.is_empty() && !self.prefix.is_empty()
    }
}

/// A start tag: a name, namespace declarations and attributes.
///
/// ```
/// use binxml::{Attribute, Element, Name};
///
/// let (item, class) = (Name::new("", "item")?, Name::new("", "class")?);
/// let attributes = [Attribute::new(&class, "news")];
/// let element = Element::with(&item, &[], &attributes);
/// assert_eq!(element.attribute("", "class"), Some("news".into()));
/// # Ok::<(), binxml::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Element<'a> {
    name: &'a Name,
    parts: Parts<'a>,
}

#[derive(Clone, Copy)]
enum Parts<'a> {
    /// From a program, so an encoder has to check them.
    Given { namespaces: &'a [Namespace<'a>], attributes: &'a [Attribute<'a>] },
    /// From a decoder, which has checked them.
    Decoded { tag: &'a TagBuffer, source: &'a str },
}

/// What stands in a start tag after the name.
pub(crate) enum Part<'a> {
    Namespace(Namespace<'a>),
    /// With its index, as [`Element::attribute_texts`] gives it.
    Attribute(usize, (&'a Name, Option<Run<'a>>)),
}

impl<'a> Element<'a> {
    /// An element with only a name.
    pub const fn new(name: &'a Name) -> Self {
        Self::with(name, &[], &[])
    }

    /// An element with declarations and attributes. Encoders add the declarations that the names need.
    pub const fn with(name: &'a Name, namespaces: &'a [Namespace<'a>], attributes: &'a [Attribute<'a>]) -> Self {
        Self { name, parts: Parts::Given { namespaces, attributes } }
    }

    #[inline]
    pub(super) fn decoded(name: &'a Name, tag: &'a TagBuffer, source: &'a str) -> Self {
        Self { name, parts: Parts::Decoded { tag, source } }
    }

    #[inline]
    pub(crate) fn is_checked(&self) -> bool {
        matches!(self.parts, Parts::Decoded { .. })
    }

    /// The element's name.
    #[inline]
    pub fn name(&self) -> &'a Name {
        self.name
    }

    /// The attributes in document order, then those that the DTD supplies.
    #[inline]
    pub fn attributes(&self) -> Attributes<'a> {
        Attributes { parts: self.parts, next: 0 }
    }

    /// The value of the attribute `local` in `namespace`, which is `""` for one without a prefix.
    pub fn attribute(&self, namespace: &str, local: &str) -> Option<Value<'a>> {
        self.attributes().find(|attribute| attribute.name.is(namespace, local)).map(|attribute| attribute.value)
    }

    /// The namespace declarations on this element, in document order.
    #[inline]
    pub fn namespaces(&self) -> impl ExactSizeIterator<Item = Namespace<'a>> + Clone + use<'a> {
        let parts = self.parts;
        let count = match parts {
            Parts::Given { namespaces, .. } => namespaces.len(),
            Parts::Decoded { tag, .. } => tag.declared_after().len(),
        };
        (0..count).map(move |index| match parts {
            Parts::Given { namespaces, .. } => namespaces[index],
            Parts::Decoded { tag, .. } => tag.scope.recent(count, index),
        })
    }

    pub(crate) fn attribute_names(&self) -> impl Iterator<Item = &'a Name> + use<'a> {
        self.attribute_texts().map(|attribute| attribute.0)
    }

    /// Each attribute's name, and its value unless that is typed. It is quicker than making a [`Value`] of each.
    #[cfg_attr(fast, inline(always))]
    pub(crate) fn attribute_texts(&self) -> impl Iterator<Item = (&'a Name, Option<Run<'a>>)> + use<'a> {
        let (parts, mut next) = (self.parts, 0);
        core::iter::from_fn(
            #[cfg_attr(fast, inline(always))]
            move || {
                let attribute = match parts {
                    Parts::Given { attributes, .. } => {
                        attributes.get(next).map(|given| (given.name, given.value.as_text().map(Run::from)))
                    }
                    Parts::Decoded { tag, source } => tag.attribute_text(next, source),
                };
                next += 1;
                attribute
            },
        )
    }

    /// The value of the attribute at `index`, for one that has no text.
    #[inline(never)]
    pub(crate) fn attribute_value(&self, index: usize) -> Value<'a> {
        Attributes { parts: self.parts, next: index }.next().map_or(Value::Text(""), |attribute| attribute.value)
    }

    /// False if it is known at a glance that no attribute has a prefix.
    #[cfg_attr(fast, inline(always))]
    pub(crate) fn may_have_prefixed_attributes(&self) -> bool {
        !matches!(self.parts, Parts::Decoded { tag, .. } if !tag.has_prefixed_attribute())
    }

    /// Whether there is more than a name.
    #[inline]
    pub(crate) fn has_parts(&self) -> bool {
        self.attributes().len() + self.namespaces().len() > 0
    }

    /// Visits declarations and attributes in the order that the source had them.
    #[cfg_attr(fast, inline(always))]
    pub(crate) fn try_for_each_part(&self, mut visit: impl FnMut(Part<'a>) -> Result<()>) -> Result<()> {
        let (mut attributes, mut namespaces, mut count) = (self.attribute_texts(), self.namespaces(), 0);
        let mut positions = match self.parts {
            Parts::Given { .. } => [].iter(),
            Parts::Decoded { tag, .. } => tag.declared_after().iter(),
        };
        loop {
            let is_due =
                namespaces.len() > 0 && positions.as_slice().first().is_none_or(|&after| after as usize <= count);
            let part = if is_due {
                positions.next();
                namespaces.next().map(Part::Namespace)
            } else {
                count += 1;
                attributes.next().map(|attribute| Part::Attribute(count - 1, attribute))
            };
            let Some(part) = part else { return Ok(()) };
            visit(part)?;
        }
    }

    /// What `xml:space` says here, if it is given (XML 1.0 section 2.10).
    #[inline]
    pub(crate) fn preserves_space(&self) -> Option<bool> {
        if let Parts::Decoded { tag, .. } = self.parts
            && !tag.may_have(const { Name::hash_local("space") })
        {
            return None;
        }
        let attribute = self.attributes().find(|attribute| attribute.name.is_xml_space())?;
        Some(attribute.value == Value::Text("preserve"))
    }
}

impl PartialEq for Element<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && self.namespaces().eq(other.namespaces()) && self.attributes().eq(other.attributes())
    }
}

impl fmt::Debug for Element<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entry(self.name).entries(self.namespaces()).entries(self.attributes()).finish()
    }
}

/// The attributes of an [`Element`].
#[derive(Clone)]
pub struct Attributes<'a> {
    parts: Parts<'a>,
    next: usize,
}

impl<'a> Iterator for Attributes<'a> {
    type Item = Attribute<'a>;

    #[cfg_attr(fast, inline(always))]
    fn next(&mut self) -> Option<Attribute<'a>> {
        let attribute = match self.parts {
            Parts::Given { attributes, .. } => *attributes.get(self.next)?,
            Parts::Decoded { tag, source } => tag.attribute(self.next, source)?,
        };
        self.next += 1;
        Some(attribute)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let count = match self.parts {
            Parts::Given { attributes, .. } => attributes.len(),
            Parts::Decoded { tag, .. } => tag.attribute_count(),
        };
        (count - self.next, Some(count - self.next))
    }

    fn nth(&mut self, skipped: usize) -> Option<Attribute<'a>> {
        self.next += skipped.min(self.len());
        self.next()
    }
}

impl ExactSizeIterator for Attributes<'_> {}

impl fmt::Debug for Attributes<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
