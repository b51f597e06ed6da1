//! A dictionary in the form that the codecs use.
//!
//! The build script shares this file, and prints the built-in tables as Rust through their `Debug` form. So the
//! records hold only numbers, and no two enums have a variant of the same name.

use alloc::borrow::Cow;

use super::choice;

/// Follows the text, so that the first 32 bytes of any name can be loaded at once.
pub const PADDING: usize = 32;

/// The public id that names no language (WAP-192 section 7.2).
pub const UNKNOWN_ID: u32 = 1;

/// A string in [`Tables::text`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Str(pub u32, pub u32);

impl Str {
    #[inline]
    pub fn len(self) -> usize {
        (self.1 - self.0) as usize
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.0 == self.1
    }
}

choice! {
    /// What an element or attribute holds. `spec/dictionary.md` has the rule for each.
    pub enum Kind {
        #[default]
        Text,
        Binary,
        BinaryIfOpaque,
        Integer,
        IntegerIfOpaque,
        BcdDatetime,
        WvDatetime,
        Url,
        MediaType,
        Payload,
        Item,
        OpaqueCommand,
    }
}

choice! {
    /// How the header names the language.
    pub enum IdForm {
        #[default]
        Number,
        String,
        Unknown,
    }
}

choice! {
    /// When an element is looked for on a page whose namespace it is not in.
    pub enum Inference {
        #[default]
        Never,
        Missing,
        Inherited,
    }
}

choice! {
    /// How a payload of some media type travels.
    pub enum PayloadForm {
        #[default]
        Opaque,
        Lines,
        Document,
    }
}

/// A table of strings in Fast Infoset, in the order of an initial vocabulary (X.891 C.2.5).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Table {
    Alphabets,
    Algorithms,
    Prefixes,
    Namespaces,
    LocalNames,
    OtherNames,
    OtherUris,
    AttributeValues,
    Chunks,
    OtherStrings,
}

/// An entry in Fast Infoset's table of element names, or in that of attribute names.
#[derive(Clone, Copy, Debug)]
pub struct ListedName {
    pub is_attribute: bool,
    pub namespace: Str,
    pub qualified: Str,
}

/// The tokens that a page defines in one code space, and where the first one's record is.
#[derive(Clone, Copy, Debug, Default)]
pub struct TokenSet {
    pub first: u32,
    /// A bit for each token, less its top bit.
    pub bits: [u64; 2],
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Page {
    pub number: u8,
    pub namespace: Str,
    pub libwbxml_namespace: Str,
    pub tags: TokenSet,
    pub attributes: TokenSet,
    pub values: TokenSet,
}

#[derive(Clone, Copy, Debug)]
pub struct Tag {
    pub name: Str,
    pub libwbxml_name: Str,
    /// An index into [`Tables::pages`].
    pub page: u8,
    pub token: u8,
    pub kind: Kind,
}

#[derive(Clone, Copy, Debug)]
pub struct AttributeStart {
    pub name: Str,
    pub prefix: Str,
    /// The page's number.
    pub page: u8,
    pub token: u8,
    pub kind: Kind,
    /// `kind` holds only beside an attribute of this name and value, if there is a name.
    pub condition: (Str, Str),
}

/// An attribute value token, or an entry in the list that `EXT_T_0` indexes.
#[derive(Clone, Copy, Debug)]
pub struct Phrase {
    pub text: Str,
    /// The page's number.
    pub page: u8,
    pub token: u32,
}

/// A text, and the index of the record that it names.
#[derive(Clone, Copy, Debug)]
pub struct Key(pub Str, pub u32);

#[derive(Clone, Copy, Debug)]
pub struct MediaTypeRule {
    pub name: Str,
    pub wire_name: Str,
    pub form: PayloadForm,
}

/// What is not a list.
#[derive(Clone, Copy, Debug, Default)]
pub struct Profile {
    pub name: Str,
    pub description: Str,
    pub root: Str,
    pub version: u8,
    pub id_number: u32,
    pub id_string: Str,
    pub id_form: IdForm,
    pub system_id: Str,
    /// The file lists its Fast Infoset vocabulary, so none is made from the pages.
    pub has_vocabulary: bool,
    pub vocabulary_uri: Str,
    pub drops_whitespace: bool,
    pub cdata_is_opaque: bool,
    pub uses_string_table: bool,
    pub has_variables: bool,
    pub has_prefixed_tags: bool,
    pub inference: Inference,
    /// A bit for each byte that a value token starts with.
    pub value_initials: [u64; 4],
}

macro_rules! tables {
    ($($(#[$doc:meta])* $list:ident: $record:ty,)*) => {
        #[derive(Clone, Debug, Default)]
        pub struct Tables {
            pub text: Cow<'static, str>,
            pub profile: Profile,
            /// The language of each of `documents`.
            pub nested: Cow<'static, [&'static Tables]>,
            $($(#[$doc])* pub $list: Cow<'static, [$record]>,)*
        }

        impl Tables {
            #[allow(dead_code, reason = "only the build script prints tables")]
            pub fn lists(&self) -> alloc::vec::Vec<(&'static str, &dyn core::fmt::Debug)> {
                alloc::vec![$((stringify!($list), &self.$list)),*]
            }

            /// The dictionary of a vocabulary that nobody knows.
            pub const EMPTY: Self = Self {
                text: Cow::Borrowed(""),
                profile: Profile::GENERIC,
                nested: Cow::Borrowed(&[]),
                $($list: Cow::Borrowed(&[]),)*
            };
        }
    };
}

tables! {
    /// By number.
    pages: Page,
    /// By page and token, as are `attributes`, `values` and `extensions`.
    tags: Tag,
    attributes: AttributeStart,
    values: Phrase,
    extensions: Phrase,
    /// Every spelling of every tag, by text, as are the other keys.
    tag_keys: Key,
    /// The prefixes of the attribute start tokens, by attribute name and then text.
    attribute_keys: Key,
    value_keys: Key,
    extension_keys: Key,
    /// Every spelling of every page's namespace.
    namespace_keys: Key,
    root_namespaces: Str,
    other_id_strings: Str,
    /// Name and text.
    entities: (Str, Str),
    media_types: MediaTypeRule,
    /// The names of the languages that a payload may be in, each with the index of its media type.
    documents: Key,
    vocabulary_strings: (Table, Str),
    vocabulary_names: ListedName,
}

impl Profile {
    pub const GENERIC: Self = Self {
        name: Str(0, 0),
        description: Str(0, 0),
        root: Str(0, 0),
        version: 3,
        id_number: UNKNOWN_ID,
        id_string: Str(0, 0),
        id_form: IdForm::Unknown,
        system_id: Str(0, 0),
        has_vocabulary: false,
        vocabulary_uri: Str(0, 0),
        drops_whitespace: false,
        cdata_is_opaque: true,
        uses_string_table: true,
        has_variables: false,
        has_prefixed_tags: false,
        inference: Inference::Never,
        value_initials: [0; 4],
    };
}

impl Tables {
    #[inline]
    pub fn str(&self, text: Str) -> &str {
        &self.text[text.0 as usize..text.1 as usize]
    }
}
