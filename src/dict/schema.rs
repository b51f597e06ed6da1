//! A dictionary file as TOML has it. `spec/dictionary.md` explains each key.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use serde::Deserialize;
use serde::de::value::MapAccessDeserializer;
use serde::de::{Deserializer, MapAccess, Visitor};
use toml::Spanned;

use super::tables::{IdForm, Inference, Kind, PayloadForm};

/// The version of the file format.
pub const FORMAT: u32 = 1;

pub type Text = Spanned<String>;

/// Read first and alone, so that a newer file is refused for its version and not for some new key.
#[derive(Deserialize)]
pub struct Versioned {
    pub format: Option<Spanned<u32>>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct File {
    #[serde(rename = "format")]
    pub _format: u32,
    pub name: String,
    pub description: String,
    pub root: Option<Text>,
    pub root_namespaces: Vec<String>,
    pub header: Header,
    pub rules: Rules,
    pub entities: BTreeMap<Text, Text>,
    pub media_type: Vec<MediaType>,
    pub page: Vec<Page>,
    pub extensions: BTreeMap<Text, Text>,
    pub vocabulary: Vocabulary,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Vocabulary {
    pub uri: Option<Text>,
    pub alphabets: Vec<Text>,
    pub algorithms: Vec<Text>,
    pub prefixes: Vec<Text>,
    pub namespaces: Vec<Text>,
    pub local_names: Vec<Text>,
    pub other_ncnames: Vec<Text>,
    pub other_uris: Vec<Text>,
    pub attribute_values: Vec<Text>,
    pub chunks: Vec<Text>,
    pub other_strings: Vec<Text>,
    pub elements: Vec<Text>,
    pub attributes: Vec<Text>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Header {
    pub version: Option<Text>,
    pub id_number: Option<Spanned<u32>>,
    pub id_string: Option<Text>,
    pub other_id_strings: Vec<String>,
    pub write_id: Option<Spanned<IdForm>>,
    pub system_id: Option<Text>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Rules {
    pub drop_whitespace: bool,
    pub cdata_as_opaque: Option<bool>,
    pub string_table: Option<bool>,
    pub variables: bool,
    pub infer_namespace: Inference,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct MediaType {
    pub name: Text,
    pub wire_name: Option<Text>,
    pub form: PayloadForm,
    #[serde(default)]
    pub dictionaries: Vec<Text>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Page {
    pub number: Spanned<u8>,
    pub namespace: Option<Text>,
    pub libwbxml: Option<Text>,
    #[serde(default)]
    pub aliases: Vec<Text>,
    #[serde(default)]
    pub tags: BTreeMap<Text, NameOr<Tag>>,
    #[serde(default)]
    pub attributes: BTreeMap<Text, NameOr<Attribute>>,
    #[serde(default)]
    pub values: BTreeMap<Text, Text>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tag {
    pub name: String,
    pub libwbxml: Option<String>,
    #[serde(default)]
    pub aliases: Vec<String>,
    #[serde(default, rename = "type")]
    pub kind: Kind,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Attribute {
    pub name: String,
    #[serde(default)]
    pub prefix: String,
    #[serde(default, rename = "type")]
    pub kind: Kind,
    pub when: Option<Condition>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Condition {
    pub attribute: String,
    pub is: String,
}

impl From<&str> for Tag {
    fn from(name: &str) -> Self {
        Self { name: name.into(), ..Self::default() }
    }
}

impl From<&str> for Attribute {
    fn from(name: &str) -> Self {
        Self { name: name.into(), ..Self::default() }
    }
}

/// A table, or just its name. An untagged enum would do, but would hide what is wrong inside the table.
pub struct NameOr<T>(pub T);

impl<'de, T: Deserialize<'de> + for<'a> From<&'a str>> Deserialize<'de> for NameOr<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Either<T>(PhantomData<T>);

        impl<'de, T: Deserialize<'de> + for<'a> From<&'a str>> Visitor<'de> for Either<T> {
            type Value = T;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a name in quotes, or a table such as { name = \"...\" }")
            }

            fn visit_str<E>(self, name: &str) -> Result<T, E> {
                Ok(name.into())
            }

            fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<T, A::Error> {
                T::deserialize(MapAccessDeserializer::new(map))
            }
        }

        deserializer.deserialize_any(Either(PhantomData)).map(Self)
    }
}
