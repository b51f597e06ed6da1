//! The state of one document that is being written, which is the whole output or nested in it.

use alloc::string::String;

use super::body::Body;
use super::held::Content;
use super::known::{AttributeName, TagName};
use crate::dict::Dictionary;
use crate::dict::tables::{IdForm, Tables, UNKNOWN_ID};
use crate::error::{Quoted, Result, error};
use crate::event::Event;
use crate::event::name_cache::NameCache;
use crate::event::scope::Scope;
use crate::io::{Charset, Sink};
use crate::notice::{NoticeKind, Notices};
use crate::wbxml::context::Context;
use crate::wbxml::language::Id;
use crate::wbxml::notation::{Directive, OwnedRaw, Raw};
use crate::wbxml::wire::{END, EXT_0, EXT_T_0, HAS_CONTENT, PI};
use crate::wbxml::{Options, Version};

#[derive(Debug, Default)]
pub struct Document {
    pub body: Body,
    pub notices: Notices,
    pub(super) context: Context,
    pub(super) content: Content,
    /// The namespaces as the decoder will have them.
    pub(super) scope: Scope,
    /// Where in the body the last tag is, while it is not known to have content.
    pub(super) open_tag: Option<usize>,
    pub(super) tag_page: u8,
    pub(super) attribute_page: u8,
    /// A page whose namespace is the default one in that version of the scope.
    pub(super) page_in_scope: Option<(u8, u64)>,
    pub(super) cdata_is_opaque: bool,
    pub(super) tags: NameCache<TagName>,
    pub(super) attributes: NameCache<AttributeName>,
    /// The version of the scope in which a name was last seen to need no declaration.
    pub(super) declared_in: NameCache<u64>,
    /// The id of a name in the string table, with the number of the document that it is for.
    pub(super) literals: NameCache<(u64, u32)>,
    pub(super) number: u64,
    pub(super) scratch: String,
    /// The language that the caches are for.
    cached_for: Option<Dictionary>,
}

impl Document {
    /// `id` is the public id to write in place of the language's own.
    pub fn begin(&mut self, dictionary: &Dictionary, id: Option<Id<'_>>, options: &Options) -> Result<()> {
        if self.cached_for.as_ref() != Some(dictionary) {
            self.cached_for = Some(dictionary.clone());
            self.tags.clear();
            self.attributes.clear();
        }
        self.context.reset();
        self.content.reset();
        self.scope.reset();
        (self.open_tag, self.tag_page, self.attribute_page, self.page_in_scope) = (None, 0, 0, None);
        self.number += 1;

        let (tables, charset) = (dictionary.tables(), options.charset.unwrap_or_default());
        let profile = &tables.profile;
        let version = options.version.or(Version::from_byte(profile.version)).unwrap_or(Version::V1_3);
        let id = id.unwrap_or(match profile.id_form {
            IdForm::Number => Id::Number(profile.id_number),
            IdForm::String => Id::String(tables.str(profile.id_string)),
            IdForm::Unknown => Id::Number(UNKNOWN_ID),
        });
        // Version 1.0 has no opaque data, and a peer reads opaque text in the document's charset.
        self.cdata_is_opaque = profile.cdata_is_opaque && version != Version::V1_0 && charset == Charset::UTF_8;
        self.body.limits = options.limits;
        self.body.begin(version, id, charset, options.string_table.unwrap_or(profile.uses_string_table))
    }

    #[cfg_attr(fast, inline(always))]
    pub fn write(&mut self, tables: &Tables, event: &Event<'_>, sink: &mut dyn Sink) -> Result<()> {
        match event {
            Event::Start(element) => {
                self.end_run(tables, false, sink)?;
                self.start_tag(tables, element)
            }
            Event::End => {
                self.end_run(tables, true, sink)?;
                if self.open_tag.take().is_none() {
                    self.body.bytes.push(END);
                }
                self.scope.close(self.context.depth());
                self.context.pop();
                self.body.stream(sink)
            }
            Event::Text(value) => self.text(tables, value, sink),
            _ => self.write_other(tables, event, sink),
        }
    }

    #[inline(never)]
    fn write_other(&mut self, tables: &Tables, event: &Event<'_>, sink: &mut dyn Sink) -> Result<()> {
        match *event {
            Event::StartCData => self.start_cdata(tables, sink),
            Event::EndCData => self.end_cdata(tables, sink),
            Event::Instruction { target, data } => {
                self.end_run(tables, false, sink)?;
                self.mark_content();
                self.body.bytes.push(PI);
                self.instruction(tables, target, data)?;
                self.body.bytes.push(END);
                self.body.stream(sink)
            }
            _ => Ok(()),
        }
    }

    /// Sets the content bit of the open tag.
    #[cfg_attr(fast, inline(always))]
    pub(super) fn mark_content(&mut self) {
        if let Some(index) = self.open_tag.take() {
            self.body.bytes[index] |= HAS_CONTENT;
        }
    }

    /// Follows a `<?wbxml ...?>` instruction in content.
    pub fn follow(&mut self, tables: &Tables, directive: &Directive<'_>, sink: &mut dyn Sink) -> Result<()> {
        match directive {
            Directive::Mode(mode) => self.set_mode(tables, *mode, sink),
            Directive::Extension(raw) => {
                self.write_pending(tables, sink)?;
                self.content.after_extension();
                self.mark_content();
                self.raw(tables, raw)?;
                self.body.stream(sink)
            }
            _ => Err(error!(InvalidEvent, "this `<?wbxml ...?>` instruction must come before the root element")),
        }
    }

    pub(super) fn raw(&mut self, tables: &Tables, raw: &OwnedRaw) -> Result<()> {
        match *raw {
            Raw::Extension(which) => self.body.bytes.push(EXT_0 + which),
            Raw::ExtensionInteger(..) if tables.profile.has_variables => {
                return Err(error!(
                    InvalidEvent,
                    "in this language `ext-t` points into the string table: write `ext-i`"
                ));
            }
            Raw::ExtensionInteger(which, integer) => self.body.token_with_integer(EXT_T_0 + which, integer),
            Raw::ExtensionString(which, ref text) => self.body.extension_string(which, text, false)?,
            Raw::Value(page, token) => self.attribute_token(page, token),
            Raw::Opaque(ref data) => self.body.opaque(data),
        }
        Ok(())
    }

    /// Adds a nested document to the content.
    pub fn embed(&mut self, tables: &Tables, document: &[u8], sink: &mut dyn Sink) -> Result<()> {
        self.end_run(tables, false, sink)?;
        self.mark_content();
        // The decoder holds it whole, with a token of up to six bytes.
        self.body.limits.check_value(document.len() + 6)?;
        self.body.opaque_content(document, sink)
    }

    /// The id in the string table of a name that the dictionary lacks.
    pub(super) fn literal(&mut self, name: &str) -> Result<u32> {
        let (known, id) = (self.body.string_count(), self.body.name_id(name)?);
        if !self.body.shares_strings() && self.body.string_count() > known {
            self.notices.add_example(NoticeKind::Literal, Quoted(name));
        }
        Ok(id)
    }

    #[inline]
    pub(super) fn cached_literal(&mut self, name: &crate::Name) -> Result<u32> {
        match self.literals.get(name) {
            Some((number, id)) if number == self.number => Ok(id),
            _ => {
                let id = self.literal(name.qualified())?;
                self.literals.insert(name, (self.number, id));
                Ok(id)
            }
        }
    }
}
