//! Checks a dictionary file and turns it into tables. The build script shares this file.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use toml::Spanned;

use super::productions;
use super::schema::{self, FORMAT, File, NameOr, Text};
use super::tables::{
    AttributeStart, IdForm, Key, Kind, ListedName, MediaTypeRule, PADDING, Page, PayloadForm, Phrase, Profile, Str,
    Table, Tables, Tag, TokenSet, UNKNOWN_ID,
};

/// What is wrong, and at which byte of the file.
#[derive(Debug)]
pub struct Fault(pub usize, pub String);

type Checked<T> = Result<T, Fault>;

fn require<T>(holds: bool, place: &Spanned<T>, message: impl FnOnce() -> String) -> Checked<()> {
    if holds { Ok(()) } else { Err(Fault(place.span().start, message())) }
}

fn parse<T: for<'de> serde::Deserialize<'de>>(source: &str) -> Checked<T> {
    toml::from_str(source).map_err(|error| Fault(error.span().map_or(0, |span| span.start), error.message().into()))
}

/// A code space: its name in the file, and the tokens that are not global (WAP-192 sections 5.8.2, 5.8.3 and 7.1).
struct Space(&'static str, [Range<u32>; 2], &'static str);

const TAGS: Space = Space("a tag", [0x05..0x40, 0..0], "0x05 to 0x3F, without the bits for content and attributes");
const ATTRIBUTES: Space = Space("an attribute", [0x05..0x40, 0x45..0x80], "0x05 to 0x3F or 0x45 to 0x7F");
const VALUES: Space = Space("a value", [0x85..0xC0, 0xC5..0x100], "0x85 to 0xBF or 0xC5 to 0xFF");
const EXTENSIONS: Space = Space("an extension", [0..u32::MAX, 0..0], "a whole number");

impl Space {
    /// The entries by token, each with its key for the position of a fault.
    fn entries<'a, T>(&self, table: &'a BTreeMap<Text, T>) -> Checked<BTreeMap<u32, (&'a Text, &'a T)>> {
        let Self(what, ranges, advice) = self;
        let mut entries = BTreeMap::new();
        for (key, entry) in table {
            let spelling = key.get_ref();
            let token =
                spelling.strip_prefix("0x").map_or_else(|| spelling.parse(), |hex| u32::from_str_radix(hex, 16));
            let token = token.ok().filter(|token| ranges.iter().any(|range| range.contains(token)));
            let token = token
                .ok_or_else(|| Fault(key.span().start, format!("`{spelling}` cannot be {what} token: use {advice}")))?;
            require(entries.insert(token, (key, entry)).is_none(), key, || {
                format!("the token 0x{token:02X} is given twice")
            })?;
        }
        Ok(entries)
    }
}

fn token_set<T>(first: usize, entries: &BTreeMap<u32, T>) -> TokenSet {
    let mut set = TokenSet { first: first as u32, bits: [0; 2] };
    entries.keys().for_each(|token| set.bits[(token >> 6 & 1) as usize] |= 1 << (token & 63));
    set
}

#[derive(Default)]
struct Compiler {
    tables: Tables,
    known: BTreeMap<String, Str>,
    /// The type of each name, by namespace. An attribute's is the same for all of its tokens.
    tag_kinds: BTreeMap<(String, String), Kind>,
    attribute_kinds: BTreeMap<String, (Kind, (Str, Str))>,
}

/// `is_language` says whether a nested document may be in the language of that name.
pub fn compile(source: &str, is_language: &dyn Fn(&str) -> bool) -> Checked<Tables> {
    let Some(format) = parse::<schema::Versioned>(source)?.format else {
        return Err(Fault(0, format!("a dictionary starts with the line `format = {FORMAT}`")));
    };
    require(*format.get_ref() == FORMAT, &format, || {
        format!("this is format {}, and this release of binxml reads format {FORMAT}", format.get_ref())
    })?;
    let mut file: File = parse(source)?;
    file.page.sort_by_key(|page| *page.number.get_ref());

    let mut compiler = Compiler::default();
    compiler.profile(&file)?;
    file.page.iter().try_for_each(|page| compiler.page(page))?;
    file.media_type.iter().try_for_each(|media_type| compiler.media_type(media_type, is_language))?;
    for (token, (_, text)) in EXTENSIONS.entries(&file.extensions)? {
        let phrase = compiler.phrase(text, 0, token)?;
        compiler.tables.extensions.to_mut().push(phrase);
    }
    if let Some((key, _)) = file.extensions.first_key_value() {
        require(!file.rules.variables, key, || "extensions and variables both need the token EXT_T_0".into())?;
    }
    for (name, text) in &file.entities {
        let entity = (compiler.name(name.get_ref(), name, false)?, compiler.text(text.get_ref(), text)?);
        compiler.tables.entities.to_mut().push(entity);
    }
    compiler.vocabulary(&file.vocabulary)?;
    Ok(compiler.finish())
}

