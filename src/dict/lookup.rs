//! Finds tokens by text, text by token, and a language by what a document says of itself.

use core::ops::Range;

use super::tables::{AttributeStart, Key, Page, Phrase, Str, Tables, Tag, TokenSet, UNKNOWN_ID};
use crate::event::Name;
use crate::event::name_table::Spelling;
use crate::io::scan;

impl TokenSet {
    /// The index of the record for `token`.
    #[cfg_attr(fast, inline(always))]
    fn index(&self, token: u8) -> Option<usize> {
        let (word, before) =
            if token & 64 == 0 { (self.bits[0], 0) } else { (self.bits[1], self.bits[0].count_ones()) };
        let bit = 1_u64 << (token & 63);
        (word & bit != 0).then(|| (self.first + before + (word & (bit - 1)).count_ones()) as usize)
    }
}

impl Tables {
    #[cfg_attr(fast, inline(always))]
    fn bytes(&self, text: Str) -> &[u8] {
        &self.text.as_bytes()[text.0 as usize..text.1 as usize]
    }

    #[cfg_attr(fast, inline(always))]
    pub fn spelling(&self, name: Str) -> Spelling<'_> {
        Spelling::within(self.text.as_bytes(), name.0 as usize, name.1 as usize)
    }

    /// The same as [`spelling`](Self::spelling), for [`NameTable::recall`](crate::event::name_table::NameTable::recall).
    #[cfg_attr(fast, inline(always))]
    pub fn head(&self, name: Str) -> Option<&[u8; Name::HEAD]> {
        self.text.as_bytes().get(name.0 as usize..)?.first_chunk()
    }

    #[cfg_attr(fast, inline(always))]
    pub fn page(&self, number: u8) -> Option<&Page> {
        let in_place = self.pages.get(usize::from(number)).filter(|page| page.number == number);
        in_place.or_else(|| Some(&self.pages[self.pages.binary_search_by_key(&number, |page| page.number).ok()?]))
    }

    /// `token` is without the bits for content and attributes.
    #[cfg_attr(fast, inline(always))]
    pub fn tag(&self, page: u8, token: u8) -> Option<&Tag> {
        self.tags.get(self.page(page)?.tags.index(token)?)
    }

    #[cfg_attr(fast, inline(always))]
    pub fn attribute(&self, page: u8, token: u8) -> Option<&AttributeStart> {
        self.attributes.get(self.page(page)?.attributes.index(token)?)
    }

    #[inline]
    pub fn value(&self, page: u8, token: u8) -> Option<&str> {
        self.values.get(self.page(page)?.values.index(token)?).map(|value| self.str(value.text))
    }

    pub fn extension(&self, number: u32) -> Option<&str> {
        let index = self.extensions.binary_search_by_key(&number, |phrase| phrase.token).ok()?;
        Some(self.str(self.extensions[index].text))
    }

    /// The indexes of the keys for which `text_of` gives `text`.
    fn equal_range(&self, keys: &[Key], text: &str, text_of: impl Fn(&Key) -> Str) -> Range<usize> {
        let start = keys.partition_point(|key| self.bytes(text_of(key)) < text.as_bytes());
        start..start + keys[start..].iter().take_while(|key| self.bytes(text_of(key)) == text.as_bytes()).count()
    }

    /// The tags that may be spelled `name`, on any page.
    pub fn tags_spelled(&self, name: &str) -> impl Iterator<Item = (u32, &Tag)> + Clone + use<'_> {
        let keys = &self.tag_keys[self.equal_range(&self.tag_keys, name, |key| key.0)];
        keys.iter().map(|key| (key.1, &self.tags[key.1 as usize]))
    }

    /// The pages whose namespace may be spelled `namespace`, as indexes into `pages`.
    pub fn pages_of(&self, namespace: &str) -> impl Iterator<Item = u8> + Clone + use<'_> {
        let keys = &self.namespace_keys[self.equal_range(&self.namespace_keys, namespace, |key| key.0)];
        keys.iter().map(|key| key.1 as u8)
    }

    /// The part of `attribute_keys` that has the start tokens for `name`.
    pub fn attribute_keys_of(&self, name: &str) -> Range<usize> {
        self.equal_range(&self.attribute_keys, name, |key| self.attributes[key.1 as usize].name)
    }

    /// Calls `visit` with the index of each of the sorted `keys` that `text` starts with, the shortest first.
    #[cfg_attr(fast, inline(always))]
    pub fn prefixes(&self, mut keys: &[Key], text: &[u8], mut visit: impl FnMut(usize)) {
        const FEW: usize = 6;
        let mut depth = 0;
        loop {
            // All of these keys start with the first `depth` bytes of the text.
            let tried =
                if keys.len() <= FEW { keys.len() } else { keys.iter().take_while(|key| key.0.len() == depth).count() };
            for key in keys[..tried].iter().filter(|key| key.0.len() <= text.len()) {
                if scan::same_bytes(self.bytes(key.0), &text[..key.0.len()]) {
                    visit(key.1 as usize);
                }
            }
            keys = &keys[tried..];
            let Some(&byte) = text.get(depth).filter(|_| !keys.is_empty()) else { return };
            keys = &keys[keys.partition_point(|key| self.bytes(key.0)[depth] < byte)..];
            keys = &keys[..keys.partition_point(|key| self.bytes(key.0)[depth] == byte)];
            depth += 1;
        }
    }

    #[inline]
    pub fn may_start_value(&self, byte: u8) -> bool {
        self.profile.value_initials[usize::from(byte >> 6)] >> (byte & 63) & 1 != 0
    }

    /// The extension that stands for the whole of `text`.
    #[cfg_attr(fast, inline(always))]
    pub fn extension_for(&self, text: &str) -> Option<&Phrase> {
        if self.extension_keys.is_empty() { None } else { self.find_extension(text) }
    }

    fn find_extension(&self, text: &str) -> Option<&Phrase> {
        let key = self.extension_keys[self.equal_range(&self.extension_keys, text, |key| key.0)].first()?;
        self.extensions.get(key.1 as usize)
    }

    pub fn entity(&self, name: &str) -> Option<&str> {
        self.entities.iter().find(|entity| self.str(entity.0) == name).map(|entity| self.str(entity.1))
    }

    pub fn has_id_number(&self, number: u32) -> bool {
        number != UNKNOWN_ID && self.profile.id_number == number
    }

    /// Devices differ in the case of their public identifiers.
    #[cfg_attr(fast, inline(always))]
    pub fn has_id_string(&self, id: &str) -> bool {
        let is_it = |known: Str| known.len() == id.len() && self.is_id(known, id);
        !id.is_empty() && (is_it(self.profile.id_string) || self.other_id_strings.iter().copied().any(is_it))
    }

    #[inline(never)]
    fn is_id(&self, known: Str, id: &str) -> bool {
        // They differ near their ends.
        let known = self.bytes(known);
        let end =
            |bytes: &[u8]| bytes.last_chunk().map(|&end| u128::from_le_bytes(end) | u128::from_le_bytes([0x20; 16]));
        end(known) == end(id.as_bytes()) && (known == id.as_bytes() || known.eq_ignore_ascii_case(id.as_bytes()))
    }

    /// Whether `name` is spelled like the root element, in whatever namespace.
    pub fn is_root_spelling(&self, name: &Name) -> bool {
        self.bytes(self.profile.root)
            == if self.namespace_keys.is_empty() { name.qualified() } else { name.local() }.as_bytes()
    }

    /// Whether a document with this root element and no DOCTYPE is in this language.
    pub fn has_root(&self, name: &Name) -> bool {
        let namespace = name.namespace();
        if self.profile.root.is_empty() {
            return self
                .pages_of(namespace)
                .any(|page| self.tags_spelled(name.local()).any(|(_, tag)| tag.page == page));
        }
        self.is_root_spelling(name)
            && (namespace.is_empty()
                || self.pages_of(namespace).next().is_some()
                || self.root_namespaces.iter().any(|&known| self.str(known) == namespace))
    }
}