impl Compiler {
    fn intern(&mut self, text: &str) -> Str {
        *self.known.entry(text.into()).or_insert_with(|| {
            let all = self.tables.text.to_mut();
            all.push_str(text);
            Str((all.len() - text.len()) as u32, all.len() as u32)
        })
    }

    fn text<T>(&mut self, text: &str, place: &Spanned<T>) -> Checked<Str> {
        require(text.chars().all(productions::is_char), place, || {
            format!("{text:?} has a character that XML does not allow")
        })?;
        Ok(self.intern(text))
    }

    fn optional(&mut self, text: Option<&Text>) -> Checked<Str> {
        text.map_or(Ok(Str::default()), |text| self.text(text.get_ref(), text))
    }

    fn name<T>(&mut self, name: &str, place: &Spanned<T>, may_have_prefix: bool) -> Checked<Str> {
        require(productions::is_qname(name), place, || format!("{name:?} is not a legal XML name"))?;
        require(may_have_prefix || !name.contains(':'), place, || format!("{name:?} cannot have a prefix here"))?;
        Ok(self.intern(name))
    }

    fn phrase(&mut self, text: &Text, page: u8, token: u32) -> Checked<Phrase> {
        require(!text.get_ref().is_empty(), text, || "an entry cannot be the empty string".into())?;
        Ok(Phrase { text: self.text(text.get_ref(), text)?, page, token })
    }

    fn profile(&mut self, file: &File) -> Checked<()> {
        let (header, rules) = (&file.header, &file.rules);
        let mut version = Profile::GENERIC.version;
        if let Some(text) = &header.version {
            let minor = ["1.0", "1.1", "1.2", "1.3"].iter().position(|known| known == text.get_ref());
            require(minor.is_some(), text, || "the version is \"1.0\", \"1.1\", \"1.2\" or \"1.3\"".into())?;
            version = minor.unwrap_or(0) as u8;
        }
        if let Some(number) = &header.id_number {
            require(*number.get_ref() > UNKNOWN_ID, number, || {
                "the ids 0 and 1 are reserved: leave the key out".into()
            })?;
        }
        if let Some(text) = &header.id_string {
            require(productions::is_public_id(text.get_ref()), text, || {
                "this is not a legal public identifier".into()
            })?;
        }
        let forms = [(IdForm::Number, header.id_number.is_some()), (IdForm::String, header.id_string.is_some())];
        let mut id_form = forms.iter().find(|form| form.1).map_or(IdForm::Unknown, |form| form.0);
        if let Some(chosen) = &header.write_id {
            id_form = *chosen.get_ref();
            require(!forms.contains(&(id_form, false)), chosen, || "the header gives no id of this form".into())?;
        }
        self.tables.profile = Profile {
            name: self.intern(&file.name),
            description: self.intern(&file.description),
            root: file.root.as_ref().map_or(Ok(Str::default()), |root| self.name(root.get_ref(), root, true))?,
            version,
            id_number: header.id_number.as_ref().map_or(UNKNOWN_ID, |number| *number.get_ref()),
            id_string: self.optional(header.id_string.as_ref())?,
            id_form,
            system_id: self.optional(header.system_id.as_ref())?,
            drops_whitespace: rules.drop_whitespace,
            cdata_is_opaque: rules.cdata_as_opaque.unwrap_or(!rules.variables),
            uses_string_table: rules.string_table.unwrap_or(true),
            has_variables: rules.variables,
            inference: rules.infer_namespace,
            ..Profile::GENERIC
        };
        self.tables.root_namespaces = file.root_namespaces.iter().map(|text| self.intern(text)).collect();
        self.tables.other_id_strings = header.other_id_strings.iter().map(|text| self.intern(text)).collect();
        Ok(())
    }

    fn page(&mut self, page: &schema::Page) -> Checked<()> {
        let (number, index) = (*page.number.get_ref(), self.tables.pages.len());
        let is_new = self.tables.pages.last().is_none_or(|last| last.number != number);
        require(is_new, &page.number, || format!("page {number} is given twice"))?;
        for spelling in page.namespace.iter().chain(&page.libwbxml).chain(&page.aliases) {
            let uri = spelling.get_ref().as_str();
            require(page.namespace.is_some(), spelling, || "this page has no `namespace` to spell".into())?;
            let is_free = !["", productions::XML_NAMESPACE, productions::XMLNS_NAMESPACE].contains(&uri);
            require(is_free, spelling, || format!("{uri:?} cannot be the namespace of a page"))?;
            let key = Key(self.text(uri, spelling)?, index as u32);
            self.tables.namespace_keys.to_mut().push(key);
        }
        let (tags, attributes) = (TAGS.entries(&page.tags)?, ATTRIBUTES.entries(&page.attributes)?);
        let values = VALUES.entries(&page.values)?;
        let record = Page {
            number,
            namespace: self.optional(page.namespace.as_ref())?,
            libwbxml_namespace: self.optional(page.libwbxml.as_ref().or(page.namespace.as_ref()))?,
            tags: token_set(self.tables.tags.len(), &tags),
            attributes: token_set(self.tables.attributes.len(), &attributes),
            values: token_set(self.tables.values.len(), &values),
        };
        self.tables.pages.to_mut().push(record);
        for (token, (key, NameOr(tag))) in tags {
            self.tag(tag, key, index, token as u8)?;
        }
        for (token, (key, NameOr(attribute))) in attributes {
            self.attribute(attribute, key, number, token as u8)?;
        }
        for (token, (_, text)) in values {
            let phrase = self.phrase(text, number, token)?;
            let initial = text.get_ref().as_bytes()[0];
            self.tables.profile.value_initials[usize::from(initial >> 6)] |= 1 << (initial & 63);
            self.tables.values.to_mut().push(phrase);
        }
        Ok(())
    }

    fn tag(&mut self, tag: &schema::Tag, place: &Text, page: usize, token: u8) -> Checked<()> {
        let namespace = String::from(self.tables.str(self.tables.pages[page].namespace));
        require(tag.kind != Kind::Url, place, || "only an attribute can have the type `url`".into())?;
        for spelling in [&tag.name].into_iter().chain(&tag.libwbxml).chain(&tag.aliases) {
            let key = Key(self.name(spelling, place, namespace.is_empty())?, self.tables.tags.len() as u32);
            self.tables.tag_keys.to_mut().push(key);
            self.tables.profile.has_prefixed_tags |= spelling.contains(':');
            let kind = *self.tag_kinds.entry((namespace.clone(), spelling.clone())).or_insert(tag.kind);
            require(kind == tag.kind, place, || format!("`{spelling}` has another type under another token"))?;
        }
        let (name, libwbxml_name) = (self.intern(&tag.name), self.intern(tag.libwbxml.as_ref().unwrap_or(&tag.name)));
        self.tables.tags.to_mut().push(Tag { name, libwbxml_name, page: page as u8, token, kind: tag.kind });
        Ok(())
    }

    fn attribute(&mut self, attribute: &schema::Attribute, place: &Text, page: u8, token: u8) -> Checked<()> {
        use Kind::{BcdDatetime, Binary, Integer, Url};

        let (name, prefix) = (self.name(&attribute.name, place, true)?, self.text(&attribute.prefix, place)?);
        let mut condition = Default::default();
        if let Some(when) = &attribute.when {
            require(attribute.kind != Kind::Text, place, || "`when` needs a `type` to apply".into())?;
            condition = (self.name(&when.attribute, place, true)?, self.intern(&when.is));
        }
        if attribute.kind != Kind::Text {
            let is_allowed = matches!(attribute.kind, Binary | Integer | BcdDatetime | Url);
            require(is_allowed, place, || {
                "an attribute's type is `text`, `url`, `binary`, `integer` or `bcd-datetime`".into()
            })?;
            require(attribute.name.split(':').next() != Some("xmlns"), place, || {
                "a namespace declaration has no type".into()
            })?;
            let rule = *self.attribute_kinds.entry(attribute.name.clone()).or_insert((attribute.kind, condition));
            require(rule == (attribute.kind, condition), place, || {
                format!("`{}` has another type under another token", attribute.name)
            })?;
        }
        self.tables.attributes.to_mut().push(AttributeStart {
            name,
            prefix,
            page,
            token,
            kind: attribute.kind,
            condition,
        });
        Ok(())
    }

    fn media_type(&mut self, media_type: &schema::MediaType, is_language: &dyn Fn(&str) -> bool) -> Checked<()> {
        let schema::MediaType { name, wire_name, form, dictionaries } = media_type;
        require((*form == PayloadForm::Document) != dictionaries.is_empty(), name, || {
            "`dictionaries` and `form = \"document\"` need each other".into()
        })?;

        for language in dictionaries {
            require(is_language(language.get_ref()), language, || {
                format!("`{}` is not a built-in dictionary", language.get_ref())
            })?;
            let key = Key(self.intern(language.get_ref()), self.tables.media_types.len() as u32);
            self.tables.documents.to_mut().push(key);
        }
        let wire_name = self.optional(wire_name.as_ref().or(Some(name)))?;
        let rule = MediaTypeRule { name: self.optional(Some(name))?, wire_name, form: *form };
        self.tables.media_types.to_mut().push(rule);
        Ok(())
    }

    fn vocabulary(&mut self, vocabulary: &schema::Vocabulary) -> Checked<()> {
        // Less the built-in entries (X.891 section 7.2).
        const MOST: usize = (1 << 20) - 1;
        for (table, texts, most) in [
            (Table::Alphabets, &vocabulary.alphabets, 241),
            (Table::Algorithms, &vocabulary.algorithms, 225),
            (Table::Prefixes, &vocabulary.prefixes, MOST),
            (Table::Namespaces, &vocabulary.namespaces, MOST),
            (Table::LocalNames, &vocabulary.local_names, MOST),
            (Table::OtherNames, &vocabulary.other_ncnames, MOST),
            (Table::OtherUris, &vocabulary.other_uris, MOST),
            (Table::AttributeValues, &vocabulary.attribute_values, MOST),
            (Table::Chunks, &vocabulary.chunks, MOST),
            (Table::OtherStrings, &vocabulary.other_strings, MOST),
        ] {
            for (index, text) in texts.iter().enumerate() {
                require(index < most, text, || format!("this list cannot have more than {most} entries"))?;
                let is_alphabet =
                    || text.get_ref().chars().collect::<BTreeSet<_>>().len() == text.get_ref().chars().count().max(2);
                require(table != Table::Alphabets || is_alphabet(), text, || {
                    "an alphabet has two or more characters, each once".into()
                })?;
                let entry = (table, self.phrase(text, 0, 0)?.text);
                self.tables.vocabulary_strings.to_mut().push(entry);
            }
        }
        for (is_attribute, names) in [(false, &vocabulary.elements), (true, &vocabulary.attributes)] {
            for (index, name) in names.iter().enumerate() {
                let (namespace, qualified) = name
                    .get_ref()
                    .strip_prefix('{')
                    .and_then(|rest| rest.rsplit_once('}'))
                    .unwrap_or(("", name.get_ref()));
                require(index < MOST / 4, name, || format!("this list cannot have more than {} entries", MOST / 4))?;
                require(!namespace.is_empty() || !qualified.contains(':'), name, || {
                    "a name with a prefix is written `{namespace}prefix:name`".into()
                })?;
                let entry = ListedName {
                    is_attribute,
                    namespace: self.text(namespace, name)?,
                    qualified: self.name(qualified, name, true)?,
                };
                self.tables.vocabulary_names.to_mut().push(entry);
            }
        }
        self.tables.profile.has_vocabulary =
            !self.tables.vocabulary_strings.is_empty() || !self.tables.vocabulary_names.is_empty();
        self.tables.profile.vocabulary_uri = self.optional(vocabulary.uri.as_ref())?;
        Ok(())
    }

    fn finish(self) -> Tables {
        let Self { mut tables, attribute_kinds, .. } = self;
        tables.text.to_mut().extend(['\0'; PADDING]);
        let mut attributes = tables.attributes.to_vec();
        for attribute in &mut attributes {
            (attribute.kind, attribute.condition) =
                attribute_kinds.get(tables.str(attribute.name)).copied().unwrap_or_default();
        }
        let keys =
            |texts: &mut dyn Iterator<Item = Str>| texts.zip(0..).map(|(text, index)| Key(text, index)).collect();
        let sorted = |mut keys: Vec<Key>| {
            keys.sort_by_key(|key| tables.str(key.0));
            keys
        };
        let mut attribute_keys = sorted(keys(&mut attributes.iter().map(|attribute| attribute.prefix)));
        attribute_keys.sort_by_key(|key| tables.str(attributes[key.1 as usize].name));
        Tables {
            attribute_keys: attribute_keys.into(),
            tag_keys: sorted(tables.tag_keys.to_vec()).into(),
            namespace_keys: sorted(tables.namespace_keys.to_vec()).into(),
            value_keys: sorted(keys(&mut tables.values.iter().map(|value| value.text))).into(),
            extension_keys: sorted(keys(&mut tables.extensions.iter().map(|value| value.text))).into(),
            attributes: attributes.into(),
            ..tables
        }
    }
}
